"""What all the algorithms share: their names, their parameters, and how they stop."""

from __future__ import annotations

import dataclasses
import html
from collections.abc import Sequence
from typing import Any, ClassVar

from qgis.core import (
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingException,
    QgsProcessingOutputHtml,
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
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
)

from ..core.base.language import LANGUAGES, language, listed, mark, speaking, tr
from ..core.base.verdicts import NOTICE, STATUSES
from ..core.checks.groups import GROUPS, group_title
from ..core.checks.settings import CheckSettings
from ..core.drawing.looks import LOOKS
from ..core.errors import Cancelled, InputError
from ..core.io.field import Field
from ..core.river.settings import RiverSettings
from ..core.steps.inputs import (
    BORINGS_TEXT,
    DEM_FILES_TEXT,
    DEM_TEXT,
    FLOOD_TEXT,
    LAYER_INPUTS,
    SURVEY_FILES_TEXT,
)
from .run import RESULT_LAYERS, Run, own_file
from .systems import forget_systems

SOURCE_TYPES = {
    "point": QgsProcessing.SourceType.TypeVectorPoint,
    "line": QgsProcessing.SourceType.TypeVectorLine,
    "polygon": QgsProcessing.SourceType.TypeVectorPolygon,
    "table": QgsProcessing.SourceType.TypeVector,
}
INPUTS_GROUP = ("inputs", mark("Preparing inputs"))
STEPS_GROUP = ("steps", mark("Step by step"))
FURTHER_CHECKS = mark(
    "Shape is checked too if the design table has a discharge; erosion if it has a segment class,"
    " a velocity or a bed slope; and earthquakes if it has a check water level."
)


