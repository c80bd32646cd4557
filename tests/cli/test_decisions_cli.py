"""Decisions and reports on the command line."""

import csv
import json
import shutil
import sqlite3
from contextlib import closing

import pytest
import rivers
from rivers import assert_same_results, flags, rows_of, write_csv

from teibo.cli.main import main

SPLIT = {"action": "split", "bank": "left", "km": 0.2}
AUTOMATIC, DECIDED = [0.3, 0.7, 1], [0.2, 0.3, 0.7, 1]

pytestmark = pytest.mark.reuses_answers


@pytest.fixture(scope="module")
def river(tmp_path_factory):
    """The test river's files, and a result that holds one split."""
    folder = tmp_path_factory.mktemp("decided")
    files, split = rivers.write_river(folder), write_csv(folder / "split.csv", [SPLIT])
    given = ["screen", *flags(files), "--decisions", split, "--out", folder / "out.gpkg"]
    assert main(list(map(str, given))) == 0
    return files, shutil.copy(folder / "out.gpkg", folder / "first.gpkg")


@pytest.fixture
def out(river):
    """That result afresh, at its own path."""
    return shutil.copy(river[1], river[1].with_name("out.gpkg"))


@pytest.fixture
def teibo(capsys):
    def run(*arguments):
        status = main(list(map(str, arguments)))
        return status, "".join(capsys.readouterr())

    return run


@pytest.fixture
def screen(teibo, river, out):
    return lambda *more: teibo("screen", *flags(river[0]), "--out", out, "--jobs", 1, *more)


def ends(path, table="subreaches"):
    return [round(row["end_km"], 2) for row in rows_of(path, table)]


def change(path, statement):
    with closing(sqlite3.connect(path)) as database, database:
        database.execute(statement)


def test_they_are_kept_until_they_are_dropped(screen, river, out):
    status, log = screen()
    assert (status, ends(out)) == (0, DECIDED) and f"Decisions kept from {out}: 1" in log
    assert rows_of(out, "decisions") == rows_of(river[1], "decisions")
    screen("--drop-decisions")
    assert (ends(out), rows_of(out, "decisions")) == (AUTOMATIC, [])
    assert "kept" not in screen()[1]


@pytest.mark.parametrize("layer", ["", "|layername=decisions"])
def test_the_result_being_replaced_may_be_given(screen, river, out, layer):
    status, log = screen("--decisions", f"{out}{layer}")
    assert status == 0 and "other decisions" not in log
    assert_same_results(out, river[1])


@pytest.mark.parametrize("statement", ["DELETE FROM decisions", "DROP TABLE decisions"])
def test_a_result_without_any_may_be_given(screen, out, statement):
    change(out, statement)
    assert (screen("--decisions", out)[0], ends(out)) == (0, AUTOMATIC)


def test_others_that_are_replaced_are_mentioned(screen, out, tmp_path):
    same = rivers.write_xlsx(
        tmp_path / "判断.xlsx", [["操作", "左右岸", "距離標"], ["分割", "左岸", 0.2]]
    )
    assert "other decisions" not in screen("--decisions", same)[1]
    assert ends(out) == DECIDED
    log = screen("--decisions", write_csv(tmp_path / "d.csv", [{**SPLIT, "km": 0.15}]))[1]
    assert "holds other decisions than d.csv" in log
    assert ends(out) == [0.15, *AUTOMATIC]


@pytest.mark.parametrize("damage", ["row", "file"])
def test_those_that_cannot_be_read_are_not_lost(screen, out, damage):
    if damage == "row":
        change(out, "UPDATE decisions SET format = 'teibo-decisions/9'")
    else:
        out.write_bytes(out.read_bytes()[:5000])
    before = out.read_bytes()
    status, log = screen()
    assert (status, out.read_bytes()) == (2, before) and "--drop-decisions" in log
    assert (screen("--drop-decisions")[0], ends(out)) == (0, AUTOMATIC)


def test_another_kind_of_output_does_not_replace_them(teibo, river, out):
    status, log = teibo("borings", river[0]["borings"], "--out", out)
    assert (status, ends(out)) == (2, DECIDED) and "holds decisions" in log


def test_a_dry_run_honours_them(screen, out):
    assert screen("--dry-run")[0] == 0
    assert ends(out.with_name("out.dry-run.gpkg"), "readiness") == DECIDED


def test_the_blank_table_is_read_empty_and_filled_in(teibo, screen, out, tmp_path):
    teibo("template", tmp_path)
    path = tmp_path / "decisions.csv"
    assert (screen("--decisions", path)[0], ends(out)) == (0, AUTOMATIC)
    edit = {"action": "edit", "km": 0.1, "layer": 1, "key": "c_kpa", "value": 30, "reason": "試験"}
    alpha = {"action": "alpha", "start_km": 0, "end_km": 0.2, "alpha2": 1.1, "reason": "漏水"}
    columns = [header.split()[0] for header in path.read_text("utf-8-sig").split(",")]
    with path.open("a", encoding="utf-8", newline="") as stream:
        csv.DictWriter(stream, columns).writerows({**row, "bank": "左岸"} for row in (edit, alpha))
    screen("--decisions", path)
    assert [row["applied"] for row in rows_of(out, "decisions")] == [1, 1]
    assert [row["alpha2"] for row in rows_of(out, "subreaches")] == [1.1, 1, 1, 1]


def test_the_inputs_are_recorded_only_if_qgis_can_take_them_all(screen, river, out, tmp_path):
    def sources():
        return [json.loads(row["value"]) for row in rows_of(out, "run") if row["key"] == "sources"]

    given = {name.upper(): str(path) for name, path in river[0].items()}
    assert sources() == [{**given, "OUTPUT": str(out.resolve())}]
    screen("--borings", write_csv(tmp_path / "more.csv", rivers.boring(900)))
    assert sources() == []


def test_a_report_is_written_with_the_run_or_later(teibo, screen, river, out, tmp_path):
    assert screen("--report", tmp_path / "with")[0] == 0
    assert teibo("report", out, "--out", tmp_path / "later")[0] == 0
    pages = [(tmp_path / name / "report.html").read_text("utf-8") for name in ("with", "later")]
    assert all(row["subreach_id"] in page for page in pages for row in rows_of(out, "subreaches"))
    assert pages[0].count("<svg") == pages[1].count("<svg") > 3

    status, log = teibo("report", river[0]["design"], "--out", tmp_path / "none")
    assert status == 2 and "not the result of a screening" in log
    before = out.read_bytes()
    status, log = screen("--report", river[0]["design"])
    assert (status, out.read_bytes()) == (2, before) and "cannot be written" in log
