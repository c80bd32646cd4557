"""The shape group, on sections and rivers whose dimensions are known."""

import numpy as np
import pytest
import rivers
from sections import CLAY, FILL, SAND, by_id, levee
from shapely.geometry import MultiPoint

from teibo.core.checks.run import check_section
from teibo.core.checks.settings import CheckSettings
from teibo.core.checks.shape.check import validate
from teibo.core.checks.shape.report import shape_working
from teibo.core.errors import InputError
from teibo.core.section.file import section_from_dict, section_to_dict
from teibo.core.steps.river import Options

pytestmark = pytest.mark.old_libraries

RIVERSIDE, CREST = [[0, 0], [12, 4]], [[17, 4]]


def section(*parts, discharge=1000, **more):
    """From toe to toe, under a high water of 3 m."""
    line = [point for part in parts or (RIVERSIDE, CREST, [[29, 0]]) for point in part]
    (left, low), (right, land) = line[0], line[-1]
    data = levee(
        *more.pop("foundation", ()),
        surface_xz_m=[[left - 15, low], *line, [right + 40, land]],
        riverside_toe_x_m=left,
        landside_toe_x_m=right,
        discharge_m3_s=discharge,
        **more,
    )
    return section_from_dict(data)


def result(*parts, settings=None, **more):
    return check_section(section(*parts, **more), settings, ["shape"])


def found(*parts, **more):
    return by_id(result(*parts, **more))


def said(finding):
    return finding.status, finding.value and pytest.approx(finding.value, abs=1e-3)


@pytest.mark.parametrize(
    ("discharge", "freeboard_m", "width_m"),
    [
        *((199, 0.6, 3), (200, 0.8, 3), (499, 0.8, 3), (500, 1, 4), (1999, 1, 4)),
        *((2000, 1.2, 5), (5000, 1.5, 6), (9999, 1.5, 6), (10_000, 2, 7)),
    ],
)
def test_the_least_section_passes_and_a_centimetre_less_fails(discharge, freeboard_m, width_m):
    for less_m, status in ((0, "pass"), (0.01, "fail")):
        top_m = 3 + freeboard_m - less_m
        x_m = 0.1 + np.cumsum([0, 2 * top_m - less_m, width_m - less_m, 2 * top_m - less_m])
        line = np.column_stack([x_m, [0, top_m, top_m, 0]]).tolist()
        findings = result(line, discharge=discharge).findings[:4]
        assert [(f.status, f.limit, f.basis) for f in findings] == [
            (status, limit, "measured") for limit in (freeboard_m, width_m, 2, 2)
        ]


def test_a_rivers_own_requirement_counts_only_where_stricter():
    findings = found(shape={"required_freeboard_m": 0.6, "required_crest_width_m": 6})
    assert (findings["freeboard"].limit, findings["crest_width"].limit) == (1, 6)


def test_without_a_discharge_only_the_slopes_are_judged():
    statuses = [finding.status for finding in result(discharge=None).findings[:4]]
    assert statuses == ["no_data", "no_data", "pass", "pass"]


@pytest.mark.parametrize(
    ("landside", "status", "n"),
    [
        ([[29, 0]], "pass", 3),
        ([[20, 2], [30, 2], [36, 0]], "fail", 1.5),  # 1:4.75 on average
        ([[23, 2], [23.7, 1.3], [28, 0]], "fail", 1),  # a scarp
        ([[21, 2], [24, 2], [28, 0]], "pass", 2),
        ([[23, 2], [24, 2], [24.8, 1.2], [25, 1.2], [25.8, 2], [31.8, 0]], "pass", 3),  # a ditch
        ([[24.6, 0.2], [24.6, 0]], "pass", 2),  # a kerb
        ([[23, 1], [23.5, 0]], "pass", 2),  # a toe wall
        ([[23, 1.8], [23.5, 0]], "no_data", None),  # a scarp, or a wall
        ([[20, 3], [21.5, 0]], "no_data", None),  # a retaining wall
        ([[18, 3], [18, 0]], "fail", 1),
    ],
)
def test_the_steepest_earth_decides_on_either_side(landside, status, n):
    line = [*RIVERSIDE, *CREST, *landside]
    assert said(found(line)["slope_landside"]) == (status, n)
    assert said(found([[-x, z] for x, z in line[::-1]])["slope_riverside"]) == (status, n)


