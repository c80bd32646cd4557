"""What a river gives the seepage checks: linings, the landside edge, the land's level, and the
open questions that remain."""

import json

import numpy as np
import pytest
import rivers
from rivers import DESIGN, boring, cuts, flat_earth, inputs, layer, screened
from shapely.geometry import MultiPoint

from teibo.benchmarks.field_levees import LEVEES
from teibo.core.base.feedback import Feedback
from teibo.core.base.language import speaking
from teibo.core.checks.run import check_section
from teibo.core.commands.screening import screen
from teibo.core.errors import InputError
from teibo.core.report.workbook import river_workbook
from teibo.core.results.decisions.table import decision_row, read_decisions
from teibo.core.results.open_questions import open_questions
from teibo.core.results.recheck import with_decisions
from teibo.core.river.terrain.shape import find_shape
from teibo.core.river.terrain.slopes import NoGroundError
from teibo.core.river.terrain.survey_file import profiles
from teibo.core.river.terrain.survey_layer import flags_in
from teibo.core.river.terrain.surveys import lined_stretches
from teibo.core.section.file import section_from_dict
from teibo.core.steps.river import Options

SHORT = [rivers.centerline(end=0.2)]
COVERED = ((4, "clay"), (6.5, "clay"), (14, "sand"))
RIVERSIDE = [(-60, 7), (-45, 7), (-36, 10), (-15, 10), (-3, 14), (3, 14)]
DITCH = [(15, 10), (18, 10), (18.2, 8.7), (19.2, 8.7), (19.4, 10), (70, 10)]
ROAD = [(24, 9.5), (24, 10)]
LOW_WATER = {**DESIGN, "hwl_m": 11.5}


def surveyed(points, flags=None, at_m=100):
    """A survey of the left levee; x grows landward from its centerline."""
    own = {} if flags is None else {"pointprop": {"flag": flags}}
    return {"at": MultiPoint([(at_m, -60 - x, z) for x, z in points]), **own}


def ditched(flags=None, **more):
    survey = [surveyed(RIVERSIDE + DITCH, flags)]
    logs = [boring(100, COVERED)]
    return {"lines": SHORT, "survey": survey, "borings": logs, "design": [LOW_WATER], **more}


def section_of(**given):
    return next(cut.section for cut in cuts(**given) if abs(cut.km - 0.1) < 1e-6)


def test_a_surveys_flags_declare_a_ditch_and_a_paved_crest():
    flags = [0, 0, 0, 0, 14, 14, 0, 8, 0, 0, 8, 0]
    found = [(*np.round(each[:2], 2), each.kind) for each in section_of(**ditched(flags)).linings]
    assert found == [(-3, 3, "paving"), (18, 19.4, "concrete")]
    statuses = [screened(**ditched(own))["subreaches"][0]["status"] for own in (None, flags)]
    assert statuses == ["no_data", "pass"]


@pytest.mark.parametrize(
    "values",
    [
        {"pointprop": {"flag": [0, 8, 8]}},
        {"pointprop": '{ "flag": [ 0, 8, 8 ] }'},
        {"flag": [0, 8, 8]},
        {"Flags": "0, 8, 8"},
        {"flag": "(3:0,8,8)"},
        {"flag": np.array([0, 8, 8])},
    ],
)
def test_flags_are_read_however_a_driver_hands_them_over(values):
    assert flags_in(values).tolist() == [0, 8, 8]


def test_a_flag_without_its_partner_declares_no_long_stretch():
    assert lined_stretches(np.array([10, 0, 10, 0, 10, 0, 10])) == (
        (0, 2, "masonry"),
        (4, 6, "masonry"),
    )
    assert lined_stretches(np.array([10, 0, 0, 10, 10])) == ((3, 4, "masonry"),)
    assert flags_in({"flag": "checked", "pointprop": "{"}) is None


def test_two_flags_on_both_sides_of_the_levee_do_not_line_it():
    assert not section_of(**ditched([0, 8, 0, 0, 0, 0, 8, 0, 0, 0, 0, 0])).linings


def test_flags_that_do_not_fit_the_points_are_left_out_with_a_warning():
    made, feedback = rivers.river(**ditched([8, 8]))
    assert not made.cut(made.subdivide(made.segment()))[0].section.linings
    assert any("2 point flags for 12 points" in text for text in feedback.warnings)


