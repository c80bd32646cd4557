"""The design flood's trapezoid from several floods (河川堤防の構造検討の手引き 4.3)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.feedback import Feedback
from ...base.language import input_error, mark, tr
from .recorded import LONGEST_FLOOD_H, Flood, StageRecord, floods_in

CLAUSE = "河川堤防の構造検討の手引き 4.3"
LEAST_PEAK_H = 1.0  # the standard's, for an envelope that stops short of the high water
LEAST_RISE_H = 1.0
FLOOD_SHARE = 0.2  # of the swing from normal level to high water, that a flood has to reach
FALL_WINDOW_H = 1.0  # over less, a gauge's ripple would pass for a fall
SLOWEST_FALL_M_H, FASTEST_FALL_M_H = 0.01, 20.0  # the design table's range


@dataclass(frozen=True)
class Wave:
    """A trapezoid that rises from the normal level, holds the high water, and falls back."""

    hwl_m: float
    normal_level_m: float
    rise_h: float
    peak_h: float
    fall_m_h: float

    @property
    def swing_m(self) -> float:
        return self.hwl_m - self.normal_level_m

    @property
    def total_h(self) -> float:
        return self.rise_h + self.peak_h + self.swing_m / self.fall_m_h

    @property
    def area_m_h(self) -> float:
        return self.swing_m * (self.peak_h + self.total_h) / 2

    @property
    def t_h_z_m(self) -> list[list[float]]:
        return [
            [0.0, self.normal_level_m],
            [self.rise_h, self.hwl_m],
            [self.rise_h + self.peak_h, self.hwl_m],
            [self.total_h, self.normal_level_m],
        ]


@dataclass(frozen=True, eq=False)
class Envelope:
    """The trapezoid, and the steps that led to it."""

    floods: Sequence[Flood]  # highest first
    least_peak_m: float
    base_h: float  # the enveloping line at the normal level
    top_h: float  # and at the high water
    rests_on: Floats  # the two [level, hours] that fix the line
    falls_m_h: Sequence[float]  # each flood's steepest
    wave: Wave

    @property
    def area_m_h(self) -> float:
        return self.wave.swing_m * (self.base_h + self.top_h) / 2

    def line_h(self, levels_m: Floats) -> Floats:
        ends_m = self.wave.normal_level_m, self.wave.hwl_m
        return np.interp(levels_m, ends_m, (self.base_h, self.top_h))


def envelope(
    records: Sequence[StageRecord],
    hwl_m: float,
    normal_level_m: float,
    feedback: Feedback,
    least_peak_m: float | None = None,
) -> Envelope:
    """The basic design flood at a gauge, from its records, design high water and normal level."""
    swing_m = _swing_m(hwl_m, normal_level_m)
    if least_peak_m is None:
        least_peak_m = round(normal_level_m + FLOOD_SHARE * swing_m, 6)
    _check_levels(records, hwl_m, normal_level_m, least_peak_m)
    floods = floods_in(records, normal_level_m, least_peak_m, feedback)

    rests_on = _lowest_line(floods, normal_level_m, hwl_m)
    (low_m, low_h), (high_m, high_h) = rests_on.tolist()
    slope = (high_h - low_h) / (high_m - low_m)
    base_h, top_h = (low_h + slope * (z_m - low_m) for z_m in (normal_level_m, hwl_m))
    if base_h > LONGEST_FLOOD_H:
        longest = max(floods, key=lambda flood: np.ptp(flood.t_h))
        raise input_error(
            "{name}: it gives a wave of {base_h:.0f} h, past the limit of {longest_h:g} h; "
            "check the normal level and the gauge zero, or trim the record",
            name=longest.name,
            base_h=base_h,
            longest_h=LONGEST_FLOOD_H,
        )
    falls_m_h = [steepest_fall_m_h(flood) for flood in floods]
    if max(falls_m_h) > FASTEST_FALL_M_H:
        raise input_error(
            "{name}: it falls {fall_m:.1f} m in an hour; look for a false reading",
            name=floods[int(np.argmax(falls_m_h))].name,
            fall_m=max(falls_m_h),
        )
    fall_m_h, peak_h = _rounded_up(max(*falls_m_h, SLOWEST_FALL_M_H), 3), _rounded_up(top_h, 2)
    # With the same top and the same area, the trapezoid has the envelope's base.
    rise_h = _rounded_up(base_h - peak_h - swing_m / fall_m_h, 2)
    if rise_h < LEAST_RISE_H:
        feedback.warn(
            "The fall at {fall_m_h:g} m/h leaves under {least_rise_h:g} h to rise in; the "
            "rise is set to {least_rise_h:g} h, so the wave is larger than the envelope",
            fall_m_h=fall_m_h,
            least_rise_h=LEAST_RISE_H,
        )
    wave = Wave(hwl_m, normal_level_m, max(rise_h, LEAST_RISE_H), peak_h, fall_m_h)
    _warn(records, floods, wave, feedback)
    return Envelope(floods, least_peak_m, base_h, top_h, rests_on, falls_m_h, wave)


def adapted(wave: Wave, hwl_m: float, normal_level_m: float) -> Wave:
    """The wave at other levels: peak, total duration and fall rate stay, and the rise gives way.

    Where the fall alone would use up the time, the wave lasts longer instead.
    """
    rise_h = wave.total_h - wave.peak_h - _swing_m(hwl_m, normal_level_m) / wave.fall_m_h
    rise_h = max(_rounded_up(rise_h, 2), min(wave.rise_h, LEAST_RISE_H))
    return Wave(hwl_m, normal_level_m, rise_h, wave.peak_h, wave.fall_m_h)


def durations_h(flood: Flood, levels_m: Floats) -> Floats:
    """The hours that a flood spends at or above each level, all its peaks together."""
    knots_m = np.unique(np.r_[flood.z_m, levels_m])
    place: Ints = np.searchsorted(knots_m, flood.z_m)
    steps_h = np.diff(flood.t_h)
    low, high = np.minimum(place[:-1], place[1:]), np.maximum(place[:-1], place[1:])
    height_m, size = knots_m[high] - knots_m[low], len(knots_m)
    flat = height_m < 1e-7
    # A step spreads its hours evenly over the levels that it passes; a flat one has one level.
    rate_h_m = np.where(flat, 0, steps_h / np.maximum(height_m, 1e-7))
    density_h_m = np.cumsum(np.bincount(low, rate_h_m, size) - np.bincount(high, rate_h_m, size))
    band_h = density_h_m * np.diff(knots_m, append=knots_m[-1])
    above_h = np.cumsum((band_h + np.bincount(high, steps_h * flat, size))[::-1])[::-1]
    return np.maximum(above_h[np.searchsorted(knots_m, levels_m)], 0)


def steepest_fall_m_h(flood: Flood) -> float:
    """The most that the stage drops in any one hour after the flood's peak."""
    starts_h = np.r_[flood.t_h, flood.t_h - FALL_WINDOW_H].clip(flood.peak_t_h)
    now_m, then_m = (np.interp(starts_h + h, flood.t_h, flood.z_m) for h in (0, FALL_WINDOW_H))
    return float((now_m - then_m).max() / FALL_WINDOW_H)


