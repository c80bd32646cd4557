"""Faces, facings and paving, declared and not; and what else a slope's verdict rests on."""

import numpy as np
import pytest
from sections import CLAY, FILL, SAND, SURFACE, by_id, check, levee

from teibo.benchmarks.random_sections import random_section
from teibo.core.checks.open_questions import Question, either_way
from teibo.core.checks.seepage import criteria
from teibo.core.checks.seepage.check import solve
from teibo.core.checks.seepage.flow.ponding import time_to_pond_h
from teibo.core.checks.seepage.settings import DEFAULT, FINE
from teibo.core.checks.settings import CheckSettings
from teibo.core.errors import InputError
from teibo.core.section.file import section_from_dict, section_to_dict

FLOOD = {
    "river_t_h_z_m": [[0, -0.5], [200, -0.5], [218, 4], [230, 4], [240, -0.5], [246, -0.5]],
    "rain_until_h_mm_h": [[200, 1], [230, 10]],
    "landside_edge": "held",
}
STIFF = {**CLAY, "unit_weight_kn_m3": 18, "c_kpa": 50}
SANDY = {**SAND, "k_cm_s": 0.005, "c_kpa": 1, "phi_deg": 36}


def lined(data, from_x_m, to_x_m, kind, condition=None):
    lining = {"from_x_m": from_x_m, "to_x_m": to_x_m, "kind": kind, "condition": condition}
    return {**data, "linings": [*data.get("linings", ()), lining]}


def five_metres(landside, toe_x_m, *foundation, **changes):
    surface = [[-15, 0], [0, 0], [15, 5], [20, 5], *landside, [85, 0]]
    ground = {"surface_xz_m": surface, "landside_toe_x_m": toe_x_m}
    return levee(*foundation, **{**FLOOD, **ground, **changes})


def toe_wall(height_m):
    x_m = 20 + 2.5 * (5 - height_m)
    return five_metres([[x_m, height_m], [x_m, 0]], x_m, (-5, STIFF), body=SANDY), x_m


def test_answers_that_agree_are_the_verdict_and_others_the_question():
    question = Question("face", "Is it lined?", "Declare it")

    def under(*values):
        judged = {f"If {v}": criteria.UPLIFT.judge(v, 1, "here") for v in values}
        return either_way(question, judged)

    assert [(f.status, f.value) for f in (under(2, 1.5), under(0.9, 0.5))] == [
        ("pass", 1.5),
        ("fail", 0.5),
    ]
    asked = under(1.25, 0.78)
    assert (asked.status, asked.value, asked.question) == ("no_data", 0.78, "face")
    assert asked.reason == "Is it lined? If 1.25: 1.25 (pass). If 0.78: 0.78 (fail). Declare it"
    assert under(2, np.nan).status == "error"


STEEP_DITCH = five_metres(
    [[35, 0], [38, 0], [38.4, -1], [39.4, -1], [39.8, 0]],
    35,
    (-2.5, CLAY),
    (-10, SAND),
    body=STIFF,
    river_t_h_z_m=[[0, -1], [200, -1], [218, 2.8], [230, 2.8], [240, -1]],
    initial_water_table_z_m=-1,
)


@pytest.mark.parametrize(
    ("linings", "status"),
    [
        ([], "no_data"),
        ([(38, 39.8, "earth")], "fail"),
        ([(38, 39.8, "concrete")], "pass"),
        ([(38, 39.8, "concrete", "damaged")], "no_data"),
        ([(38, 38.4, "concrete"), (39.4, 39.8, "concrete")], "no_data"),
        ([(38, 39.8, "concrete"), (38.6, 39.2, "earth")], "fail"),
        ([(38, 39.8, "concrete"), (38.45, 38.7, "earth")], "fail"),
        ([(38, 38.4, "concrete"), (38.8, 39, "concrete"), (39.4, 39.8, "concrete")], "no_data"),
        ([(38, 39.8, "paving")], "no_data"),
    ],
)
def test_a_steep_ditch_in_a_cover_is_a_question_until_it_is_declared(linings, status):
    data = STEEP_DITCH
    for lining in linings:
        data = lined(data, *lining)
    result = check(data)
    assert result.status == by_id(result)["uplift"].status == status
    if not linings:
        reason = by_id(result)["uplift"].reason
        assert "x = 38.0" in reason and "(pass)" in reason and "(fail)" in reason


def test_a_ditch_that_passes_either_way_asks_nothing():
    low = [[0, -1], [200, -1], [218, 0.8], [230, 0.8], [240, -1]]
    result = check({**STEEP_DITCH, "river_t_h_z_m": low})
    assert result.status == "pass" and not any(each.question for each in result.findings)


