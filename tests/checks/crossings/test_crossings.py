"""Sluices and culverts. The high water stands 3 m over the land."""

from dataclasses import astuple, replace

import numpy as np
import pytest
import rivers
from rivers import DESIGN, boring, centerline, flat_earth, rows_of, survey
from shapely.geometry import LineString, MultiLineString, Point

from teibo.core.base.feedback import Feedback
from teibo.core.base.language import speaking
from teibo.core.checks.crossings.check import check_sluice
from teibo.core.checks.crossings.river import sluices_of
from teibo.core.commands.screening import dry_run, paint_layers, screen
from teibo.core.commands.templates import write_templates
from teibo.core.errors import InputError
from teibo.core.io.layers import Feature, Layer
from teibo.core.report.sheet import river_sheets
from teibo.core.results.crossings import crossing_tables
from teibo.core.results.decisions.decision import Decision
from teibo.core.results.reading import read_result
from teibo.core.results.recheck import with_decisions
from teibo.core.steps.river import Options
from teibo.core.steps.tables import cuts_table, subreaches_table

SHAPE = [{**DESIGN, "discharge_m3_s": 300}]
OPTIONS = Options(groups=("shape",))
AT = {"bank": "left", "km": 0.5, "name": "No. 1"}
SAND = ((4, "clay"), (20, "sand"))


def screened(*crossings, feedback=None, **given):
    given = {"design": SHAPE, "survey": [survey(200), survey(800)], **given}
    inputs = rivers.inputs(**given, **({"crossings": crossings} if crossings else {}))
    return screen(inputs, flat_earth, OPTIONS, feedback or Feedback())


def verdicts(painted):
    return [(round(1000 * each.subreach.end_km), each.status) for each in painted.subreaches]


def sluice(row, **given):
    made = rivers.subreaches(**{"survey": [survey(500)], "crossings": [row], **given})
    return next(found for each in made for found in sluices_of(each))


def as_layer(table):
    shapes = [LineString(xy) if len(xy) > 1 else Point(xy[0]) for xy in table.coordinates]
    rows = zip(table.rows, shapes or [None] * len(table.rows))
    return Layer(table.name, [Feature("row", *each) for each in rows], rivers.CRS)


@pytest.mark.parametrize(
    ("row", "status"),
    [
        (AT, "no_data"),
        ({**AT, "condition": "unknown"}, "no_data"),
        ({**AT, "condition": "Sound"}, "pass"),
        ({"左右岸": "左岸", "距離標": "0k500", "樋門名": "一号", "状態": "健全"}, "pass"),
        ({"at": Point(500, -40), "状態": "損傷あり"}, "fail"),
        ({"at": LineString([(500, -30), (500, -90)]), "condition": "damaged"}, "fail"),
    ],
)
def test_20_m_each_way_go_by_the_condition(row, status):
    painted = screened(row, lines=[centerline(), centerline("right")]).screened
    assert verdicts(painted) == [(480, "pass"), (520, status), (1000, "pass"), (1000, "pass")]
    (finding,) = (f for each in painted.subreaches for f in each.findings if f.check == "crossing")
    assert (finding.status, finding.question) == (status, "crossing" * (status == "no_data"))


@pytest.mark.parametrize("condition", ["sound", "unknown"])
def test_a_failing_section_there_still_fails(condition):
    narrow = [{**DESIGN, "discharge_m3_s": 20_000}]
    there = screened({**AT, "condition": condition}, design=narrow).screened.subreaches[1]
    assert there.status == "fail" and there.governing.check != "crossing"


