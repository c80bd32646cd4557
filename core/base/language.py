"""Japanese and English. The source is in English, and gettext catalogs hold its Japanese."""

from __future__ import annotations

import gettext
import locale
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, reduce
from pathlib import Path
from string import Formatter
from typing import SupportsIndex

from ..errors import InputError

LANGUAGES = ("ja", "en")
_ROOT = Path(__file__).parents[2]
CATALOGS = [_ROOT / "i18n/ja.mo", *sorted(_ROOT.glob("core/checks/*/ja.mo"))]

_default = "en"
_chosen: ContextVar[str] = ContextVar("language", default="")


def language() -> str:
    return _chosen.get() or _default


def set_default_language(locale_name: str) -> None:
    """For the whole process, from a name such as ja_JP. All others mean English."""
    global _default
    _default = "ja" if locale_name.lower().startswith("ja") else "en"


def system_locale() -> str:
    names = (os.environ.get(key) for key in ("TEIBO_LANG", "LC_ALL", "LC_MESSAGES", "LANG"))
    try:
        return next(filter(None, names), None) or locale.getlocale()[0] or ""
    except ValueError:
        return ""


@contextmanager
def speaking(code: str) -> Iterator[None]:
    """One language for this thread alone, so that two runs may differ. Blank is the default."""
    token = _chosen.set(code)
    try:
        yield
    finally:
        _chosen.reset(token)


class Message(str):
    """Text that remembers how it was made, so that it can be said again in another language.

    `str`, `+`, `lower`, `split`, `splitlines`, `join_text`, `listed` and `sentences` keep that, and
    so does `tr` for its values. An f-string and `"...".join` give plain text.
    """

    id: str  # the English template, or a key of COMPOSERS
    values: Mapping[str, str] | tuple[str, ...]  # the template's fields, or the composer's parts

    def __str__(self) -> str:
        return self

    def __deepcopy__(self, memo: object) -> str:
        return self

    def __add__(self, other: str) -> str:
        return join_text("", (self, other)) if isinstance(other, str) else NotImplemented

    def __radd__(self, other: str) -> str:
        return join_text("", (other, self)) if isinstance(other, str) else NotImplemented

    def join(self, items: Iterable[str], /) -> str:
        return join_text(self, items)

    def lower(self) -> str:
        return composed("lower", self)

    def strip(self, chars: str | None = None, /) -> str:
        stripped = super().strip(chars)
        return self if stripped == self else stripped

    def split(self, sep: str | None = None, maxsplit: SupportsIndex = -1) -> list[str]:
        pieces = super().split(sep, maxsplit)
        own: list[str] = [self]
        if self.id == "join" and isinstance(self.values, tuple) and self.values[0] == sep:
            own = [piece for item in self.values[1:] for piece in item.split(sep)]
        return own if own == pieces else pieces

    def splitlines(self, keepends: bool = False) -> list[str]:
        lines, own = super().splitlines(keepends), self.split("\n")
        return own if own == lines else lines


COMPOSERS: dict[str, Callable[..., str]] = {
    "join": lambda separator, *items: str.join(separator, items),
    "lower": str.lower,
    "sentences": lambda *texts: " ".join(texts).replace("。 ", "。"),
}


def tr(text: str, /, **values: object) -> str:
    """The text in the current language, with its {fields} filled in."""
    if not values:
        return filled(text, {}) if is_message_id(text) else text
    fields = ((name, spec or "") for _, name, spec, _ in _parsed(text) if name)
    return filled(
        text, {key: format(values[key], spec) if spec else str(values[key]) for key, spec in fields}
    )


def input_error(text: str, /, **values: object) -> InputError:
    """The error that refuses an input, worded as by `tr`."""
    return InputError(tr(text, **values))


def filled(template: str, values: Mapping[str, str]) -> str:
    """The translation of a template, with values that have already been formatted."""
    text = japanese(template) if language() == "ja" else template
    if values:
        pieces: list[str] = []
        for words, key, _, _ in _parsed(text):
            pieces += words, values[key] if key else ""
        text = "".join(pieces)
    return _message(text, template, values)


def composed(composer: str, *parts: str) -> str:
    """Plain text, unless one of its parts is a message."""
    text = COMPOSERS[composer](*parts)
    translatable = any(isinstance(part, Message) for part in parts)
    return _message(text, composer, parts) if translatable else text


def _message(text: str, message_id: str, values: Mapping[str, str] | tuple[str, ...]) -> Message:
    message = Message(plain_text(text))
    message.id, message.values = message_id, values
    return message


@cache
def _parsed(template: str) -> list[tuple[str, str | None, str | None, str | None]]:
    return list(Formatter().parse(template))


def plain_text(text: object) -> str:
    """An exact `str`, for what takes no subclass: a QVariant, a Path, pyogrio."""
    return str.__str__(str(text))


def mark(text: str) -> str:
    """Text that is defined before the language is known. Pass it to `tr` where it is shown."""
    return text


def join_text(separator: str, items: Iterable[str]) -> str:
    """Like `separator.join(items)`, but messages among them stay messages."""
    own = tuple(items)
    if len(own) < 2:
        return own[0] if own else ""
    return composed("join", separator, *own)


def listed(items: Iterable[object]) -> str:
    return join_text(tr(", "), map(str, items))


def sentences(*texts: str) -> str:
    """Those that are not blank. Japanese has no space after a full stop."""
    return composed("sentences", *filter(None, texts))


def japanese(text: str) -> str:
    """The translation, or the text itself if no catalog has it."""
    return text and _catalog().gettext(text)  # to gettext, "" is the catalog's header


def is_message_id(text: str) -> bool:
    return japanese(text) != text


@cache
def _catalog() -> gettext.NullTranslations:
    chain = gettext.NullTranslations()
    for path in CATALOGS:
        with path.open("rb") as stream:
            chain.add_fallback(gettext.GNUTranslations(stream))
    return chain


def quoted(text: object) -> str:
    return tr("'{text}'", text=text)


def all_of(items: Sequence[str]) -> str:
    return reduce(lambda a, b: tr("{first} and {second}", first=a, second=b), items)
