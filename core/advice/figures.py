"""The dangerous level along a bank, and the swing that each assumed constant gives."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..base.language import tr
from ..base.verdicts import FAIL
from ..checks.wording import check_title
from ..drawing.legends import VERDICT_LINES
from ..drawing.scene import (
    FAINT,
    INK,
    Axes,
    Box,
    Key,
    Pen,
    Scene,
    fitted,
    legend_height,
    padded,
    text_width,
)
from ..drawing.soil_colours import WATER, tinted
from ..river.chainage.line import Span
from ..steps.painting import CheckedSubReach
from .answers import Advice, has_gaps
from .kinds import DANGER
from .wording import AnswerData, constant_text, level_text

WORST, BAD, FAIR = "#5C1A00", VERDICT_LINES[FAIL].colour, "#3CB4A5"
HANGING = "#B5548C"
_BAR_PX = 30.0
_MOST_BARS = 8  # where no height is given
_BELOW, _ABOVE, _ALWAYS, _PARTLY = (
    Pen("#FFFFFF", 0.5, fill=c) for c in (BAD, FAIR, WORST, "#BBBBBB")
)


def levels_scene(
    advice: Advice,
    bank: Sequence[CheckedSubReach],
    km: Span,
    width: float,
    height: float,
    selected: CheckedSubReach | None = None,
) -> Scene:
    """A bar from the design high water to each sub-reach's dangerous level."""
    keys = [
        Key(tr("Design high water"), Pen(WATER, 1.6)),
        Key(tr("Crest"), Pen(INK, 1.2)),
        Key(tr("Fails at any flood"), _ALWAYS),
        Key(tr("Fails below it"), _BELOW),
        Key(tr("Holds above it"), _ABOVE),
        Key(tr("Not all was checked"), _PARTLY),
    ]
    answers = [(each, advice.found(DANGER, each)) for each in bank]
    bars = [(each, found) for each, found in answers if found.get("margin_m") is not None]
    crests_m = [found["crest_z_m"] - found["high_water_z_m"] for _, found in bars]
    scene = Scene(width, height)
    box = Box(40, 18, width - 8, max(height - 22 - legend_height(keys, width - 4), 60))
    values_m = [0.0, *crests_m, *(found["margin_m"] for _, found in bars)]
    axes = scene.axes = Axes(scene, box, km, padded(values_m))
    axes.y_ticks()
    for (each, found), crest_m in zip(bars, crests_m):
        start_km, end_km = each.subreach.start_km, each.subreach.end_km
        axes.draw([Box(start_km, 0, end_km, found["margin_m"]).outline()], _bar(each, found))
        axes.draw([[(start_km, crest_m), (end_km, crest_m)]], Pen(INK, 1.2))
    axes.draw([[(at, 0) for at in km]], Pen(WATER, 1.6))
    for each, found in answers:
        subreach = each.subreach
        spot = box._replace(left=axes.x_px(subreach.start_km), right=axes.x_px(subreach.end_km))
        tip = f"{subreach.subreach_id}  {level_text(found)}"
        tip += "" if found.get("margin_m") is None else f"\n{check_title(found['check'])}"
        scene.spots.append((spot, tip, each))
        if each is selected:
            scene.line(spot.outline(), Pen(INK, 1, "dash"))
    axes.frame()
    axes.x_ticks("km")
    scene.text(2, 8, tr("Above the design high water (m)"), colour=FAINT)
    scene.legend(keys, 4, box.bottom + 22)
    return scene


def _bar(each: CheckedSubReach, found: AnswerData) -> Pen:
    if found["outcome"] == "any_flood":
        return _ALWAYS
    if found["margin_m"] < 0:
        return _BELOW
    return _ABOVE if found["complete"] and not has_gaps(each) else _PARTLY


def swings_scene(found: AnswerData, width: float, height: float | None = None) -> Scene:
    """The worst check's margin at the two ends of each constant's range, the widest first."""
    keys = [
        Key(tr("Limit"), Pen(BAD, 1.6)),
        Key(tr("As assumed"), Pen(INK, 1, "dash")),
        Key(tr("Changes the verdict by itself"), Pen("", fill=HANGING)),
    ]
    under_px = 22 + legend_height(keys, width - 4)
    room = _MOST_BARS if height is None else int((height - under_px - 4) / _BAR_PX) - 1
    together = {"margin_low": found["least_margin"], "margin_high": found["most_margin"]}
    bars = [(tr("All together"), "", together)] + [
        (constant_text(each), f"{each['low']:.3g} – {each['high']:.3g}", each)
        for each in found["constants"][: max(room, 1)]
    ]
    ends = [[bar["margin_low"], bar["margin_high"]] for *_, bar in bars]
    margins = np.minimum(np.array(ends, float), 3.0)
    left = min(max(text_width(title) for title, *_ in bars) + 10, 0.5 * width)
    box = Box(left, 4, width - 10, 4 + _BAR_PX * len(bars))
    scene = Scene(width, height or box.bottom + under_px)
    axes = Axes(scene, box, padded([1.0, *margins.ravel()]), (len(bars), 0))
    for row, ((title, span, bar), (low, high)) in enumerate(zip(bars, margins)):
        colour = HANGING if bar.get("decides") else tinted(FAINT, 0.6 if row else 0.2)
        axes.draw([Box(low, row + 0.25, high, row + 0.75).outline()], Pen(colour, 1, fill=colour))
        y = axes.y_px(row + 0.5)
        scene.text(left - 5, y - 6 * bool(span), fitted(title, left - 7), "end")
        scene.text(left - 5, y + 7, span, "end", colour=FAINT, size=9)
    for key, margin in zip(keys, (1.0, found["margin"])):
        axes.draw([[(margin, 0), (margin, len(bars))]], key.pen)
    axes.frame()
    axes.x_ticks(tr("Margin"))
    scene.legend(keys, 4, box.bottom + 22)
    return scene


def has_swings(found: AnswerData) -> bool:
    """Whether a sensitivity study has margins for `swings_scene` to draw."""
    return bool(found.get("constants")) and found.get("least_margin") is not None
