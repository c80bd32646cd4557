"""The sabo dam, against the guideline's closed forms and tables, and balances worked by hand."""

import math

import numpy as np
import pytest
from scipy.integrate import quad
from structure_rows import example

from teibo.core.checks.sabo.loads import zangar_cm, zangar_eta_lambda
from teibo.core.checks.sabo.tables import critical_speed_cm_s
from teibo.core.errors import InputError
from teibo.core.structures.file import structure_from_dict
from teibo.core.structures.run import check_structure

PLAIN = {
    **{"format": "teibo-structure/1", "kind": "sabo_dam", "height_m": 10, "crest_width_m": 3},
    **{"upstream_slope": 0.5, "downstream_slope": 0.2, "foundation": "gravel"},
    **{"overflow_depth_m": 2, "debris_flow": False},
}
DEBRIS = {
    **{"debris_flow": True, "debris_depth_m": 1.5},
    **{"debris_speed_m_s": 6, "debris_unit_weight_kn_m3": 17},
}
HIGH = {"height_m": 20, "foundation": "medium_rock", "spillway_height_m": 2.6}
# Ws1 = 18 − 0.7 × 9.8 = 11.14, the guideline's own example.
SILTED = {"silt_depth_m": 12, "silt_unit_weight_kn_m3": 18}


def checked(base=PLAIN, sizing=False, **changes):
    return check_structure(structure_from_dict({**base, **changes}, "dam"), sizing)


def finding(result, name):
    return next(each for each in result.findings if each.check == f"dam_{name}")


def balance(result, case, wing=False):
    return next(b for b in result.outcome.detail.sections[wing].balances if b.case.name == case)


def forces(result, case, wing=False):
    loads = balance(result, case, wing).loads
    return {each.symbol: (each.vertical_kn, each.horizontal_kn, each.arm_m) for each in loads}


def test_the_flood_on_a_low_dam_at_the_slope_of_equation_a():
    m = max(np.roots([1.2, 1.66335, -0.93981]))
    result = checked(upstream_slope=float(m))
    whole = balance(result, "flood").whole
    assert whole == pytest.approx((1814.29, 823.90, 11260.6, 9.310), rel=2e-5, abs=1e-3)
    assert whole.x_m == pytest.approx(6.2067, abs=1e-4)
    assert whole.edge_stresses_kpa == pytest.approx((0, 389.75), abs=0.01)
    assert finding(result, "sliding").value == pytest.approx(1.321, abs=1e-3)
    assert finding(result, "sliding").limit == 1.2
    assert finding(result, "shear").value == pytest.approx(823.9 / 9.31, rel=1e-4)


def test_a_steeper_face_fails_and_the_ground_takes_no_tension():
    result = checked(upstream_slope=0.4)
    whole = balance(result, "flood").whole
    assert whole.x_m / 9 == pytest.approx(0.6769, abs=1e-4)
    assert whole.edge_stresses_kpa[0] == pytest.approx(-11.98, abs=0.01)
    assert finding(result, "middle_third").status == "fail"
    peak_kpa = 2 * whole.vertical_kn / (3 * 9 * (1 - 0.6769))
    assert finding(result, "bearing").value == pytest.approx(peak_kpa, rel=2e-4)


def test_a_dam_that_overturns_passes_no_check_of_stress():
    result = checked(upstream_slope=0, downstream_slope=0, foundation="hard_rock")
    names = "middle_third", "sliding", "bearing", "compression"
    assert {finding(result, name).status for name in names} == {"fail"}


@pytest.mark.parametrize(("case", "h3", "k"), [("flood", 2, 0), ("normal", 0, 0.12)])
def test_a_high_dam_at_the_slope_of_equation_b(case, h3, k):
    """2-1-39, whose last term is ω(β + n)²."""
    n, a, b, e, w, mu, ce = 0.2, h3 / 20, 3 / 20, 12 / 20, 1.5 / 20, 1 / 3, 0.3
    g, d, head = 22.56 / 9.8, 11.14 / 9.8, 1 + a - w
    square = head * (1 - mu) + d * (2 * e**2 - e**3)
    linear = 2 * (n + b) * (1 + d * e**2 - mu * head - w) + n * (4 * a + g) + 2 * a * b - g * k
    rest = -(1 + 3 * a) - (mu * head + w) * (n + b) ** 2 - d * ce * e**3 - g * k * (n + 3 * b)
    rest += -1.4 * k + a * b * (4 * n + b) + g * (3 * n * b + b**2 + n**2)
    m = float(max(np.roots([square, linear, rest])))
    given = {**HIGH, **SILTED, "tailwater_depth_m": 1.5, "hydrodynamic": "westergaard"}
    whole = balance(checked(**given, upstream_slope=m), case).whole
    assert whole.x_m == pytest.approx(2 / 3 * whole.base_m, rel=1e-9)


