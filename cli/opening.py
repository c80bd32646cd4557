"""The files named on the command line, as the core's inputs."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from ..core.base.feedback import Feedback
from ..core.base.language import listed, tr
from ..core.errors import InputError
from ..core.io.layers import Layer
from ..core.io.safe_writing import is_database
from ..core.io.vector_files import path_of, raster_files
from ..core.results.decisions.carry_over import stored_decisions
from ..core.results.reading import LAYERS, read_result
from ..core.results.result import Result
from ..core.river.inputs import Inputs
from ..core.river.terrain.dem import Raster
from ..core.river.terrain.dem_gml import is_dem_gml, read_dem_gml
from ..core.river.terrain.survey_csv import is_survey_csv
from ..core.steps.inputs import LAYER_INPUTS
from .reading import absolute, layer_names, open_raster, raster_environment, read_layer, reproject

Sources = Mapping[str, Sequence[str]]  # by input name
_TABLE_FILES = (".xlsx", ".xlsm", ".gpkg", ".shp", ".geojson", ".dbf")


def _boring_inputs(sources: Sequence[str]) -> tuple[list[Path], list[Layer]]:
    """The paths that the core reads itself, and the tables that need a GIS library."""
    paths, tables = [], []
    for source in sources:
        if path_of(source).suffix.lower() not in _TABLE_FILES:
            paths.append(Path(source))
        else:
            tables.append(read_layer(source, prefer="boring_layers"))
    return paths, tables


def open_result(path: Path, feedback: Feedback) -> Result:
    if not path.is_file():
        raise InputError(tr("{file}: there is no such file", file=path))
    names = layer_names(path) if is_database(path) else []
    layers = {name: read_layer(f"{path}|layername={name}") for name in LAYERS if name in names}
    return read_result(str(path), layers, reproject, feedback)


def open_inputs(sources: Sources, files: Sequence[tuple[str, Path]], stack: ExitStack) -> Inputs:
    """Rasters stay open until the stack closes."""
    national = [source for source in sources.get("survey", ()) if is_survey_csv(path_of(source))]
    layers = {}
    for name in LAYER_INPUTS:
        own = [
            source for source in sources.get(name, ()) if name != "survey" or source not in national
        ]
        if len(own) > 1:
            raise InputError(
                tr(
                    "{files}: give one {name} layer; merge these first",
                    files=listed(own),
                    name=name,
                )
            )
        if own:
            stored = stored_decisions(Path(own[0])) if name == "decisions" else None
            layers[name] = stored or read_layer(own[0], prefer=name)
    stack.enter_context(raster_environment())
    return Inputs(
        layers,
        [tile for source in sources.get("dem", ()) for tile in _tiles(Path(source), stack)],
        *_boring_inputs(sources.get("borings", ())),
        survey_paths=list(map(Path, national)),
        flood_paths=list(map(Path, sources.get("flood", ()))),
        files=files,
        sources=_as_parameters(sources),
    )


def _as_parameters(sources: Sources) -> dict[str, Any]:
    """The inputs as the Processing algorithm takes them; nothing, if it cannot take them all."""
    found: dict[str, Any] = {}
    for name, own in sources.items():
        for source in own if name != "decisions" else ():  # the result holds the current ones
            path = path_of(source)
            key, value = _key(name, path), absolute(source)
            if key in found and key != "DEM_TILES":
                return {}
            if key == "DEM_TILES" and "DEM_FILES" in found:  # there, tiles come first
                return {}
            found[key] = [*found.get(key, ()), value] if key == "DEM_TILES" else value
    if len(found.get("DEM_TILES", ())) == 1:
        (found["DEM"],) = found.pop("DEM_TILES")
    return found


def _key(name: str, path: Path) -> str:
    if name == "dem":
        return "DEM_FILES" if path.is_dir() or is_dem_gml(path) else "DEM_TILES"
    if name == "borings" and path.suffix.lower() in _TABLE_FILES:
        return "BORING_TABLE"
    return "SURVEY_FILES" if name == "survey" and is_survey_csv(path) else name.upper()


def _tiles(path: Path, stack: ExitStack) -> list[Raster]:
    if is_dem_gml(path):
        return read_dem_gml(path)
    return [open_raster(file, stack) for file in raster_files(path)]