class TeiboAlgorithm(QgsProcessingAlgorithm):
    """A subclass names itself, declares its parameters, and does its work in `work`."""

    ID: ClassVar[str]
    TITLE: ClassVar[str]
    HELP: ClassVar[tuple[str, ...]]  # paragraphs
    GROUP: ClassVar[tuple[str, str]] = ("", "")

    def declare(self) -> None:
        raise NotImplementedError

    def work(self, run: Run) -> dict[str, Any]:
        raise NotImplementedError

    def name(self) -> str:
        return self.ID

    def displayName(self) -> str:
        return tr(self.TITLE)

    def groupId(self) -> str:
        return self.GROUP[0]

    def group(self) -> str:
        return tr(self.GROUP[1])

    def createInstance(self) -> TeiboAlgorithm:
        return type(self)()

    def shortHelpString(self) -> str:
        return help_text(self, self.HELP)

    def initAlgorithm(self, config: Any = None) -> None:
        self.declare()
        choice = QgsProcessingParameterEnum(
            "LANG",
            tr("Language of the result"),
            list(LANGUAGES),
            optional=True,
            usesStaticStrings=True,
        )
        text = tr("Of the messages, reasons and legends: ja or en. If empty, QGIS's language.")
        self.add(choice, text, advanced=True)

    def checkParameterValues(self, parameters: Any, context: Any) -> tuple[bool, str]:
        return check_values(self, parameters, context)

    def processAlgorithm(self, parameters: Any, context: Any, feedback: Any) -> dict[str, Any]:
        code = parameters.get("LANG") and self.parameterAsEnumString(parameters, "LANG", context)
        forget_systems()
        with speaking(code or ""):
            try:
                return self.work(Run(self, parameters, context, feedback))
            except Cancelled as stop:
                message = str(stop) or tr("Cancelled; any earlier result is as it was")
            except (InputError, OSError) as error:
                message = str(error)
            finally:
                forget_systems()
        # Raised out here, or QGIS would print the chain of tracebacks.
        raise QgsProcessingException(message)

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
            title, text = tr(spec.title), tr(spec.text)
            self.add_source(key, title, spec.geometry, text, not spec.required, spec.rare)
            for column in LAYER_INPUTS[name].columns:
                picker = QgsProcessingParameterField(
                    f"{key}_{column.key.upper()}_FIELD",
                    tr("{input}: field for {column}", input=title, column=column_title(column)),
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
        self.add_inputs("revetments", "works", "crossings")
        self.add_inputs("decisions", "soil_table", "stiffness_chart")
        self.add_flood()
        self.add_river_settings()

    def add_folder(self, key: str, title: str, text: str, optional: bool = True) -> None:
        folder = QgsProcessingParameterFile.Behavior.Folder
        picker = QgsProcessingParameterFile(key, title, folder, optional=optional)
        self.add(picker, tr("{text} Pick a folder, or type the path of one file.", text=text))

    def add_flood(self) -> None:
        record = QgsProcessingParameterFile("FLOOD", tr("Recorded flood"), optional=True)
        self.add(record, tr(FLOOD_TEXT), advanced=True)

    def add_surveys(self) -> None:
        self.add_inputs("survey")
        self.add_folder("SURVEY_FILES", tr("National cross-section files"), tr(SURVEY_FILES_TEXT))
        self.add_inputs("km_posts")

    def add_ground(self) -> None:
        self.add_inputs("design")
        self.add_surveys()
        self.add(QgsProcessingParameterRasterLayer("DEM", tr("DEM"), optional=True), tr(DEM_TEXT))
        tiles = QgsProcessingParameterMultipleLayers(
            "DEM_TILES", tr("More DEM tiles"), QgsProcessing.SourceType.TypeRaster, optional=True
        )
        self.add(tiles, tr("They are used together with the DEM above."), advanced=True)
        self.add_folder("DEM_FILES", tr("DEM files"), tr(DEM_FILES_TEXT))

    def add_borings(self) -> None:
        self.add_folder("BORINGS", tr("Boring logs"), tr(BORINGS_TEXT))
        self.add_source(
            "BORING_TABLE",
            tr("Boring table"),
            "table",
            tr(
                "One row a layer, with boring_id, lon, lat, ground_z_m, bottom_depth_m and soil,"
                " and any tested constants."
            ),
            optional=True,
        )
        self.add_inputs("soil_names")

    def add_settings(self, settings: Any, *only: str, advanced: bool = True) -> None:
        for field in dataclasses.fields(settings):
            if not only or field.name in only:
                text = tr(field.metadata["hint"])
                self.add(_setting_parameter(field), text, advanced)

    def add_river_settings(self) -> None:
        self.add_settings(RiverSettings)

    def add_check_settings(self) -> None:
        title = tr("Checks to run")
        text = tr(
            "Any of {groups}, with commas between. Only these decide the verdict. If empty:"
            " seepage, and each that has its inputs.",
            groups=listed(_beside(group_title(group), group) for group in GROUPS),
        )
        self.add(QgsProcessingParameterString("CHECKS", title, optional=True), text, advanced=True)
        self.add_settings(CheckSettings)

    def add_solving(self) -> None:
        self.add_jobs()
        anew = QgsProcessingParameterBoolean(
            "NO_CACHE", tr("Solve every section anew"), False, optional=True
        )
        self.add(
            anew, tr("Otherwise an unchanged section keeps its earlier result."), advanced=True
        )

    def add_jobs(self) -> None:
        whole = QgsProcessingParameterNumber.Type.Integer
        jobs = QgsProcessingParameterNumber(
            "JOBS", tr("Processes (0: all cores)"), whole, 0, optional=True, minValue=0
        )
        self.add(jobs, tr("It changes the time taken, and not the result."), advanced=True)

    def add_load(self) -> None:
        self.add(
            QgsProcessingParameterBoolean(
                "LOAD", tr("Open the result on the map"), True, optional=True
            )
        )

    def add_sink(self, key: str, title: str, kind: str, optional: bool = False) -> None:
        self.add(
            QgsProcessingParameterFeatureSink(key, title, SOURCE_TYPES[kind], optional=optional)
        )

    def add_geopackage(self, layers: dict[str, str]) -> None:
        """The file, and its layers for a model to use."""
        self.add_load()
        self.add(
            QgsProcessingParameterFileDestination("OUTPUT", tr("Result"), "GeoPackage (*.gpkg)")
        )
        self.add_layer_outputs(layers)

    def add_layer_outputs(self, layers: dict[str, str]) -> None:
        for name, title in layers.items():
            self.addOutput(QgsProcessingOutputVectorLayer(f"RESULT_{name.upper()}", tr(title)))

    def add_result(self) -> None:
        drop = QgsProcessingParameterBoolean(
            "DROP_DECISIONS", tr("Drop earlier decisions"), False, optional=True
        )
        self.add(
            drop, tr("Do not keep the decisions in the result that is replaced."), advanced=True
        )
        self.add_geopackage({})
        self.add_report(optional=True)
        self.add_result_outputs()

    def add_report(self, optional: bool) -> None:
        self.add(
            QgsProcessingParameterFolderDestination(
                "REPORT", tr("Report folder"), optional=optional, createByDefault=not optional
            )
        )
        self.addOutput(QgsProcessingOutputHtml("REPORT_HTML", tr("First page of the report")))

    def add_result_outputs(self) -> None:
        self.add_layer_outputs(RESULT_LAYERS)
        for status in STATUSES:
            title = f"{tr(LOOKS[status].label)} (km)"
            self.addOutput(QgsProcessingOutputNumber(f"KM_{status.upper()}", title))


def help_text(algorithm: Any, texts: Sequence[str]) -> str:
    described = [
        tr(
            "<b>{title}.</b> {text}",
            title=html.escape(each.description()),
            text=html.escape(each.help()),
        )
        for each in algorithm.parameterDefinitions()
        if each.help()
    ]
    paragraphs = [html.escape(tr(text)) for text in texts]
    return "\n".join([*paragraphs, *described, tr(NOTICE)])


def check_values(algorithm: Any, parameters: Any, context: Any) -> tuple[bool, str]:
    """QGIS's own check, but not of files that the core reads better than it does."""
    for each in algorithm.parameterDefinitions():
        key, value = each.name(), parameters.get(each.name())
        source = each.parentLayerParameterName() if each.type() == "field" else key
        layer = each.type() in ("source", "raster", "field")
        if layer and own_file(source, parameters.get(source)):
            continue
        if each.type() == "enum" and value == "":  # QGIS takes only null for "not chosen"
            continue
        if not each.checkValueIsAcceptable(value, context):
            cause = tr("{value} cannot be used", value=value) if value else tr("it is missing")
            return False, f"{each.description()} ({key}): {cause}"
    return True, ""


def column_title(column: Field) -> str:
    return _beside(column.japanese, column.key)


def _beside(japanese: str, code: str) -> str:
    """A Japanese reader needs both: the name to know it by, and the code to type."""
    return f"{japanese}［{code}］" if language() == "ja" and japanese != code else code


def _setting_parameter(field: dataclasses.Field[Any]) -> Any:
    """Optional, so that a saved model stays valid when a release adds a setting."""
    key, meta, default = field.name.upper(), field.metadata, field.default
    title = tr(meta["text"])
    own = {"defaultValue": default, "optional": True}
    if isinstance(default, bool):
        return QgsProcessingParameterBoolean(key, title, **own)
    if meta["choices"]:
        choices = list(meta["choices"])
        return QgsProcessingParameterEnum(key, title, choices, usesStaticStrings=True, **own)
    if isinstance(default, str):
        return QgsProcessingParameterString(key, title, **own)
    kinds = QgsProcessingParameterNumber.Type
    kind = kinds.Integer if isinstance(default, int) else kinds.Double
    return QgsProcessingParameterNumber(
        key, title, kind, minValue=meta["low"], maxValue=meta["high"], **own
    )
