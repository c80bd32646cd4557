"""The limits and tables of a gravity sabo dam (砂防技術指針 第2編 第1章)."""

import math

import pytest
from limits import AT_LEAST, AT_MOST, UNDER, around, astride, says, verdicts

from teibo.core.checks.sabo.criteria import CRITERIA
from teibo.core.structures.file import structure_from_dict
from teibo.core.structures.run import check_structure

# A base of 10 m under 12 m of head, with V = 1948.97 and H = 823.9 kN/m.
PLAIN = {
    **{"format": "teibo-structure/1", "kind": "sabo_dam", "height_m": 10, "crest_width_m": 3},
    **{"upstream_slope": 0.5, "downstream_slope": 0.2, "foundation": "gravel"},
    **{"overflow_depth_m": 2, "debris_flow": False},
}


def found(name, **changes):
    result = check_structure(structure_from_dict({**PLAIN, **changes}, "dam"), False)
    return next(each for each in result.findings if each.check == f"dam_{name}")


def statuses(name, key, limit, **others):
    return [found(name, **{**others, key: value}).status for value in around(limit)]


def test_a_value_on_its_limit():
    least = ("sliding", "bligh", "lane", "width", "height")
    for each in CRITERIA:
        expected = AT_LEAST if each.check.endswith(least) else AT_MOST
        assert verdicts(each) == (UNDER if "justin" in each.check else expected), each.check


@pytest.mark.parametrize(
    ("ground", "shear_kpa", "friction", "bearing_kpa", "low_fs", "high_fs"),
    [
        ("hard_rock", 3000, 1.2, 6000, 4, 4),
        ("medium_rock", 2000, 1.0, 4000, 4, 4),
        ("soft_rock_2", 1000, 0.8, 2000, 4, 4),
        ("soft_rock_1", 600, 0.7, 1200, 4, 4),
        ("boulders", 0, 0.7, 600, 1.2, 1.5),  # 3.5.3 (2) leaves out the shear of loose ground
        ("gravel", 0, 0.6, 400, 1.2, 1.5),
        ("sand", 0, 0.55, 250, 1.2, 1.5),
        ("clay", 0, 0.45, 100, 1.2, 1.5),
    ],
)
def test_the_table_of_grounds(ground, shear_kpa, friction, bearing_kpa, low_fs, high_fs):
    """表2-1-8, under concrete that is stronger than any of them."""
    sliding = found("sliding", foundation=ground, concrete_shear_kpa=5000)
    assert sliding.value == pytest.approx((friction * 1948.97 + shear_kpa * 10) / 823.9)
    assert found("bearing", foundation=ground).limit == bearing_kpa
    limits = [found("sliding", foundation=ground, height_m=m).limit for m in around(15)]
    assert limits == [low_fs, high_fs, high_fs]


@pytest.mark.parametrize(
    ("name", "limit", "key", "low", "high", "others"),
    [
        ("sliding", 1.2, "friction_coefficient", 0.1, 1.5, {}),
        ("sliding", 1.5, "friction_coefficient", 0.1, 1.5, {"height_m": 15}),
        ("sliding", 4, "shear_strength_kpa", 1, 400, {"foundation": "soft_rock_1"}),
        ("middle_third", 10 / 6, "overflow_depth_m", 1, 5, {}),
        ("bearing", 400, "overflow_depth_m", 1, 5, {}),
        ("compression", 4000, "overflow_depth_m", 2, 2.5, {"upstream_slope": 0.05}),
        ("shear", 500, "overflow_depth_m", 2, 30, {"water_unit_weight_kn_m3": 20}),
    ],
)
def test_stability(name, limit, key, low, high, others):
    expected = ["fail", "pass"] if name == "sliding" else ["pass", "fail"]
    assert astride(lambda x: found(name, **others, **{key: x}), low, high, limit) == expected


@pytest.mark.parametrize(
    ("soil", "bligh", "lane"),
    [
        ("silt", 18, 8.5),
        ("fine_sand", 15, 7),
        ("medium_sand", None, 6),
        ("coarse_sand", 12, 5),
        ("fine_gravel", None, 4),
        ("medium_gravel", None, 3.5),
        ("sand_and_gravel", 9, None),
        ("coarse_gravel", 6, 3),  # the safer end of 4 to 6
        ("cobbles", None, 2.5),
    ],
)
def test_the_creep_ratios(soil, bligh, lane):
    """表2-1-13, with 12 m of base and apron under 11.2 m of head."""
    given = {"creep_soil": soil, "apron_length_m": 2, "overflow_depth_m": 1.3}
    for name, ratio, level_m in (("bligh", bligh, 12), ("lane", lane, 4)):
        cutoff_m = round((11.2 * (ratio or 1.5) - level_m) / 2, 2)
        ours = statuses(
            f"piping_{name}", "cutoff_depth_m", cutoff_m, **given, tailwater_depth_m=0.1
        )
        assert ours == (AT_LEAST if ratio else ["not_required"] * 3)


@pytest.mark.parametrize(
    ("grain_mm", "critical_cm_s"),
    [
        *((5, 22.86), (3, 17.71), (1, 10.22), (0.8, 9.14), (0.5, 7.23), (0.3, 5.6)),
        *((0.1, 3.23), (0.08, 2.89), (0.05, 2.29), (0.03, 1.77), (0.01, 1.02)),
    ],
)
def test_the_critical_speeds(grain_mm, critical_cm_s):
    """表2-1-9, to its last digit. With i = 1.2 and pores of 15 %, vs = 8·k."""
    speeds = around(critical_cm_s, 0.01)[::2]
    findings = [found("piping_justin", grain_size_mm=grain_mm, k_cm_s=v / 8) for v in speeds]
    assert [(each.status, each.warnings) for each in findings] == [("pass", ()), ("fail", ())]


