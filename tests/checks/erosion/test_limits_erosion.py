"""The limits of erosion (河川堤防の構造検討の手引き 3.3, 5.3; 護岸の力学設計法).

docs/erosion.md says which of the revetments' constants are unconfirmed.
"""

import math

import pytest
from limits import AT_LEAST, AT_MOST, OVER, UNDER, around, says, verdicts
from sections import by_id, levee

from teibo.core.checks.groups import CRITERIA
from teibo.core.checks.run import check_section
from teibo.core.section.file import section_from_dict

PHI = 4 ** (1 / 6) / (0.032 * math.sqrt(9.8))
GRASS = {"depth_m": 4, "manning_n": 0.032, "duration_h": 48, "root_density_gf_cm3": 0.1}
FLOW = {
    "bend": "straight",
    "velocity_m_s": None,
    "energy_slope": 1 / 400,
    "channel_n": 0.05,
    "berm_width_m": 0,
}
KS = math.sqrt(0.8 * (1 - (0.5 / math.tan(math.radians(38))) ** 2))  # at 1:2
BLOCK = {
    "end_protected": True,
    **{"facing": "block", "block_mass_kg": 2240, "lift_area_m2": 2.18, "drag_area_m2": 0.89},
    **{"lift_coefficient": 0.11, "drag_coefficient": 0.51},
}
# It weighs 12.408 kN in water, and CL·Ab·lL + CD·Ad·lD is 2.535 m³.
LIFTING = {**BLOCK, "lift_arm_m": 3, "drag_arm_m": 4, "block_length_m": 1.5}


def eroded(**erosion):
    return check_section(section_from_dict(levee(erosion=erosion)), None, ["erosion"])


def grass(**changes):
    return by_id(eroded(**{**GRASS, **changes}))["vegetation"]


def revetted(name, revetment, **more):
    revetments = [{"slope": "low_bank", "slope_n": 2, **revetment}]
    return by_id(eroded(**{"velocity_m_s": 1, "depth_m": 4, **more}, revetments=revetments))[name]


@pytest.mark.parametrize(
    ("name", "expected"),
    [("vegetation", UNDER), ("revetment_facing", AT_MOST), ("foot_weight", OVER)],
)
def test_a_value_on_its_limit(name, expected):
    assert verdicts(CRITERIA[name]) == expected


@pytest.mark.parametrize(("roots", "alpha"), [(0.02, 8), (0.1, 4), (0.12, 3)])
def test_grass_resists_more_than_the_mean_friction_velocity(roots, alpha):
    limit_m_s = 2 / (alpha * math.log10(2880)) * PHI / 0.82
    found = [grass(root_density_gf_cm3=roots, velocity_m_s=v) for v in around(limit_m_s)[::2]]
    assert [each.status for each in found] == ["pass", "fail"]


@pytest.mark.parametrize(
    ("key", "limit", "others", "expected"),
    [
        ("root_density_gf_cm3", 0.02, {"velocity_m_s": 0.5}, ["no_data", "pass", "pass"]),
        ("root_density_gf_cm3", 0.12, {"velocity_m_s": 0.5}, ["pass", "pass", "no_data"]),
        ("velocity_m_s", 0.27 * PHI, {"duration_h": 1}, ["pass", "pass", "no_data"]),
        ("velocity_m_s", 2, {"root_density_gf_cm3": None}, ["pass", "pass", "no_data"]),
    ],
)
def test_grass_passes_only_within_the_range_of_its_rule(key, limit, others, expected):
    assert [grass(**others, **{key: value}).status for value in around(limit, 1e-5)] == expected


@pytest.mark.parametrize(("segment", "limit_m"), [("1", 40), ("2-1", 11), ("2-2", 6.6), ("3", 6.6)])
def test_the_berm_is_wider_than_one_flood_takes(segment, limit_m):
    found = [
        eroded(segment=segment, low_bank_height_m=2.2, berm_width_m=m) for m in around(limit_m)
    ]
    assert [by_id(each)["lateral_erosion"].status for each in found] == OVER


@pytest.mark.parametrize(("width_m", "expected"), [(8, [0, 0, 1]), (12, [1, 1, 0])])
def test_a_berm_of_two_to_three_bank_heights_is_named(width_m, expected):
    found = [eroded(segment="3", low_bank_height_m=4, berm_width_m=m) for m in around(width_m)]
    assert [says(by_id(each)["lateral_erosion"], "pass at 2") for each in found] == expected


