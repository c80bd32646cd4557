"""Time and memory of whole rivers: `python -m teibo.benchmarks.river [KM...]` (Unix only)."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import rasterio
from rasterio.windows import Window

from ..cli.reading import reproject
from ..core.io.crs import LON_LAT
from ..core.river.design.fields import REQUIRED

CRS = "EPSG:6677"
_PROFILES = (
    ((4, "clay"), (9, "clay"), (18, "sand")),
    ((4, "clay"), (5, "silt"), (18, "gravel")),
    ((4, "silty_sand"), (12, "sand"), (18, "silt")),
)


def write_river(folder: Path, km: int) -> None:
    """One straight levee on a 1 m DEM, with a boring every 300 m and an old channel every km."""
    length_m, rng = 1000 * km, np.random.default_rng(0)
    east_m = np.arange(-127.5, 128)
    across_m = np.interp(east_m, [-50, -42], [-3, 0]) + np.clip(4 - (abs(east_m) - 3) / 3, 0, 4)
    place = rasterio.Affine(1, 0, -128, 0, -1, length_m + 24)
    layout = {"width": 256, "height": length_m + 48, "count": 1, "dtype": "float32", "tiled": True}
    with rasterio.open(folder / "dem.tif", "w", "GTiff", crs=CRS, transform=place, **layout) as dem:
        for row in range(0, dem.height, 1024):
            north_m = length_m + 24 - np.arange(row, min(row + 1024, dem.height))[:, None]
            z_m = 10 + north_m / 2000 + across_m * (1 + 0.05 * np.sin(north_m / 170))
            dem.write(z_m.astype("float32"), 1, window=Window(0, row, 256, len(z_m)))

    def write_layer(name: str, features: list[tuple[dict[str, object], str, object]]) -> None:
        listed = [
            {"type": "Feature", "properties": own, "geometry": {"type": kind, "coordinates": xy}}
            for own, kind, xy in features
        ]
        crs = {"type": "name", "properties": {"name": CRS}}
        text = json.dumps({"type": "FeatureCollection", "crs": crs, "features": listed})
        (folder / f"{name}.geojson").write_text(text)

    line = [[0, north] for north in range(0, length_m + 1, 20)]
    write_layer("centerline", [({"bank": "left", "start_km": 0, "end_km": km}, "LineString", line)])
    strip = np.array([[-90, 0], [90, 0], [90, 80], [-90, 80], [-90, 0]])
    channels = [(strip + np.array([0, north])).tolist() for north in range(460, length_m, 1000)]
    write_layer("landforms", [({"code": 10704}, "Polygon", [ring]) for ring in channels])
    rows = [f"{at},{12.8 + at / 2},{8 + at / 2},200,300,18,4,0.5" for at in (0, km)]
    (folder / "design.csv").write_text("\n".join([",".join(f.key for f in REQUIRED), *rows]))
    rows = ["boring_id,lon,lat,ground_z_m,bottom_depth_m,soil,n_value"]
    for number, north in enumerate(range(100, length_m, 300)):
        ((lon, lat),) = reproject(np.array([[0.0, north]]), CRS, LON_LAT)
        rows += [
            f"B{north},{lon},{lat},{14 + north / 2000},{depth},{soil},{rng.integers(4, 25)}"
            for depth, soil in _PROFILES[number % 3]
        ]
    (folder / "borings.csv").write_text("\n".join(rows))


def timed(folder: Path, *more: str) -> tuple[float, float, str]:
    """Wall seconds, the largest process's peak in MB, and the summary's first line."""
    command = [sys.executable, "-m", "teibo", "screen", "--out", "result.gpkg", *more]
    for name in ("centerline", "landforms", "design", "borings", "dem"):
        command += [f"--{name}", next(folder.glob(f"{name}.*")).name]
    env = {**os.environ, "XDG_CACHE_HOME": str(folder / "cache")}
    started = time.monotonic()
    with (folder / "log").open("w") as log:
        process = subprocess.Popen(
            command, cwd=folder, env=env, stdout=log, stderr=subprocess.DEVNULL
        )
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"the run failed: {' '.join(command)}")
    first_line = (folder / "log").read_text().splitlines()[0]
    return time.monotonic() - started, usage.ru_maxrss / 1024, first_line


def main(lengths_km: list[int]) -> None:
    for km in lengths_km:
        with tempfile.TemporaryDirectory() as name:
            write_river(Path(name), km)
            runs = {"all cores": (), "again, from the cache": ()}
            one = {"one process": ("--jobs", "1", "--no-cache")} if km == lengths_km[0] else {}
            for title, more in {**runs, **one}.items():
                seconds, peak_mb, summary = timed(Path(name), *more)
                print(
                    f"{km} km, {title}: {seconds:.1f} s, {peak_mb:.0f} MB ({summary})", flush=True
                )


if __name__ == "__main__":
    main([int(km) for km in sys.argv[1:]] or [20, 200])
