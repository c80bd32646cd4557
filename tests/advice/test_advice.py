"""The dangerous level, sensitivity, places to drill, and the sizing of countermeasures."""

import json
import math

import numpy as np
import pytest
from sections import CLAY, FILL, SAND, SURFACE, levee

from teibo.core.advice.danger.level import dangerous_level, with_peak
from teibo.core.advice.drilling.ranges import constants_of, with_values
from teibo.core.advice.drilling.sensitivity import sensitivity
from teibo.core.advice.drilling.sites import Stretch, rank_borings
from teibo.core.advice.settings import DangerSettings, SensitivitySettings, StrengthenSettings
from teibo.core.advice.strengthen.measures import size_ranges
from teibo.core.advice.strengthen.options import design_summary, ranked
from teibo.core.advice.strengthen.remedies import remedies
from teibo.core.advice.strengthen.strengthen import strengthen
from teibo.core.base.language import speaking
from teibo.core.checks.erosion.criteria import EROSION
from teibo.core.checks.run import check_section
from teibo.core.checks.settings import CheckSettings
from teibo.core.section.file import section_from_dict
from teibo.core.section.works.catalog import Work

CHECK = CheckSettings()
STIFF = {**CLAY, "c_kpa": 60}
# Or a slope that is too weak to stand would be an open question, and no failure.
BARE = [{"from_x_m": -15, "to_x_m": 30, "kind": "earth"}]
# Steep and narrow, for the sake of a small mesh.
SMALL = {
    "surface_xz_m": [[-5, 0], [0, 0], [6, 4], [9, 4], [15, 0], [35, 0]],
    "landside_toe_x_m": 15,
    "landside_edge": "held",
    "linings": BARE,
}
NO_SOILS = levee(layers=[], no_data="no boring", name="bare")


def flood(peak_m):
    """That of the test levee, which falls at 0.5 m/h, with another peak."""
    end_h = 124 + (peak_m + 0.5) / 0.5
    return [[0, -0.5], [100, -0.5], [118, peak_m], [124, peak_m], [end_h, -0.5], [end_h + 5, -0.5]]


def covered(peak_m=3, **changes):
    """A clay levee on 1 m of clay over sand: only G/W can fail."""
    changes = {**SMALL, "rain_until_h_mm_h": [], "river_t_h_z_m": flood(peak_m), **changes}
    return levee((-1, STIFF), (-4, SAND), body=STIFF, **changes)


def solid(c_kpa, source="default", **changes):
    """All of one undrained clay, so that Fs is proportional to its cohesion."""
    clay = {**CLAY, "name": "clay", "c_kpa": c_kpa, "sources": {"c_kpa": source}}
    brief = {"river_t_h_z_m": [[0, -0.5], [1, 3], [2, 3]], "rain_until_h_mm_h": []}
    return levee((-3.1, clay), body=clay, **{**SMALL, **brief, **changes})


def unsolvable():
    x_m = np.linspace(-1000, 3000, 15000)
    z_m = np.interp(x_m, *np.array(SURFACE).T) + 0.02 * np.sin(7 * x_m)
    return levee(surface_xz_m=np.column_stack([x_m, z_m]).tolist())


def ask(question, settings, *sections, **more):
    answer = question([section_from_dict(each) for each in sections], CHECK, settings, **more)
    return json.loads(json.dumps(answer, allow_nan=False))


def verdict(data, **changes):
    return check_section(section_from_dict({**data, **changes}), CHECK, ["seepage"])


def danger(*sections):
    return ask(dangerous_level, DangerSettings(level_step_m=0.5), *sections)


@pytest.mark.parametrize("peak_m", [1.0, 3.9])
def test_another_peak_keeps_the_hours_and_the_rate_of_fall(peak_m):
    section = with_peak(section_from_dict(levee()), peak_m)
    assert section.river_t_h_z_m == pytest.approx(np.array(flood(peak_m)))
    assert section.high_water_z_m == peak_m


