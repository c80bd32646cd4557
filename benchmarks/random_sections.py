"""Seeded random sections, made to be hard: contrasts, thin layers, berms, cloudbursts, drawdown."""

from __future__ import annotations

from typing import Any

import numpy as np


def random_section(seed: int) -> dict[str, Any]:
    """A section file's contents."""
    rng = np.random.default_rng(seed)
    height_m = rng.uniform(1, 12)
    foreland_z_m = rng.choice([0, rng.uniform(-0.3, 0.3) * height_m])
    rising = _slope(rng, height_m - foreland_z_m) + np.array([0, foreland_z_m])
    falling = _slope(rng, height_m)[::-1] * [-1, 1]
    falling[:, 0] += rising[-1, 0] + rng.uniform(2, 8) - falling[0, 0]
    toe_m = falling[-1, 0]
    land: Any = [[toe_m + max(10 * height_m, 15), 0]]
    if rng.random() < 0.3:  # a ditch, of earth or lined
        at_m, depth_m, side_m = rng.uniform(0.5, 6), rng.uniform(0.4, 1.2), rng.choice([0, 1.2])
        edges_m = toe_m + at_m + np.cumsum([0, side_m, 1, side_m])
        land = [*zip(edges_m, [0, -depth_m, -depth_m, 0]), *land]
    surface = np.vstack([[-rng.uniform(10, 60), foreland_z_m], rising, falling, land])

    body_m = np.sort(rng.uniform(0.35, 0.9, rng.integers(0, 3)))[::-1] * height_m
    layers = [{"part": "body", "bottom_z_m": float(z), **_soil(rng, True)} for z in body_m]
    floor = [[0, float(foreland_z_m)], [float(toe_m), 0]]
    layers.append({"part": "body", "bottom_z_m": floor, **_soil(rng, True)})
    depths_m = np.cumsum(10 ** rng.uniform(-1, 0.7, rng.integers(1, 6)))
    depths_m[-1] += 1.5 - min(foreland_z_m, 0)
    tilt_m = rng.choice([0, rng.uniform(0, 2)])
    for depth_m in depths_m:
        bottom = [[float(surface[0, 0]), -depth_m - tilt_m], [float(surface[-1, 0]), -depth_m]]
        layers.append({"part": "foundation", "bottom_z_m": bottom, **_soil(rng, False)})

    table_m = -rng.uniform(0.2, 1.0)
    start_m = rng.choice([table_m, table_m, table_m + 0.15 * height_m])
    peak_m = rng.uniform(0.5, 0.98) * height_m
    fall_h = (peak_m - start_m) / 10 ** rng.uniform(-1, 0.7)
    times_h = np.cumsum(
        [0, rng.uniform(20, 300), rng.uniform(1, 40), rng.uniform(1, 20), fall_h, 6]
    )
    levels_m = [start_m, start_m, peak_m, peak_m, start_m, start_m]
    return {
        "format": "teibo-section/1",
        "name": f"random {seed}",
        "surface_xz_m": surface.tolist(),
        "riverside_toe_x_m": 0,
        "landside_toe_x_m": float(toe_m),
        "layers": layers,
        "zones": _zones(rng, float(toe_m), float(depths_m[-1])),
        "initial_water_table_z_m": table_m,
        "river_t_h_z_m": np.column_stack([times_h, levels_m]).tolist(),
        "rain_until_h_mm_h": [[times_h[1], 1], [times_h[3], float(rng.choice([10, 10, 30, 150]))]],
        "history": str(rng.choice(["complex", "simple", "new"])),
    }


def _slope(rng: np.random.Generator, height_m: float) -> Any:
    """From the toe up, with a berm on half of them."""
    steps = [(0.0, 0.0), (height_m * rng.uniform(1.5, 4), height_m)]
    if rng.random() < 0.5:
        lower_m = height_m * rng.uniform(0.25, 0.7)
        runs = rng.uniform(1.5, 4, 2) * [lower_m, height_m - lower_m]
        steps[1:] = [(runs[0], lower_m), (rng.uniform(1, 5), 0), (runs[1], height_m - lower_m)]
    return np.cumsum(steps, axis=0)


def _soil(rng: np.random.Generator, body: bool) -> dict[str, Any]:
    k_cm_s = 10 ** rng.uniform(-7, 0)
    clay = k_cm_s < 3e-5
    return {
        "retention": "clay" if clay else "silty_sand" if k_cm_s < 1e-3 else "sand",
        "k_cm_s": k_cm_s,
        "specific_storage_1_m": 1e-3 if clay else 1e-4,
        "unit_weight_kn_m3": rng.uniform(16, 21),
        "c_kpa": rng.uniform(12, 60) if clay else rng.uniform(1, 5) * body,
        "phi_deg": 0 if clay else rng.uniform(26, 40),
    }


def _zones(rng: np.random.Generator, toe_m: float, depth_m: float) -> list[dict[str, Any]]:
    kind = rng.random()
    if kind < 0.1:  # a cutoff at the riverside toe
        tip_m = -rng.uniform(0.3, 1.1) * depth_m
        polygon = [[0, 9], [0.2, 9], [0.2, tip_m], [0, tip_m]]
        return [{"polygon_xz_m": polygon, **_soil(rng, False), "k_cm_s": 2e-6, "retention": "clay"}]
    if kind < 0.2:  # a toe drain
        polygon = [[0.85 * toe_m, 0], [toe_m, 0], [toe_m, 0.8], [0.88 * toe_m, 0.8]]
        drain = {"k_cm_s": 0.1, "retention": "sand", "c_kpa": 1, "phi_deg": 40}
        return [{"polygon_xz_m": polygon, **_soil(rng, True), **drain}]
    return []
