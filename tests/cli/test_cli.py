"""The command line, run as a user runs it."""

import hashlib
import json
import os
import signal
import sqlite3
import subprocess
import sys
import time
import zipfile
from contextlib import closing
from functools import partial

import geopandas
import numpy as np
import pytest
import rasterio
import rivers
from dem_files import tile
from rivers import assert_same_results, flags, rows_of, teibo, write_csv, write_geojson
from sections import levee
from shapely.geometry import LineString, Point, box
from survey_files import text as national_csv

from teibo.core.section.file import section_from_dict

pytestmark = pytest.mark.reuses_answers
SOLVES = pytest.mark.reuses_answers(False)
SURVEYS_M = (*range(110, 710, 50), 810, 910)  # enough for two workers
SECTIONS = len(SURVEYS_M)


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    """The test river's files, and their result."""
    folder = tmp_path_factory.mktemp("plain")
    files = rivers.write_river(folder)
    done = teibo("screen", *flags(files), "--out", folder / "result.gpkg")
    assert done.returncode == 0, done.stderr
    return files, folder / "result.gpkg", done


def screen(files, folder, *more, **changes):
    done = teibo("screen", *flags({**files, **changes}), "--out", folder / "out.gpkg", *more)
    assert "Traceback" not in done.stderr
    return done


def test_the_demo_has_passes_failures_and_a_gap(demo):
    parts = rows_of(demo / "result.gpkg", "subreaches")
    assert {row["seepage_status"] for row in parts} == {"pass", "fail", "no_data", "not_required"}
    assert {row["status"] for row in parts} == {"pass", "fail", "no_data"}
    for group in ("shape", "erosion", "seismic"):
        assert {row[f"{group}_status"] for row in parts} >= {"pass", "fail"}
    assert {row["seismic_stage"] for row in parts} == {"exempt", "stage1", "stage2", "needs_stage3"}
    assert {row["history"] for row in parts} == {"complex", "simple", "new"}
    assert {row["governing"] for row in parts if row["status"] == "fail"} >= {
        "uplift",
        "slip_landside",
    }
    assert (demo / "map.png").read_bytes().startswith(b"\x89PNG")
    assert "made up" in (demo / "README.txt").read_text(encoding="utf-8")


def test_the_demo_does_not_write_over_a_real_project(tmp_path):
    (tmp_path / "design.csv").write_text("mine")
    assert teibo("demo", tmp_path).returncode == 2
    assert (tmp_path / "design.csv").read_text() == "mine"


@pytest.mark.old_libraries
def test_the_result_and_its_summary(plain):
    files, out, done = plain
    parts = rows_of(out, "subreaches")
    assert [row["status"] for row in parts] == ["pass", "fail", "no_data"]
    assert [row["end_km"] for row in parts] == pytest.approx([0.3, 0.7, 1], abs=1e-3)
    assert [line.split()[:3] for line in done.stdout.splitlines()[1:3]] == [
        ["pass", "0.30", "km"],
        ["fail", "0.40", "km"],
    ]
    record = {row["key"]: row for row in rows_of(out, "run")}
    assert record["format"]["value"] == "teibo-result/1"
    assert record["design"]["checksum"] == hashlib.sha256(files["design"].read_bytes()).hexdigest()
    stored = [section_from_dict(json.loads(row["json"])) for row in rows_of(out, "section_files")]
    assert [each.name for each in stored] == [row["section_id"] for row in rows_of(out, "sections")]
    assert geopandas.read_file(out, layer="subreaches").crs.to_epsg() == 6677


@pytest.mark.parametrize("code", [3857, 4326])
@pytest.mark.old_libraries
def test_lengths_are_true_whatever_the_layers_come_in(plain, tmp_path, code):
    files, out, _ = plain
    moved = {name: tmp_path / f"{name}.gpkg" for name in ("centerline", "survey")}
    for name, path in moved.items():
        geopandas.read_file(files[name]).to_crs(code).to_file(path, driver="GPKG")
    assert screen(files, tmp_path, **moved).returncode == 0
    assert_same_results(tmp_path / "out.gpkg", out, 1e-3)


