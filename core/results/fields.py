"""The fields of the tables that a result holds besides the steps' layers."""

from dataclasses import replace

from ..base.language import mark
from ..checks.crossings import fields as crossing
from ..checks.fields import BASIS, LIMIT, REASON, STATUS, VALUE
from ..drawing.legends import READINESS_LINES
from ..io.field import Field, number_field
from ..river.chainage.fields import BANK, KM, RIVER
from ..section.fields import CONDITION
from ..steps.fields import (
    CHECKSUM,
    MESSAGES,
    MISSING_INPUTS,
    QUESTION,
    REACH_PLACE,
    SECTION_ID,
    SUBREACH_ID,
)

FORMAT_FIELD = Field("format", label=mark("Format"))
_STATES = {state: look.label for state, look in READINESS_LINES.items()}

RUN_FIELDS = (Field("key"), replace(VALUE, stored=str), CHECKSUM, MESSAGES)
ANSWER_FIELDS = (Field("fingerprint"), QUESTION, Field("answer"), CHECKSUM, FORMAT_FIELD, MESSAGES)
SECTION_FILE_FIELDS = (
    SECTION_ID,
    Field("json", label=mark("Section as solved (JSON)")),
    Field("built_json", label=mark("Section before edits (JSON)")),
    MESSAGES,
)
OPEN_QUESTION_FIELDS = (
    *(SUBREACH_ID, SECTION_ID, BANK, KM, STATUS, QUESTION),
    Field("checks", label=mark("Checks that wait for it")),
    REASON,
)
READINESS_FIELDS = (
    *(SUBREACH_ID, *REACH_PLACE),
    Field("state", label=mark("State of the inputs"), codes=_STATES),
    MISSING_INPUTS,
    Field("doubts", label=mark("Doubts")),
)
CROSSING_FIELDS = (
    *(crossing.NAME, SUBREACH_ID, RIVER, BANK, KM, CONDITION),
    *(crossing.LENGTH, crossing.CUTOFF_DEPTHS, crossing.INVERT),
    number_field("head_m", mark("Head (m)")),
    *(STATUS, VALUE, LIMIT, REASON, BASIS),
)