def _lowest_line(floods: Sequence[Flood], normal_m: float, hwl_m: float) -> Floats:
    """Two points of the straight line of least area that no flood's durations pass.

    Its area is its value at half height, so it is the edge of the durations' hull there.
    """
    points = [(normal_m, LEAST_PEAK_H), (hwl_m, LEAST_PEAK_H)]
    for flood in floods:
        levels_m = np.unique(np.r_[normal_m, flood.z_m].clip(normal_m, hwl_m))
        points += zip(levels_m.tolist(), durations_h(flood, levels_m).tolist())
    hull: list[tuple[float, float]] = []
    for z_m, t_h in dict(sorted(points)).items():  # the longest at each level
        while len(hull) > 1:
            (z0, t0), (z1, t1) = hull[-2:]
            if (t1 - t0) * (z_m - z0) > (t_h - t0) * (z1 - z0) + 1e-9:
                break
            hull.pop()
        hull.append((z_m, t_h))
    # At a corner both edges have the same area; the lower holds the high water longer.
    above = next(i for i, (z_m, _) in enumerate(hull) if z_m >= (normal_m + hwl_m) / 2 - 1e-9)
    return np.array(hull[above - 1 : above + 1])


def _swing_m(hwl_m: float, normal_level_m: float) -> float:
    if not 0.001 <= hwl_m - normal_level_m < 50:
        raise input_error(
            "The design high water ({hwl_m:g} m) must be above the normal level "
            "({normal_level_m:g} m), by less than 50 m",
            hwl_m=hwl_m,
            normal_level_m=normal_level_m,
        )
    return hwl_m - normal_level_m


def _check_levels(
    records: Sequence[StageRecord], hwl_m: float, normal_m: float, least_peak_m: float
) -> None:
    advice = tr("check the gauge zero, and that the levels are those of this gauge")
    if not normal_m < least_peak_m < math.inf:
        raise input_error(
            "The least peak ({least_peak_m:g} m) must be above the normal level",
            least_peak_m=least_peak_m,
        )
    highest = max(records, key=lambda record: record.z_m.max())
    peak_m = highest.z_m.max()
    when = highest.when(highest.t_h[highest.z_m.argmax()])
    if peak_m < least_peak_m:
        raise input_error(
            "{name}: the highest stage, {peak_m:g} m at {when}, is under the {least_peak_m:g}"
            " m that makes a flood; {advice}",
            name=highest.name,
            peak_m=peak_m,
            when=when,
            least_peak_m=least_peak_m,
            advice=advice,
        )
    if peak_m > 2 * hwl_m - normal_m:
        raise input_error(
            "{name}: the highest stage, {peak_m:g} m at {when}, is far above the design high "
            "water of {hwl_m:g} m; {advice}",
            name=highest.name,
            peak_m=peak_m,
            when=when,
            hwl_m=hwl_m,
            advice=advice,
        )


def _warn(
    records: Sequence[StageRecord], floods: Sequence[Flood], wave: Wave, feedback: Feedback
) -> None:
    for record in records:
        if not any(flood.record is record for flood in floods):
            feedback.warn(
                "{name}: it holds no flood; its highest is {peak_m:g} m",
                name=record.name,
                peak_m=record.z_m.max(),
            )
    if len(floods) == 1:
        feedback.warn("Only one flood was found; the standard envelops several")
    over_m = floods[0].peak_m - wave.hwl_m
    if abs(over_m) > (0.005 if over_m > 0 else 0.25 * wave.swing_m):
        if over_m > 0:
            text = mark(
                "{name}: the highest peak is {apart_m:.2f} m above the design high water; the "
                "wave leaves that part out"
            )
        else:
            text = mark(
                "{name}: the highest peak is {apart_m:.2f} m under the design high water; a "
                "flood that reaches it may last longer than this wave, so add the river "
                "plan's design hydrographs"
            )
        feedback.warn(text, name=floods[0].name, apart_m=abs(over_m))


def _rounded_up(value: float, decimals: int) -> float:
    """The value rounded up, which is the cautious side."""
    return float(math.ceil(round(value * 10**decimals, 5)) / 10**decimals)