@pytest.mark.old_libraries
def test_japanese_files_give_the_same_result(plain, tmp_path):
    files, out, _ = plain
    folder = tmp_path / "白川 左岸"
    folder.mkdir()
    line = {"左右岸": ["左岸"], "始点": ["0k000"], "終点": ["1K+000"]}
    frame = geopandas.GeoDataFrame(line, geometry=[rivers.centerline()["at"]], crs=6677)
    frame.to_file(folder / "堤防.shp", encoding="cp932")
    (folder / "堤防.cpg").unlink(missing_ok=True)
    headers = (
        "距離標;計画高水位(m);平水位;事前降雨量;計画降雨量;水位上昇時間;高水位継続時間;水位低下速度"
    )
    (folder / "計画.csv").write_text(
        f"計画諸元\n\n{headers}\n０.０k;13;8;100;240;18;4;0,5\n", "cp932"
    )
    done = screen(files, folder, centerline=folder / "堤防.shp", design=folder / "計画.csv")
    assert done.returncode == 0, done.stderr
    assert_same_results(folder / "out.gpkg", out)


@pytest.mark.old_libraries
def test_a_workbook_gives_the_same_result(plain, tmp_path):
    files, out, _ = plain
    book = rivers.write_xlsx(tmp_path / "design.xlsx", [["計画"], [], *zip(*rivers.DESIGN.items())])
    assert screen(files, tmp_path, design=book).returncode == 0
    assert_same_results(tmp_path / "out.gpkg", out)


def test_national_survey_files_with_km_posts_give_the_same_result(plain, tmp_path):
    files, out, _ = plain
    points = [(0, p.y + 60, p.z) for p in rivers.survey(0)["at"].geoms]
    with zipfile.ZipFile(tmp_path / "横断.zip", "w") as archive:
        for km in (0.1, 0.5, 0.9):
            archive.writestr(f"{km}.CSV", national_csv(km, points).encode("cp932"))
    posts = [{"KP": x / 1000, "LX": -60, "LY": x, "RX": 60, "RY": x} for x in (100, 500, 900)]
    assert "km posts" in screen(files, tmp_path, survey=tmp_path / "横断.zip").stderr
    given = {"survey": tmp_path / "横断.zip", "km_posts": write_csv(tmp_path / "kp.csv", posts)}
    done = screen(files, tmp_path, **given)
    assert done.returncode == 0, done.stderr
    assert_same_results(tmp_path / "out.gpkg", out)


def lon_lat_ground(columns, rows, west, north, step):
    lon, lat = np.meshgrid(
        west + step * (np.arange(columns) + 0.5), north - step * (np.arange(rows) + 0.5)
    )
    xy = rivers.flat_earth(np.stack([lon, lat], axis=-1), "lon lat", rivers.CRS)
    return rivers.ground(xy[..., 0], xy[..., 1])


@pytest.mark.parametrize("kind", ["tiles", "gml"])
@pytest.mark.old_libraries
def test_dems_in_degrees(plain, tmp_path, kind):
    files = {key: path for key, path in plain[0].items() if key != "survey"}
    (tmp_path / "dem").mkdir()
    for west in (139.832, 139.839):
        z = lon_lat_ground(700, 300, west, 36.0015, 1e-5)
        if kind == "gml":
            text = tile([f"地表面,{value:.2f}" for value in z.ravel()], west=west, high="699 299")
            text = text.replace(f"36.2 {west + 0.6}", f"36.0015 {west + 0.007}").replace(
                "36.0 ", "35.9985 "
            )
            (tmp_path / "dem" / f"{west}.xml").write_text(text, encoding="utf-8")
            continue
        layout = {"width": 700, "height": 300, "count": 1, "dtype": "float64", "crs": "EPSG:6668"}
        place = rasterio.Affine(1e-5, 0, west, 0, -1e-5, 36.0015)
        with rasterio.open(
            tmp_path / "dem" / f"{west}.tif", "w", "GTiff", transform=place, **layout
        ) as out:
            out.write(z, 1)
    done = screen(files, tmp_path, dem=tmp_path / "dem")
    assert done.returncode == 0, done.stderr
    heights_m = [row["height_m"] for row in rows_of(tmp_path / "out.gpkg", "sections")]
    assert heights_m == pytest.approx([4] * 11, abs=0.06)
    assert [r["status"] for r in rows_of(tmp_path / "out.gpkg", "subreaches")] == [
        "pass",
        "fail",
        "no_data",
    ]


