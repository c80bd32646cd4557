#!/usr/bin/env python3
"""Plant faults in the verdict code, one at a time, and list those that no test notices.

    scripts/mutate.py [WORD ...]

With words, only the subjects or files whose names hold one of them. It works on a temporary copy
of the tree, and needs pytest and `os.fork`.
"""

from __future__ import annotations

import ast
import importlib.util
import json
import os
import resource
import shutil
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parents[1]
LIBRARIES = "numpy scipy.integrate scipy.ndimage scipy.optimize scipy.sparse.linalg shapely pytest"
FACTOR = 1.02  # on a number
QUICK_S = 0.05  # the longest that one of the other tests may take
MOST_CPU_S = 120  # a fault may make a loop endless

# For each test_limits_<subject>.py: the test file whose quick tests get a second try,
# and the files under core/ with the names to change in them. Without names, all of a file.
SUBJECTS = {
    "seepage": (
        "seepage",
        """
        checks/findings.py judge
        base/verdicts.py overall
        checks/seepage/criteria.py SLIP_LANDSIDE SLIP_RIVERSIDE PIPING_VERTICAL PIPING_HORIZONTAL
            UPLIFT RIVERSIDE_FS GRADIENT_LIMIT UPLIFT_LIMIT
        checks/criteria.py OVERTOPPING
        checks/seepage/check.py BALANCE_LIMIT _model_warnings
        checks/seepage/slip/slices.py effective_kpa
        checks/seepage/slip/table.py friction_kn
        section/soil.py WATER_KN_M3
        section/model.py ALPHA1 alpha2 required_fs landside_fs_limit
        """,
    ),
    "soils": (
        "",
        """
        section/retention.py _SUCTION_M _THETA _KR_COARSE _KR_FINE
        borings/constants.py SILTY_FINES_PERCENT silty
        section/soil_keys.py standard_storage_1_m
        """,
    ),
    "works": (
        "",
        """
        checks/seepage/criteria.py DRAIN_GRADIENT COVER_UPLIFT DRAIN_GRADIENT_LIMIT
        section/works/materials.py SANDY_K_CM_S SHEET PILE pervious_fill tight_fill crushed_stone
        """,
    ),
    "river": (
        "",
        """
        steps/painting.py worst_value worst governing stale
        checks/findings.py margin upper
        river/overlays.py history_from_years
        checks/erosion/bends.py STRAIGHT_WIDTHS
        checks/criteria.py CROSSING
        checks/crossings/check.py _creep_finding
        """,
    ),
    "shape": (
        "shape",
        """
        checks/shape/criteria.py
        checks/shape/advice.py FINES_PERCENT LARGEST_GRAIN_MM LEAST_COMPACTION_PERCENT
            _fill_warnings
        checks/shape/findings.py _parapet_advice
        checks/shape/check.py _is_high_land _high_land_findings
        """,
    ),
    "erosion": (
        "erosion",
        """
        checks/erosion/criteria.py
        checks/erosion/formulas.py
        checks/erosion/lateral.py
        checks/erosion/inputs.py SEGMENTS _SLOPES _GRAINS_MM segment_of _fitting
        checks/erosion/settings.py
        checks/erosion/grass.py MEAN_OF_PEAK ROOTS_GF_CM3 MOST_FRICTION_M_S SAFE_VELOCITY_M_S
            check_grass _out_of_range
        checks/erosion/revetments.py CONCRETE_KG_M3 STEEPEST_N check_facing _block_limit
        """,
    ),
    "seismic": (
        "seismic",
        """
        checks/seismic/criteria.py STAGE1 STAGE2 BODY STAGE3
        checks/seismic/motions.py ZONE_FACTORS STANDARD_COEFFICIENTS _SPECTRA _POWERS spectrum_gal
            shear_velocity_m_s base_z_m kind _base_n
        checks/seismic/resistance.py
        checks/seismic/susceptibility.py grading_of
        checks/seismic/profile.py DEEPEST_M floor_m pl
        checks/seismic/foundation.py MOST_SETTLEMENT PARTING_M settlement_formula_m capped_m
        checks/seismic/body.py LEAST_SUNK_M LEAST_LIQUEFIED_M SHAKING_S at_risk drainage_strain
            drainage_factor judge_body
        checks/seismic/first_stages.py first_stage
        """,
    ),
    "walls": (
        "walls",
        """
        checks/walls/criteria.py
        checks/walls/creep.py LANE RATIOS _CLAYS required_creep_ratio check_creep
        checks/walls/overflow.py
        checks/walls/double.py EMBEDMENT_FS_SAND _CREST_WIDTHS_M share check_width
        checks/walls/concrete.py MOST_FRICTION usual
        checks/walls/reinforced.py finding
        checks/walls/steel.py _wale
        checks/walls/keys.py _SITE _DOUBLE _CONCRETE
        """,
    ),
    "sabo": (
        "sabo",
        """
        checks/sabo/criteria.py OVERFLOW WING BLIGH LANE JUSTIN SPILLWAY_WIDTH SPILLWAY_HEIGHT
            CREST_WIDTH DOWNSTREAM_SLOPE
        checks/sabo/tables.py
        checks/sabo/outline.py
        checks/sabo/piping.py
        checks/sabo/model.py high water_kn_m3
        checks/sabo/stability.py _middle_third sliding_constants
        checks/sabo/check.py USUAL_DEPTH_M _flow_cautions
        checks/sabo/flows.py STEEPEST_DEPOSIT weir_discharge_m3_s deposit_slope
        checks/sabo/loads.py LEAST_CE zangar_cm
        checks/sabo/keys.py NUMBERS
        """,
    ),
}
SWAPS = {"min": "max", "minimum": "maximum", "<": "<=", ">": ">="}
SWAPS.update({new: old for old, new in SWAPS.items()})
SIGNS = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">="}
# The arguments of these calls that decide nothing: an input's range, decimals, and the working.
IDLE = {
    **{"number": slice(0, 5), "setting": slice(1, None)},
    **{"round": slice(1, None), "Step": slice(None), "tr": slice(None)},
}


