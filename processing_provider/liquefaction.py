"""`teibo:liquefaction`."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingParameterBoolean, QgsProcessingParameterEnum

from ..core.base.language import listed, mark, tr
from ..core.checks.seismic.liquefaction import judge_logs, liquefaction_depths, liquefaction_points
from ..core.checks.seismic.motions import ZONES
from ..core.checks.seismic.settings import SeismicSettings
from ..core.errors import InputError
from ..core.io.crs import LON_LAT
from ..core.river.boring_inputs import readable_borings
from .algorithm import INPUTS_GROUP, TeiboAlgorithm
from .run import Run


class Liquefaction(TeiboAlgorithm):
    ID = "liquefaction"
    TITLE = mark("Judge liquefaction at borings")
    GROUP = INPUTS_GROUP
    HELP = (
        mark(
            "Works out FL at every SPT depth under the level 2-1 and 2-2 motions"
            " (河川構造物の耐震性能照査指針・解説 Ⅱ 堤防編 6.3), and gives a point with PL for each"
            " boring and a table of FL by depth."
        ),
        mark(
            "Depths count from each collar, and the water table is the log's own reading. Where"
            " fines and grain size were not tested, defaults are used and named as assumed."
        ),
    )

    def declare(self) -> None:
        self.add_borings()
        # No default: a zone that nobody has chosen could be a weaker one than the site's.
        zone = QgsProcessingParameterEnum(
            "ZONE", tr("Seismic zone"), list(ZONES), usesStaticStrings=True
        )
        self.add(zone, tr("On a boundary, choose the zone with the larger factors."))
        self.add_inputs("soil_table")
        title = tr("Earthquake: take every silt of unknown plasticity as not plastic")
        silt = QgsProcessingParameterBoolean("SEISMIC_JUDGE_SILT", title, False, optional=True)
        self.add(
            silt,
            tr(SeismicSettings.__dataclass_fields__["seismic_judge_silt"].metadata["hint"]),
            advanced=True,
        )
        self.add_sink("OUTPUT", tr("Liquefaction index PL"), "point")
        self.add_sink("DEPTHS", tr("FL by depth"), "table", optional=True)

    def work(self, run: Run) -> dict[str, Any]:
        zone = run.value("asString", "ZONE")
        if zone not in ZONES:
            raise InputError(tr("Choose the seismic zone: {zones}", zones=listed(ZONES)))
        inputs, every_silt = run.inputs(), run.value("asBoolean", "SEISMIC_JUDGE_SILT")
        borings = readable_borings(inputs, run.feedback)
        if not borings:
            raise InputError(
                tr("No boring log could be read; give a folder of logs or a boring table")
            )
        logs = judge_logs(borings, inputs, zone, every_silt, run.feedback)
        results = {"OUTPUT": run.sink("OUTPUT", liquefaction_points(logs), LON_LAT)}
        if run.given("DEPTHS"):
            results["DEPTHS"] = run.sink("DEPTHS", liquefaction_depths(logs))
        return results
