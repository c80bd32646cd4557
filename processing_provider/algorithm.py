"""Every command and its parameters as a Processing algorithm."""

from __future__ import annotations

import html
from collections.abc import Sequence
from typing import Any

from qgis import core as qgs

from ..core.base.language import LANGUAGES, mark, speaking, tr
from ..core.base.verdicts import NOTICE
from ..core.commands import parameters as kinds
from ..core.commands.command import Command
from ..core.commands.parameters import PROCESSING, Parameter, translated
from ..core.errors import Cancelled, InputError
from .host import ProcessingHost, own_file
from .sources import field_key
from .systems import forget_systems

_TYPES, _FLAGS = qgs.QgsProcessing.SourceType, qgs.QgsProcessingParameterDefinition.Flag
_GEOMETRIES = {
    "point": _TYPES.TypeVectorPoint,
    "line": _TYPES.TypeVectorLine,
    "polygon": _TYPES.TypeVectorPolygon,
    "table": _TYPES.TypeVector,
    "any": _TYPES.TypeVectorAnyGeometry,
}
_OUTPUTS = {
    "number": qgs.QgsProcessingOutputNumber,
    "file": qgs.QgsProcessingOutputFile,
    "html": qgs.QgsProcessingOutputHtml,
    "layer": qgs.QgsProcessingOutputVectorLayer,
}
_LANG = kinds.Text(
    "lang",
    mark("Language of the result"),
    mark("Of the messages, reasons and legends: ja or en. If empty, QGIS's language."),
    advanced=True,
    choices=LANGUAGES,
)


class TeiboAlgorithm(qgs.QgsProcessingAlgorithm):
    def __init__(self, command: Command) -> None:
        super().__init__()
        self.command = command

    def name(self) -> str:
        return self.command.algorithm or ""

    def displayName(self) -> str:
        return tr(self.command.title)

    def groupId(self) -> str:
        return self.command.group[0]

    def group(self) -> str:
        return tr(self.command.group[1])

    def createInstance(self) -> TeiboAlgorithm:
        return TeiboAlgorithm(self.command)

    def shortHelpString(self) -> str:
        return help_text(self, self.command.help)

    def initAlgorithm(self, config: Any = None) -> None:
        for each in (*self.command.offered(PROCESSING), _LANG):
            text = translated(each.help)
            if isinstance(each, kinds.Files) and each.picker == "folder":
                text = tr("{text} Pick a folder, or type the path of one file.", text=text)
            self._add(_definition(each), text, each.advanced, each.hidden)
            if isinstance(each, kinds.Vector):
                self._add_field_pickers(each)
        for name, title, kind in self.command.outputs:
            self.addOutput(_OUTPUTS[kind](name.upper(), translated(title)))

    def _add_field_pickers(self, layer: kinds.Vector) -> None:
        of_layer = {"parentLayerParameterName": layer.processing_key, "optional": True}
        for column, title in layer.columns.items():
            names = field_key(layer, column), translated(title)
            self._add(qgs.QgsProcessingParameterField(*names, **of_layer), "", advanced=True)

    def _add(self, definition: Any, text: str, advanced: bool, hidden: bool = False) -> None:
        definition.setHelp(text)
        for flag, wanted in ((_FLAGS.FlagAdvanced, advanced), (_FLAGS.FlagHidden, hidden)):
            if wanted:
                definition.setFlags(definition.flags() | flag)
        self.addParameter(definition)

    def checkParameterValues(self, parameters: Any, context: Any) -> tuple[bool, str]:
        return check_values(self, parameters, context)

    def processAlgorithm(self, parameters: Any, context: Any, feedback: Any) -> dict[str, Any]:
        code = parameters.get("LANG") and self.parameterAsEnumString(parameters, "LANG", context)
        forget_systems()
        with speaking(code or ""):
            try:
                host = ProcessingHost(self, parameters, context, feedback)
                self.command.run(host.given, host)
                return host.results()
            except Cancelled as stop:
                message = str(stop) or tr("Cancelled; any earlier result is as it was")
            except (InputError, OSError) as error:
                message = str(error)
            finally:
                forget_systems()
        # Raised out here, or QGIS would print the chain of tracebacks.
        raise qgs.QgsProcessingException(message)


def _definition(each: Parameter) -> Any:
    """Optional wherever it can be, so that a saved model stays valid when a release adds one."""
    names = each.processing_key, translated(each.title)
    if isinstance(each, kinds.Destination):
        return _destination(each, names)
    own = {"defaultValue": each.default, "optional": not each.required}
    if isinstance(each, kinds.Switch):
        return qgs.QgsProcessingParameterBoolean(*names, **own)
    if isinstance(each, kinds.Number):
        number = qgs.QgsProcessingParameterNumber
        limits = {"minValue": each.low, "maxValue": each.high}
        own.update({key: limit for key, limit in limits.items() if limit is not None})
        return number(*names, number.Type.Integer if each.whole else number.Type.Double, **own)
    if isinstance(each, kinds.Text) and each.choices:
        return qgs.QgsProcessingParameterEnum(
            *names, list(each.choices), usesStaticStrings=True, **own
        )
    if isinstance(each, kinds.Vector):
        types = [_GEOMETRIES[geometry] for geometry in each.geometries]
        return qgs.QgsProcessingParameterFeatureSource(*names, types, **own)
    if isinstance(each, kinds.Dem) and each.tiles:
        return qgs.QgsProcessingParameterMultipleLayers(*names, _TYPES.TypeRaster, **own)
    if isinstance(each, kinds.Dem):
        return qgs.QgsProcessingParameterRasterLayer(*names, **own)
    if isinstance(each, kinds.Files) and each.picker == "files":
        return qgs.QgsProcessingParameterMultipleLayers(*names, _TYPES.TypeFile, **own)
    if isinstance(each, kinds.Files):
        file = qgs.QgsProcessingParameterFile
        behavior = file.Behavior.Folder if each.picker == "folder" else file.Behavior.File
        return file(*names, behavior, each.extension or None, **own)
    return qgs.QgsProcessingParameterString(*names, **own)


def _destination(each: kinds.Destination, names: tuple[str, str]) -> Any:
    if isinstance(each, kinds.OutputTable):
        geometry = _GEOMETRIES[each.geometry]
        return qgs.QgsProcessingParameterFeatureSink(*names, geometry, optional=each.on_request)
    own = {"optional": each.on_request, "createByDefault": not each.on_request}
    if isinstance(each, kinds.OutputFolder):
        return qgs.QgsProcessingParameterFolderDestination(*names, **own)
    return qgs.QgsProcessingParameterFileDestination(*names, "GeoPackage (*.gpkg)", **own)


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