def test_a_national_file_keeps_its_flags_with_its_ground():
    rows = ["1,0,10.3", "0,0,10", "9,12,14", "9,18,14", "0,30,10", "18,40,10.3"]
    text = "\n".join(["0.1,200,10,10,0,0,6,0,0,0,0,0,20200101,1,a,b", *rows])
    profile = profiles("a.csv", text)[0]
    (first, last, kind), *_ = lined_stretches(profile.flags)
    assert (*profile.ground_m[[first, last], 0], kind) == (12, 18, "masonry")


def test_the_revetment_layer_reaches_the_slip_check_and_ends_a_sub_reach():
    steep = [(-60, 7), (-45, 7), (-36, 10), (-7, 10), (-3, 14), (3, 14), (15, 10), (70, 10)]
    logs = [boring(100, ((4, "sand"), (20, "clay")))]
    given = {"lines": SHORT, "survey": [surveyed(steep)], "borings": logs}

    def riverside(**revetment):
        row = {"bank": "left", "start_km": 0.05, "end_km": 0.2, "slope": "表のり", **revetment}
        tables = screened(**given, revetments=[row])
        assert [each["start_km"] for each in tables["subreaches"]] == [0, 0.05]
        slips = [row for row in tables["findings"] if row["check"] == "slip_riverside"]
        return [(row["status"], row["question"]) for row in (slips[0], slips[-1])]

    bare = "no_data", "standing"
    assert riverside(condition="健全") == [bare, ("pass", None)]
    assert riverside() == [bare, ("no_data", "facing")]
    assert riverside(facing="捨石", condition="sound") == [bare, bare]


def test_the_design_table_sets_the_landside_edge():
    def built(**edge):
        section = section_of(borings=[boring(100)], design=[{**DESIGN, **edge}], lines=SHORT)
        return section.landside_edge, round(section.land_width_m)

    assert built() == ("open", 40)
    assert built(landside_edge="held") == ("held", 40)
    assert built(landside_edge="行き止まり", landside_edge_m=12) == ("closed", 12)
    assert built(landside_edge="held", landside_edge_m=300) == ("held", 300)
    for edge, message in (
        ({"landside_edge_m": 20}, "needs a"),
        ({"landside_edge": "x"}, "write open"),
    ):
        with pytest.raises(InputError, match=message):
            built(**edge)


@pytest.mark.parametrize("distance_m", [3, 3.7, 4.4])
def test_a_canal_that_holds_the_edge_stays_in_the_model(distance_m):
    edge = {"landside_edge": "held", "landside_edge_m": distance_m}
    x_m, z_m = section_of(**ditched(design=[{**LOW_WATER, **edge}])).surface_xz_m[-1]
    assert 19.4 < x_m < 21 and z_m == 10


def test_a_low_water_revetment_keeps_clear_of_the_levee():
    row = {"bank": "left", "start_km": 0, "end_km": 0.2, "slope": "low_bank", "top_z_m": 10}
    (lining,) = section_of(**ditched(revetments=[row])).linings
    assert lining.to_x_m == pytest.approx(-36, abs=0.35)


def test_a_sub_reach_ends_where_the_landside_edge_changes():
    design = [DESIGN, {**DESIGN, "km": 0.12, "landside_edge": "closed"}, {**DESIGN, "km": 0.2}]
    found = rivers.subreaches(borings=[boring(100)], design=design, lines=SHORT)
    assert [(each.start_km, each.class_in("seepage")) for each in found] == [
        (0, ""),
        (0.12, "aquifer closed inland"),
    ]


@pytest.mark.parametrize(("tested_kpa", "used_kpa"), [(0, 1), (0.9, 1), (1.1, 1.1)])
def test_a_sandy_body_has_at_least_one_kilopascal_along_a_river(tested_kpa, used_kpa):
    log = [{**row, "c_kpa": tested_kpa} for row in boring(100, ((4, "sand"), (20, "sand")))]
    body, foundation, *_ = section_of(borings=[log], lines=SHORT).soils
    assert (body.c_kpa, foundation.c_kpa) == (used_kpa, tested_kpa)


def shape_of(landside):
    return find_shape(np.array(RIVERSIDE + landside, float), 13, 8)


