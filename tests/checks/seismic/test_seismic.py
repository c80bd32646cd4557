"""The earthquake check: its formulas, a section's stages, the river, and logs by themselves."""

import json
import math

import numpy as np
import pytest
from rivers import (
    DESIGN,
    boring,
    centerline,
    cuts,
    flat_earth,
    inputs,
    raster,
    rows_of,
    teibo,
    write_csv,
)
from sections import CLAY, FILL, SAND, by_id, levee
from shapely.geometry import box

from teibo.core.base.feedback import Feedback
from teibo.core.base.language import speaking
from teibo.core.borings.reading import read_borings
from teibo.core.checks.run import check_section
from teibo.core.checks.seismic import body, foundation, motions, resistance
from teibo.core.checks.seismic.check import validate
from teibo.core.checks.seismic.figure import seismic_scene
from teibo.core.checks.seismic.profile import liquefaction_profile
from teibo.core.checks.seismic.report import seismic_working
from teibo.core.checks.seismic.stages import STAGES, stage
from teibo.core.checks.settings import CheckSettings
from teibo.core.commands.screening import screen
from teibo.core.errors import InputError
from teibo.core.section.column import SoilColumn, SptTest, Stratum
from teibo.core.section.file import section_from_dict, section_to_dict
from teibo.core.section.soil import Soil
from teibo.core.steps.editing import edited
from teibo.core.steps.river import Options

LOOSE = {**SAND, "n_value": 6, "fines_percent": 5, "d50_mm": 0.3}
DENSE = {**LOOSE, "n_value": 50}
SOFT = {**CLAY, "n_value": 3, "fines_percent": 90, "d50_mm": 0.01}
SANDY_FILL = {**FILL, "k_cm_s": 1e-4, "n_value": 3, "fines_percent": 20, "d50_mm": 0.2}
TWO_STAGES = {"seismic_stage3": "never"}  # the third has its own tests


def shaken(*layers, level=2.0, given=None, fill=SANDY_FILL, sunk=0, **settings):
    """The 4 m test levee, of which 3 m may settle by the first stage."""
    data = levee(*layers, body=fill, seismic={"water_level_z_m": level, "zone": "A2"})
    data["seismic"].update(given or {})
    data["layers"][0]["bottom_z_m"] = [[0, 0], [8, -sunk], [21, -sunk], [29, 0]]
    section = section_from_dict(data)
    return check_section(section, CheckSettings(**{**TWO_STAGES, **settings}), ["seismic"])


def outcome(result):
    return result.status, stage(result.findings)


@pytest.mark.parametrize(
    ("na", "rl"),
    [(0, 0.098), (5, 0.1705), (10, 0.2202), (14, 0.2531), (20, 0.3076), (25, 0.4159), (30, 0.7899)],
)
def test_cyclic_strength(na, rl):
    assert resistance.triaxial_ratio(na) == pytest.approx(rl, abs=1e-4)


def test_worked_three_layer_example():
    def stratum(soil, bottom, weight, n, **grading):
        return Stratum(Soil(soil, soil, weight, n_value=n, **{"d50_mm": 0.1, **grading}), -bottom)

    strata = (
        stratum("sand", 2, 17.5, 6, fines_percent=15),
        stratum("sand", 4, 19.5, 6, fines_percent=15),
        stratum("silty_sand", 9, 18, 5, fines_percent=45, plasticity_index=10),
        stratum("gravel", 14, 21, 24, fines_percent=5, d50_mm=4, d10_mm=0.2),
        stratum("rock", 15, 22, None),
    )
    blows = (SptTest(-3, 6, {}), SptTest(-6.5, 5, {}), SptTest(-11.5, 24, {}))
    profile = liquefaction_profile(SoilColumn("", 0, strata, blows), "A2", -2)
    assert profile.ground == ("II", pytest.approx(0.343, abs=1e-3), True)
    found = [
        (
            s.total_kpa,
            s.effective_kpa,
            *s.strength,
            *s.resistance["l2_1"][1:],
            *s.resistance["l2_2"],
        )
        for s in profile.slices
        if s.strength
    ]
    expected = [
        (54.5, 44.7, 8.893, 10.787, 0.2271, 0.5240, 0.433, 1.419, 0.8151, 0.395),
        (119.0, 74.9, 5.866, 17.676, 0.2850, 0.6452, 0.442, 1.610, 1.0037, 0.457),
        (216.5, 123.4, 21.096, 18.810, 0.2953, 0.6533, 0.452, 1.644, 1.0163, 0.478),
    ]
    assert np.array(found) == pytest.approx(np.array(expected), abs=1e-3)
    assert [profile.pl(m) for m in motions.MOTIONS] == pytest.approx([40.12, 39.70], abs=0.01)