class Fault(NamedTuple):
    line: int
    start: int  # in bytes along the line
    end: int
    new: str

    def planted(self, source: bytes) -> bytes:
        lines = source.split(b"\n")
        old = lines[self.line - 1]
        lines[self.line - 1] = old[: self.start] + self.new.encode() + old[self.end :]
        return b"\n".join(lines)


def faults(
    node: Any, lines: list[bytes], names: set[str], inside: bool, clamps: bool = False
) -> Iterator[Fault]:
    """Those in the named functions and assignments. `clamps` marks an argument of min or max."""
    inside = inside or bool(names & _names(node))
    if inside and (fault := _fault(node, clamps)):
        yield fault
    if inside and isinstance(node, ast.Compare):
        for left, op, right in zip([node.left, *node.comparators], node.ops, node.comparators):
            if type(op) in SIGNS and left.end_lineno == right.lineno:
                old = SIGNS[type(op)]
                start = lines[right.lineno - 1].index(old.encode(), left.end_col_offset)
                yield Fault(right.lineno, start, start + len(old), SWAPS[old])
    called = _word(node.func) if isinstance(node, ast.Call) else ""
    idle = node.args[IDLE[called]] if called in IDLE else []
    idle += [node.slice] if isinstance(node, ast.Subscript) else []
    for child in ast.iter_child_nodes(node):
        if child not in idle:
            yield from faults(child, lines, names, inside, called in SWAPS)


def _word(node: ast.AST) -> str:
    return getattr(node, "id", None) or getattr(node, "attr", "")


def _names(node: Any) -> set[str]:
    """What a statement defines, or changes in place."""
    if isinstance(node, ast.Assign):
        return {_word(part) for target in node.targets for part in ast.walk(target)}
    if isinstance(node, ast.Call):
        return {_word(each.value) for each in node.keywords if each.arg == "out"}
    return {node.name} if isinstance(node, ast.FunctionDef) else set()


def _fault(node: Any, clamps: bool) -> Fault | None:
    if word := _word(node):
        end = node.end_col_offset
        return Fault(node.end_lineno, end - len(word), end, SWAPS[word]) if word in SWAPS else None
    value: Any = node.value if isinstance(node, ast.Constant) else None
    if value in SWAPS:  # a criterion's sense
        new = repr(SWAPS[value])
    elif type(value) in (int, float) and (value or clamps):
        new = f"{value * FACTOR:.6g}" if value else "-1e9"
    else:
        return None
    return Fault(node.lineno, node.col_offset, node.end_col_offset, new)


