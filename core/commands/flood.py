"""Building the design flood from stage records."""

from __future__ import annotations

import json
from functools import partial
from math import inf
from pathlib import Path

from ..base.language import input_error, mark, tr
from ..river.design.envelope import envelope
from ..river.design.fields import TRAPEZOID
from ..river.design.flood_report import (
    DESIGN_FILE,
    FIGURE_FILE,
    STEPS_FILE,
    flood_json,
    steps_text,
    write_flood,
)
from ..river.design.flood_table import design_with_wave
from ..river.design.stage_records import read_stage_records
from .command import DONE, PREPARING, Command, Host, Output
from .common import JSON, column_title
from .parameters import Files, Given, Number, OutputFolder, Range, Text, Vector

_FILES = {
    STEPS_FILE: Output("steps", mark("Working"), "file"),
    FIGURE_FILE: Output("figure", mark("Figure"), "file"),
    DESIGN_FILE: Output("new_design", mark("Design conditions with the flood"), "file"),
}


def run(given: Given, host: Host) -> int:
    if given.design and not given.output:
        raise input_error("--design needs --out, the folder for the new table")
    if given.km and not given.design:
        raise input_error("--km chooses rows of the design table, so it needs --design")
    paths, feedback, design = list(map(Path, given.records)), host.feedback, None
    records = read_stage_records(paths, feedback, given.gauge_zero, given.column)
    found = envelope(records, given.hwl, given.normal_level, feedback, given.least_peak)
    if given.design:
        design = design_with_wave(host.layer("design"), found.wave, feedback, _km_range(given))
    if given.output:
        feedback.stop_if_cancelled()
        inputs = [*paths, *(path for _, path in host.files)]
        for path in write_flood(given.output, found, design, inputs, feedback):
            host.outputs[_FILES[path.name].name] = path
            host.note(tr("wrote {file}", file=path))
    host.outputs.update({each.key: getattr(found.wave, each.key) for each in TRAPEZOID})
    if given.json:
        host.print_result(json.dumps(flood_json(found, feedback.warnings)))
    else:
        host.say(steps_text(found))
    return DONE


def _km_range(given: Given) -> list[float] | None:
    low, high = given.from_km, given.to_km
    if low is None and high is None:
        return given.km or None
    if given.km:
        raise input_error("Give km, or from_km and to_km, but not both")
    return [-inf if low is None else low, inf if high is None else high]


_Level = partial(Number, metavar="M")
COMMAND = Command(
    name="flood",
    algorithm="design_flood",
    title=mark("Build the design flood"),
    usage=mark("Build the design flood's trapezoid from the stage records of one gauge."),
    group=PREPARING,
    help=(
        mark(
            "Builds the design flood's trapezoid from several floods at one gauge, by the envelope"
            " method (河川堤防の構造検討の手引き 4.3), and writes the working and a figure."
        ),
        mark(
            "Given a design table, it writes a copy with rise_h, peak_h and fall_m_h adapted to"
            " each row's levels."
        ),
    ),
    parameters=(
        Files(
            "records",
            mark("Stage records"),
            mark(
                "Hourly stage: .dat files of the national database, tables of time and stage, or"
                " folders and zips of them."
            ),
            required=True,
            positional=True,
            several=True,
            metavar="FILE",
            picker="files",
        ),
        _Level("hwl", mark("Design high water at the gauge (m)"), required=True),
        _Level("normal_level", mark("Normal level at the gauge (m)"), required=True),
        _Level("gauge_zero", mark("Gauge zero (m)"), mark("It is added to every reading.")),
        Vector(
            "design",
            mark("Design conditions"),
            mark("A table with km, hwl_m and normal_level_m. It is not changed."),
            usage=mark("Write a copy of this design table with the flood filled in."),
        ),
        Number("from_km", mark("Fill in rows from km"), advanced=True),
        Number("to_km", mark("Fill in rows up to km"), advanced=True),
        Range("km", "", mark("Fill in only these rows.")),
        _Level(
            "least_peak",
            mark("Level that makes a flood (m)"),
            mark("By default, a fifth of the way from the normal level to the high water."),
            advanced=True,
        ),
        Text(
            "column", mark("A table's stage column"), advanced=True, metavar="NAME", repeated=True
        ),
        OutputFolder(
            "output",
            mark("Folder"),
            flag="--out",
            usage=mark("Write flood.txt, flood.png and design.csv there."),
        ),
        JSON,
    ),
    outputs=(
        *_FILES.values(),
        *(Output(each.key, partial(column_title, each), "number") for each in TRAPEZOID),
    ),
    run=run,
)
