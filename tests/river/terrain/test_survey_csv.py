"""National cross-section files and km posts.

The river flows south. Its left levee is at east 5100 and its right at 5000; km 0 is at north 20000.
"""

import json
import random
import zipfile
from contextlib import suppress

import numpy as np
import pytest
import rivers
from fuzzing import damaged
from shapely.geometry import LineString, Point
from survey_files import EAST, LINES, POINTS, ZONE, frame, reproject, text
from user_tables import table_from_text

from teibo.core.base.feedback import Feedback
from teibo.core.commands.screening import screen
from teibo.core.errors import InputError
from teibo.core.io.layers import Feature, Layer
from teibo.core.river.chainage.km_posts import read_posts
from teibo.core.river.chainage.line import LeveeLine
from teibo.core.river.design.conditions import DesignProfile
from teibo.core.river.design.table import read_design
from teibo.core.river.inputs import Inputs
from teibo.core.river.settings import RiverSettings
from teibo.core.river.terrain.survey_csv import is_survey_csv, read_survey_csv
from teibo.core.river.terrain.surveys import survey_crossings
from teibo.core.river.terrain.terrain import Terrain
from teibo.core.steps.river import Options

pytestmark = pytest.mark.old_libraries

DESIGN = {**rivers.DESIGN, "hwl_m": 5, "normal_level_m": 0}
# The block wall at 110 is surveyed at its foot, which is the toe.
GROUND = [(-20, 2), (-10, 2), (0, 7), (12, 2), (50, -1), (88, 2), (100, 6), (110, 1.5), (120, 1.5)]
LAID = [[5100 - distance, 20200, z] for distance, z in GROUND]


def write(path, **changes):
    path.write_bytes(text(**changes).encode("cp932"))
    return path


def posts(*banks, named=True, east=EAST, **values):
    features = [
        Feature(
            f"post {bank} {km}",
            {"距離標名": str(km), "左右岸": bank if named else None, **values},
            Point(east[bank], 20000 + 1000 * km),
        )
        for bank in banks or EAST
        for km in (0, 0.2, 0.4)
    ]
    return Layer("posts", features, ZONE)


def table(rows):
    return table_from_text("kp.csv", "\n".join(["KP,LX,LY,RX,RY", *rows]))


def read(paths, layer=None, lines=LINES):
    feedback = Feedback()
    surveys = read_survey_csv(paths, layer or posts(), frame(), feedback, lines)
    return surveys, "\n".join(feedback.warnings)


def test_ground_is_laid_from_the_left_post_to_the_right(tmp_path):
    (survey,), warnings = read([write(tmp_path / "a.csv")])
    assert (survey.km, survey.xyz.tolist(), warnings) == (0.2, LAID, "")


def test_a_skew_section_follows_its_posts(tmp_path):
    layer = table(["0.2,20200,5100,20260,5020"])
    (survey,), _ = read([write(tmp_path / "a.csv")], layer)
    assert survey.xyz[4] == pytest.approx([5060, 20230, -1])


@pytest.mark.parametrize("bank", EAST)
@pytest.mark.parametrize(("named", "lines"), [(True, LINES), (False, LINES), (True, ())])
def test_posts_of_one_bank(tmp_path, bank, named, lines):
    (survey,), warnings = read([write(tmp_path / "a.csv")], posts(bank, named=named), lines)
    assert survey.xyz == pytest.approx(np.array(LAID))
    assert f"only a {bank} post are laid square" in warnings


@pytest.mark.parametrize("form", ["{km},{n},5100,{n},5000", "{km},5100,{n},5000,{n}"])
def test_a_table_of_posts_in_either_axis_order(tmp_path, form):
    layer = table(form.format(km=km / 5, n=20000 + 200 * km) for km in range(40))
    assert read([write(tmp_path / "a.csv")], layer)[0][0].xyz.tolist() == LAID
    assert max(post.km for post in read_posts(layer, frame())) == 3  # the frame's box ends there


