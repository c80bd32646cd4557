"""The language changes a run's words, and nothing else."""

import re

import pytest
from rivers import SAFE, THIN_COVER, boring, flat_earth, ground, inputs, survey

from teibo.core.base.feedback import Feedback
from teibo.core.base.language import speaking
from teibo.core.batch.jobs import failed, job_for, result_from
from teibo.core.batch.processes import Processes
from teibo.core.checks.settings import CheckSettings
from teibo.core.commands.screening import dry_run, screen
from teibo.core.results.readiness import readiness_lines
from teibo.core.results.record import summary
from teibo.core.steps.river import Options

ENGLISH = re.compile(r"[A-Za-z]{3,}")
SUNK_FILL = ((5, "盛土(砂)"), (7, "粘土"))


def river():
    """Passing, failing, assumed and missing stretches, with enough sections for two workers."""

    def rising(x, y):
        return ground(x, y) + x / 10_000

    logs = [
        boring(60, SAFE),
        boring(180, THIN_COVER),
        boring(300, SUNK_FILL, tested=False, n_value=8),
        boring(420, ((2, "silty_sand"), (12, "sand")), y=-85, collar=10, tested=False),
    ]
    surveys = [survey(x, rising) for x in (*range(20, 620, 50), 900)]
    return inputs(borings=logs, survey=surveys)


def run(code, cache_path):
    feedback = Feedback()
    with speaking(code), Processes(2, feedback) as runner:
        options = Options(runner=runner, cache_path=cache_path)
        return screen(river(), flat_earth, options, feedback), feedback.warnings


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    cache_path = tmp_path_factory.mktemp("languages") / "cache.sqlite"
    return {code: run(code, cache_path) for code in ("en", "ja")}


def readiness(code):
    with speaking(code):
        table = dry_run(river(), flat_earth, Options(), Feedback())[0][0]
        return table.rows, readiness_lines(table)


def verdicts(screening):
    return [
        (
            (each.subreach.subreach_id, each.subreach.end_km, each.status, each.basis),
            [(f.check, f.status, f.value, f.limit, f.basis) for f in each.findings],
        )
        for each in screening.screened.subreaches
    ]


def test_numbers_and_verdicts_are_the_same_in_both_languages(runs):
    english, japanese = runs["en"][0], runs["ja"][0]
    assert {each.status for each in english.screened.subreaches} >= {"pass", "fail", "no_data"}
    assert verdicts(japanese) == verdicts(english)
    assert len(runs["ja"][1]) == len(runs["en"][1])


def test_workers_answer_in_japanese_and_never_from_an_english_cache(runs):
    screening, warnings = runs["ja"]
    results = screening.batch.results
    assert len(results) >= 12
    assert screening.batch.reused == 0
    assert not any("プロセス" in text for text in warnings)
    texts = [
        *warnings,
        *(f.reason for each in screening.screened.subreaches for f in each.findings),
    ]
    texts += [text for result in results for text in (*result.assumed, *result.warnings)]
    assert [text for text in texts if ENGLISH.search(text)] == []
    assert any("透水係数（既定値）" in text for text in texts)
    assert any("（のり尻より下）" in text for text in texts)


def test_readiness_finds_and_groups_the_same_doubts_in_japanese():
    (english_rows, english), (japanese_rows, japanese) = readiness("en"), readiness("ja")
    assert [row["state"] for row in japanese_rows] == [row["state"] for row in english_rows]
    counts = re.findall(r"doubtful in (\d+) of", "\n".join(english))
    assert len(counts) > 2
    assert re.findall(r"のうち (\d+)）", "\n".join(japanese)) == counts
    assert [line for line in japanese if ENGLISH.search(line)] == []


def test_summaries_keep_their_columns_in_japanese(runs):
    with speaking("ja"):
        lines = summary(runs["ja"][0].screened)[1:-1] + readiness("ja")[1][-4:-1]
    # In Shift_JIS a character has as many bytes as it takes places.
    assert {line.encode("cp932").index(b" km") for line in lines} == {23}


def test_a_failed_job_keeps_its_language_where_another_is_spoken(runs):
    with speaking("ja"):
        job = job_for(runs["ja"][0].cuts[0].section, CheckSettings(), ["seepage"])
    with speaking("en"):
        answer = failed(job, "its worker process died twice")
    with speaking("ja"):
        result = result_from(answer, "")
    assert result.status == "error"
    assert {f.reason for f in result.findings} == {"計算プロセスが 2 回続けて異常終了"}
