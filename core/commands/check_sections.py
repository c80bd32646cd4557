"""Step 4 by itself."""

from __future__ import annotations

from pathlib import Path

from ..base.language import mark
from .command import DONE, STEP_BY_STEP, Command, Host
from .common import CHECKS, FURTHER_CHECKS, SOLVING, solving_options
from .parameters import Files, Given, OutputTable
from .screening import check_files


def run(given: Given, host: Host) -> int:
    folder = Path(given.folder)
    findings = check_files([folder], solving_options(given, host, folder), host.feedback)
    host.write_tables({"output": findings})
    return DONE


COMMAND = Command(
    name=None,
    algorithm="check_sections",
    title=mark("4. Check sections"),
    group=STEP_BY_STEP,
    help=(
        mark(
            "Takes each section through its rain and flood by finite elements, searches both slopes"
            " for the critical slip circle, and checks the landside toe for piping and uplift."
        ),
        FURTHER_CHECKS,
        mark(
            "The result is a table with one finding a row. A file that cannot be read or solved"
            " gets findings with the status error, and does not stop the others."
        ),
    ),
    parameters=(
        Files("folder", mark("Section files"), mark("The files that step 3 wrote."), required=True),
        *CHECKS,
        *SOLVING,
        OutputTable("output", mark("Findings")),
    ),
    run=run,
)