def test_a_slope_between_the_two_limits_is_a_warning():
    findings = found(RIVERSIDE, CREST, [[27, 0]])
    assert "1:2.50" in findings["slope_landside"].warnings[0]
    assert not findings["slope_riverside"].warnings


def test_a_steep_edge_of_a_wide_berm_is_told_from_a_steep_levee():
    berm = found(RIVERSIDE, CREST, [[23, 1], [33, 1], [34, 0]])["slope_landside"]
    assert berm.status == "fail"
    assert "outside" in berm.warnings[0]
    assert not found(RIVERSIDE, CREST, [[23, 0]])["slope_landside"].warnings


@pytest.mark.parametrize("group", ["shape", "erosion"])
@pytest.mark.parametrize(
    ("revetment", "expected"),
    [
        ({"slope": "riverside"}, ("not_required", None)),
        ({"slope": "riverside", "top_z_m": 3}, ("pass", 2)),
        ({"slope": "riverside", "top_z_m": 2}, ("fail", 1)),
        ({"slope": "riverside", "top_z_m": 4}, ("not_required", None)),
        ({"slope": "low_bank"}, ("fail", 1)),
        ({"slope": "landside"}, ("fail", 1)),
    ],
)
def test_a_revetment_exempts_what_it_covers(group, revetment, expected):
    line = [[7, 0], [10, 3], [12, 4], [17, 4], [29, 0]]
    assert said(found(line, **{group: {"revetments": [revetment]}})["slope_riverside"]) == expected


def test_high_land_is_exempt_but_not_from_the_surge():
    findings = result(RIVERSIDE, [[14, 4], [16, 3.2]], shape={"runup_z_m": 3.5}).findings
    assert [f.status for f in findings] == ["not_required"] * 5 + ["fail"]
    assert "crest of 3 m" in findings[1].warnings[0]
    assert found(RIVERSIDE, [[14, 4], [17, 2.9]])["crest_width"].status == "fail"


def test_a_narrow_bank_does_not_lend_its_height_to_a_low_road():
    line = [[0, 0], [12, 4], [13.5, 4], [20, 3.3], [30, 0]]
    findings = found(line, discharge=500)
    assert findings["freeboard"].status == "pass"
    assert findings["crest_width"].value < 5


@pytest.mark.parametrize(
    ("ground", "status"),
    [({}, "fail"), ({"surveyed": True}, "no_data"), ({"cell_m": 0.5}, "no_data")],
)
def test_no_tolerance_turns_a_shortfall_into_a_pass(ground, status):
    findings = result([[0, 0], [7.96, 3.995], [11.93, 3.995], [19.89, 0]], shape=ground).findings
    assert [f.status for f in findings[:4]] == [status] * 4


def test_a_drawn_section_is_compared_unrounded():
    findings = found([[0, 0], [7.999, 4], [11.9985, 4], [24, 0]])
    assert findings["crest_width"].status == findings["slope_riverside"].status == "fail"


def test_a_berm_just_under_the_crest_is_not_crest():
    findings = found([[0, 0], [8, 3.66], [11.2, 3.66], [12.3, 4], [15, 4], [27, 0]])
    assert said(findings["crest_width"]) == ("fail", 2.7)


def test_a_slope_as_gentle_as_a_cross_fall_is_a_slope():
    findings = found([[0, 0], [40, 4], [43, 4], [91, 0]])
    assert said(findings["crest_width"]) == ("fail", 3)
    assert said(findings["slope_riverside"]) == ("pass", 10)
    assert said(findings["slope_landside"]) == ("pass", 12)
    assert found([[0, 0], [12, 4], [28, 3.2], [38, 0]])["crest_width"].status == "pass"  # a road


