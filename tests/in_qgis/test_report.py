"""The report through QGIS's own GDAL."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from reports import (
    FILES,
    REASONS,
    decided_river,
    read_drawing,
    read_page,
    read_workbook,
    text,
    write_report,
)

from teibo.core.base.feedback import Feedback
from teibo.core.base.language import speaking
from teibo.processing_provider.exporting import writers


def test_a_background_thread_writes_what_the_command_line_does(processing, tmp_path):
    from teibo.cli import exporting

    river, ours, theirs = decided_river(), tmp_path / "報告 書", tmp_path / "command"

    def write(own, folder):
        with speaking("ja"):
            return write_report(own, river, folder, "白川", Feedback())

    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(write, writers(), ours).result() == ours / "report.html"
    write(exporting.writers(), theirs)
    assert sorted(path.name for path in ours.iterdir()) == FILES
    assert text(read_page(ours)) == text(read_page(theirs))
    book = read_workbook(ours)
    assert book == read_workbook(theirs)
    assert {row["理由"] for row in book["技術者の判断"]} >= set(REASONS[:4])
    drawn, expected = (read_drawing(folder)[1] for folder in (ours, theirs))
    assert len(drawn) == len(expected) > 100
    for (kind, layer, xy, words), other in zip(drawn, expected):
        assert (kind, layer, words) == (*other[:2], other[3])
        assert xy == pytest.approx(other[2])


def test_it_needs_no_library_that_qgis_may_lack(tmp_path):
    script = """
import sys
from pathlib import Path
sys.modules.update(dict.fromkeys("matplotlib jinja2 pandas fiona pyproj openpyxl".split()))
from reports import Feedback, decided_river, write_report
from teibo.processing_provider.exporting import writers
write_report(writers(), decided_river(), Path(sys.argv[1]), "Test", Feedback())
"""
    command = [sys.executable, "-c", script, tmp_path]
    done = subprocess.run(
        command, cwd=Path(__file__).parents[1] / "helpers", capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert sorted(path.name for path in tmp_path.iterdir()) == FILES
