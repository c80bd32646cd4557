"""A result of one language reads in the other as if it had been screened in that one."""

import json
import re
import shutil
import sqlite3
from contextlib import closing

import pytest
from released.interface import RIVER_FLAGS
from released.stored_files import RESULTS, copy_of
from reports import read_drawing, read_page, read_workbook
from rivers import flat_earth, rows_of, teibo, write_csv
from sharing import made_once

from teibo.cli.reading import read_layer
from teibo.core.base.feedback import Feedback
from teibo.core.base.language import speaking
from teibo.core.results.reading import LAYERS, read_result

pytestmark = pytest.mark.reuses_answers

OTHER = {"en": "ja", "ja": "en"}
QUESTIONS = {  # each with the least effort that it allows
    "strengthen": ("--effort-checks", 10),
    "danger": ("--level-step-m", 0.5),
    "drill": ("--runs", 0),
}
# Users' own words, which are also the product's.
TABLES = {
    "crossings": [
        {"bank": "left", "km": 0.1, "name": "Pass", "length_m": 30},
        {"bank": "left", "km": 0.3, "name": "{reason}", "condition": "sound", "length_m": 20},
    ],
    "history": [{"bank": "left", "start_km": 0, "end_km": 0.2, "history": "simple"}],
    "decisions": [
        {"action": "merge", "bank": "left", "start_km": 0, "end_km": 0.4},
        {"action": "edit", "bank": "left", "km": 0.5, "reason": "粘性土"}
        | {"layer": 1, "key": "c_kpa", "value": 33},
    ],
}


def succeeded(code, *words):
    done = teibo(*words, "--lang", code)
    assert done.returncode == 0, done.stderr
    return done


@pytest.fixture(scope="module")
def screened():
    """For each language, a folder with a result that has all three answers, and its report."""

    def make(folder):
        more = [(f"--{key}", write_csv(folder / f"{key}.csv", own)) for key, own in TABLES.items()]
        for code in OTHER:
            (folder / code).mkdir()
            result = folder / code / "result.gpkg"
            succeeded(code, "screen", *RIVER_FLAGS, *sum(more, ()), "--out", result)
            sections = rows_of(result, "sections")
            (weak,) = (row["subreach_id"] for row in sections if row["section_id"] == "L1_0.500")
            for question, settings in QUESTIONS.items():
                succeeded(code, question, result, "--subreach", weak, *settings, "--jobs", 1)
            succeeded(code, "report", result, "--out", folder / code)

    folder = made_once("both_languages", make)
    return {code: folder / code for code in OTHER}


def opened(path, code):
    with closing(sqlite3.connect(path)) as database:
        names = {name for (name,) in database.execute("SELECT name FROM sqlite_master")}
    feedback = Feedback()
    with speaking(code):
        layers = {key: read_layer(f"{path}|layername={key}") for key in LAYERS if key in names}
        result = read_result(str(path), layers, flat_earth, feedback)
    assert feedback.warnings == []
    return result


def report_lines(folder):
    """Of all three files, less the time of the run and the folder of its result."""
    lines = list(read_page(folder).itertext())
    for name, rows in read_workbook(folder).items():
        lines += [f"{name}: {head}: {cell}" for row in rows for head, cell in row.items()]
    lines += [text for *_, text in read_drawing(folder)[1]]
    return [re.sub(r"\d{4}-\d\d-\d\d.[\d:]+|/(en|ja)/result", "", line) for line in lines]


def changed_copy(result, tmp_path, *statements):
    copy = shutil.copy(result, tmp_path)
    with closing(sqlite3.connect(copy)) as database, database:
        for statement, *values in statements:
            assert database.execute(statement, values).rowcount
    return copy


def reasons(result, check):
    return {
        f.reason for _, own in result.sections.values() for f in own.findings if f.check == check
    }


