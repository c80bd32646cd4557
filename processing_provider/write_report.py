"""`teibo:write_report`."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingParameterFile

from ..core.base.language import mark, tr
from .algorithm import TeiboAlgorithm
from .run import Run
from .stored import open_result


class WriteReport(TeiboAlgorithm):
    ID = "write_report"
    TITLE = mark("Write the report")
    HELP = (
        mark(
            "Writes the report of a result, with the decisions that it now holds. It needs none of"
            " the inputs, and leaves the result as it is."
        ),
    )

    def declare(self) -> None:
        result = QgsProcessingParameterFile("RESULT", tr("Result"), extension="gpkg")
        self.add(result, tr("The GeoPackage that a screening wrote."))
        self.add_report(optional=False)

    def work(self, run: Run) -> dict[str, Any]:
        path = run.path("RESULT")
        result = open_result(path, run.transform_context, run.feedback)
        return run.report(result, run.report_folder(), path.stem)
