"""The released algorithms and models, and the stored files, through QGIS. See tests/released."""

import pytest
from released.interface import RIVER, algorithms, assert_kept
from released.stored_files import (
    RESULTS,
    SECTIONS,
    assert_reported_as_stored,
    copy_of,
    released_verdicts,
)
from rivers import rows_of

pytestmark = pytest.mark.reuses_answers


def test_algorithms_and_models(processing):
    assert_kept(algorithms(), "algorithm")


def test_a_stored_result_keeps_its_verdicts_decisions_and_answers(processing, tmp_path):
    result, folder = copy_of(RESULTS[0], tmp_path), tmp_path / "report"
    processing.run("teibo:write_report", {"RESULT": str(result), "REPORT": str(folder)})
    assert "全面改築済み" in assert_reported_as_stored(result, folder)


def test_stored_section_files_keep_their_verdicts(processing, tmp_path):
    out = tmp_path / "findings.gpkg"
    given = {"FOLDER": str(RIVER / "sections"), "JOBS": 1, "OUTPUT": str(out)}
    processing.run("teibo:check_sections", given)
    for name in SECTIONS:
        rows = [row for row in rows_of(out, "findings") if row["section_id"] == name]
        expected = {key: own[0] for key, own in released_verdicts(name).items() if key != "all"}
        assert {row["check"]: row["status"] for row in rows} == expected