# Lane: (length / 3 + twice each cutoff) / head, against 7.0 in sand and 3.0 in soft clay.
@pytest.mark.parametrize(
    ("more", "log", "status", "value", "limit"),
    [
        ({"cutoff_depths_m": "2.5;3"}, SAND, "pass", 7.0, 7.0),
        ({"cutoff_depths_m": "2.5;2.97"}, SAND, "fail", 6.98, 7.0),
        ({"cutoff_depths_m": "2.5;3", "invert_z_m": 9.5}, SAND, "fail", 6.0, 7.0),
        ({"condition": None}, SAND, "fail", 10 / 3, 7.0),
        ({"condition": None}, rivers.SAFE, "no_data", 10 / 3, 3.0),
        ({}, rivers.SAFE, "pass", 10 / 3, 3.0),
        # 3 m of water lifts 29.4 / 7.2 = 4.08 m of clay off the sand.
        ({}, ((4, "clay"), (8.0, "clay"), (20, "sand")), "fail", 10 / 3, 7.0),
        ({}, ((4, "clay"), (8.2, "clay"), (20, "sand")), "pass", 10 / 3, 3.0),
        ({"cutoff_depths_m": 4.4}, ((4, "clay"), (8.2, "clay"), (20, "sand")), "fail", 18.8 / 3, 7),
        # With no boring, only what holds in every soil is a verdict.
        ({"length_m": 16}, None, "fail", 16 / 9, 1.8),
        ({"length_m": 17}, None, "no_data", None, None),
        ({"length_m": 76}, None, "no_data", None, None),
        ({"length_m": 77}, None, "pass", 77 / 9, 8.5),
    ],
)
def test_the_creep_path_by_hand(more, log, status, value, limit):
    row = {**AT, "condition": "sound", "length_m": 30, **more}
    finding = check_sluice(sluice(row, borings=[boring(500, log)] if log else []))
    assert (finding.status, finding.value, finding.limit) == (status, pytest.approx(value), limit)


@pytest.mark.parametrize(
    "cell", ["2.5;3", "2.5, 3", "2.5m 3m", "２．５、３", "[2.5, 3.0]", "2,5;3"]
)
def test_cutoffs_as_people_write_them(cell):
    assert sluice({**AT, "遮水矢板長": cell}).cutoff_depths_m == (2.5, 3)


def test_a_comma_between_cutoffs_goes_by_the_row_s_decimal_mark():
    assert sluice({**AT, "cutoff_depths_m": "2,5"}).cutoff_depths_m == (2, 5)
    assert sluice({**AT, "km": "0,5", "cutoff_depths_m": "2,5"}).cutoff_depths_m == (2.5,)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ({**AT, "condition": "so-so"}, "row 1: condition is 'so-so'; write sound"),
        ({"km": 0.5}, "give the bank"),
        ({"bank": "left", "name": "A"}, "neither a geometry nor a km"),
        ({**AT, "length_m": -3}, "length_m"),
        ({**AT, "cutoff_depths_m": "3;300"}, "cutoff_depths_m '3;300' is outside"),
        ({**AT, "cutoff_depths_m": "deep"}, "is not a number"),
        ({"at": Point(500, -60), "cutoff_depths_m": "2,5"}, "one number or two"),
    ],
)
def test_bad_rows_are_refused_by_name(row, message):
    with pytest.raises(InputError, match=message):
        sluice(row)


@pytest.mark.parametrize("place", [{"bank": "left", "km": 0.5}, {"at": Point(500, -70)}])
@pytest.mark.parametrize(
    "lines",
    [
        [centerline(end=0.495), centerline(start=0.505)],
        [centerline(at=MultiLineString([[(0, -60), (495, -60)], [(505, -60), (1000, -60)]]))],
    ],
)
def test_one_in_a_gap_of_the_line_speaks_for_both_sides(place, lines):
    painted = screened({**place, "condition": "damaged"}, lines=lines).screened
    assert verdicts(painted) == [(475, "pass"), (495, "fail"), (525, "fail"), (1000, "pass")]
    assert [row["km"] for row in crossing_tables(painted)[0].rows] == [0.5]


def test_damage_fails_where_the_ground_is_not_known():
    def holed(x, y):
        return np.where(abs(x - 500) < 45, np.nan, rivers.ground(x, y))

    inputs = rivers.inputs(
        design=SHAPE, dem=[rivers.raster(holed)], crossings=[{**AT, "condition": "damaged"}]
    )
    assert (520, "fail") in verdicts(screen(inputs, flat_earth, OPTIONS, Feedback()).screened)


def test_a_run_says_once_what_it_has_not_considered():
    for rows, count, left_out in (([], 1, 0), ([AT], 0, 0), ([{**AT, "km": 7}], 0, 1)):
        feedback = Feedback()
        tables = {t.name: t for t in screened(*rows, feedback=feedback).tables}
        assert sum("not considered" in text for text in feedback.warnings) == count
        assert sum("left out" in text for text in feedback.warnings) == left_out
        assert ("crossings" in tables) == bool(rows)


def test_a_dry_run_lists_the_question():
    inputs = rivers.inputs(design=SHAPE, survey=[survey(500)], crossings=[AT])
    rows = dry_run(inputs, flat_earth, OPTIONS, Feedback())[0][0].rows
    assert ["condition is No. 1?" in row["missing"] for row in rows] == [False, True, False]