@pytest.mark.parametrize(
    ("from_mm", "to_mm", "k_cm_s"),
    [
        *((0.001, 0.01, 3e-5), (0.01, 0.05, 4.5e-4), (0.05, 0.1, 3.5e-3), (0.1, 0.25, 1.5e-2)),
        *((0.25, 0.5, 8.5e-2), (0.5, 1, 0.35), (1, 5, 3), (5.001, 300, None)),
    ],
)
def test_the_permeabilities(from_mm, to_mm, k_cm_s):
    """表2-1-11. A boundary goes with the more pervious class."""
    speeds = [found("piping_justin", grain_size_mm=mm).value for mm in (from_mm, 0.999 * to_mm)]
    assert speeds == [k_cm_s and pytest.approx(8 * k_cm_s)] * 2


@pytest.mark.parametrize(
    ("discharge", "slope", "depth_m", "free_m"),
    [
        *((199.9, 0.01, 1, 0.6), (200, 0.01, 1, 0.8), (499.9, 0.01, 1, 0.8), (500, 0.01, 1, 1)),
        *((9, 1 / 10, 4, 2), (9, 1 / 10.1, 4, 1.6), (9, 1 / 30, 4, 1.6), (9, 1 / 30.3, 4, 1.2)),
        *((9, 1 / 50, 4, 1.2), (9, 1 / 50.5, 4, 1), (9, 1 / 70, 4, 1), (9, 1 / 70.7, 4, 0.6)),
    ],
)
def test_the_spillways_freeboard(discharge, slope, depth_m, free_m):
    """表2-1-6 and 表2-1-7."""
    given = {"discharge_m3_s": discharge, "deposit_slope": slope, "overflow_depth_m": depth_m}
    needed_m = depth_m + free_m
    assert statuses("spillway_height", "spillway_height_m", needed_m, **given) == AT_LEAST


@pytest.mark.parametrize(
    ("name", "limit", "others", "expected"),
    [
        ("spillway_width", 3, {}, AT_LEAST),
        ("crest_width", 3, {"boulder_size_m": 1.49}, AT_LEAST),
        ("crest_width", 3.02, {"boulder_size_m": 1.51}, AT_LEAST),
        ("crest_width", 5, {"boulder_size_m": 2.5}, AT_LEAST),
        ("crest_width", 3.98, {"boulder_size_m": 1.99, "crest_protected": True}, AT_LEAST),
        ("crest_width", 4, {"boulder_size_m": 2.01, "crest_protected": True}, AT_LEAST),
    ],
)
def test_the_least_widths(name, limit, others, expected):
    assert statuses(name, f"{name}_m", limit, **others) == expected


@pytest.mark.parametrize(
    ("limit", "speed_m_s", "expected"),
    [
        (0.2, None, ["pass", "pass", "no_data"]),
        (1, None, ["no_data", "no_data", "fail"]),
        (0.2, 1, AT_MOST),
        (math.sqrt(2 / 98) * 3.5, 3.5, AT_MOST),
        (1, 10, AT_MOST),
    ],
)
def test_the_downstream_slope(limit, speed_m_s, expected):
    name = "downstream_slope"
    assert statuses(name, name, limit, bedload_speed_m_s=speed_m_s) == expected


@pytest.mark.parametrize(
    ("name", "key", "limit", "others", "words", "expected"),
    [
        ("spillway_height", "overflow_depth_m", 2, {}, "over 2 m", [0, 0, 1]),
        ("spillway_height", "overflow_depth_m", 3, {"foundation": "hard_rock"}, "over", [0, 0, 1]),
        ("piping_justin", "grain_size_mm", 5, {"k_cm_s": 1}, "ends at 5 mm", [0, 0, 1]),
        ("bearing", "height_m", 15, {}, "lower than 15 m", [0, 1, 1]),
        ("bearing", "water_unit_weight_kn_m3", 11.77, {}, "water_unit", [1, 0, 0]),
        ("bearing", "earth_pressure_coefficient", 0.3, {}, "earth_pressure", [1, 0, 0]),
        ("bearing", "force_coefficient", 1, {}, "force_coefficient", [1, 0, 0]),
        ("bearing", "seismic_coefficient", 0.12, {"height_m": 15}, "seismic", [1, 0, 0]),
    ],
)
def test_what_the_guideline_only_advises(name, key, limit, others, words, expected):
    findings = [found(name, **others, **{key: value}) for value in around(limit)]
    assert [says(each, words) for each in findings] == expected


def test_the_depth_that_carries_the_flood():
    """2-1-23, with C = 0.6, sides of 1:0.5, and half as much again for the sediment (3.3)."""
    flood_m3_s = 2 / 15 * 0.6 * math.sqrt(2 * 9.8) * (3 * 5 + 2 * (5 + 2)) * 2**1.5
    given = {"overflow_depth_m": None, "spillway_width_m": 5, "deposit_slope": 0.01}
    given["clear_discharge_m3_s"] = flood_m3_s / 1.5
    assert statuses("spillway_height", "spillway_height_m", 2 + 0.6, **given) == AT_LEAST
