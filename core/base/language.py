"""Japanese and English. The source is in English, and i18n/ja holds its translations."""

from __future__ import annotations

import json
import locale
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

LANGUAGES = ("ja", "en")
CATALOGS = Path(__file__).parents[2] / "i18n"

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


def tr(text: str, /, **values: object) -> str:
    """The text in the current language, with its {fields} filled in."""
    translated = catalog(language()).get(text, text)
    return translated.format(**values) if values else translated


def mark(text: str) -> str:
    """Text that is defined before the language is known. Pass it to `tr` where it is shown."""
    return text


def listed(items: Iterable[object]) -> str:
    return ("、" if language() == "ja" else ", ").join(map(str, items))


@cache
def catalog(code: str) -> dict[str, str]:
    merged: dict[str, str] = {}
    for path in sorted((CATALOGS / code).glob("*.json")):
        merged.update(json.loads(path.read_text(encoding="utf-8")))
    return merged
