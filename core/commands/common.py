"""The parameters that several commands take, and the options that they stand for."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path

from ..base.language import language, listed, mark, tr
from ..batch.cache import cache_path
from ..checks.groups import GROUPS, group_title
from ..checks.run import chosen_groups
from ..checks.settings import CheckSettings
from ..io.field import Field
from ..river.settings import RiverSettings
from ..steps.inputs import LAYER_INPUTS
from ..steps.river import Options
from .command import Host
from .parameters import (
    COMMAND_LINE,
    PROCESSING,
    Dem,
    Files,
    Given,
    Number,
    Parameter,
    Switch,
    Text,
    Vector,
    settings_of,
)

FURTHER_CHECKS = mark(
    "Shape is checked too if the design table has a discharge; erosion if it has a segment class,"
    " a velocity or a bed slope; and earthquakes if it has a check water level."
)


def column_title(column: Field) -> str:
    return _beside(column.japanese, column.key)


def _beside(japanese: str, code: str) -> str:
    """A Japanese reader needs both: the name to know it by, and the code to type."""
    return f"{japanese}［{code}］" if language() == "ja" and japanese != code else code


def layer_input(name: str) -> Vector:
    """One of LAYER_INPUTS, with a picker for any field that has another name."""
    own = LAYER_INPUTS[name]

    def picker(column: Field) -> str:
        return tr("{input}: field for {column}", input=tr(own.title), column=column_title(column))

    return Vector(
        name,
        own.title,
        own.text,
        required=own.required,
        advanced=own.rare,
        geometries=(own.geometry,),
        columns={column.key: partial(picker, column) for column in own.columns},
    )


def _either(first: str, second: str) -> str:
    return tr("{first} Or: {second}", first=tr(first), second=tr(second))


# One flag takes files of every sort, where Processing needs a parameter for each.
_NATIONAL = mark("National cross-section CSV files, or a folder or zip of them, with km posts.")
_SURVEY_USAGE = partial(_either, LAYER_INPUTS["survey"].text, _NATIONAL)
SURVEYS = (
    replace(layer_input("survey"), several=True, usage=_SURVEY_USAGE),
    Files("survey_files", mark("National cross-section files"), _NATIONAL, only=PROCESSING),
    layer_input("km_posts"),
)
_DEM = mark(
    "Elevation rasters in any CRS, with cells of 2 m or less. Surveys have the say over them."
)
_DEM_FILES = mark("A folder of raster tiles, or GSI's DEM GML as a file, folder or zip.")
DEMS = (
    Dem("dem", mark("DEM"), _DEM, several=True, usage=partial(_either, _DEM, _DEM_FILES)),
    Dem(
        "dem_tiles",
        mark("More DEM tiles"),
        mark("They are used together with the DEM above."),
        only=PROCESSING,
        advanced=True,
        tiles=True,
    ),
    Files("dem_files", mark("DEM files"), _DEM_FILES, only=PROCESSING),
)
_LOGS = mark("Boring logs: national exchange XML files, tables, and folders or zips of them.")
BORINGS = (
    Files("borings", mark("Boring logs"), _LOGS, several=True, usage=_LOGS),
    Vector(
        "boring_table",
        mark("Boring table"),
        mark(
            "One row a layer, with boring_id, lon, lat, ground_z_m, bottom_depth_m and soil,"
            " and any tested constants."
        ),
        only=PROCESSING,
    ),
    layer_input("soil_names"),
)
FLOOD = Files(
    "flood",
    mark("Recorded flood"),
    mark("A stage record (.dat or CSV), whose highest flood is run in place of the trapezoid."),
    advanced=True,
    several=True,
    picker="file",
)


def river_inputs(without: Collection[str] = ()) -> list[Parameter]:
    """All of LAYER_INPUTS, the groups' own too, with the DEM, the borings and the flood."""
    first = [*map(layer_input, ("centerline", "design")), *SURVEYS, *DEMS, *BORINGS]
    placed = {each.name for each in first}
    rest = (layer_input(name) for name in LAYER_INPUTS if name not in placed)
    return [each for each in (*first, *rest, FLOOD) if each.name not in without]


def _checks_help() -> str:
    return tr(
        "Any of {groups}, with commas between. Only these decide the verdict. If empty:"
        " seepage, and each that has its inputs.",
        groups=listed(_beside(group_title(group), group) for group in GROUPS),
    )


def on_command_line(parameters: Iterable[Parameter]) -> list[Parameter]:
    return [replace(each, only=COMMAND_LINE) for each in parameters]


RIVER_SETTINGS = settings_of(RiverSettings, heading=mark("settings for the river"))
CHECK_SETTINGS = settings_of(CheckSettings, heading=mark("settings for the checks"))
CHECKS = (
    Text("checks", mark("Checks to run"), _checks_help, advanced=True, metavar="GROUPS"),
    *CHECK_SETTINGS,
)
JOBS = Number(
    "jobs",
    mark("Processes (0: all cores)"),
    mark("It changes the time taken, and not the result."),
    default=0,
    advanced=True,
    metavar="N",
    whole=True,
    low=0,
)
SOLVING = (
    JOBS,
    Switch(
        "no_cache",
        mark("Solve every section anew"),
        mark("Otherwise an unchanged section keeps its earlier result."),
        advanced=True,
    ),
)
LOAD = Switch("load", mark("Open the result on the map"), default=True, only=PROCESSING)
JSON = Switch("json", "", usage=mark("Print one JSON object a line."), only=COMMAND_LINE)


def options_of(given: Given) -> Options:
    """The settings and the groups of checks."""
    named = (getattr(given, "checks", None) or "").replace(",", " ").split()
    settings = given.settings(RiverSettings), given.settings(CheckSettings)
    return Options(*settings, chosen_groups(named))


def solving_options(given: Given, host: Host, project: Path) -> Options:
    """With the workers, and the cache of this result or folder."""
    cache = None if given.no_cache else cache_path(host.cache_name(project))
    return replace(options_of(given), runner=host.runner(), cache_path=cache)