def test_a_sloping_ditch_that_is_declared_concrete_does_not_pipe():
    ditch = [[35, 0], [38, 0], [39, -1], [40, -1], [41, 0]]
    data = five_metres(ditch, 35, (-8, SAND), body=STIFF)
    assert (check(data).status, check(lined(data, 38, 41, "concrete")).status) == ("fail", "pass")


@pytest.mark.parametrize(
    "inside",
    [
        [[38, -1], [46, -1]],
        [[38, -0.6], [41, -0.6], [41, -1], [42, -1], [42, -0.6], [46, -0.6]],
        [[39, -0.5], [44, -1]],
    ],
    ids=["wide", "with a low-flow channel", "with a sloping floor"],
)
def test_a_hollow_of_any_shape_is_lined_if_it_is_declared_from_rim_to_rim(inside):
    surface = [*STEEP_DITCH["surface_xz_m"][:6], *inside, [46, 0], [85, 0]]
    data = {**STEEP_DITCH, "surface_xz_m": surface}
    assert check(data).status != "pass" == check(lined(data, 38, 46, "concrete")).status


def test_a_step_at_the_toe_does_not_hide_a_gradient():
    surface = [[-15, 0], [0, 0], [10, 5], [15, 5], [24.4, 0.3], [24.4, 0], [75, 0]]
    data = five_metres([], 24.4, (-7, SAND), body=STIFF, surface_xz_m=surface)
    found = [
        by_id(check(each))["piping_horizontal"].status
        for each in (data, lined(data, 24.4, 24.4, "earth"), lined(data, 24.4, 24.4, "masonry"))
    ]
    assert found == ["no_data", "fail", "not_required"]


def test_a_section_that_fails_either_way_fails_though_by_different_checks():
    # Lined, the ditch leaves the slope wet; as earth it drains the slope, and pipes.
    ditch = [[29, 0], [32, 0], [32, -1], [33, -1], [33, 0], [69, 0]]
    data = levee(surface_xz_m=[*SURFACE[:4], *ditch], body={**FILL, "c_kpa": 1})
    built, earth = (by_id(check(lined(data, 32, 33, kind))) for kind in ("concrete", "earth"))
    data["fs_required"] = 1.02 * built["slip_landside"].value
    assert built["piping_vertical"].status == built["piping_horizontal"].status == "pass"
    assert earth["piping_horizontal"].status == "fail"
    assert earth["slip_landside"].value > data["fs_required"]
    result = check(data)
    assert result.status == "fail"
    assert "fails either way" in by_id(result)["slip_landside"].reason


@pytest.mark.parametrize(
    ("height_m", "declared", "status", "topic"),
    [
        (1.0, None, "pass", ""),
        (1.02, None, "no_data", "face"),
        (1.0, ("concrete",), "pass", ""),
        (1.02, ("concrete",), "no_data", "facing"),
        (1.9, ("concrete", "damaged"), "no_data", "facing"),
        (1.9, ("concrete", "sound"), "pass", ""),
        (1.9, ("earth",), "fail", ""),
    ],
)
def test_a_toe_wall_over_a_metre_must_be_declared_sound(height_m, declared, status, topic):
    data, x_m = toe_wall(height_m)
    found = by_id(check(lined(data, x_m, x_m, *declared) if declared else data))["slip_landside"]
    assert (found.status, found.question) == (status, topic)


@pytest.mark.parametrize(
    ("linings", "declared"),
    [
        ([(20, 27.75, "masonry", "sound")], ("masonry", "sound")),
        ([(20, 27.7, "masonry", "sound")], ("masonry", "unknown")),
        ([(20, 27.5, "masonry", "sound")], ("", "unknown")),
        ([(27.75, 30, "concrete", "sound")], ("concrete", "unknown")),
        (
            [(27.75, 27.75, "masonry", "damaged"), (27.75, 30, "concrete", "sound")],
            ("masonry", "damaged"),
        ),
        ([(27.7, 27.8, "masonry", "sound"), (27.75, 85, "earth")], ("masonry", "sound")),
    ],
)
def test_a_neighbouring_lining_does_not_vouch_for_a_wall(linings, declared):
    data = toe_wall(1.9)[0]
    for lining in linings:
        data = lined(data, *lining)
    (wall,) = (face for face in section_from_dict(data).structures.faces if face.wall)
    assert (wall.kind, wall.condition) == declared


