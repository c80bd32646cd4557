"""Self-standing levees against worked values, closed forms and sums done by hand."""

import json
import math
from pathlib import Path

import numpy as np
import pytest

from teibo.benchmarks.walls import plain_slip_fs
from teibo.core.base.language import speaking
from teibo.core.checks.walls import double
from teibo.core.checks.walls.bearing import bearing_factors, capacity
from teibo.core.checks.walls.figure import wall_scene
from teibo.core.checks.walls.kinds import KINDS
from teibo.core.checks.walls.model import Wall
from teibo.core.checks.walls.overflow import rand_length_m
from teibo.core.checks.walls.report import wall_working
from teibo.core.checks.walls.steel import bend
from teibo.core.drawing.svg import svg
from teibo.core.errors import InputError
from teibo.core.section.keys import Keys

KIND = {kind.name: kind for kind in KINDS}
EXAMPLES = Path(__file__).parents[3] / "examples" / "structures"
SAND = {"soil": "sand", "unit_weight_kn_m3": 18.8, "c_kpa": 0, "phi_deg": 30}
CLAY = {"soil": "clay", "unit_weight_kn_m3": 15.8, "c_kpa": 30, "phi_deg": 0}
SITE = {"crest_z_m": 4, "ground_z_m": 0, "scour_m": 0, "fill_unit_weight_kn_m3": 18.8, **SAND}
DOUBLE = {"kind": "double_sheet_pile", **SITE, "embedment_m": 6, "width_m": 6, "tie_depth_m": 1}
STEEL = {
    "n_value": 10,
    "sheet_modulus_cm3_m": 2000,
    "sheet_inertia_cm4_m": 30_000,
    "tie_spacing_m": 2,
    "tie_area_mm2": 2000,
    "wale_modulus_cm3": 500,
}
SLAB = {**SITE, "crest_z_m": 3, "embedment_m": 1, "base_thickness_m": 1, "stem_thickness_m": 0.5}
L_WALL = {"kind": "l_wall", **SLAB, "base_width_m": 6}
INVERTED_L = {**L_WALL, "kind": "inverted_l_wall"}
INVERTED_T = {**L_WALL, "kind": "inverted_t_wall", "toe_length_m": 2}
PILES = {"pile_rows": 2, "pile_spacing_m": 2, "pile_edge_m": 1}
LEVEL_FILL = {"riverside_fill_z_m": 3, "riverside_fill_width_m": 50, "riverside_fill_slope": 2}


def read(data, **changes):
    if "layers" in changes:
        data = {key: value for key, value in data.items() if key not in SAND}
    return KIND[data["kind"]].read(Keys({**data, **changes}, "wall.json"))


def checked(data, **changes):
    return KIND[data["kind"]].check(read(data, **changes))


def found(data, check, **changes):
    return next(f for f in checked(data, **changes).findings if f.check == f"wall_{check}")


def steps(data, check, **changes):
    worked = checked(data, **changes).detail.calculations[f"wall_{check}"]
    return {step.formula.split(" = ")[0]: step.value for step in worked.steps}


def layers(*pairs):
    return [{**soil, "bottom_z_m": z_m} for z_m, soil in pairs]


def deeper(wall):
    """The plain search goes down two heads, and reads the head for nothing else."""
    return type("Deeper", (Wall,), {"head_m": 3 * wall.head_m})(wall.kind, wall.given, wall.ground)


def near(expected, tolerance=5e-4):
    return pytest.approx(expected, rel=tolerance)


def test_worked_sliding_and_free_earth_support():
    forces = {"Fw": 279.79, "FA": 54.0, "Fp": 486.0, "W'": 540, "S": 311.77}
    assert steps(DOUBLE, "sliding") == near(forces)
    assert found(DOUBLE, "sliding").value == near(2.390)
    assert steps(DOUBLE, "embedment") == near({"Pp·lp": 3402.0, "PA·lA": 850.5, "Pw·lw": 1220.1})
    embedment = found(DOUBLE, "embedment")
    assert (embedment.value, embedment.limit) == near((1.643, 1.5))