def test_a_low_wing_at_the_slope_of_its_equation():
    wing = {"spillway_height_m": 2.6, "wing_upstream_slope": 0.2}
    whole = balance(checked(**wing, wing_downstream_slope=0.3449), "flood", True).whole
    assert whole.x_m / whole.base_m == pytest.approx(2 / 3, abs=5e-5)
    steep = {**wing, "wing_downstream_slope": 0.3}
    assert finding(checked(**steep), "wing_middle_third").status == "fail"
    assert finding(checked(**steep, wing_tension_kpa=100), "wing_middle_third").status == "pass"


@pytest.mark.parametrize(("case", "h3", "k"), [("flood", 2, 0), ("normal", 0, 0.12)])
def test_a_high_wing_at_the_slope_of_its_equation(case, h3, k):
    """2-1-45."""
    m, a, b, e, t, mu, ce = 0.1, h3 / 20, 3 / 20, 12 / 20, 2.6 / 20, 1 / 3, 0.3
    g, d, up = 22.56 / 9.8, 11.14 / 9.8, mu * (1 + a)
    linear = (2 * (1 + 2 * a + e**2 * d) + g) * m + g * (b * (3 + 4 * t) - k) - 2 * up * (m + b)
    rest = ((1 + a) * (1 - mu) + d * (2 * e**2 - e**3)) * m**2 + b**2 * (g * (1 + t) - up)
    rest += (2 * b * (1 + 2 * a - g * t + e**2 * d - up) - g * k) * m
    rest += -3 * g * k * b * (1 + t) ** 2 - (1 + a) ** 3 * (1 + 1.4 * k) - e**3 * d * ce
    n = float(max(np.roots([g - up, linear, rest])))
    result = checked(**HIGH, **SILTED, wing_upstream_slope=m, wing_downstream_slope=n)
    whole = balance(result, case, True).whole
    assert whole.x_m == pytest.approx(2 / 3 * whole.base_m, rel=1e-9)


def test_an_empty_wing_is_shaken_upstream():
    result = checked(**HIGH, wing_upstream_slope=0, wing_downstream_slope=0.9)
    # Areas 60, 180 and 7.8 m², at x = 1.5, 9 and 1.5, and z = 10, 20/3 and 21.3.
    x_m = (90 + 1620 + 11.7 - 0.12 * (600 + 1200 + 166.14)) / 247.8
    found = finding(result, "wing_middle_third")
    assert (found.status, found.value) == ("fail", pytest.approx(10.5 - x_m))
    assert found.reason.startswith("Earthquake, empty")


def test_zangar():
    shares = {0.1: (0.0390296, 0.3855282), 0.5: (0.5154258, 0.3857722), 1: (1.4520648, 0.4017268)}
    for share, tabled in shares.items():
        assert zangar_eta_lambda(share) == pytest.approx(tabled, abs=1e-7)
    assert zangar_cm(0.5) == pytest.approx(0.5618, abs=1e-4)
    found = forces(checked(**HIGH), "normal")
    assert found["PdH"] == pytest.approx((0, 191.9, 0.4017 * 20), abs=0.05)
    assert found["Pdv"] == pytest.approx((191.9 / 2, 0, 0.4017 * 10), abs=0.05)


