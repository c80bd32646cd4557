"""Every command. Both shells offer what is listed here."""

from __future__ import annotations

from . import (
    borings,
    build_sections,
    check_inputs,
    check_sections,
    check_structures,
    danger,
    demo,
    drill,
    flood,
    liquefaction,
    paint_results,
    report,
    screen,
    section,
    segment_reaches,
    strengthen,
    structure,
    subdivide_reaches,
    template,
)

COMMANDS = [
    demo.COMMAND,
    screen.COMMAND,
    section.COMMAND,
    report.COMMAND,
    strengthen.COMMAND,
    danger.COMMAND,
    drill.COMMAND,
    segment_reaches.COMMAND,
    subdivide_reaches.COMMAND,
    build_sections.COMMAND,
    check_sections.COMMAND,
    paint_results.COMMAND,
    check_inputs.COMMAND,
    borings.COMMAND,
    flood.COMMAND,
    liquefaction.COMMAND,
    structure.COMMAND,
    check_structures.CHECK_DAMS,
    check_structures.CHECK_WALLS,
    template.COMMAND,
]