def test_spectra_meet_their_plateaus():
    def at(motion, kind, period, zone="A2"):
        return motions.spectrum_gal(motion, zone, kind, period)

    corners = {
        ("l2_1", "I"): (0.16, 0.6, 1400),
        ("l2_1", "II"): (0.22, 0.9, 1300),
        ("l2_1", "III"): (0.34, 1.4, 1200),
        ("l2_2", "I"): (0.3, 0.7, 2000),
        ("l2_2", "II"): (0.4, 1.2, 1750),
        ("l2_2", "III"): (0.5, 1.5, 1500),
    }
    for key, (first, last, gal) in corners.items():
        assert [at(*key, t) for t in (first - 1e-9, last, last + 1e-9)] == pytest.approx(
            [gal] * 3, abs=1
        )
    assert (at("l2_1", "I", 2, "B1"), at("l2_2", "I", 1, "C")) == (504, 773)
    assert motions.seismic_coefficient("l2_2", "B2", "III") == pytest.approx(0.51)


def test_settlement_and_drainage_formulas():
    assert foundation.settlement_formula_m(5, 5, 0.20) == pytest.approx(2.988, abs=1e-3)
    assert foundation.settlement_formula_m(5, 12, 0.15) == pytest.approx(25.82, abs=0.01)
    strain = body.drainage_strain(1e-5, 98, 2)
    assert (strain, body.drainage_factor(strain)) == pytest.approx((2.5e-4, 1.4191), rel=1e-4)
    assert body.drainage_factor(0) == 1


@pytest.mark.parametrize(
    ("level", "layers", "expected"),
    [
        (0.0, [(-10, LOOSE)], ("not_required", "exempt")),
        (1.0, [(-10, LOOSE)], ("pass", "stage1")),
        (1.01, [(-10, LOOSE)], ("fail", "needs_stage3")),
        (3.9, [(-10, DENSE)], ("pass", "stage2")),
        (3.9, [(-10, SOFT)], ("pass", "stage2")),
        (2.0, [(-10, SAND)], ("fail", "needs_stage2")),
        (4.1, [(-10, DENSE)], ("fail", "too_low")),
    ],
)
def test_the_sieve(level, layers, expected):
    result = shaken(*layers, level=level)
    assert outcome(result) == expected
    assert expected[1] in STAGES
    assert [f.check for f in result.findings] == [
        "seismic_stage1",
        "seismic_stage2",
        "seismic_body",
        "seismic_stage3",
    ]
    json.dumps(result.to_dict(), allow_nan=False)


def test_second_stage_by_hand():
    found = by_id(shaken((-2.5, LOOSE), (-10, SOFT)))
    assert (found["seismic_stage1"].value, found["seismic_stage1"].limit) == (3, 2)
    # Two slices of 1 m under the water table, with stresses from the crest.
    n1 = [170 * 6 / (19 * (4 + z) - 9.8 * (z - 0.5) + 70) for z in (1, 2)]
    rl = sum(0.0882 * math.sqrt((0.85 * n + 2.1) / 1.7) for n in n1) / 2
    expected = 1.41 * 4 * 2**1.56 * 10 ** (-7.54 * rl) + 0.0655 * 2**0.93
    assert found["seismic_stage2"].value == pytest.approx(expected)
    assert found["seismic_stage2"].status == "pass"
    assert by_id(shaken((-15, LOOSE)))["seismic_stage2"].value == 3