def test_the_debris_flows_table():
    """表2-1-17 with H − h = 8.5, and Ws1 = 0.6 × (2600 − 1201) × 9.8 N/m³."""
    found = forces(checked(**DEBRIS), "debris")
    expected = {
        "Pv1": (212.60, 0, 1.4167),
        "PH1": (0, 425.19, 2.8333),
        "PH2": (0, 150.07, 4.25),
        "Pev": (148.58, 0, 1.4167),
        "PeH1": (0, 89.15, 2.8333),
        "PeH2": (0, 20.00, 4.25),
        "Pd1": (108.375, 0, 2.125),
        "Pd2": (9.5625, 0, 4.5),
        "F": (0, 93.67, 9.25),
    }
    assert set(found) == {"W1", "W2", "W3", *expected}
    for symbol, row in expected.items():
        assert found[symbol] == pytest.approx(row, abs=0.01), symbol


@pytest.mark.parametrize(("wing_m", "arm_m"), [(2.6, 10.75), (1.0, 10.25)])
def test_on_a_wing_the_flow_runs_above_the_spillway_but_not_over_the_top(wing_m, arm_m):
    result = checked(**DEBRIS, spillway_height_m=wing_m, wing_upstream_slope=0.2)
    found = forces(result, "debris", True)
    assert found["F"][2] == pytest.approx(arm_m)
    # The flow's weight is that of all of it above the sloping face, which is 2 m wide.
    area_m2 = quad(lambda x: arm_m + 0.75 - max(arm_m - 0.75, 5 * x), 0, 2, points=[1.9])[0]
    weight_kn = sum(row[0] for symbol, row in found.items() if symbol.startswith("Pd"))
    assert weight_kn == pytest.approx(17 * area_m2)


def test_the_cases_follow_the_height():
    def cases(height_m):
        sections = checked(**DEBRIS, **{**HIGH, "height_m": height_m}).outcome.detail.sections
        return [sorted({each.case.name for each in own.balances}) for own in sections]

    assert cases(14.99) == [["debris", "flood"]]
    assert cases(15) == [["debris", "flood", "normal"], ["empty"]]


def test_silt_of_unknown_depth_holds_no_dam_down():
    given = {**HIGH, "upstream_slope": 0.7}
    assert finding(checked(**given, silt_depth_m=20), "middle_third").status == "pass"
    assert finding(checked(**given), "middle_third").status == "fail"


@pytest.mark.parametrize(("offset_m", "apron_m"), [(0, 0), (6, 0), (17, 8), (22, 8)])
def test_uplift_follows_the_path_around_a_cutoff(offset_m, apron_m):
    given = {"cutoff_depth_m": 4, "cutoff_offset_m": offset_m, "apron_length_m": apron_m}
    lift_kn, _, arm_m = forces(checked(**{**HIGH, "foundation": "gravel"}, **given), "flood")["U1"]

    def kpa(x):  # μ is 1 on gravel
        return 9.8 * 22 * (1 - (x + 8 * (x > offset_m)) / (17 + 8 + apron_m))

    jump = [min(offset_m, 17)]
    assert -lift_kn == pytest.approx(quad(kpa, 0, 17, points=jump)[0])
    assert -lift_kn * arm_m == pytest.approx(quad(lambda x: x * kpa(x), 0, 17, points=jump)[0])


def test_bearing_is_also_found_without_uplift():
    result = checked(**HIGH, **SILTED, upstream_slope=1.0, tailwater_depth_m=5)
    balances = result.outcome.detail.sections[0].balances
    lifted_kpa = max(each.whole.peak_kpa for each in balances)
    assert finding(result, "bearing").value == pytest.approx(lifted_kpa + 9.8 * 5)  # at the toe


@pytest.mark.parametrize(
    ("given", "friction", "shear_kpa", "required"),
    [
        ({"foundation": "hard_rock"}, 1.2, 500, 4),
        ({"foundation": "soft_rock_1", "concrete_shear_kpa": 2760}, 0.7, 600, 4),
        ({"foundation": "boulders"}, 0.7, 0, 1.2),
        ({"shear_strength_kpa": 100, "friction_coefficient": 0.5}, 0.5, 100, 1.2),
    ],
)
def test_sliding(given, friction, shear_kpa, required):
    found = finding(checked(**given), "sliding")
    vertical_kn = 22.56 * 65 + 11.77 * (25 + 10 + 6)
    assert found.value == pytest.approx((friction * vertical_kn + shear_kpa * 10) / 823.9)
    assert found.limit == required
    assert finding(checked(height_m=15), "sliding").limit == 1.5


