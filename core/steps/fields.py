"""The fields of the steps' layers: reaches, sub-reaches, sections and findings."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace

from ..base.language import mark, tr
from ..base.message_ids import MESSAGE_IDS
from ..borings.fields import WARNINGS
from ..checks.crossings.fields import CARRIED_CROSSINGS
from ..checks.fields import (
    ADVISORY_VALUE,
    ASSUMED_INPUTS,
    BASIS,
    CLAUSE,
    LIMIT,
    MARGIN,
    REASON,
    STATUS,
    UNIT,
    VALUE,
)
from ..checks.groups import CRITERIA, GROUPS, STAGED, TOPICS, group_title
from ..checks.walls.fields import CARRIED_WALLS
from ..io.field import YES_NO, Field, number_field
from ..io.units import LENGTH
from ..river.chainage.fields import BANK, KM, RIVER, STRETCH
from ..river.fields import HISTORY, LEVEE_TYPE, REACH_ID, TYPE_SPANS
from ..river.stretches import LEVEE, NO_GROUND, NO_LEVEE, WORKS

_PRESENCE = {"true": mark("Present"), "false": mark("Absent")}
_SOIL_LETTERS = {"C": mark("Clayey (C)"), "S": mark("Sandy (S)"), "G": mark("Gravelly (G)")}
_CHECKS = {check: each.title for check, each in CRITERIA.items()}
_GROUNDS = {
    LEVEE: mark("Levee found"),
    NO_LEVEE: mark("No levee (excavated)"),
    NO_GROUND: mark("No ground data"),
}

SUBREACH_ID = Field("subreach_id", label=mark("Sub-reach ID"))
BODY_SOIL = Field("body_soil", label=mark("Body soil"), codes=_SOIL_LETTERS)
FOUNDATION_SOIL = Field("foundation_soil", label=mark("Foundation soil"), codes=_SOIL_LETTERS)
CAUTION_LANDFORM = Field(
    "caution_landform", label=mark("Caution landform"), stored=bool, codes=_PRESENCE
)
PAST_DAMAGE = Field("past_damage", label=mark("Past damage"), stored=bool, codes=_PRESENCE)
ALPHA_1 = Field("alpha1", "α1", limits=(1, 3), label=mark("Factor α1"), stored=float)
ALPHA_2 = replace(ALPHA_1, key="alpha2", headers="α2", label=mark("Factor α2"))
FS_REQUIRED = number_field("fs_required", mark("Required landside Fs"), (1, 10))
SOURCE_NOTES = (
    Field("history_note", label=mark("Source of the history")),
    Field("landform_note", label=mark("Source of the landform")),
    Field("damage_note", label=mark("Source of the damage")),
)

SECTION_ID = Field("section_id", "断面番号 断面ID 断面名", label=mark("Section ID"))
GROUND = Field("ground", label=mark("Ground found"), codes=_GROUNDS)
CREST_LEVEL = number_field("crest_z_m", mark("Crest level (m)"))
CUT_SIZES = (
    Field("height_m", quantity=LENGTH, label=mark("Levee height (m)")),
    CREST_LEVEL,
    number_field("crest_width_m", mark("Crest width (m)")),
)
CUT_SOILS = (
    number_field("soils_start_km", mark("Same soils from (km)")),
    number_field("soils_end_km", mark("Same soils to (km)")),
)
MISSING_INPUTS = Field("missing", label=mark("Missing inputs"))
QUESTION = Field("question", label=mark("Open question"), codes=TOPICS)
_BORINGS = Field("borings", label=mark("Borings used"))
CUT_NOTES = (_BORINGS, MISSING_INPUTS, ASSUMED_INPUTS, WARNINGS, QUESTION)

CHECK = Field("check", label=mark("Check"), codes=_CHECKS)
GOVERNING = Field("governing", label=mark("Governing check"), codes=_CHECKS)
CHECKSUM = Field("checksum", label=mark("Checksum (SHA-256)"))
MESSAGES = Field(MESSAGE_IDS, label=mark("Message ids (JSON)"))


@dataclass(frozen=True, eq=False)
class _GroupField(Field):
    group: str = ""

    @property
    def title(self) -> str:
        name = group_title(self.group)
        return tr(self.label, Group=name, group=name.lower())


def _of_groups(base: Field, label: str, groups: Iterable[str] = GROUPS) -> list[Field]:
    """Such as erosion_status. It is called after its group, unless the group labels it."""
    return [
        _GroupField(key, label=GROUPS[group].labels.get(key, label), codes=base.codes, group=group)
        for group in groups
        for key in [f"{group}_{base.key}"]
    ]


CLASSES = dict(zip(GROUPS, _of_groups(Field("class"), mark("Class for {group}"))))  # by group
CLASSES[WORKS] = Field("works_class", label=mark("Countermeasures already built"))
GROUP_STATUSES = dict(zip(GROUPS, _of_groups(STATUS, mark("{Group} verdict"))))
_STAGES = [
    field
    for group, own in STAGED.items()
    for field in _of_groups(Field("stage", codes=own.titles), mark("{Group} stage"), [group])
]
_CHECK_VALUES = [
    number_field(field.key, field.label or criterion.title)
    for criterion, field in (
        *((each, each.column) for each in CRITERIA.values()),
        *((each, each.advisory_column) for each in CRITERIA.values()),
    )
    if field
]

# fmt: off
REACH_PLACE = (REACH_ID, *STRETCH, RIVER)
CARRIED = (CARRIED_WALLS, LEVEE_TYPE, TYPE_SPANS)  # from the centerlines, for the later steps
SUBREACH_FIELDS = (
    SUBREACH_ID, *REACH_PLACE, BODY_SOIL, FOUNDATION_SOIL, CAUTION_LANDFORM, HISTORY, PAST_DAMAGE,
    ALPHA_1, ALPHA_2, FS_REQUIRED, BASIS, *SOURCE_NOTES, *CLASSES.values(), *CARRIED,
    CARRIED_CROSSINGS, MESSAGES)
_CUT_PLACE = (SECTION_ID, SUBREACH_ID, BANK, KM, RIVER, GROUND, *CUT_SIZES)
CUT_FIELDS = (*_CUT_PLACE, *CUT_NOTES, MESSAGES, *CUT_SOILS)
FINDING_FIELDS = (
    SECTION_ID, CHECK, STATUS, VALUE, LIMIT, UNIT, REASON, CLAUSE, BASIS, WARNINGS, QUESTION,
    ADVISORY_VALUE, MESSAGES)

CHECKED_SUBREACH_FIELDS = (
    *SUBREACH_FIELDS, SECTION_ID, *_CHECK_VALUES, *GROUP_STATUSES.values(),
    *_of_groups(BASIS, mark("Data basis for {group}")), *_STAGES,
    # The first group's representative is section_id itself.
    *_of_groups(SECTION_ID, mark("Representative for {group}"))[1:],
    STATUS, GOVERNING, MARGIN,
    Field("pinned", label=mark("Representative is pinned"), stored=bool, codes=YES_NO),
    Field("worst_section_id", label=mark("Worst section")),
    Field("alpha_reason", label=mark("Reason for overriding α")),
    WARNINGS)
CHECKED_CUT_FIELDS = (
    *_CUT_PLACE, *_CHECK_VALUES, STATUS, GOVERNING, MARGIN, *_STAGES,
    Field("representative", label=mark("Representative section"), stored=bool, codes=YES_NO),
    BASIS, *CUT_NOTES, MESSAGES, *CUT_SOILS)
# fmt: on