@pytest.mark.parametrize(("top_z_m", "condition"), [(1.7, "sound"), (1.5, "unknown")])
def test_a_revetment_vouches_for_a_wall_only_if_it_reaches_its_top(top_z_m, condition):
    listed = [{"slope": "landside", "top_z_m": top_z_m, "condition": "sound"}]
    section = section_from_dict({**toe_wall(1.9)[0], "shape": {"revetments": listed}})
    assert section.structures.faces[0].condition == condition


@pytest.mark.parametrize(("ledge_m", "status"), [(0.5, "no_data"), (1.2, "pass")])
def test_tiers_on_narrow_ledges_are_one_wall(ledge_m, status):
    x_m = 27.5 + ledge_m
    data = five_metres([[27.5, 2], [27.5, 1], [x_m, 1], [x_m, 0]], x_m, (-5, STIFF), body=STIFF)
    assert by_id(check(data))["slip_landside"].status == status


def sloped(run_per_rise, body=SANDY):
    toe_m = 20 + 5 * run_per_rise
    return five_metres([[toe_m, 0]], toe_m, (-5, STIFF), body=body), toe_m


@pytest.mark.parametrize(("run_per_rise", "status"), [(1.5, "pass"), (1.48, "no_data")])
def test_a_facing_steeper_than_one_in_one_and_a_half_is_unchecked(run_per_rise, status):
    data, toe_m = sloped(run_per_rise)
    assert by_id(check(lined(data, 20, toe_m, "masonry")))["slip_landside"].status == status


def test_circles_pass_beneath_a_facing():
    data, toe_m = sloped(1)
    result = check(lined(data, 20, toe_m, "concrete", "sound"))
    circle = result.details["seepage"].circles["slip_landside"]
    x_m, z_m = circle.arc(400).T
    under = (x_m >= 20) & (x_m <= toe_m)
    assert circle.entry_x_m < 20 and circle.exit_x_m > toe_m
    assert (z_m[under] <= toe_m - x_m[under] - 0.499).all()
    assert by_id(result)["slip_landside"].status == "pass"


def test_a_sloping_facing_does_not_stop_sand_moving_under_its_toe():
    data = five_metres([[25, 0]], 25, (-7, SAND), body=STIFF)
    bare, faced = (
        by_id(check(each))["piping_horizontal"]
        for each in (data, lined(data, 20, 25, "concrete", "sound"))
    )
    assert (faced.status, faced.value) == ("fail", pytest.approx(bare.value, rel=0.01))


def test_revetments_listed_for_other_groups_are_linings_too():
    data, toe_m = sloped(1)
    listed = [{"slope": "landside"}, {"slope": "riverside", "top_z_m": 4}]
    section = section_from_dict({**data, "shape": {"revetments": listed}})
    assert [each[:2] for each in section.linings] == [(20, toe_m), (0, 12)]
    assert section_from_dict(section_to_dict(section)).linings == section.linings
    gutter = lined({**data, "shape": {"revetments": listed}}, toe_m, toe_m + 0.5, "concrete")
    assert section_from_dict(gutter).linings[:2] == section.linings
    loose = {"revetments": [{"slope": "riverside", "facing": "riprap"}]}
    assert not section_from_dict({**data, "erosion": loose}).linings


def test_fill_buries_the_lining_that_it_lies_on():
    data, toe_m = sloped(2)
    data = lined({**data, "shape": {"revetments": [{"slope": "landside"}]}}, 20, toe_m, "masonry")
    wider = {"measure": "enlargement_landside", "width_m": 5}
    built = section_from_dict({**data, "works": [wider]})
    assert not built.linings and not section_from_dict(section_to_dict(built)).linings


def test_a_wall_that_stands_out_of_a_berm_keeps_its_declaration():
    data, x_m = toe_wall(1.9)
    berm = {"measure": "berm_landside", "height_m": 0.5, "width_m": 3}
    built = section_from_dict({**lined(data, x_m, x_m, "concrete", "sound"), "works": [berm]})
    assert [face.condition for face in built.structures.faces] == ["sound"]


def test_a_slope_that_could_not_stand_dry_is_a_question_and_no_failure():
    # With next to no cohesion the dry Fs is near tan φ / tan β: 0.84 and 1.17.
    loose = {**SANDY, "c_kpa": 0, "phi_deg": 33}
    steep, toe_m = sloped(1.3, loose)
    asked = by_id(check(steep))["slip_landside"]
    assert (asked.status, asked.question) == ("no_data", "standing") and asked.value < 1
    assert by_id(check(sloped(1.8, loose)[0]))["slip_landside"].status == "fail"
    assert by_id(check(lined(steep, 20, toe_m, "earth")))["slip_landside"].status == "fail"
    flooded = {**steep, "river_t_h_z_m": [[0, 4], [10, 4]]}
    assert by_id(check(flooded))["slip_landside"].status == "fail"


