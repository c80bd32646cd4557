"""The rules of the section check."""

import json
import math

import numpy as np
import pytest
from sections import CLAY, FILL, SAND, SURFACE, by_id, check, levee, numbers, values

from teibo.core.base.verdicts import overall
from teibo.core.checks.section_files import read_section, write_section
from teibo.core.checks.seepage import criteria
from teibo.core.checks.seepage.check import needs_fine_accuracy
from teibo.core.checks.seepage.criteria import PIPING_HORIZONTAL
from teibo.core.errors import InputError
from teibo.core.section.file import section_from_dict, section_to_dict
from teibo.core.section.model import required_fs
from teibo.core.section.retention import STANDARD, van_genuchten

PIPING = ("piping_vertical", "piping_horizontal", "uplift")
GRAVEL = {**SAND, "k_cm_s": 1.0}


def piping(data):
    found = by_id(check(data))
    return tuple(
        {"pass": "judged", "fail": "judged"}.get(s, s) for s in (found[c].status for c in PIPING)
    )


@pytest.mark.parametrize(
    ("alpha1", "alpha2", "one", "two"),
    [
        (1.0, 1.0, 1.2, 1.2),
        (1.1, 1.0, 1.3, 1.32),
        (1.2, 1.0, 1.4, 1.44),
        (1.1, 1.1, 1.5, 1.45),
        (1.2, 1.1, 1.6, 1.58),
    ],
)
def test_required_fs(alpha1, alpha2, one, two):
    assert (required_fs(alpha1, alpha2), required_fs(alpha1, alpha2, 2)) == (one, two)


def test_verdicts_add_up_with_nothing_unchecked_a_pass():
    assert overall(["pass", "no_data", "error", "fail"]) == "fail"
    assert overall(["pass", "no_data", "error"]) == "error"
    assert overall(["pass", "not_required", "no_data"]) == "no_data"
    assert overall(["pass", "not_required"]) == "pass"
    assert overall(["not_required"]) == "not_required"
    assert overall([]) == overall(["pass", None]) == "no_data"


def test_values_are_compared_unrounded_and_nan_is_no_verdict():
    assert criteria.SLIP_LANDSIDE.judge(1.3999, 1.4, "").status == "fail"
    assert criteria.SLIP_LANDSIDE.judge(1.4, 1.4, "").status == "pass"
    assert criteria.PIPING_VERTICAL.judge(0.5, 0.5, "").status == "fail"
    assert criteria.UPLIFT.judge(1.0, 1.0, "").status == "fail"
    assert {c.judge(math.nan, 1, "").status for c in criteria.SEEPAGE} == {"error"}


@pytest.mark.parametrize(
    ("foundation", "expected"),
    [
        ([(-7, SAND)], ("judged", "judged", "not_required")),
        ([(-1, CLAY), (-7, SAND)], ("not_required", "not_required", "judged")),
        ([(-0.8, SAND), (-2, CLAY), (-7, SAND)], ("judged", "judged", "judged")),
        ([(-4, CLAY), (-7, SAND)], ("not_required",) * 3),
        ([(-2.5, CLAY)], ("no_data",) * 3),
        ([(-2, CLAY), (-7, {**CLAY, "logged": False})], ("no_data",) * 3),
        ([(-1, CLAY), (-2, {**CLAY, "soil": "rock"})], ("not_required",) * 3),
        ([(-1, SAND), (-2, CLAY)], ("judged", "judged", "no_data")),
    ],
)
def test_which_piping_check_applies(foundation, expected):
    assert piping(levee(*foundation)) == expected


def test_a_ditch_that_thins_the_cover_ends_the_exemption():
    surface = [*SURFACE[:5], [33, 0], [35, -1.5], [36, -1.5], [38, 0], SURFACE[-1]]
    uplift = by_id(check(levee((-3.2, CLAY), (-9, SAND), surface_xz_m=surface)))["uplift"]
    assert uplift.value is not None
    assert "x = 35." in uplift.reason or "x = 36." in uplift.reason


def test_a_hole_in_the_cover_is_judged_wherever_it_lies():
    surface = [*SURFACE[:5], [34, 0], [35.2, -1.2], [36, -1.2], [37.2, 0], SURFACE[-1]]
    found = by_id(check(levee((-1, CLAY), (-9, SAND), body=CLAY, surface_xz_m=surface)))
    assert found["piping_vertical"].value > 0.1
    assert "x = 35." in found["piping_vertical"].reason


def test_uplift_never_passes_on_the_weight_of_guessed_clay():
    def uplift(top):
        return piping(levee((-2.4, top), (-2.7, CLAY), (-9, SAND), landside_edge="held"))[2]

    assert (uplift(CLAY), uplift({**CLAY, "logged": False})) == ("judged", "no_data")


