"""The advice, timed and checked again: `python -m teibo.benchmarks.advice QUESTION FILE|DIR...`.

QUESTION is danger, sensitivity or strengthen. A folder of section files is one sub-reach.
"""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from ..core.advice.danger.level import dangerous_level, with_peak
from ..core.advice.drilling.ranges import constants_of, with_values
from ..core.advice.drilling.sensitivity import sensitivity
from ..core.advice.settings import DangerSettings, SensitivitySettings, StrengthenSettings
from ..core.advice.strengthen.measures import size_ranges
from ..core.advice.strengthen.strengthen import strengthen
from ..core.base.verdicts import FAIL, overall
from ..core.checks.run import check_section, findings_of
from ..core.checks.section_files import read_section, section_paths
from ..core.checks.settings import CheckSettings
from ..core.errors import InputError
from ..core.section.model import Section
from ..core.section.works.build import build
from ..core.section.works.catalog import Work
from .timing import cpu_s

CHECK = CheckSettings()
LOWER_PEAKS, CORNERS = 5, 20
Sections = Sequence[Section]


def status(sections: Iterator[Section] | Sections) -> str:
    results = (check_section(each, CHECK, ["seepage"]) for each in sections)
    return overall(f.status for each in results for f in findings_of("seepage", each.findings))


def danger_claims(sections: Sections, answer: dict[str, Any]) -> Iterator[bool]:
    """The level holds, a step higher fails, and so do none of some lower peaks."""
    for section, own in zip(sections, answer["sections"]):
        if own["outcome"] == "level":
            lowest_m = section.river_t_h_z_m[:, 1].min()
            for peak_m in np.linspace(lowest_m, own["level_z_m"], LOWER_PEAKS + 2)[1:]:
                yield status([with_peak(section, float(peak_m))]) != FAIL
            if own["check"] != "overtopping":
                yield status([with_peak(section, own["fails_at_z_m"])]) in (FAIL, "not_required")


def sensitivity_claims(sections: Sections, answer: dict[str, Any]) -> Iterator[bool]:
    """A robust verdict survives corners drawn at random."""
    settings, rng = SensitivitySettings(), np.random.default_rng(0)
    constants = sorted({each for own in sections for each in constants_of(own, settings)})
    for _ in range(CORNERS if answer["outcome"] == "robust" and answer["constants"] else 0):
        values = {each: each.at(int(rng.integers(2))) for each in constants}
        yield status(with_values(each, values, settings) for each in sections) == answer["status"]


def strengthen_claims(sections: Sections, answer: dict[str, Any]) -> Iterator[bool]:
    """Each design holds everywhere, and fails with any one dimension a step smaller."""
    levees = [each for each in sections if each.layers and not each.no_levee]

    def fails(works: Sequence[dict[str, Any]]) -> bool:
        built = [Work(w["measure"], {k: w[k] for k in w if k != "measure"}) for w in works]
        try:
            return any(status([build(each, built)]) == FAIL for each in levees)
        except InputError:
            return True

    for works in (option["works"] for option in answer["options"] if option["holds"]):
        yield not fails(works)
        for at, work in enumerate(works):
            for ladder in size_ranges(work["measure"], levees):
                if rung := ladder.sizes.index(work[ladder.key]):
                    less = {**work, ladder.key: ladder.sizes[rung - 1]}
                    yield fails([*works[:at], less, *works[at + 1 :]])


QUESTIONS: dict[str, tuple[Any, Any, Any]] = {
    "danger": (dangerous_level, DangerSettings(), danger_claims),
    "sensitivity": (sensitivity, SensitivitySettings(), sensitivity_claims),
    "strengthen": (strengthen, StrengthenSettings(), strengthen_claims),
}


def main(question: str, paths: Sequence[str]) -> None:
    ask, settings, claims = QUESTIONS[question]
    asked_s = checked_s = 0.0
    print("| Sub-reach | Sections | Answer | CPU s | In its own checks | Claims borne out |")
    for path in paths:
        sections = [read_section(each) for each in section_paths([path])]
        own_s = cpu_s(partial(status, sections), 5)
        started = time.process_time()
        answer = ask(sections, CHECK, settings)
        took_s = time.process_time() - started
        asked_s, checked_s = asked_s + took_s, checked_s + own_s
        found = list(claims(sections, answer))
        cells = (
            sections[0].name,
            len(sections),
            answer.get("outcome") or answer["status"],
            f"{took_s:.1f}",
            f"{took_s / own_s:.0f}",
            f"{sum(found)} of {len(found)}",
        )
        print("| " + " | ".join(map(str, cells)) + " |", flush=True)
    print(f"All together: the time of {asked_s / checked_s:.0f} checks")


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:])