def test_worked_shear_deformation_and_its_worst_level():
    wall = read(DOUBLE)
    on, ground = double.pressures_on(wall), np.array([0.0])
    assert np.ravel(double.fill_resistance(wall, on, ground)) == near([2.598, 183.70])
    assert on.on_wall.above(ground)[1] == near([128.05])
    # The closed form for uniform fill, against the loads' moment at each depth d.
    d = np.linspace(0, 6, 601)
    resisting = 9 * (4 + d) * 36 * (3 - 6 / (4 + d) * math.sqrt(0.75)) * 0.5 / 6
    driving = 128.05 + 90.16 * d + 42.14 * d**2 / 2 + (3 - 27 - 21.07 / 6) * d**3 / 6
    bare = found(DOUBLE, "shear", shear_pile_rows=0)
    assert (bare.status, bare.value) == ("fail", near((resisting / driving).min(), 1e-3))
    with_pile = found(DOUBLE, "shear", sheet_modulus_cm3_m=500)
    assert with_pile.value == near(((resisting + 54) / driving)[d < 5].min(), 1e-3)


@pytest.mark.parametrize(
    ("tan_delta", "sand", "clay"),
    [
        (0, (30.14, 18.40, 15.67), 5.142),
        (0.1, (25.02, 15.24, 10.27), 4.558),
        (0.2, (20.28, 12.25, 6.08), 3.883),
        (0.3, (16.10, 9.53, 3.08), 3.178),
    ],
)
def test_bearing_factors(tan_delta, sand, clay):
    assert bearing_factors(30, tan_delta) == pytest.approx(sand, abs=0.006)
    assert bearing_factors(0, tan_delta)[0] == pytest.approx(clay, abs=0.001)


def test_worked_bearing_and_apron():
    wall = read(DOUBLE)
    assert capacity(wall, wall.ground.strata[0], 5, 54, 108 / 540, 0)[-1].value == near(2285.6)
    assert rand_length_m(0.2, 4) == near(1.519)
    assert found(DOUBLE, "apron_length", apron_length_m=1.5).status == "fail"
    # 1301.1 of water and 108 of active pressure, less 972 of passive, about the tips.
    assert steps(DOUBLE, "bearing")["e"] == near(437.1 / 540)


def test_a_load_that_leans_past_the_strength_bears_nothing():
    assert bearing_factors(30, 0.6, 1e6) == (0, 0, 0)
    n_c, n_q, _ = bearing_factors(0, 0.3, 2)
    assert (n_c + 2 * n_q) * 0.3 <= 1


def test_soft_clay_under_the_bearing_sand_governs():
    ground = layers((-7, SAND), (-40, {**CLAY, "c_kpa": 10, "name": "mud"}))
    finding = found(DOUBLE, "bearing", layers=ground)
    assert finding.status == "fail" and "mud" in finding.reason


def test_a_deeper_layer_has_its_overburden_and_spreads_only_what_it_bears_beyond_that():
    ground = layers((-10, SAND), (-40, {**CLAY, "c_kpa": 10}))
    wall = read(DOUBLE, layers=ground, size_exponent=0)
    # 5 m wide, 4 m above the clay, with 54 kPa beside it.
    assert capacity(wall, wall.ground.strata[1], 9, 54, 0, 0, 4)[-1].value == near(
        51.42 * 9 + 54 * 5
    )
    loose = layers((-10, {**SAND, "phi_deg": 38}), (-40, {**SAND, "phi_deg": 25}))
    assert found(INVERTED_L, "bearing", **LEVEL_FILL, layers=loose).status == "pass"


def test_clay_keeps_the_whole_water_pressure_and_has_the_lower_limit():
    assert steps(DOUBLE, "sliding", **CLAY)["Fw"] == near(90.16 + 42.14 * 6)
    assert steps(DOUBLE, "sliding", **CLAY)["Fp"] == near(6 * 36 / 2 + 60 * 6)
    assert found(DOUBLE, "embedment", **CLAY).limit == 1.2
    mixed = layers((-3, SAND), (-40, CLAY))
    assert found(DOUBLE, "embedment", layers=mixed).limit == 1.5
    assert steps(DOUBLE, "sliding", layers=mixed)["Fw"] == near(343.0)


def test_scour_is_half_a_metre_unless_given():
    assert steps(DOUBLE, "sliding", scour_m=None)["Fp"] == near(27 * 5.5**2 / 2)
    assert found(DOUBLE, "creep", scour_m=None).value == near((6 + 2 + 5.5) / 4.8)
    assert found(DOUBLE, "sliding").warnings and not found(DOUBLE, "sliding", scour_m=1).warnings