@pytest.mark.parametrize(
    ("crest", "expected"),
    [
        ([[12, 3.99], [14, 4.19], [16, 3.99]], ("fail", 0.99)),
        ([[12, 4], [14, 4.2], [16, 4]], ("pass", 1)),
        ([[12, 4.2], [16, 3.96]], ("fail", 0.96)),  # it falls one way
        ([[12, 3.9], [13.5, 4.05], [15, 3.9]], ("fail", 0.9)),  # and is too narrow as well
        ([[12, 4], [13, 4], [14, 3.95], [15, 4], [16, 4]], ("pass", 1)),  # a rut
        ([[12, 3.9], [17, 4.15], [22, 3.9]], ("pass", 1.05)),  # the design section fits under it
    ],
)
def test_freeboard_is_taken_at_the_shoulders(crest, expected):
    finding = found([[0, 0], *crest, [34, 0]])["freeboard"]
    assert said(finding) == expected
    assert any("at the shoulders" in text for text in finding.warnings) == (expected[0] == "fail")


def test_pavement_and_camber_count_for_no_level():
    line = [[0, 0], [12, 4.2], [17, 4.2], [29, 0]]
    assert said(found(line, shape={"pavement_thickness_m": 0.2})["freeboard"]) == ("pass", 1)
    assert said(found(line, shape={"pavement_thickness_m": 0.21})["freeboard"]) == ("fail", 0.99)
    cambered = [[0, 0], [12, 2.9], [14, 3.1], [16, 2.9], [29, 0]]
    keys = {"parapet_height_m": 0.9, "runup_z_m": 3.5, "surge_freeboard_m": 0.3}
    assert found(cambered, shape=keys)["parapet"].status == "fail"
    keys = {"runup_z_m": 2.7, "surge_freeboard_m": 0.3}
    assert said(found(cambered, shape=keys)["surge_crest"]) == ("fail", 0.2)


@pytest.mark.parametrize(("land_m", "status"), [(20, "not_required"), (19.9, "no_data")])
def test_high_land_exempts_only_if_enough_of_it_is_shown(land_m, status):
    surface = [[-15, 0], *RIVERSIDE, [14, 4], [16, 3.2], [16 + land_m, 3.2]]
    data = levee(surface_xz_m=surface, landside_toe_x_m=16, discharge_m3_s=1000)
    findings = by_id(check_section(section_from_dict(data), None, ["shape"]))
    assert findings["crest_width"].status == status
    assert findings["crest_width"].question == ("high_ground" if status == "no_data" else "")
    assert findings["freeboard"].status == "not_required"  # it is high enough either way


def test_land_is_high_when_above_the_high_water_whatever_the_foreland():
    assert result([[0, 3.2], [2, 3.7], [4, 3.7], [6, 3.2]]).status == "not_required"
    assert found(RIVERSIDE, [[14, 4], [17, 3]])["crest_width"].status == "fail"


def test_a_revetment_of_unknown_height_is_an_assumption():
    finding = found(shape={"revetments": [{"slope": "riverside"}]})["slope_riverside"]
    assert (finding.status, finding.basis) == ("not_required", "assumed")


def test_a_verge_is_crest_but_a_gentle_slope_is_not():
    verged = [[0, 0], [11.5, 3.92], [12, 4], [15, 4], [15.5, 3.92], [29, 0]]
    assert said(found(verged)["crest_width"]) == ("pass", 4)
    assert said(found([[0, 0], [24, 4], [27, 4], [51, 0]])["crest_width"]) == ("fail", 3)


def test_a_high_narrow_crest_may_be_measured_at_the_required_level():
    line = [[0, 0], [10, 5], [13, 5], [23, 0]]
    assert said(found(line)["crest_width"]) == ("fail", 3)
    assert "7.0 m" in found(line)["crest_width"].warnings[0]
    settings = CheckSettings(crest_width_at="required_level")
    assert said(found(line, settings=settings)["crest_width"]) == ("pass", 7)


