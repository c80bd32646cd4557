"""What a reader sees for the tables' field names, and for the codes that those fields store."""

from __future__ import annotations

from collections.abc import Mapping

from ..advice.names import ALIASES as ADVICE_ALIASES
from ..advice.wording import OUTCOMES, WHYS
from ..base.language import mark, tr
from ..base.terms import term
from ..base.verdicts import ASSUMED, MEASURED, STATUSES
from ..borings.log import SOIL_CLASSES
from ..checks.groups import CRITERIA, GROUPS, STAGED, TOPICS, group_title
from ..checks.seismic import liquefaction
from ..checks.seismic.judged import REASONS
from ..drawing.looks import READINESS_LOOKS
from ..river.levee_types import TYPES
from ..river.stretches import LEVEE, NO_GROUND, NO_LEVEE
from ..section.linings import CONDITIONS, KINDS
from ..section.model import ALPHA1
from ..section.soil_keys import SOIL_KEYS
from .decisions.decision import ACTIONS, TOE_KEYS

_ALIASES = {
    # A check's own column is called after the check, unless it is named below.
    **{each.column: each.title for each in CRITERIA.values() if each.column},
    # Places
    "fid": mark("Row number"),
    "reach_id": mark("Reach ID"),
    "subreach_id": mark("Sub-reach ID"),
    "section_id": mark("Section ID"),
    "river": mark("River name"),
    "bank": mark("Bank"),
    "km": mark("Chainage (km)"),
    "start_km": mark("Start (km)"),
    "end_km": mark("End (km)"),
    "lon": mark("Longitude"),
    "lat": mark("Latitude"),
    # Sub-reaches
    "body_soil": mark("Body soil"),
    "foundation_soil": mark("Foundation soil"),
    "caution_landform": mark("Caution landform"),
    "history": mark("Construction history"),
    "past_damage": mark("Past damage"),
    "alpha1": mark("Factor α1"),
    "alpha2": mark("Factor α2"),
    "alpha_reason": mark("Reason for overriding α"),
    "fs_required": mark("Required landside Fs"),
    "history_note": mark("Source of the history"),
    "landform_note": mark("Source of the landform"),
    "damage_note": mark("Source of the damage"),
    "lining": mark("Made of"),
    "from_x_m": mark("From x (m)"),
    "to_x_m": mark("To x (m)"),
    "checks": mark("Checks that wait for it"),
    "walls": mark("Walls and their dimensions (JSON)"),
    "works_class": mark("Countermeasures already built"),
    "levee_type": mark("Type of levee"),
    "type_spans": mark("Types by km, where they vary (JSON)"),
    "crossings": mark("Sluices and culverts (JSON)"),
    "pinned": mark("Representative is pinned"),
    "worst_section_id": mark("Worst section"),
    # Sections
    "ground": mark("Ground found"),
    "height_m": mark("Levee height (m)"),
    "crest_z_m": mark("Crest level (m)"),
    "crest_width_m": mark("Crest width (m)"),
    "representative": mark("Representative section"),
    "borings": mark("Borings used"),
    "soils_start_km": mark("Same soils from (km)"),
    "soils_end_km": mark("Same soils to (km)"),
    "missing": mark("Missing inputs"),
    "assumed": mark("Assumed inputs"),
    "warnings": mark("Warnings"),
    "json": mark("Section as solved (JSON)"),
    "built_json": mark("Section before edits (JSON)"),
    # Crossings
    "condition": mark("Condition"),
    "cutoff_depths_m": mark("Depths of the cutoffs (m)"),
    "invert_z_m": mark("Invert level (m)"),
    "head_m": mark("Head (m)"),
    # Verdicts
    "status": mark("Verdict"),
    "governing": mark("Governing check"),
    "margin": mark("Margin"),
    "basis": mark("Data basis"),
    "check": mark("Check"),
    "value": mark("Value"),
    "limit": mark("Limit"),
    "unit": mark("Unit"),
    "reason": mark("Reason"),
    "clause": mark("Standard and clause"),
    "advisory_value": mark("Advisory value"),
    "question": mark("Open question"),
    "state": mark("State of the inputs"),
    "doubts": mark("Doubts"),
    # Decisions, and the run
    "action": mark("Action"),
    "layer": mark("Layer number"),
    "key": mark("Item"),
    "was": mark("Value before"),
    "applied": mark("Applied"),
    "note": mark("Note"),
    "format": mark("Format"),
    "checksum": mark("Checksum (SHA-256)"),
    "message_ids": mark("Message ids (JSON)"),
    # Borings
    "boring_id": mark("Boring name"),
    "ground_z_m": mark("Collar level (m)"),
    "water_depth_m": mark("Depth to water (m)"),
    "depth_m": mark("Drilled length (m)"),
    "angle_deg": mark("Angle from the vertical (°)"),
    "bottom_depth_m": mark("Bottom depth (m)"),
    "soil": mark("Soil class"),
    "name": mark("Soil name as logged"),
    "inferred": mark("Soil class is inferred"),
    "n_value": mark("N value"),
    **SOIL_KEYS,
    "fines_percent": mark("Fines content (%)"),
    "d70_mm": mark("Grain size D70 (mm)"),
    "d50_mm": mark("Mean grain size D50 (mm)"),
    "file": mark("Source file"),
    "source_file": mark("Source file"),
    "d10_mm": mark("Grain size D10 (mm)"),
    "plasticity_index": mark("Plasticity index"),
    **liquefaction.ALIASES,
    **ADVICE_ALIASES,
}
_ALIASES.update(label for group in GROUPS.values() for label in group.labels.items())
# Every group has these fields, and they are called after it unless it labels them.
_ENDINGS = {
    "status": mark("{Group} verdict"),
    "class": mark("Class for {group}"),
    "section_id": mark("Representative for {group}"),
    "basis": mark("Data basis for {group}"),
    "stage": mark("{Group} stage"),
}
_OF_GROUPS = {
    f"{group}_{ending}": (label, group)
    for group in GROUPS
    for ending, label in _ENDINGS.items()
    if ending != "stage" or group in STAGED
}
FIELDS = tuple({**_ALIASES, **_OF_GROUPS})
_IN_LAYER = {("crossings", "name"): mark("Name of the crossing")}

