"""The design flood's working, for a checker to follow, and the files that hold it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ...base.aligning import flush_right
from ...base.arrays import Floats
from ...base.feedback import Feedback
from ...base.language import input_error, mark, tr
from ...io.csv_table import csv_bytes
from ...io.safe_writing import staged
from .envelope import CLAUSE, LEAST_PEAK_H, Envelope, durations_h

STEPS_FILE, FIGURE_FILE, DESIGN_FILE = "flood.txt", "flood.png", "design.csv"
SHOWN_FLOODS = 8


def _shown_floods(envelope: Envelope) -> list[int]:
    """The floods worth showing: those that fix the line or the fall, and the highest."""
    lasting = np.array([durations_h(flood, envelope.rests_on[:, 0]) for flood in envelope.floods])
    deciding = [*lasting.argmax(axis=0).tolist(), int(np.argmax(envelope.falls_m_h))]
    return sorted(list(dict.fromkeys([*deciding, *range(len(envelope.floods))]))[:SHOWN_FLOODS])


def steps_text(envelope: Envelope) -> str:
    """The five steps from the recorded floods to the trapezoid, as plain text."""
    wave, shown, levels_m = envelope.wave, _shown_floods(envelope), _levels_m(envelope)
    floods, falls_m_h, fall_h = envelope.floods, envelope.falls_m_h, wave.swing_m / wave.fall_m_h
    found = tr(
        "1. Floods that reach {level_m:g} m: {count}",
        level_m=envelope.least_peak_m,
        count=len(floods),
    )
    if len(shown) < len(floods):
        found += tr(", of which {count} are shown", count=len(shown))
    lines = [
        tr("Design flood ({clause})", clause=CLAUSE),
        tr("Design high water {hwl_m:g} m, normal level {normal_level_m:g} m", **vars(wave)),
        "",
        found,
    ]
    for i in shown:
        text = mark("{name}: peak {peak_m:.2f} m, steepest fall {fall_m_h:.3f} m/h")
        about = tr(text, name=floods[i].name, peak_m=floods[i].peak_m, fall_m_h=falls_m_h[i])
        lines.append(f"   #{i + 1} " + about)
    heads = tr("level (m)"), *(f"#{i + 1}" for i in shown), tr("envelope")
    lines += ["", tr("2. Hours at or above each level"), "".join(flush_right(h, 10) for h in heads)]
    columns = [levels_m, *(durations_h(floods[i], levels_m) for i in shown)]
    for row in np.column_stack([*columns, envelope.line_h(levels_m)])[::-1]:
        lines.append("".join(f"{value:10.2f}" for value in row))
    through = tr(" and ").join(
        tr("{t_h:.2f} h at {z_m:.2f} m", t_h=t_h, z_m=z_m) for z_m, t_h in envelope.rests_on
    )
    least = tr(" (the standard's least)") if abs(envelope.top_h - LEAST_PEAK_H) < 1e-6 else ""
    ends_h = {"base_h": envelope.base_h, "top_h": envelope.top_h}
    lines += [
        "",
        tr("3. Envelope: the straight line through {through}", through=through),
        tr(
            "   {base_h:.2f} h at the normal level, {top_h:.2f} h at high water{least}",
            least=least,
            **ends_h,
        ),
        tr(
            "   area = ({base_h:.2f} + {top_h:.2f}) / 2 x {swing_m:g} = {area_m_h:.2f} m h",
            swing_m=wave.swing_m,
            area_m_h=envelope.area_m_h,
            **ends_h,
        ),
        "",
        tr(
            "4. Fall: {fall_m_h:g} m/h, the steepest hour after any peak (#{number})",
            fall_m_h=wave.fall_m_h,
            number=int(np.argmax(falls_m_h)) + 1,
        ),
        f"   {wave.swing_m:g} / {wave.fall_m_h:g} = {fall_h:.2f} h",
        "",
        tr(
            "5. Trapezoid: {total_h:.2f} h in all, area {area_m_h:.2f} m h",
            total_h=wave.total_h,
            area_m_h=wave.area_m_h,
        ),
        tr(
            "   rise = {total_h:.2f} - {peak_h:g} - {fall_h:.2f}",
            total_h=wave.total_h,
            peak_h=wave.peak_h,
            fall_h=fall_h,
        ),
        "",
        f"rise_h {wave.rise_h:g}, peak_h {wave.peak_h:g}, fall_m_h {wave.fall_m_h:g}",  # no-tr
    ]
    return "\n".join(lines)


def flood_json(envelope: Envelope, warnings: Sequence[str]) -> dict[str, Any]:
    wave, levels_m = envelope.wave, _levels_m(envelope)
    return {
        **vars(wave),
        "total_h": _rounded(wave.total_h),
        "area_m_h": _rounded(wave.area_m_h),
        "river_t_h_z_m": _rounded(wave.t_h_z_m),
        "levels_m": _rounded(levels_m),
        "envelope": {
            "base_h": _rounded(envelope.base_h),
            "top_h": _rounded(envelope.top_h),
            "area_m_h": _rounded(envelope.area_m_h),
            "durations_h": _rounded(envelope.line_h(levels_m)),
        },
        "floods": [
            {
                "record": flood.record.name,
                "peak_at": flood.record.when(flood.peak_t_h),
                "peak_m": flood.peak_m,
                "fall_m_h": _rounded(fall_m_h),
                "durations_h": _rounded(durations_h(flood, levels_m)),
            }
            for flood, fall_m_h in zip(envelope.floods, envelope.falls_m_h)
        ],
        "clause": CLAUSE,
        "warnings": list(warnings),
    }


def write_flood(
    folder: Path,
    envelope: Envelope,
    design: Sequence[Sequence[object]] | None,
    inputs: Iterable[Path],
    feedback: Feedback,
) -> list[Path]:
    """Write the working, the figure and any new design table; return those written."""
    steps, figure, table = (folder / name for name in (STEPS_FILE, FIGURE_FILE, DESIGN_FILE))
    given = [path for path in inputs if path.is_file()]
    for target in (steps, figure, *([table] if design else [])):
        if target.exists() and any(map(target.samefile, given)):
            raise input_error(
                "{target}: it is also an input; write into another folder", target=target
            )
    written = []
    try:
        from .flood_figure import save_flood  # some QGIS builds have no matplotlib
    except ImportError:
        feedback.warn("matplotlib is not installed, so the flood is not drawn")
    else:
        save_flood(envelope, _shown_floods(envelope), figure)
        written.append(figure)
    warnings = (tr("warning: {text}", text=each) for each in feedback.warnings)
    text = "\n".join([steps_text(envelope), *warnings, ""])
    contents = {steps: text.encode("utf-8-sig", "replace")}
    if design:
        contents[table] = csv_bytes(design)
    for target, data in contents.items():
        with staged(target) as path:
            path.write_bytes(data)
    return [*written, *contents]


def _levels_m(envelope: Envelope) -> Floats:
    return np.linspace(envelope.wave.normal_level_m, envelope.wave.hwl_m, 11).round(6)


def _rounded(values: Any) -> Any:
    return np.round(values, 4).tolist()
