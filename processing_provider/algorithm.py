"""What all the algorithms share: their names, their parameters, and how they stop."""

from __future__ import annotations

import dataclasses
import html
from pathlib import Path
from typing import Any, ClassVar

from qgis.core import (
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingException,
    QgsProcessingOutputNumber,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
)

from ..core.checks.findings import STATUSES
from ..core.checks.run import GROUPS
from ..core.checks.settings import CheckSettings
from ..core.errors import Cancelled, InputError
from ..core.inputs import (
    BORINGS_TEXT,
    DEM_FILES_TEXT,
    DEM_TEXT,
    FLOOD_TEXT,
    LAYER_INPUTS,
    SURVEY_FILES_TEXT,
)
from ..core.report.record import NOTICE
from ..core.report.styles import LOOKS
from ..core.river.settings import RiverSettings
from .run import RESULT_LAYERS, Run, own_file
from .writing import reopen_layers

SOURCE_TYPES = {
    "point": QgsProcessing.SourceType.TypeVectorPoint,
    "line": QgsProcessing.SourceType.TypeVectorLine,
    "polygon": QgsProcessing.SourceType.TypeVectorPolygon,
    "table": QgsProcessing.SourceType.TypeVector,
}
INPUTS_GROUP = ("inputs", "Preparing inputs")
STEPS_GROUP = ("steps", "Step by step")