def test_sloping_fill_pushes_a_little_more_than_the_trial_wedge():
    def wedge_kn(angle):
        x = np.linspace(0, 60, 6001)
        high = np.interp(x, [0, 1, 9], [4, 4, 0]) + 6 - x * math.tan(angle)
        return 9 * high.clip(0).sum() * 0.01 * math.tan(angle - math.radians(30))

    trial_kn = max(map(wedge_kn, np.radians(np.arange(35, 85))))
    fill = {"riverside_fill_z_m": 4, "riverside_fill_width_m": 1, "riverside_fill_slope": 2}
    assert trial_kn < steps(DOUBLE, "sliding", **fill)["FA"] < 1.15 * trial_kn


def test_beam_against_hetenyi_and_statics():
    z_m, none = np.linspace(0, -30, 601), np.zeros(0, int)
    springs, load = np.r_[0.5, np.ones(599), 0.5] * 0.05 * 8000, np.r_[100, np.zeros(600)]
    bending, beta = bend(z_m, 4e4, load, springs, springs * 1e6, none, 0), (8000 / 16e4) ** 0.25
    assert bending.deflection_m[0] == near(2 * 100 * beta / 8000, 2e-3)
    assert np.abs(bending.moment_knm).max() == near(0.3224 * 100 / beta, 2e-3)
    # Ground that yields at 40 kPa stops the shear 2.5 m down: M = H²/2p.
    bending = bend(z_m, 4e4, load, springs, springs * 40 / 8000, none, 0)
    assert np.abs(bending.moment_knm).max() == near(100**2 / 80, 2e-3)
    assert bend(z_m[:21], 4e4, load[:21], springs[:21], np.full(21, 2.0), none, 0) is None


def test_pile_at_the_limit_of_free_earth_support_has_that_method_s_forces():
    def net_kpa(d, depth):
        water = np.interp(d, [0, 4, 4 + depth], [2.94, 42.14, 21.07])
        return water + 3 * d - 27 * (d - 4).clip(0)

    def grid(depth):
        return (np.arange(4000) + 0.5) * (4 + depth) / 4000

    depth = next(x for x in np.arange(2, 6, 0.01) if net_kpa(grid(x), x) @ grid(x) < 0) + 0.02
    d = grid(depth)
    loads_kn = net_kpa(d, depth) * 2 * d[0]
    tie_kn = loads_kn.sum() - loads_kn @ d / d[-1]
    moment_knm = (np.cumsum(tie_kn - np.cumsum(loads_kn)) * 2 * d[0]).max()
    changes = {**STEEL, "embedment_m": depth, "tie_depth_m": 0}
    assert steps(DOUBLE, "tie", **changes)["R"] == near(tie_kn, 0.02)
    assert found(DOUBLE, "bending", **changes).value == near(moment_knm / 1.2, 0.02)
    assert found(DOUBLE, "tie", **changes).value == near(tie_kn, 0.02)
    assert found(DOUBLE, "wale", **changes).value == near(tie_kn * 2, 0.02)
    assert found(DOUBLE, "wale", **changes, wale="continuous").value == near(tie_kn * 0.8, 0.02)
    assert found(DOUBLE, "bending", **{**changes, "embedment_m": depth - 0.3}).status == "no_data"


def test_the_lower_tie_is_the_pivot():
    assert steps(DOUBLE, "embedment", lower_tie_depth_m=3)["Pp·lp"] == near(486 * 5)


def test_slab_apron_and_width():
    assert found(DOUBLE, "slab_uplift", slab_thickness_m=0.1).value == near(1.32 / 1.47)
    fixed = {"slab": "fixed", "slab_thickness_m": 0.1, "slab_allowable_n_mm2": 5}
    assert found(DOUBLE, "slab_stress", **fixed).value == near(0.06415 * 2.94 * 36 * 0.6)
    assert found(DOUBLE, "slab_fixing", **fixed).status == "no_data"
    # 6 + 2 + 5.5 m to the apron's underside; 3 m along it, and 0.5 m up.
    apron = found(DOUBLE, "apron_thickness", apron_length_m=3, apron_thickness_m=0.5)
    assert (apron.status, apron.limit) == ("fail", near(4 / 3 * 42.14 * 3.5 / 17 / 13.2))
    assert found(DOUBLE, "width", discharge_m3_s=12_000).status == "fail"
    statuses = [found(DOUBLE, "width", width_m=width).status for width in (2.9, 5, 7)]
    assert statuses == ["fail", "no_data", "pass"]