def test_five_metres_of_clay_end_the_surface_layer():
    def thickness(clay_m):
        result = shaken((-1.5, LOOSE), (-1.5 - clay_m, SOFT), (-5.5 - clay_m, LOOSE), (-20, SOFT))
        return result.details["seismic"].settlements[0].thickness_m

    assert (thickness(5), thickness(4.9)) == (1, 5)


@pytest.mark.parametrize(
    ("soil", "settings", "status"),
    [
        ({"fines_percent": 35}, {}, "fail"),
        ({"plasticity_index": 15}, {}, "fail"),
        ({"plasticity_index": 16, "soil": "silt", "name": "砂質シルト"}, {}, "pass"),
        ({"soil": "silt", "name": "砂質シルト"}, {}, "no_data"),
        ({"soil": "silt"}, {}, "no_data"),
        ({"soil": "silty_sand", "fines_percent": 36}, {}, "no_data"),
        ({"k_cm_s": 1e-5}, {}, "no_data"),  # no class is given, and this is a silt's permeability
        ({"name": "粘土質シルト"}, {}, "no_data"),
        ({"k_cm_s": 1e-5, "name": "シルト質粘土"}, {}, "pass"),
        ({"soil": "clay", "fines_percent": 50}, {}, "pass"),
        ({"soil": "clay", "fines_percent": 49}, {}, "no_data"),
        ({"soil": "clay", "logged": False}, {}, "no_data"),
        ({"soil": "clay", "name": "砂質粘土"}, {}, "no_data"),
        ({"soil": "peat"}, {}, "pass"),
        ({"soil": "silt"}, {"seismic_judge_silt": True}, "fail"),
        ({**LOOSE, "d50_mm": 11}, {}, "pass"),
        ({**LOOSE, "d50_mm": 5, "d10_mm": 1.1}, {}, "pass"),
        ({**LOOSE, "alluvial": False}, {}, "pass"),
    ],
)
def test_which_soils_are_judged(soil, settings, status):
    result = shaken((-15, {**SOFT, "n_value": 1, "fines_percent": 55, **soil}), **settings)
    assert result.status == status


SILT = {**SOFT, "soil": "silt", "name": "As", "n_value": 1, "fines_percent": 52, "d50_mm": 0.07}


def test_a_silt_without_an_ip_is_an_open_question():
    result = shaken((-15, SILT))
    second = by_id(result)["seismic_stage2"]
    assert outcome(result) == ("no_data", "needs_stage2")
    assert (second.status, second.question, second.value) == ("no_data", "plasticity", 3)
    for words in ("Is As plastic", "3.00 m (fail)", "0.00 m (pass)", "plasticity_index"):
        assert words in second.reason


@pytest.mark.parametrize(
    ("layers", "expected"),
    [
        ([(-15, {**SILT, "n_value": 30})], ("pass", "stage2")),
        ([(-1.5, SILT), (-15, SOFT)], ("pass", "stage2")),
        ([(-1.5, SILT), (-15, LOOSE)], ("fail", "needs_stage3")),
        ([(-15, {**SILT, "n_value": None})], ("no_data", "needs_stage2")),
        ([(-2, SILT), (-15, SAND)], ("fail", "needs_stage2")),  # the sand lacks N either way
    ],
)
def test_plasticity_is_asked_only_where_it_decides(layers, expected):
    result = shaken(*layers)
    assert outcome(result) == expected
    assert any(f.question for f in result.findings) == (expected[0] == "no_data")


def test_a_stronger_silt_does_not_hide_a_weak_one_in_the_mean():
    def result(weak, strong):
        below = {**SILT, "name": "stronger", "n_value": 6, "plasticity_index": strong}
        above = {**SILT, "n_value": 0, "fines_percent": 36, "plasticity_index": weak}
        return shaken((-3, above), (-5, below), (-20, SOFT))

    assert [result(*ip).status for ip in ((30, 30), (0, 0), (0, 30))] == ["pass", "pass", "fail"]
    assert "If only stronger is" in by_id(result(None, None))["seismic_stage2"].reason


