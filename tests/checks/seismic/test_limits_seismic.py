"""The limits and tables of the earthquake check.

Clauses are those of 河川構造物の耐震性能照査指針・解説 Ⅱ 堤防編 and 河川堤防の耐震点検マニュアル.
"""

import math

import pytest
from limits import AT_MOST, UNDER, around, verdicts
from scipy.optimize import brentq
from sections import CLAY, SAND, by_id, levee

from teibo.core.checks.groups import CRITERIA
from teibo.core.checks.run import check_section
from teibo.core.checks.seismic.motions import spectrum_gal
from teibo.core.checks.seismic.profile import liquefaction_profile
from teibo.core.checks.seismic.resistance import resistance, strength
from teibo.core.checks.settings import CheckSettings
from teibo.core.section.column import SoilColumn, Stratum
from teibo.core.section.file import section_from_dict
from teibo.core.section.soil import Soil

MOTIONS = ("l2_1", "l2_2")
ZONES = {"A1": (1.2, 1), "A2": (1, 1), "B1": (1.2, 0.85), "B2": (1, 0.85), "C": (0.8, 0.7)}
KHGL0 = {"I": (0.5, 0.8), "II": (0.45, 0.7), "III": (0.4, 0.6)}
LOOSE = {**SAND, "n_value": 3, "fines_percent": 5, "d50_mm": 0.3}
SOFT = {**CLAY, "n_value": 3, "fines_percent": 90, "d50_mm": 0.01, "plasticity_index": 40}
WET_FILL = {**LOOSE, "k_cm_s": 1e-4}


def rl_of(na):
    """解6.3.10."""
    if na < 14:
        return 0.0882 * math.sqrt((0.85 * na + 2.1) / 1.7)
    return 0.0882 * math.sqrt(na / 1.7) + 1.6e-6 * (na - 14) ** 4.5


def shaken(*layers, body=SOFT, bottom=0, level=2, height=4, third="never", **given):
    surface = [[-15, 0], [0, 0], [12, height], [17, height], [29, 0], [69, 0]]
    seismic = {"water_level_z_m": level, "zone": "A2", **given}
    data = levee(*layers, body=body, surface_xz_m=surface, seismic=seismic)
    data["layers"][0]["bottom_z_m"] = [[0, 0], [8, bottom], [21, bottom], [29, 0]]
    settings = CheckSettings(seismic_stage3=third)
    return check_section(section_from_dict(data), settings, ["seismic"])


def profile(*strata, water_m=0):
    """Each stratum is its soil, the depth of its bottom, its N and its grading."""
    beds = tuple(
        Stratum(Soil(soil, soil, 19, n_value=n, **grading), -depth)
        for soil, depth, n, grading in strata
    )
    return liquefaction_profile(SoilColumn("", 0, beds), "A2", -water_m)


def judged_m(found):
    return sum(each.thickness_m for each in found.slices if each.resistance)


@pytest.mark.parametrize(
    ("name", "expected"),
    [("stage1", AT_MOST), ("stage2", AT_MOST), ("stage3", AT_MOST), ("body", UNDER)],
)
def test_a_value_on_its_limit(name, expected):
    assert verdicts(CRITERIA[f"seismic_{name}"]) == expected


def test_soil_liquefies_at_an_fl_of_one_and_below():
    found = [resistance("l2_1", rl, 0.5, 0, 100, 100) for rl in around(0.5, 1e-9)]
    assert (found[1].fl, [each.liquefies for each in found]) == (1, [True, True, False])


@pytest.mark.parametrize(
    ("rl", "cw"), [(0.099, 1), (0.101, 1.0033), (0.399, 1.9867), (0.4, 1.99), (0.401, 2)]
)
def test_the_factor_for_the_motion(rl, cw):
    assert [resistance(m, rl, 0.5, 0, 9, 9).cw for m in MOTIONS] == pytest.approx([1, cw])


def test_the_correction_for_grading_and_the_strength_beside_each_break():
    """At σ'v = 100 kPa, N1 is N (解6.3.10 to 解6.3.14)."""
    for fines, c_fc in ((9.9, 1), (10.1, 30.1 / 30), (39.9, 59.9 / 30), (40.1, 24.1 / 12)):
        assert strength(10, 100, fines, 0.1).na == pytest.approx(c_fc * 12.47 - 2.47)
    for d50_mm, na in ((1.99, 22.47), (2, 10), (10, 10 - 3.6 * math.log10(5))):
        assert strength(10, 100, 40, d50_mm).na == pytest.approx(na)
    for na in (0, 13.9, 14.1, 30):
        assert strength(na, 100, 0, 0.1).rl == pytest.approx(rl_of(na))


