"""Writing blank input tables."""

from __future__ import annotations

from ..base.language import mark, tr
from .command import DONE, PREPARING, Command, Host
from .parameters import Given, OutputFolder
from .templates import TEMPLATES, write_templates


def run(given: Given, host: Host) -> int:
    written = write_templates(given.output)
    for path in (given.output / name for name in TEMPLATES):
        if path in written:
            host.say(str(path))
        else:
            host.feedback.warn(tr("{file} is already there, and is kept", file=path))
    return DONE


COMMAND = Command(
    name="template",
    algorithm="write_templates",
    title=mark("Write blank input tables"),
    usage=mark("Write blank input tables, headed in English and Japanese."),
    group=PREPARING,
    help=(
        mark(
            "Writes a CSV file for each input table, headed in English and Japanese, and a copy of"
            " the soil constants. Fill in those that you need."
        ),
        mark("A file that is already in the folder is kept as it is."),
    ),
    parameters=(OutputFolder("output", mark("Folder"), required=True, positional=True),),
    run=run,
)