def test_a_sunk_body_of_silt_is_asked_about_too():
    result = shaken((-15, SOFT), fill=SILT, sunk=2)
    assert (result.status, by_id(result)["seismic_body"].question) == ("no_data", "plasticity")


def test_the_third_stage_with_a_chart_is_worked_both_ways():
    def result(ratio, *layers):
        chart = [{"fl": fl, "rl": rl, "g1_ratio": ratio} for fl in (0.1, 1) for rl in (0.1, 0.5)]
        return shaken(*layers, given={"stiffness_chart": chart}, seismic_stage3="needed")

    soft = result(0.05, (-12, SILT), (-20, SOFT))
    assert (soft.status, by_id(soft)["seismic_stage3"].question) == ("no_data", "plasticity")
    assert outcome(result(100, (-12, SILT), (-20, SOFT))) == ("pass", "stage3")


def test_the_height_is_taken_over_the_lower_toe():
    def found(level):
        surface = [[-30, -4], [0, -4], [16, 4], [21, 4], [25, 2], [65, 2]]
        data = levee((-15, LOOSE), body=SOFT, surface_xz_m=surface, landside_toe_x_m=25)
        data["seismic"] = {"water_level_z_m": level, "zone": "A1"}
        data["layers"][0]["bottom_z_m"] = [[0, -4], [25, 2]]
        return check_section(section_from_dict(data), CheckSettings(**TWO_STAGES), ["seismic"])

    assert outcome(found(2.4)) == ("fail", "needs_stage3")
    assert [each.value for each in found(2.4).findings[:2]] == [6, 6]  # 75 % of 8 m
    assert outcome(found(2.0)) == ("not_required", "exempt")


@pytest.mark.parametrize(("land_m", "status"), [(20, "not_required"), (19.9, "no_data")])
def test_high_land_exempts_only_if_enough_of_it_is_shown(land_m, status):
    surface = [[-15, 0], [0, 0], [12, 4], [17, 4], [20, 3], [20 + land_m, 3]]
    data = levee((-15, LOOSE), body=SOFT, surface_xz_m=surface, landside_toe_x_m=20)
    data["seismic"] = {"water_level_z_m": 2.5, "zone": "A1"}
    result = check_section(section_from_dict(data), CheckSettings(**TWO_STAGES), ["seismic"])
    assert result.status == status
    assert result.findings[0].question == ("high_ground" if status == "no_data" else "")


def test_what_is_missing_or_assumed_is_named():
    second = by_id(shaken((-10, {**SAND, "name": "As1"})))["seismic_stage2"]
    assert (second.status, "As1: n_value" in second.reason) == ("no_data", True)
    assert "zone" in by_id(shaken((-10, DENSE), given={"zone": None}))["seismic_stage2"].reason
    assert outcome(shaken((-10, DENSE), level=None)) == ("no_data", None)
    assert by_id(shaken((-10, DENSE)))["seismic_stage2"].basis == "measured"
    guessed = by_id(shaken((-10, {**SAND, "n_value": 50})))["seismic_stage2"]
    assert (guessed.basis, "fines content" in guessed.warnings[-1]) == ("assumed", True)


def test_check_level_with_tsunami_and_subsidence():
    def allowed(**given):
        return by_id(shaken((-10, LOOSE), level=0.5, given=given))["seismic_stage1"].limit

    assert allowed(subsidence_m=0.3) == 3.2
    assert allowed(subsidence_m=0.3, tidal=False) == 3.5
    assert allowed(subsidence_m=0.3, tidal=False, tsunami_z_m=0.4) == 3.3
    assert allowed(tsunami_z_m=0.1) == 3.5