@pytest.mark.parametrize(("condition", "status"), [("unknown", "no_data"), ("damaged", "fail")])
def test_it_outlasts_reopening_the_steps_and_decisions(condition, status):
    screening = screened({**AT, "condition": condition})
    expected = [(480, "pass"), (520, status), (1000, "pass")]
    layers = {table.name: as_layer(table) for table in screening.tables}
    result = read_result("result", layers, flat_earth, Feedback())
    assert verdicts(result.screened) == expected and not result.stale
    assert [t.rows for t in result.decided_tables()] == [
        t.rows for t in screening.result.decided_tables()
    ]
    assert not any(sheet.solved(["shape"]).differences() for sheet in river_sheets(result))

    made = subreaches_table([part.subreach for part in result.automatic])
    rows = [row for row in layers["findings"].features if row.values["check"] != "crossing"]
    steps = as_layer(made), as_layer(cuts_table(screening.cuts)), Layer("findings", rows)
    painted = paint_layers(steps, [], rivers.inputs(), flat_earth, OPTIONS, Feedback()).screened
    assert verdicts(painted) == expected

    def decided(*ranges):
        made = [Decision("split" if a == b else "merge", "", "left", a, b) for a, b in ranges]
        return verdicts(with_decisions(result, made, flat_earth, Feedback()).screened)

    assert decided((0, 1)) == [(1000, status)]
    assert decided((0.49, 0.49)) == [(480, "pass"), (490, status), (520, status), (1000, "pass")]
    assert decided((0, 1), (0.4, 0.4), (0.49, 0.49)) == [
        (400, "pass"),
        (490, status),
        (1000, status),
    ]

    cut_short = [replace(f, values={**f.values, "crossings": '[{"na'}) for f in steps[0].features]
    with pytest.raises(InputError, match="crossings is damaged or cut short"):
        read_result(
            "result",
            {**layers, "automatic_subreaches": replace(steps[0], features=cut_short)},
            flat_earth,
            Feedback(),
        )


def test_the_seepage_map_shows_no_pass_at_an_open_crossing():
    inputs = rivers.inputs(
        [centerline(end=0.04)], [boring(20)], survey=[survey(20)], crossings=[{**AT, "km": 0.02}]
    )
    (each,) = screen(inputs, flat_earth, Options(), Feedback()).screened.subreaches
    assert {f.status for f in each.findings if f.check != "crossing"} <= {"pass", "not_required"}
    assert each.group_status("seepage") == "no_data"


def test_the_template_is_read_as_it_is_written(tmp_path):
    write_templates(tmp_path)
    headers = (tmp_path / "crossings.csv").read_text(encoding="utf-8-sig").strip().split(",")
    found = sluice(dict(zip(headers, ("左岸", "0.5", "A", "健全", "30", "2;3", "9"))))
    assert astuple(found)[:6] == ("A", "sound", 30, (2, 3), 9, 0.5)


def test_the_question_is_put_in_japanese():
    with speaking("ja"):
        assert check_sluice(sluice({**AT, "name": "一号樋門"})).reason.startswith("一号樋門はどの")


def test_the_command_maps_and_reports_them(tmp_path):
    files = {
        "centerline": rivers.write_geojson(tmp_path / "line.geojson", [centerline()]),
        "design": rivers.write_csv(tmp_path / "design.csv", SHAPE),
        "survey": rivers.write_geojson(tmp_path / "survey.geojson", [survey(200)]),
    }
    rows = [{**AT, "name": "<b>A", "condition": "damaged"}, {**AT, "km": 0.8}]
    given = ["--crossings", rivers.write_csv(tmp_path / "crossings.csv", rows)]
    out, report = tmp_path / "out.gpkg", tmp_path / "report"
    for more in ([], given):
        flags = *rivers.flags(files), *more, "--checks", "shape", "--out", out, "--report", report
        done = rivers.teibo("screen", *flags)
        assert done.returncode == 0, done.stderr
        page = next(report.glob("*.html")).read_text(encoding="utf-8")
        assert (done.stdout + done.stderr).count("not considered") == (not more)
        assert ("not considered" in page, "&lt;b&gt;A" in page) == (not more, bool(more))
    assert 'class="alert"' not in page
    found = [(row["name"], row["km"], row["status"]) for row in rows_of(out, "crossings")]
    assert found == [("<b>A", 0.5, "fail"), ("No. 1", 0.8, "no_data")]
    findings = [row for row in rows_of(out, "findings") if row["check"] == "crossing"]
    assert [row["question"] for row in findings] == [None, "crossing"]