def test_peaks_of_a_steady_river_and_under_a_high_start():
    steady = section_from_dict(levee(river_t_h_z_m=[[0, 3], [50, 3]]))
    assert with_peak(steady, 1).river_t_h_z_m.tolist() == [[0, 1], [50, 1]]
    river = [[0, 1], [100, 1], [124, 3], [132, -1]]
    low = with_peak(section_from_dict(levee(river_t_h_z_m=river)), 0).river_t_h_z_m
    assert np.interp([0, 126, 127, 128], *low.T).tolist() == [0, 0, -0.5, -1]


def test_the_dangerous_level_passes_and_a_step_higher_fails():
    found = danger(covered())
    assert (found["outcome"], found["check"], found["complete"]) == ("level", "uplift", True)
    assert found["fails_at_z_m"] - found["level_z_m"] == 0.5
    assert found["margin_m"] == found["level_z_m"] - 3 < 0
    assert verdict(covered(found["level_z_m"])).status == "pass"
    assert verdict(covered(found["fails_at_z_m"])).status == "fail"

    # From a design flood that passes, the search goes upward to the same place.
    above = danger(covered(found["level_z_m"] - 0.5))
    assert (above["level_z_m"], above["margin_m"]) == (found["level_z_m"], 0.5)

    # A body that cannot stand leaves the level at which the ground gives way as it was.
    data = covered()
    data["layers"][0]["c_kpa"] = 5
    weak = danger(data)
    assert (weak["outcome"], weak["flood_check"]) == ("any_flood", "uplift")
    assert weak["flood_level_z_m"] == found["level_z_m"]


def test_a_sound_levee_holds_to_its_crest_and_a_weak_one_at_no_flood():
    low = solid(60, name="low", river_t_h_z_m=flood(4.5))
    found = danger(solid(60), low)
    assert [each["margin_m"] for each in found["sections"]] == [1, -0.5]
    assert (found["section"], found["check"], found["level_z_m"]) == ("low", "overtopping", 4)
    weak = danger(solid(5))
    assert (weak["outcome"], weak["level_z_m"]) == ("any_flood", -0.5)


@pytest.mark.parametrize(("end_m", "low_flood"), [(69, "not_required"), (45, "no_data")])
def test_a_peak_under_the_land_is_not_exempt(end_m, low_flood):
    surface = [[-15, -4], [-4, -4], [4, 0], [12, 4], [17, 4], [29, 0], [end_m, 0]]
    river = [[0, -3], [100, -3], [118, 3], [124, 3], [136, -3]]
    data = solid(
        8, surface_xz_m=surface, riverside_toe_x_m=-4, landside_toe_x_m=29, river_t_h_z_m=river
    )
    data["layers"][1]["bottom_z_m"] = -5
    assert verdict(data, river_t_h_z_m=[[0, -3], [130, -3]]).status == low_flood
    assert danger(data)["outcome"] == "any_flood"


def test_what_has_no_verdict_has_no_level():
    alone, beside = danger(NO_SOILS), danger(solid(60), NO_SOILS)
    for found in (alone, beside):
        assert (found["outcome"], found["level_z_m"], found["complete"]) == ("no_data", None, False)
    failing = danger(solid(5), NO_SOILS)
    assert (failing["outcome"], failing["complete"]) == ("any_flood", False)
    assert (beside["section"], beside["check"], beside["fails_at_z_m"]) == ("bare", None, None)
    assert danger(levee(no_levee=True))["outcome"] == "not_required"
    assert danger()["outcome"] == "no_data"


def test_an_error_is_no_answer():
    sections = [section_from_dict(unsolvable())]
    assert dangerous_level(sections, CHECK, DangerSettings())["outcome"] == "error"
    assert sensitivity(sections, CHECK, SensitivitySettings())["outcome"] == "no_verdict"
    assert strengthen(sections, CHECK, StrengthenSettings())["status"] == "error"