def test_body_liquefies_where_it_has_sunk_into_clay():
    def result(sunk, under=SOFT, **fill):
        return shaken((-15, under), fill={**SANDY_FILL, **fill}, sunk=sunk)

    found = by_id(result(2))["seismic_body"]
    assert (found.value, found.limit, outcome(result(2))) == (1.5, 1, ("fail", "needs_stage3"))
    assert by_id(result(1.5))["seismic_body"].status == "fail"
    assert by_id(result(1.4))["seismic_body"].status == "pass"
    assert by_id(result(2, k_cm_s=0.5))["seismic_body"].value == 0  # it drains as it shakes
    assert by_id(result(2, n_value=None))["seismic_body"].status == "no_data"
    assert by_id(result(2, **SOFT))["seismic_body"].status == "not_required"
    on_sand = result(2, DENSE)
    assert by_id(on_sand)["seismic_body"].status == "not_required"
    assert on_sand.details["seismic"].settlements[0].thickness_m == 1.5
    assert shaken((-15, DENSE), given={"groundwater_z_m": 1.2}).status == "fail"


def test_exemptions_are_lists():
    terrace = shaken((-10, LOOSE), given={"landform": "段丘面"})
    assert outcome(terrace) == ("not_required", "stage2")
    assert by_id(terrace)["seismic_stage2"].basis == "assumed"
    assert shaken((-10, LOOSE), given={"landform": "台地上の浅い谷"}).status == "fail"
    fan = shaken(
        (-10, LOOSE), given={"landform": "扇状地"}, seismic_exempt_landforms="山地、扇状地"
    )
    assert fan.status == "not_required"
    covered = (-6, SOFT), (-14, LOOSE), (-20, SOFT)
    lists = {"none": "needs_stage3", "9:20, 6:8": "stage2", "6:7.9": "needs_stage3"}
    for text, expected in lists.items():
        assert stage(shaken(*covered, seismic_exempt_layerings=text).findings) == expected
    assert "'6-8'" in shaken(*covered, seismic_exempt_layerings="6-8").findings[0].reason


@pytest.mark.parametrize(
    ("seismic", "soil", "named"),
    [
        ({"zone": "D"}, {}, "zone"),
        ({"water_level_z_m": 250}, {}, "water_level_z_m"),
        ({"tsunami": 3}, {}, "tsunami"),
        ({"subsidence_m": -0.5}, {}, "subsidence_m"),
        ({"columns": [{"top_z_m": 4}]}, {}, "layers"),
        ({}, {"fines_percent": 120}, "fines_percent"),
        ({}, {"n_values": 5}, "n_value meant"),
    ],
)
def test_bad_keys_are_refused_by_name(seismic, soil, named):
    with pytest.raises(InputError, match=named):
        validate(section_from_dict(levee((-10, {**SAND, **soil}), seismic=seismic)))


def test_figure_and_working_in_japanese():
    with speaking("ja"):
        result = shaken((-4, SOFT), (-12, LOOSE), sunk=2)
        section = section_from_dict(levee())
        texts = [
            getattr(item, "text", "")
            for item in seismic_scene(section, result.outcome("seismic"), 400, 300).items
        ]
        sheet = seismic_working(section, result.outcome("seismic"), CheckSettings())
    assert any(text.startswith("レベル2-2") for text in texts)
    assert all(text in sheet for text in ("0.75 × 4.000 = 3.000 m", "RL* =", "三次点検が必要"))
    assert (
        seismic_scene(section, shaken((-10, LOOSE), level=None).outcome("seismic"), 400, 300)
        is None
    )


def log(x, n, depth=24, **more):
    """A crest boring through clay fill into sand with this N."""
    rows = boring(x, ((4, "clay"), (depth, "sand")), **more)
    return [{**row, "n_value": n, "fines_percent": f} for row, f in zip(rows, (90, 5))]


