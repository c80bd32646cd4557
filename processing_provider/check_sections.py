"""`teibo:check_sections`."""

from __future__ import annotations

from typing import Any

from ..core.base.language import mark, tr
from ..core.commands.screening import check_files
from .algorithm import FURTHER_CHECKS, STEPS_GROUP, TeiboAlgorithm
from .run import Run


class CheckSections(TeiboAlgorithm):
    ID = "check_sections"
    TITLE = mark("4. Check sections")
    GROUP = STEPS_GROUP
    HELP = (
        mark(
            "Takes each section through its rain and flood by finite elements, searches both slopes"
            " for the critical slip circle, and checks the landside toe for piping and uplift."
        ),
        FURTHER_CHECKS,
        mark(
            "The result is a table with one finding a row. A file that cannot be read or solved"
            " gets findings with the status error, and does not stop the others."
        ),
    )

    def declare(self) -> None:
        self.add_folder(
            "FOLDER", tr("Section files"), tr("The files that step 3 wrote."), optional=False
        )
        self.add_check_settings()
        self.add_solving()
        self.add_sink("OUTPUT", tr("Findings"), "table")

    def work(self, run: Run) -> dict[str, Any]:
        folder = run.path("FOLDER")
        findings = check_files([folder], run.options(folder), run.feedback)
        return {"OUTPUT": run.sink("OUTPUT", findings)}
