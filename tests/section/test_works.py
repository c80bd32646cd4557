"""Countermeasures as changes to a section, and how the solver takes them."""

import json
import math

import numpy as np
import pytest
from sections import CLAY, FILL, SAND, SURFACE, by_id, levee

from teibo.benchmarks import flow_problems as flow
from teibo.benchmarks.wells_3d import GROUNDS, land_head
from teibo.core.checks.run import check_section, findings_of
from teibo.core.checks.seepage.check import solve
from teibo.core.checks.seepage.report import seepage_working
from teibo.core.checks.seepage.settings import DEFAULT
from teibo.core.checks.seepage.slip.water import water_of
from teibo.core.checks.settings import CheckSettings
from teibo.core.errors import InputError
from teibo.core.report import cad
from teibo.core.report.section_figure import section_scene
from teibo.core.section import ground
from teibo.core.section.file import section_from_dict, section_to_dict
from teibo.core.section.works.build import build, land_taken_m, quantities
from teibo.core.section.works.catalog import MEASURES, Work

SLOPE_M = math.hypot(12, 4)
DITCH = [*SURFACE[:-1], [31, 0], [31, -0.8], [32, -0.8], [32, 0], [69, 0]]
SIZES = {
    "enlargement_landside": {"width_m": 4},
    "enlargement_riverside": {"width_m": 3, "slope": 3},
    "berm_landside": {"width_m": 5, "height_m": 1},
    "berm_riverside": {"width_m": 2, "height_m": 1},
    "drain": {"width_m": 4},
    "blanket": {"length_m": 6},
    "cover_riverside": {},
    "cover_full": {"k_cm_s": 1e-5},
    "paving": {},
    "cutoff": {"depth_m": 5},
    "relief_wells": {"spacing_m": 10, "depth_m": 5},
    "ground_improvement": {"side": "riverside", "from_x_m": -2, "to_x_m": 4, "depth_m": 5},
}


def work(measure, **changes):
    return Work(measure, {**SIZES[measure], **changes})


def solved(data, *works):
    return solve(build(section_from_dict(data), works), CheckSettings(), DEFAULT)


def found(data, *works):
    return by_id(solved(data, *works))


@pytest.mark.parametrize(
    ("measure", "expected", "land_m"),
    [
        ("enlargement_landside", {"fill_m3": 4 * 4 / 2}, (4, 0)),
        ("enlargement_riverside", {"fill_m3": 3 * 4}, (0, 3)),
        ("berm_landside", {"fill_m3": 5 * 1}, (5, 0)),
        ("berm_riverside", {"fill_m3": 2 * 1}, (0, 2)),
        ("drain", {"drain_m3": 4 * 0.5 - 1.5 * 0.5 / 2, "excavation_m3": 4 * 4 / 3 / 2}, (1, 0)),
        ("blanket", {"fill_m3": 6.5 * 0.5 + 0.5**2 / 3 / 2}, (0, 0)),
        ("cover_riverside", {"sheet_m2": SLOPE_M}, (0, 0)),
        ("paving", {"paving_m2": 5}, (0, 0)),
        ("cutoff", {"pile_m2": 5}, (0, 0)),
        ("relief_wells", {"well_m": 0.5, "channel_m": 1}, (2, 0)),
        ("ground_improvement", {"improved_m3": 30}, (0, 0)),
    ],
)
def test_quantities_and_land_by_hand(measure, expected, land_m):
    section, works = section_from_dict(levee()), [work(measure)]
    ours = quantities(section, works)
    assert {key: ours[key] for key in expected} == pytest.approx(expected)
    assert land_taken_m(section, works) == pytest.approx(land_m)


def test_fill_moves_the_toe_and_the_land_and_fills_a_ditch():
    section = section_from_dict(levee(surface_xz_m=DITCH))
    works = [work("drain"), work("berm_landside")]
    built = build(section, works)
    assert (built.landside_toe_x_m, built.land_width_m) == pytest.approx((34, 40))
    assert built.drains[0].polygon_xz_m[:, 0].max() == pytest.approx(34)
    assert quantities(section, works[1:])["fill_m3"] == pytest.approx(5 + 0.8)
    assert not built.structures.ditches
    assert "x = 31.0 is filled in" in built.warnings[0]


def test_fill_on_rough_ground_keeps_within_the_files_limits():
    x_m = np.linspace(17, 69, 1500)
    rough = np.column_stack([x_m, ground.level(np.array(SURFACE), x_m) + 0.02 * np.sin(9 * x_m)])
    section = section_from_dict(levee(surface_xz_m=[*SURFACE[:3], *rough.tolist()]))
    built = build(section, [work("enlargement_landside", width_m=20), work("cover_full")])
    assert section_from_dict(section_to_dict(built)).landside_toe_x_m == pytest.approx(49, abs=0.5)


