"""Beside xslope: `python -m teibo.benchmarks.peer FILE`, after `pip install xslope`.

The section is a trapezoid of sand on level layers of sand. xslope gets our mesh and our time
steps, and searches each slope at only the one instant that we found to be critical.
"""

from __future__ import annotations

import contextlib
import io
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from xslope import fileio, search, seep

from ..core.checks.run import check_section
from ..core.checks.section_files import read_section
from ..core.checks.seepage.flow.flood import Seepage
from ..core.checks.seepage.slip.search import CriticalCircle
from ..core.section import ground
from ..core.section.model import Section
from ..core.section.soil import WATER_KN_M3
from .timing import cpu_s

# A van Genuchten fit to the standard curve of sand, since xslope takes no tables.
_SAND = {"unsat": "vg", "vg_a": 4.376, "vg_n": 2.238, "vg_l": -2.892, "Sy": 0.158}


def _materials(section: Section) -> list[dict[str, Any]]:
    return [
        {
            "name": soil.name,
            "gamma": soil.unit_weight_kn_m3,
            "option": "mc",
            "c": soil.c_kpa,
            "phi": soil.phi_deg,
            "u": "piezo",
            "k1": 36 * soil.k_cm_s,
            "k2": 36 * soil.k_cm_s,
            "Ss": soil.specific_storage_1_m,
            **_SAND,
        }
        for soil in section.soils
    ]


def their_seepage(section: Section, ours: Seepage) -> Any:
    mesh, surface = ours.mesh, section.surface_xz_m
    base_z_m, table_z_m = mesh.z_m.min(), section.initial_water_table_z_m
    top = int(surface[:, 1].argmax())
    rain = section.rain_until_h_mm_h
    times_h = np.unique(np.r_[section.river_t_h_z_m[:, 0], rain[:, 0], rain[:, 0] + 1e-3])
    rain_m_h = np.r_[rain[:, 1], 0][np.searchsorted(rain[:, 0], times_h)] / 1000
    series = {"river": ground.level(section.river_t_h_z_m, times_h).tolist()}
    fluxes = []
    for index, (a, b) in enumerate(zip(surface, surface[1:])):  # their rain is per sloping length
        series[f"rain{index}"] = (rain_m_h * (b - a)[0] / np.hypot(*(b - a))).tolist()
        fluxes.append({"flux": f"rain{index}", "coords": [tuple(a), tuple(b)]})
    wetted = [(surface[0, 0], base_z_m), *map(tuple, surface[: top + 1])]
    model = {
        "materials": _materials(section),
        "gamma_water": WATER_KN_M3,
        "seepage_bc": {
            "specified_heads": [
                {"head": "river", "kind": "reservoir", "coords": wetted},
                {"head": table_z_m, "coords": [(surface[-1, 0], z) for z in (base_z_m, table_z_m)]},
            ],
            "exit_face": list(map(tuple, surface[top:])),
            "specified_fluxes": fluxes,
        },
        "tseep": {
            "times": times_h.tolist(),
            "series": series,
            "duration": ours.time_h[-1],
            "save_times": ours.time_h[1:].tolist(),
        },
    }
    triangles = {
        "nodes": np.column_stack([mesh.x_m, mesh.z_m]),
        "elements": mesh.triangles,
        "element_types": np.full(len(mesh.soil), 3),
        "element_materials": mesh.soil + 1,
    }
    return seep.run_transient_seepage(
        seep.build_seep_data(triangles, model, check_inputs=False),
        seep.build_tseep_data(model),
        h_init=np.full(len(mesh.z_m), table_z_m),
        verbose=False,
        **dict.fromkeys(("time_error_frac", "max_head_change_frac", "growth", "dt_max"), 1e6),
    )


def their_slope(section: Section, ours: Seepage, circle: CriticalCircle) -> Any:
    """Their model of one slope, with a first circle near ours."""
    surface = section.surface_xz_m
    levels_m = [layer.bottom_xz_m[0, 1] for layer in section.layers]
    body = ground.between(surface, section.riverside_toe_x_m, section.landside_toe_x_m)
    tops = [body.tolist(), *([(x, z) for x in surface[[0, -1], 0]] for z in levels_m[:-1])]
    start = {"Xo": circle.centre_x_m, "Yo": circle.centre_z_m + 2, "Depth": levels_m[0] - 0.5}
    model = {
        "unit_system": "si",
        **dict.fromkeys(("tcrack_depth", "tcrack_water", "k_seismic"), 0.0),
        "gamma_water": WATER_KN_M3,
        "materials": _materials(section),
        "profile_lines": [{"mat_id": index, "coords": line} for index, line in enumerate(tops)],
        "max_depth": levels_m[-1],
        "piezo_line": list(zip(ours.mesh.column_x_m, ours.phreatic_z_m[circle.instant])),
        "circles": [{**start, "R": start["Yo"] - start["Depth"]}],
    }
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder, "slope.xlsx"))
        return fileio.load_slope_data(fileio.save_slope_data_to_xlsx(model, path))


def main(path: str) -> None:
    section = read_section(path)
    detail = check_section(section).details["seepage"]
    ours, runs, searches_s = detail.seepage, [], []
    before_s = cpu_s(lambda: check_section(section), 9)
    with contextlib.redirect_stdout(io.StringIO()):
        seepage_s = cpu_s(lambda: runs.append(their_seepage(section, ours)))
        for circle in detail.circles.values():
            model = their_slope(section, ours, circle)
            searches_s.append(
                cpu_s(lambda m=model: search.circular_search(m, "oms", min_slip_depth=0.5))  # type: ignore[misc]
            )
    ours_s = (before_s + cpu_s(lambda: check_section(section), 9)) / 2
    instant = detail.circles["slip_landside"].instant
    frame = min(runs[0]["frames"], key=lambda each: abs(each["time"] - ours.time_h[instant]))
    steps = len(ours.time_h) - 1, len(runs[0]["dt_history"])
    wet = ours.psi_m[instant] > 0
    apart_m = np.abs(frame["head"] - ours.head_m[instant])[wet].max()
    print(f"{len(ours.mesh.z_m)} nodes; steps: ours {steps[0]}, theirs {steps[1]}")
    print(f"saturated heads at the critical instant differ by at most {apart_m:.3f} m")
    print(f"xslope: seepage {seepage_s:.1f} s, searches {np.round(searches_s, 1)} s")
    # They cut some steps short; those extra ones are not held against them.
    matched_s = seepage_s * min(steps[0] / steps[1], 1)
    print(f"Teibo: {ours_s:.3f} s, {(matched_s + sum(searches_s)) / ours_s:.0f} times faster")


if __name__ == "__main__":
    main(sys.argv[1])