def test_a_recorded_flood_is_run_as_it_is_and_says_so(plain, tmp_path):
    stages = [{"time_h": t, "stage_m": z} for t, z in enumerate([1, 2, 3, 4, 5, 4, 3, 2, 1])]
    record = write_csv(tmp_path / "flood.csv", stages)
    done = screen(plain[0], tmp_path, "--sections", tmp_path / "s", flood=record)
    assert done.returncode == 0, done.stderr
    section = json.loads((tmp_path / "s/L1_0.100.json").read_text(encoding="utf-8"))
    assert max(z for _, z in section["river_t_h_z_m"]) == 12  # 4 m over the normal level
    assert rows_of(tmp_path / "out.gpkg", "sections")[0]["basis"] == "assumed"


@pytest.mark.old_libraries
def test_a_dry_run_lists_and_maps_what_is_missing(plain, tmp_path):
    done = screen(plain[0], tmp_path, "--dry-run")
    assert done.returncode == 0
    assert "missing: left bank, km 0.700 to 1.000: no boring" in done.stdout
    assert [path.name for path in tmp_path.iterdir()] == ["out.dry-run.gpkg"]
    assert rows_of(tmp_path / "out.dry-run.gpkg", "readiness")[-1]["state"] == "missing"


def no_crs(folder):
    geopandas.GeoDataFrame({"code": [10704]}, geometry=[box(0, 0, 9, 9)]).to_file(folder / "a.shp")
    return {"landforms": folder / "a.shp"}


def undeclared_metres(folder):
    path = write_geojson(folder / "a.geojson", [rivers.centerline(start=0.2)])
    data = json.loads(path.read_text())
    path.write_text(json.dumps({key: value for key, value in data.items() if key != "crs"}))
    return {"centerline": path}


def swapped(folder):
    far = {**rivers.centerline(), "at": LineString([(30000, -60), (31000, -60)])}
    damage = write_geojson(folder / "a.geojson", [{"at": Point(-60, 30500)}])
    survey = write_geojson(folder / "s.geojson", [rivers.survey(30500)])
    return {
        "centerline": write_geojson(folder / "l.geojson", [far]),
        "damage": damage,
        "survey": survey,
    }


def not_a_layer(folder):
    (folder / "a.gpkg").write_text("nothing")
    return {"centerline": folder / "a.gpkg"}


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (no_crs, ["a.shp", "no coordinate system"]),
        (undeclared_metres, ["a.geojson", "CRS is missing or wrong"]),
        (swapped, ["a.geojson", "X and Y swapped"]),
        (not_a_layer, ["a.gpkg", "cannot be read"]),
        (lambda f: {"dem": f / "none.tif"}, ["none.tif", "no such file"]),
        (lambda f: {"checks": "wind"}, ["wind", "seepage"]),
        (lambda f: {"spacing": 0}, ["spacing"]),
        (
            lambda f: {"design": write_csv(f / "d.csv", [{**rivers.DESIGN, "hwl_m": "high"}])},
            ["d.csv, row 2", "hwl_m", "high"],
        ),
    ],
)
@pytest.mark.old_libraries
def test_a_refusal_names_its_cause_and_leaves_the_earlier_result(plain, tmp_path, spoil, words):
    (tmp_path / "out.gpkg").write_bytes(b"earlier")
    done = screen(plain[0], tmp_path, **spoil(tmp_path))
    assert done.returncode == 2
    assert all(word in done.stderr for word in words), done.stderr
    assert (tmp_path / "out.gpkg").read_bytes() == b"earlier"
    assert not list(tmp_path.glob(".teibo*"))


def test_an_input_is_never_overwritten(plain, tmp_path):
    geopandas.read_file(plain[0]["centerline"]).to_file(tmp_path / "out.gpkg", driver="GPKG")
    done = screen(plain[0], tmp_path, centerline=tmp_path / "out.gpkg")
    assert (done.returncode, "also an input" in done.stderr) == (2, True)