@pytest.mark.parametrize(
    "ditch",
    [
        [(16.5, 9.5), (18, 10)],
        [(18, 9), (19, 9), (21, 10)],
        [(19.5, 8.5), (24, 8.5), (27, 10)],
        [(17, 10), (18, 9.4), (18, 9), (18.5, 9), (18.5, 8.5), (19.1, 8.5), (19.1, 9.5), *ROAD],
    ],
    ids=["shallow", "narrow", "wide", "stepped, beside a sunken road"],
)
def test_a_ditch_at_the_toe_is_not_the_land(ditch):
    shape = shape_of([(15, 10), *ditch, (70, 10)])
    assert shape.toes_xz_m[1] == pytest.approx([15, 10], abs=0.11)
    assert shape.land_z_m == pytest.approx(10, abs=0.05)


@pytest.mark.parametrize("depth_m", [0.8, 1.5, 2.5])
@pytest.mark.parametrize("floor_m", [0, 1.5, 4])
def test_nor_is_a_canal_that_the_slope_runs_down_into(depth_m, floor_m):
    near_m, bed_z_m = 15 + 3 * depth_m, 10 - depth_m
    far_m = near_m + floor_m
    shape = shape_of([(near_m, bed_z_m), (far_m, bed_z_m), (far_m + depth_m, 10), (70, 10)])
    assert shape.crest_z_m - shape.toes_xz_m[1, 1] == pytest.approx(4, abs=0.1)
    assert shape.land_z_m == pytest.approx(10, abs=0.05)


def test_a_gutter_does_not_make_a_canal_of_a_sunken_road():
    gutter = [(16, 10), (16, 9.5), (16.7, 9.5), (16.7, 10)]
    shape = shape_of([(15, 10), *gutter, (24, 10), (26, 10.6), (70, 10.6)])
    assert shape.toes_xz_m[1, 1] == pytest.approx(10, abs=0.05)


def test_the_toe_at_a_ditch_with_stepped_sides_is_at_its_rim():
    steps = [(15, 9.5), (15.5, 9.5), (15.5, 9), (16.1, 9), (16.1, 9.5), (16.6, 9.5), (16.6, 10)]
    assert shape_of([(15, 10), *steps, (70, 10)]).toes_xz_m[1] == pytest.approx([15, 10], abs=0.01)


@pytest.mark.parametrize(
    "land",
    [
        [(70, 13)],
        [(20, 10), (20, 10.5), (70, 10.5)],
        [(35, 10), (38, 11), (70, 11)],
        [(21.5, 10), (21.5, 11.2), (70, 11.2)],
    ],
)
def test_land_that_rises_past_the_toe_does_not_lift_it(land):
    assert shape_of([(15, 10), *land]).toes_xz_m[1] == pytest.approx([15, 10], abs=0.11)


def test_high_ground_must_be_seen_for_twenty_metres_past_the_slope():
    assert shape_of([(5, 13.3), (25.2, 13.3)]).no_levee
    with pytest.raises(NoGroundError, match="only 19 m"):
        shape_of([(5, 13.3), (24.3, 13.3)])


@pytest.mark.parametrize(
    "points",
    [
        [(-80, 7), (-50, 10), (-25, 10), (0, 15), (12, 15)],
        [*RIVERSIDE, (4, 13.6), (26, 13.6), (27, 13.1)],
    ],
    ids=["at the shoulder of a crest", "on the slope below a wide berm"],
)
def test_a_survey_that_ends_on_a_levee_does_not_show_high_ground(points):
    with pytest.raises(NoGroundError, match="stay above"):
        find_shape(np.array(points, float), 13, 8)


def test_terraces_above_the_high_water_all_count_as_high_ground():
    terraces = [(-60, 7), (-30, 7), (-22, 13.5), (-2, 13.5), (-2, 14.5), (4, 14.5)]
    assert find_shape(np.array(terraces, float), 13, 8).no_levee


def test_the_model_does_not_end_inside_a_ditch():
    ditch = [(54.3, 10), (54.3, 8.5), (55.8, 8.5), (55.8, 10)]
    x_m, z_m = shape_of([(15, 10), *ditch, (90, 10)]).surface_xz_m[-1]
    assert 55.8 < x_m < 60 and z_m == 10


def test_a_survey_that_ends_on_a_berm_is_a_question():
    survey = [surveyed([*RIVERSIDE, (5, 13.3), (8, 13.3)])]
    result = screen(inputs(lines=SHORT, survey=survey), flat_earth, Options(), Feedback()).result
    assert [each.status for each in result.screened.subreaches] == ["no_data"]
    assert [each.topic for each in open_questions(result.screened)] == ["high_ground"]