def test_a_model_that_is_held_near_the_toe_says_so():
    short = levee((-0.8, CLAY), (-8, SAND), surface_xz_m=[*SURFACE[:5], [39, 0]])
    held = check({**short, "landside_edge": "held"})
    assert held.assumed and any("short model" in text for text in held.warnings)
    assert not check(short).assumed
    assert piping(levee(body=CLAY, surface_xz_m=SURFACE[:5]))[:2] == ("no_data", "no_data")


def test_bare_ground_between_a_toe_wall_and_a_kerb_is_no_ditch():
    surface = [*SURFACE[:4], [26, 1], [26, 0], [31, 0], [31, 0.35], [69, 0.35]]
    assert piping(levee(surface_xz_m=surface, landside_toe_x_m=26))[0] == "judged"


def test_head_lost_across_a_sheet_pile_is_no_gradient():
    pile = {"polygon_xz_m": [[27, 0], [27.1, 0], [27.1, -5], [27, -5]], **CLAY}
    assert values(check(levee(body=CLAY, zones=[pile])))[3] < values(check(levee(body=CLAY)))[3]


def test_a_levee_over_ten_metres_gets_no_exemption():
    surface = [[-20, 0], [0, 0], [33, 11], [40, 11], [73, 0], [180, 0]]
    data = levee((-4, CLAY), (-9, SAND), surface_xz_m=surface, landside_toe_x_m=73)
    assert piping(data)[2] == "judged"


def test_uplift_matches_the_head_of_a_confined_layer_by_hand():
    # Head falls straight from 3 m at x = −15 to −0.5 m at x = 69 through the gravel.
    tight = {**CLAY, "k_cm_s": 1e-8}
    head_m = 3 - 3.5 * (29 + 15) / 84
    uplift = by_id(check(levee((-1.5, tight), (-6, GRAVEL), body=tight, landside_edge="held")))
    uplift = uplift["uplift"]
    assert uplift.value == pytest.approx(17 * 1.5 / (9.8 * (head_m + 1.5)), rel=0.005)


def test_a_deep_circle_in_clay_matches_taylors_chart():
    # Taylor (1937): c/(Fs·γ·H) tends to 0.181 over deep clay; 0.169 for 30° and a base at 2H.
    surface = [[-60, 0], [0, 0], [6.93, 4], [36.93, 4], [43.86, 0], [100, 0]]
    data = levee((-4, CLAY), body=CLAY, surface_xz_m=surface, landside_toe_x_m=43.86)
    assert values(check(data))[0] == pytest.approx(40 / (0.171 * 17 * 4), rel=0.025)


def test_a_dry_cohesionless_slope_approaches_the_infinite_slope():
    dry = {"rain_until_h_mm_h": [], "river_t_h_z_m": [[0, -5], [10, -5]]}
    found = values(check(levee(body=SAND, initial_water_table_z_m=-5, **dry)))
    assert 1 <= found[0] / (3 * math.tan(math.radians(35))) < 1.03
    assert found[1] == pytest.approx(found[0], rel=0.003)  # the slopes mirror each other


def test_a_drowned_slope_drives_with_its_buoyant_weight():
    def riverside_fs(level_m):
        still = {"river_t_h_z_m": [[0, level_m], [5, level_m]], "initial_water_table_z_m": level_m}
        return values(check(levee((-4, CLAY), body=CLAY, rain_until_h_mm_h=[], **still)))[1]

    assert riverside_fs(4) / riverside_fs(-4) == pytest.approx(17 / (17 - 9.8), rel=0.01)


def test_a_zone_acts_like_the_layer_it_copies():
    zone = {"polygon_xz_m": [[-15, 0], [69, 0], [69, -1], [-15, -1]], **CLAY}
    as_layer = numbers(check(levee((-1, CLAY), (-7, SAND))))
    assert numbers(check(levee(zones=[zone]))) == pytest.approx(as_layer, rel=0.01)


def test_a_full_cutoff_lowers_the_gradient():
    wall = {"polygon_xz_m": [[1, 1], [1.1, 1], [1.1, -8], [1, -8]], **CLAY}
    open_, cut = (values(check(levee(body=CLAY, zones=zones)))[3] for zones in ([], [wall]))
    assert cut < open_ / 2


def test_a_lined_ditch_is_a_structure_and_not_a_sand_cliff():
    surface = [*SURFACE[:5], [31, 0], [31, -1], [32, -1], [32, 0], SURFACE[-1]]
    plain, result = check(levee()), check(levee(surface_xz_m=surface))
    assert values(result)[0] > 0.9 * values(plain)[0]
    assert any("lined" in text for text in result.warnings)