@pytest.mark.parametrize(
    ("motion", "kind", "rising", "first_s", "gal", "last_s", "falling"),
    [
        ("l2_1", "I", 2579, 0.16, 1400, 0.6, 840),
        ("l2_1", "II", 2153, 0.22, 1300, 0.9, 1170),
        ("l2_1", "III", 1719, 0.34, 1200, 1.4, 1680),
        ("l2_2", "I", 4463, 0.3, 2000, 0.7, 1104),
        ("l2_2", "II", 3224, 0.4, 1750, 1.2, 2371),
        ("l2_2", "III", 2381, 0.5, 1500, 1.5, 2948),
    ],
)
def test_the_spectra_beside_their_corners(motion, kind, rising, first_s, gal, last_s, falling):
    up, down = (1 / 3, 1) if motion == "l2_1" else (2 / 3, 5 / 3)
    periods_s = 0.99 * first_s, 1.01 * first_s, last_s, 1.01 * last_s, 5
    expected = rising * periods_s[0] ** up, gal, gal, *(falling / t**down for t in periods_s[3:])
    assert [spectrum_gal(motion, "A2", kind, t) for t in periods_s] == list(map(round, expected))


@pytest.mark.parametrize(
    ("soil", "n", "vs_m_s"),
    [("clay", 0, 50), ("clay", 1, 100), ("clay", 8, 200), ("sand", 1, 80), ("sand", 8, 160)],
)
def test_the_ground_type_turns_at_periods_of_two_and_six_tenths(soil, n, vs_m_s):
    depths_m = (*around(vs_m_s / 20), *around(3 * vs_m_s / 20))
    found = [profile((soil, m, n, {}), ("rock", 99, None, {})).ground.type for m in depths_m]
    assert found == ["I", "II", "II", "II", "III", "III"]


@pytest.mark.parametrize(("soil", "base_n", "factor"), [("clay", 25, 100), ("sand", 50, 80)])
def test_the_base_is_clay_of_n_25_or_sand_of_n_50(soil, base_n, factor):
    periods_s = [profile((soil, 10, n, {})).ground.period_s for n in around(base_n)]
    assert periods_s == pytest.approx([40 / factor / base_n ** (1 / 3), 0, 0], rel=1e-4)


@pytest.mark.parametrize(
    ("key", "limit", "others"),
    [
        ("fines_percent", 35, {"plasticity_index": 40}),
        ("fines_percent", 35, {}),
        ("plasticity_index", 15, {"fines_percent": 35.001}),
        ("d50_mm", 10, {}),
        ("d10_mm", 1, {}),
    ],
)
def test_a_soil_is_judged_up_to_each_limit_of_grading(key, limit, others):
    found = [
        profile(("clay", 1, 5, {"fines_percent": 5, key: value, **others}))
        for value in around(limit)
    ]
    assert list(map(judged_m, found)) == [1, 1, 0]


def test_soil_is_judged_down_to_20_m_under_a_water_table_within_10_m():
    found = [judged_m(profile(("sand", 30, 5, {}), water_m=m)) for m in around(10)]
    assert found == pytest.approx([10.001, 10, 0])


@pytest.mark.parametrize("kind", KHGL0)
@pytest.mark.parametrize("zone", ZONES)
def test_each_coefficient_decides_whether_a_bed_liquefies(zone, kind):
    """A metre of clean sand, 2.5 m deep and 2 m under water, with FL 0.1 % either side of 1."""
    total_kpa = 17 * 6 + 19 / 2
    effective_kpa = total_kpa - 9.8 * 2

    def n_value(motion, fl):
        khgl = ZONES[zone][motion] * KHGL0[kind][motion]
        load = (1 - 0.015 * 2.5) * khgl * total_kpa / effective_kpa

        def spare(na):
            rl = rl_of(na)
            return rl * (1 if motion == 0 else 2 if rl > 0.4 else 3.3 * rl + 0.67) - fl * load

        return brentq(spare, 1, 50) * (effective_kpa + 70) / 170

    for motion, name in enumerate(MOTIONS):
        for fl, expected_m in ((0.999, 1), (1.001, 0)):
            bed = {**LOOSE, "n_value": n_value(motion, fl)}
            result = shaken((-2, SOFT), (-3, bed), (-12, SOFT), zone=zone, ground_type=kind)
            found = {x.motion: x.thickness_m for x in result.details["seismic"].settlements}
            assert found[name] == expected_m


