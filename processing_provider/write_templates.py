"""`teibo:write_templates`."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingParameterFolderDestination

from ..core.base.language import mark, tr
from ..core.commands.templates import TEMPLATES, write_templates
from .algorithm import INPUTS_GROUP, TeiboAlgorithm
from .run import Run


class WriteTemplates(TeiboAlgorithm):
    ID = "write_templates"
    TITLE = mark("Write blank input tables")
    GROUP = INPUTS_GROUP
    HELP = (
        mark(
            "Writes a CSV file for each input table, headed in English and Japanese, and a copy of"
            " the soil constants. Fill in those that you need."
        ),
        mark("A file that is already in the folder is kept as it is."),
    )

    def declare(self) -> None:
        self.add(QgsProcessingParameterFolderDestination("OUTPUT", tr("Folder")))

    def work(self, run: Run) -> dict[str, Any]:
        folder = run.path("OUTPUT")
        written = write_templates(folder)
        for path in (folder / name for name in TEMPLATES):
            if path in written:
                run.feedback.qgis.pushInfo(str(path))
            else:
                run.feedback.warn(tr("{file} is already there, and is kept", file=path))
        return {"OUTPUT": str(folder)}