@pytest.mark.parametrize(
    "ground",
    [
        layers((-60, SAND)),
        layers((-8, SAND), (-60, {**CLAY, "c_kpa": 14})),
        layers((-7, SAND), (-9, {**CLAY, "c_kpa": 10}), (-60, SAND)),
    ],
)
def test_slip_against_a_plain_search(ground):
    wall = read(DOUBLE, layers=ground)
    plain = min(plain_slip_fs(each, 7) for each in (wall, deeper(wall)))
    assert 0.95 * plain < found(DOUBLE, "slip", layers=ground).value < 1.015 * plain


def test_soft_clay_far_under_the_wall_fails_it():
    ground = layers((-15.5, SAND), (-60, {**CLAY, "c_kpa": 3}))
    plain = plain_slip_fs(deeper(read(DOUBLE, layers=ground)), 7)
    finding = found(DOUBLE, "slip", layers=ground)
    assert (finding.status, finding.value) == ("fail", near(plain, 0.03))


def test_piles_through_mud_do_not_clear_the_slip():
    mud = {**CLAY, "c_kpa": 4}
    piled = {**PILES, "pile_length_m": 12}
    finding = found(L_WALL, "slip", **piled, layers=layers((-10, mud), (-60, SAND)))
    assert finding.status == "no_data" and "through the piles" in finding.reason
    assert found(L_WALL, "slip", **piled, **mud).status == "fail"


def test_a_zero_in_a_pile_field_puts_no_wall_on_piles():
    assert found(L_WALL, "sliding", pile_pull_kn=0).status == "fail"


def test_rock_holds_a_base_by_friction_alone():
    rock = {"soil": "rock", "unit_weight_kn_m3": 22, "c_kpa": 500, "phi_deg": 0}
    finding = found(INVERTED_L, "sliding", **rock)
    # Base 147, stem 36.75 and water 177.87, less 155.82 of uplift; the rock does not push.
    assert (finding.status, finding.value) == ("fail", near(0.6 * 205.8 / (85.26 + 1.83)))


def test_creep_paths_of_concrete_walls():
    def length_m(data, **changes):
        return steps(data, "creep", **changes)["L"]

    assert length_m(L_WALL, riverside_cutoff_m=4, **LEVEL_FILL) == near(1 + 8 + 2 + 1)
    assert length_m(INVERTED_L, riverside_cutoff_m=4, apron_length_m=9) == near(12)
    assert length_m(INVERTED_L, **LEVEL_FILL) == near(4 + 5.5 / 3)
    assert length_m(INVERTED_L, **{**LEVEL_FILL, "riverside_fill_z_m": 1}) == near(4 + 1)
    assert length_m(INVERTED_T, riverside_cutoff_m=3, landside_cutoff_m=3) == near(16)
    long = {"riverside_cutoff_m": 5, "landside_cutoff_m": 5}
    assert length_m(INVERTED_T, **long) == near(4 + 10 + 6)
    assert found(INVERTED_T, "creep", **long).warnings


def test_creep_ratio_is_the_worst_soil_s_even_under_a_light_cover():
    assert found(L_WALL, "creep", layers=layers((-15, CLAY), (-40, SAND))).limit == 3
    assert found(L_WALL, "creep", layers=layers((-3, CLAY), (-40, SAND))).limit == 7
    assert found(L_WALL, "creep", **CLAY, n_value=10).limit == 1.8
    assert found(L_WALL, "creep", creep_ratio=5).limit == 5


@pytest.mark.parametrize(
    ("name", "ratio"),
    [
        *((name, 8.5) for name in ("微細砂", "礫混じり微細砂", "微砂", "極細砂", "微細～細砂")),
        *(("Very fine sand", 8.5), ("細砂", 7), ("微細砂混じり粗砂", 7)),
    ],
)
def test_very_fine_sand_creeps_as_silt_does(name, ratio):
    assert found(L_WALL, "creep", layers=layers((-40, {**SAND, "name": name}))).limit == ratio