def walled(earth_m, height_m=0.0, width_m=0.4):
    top_m = earth_m + height_m
    wall = [[12, top_m], [12 + width_m, top_m], [12 + width_m, earth_m]]
    return [[0, 0], [12, earth_m], *(wall if height_m else ()), [16.3, earth_m], [29, 0]]


@pytest.mark.parametrize("drawn", [False, True])
def test_a_parapet_gives_height_and_takes_width(drawn):
    def checked(earth_m, height_m):
        if drawn:
            return found(walled(earth_m, height_m))
        return found(walled(earth_m), shape={"parapet_height_m": height_m, "parapet_width_m": 0.4})

    findings = checked(3.3, 0.7)
    assert said(findings["freeboard"]) == (("no_data", 0.3) if drawn else ("pass", 1.0))
    assert findings["freeboard"].question == ("parapet" if drawn else "")
    assert said(findings["crest_width"]) == ("fail", 3.9)
    assert said(findings["parapet"]) == ("pass", 0.7)
    assert said(findings["slope_riverside"]) == ("pass", 12 / 3.3)
    assert checked(3.0, 1.0)["parapet"].status == "pass"
    too_high = checked(3.0, 1.01)["parapet"]
    assert (too_high.status, "a wall" in too_high.reason) == ("no_data", True)
    assert checked(2.9, 1.2)["parapet"].status == "fail"


def test_a_drawn_wall_is_asked_about_only_where_it_decides():
    assert said(found(walled(4, 0.5))["freeboard"]) == ("pass", 1)
    assert said(found(walled(3.3, 0.5))["freeboard"]) == ("fail", 0.3)
    declared = found(walled(3.3, 0.7), shape={"parapet_height_m": 0.7})
    assert said(declared["freeboard"]) == ("pass", 1)


def test_a_post_or_a_disowned_wall_gives_no_height():
    assert said(found(walled(3.3, 1, 0.1))["freeboard"]) == ("fail", 0.3)
    findings = found(walled(3.3, 1), shape={"parapet_height_m": 0})
    assert said(findings["freeboard"]) == ("fail", 0.3)
    assert said(findings["crest_width"]) == ("pass", 4.3)


def test_the_crest_clears_the_run_up_by_a_freeboard():
    given = found(shape={"runup_z_m": 3.4, "surge_freeboard_m": 0.6})["surge_crest"]
    assert (said(given), given.basis) == (("pass", 0.6), "measured")
    outcome = result(shape={"runup_z_m": 3.4})
    taken = by_id(outcome)["surge_crest"]
    assert (taken.status, taken.limit, taken.basis) == ("fail", 1, "assumed")
    assert any("run-up" in text for text in outcome.assumed)


@pytest.mark.parametrize(
    ("height_m", "centimetres"),
    [(3, (20, 15, 15, 10)), (5, (30, 25, 25, 20)), (6, (40, 35, 35, 30)), (7, (50, 45, 45, 40))],
)
def test_extra_fill_follows_its_table(height_m, centimetres):
    line = [[0, 4 - height_m], [21, 4], [26, 4], [35, 1]]
    soils = [(body, base) for body in (CLAY, SAND) for base in (CLAY, SAND)]
    for (body, base), expected in zip(soils, centimetres):
        outcome = result(line, body=body, foundation=[(-9, base)])
        assert outcome.facts["extra_fill_m"] == expected / 100
        assert f"{expected} cm" in by_id(outcome)["freeboard"].warnings[0]


def test_poor_fill_is_advice_and_no_verdict():
    poor = result(body={**FILL, "fines_percent": 8, "max_grain_mm": 200, "compaction_percent": 86})
    assert poor.status == "pass"
    assert sum(text.startswith("Fill") for text in poor.warnings) == 3
    assert not found(body={**FILL, "fines_percent": 30})["slope_landside"].warnings


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ({"discharge": -1}, "discharge_m3_s"),
        ({"discharge": "many"}, "discharge_m3_s"),
        ({"shape": [1]}, "shape"),
        ({"shape": {"runup_m": 4}}, "runup_"),
        ({"shape": {"colour": 4}}, "colour"),
        ({"shape": {"parapet_height_m": 80}}, "parapet_height_m"),
        ({"shape": {"surge_freeboard_m": 1}}, "runup_z_m"),
        ({"shape": {"revetments": [{"slope": "left"}]}}, "slope"),
        ({"body": {**FILL, "fines_percent": 130}}, "fines_percent"),
    ],
)
def test_nonsense_is_refused_by_name(keys, named):
    with pytest.raises(InputError, match=named):
        validate(section(**keys))