@pytest.mark.parametrize(
    ("c_kpa", "status", "outcome"),
    [(60, "pass", "robust"), (23, "pass", "hangs"), (11, "fail", "hangs"), (4, "fail", "robust")],
)
def test_a_verdict_hangs_if_halving_or_doubling_cohesion_crosses_the_limit(c_kpa, status, outcome):
    found = ask(sensitivity, SensitivitySettings(), solid(c_kpa))
    assert (found["status"], found["outcome"], found["key"]) == (status, outcome, "c_kpa")
    assert found["least_margin"] == pytest.approx(found["margin"] / 2, rel=0.02)
    assert found["most_margin"] == pytest.approx(found["margin"] * 2, rel=0.02)
    assert bool(found["witness"]) == (outcome == "hangs")


def test_a_constant_that_leaves_a_slope_unable_to_stand_still_lowers_its_margin():
    found = ask(sensitivity, SensitivitySettings(), solid(19, linings=[]))
    assert (found["status"], found["outcome"]) == ("pass", "hangs")
    assert found["least_margin"] == pytest.approx(found["margin"] / 2, rel=0.02)
    failing = solid(19, linings=[], fs_required=5)
    assert ask(sensitivity, SensitivitySettings(), failing)["outcome"] == "robust"


def test_the_constant_that_matters_is_named_and_its_witness_is_true():
    data = covered(1.5)
    data["layers"][0].update(name="fill", sources={"c_kpa": "correlation"})
    data["layers"][1].update(name="cover", sources={"unit_weight_kn_m3": "default"})
    found = ask(sensitivity, SensitivitySettings(unit_weight_range_kn_m3=5), data)
    assert (found["outcome"], found["soil"]) == ("hangs", "cover")
    cover, fill = found["constants"]
    assert cover["margin_high"] / cover["margin_low"] == pytest.approx(22 / 12, rel=0.01)  # G ∝ γ
    assert (cover["decides"], fill["decides"], fill["swing"]) == (True, False, 0)
    data["layers"][1]["unit_weight_kn_m3"] = found["witness"][0]["value"]
    assert verdict(data).status == "fail"


def test_measured_soil_is_not_varied_and_keeps_its_failure():
    settings = SensitivitySettings()
    assert ask(sensitivity, settings, solid(23, "test"))["outcome"] == "nothing_assumed"
    assert ask(sensitivity, settings, solid(11), solid(11, "test"))["outcome"] == "robust"
    assert ask(sensitivity, settings, solid(60), NO_SOILS)["outcome"] == "no_verdict"


def test_no_soil_saves_a_low_crest():
    found = ask(sensitivity, SensitivitySettings(), solid(60, river_t_h_z_m=flood(4.5)))
    assert (found["status"], found["outcome"], found["solves"]) == ("fail", "robust", 1)


def test_random_runs_follow_their_seed():
    data = solid(60)
    data["layers"][0]["sources"] = {"k_cm_s": "default"}
    data["layers"][1]["sources"] = {}
    first, second = (ask(sensitivity, SensitivitySettings(runs=1, seed=7), data) for _ in "12")
    assert first == second
    # As it stands, each end alone, each end as a corner, and the draw.
    assert (first["outcome"], first["solves"]) == ("robust", 1 + 2 + 2 + 1)


def test_soil_that_is_carried_down_moves_with_its_layer():
    sand = {**SAND, "name": "sand", "k_vertical_cm_s": 0.001, "sources": {"k_cm_s": "default"}}
    below = {**sand, "name": "sand (carried down)", "logged": False}
    section, settings = section_from_dict(levee((-3, sand), (-7, below))), SensitivitySettings()
    (constant,) = constants_of(section, settings)
    assert (constant.low, constant.at(0.5), constant.high) == pytest.approx((0.001, 0.01, 0.1))
    soils = with_values(section, {constant: 0.1}, settings).soils
    assert [soil.k_cm_s for soil in soils] == [0.002, 0.1, 0.1]
    assert [soil.kv_cm_s for soil in soils] == pytest.approx([0.002, 0.01, 0.01])


