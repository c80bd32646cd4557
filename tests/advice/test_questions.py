"""Repairs, dangerous levels and places to drill, asked of a result on the command line."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
import rivers
from reports import read_page, read_workbook, text
from rivers import flags, rows_of, write_csv

from teibo.cli.main import main

EXAMPLE = Path(__file__).parents[2] / "examples/clay_levee_on_sand.json"
PRICES = {"fill_m3": 3000, "excavation_m3": 1500, "drain_m3": 9000, "channel_m": 20000}
PRICES.update(sheet_m2=2500, pile_m2=30000, paving_m2=4000, well_m=50000)


def teibo(*arguments):
    return main(list(map(str, arguments)))


@pytest.fixture(scope="module")
def asked(tmp_path_factory):
    """The test river's files, and its result with all three answers."""
    folder = tmp_path_factory.mktemp("asked")
    files, out = rivers.write_river(folder), folder / "out.gpkg"
    prices = write_csv(folder / "prices.csv", [{"項目": k, "単価": v} for k, v in PRICES.items()])
    assert teibo("screen", *flags(files), "--out", out) == 0
    with closing(sqlite3.connect(out)) as database, database:
        database.execute("CREATE TABLE my_notes AS SELECT 'mine' AS note")
    assert teibo("strengthen", out, "--prices", prices) == 0
    assert teibo("danger", out) == 0
    assert teibo("drill", out) == 0
    return files, shutil.copy(out, folder / "first.gpkg")


@pytest.fixture
def out(asked):
    """That result afresh, always at one path, whose cache is used."""
    return shutil.copy(asked[1], asked[1].with_name("out.gpkg"))


def test_the_failing_subreach_alone_gets_the_cheapest_design_with_its_totals(out):
    (row,) = rows_of(out, "countermeasures")
    assert (row["start_km"], row["end_km"]) == pytest.approx((0.3, 0.7), abs=1e-3)
    assert row["outcome"] == "sized" and row["length_m"] == pytest.approx(400, abs=1)
    by_hand = sum(price * (row[key] or 0) for key, price in PRICES.items())
    assert row["cost"] == pytest.approx(by_hand, rel=1e-3) and by_hand > 0
    passing = [each for each in rows_of(out, "countermeasure_options") if each["status"] == "pass"]
    assert min(each["cost_per_m"] for each in passing) * 400 == pytest.approx(row["cost"], rel=3e-3)
    assert [each["status"] for each in rows_of(out, "subreaches")] == ["pass", "fail", "no_data"]
    assert rows_of(out, "my_notes") == [{"note": "mine"}]


def test_the_design_once_built_turns_green_just_as_far_as_it_goes(asked, out, tmp_path):
    planned = [{k: v for k, v in r.items() if v is not None} for r in rows_of(out, "planned_works")]
    half = write_csv(tmp_path / "half.csv", [{**row, "end_km": 0.55} for row in planned])
    for works, statuses in (
        (f"{out}|layername=planned_works", ["pass", "pass", "no_data"]),
        (half, ["pass", "pass", "fail", "no_data"]),
    ):
        after = tmp_path / "after.gpkg"
        assert teibo("screen", *flags(asked[0]), "--works", works, "--out", after) == 0
        rows = rows_of(after, "subreaches")
        assert [row["status"] for row in rows] == statuses
        assert [bool(row["works_class"]) for row in rows[:3]] == [False, True, False]
    assert rows[1]["end_km"] == pytest.approx(0.55)


def test_the_dangerous_level_agrees_with_the_verdicts(out):
    passing, failing, unknown = rows_of(out, "danger_levels")
    assert (failing["rank"], passing["rank"], unknown["rank"]) == (1, 2, None)
    assert 10 < failing["level_z_m"] < 13 <= passing["level_z_m"] <= 14
    assert failing["check"] == "uplift"
    assert failing["above_high_water_m"] == pytest.approx(failing["level_z_m"] - 13)
    assert (unknown["outcome"], unknown["level_z_m"]) == ("no_data", None)