def test_a_wing_on_other_ground_borrows_no_constant():
    rock = {"foundation": "hard_rock", "allowable_bearing_kpa": 5000, "spillway_height_m": 2.6}
    result = checked(**rock, wing_foundation="sand", creep_soil="fine_sand")
    assert finding(result, "wing_bearing").limit == 250
    assert finding(result, "piping_lane").status == "fail"


def test_piping():
    given = {"cutoff_depth_m": 6, "apron_length_m": 14, "tailwater_depth_m": 3}
    result = checked(**given, creep_soil="coarse_gravel", grain_size_mm=0.3, porosity=0.2)
    found = [finding(result, f"piping_{name}") for name in ("bligh", "lane", "justin")]
    assert [each.value for each in found] == pytest.approx([4, 20 / 9, 0.085 * 0.25 / 0.2])
    assert [each.limit for each in found] == pytest.approx([6, 3, 5.60], abs=0.005)
    assert [each.status for each in found] == ["fail", "fail", "pass"]
    for grain_mm, tabled in ((5, 22.86), (0.8, 9.14), (0.05, 2.29), (0.01, 1.02)):
        assert critical_speed_cm_s(grain_mm) == pytest.approx(tabled, abs=0.01)
    assert not found[2].warnings
    assert finding(checked(grain_size_mm=50, k_cm_s=5), "piping_justin").warnings
    assert finding(checked(creep_soil="cobbles"), "piping_bligh").status == "not_required"
    assert finding(checked(foundation="soft_rock_1"), "piping_lane").status == "not_required"


def test_the_flows():
    dam = example("sabo_dam")
    facts = checked(dam).outcome.facts
    depth_m = facts["design_depth_m"]
    assert (0.71 * depth_m + 1.77 * 8) * depth_m**1.5 == pytest.approx(32, rel=2e-3)  # 2-1-24
    share = 1200 * 0.2 / (1400 * (math.tan(math.radians(35)) - 0.2))
    peak_m3_s, root = 0.01 * 0.6 * 3000 / share, math.sin(math.atan(0.2)) ** 0.5
    flow_m = (0.1 * peak_m3_s / (8 * root)) ** 0.6
    assert facts["debris_depth_m"] == pytest.approx(flow_m)
    assert facts["debris_speed_m_s"] == pytest.approx(peak_m3_s / (8 * flow_m))
    force_kn = (2.6 * share + 1.2 * (1 - share)) * peak_m3_s**2 / (64 * flow_m)
    assert facts["debris_force_kn_m"] == pytest.approx(force_kn)

    def depth(**changes):
        return checked(dam, **changes).outcome.facts["design_depth_m"]

    assert depth(boulder_size_m=1.9) == 1.9
    assert depth(boulder_size_m=1.9, flood_depth_only=True) == depth_m
    surge = {"debris_discharge_m3_s": 200, "spillway_side_slope": 0}
    assert depth(**surge) == pytest.approx((20 / 8 / math.sin(math.atan(0.4 / 3)) ** 0.5) ** 0.6)


def test_the_discharge_from_rain_satisfies_both_of_its_equations():
    dam = example("sabo_dam", ["discharge_m3_s"], debris_volume_m3=None, debris_flow="no")
    result = checked(dam, catchment_km2=2, daily_rain_mm=300, runoff_coefficient=0.8)
    rain_mm_h = result.outcome.facts["design_discharge_m3_s"] / 1.5 * 3.6 / 2
    hours = 2 * 2**0.22 * rain_mm_h**-0.35
    assert rain_mm_h == pytest.approx(0.8 * 12.5 * (hours / 24) ** -0.5)
    assert "rational formula" in finding(result, "sliding").reason


@pytest.mark.parametrize(
    ("discharge", "slope", "needed_m"),
    [(50, 0.15, 3.0), (50, 0.149, 2.8), (50, 0.03, 2.6), (200, 0.01, 2.8), (500, 0.01, 3.0)],
)
def test_freeboard(discharge, slope, needed_m):
    spillway = {"spillway_width_m": 200, "spillway_height_m": 2.8}
    found = finding(
        checked(**spillway, discharge_m3_s=discharge, bed_slope=slope), "spillway_height"
    )
    assert (found.limit, found.status) == (needed_m, "pass" if needed_m <= 2.8 else "fail")


