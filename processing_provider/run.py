"""One run of an algorithm: its parameters as the core's inputs, and its results as layers."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from qgis.core import (
    NULL,
    QgsProcessingContext,
    QgsProcessingUtils,
    QgsRasterLayer,
)

from ..core.base.feedback import Feedback
from ..core.base.language import mark, tr
from ..core.batch.cache import cache_path
from ..core.batch.processes import Processes
from ..core.checks.run import chosen_groups
from ..core.checks.settings import CheckSettings
from ..core.commands.screening import Screening
from ..core.commands.text_tables import read_as_text
from ..core.errors import Cancelled, InputError
from ..core.io.field import Field
from ..core.io.layers import Layer
from ..core.io.safe_writing import check_target
from ..core.io.tables import Table
from ..core.io.vector_files import OWN_TABLES, raster_files
from ..core.report.writing import STAGE, check_folder
from ..core.results.decisions.keeping import stored_decisions, with_kept_decisions
from ..core.results.record import summary
from ..core.results.result import Result
from ..core.river.inputs import Inputs
from ..core.river.settings import RiverSettings
from ..core.river.terrain.dem import Raster
from ..core.river.terrain.dem_gml import is_dem_gml, read_dem_gml
from ..core.river.terrain.survey_csv import is_survey_csv
from ..core.steps.inputs import LAYER_INPUTS
from ..core.steps.river import Options, River
from . import loading, reading, writing
from .exporting import write_report
from .sources import FIELD_KEYS, PATH_KEYS, SOURCE_KEYS, is_part, layer_source

RESULT_LAYERS = {
    "findings": mark("Findings"),
    "reaches": mark("Reaches"),
    "subreaches": mark("Sub-reaches"),
    "sections": mark("Sections"),
    "crossings": mark("Sluices and culverts"),  # only where they were given
}
# The part of the progress bar that each stage fills.
_STAGES = {
    mark("Reading cross-sections"): (0, 0),
    mark("Placing borings"): (0, 3),
    mark("Subdividing reaches"): (3, 6),
    mark("Cutting sections"): (6, 12),
}


class QgisFeedback(Feedback):
    def __init__(self, feedback: Any) -> None:
        super().__init__()
        self.qgis, self._stage = feedback, ""
        self.report_follows = False
        self._reached = 0.0  # before the report

    def show(self, text: str) -> None:
        self.qgis.pushWarning(text)

    def progress(self, stage: str, done: int, total: int) -> None:
        self.stop_if_cancelled()
        if stage != self._stage:
            self._stage = stage
            self.qgis.setProgressText(tr(stage))
        share = done / max(total, 1)
        if stage == STAGE:
            self.qgis.setProgress(self._reached + (99 - self._reached) * share)
            return
        start, end = _STAGES.get(stage, (12, 70 if self.report_follows else 99))
        self._reached = max(self._reached, start + (end - start) * share)
        self.qgis.setProgress(self._reached)

    def stop_if_cancelled(self) -> None:
        if self.qgis.isCanceled():
            raise Cancelled


def own_file(key: str, value: Any) -> Path | None:
    """A typed path that the core reads itself, and that QGIS may be unable to open."""
    if not isinstance(value, str) or not value or not os.path.exists(value):
        return None
    path = Path(value)
    if key == "DEM":
        return path if path.is_dir() or is_dem_gml(path) else None
    return path if path.suffix.lower() in OWN_TABLES or is_survey_csv(path) else None


class Run:
    def __init__(self, algorithm: Any, parameters: Any, context: Any, feedback: Any) -> None:
        self._algorithm, self._parameters, self._context = algorithm, dict(parameters), context
        self.feedback = QgisFeedback(feedback)
        self.transform_context = context.transformContext()
        self.reproject = reading.Reprojector(self.transform_context)
        self.files: list[tuple[str, Path]] = []

    def of(self, algorithm: Any, parameters: Any) -> Run:
        """A run of another algorithm, as part of this one."""
        return Run(algorithm, parameters, self._context, self.feedback.qgis)

    def value(self, kind: str, key: str) -> Any:
        """A parameter, by the end of its getter's name: "asInt" for QGIS's `parameterAsInt`."""
        getter = getattr(self._algorithm, "parameterAs" + kind.removeprefix("as"))
        return getter(self._parameters, key, self._context)

    def _declared(self, key: str) -> bool:
        return self._algorithm.parameterDefinition(key) is not None

    def given(self, key: str) -> bool:
        return self._declared(key) and bool(self._parameters.get(key))

    def path(self, key: str) -> Path:
        return Path(self.value("asString", key))

    def layer(self, key: str, columns: Sequence[Field] = ()) -> Layer:
        """Read a source whole, with the fields that the user has picked."""
        value = self._parameters.get(key)
        path = own_file(key, value)
        layer = read_as_text(path, prefer=key.lower()) if path else None
        if key == "DECISIONS" and isinstance(value, str) and layer is None:
            path, layer = Path(value), stored_decisions(Path(value))
        if path is None or layer is None:
            layer, path = self._from_qgis(key)
        self.files.append((key.lower(), path))
        fields = {c.key: self.value("asString", f"{key}_{c.key.upper()}_FIELD") for c in columns}
        return dataclasses.replace(layer, picked={c: name for c, name in fields.items() if name})

    def _from_qgis(self, key: str) -> tuple[Layer, Path]:
        prefer = "boring_layers" if key == "BORING_TABLE" else key.lower()
        self._parameters[key] = reading.chosen_layer(self._parameters.get(key), prefer)
        source = self.value("asSource", key)
        if source is None:
            raise InputError(
                tr("{file}: it cannot be opened as {key}", file=self._parameters.get(key), key=key)
            )
        return reading.read_layer(source, self._vector(key))

    def _vector(self, key: str) -> Any:
        value = self._parameters[key]
        if hasattr(value, "selectedFeaturesOnly"):  # a definition wraps its layer
            name = value.source.valueAsString(self._context.expressionContext())[0]
            return QgsProcessingUtils.mapLayerFromString(name, self._context)
        return self.value("asVectorLayer", key)

    def inputs(self) -> Inputs:
        """All the core's inputs that this algorithm has and the user has given."""
        typed = own_file("SURVEY", self._parameters.get("SURVEY"))
        national = typed is not None and is_survey_csv(typed)
        surveys = self._paths("SURVEY_FILES") + (self._paths("SURVEY") if national else [])
        layers = {
            name: self.layer(name.upper(), LAYER_INPUTS[name].columns)
            for name in LAYER_INPUTS
            if self.given(name.upper()) and not (national and name == "survey")
        }
        opened = layers["survey"].name if "survey" in layers else ""
        if os.path.isabs(opened) and is_survey_csv(opened):  # as a table
            surveys.append(Path(layers.pop("survey").name))
        tables = [self.layer("BORING_TABLE")] if self.given("BORING_TABLE") else []
        borings, floods = self._paths("BORINGS"), self._paths("FLOOD")
        return Inputs(layers, self._dem(), borings, tables, surveys, floods, self.files)

    def sources(self) -> dict[str, Any]:
        """The inputs, once read, as plain values; nothing, if any of them has no such form."""
        found = {key: self._source(key) for key in sorted(SOURCE_KEYS) if self.given(key)}
        return {} if None in (*found.values(), *found.get("DEM_TILES", ())) else found

    def _source(self, key: str) -> Any:
        value, project = self._parameters[key], self._context.project()
        if key in FIELD_KEYS:
            return self.value("asString", key)
        if key in PATH_KEYS or own_file(key, value):
            return os.path.abspath(self.path(key))
        if key == "DEM_TILES":
            return [layer_source(each, project) for each in self.value("asLayerList", key)]
        if key == "DEM":
            return layer_source(self.value("asRasterLayer", key), project)
        return None if is_part(value) else layer_source(self._vector(key), project)

    def _paths(self, key: str) -> list[Path]:
        if not self.given(key):
            return []
        path = self.path(key)
        if not path.exists():
            raise InputError(tr("{file}: there is no such file or folder", file=path))
        self.files.append((key.lower(), path))
        return [path]

    def _dem(self) -> list[Raster]:
        files = self._paths("DEM") if own_file("DEM", self._parameters.get("DEM")) else []
        rasters = [self.value("asRasterLayer", "DEM")] if self.given("DEM") and not files else []
        rasters += self.value("asLayerList", "DEM_TILES") if self.given("DEM_TILES") else []
        if None in rasters:
            raise InputError(
                tr("{file}: it cannot be opened as a raster", file=self._parameters["DEM"])
            )
        self.files += [("dem", Path(raster.source())) for raster in rasters]
        tiles = []
        for path in files + self._paths("DEM_FILES"):
            if is_dem_gml(path):
                tiles += read_dem_gml(path)
            else:
                rasters += [QgsRasterLayer(str(file), file.name) for file in raster_files(path)]
        return [*map(reading.read_raster, rasters), *tiles]

    def options(self, project: Path | None = None) -> Options:
        """`project` is the file or folder whose cache is used."""
        named = self.value("asString", "CHECKS") if self._declared("CHECKS") else ""
        groups = chosen_groups(named.replace(",", " ").split())
        options = Options(self.settings(RiverSettings), self.settings(CheckSettings), groups)
        if project is None:
            return options
        # Temporary outputs get a new name on every run, so they share one cache.
        temporary = Path(QgsProcessingUtils.tempFolder()) in project.parents
        key = "temporary" if temporary else str(project.resolve())
        return dataclasses.replace(
            options,
            runner=Processes(self.value("asInt", "JOBS"), self.feedback),
            cache_path=None if self.value("asBoolean", "NO_CACHE") else cache_path(key),
        )

    def settings(self, settings: Any) -> Any:
        kinds = {bool: "asBoolean", int: "asInt", float: "asDouble", str: "asString"}
        values = {
            field.name: self.value(kinds[type(field.default)], field.name.upper())
            for field in dataclasses.fields(settings)
            if self._declared(field.name.upper())
            and self._parameters.get(field.name.upper()) not in (None, NULL, "")
        }
        return settings(**values)

    def river(self, lines: Layer | None = None, inputs: Inputs | None = None) -> River:
        """The river along these lines, or along the centerlines."""
        inputs = inputs or self.inputs()
        lines = lines or inputs.layers["centerline"]
        return River(lines, inputs, self.reproject, self.options(), self.feedback)

    def sink(self, key: str, table: Table, crs: str = "") -> str:
        self.feedback.stop_if_cancelled()
        sink, name = self._algorithm.parameterAsSink(
            self._parameters, key, self._context, *writing.layout(table, crs)
        )
        if sink is None:
            raise InputError(self._algorithm.invalidSinkError(self._parameters, key))
        writing.fill(sink, table)
        if self._context.willLoadLayerOnCompletion(name):
            details = self._context.layerToLoadOnCompletionDetails(name)
            details.setPostProcessor(loading.aliases(table.name))
        return str(name)

    def result_path(self) -> Path:
        """Call it once the inputs are read, so that none of them is overwritten."""
        target = Path(self.value("asFileOutput", "OUTPUT"))
        check_target(target, self.files)
        return target

    def with_kept_decisions(self, inputs: Inputs, target: Path) -> Inputs:
        if self._declared("DROP_DECISIONS") and self.value("asBoolean", "DROP_DECISIONS"):
            return inputs
        return with_kept_decisions(inputs, target, self.feedback, self.feedback.qgis.pushInfo)

    def report_folder(self) -> Path | None:
        """Call it once, before the long work."""
        if not self.given("REPORT"):
            return None
        folder = self.path("REPORT")
        check_folder(folder)
        self.feedback.report_follows = True
        return folder

    def result(self, target: Path, screening: Screening, report: Path | None) -> dict[str, Any]:
        """Write a screening's GeoPackage, tell its km by verdict, and then write its report."""
        tables = screening.tables
        names = {table.name for table in tables}
        layers = {name: title for name, title in RESULT_LAYERS.items() if name in names}
        outputs = self.geopackage(target, tables, screening.crs, layers)
        for line in summary(screening.screened):
            self.feedback.qgis.pushInfo(line)
        km = screening.screened.km_by_status()
        outputs.update({f"KM_{key.upper()}": round(km[key], 3) for key in km})
        return {**outputs, **self.report(screening.result, report, target.stem)}

    def report(self, result: Result, folder: Path | None, title: str) -> dict[str, Any]:
        if folder is None:
            return {}
        try:
            page = write_report(result, folder, title, self.feedback)
        except Cancelled:
            stopped = tr("Cancelled; the result is whole, but its report is not finished")
            raise Cancelled(stopped) from None
        return self.reported(folder, page)

    def reported(self, folder: Path, page: Path) -> dict[str, Any]:
        """The outputs of a report that has been written."""
        log = self.feedback.qgis
        log.pushInfo(tr("Wrote {file}", file=page))
        # QGIS's batch dialog fails on any HTML output, and stays locked. 3.22 has it in Python.
        batch = type(log).__name__ == "BatchFeedback" or log.inherits("QgsProcessingBatchFeedback")
        return {"REPORT": str(folder), **({} if batch else {"REPORT_HTML": str(page)})}

    def geopackage(
        self, target: Path, tables: Sequence[Table], crs: str, layers: dict[str, str]
    ) -> dict[str, Any]:
        """Write the file, and have these layers opened in their own styles."""
        self.feedback.stop_if_cancelled()
        writing.write_geopackage(target, tables, crs, self.transform_context)
        return self.opened(target, layers)

    def opened(self, target: Path, layers: dict[str, str], once: bool = False) -> dict[str, Any]:
        """The outputs of a file that has changed. With `once`, no layer is on the map twice."""
        project = self._context.project()
        shown = {each.source() for each in project.mapLayers().values()} if project and once else ()
        if project:
            loading.show_anew(project, target)
        outputs = {"OUTPUT": str(target)}
        for name, title in layers.items():
            key = f"RESULT_{name.upper()}"
            outputs[key] = f"{target}|layername={name}"
            hidden = name == "reaches"  # under the rest
            if self.value("asBoolean", "LOAD") and not hidden and outputs[key] not in shown:
                details = QgsProcessingContext.LayerDetails(tr(title), project, key)
                details.forceName = True
                details.layerSortKey = int(name == "crossings")  # on top, from QGIS 3.32 on
                details.setPostProcessor(loading.stored_style())
                self._context.addLayerToLoadOnCompletion(outputs[key], details)
        return outputs