def test_no_circle_cuts_a_toe_wall_and_no_horizontal_gradient_is_taken_there():
    surface = [*SURFACE[:4], [26, 1], [26, 0], SURFACE[-1]]
    wall = [{"from_x_m": 26, "to_x_m": 26, "kind": "masonry"}]
    result = check(levee(surface_xz_m=surface, landside_toe_x_m=26, linings=wall))
    x, z = result.details["seepage"].circles["slip_landside"].arc(400).T
    assert (z[np.abs(x - 26) < 0.3] < -0.45).all()
    assert by_id(result)["piping_horizontal"].status == "not_required"
    assert by_id(result)["piping_vertical"].value > 0


def test_a_high_wall_leaves_its_slope_unchecked_unless_it_fails_anyway():
    wall = {"surface_xz_m": [*SURFACE[:4], [20, 3], [20, 0], SURFACE[-1]], "landside_toe_x_m": 20}
    for c_kpa, status in ((60, "no_data"), (14, "fail")):
        soil = {**CLAY, "c_kpa": c_kpa}
        found = by_id(check(levee((-6, soil), body=soil, **wall)))
        assert found["slip_landside"].status == status


def test_overtopping_fails_and_seepage_takes_the_crest_as_its_peak():
    def peaking(z_m):
        return check(levee((-6, CLAY), body=CLAY, river_t_h_z_m=[[0, -0.5], [9, z_m], [18, -0.5]]))

    result = peaking(4.2)
    assert (result.status, by_id(result)["overtopping"].value) == ("fail", 4)
    assert result.details["seepage"].seepage.river_z_m.max() == pytest.approx(4)
    assert any("overtops" in text for text in result.warnings)
    assert peaking(4.0).status == "pass"


def test_land_above_the_high_water_needs_no_check():
    surface = [*SURFACE[:4], [18.5, 3.5], [60, 3.5]]
    assert check(levee(surface_xz_m=surface, landside_toe_x_m=18.5)).status == "not_required"


def test_a_river_above_the_water_table_starts_from_the_steady_state():
    still = {"river_t_h_z_m": [[0, 1], [50, 1]], "rain_until_h_mm_h": []}
    psi_m = check(levee(**still)).details["seepage"].seepage.psi_m
    assert np.abs(psi_m[-1] - psi_m[0]).max() < 0.005


def test_a_close_verdict_is_solved_again_at_fine_accuracy():
    safe = levee((-6, CLAY), body=CLAY)
    clear = check(safe)
    assert clear.facts["accuracy"] == "default"
    assert check({**safe, "fs_required": values(clear)[0] * 1.03}).facts["accuracy"] == "fine"
    assert check({**safe, "fs_required": values(clear)[0] * 1.06}).facts["accuracy"] == "default"
    assert check({**safe, "fs_required": values(clear)[0] / 1.06}).facts["accuracy"] == "fine"


def test_fem_pressures_are_named_and_spare_a_fill_that_rain_only_wets():
    data = levee((-6, CLAY), body={**FILL, "k_cm_s": 2e-6})
    line, fem = (by_id(check(data, pore_pressure=p))["slip_landside"] for p in ("phreatic", "fem"))
    assert "phreatic" in line.reason and "FEM" in fem.reason
    assert fem.value > 1.2 * line.value


def test_assumed_inputs_are_named():
    result = check(levee(body={**FILL, "name": "fill", "sources": {"phi_deg": "correlation"}}))
    assert {finding.basis for finding in result.findings} == {"assumed"}
    assert result.assumed == ("fill: phi_deg (correlation)",)
    assert {finding.basis for finding in check(levee()).findings} == {"measured"}


def test_the_standard_curves_pass_through_the_manuals_table():
    sand, clay = STANDARD["sand"], STANDARD["clay"]
    assert [np.interp(0.5, sand.suction_m, v) for v in (sand.theta, sand.kr)] == [0.1, 0.13]
    assert [np.interp(0.1, clay.suction_m, v) for v in (clay.theta, clay.kr)] == [0.095, 0.75]


def test_van_genuchten_by_hand():
    # n = 2 and α·s = 1: Se = 1/√2, and kr = √Se·(1 − √0.5)².
    curve = van_genuchten(4, 2, 0.05, 0.35)
    assert np.interp(0.25, curve.suction_m, curve.theta) == pytest.approx(0.26213, rel=1e-4)
    assert np.interp(0.25, curve.suction_m, curve.kr) == pytest.approx(0.072138, rel=1e-4)


