"""Yardsticks for each section: `python -m teibo.benchmarks.speed FILE|DIR...`."""

from __future__ import annotations

import sys
from functools import partial

import numpy as np

from ..core.checks.run import check_section
from ..core.checks.section_files import read_section, section_paths
from ..core.checks.seepage.flow.flood import solve_seepage
from ..core.checks.seepage.settings import DEFAULT
from ..core.checks.settings import CheckSettings
from ..core.section.strata import build_strata
from .timing import cpu_s, yardstick_s


def main(paths: list[str]) -> None:
    rows = []
    print("| Section | Whole check | Seepage alone | At fine accuracy |")
    for path in section_paths(paths):
        section = read_section(path)
        works = (
            (partial(check_section, section), 7),
            (partial(solve_seepage, section, build_strata(section), DEFAULT), 7),
            (partial(check_section, section, CheckSettings(accuracy="fine")), 1),
        )
        rows.append([cpu_s(work, repeats) / yardstick_s() for work, repeats in works])
        print(f"| {section.name} | " + " | ".join(f"{value:.0f}" for value in rows[-1]) + " |")
    print("| mean | " + " | ".join(f"{value:.0f}" for value in np.mean(rows, axis=0)) + " |")
    print(f"One yardstick: {1000 * yardstick_s():.2f} ms")


if __name__ == "__main__":
    main(sys.argv[1:])
