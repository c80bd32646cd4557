"""Engineering defaults that the user may change. Both shells list them from their fields."""

from __future__ import annotations

import dataclasses
from typing import ClassVar, Protocol, TypeVar

from ..errors import InputError
from .language import tr

T = TypeVar("T")


class Settings(Protocol):
    """A dataclass whose fields were declared with `setting`."""

    __dataclass_fields__: ClassVar[dict[str, dataclasses.Field]]


def setting(
    default: T,
    text: str,
    low: float | None = None,
    high: float | None = None,
    choices: tuple[str, ...] = (),
    hint: str = "",
) -> T:
    """A dataclass field with its label and range. `hint` says what it does to the result."""
    metadata = {"text": text, "low": low, "high": high, "choices": choices, "hint": hint}
    return dataclasses.field(default=default, metadata=metadata)


def validate(settings: Settings) -> None:
    """Refuse a setting that lies outside its range."""
    for field in dataclasses.fields(settings):
        value, meta = getattr(settings, field.name), field.metadata
        if meta["choices"] and value not in meta["choices"]:
            choices = tr(" or ").join(meta["choices"])
            raise InputError(
                tr(
                    "{setting} is '{value}'; use {choices}",
                    setting=field.name,
                    value=value,
                    choices=choices,
                )
            )
        if meta["low"] is not None and not meta["low"] <= value <= meta["high"]:
            raise InputError(
                tr(
                    "{setting} is {value:g}; it must be from {low:g} to {high:g}",
                    setting=field.name,
                    value=value,
                    low=meta["low"],
                    high=meta["high"],
                )
            )
