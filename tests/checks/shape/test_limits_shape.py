"""The limits of a levee's shape (河川管理施設等構造令 第19条 to 第22条) and of its fill."""

import pytest
from limits import AT_LEAST, AT_MOST, around, says, verdicts
from sections import CLAY, FILL, SAND, by_id, levee

from teibo.core.checks.groups import CRITERIA
from teibo.core.checks.run import check_section
from teibo.core.checks.settings import CheckSettings
from teibo.core.section.file import section_from_dict


def shaped(crest=4, width=8, n=3, land=0, water=3, wall=0, discharge=1000, under=SAND, **more):
    """The riverside toe is at 0. `n` is the landside slope, and `wall` the height of its foot."""
    toe_m = 3 * crest + width + n * (crest - land - wall)
    line = [[-15, 0], [0, 0], [3 * crest, crest], [3 * crest + width, crest], [toe_m, land + wall]]
    settings = CheckSettings(**more.pop("settings", {}))
    data = levee(
        (-9, under),
        surface_xz_m=[*line, *[[toe_m, land]] * bool(wall), [toe_m + 60, land]],
        landside_toe_x_m=toe_m,
        river_t_h_z_m=[[0, -0.5], [9, water]],
        discharge_m3_s=discharge,
        **more,
    )
    return check_section(section_from_dict(data), settings, ["shape"])


def found(name, **given):
    return by_id(shaped(**given))[name]


@pytest.mark.parametrize(
    "name", ["freeboard", "crest_width", "slope_riverside", "slope_landside", "surge_crest"]
)
def test_a_value_on_its_limit(name):
    assert verdicts(CRITERIA[name]) == AT_LEAST


@pytest.mark.parametrize(
    ("discharge", "below", "from_there"),
    [
        (200, (0.6, 3), (0.8, 3)),
        (500, (0.8, 3), (1, 4)),
        (2000, (1, 4), (1.2, 5)),
        (5000, (1.2, 5), (1.5, 6)),
        (10_000, (1.5, 6), (2, 7)),
    ],
)
def test_a_row_of_the_table_begins_at_its_discharge(discharge, below, from_there):
    """The least levee of the row before passes just under it, and not on it."""
    for given, limits in ((discharge - 0.01, below), (discharge, from_there)):
        findings = shaped(crest=3 + below[0], width=below[1], discharge=given).findings[:2]
        assert [(f.limit, f.status) for f in findings] == [
            (limit, "pass" if limit == has else "fail") for limit, has in zip(limits, below)
        ]


def test_a_slope_is_one_in_two_at_the_steepest_and_better_one_in_three():
    assert [found("slope_landside", n=n).status for n in around(2)] == AT_LEAST
    advised = [says(found("slope_landside", n=n), "1:3 or gentler") for n in around(3, 0.01)]
    assert advised == [True, False, False]


def test_a_levee_under_60_cm_has_no_limit_on_its_slopes():
    statuses = [found("slope_landside", crest=m, water=0.2, n=1).status for m in around(0.6, 0.005)]
    assert statuses == ["not_required", "fail", "fail"]


def test_a_wall_at_the_toe_is_a_metre_high_at_most_whatever_slip_allows():
    lax = {"highest_wall_m": 2}
    statuses = [found("slope_landside", wall=m, settings=lax).status for m in around(1, 0.005)]
    assert statuses == ["pass", "pass", "no_data"]


def test_only_land_above_the_high_water_is_exempt():
    statuses = [found("freeboard", crest=3.5, land=m).status for m in around(3)]
    assert statuses == ["fail", "fail", "not_required"]
    falling = [[-15, 0], [0, 0], [12, 3.5], [17, 3.5], [18, 3.2], [30, 2.99], [69, 3.2]]
    data = levee(surface_xz_m=falling, landside_toe_x_m=18, discharge_m3_s=1000)
    assert check_section(section_from_dict(data), None, ["shape"]).findings[0].status == "fail"


@pytest.mark.parametrize(
    ("key", "limit", "expected"),
    [("width", 3, [1, 0, 0]), ("n", 2, [1, 0, 0]), ("crest", 0.6, [0, 1, 1])],
)
def test_a_bank_of_60_cm_on_high_land_keeps_a_crest_of_3_m_and_its_slopes(key, limit, expected):
    bank = {"crest": 1, "water": -0.2, "width": 2 if key == "crest" else 8}
    findings = [found("crest_width", **{**bank, key: value}) for value in around(limit, 0.01)]
    assert [says(each, "crest of 3 m") for each in findings] == expected


def test_the_earth_under_a_parapet_reaches_the_high_water():
    parapet = {"parapet_height_m": 0.7, "parapet_width_m": 0.4}
    assert [found("parapet", water=m, shape=parapet).status for m in around(4)] == AT_MOST


@pytest.mark.parametrize(
    ("discharge", "limit_m", "words", "expected"),
    [(3000, 0.8, "0.8 m or less", [0, 0, 1]), (100, 0.6, "lower than the freeboard", [0, 1, 1])],
)
def test_a_parapet_is_better_low(discharge, limit_m, words, expected):
    findings = [
        found("parapet", discharge=discharge, shape={"parapet_height_m": m})
        for m in around(limit_m, 0.01)
    ]
    assert [says(each, words) for each in findings] == expected


def test_the_crest_clears_the_run_up_by_the_freeboard():
    given = ({"runup_z_m": m, "surge_freeboard_m": 0.5} for m in around(3.5))
    assert [found("surge_crest", shape=each).status for each in given] == AT_MOST


@pytest.mark.parametrize(
    ("heights_m", "centimetres"),
    [
        ((3,), [20, 15, 15, 10]),
        ((3.01, 5), [30, 25, 25, 20]),
        ((5.01, 6.99), [40, 35, 35, 30]),
        ((7,), [50, 45, 45, 40]),
    ],
)
def test_extra_fill_at_both_ends_of_each_row(heights_m, centimetres):
    soils = [{"body": body, "under": under} for body in (CLAY, SAND) for under in (CLAY, SAND)]
    for height_m in heights_m:
        fills_m = [shaped(crest=height_m, **each).facts["extra_fill_m"] for each in soils]
        assert fills_m == [cm / 100 for cm in centimetres]


@pytest.mark.parametrize(
    ("key", "limit", "expected"),
    [
        ("fines_percent", 15, [1, 0, 0]),
        ("fines_percent", 50, [0, 0, 1]),
        ("max_grain_mm", 150, [0, 0, 1]),
        ("compaction_percent", 90, [1, 0, 0]),
    ],
)
def test_the_quality_of_fill(key, limit, expected):
    findings = [found("slope_landside", body={**FILL, key: value}) for value in around(limit)]
    assert [says(each, "Fill") for each in findings] == expected
