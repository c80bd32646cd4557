"""The erosion group: its formulas, one section, and a river."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest
from rivers import DESIGN, centerline, flat_earth, ground, inputs, raster, river, survey
from shapely.geometry import LineString, MultiPoint, Point

from teibo.core.base.feedback import Feedback
from teibo.core.base.language import speaking
from teibo.core.checks.erosion import formulas
from teibo.core.checks.erosion.bank import measure_bank
from teibo.core.checks.erosion.bends import channel_plan, plan_steps_m
from teibo.core.checks.erosion.inputs import read_inputs, segment_of
from teibo.core.checks.erosion.report import erosion_working
from teibo.core.checks.run import check_section
from teibo.core.checks.settings import CheckSettings
from teibo.core.commands.screening import screen
from teibo.core.errors import InputError
from teibo.core.river.chainage.line import LeveeLine, lengths_m
from teibo.core.section.model import Section
from teibo.core.steps.river import Options

pytestmark = pytest.mark.old_libraries

# The guide's worked example.
GRASS = {
    "velocity_m_s": 2,
    "depth_m": 4,
    "manning_n": 0.032,
    "duration_h": 48,
    "root_density_gf_cm3": 0.10,
}
LEVEE = [(0, 10), (12, 14), (18, 14), (30, 10), (70, 10)]
# A berm 20 m wide at 10 m, and a bed at 6 m. The flood stands at 13 m.
CHANNEL = [(-110, 14), (-100, 10), (-80, 10), (-72, 6), (-28, 6), (-20, 10)]
RIPRAP = {"slope": "low_bank", "facing": "riprap", "slope_n": 2, "stone_size_m": 0.51}
EROSION_ONLY = Options(groups=("erosion",))


def section(foreland=((-60, 10),), **erosion):
    return Section(
        name="s",
        surface_xz_m=np.array([*foreland, *LEVEE], float),
        riverside_toe_x_m=0,
        landside_toe_x_m=30,
        layers=(),
        no_data="no soils",
        initial_water_table_z_m=7,
        river_t_h_z_m=np.array([(0, 7), (12, 13), (16, 13), (40, 7)], float),
        rain_until_h_mm_h=np.empty((0, 2)),
        group_inputs={"erosion": erosion},
    )


def findings(made, **settings):
    result = check_section(made, CheckSettings(**settings), ["erosion"])
    return {finding.check: finding for finding in result.findings}


def checked(check, *foreland, **erosion):
    return findings(section(*foreland, **erosion))[check]


def test_the_guides_grass_example():
    found = checked("vegetation", **GRASS)
    assert (found.status, found.basis) == ("pass", "measured")
    assert (found.value, found.limit) == pytest.approx((0.1304, 0.1445), abs=1e-4)
    assert checked("vegetation", **{**GRASS, "velocity_m_s": 2.3}).status == "fail"


@pytest.mark.parametrize(
    ("changed", "status", "word"),
    [
        ({"root_density_gf_cm3": 0.2}, "no_data", "range"),
        ({"root_density_gf_cm3": 0.01, "velocity_m_s": 0.5}, "no_data", "range"),
        ({"root_density_gf_cm3": 0.01}, "fail", "0.02"),
        ({"root_density_gf_cm3": 0.12, "velocity_m_s": 3.6, "duration_h": 1}, "no_data", "0.27"),
        ({"root_density_gf_cm3": None}, "pass", "2 m/s"),
        ({"root_density_gf_cm3": None, "velocity_m_s": 2.1}, "no_data", "root_density"),
        ({"root_density_gf_cm3": None, "velocity_m_s": 4}, "fail", "densest"),
        ({"velocity_m_s": None}, "no_data", "velocity_m_s"),
        ({"duration_h": None}, "pass", "22 h"),  # the flood is over 10 m from hour 6 to hour 28
    ],
)
def test_grass_outside_its_range_or_with_inputs_left_out(changed, status, word):
    found = checked("vegetation", **{**GRASS, **changed})
    assert found.status == status
    assert word in found.reason


def test_the_wait_before_a_flood_is_not_its_duration():
    flood = np.array([(0, 12.9), (200, 12.9), (201, 13), (205, 13), (217, 7)])
    made = replace(section(**{**GRASS, "duration_h": None}), river_t_h_z_m=flood)
    assert "for 16 h" in findings(made)["vegetation"].reason  # 6 h down to the toe, twice, and 4


def test_the_velocity_on_the_outside_of_a_bend():
    revetment = {**RIPRAP, "foot_width_m": 8, "foot_z_m": 9}
    bend = {"bend": "outer", "channel_width_m": 60, "bend_radius_m": 200, "scour_depth_m": 2}
    flow = {"channel_n": 0.03, "depth_m": 4, "energy_slope": 1 / 500, "berm_width_m": 0}
    found = checked("revetment_facing", **flow, **bend, revetments=[revetment])
    assert (found.value, found.basis) == (pytest.approx(4.733, abs=1e-3), "assumed")
    assert formulas.alpha1("inner", 0.3, 2, 4) == pytest.approx(1.15)
    assert formulas.alpha1("straight", 0, 20, 4) == 2


def test_a_narrow_berm_takes_the_channels_velocity():
    flow = {"energy_slope": 1e-3, "manning_n": 0.03, "root_density_gf_cm3": 0.02}
    narrow = [(x + 17, z) for x, z in CHANNEL]
    for foreland, depth_m in ((CHANNEL, 3), (narrow, 7)):
        friction_m_s = 0.82 * math.sqrt(9.8 * depth_m * 1e-3)
        assert checked("vegetation", foreland, **flow).value == pytest.approx(friction_m_s, 0.01)


@pytest.mark.parametrize(
    ("slope", "grain_mm", "segment", "sure"),
    [
        (1 / 30, 100, "M", True),
        (1 / 200, None, "1", True),
        (1 / 1000, 20, "2-1", True),
        (1 / 2000, 1, "2-2", True),
        (1 / 8000, 0.1, "3", True),
        (1 / 2000, None, "2-1", False),
        (1 / 8000, 15, "2-1", False),
        (1 / 200, 1, "1", False),
    ],
)
def test_segment_classes(slope, grain_mm, segment, sure):
    found, notes = segment_of("", {"bed_slope": slope, "grain_size_mm": grain_mm})
    assert (found, not notes) == (segment, sure)


@pytest.mark.parametrize(
    ("segment", "limit_m", "status"),
    [(1, 40, "fail"), ("2-1", 20, "fail"), ("2-2", 12, "pass"), ("3", 12, "pass")],
)
def test_lateral_erosion_given_or_measured(segment, limit_m, status):
    given = checked("lateral_erosion", segment=segment, berm_width_m=20, low_bank_height_m=4)
    for found in (given, checked("lateral_erosion", CHANNEL, segment=segment)):
        assert (found.value, found.limit, found.status) == (20, limit_m, status)
        assert (found.basis == "assumed") == (segment == 1)


def test_lateral_erosion_without_a_channel_or_a_criterion():
    assert "berm_width_m" in checked("lateral_erosion", segment="1").reason
    assert "low_bank_height_m" in checked("lateral_erosion", segment="3", berm_width_m=90).reason
    assert checked("lateral_erosion", CHANNEL, segment="M").status == "no_data"


@pytest.mark.parametrize(
    ("foreland", "width_m"),
    [
        ([*CHANNEL, (-6, 10), (-5, 7), (-3, 7), (-2, 10)], 20),  # a wet ditch
        ([*CHANNEL, (-9.2, 10), (-9.1, 15), (-9, 10)], 20),  # a post
        ([*CHANNEL[:-1], (-22, 9), (-8, 9), (-6, 10)], 22),  # a middle berm
        ([(-200, 2), (-130, 2), *CHANNEL], 20),  # land across the river that is lower than its bed
        ([(-50, 14), (-40, 10), (-12, 10), (-11, 6), (-9, 6), (-8, 10)], 8),  # a narrow channel
        ([(-60, 14), (-40, 6), (-12, 6)], 0),
    ],
)
def test_berms_in_awkward_ground(foreland, width_m):
    bank = measure_bank(np.array([*foreland, *LEVEE], float), 0, 13, 7, no_levee=False)
    assert (bank.berm_width_m, bank.bed_xz_m[1]) == pytest.approx((width_m, 6), abs=0.01)


@pytest.mark.parametrize(
    ("foreland", "normal_level_m", "expected"),
    [
        (CHANNEL, 9.5, ("pass", 20)),
        (CHANNEL, 9.9, ("fail", 0)),
        ([(-150, 10)], 9.2, ("no_data", None)),
        ([(-150, 10)], 9.9, ("fail", 0)),
    ],
)
def test_a_berm_little_above_the_normal_level(foreland, normal_level_m, expected):
    profile = [list(point) for point in (*foreland, *LEVEE)]
    found = checked(
        "lateral_erosion", segment="2-2", normal_level_m=normal_level_m, profile_xz_m=profile
    )
    assert (found.status, found.value) == expected


def test_a_bank_without_a_levee_is_checked():
    high = [(-80, 15), (-62, 6), (-38, 6), (-20, 15), (70, 15)]
    made = section(segment="2-2", bed_slope=1e-3, root_density_gf_cm3=0.1)
    found = findings(replace(made, surface_xz_m=np.array(high, float), no_levee=True))
    assert (found["lateral_erosion"].value, found["lateral_erosion"].limit) == (0, 21)
    assert found["vegetation"].status == found["lateral_erosion"].status == "fail"


def test_stones():
    ks = formulas.slope_factor(2, 38)
    assert 1 / ks == pytest.approx(1.455, abs=1e-3)
    assert formulas.riprap_limit_m_s(0.500, ks, 1.2) == pytest.approx(4, abs=0.005)
    assert formulas.gabion_limit_m_s(0.079, ks, 0.10, 4) == pytest.approx(4, abs=0.02)


@pytest.mark.parametrize(
    ("lift", "drag", "arms", "limit_m_s"),
    [(0.11, 0.51, {}, 3.54), (0.05, 0.06, {}, 6.60), (0.05, 0.06, {"lift_arm_m": 0.5}, None)],
)
def test_blocks_slide(lift, drag, arms, limit_m_s):
    block = {"block_mass_kg": 2240, "lift_area_m2": 2.18, "drag_area_m2": 0.89, **arms}
    block.update(lift_coefficient=lift, drag_coefficient=drag, slope="riverside", facing="block")
    found = checked("revetment_facing", **GRASS, revetments=[{**block, "slope_n": 2}])
    assert found.limit == (limit_m_s and pytest.approx(limit_m_s, abs=0.01))


@pytest.mark.parametrize(
    ("keys", "status", "question"),
    [
        ({}, "no_data", "revetment_end"),
        ({"end_protected": True}, "pass", ""),
        ({"end_protected": False}, "no_data", ""),
        ({"block_length_m": 1.5, "lift_arm_m": 0.5, "drag_arm_m": 0.7}, "pass", ""),
        ({"block_mass_kg": 100}, "fail", ""),  # they slide either way
    ],
)
def test_blocks_are_not_taken_to_have_a_protected_end(keys, status, question):
    block = {"block_mass_kg": 2240, "lift_area_m2": 2.18, "drag_area_m2": 0.89, "slope_n": 2}
    block.update(lift_coefficient=0.11, drag_coefficient=0.51, slope="riverside", facing="block")
    found = checked("revetment_facing", **GRASS, revetments=[{**block, **keys}])
    assert (found.status, found.question) == (status, question)


def test_a_channel_is_not_taken_to_be_straight():
    def status(slope, **more):
        found = checked("vegetation", energy_slope=slope, berm_width_m=50, **more)
        return found.status, found.question

    # Manning gives 1.84 and 1.19 m/s. The tightest bend adds a half, and grass stands 2 m/s.
    assert status(1 / 1250) == ("no_data", "bend")
    assert status(1 / 1250, bend="straight") == status(1 / 3000) == ("pass", "")


def test_blocks_lift():
    moment_m3 = 0.28 * 2.18 * 0.545 + 0.88 * 0.89 * 0.696
    weight_n = formulas.submerged_weight_n(2240, 2300)
    assert formulas.lifting_limit_m_s(weight_n, 2, 1.5, moment_m3) == pytest.approx(4.35, abs=0.01)


@pytest.mark.parametrize(
    ("foot", "velocity_m_s", "weight_kn"),
    [
        ("symmetric", 5, 20.95),
        ("tetrahedral", 5, 17.13),
        ("flat", 8.5, 61.55),
        ("three_point", 8.5, 13.75),
        ("rectangular", 8.5, 10.39),
    ],
)
def test_foot_blocks(foot, velocity_m_s, weight_kn):
    revetment = {**RIPRAP, "foot": foot, "foot_mass_kg": 2000}
    found = checked("foot_weight", velocity_m_s=velocity_m_s, revetments=[revetment])
    assert found.limit == pytest.approx(weight_kn, abs=0.01)
    assert found.status == ("pass" if weight_kn < 19.6 else "fail")


def statuses(revetment, **more):
    keys = {"segment": "2-1", "velocity_m_s": 4, "depth_m": 4, "revetments": [revetment], **more}
    return [each.status for each in findings(section(CHANNEL, **keys)).values()]


def test_a_revetment_halfway_up_the_bank_does_not_stand_in_for_the_berm():
    assert statuses({**RIPRAP, "top_z_m": 10})[1] == "not_required"
    assert statuses({**RIPRAP, "top_z_m": 8})[1] == "fail"


def test_a_revetment_without_dimensions_is_no_pass():
    assert statuses({"slope": "low_bank"})[1:4] == ["not_required", "no_data", "no_data"]
    assert statuses({"slope": "riverside"})[:4] == ["not_required", "fail", "no_data", "no_data"]
    assert statuses({"slope": "riverside", "top_z_m": 12})[0] == "fail"
    assert statuses({"slope": "landside"})[:3] == ["fail", "fail", "not_required"]


@pytest.mark.parametrize(
    ("sizes", "bed", "expected"),
    [
        ({"foundation_z_m": 4.5}, {"deepest_bed_z_m": 5}, ["pass", "not_required"]),
        ({"foundation_z_m": 5.5}, {"deepest_bed_z_m": 5}, ["fail", "not_required"]),
        ({"foundation_z_m": 5.5}, {}, ["no_data", "not_required"]),
        ({"foundation_z_m": 6.5}, {}, ["fail", "not_required"]),
        # 2 m, and twice the 2 m of scour.
        (
            {"foundation_z_m": 6, "foot_z_m": 7, "foot_width_m": 6},
            {"deepest_bed_z_m": 5},
            ["pass"] * 2,
        ),
        (
            {"foundation_z_m": 8, "foot_z_m": 7, "foot_width_m": 5},
            {"deepest_bed_z_m": 5},
            ["fail"] * 2,
        ),
    ],
)
def test_foundation_and_foot_width(sizes, bed, expected):
    assert statuses({**RIPRAP, **sizes}, **bed)[3::2] == expected


@pytest.mark.parametrize(
    ("keys", "word"),
    [
        ({"segment": "2"}, "segment"),
        ({"velocity_ms": 2}, "velocity_m_s"),
        ({"depth_m": -1}, "depth_m"),
        ({"bend": "outer"}, "bend_radius_m"),
        ({"revetments": [{"slope": "riverside", "stone_size_m": 30}]}, "stone_size_m"),
    ],
)
def test_bad_keys_are_refused(keys, word):
    with pytest.raises(InputError, match=word):
        read_inputs(section(**keys))


def test_the_sheet_shows_the_working():
    with speaking("ja"):
        made = section(CHANNEL, segment="2-2", **GRASS, revetments=[{**RIPRAP, "name": "<b>"}])
        outcome = check_section(made, groups=["erosion"]).outcome("erosion")
        page = erosion_working(made, outcome, CheckSettings())
    assert all(word in page for word in ("流速係数", "12.58", "0.1445", "b = 20.0 m", "&lt;b&gt;"))


def arc(bank, radius_m, noise_m=0.0):
    """Going upstream, a turn to the left."""
    turn = np.linspace(0, 2, 60)
    xy = radius_m * np.column_stack([np.cos(turn), np.sin(turn)])
    xy += np.random.default_rng(1).normal(0, noise_m, xy.shape)
    return LeveeLine("", "", bank, xy, np.array([[0, 0], [lengths_m(xy)[-1], 1]]))


def bends(line, *opposite, width_m=np.nan):
    blank = np.full(len(plan_steps_m(line)), np.nan)
    return channel_plan(line, opposite, np.full_like(blank, width_m), blank).bends()


def test_bends_from_the_plan():
    left, right = arc("left", 450), arc("right", 350)
    for side, (bend,) in (
        ("outer", bends(left, right)),
        ("inner", bends(right, left)),
        ("outer", bends(left, width_m=100)),
    ):
        assert bend.side == side
        assert (bend.radius_m, bend.width_m) == pytest.approx((400, 100), rel=0.1)
    assert [bend.side for bend in bends(left)] == ["unknown"]
    assert not bends(arc("left", 850, noise_m=2), arc("right", 750, noise_m=2))


def screened(columns, check=None, **given):
    """The test river has a berm of 21 m, and a bank of 3 m."""
    design = [{**DESIGN, "velocity_m_s": 1.5, **row} for row in columns]
    options = replace(EROSION_ONLY, check=check or CheckSettings())
    return screen(inputs(design=design, **given), flat_earth, options, Feedback()).screened


def lateral(painted):
    return [f for each in painted.subreaches for f in each.findings if f.check == "lateral_erosion"]


@pytest.mark.parametrize(
    ("columns", "shows_bed", "status"),
    [
        ({"segment": "2-1"}, False, "no_data"),
        ({"segment": "2-1"}, True, "pass"),
        ({"segment": "2-1", "deepest_bed_z_m": 6}, False, "pass"),
        ({"segment": "2-1", "deepest_bed_z_m": 5.5}, False, "fail"),
        ({"segment": "1"}, False, "fail"),
    ],
)
def test_a_dem_does_not_show_the_bed(columns, shows_bed, status):
    found = lateral(screened([columns], CheckSettings(dem_shows_bed=shows_bed)))
    assert {each.status for each in found} == {status}


def test_a_dem_that_ends_on_the_berm():
    cut_off = raster(lambda x, y: np.where(y > -30, np.nan, ground(x, y)))
    found = lateral(screened([{"segment": "1"}], dem=[cut_off]))
    assert {each.status for each in found} == {"no_data"}
    assert "berm_width_m" in found[0].reason


def test_sections_from_a_dem_borrow_the_surveys_bed():
    found = lateral(screened([{"segment": "2-1"}], dem=[raster()], survey=[survey(500)]))
    assert {(each.status, round(each.limit)) for each in found} == {("pass", 15)}
    assert [each.basis for each in found].count("measured") == 1


def test_a_river_is_cut_at_narrow_berms_design_rows_and_revetments():
    points = np.array([each.coords[0] for each in survey(500)["at"].geoms])
    points[4:7, 1] = -45, -40, -31
    surveys = [*map(survey, (100, 300, 700, 900)), {"at": MultiPoint(points.tolist())}]
    rows = [(0, 1.5), (0.82, 6), (0.84, 1.5), (1, 1.5)]
    painted = screened(
        [{"km": km, "segment": "2-2", "velocity_m_s": v} for km, v in rows],
        survey=surveys,
        revetments=[{"護岸区分": "高水護岸", "at": LineString([(150, -52), (200, -52)])}],
    )
    found = [(round(each.subreach.end_km, 3), each.status) for each in painted.subreaches]
    assert found == [
        *((0.15, "pass"), (0.2, "no_data"), (0.4, "pass"), (0.6, "fail")),
        *((0.82, "pass"), (0.84, "fail"), (1, "pass")),
    ]
    assert (
        painted.subreaches[3].subreach.class_in("erosion") == "segment 2-2, straight, narrow berm"
    )


def applied_to(columns, **given):
    made = river(EROSION_ONLY, design=[{**DESIGN, **columns}], survey=[survey(500)], **given)[0]
    cuts = made.cut(made.subdivide(made.segment()))
    return json.loads(json.dumps(cuts[0].section.inputs_of("erosion")))


@pytest.mark.parametrize(
    ("columns", "key", "value"),
    [
        ({"セグメント": "セグメント２－１"}, "segment", "2-1"),
        ({"セグメント": "2月2日"}, "segment", "2-2"),
        ({"segment": 3.0}, "segment", "3"),
        ({"河床勾配": "1/1,250"}, "bed_slope", 0.0008),
        ({"河床勾配(1/n)": 500}, "bed_slope", 0.002),
        ({"河床勾配(%)": 0.1}, "bed_slope", 0.001),
        ({"河床勾配": "LEVEL"}, "bed_slope", 0),
        ({"代表流速(m/s)": "2.5"}, "velocity_m_s", 2.5),
    ],
)
def test_design_cells_as_people_write_them(columns, key, value):
    assert applied_to(columns)[key] == value


def test_a_levee_revetment_covers_the_slope_and_the_low_bank():
    row = {"左右岸": "左岸", "始点": "0k000", "終点": 1, "護岸区分": "堤防護岸", "工種": "捨石工"}
    found = applied_to({}, revetments=[{**row, "のり勾配": "1:2.0", "石径(cm)": 51}])["revetments"]
    assert found == [{**RIPRAP, "slope": "riverside"}, RIPRAP]


@pytest.mark.parametrize(
    ("row", "word"),
    [
        ({"slope": "wall", "start_km": 0, "end_km": 1}, "高水護岸"),
        ({"slope": "riverside", "at": Point(100, -55)}, "length"),
        ({"slope": "low_bank", "at": LineString([(0, -20), (90, -20)])}, "bank"),
        ({"slope": "levee", "start_km": 0, "end_km": 1, "block_mass_kg": 2}, "2000"),
    ],
)
def test_bad_revetments_are_refused(row, word):
    with pytest.raises(InputError, match=word):
        applied_to({}, revetments=[row], lines=[centerline(), centerline("right")])
