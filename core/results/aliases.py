"""What a reader sees for the tables' field names, and for the codes that those fields store."""

from __future__ import annotations

from ..advice.fields import TABLE_FIELDS
from ..base.language import mark, tr
from ..borings import output as borings
from ..checks.seismic import liquefaction
from ..io.field import Field
from ..steps import fields as steps
from . import fields as stored
from .decisions.table import DECISION_FIELDS

# Where tables give one key different labels, the first of them holds.
_TABLES = (
    (Field("fid", label=mark("Row number")),),
    *(steps.CHECKED_SUBREACH_FIELDS, steps.CHECKED_CUT_FIELDS, steps.FINDING_FIELDS),
    *(DECISION_FIELDS, borings.POINT_FIELDS, borings.LAYER_FIELDS, *TABLE_FIELDS.values()),
    *(stored.RUN_FIELDS, stored.SECTION_FILE_FIELDS, stored.OPEN_QUESTION_FIELDS),
    *(stored.READINESS_FIELDS, stored.CROSSING_FIELDS),
    *(liquefaction.POINT_FIELDS, liquefaction.SLICE_FIELDS),
)
FIELDS = {field.key: field for fields in reversed(_TABLES) for field in fields if field.label}
_IN_LAYER = {"crossings": stored.CROSSING_FIELDS, "liquefaction": liquefaction.POINT_FIELDS}


def alias(field: str, layer: str = "") -> str:
    """A field that has no label is shown as it is."""
    own = (each for each in _IN_LAYER.get(layer, ()) if each.key == field)
    return next(own, FIELDS[field]).title if field in FIELDS else field


def value_names(field: str) -> dict[str, str]:
    """The name of each code that a field may store; empty for numbers and free text."""
    codes = FIELDS[field].codes if field in FIELDS else {}
    return {code: tr(title) for code, title in codes.items()}


def shown(field: str, value: object) -> str:
    """A stored value for reading. Null is blank, and what is no known code stays as it is."""
    if value is None:
        return ""
    code = str(value).lower() if isinstance(value, bool) else str(value)
    return value_names(field).get(code, str(value))