def test_one_bad_log_does_not_stop_the_river(plain, tmp_path):
    (tmp_path / "bad.xml").write_text("<ボーリング情報><標題", encoding="utf-8")
    done = screen(plain[0], tmp_path, "--borings", tmp_path / "bad.xml")
    assert (done.returncode, "bad.xml" in done.stderr) == (0, True)
    assert_same_results(tmp_path / "out.gpkg", plain[1])


@pytest.mark.old_libraries
def test_section_prints_one_object_a_line_and_goes_past_a_bad_file(tmp_path):
    (tmp_path / "a.json").write_text(json.dumps(levee(name="左岸 $1$")))
    (tmp_path / "b.json").write_text("{")
    done = teibo("section", tmp_path, "--json", "--plot", tmp_path / "plots")
    good, bad = map(json.loads, done.stdout.splitlines())
    assert (done.returncode, bad["status"], good["name"]) == (1, "error", "左岸 $1$")
    assert (good["fs_required"], good["uplift_ratio"]) == (1.3, None)
    assert set(good["findings"][0]) >= {
        "check",
        "status",
        "value",
        "limit",
        "unit",
        "reason",
        "clause",
    }
    assert (tmp_path / "plots/a.png").stat().st_size > 10_000
    alone = teibo("section", tmp_path / "b.json", "--json")
    assert (alone.returncode, alone.stdout, "b.json, line 1" in alone.stderr) == (2, "", True)


@pytest.mark.old_libraries
def test_the_boring_table_can_be_fed_back_in(demo, tmp_path):
    first = teibo("borings", demo / "borings", "--json", "--out", tmp_path / "logs.gpkg")
    again = teibo("borings", tmp_path / "logs.gpkg", "--json")
    ours, theirs = (
        [json.loads(line) for line in done.stdout.splitlines()] for done in (first, again)
    )
    assert len(ours) == len(rows_of(tmp_path / "logs.gpkg", "borings")) == 20
    assert [(b["name"], b["lon"], b["layers"]) for b in ours] == [
        (b["name"], b["lon"], b["layers"]) for b in theirs
    ]


def test_templates_and_the_flood_are_commands(tmp_path):
    assert teibo("template", tmp_path).returncode == 0
    assert "計画高水位" in (tmp_path / "design.csv").read_text(encoding="utf-8-sig")
    stages = [{"time_h": t, "stage_m": z} for t, z in enumerate([1, 2, 3, 4, 5, 5, 4, 3, 2, 1])]
    done = teibo(
        "flood", write_csv(tmp_path / "a.csv", stages), "--hwl", 5, "--normal-level", 1, "--json"
    )
    found = json.loads(done.stdout)
    assert [found[key] for key in ("rise_h", "peak_h", "fall_m_h")] == pytest.approx(
        [4, 1, 1], abs=0.02
    )


def write_long_river(folder):
    """Its sections all differ."""
    files = rivers.write_river(folder)
    write_geojson(files["survey"], [rivers.survey(x) for x in SURVEYS_M])
    write_csv(files["design"], [rivers.DESIGN, {**rivers.DESIGN, "km": 1, "hwl_m": 13.5}])
    write_csv(files["borings"], [row for x in (110, 510, 910) for row in rivers.boring(x)])
    return files


@pytest.fixture
def long_river(tmp_path):
    return write_long_river(tmp_path)


@pytest.fixture(scope="module")
def in_one_process(tmp_path_factory):
    """The long river's findings."""
    folder = tmp_path_factory.mktemp("long")
    done = screen(write_long_river(folder), folder, "--jobs", 1)
    assert (done.returncode, "did not start" in done.stderr) == (0, False)
    return rows_of(folder / "out.gpkg", "findings")


@SOLVES
def test_workers_give_identical_results(long_river, in_one_process, tmp_path):
    done = screen(long_river, tmp_path, "--jobs", 2)
    assert (done.returncode, "did not start" in done.stderr) == (0, False)
    assert rows_of(tmp_path / "out.gpkg", "findings") == in_one_process