def test_a_file_builds_its_works_once():
    listed = [{"measure": measure, **SIZES[measure]} for measure in MEASURES]
    first = section_from_dict(levee(works=listed))
    written = json.loads(json.dumps(section_to_dict(first)))
    again = section_from_dict(written)
    assert "works" not in written
    assert written["built_works"] == listed
    assert section_to_dict(again) == written
    assert written["improved_ground"] == [[[-9, -5], [-3, -5], [-3, 0], [-9, 0]]]
    ours, theirs = (solve(each, CheckSettings(), DEFAULT) for each in (first, again))
    assert ours.findings == theirs.findings
    assert "barriers" not in section_to_dict(section_from_dict(levee()))


def test_what_is_not_given_is_named_as_assumed():
    assumed = " ".join(build(section_from_dict(levee()), [work("berm_landside")]).assumed())
    assert "slope gradient 1:3" in assumed
    assert "phi_deg (default)" in assumed


def test_fill_is_more_pervious_than_the_body_on_the_land_side_and_less_on_the_river_side():
    works = [work("enlargement_landside"), work("enlargement_riverside")]
    for body, expected in ((FILL, [0.002, 1e-5]), (CLAY, [1e-3, 1e-6])):
        zones = build(section_from_dict(levee(body=body)), works).zones
        assert [zone.soil.k_cm_s for zone in zones] == expected


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ({"measure": "dam"}, "measure is 'dam'"),
        ({"measure": "drain"}, "width_m is missing"),
        ({"measure": "drain", "width_m": 4, "thickness_m": 0.3}, "must be from 0.5"),
        ({"measure": "drain", "width_m": 4, "thickness": 1}, "thickness is not a dimension"),
        ({"measure": "drain", "width_m": 1}, "less than its thickness"),
        ({"measure": "drain", "width_m": 15}, "middle of the crest is only 14.5 m"),
        ({"measure": "drain", "width_m": 4, "depth_m": 1}, "no outlet"),
        ({"measure": "blanket", "length_m": 30}, "14.5 m of foreland"),
        ({"measure": "enlargement_riverside", "width_m": 16}, "14.5 m of foreland"),
        ({"measure": "berm_landside", "width_m": 3, "height_m": 4}, "only 4.0 m high"),
        ({"measure": "cover_full", "phi_deg": 30}, "c_kpa is missing"),
        ({"measure": "ground_improvement", "to_x_m": -1, "depth_m": 3}, "more than from_x_m"),
    ],
)
def test_refusals_name_their_cause(entry, cause):
    with pytest.raises(InputError, match=cause):
        section_from_dict(levee(works=[entry]))


@pytest.mark.parametrize("depth_m", [10, 15])
def test_a_cutoff_meets_the_exact_sheet_pile(depth_m):
    assert flow.built_cutoff(depth_m, k_cm_s=1) == pytest.approx(
        flow.sheet_pile_exact(depth_m), rel=0.025
    )


def test_a_cutoff_into_clay_leaks_as_steel_piles_do():
    """1e-7 cm/s over 1 cm, under 10 m of head, through a wall 20 m deep."""
    assert flow.full_cutoff_m2_h() == pytest.approx(1e-7 * 36 / 0.01 * 10 * 20, rel=0.01)


@pytest.mark.parametrize("spacing_m", [5, 30])
def test_relief_wells_give_the_head_midway_between_them(spacing_m):
    assert flow.relief_wells(spacing_m) == pytest.approx(flow.relief_wells_exact(spacing_m), 0.01)


def test_a_cutoff_seals_only_an_aquifer_whose_bottom_is_logged():
    pile = work("cutoff", depth_m=8)
    guessed = (-9, {**CLAY, "logged": False})
    unsealed = ([], [guessed], [(-7.1, CLAY), guessed])
    for under, tip_m in (*((each, -5.6) for each in unsealed), ([(-9, CLAY)], -8)):
        built = build(section_from_dict(levee((-7, SAND), *under)), [pile])
        assert built.barriers[0].polygon_xz_m[:, 1].min() == pytest.approx(tip_m)
        assert bool(built.warnings) == (tip_m > -8)


