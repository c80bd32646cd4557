"""Random sections: `python -m teibo.benchmarks.robustness [COUNT [COUNT_AT_FINE]]`."""

from __future__ import annotations

import sys
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import numpy as np

from ..core.checks.run import check_section
from ..core.checks.seepage.check import solve
from ..core.checks.seepage.criteria import SEEPAGE
from ..core.checks.seepage.settings import DEFAULT, FINE
from ..core.checks.settings import CheckSettings
from ..core.section.file import section_from_dict
from .random_sections import random_section
from .timing import yardstick_s


def checked(seed: int) -> dict[str, Any]:
    """As a user gets it, with the second solution where a verdict is close."""
    warnings.simplefilter("error")  # a warning from numpy then ends as an error
    started = time.process_time()
    result = check_section(section_from_dict(random_section(seed)))
    errors = any(finding.status == "error" for finding in result.findings)
    return {**result.facts, "error": errors, "cpu_s": time.process_time() - started}


def differences(seed: int) -> list[float]:
    """Default against fine accuracy in per cent, for values that could matter to a verdict."""
    section = section_from_dict(random_section(seed))
    ours, fine = (solve(section, CheckSettings(), each).findings for each in (DEFAULT, FINE))
    return [
        100 * (a.value / b.value - 1)
        if a.value and b.value and b.limit and 0.5 < b.value / b.limit < 2
        else np.nan
        for a, b in zip(ours, fine)
    ]


def main(count: int = 1000, count_at_fine: int = 200) -> None:
    with ProcessPoolExecutor() as pool:
        runs = list(pool.map(checked, range(count)))
        percent = np.array(list(pool.map(differences, range(count_at_fine))))
    print(f"{count} sections; errors at seeds {[n for n, run in enumerate(runs) if run['error']]}")
    print(f"worst water balance {max(run.get('water_balance_error', 0) for run in runs):.2%}")
    for accuracy in ("default", "fine"):
        own = np.array([run["cpu_s"] for run in runs if run.get("accuracy") == accuracy])
        own /= yardstick_s()
        print(f"{len(own)} at {accuracy}: yardsticks mean {own.mean():.0f}, most {own.max():.0f}")
    for criterion, column in zip(SEEPAGE, percent.T):
        own = column[np.isfinite(column)]
        unsafe = -own.min() if criterion.sense == "<" else own.max()
        usual = np.percentile(np.abs(own), [50, 95])
        print(
            f"| {criterion.title} | {len(own)} | {usual[0]:.1f} | {usual[1]:.1f} | {unsafe:.1f} |"
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