@pytest.mark.parametrize(
    ("key", "limit", "others", "expected"),
    [
        ("bed_slope", 1 / 60, {}, ["1", "1", "M"]),
        ("bed_slope", 1 / 400, {}, ["2-1", "1", "1"]),
        ("bed_slope", 1 / 400, {"grain_size_mm": 1}, ["2-2", "2-2", "1"]),
        ("bed_slope", 1 / 5000, {}, ["3", "2-1", "2-1"]),
        ("bed_slope", 1 / 5000, {"grain_size_mm": 0.1}, ["3", "3", "2-2"]),
        ("grain_size_mm", 30, {"bed_slope": 1e-3}, ["2-1", "2-1", "1"]),
        ("grain_size_mm", 20, {}, ["2-1", "1", "1"]),
        ("grain_size_mm", 10, {}, ["2-2", "2-1", "2-1"]),
        ("grain_size_mm", 10, {"bed_slope": 1e-4}, ["2-2", "2-2", "2-1"]),
        ("grain_size_mm", 0.3, {}, ["3", "2-2", "2-2"]),
        ("grain_size_mm", 0.3, {"bed_slope": 1e-4}, ["3", "3", "2-2"]),
    ],
)
def test_the_segments_end_where_their_table_does(key, limit, others, expected):
    found = [eroded(**others, **{key: value}) for value in around(limit, limit / 1000)]
    assert [each.facts["segment"] for each in found] == expected


@pytest.mark.parametrize(
    ("facing", "limit_m_s"),
    [
        ({"facing": "riprap", "stone_size_m": 0.5}, 1.2 * math.sqrt(2 * 9.8 * 1.65 * KS * 0.5)),
        (
            {"facing": "gabion", "stone_size_m": 0.16},
            math.sqrt(0.1 * KS * 1.65 * 9.8 * 0.16) * (6 + 5.75),
        ),
        (BLOCK, 3.542),
        ({**BLOCK, "block_height_m": 0.4, "roughness_m": 0.04}, 3.542 * 17.5 / 14.25),
        (LIFTING, math.sqrt(1.5 * 12.408 * math.sqrt(0.8) / 2.535)),
    ],
)
def test_a_facing_stands_up_to_its_velocity(facing, limit_m_s):
    found = [
        revetted("revetment_facing", facing, velocity_m_s=limit_m_s + d) for d in (-0.004, 0.004)
    ]
    assert [each.status for each in found] == ["pass", "fail"]


@pytest.mark.parametrize(
    ("facing", "n", "expected"),
    [
        ({"facing": "gabion", "stone_size_m": 0.2}, 1.5, ["no_data", "pass", "pass"]),
        (BLOCK, 1 / 0.65, ["no_data", "no_data", "pass"]),
        ({"facing": "riprap", "stone_size_m": 2}, 1 / math.tan(math.radians(38)), OVER),
    ],
)
def test_the_steepest_slope_on_which_a_facing_lies_by_itself(facing, n, expected):
    facings = ({**facing, "slope_n": each} for each in around(n))
    found = [revetted("revetment_facing", each, velocity_m_s=0.1) for each in facings]
    assert [each.status for each in found] == expected


@pytest.mark.parametrize(
    ("foot", "density", "a", "beta"),
    [
        ("symmetric", 2.22, 1.2, 1.5),
        ("flat", 2.03, 0.54, 2.0),
        ("tetrahedral", 2.35, 0.83, 1.4),
        ("three_point", 2.25, 0.45, 2.3),
        ("rectangular", 2.09, 0.79, 2.8),
    ],
)
def test_a_foot_block_is_heavier_than_its_formula_asks(foot, density, a, beta):
    needed_kg = a / (density - 1) ** 3 * 1000 * density / 9.8**3 * (7 / beta) ** 6
    blocks = ({"foot": foot, "foot_mass_kg": kg} for kg in around(needed_kg, 0.1)[::2])
    statuses = [revetted("foot_weight", each, velocity_m_s=7).status for each in blocks]
    assert statuses == ["fail", "pass"]


@pytest.mark.parametrize(
    ("name", "key", "limit", "others", "expected"),
    [
        ("revetment_foundation", "foundation_z_m", -5, {}, AT_MOST),
        ("revetment_foundation", "foundation_z_m", -3, {"foot_z_m": -3}, AT_MOST),
        ("foot_width", "foot_width_m", 2 + 2 / 0.5, {"foot_z_m": -3}, AT_LEAST),
        ("foot_width", "foot_width_m", 2, {"foot_z_m": -6}, AT_LEAST),
    ],
)
def test_a_footing_against_a_bed_scoured_to_five_metres(name, key, limit, others, expected):
    found = [revetted(name, {**others, key: m}, deepest_bed_z_m=-5) for m in around(limit)]
    assert [each.status for each in found] == expected


def test_foot_protection_as_wide_as_the_water_over_it_slows_the_flow_by_a_tenth():
    feet = ({**BLOCK, "foot_z_m": -1, "foot_width_m": m} for m in around(4))
    speeds = [revetted("revetment_facing", each, **FLOW).value for each in feet]
    assert speeds == pytest.approx([4 ** (2 / 3) * share for share in (1, 0.9, 0.9)])


@pytest.mark.parametrize(("scour_m", "alpha1"), [(0, 1), (7.9, 1.9875), (8.1, 2)])
def test_scour_speeds_a_straight_channel_up_to_twice(scour_m, alpha1):
    found = revetted("revetment_facing", BLOCK, **FLOW, scour_depth_m=scour_m)
    assert found.value == pytest.approx(4 ** (2 / 3) * alpha1)
