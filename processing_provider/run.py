"""One run of an algorithm: its parameters as the core's inputs, and its results as layers."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingLayerPostProcessorInterface,
    QgsProcessingUtils,
)

from ..core.batch.cache import cache_path
from ..core.batch.processes import Processes
from ..core.checks.run import chosen_groups
from ..core.checks.settings import CheckSettings
from ..core.errors import Cancelled, InputError
from ..core.feedback import Feedback
from ..core.inputs import LAYER_INPUTS, Inputs
from ..core.layers import Layer
from ..core.report.record import summary
from ..core.report.tables import Table
from ..core.river.painting import Painted
from ..core.river.settings import RiverSettings
from ..core.staging import check_target
from ..core.steps import Options, River
from . import reading, writing

RESULT_LAYERS = {
    "findings": "Findings",
    "reaches": "Reaches",
    "subreaches": "Sub-reaches",
    "sections": "Sections",
}
_OPENED = ("findings", "subreaches", "sections")
# The part of the progress bar that each stage fills.
_STAGES = {"Placing borings": (0, 3), "Subdividing reaches": (3, 6), "Cutting sections": (6, 12)}


class QgisFeedback(Feedback):
    def __init__(self, feedback: Any) -> None:
        super().__init__()
        self.qgis, self._stage = feedback, ""

    def show(self, text: str) -> None:
        self.qgis.pushWarning(text)

    def progress(self, stage: str, done: int, total: int) -> None:
        self.stop_if_cancelled()
        if stage != self._stage:
            self._stage = stage
            self.qgis.setProgressText(stage)
        start, end = _STAGES.get(stage, (12, 99))
        self.qgis.setProgress(start + (end - start) * done / max(total, 1))

    def stop_if_cancelled(self) -> None:
        if self.qgis.isCanceled():
            raise Cancelled


class StoredStyle(QgsProcessingLayerPostProcessorInterface):
    """Processing opens its outputs without their default styles."""

    def postProcessLayer(self, layer: Any, context: Any, feedback: Any) -> None:
        layer.loadDefaultStyle()
        layer.triggerRepaint()


# Python's half of a post-processor is lost without a reference from here.
_post_processors: list[StoredStyle] = []


class Run:
    def __init__(self, algorithm: Any, parameters: Any, context: Any, feedback: Any) -> None:
        self._algorithm, self._parameters, self._context = algorithm, parameters, context
        self.feedback = QgisFeedback(feedback)
        self.reproject = reading.Reprojector(context.transformContext())
        self.files: list[tuple[str, Path]] = []

    def _get(self, kind: str, key: str) -> Any:
        getter = getattr(self._algorithm, f"parameterAs{kind}")
        return getter(self._parameters, key, self._context)

    def _declared(self, key: str) -> bool:
        return self._algorithm.parameterDefinition(key) is not None

    def given(self, key: str) -> bool:
        return self._declared(key) and bool(self._parameters.get(key))

    def path(self, key: str) -> Path:
        return Path(self._get("String", key))

    def layer(self, key: str, columns: Sequence[str] = ()) -> Layer:
        """Read a source whole, with the fields that the user has picked."""
        source = self._get("Source", key)
        if source is None:
            raise InputError(f"{self._parameters.get(key)}: it cannot be opened as {key}")
        value = self._parameters[key]
        origin = getattr(value, "source", None)
        if hasattr(value, "selectedFeaturesOnly"):  # a definition wraps its layer
            name = origin.valueAsString(self._context.expressionContext())[0]
            vector = QgsProcessingUtils.mapLayerFromString(name, self._context)
        else:
            vector = self._get("VectorLayer", key)
        layer, path = reading.read_layer(source, vector)
        self.files.append((key.lower(), path))
        fields = {
            column: self._get("String", f"{key}_{column.upper()}_FIELD") for column in columns
        }
        return dataclasses.replace(layer, picked={c: name for c, name in fields.items() if name})

    def inputs(self) -> Inputs:
        """All the core's inputs that this algorithm has and the user has given."""
        layers = {
            name: self.layer(name.upper(), spec.columns)
            for name, spec in LAYER_INPUTS.items()
            if self.given(name.upper())
        }
        rasters = [self._get("RasterLayer", "DEM")] if self.given("DEM") else []
        rasters += self._get("LayerList", "DEM_TILES") if self.given("DEM_TILES") else []
        if None in rasters:
            raise InputError(f"{self._parameters['DEM']}: it cannot be opened as a raster")
        self.files += [("dem", Path(raster.source())) for raster in rasters]
        paths = [self.path("BORINGS")] if self.given("BORINGS") else []
        self.files += [("borings", path) for path in paths]
        tables = [self.layer("BORING_TABLE")] if self.given("BORING_TABLE") else []
        return Inputs(layers, list(map(reading.read_raster, rasters)), paths, tables, self.files)

    def options(self, project: Path | None = None) -> Options:
        """`project` is the file or folder whose cache is used."""
        options = Options(self._settings(RiverSettings), self._settings(CheckSettings))
        if project is None:
            return options
        # Temporary outputs get a new name on every run, so they share one cache.
        temporary = Path(QgsProcessingUtils.tempFolder()) in project.parents
        key = "temporary" if temporary else str(project.resolve())
        return dataclasses.replace(
            options,
            groups=chosen_groups(self._get("String", "CHECKS").replace(",", " ").split()),
            runner=Processes(self._get("Int", "JOBS"), self.feedback),
            cache_path=None if self._get("Boolean", "NO_CACHE") else cache_path(key),
        )

    def _settings(self, settings: Any) -> Any:
        kinds = {bool: "Boolean", int: "Int", float: "Double", str: "String"}
        values = {
            field.name: self._get(kinds[type(field.default)], field.name.upper())
            for field in dataclasses.fields(settings)
            if self._declared(field.name.upper())
        }
        return settings(**values)

    def river(self, lines: Layer | None = None) -> River:
        """The river along these lines, or along the centerlines."""
        inputs = self.inputs()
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
        return str(name)

    def result_path(self) -> Path:
        """Call it once the inputs are read, so that none of them is overwritten."""
        target = Path(self._get("FileOutput", "OUTPUT"))
        check_target(target, [path for _, path in self.files])
        return target

    def result(
        self, target: Path, tables: Sequence[Table], crs: str, painted: Painted
    ) -> dict[str, Any]:
        """Write the GeoPackage, and have it opened in its own style."""
        self.feedback.stop_if_cancelled()
        writing.write_geopackage(target, tables, crs, self._context.transformContext())
        for line in summary(painted):
            self.feedback.qgis.pushInfo(line)
        sources = {name: f"{target}|layername={name}" for name in RESULT_LAYERS}
        for name in _OPENED if self._get("Boolean", "LOAD") else ():
            details = QgsProcessingContext.LayerDetails(
                RESULT_LAYERS[name], self._context.project(), f"RESULT_{name.upper()}"
            )
            details.forceName = True
            _post_processors.append(StoredStyle())
            details.setPostProcessor(_post_processors[-1])
            self._context.addLayerToLoadOnCompletion(sources[name], details)
        return {
            "OUTPUT": str(target),
            **{f"RESULT_{name.upper()}": source for name, source in sources.items()},
            **{f"KM_{key.upper()}": round(km, 3) for key, km in painted.km_by_status().items()},
        }
