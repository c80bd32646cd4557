"""`teibo:import_borings`."""

from __future__ import annotations

from typing import Any

from ..core.base.language import mark, tr
from ..core.borings.output import boring_layers, boring_points
from ..core.errors import InputError
from ..core.io.crs import LON_LAT
from ..core.river.boring_inputs import readable_borings
from .algorithm import INPUTS_GROUP, TeiboAlgorithm
from .run import Run


class ImportBorings(TeiboAlgorithm):
    ID = "import_borings"
    TITLE = mark("Import boring logs")
    GROUP = INPUTS_GROUP
    HELP = (
        mark(
            "Reads boring logs (ボーリング交換用データ 2.10, 3.00 and 4.00, with their soil-test"
            " lists) into a point layer and a table with one row for each soil layer."
        ),
        mark(
            "Correct the table or add tested constants to it, and give it to the other algorithms"
            " as the boring table. A log that cannot be read is named in the log, and the rest go"
            " on."
        ),
    )

    def declare(self) -> None:
        self.add_borings()
        self.add_sink("OUTPUT", tr("Borings"), "point")
        self.add_sink("LAYERS", tr("Boring layers"), "table", optional=True)

    def work(self, run: Run) -> dict[str, Any]:
        logs = readable_borings(run.inputs(), run.feedback)
        if not logs:
            raise InputError(
                tr("No boring log could be read; give a folder of logs or a boring table")
            )
        run.feedback.qgis.pushInfo(tr("{count} logs read", count=len(logs)))
        results = {"OUTPUT": run.sink("OUTPUT", boring_points(logs), LON_LAT)}
        if run.given("LAYERS"):
            results["LAYERS"] = run.sink("LAYERS", boring_layers(logs))
        return results