def test_the_river_has_every_kind_of_text(screened):
    result = screened["en"] / "result.gpkg"
    findings = rows_of(result, "findings")
    checks = {row["check"] for row in findings if row["status"] in ("pass", "fail")}
    assert checks > {"slip_landside", "freeboard", "revetment_facing", "seismic_stage1", "wall_tie"}
    assert "crossing" in {row["question"] for row in findings}
    assert {row["question"] for row in rows_of(result, "answers")} == set(QUESTIONS)
    assert [row["applied"] for row in rows_of(result, "decisions")] == [1, 1]
    assert [row["name"] for row in rows_of(result, "crossings")] == ["Pass", "{reason}"]


@pytest.mark.parametrize("code", OTHER)
def test_the_report_is_that_of_a_run_in_its_own_language(screened, code, tmp_path):
    done = succeeded(code, "report", screened[OTHER[code]] / "result.gpkg", "--out", tmp_path)
    lines, native = report_lines(tmp_path), report_lines(screened[code])
    assert [(a, b) for a, b in zip(lines, native) if a != b] == []
    assert len(lines) == len(native)
    assert "differ" not in done.stderr
    assert {"Pass", "{reason}", "粘性土"} < set(lines)


@pytest.mark.parametrize("code", OTHER)
def test_saving_in_the_other_language_gives_that_language_s_tables(screened, code):
    """With their ids, so that the way back is open too."""
    other, native = (opened(screened[key] / "result.gpkg", code) for key in (OTHER[code], code))
    assert not other.stale
    with speaking(code):
        for question in QUESTIONS:
            assert len(list(other.advice.current(question))) == 1
        for ours, theirs in zip(other.decided_tables(), native.decided_tables()):
            kept = ("fingerprint", "checksum") if ours.name == "answers" else ()
            stored = rows_of(screened[code] / "result.gpkg", ours.name)
            for row, wanted, as_run in zip(ours.rows, theirs.rows, stored):
                for key in row.keys() - kept:
                    assert row[key] == wanted[key], (ours.name, key)
                assert bool(row.get("message_ids")) == bool(as_run.get("message_ids"))


def test_a_finding_stores_its_message_s_id_and_values(screened):
    rows = rows_of(screened["ja"] / "result.gpkg", "findings")
    row = next(row for row in rows if row["check"] == "crossing" and row["question"])
    ids = json.loads(row["message_ids"])["reason"]
    assert ids["id"] == "{asks} {known}. {how}"
    assert set(ids["values"]) == {"asks", "known", "how"}


def test_edited_text_wins(screened, tmp_path):
    edit = "UPDATE findings SET reason = reason || ? WHERE \"check\" = 'freeboard'", " (seen {x})"
    result = opened(changed_copy(screened["en"] / "result.gpkg", tmp_path, edit), "ja")
    english, native = (opened(screened[key] / "result.gpkg", key) for key in ("en", "ja"))
    assert reasons(result, "freeboard") == {
        t + " (seen {x})" for t in reasons(english, "freeboard")
    }
    assert reasons(result, "crest_width") == reasons(native, "crest_width")
    assert reasons(native, "crest_width") != reasons(english, "crest_width")


@pytest.mark.parametrize(
    "ids", ['{"reason": {"id": "{0.__class__}"}}', "[" * 100_000, "7"], ids=len
)
def test_damaged_ids_leave_the_stored_text(screened, ids, tmp_path):
    tables = "findings", "section_files", "answers", "run"
    damage = [(f"UPDATE {name} SET message_ids = ?", ids) for name in tables]
    result = opened(changed_copy(screened["en"] / "result.gpkg", tmp_path, *damage), "ja")
    english = opened(screened["en"] / "result.gpkg", "en")
    assert reasons(result, "freeboard") == reasons(english, "freeboard")
    assert not result.stale
    assert len(list(result.advice.current("danger"))) == 1


def test_a_result_that_holds_only_text_opens_with_it(tmp_path):
    path = copy_of(RESULTS[0], tmp_path)
    stored = {row["reason"] for row in rows_of(path, "findings") if row["check"] == "freeboard"}
    result = opened(path, "ja")
    assert reasons(result, "freeboard") == stored
    assert not result.stale
    assert all(list(result.advice.current(question)) for question in QUESTIONS)