@pytest.mark.parametrize(
    ("above_m", "seen_m", "asked"),
    [(2, 3, True), (2, 7.9, True), (2, 8.1, False), (1.1, 3, True), (0.9, 3, False)],
)
def test_a_short_flat_well_above_the_high_water_bed_may_be_a_berm(above_m, seen_m, asked):
    toe_m, z_m = 15 - 3 * above_m, 10 + above_m
    survey = [surveyed([*RIVERSIDE, (toe_m, z_m), (toe_m + seen_m, z_m)])]
    given = inputs(lines=SHORT, survey=survey, borings=[boring(100)])
    painted = screen(given, flat_earth, Options(), Feedback()).screened
    assert [each.status for each in painted.subreaches] == ["no_data" if asked else "pass"]
    assert [each.topic for each in open_questions(painted)] == ["high_ground"] * asked


def declaration(**changes):
    row = {"action": "declare", "bank": "left", "km": 0.1, "from_x_m": 18, "to_x_m": 19.4}
    return read_decisions(layer({**row, "lining": "concrete", "reason": "seen", **changes}))


@pytest.fixture(scope="module")
def asking():
    return screen(inputs(**ditched()), flat_earth, Options(), Feedback()).result


def test_a_declaration_answers_the_question(asking):
    assert [(each.topic, each.checks) for each in open_questions(asking.screened)] == [
        ("face", "Uplift G/W")
    ]
    assert "Open questions" in [sheet.name for sheet in river_workbook(asking, "")]
    for kind, status in (("コンクリート", "pass"), ("earth", "fail")):
        result = with_decisions(asking, declaration(lining=kind), flat_earth, Feedback())
        assert result.screened.subreaches[0].status == status
        assert not open_questions(result.screened)
        assert read_decisions(layer(decision_row(result.decision_statuses[0]))) == result.decisions
    with speaking("ja"):
        assert "土羽" in result.decisions[0].what()


def test_a_declaration_needs_a_reason_and_lapses_when_the_ground_changes(asking):
    with pytest.raises(InputError, match="reason"):
        declaration(reason=None)
    applied = [
        with_decisions(asking, declaration(**each), flat_earth, Feedback())
        .decision_statuses[0]
        .applied
        for each in ({"was": 1.25}, {"was": 1.1}, {"from_x_m": 900, "to_x_m": 901})
    ]
    assert applied == [True, False, False]


@pytest.mark.parametrize("levee", LEVEES, ids=lambda each: each.name)
def test_real_levees_that_failed_fail_as_files_and_along_a_river(levee, tmp_path):
    middle_m = levee.base_width_m / 2
    survey = surveyed([(x - middle_m, z) for x, z in levee.ground_xz_m()])
    soils = [{"part": "body", "bottom_depth_m": 0, **levee.foundation()[0][1], "k_cm_s": 1e-6}]
    soils += [{"part": "foundation", "bottom_depth_m": d, **soil} for d, soil in levee.foundation()]
    soils.append({"part": "foundation", "bottom_depth_m": 30, "soil": "rock"})
    flood = {"hwl_m": levee.peak_z_m, "normal_level_m": levee.normal_level_m}
    design = {**DESIGN, **flood, "rise_h": levee.rise_h, "peak_h": levee.peak_h}
    files = {
        "centerline": rivers.write_geojson(tmp_path / "line.geojson", SHORT),
        "survey": rivers.write_geojson(tmp_path / "survey.geojson", [survey]),
        "design": rivers.write_csv(tmp_path / "design.csv", [design]),
        "default_soils": rivers.write_csv(tmp_path / "soils.csv", soils),
    }
    done = rivers.teibo("screen", *rivers.flags(files), "--out", tmp_path / "result.gpkg")
    assert done.returncode == 0, done.stderr
    along = rivers.rows_of(tmp_path / "result.gpkg", "subreaches")[0]
    alone = check_section(section_from_dict(json.loads(json.dumps(levee.section())))).to_dict()
    for result in (alone, along):
        assert result["status"] == "fail" and result["uplift_ratio"] < 1
        if levee.published_uplift_ratio:  # the figures are good to about a third
            assert result["uplift_ratio"] == pytest.approx(levee.published_uplift_ratio, rel=1 / 3)
