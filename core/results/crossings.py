"""The sluices and culverts of a result: their layer, and how it is drawn."""

from __future__ import annotations

from typing import Any

from ..base.language import mark, tr
from ..base.verdicts import FAIL, NO_DATA, NOT_REQUIRED, PASS
from ..checks.crossings.check import check_sluice
from ..checks.crossings.river import sluices_of
from ..drawing.legends import VERDICT_LINES
from ..drawing.qml import WHITE, Rule, marker, renderer, rgba
from ..io.tables import Table, table
from ..steps.painting import ScreenedRiver
from .fields import CROSSING_FIELDS

CROSSINGS = "crossings"
# Shapes tell the verdicts apart without colour too.
_MARKERS = {
    FAIL: (mark("Crossing: fail"), "equilateral_triangle", 5.0),
    NO_DATA: (mark("Crossing: no data"), "circle", 3.8),
    PASS: (mark("Crossing: pass"), "square", 3.2),
    NOT_REQUIRED: (mark("Crossing: not required"), "square", 2.2),
}


def crossings_considered(screened: ScreenedRiver) -> bool:
    """Whether sluices and culverts were an input of the screening."""
    return any(each.subreach.crossings for each in screened.subreaches)


def crossing_warnings(screened: ScreenedRiver) -> list[str]:
    text = tr("No crossings were given, so sluices and culverts were not considered")
    return [] if crossings_considered(screened) else [text]


def crossing_tables(screened: ScreenedRiver) -> list[Table]:
    """A layer with a point on the centerline for each crossing; none if none was considered."""
    rows: dict[object, dict[str, Any]] = {}
    for each in screened.subreaches:
        subreach = each.subreach
        for sluice in sluices_of(subreach):
            key = subreach.river, subreach.bank, sluice.name, sluice.condition, round(sluice.km, 3)
            apart_km = max(subreach.start_km - sluice.km, sluice.km - subreach.end_km)
            if key not in rows or apart_km < rows[key]["apart_km"]:
                rows[key] = {
                    **vars(subreach),
                    **vars(sluice),
                    **vars(check_sluice(sluice)),
                    "cutoff_depths_m": ";".join(f"{m:g}" for m in sluice.cutoff_depths_m),
                    "xy": each.sectioned.line.point(each.sectioned.line.s_at(sluice.km))[None],
                    "apart_km": apart_km,
                }
    points = [row["xy"] for row in rows.values()]
    layer = table(CROSSINGS, CROSSING_FIELDS, rows.values(), "Point", points)  # no-tr
    return [layer] if crossings_considered(screened) else []


def crossing_style() -> str:
    """The layer's renderer. Markers have a white rim, as they stand on a line of their colour."""
    rules = []
    for status, (label, shape, size_mm) in _MARKERS.items():
        colour = WHITE if status == NO_DATA else VERDICT_LINES[status].colour
        rim = marker(shape, size_mm, WHITE, outline_color=rgba(WHITE), outline_width=1.0)
        face = marker(shape, size_mm, colour, outline_width=0.35)
        rules.append(Rule(tr(label), f"\"status\" = '{status}'", [rim, face]))
    return renderer(rules, "marker")