def test_the_crest_and_the_downstream_face():
    def limit(name, **changes):
        return finding(checked(**DEBRIS, **changes), name).limit

    assert [limit("crest_width", boulder_size_m=size) for size in (1, 1.8, 2.5)] == [3, 3.6, 5]
    assert limit("crest_width", boulder_size_m=2.5, crest_protected="yes") == 4
    assert limit("downstream_slope", downstream_slope=0.5) == pytest.approx(3 / 7)
    assert limit("downstream_slope", downstream_slope=0.5, bedload_speed_m_s=15) == 1
    assert finding(checked(downstream_slope=0.5), "downstream_slope").status == "no_data"


@pytest.mark.parametrize(
    "key",
    [
        *("foundation", "spillway_width_m", "spillway_height_m", "discharge_m3_s"),
        *("bed_slope", "boulder_size_m", "debris_volume_m3", "stream_width_m"),
    ],
)
def test_what_is_absent_is_named_and_never_passes(key):
    result = checked(example("sabo_dam", [key]), sizing=True)
    assert result.status == "no_data"
    assert all(key in each.reason for each in result.findings if each.status == "no_data")
    assert not result.sizing.dimensions and key in result.sizing.reason


def test_a_case_that_fails_does_so_whatever_else_is_absent():
    result = checked(example("sabo_dam", ["bed_slope"]), upstream_slope=0.2)
    assert finding(result, "middle_third").status == "fail"


def test_defaults_make_a_finding_assumed():
    found = finding(checked(), "bearing")
    assert found.basis == "assumed" and "qa=400" in found.reason and "Wc=22.56" in found.reason
    given = {"concrete_unit_weight_kn_m3": 23, "water_unit_weight_kn_m3": 12}
    assert finding(checked(**given, allowable_bearing_kpa=350), "bearing").basis == "measured"


def test_the_least_slopes_are_those_of_the_equations_rounded_up():
    wing = {"spillway_height_m": 2.6, "wing_upstream_slope": 0.2, "foundation": "hard_rock"}
    sized = checked(**wing, sizing=True).sizing.dimensions
    assert sized == {"upstream_slope": 0.44, "wing_downstream_slope": 0.35}


@pytest.mark.parametrize(
    "changes",
    [
        {"height_m": 25, "foundation": "medium_rock", "upstream_slope": 0.1},
        {"downstream_slope": 0.6},
        {"foundation": "sand", "piping_method": "justin", "grain_size_mm": 0.3},
        {
            **{"foundation": "boulders", "piping_method": "creep", "creep_soil": "cobbles"},
            **{"cutoff_depth_m": 12.7, "upstream_slope": 0.7, "wing_downstream_slope": 0.7},
        },
    ],
)
def test_the_sized_dam_passes_and_a_steeper_one_does_not(changes):
    dam = example("sabo_dam", **changes)
    sized = checked(dam, sizing=True).sizing.dimensions
    assert checked(dam, **sized).status == "pass"
    for key in ("upstream_slope", "wing_downstream_slope"):
        assert checked(dam, **{**sized, key: sized[key] - 0.01}).status == "fail"


def test_a_wing_on_the_same_ground_keeps_what_was_measured():
    given = {"spillway_height_m": 2.6, "allowable_bearing_kpa": 300, "wing_foundation": "gravel"}
    assert finding(checked(**given), "wing_bearing").limit == 300


def test_a_wing_on_another_kind_of_ground_borrows_no_laxer_factor():
    rock = checked(spillway_height_m=2.6, sliding_factor=1.2, wing_foundation="soft_rock_1")
    assert [finding(rock, name).limit for name in ("sliding", "wing_sliding")] == [1.2, 4]
    loose = checked(**HIGH, uplift_coefficient=0.4, wing_foundation="gravel")
    lifts_kn = [-forces(loose, "flood", wing)["U1"][0] for wing in (False, True)]
    assert lifts_kn == pytest.approx([mu * 9.8 * 22 * 17 / 2 for mu in (0.4, 1)])