def test_measures_lower_the_gradient_and_a_drain_adds_its_own_finding():
    data = levee()
    bare = found(data)
    for measure in ("enlargement_landside", "blanket", "cutoff", "relief_wells"):
        assert found(data, work(measure))["piping_vertical"].value < bare["piping_vertical"].value
    assert "drain_gradient" not in bare
    drained = solved(data, work("drain", width_m=11, k_cm_s=1))
    finding = by_id(drained)["drain_gradient"]
    assert (finding.status, finding.value) == ("fail", pytest.approx(3 / (18 - 9)))
    assert finding in findings_of("seepage", drained.findings)
    assert drained.detail.peaks[1].x_m == pytest.approx(18, abs=0.51)  # at its inner end


def test_barriers_add_no_strength_to_a_dry_levee():
    dry = levee(river_t_h_z_m=[[0, -6], [1, -6]], initial_water_table_z_m=-6, rain_until_h_mm_h=[])
    bare = found(dry)
    lined = found(dry, Work("cover_full"), work("paving"), work("cutoff"))
    for check in ("slip_landside", "slip_riverside"):
        assert lined[check].value == pytest.approx(bare[check].value, rel=1e-9)
    assert (lined["piping_vertical"].status, lined["uplift"].status) == ("pass", "not_required")


def test_rain_that_ponds_on_paving_does_not_wet_the_body():
    def crest_water_m(*works):
        seepage = solved(levee(), *works).detail.seepage
        return np.interp(14.5, seepage.mesh.column_x_m, seepage.phreatic_z_m.max(axis=0))

    assert crest_water_m(work("paving")) < crest_water_m() < 3


def test_a_sheet_on_a_clay_levee_earns_nothing():
    data = levee(body=CLAY)
    bare, lined = found(data), found(data, Work("cover_full"))
    for check in ("slip_landside", "slip_riverside"):
        assert lined[check].value == pytest.approx(bare[check].value, rel=0.01)


def test_water_trapped_behind_a_cover_lifts_it_and_acts_on_circles():
    data = levee((-7, CLAY), body=SAND, rain_until_h_mm_h=[[100, 3], [124, 30]])
    section = build(section_from_dict(data), [work("cover_riverside")])
    result = check_section(section)
    lift, seepage = result.details["seepage"].cover_uplift, result.details["seepage"].seepage
    assert by_id(result)["cover_uplift"].status == result.status == "fail"
    assert lift.peak.time_h > 124  # the river is falling
    assert "cos²β" in seepage_working(section, result.outcome("seepage"), CheckSettings())

    x_m, z_m, top_m = (np.array([[value]]) for value in (3.0, 0.05, 1.0))
    fallen = np.searchsorted(seepage.time_h, [[130.9]])
    felt_m = water_of(section, seepage, "phreatic").pressure_m(x_m, z_m, top_m, fallen).item()
    solved_m = seepage.mesh.sample(seepage.psi_m[fallen.item()], x_m, z_m).item()
    assert felt_m == pytest.approx(solved_m, rel=0.05)
    assert felt_m > (top_m - z_m).item()  # more than a phreatic line at the ground would give


def test_pressure_that_lags_in_clay_does_not_lift_a_cover():
    assert found(levee((-7, CLAY)), work("cover_riverside"))["cover_uplift"].status == "pass"


def test_a_cover_under_still_water_weighs_as_its_soil_does():
    still = levee(river_t_h_z_m=[[0, 3], [1, 3]], initial_water_table_z_m=3, rain_until_h_mm_h=[])
    still["surface_xz_m"] = [*SURFACE[:3], [17, 4], [19, 3.5], [69, 3.5]]
    still["landside_toe_x_m"] = 19
    lift = found(still, work("cover_riverside"))["cover_uplift"]
    assert lift.value == pytest.approx(19 / 9.8, rel=0.01)


def test_uplift_is_read_under_a_berm_whose_fill_is_no_cover():
    """The clay is thin only where the berm lies; with the berm it is over 3 m deep."""
    clay = [[29, -1], [32, -1], [33, -3.5]]
    data = levee((clay, CLAY), (-9, SAND))
    outcome = solved(data, work("berm_landside", width_m=12, height_m=2.2))
    peak = outcome.detail.peaks[-1]
    assert by_id(outcome)["uplift"].status == "pass"
    assert 29 <= peak.x_m < 33


def test_sand_boils_through_a_thin_berm_are_found():
    data = levee((-7, {**SAND, "k_cm_s": 0.1}), body=CLAY)
    outcome = solved(data, work("berm_landside", width_m=30, height_m=0.5))
    assert by_id(outcome)["piping_vertical"].status == "fail"
    assert outcome.detail.peaks[0].x_m < 35  # far from the new toe, at 59


