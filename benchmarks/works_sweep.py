"""Every measure on random sections: `python -m teibo.benchmarks.works_sweep [COUNT [AT_FINE]]`."""

from __future__ import annotations

import sys
import warnings
from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np

from ..core.checks.groups import CRITERIA
from ..core.checks.seepage.check import solve
from ..core.checks.seepage.settings import DEFAULT, FINE
from ..core.checks.settings import CheckSettings
from ..core.errors import InputError, SolverError
from ..core.section.file import section_from_dict, section_to_dict
from ..core.section.model import Section
from ..core.section.works.build import build
from ..core.section.works.catalog import MEASURES, Work
from .random_sections import random_section

_SIZES = {
    "width_m": (1, 8),
    "height_m": (0.5, 2),
    "length_m": (3, 20),
    "depth_m": (1, 10),
    "spacing_m": (5, 30),
    "to_x_m": (2, 8),
}


def random_work(measure: str, rng: np.random.Generator) -> Work:
    required = (each.key for each in MEASURES[measure].dimensions if each.required)
    sizes = {key: round(float(rng.uniform(*_SIZES[key])), 1) for key in required}
    if measure.startswith("cover") and rng.random() < 0.5:
        sizes["k_cm_s"] = 1e-5
    return Work(measure, sizes)


def strengthened(section: Section, seed: int) -> Iterator[tuple[str, Section | None]]:
    """With each measure, and with three at once; written and read again. None has no room."""
    rng = np.random.default_rng(seed)
    works = [random_work(measure, rng) for measure in MEASURES if measure != "ground_improvement"]
    three = [works[index] for index in rng.choice(len(works), 3, replace=False)]
    for name, chosen in (*((work.measure, [work]) for work in works), ("three", three)):
        try:
            built = build(section, chosen)
        except InputError:
            yield name, None
        else:
            yield name, section_from_dict(section_to_dict(built))


def sweep(sections: list[Section], count_at_fine: int) -> None:
    warnings.simplefilter("error")
    counts: Counter[str] = Counter()
    balance, unsafe = 0.0, defaultdict(list)
    for seed, section in enumerate(sections):
        for name, built in strengthened(section, seed):
            if built is None:
                counts["no room"] += 1
                continue
            try:
                ours = solve(built, CheckSettings(), DEFAULT)
                fine = solve(built, CheckSettings(), FINE).findings if seed < count_at_fine else ()
            except SolverError as error:
                counts["error"] += 1
                print(seed, name, error)
                continue
            counts["solved"] += 1
            balance = max(balance, ours.facts["water_balance_error"])
            for a, b in zip(ours.findings, fine):
                if a.value and b.value and b.limit and 0.5 < b.value / b.limit < 2:
                    sign = -1 if CRITERIA[a.check].upper else 1
                    unsafe[a.check].append((100 * sign * (a.value / b.value - 1), seed, name))
    print(dict(counts), f"worst water balance {balance:.2%}")
    for check, rows in unsafe.items():
        usual = np.percentile([abs(row[0]) for row in rows], [50, 95])
        print(f"| {check} | {len(rows)} | {usual[0]:.1f} | {usual[1]:.1f} |", sorted(rows)[-2:])


def main(count: int = 60, count_at_fine: int = 15) -> None:
    sweep([section_from_dict(random_section(seed)) for seed in range(count)], count_at_fine)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
