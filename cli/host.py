"""The command line as a command's Host.

The GIS libraries are slow to load, so a method that needs them imports its module itself.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any, TextIO

from tqdm import tqdm

from ..core.advice.kinds import ADVICE_KINDS
from ..core.base.arrays import Floats
from ..core.base.feedback import Feedback
from ..core.base.language import input_error, tr
from ..core.batch.check_all import STAGE
from ..core.batch.jobs import Runner
from ..core.batch.processes import Processes
from ..core.commands.command import Command
from ..core.commands.lines import warning_line
from ..core.commands.parameters import COMMAND_LINE, Input, OutputTable
from ..core.commands.text_tables import read_as_text
from ..core.io.layers import Layer
from ..core.io.tables import Table
from ..core.io.vector_files import LAYER_MARK, path_of
from ..core.report.writing import Writers
from ..core.results.decisions.carry_over import check_plain_target
from ..core.results.result import Result
from ..core.river.inputs import Inputs
from ..core.steps.inputs import LAYER_INPUTS
from .cluster import cluster_runner
from .parsing import error_line

_BAR = "{desc} {percentage:3.0f}%|{bar:30}| {n}/{total} [{elapsed}<{remaining}]"
_LONG = (STAGE, *(question.stage for question in ADVICE_KINDS.values()))


class Console(Feedback):
    """Warnings and a bar for each long stage, on standard error. Into a log, it writes seldom."""

    def __init__(self) -> None:
        super().__init__()
        self._stage = ""
        self._bar: Any = None

    def show(self, text: str) -> None:
        tqdm.write(warning_line(text), file=sys.stderr)

    def progress(self, stage: str, done: int, total: int) -> None:
        if self._bar is None or stage != self._stage:
            self.close()
            self._stage = stage
            self._bar = tqdm(
                desc=tr(stage),
                total=total,
                initial=done,
                disable=stage not in _LONG and not sys.stderr.isatty(),
                delay=0.5,
                leave=stage in _LONG,
                mininterval=0.1 if sys.stderr.isatty() else 10,
                bar_format=_BAR,
            )
        self._bar.update(done - self._bar.n)
        if done == total:
            self.close()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
        self._bar = None


class CommandLineHost:
    shell = COMMAND_LINE

    def __init__(
        self,
        command: Command,
        values: Mapping[str, Any],
        stack: ExitStack,
        first: Iterable[str] = LAYER_INPUTS,
    ) -> None:
        """Rasters, workers and the progress bar last until the stack closes.

        A run's record lists the inputs named in `first` before the rest.
        """
        self._stack, self._console = stack, stack.enter_context(closing(Console()))
        self.feedback: Feedback = self._console
        self.given = command.given(values)
        self.outputs: dict[str, Any] = {}
        inputs = {each.name: each for each in command.parameters if isinstance(each, Input)}
        self._sources = {
            name: list(map(str, value if isinstance(value, list) else [value]))
            for name in dict.fromkeys((*first, *inputs))
            if name in inputs and (value := values.get(name))
        }
        self.files = [(name, path_of(each)) for name, own in self._sources.items() for each in own]
        for name, path in self.files:  # of positionals, one that is missing need not stop the rest
            if not inputs[name].positional and not path.exists():
                raise input_error("{file}: there is no such file or folder", file=path)
        tables = (values.get(e.name) for e in command.parameters if isinstance(e, OutputTable))
        self._tables_file = next(tables, None)
        if self._tables_file:
            check_plain_target(self._tables_file, self.files)

    def for_command(self, command: Command, values: Mapping[str, Any]) -> CommandLineHost:
        return CommandLineHost(command, values, self._stack, first=values)

    def layer(self, name: str, source: str = "") -> Layer:
        source = source or self._sources[name][0]
        path, sheet = path_of(source), source.partition(LAYER_MARK)[2]
        if path.exists() and (table := read_as_text(path, sheet, name)):
            return table
        from .reading import read_layer

        return read_layer(source, name)

    def inputs(self) -> Inputs:
        from .reading import open_inputs

        return open_inputs(self._sources, self.files, self._stack)

    def open_result(self, path: Path) -> Result:
        from .reading import open_result

        return open_result(path, self.feedback)

    def reproject(self, xy: Floats, source: str, target: str) -> Floats:
        from .reading import reproject

        return reproject(xy, source, target)

    def runner(self) -> Runner:
        if address := getattr(self.given, "scheduler", None):
            return cluster_runner(address, self._stack)
        return self._stack.enter_context(Processes(self.given.jobs, self.feedback))

    def cache_name(self, project: Path) -> str:
        return str(project.resolve())

    def writers(self) -> Writers:
        from .exporting import writers

        return writers()

    def write_tables(self, tables: Mapping[str, Table], crs: str = "") -> None:
        if self._tables_file:
            self.write_geopackage(self._tables_file, list(tables.values()), crs)

    def write_structures(self, checked: Sequence[tuple[Layer, Table]], findings: Table) -> None:
        from .writing import write_structures

        if self._tables_file:
            write_structures(self._tables_file, checked, findings)

    def write_geopackage(self, path: Path, tables: Sequence[Table], crs: str) -> None:
        from .writing import write_geopackage

        write_geopackage(path, tables, crs)

    def write_answers(self, path: Path, result: Result) -> None:
        from .writing import replace_layers

        replace_layers(path, result.answer_tables(), result.crs)

    def write_dem(self, path: Path, z_m: Floats, transform: Sequence[float], crs: str) -> None:
        from .writing import write_dem

        write_dem(path, z_m, transform, crs)

    def show_layers(self, path: Path, titles: Mapping[str, str], once: bool = False) -> None:
        """There is no map."""

    def say(self, text: str) -> None:
        self._print(text, sys.stderr if getattr(self.given, "json", False) else sys.stdout)

    def note(self, text: str) -> None:
        self._print(text, sys.stderr)

    def print_result(self, text: str) -> None:
        self._print(text, sys.stdout)

    def leave_out(self, cause: object) -> None:
        self.note(error_line(cause))

    def _print(self, text: str, stream: TextIO) -> None:
        self._console.close()
        print(text, file=stream, flush=True)
