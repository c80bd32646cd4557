"""The limits of slip, piping and uplift (河川堤防の構造検討の手引き 4.3), on whole sections."""

import math
from dataclasses import replace

import numpy as np
import pytest
from limits import AT_LEAST, OVER, UNDER, verdicts
from sections import CLAY, FILL, SAND, by_id, check, levee

from teibo.core.checks.groups import CRITERIA
from teibo.core.checks.run import check_section
from teibo.core.checks.seepage import check as seepage_group
from teibo.core.checks.seepage.slip.circles import Circles
from teibo.core.checks.seepage.slip.search import CriticalCircle
from teibo.core.checks.seepage.slip.slices import Slices
from teibo.core.checks.seepage.slip.table import slice_table
from teibo.core.checks.seepage.slip.water import PhreaticWater
from teibo.core.checks.settings import CheckSettings
from teibo.core.section.file import section_from_dict
from teibo.core.section.strata import build_strata

HELD = {"landside_edge": "held"}
TIGHT = {**CLAY, "k_cm_s": 1e-8}


def steady(*foundation, river_m, **changes):
    still = {"river_t_h_z_m": [[0, river_m], [1, river_m]], "rain_until_h_mm_h": []}
    return levee(*foundation, body=TIGHT, initial_water_table_z_m=0, **still, **HELD, **changes)


def either_side(section_at, name, limit):
    """The findings at 0.5 % under and over a limit, where the value goes with `section_at`'s scale.

    A value so close is solved at fine accuracy in any case.
    """

    def found(scale):
        return by_id(check(section_at(scale), accuracy="fine"))[name]

    unit = limit / found(1).value
    under, over = found(0.995 * unit), found(1.005 * unit)
    assert 0.99 * limit < under.value < limit < over.value < 1.01 * limit
    assert under.limit == over.limit == limit
    return under, over


def flooded(strength):
    """A quick flood on a sandy levee, whose every Fs goes with the strength."""
    phi_deg = math.degrees(math.atan(strength * math.tan(math.radians(25))))
    soil = {**FILL, "c_kpa": 3 * strength, "phi_deg": phi_deg}
    flood = {"river_t_h_z_m": [[0, 0], [1, 3], [9, 3], [10, 0]], "rain_until_h_mm_h": [[9, 30]]}
    return levee((-3, soil), body=soil, initial_water_table_z_m=0, **flood, **HELD)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        *(("slip_landside", AT_LEAST), ("slip_riverside", AT_LEAST), ("uplift", OVER)),
        *(("piping_vertical", UNDER), ("piping_horizontal", UNDER), ("overtopping", AT_LEAST)),
    ],
)
def test_a_value_on_its_limit(name, expected):
    assert verdicts(CRITERIA[name]) == expected


@pytest.mark.parametrize(
    ("history", "plain", "cautious"),
    [("new", (1.2, 1.2), (1.3, 1.32)), ("simple", (1.3, 1.32), (1.5, 1.45))]
    + [(history, (1.4, 1.44), (1.6, 1.58)) for history in ("complex", None)],
)
def test_the_required_fs_by_history_and_site(history, plain, cautious):
    """To one decimal and to two."""

    def required(**site):
        section = section_from_dict(levee(history=history, **site))
        return tuple(
            check_section(section, CheckSettings(fs_decimals=decimals), ["shape"]).fs_required
            for decimals in (1, 2)
        )

    assert required() == required(fs_required=1.1) == plain
    assert required(caution_landform=True) == required(past_damage=True) == cautious
    assert required(caution_landform=True, past_damage=True) == cautious


@pytest.mark.parametrize(("weight_kn_m3", "grips"), [(9, False), (9.8, False), (9.9, True)])
def test_w_less_ub_is_never_negative(weight_kn_m3, grips):
    """Under a phreatic line on the ground, soil no heavier than water has its cohesion alone."""
    water = PhreaticWater(np.array([-15.0, 69.0]), np.array([[9.0, 9.0]]))
    arc = 26.0, 12.0, math.hypot(11, 8), 15.0, 26 + math.sqrt(41)

    def searched_and_tabled(phi_deg):
        soil = {**SAND, "unit_weight_kn_m3": weight_kn_m3, "c_kpa": 5, "phi_deg": phi_deg}
        strata = build_strata(section_from_dict(levee((-7, soil), body=soil)))
        circles = Circles(*np.array(arc)[:, None])
        fs = Slices(strata, 1, water).safety(circles, np.array([[0]]), 40).item()
        return np.array([fs, slice_table(strata, CriticalCircle(fs, 0, *arc, ()), 1, water).fs])

    gained = searched_and_tabled(45) / searched_and_tabled(0) - 1
    assert (gained > 0.01).all() if grips else gained == pytest.approx([0, 0], abs=3e-4)


def test_uplift_needs_a_g_over_w_above_one():
    def covered(scale):
        cover = {**TIGHT, "unit_weight_kn_m3": 17 * scale}
        return steady((-1.5, cover), (-4, SAND), river_m=3)

    assert [each.status for each in either_side(covered, "uplift", 1)] == ["fail", "pass"]


@pytest.mark.parametrize("name", ["piping_vertical", "piping_horizontal"])
def test_a_gradient_stays_under_one_half(name):
    def narrow(scale):
        surface = [[-15, 0], [0, 0], [6, 4], [9, 4], [15, 0], [55, 0]]
        return steady((-7, SAND), river_m=3 * scale, surface_xz_m=surface, landside_toe_x_m=15)

    assert [each.status for each in either_side(narrow, name, 0.5)] == ["pass", "fail"]


def test_the_riverside_slope_needs_an_fs_of_one():
    assert [each.status for each in either_side(flooded, "slip_riverside", 1)] == ["fail", "pass"]


def test_the_landside_slope_needs_the_required_fs_and_is_warned_of_its_rounding():
    found = either_side(flooded, "slip_landside", 1.3)
    assert [each.status for each in found] == ["fail", "pass"]
    assert ["(1.3 and 1.32)" in " ".join(each.warnings) for each in found] == [False, True]


@pytest.mark.parametrize(("error", "warned"), [(0.01, False), (0.0101, True), (math.nan, True)])
def test_a_water_balance_out_by_over_one_per_cent_is_named(monkeypatch, error, warned):
    solve = seepage_group.solve_seepage
    monkeypatch.setattr(
        seepage_group,
        "solve_seepage",
        lambda *given, **more: replace(solve(*given, **more), water_balance_error=error),
    )
    warnings = check(steady((-4, CLAY), river_m=1)).warnings
    assert any("water balance" in text for text in warnings) == warned
