"""`teibo:check_dams` and `teibo:check_walls`, which differ only in their kinds and their ground."""

from __future__ import annotations

from typing import Any, ClassVar

from qgis.core import (
    QgsProcessing,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterNumber,
)

from ..core.base.language import listed, mark, tr
from ..core.checks.structure_kind import MOST_SIZED_WALLS, Dimension
from ..core.report.structure_tables import structure_findings, verdicts_table
from ..core.report.structures import write_structure_report
from ..core.river.settings import RiverSettings
from ..core.structures.layers import borings_for, check_layer
from ..core.structures.run import with_sizes
from ..core.structures.table import DAMS, FAMILIES, KIND, NAME, WALLS, family_dimensions, placed
from ..core.structures.wording import tally
from .algorithm import SOURCE_TYPES, TeiboAlgorithm
from .exporting import write_xlsx
from .run import Run
from .structure_sinks import Sinks

_ROWS = mark(
    "Each feature comes back with its own fields, its verdict, the governing check, the margin and"
    " the least dimensions. A row that cannot be read is named in the log and painted as an error,"
    " and the rest go on. A check whose inputs are absent is no data."
)


class _CheckStructures(TeiboAlgorithm):
    GROUP = ("structures", mark("Structures"))
    FAMILY: ClassVar[str]
    GEOMETRY: ClassVar[str]
    OUTPUT: ClassVar[str]  # its title
    INPUT: ClassVar[tuple[str, str]]  # its title and its help

    def declare_more(self) -> None:
        """What only one of the two takes."""

    def picked(self) -> list[Dimension]:
        labels = (NAME, KIND) if len(FAMILIES[self.FAMILY]) > 1 else (NAME,)
        return [*labels, *(each for each in family_dimensions(self.FAMILY) if each.required)]

    def declare(self) -> None:
        key, (title, text) = self.FAMILY.upper(), map(tr, self.INPUT)
        types = [SOURCE_TYPES[self.GEOMETRY], SOURCE_TYPES["table"]]
        self.add(QgsProcessingParameterFeatureSource(key, title, types), text)
        sizing = QgsProcessingParameterBoolean(
            "SIZING", tr("Find the least dimensions"), True, optional=True
        )
        self.add(sizing)
        self.declare_more()
        for each in self.picked():
            picker = QgsProcessingParameterField(
                f"{key}_{each.key.upper()}_FIELD",
                tr("Field for: {title}", title=each.title),
                parentLayerParameterName=key,
                optional=True,
            )
            self.add(picker, advanced=True)
        anything = QgsProcessing.SourceType.TypeVectorAnyGeometry
        self.add(QgsProcessingParameterFeatureSink("OUTPUT", tr(self.OUTPUT), anything))
        self.add_sink("FINDINGS", tr("Findings"), "table", optional=True)
        self.add_report(optional=True)

    def processAlgorithm(self, parameters: Any, context: Any, feedback: Any) -> dict[str, Any]:
        self._sinks = Sinks(self, parameters, context)
        return super().processAlgorithm(parameters, context, feedback)

    def work(self, run: Run) -> dict[str, Any]:
        key, feedback = self.FAMILY.upper(), run.feedback
        layer = placed(run.layer(key, self.picked()))
        folder = run.report_folder()
        borings = borings_for(layer, run.inputs(), run.reproject, run.options().river, feedback)
        kind = run.value("asEnumString", "KIND") if run.given("KIND") else ""
        results = check_layer(layer, FAMILIES[self.FAMILY], feedback, kind, borings)
        if run.value("asBoolean", "SIZING"):
            most = run.value("asInt", "MOST_SIZED_WALLS") if run.given("MOST_SIZED_WALLS") else None
            results = with_sizes(results, feedback, most or MOST_SIZED_WALLS)
        verdicts = verdicts_table(results, [self.FAMILY])
        outputs = {"OUTPUT": self._sinks.screened(layer, run.value("asSource", key), verdicts)}
        if run.given("FINDINGS"):
            outputs["FINDINGS"] = self._sinks.findings(structure_findings(results))
        feedback.qgis.pushInfo(tally(results))
        if folder:
            page = write_structure_report(results, run.files, folder, write_xlsx, feedback)
            outputs.update(run.reported(folder, page))
        return outputs


class CheckDams(_CheckStructures):
    ID = "check_dams"
    TITLE = mark("Check sabo dams")
    FAMILY, GEOMETRY, OUTPUT = DAMS, "point", mark("Checked dams")
    INPUT = (
        mark("Sabo dams"),
        mark(
            "Points or a table, with height_m, crest_width_m, upstream_slope and downstream_slope;"
            " and, for a verdict, foundation, spillway_width_m, spillway_height_m, discharge_m3_s,"
            " bed_slope, boulder_size_m, debris_volume_m3 and stream_width_m. The blank table"
            " dams.csv has every field."
        ),
    )
    HELP = (
        mark(
            "Checks closed concrete gravity dams in floods, debris flows and, from 15 m,"
            " earthquakes: the middle third, sliding, bearing, the concrete, piping, the spillway"
            " and the crest."
        ),
        _ROWS,
    )


class CheckWalls(_CheckStructures):
    ID = "check_walls"
    TITLE = mark("Check self-standing levees")
    FAMILY, GEOMETRY, OUTPUT = WALLS, "line", mark("Checked walls")
    INPUT = (
        mark("Self-standing levees"),
        mark(
            "Lines or a table, with kind, crest_z_m, ground_z_m, embedment_m and the dimensions of"
            " that kind. The ground is soil, unit_weight_kn_m3, c_kpa and phi_deg, or else the"
            " borings. The blank table walls.csv has every field."
        ),
    )
    HELP = (
        mark(
            "Checks double sheet-pile walls and concrete L, inverted-L and inverted-T walls under"
            " overflow, with the landside fill washed away."
        ),
        mark(
            "Where a row gives no soil, each stretch of the wall stands on its nearest boring, and"
            " the worst stretch gives the verdict."
        ),
        _ROWS,
    )

    def declare_more(self) -> None:
        whole, title = QgsProcessingParameterNumber.Type.Integer, tr("Most walls to size")
        most = QgsProcessingParameterNumber(
            "MOST_SIZED_WALLS", title, whole, MOST_SIZED_WALLS, optional=True, minValue=1
        )
        self.add(most, tr("The worst walls are sized first, and each may take a second."))
        names = [each.name for each in FAMILIES[WALLS]]
        title = tr("Kind of a row that names none")
        self.add(
            QgsProcessingParameterEnum("KIND", title, names, optional=True, usesStaticStrings=True),
            listed(f"{each.name}: {tr(each.title)}" for each in FAMILIES[WALLS]),
        )
        self.add_borings()
        self.add_inputs("soil_table")
        self.add_settings(RiverSettings, "boring_reach_m", "boring_measured_m")
