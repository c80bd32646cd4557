"""The wall of a cross-section: its key `wall`, in the ground and the flood of that section."""

from __future__ import annotations

from dataclasses import replace

from ...base.language import mark, tr
from ...base.verdicts import NO_DATA, NOT_REQUIRED
from ...river.stretches import WALL
from ...section import ground
from ...section.column import Stratum
from ...section.keys import Keys
from ...section.model import Section
from ...section.soil_keys import validate_properties
from ..calculation import Calculation, Step
from ..findings import Finding, Outcome
from ..shape.inputs import read_inputs
from .check import check_wall, criteria_of
from .criteria import CREST
from .keys import DOUBLE, FILL, TITLES
from .model import ANY_GROUND, Wall, soil_notes, wall_soil
from .reading import read_wall


def is_wall(section: Section) -> bool:
    return section.inputs_of(WALL) is not None


def earth_finding() -> Finding:
    """The wall group's one finding for an earth levee: not required."""
    return CREST.without_verdict(NOT_REQUIRED, tr("it is an earth levee"))


def wall_of(section: Section) -> Wall:
    """A section's wall, whose fill is by default the body's first layer. Raises InputError."""
    where = f"{section.name}, {WALL}"
    given = Keys(section.inputs_of(WALL), where)
    kind, shape = given.choice("kind", tuple(TITLES)), read_inputs(section)
    if section.zones:
        raise given.error("zones", "cannot be used with a wall; give its ground as layers")
    found = {}
    if kind == DOUBLE:
        found["discharge_m3_s"] = shape.discharge_m3_s or None
        found["required_crest_width_m"] = shape.required_crest_width_m
    notes = section.assumptions
    fill = next((layer.soil for layer in section.layers if layer.part == "body"), None)
    if fill and not all(map(given.has, FILL)):
        found.update({key: getattr(fill, key.removeprefix("fill_")) for key in FILL})
        notes += soil_notes(fill)
    keys = Keys({**found, **given.data}, where)
    keys.has("kind")
    wall = read_wall(kind, keys, _beds(section) or ANY_GROUND)
    keys.unread()
    return replace(wall, assumed=notes)


def _beds(section: Section) -> list[Stratum]:
    """The foundation under the crest's middle."""
    x_m = sum(section.shoulders_x_m) / 2
    beds = []
    for layer in section.layers:
        if layer.part == "foundation":
            validate_properties(layer.soil, ["n_value"], f"{section.name}, {layer.soil.name}")
            beds.append(Stratum(wall_soil(layer.soil), float(ground.level(layer.bottom_xz_m, x_m))))
    return beds


def _check_freeboard(section: Section, wall: Wall) -> Calculation:
    needed_m, warnings = read_inputs(section).required_m[0], []
    if needed_m is None:
        warnings = [tr("Without a design discharge, the wall is held only to the high water")]
    steps = (
        Step(mark("Crest of the wall"), "", wall["crest_z_m"], "m"),
        Step(mark("Design high water"), "", section.high_water_z_m, "m"),
    )
    freeboard_m = round(steps[0].value - steps[1].value, 6)
    reason = tr("the crest above the design high water")
    return Calculation(CREST.judge(freeboard_m, needed_m or 0.0, reason, warnings), steps)


def check_section_wall(section: Section, settings: object) -> Outcome:
    """Check the freeboard and the stability of a section's wall, if it has one."""
    if not is_wall(section):
        return Outcome((earth_finding(),))
    wall = wall_of(section)
    crest = _check_freeboard(section, wall)
    if section.no_data or wall.ground.strata == ANY_GROUND:
        reason = section.no_data or tr("it needs {inputs}", inputs="layers")
        unknown = (each.without_verdict(NO_DATA, reason) for each in criteria_of(wall.kind))
        return Outcome((crest.finding, *unknown))
    outcome = check_wall(wall)
    outcome.detail.calculations = {CREST.check: crest, **outcome.detail.calculations}
    return replace(outcome, findings=(crest.finding, *outcome.findings))


def validate(section: Section) -> None:
    if is_wall(section):
        wall_of(section)
