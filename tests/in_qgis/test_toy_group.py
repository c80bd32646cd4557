"""A group that is one folder and one line reaches every part of the product.

The crest is 6 m wide. The road has to be 3 m up to km 0.3 and 5.5 m up to km 0.6; then it has no
width, and from km 0.8 the levee is a wall.
"""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import rivers
from reports import read_page, read_workbook, text
from rivers import DESIGN, centerline, rows_of, write_csv, write_geojson

ROOT = Path(__file__).resolve().parents[2]
WIDTHS_CM = {0: 300, 0.3: 550, 0.6: "", 1: ""}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """It holds a copy of Teibo with the toy group, and a river."""
    folder = tmp_path_factory.mktemp("toy")
    left_out = shutil.ignore_patterns(".*", "tests", "docs", "benchmarks", "teibo*", "build")
    shutil.copytree(ROOT, folder / "teibo", ignore=left_out)
    shutil.copytree(ROOT / "tests/toy_group", folder / "teibo/core/checks/patrol")
    listed = folder / "teibo/core/checks/groups.py"
    listed.write_text(listed.read_text().replace('    "walls",\n', '    "walls",\n    "patrol",\n'))
    subprocess.run([sys.executable, folder / "teibo/scripts/translations.py"], check=True)

    wall = {"kind": "double_sheet_pile", "crest_z_m": 14, "ground_z_m": 10, "tie_depth_m": 1}
    wall.update(embedment_m=16, width_m=8)
    lines = [centerline(end=0.8), centerline(start=0.8, **wall)]
    write_geojson(folder / "line.geojson", lines)
    write_geojson(folder / "survey.geojson", [rivers.survey(x) for x in (100, 500, 700, 900)])
    design = [{**DESIGN, "km": km, "管理用通路幅(cm)": cm} for km, cm in WIDTHS_CM.items()]
    write_csv(folder / "design.csv", design)
    return folder


