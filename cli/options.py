"""The core's settings as flags."""

from __future__ import annotations

import argparse
import dataclasses
from typing import Any

from ..core.base.language import tr
from ..core.checks.run import chosen_groups


def add_settings(parser: argparse.ArgumentParser, title: str, settings: Any) -> None:
    group = parser.add_argument_group(title)
    for field in dataclasses.fields(settings):
        flag, text = (
            "--" + field.name.replace("_", "-"),
            tr(field.metadata["text"]).replace("%", "%%"),
        )
        if isinstance(field.default, bool):
            group.add_argument(flag, action="store_true", help=tr("{setting}.", setting=text))
        else:
            choices = field.metadata["choices"] or None
            group.add_argument(
                flag,
                type=type(field.default),
                default=field.default,
                choices=choices,
                metavar=None if choices else "X",
                help=tr("{setting}; default {value}.", setting=text, value=field.default),
            )


def settings_from(arguments: argparse.Namespace, settings: Any) -> Any:
    return settings(**{f.name: getattr(arguments, f.name) for f in dataclasses.fields(settings)})


def groups_from(arguments: argparse.Namespace) -> tuple[str, ...]:
    return chosen_groups((arguments.checks or "").replace(",", " ").split())