class TeiboAlgorithm(QgsProcessingAlgorithm):
    """A subclass names itself, declares its parameters, and does its work in `work`."""

    ID: ClassVar[str]
    TITLE: ClassVar[str]
    HELP: ClassVar[tuple[str, ...]]  # paragraphs
    GROUP: ClassVar[tuple[str, str]] = ("", "")

    _written = ""

    def declare(self) -> None:
        raise NotImplementedError

    def work(self, run: Run) -> dict[str, Any]:
        raise NotImplementedError

    def name(self) -> str:
        return self.ID

    def displayName(self) -> str:
        return self.TITLE

    def groupId(self) -> str:
        return self.GROUP[0]

    def group(self) -> str:
        return self.GROUP[1]

    def createInstance(self) -> TeiboAlgorithm:
        return type(self)()

    def shortHelpString(self) -> str:
        described = [
            f"<b>{html.escape(each.description())}.</b> {html.escape(each.help())}"
            for each in self.parameterDefinitions()
            if each.help()
        ]
        return "\n".join([*map(html.escape, self.HELP), *described, NOTICE])

    def initAlgorithm(self, config: Any = None) -> None:
        self.declare()

    def checkParameterValues(self, parameters: Any, context: Any) -> tuple[bool, str]:
        """QGIS's own check, but not of files that the core reads better than it does."""
        for each in self.parameterDefinitions():
            key, value = each.name(), parameters.get(each.name())
            source = each.parentLayerParameterName() if each.type() == "field" else key
            layer = each.type() in ("source", "raster", "field")
            if layer and own_file(source, parameters.get(source)):
                continue
            if not each.checkValueIsAcceptable(value, context):
                cause = f"{value} cannot be used" if value else "it is missing"
                return False, f"{each.description()} ({key}): {cause}"
        return True, ""

    def processAlgorithm(self, parameters: Any, context: Any, feedback: Any) -> dict[str, Any]:
        try:
            results = self.work(Run(self, parameters, context, feedback))
            self._written = str(results.get("OUTPUT", ""))
            return results
        except Cancelled:
            message = "Cancelled; any earlier result is as it was"
        except (InputError, OSError) as error:
            message = str(error)
        # Raised out here, or QGIS would print the chain of tracebacks.
        raise QgsProcessingException(message)

    def postProcessAlgorithm(self, context: Any, feedback: Any) -> dict[str, Any]:
        """Back on the main thread: an open layer would go on showing the result just replaced."""
        if context.project() and self._written.lower().endswith(".gpkg"):
            reopen_layers(context.project(), Path(self._written))
        return {}

    def add(self, parameter: Any, text: str = "", advanced: bool = False) -> None:
        parameter.setHelp(text)
        if advanced:
            flag = QgsProcessingParameterDefinition.Flag.FlagAdvanced
            parameter.setFlags(parameter.flags() | flag)
        self.addParameter(parameter)

    def add_source(
        self, key: str, title: str, kind: str, text: str, optional: bool = False, rare: bool = False
    ) -> None:
        types = [SOURCE_TYPES[kind]]
        self.add(
            QgsProcessingParameterFeatureSource(key, title, types, optional=optional), text, rare
        )

    def add_inputs(self, *names: str) -> None:
        """Layers of the core's list, each with a picker for any field that has another name."""
        for name in names:
            spec, key = LAYER_INPUTS[name], name.upper()
            self.add_source(key, spec.title, spec.geometry, spec.text, not spec.required, spec.rare)
            for column in spec.columns:
                picker = QgsProcessingParameterField(
                    f"{key}_{column.upper()}_FIELD",
                    f"{spec.title}: field for {column}",
                    parentLayerParameterName=key,
                    optional=True,
                )
                self.add(picker, advanced=True)

    def add_river(self) -> None:
        """Every input of the first three steps."""
        self.add_inputs("centerline")
        self.add_ground()
        self.add_borings()
        self.add_inputs("default_soils", "landforms", "history", "damage", "reach_breaks")
        self.add_inputs("soil_table")
        self.add_flood()
        self.add_river_settings()

    def add_folder(self, key: str, title: str, text: str, optional: bool = True) -> None:
        folder = QgsProcessingParameterFile.Behavior.Folder
        picker = QgsProcessingParameterFile(key, title, folder, optional=optional)
        self.add(picker, f"{text} Pick a folder, or type the path of one file.")

    def add_flood(self) -> None:
        record = QgsProcessingParameterFile("FLOOD", "Recorded flood", optional=True)
        self.add(record, FLOOD_TEXT, advanced=True)

    def add_surveys(self) -> None:
        self.add_inputs("survey")
        self.add_folder("SURVEY_FILES", "National cross-section files", SURVEY_FILES_TEXT)
        self.add_inputs("km_posts")

    def add_ground(self) -> None:
        self.add_inputs("design")
        self.add_surveys()
        self.add(QgsProcessingParameterRasterLayer("DEM", "DEM", optional=True), DEM_TEXT)
        tiles = QgsProcessingParameterMultipleLayers(
            "DEM_TILES", "More DEM tiles", QgsProcessing.SourceType.TypeRaster, optional=True
        )
        self.add(tiles, advanced=True)
        self.add_folder("DEM_FILES", "DEM files", DEM_FILES_TEXT)

    def add_borings(self) -> None:
        self.add_folder("BORINGS", "Boring logs", BORINGS_TEXT)
        self.add_source(
            "BORING_TABLE",
            "Boring table",
            "table",
            "One row a layer, with boring_id, lon, lat, ground_z_m, bottom_depth_m and soil, and"
            " any tested constants.",
            optional=True,
        )
        self.add_inputs("soil_names")

    def add_settings(self, settings: Any, *only: str) -> None:
        for field in dataclasses.fields(settings):
            if not only or field.name in only:
                self.add(_setting_parameter(field), advanced=True)

    def add_river_settings(self) -> None:
        self.add_settings(RiverSettings)

    def add_check_settings(self) -> None:
        title = f"Checks to run ({', '.join(GROUPS)})"
        self.add(
            QgsProcessingParameterString("CHECKS", title, "seepage", optional=True), advanced=True
        )
        self.add_settings(CheckSettings)
        whole = QgsProcessingParameterNumber.Type.Integer
        jobs = QgsProcessingParameterNumber(
            "JOBS", "Processes (0: all cores)", whole, 0, minValue=0
        )
        self.add(jobs, advanced=True)
        anew = QgsProcessingParameterBoolean("NO_CACHE", "Solve every section anew", False)
        self.add(anew, advanced=True)

    def add_sink(self, key: str, title: str, kind: str, optional: bool = False) -> None:
        self.add(
            QgsProcessingParameterFeatureSink(key, title, SOURCE_TYPES[kind], optional=optional)
        )

    def add_geopackage(self, layers: dict[str, str]) -> None:
        """The file, and its layers for a model to use."""
        self.add(QgsProcessingParameterBoolean("LOAD", "Open the result on the map", True))
        self.add(QgsProcessingParameterFileDestination("OUTPUT", "Result", "GeoPackage (*.gpkg)"))
        for name, title in layers.items():
            self.addOutput(QgsProcessingOutputVectorLayer(f"RESULT_{name.upper()}", title))

    def add_result(self) -> None:
        self.add_geopackage(RESULT_LAYERS)
        for status in STATUSES:
            title = f"{LOOKS[status].label} (km)"
            self.addOutput(QgsProcessingOutputNumber(f"KM_{status.upper()}", title))


def _setting_parameter(field: dataclasses.Field[Any]) -> Any:
    key, meta, default = field.name.upper(), field.metadata, field.default
    if isinstance(default, bool):
        return QgsProcessingParameterBoolean(key, meta["text"], default)
    if meta["choices"]:
        return QgsProcessingParameterEnum(
            key, meta["text"], list(meta["choices"]), defaultValue=default, usesStaticStrings=True
        )
    if isinstance(default, str):
        return QgsProcessingParameterString(key, meta["text"], default)
    kinds = QgsProcessingParameterNumber.Type
    kind = kinds.Integer if isinstance(default, int) else kinds.Double
    return QgsProcessingParameterNumber(
        key, meta["text"], kind, default, minValue=meta["low"], maxValue=meta["high"]
    )
