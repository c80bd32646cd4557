"""A picture of the design flood: the records, their durations, and the trapezoid."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

from ...base.language import tr
from ...drawing.picture import literal, new_figure, save
from .envelope import CLAUSE, Envelope, durations_h

_COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#7a5195", "#8c6d31")
_MOST_DRAWN = 200


def save_flood(envelope: Envelope, named: Sequence[int], target: Path) -> None:
    """Draw the design flood to a file. The floods `named`, by index, get a colour and a label."""
    wave, figure = envelope.wave, new_figure(13, 5.2)
    records, lasting, result = figure.subplots(1, 3, sharey=True)
    colours = dict(zip(named, _COLOURS))
    for index in sorted({*named, *range(min(len(envelope.floods), _MOST_DRAWN))}):
        flood = envelope.floods[index]
        pen = {"color": colours.get(index, "0.8"), "linewidth": 1.2, "zorder": 2 + (index in named)}
        label = f"#{index + 1} {Path(flood.record.name).name}"
        if flood.record.start:
            label = f"#{index + 1} {flood.record.when(flood.peak_t_h)}"
        label = literal(label[:40]) if index in named else ""
        records.plot(flood.t_h - flood.peak_t_h, flood.z_m, label=label, **pen)
        levels_m = np.linspace(wave.normal_level_m, flood.peak_m, 200)
        lasting.plot(np.r_[durations_h(flood, levels_m), 0], np.r_[levels_m, flood.peak_m], **pen)

    ends_m, ends_h = (wave.normal_level_m, wave.hwl_m), (envelope.base_h, envelope.top_h)
    label = tr(
        "Envelope: {base_h:.1f} h to {top_h:.1f} h, {area_m_h:.1f} m·h",
        base_h=envelope.base_h,
        top_h=envelope.top_h,
        area_m_h=envelope.area_m_h,
    )
    lasting.fill_betweenx(ends_m, ends_h, color="0.93")
    lasting.plot(ends_h, ends_m, "k", linewidth=1.8, label=label, zorder=4)
    lasting.plot(*envelope.rests_on.T[::-1], "ko", markersize=4, zorder=4, clip_on=False)
    lasting.set_xlim(left=0)

    t_h, z_m = np.array(wave.t_h_z_m).T
    label = tr(
        "Rise {rise_h:g} h, peak {peak_h:g} h\nFall {fall_m_h:g} m/h, {area_m_h:.1f} m·h",
        rise_h=wave.rise_h,
        peak_h=wave.peak_h,
        fall_m_h=wave.fall_m_h,
        area_m_h=wave.area_m_h,
    )
    result.fill(t_h, z_m, color="0.93")
    result.plot(t_h, z_m, "k", linewidth=1.8, label=label)

    _label_axes(records, tr("a) Floods"), tr("Hours from the peak"), ends_m)
    _label_axes(
        lasting, tr("b) Durations and their envelope"), tr("Hours at or above the level"), ends_m
    )
    _label_axes(result, tr("c) Design flood"), tr("Hours"), ends_m)
    records.set_ylabel(tr("Level (m)"))
    for name, level_m in zip((tr("Normal level"), tr("High water")), ends_m):
        result.annotate(
            f" {name}\n {level_m:g} m",
            (1, level_m),
            xycoords=("axes fraction", "data"),  # no-tr
            va="center",
            fontsize=8,
            color="0.3",
        )
    result.set_title(CLAUSE, loc="right", fontsize=8, color="0.4")
    save(figure, target)


def _label_axes(axes: Axes, title: str, x_label: str, levels_m: Sequence[float]) -> None:
    for level_m in levels_m:
        axes.axhline(level_m, color="0.5", linewidth=0.7, linestyle="--", zorder=1)
    axes.set_title(title, loc="left", fontsize=11)
    axes.set_xlabel(x_label)
    axes.ticklabel_format(useOffset=False, style="plain")
    columns = 2 if len(axes.get_legend_handles_labels()[0]) > 3 else 1
    axes.legend(  # no-tr
        loc="upper center", bbox_to_anchor=(0.5, -0.13), frameon=False, fontsize=8, ncol=columns
    )