def test_a_table_of_the_standard_curve_gives_the_standard_result():
    sand = STANDARD["sand"]
    table = {
        "model": "table",
        **{k: getattr(sand, k).tolist() for k in ("suction_m", "theta", "kr")},
    }
    ours = numbers(check(levee(body={**FILL, "retention": table})))
    assert ours == pytest.approx(numbers(check(levee())), rel=1e-3)


@pytest.mark.parametrize(("alpha", "n"), [(14.5, 2.68), (3.6, 1.56), (0.8, 1.09)])
def test_laboratory_curves_from_sand_to_clay_are_solved(alpha, n):
    curve = {"model": "van_genuchten", "alpha_1_m": alpha, "n": n, "theta_r": 0.06, "theta_s": 0.4}
    result = check(levee(body={**FILL, "retention": curve, "k_cm_s": alpha**2 * 3e-5}))
    assert result.status in ("pass", "fail")
    assert result.facts["water_balance_error"] < 0.01


def test_a_section_that_cannot_be_solved_ends_as_an_error():
    x = np.linspace(-1000, 3000, 15000)
    surface = np.column_stack([x, np.interp(x, *np.array(SURFACE).T) + 0.02 * np.sin(7 * x)])
    result = check(levee(surface_xz_m=surface.tolist()))
    assert result.status == "error"
    assert "simplify the section" in result.findings[0].reason


def test_a_file_reads_back_whole(tmp_path):
    zone = {"polygon_xz_m": [[1, 1], [2, 1], [2, -3]], **CLAY, "k_vertical_cm_s": 1e-7}
    data = levee(
        body={**FILL, "n_value": 7}, zones=[zone], name="左岸 [1, 2]", seismic={"zone": "A1"}
    )
    write_section(section_from_dict(data), tmp_path / "a.json")
    again = section_to_dict(read_section(tmp_path / "a.json"))
    assert again == section_to_dict(section_from_dict(data))
    assert (again["seismic"], again["layers"][0]["n_value"]) == ({"zone": "A1"}, 7)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp932", "utf-16"])
def test_a_file_reads_however_it_was_saved(tmp_path, encoding):
    (tmp_path / "a.json").write_text(json.dumps(levee(name="左岸"), ensure_ascii=False), encoding)
    assert read_section(tmp_path / "a.json").name == "左岸"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (levee(format="teibo-section/9"), "format"),
        (levee(body={**FILL, "unit_weight_kn_m3": 1.9}), "layer 1: unit_weight_kn_m3.*t/m³"),
        (levee(body={**FILL, "phi_deg": 350}), "phi_deg is 350"),
        (levee(body={**FILL, "phi_deg": 0.6}), "radians"),
        (levee(body={**FILL, "k_cm_s": math.nan}), "k_cm_s.*not a number"),
        (levee(body={**FILL, "retention": "mud"}), "retention"),
        (levee((-5, SAND), (-2, CLAY)), "layer 3: bottom_z_m lies above"),
        (levee((0, SAND)), "leave no soil"),
        (levee(landside_toe_x_m=500), "landside_toe_x_m"),
        (levee(surface_xz_m=SURFACE[::-1]), "surface_xz_m goes backward"),
        (levee(river_t_h_z_m=[[0, 0], [1e6, 3]]), "river_t_h_z_m"),
        (levee(layers=[]), "layers is empty"),
        (levee(history="old"), "history"),
        (levee(past_damage="no"), "past_damage"),
        (levee(past_damge=True), "past_damge.*past_damage"),
        ([], "expected an object"),
    ],
)
def test_senseless_files_are_refused_by_key(data, message):
    with pytest.raises(InputError, match=message):
        section_from_dict(data)


def test_no_mangled_file_gives_a_traceback():
    rng = np.random.default_rng(1)
    junk = [None, "x", -1e308, 10**400, math.inf, [], {}, [[]], [[1]], True, [[0, 0], [0, 0]], -5]
    refused = 0
    for _ in range(1500):
        data = levee(
            zones=[{"polygon_xz_m": [[1, 1], [2, 1], [2, -3]], **CLAY}], crest_x_m=[12, 17]
        )
        holder = [data, data["layers"][0], data["zones"][0]][rng.integers(3)]
        holder[list(holder)[rng.integers(len(holder))]] = junk[rng.integers(len(junk))]
        try:
            section_from_dict(data)
        except InputError:
            refused += 1
    assert refused > 1000


@pytest.mark.parametrize(
    ("gradient", "again"), [(0.37, False), (0.38, True), (0.53, True), (0.55, False)]
)
def test_a_passing_gradient_is_solved_again_within_a_quarter_of_its_limit(gradient, again):
    """The default mesh has read a gradient 20 % low."""
    assert needs_fine_accuracy((PIPING_HORIZONTAL.judge(gradient, 0.5, ""),)) is again