def test_a_table_of_posts_in_the_next_zone():
    true = np.array([[x, north] for north in (20200, 20400) for x in (5100, 5000)], float)
    written = reproject(true, ZONE, "EPSG:6676")[:, ::-1].reshape(2, 4)
    layer = table(",".join(map(str, [km, *row])) for km, row in zip((0.2, 0.4), written))
    marks = read_posts(layer, frame())
    assert np.array([mark.xy for mark in marks]) == pytest.approx(true, abs=1e-3)
    assert (marks[3].km, marks[3].bank, marks[3].where) == (0.4, "right", "kp.csv, row 3")


def test_a_table_that_fits_two_ways_or_none_is_refused():
    diagonal = frame([[(1000, 1000), (2000, 2000)]])
    with pytest.raises(InputError, match=r"both in EPSG:6677 with X north and in .* X east"):
        read_posts(table(["0,1200,1200,1250,1150", "0.2,1400,1400,1450,1350"]), diagonal)
    with pytest.raises(InputError, match="do not fall on the centerlines"):
        read_posts(table(["0,20200,6100,20200,6000", "0.2,20400,6100,20400,6000"]), frame())


@pytest.mark.parametrize(
    ("layer", "cause"),
    [
        (posts(east={"left": 5100, "right": 4990}), "100.0 m apart, but 110.0 m"),
        (posts(east={"left": 5000, "right": 5100}), "mirrored"),
        (posts(河川名="別川"), "no post at km 0.2 of 試川"),
        (posts(撤去日="20100401"), "holds no km posts"),
        (posts(east={"left": 95100, "right": 95000}), "none of its posts is near"),
        (Layer("posts", posts().features), "no coordinate system"),
        (table(["0.2,20200,5100,20200,5000", "0.2,20300,5100,20300,5000"]), "both the left post"),
    ],
)
def test_posts_that_contradict_the_file(tmp_path, layer, cause):
    with pytest.raises(InputError, match=cause):
        read([write(tmp_path / "a.csv")], layer)


def test_a_bad_file_does_not_stop_the_rest(tmp_path):
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        for name, content in {
            "good.CSV": text(),
            "old.csv": text(date=20100101, points=POINTS[1:]),
            "bridge.csv": text(0.4, structure=1),
            "far.csv": text(9.8),
            "short.csv": text(0)[:-30],
            "typo.csv": text(0).replace("0,50,-1", "0,5O,-1"),
            "no km.csv": text("#N/A"),
            "other.csv": "a,b\n1,2",
        }.items():
            archive.writestr(f"横断/{name}", content.encode("cp932"))
    surveys, warnings = read([tmp_path])
    assert [survey.km for survey in surveys] == [0.2, 0.4]
    assert surveys[0].xyz.tolist() == LAID
    for expected in (
        "good.CSV is of the same km",
        "bridge.csv: it is surveyed at a structure",
        "far.csv: posts has no post at km 9.8",
        "short.csv, row 1: it states 15 points, but only 13 follow",
        "typo.csv, row 10: the distance '5O' is not a number",
        "no km.csv, row 1: the km '#N/A' is not a chainage",
        "other.csv: it is not a national cross-section file",
    ):
        assert expected in warnings
    assert is_survey_csv(tmp_path)
    assert is_survey_csv(tmp_path / "all.zip")


def test_other_files_are_not_taken_for_sections(tmp_path):
    (tmp_path / "wide.csv").write_text("\n".join([",".join("1" * 16)] * 5))
    (tmp_path / "a.gpkg").write_bytes(b"SQLite format 3\0")
    assert not any(map(is_survey_csv, [tmp_path, tmp_path / "a.gpkg", tmp_path / "none.csv"]))