def test_a_cutoff_of_unknown_place_is_not_credited_with_the_best_one():
    def status(**changes):
        given = {**HIGH, "uplift_coefficient": 1, "cutoff_depth_m": 10, "upstream_slope": 1.2}
        return finding(checked(**{**given, **changes}), "middle_third").status

    assert [status(cutoff_offset_m=x_m) for x_m in (0, 24)] == ["pass", "fail"]
    assert (status(), status(upstream_slope=0.3)) == ("no_data", "fail")
    assert status(height_m=10) == "pass"  # a low dam has no uplift


def test_the_silts_coefficient_is_not_worked_out_below_the_guidelines_range():
    for phi_deg, ce in ((35, 0.3), (45, 0.3), (30, 1 / 3)):
        found = forces(checked(**HIGH, **SILTED, silt_phi_deg=phi_deg), "flood")
        assert found["PeH1"][1] == pytest.approx(ce * 11.14 * 72)


def test_the_deposit_slope_is_never_steeper_than_one_in_six():
    surge = {"debris_discharge_m3_s": 200, "spillway_side_slope": 0, "bed_slope": 0.4}
    facts = checked(example("sabo_dam"), **surge, deposit_slope=0.3).outcome.facts
    assert facts["design_depth_m"] == pytest.approx((20 / 8 * 37**0.25) ** 0.6)


def test_a_flow_of_given_speed_is_deep_enough_to_carry_its_discharge():
    given = {"debris_discharge_m3_s": 72, "debris_speed_m_s": 3}
    for side, depth_m in ((0, 3), (2, 24 / 16)):  # 24 m², which is 16 m wide between banks of 1:2
        facts = checked(example("sabo_dam"), **given, stream_side_slope=side).outcome.facts
        assert facts["debris_depth_m"] == pytest.approx(depth_m)


@pytest.mark.parametrize(
    ("name", "key", "lax", "usual"),
    [
        ("sliding", "sliding_factor", 1.0, 1.2),
        ("middle_third", "water_unit_weight_kn_m3", 9.8, 11.77),
        ("bearing", "force_coefficient", 0.5, 1),
    ],
)
def test_a_value_laxer_than_the_guidelines_is_pointed_out(name, key, lax, usual):
    assert key in finding(checked(**DEBRIS, **{key: lax}), name).warnings[0]
    assert not finding(checked(**DEBRIS, **{key: usual}), name).warnings


def test_sizing_mends_piping_where_a_slope_can():
    """Lane: (b2/3 + 25.4) / 12 ≥ 2.5 needs b2 = 13.8 m, wherever the search starts."""
    given = {"foundation": "boulders", "piping_method": "creep", "creep_soil": "cobbles"}
    for slope in (0.3, 1.5):
        result = checked(**given, cutoff_depth_m=12.705, upstream_slope=slope, sizing=True)
        assert result.sizing.dimensions == {"upstream_slope": 0.88}


def test_a_sized_base_still_reaches_its_cutoff():
    given = {"foundation": "hard_rock", "cutoff_depth_m": 2, "cutoff_offset_m": 11.95}
    assert checked(**given, upstream_slope=0.8, sizing=True).sizing.dimensions == {
        "upstream_slope": 0.7
    }


def test_sizing_says_what_slopes_cannot_mend():
    assert "crest width" in checked(example("sabo_dam"), True, crest_width_m=2).sizing.reason
    soft = checked(example("sabo_dam"), True, foundation="clay").sizing
    assert not soft.dimensions and "no upstream_slope up to 2" in soft.reason


@pytest.mark.parametrize(
    "changes",
    [
        {"height_m": None},
        {"height_m": 0},
        {"upstream_slope": -0.2},
        {"crest_width_m": "3"},
        {"bed_slope": 5},
        {"foundation": "granite"},
        {"silt_depth_m": 11},
        {"cutoff_offset_m": 30},
        {"debris_depth_m": 1},
        {"debris_speed_m_s": 5},
        {"discharge_m3_s": 20, "clear_discharge_m3_s": 30},
        {"wing_upstream_slop": 0.1},
        {"overflow_depth_m": math.nan},
    ],
)
def test_what_is_impossible_is_refused_by_name(changes):
    with pytest.raises(InputError, match=next(iter(changes))):
        checked(**changes)
