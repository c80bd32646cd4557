"""One run of an algorithm as a command's Host: its parameters as inputs, its results as layers."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import QgsFeatureSink, QgsProcessingContext, QgsProcessingUtils, QgsRasterLayer

from ..core.base.feedback import Feedback
from ..core.base.language import input_error, mark, tr
from ..core.batch.jobs import Runner
from ..core.batch.processes import Processes
from ..core.commands.command import Command
from ..core.commands.parameters import (
    PROCESSING,
    Dem,
    Files,
    Number,
    OutputFile,
    OutputFolder,
    OutputTable,
    Parameter,
    Switch,
    Text,
    Vector,
    translated,
)
from ..core.commands.text_tables import read_as_text
from ..core.errors import Cancelled, InputError
from ..core.io.layers import Layer
from ..core.io.tables import Table
from ..core.io.vector_files import OWN_TABLES, raster_files
from ..core.report.writing import STAGE
from ..core.results.decisions.carry_over import stored_decisions
from ..core.results.result import Result
from ..core.river.inputs import Inputs
from ..core.river.terrain.dem import Raster
from ..core.river.terrain.dem_gml import is_dem_gml, read_dem_gml
from ..core.river.terrain.survey_csv import is_survey_csv
from ..core.steps.inputs import LAYER_INPUTS
from . import exporting, loading, reading, saving, styling, writing
from .sources import FIELD_KEYS, PATH_KEYS, SOURCE_KEYS, field_key, is_part, layer_source

# The part of the progress bar that each stage fills.
_STAGES = {
    mark("Reading cross-sections"): (0, 0),
    mark("Placing borings"): (0, 3),
    mark("Subdividing reaches"): (3, 6),
    mark("Cutting sections"): (6, 12),
}


class QgisFeedback(Feedback):
    def __init__(self, feedback: Any, report_follows: bool) -> None:
        super().__init__()
        self.qgis, self._stage, self._report_follows = feedback, "", report_follows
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
        start, end = _STAGES.get(stage, (12, 70 if self._report_follows else 99))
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


class ProcessingHost:
    shell = PROCESSING
    writers = staticmethod(exporting.writers)
    write_dem = staticmethod(exporting.write_dem)
    write_answers = staticmethod(saving.save_answers)

    def __init__(self, algorithm: Any, parameters: Any, context: Any, log: Any) -> None:
        self._algorithm, self._parameters, self._context = algorithm, dict(parameters), context
        self._log, self._transforms = log, context.transformContext()
        self.reproject = reading.Reprojector(self._transforms)
        self._declared = {each.name: each for each in algorithm.command.offered(PROCESSING)}
        self.feedback: Feedback = QgisFeedback(log, self._has("REPORT"))
        self.files: list[tuple[str, Path]] = []
        values = {name: self._value_of(each) for name, each in self._declared.items()}
        for name, each in self._declared.items():  # a model does not check its steps' values
            if each.required and values[name] is None:
                title = translated(each.title)
                raise InputError(f"{title} ({each.processing_key}): {tr('it is missing')}")
        self.given = algorithm.command.given(values)
        self.outputs: dict[str, Any] = {k: v for k, v in values.items() if isinstance(v, Path)}

    def results(self) -> dict[str, Any]:
        """The outputs, as Processing wants them."""
        log, keys = self._log, {name: each.processing_key for name, each in self._declared.items()}
        # QGIS's batch dialog fails on any HTML output, and stays locked. 3.22 has it in Python.
        batch = type(log).__name__ == "BatchFeedback" or log.inherits("QgsProcessingBatchFeedback")
        pages = [each.name for each in self._algorithm.command.outputs if each.kind == "html"]
        return {
            keys.get(name, name.upper()): str(value) if isinstance(value, Path) else value
            for name, value in self.outputs.items()
            if not (batch and name in pages)
        }

    def for_command(self, command: Command, values: Mapping[str, Any]) -> ProcessingHost:
        algorithm = type(self._algorithm)(command)
        algorithm.initAlgorithm()
        parameters = {
            each.processing_key: str(value) if isinstance(value, Path) else value
            for each in command.parameters
            if (value := values.get(each.name)) is not None
        }
        inner = ProcessingHost(algorithm, parameters, self._context, self._log)
        inner.outputs = self.outputs
        return inner

    def _value(self, kind: str, key: str) -> Any:
        """A parameter, by the end of its getter's name: "AsInt" for QGIS's `parameterAsInt`."""
        return getattr(self._algorithm, "parameter" + kind)(self._parameters, key, self._context)

    def _has(self, key: str) -> bool:
        declared = self._algorithm.parameterDefinition(key) is not None
        return declared and bool(self._parameters.get(key))

    def _value_of(self, each: Parameter) -> Any:
        """None if it is empty. A temporary destination is a new one each time that it is asked."""
        key = each.processing_key
        if isinstance(each, (Vector, Dem, OutputTable)):
            return self._has(key) or None
        if isinstance(each, (OutputFile, OutputFolder)):
            if each.on_request and not self._has(key):
                return None
            path = self._value("AsFileOutput", key)
            return Path(path) if path else None
        if isinstance(each, Files) and each.picker == "files":
            return self._value("AsFileList", key) or None
        if not (text := self._value("AsString", key)):  # the number 0 is given, though it is false
            return None
        if isinstance(each, Switch):
            return self._value("AsBoolean", key)
        if isinstance(each, Number):
            return self._value("AsInt" if each.whole else "AsDouble", key)
        if isinstance(each, Text) and each.several:
            return [word.strip() for word in text.split(",") if word.strip()]
        return [text] if isinstance(each.empty, list) else text

    def layer(self, name: str, source: str = "") -> Layer:
        """Read whole, with the fields that the user has picked."""
        own = self._declared[name]
        key = own.processing_key
        value = self._parameters.get(key)
        path = own_file(key, value)
        layer = read_as_text(path, prefer=name) if path else None
        if key == "DECISIONS" and isinstance(value, str) and layer is None:
            path, layer = Path(value), stored_decisions(Path(value))
        if path is None or layer is None:
            layer, path = self._from_qgis(key)
        self.files.append((name, path))
        fields = {column: self._value("AsString", field_key(own, column)) for column in own.columns}
        return dataclasses.replace(layer, picked={c: field for c, field in fields.items() if field})

    def _from_qgis(self, key: str) -> tuple[Layer, Path]:
        prefer = "boring_layers" if key == "BORING_TABLE" else key.lower()
        self._parameters[key] = reading.chosen_layer(self._parameters.get(key), prefer)
        source = self._value("AsSource", key)
        if source is None:
            raise input_error(
                "{file}: it cannot be opened as {key}", file=self._parameters.get(key), key=key
            )
        return reading.read_layer(source, self._vector(key))

    def _vector(self, key: str) -> Any:
        value = self._parameters[key]
        if hasattr(value, "selectedFeaturesOnly"):  # a definition wraps its layer
            name = value.source.valueAsString(self._context.expressionContext())[0]
            return QgsProcessingUtils.mapLayerFromString(name, self._context)
        return self._value("AsVectorLayer", key)

    def inputs(self) -> Inputs:
        typed = own_file("SURVEY", self._parameters.get("SURVEY"))
        national = typed is not None and is_survey_csv(typed)
        surveys = self._paths("SURVEY_FILES") + (self._paths("SURVEY") if national else [])
        layers = {
            name: self.layer(name)
            for name in LAYER_INPUTS
            if self._has(name.upper()) and not (national and name == "survey")
        }
        opened = layers["survey"].name if "survey" in layers else ""
        if os.path.isabs(opened) and is_survey_csv(opened):  # as a table
            surveys.append(Path(layers.pop("survey").name))
        tables = [self.layer("boring_table")] if self._has("BORING_TABLE") else []
        borings, floods = self._paths("BORINGS"), self._paths("FLOOD")
        dem = self._dem()
        return Inputs(layers, dem, borings, tables, surveys, floods, self.files, self._sources())

    def _sources(self) -> dict[str, Any]:
        """The inputs, once read, as plain values; nothing, if any of them has no such form."""
        found = {key: self._source(key) for key in sorted(SOURCE_KEYS) if self._has(key)}
        return {} if None in (*found.values(), *found.get("DEM_TILES", ())) else found

    def _source(self, key: str) -> Any:
        value, project = self._parameters[key], self._context.project()
        if key in FIELD_KEYS:
            return self._value("AsString", key)
        if key in PATH_KEYS or own_file(key, value):
            return os.path.abspath(self._value("AsString", key))
        if key == "DEM_TILES":
            return [layer_source(each, project) for each in self._value("AsLayerList", key)]
        if key == "DEM":
            return layer_source(self._value("AsRasterLayer", key), project)
        return None if is_part(value) else layer_source(self._vector(key), project)

    def _paths(self, key: str) -> list[Path]:
        if not self._has(key):
            return []
        path = Path(self._value("AsString", key))
        if not path.exists():
            raise input_error("{file}: there is no such file or folder", file=path)
        self.files.append((key.lower(), path))
        return [path]

    def _dem(self) -> list[Raster]:
        files = self._paths("DEM") if own_file("DEM", self._parameters.get("DEM")) else []
        rasters = [self._value("AsRasterLayer", "DEM")] if self._has("DEM") and not files else []
        rasters += self._value("AsLayerList", "DEM_TILES") if self._has("DEM_TILES") else []
        if None in rasters:
            raise input_error(
                "{file}: it cannot be opened as a raster", file=self._parameters["DEM"]
            )
        self.files += [("dem", Path(raster.source())) for raster in rasters]
        tiles = []
        for path in files + self._paths("DEM_FILES"):
            if is_dem_gml(path):
                tiles += read_dem_gml(path)
            else:
                rasters += [QgsRasterLayer(str(file), file.name) for file in raster_files(path)]
        return [*map(reading.read_raster, rasters), *tiles]

    def open_result(self, path: Path) -> Result:
        return reading.open_result(path, self._transforms, self.feedback)

    def runner(self) -> Runner:
        return Processes(self.given.jobs, self.feedback)

    def cache_name(self, project: Path) -> str:
        """Temporary outputs get a new name on every run, so they share one cache."""
        temporary = Path(QgsProcessingUtils.tempFolder()) in project.parents
        return "temporary" if temporary else str(project.resolve())

    def write_tables(self, tables: Mapping[str, Table], crs: str = "") -> None:
        for name, table in tables.items():
            fill = partial(writing.fill, table=table)
            finish = partial(styling.apply_aliases, kind=table.name)
            self._write_sink(name, writing.layout(table, crs), fill, finish)

    def write_structures(self, checked: Sequence[tuple[Layer, Table]], findings: Table) -> None:
        ((layer, verdicts),) = checked
        first = next(each for each in self._declared.values() if isinstance(each, Vector))
        source = self._value("AsSource", first.processing_key)
        anew = QgsFeatureSink.SinkFlag.RegeneratePrimaryKey
        fill_findings = partial(writing.fill, table=findings)
        for name, table, layout, fill in (
            ("output", verdicts, *writing.checked_features(layer, source, verdicts)),
            ("findings", findings, writing.layout(findings, ""), fill_findings),
        ):
            paint = partial(styling.style_structures, fields=list(table.fields))
            if written := self._write_sink(name, (*layout, anew), fill, paint):
                styling.store_structure_style(written, list(table.fields))

    def _write_sink(
        self, name: str, layout: Any, fill: Callable[[Any], None], finish: Callable[[Any], None]
    ) -> str:
        """Its source, if it was asked for. `finish` gets the layer once that is on the map."""
        own = self._declared[name]
        key = own.processing_key
        if own.on_request and not self._has(key):
            return ""
        self.feedback.stop_if_cancelled()
        sink, source = self._algorithm.parameterAsSink(
            self._parameters, key, self._context, *layout
        )
        if sink is None:
            raise InputError(self._algorithm.invalidSinkError(self._parameters, key))
        fill(sink)
        del sink  # closes a file
        if self._context.willLoadLayerOnCompletion(source):
            details = self._context.layerToLoadOnCompletionDetails(source)
            details.setPostProcessor(loading.Finish(finish))
        self.outputs[name] = str(source)
        return str(source)

    def write_geopackage(self, path: Path, tables: Sequence[Table], crs: str) -> None:
        self.feedback.stop_if_cancelled()
        writing.write_geopackage(path, tables, crs, self._transforms)

    def show_layers(self, path: Path, titles: Mapping[str, str], once: bool = False) -> None:
        project = self._context.project()
        shown = {each.source() for each in project.mapLayers().values()} if project and once else ()
        if project:
            loading.show_anew(project, path)
        self.outputs["output"] = path
        for name, title in titles.items():
            source = self.outputs[f"result_{name}"] = f"{path}|layername={name}"
            hidden = name == "reaches"  # under the rest
            if self.given.load and not hidden and source not in shown:
                key = f"RESULT_{name.upper()}"
                details = QgsProcessingContext.LayerDetails(tr(title), project, key)
                details.forceName = True
                details.layerSortKey = int(name == "crossings")  # on top, from QGIS 3.32 on
                details.setPostProcessor(loading.stored_style())
                self._context.addLayerToLoadOnCompletion(source, details)

    def say(self, text: str) -> None:
        """Several lines at once may be a table, and so get a fixed-width font."""
        (self._log.pushConsoleInfo if "\n" in text else self._log.pushInfo)(text)

    note = say

    def print_result(self, text: str) -> None:
        """The layers have it."""

    def leave_out(self, cause: object) -> None:
        self.feedback.warn("{fault}; left out", fault=cause)