def along(borings, design=None, end=1.0, **layers):
    """Each sub-reach's ends in metres, and its worst stage. The land is at 10 m, the crest 14 m."""
    design = design or [{"照査外水位(m)": 12, "地域区分": "Ａ２"}]
    given = inputs(
        [centerline(end=end)],
        borings,
        [raster(east=1000 * end + 50, cell=2.0)],
        [{**DESIGN, **row} for row in design],
        **layers,
    )
    options = Options(check=CheckSettings(**TWO_STAGES), groups=("seismic",))
    painted = screen(given, flat_earth, options, Feedback()).screened
    runs = []
    for each in painted.subreaches:
        stages = {stage(section.findings) for section in each.sections}
        worst = next(code for code in (None, *STAGES) if code in stages)
        start = runs.pop()[0] if runs and runs[-1][2] == worst else each.subreach.start_km * 1000
        runs.append((round(start), round(each.subreach.end_km * 1000), worst))
    return runs


def test_a_boring_speaks_for_500_m_and_halfway_to_the_next():
    assert along([log(130, 50), log(1010, 5)], end=1.7) == [
        (0, 570, "stage2"),
        (570, 1510, "needs_stage3"),
        (1510, 1700, "needs_stage2"),
    ]


@pytest.mark.parametrize(("ip", "status"), [("", "no_data"), (16, "pass"), ("NP", "fail")])
def test_a_logged_silt_along_the_river(ip, status):
    rows = boring(500, ((4, "clay"), (24, "silt")), n_value=1)
    rows[1]["plasticity_index"] = ip
    given = inputs(borings=[rows], design=[{**DESIGN, "seismic_level_m": 12, "seismic_zone": "A2"}])
    options = Options(check=CheckSettings(**TWO_STAGES), groups=("seismic",))
    painted = screen(given, flat_earth, options, Feedback()).screened
    assert {each.status for each in painted.subreaches} == {status}


def test_a_log_by_itself_gives_pl_both_ways(tmp_path):
    def judged(soil, *flags, **more):
        rows = boring(0, ((25, soil),), n_value=1, water_depth_m=1, **more)
        table = write_csv(tmp_path / "logs.csv", rows)
        return json.loads(teibo("liquefaction", table, "--zone", "A2", "--json", *flags).stdout)

    silt, lean = judged("silt"), judged("silt", plasticity_index=0)["pl"]
    assert (silt["pl_plastic"], silt["pl_not_plastic"], silt["complete"]) == (0, lean, False)
    assert f"PL is 0.0 if it is, and {lean:.1f} if not" in silt["warnings"][0]
    for settled in (judged("clay"), judged("silt", "--seismic-judge-silt")):
        assert (settled["complete"], settled["warnings"]) == (True, [])


def test_a_short_log_clears_nothing_and_hides_nothing():
    assert along([log(500, 30, depth=7)]) == [(0, 1000, "needs_stage2")]
    assert along([log(500, 50, depth=6)]) == [(0, 1000, "needs_stage2")]
    assert along([log(500, 50, depth=7)]) == [(0, 1000, "stage2")]
    shallow_clay = boring(300, ((4, "clay"), (7, "clay")))
    assert along([shallow_clay, log(500, 5)]) == [(0, 1000, "needs_stage3")]
    assert along([log(200, 2, depth=10), log(500, 50)]) == [
        (0, 350, "needs_stage3"),
        (350, 1000, "stage2"),
    ]


def test_sunk_fill_is_found_in_a_crest_log_and_unknown_without_one():
    rows = boring(500, ((6, "盛土(砂)"), (24, "clay")), n_value=2, k_cm_s=1e-4)
    assert along([rows]) == [(0, 1000, "needs_stage3")]
    beside = boring(500, ((20, "clay"),), y=-80, collar=10, n_value=2)
    assert along([beside]) == [(0, 1000, "needs_stage2")]


