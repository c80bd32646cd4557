"""A channel's segment class (河川堤防の構造検討の手引き 3.3)."""

from __future__ import annotations

from collections.abc import Mapping

from ...base.language import tr

SEGMENTS = ("M", "1", "2-1", "2-2", "3")  # going downstream, and eroding less
_SLOPES = ((1 / 60, 1), (1 / 400, 1 / 60), *[(1 / 5000, 1 / 400)] * 2, (0, 1 / 5000))
_GRAINS_MM = ((0, 1e9), (20, 1e9), (10, 30), (0.3, 10), (0, 0.3))


def segment_of(given: str, numbers: Mapping[str, float]) -> tuple[str, tuple[str, ...]]:
    """The segment class, blank if no input tells it, and what was assumed in choosing it."""
    slope, grain_mm = numbers.get("bed_slope"), numbers.get("grain_size_mm")
    if given or (slope is None and grain_mm is None):
        return given, ()
    by_slope, by_grain = _fitting(slope, _SLOPES), _fitting(grain_mm, _GRAINS_MM)
    if slope is not None and slope > 1 / 60:
        return "M", ()
    by_slope, by_grain = ([each for each in own if each != "M"] for own in (by_slope, by_grain))
    both = [each for each in by_slope if each in by_grain]
    if len(both) == 1:
        return both[0], ()
    if both:
        note = tr("segment {segment}, the more erosive of those that the bed fits", segment=both[0])
        return both[0], (note,)
    segment = min(by_slope[-1], by_grain[-1], key=SEGMENTS.index)
    note = tr(
        "segment {segment}, though the bed slope and the grain size disagree", segment=segment
    )
    return segment, (note,)


def _fitting(value: float | None, ranges: tuple[tuple[float, float], ...]) -> list[str]:
    pairs = zip(SEGMENTS, ranges)
    return [name for name, (low, high) in pairs if value is None or low <= value <= high]
