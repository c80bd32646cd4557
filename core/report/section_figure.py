"""A picture of one checked section, to scale."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch
from matplotlib.transforms import offset_copy

from ..checks.run import CRITERIA, SectionResult
from ..checks.seepage_group import SeepageDetail
from ..section import ground
from ..section.model import Section, Soil
from ..section.strata import Strata, build_strata
from .drawing import japanese_font, literal, new_figure, save
from .styles import LOOKS

_SOIL_COLOURS = {
    "gravel": "#e3b778",
    "sand": "#f4e3a1",
    "silty_sand": "#dfe3ae",
    "silt": "#c3ddd5",
    "clay": "#b4c8dc",
    "peat": "#b9a5a0",
    "rock": "#bdbdbd",
}
_WATER = "#0072B2"
_CIRCLES = {"slip_landside": "#B2182B", "slip_riverside": "#762A83"}


def save_section(section: Section, result: SectionResult, target: Path) -> None:
    figure = new_figure(12, 6.5)
    axes = figure.add_subplot()
    soils = draw_section(axes, section, result)
    handles = [*axes.get_legend_handles_labels()[0], *soils]
    under = offset_copy(axes.transAxes, figure, y=-36, units="points")
    axes.legend(
        handles=handles,
        loc="upper left",
        bbox_to_anchor=(0, 0),
        bbox_transform=under,
        ncol=2,
        fontsize=8,
        frameon=False,
    )
    axes.set_xlabel("x (m), from the river to the land")
    axes.set_ylabel("Elevation (m)")
    values = [
        f"{CRITERIA[f.check].title} {f.value:.2f} ({f.status})"
        for f in result.findings
        if f.value is not None
    ]
    basis = ", on assumed inputs" if result.assumed else ""
    heading = f"{section.name}: {LOOKS[result.status].label}{basis}"
    axes.set_title(
        literal(f"{heading}\n{'; '.join(values) or result.findings[0].reason}"), loc="left"
    )
    save(figure, target)


def draw_section(axes: Any, section: Section, result: SectionResult) -> list[Any]:
    """Soils, water, crest, toes and critical circles. Returns the soils' legend entries."""
    surface = section.surface_xz_m
    legend = _draw_soils(axes, build_strata(section)) if section.layers else []
    axes.plot(*surface.T, color="k", linewidth=1)
    for face in section.structures.faces:
        axes.plot([face.from_x_m, face.to_x_m], [face.from_z_m, face.to_z_m], "0.35", linewidth=3)
    level_m = section.high_water_z_m
    bank_m = np.linspace(surface[0, 0], section.crest_top[0], 300)
    wet_m = np.where(ground.level(surface, bank_m) <= level_m, level_m, np.nan)
    axes.plot(bank_m, wet_m, color=_WATER, linewidth=1.2, label="Design high water")
    shoulders_m = np.array(section.shoulders_x_m)
    shoulders_z_m = np.maximum(*(ground.level(surface, shoulders_m + dx) for dx in (-1e-4, 1e-4)))
    axes.plot(shoulders_m, shoulders_z_m, "kv", markersize=5, label="Crest")
    toes_m = [section.riverside_toe_x_m, section.landside_toe_x_m]
    toes_z_m = [section.riverside_toe_z_m, section.landside_toe_z_m]
    axes.plot(toes_m, toes_z_m, "o", color="w", markeredgecolor="k", markersize=5, label="Toes")

    height_m = max(section.crest_z_m - min(toes_z_m), 2.0)
    x_m = [toes_m[0] - 2 * height_m, toes_m[1] + 2 * height_m]
    z_m = [min(toes_z_m) - 0.7 * height_m, max(section.crest_z_m, level_m) + 0.5]
    detail = result.details.get("seepage")
    if detail:
        for arc in _draw_results(axes, detail, surface):
            x_m += [arc[:, 0].min() - 2, arc[:, 0].max() + 2]
            z_m.append(arc[:, 1].min() - 1)
    axes.set(xlim=(min(x_m), max(x_m)), ylim=(min(z_m), max(z_m)), aspect="equal")
    return legend


def _draw_soils(axes: Any, strata: Strata) -> list[Any]:
    x_m = np.column_stack([strata.x_m[:-1], strata.x_m[1:]])
    legend = {}
    for index in np.unique(strata.soil):
        soil = strata.soils[index]
        strip, top = np.nonzero(strata.soil == index)
        sides = (strata.left_z_m, strata.right_z_m)
        corners = [
            np.column_stack([x_m[strip, side], sides[side][strip, top + down]])
            for side, down in ((0, 0), (1, 0), (1, 1), (0, 1))
        ]
        outlines = np.stack(corners, axis=1)
        colour = _SOIL_COLOURS.get(soil.soil or str(soil.retention.spec), "#e0d8c8")
        axes.add_collection(PolyCollection(list(outlines), facecolors=colour, antialiased=False))
        axes.add_collection(
            PolyCollection(list(outlines[:, 2:]), edgecolors="0.55", linewidths=0.4)
        )
        legend[_soil_label(soil)] = Patch(facecolor=colour, label=_soil_label(soil))
    return list(legend.values())


def _soil_label(soil: Soil) -> str:
    name = soil.name if soil.name.isascii() or japanese_font() else soil.soil or "soil"
    return literal(
        f"{name}: k {soil.k_cm_s:.1e} cm/s, γ {soil.unit_weight_kn_m3:g} kN/m³,"
        f" c {soil.c_kpa:.3g} kPa, φ {soil.phi_deg:.3g}°"
    )


def _draw_results(axes: Any, detail: SeepageDetail, surface: Any) -> list[Any]:
    seepage = detail.seepage
    for check, circle in detail.circles.items():
        title, colour = CRITERIA[check].title, _CIRCLES[check]
        when = f"{seepage.time_h[circle.instant]:.1f} h"
        axes.plot(*circle.arc().T, color=colour, label=f"{title}: Fs {circle.fs:.2f} at {when}")
        x_m = seepage.mesh.column_x_m
        z_m = np.minimum(seepage.phreatic_z_m[circle.instant], ground.level(surface, x_m))
        axes.plot(x_m, z_m, "--", color=colour, linewidth=0.7, label=f"Phreatic line at {when}")
    if detail.peaks:
        places = np.array([(peak.x_m, peak.z_m) for peak in detail.peaks])
        axes.plot(*places.T, "x", color="#D55E00", markersize=6, label="Worst gradient or G/W")
    return [circle.arc() for circle in detail.circles.values()]
