"""Blank input tables, headed in both languages."""

from __future__ import annotations

import csv
from collections.abc import Sequence
from pathlib import Path

from ..base.language import tr
from ..borings.constants import TABLE_PATH
from ..borings.log import CONSTANTS
from ..borings.table import REQUIRED
from ..checks.crossings.fields import LENGTH
from ..checks.seismic.deformation.chart import RANGES
from ..errors import InputError
from ..io.columns import JAPANESE, header
from ..io.csv_table import csv_bytes
from ..io.text import read_text
from ..river import revetments
from ..river import works_layer as works
from ..river.chainage.km_posts import PAIR_COLUMNS
from ..section.works.quantities import QUANTITIES
from ..steps.inputs import LAYER_INPUTS
from ..structures.table import template_headers

_SIZES = [
    f"{key} ({JAPANESE[works.OWN_COLUMNS[key]]})" if key in works.OWN_COLUMNS else key
    for key in works.DIMENSIONS
]
_BLANK = {
    "design.csv": (*LAYER_INPUTS["design"].columns, "river"),
    "borings.csv": (*REQUIRED, *CONSTANTS, "water_depth_m"),
    "default_soils.csv": ("part", "bottom_depth_m", "soil", *CONSTANTS),
    "history.csv": ("bank", "start_km", "end_km", "history", "built_year", "times_raised", "river"),
    "damage.csv": ("bank", "km", "start_km", "end_km", "river"),
    "reach_breaks.csv": ("bank", "km", "river"),
    "crossings.csv": (
        *("bank", "km", "name", "condition", f"length_m ({JAPANESE[LENGTH]})"),
        *("cutoff_depths_m", "invert_z_m", "river"),
    ),
    "km_posts.csv": ("km", *PAIR_COLUMNS["left"], *PAIR_COLUMNS["right"], "river", "datum"),
    "revetments.csv": (*revetments.COLUMNS[1:], "river"),
    "works.csv": ("bank", "start_km", "end_km", "measure", *_SIZES, "in_survey", "river"),
    "prices.csv": ("item", "price"),
    "stiffness_chart.csv": tuple(RANGES),
    "soil_names.csv": ("name", "soil"),
    "decisions.csv": (
        *("action", "bank", "km", "start_km", "end_km", "alpha1", "alpha2", "reason"),
        *("layer", "key", "value", "river"),
    ),
    **template_headers(),
}
TEMPLATES = (*_BLANK, TABLE_PATH.name)


def write_templates(folder: str | Path) -> list[Path]:
    """Write those of TEMPLATES that the folder lacks, and return them."""
    tables: dict[str, Sequence[Sequence[str]]] = {name: [row] for name, row in _BLANK.items()}
    tables["prices.csv"] = [_BLANK["prices.csv"], *((key, "") for key in QUANTITIES)]
    tables[TABLE_PATH.name] = list(csv.reader(read_text(TABLE_PATH).splitlines()))
    written = []
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
        for name, (columns, *rows) in tables.items():
            target = Path(folder, name)
            try:
                with target.open("xb") as stream:
                    stream.write(csv_bytes([list(map(header, columns)), *rows]))
            except FileExistsError:
                continue
            written.append(target)
    except OSError as error:
        raise InputError(
            tr(
                "{folder}: the folder cannot be written ({cause})",
                folder=folder,
                cause=error.strerror,
            )
        ) from None
    return written