_YES_NO = {"true": mark("Yes"), "false": mark("No")}
_PRESENCE = {"true": mark("Present"), "false": mark("Absent")}
_SOIL_LETTERS = {"C": mark("Clayey (C)"), "S": mark("Sandy (S)"), "G": mark("Gravelly (G)")}
_CHECKS = {check: each.title for check, each in CRITERIA.items()}
_TITLED: dict[str, Mapping[str, str]] = {
    **dict.fromkeys(("pinned", "representative", "applied", "inferred", "complete"), _YES_NO),
    **dict.fromkeys(("caution_landform", "past_damage"), _PRESENCE),
    **dict.fromkeys(("body_soil", "foundation_soil"), _SOIL_LETTERS),
    **dict.fromkeys(("check", "governing"), _CHECKS),
    "ground": {
        LEVEE: mark("Levee found"),
        NO_LEVEE: mark("No levee (excavated)"),
        NO_GROUND: mark("No ground data"),
    },
    "state": {state: look.label for state, look in READINESS_LOOKS.items()},
    **{f"{group}_stage": own.titles for group, own in STAGED.items()},
    "left_out": REASONS,
    "action": ACTIONS,
    "levee_type": TYPES,
    "question": TOPICS,
    "outcome": OUTCOMES,
    "why": WHYS,
    "key": {**SOIL_KEYS, **TOE_KEYS},
}
_TERMED = {
    "status": STATUSES,
    "basis": (MEASURED, ASSUMED),
    "bank": ("left", "right"),
    "history": tuple(ALPHA1),
    "soil": SOIL_CLASSES,
    "lining": KINDS,
    "condition": CONDITIONS,
}


def alias(field: str, layer: str = "") -> str:
    """A field that has no name is shown as it is."""
    if field in _ALIASES:
        return tr(_IN_LAYER.get((layer, field), _ALIASES[field]))
    if field in _OF_GROUPS:
        label, group = _OF_GROUPS[field]
        return tr(label, Group=group_title(group), group=group_title(group).lower())
    return field


def value_names(field: str) -> dict[str, str]:
    """The name of each code that a field may store; empty for numbers and free text."""
    if field in _TITLED:
        return {code: tr(title) for code, title in _TITLED[field].items()}
    codes = _TERMED.get(
        field.rpartition("_")[2] if field.endswith(("_status", "_basis")) else field, ()
    )
    return {code: term(code) for code in codes}


def shown(field: str, value: object) -> str:
    """A stored value for reading. Null is blank, and what is no known code stays as it is."""
    if value is None:
        return ""
    code = str(value).lower() if isinstance(value, bool) else str(value)
    return value_names(field).get(code, str(value))