def test_a_log_that_ends_in_the_body_does_not_clear_it():
    beside = boring(500, ((20, "clay"),), y=-80, collar=10, n_value=2)
    for depth in (2, 4.8):
        short = boring(500, ((depth, "盛土(砂)"),), n_value=2, k_cm_s=1e-4)
        assert along([beside, short]) == [(0, 1000, "needs_stage2")]
    shallow = boring(300, ((2, "clay"),))
    through = boring(500, ((4, "clay"), (24, "clay")), n_value=2)
    assert along([shallow, through]) == [(0, 1000, "stage2")]


def test_sand_that_runs_from_the_crest_down_into_clay_is_sunk_fill():
    def stages(*layers):
        rows = boring(500, (*layers, (24, "clay")), n_value=5)
        return [code for *_, code in along([[{**row, "k_cm_s": 1e-4} for row in rows]])]

    assert stages((6, "sand")) == ["needs_stage3"]
    assert stages((4, "sand"), (6, "sand")) == ["stage2"]  # a natural bed, by its boundary


def test_a_log_from_the_river_bed_does_not_show_the_top_of_the_foundation():
    berm = boring(500, ((20, "sand"),), y=-35, collar=10, n_value=50)
    assert along([berm]) == [(0, 1000, "stage2")]
    low = boring(500, ((20, "sand"),), y=-14, collar=7, n_value=50)
    assert along([low]) == [(0, 1000, "needs_stage2")]


@pytest.mark.parametrize("cells", [{"tsunami_level_m": 12}, {"subsidence_m": 1.5}])
def test_a_tsunami_or_subsidence_does_not_skip_blank_rows(cells):
    rows = {0: cells, 0.3: {}, 0.6: {}, 1: cells}
    design = [{"km": km, "seismic_level_m": 10.5, **more} for km, more in rows.items()]
    assert along([], design) == [(0, 1000, "needs_stage2")]


def cut_at(rows):
    """The section at a boring at km 0.5."""
    design = [{**DESIGN, "seismic_level_m": 12, "seismic_zone": "A2"}]
    found = cuts(borings=[rows], design=design, options=Options(groups=("seismic",)))
    return min(found, key=lambda cut: abs(cut.km - 0.5)).section


def test_edits_to_a_cut_section_reach_its_logs():
    rows = boring(500, ((12, "sand"), (24, "clay")), n_value=5, fines_percent=5)
    rows[1]["fines_percent"] = 90
    section = cut_at(rows)

    def result(number=0, **keys):
        data = json.loads(json.dumps(section_to_dict(section)))
        data["layers"][number].update(keys)
        return check_section(section_from_dict(data), None, ["seismic"])

    second = by_id(result())["seismic_stage2"]
    assert (second.status, "B500/-60" in second.reason) == ("fail", True)
    assert not any("n_value" in text for text in second.warnings)
    assert result(0, n_value=50).status == "fail"  # the body's share of the logged layer
    dense = result(1, n_value=50, name="renamed")
    assert (dense.status, "renamed: n_value 50" in " ".join(dense.warnings)) == ("pass", True)
    heavy = check_section(edited(section, "unit_weight_kn_m3", 1, 21), None, ["seismic"])
    assert heavy.details["seismic"].profiles[0].column.total_kpa(9) == pytest.approx(4 * 21 + 19)


def test_an_edit_that_no_log_can_take_is_named():
    section = cut_at(boring(500, ((8, "sand"),), n_value=5))
    carried = edited(section, "unit_weight_kn_m3", len(section.layers), 21)
    warnings = check_section(carried, None, ["seismic"]).warnings
    assert any("not used" in text and "unit_weight_kn_m3 21" in text for text in warnings)


def test_a_pass_says_what_it_has_not_seen():
    shallow = by_id(shaken((-3, SOFT)))["seismic_stage2"]
    assert (shallow.status, shallow.basis) == ("pass", "assumed")
    assert "3.0 m" in shallow.warnings[-1]
    parted = by_id(shaken((-0.6, LOOSE), (-5.6, SOFT), (-20, LOOSE)))["seismic_stage2"]
    assert (parted.status, "14.4 m" in parted.warnings[0]) == ("pass", True)


