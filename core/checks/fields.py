"""The fields in which a verdict is stored."""

from ..base.language import mark
from ..base.terms import term_titles
from ..base.verdicts import ASSUMED, MEASURED, STATUSES
from ..io.field import Field, number_field

STATUS = Field("status", label=mark("Verdict"), codes=term_titles(STATUSES))
BASIS = Field("basis", label=mark("Data basis"), codes=term_titles((MEASURED, ASSUMED)))
ASSUMED_INPUTS = Field("assumed", label=mark("Assumed inputs"))
MARGIN = number_field("margin", mark("Margin"))
VALUE = number_field("value", mark("Value"))
LIMIT = number_field("limit", mark("Limit"))
ADVISORY_VALUE = number_field("advisory_value", mark("Advisory value"))
UNIT = Field("unit", label=mark("Unit"))
REASON = Field("reason", "理由 根拠 変更理由", label=mark("Reason"))
CLAUSE = Field("clause", label=mark("Standard and clause"))
