"""The kinds of parameter that a command may take. Each shell knows how to show every kind."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from types import SimpleNamespace
from typing import Any, Union

from ..base.language import tr
from ..base.settings import check_value

COMMAND_LINE, PROCESSING = "command_line", "processing"  # the two shells
Label = Union[str, Callable[[], str]]  # marked text, or a function that composes it


def translated(label: Label) -> str:
    return label() if callable(label) else tr(label)


class Given(SimpleNamespace):
    """The value of each of a command's parameters, by name. One that is empty has its default."""

    def settings(self, kind: Any) -> Any:
        """A dataclass of settings. Those that the command does not take have their defaults."""
        names = (each.name for each in dataclasses.fields(kind))
        return kind(**{name: getattr(self, name) for name in names if hasattr(self, name)})


@dataclass(frozen=True)
class Parameter:
    """The parameter `a_b` is the flag `--a-b`, and `A_B` in Processing."""

    name: str
    title: Label
    help: Label = ""
    default: Any = None
    required: bool = False
    only: str = ""  # the one shell that offers it; in the other it has its default

    # In Processing.
    key: str = ""  # if it is not the name in upper case
    advanced: bool = False
    hidden: bool = False  # a second spelling, which the dialog leaves out

    # On the command line.
    flag: str = ""  # if it is not the name
    positional: bool = False
    several: bool = False  # it takes several values; its value is a list in both shells
    metavar: str = "X"
    usage: Label = ""  # in place of the title and the help
    heading: str = ""  # marked; the part of --help that lists it

    @property
    def processing_key(self) -> str:
        return self.key or self.name.upper()

    @property
    def empty(self) -> Any:
        """Its value where none is given."""
        return [] if self.several else self.default

    def check(self, value: Any) -> None:
        """Raises InputError for a given value that it cannot take."""


@dataclass(frozen=True)
class Switch(Parameter):
    default: Any = False


@dataclass(frozen=True)
class Number(Parameter):
    whole: bool = False
    low: float | None = None
    high: float | None = None

    def check(self, value: Any) -> None:
        check_value(self.name, value, self.low, self.high)


@dataclass(frozen=True)
class Range(Parameter):
    """Two numbers, from and to. Not for Processing, whose batch dialog fills in an empty one."""

    only: str = COMMAND_LINE


@dataclass(frozen=True)
class Text(Parameter):
    """In Processing, `several` values are typed with commas between."""

    choices: tuple[str, ...] = ()
    repeated: bool = False  # the flag is given once for each value, and Processing takes one

    @property
    def empty(self) -> Any:
        return [] if self.repeated else super().empty

    def check(self, value: Any) -> None:
        check_value(self.name, value, choices=self.choices)


@dataclass(frozen=True)
class Input(Parameter):
    """Something that is read, and so is never overwritten."""

    metavar: str = "F"


@dataclass(frozen=True)
class Files(Input):
    """A path that the core reads itself. Its value is the text as it was typed."""

    picker: str = "folder"  # what Processing's button picks: "folder", "file" or "files"
    extension: str = ""


@dataclass(frozen=True)
class Vector(Input):
    """A layer or a table. Its value is true if it is given, and `Host.layer` opens it."""

    geometries: tuple[str, ...] = ("table",)  # "point", "line", "polygon"; "table" is any or none
    columns: Mapping[str, Label] = field(default_factory=dict)  # each gets a field picker


@dataclass(frozen=True)
class Dem(Input):
    """Elevation rasters, which `Host.inputs` opens."""

    tiles: bool = False  # Processing takes several layers


@dataclass(frozen=True)
class Destination(Parameter):
    """A place to write. Left empty in Processing it is a temporary one, unless `on_request`."""

    on_request: bool = False


@dataclass(frozen=True)
class OutputFolder(Destination):
    metavar: str = "DIR"


@dataclass(frozen=True)
class OutputFile(Destination):
    """In Processing, a GeoPackage."""

    metavar: str = "F.gpkg"


@dataclass(frozen=True)
class OutputTable(Destination):
    """A layer or table for `Host.write_tables`. Processing writes each where the user says.

    The command line offers only a command's first one, as a GeoPackage that gets them all.
    """

    geometry: str = "table"  # as for a Vector, or "any"
    metavar: str = "F.gpkg"


def settings_of(kind: Any, *names: str, **more: Any) -> list[Parameter]:
    """A parameter for each of these fields of a dataclass of settings; by default, for all."""
    fields = (each for each in dataclasses.fields(kind) if each.name in names or not names)
    return [_setting(each, {"advanced": True, **more}) for each in fields]


def _setting(own: dataclasses.Field[Any], more: Mapping[str, Any]) -> Parameter:
    meta, default = own.metadata, own.default
    common = own.name, meta["text"], meta["hint"], default
    more = {"usage": partial(_setting_usage, meta["text"], default), **more}
    if isinstance(default, bool):
        return Switch(*common, **more)
    if isinstance(default, str):
        return Text(*common, choices=meta["choices"], **more)
    return Number(
        *common, whole=isinstance(default, int), low=meta["low"], high=meta["high"], **more
    )


def _setting_usage(title: str, default: Any) -> str:
    """Without its hint: there are some fifty settings."""
    if isinstance(default, bool):
        return tr("{setting}.", setting=tr(title))
    return tr("{setting}; default {value}.", setting=tr(title), value=default)