@SOLVES
def test_only_an_edited_borings_sections_are_solved_again(long_river, tmp_path):
    assert "cache" not in screen(long_river, tmp_path).stdout.splitlines()[-1].rpartition(" in ")[2]
    edited = rivers.boring(110) + rivers.boring(510) + rivers.boring(910, rivers.THIN_COVER)
    write_csv(long_river["borings"], edited)
    done = screen(long_river, tmp_path)
    statuses = [row["status"] for row in rows_of(tmp_path / "out.gpkg", "sections")]
    assert 0 < statuses.count("fail") < SECTIONS / 3
    assert f"{statuses.count('pass')} sections from the cache" in done.stdout


def cached(folder):
    try:
        with closing(sqlite3.connect(next(folder.rglob("*.sqlite")))) as database:
            return database.execute("SELECT COUNT(*) FROM answers").fetchone()[0]
    except (StopIteration, sqlite3.Error):
        return 0


def started(files, folder, *more):
    """A run that has solved a few sections, and its environment."""
    env = {**os.environ, "XDG_CACHE_HOME": str(folder / "cache")}
    command = [
        sys.executable,
        "-m",
        "teibo",
        "screen",
        *flags(files),
        "--out",
        folder / "out.gpkg",
        *more,
    ]
    # Whatever runs in a shell's background inherits a deafness to Ctrl-C.
    hearing = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    process = subprocess.Popen(
        list(map(str, command)), env=env, stderr=subprocess.PIPE, text=True, preexec_fn=hearing
    )
    while cached(folder) < 3:
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.01)
    return process, env


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGINT])
@SOLVES
def test_a_killed_run_leaves_the_earlier_result_and_resumes(long_river, tmp_path, how):
    (tmp_path / "out.gpkg").write_bytes(b"earlier")
    process, env = started(long_river, tmp_path, "--jobs", 2)
    process.send_signal(how)
    assert "Traceback" not in process.communicate()[1]
    assert (tmp_path / "out.gpkg").read_bytes() == b"earlier"
    solved = cached(tmp_path)
    done = teibo("screen", *flags(long_river), "--out", tmp_path / "out.gpkg", "--jobs", 1, env=env)
    assert 3 <= solved < SECTIONS
    assert f"{solved} sections from the cache" in done.stdout


@SOLVES
def test_a_killed_worker_loses_nothing(long_river, tmp_path):
    process, _ = started(long_river, tmp_path, "--jobs", 2)
    children = subprocess.run(["pgrep", "-P", str(process.pid)], capture_output=True, text=True)
    os.kill(int(children.stdout.split()[0]), signal.SIGKILL)
    process.communicate()
    assert process.returncode == 0
    statuses = [row["status"] for row in rows_of(tmp_path / "out.gpkg", "sections")]
    assert statuses == ["pass"] * SECTIONS


@SOLVES
def test_a_cluster_loses_nothing_with_a_worker_killed(long_river, in_one_process, tmp_path):
    distributed = pytest.importorskip("distributed", reason="Dask is an optional extra")
    options = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": None}
    with distributed.LocalCluster(n_workers=0, **options) as cluster:
        address = cluster.scheduler_address
        command = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--nthreads=1"]
        command += ["--no-nanny", "--no-dashboard", "--host=127.0.0.1"]
        workers = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            cluster.wait_for_workers(2, timeout=120)
            process, _ = started(long_river, tmp_path, "--scheduler", address)
            workers[0].kill()
            assert cached(tmp_path) < SECTIONS
            errors = process.communicate(timeout=300)[1]
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
    assert process.returncode == 0, errors
    assert rows_of(tmp_path / "out.gpkg", "findings") == in_one_process


def test_the_shirakawa_runs_without_error(shirakawa):
    sections = rows_of(shirakawa[1], "sections")
    assert len(sections) == 164
    assert "error" not in {row["status"] for row in rows_of(shirakawa[1], "findings")}
    # Its README: earth levees up to about km 6, and banks with no levee upstream.
    lower = [row for row in sections if 0.7 < row["km"] < 6]
    assert all(1.5 < row["height_m"] < 6.5 and row["crest_width_m"] > 2.5 for row in lower)
    assert sum(row["status"] == "not_required" for row in sections if row["km"] > 11) > 30
