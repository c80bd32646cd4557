"""The third stage of the earthquake check: a closed form, hard sections, real logs and time.

`python -m teibo.benchmarks.deformation FOLDER_OF_LOGS`. Each log is put under three levees, as if
it had been bored from the ground at their toes.
"""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from ..core.borings.constants import read_soil_table
from ..core.borings.reading import read_borings
from ..core.checks.run import check_section
from ..core.checks.seismic.column_keys import write_column
from ..core.checks.seismic.deformation.analysis import Model
from ..core.checks.seismic.deformation.chart import DEFAULT_CURVE
from ..core.checks.seismic.log_columns import log_column
from ..core.section.column import Stratum
from ..core.section.file import section_from_dict, section_to_dict
from ..core.section.model import Section
from ..core.section.soil import GRADING
from .deformation_problems import strip_load_exact_m, strip_load_m
from .random_sections import random_section
from .stiffness_fit import ALWAYS, simple_section
from .timing import cpu_s

HEIGHTS_M = (3, 5, 8)
RANDOM = 200
LEAST_M = 0.1  # of a smaller settlement, a share says little
_FLOOD = [(0, -1.0), (100, -1.0), (118, 0.75), (124, 0.75), (131, -1.0), (136, -1.0)]  # in heights


def on_logs(folder: str) -> Iterator[Section]:
    """The 5 m levee has a channel 3 m deep before it, and the 8 m one is wet inside."""
    for log, height_m in product(read_borings([folder]).logs, HEIGHTS_M):
        section, column = simple_section(height_m, 5, 10), log_column(log, read_soil_table())
        columns, surface_m = [column.lifted(-column.top_z_m)], section.surface_xz_m
        if height_m == 5:
            surface_m = np.vstack([[[-40, -3], [-16, -3], [-10, 0]], surface_m[1:]])
        if height_m == 8:
            logged = columns[0].strata[0].soil
            untested: dict[str, Any] = dict.fromkeys(GRADING)
            fill = replace(logged, name="fill", kind="sand", unit_weight_kn_m3=18, **untested)
            fill = replace(fill, n_value=5, k_cm_s=1e-4)
            body = replace(column, top_z_m=8, strata=(Stratum(fill, -1.5),), spt=(), water_z_m=1.0)
            columns.append(replace(body, body_bottom_z_m=-1, sunk_m=1, body_only=True))
        given = {**section_to_dict(section)["seismic"], "columns": list(map(write_column, columns))}
        del given["ground_type"]
        yield replace(
            section,
            name=f"{log.name}, {height_m} m",
            surface_xz_m=surface_m,
            river_t_h_z_m=np.array([[t, z * height_m if z > 0 else z] for t, z in _FLOOD]),
            rain_until_h_mm_h=np.array([[100.0, 1], [124, 10]]),
            group_inputs={"seismic": given},
        )


def random_outcomes(count: int) -> Counter[str]:
    """Of the seepage check's hard sections, with any N in any layer."""
    outcomes: Counter[str] = Counter()
    for seed in range(count):
        data, rng = random_section(seed), np.random.default_rng(seed)
        for soil in (*data["layers"], *data.get("zones", ())):
            soil["n_value"] = int(rng.integers(0, 25))
        level_m = max(z_m for _, z_m in data["surface_xz_m"]) - 0.3
        data["seismic"] = {"water_level_z_m": level_m, "zone": "A1"}
        result = check_section(section_from_dict(data), ALWAYS, ["seismic"])
        third = result.findings[3]
        outcomes["solved" if third.value is not None else f"{third.status}: {third.reason}"] += 1
    return outcomes


def settlement_m(model: Model, fineness: int) -> float:
    found = Model(model.site, ALWAYS, fineness).deformations(DEFAULT_CURVE)
    return max(each.settlement_m for each in found)


def main(folder: str) -> None:
    for strips, rows in ((32, 6), (64, 12), (128, 24)):
        error = strip_load_m(strips, rows) / strip_load_exact_m() - 1
        print(f"strip load, {strips} × {rows} elements: {error:+.2%}")
    print("random sections:", dict(random_outcomes(RANDOM)))
    outcomes: Counter[str] = Counter()
    times_s, changes, steps, seepage_s = [], [], [], []
    for number, section in enumerate(on_logs(folder)):
        result = check_section(section, ALWAYS, ["seismic"])
        third, found = result.findings[3], result.details["seismic"].deformations
        outcomes["solved" if found else third.status] += 1
        if not found:
            continue
        times_s.append(cpu_s(partial(check_section, section, ALWAYS, ["seismic"])))
        steps.append(max(each.steps for each in found))
        if number % 10 == 0:
            seepage_s.append(cpu_s(partial(check_section, section, ALWAYS, ["seepage"])))
        if found[0].settlement_m > LEAST_M:
            changes.append(
                (found[0].settlement_m / settlement_m(found[0].model, 2) - 1, section.name)
            )
    print(dict(outcomes), f"at most {max(steps)} steps")
    shares = np.abs([change for change, _ in changes])
    print(f"{len(changes)} against elements of half the size: median {np.median(shares):.1%};")
    print(
        "  the largest:",
        *(f"{c:+.1%} ({n})" for c, n in sorted(changes, key=lambda x: -abs(x[0]))[:4]),
    )
    median_s, most_s, one_s = np.median(times_s), max(times_s), np.median(seepage_s)
    print(f"a section: median {median_s:.3f} s, most {most_s:.3f} s; a seepage check {one_s:.3f} s")
    print(f"  in seepage checks: {median_s / one_s:.1f} and {most_s / one_s:.1f}")


if __name__ == "__main__":
    main(sys.argv[1])