def test_inverted_l_wall_by_hand():
    # Base 147 at 3, stem 36.75 at 5.75, water 177.87 and soil 148.5 at 2.75. The head falls from
    # 3.3 by eighths, or by quarters with the base at a third; the uplift is 155.82 either way.
    vertical = 147 + 36.75 + 177.87 + 148.5 - 155.82
    water, earth = 4.9 * (3.3**2 - 0.09) + 32.34, 3 * 16 / 2
    finding = found(INVERTED_L, "sliding", **LEVEL_FILL)
    assert finding.value == near(vertical * math.tan(math.radians(30)) / (water + earth))
    assert (finding.limit, finding.basis) == (1.5, "assumed")
    thrust = 8.82 * 2.5 + 44.1 * 2 + 32.34 * 0.5 + 24 * 4 / 3
    moment = thrust + 36.75 * 2.75 - 326.37 * 0.25 + 9.8 * 3.3 * 0.75 * 36 / 12
    finding = found(INVERTED_L, "overturning", **LEVEL_FILL)
    assert (finding.value, finding.limit) == near((moment / vertical, 1))


def test_an_apron_adds_uplift():
    without, with_apron = (found(INVERTED_L, "sliding", apron_length_m=m).value for m in (0, 4))
    assert with_apron < 0.9 * without


def test_pile_reactions_and_member_stresses_by_hand():
    # V = 147 + 36.75 − 155.82; about the middle, thrust 126.92, stem −101.06, uplift 72.77.
    capacities = {**PILES, "pile_push_kn": 70, "pile_pull_kn": 30, "pile_lateral_kn": 100}
    by_check = {f.check: f for f in checked(L_WALL, **capacities, base_steel_mm2_m=2000).findings}
    moment = 22.05 + 88.2 + 16.17 + 0.5 - 101.06 + 72.77
    assert by_check["wall_pile_push"].value == near(27.93 + moment / 2)
    assert by_check["wall_pile_pull"].value == near(moment / 2 - 27.93)
    assert by_check["wall_pile_lateral"].value == near(85.26 + 1.5)
    assert [by_check[f"wall_{name}"].status for name in ("pile_push", "pile_pull", "sliding")] == [
        "fail",
        "pass",
        "not_required",
    ]
    # p = 0.005 gives k = 0.3195 and j = 0.8935 in the handbooks' tables.
    stem = steps(L_WALL, "stem", stem_steel_mm2_m=1900)
    assert (stem["M"], stem["S"], stem["k"]) == near((57.33, 52.92, 0.3195), 1e-3)
    assert stem["σs"] == near(57.33e6 / (1900 * 0.8935 * 380), 1e-3)


def test_toe_carries_the_ground_reaction():
    changes = {**LEVEL_FILL, "base_steel_mm2_m": 2000, "toe_length_m": 4.5, "base_width_m": 9}
    moments = []
    for loads in checked(INVERTED_T, **changes).detail.cases:
        x = 4.5 + (np.arange(1000) + 0.5) * 0.0045
        ground = loads.vertical_kn / 9 + loads.moment_knm * (x - 4.5) * 12 / 9**3
        uplift = 9.8 * (np.interp(x, [0, 9], loads.heads_z_m) + 1)
        moments.append((ground + uplift - 24.5) @ (x - 4.5) * 0.0045)
    assert steps(INVERTED_T, "base", **changes)["M"] == near(max(moments), 1e-3)


def test_a_wall_that_floats_or_is_undermined_fails():
    light = {f.check: f.status for f in checked(L_WALL, base_thickness_m=0.3, scour_m=0).findings}
    assert {light[f"wall_{name}"] for name in ("sliding", "overturning", "bearing")} == {"fail"}
    finding = found(INVERTED_L, "bearing", **LEVEL_FILL, scour_m=1.2)
    assert finding.status == "fail" and "scour" in finding.reason


def test_what_is_absent_is_named_and_never_passes():
    needs = {
        "bending": "sheet_inertia_cm4_m, n_value, sheet_modulus_cm3_m",
        "tie": "tie_area_mm2",
        "wale": "wale_modulus_cm3",
        "shear": "sheet_modulus_cm3_m",
        "slab_uplift": "slab_thickness_m",
        "apron_length": "apron_length_m",
    }
    for check, keys in needs.items():
        finding = found(DOUBLE, check, embedment_m=10)
        assert finding.status == "no_data" and keys in finding.reason
    assert "pile_rows" in found(L_WALL, "pile_push", foundation="piles").reason
    assert "pile_length_m" in found(L_WALL, "slip", **PILES, **{**CLAY, "c_kpa": 5}).reason
    assert found(INVERTED_L, "slab_uplift", **LEVEL_FILL).status == "no_data"


