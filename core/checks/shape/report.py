"""The shape group's part of the calculation sheet: what was measured, and what is required."""

from __future__ import annotations

from collections.abc import Iterator

from ...base.language import tr
from ...drawing.markup import WIDTH_PX, Html, figure, fixed, grid, joined, note, pairs, part
from ...section.model import Section
from ..findings import Outcome
from ..markup import equation
from ..wording import check_title
from .criteria import SLOPES
from .detail import ShapeDetail
from .figure import shape_scene
from .settings import ShapeSettings


def shape_working(section: Section, outcome: Outcome, settings: ShapeSettings) -> Html:
    detail: ShapeDetail = outcome.detail
    scene = shape_scene(section, detail, outcome.findings, WIDTH_PX)
    title = tr("The levee and the section required")
    measured = {finding.check for finding in outcome.findings if finding.value is not None}
    return joined(
        part(title, figure(scene, title), _dimensions_table(detail), whole=True),
        part(tr("Height and width of the crest"), _crest(detail, measured), whole=True),
        part(tr("Steepest part of each slope"), _slopes(detail, measured, settings), whole=True),
    )


def _dimensions_table(detail: ShapeDetail) -> Html:
    inputs, wall = detail.inputs, detail.outline.parapet
    lengths_m = [
        (tr("Design high water"), detail.high_water_z_m),
        (tr("Freeboard required"), inputs.required_m[0]),
        (tr("Crest width required"), inputs.required_m[1]),
        (tr("Level of the earth crest"), detail.outline.crest_z_m),
        (tr("Pavement thickness"), inputs.pavement_thickness_m),
        (tr("Level at the shoulders"), detail.outline.shoulder_z_m),
        (tr("Top of the wall on the crest"), wall.top_z_m if wall else None),
        (tr("Design run-up"), inputs.runup_z_m),
    ]
    if not detail.high_land:
        lengths_m.append((tr("Extra fill for settlement"), detail.extra_fill.thickness_m))
    return pairs(
        (tr("Design discharge"), inputs.discharge_m3_s and f"{inputs.discharge_m3_s:g} m³/s"),
        *((name, f"{fixed(m, 3)} m") for name, m in lengths_m if m is not None),
        across=3,
    )


def _crest(detail: ShapeDetail, measured: set[str]) -> Iterator[Html]:
    outline = detail.outline
    if "freeboard" in measured:
        yield _difference(check_title("freeboard"), outline.top_z_m, detail.high_water_z_m)
    if "surge_crest" in measured and detail.inputs.runup_z_m is not None:
        yield _difference(check_title("surge_crest"), outline.top_z_m, detail.inputs.runup_z_m)
    if "crest_width" in measured:
        wall_m = [outline.parapet.width_m] if outline.parapet else []
        yield _difference(tr("Width between the shoulders"), *outline.crest_x_m[::-1], *wall_m)
        if outline.level_x_m:
            yield _difference(tr("Width at the required level"), *outline.level_x_m[::-1], *wall_m)
    if "parapet" in measured and outline.parapet:
        yield _difference(check_title("parapet"), outline.parapet.top_z_m, outline.shoulder_z_m)


def _difference(name: str, first_m: float, *others_m: float) -> Html:
    terms = [fixed(first_m, 3), *(f"({m:.3f})" if m < 0 else fixed(m, 3) for m in others_m)]
    result_m = fixed(first_m - sum(others_m), 3)
    return equation(f"{name} = {' − '.join(terms)} = {result_m} m")


def _slopes(detail: ShapeDetail, measured: set[str], settings: ShapeSettings) -> Iterator[Html]:
    rows = []
    for side, slope in detail.outline.slopes.items():
        chord = slope.steepest
        if chord and SLOPES[side].check in measured:
            numbers = chord.top_xz_m[1], chord.foot_xz_m[1], chord.run_m, chord.rise_m, chord.n
            cells = (fixed(number, 3) for number in (*numbers, slope.walls_m))
            rows.append([check_title(SLOPES[side].check), *cells])
    if rows:
        head = ["", tr("Upper end (m)"), tr("Lower end (m)"), tr("Run (m)"), tr("Rise (m)"), "n"]
        yield grid([*head, tr("Walls left out (m)")], rows)
        yield note(
            tr(
                "Parts at least {height_m:g} m high are compared. A slope is not failed for an "
                "error of up to {tolerance_m:g} m in its rise.",
                height_m=settings.least_slope_height_m,
                tolerance_m=detail.outline.tolerance_m,
            )
        )