def teibo(folder, *arguments):
    command = [sys.executable, "-m", "teibo", *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def screen(folder, out, *more):
    files = {"centerline": "line.geojson", "design": "design.csv", "survey": "survey.geojson"}
    teibo(folder, "screen", *rivers.flags(files), "--jobs", "1", "--out", out, *more)
    return rows_of(folder / out, "subreaches")


def patrol(rows):
    return [(row["end_km"], row["patrol_class"], row["patrol_status"]) for row in rows]


EXPECTED = [
    (0.3, "road 3 m", "pass"),
    (0.6, "road 5.5 m", "fail"),
    (0.8, None, "no_data"),
    (1.0, None, "no_data"),
]


@pytest.fixture(scope="module")
def screened(folder):
    return screen(folder, "cli.gpkg")


def test_its_column_calls_for_it_and_cuts_the_river(screened):
    assert patrol(screened) == EXPECTED
    assert screened[1]["patrol_room_m"] == pytest.approx(6 - 2 * 0.5, abs=0.01)
    assert (screened[1]["status"], screened[1]["governing"]) == ("fail", "patrol_room")


def test_a_pass_on_a_borrowed_shape_is_assumed(folder):
    write_geojson(folder / "far.geojson", [rivers.survey(500)])
    files = {"centerline": "line.geojson", "design": "design.csv", "survey": "far.geojson"}
    teibo(folder, "screen", *rivers.flags(files), "--jobs", "1", "--out", "far.gpkg")
    first = rows_of(folder / "far.gpkg", "subreaches")[0]
    assert (first["patrol_status"], first["patrol_basis"]) == ("pass", "assumed")


def test_it_is_no_data_at_a_wall(folder, screened):
    name = screened[3]["patrol_section_id"]
    findings = {
        f["check"]: f for f in rows_of(folder / "cli.gpkg", "findings") if name in f.values()
    }
    assert findings["wall_crest"]["status"] == "pass"
    assert findings["patrol_room"]["status"] == "no_data"
    assert "wall" in findings["patrol_room"]["reason"]


def test_a_reopened_result_gives_it_to_the_report_and_the_workbook(folder, screened):
    teibo(folder, "report", "cli.gpkg", "--out", "report")
    page = text(read_page(folder / "report"))
    assert "Room for the patrol road" in page and "The road has 5.00 m between the verges." in page
    rows = next(own for own in read_workbook(folder / "report").values() if "Reach ID" in own[0])
    assert [row["Patrol road verdict"] for row in rows] == ["Pass", "Fail", "No data", "No data"]
    assert rows[1]["Class for patrol road"] == "road 5.5 m"


def test_its_japanese_comes_from_its_own_folder(folder, screened):
    teibo(folder, "report", "cli.gpkg", "--out", "ja", "--lang", "ja")
    page = text(read_page(folder / "ja"))
    assert "管理用通路に使える幅" in page and "両側の路肩 0.5 m" in page and "verges" not in page


def test_a_merge_keeps_both_classes_and_the_worse_verdict(folder):
    merge = {"action": "merge", "bank": "left", "start_km": 0, "end_km": 0.6}
    write_csv(folder / "merge.csv", [merge])
    merged = screen(folder, "merged.gpkg", "--decisions", "merge.csv", "--checks", "patrol")
    assert patrol(merged)[0] == (0.6, "road 3 m / road 5.5 m", "fail")


def test_the_template_and_a_section_file_have_it(folder):
    teibo(folder, "template", "tables")
    assert "road_width_m (管理用通路幅)" in (folder / "tables/design.csv").read_text("utf-8-sig")
    section = json.loads((ROOT / "examples/clay_levee_on_sand.json").read_text("utf-8"))
    (folder / "one.json").write_text(json.dumps({**section, "patrol": {"road_width_m": 19}}))
    found = json.loads(teibo(folder, "section", "one.json", "--json", "--verge-m", "1"))
    (finding,) = (each for each in found["findings"] if each["check"] == "patrol_room")
    assert finding["status"] == "fail" and "two verges of 1 m" in finding["reason"]


def test_qgis_takes_its_field_and_its_setting_and_shows_it_on_the_map_and_in_the_dock(folder):
    design = [{**DESIGN, "km": km, "w": cm and cm / 100} for km, cm in WIDTHS_CM.items()]
    parameters = {
        "CENTERLINE": folder / "line.geojson",
        "SURVEY": folder / "survey.geojson",
        "DESIGN": write_csv(folder / "picked.csv", design),
        "DESIGN_ROAD_WIDTH_M_FIELD": "w",
        "VERGE_M": 0.4,
        "JOBS": 1,
        "OUTPUT": folder / "qgis.gpkg",
    }
    (folder / "parameters.json").write_text(json.dumps(parameters, default=str))
    settings = folder / "profiles/default/QGIS/QGIS3.ini"
    settings.parent.mkdir(parents=True)
    settings.write_text("[core]\nNewsFeed\\httpsfeedqgisorg\\disabled=true\n")
    own = Path(sys.executable).parent
    qgis = [shutil.which("qgis.bin", path=own) or "qgis", "--nologo", "--noversioncheck"]
    qgis += ["--lang", "en_US", "--profiles-path", folder]
    qgis += ["--code", Path(__file__).with_name("toy_group_in_window.py")]
    env = {k: v for k, v in os.environ.items() if k not in ("PYTHONPATH", "QT_QPA_PLATFORM")}
    env["PATH"] = f"{own}{os.pathsep}{os.defpath}"
    window = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1440x900x24"]
    subprocess.run([*window, "timeout", "300", *qgis], cwd=folder, env=env, check=True)
    assert [path.read_text() for path in folder.glob("error.txt")] == []

    rows = rows_of(folder / "qgis.gpkg", "subreaches")
    assert patrol(rows) == EXPECTED
    assert rows[1]["patrol_room_m"] == pytest.approx(6 - 2 * 0.4, abs=0.01)
    shown = json.loads((folder / "shown.json").read_text())
    assert (shown["style"], shown["tab"]) == ("Patrol road verdict", "Patrol road")
    assert any("\"patrol_status\" = 'fail'" in rule for rule in shown["rules"])
    assert shown["alias"] == "Room for the patrol road"
    assert "Room for the patrol road" in shown["findings"]