def test_the_first_stage_takes_three_quarters_of_the_height_where_the_land_is_lower():
    def status(level_m):
        return by_id(shaken((-12, LOOSE), level=level_m))["seismic_stage1"].status

    assert list(map(status, around(1))) == AT_MOST
    assert list(map(status, around(0))) == ["not_required", "not_required", "pass"]


def test_the_second_stage_allows_a_settlement_down_to_the_check_level():
    rl = rl_of(170 * 3 / (17 * 6 + 19 - 9.8 * 2.5 + 70))
    settlement_m = 1.41 * 4 * 2**1.56 * 10 ** (-7.54 * rl) + 0.0655 * 2**0.93
    for spare_m, status in ((0.002, "pass"), (-0.002, "fail")):
        result = shaken((-2, SOFT), (-4, LOOSE), (-12, SOFT), level=4 - settlement_m - spare_m)
        assert by_id(result)["seismic_stage2"].status == status


def test_five_metres_that_do_not_liquefy_part_two_layers():
    def surface_layer_m(clay_m):
        result = shaken((-1.5, LOOSE), (-1.5 - clay_m, SOFT), (-2.5 - clay_m, LOOSE), (-12, SOFT))
        return result.details["seismic"].settlements[0].thickness_m

    assert list(map(surface_layer_m, around(5))) == [2, 1, 1]


def test_the_body_is_checked_once_it_has_sunk_a_metre_into_clay_or_holds_water():
    def status(sunk_m, water_m):
        result = shaken((-12, SOFT), body=WET_FILL, bottom=-sunk_m, groundwater_z_m=water_m)
        return by_id(result)["seismic_body"].status

    assert [status(m, -0.5) for m in around(1)] == ["not_required", "pass", "pass"]
    assert [status(0.5, m) for m in around(0)] == ["not_required", "not_required", "pass"]


@pytest.mark.parametrize(("height_m", "limit_m"), [(4, 1), (5, 1), (7, 1.4)])
def test_the_body_fails_from_a_metre_and_a_fifth_of_its_height(height_m, limit_m):
    def status(water_m, **fill):
        body = {**WET_FILL, **fill}
        result = shaken((-12, SOFT), body=body, height=height_m, groundwater_z_m=water_m)
        return by_id(result)["seismic_body"].status

    assert list(map(status, around(limit_m))) == UNDER
    assert [status(m, n_value=None) for m in around(limit_m)] == ["pass", "no_data", "no_data"]


def test_one_motion_is_enough_to_fail_the_body():
    result = shaken((-12, SOFT), body={**WET_FILL, "n_value": 18}, groundwater_z_m=1, zone="B1")
    (fill,) = result.details["seismic"].body.corrected
    assert [fill[motion].liquefies for motion in MOTIONS] == [True, False]
    assert by_id(result)["seismic_body"].status == "fail"


def test_drainage_raises_the_bodys_strength():
    """RL* = log10(65000·εvmax + 10)·RL, with εvmax = k·σ'v·10 s / (γw·H²)."""
    result = shaken((-12, SOFT), body={**LOOSE, "k_cm_s": 0.01}, groundwater_z_m=2)
    strain = 1e-4 * (19 * 3 - 9.8) * 10 / (9.8 * 2**2)
    assert result.details["seismic"].body.factor == pytest.approx(math.log10(65_000 * strain + 10))


@pytest.mark.parametrize(("level_m", "status"), [(1, "pass"), (1.001, "fail")])
def test_the_third_stage_allows_the_crest_to_sink_to_the_check_level(level_m, status):
    """Soil this soft lets it sink by the most that is on record, 3 m of its 4."""
    chart = [{"fl": fl, "rl": rl, "g1_ratio": 0.02} for fl in (0, 1) for rl in (0.05, 0.5)]
    result = shaken((-6, LOOSE), (-20, SOFT), level=level_m, third="always", stiffness_chart=chart)
    found = by_id(result)["seismic_stage3"]
    assert (found.status, found.value) == (status, 3)