def test_borings_are_ranked_by_the_length_that_they_add():
    stretches = [
        Stretch("left", 0, 900, "no_data"),
        Stretch("left", 800, 300, "hangs"),  # already counted
        Stretch("right", 0, 100, "hangs"),
        Stretch("right", 150, 300, "no_data"),
        Stretch("right", 2000, 2050, "hangs"),
    ]
    places = rank_borings(stretches)
    assert [(p["rank"], p["line_id"], p["at_m"], p["settled_m"], p["why"]) for p in places] == [
        (1, "left", 200, 400, "no_data"),
        (2, "left", 600, 400, "no_data"),
        (3, "right", 150, 250, "no_data"),
        (4, "left", 850, 100, "no_data"),
        (5, "right", 2025, 50, "hangs"),
    ]
    assert rank_borings(stretches, most=2) == places[:2]
    assert rank_borings([]) == []


def test_a_boring_stands_on_what_it_settles():
    places = rank_borings([Stretch("a", 0, 50, "hangs"), Stretch("a", 350, 400, "hangs")])
    assert [(place["at_m"], place["settled_m"]) for place in places] == [(25, 50), (375, 50)]


def smaller(section, works):
    """The works with each dimension in turn one step smaller."""
    for at, work in enumerate(works):
        for ladder in size_ranges(work["measure"], [section_from_dict(section)]):
            if rung := ladder.sizes.index(work[ladder.key]):
                yield [*works[:at], {**work, ladder.key: ladder.sizes[rung - 1]}, *works[at + 1 :]]


def test_one_design_passes_on_all_sections_and_a_step_smaller_fails():
    mild, severe = covered(1, name="mild"), covered(3.9, name="severe")
    found = ask(strengthen, StrengthenSettings(land_limit_m=2, effort_checks=10), mild, severe)
    best, *others = found["options"]
    assert (found["status"], found["causes"]) == ("pass", ["uplift"])
    assert (best["status"], best["governing"]) == ("pass", "severe")
    assert best["land_m"] <= 2
    uplift = next(each for each in best["checks"] if each["check"] == "uplift")
    assert uplift["before"] == verdict(severe).to_dict()["uplift_ratio"] < 1
    assert verdict(mild, works=best["works"]).status == "pass"
    assert verdict(severe, works=best["works"]).to_dict()["uplift_ratio"] == uplift["after"] > 1
    steps = [verdict(severe, works=works).status for works in smaller(severe, best["works"])]
    assert set(steps) == {"fail"}
    fill = next(each for each in others if each["measure"] == "enlargement_landside")
    assert (fill["status"], fill["width_m"]) == ("fail", 2)
    assert fill["reason"] == "Still fails: Uplift G/W. A larger one goes over the limit on land."


def test_two_weak_slopes_take_a_pair():
    surface = [[-10, 0], [0, 0], [7, 4], [10, 4], [17, 0], [37, 0]]
    shape = {"surface_xz_m": surface, "landside_toe_x_m": 17, "river_t_h_z_m": flood(1)}
    shape["linings"] = BARE
    data = levee(
        (-3.1, STIFF), body={**FILL, "c_kpa": 1, "phi_deg": 20}, rain_until_h_mm_h=[], **shape
    )
    found = ask(strengthen, StrengthenSettings(effort_checks=10), data)
    options = found["options"]
    assert options[0]["measure"] == "enlargement_landside+enlargement_riverside"
    assert options[0]["land_m"] == options[0]["enlargement_landside_width_m"]
    # Two triangles, each on its added width and as high as the levee.
    widths_m = options[0]["land_m"] + options[0]["river_m"]
    assert options[0]["quantities"] == {"fill_m3": pytest.approx(widths_m * 4 / 2, rel=0.1)}
    assert verdict(data, works=options[0]["works"]).status == "pass"
    assert {each["status"] for each in options if "+" not in each["measure"]} == {"fail"}


def test_it_says_when_nothing_passes_or_nothing_is_needed():
    limits = StrengthenSettings(land_limit_m=0, river_limit_m=0)
    found = ask(strengthen, limits, solid(4))
    assert {found["status"], *(each["status"] for each in found["options"])} == {"fail"}
    assert ask(strengthen, limits, solid(60))["status"] == "not_required"
    assert ask(strengthen, limits, solid(60), NO_SOILS)["status"] == "no_data"
    low = ask(strengthen, limits, solid(60, river_t_h_z_m=flood(4.5)))
    assert (low["status"], low["causes"], low["options"]) == ("fail", ["overtopping"], [])
    assert "0.50 m below" in low["reason"]


