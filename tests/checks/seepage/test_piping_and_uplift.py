"""The landside edge, covers, hollows and backward erosion."""

import math

import numpy as np
import pytest
from sections import CLAY, SAND, SURFACE, by_id, check, levee, numbers

from teibo.benchmarks.field_levees import IJKDIJK, ijkdijk
from teibo.benchmarks.random_sections import random_section
from teibo.core.checks.seepage.backward_erosion import critical_head_m
from teibo.core.errors import InputError
from teibo.core.section.file import section_from_dict, section_to_dict

TIGHT = {**CLAY, "k_cm_s": 1e-9}
STEADY = {
    "initial_water_table_z_m": 0,
    "river_t_h_z_m": [[0, 3], [1, 3]],
    "rain_until_h_mm_h": [],
}


def uplift(data, **settings):
    return by_id(check(data, **settings))["uplift"]


def blanketed(edge, kv_cm_s):
    """1 m of cover, on the land side alone, over 4 m of sand; the river meets the sand at x = 0."""
    cover = {**CLAY, "k_cm_s": kv_cm_s}
    seal = {"polygon_xz_m": [[0, 0], [29, 0], [29, -1], [0, -1]], **TIGHT}
    ground = {"surface_xz_m": SURFACE[1:], "landside_edge": edge, "zones": [seal]}
    return levee((-1, cover), (-5, SAND), body=TIGHT, **ground, **STEADY)


@pytest.mark.parametrize("kv_cm_s", [1e-4, 1e-5, 1e-6])
@pytest.mark.parametrize("edge", ["open", "held", "closed"])
def test_the_head_at_the_toe_follows_blanket_theory(edge, kv_cm_s):
    c = math.sqrt(kv_cm_s / (0.01 * 1 * 4))
    exit_m = {"open": 1, "held": math.tanh(c * 40), "closed": 1 / math.tanh(c * 40)}[edge] / c
    seepage = check(blanketed(edge, kv_cm_s)).details["seepage"].seepage
    at_toe = (seepage.mesh.x_m == 29) & (abs(seepage.mesh.z_m + 1) < 1e-6)
    assert seepage.head_m[-1, at_toe].item() == pytest.approx(3 * exit_m / (29 + exit_m), rel=0.02)


@pytest.mark.parametrize(
    "foundation",
    [
        [(-1, CLAY), (-8, SAND)],
        [(-2.5, {**CLAY, "k_cm_s": 1e-5}), (-10, {**SAND, "k_cm_s": 0.2})],
        [(-7, SAND)],
        [(-1, SAND), (-2, CLAY), (-9, SAND)],
    ],
)
def test_an_open_edge_gives_what_1500_m_of_land_does(foundation):
    long = levee(*foundation, surface_xz_m=[*SURFACE[:5], [1529, 0]], landside_edge="held")
    for end_m in (35, 69):
        short = levee(*foundation, surface_xz_m=[*SURFACE[:5], [end_m, 0]])
        ours, theirs = (numbers(check(each, accuracy="default")) for each in (short, long))
        if end_m == 35:  # circles cannot leave the section
            del ours["slip_landside"], theirs["slip_landside"]
        assert ours == pytest.approx(theirs, rel=0.03)


def test_a_section_that_ends_in_a_ditch_goes_on_as_land():
    data = levee((-2, CLAY), (-9, SAND), body=CLAY)
    cut = {**data, "surface_xz_m": [*SURFACE[:5], [68.5, 0], [68.5, -1.5], [69, -1.5]]}
    far, near = (check(each).details["seepage"].seepage for each in (data, cut))
    heads_m = [
        each.mesh.sample(each.head_m, np.array([29.0]), np.array([-2.0])) for each in (far, near)
    ]
    assert heads_m[1].max() == pytest.approx(heads_m[0].max(), rel=0.03)


def test_the_edge_is_open_unless_the_file_says_otherwise():
    data = levee((-1, CLAY), (-8, SAND))
    held, open_, closed, unsaid = (
        uplift({**data, "landside_edge": edge}).value for edge in ("held", "open", "closed", None)
    )
    assert closed < open_ == unsaid < 0.8 * held
    kept = section_to_dict(section_from_dict({**data, "landside_edge": "closed"}))
    assert kept["landside_edge"] == "closed"
    with pytest.raises(InputError, match=r"landside_edge.*open, held, closed"):
        section_from_dict({**data, "landside_edge": "fixed"})