def test_sections_strung_together_and_saved_by_a_spreadsheet(tmp_path):
    both = ("横断\n" + text(0.4) + text("0k200")).replace(",", "\t").replace("\r", "\t\t\r")
    (tmp_path / "a.txt").write_bytes(both.encode("utf-16"))
    surveys, _ = read([tmp_path / "a.txt"])
    assert [survey.km for survey in surveys] == [0.2, 0.4]
    assert surveys[0].xyz.tolist() == LAID


def test_the_teshio_section(shared):
    layer = table(["13.2,20200,5100,20200,4503.53"])
    (survey,), warnings = read([shared / "data/cross_sections/WZAA4019.CSV"], layer, LINES[:1])
    # Of 122 points, two each are post tops, stake tops and water, and one is a fence.
    assert (survey.km, len(survey.xyz), warnings) == (13.2, 115, "")
    assert survey.xyz[survey.xyz[:, 2].argmax()] == pytest.approx([5100 - 42.56, 20200, 8.6])


def test_the_yoneshiro_posts(shared):
    path = shared / "data/cross_sections/yoneshirogawa_kui_leftbank_with_elevation.geojson"
    found = json.loads(path.read_text("utf-8"))["features"]
    xy = [each["geometry"]["coordinates"] for each in found]
    points = [Feature("f", each["properties"], Point(at)) for each, at in zip(found, xy)]
    # The layer also states each post's longitude and latitude.
    rows = [Feature("f", each["properties"]) for each in found]
    for layer in (Layer("posts", points, "EPSG:6678"), Layer("posts", rows)):
        marks = read_posts(layer, frame([xy], "EPSG:6678"))
        assert np.array([mark.xy for mark in marks]) == pytest.approx(np.array(xy), abs=0.05)
        assert (marks[1].km, marks[1].bank) == (0.2, "left")


def test_damaged_files_and_posts(tmp_path):
    rng, path, laid = random.Random(1), tmp_path / "a.csv", 0
    rows = b"KP,LX,LY,RX,RY\n0.2,20200,5100,20200,5000\n0.4,20400,5100,20400,5000\n"
    for turn in range(400):
        data = text().encode("cp932")
        path.write_bytes(damaged(rng, data) if turn % 4 else data)
        with suppress(InputError):
            spoilt = damaged(rng, rows).decode("utf-8", "replace")
            for survey in read([path], None if turn % 4 else table_from_text("kp", spoilt))[0]:
                assert np.isfinite(survey.xyz).all()
                laid += 1
    assert 0 < laid < 400


def test_a_section_laid_from_one_post_is_assumed(tmp_path):
    path = write(tmp_path / "a.csv")
    design = DesignProfile("design", read_design(rivers.layer(DESIGN)), LINES[0])

    def assumptions(layer, s_m):
        own = survey_crossings(LINES[0], read([path], layer)[0], Feedback())
        terrain = Terrain(LINES[0], [], design, own, None, RiverSettings())
        return " ".join(terrain.at(s_m).shape.assumptions)

    assert "one km post only" in assumptions(posts("left"), 200)
    assert "one km post only" in assumptions(posts("left"), 260)  # and so is its borrower
    assert "km post" not in assumptions(posts(), 200)


def river_heading(east, north):
    """Both levees of a straight river, 3 km long, and its posts as [km, bank, (east, north)]."""
    ahead = np.array([east, north]) / np.hypot(east, north)
    starts = np.array([5000.0, 20000]) + np.outer([50, -50], [ahead[1], -ahead[0]])
    knots = np.array([[0, 0], [3000, 3.0]])
    lines = [
        LeveeLine(bank, "", bank, np.array([xy, xy + 3000 * ahead]), knots)
        for bank, xy in zip(EAST, starts)
    ]
    return lines, starts + np.arange(0, 3001, 200)[:, None, None] * ahead