def test_a_design_is_no_pass_under_a_low_crest():
    settings = StrengthenSettings(land_limit_m=2, river_limit_m=0, effort_checks=10)
    found = ask(strengthen, settings, covered(4.2))
    assert found["options"][0]["holds"]
    assert found["status"] == found["options"][0]["status"] == "fail"


def test_little_effort_gives_one_design_which_is_no_pass_beside_an_unchecked_section():
    settings = StrengthenSettings(land_limit_m=3, river_limit_m=0, effort_checks=10)
    found = ask(strengthen, settings, covered(2.2), NO_SOILS)
    best, *others = found["options"]
    assert best["holds"] and found["status"] == best["status"] == "no_data"
    assert not any(each["holds"] or each["status"] == "pass" for each in others)
    assert found["not_tried"] == ["relief_wells"] and "Relief wells" in found["reason"]


def test_a_missing_price_is_not_a_low_one():
    sections = [section_from_dict(levee())]
    works = [
        Work("cutoff", {"depth_m": 5}),
        Work("enlargement_landside", {"width_m": 3}),
        Work("paving", {}),
    ]
    prices = {"fill_m3": 4000, "paving_m2": 3000}
    options = [
        {**design_summary((work,), sections, prices), "status": "pass", "holds": True}
        for work in works
    ]
    assert [(o["measure"], o["cost_per_m"], o["unpriced"]) for o in ranked(options, True)] == [
        ("paving", 5 * 3000, []),
        ("enlargement_landside", pytest.approx(3 * 4 / 2 * 4000), []),
        ("cutoff", None, ["pile_m2"]),
    ]


def drained(water_z_m, sunk_m, **limits):
    loose = {**FILL, "k_cm_s": 1e-4, "n_value": 3, "fines_percent": 20, "d50_mm": 0.2, "c_kpa": 30}
    soft = {**STIFF, "k_cm_s": 1e-8, "n_value": 3, "fines_percent": 90, "d50_mm": 0.01}
    seismic = {"water_level_z_m": 2, "zone": "A2", "groundwater_z_m": water_z_m}
    data = levee((-6, soft), body=loose, seismic=seismic)
    data["layers"][0]["bottom_z_m"] = [[0, 0], [8, -sunk_m], [21, -sunk_m], [29, 0]]
    return ask(strengthen, StrengthenSettings(**limits), data, failed=["seismic_body"])[
        "body_drain"
    ]


def test_the_drain_for_the_body_agrees_with_dupuit():
    # Under one rain a mound's height goes with its width, so 1.25 m needs a fifth off 29 m.
    found = drained(1.25, 0)
    assert (found["status"], found["limit_m"]) == ("pass", 1)
    assert math.isclose(found["saturated_before_m"], 1.25, abs_tol=0.02)
    assert 0.95 < found["saturated_after_m"] < 1
    assert math.isclose(found["width_m"], 29 / 5, abs_tol=1)
    assert "will fail until" in found["reason"]  # no drain lowers a level that was given


def test_the_drain_for_the_body_needs_land_for_its_channel():
    found = drained(1.25, 0, land_limit_m=0.5)
    assert (found["status"], found["works"]) == ("fail", [])


def test_no_drain_dries_a_body_that_lies_under_it():
    found = drained(0, 1.5)
    assert found["status"] == "fail"
    assert found["saturated_after_m"] > 1.4


def test_remedies_for_every_erosion_check_and_once_for_the_earthquake_stages():
    erosion = [criterion.check for criterion in EROSION]
    found = remedies([*erosion, "seismic_stage1", "seismic_stage2", "freeboard"])
    assert [each["check"] for each in found] == [*erosion, "seismic_stage2"]
    with speaking("ja"):
        assert "高水護岸" in remedies(["vegetation"])[0]["measures"][0]