def covered(cover_m, peak_m=3.9, below=SAND, **changes):
    """The aquifer is closed, so it takes the river's whole head: G/W = 17·d / (9.8·(d + peak))."""
    flood = {**STEADY, "river_t_h_z_m": [[0, peak_m], [1, peak_m]], "landside_edge": "closed"}
    layers = (-cover_m, TIGHT), (-12, {**below, "k_cm_s": 1})
    return levee(*layers, body=TIGHT, **{**flood, **changes})


@pytest.mark.parametrize(
    ("cover_m", "margin_m", "status"),
    [
        (2.99, 0, "fail"),
        (3.0, 0, "not_required"),
        (3.0, 1, "fail"),
        (3.99, 1, "fail"),
        (4.01, 1, "not_required"),
        (4.01, 2, "fail"),
    ],
)
def test_a_cover_just_over_three_metres_still_fails_if_it_lifts(cover_m, margin_m, status):
    found = uplift(covered(cover_m), cover_margin_m=margin_m)
    assert found.status == status
    assert found.value == pytest.approx(17 * cover_m / (9.8 * (cover_m + 3.9)), rel=0.005)
    assert ("letter of the standard" in found.reason) == (status == "fail" and cover_m >= 3)
    assert any("exempts in principle" in w for w in found.warnings) == (status == "not_required")


def test_a_thick_cover_that_holds_is_exempt_with_its_value():
    found = uplift(covered(3.2, peak_m=2))
    assert (found.status, found.warnings) == ("not_required", ())
    assert found.value == pytest.approx(17 * 3.2 / (9.8 * 5.2), rel=0.005)
    assert uplift(covered(2.9, peak_m=2)).status == "pass"


def test_the_margin_needs_a_logged_aquifer():
    found = uplift(covered(3.5, below={**SAND, "logged": False}))
    assert found.status == "not_required" and found.warnings


@pytest.mark.parametrize(("height_m", "status"), [(9.99, "not_required"), (10.01, "fail")])
def test_no_cover_exempts_a_levee_over_ten_metres(height_m, status):
    surface = [[-20, 0], [0, 0], [30, height_m], [37, height_m], [67, 0], [170, 0]]
    data = covered(6, peak_m=9, surface_xz_m=surface, landside_toe_x_m=67)
    assert uplift(data).status == status


def test_sand_on_top_is_weight_but_no_cover():
    layers = (-2.5, SAND), (-3.1, TIGHT), (-12, {**SAND, "k_cm_s": 1})
    flood = {**STEADY, "river_t_h_z_m": [[0, 3.9], [1, 3.9]], "landside_edge": "closed"}
    found = uplift(levee(*layers, body=TIGHT, **flood), cover_margin_m=0)
    assert found.status == "fail"
    assert found.value == pytest.approx((19 * 2.5 + 17 * 0.6) / (9.8 * 7), rel=0.005)


@pytest.mark.parametrize(("sand_m", "status"), [(2.6, "no_data"), (6, "not_required")])
def test_thin_clay_at_the_end_of_a_log_matters_where_the_river_could_lift_it(sand_m, status):
    flood = {**STEADY, "river_t_h_z_m": [[0, 3.9], [1, 3.9]]}
    found = uplift(levee((-sand_m, SAND), (-sand_m - 0.6, CLAY), **flood))
    assert (found.status, found.question) == (status, "cover" if status == "no_data" else "")


def test_clay_that_is_only_carried_up_does_not_exempt_from_piping():
    def gradient(top, peak_m):
        steep = [[-15, 0], [0, 0], [6, 4], [9, 4], [15, 0], [55, 0]]
        river = [[0, -0.5], [100, -0.5], [118, peak_m], [130, peak_m]]
        data = levee((-2, top), (-9, CLAY), body=CLAY, river_t_h_z_m=river, surface_xz_m=steep)
        return by_id(check({**data, "landside_toe_x_m": 15}))["piping_horizontal"]

    carried = {**CLAY, "logged": False}
    assert gradient(CLAY, 3.9).status == gradient(carried, 1).status == "not_required"
    asked = gradient(carried, 3.9)
    assert (asked.status, asked.question) == ("no_data", "cover")
    assert "If it is sand" in asked.reason and asked.value > 0.5


