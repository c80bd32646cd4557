"""How a command is declared, and what it may ask of the shell that runs it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from ..base.arrays import Floats
from ..base.feedback import Feedback
from ..base.language import mark
from ..batch.jobs import Runner
from ..io.layers import Layer
from ..io.tables import Table
from ..report.writing import Writers
from ..results.result import Result
from ..river.inputs import Inputs
from .parameters import Given, Label, Parameter

DONE, REFUSED = 0, 2  # what `run` returns, which is the exit status; 1 is done, but with errors

# The toolbox's groups: an id and a title.
PREPARING = "inputs", mark("Preparing inputs")
STEP_BY_STEP = "steps", mark("Step by step")
AFTER_SCREENING = "next", mark("After the screening")
STRUCTURES = "structures", mark("Structures")


class Output(NamedTuple):
    """A value that a command puts in `Host.outputs`, for a Processing model to use."""

    name: str
    title: Label
    kind: str  # "number", "file", "html" or "layer"


@dataclass(frozen=True)
class Command:
    """One thing that a user can ask for. Its texts are marked."""

    name: str | None  # `teibo NAME`; None if the command line does not offer it
    algorithm: str | None  # `teibo:ALGORITHM`; None if Processing does not offer it
    title: str
    parameters: Sequence[Parameter]  # in the order of Processing's dialog
    run: Callable[[Given, Host], int]  # raises InputError to refuse
    help: Sequence[str] = ()  # paragraphs
    usage: str = ""  # for --help, in place of the title and the paragraphs
    group: tuple[str, str] = ("", "")
    outputs: Sequence[Output] = ()  # besides its destinations

    def offered(self, shell: str) -> list[Parameter]:
        return [each for each in self.parameters if each.only in ("", shell)]

    def given(self, values: Mapping[str, Any]) -> Given:
        """The values, by parameter name, checked; and the default for each that is None."""
        whole = {}
        for each in self.parameters:
            if (value := values.get(each.name)) is not None:
                each.check(value)
            whole[each.name] = each.empty if value is None else value
        return Given(**whole)


class Host(Protocol):
    """A shell, during one run of a command. A `name` is that of one of its parameters."""

    shell: str  # COMMAND_LINE or PROCESSING
    given: Given
    feedback: Feedback  # progress, warnings and cancelling
    files: list[tuple[str, Path]]  # the name and file of each input; in Processing, once it is read
    outputs: dict[str, Any]  # by the names of the command's outputs

    def for_command(self, command: Command, values: Mapping[str, Any]) -> Host:
        """The host of another command that runs as a part of this one."""

    def layer(self, name: str, source: str = "") -> Layer:
        """A Vector that is given. On the command line, `source` is one of several files."""

    def inputs(self) -> Inputs:
        """Those of a river's layers, rasters and files that the command takes and is given."""

    def open_result(self, path: Path) -> Result: ...

    def reproject(self, xy: Floats, source: str, target: str) -> Floats: ...

    def runner(self) -> Runner:
        """What solves the sections, by the parameter `jobs`."""

    def cache_name(self, project: Path) -> str:
        """What the cache of a result or a folder is known by."""

    def writers(self) -> Writers:
        """For a report's workbook and drawing."""

    def write_tables(self, tables: Mapping[str, Table], crs: str = "") -> None:
        """By the names of OutputTables. Those that the user has not asked for are left out."""

    def write_structures(self, checked: Sequence[tuple[Layer, Table]], findings: Table) -> None:
        """The user's features with their verdicts added, as `output`; and `findings`."""

    def write_geopackage(self, path: Path, tables: Sequence[Table], crs: str) -> None: ...

    def write_answers(self, path: Path, result: Result) -> None:
        """Into the result's own file, in which all else stays."""

    def write_dem(self, path: Path, z_m: Floats, transform: Sequence[float], crs: str) -> None:
        """A GeoTIFF. `transform` is GDAL's."""

    def show_layers(self, path: Path, titles: Mapping[str, str], once: bool = False) -> None:
        """Put layers of a changed GeoPackage on the map; with `once`, none that is there."""

    def say(self, text: str) -> None:
        """For the log, or for standard output unless that is kept for JSON."""

    def note(self, text: str) -> None:
        """For the log, or for standard error."""

    def print_result(self, text: str) -> None:
        """One item's result, for standard output. Processing has it in a layer instead."""

    def leave_out(self, cause: object) -> None:
        """Tell of one file that is refused while the others go on."""
