"""Engineering defaults that the user may change. Both shells list them from their fields."""

from __future__ import annotations

import dataclasses
from typing import Any, ClassVar, Protocol, TypeVar

from .language import input_error, mark, tr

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
        limits = (field.metadata[key] for key in ("low", "high", "choices"))
        check_value(field.name, getattr(settings, field.name), *limits)


def check_value(
    name: str,
    value: Any,
    low: float | None = None,
    high: float | None = None,
    choices: tuple[str, ...] = (),
) -> None:
    if choices and value not in choices:
        fault = mark("{setting} is '{value}'; use {choices}")
        raise input_error(fault, setting=name, value=value, choices=tr(" or ").join(choices))
    if low is not None and not (low <= value and (high is None or value <= high)):
        fault = mark("{setting} is {value:g}; it must be from {low:g} to {high:g}")
        if high is None:
            fault = mark("{setting} is {value:g}; it must be {low:g} or more")
        raise input_error(fault, setting=name, value=value, low=low, high=high)