class QuickOnes:
    """A pytest plugin that writes down the tests that are too slow to run for each fault."""

    def pytest_runtest_logreport(self, report: Any) -> None:
        if report.duration > QUICK_S or report.skipped:
            with open("slow.txt", "a", encoding="utf-8") as file:
                print(json.dumps(report.nodeid), file=file)


def passes(arguments: Sequence[str], *plugins: object) -> bool:
    """In a fork, which has the libraries already, and reads Teibo anew."""
    sys.stdout.flush()
    if pid := os.fork():
        return os.waitpid(pid, 0)[1] == 0
    status = 1
    try:
        resource.setrlimit(resource.RLIMIT_CPU, (MOST_CPU_S, MOST_CPU_S))
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        quickly = ["-x", "--failed-first", "--assert=plain", "--tb=no", "--capture=no", "-qq"]
        status = sys.modules["pytest"].main([*quickly, *arguments], plugins)
    finally:
        os._exit(status)


def test_file(name: str) -> str:
    return str(next(Path("tests").rglob(f"test_{name}.py")))


def quick_tests(subject: str) -> list[str]:
    path, slow = test_file(subject), Path("slow.txt")
    slow.write_text("")
    if not passes([path], QuickOnes()):
        sys.exit(f"{path} fails without a fault")
    return [path, *(f"--deselect={json.loads(x)}" for x in slow.read_text().splitlines())]


def mutate(subject: str, words: Sequence[str]) -> Counter[str]:
    others, listed = SUBJECTS[subject]
    scopes = [line.split() for line in listed.replace("\n" + " " * 12, " ").strip().splitlines()]
    scopes = [x for x in scopes if not words or any(w in f"{subject} {x[0]}" for w in words)]
    counts: Counter[str] = Counter()
    if not scopes:
        return counts
    runs = {"limit tests": [test_file(f"limits_{subject}")]}
    if not passes(runs["limit tests"]):
        sys.exit(f"test_limits_{subject}.py fails without a fault")
    if others:
        runs["other tests"] = quick_tests(others)
    for name, *names in scopes:
        path = Path("core", name)
        source = path.read_bytes()
        tree, lines = ast.parse(source), source.split(b"\n")
        if lost := set(names).difference(*map(_names, ast.walk(tree))):
            sys.exit(f"{path} has no {', '.join(sorted(lost))}")
        for fault in sorted(faults(tree, lines, set(names), not names)):
            rewrite(path, fault.planted(source))
            caught = next((by for by, tests in runs.items() if not passes(tests)), "survived")
            counts[caught] += 1
            if caught == "survived":
                line = lines[fault.line - 1]
                change = f"{line[fault.start : fault.end].decode()} to {fault.new}"
                print(f"{path}:{fault.line}:{fault.start + 1}: {change}: {line.decode().strip()}")
        rewrite(path, source)
    print(f"== {subject}: {dict(counts)}")
    return counts


def rewrite(path: Path, source: bytes) -> None:
    """Python would keep the bytecode of a file as long, and written in the same second."""
    path.write_bytes(source)
    Path(importlib.util.cache_from_source(str(path))).unlink(missing_ok=True)


def main(words: Sequence[str]) -> None:
    os.nice(5)
    os.environ.update(OPENBLAS_NUM_THREADS="1", PYTEST_DISABLE_PLUGIN_AUTOLOAD="1")
    for name in LIBRARIES.split():
        importlib.import_module(name)
    sys.dont_write_bytecode = False
    with tempfile.TemporaryDirectory(prefix="teibo-mutate-") as folder:
        copy = shutil.copytree(ROOT, Path(folder, "teibo"), ignore=shutil.ignore_patterns(".*"))
        os.chdir(copy)
        tempfile.tempdir = folder  # the forks leave without clearing up
        counts = sum((mutate(subject, words) for subject in SUBJECTS), Counter[str]())
    print(f"== {sum(counts.values())} faults: {dict(counts)}")


if __name__ == "__main__":
    main(sys.argv[1:])
