"""A picture of the painted river."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.lines import Line2D

from ..arrays import Floats
from ..river.painting import Painted
from .drawing import literal, new_figure, save
from .record import NOTICE
from .styles import LOOKS, Look

_DASHES = {"solid": "-", "dash": (0, (2.5, 1.5)), "dot": (0, (0.7, 0.7))}
_POINTS_PER_MM = 72 / 25.4


def save_map(
    painted: Painted,
    target: Path,
    title: str,
    areas: Sequence[tuple[str, str, Floats]] = (),
    borings_xy: Floats | None = None,
) -> None:
    """Draw the verdicts, over any background `areas`: label, colour and outline."""
    points = np.vstack([each.subreach.xy for each in painted.subreaches])
    width_m, height_m = np.ptp(points, axis=0) + 200
    figure = new_figure(12, float(np.clip(12 * height_m / width_m, 2.5, 11)) + 2)
    axes = figure.add_subplot()
    extras = {}
    for label, colour, outline in areas:
        (extras[label],) = axes.fill(*outline.T, color=colour, linewidth=0, label=label)
    for each in painted.subreaches:
        axes.plot(*each.subreach.xy.T, **_pen(LOOKS[each.status]))
        for section in each.sections:
            axes.plot(*section.cut.xy.T, color=LOOKS[section.status].colour, linewidth=0.7)
    if borings_xy is not None:
        (extras["Boring"],) = axes.plot(
            *borings_xy.T, "o", color="white", markeredgecolor="k", markersize=3.5, label="Boring"
        )
    _label_km(axes, painted)

    km = painted.km_by_status()
    handles = [
        Line2D([], [], label=f"{look.label} {km[status]:.2f} km", **_pen(look))
        for status, look in LOOKS.items()
    ]
    axes.legend(
        handles=[*handles, *extras.values()],
        loc="upper center",
        bbox_to_anchor=(0.5, -0.14),
        ncol=5,
        frameon=False,
        handlelength=3,
    )
    axes.set_aspect("equal", adjustable="datalim")
    axes.margins(0.03, 0.1)
    axes.ticklabel_format(useOffset=False, style="plain")
    axes.tick_params(labelsize=8, colors="0.4")
    axes.set_xlabel("East (m)", color="0.4", fontsize=8)
    axes.set_ylabel("North (m)", color="0.4", fontsize=8)
    axes.set_title(literal(title), loc="left")
    axes.set_title(NOTICE, loc="right", fontsize=8, color="0.4")
    save(figure, target)


def _pen(look: Look) -> dict[str, Any]:
    return {
        "color": look.colour,
        "linewidth": look.width_mm * _POINTS_PER_MM * 0.8,
        "linestyle": _DASHES[look.dashes],
        "solid_capstyle": "butt",
    }


def _label_km(axes: Any, painted: Painted) -> None:
    """Mark a dozen or so sections at round km, on the land side of one bank."""
    cuts = [section.cut for each in painted.subreaches for section in each.sections]
    cuts = [cut for cut in cuts if cut.bank == cuts[-1].bank]
    span_km = np.ptp([cut.km for cut in cuts]) if cuts else 0
    step_km = next((step for step in (0.2, 0.5, 1, 2, 5, 10, 20) if span_km / step <= 12), 50)
    for cut in {round(cut.km, 3): cut for cut in cuts}.values():
        if abs(cut.km / step_km - round(cut.km / step_km)) < 1e-4:
            outward = cut.xy[-1] - cut.xy[0]
            axes.annotate(
                f"{cut.km:g}k",
                cut.xy[-1],
                xytext=11 * outward / np.hypot(*outward),
                textcoords="offset points",
                ha="center",
                va="center",
                fontsize=8,
            )