def test_a_drain_dug_through_a_cover_is_checked_for_piping():
    data = levee((-0.6, CLAY), (-7, SAND))
    assert found(data, work("drain"))["piping_vertical"].status == "not_required"
    dug = solved(data, work("drain", depth_m=0.8, thickness_m=1.2, k_cm_s=1))
    peak = dug.detail.peaks[0]
    assert by_id(dug)["piping_vertical"].value == peak.value > 0
    assert (peak.x_m, peak.z_m) == pytest.approx((25, -0.8), abs=0.01)  # its inner corner


def test_a_cutoff_joins_a_clay_body_and_so_closes_the_aquifer():
    data = levee((-7, {**SAND, "k_cm_s": 0.1}), (-10, CLAY), body=CLAY)
    assert found(data, work("cutoff", depth_m=8))["piping_horizontal"].value < 0.02


def test_clay_fill_that_dams_a_sandy_slope_is_lifted():
    data, fill = levee((-7, CLAY), body=SAND), work("enlargement_landside", width_m=1, k_cm_s=1e-6)
    outcome = solved(data, fill)
    assert by_id(outcome)["uplift"].status == "fail"
    assert outcome.detail.peaks[-1].x_m < 29
    assert "tighter than the body" in build(section_from_dict(data), [fill]).warnings[0]


def test_shallow_wells_are_judged_past_the_ground_that_they_relieve():
    hollow = [*SURFACE[:4], [27.2, 0.6], [27.2, 0], [33, 0], [36, -0.6], [39, 0], [69, 0]]
    soils = (-3, {**SAND, "k_cm_s": 1e-3}), (-10, {**SAND, "k_cm_s": 0.1})
    data = levee(*soils, body=CLAY, surface_xz_m=hollow, landside_toe_x_m=27.2)
    wells = work("relief_wells", spacing_m=2, depth_m=2.7, offset_m=0.5, diameter_m=0.6)
    outcome = solved(data, wells)
    assert by_id(outcome)["piping_vertical"].status == "fail"
    assert outcome.detail.peaks[0].x_m == pytest.approx(36, abs=0.5)


def test_the_slot_of_short_wells_is_on_the_safe_side_of_three_dimensions():
    slot, true = (land_head(GROUNDS["leaky cover"], 10, 4, each) for each in (True, False))
    assert true < slot < 1.25 * true


def test_rain_on_a_drained_slope_is_not_its_phreatic_line():
    data = levee(body={**FILL, "k_cm_s": 1e-4})
    section = build(section_from_dict(data), [work("drain", width_m=6, thickness_m=1)])
    ours, fem = (
        by_id(solve(section, CheckSettings(pore_pressure=each), DEFAULT))["slip_landside"]
        for each in ("phreatic", "fem")
    )
    assert found(data)["slip_landside"].status == "fail"
    assert ours.status == "pass"
    assert ours.value == pytest.approx(fem.value, rel=0.1)
    assert any("part of the gain" in text for text in ours.warnings)


def test_fill_buries_a_revetment_and_narrows_the_berm():
    slopes = [{"slope": each} for each in ("riverside", "low_bank", "landside")]
    keys = {"berm_width_m": 12, "revetments": slopes}
    section = section_from_dict(levee(erosion=keys, shape={"revetments": slopes}))
    built = build(section, [work("enlargement_riverside"), work("berm_landside", slope=1.5)])
    assert built.inputs_of("erosion") == {"berm_width_m": 9, "revetments": slopes[1:2]}
    assert built.inputs_of("shape") == {"revetments": slopes[:2]}
    assert section.inputs_of("erosion")["berm_width_m"] == 12


def test_a_record_that_was_changed_by_hand_is_named():
    written = section_to_dict(build(section_from_dict(levee()), [work("drain")]))
    assert not section_from_dict(written).warnings
    for record in ([{"measure": "drain", "width_m": 2}], []):
        (warning,) = section_from_dict({**written, "built_works": record}).warnings
        assert "changed by hand" in warning


def test_the_drawing_has_barriers_and_wells():
    section = build(section_from_dict(levee()), [work("cutoff"), work("relief_wells")])
    pile, _, wells, name = cad._works(section)
    assert (pile.xy[:, 1].min(), pile.xy[:, 0].min()) == pytest.approx((-5, 0))
    assert (wells.xy.tolist(), name.text) == ([[30, 0], [30, -5]], "Relief wells")


def test_the_figure_names_each_work():
    before = section_from_dict(levee())
    section = build(before, [work(measure) for measure in MEASURES])
    scene = section_scene(section, None, 900, before=before)
    texts = " ".join(getattr(item, "text", "") for item in scene.items)
    for name in ("before the works", "Toe drain", "sheet", "piles", "paving", "wells", "improve"):
        assert name in texts
