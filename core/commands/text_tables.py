"""CSV files and workbooks, which the core reads itself so that both shells read them alike."""

from __future__ import annotations

from pathlib import Path

from ..advice.strengthen.prices import PRICE_FIELDS
from ..borings.fields import BORING_FIELDS
from ..checks.walls.fields import KIND
from ..io.csv_table import read_csv
from ..io.layers import Layer
from ..io.vector_files import TEXT_TABLES, WORKBOOKS
from ..io.workbook import read_xlsx
from ..results.decisions.table import DECISION_FIELDS
from ..steps.inputs import LAYER_INPUTS

_OF_LAYERS = [f for each in LAYER_INPUTS.values() for f in (*each.columns, *each.template_fields)]
# A table's header row is found by their headers.
KNOWN_FIELDS = tuple(
    field
    for field in dict.fromkeys((*_OF_LAYERS, *BORING_FIELDS, *PRICE_FIELDS, *DECISION_FIELDS, KIND))
    if field.headers
)


def read_as_text(path: Path, sheet: str = "", prefer: str = "") -> Layer | None:
    """None for a file of another kind."""
    suffix = path.suffix.lower()
    if suffix in TEXT_TABLES:
        return read_csv(path, KNOWN_FIELDS)
    return read_xlsx(path, KNOWN_FIELDS, sheet, prefer) if suffix in WORKBOOKS else None
