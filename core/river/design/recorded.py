"""The floods in a gauge's record, and one of them run at a section as it was recorded."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from ...base.arrays import Floats, runs
from ...base.feedback import Feedback
from ...base.language import input_error, mark, tr
from ...section import ground
from ..settings import RiverSettings
from .conditions import AFTER_FLOOD_H, DesignConditions, flood_ends_m, rain_to_peak, rising_times

LONGEST_GAP_H = 48.0  # a shorter one is bridged, so that it cannot cut a flood in two
LONGEST_FLOOD_H = 2000.0
ONE_FLOOD_H = 240.0  # a record no longer than this is taken to be of one flood
_THINNING_M = 0.002


@dataclass(frozen=True, eq=False)
class StageRecord:
    """Readings of one gauge, in order of time; those that are missing are left out."""

    name: str
    t_h: Floats
    z_m: Floats
    start: datetime | None = None  # the date of hour 0, if the record has dates

    def when(self, t_h: float) -> str:
        if self.start is None:
            return tr("hour {t_h:g}", t_h=t_h)
        return f"{self.start + timedelta(minutes=round(60 * t_h)):%Y-%m-%d %H:%M}"


@dataclass(frozen=True, eq=False)
class Flood:
    """One spell above a base level, in its record's hours."""

    record: StageRecord
    t_h: Floats
    z_m: Floats
    whole: bool  # both ends are at the base level
    doubts: tuple[str, ...]

    @property
    def peak_m(self) -> float:
        return float(self.z_m.max())

    @property
    def peak_t_h(self) -> float:
        return float(self.t_h[self.z_m.argmax()])

    @property
    def name(self) -> str:
        return tr(
            "{name}, flood of {when}", name=self.record.name, when=self.record.when(self.peak_t_h)
        )


def floods_in(
    records: Sequence[StageRecord], base_m: float, least_peak_m: float, feedback: Feedback
) -> list[Flood]:
    """The spells above `base_m` that reach `least_peak_m`, highest first."""
    floods = [flood for each in records for flood in _floods(each, base_m, least_peak_m)]
    floods.sort(key=lambda flood: (-flood.peak_m, not flood.whole))
    if floods and not floods[0].whole:
        raise input_error(
            "{name}: the record holds less than half of its rise or its fall from {base_m:g} "
            "m; give the whole flood, and check the gauge zero",
            name=floods[0].name,
            base_m=base_m,
        )
    for flood in floods:
        for doubt in flood.doubts:
            feedback.warn(flood.name + ": " + doubt)
    return floods


def _floods(record: StageRecord, base_m: float, least_peak_m: float) -> Iterator[Flood]:
    steps_h = np.diff(record.t_h)
    usual_h = float(np.median(steps_h))
    breaks = np.flatnonzero(steps_h > max(LONGEST_GAP_H, 3 * usual_h)) + 1
    for t_h, z_m in zip(np.split(record.t_h, breaks), np.split(record.z_m, breaks)):
        for spell in runs(z_m > base_m):
            if z_m[spell].max() >= least_peak_m:
                around = slice(max(spell.start - 1, 0), spell.stop + 1)
                yield _flood(record, np.column_stack([t_h[around], z_m[around]]), base_m, usual_h)


def _flood(record: StageRecord, t_z: Floats, base_m: float, usual_h: float) -> Flood:
    doubts, steps_h = [], np.diff(t_z[:, 0])
    if len(steps_h) and steps_h.max() > 1.5 * usual_h:
        since = record.when(t_z[steps_h.argmax(), 0])
        doubts.append(
            tr(
                "it has no reading for {gap_h:g} h after {since}; the gap is bridged by a "
                "straight line, which may hide a peak",
                gap_h=steps_h.max(),
                since=since,
            )
        )
    for missing in (
        mark("its end is missing, below {level_m:.2f} m; {outcome}"),
        mark("its start is missing, below {level_m:.2f} m; {outcome}"),
    ):
        t_z = t_z[::-1]
        over_m = t_z[0, 1] - base_m
        t_z = _from_base(t_z, base_m)
        if over_m > 0:
            short = t_z[0, 1] > base_m
            outcome = (
                tr("its durations are too short")
                if short
                else tr("it is extended at its mean rate")
            )
            doubts.append(tr(missing, level_m=base_m + over_m, outcome=outcome))
    whole = bool(t_z[0, 1] == t_z[-1, 1] == base_m)
    return Flood(record, t_z[:, 0], t_z[:, 1], whole, tuple(doubts))