def post_table(form, true, tokyo, datum=""):
    """PROJ's own shift between the Tokyo datum and WGS 84 makes the old coordinates."""
    xy = reproject(true.reshape(-1, 2), ZONE, "EPSG:4326")
    if form == "pairs":
        xy = reproject(xy, "EPSG:4326", "EPSG:30169" if tokyo else ZONE)[:, ::-1].reshape(-1, 4)
        head, rows = "KP,LX,LY,RX,RY", [[n / 5, *row] for n, row in enumerate(xy)]
    else:
        xy = reproject(xy, "EPSG:4326", "EPSG:4301") if tokyo else xy
        head = "距離標,左右岸,経度,緯度"
        rows = [[n // 2 / 5, "左右"[n % 2], *row] for n, row in enumerate(xy)]
    lines = [",".join(map(str, [*row, datum])) for row in rows]
    return table_from_text("kp.csv", "\n".join([f"{head},測地系", *lines]))


# The second runs the way of the shift, so that misplaced posts still lie on its levees.
@pytest.mark.parametrize("heading", [(1, 1), (-293, 354)])
@pytest.mark.parametrize("form", ["pairs", "positions"])
def test_posts_on_the_tokyo_datum_are_shifted_or_caught(form, heading):
    lines, true = river_heading(*heading)
    given = frame([line.xy for line in lines]), lines
    for tokyo, datum in ((True, "日本測地系"), (True, "0"), (False, ""), (False, "日本測地系2011")):
        marks = read_posts(post_table(form, true, tokyo, datum), *given)
        assert np.array([mark.xy for mark in marks]) == pytest.approx(true.reshape(-1, 2), abs=2)
    with pytest.raises(InputError, match="better on the old Tokyo datum"):
        read_posts(post_table(form, true, tokyo=True), *given)
    with pytest.raises(InputError, match="row 2: the datum 'Bern' is not known"):
        read_posts(post_table(form, true, True, "Bern"), *given)


def test_a_stated_datum_is_believed_where_the_km_disagree():
    lines, true = river_heading(-293, 354)
    layer = post_table("positions", true, tokyo=True, datum="JGD2011")
    first = read_posts(layer, frame([line.xy for line in lines]), lines)[0]
    assert 400 < np.hypot(*(first.xy - true[0, 0])) < 500


def test_a_point_layer_under_the_wrong_datum_is_caught():
    lines, true = river_heading(1, 1)
    old = reproject(reproject(true[:, 0], ZONE, "EPSG:4326"), "EPSG:4326", "EPSG:30169")
    points = [Feature(f"post {n}", {"km": n / 5}, Point(xy)) for n, xy in enumerate(old)]
    given = frame([line.xy for line in lines]), lines
    with pytest.raises(InputError, match="better on the old Tokyo datum"):
        read_posts(Layer("posts", points, ZONE), *given)
    marks = read_posts(Layer("posts", points, "EPSG:30169"), *given)
    assert np.array([mark.xy for mark in marks]) == pytest.approx(true[:, 0], abs=9)


@pytest.mark.parametrize(("banks", "basis"), [(["left"], "assumed"), (EAST, "measured")])
def test_the_shape_check_of_such_a_section_is_assumed(tmp_path, banks, basis):
    points = [(0, -40, 2), (0, -18, 2), (0, -3, 7), (0, 3, 7), (0, 18, 2), (18, 100, 2), (0, 99, 2)]
    line = {"bank": "left", "start_km": 0, "end_km": 0.4}
    line["at"] = LineString([(5100, 20000), (5100, 20400)])
    layers = {
        "centerline": rivers.layer(line),
        "design": rivers.layer({**DESIGN, "discharge_m3_s": 300}),
        "km_posts": posts(*banks),
    }
    given = Inputs(layers, survey_paths=[write(tmp_path / "a.csv", points=points)])
    tables = screen(given, reproject, Options(groups=("shape",)), Feedback()).tables
    (rows,) = (each.rows for each in tables if each.name == "subreaches")
    assert [(row["status"], row["basis"]) for row in rows] == [("pass", basis)]
