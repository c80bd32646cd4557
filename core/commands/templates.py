"""Blank input tables, headed in both languages."""

from __future__ import annotations

import csv
from pathlib import Path

from ..advice.strengthen.prices import PRICE_FIELDS
from ..base.language import input_error, mark
from ..borings.constants import SOIL_TABLE_FIELDS, TABLE_PATH
from ..borings.fields import LAYER_CONSTANTS, REQUIRED, WATER_DEPTH
from ..io.csv_table import csv_bytes
from ..io.field import Field
from ..io.text import read_text
from ..results.decisions.table import DECISION_TEMPLATE
from ..section.works.build import QUANTITIES
from ..steps.inputs import LAYER_INPUTS
from ..structures.table import FAMILIES, template_fields
from .command import DONE, PREPARING, Command, Host
from .parameters import Given, OutputFolder

TEMPLATES: dict[str, tuple[Field, ...]] = {
    **{f"{name}.csv": own for name, each in LAYER_INPUTS.items() if (own := each.template_fields)},
    "borings.csv": (*REQUIRED, *LAYER_CONSTANTS, WATER_DEPTH),
    "prices.csv": PRICE_FIELDS,
    "decisions.csv": DECISION_TEMPLATE,
    **{f"{family}.csv": template_fields(family) for family in FAMILIES},
    TABLE_PATH.name: SOIL_TABLE_FIELDS,
}


def write_templates(folder: str | Path) -> list[Path]:
    """Write those of TEMPLATES that the folder lacks, and return them."""
    soils = csv.DictReader(read_text(TABLE_PATH).splitlines())
    rows = {
        "prices.csv": [[key, ""] for key in QUANTITIES],
        TABLE_PATH.name: [[row[field.key] for field in SOIL_TABLE_FIELDS] for row in soils],
    }
    written = []
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
        for name, fields in TEMPLATES.items():
            target, header = Path(folder, name), [field.template_header for field in fields]
            try:
                with target.open("xb") as stream:
                    stream.write(csv_bytes([header, *rows.get(name, ())]))
            except FileExistsError:
                continue
            written.append(target)
    except OSError as error:
        raise input_error(
            "{folder}: the folder cannot be written ({cause})", folder=folder, cause=error.strerror
        ) from None
    return written


def run(given: Given, host: Host) -> int:
    written = write_templates(given.output)
    for path in (given.output / name for name in TEMPLATES):
        if path in written:
            host.say(str(path))
        else:
            host.feedback.warn("{file} is already there, and is kept", file=path)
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
