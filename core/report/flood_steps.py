"""The design flood's working, for a checker to follow, and the files that hold it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..feedback import Feedback
from ..formats.templates import csv_bytes
from ..river.envelope import CLAUSE, LEAST_PEAK_H, Envelope, durations_h
from ..staging import staged

STEPS_FILE, FIGURE_FILE, DESIGN_FILE = "flood.txt", "flood.png", "design.csv"
SHOWN_FLOODS = 8


def leading(found: Envelope) -> list[int]:
    """The floods worth showing: those that fix the line or the fall, and the highest."""
    lasting = np.array([durations_h(flood, found.rests_on[:, 0]) for flood in found.floods])
    deciding = [*lasting.argmax(axis=0).tolist(), int(np.argmax(found.falls_m_h))]
    return sorted(list(dict.fromkeys([*deciding, *range(len(found.floods))]))[:SHOWN_FLOODS])


def steps_text(found: Envelope) -> str:
    wave, shown, levels_m = found.wave, leading(found), _levels_m(found)
    lines = [
        f"Design flood ({CLAUSE})",
        f"Design high water {wave.hwl_m:g} m, normal level {wave.normal_level_m:g} m",
        "",
        f"1. Floods that reach {found.least_peak_m:g} m: {len(found.floods)}"
        + (f", of which {len(shown)} are shown" if len(shown) < len(found.floods) else ""),
        *(
            f"   #{i + 1} {found.floods[i].name}: peak {found.floods[i].peak_m:.2f} m,"
            f" steepest fall {found.falls_m_h[i]:.3f} m/h"
            for i in shown
        ),
        "",
        "2. Hours at or above each level",
        "".join(f"{text:>10}" for text in ("level (m)", *(f"#{i + 1}" for i in shown), "envelope")),
    ]
    columns = [levels_m, *(durations_h(found.floods[i], levels_m) for i in shown)]
    for row in np.column_stack([*columns, found.line_h(levels_m)])[::-1]:
        lines.append("".join(f"{value:10.2f}" for value in row))
    through = " and ".join(f"{t_h:.2f} h at {z_m:.2f} m" for z_m, t_h in found.rests_on)
    least = " (the standard's least)" if abs(found.top_h - LEAST_PEAK_H) < 1e-6 else ""
    lines += [
        "",
        f"3. Envelope: the straight line through {through}",
        f"   {found.base_h:.2f} h at the normal level, {found.top_h:.2f} h at high water{least}",
        f"   area = ({found.base_h:.2f} + {found.top_h:.2f}) / 2 x {wave.swing_m:g}"
        f" = {found.area_m_h:.2f} m h",
        "",
        f"4. Fall: {wave.fall_m_h:g} m/h, the steepest hour after any peak"
        f" (#{int(np.argmax(found.falls_m_h)) + 1})",
        f"   {wave.swing_m:g} / {wave.fall_m_h:g} = {wave.swing_m / wave.fall_m_h:.2f} h",
        "",
        f"5. Trapezoid: {wave.total_h:.2f} h in all, area {wave.area_m_h:.2f} m h",
        f"   rise = {wave.total_h:.2f} - {wave.peak_h:g} - {wave.swing_m / wave.fall_m_h:.2f}",
        "",
        f"rise_h {wave.rise_h:g}, peak_h {wave.peak_h:g}, fall_m_h {wave.fall_m_h:g}",
    ]
    return "\n".join(lines)


def flood_json(found: Envelope, warnings: Sequence[str]) -> dict[str, Any]:
    wave, levels_m = found.wave, _levels_m(found)
    return {
        "hwl_m": wave.hwl_m,
        "normal_level_m": wave.normal_level_m,
        "rise_h": wave.rise_h,
        "peak_h": wave.peak_h,
        "fall_m_h": wave.fall_m_h,
        "total_h": _short(wave.total_h),
        "area_m_h": _short(wave.area_m_h),
        "river_t_h_z_m": _short(wave.t_h_z_m),
        "levels_m": _short(levels_m),
        "envelope": {
            "base_h": _short(found.base_h),
            "top_h": _short(found.top_h),
            "area_m_h": _short(found.area_m_h),
            "durations_h": _short(found.line_h(levels_m)),
        },
        "floods": [
            {
                "record": flood.record.name,
                "peak_at": flood.record.when(flood.peak_t_h),
                "peak_m": flood.peak_m,
                "fall_m_h": _short(fall_m_h),
                "durations_h": _short(durations_h(flood, levels_m)),
            }
            for flood, fall_m_h in zip(found.floods, found.falls_m_h)
        ],
        "clause": CLAUSE,
        "warnings": list(warnings),
    }


def write_flood(
    folder: Path,
    found: Envelope,
    design: Sequence[Sequence[Any]] | None,
    inputs: Iterable[Path],
    feedback: Feedback,
) -> list[Path]:
    """Write the working, the figure and any new design table; return those written."""
    steps, figure, table = (folder / name for name in (STEPS_FILE, FIGURE_FILE, DESIGN_FILE))
    given = [path for path in inputs if path.is_file()]
    for target in (steps, figure, *([table] if design else [])):
        if target.exists() and any(map(target.samefile, given)):
            raise InputError(f"{target}: it is also an input; write into another folder")
    written = []
    try:
        from .flood_figure import save_flood  # some QGIS builds have no matplotlib
    except ImportError:
        feedback.warn("matplotlib is not installed, so the flood is not drawn")
    else:
        save_flood(found, leading(found), figure)
        written.append(figure)
    text = "\n".join([steps_text(found), *(f"warning: {each}" for each in feedback.warnings), ""])
    contents = {steps: text.encode("utf-8-sig", "replace")}
    if design:
        contents[table] = csv_bytes(design)
    for target, data in contents.items():
        with staged(target) as path:
            path.write_bytes(data)
    return [*written, *contents]


def _levels_m(found: Envelope) -> Floats:
    return np.linspace(found.wave.normal_level_m, found.wave.hwl_m, 11).round(6)


def _short(values: Any) -> Any:
    return np.round(values, 4).tolist()