def test_the_sheet_shows_the_working():
    each = section(shape={"parapet_height_m": 0.5, "parapet_width_m": 0.4, "runup_z_m": 3.2})
    page = shape_working(
        each, check_section(each, None, ["shape"]).outcome("shape"), CheckSettings()
    )
    assert "4.500 − 3.000 = 1.500 m" in page
    assert "17.000 − 12.000 − 0.400 = 4.600 m" in page
    assert "1:3.00" in page


def along(design=({},), **given):
    """Each sub-reach, with the findings of its sections."""
    rows = [{**rivers.DESIGN, "discharge_m3_s": 1000, **row} for row in design]
    made = rivers.river(Options(groups=("shape",)), design=rows, **given)[0]
    parts = made.subdivide(made.segment())
    checked = {part.subreach_id: [] for part in parts}
    for cut in made.cut(parts):
        stored = section_from_dict(section_to_dict(cut.section))
        checked[cut.subreach_id].append(by_id(check_section(stored, None, ["shape"])))
    return [(part, checked[part.subreach_id]) for part in parts]


def statuses(parts, check):
    return [(round(p.start_km, 3), {each[check].status for each in own}) for p, own in parts]


def trapezoid(width_m, n, askew=0.0):
    def ground(x, y):
        channel = np.interp(np.abs(y), [15, 24], [7, 10])
        away_m = np.abs(np.abs(y) - 60 + askew * x / 1000)
        return np.round(channel + np.clip(4 - (away_m - width_m / 2) / n, 0, 4), 2)

    return ground


@pytest.mark.parametrize("cell_m", [1, 2])
@pytest.mark.parametrize(
    ("width_m", "n", "allowed"),
    [
        (5.2, 2.05, {"pass"}),
        (5, 2, {"pass", "no_data"}),
        (4.8, 1.93, {"no_data", "fail"}),
        (4.5, 1.75, {"fail"}),
    ],
)
def test_a_dem_neither_fails_the_least_section_nor_passes_a_lesser(cell_m, width_m, n, allowed):
    dem = [rivers.raster(trapezoid(width_m, n, askew=cell_m), cell=cell_m)]
    parts = along([{"discharge_m3_s": 3000, "hwl_m": 12.8}], dem=dem)
    for check in ("crest_width", "slope_riverside", "slope_landside"):
        assert set().union(*(seen for _, seen in statuses(parts, check))) <= allowed


@pytest.mark.parametrize("cell_m", [0.5, 1])
@pytest.mark.parametrize(
    ("shoulder_m", "camber", "allowed"),
    [
        (14, 0, {"pass"}),
        (14.05, 0.05, {"pass"}),
        (13.9, 0.1, {"no_data", "fail"}),
        (13.75, 0.1, {"fail"}),
    ],
)
def test_a_dems_rounded_shoulders_raise_no_alarm_and_hide_no_camber(
    cell_m, shoulder_m, camber, allowed
):
    def ground(x, y):
        inside_m = 2.5 - np.abs(np.abs(y) - 60 + cell_m * x / 1000)
        levee_m = shoulder_m + inside_m * np.where(inside_m > 0, camber, 0.5)
        return np.maximum(levee_m, np.interp(np.abs(y), [15, 24], [7, 10]))

    def averaged(x, y):
        return np.mean([ground(x, y + cell_m * share) for share in (-1 / 3, 0, 1 / 3)], axis=0)

    dem = [rivers.raster(averaged, cell=cell_m)]
    parts = along([{"discharge_m3_s": 3000, "hwl_m": 12.8}], dem=dem)
    assert set().union(*(seen for _, seen in statuses(parts, "freeboard"))) <= allowed


