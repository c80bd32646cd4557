"""argparse in the user's language."""

from __future__ import annotations

import argparse
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NoReturn

from ..core.base.aligning import width
from ..core.base.language import LANGUAGES, language, mark, system_locale, tr

# argparse's own words, exactly as it looks them up.
USAGE = mark("usage: ")
ARGUMENT = mark("argument %(argument_name)s: %(message)s")
WORDS = (
    mark("positional arguments"),
    mark("options"),
    mark("optional arguments"),
    mark("show this help message and exit"),
    mark("%(prog)s: error: %(message)s\n"),
    mark("the following arguments are required: %s"),
    mark("unrecognized arguments: %s"),
    mark("invalid choice: %(value)r (choose from %(choices)s)"),
    mark("invalid %(type)s value: %(value)r"),
    mark("ignored explicit argument %r"),
    mark("expected one argument"),
    mark("expected at least one argument"),
    mark("expected %s arguments"),
)
# A word, or one wide character, with the marks that may not end or begin a line.
_PIECE = re.compile(r" ?[（「［]*(?:[!-+\--~]+|[ァ-ヶー]+|\S)[,、。，・：）」］ーっゃゅょ]*")


def error_line(cause: object) -> str:
    return f"teibo: {cause}"  # no-tr


def chosen_language(argv: Sequence[str] | None) -> str:
    """Read ahead of the other arguments, since their help and their errors depend on it."""
    ahead = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    ahead.add_argument("--lang", nargs="?")
    asked = ahead.parse_known_args(argv)[0].lang
    name = asked if asked in LANGUAGES else system_locale()
    return "ja" if name.lower().startswith("ja") else "en"


@contextmanager
def translated_argparse() -> Iterator[None]:
    """argparse asks gettext for its words, but Python ships no translations. Ours stand in."""
    hooks = {"_": tr, "ngettext": lambda one, many, count: tr(one if count == 1 else many)}
    own = {name: getattr(argparse, name) for name in hooks}
    vars(argparse).update(hooks)
    try:
        yield
    finally:
        vars(argparse).update(own)


class Parser(argparse.ArgumentParser):
    """The command, and each of its subcommands."""

    def __init__(self, **options: Any) -> None:
        formatter = _WideFormatter if language() == "ja" else argparse.HelpFormatter
        super().__init__(allow_abbrev=False, formatter_class=formatter, **options)
        self.add_argument(
            "--lang",
            choices=LANGUAGES,
            help=tr("Language of messages and results (default: TEIBO_LANG, or the system's)."),
        )

    def error(self, message: str) -> NoReturn:
        """Python 3.9 does not ask gettext for the words that name the argument."""
        named = re.fullmatch(r"argument (?P<argument_name>\S+): (?P<message>.*)", message, re.S)
        super().error(tr(ARGUMENT) % named.groupdict() if named else message)

    def format_usage(self) -> str:
        """For an error: only what is required, since fifty settings would bury the message."""
        required = [each for each in self._actions if each.required or not each.option_strings]
        formatter = self._get_formatter()
        formatter.add_usage(self.usage, required, [])
        more = tr("{command} --help says more.", command=self.prog)
        return f"{formatter.format_help()}{more}\n"


def _wrapped(text: str, columns: int) -> list[str]:
    lines = [""]
    for piece in _PIECE.findall(" ".join(text.split())):
        if lines[-1] and width(lines[-1] + piece) > columns:
            lines.append(piece.lstrip())
        else:
            lines[-1] += piece
    return lines


class _WideFormatter(argparse.HelpFormatter):
    """argparse counts characters and breaks lines at spaces; neither suits Japanese."""

    def _split_lines(self, text: str, width: int) -> list[str]:
        return _wrapped(text, width)

    def _fill_text(self, text: str, width: int, indent: str) -> str:
        return "\n".join(indent + line for line in _wrapped(text, width - len(indent)))

    def _format_usage(self, usage: Any, actions: Any, groups: Any, prefix: str | None) -> str:
        prefix = tr(USAGE) if prefix is None else prefix
        as_wide = "#" * width(prefix)
        return super()._format_usage(usage, actions, groups, as_wide).replace(as_wide, prefix, 1)
