"""The stored files, and what a report must say of a stored result."""

import csv
import lzma
import shutil
from pathlib import Path

import pytest
from reports import read_page, read_workbook, text
from rivers import rows_of

STORED = Path(__file__).with_name("stored")
RESULTS = ("0.1.0/result.gpkg.xz", "result-1.gpkg", "answers-1.gpkg")
SECTIONS = ("L1_0.300", "L1_0.500", "L1_0.748", "L1_1.090")

_PLACE = {"subreach_id": "Sub-reach ID", "start_km": "Start (km)", "end_km": "End (km)"}
_VERDICT = {"status": "Verdict", "basis": "Data basis", "section_id": "Section ID"}
_VALUES = {
    "margin": "Margin",
    "fs_landside": "Landside slip Fs",
    "fs_riverside": "Riverside slip Fs",
    "gradient_vertical": "Vertical gradient",
    "gradient_horizontal": "Horizontal gradient",
    "uplift_ratio": "Uplift G/W",
    "freeboard_m": "Freeboard (m)",
    "friction_velocity_m_s": "Friction velocity u* (m/s)",
    "seismic_settlement_m": "Settlement by the second stage (m)",
}
_ANSWER = {**_PLACE, "outcome": "Answer"}
_REPAIR = {"measure": "Measure", "design": "Design", "margin": "Margin"}
SHEETS = {  # for each layer, its sheet in the workbook and the heads of its fields there
    "subreaches": (
        "Sub-reaches",
        {
            **_PLACE,
            **_VERDICT,
            **_VALUES,
            "alpha1": "Factor α1",
            "fs_required": "Required landside Fs",
            "pinned": "Representative is pinned",
            "worst_section_id": "Worst section",
            "seepage_status": "Seepage verdict",
            "shape_status": "Shape verdict",
            "erosion_status": "Erosion verdict",
            "seismic_status": "Earthquake verdict",
            "wall_status": "Wall verdict",
        },
    ),
    "sections": (
        "Sections",
        {**_VERDICT, **_VALUES, "km": "Chainage (km)", "borings": "Borings used"},
    ),
    "findings": ("Findings", {**_VERDICT, "value": "Value", "limit": "Limit", "reason": "Reason"}),
    "decisions": ("Engineer's decisions", {"applied": "Applied", "reason": "Reason"}),
    "countermeasures": ("Countermeasures", {**_ANSWER, **_REPAIR, "cost": "Cost"}),
    "countermeasure_options": (
        "Countermeasure options",
        {**_PLACE, **_REPAIR, "rank": "Rank", "status": "Verdict"},
    ),
    "planned_works": ("Planned works", {**_PLACE, "measure": "Measure"}),
    "danger_levels": (
        "Dangerous water level",
        {**_ANSWER, "rank": "Rank", "level_z_m": "Dangerous level (m)"},
    ),
    "sensitivity": (
        "Sensitivity",
        {**_ANSWER, "least_margin": "Least margin", "most_margin": "Greatest margin"},
    ),
    "boring_sites": ("Next borings", {"km": "Chainage (km)", "settled_m": "Length settled (m)"}),
}
WORDS = {  # for codes, in the workbook
    "pass": "Pass",
    "fail": "Fail",
    "no_data": "No data",
    "not_required": "Not required",
    "measured": "Measured",
    "assumed": "Assumed",
    "sized": "A repair passes",
    "other_measures": "Fails only outside seepage",
    "level": "Level found",
    "robust": "Robust",
    "nothing_assumed": "No constant is assumed",
    "no_verdict": "No verdict",
}


def copy_of(name, folder):
    """A stored result, unpacked: its map styles would take a megabyte."""
    if not name.endswith(".xz"):
        return Path(shutil.copy(STORED / name, folder))
    path = folder / Path(name).stem
    path.write_bytes(lzma.decompress((STORED / name).read_bytes()))
    return path


def released_verdicts(name):
    """Status, value, limit and basis by check; `all` is the whole file's."""
    with open(STORED / "0.1.0/verdicts.csv", encoding="utf-8") as file:
        rows = [row[1:] for row in csv.reader(file) if row[0] == name]
    assert len(rows) > 10
    return {
        check: [status, *(pytest.approx(float(n), rel=1e-4) if n else None for n in numbers), basis]
        for check, status, *numbers, basis in rows
    }


def assert_reported_as_stored(result, folder):
    """Row for row, the workbook in `folder` has the verdicts and values that `result` holds."""
    book, layers = (
        read_workbook(folder),
        {r["table_name"] for r in rows_of(result, "gpkg_contents")},
    )
    for layer, (sheet, heads) in SHEETS.items():
        stored = rows_of(result, layer) if layer in layers else []
        assert len(book.get(sheet, [])) == len(stored), sheet
        for row, shown in zip(stored, book.get(sheet, [])):
            expected = {head: _shown(key, row[key]) for key, head in heads.items() if key in row}
            assert {head: shown.get(head) for head in expected} == pytest.approx(expected), sheet
    page = text(read_page(folder))
    assert all(row["subreach_id"] in page for row in rows_of(result, "subreaches"))
    return page


def _shown(field, value):
    if field in ("applied", "pinned"):
        return "Yes" if value else "No"
    return WORDS.get(value, value)