def test_the_next_boring_goes_where_the_soils_are_not_known(out):
    (site,) = rows_of(out, "boring_sites")
    assert (site["why"], site["km"]) == ("no_data", pytest.approx(0.85, abs=0.051))
    assert site["settled_m"] == pytest.approx(300, abs=1)
    assert rows_of(out, "sensitivity")[2]["outcome"] == "no_verdict"


def test_a_new_run_keeps_only_the_answers_whose_sections_are_the_same(asked, out, tmp_path):
    before = rows_of(out, "danger_levels")
    stricter = {"action": "alpha", "bank": "left", "start_km": 0.3, "end_km": 0.7}
    decisions = write_csv(tmp_path / "d.csv", [{**stricter, "alpha2": 1.3, "reason": "boils"}])
    assert teibo("screen", *flags(asked[0]), "--decisions", decisions, "--out", out) == 0
    kept, changed, _ = rows_of(out, "danger_levels")
    assert kept["level_z_m"] == before[0]["level_z_m"]
    assert (changed["outcome"], changed["level_z_m"]) == ("not_asked", None)
    assert rows_of(out, "countermeasures")[0]["outcome"] == "not_asked"
    assert rows_of(out, "planned_works") == []
    assert "danger_levels" in {row["f_table_name"] for row in rows_of(out, "layer_styles")}


def test_the_report_has_all_three_and_leaves_out_an_answer_that_was_edited(out, tmp_path, capsys):
    with closing(sqlite3.connect(out)) as database, database:
        database.execute(
            "UPDATE answers SET answer = replace(answer, 'uplift', 'slip_landside')"
            " WHERE question = 'danger' AND answer LIKE '%uplift%'"
        )
    assert teibo("report", out, "--out", tmp_path) == 0
    assert "Stored answers that were edited" in capsys.readouterr().err
    page, design = text(read_page(tmp_path)), rows_of(out, "countermeasures")[0]["design"]
    assert design in page and "not yet worked out, and left out here: 1" in page
    assert "Where to patrol first" in page and "not a probability of failure" in page
    assert {"Countermeasures", "Next borings"} <= set(read_workbook(tmp_path))


def test_json_holds_each_strengthened_section_whole(asked, out, tmp_path, capsys):
    prices = asked[1].with_name("prices.csv")
    assert teibo("strengthen", out, "--prices", prices, "--json") == 0
    (line,) = capsys.readouterr().out.splitlines()
    best = json.loads(line)["options"][0]
    (tmp_path / "best.json").write_text(json.dumps(best["section"]))
    assert teibo("section", tmp_path / "best.json", "--json") == 0
    assert best["status"] == json.loads(capsys.readouterr().out)["status"] == "pass"


def test_a_file_that_is_refused_does_not_stop_the_others(tmp_path, capsys):
    (tmp_path / "bad.json").write_text("{")
    given = tmp_path / "bad.json", EXAMPLE, "--level-step-m", 0.5, "--jobs", 1
    assert teibo("danger", *given, "--json", "--report", tmp_path) == 1
    bad, good = map(json.loads, capsys.readouterr().out.splitlines())
    assert (bad["status"], good["outcome"]) == ("error", "level")
    assert f"{good['level_z_m']:.2f} m" in (tmp_path / "danger.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        (["--subreach", "nowhere"], "no sub-reach nowhere"),
        (["--fs-decimals", "2"], "keeps the check settings"),
        ([EXAMPLE], "give a result by itself"),
    ],
)
def test_a_refusal_leaves_the_result_alone(out, capsys, more, cause):
    before = out.read_bytes()
    assert teibo("danger", out, *more) == 2
    assert cause in capsys.readouterr().err and out.read_bytes() == before


def test_a_wall_is_not_asked_an_earth_levee_s_questions(tmp_path, capsys):
    wall = json.loads((EXAMPLE.parent / "structures/l_wall.json").read_text("utf-8"))
    wall = {key: value for key, value in wall.items() if key not in ("format", "name", "layers")}
    section = {**json.loads(EXAMPLE.read_text("utf-8")), "wall": wall}
    (tmp_path / "wall.json").write_text(json.dumps(section))
    for command in ("strengthen", "danger", "drill"):
        assert teibo(command, tmp_path / "wall.json") == 0
        assert "This is a wall" in capsys.readouterr().out