def test_basis_follows_defaults_and_sources():
    given = {
        "overflow_depth_m": 0.3,
        "riverside_ground_z_m": 0,
        "fill_c_kpa": 0,
        "fill_phi_deg": 30,
    }
    assert found(DOUBLE, "sliding").basis == "assumed"
    assert found(DOUBLE, "sliding", **given).basis == "measured"
    guessed = layers((-40, {**SAND, "sources": {"phi_deg": "correlation"}}))
    assert found(DOUBLE, "sliding", **given, layers=guessed).basis == "assumed"


@pytest.mark.parametrize(
    ("data", "changes", "named"),
    [
        (DOUBLE, {"width_m": None}, "width_m is missing"),
        (DOUBLE, {"width_m": None, "tie_depth_m": None}, "width_m, tie_depth_m are missing"),
        (DOUBLE, {"width_m": 6000}, "width_m"),
        (DOUBLE, {"width_m": float("nan")}, "width_m"),
        (DOUBLE, {"crest_z_m": -1}, "crest_z_m"),
        (DOUBLE, {"tie_depth_m": 5}, "tie_depth_m"),
        (DOUBLE, {"lower_tie_depth_m": 0.5}, "lower_tie_depth_m"),
        (DOUBLE, {"embedment_m": 0.4, "scour_m": 0.5}, "embedment_m"),
        (DOUBLE, {"riverside_ground_z_m": -7}, "riverside_ground_z_m"),
        (DOUBLE, {"riverside_fill_z_m": 2}, "riverside_fill_width_m"),
        (DOUBLE, {"phi_deg": 0.52}, "phi_deg"),
        (DOUBLE, {"soil": None}, "soil"),
        (DOUBLE, {"base_width_m": 3}, "base_width_m"),
        (DOUBLE, {"layers": layers((-5, SAND))}, "layers"),
        (DOUBLE, {"layers": layers((-20, SAND), (-10, SAND))}, "layer 2: bottom_z_m"),
        (INVERTED_T, {"toe_length_m": 5.5}, "base_width_m"),
        (L_WALL, {"base_thickness_m": 4}, "base_thickness_m"),
        (L_WALL, {"pile_edge_m": 3}, "pile_edge_m"),
        (L_WALL, {"pile_rows": 2.5}, "pile_rows"),
        (L_WALL, {"foundation": "spread", "pile_rows": 2}, "pile_rows"),
    ],
)
def test_refused_by_name(data, changes, named):
    with pytest.raises(InputError, match=f"wall.json.*{named}"):
        read(data, **changes)


@pytest.mark.parametrize("name", KIND)
def test_examples_pass_are_drawn_and_size_to_a_least_wall(name):
    data = json.loads((EXAMPLES / f"{name}.json").read_text(encoding="utf-8"))
    kind, wall = KIND[name], read(data)
    outcome = kind.check(wall)
    assert [f.check for f in outcome.findings] == [c.check for c in kind.criteria]
    assert {f.status for f in outcome.findings} == {"pass", "not_required"}
    with speaking("ja"):
        assert "越流水位" in svg(wall_scene(wall, outcome, 600, 300))
        assert "有効浸透路長" in wall_working(wall, outcome)
    least = kind.size(wall).dimensions
    assert len(least) == 2
    assert {f.status for f in checked(data, **least).findings} == {"pass", "not_required"}
    for key, value in least.items():
        smaller = checked(data, **{**least, key: value - 0.1})
        assert {f.status for f in smaller.findings} > {"pass", "not_required"}, key


def test_sizing_says_what_stands_in_its_way():
    size = KIND["double_sheet_pile"].size
    thin = size(read(DOUBLE, **{**STEEL, "tie_area_mm2": 100}))
    assert not thin.dimensions and "Tie stress" in thin.reason
    shallow = size(read(DOUBLE, layers=layers((-7, SAND))))
    assert not shallow.dimensions and "6.9" in shallow.reason
    unknown = size(read(DOUBLE, sheet_modulus_cm3_m=2000))
    assert unknown.dimensions and "Tie stress" in unknown.reason
