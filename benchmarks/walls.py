"""Self-standing levees at random: how fast they are checked and sized, and how near the slip
search comes to a plain one over centres and radii.

`python -m teibo.benchmarks.walls [COUNT]`
"""

from __future__ import annotations

import sys
import time
from collections import Counter
from typing import Any

import numpy as np

from ..core.base.verdicts import overall
from ..core.checks.walls.keys import DOUBLE, INVERTED_T, L_WALL
from ..core.checks.walls.kinds import KINDS
from ..core.checks.walls.model import Wall
from ..core.section.keys import Keys


def random_wall(kind: str, random: np.random.Generator) -> dict[str, Any]:
    """With every member given, on one to four layers of sand and clay."""

    def some(low: float, high: float) -> float:
        return round(float(random.uniform(low, high)), 2)

    high_m, layers = some(1.5, 6), []
    for bottom_m in [*-np.cumsum(random.uniform(1, 7, random.integers(4))), -80]:
        sand = {"soil": "sand", "c_kpa": 0, "phi_deg": some(25, 40)}
        clay = {"soil": "clay", "c_kpa": some(10, 60), "phi_deg": 0}
        common = {"bottom_z_m": bottom_m, "unit_weight_kn_m3": some(15, 20), "n_value": some(2, 30)}
        layers.append({**common, **(sand if random.random() < 0.55 else clay)})
    data = {"crest_z_m": high_m, "ground_z_m": 0, "layers": layers}
    data.update(apron_length_m=2.5, apron_thickness_m=1.2)
    if kind != L_WALL:
        data.update(slab_thickness_m=0.2)
    if kind == DOUBLE:
        data.update(embedment_m=some(2, 14), width_m=some(3, 9), discharge_m3_s=300)
        data.update(tie_depth_m=1, tie_spacing_m=1.8, tie_area_mm2=8000, wale_modulus_cm3=2000)
        return {**data, "sheet_modulus_cm3_m": 3820, "sheet_inertia_cm4_m": 86_000}
    data.update(embedment_m=some(1, 2), base_width_m=some(4, 10), riverside_cutoff_m=some(0, 10))
    data.update(
        base_thickness_m=1, stem_thickness_m=1, stem_steel_mm2_m=4000, base_steel_mm2_m=4000
    )
    if kind == L_WALL:
        data.update(pile_rows=3, pile_spacing_m=1.5, pile_edge_m=0.6, pile_length_m=some(5, 15))
        return {**data, "pile_push_kn": 600, "pile_pull_kn": 200, "pile_lateral_kn": 150}
    data.update(riverside_fill_z_m=high_m, riverside_fill_width_m=3, riverside_fill_slope=2)
    return {**data, "toe_length_m": 1.5} if kind == INVERTED_T else data


def plain_slip_fs(wall: Wall, count: int = 25, depths: float = 1) -> float:
    """Of a double wall on level ground without fill before it. It shares no code with the search:
    the river is a load and a thrust, and centres may lie under its surface."""
    land_m, width_m, river_m = wall.scoured_z_m, wall.width_m, wall.river_z_m
    bed_m, crest_m, tip_m = wall.riverside_z_m, wall["crest_z_m"], wall.bottom_z_m
    floor_m = tip_m - depths * max(2 * wall.head_m, width_m)
    bottoms_m = np.array([max(bed.bottom_z_m, floor_m - 1) for bed in wall.ground.strata])
    weight, c_kpa, tan_phi = np.array(
        [(b.soil.unit_weight_kn_m3, b.soil.c_kpa, b.soil.tan_phi) for b in wall.ground.strata]
    ).T
    tops_m = np.r_[np.inf, bottoms_m[:-1]]

    def safety(x_m: Any, z_m: Any, low_m: Any) -> Any:
        radius_m = np.maximum.reduce(
            [z_m - low_m, np.hypot(x_m, z_m - tip_m), np.hypot(x_m - width_m, z_m - tip_m)]
        )
        a, b = (np.arccos((z_m - level_m) / radius_m) for level_m in (bed_m, land_m))
        alpha = a - (a + b) * (np.arange(400) + 0.5) / 400
        length_m, x, z = (
            radius_m * (a + b) / 400,
            x_m - radius_m * np.sin(alpha),
            z_m - radius_m * np.cos(alpha),
        )
        top_m = np.where(x > width_m, land_m, bed_m)[..., None]
        stress = (np.minimum(tops_m, top_m) - np.maximum(bottoms_m, z[..., None])).clip(0) @ weight
        fill_kpa = wall["fill_unit_weight_kn_m3"] * (crest_m - bed_m) + 9.8 * (river_m - crest_m)
        stress += np.select([x < 0, x < width_m], [9.8 * (river_m - bed_m), fill_kpa])
        pore = 9.8 * (np.where(x < width_m, river_m, land_m) - z)
        soil = (z[..., None] < bottoms_m[:-1]).sum(-1)
        strength = c_kpa[soil] + (stress - pore).clip(0) * np.cos(alpha) ** 2 * tan_phi[soil]
        deep_m = river_m - bed_m
        thrust = 4.9 * deep_m**2 * (z_m - bed_m - deep_m / 3) / radius_m
        driving = (stress * length_m * np.cos(alpha) * np.sin(alpha)).sum(1) + thrust[:, 0]
        sound = (driving > 0) & (z_m - radius_m > floor_m - 1e-6)[:, 0]
        return np.where(sound, (strength * length_m).sum(1) / driving, np.inf)

    size_m, best = river_m - floor_m, np.inf
    for low_m in {*np.linspace(tip_m, floor_m, 5), *bottoms_m.clip(floor_m, tip_m) + 0.003}:
        x_m, z_m, half_m = width_m, bed_m + size_m, size_m
        for _ in range(4):
            steps_m = np.linspace(-half_m, half_m, count)
            x, z = (
                g.reshape(-1, 1) for g in np.meshgrid(x_m + steps_m, (z_m + steps_m).clip(bed_m))
            )
            fs = safety(x, z, low_m)
            x_m, z_m, half_m = x[fs.argmin(), 0], z[fs.argmin(), 0], 3 * half_m / count
            best = min(best, fs.min())
    return float(best)


def main(count: int = 1000) -> None:
    random = np.random.default_rng(1)
    for kind in KINDS:
        files = [random_wall(kind.name, random) for _ in range(count)]
        start = time.process_time()
        walls = [kind.read(Keys(data, kind.name)) for data in files]
        outcomes = [kind.check(wall) for wall in walls]
        checked = time.process_time()
        sized = sum(bool(kind.size(wall).dimensions) for wall in walls[:20])
        verdicts = Counter(overall(f.status for f in each.findings) for each in outcomes)
        print(
            f"{kind.name}: {count} checked in {checked - start:.1f} CPU s {dict(verdicts)};"
            f" {sized} of 20 sized, at {(time.process_time() - checked) / 20:.2f} s each"
        )
        if kind.name == DOUBLE:
            pairs = zip(walls[: count // 10], outcomes)
            both = [
                (o.detail.slip.circle.fs, min(plain_slip_fs(wall, 11, n) for n in (1, 3)))
                for wall, o in pairs
            ]
            ours, plain = np.array(both).T
            for name, chosen in (
                ("all", plain > 0),
                ("Fs from 1 to 1.5", abs(plain - 1.25) < 0.25),
            ):
                percent = 100 * (ours / plain - 1)[chosen]
                if len(percent):
                    print(
                        f"  slip, {name} ({len(percent)}): {percent.min():+.1f} to"
                        f" {percent.max():+.1f} %, median {np.median(percent):+.1f} %"
                    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:2]))