def _from_base(t_z: Floats, base_m: float) -> Floats:
    """The wave begun at the base level: cut there, or extended if half its limb is recorded."""
    (t_h, z_m), (peak_t_h, peak_m) = t_z[0], t_z[t_z[:, 1].argmax()]
    if z_m <= base_m:
        crossing_h = np.interp(base_m, t_z[:2, 1], t_z[:2, 0])
        return np.vstack([[crossing_h, base_m], t_z[1:]])
    if z_m - base_m > peak_m - z_m:
        return t_z
    return np.vstack([[t_h - (peak_t_h - t_h) * (z_m - base_m) / (peak_m - z_m), base_m], t_z])


def recorded_wave(
    record: StageRecord, base_m: float | None = None, feedback: Feedback | None = None
) -> list[list[float]]:
    """The record's highest flood as [hour, level], from the base level at hour 0 and back to it.

    The base is the gauge's normal level. Failing that, it is the lowest reading of a short
    record, or the median of a long one, which is how the normal level is defined.
    """
    if base_m is None:
        short = np.ptp(record.t_h) <= ONE_FLOOD_H
        base_m = float(record.z_m.min() if short else np.median(record.z_m))
    floods = floods_in([record], base_m, record.z_m.max(), feedback or Feedback())
    if not floods:
        raise input_error(
            "{name}: it holds no flood; the stage never passes {base_m:g} m",
            name=record.name,
            base_m=base_m,
        )
    flood = floods[0]
    if np.ptp(flood.t_h) > LONGEST_FLOOD_H or flood.peak_m - base_m >= 50:
        raise input_error(
            "{name}: it stands above {base_m:g} m for {lasting_h:.0f} h and by {rise_m:g} m; "
            "the limits are {longest_h:g} h and 50 m",
            name=flood.name,
            base_m=base_m,
            lasting_h=np.ptp(flood.t_h),
            rise_m=flood.peak_m - base_m,
            longest_h=LONGEST_FLOOD_H,
        )
    t_z, top = np.column_stack([flood.t_h - flood.t_h[0], flood.z_m]), flood.z_m.argmax()
    # Thinned limb by limb, so that the peak stays as it was read.
    rise, fall = (ground.simplified(limb, _THINNING_M) for limb in (t_z[: top + 1], t_z[top:]))
    return rising_times(np.vstack([rise, fall[1:]])).tolist()


def on_normal_level(
    wave: Sequence[Sequence[float]], normal_level_m: float, hwl_m: float | None = None
) -> Floats:
    """A wave's stage above its base, on a section's normal level; scaled to any `hwl_m`."""
    t_h, z_m = np.array(wave, float).T
    above_m = z_m - z_m[0]
    scale = 1.0 if hwl_m is None else (hwl_m - normal_level_m) / above_m.max()
    return np.column_stack([t_h, normal_level_m + scale * above_m])


def recorded_flood(
    wave: Sequence[Sequence[float]],
    design: DesignConditions,
    water_table_z_m: float,
    riverside_toe_z_m: float,
    settings: RiverSettings,
    to_hwl: bool = True,
) -> tuple[Floats, Floats]:
    """River level and rain as `conditions.flood` gives them, but from a recorded wave."""
    t_h, z_m = on_normal_level(wave, design.normal_level_m, design.hwl_m if to_hwl else None).T
    normal_m, peak_m = design.normal_level_m, z_m.max()
    start_m, end_m = flood_ends_m(normal_m, peak_m, water_table_z_m, riverside_toe_z_m, settings)
    first, last = np.flatnonzero(z_m >= start_m)[0], np.flatnonzero(z_m >= end_m)[-1]
    before, after = [max(first - 1, 0), first], [min(last + 1, len(z_m) - 1), last]
    from_h = np.interp(start_m, z_m[before], t_h[before])
    until_h = np.interp(end_m, z_m[after], t_h[after])
    top_h = t_h[z_m == peak_m][-1]

    peak_end_h, rain = rain_to_peak(design, top_h - from_h, settings)
    kept = np.column_stack([t_h, np.maximum(z_m, end_m)])[first : last + 1]
    tail = [(until_h, end_m), (until_h + AFTER_FLOOD_H, end_m)]
    river = np.vstack([(from_h, start_m), kept, tail]) + np.array([peak_end_h - top_h, 0])
    return rising_times(np.vstack([(0.0, start_m), river])), rain