def ditched(apart_m):
    near_m = 35 + apart_m
    ditch = [[near_m, 0], [near_m + 1, -1], [near_m + 2, -1], [near_m + 3, 0]]
    surface = [[-15, 0], [0, 0], [15, 5], [20, 5], [35, 0], *ditch, [85, 0]]
    river = [[0, -1], [200, -1], [218, 4], [230, 4], [240, -1], [246, -1]]
    ground = {"surface_xz_m": surface, "landside_toe_x_m": 35, "initial_water_table_z_m": -1}
    rain = {"river_t_h_z_m": river, "rain_until_h_mm_h": [[200, 1], [230, 10]]}
    return levee((-8, SAND), body=CLAY, landside_edge="held", **ground, **rain)


def test_an_earth_ditch_near_the_toe_takes_the_gradients():
    found = by_id(check(ditched(3)))["piping_horizontal"]
    # 0.66 in a separate calculation, whose gauge lay on a coarser mesh.
    assert (found.status, found.value) == ("fail", pytest.approx(0.66, rel=0.08))
    assert "x = 39." in found.reason


def test_gradients_come_from_the_flood_and_not_from_the_starting_guess():
    data = random_section(8)  # its ditch reaches 0.7 m below the initial water table
    rise_h = data["river_t_h_z_m"][1][0]
    peaks = check(data).details["seepage"].peaks
    assert [peak.time_h > rise_h for peak in peaks[:2]] == [True, True]


@pytest.mark.parametrize(("shown_m", "status"), [(19.9, "no_data"), (20, "not_required")])
def test_high_land_exempts_only_if_twenty_metres_of_it_are_drawn(shown_m, status):
    surface = [*SURFACE[:4], [19, 3.3], [19 + shown_m, 3.3]]
    result = check(levee(surface_xz_m=surface, landside_toe_x_m=19))
    assert result.status == status
    assert {each.question for each in result.findings} == {"high_ground" * (status == "no_data")}


@pytest.mark.parametrize(("apart_m", "judged"), [(19.5, True), (20.5, False)])
def test_hollows_count_within_twenty_metres(apart_m, judged):
    peaks = check(ditched(apart_m)).details["seepage"].peaks
    assert any(peak.x_m > 50 for peak in peaks) == judged


@pytest.mark.parametrize(
    ("k_m_s", "d70_mm", "head_m"), [(8e-5, 0.18, 2.256), (1.4e-4, 0.26, 2.169)]
)
def test_sellmeijers_critical_head(k_m_s, d70_mm, head_m):
    assert critical_head_m(15, 3, k_m_s, d70_mm / 1000) == pytest.approx(head_m, abs=1e-3)


def test_backward_erosion_is_advice_and_warns_under_one():
    k_m_s, d70_mm, _ = IJKDIJK[0]
    for head_m, warned in ((2.24, False), (2.27, True)):
        result = check(ijkdijk(k_m_s, d70_mm, head_m))
        assert result.to_dict()["progression_ratio"] == pytest.approx(2.256 / head_m, rel=1e-3)
        assert any("Sellmeijer" in text for text in result.warnings) == warned
        assert result.status == "pass"


def test_a_cover_lengthens_the_path_and_takes_some_of_the_head():
    sand = {**SAND, "k_cm_s": 8e-3, "d70_mm": 0.18}
    data = levee((-1, CLAY), (-4, sand), body=CLAY)
    leakage_m = math.sqrt(8e-5 * 3 * 1 / 1e-8)
    length_m = 29 + leakage_m * math.tanh(15 / leakage_m)
    expected = critical_head_m(length_m, 3, 8e-5, 0.18e-3) / (3 - 0.3)
    assert check(data).to_dict()["progression_ratio"] == pytest.approx(expected)


@pytest.mark.parametrize(
    "data",
    [
        levee(body=CLAY),
        levee((-7, {**SAND, "d50_mm": 8}), body=CLAY),
        levee((-7, {**SAND, "d50_mm": 0.2})),
        levee((-7, {**CLAY, "d50_mm": 0.1}), body=CLAY),
    ],
    ids=["no grain size", "gravel", "no roof", "no aquifer"],
)
def test_backward_erosion_is_null_where_it_does_not_apply(data):
    assert check(data).to_dict()["progression_ratio"] is None
