"""Every command and its parameters as argparse's."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import Any

from ..core import VERSION
from ..core.base.language import mark, tr
from ..core.commands.command import Command
from ..core.commands.listing import COMMANDS
from ..core.commands.parameters import (
    COMMAND_LINE,
    Destination,
    Input,
    Number,
    OutputTable,
    Parameter,
    Range,
    Switch,
    Text,
    translated,
)
from .parsing import Parser

_INPUTS = mark("inputs (for one layer of several, write FILE|layername=NAME)")


def parser() -> argparse.ArgumentParser:
    """What it parses has the Command as `command`, and each parameter's value by its name."""
    whole = Parser(
        prog="teibo", description=tr("Screen a whole river's levees to Japanese standards.")
    )
    whole.add_argument(
        "--version",
        action="version",
        version=f"teibo {VERSION}",  # no-tr
        help=tr("show program's version number and exit"),
    )
    choice = whole.add_subparsers(required=True, metavar="COMMAND")
    for command in COMMANDS:
        if command.name:
            line = tr(command.usage or command.title)
            text = line if command.usage else " ".join(map(tr, command.help)) or line
            own = choice.add_parser(command.name, help=line.replace("%", "%%"), description=text)
            _add_parameters(own, command)
    return whole


def _add_parameters(own: argparse.ArgumentParser, command: Command) -> None:
    own.set_defaults(command=command)
    parameters = command.offered(COMMAND_LINE)
    further_tables = [each for each in parameters if isinstance(each, OutputTable)][1:]
    parts: dict[str, Any] = {"": own}
    for each in (each for each in parameters if each not in further_tables):
        heading = _INPUTS if isinstance(each, Input) and not each.positional else each.heading
        if heading not in parts:
            parts[heading] = own.add_argument_group(tr(heading))
        options = {"help": _help(each).replace("%", "%%"), **_kind(each)}
        if each.positional:
            count = "+" if each.several else None if each.required else "?"
            parts[heading].add_argument(each.name, nargs=count, default=each.default, **options)
            continue
        if each.several:
            options.update(nargs="+", action="extend")
        flag = each.flag or "--" + each.name.replace("_", "-")
        options.update(dest=each.name, default=each.empty, required=each.required)
        parts[heading].add_argument(flag, **options)


def _kind(each: Parameter) -> dict[str, Any]:
    if isinstance(each, Switch):  # one that is on by default also gets --no-NAME
        return {"action": argparse.BooleanOptionalAction if each.default else "store_true"}
    if isinstance(each, Number):
        return {"type": int if each.whole else float, "metavar": each.metavar}
    if isinstance(each, Range):
        return {"type": float, "nargs": 2, "metavar": ("FROM", "TO")}
    if isinstance(each, Text) and each.choices:
        capitals = all(map(str.isupper, each.choices))
        return {"type": str.upper if capitals else str, "choices": each.choices}
    if isinstance(each, Text) and each.repeated:
        return {"action": "append", "metavar": each.metavar}
    return {"type": Path if isinstance(each, Destination) else str, "metavar": each.metavar}


def _help(each: Parameter) -> str:
    title, text = translated(each.title), translated(each.help)
    if each.usage or not title:
        return translated(each.usage) or text
    return (
        tr("{title}. {text}", title=title, text=text) if text else tr("{setting}.", setting=title)
    )