def test_paving_keeps_the_rain_out():
    rainy = {"river_t_h_z_m": [[0, -0.5], [30, -0.5]], "rain_until_h_mm_h": [[30, 10]]}
    data = levee((-5, CLAY), body={**FILL, "k_cm_s": 5e-4}, **rainy)

    def stored(each):
        seepage = check(each).details["seepage"].seepage
        return seepage.mesh.sample(seepage.psi_m[-1], np.array([14.5]), np.array([3.5])).item()

    paved, cracked = lined(data, 12, 17, "paving"), lined(data, 12, 17, "paving", "damaged")
    assert stored(paved) < stored(data) - 0.3
    assert stored(cracked) == stored(lined(data, 12, 17, "concrete")) == stored(data)


@pytest.mark.parametrize(
    ("lining", "message"),
    [
        ((5, 4, "concrete"), "lining 1: to_x_m"),
        ((500, 600, "concrete"), "lining 1: from_x_m"),
        ((1, 2, "grass"), "kind.*concrete, masonry, paving, earth"),
        ((1, 2, "masonry", "good"), "condition"),
    ],
)
def test_a_senseless_lining_is_refused(lining, message):
    with pytest.raises(InputError, match=message):
        section_from_dict(lined(levee(), *lining))


@pytest.mark.parametrize(("c_kpa", "status"), [(10, "pass"), (1.1, "pass"), (0, "fail")])
def test_a_sandy_bodys_cohesion_is_used_as_written_with_fs_at_one(c_kpa, status):
    standard = check(sloped(3)[0])
    result = check(sloped(3, {**SANDY, "c_kpa": c_kpa})[0])
    expected = f"1 kPa, Fs is {by_id(standard)['slip_landside'].value:.2f}"
    assert result.status == status and any(expected in text for text in result.warnings)
    assert not any("cohesion" in text for text in standard.warnings)


def test_the_slip_that_reaches_the_crest_is_given_beside_a_small_one_at_the_toe():
    result = check(sloped(3, {**SANDY, "c_kpa": 0})[0])
    small, values = result.details["seepage"].circles["slip_landside"], result.to_dict()
    assert small.entry_x_m > 20 and values["fs_landside_crest"] > 1.2 * values["fs_landside"]
    deep = check(sloped(3, STIFF)[0]).to_dict()
    assert deep["fs_landside_crest"] == deep["fs_landside"]


def test_the_search_finds_the_circle_along_a_weak_lens():
    clay = {**CLAY, "unit_weight_kn_m3": 19}
    lens = {"polygon_xz_m": [[23.38, -2.63], [33.99, -2.63], [33.99, -3.23], [23.38, -3.23]]}
    layers = (-6, {**clay, "c_kpa": 35}), (-10, {**clay, "c_kpa": 90})
    data = five_metres([[32.5, 0]], 32.5, *layers, body={**clay, "c_kpa": 25})
    data["zones"] = [{**lens, **clay, "c_kpa": 4.346}]
    # A separate calculation has 1.552 for the circle from x = 15 to 36 that touches z = −3.23.
    assert 1.53 < by_id(check(data))["slip_landside"].value <= 1.553


def test_time_to_ponding_by_hand():
    # Straight curves: θ − θ0 = 0.1·u and K = k·u, with u from 0 to 1 over 1 m; r = 2k.
    curve = {"model": "table", "suction_m": [0, 1], "theta": [0.3, 0.2], "kr": [1, 0]}
    soil = section_from_dict(levee(body={**FILL, "k_cm_s": 1e-4, "retention": curve})).soils[0]
    exact_h = 0.1 * (4 * np.log(2) - 2.5) / 0.0072
    assert time_to_pond_h(soil, 0.0072, np.array([1.0])) == pytest.approx(exact_h, rel=1e-3)
    assert time_to_pond_h(soil, 0.0035, np.array([1.0])) == np.inf


@pytest.mark.parametrize("seed", [21, 72, 159])
def test_the_riverside_fs_does_not_hang_on_when_the_mesh_ponds(seed):
    section = section_from_dict(random_section(seed))
    ours, fine = (solve(section, CheckSettings(), each).findings[1] for each in (DEFAULT, FINE))
    assert 0.97 < ours.value / fine.value < 1.01