def test_a_log_is_not_complete_under_a_deep_water_table_or_on_a_crust(tmp_path):
    rows = boring(0, ((25, "sand"),), n_value=3, water_depth_m=10.5)
    rows += boring(50, ((1, "gravel"),), n_value=50) + boring(99, ((4, "gravel"),), n_value=50)
    done = teibo("liquefaction", write_csv(tmp_path / "logs.csv", rows), "--zone", "A2", "--json")
    logs = [json.loads(line) for line in done.stdout.splitlines()]
    assert [(each["pl"], each["complete"]) for each in logs] == [(0, False), (0, False), (0, True)]


def test_stages_follow_the_check_level_along_the_river():
    levels = {0: 12.45, 1: 9.45}
    design = [{"km": km, "seismic_level_m": z, "seismic_zone": "B1"} for km, z in levels.items()]
    expected = [(0, 450, "needs_stage3"), (450, 850, "stage1"), (850, 1000, "exempt")]
    assert along([log(100, 5)], design) == expected
    blank = [{"km": 0, "seismic_level_m": 10.5}, {"km": 0.63}, {"km": 1}]
    assert along([], blank) == [(0, 630, "stage1"), (630, 1000, None)]


def test_an_exempt_landform_must_lie_under_the_whole_levee():
    landforms = [
        {"code": 2010101, "at": box(-100, -200, 330, 0)},
        {"name": "台地", "at": box(600, -200, 1100, -55)},
    ]
    (start, end, first), (_, _, second) = along([log(500, 5)], landforms=landforms)
    assert (start, first, second) == (0, "stage2", "needs_stage3")
    assert end == pytest.approx(330, abs=1)


@pytest.mark.parametrize("cells", [{"seismic_zone": "A"}, {"seismic_level_m": 1200}])
def test_bad_design_cells_are_refused(cells):
    with pytest.raises(InputError, match=f"row 1: {next(iter(cells))}"):
        along([], [{"seismic_level_m": 12, **cells}])


def test_command_on_a_table(tmp_path):
    rows = boring(0, ((2, "sand"), (3, "silt"), (25, "clay")), n_value=6, water_depth_m=1)
    rows[1].update({"塑性指数": "NP", "fines_percent": 50})
    table = write_csv(tmp_path / "logs.csv", rows + boring(50, ((9, "sand"),)))
    out, plots = tmp_path / "pl.gpkg", tmp_path / "plots"
    done = teibo("liquefaction", table, "--zone", "c", "--json", "--out", out, "--plot", plots)
    first, second = map(json.loads, done.stdout.splitlines())
    sand, silt = (row for row in first["depths"] if not row["left_out"])
    # TG is 0.56 s, so the ground is of type II; σv is 28.5 and σ'v 23.6 kPa.
    rl = 0.0882 * math.sqrt((0.85 * 170 * 6 / 93.6 + 2.1) / 1.7)
    assert sand["fl_l2_1"] == pytest.approx(rl / (0.9775 * 0.8 * 0.45 * 28.5 / 23.6))
    assert (silt["fl_depth_m"], first["basis"]) == (2.5, "assumed")
    assert (second["pl"], second["complete"]) == (None, False)
    assert [row["pl"] for row in rows_of(out, "liquefaction")] == [first["pl"], None]
    assert len(list(plots.glob("*.png"))) == 2


def test_real_logs_use_the_sample_at_each_depth(shared):
    folder = shared / "data/borings/with_soil_tests"
    (hole,) = read_borings(sorted(folder.glob("18000103101900768_*0001.XML"))).logs
    by_depth = {test.depth_m: test.grading for test in hole.spt}
    assert by_depth[3.15]["fines_percent"] == 9.6  # gravel 31.2 % and sand 59.2 % in its list
    done = teibo("liquefaction", shared / "data/borings/levee", "--zone", "A2", "--json")
    logs = [json.loads(line) for line in done.stdout.splitlines()]
    assert len(logs) == 70
    assert all(0 <= each["pl"] < 100 for each in logs if each["pl"] is not None)