def test_a_high_parapet_along_the_river_is_unchecked():
    design = [{"parapet_height_m": 1}, {"km": 0.5, "parapet_height_m": 2.5}, {"km": 1}]
    assert statuses(along(design), "parapet") == [(0, {"pass"}), (0.5, {"no_data"})]


def test_a_coarse_dem_passes_no_width_or_slope_that_it_cannot_see():
    parts = along(dem=[rivers.raster(trapezoid(3, 1.7, askew=5), cell=5)])
    for check in ("crest_width", "slope_landside"):
        assert all("pass" not in seen for _, seen in statuses(parts, check))


def test_sub_reaches_end_where_the_requirement_changes_and_not_the_discharge():
    design = [{"km": km, "discharge_m3_s": q} for km, q in ((0, 2000), (0.3, 1900), (0.6, 900))]
    parts = along([*design, {"km": 1}])
    assert statuses(parts, "freeboard") == [(0, {"fail"}), (0.3, {"pass"})]
    assert parts[0][0].class_in("shape") == "freeboard 1.2 m, crest 5 m"


def test_a_gap_in_a_revetment_gets_a_section():
    revetments = [
        {"bank": "left", "start_km": start, "end_km": end, "slope": "高水護岸"}
        for start, end in ((0, 0.42), (0.45, 1))
    ]
    parts = along(dem=[rivers.raster(trapezoid(6, 1.5))], revetments=revetments)
    assert statuses(parts, "slope_riverside") == [
        (0, {"not_required"}),
        (0.42, {"fail"}),
        (0.45, {"not_required"}),
    ]


def test_a_dip_of_the_crest_between_two_sections_is_found():
    def dipped(x, y):
        return np.minimum(rivers.ground(x, y), 13.5 + np.abs(x - 455) / 30)

    assert statuses(along(dem=[rivers.raster(dipped)]), "freeboard") == [
        (0, {"pass"}),
        (0.44, {"fail"}),
        (0.47, {"pass"}),
    ]


def test_a_low_stretch_ends_halfway_between_surveys():
    def low(x, y):
        return np.minimum(rivers.ground(x, y), 13.7 if x > 400 else 14)

    parts = along(survey=[rivers.survey(x, low) for x in (100, 300, 500, 700)])
    assert statuses(parts, "freeboard") == [(0, {"pass"}), (0.4, {"fail"})]


@pytest.mark.parametrize(
    ("width_m", "columns", "status"),
    [
        (0.35, {}, "no_data"),
        (0.35, {"パラペット高(cm)": 80}, "pass"),
        (0.35, {"胸壁高": 0}, "fail"),
        (0.1, {}, "fail"),
    ],
)
def test_a_surveyed_wall_counts_once_it_is_called_a_parapet(width_m, columns, status):
    points = [(-130, 10), (-75, 10), (-63, 14), (-57 - width_m, 14), (-57 - width_m, 14.8)]
    points += [(-57, 14.8), (-57, 14), (-45, 10), (-24, 10), (-15, 7), (15, 7), (24, 10)]
    survey = [{"at": MultiPoint([(500, y, z) for y, z in points])}]
    assert statuses(along([{"hwl_m": 13.5, **columns}], survey=survey), "freeboard") == [
        (0, {status})
    ]


def test_a_borrowed_shape_is_assumed():
    design = [{}, {"km": 0.5, "discharge_m3_s": 300}, {"km": 1, "discharge_m3_s": 300}]
    parts = along(design, survey=[rivers.survey(100)])
    assert [own[0]["freeboard"].basis for _, own in parts] == ["measured", "assumed"]


@pytest.mark.parametrize(
    ("columns", "cause"),
    [({"runup_z_m": 2.5}, "elevation"), ({"parapet_width_m": 0.4}, "parapet_height_m")],
)
def test_a_design_row_that_makes_no_sense_is_refused(columns, cause):
    with pytest.raises(InputError, match=f"row 1.*{cause}"):
        along([columns])
