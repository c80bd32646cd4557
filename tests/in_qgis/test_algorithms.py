"""The Processing algorithms, run in QGIS."""

import gc
import json
import shutil
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import pytest
import rivers
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsFeatureRequest,
    QgsField,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProject,
    QgsRasterLayer,
    QgsRasterRange,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QVariant
from rivers import assert_same_results, flags, rows_of, teibo, write_csv, write_geojson
from shapely.geometry import Polygon
from survey_files import text as national_csv

from teibo.core.base.feedback import Feedback
from teibo.core.io.safe_writing import copy_database
from teibo.processing_provider.loading import reopen_layers
from teibo.processing_provider.reading import open_result
from teibo.processing_provider.sources import rerun_parameters

pytestmark = pytest.mark.reuses_answers

TEMPORARY = "TEMPORARY_OUTPUT"
STEPS = (
    "segment_reaches",
    "subdivide_reaches",
    "build_sections",
    "check_sections",
    "paint_results",
)


def parameters(files):
    return {name.upper(): str(path) for name, path in files.items()}


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    """The test river as parameters, and its result from the command line."""
    folder = tmp_path_factory.mktemp("plain")
    files = rivers.write_river(folder)
    assert teibo("screen", *flags(files), "--out", folder / "cli.gpkg").returncode == 0
    return parameters(files), folder / "cli.gpkg"


@pytest.fixture
def screen(processing, plain, tmp_path):
    def run(feedback=None, **changes):
        given = {**plain[0], "OUTPUT": str(tmp_path / "out.gpkg"), **parameters_of(changes)}
        return processing.run("teibo:screen_river", given, feedback=feedback)["OUTPUT"]

    def parameters_of(changes):
        return {key: str(v) if hasattr(v, "suffix") else v for key, v in changes.items()}

    return run


def demo_parameters(demo):
    names = (
        "centerline",
        "design",
        "dem",
        "borings",
        "landforms",
        "history",
        "damage",
        "reach_breaks",
        "revetments",
        "crossings",
    )
    return parameters({name: next(demo.glob(f"{name}*")) for name in names})


def test_every_algorithm_has_help(processing):
    algorithms = QgsApplication.processingRegistry().providerById("teibo").algorithms()
    assert {each.name() for each in algorithms} >= {"screen_river", "import_borings", *STEPS}
    assert all(len(each.shortHelpString()) > 150 for each in algorithms)


def test_the_example_gives_the_command_lines_result(processing, demo):
    progress, feedback = [], QgsProcessingFeedback()
    feedback.progressChanged.connect(progress.append)
    given = {"FOLDER": TEMPORARY, "JOBS": 2}
    result = processing.run("teibo:example_river", given, feedback=feedback)
    folder = Path(result["FOLDER"])
    assert result["OUTPUT"] == str(folder / "result.gpkg")
    assert rerun(result["OUTPUT"]).items() >= demo_parameters(folder).items()
    assert_same_results(result["OUTPUT"], demo / "result.gpkg")
    assert progress == sorted(progress) and len(set(progress)) > 30
    assert result["KM_FAIL"] > 0.5


@pytest.mark.reuses_answers(False)
def test_workers_start_and_progress_follows_the_solving(screen, tmp_path):
    surveys = [rivers.survey(x) for x in range(20, 680, 55)]
    rising = [rivers.DESIGN, {**rivers.DESIGN, "km": 1, "hwl_m": 13.5}]
    progress, feedback = [], QgsProcessingFeedback()
    feedback.progressChanged.connect(progress.append)
    screen(
        feedback,
        SURVEY=write_geojson(tmp_path / "s.geojson", surveys),
        DESIGN=write_csv(tmp_path / "d.csv", rising),
        JOBS=2,
    )
    assert progress == sorted(progress) and len(set(progress)) > len(surveys)
    assert "did not start" not in feedback.textLog()


def test_the_commands_demo_has_a_report_and_keeps_its_decisions(demo, tmp_path):
    """It is here so that the demo also runs on Debian's libraries."""
    assert "made up" in (demo / "report/report.html").read_text("utf-8")
    folder = shutil.copytree(demo, tmp_path / "demo")
    with closing(sqlite3.connect(folder / "result.gpkg")) as database, database:
        database.execute("INSERT INTO decisions (action, bank, km) VALUES ('split', 'left', 0.123)")
    assert teibo("demo", folder).returncode == 0
    assert 0.123 in [row["end_km"] for row in rows_of(folder / "result.gpkg", "subreaches")]


def test_the_example_refuses_a_folder_with_other_work(processing, tmp_path):
    (tmp_path / "design.csv").write_text("mine")
    with pytest.raises(QgsProcessingException, match=r"already holds design\.csv"):
        processing.run("teibo:example_river", {"FOLDER": str(tmp_path)})
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def rerun(path):
    result = open_result(Path(path), QgsProject.instance().transformContext(), Feedback())
    return rerun_parameters(result, Path(path))


def test_a_run_of_the_command_is_repeated_with_its_settings_and_decisions(processing, tmp_path):
    files = {name: path.name for name, path in rivers.write_river(tmp_path).items()}
    split = write_csv(tmp_path / "d.csv", [{"action": "split", "bank": "left", "km": 0.2}])
    more = "--boring-reach-m", 150, "--fs-decimals", 2, "--trust-bank", "--decisions", split
    assert teibo("screen", *flags(files), *more, "--out", "out.gpkg", cwd=tmp_path).returncode == 0
    split.unlink()
    shutil.copy(tmp_path / "out.gpkg", tmp_path / "before.gpkg")
    given = rerun(tmp_path / "out.gpkg")
    assert (given["BORING_REACH_M"], given["TRUST_BANK"], given["BISHOP"]) == (150, True, False)
    processing.run("teibo:screen_river", given)
    assert_same_results(tmp_path / "out.gpkg", tmp_path / "before.gpkg")
    assert rows_of(tmp_path / "out.gpkg", "subreaches")[0]["end_km"] == 0.2
    assert rerun(tmp_path / "out.gpkg") == given


def test_a_layer_that_its_file_does_not_describe_is_recorded_by_id(screen, plain):
    memory = QgsVectorLayer(plain[0]["CENTERLINE"]).materialize(QgsFeatureRequest())
    assert rerun(screen(CENTERLINE=memory)) is None  # it is in no project
    joined, as_stored = (QgsVectorLayer(plain[0][key]) for key in ("SURVEY", "CENTERLINE"))
    joined.addExpressionField("1", QgsField("one", QVariant.Int))
    QgsProject.instance().addMapLayers([memory, joined, as_stored])
    given = rerun(screen(CENTERLINE=memory, SURVEY=joined, CENTERLINE_BANK_FIELD="bank"))
    assert (given["CENTERLINE"], given["SURVEY"]) == (memory.id(), joined.id())
    assert given["CENTERLINE_BANK_FIELD"] == "bank"
    assert rerun(screen(CENTERLINE=as_stored.id()))["CENTERLINE"] == plain[0]["CENTERLINE"]
    QgsProject.instance().clear()


def test_the_shirakawa_gives_the_command_lines_result(processing, shirakawa, tmp_path):
    given = {**parameters(shirakawa[0]), "CHECKS": "seepage", "OUTPUT": str(tmp_path / "out.gpkg")}
    assert_same_results(processing.run("teibo:screen_river", given)["OUTPUT"], shirakawa[1])


def run_steps(
    processing, given, out, edit_subreaches=None, edit_files=None, before_painting=None, checks=""
):
    def step(name, **more):
        declared = QgsApplication.processingRegistry().algorithmById(f"teibo:{name}")
        own = {key: value for key, value in given.items() if declared.parameterDefinition(key)}
        return processing.run(f"teibo:{name}", {**own, "OUTPUT": TEMPORARY, **more})

    parts = step("subdivide_reaches", REACHES=step("segment_reaches")["OUTPUT"])["OUTPUT"]
    if edit_subreaches:
        edit_subreaches(parts)
    built = step("build_sections", SUBREACHES=parts, FOLDER=str(out.parent / "sections"))
    if edit_files:
        edit_files(out.parent / "sections")
    findings = step("check_sections", FOLDER=built["FOLDER"], CHECKS=checks)["OUTPUT"]
    more = before_painting(out.parent / "sections", findings) if before_painting else {}
    step(
        "paint_results",
        SUBREACHES=parts,
        SECTIONS=built["OUTPUT"],
        FINDINGS=findings,
        OUTPUT=str(out),
        **more,
    )
    return rows_of(out, "subreaches")


def test_the_five_steps_add_up_to_the_whole(processing, demo, tmp_path):
    """Step 4 is told the demo's groups, so that its answers serve; a sample is solved untold."""
    out, sample = tmp_path / "out.gpkg", tmp_path / "sample"
    (groups,) = (r["value"] for r in rows_of(demo / "result.gpkg", "run") if r["key"] == "checks")
    run_steps(processing, demo_parameters(demo), out, checks=groups)
    assert_same_results(out, demo / "result.gpkg", 2e-3)

    sample.mkdir()
    names = [Path(shutil.copy(f, sample)).stem for f in sorted(tmp_path.glob("sections/*"))[::15]]
    given = {"FOLDER": str(sample), "OUTPUT": TEMPORARY}
    untold = processing.run("teibo:check_sections", given)["OUTPUT"].getFeatures()
    solved = (row for row in rows_of(out, "findings") if row["check"] != "crossing")
    told = [row for row in solved if row["section_id"] in names]
    keys = ("section_id", "check", "status")
    assert sorted([f[k] for k in keys] for f in untold) == sorted(
        [r[k] for k in keys] for r in told
    )


def test_an_edited_subreach_is_honoured(processing, plain, tmp_path):
    def stricter(layer):
        first = next(layer.getFeatures()).id()
        layer.dataProvider().changeAttributeValues(
            {first: {layer.fields().indexOf("fs_required"): 9}}
        )

    first = run_steps(processing, plain[0], tmp_path / "out.gpkg", stricter)[0]
    assert (first["status"], first["fs_required"]) == ("fail", 9)


@pytest.mark.parametrize(("text", "status"), [(None, "no_data"), ("{}", "error")])
def test_a_lost_or_broken_section_file_is_never_a_pass(processing, plain, tmp_path, text, status):
    def spoil(folder):
        path = folder / "L1_0.100.json"
        path.write_text(text) if text else path.unlink()

    parts = run_steps(processing, plain[0], tmp_path / "out.gpkg", edit_files=spoil)
    assert [row["status"] for row in parts] == [status, "fail", "no_data"]


def warnings_of(path):
    return " ".join(row["value"] for row in rows_of(path, "run") if row["key"] == "warning")


@pytest.mark.parametrize(
    ("change", "status"),
    [("weakened", "no_data"), ("lost", "no_data"), ("broken", "no_data"), ("saved", "pass")],
)
def test_findings_do_not_outlast_their_section_file(processing, plain, tmp_path, change, status):
    def edit(folder, _):
        path = folder / "L1_0.100.json"
        data = json.loads(path.read_text("utf-8"))
        if change == "weakened":
            data["layers"][0]["c_kpa"] = 1
        path.write_text("{" if change == "broken" else json.dumps(data, sort_keys=True), "utf-16")
        if change == "lost":
            path.unlink()
        return {"FOLDER": str(folder), "LANG": "ja" if change == "saved" else "en"}

    out = tmp_path / "out.gpkg"
    parts = run_steps(processing, plain[0], out, before_painting=edit)
    assert [row["status"] for row in parts] == [status, "fail", "no_data"]
    own = [row for row in rows_of(out, "findings") if row["section_id"] == "L1_0.100"]
    if status == "no_data":
        assert all(row["value"] is None and "run step 4 again" in row["reason"] for row in own)
        assert "L1_0.100" in warnings_of(out) and "matched" not in warnings_of(out)


@pytest.mark.parametrize("lacking", ["files", "checksum"])
def test_findings_that_cannot_be_matched_are_warned_of(processing, plain, tmp_path, lacking):
    def strip(folder, findings):
        if lacking == "files":
            return {}
        findings.dataProvider().deleteAttributes([findings.fields().indexOf("checksum")])
        findings.updateFields()
        return {"FOLDER": str(folder)}

    parts = run_steps(processing, plain[0], tmp_path / "out.gpkg", before_painting=strip)
    assert [row["status"] for row in parts] == ["pass", "fail", "no_data"]
    assert "could not be matched" in warnings_of(tmp_path / "out.gpkg")


def colours(layer):
    """By the legend's label, without its note on the basis."""
    items = layer.renderer().legendSymbolItems()
    return {
        item.label().split(" (")[0]: item.symbol().color().name() for item in items if item.symbol()
    }


def test_the_style_travels_in_the_file_from_both_shells(screen, plain):
    for path in (screen(), plain[1]):
        for name in ("subreaches", "sections", "reaches"):
            found = colours(QgsVectorLayer(f"{path}|layername={name}"))
            assert set(found) >= {"Pass", "Fail", "No data", "Not required", "Error"}
            assert (found["Pass"], found["Fail"]) == ("#0072b2", "#d55e00")


def test_a_steps_output_opens_with_named_fields(processing, plain):
    given = {"CENTERLINE": plain[0]["CENTERLINE"], "LANG": "ja", "OUTPUT": TEMPORARY}
    processing.runAndLoadResults("teibo:segment_reaches", given)
    (layer,) = QgsProject.instance().mapLayers().values()
    assert "岸" in layer.fields().field("bank").alias()
    QgsProject.instance().clear()


def test_the_result_opens_styled(processing, plain):
    processing.runAndLoadResults("teibo:screen_river", {**plain[0], "OUTPUT": TEMPORARY})
    gc.collect()
    (layer,) = QgsProject.instance().mapLayersByName("Sub-reaches")
    assert colours(layer)["Fail"] == "#d55e00"
    QgsProject.instance().clear()


def test_a_new_run_over_an_open_result_shows_the_new_verdicts(processing, plain, tmp_path):
    def statuses():
        layers = QgsProject.instance().mapLayersByName("Sub-reaches")
        return [[feature["status"] for feature in layer.getFeatures()] for layer in layers]

    given = {**plain[0], "OUTPUT": str(tmp_path / "out.gpkg")}
    processing.runAndLoadResults("teibo:screen_river", dict(given))
    assert statuses() == [["pass", "fail", "no_data"]]
    worse = write_csv(tmp_path / "logs.csv", rivers.boring(100, rivers.THIN_COVER))
    processing.runAndLoadResults("teibo:screen_river", {**given, "BORINGS": str(worse)})
    assert statuses() == [["fail", "no_data"]]
    QgsProject.instance().clear()
    assert [row["status"] for row in rows_of(given["OUTPUT"], "subreaches")] == ["fail", "no_data"]


def test_cancelling_leaves_the_earlier_result(screen, tmp_path):
    (tmp_path / "out.gpkg").write_bytes(b"earlier")
    feedback = QgsProcessingFeedback()
    feedback.progressChanged.connect(lambda percent: percent > 20 and feedback.cancel())
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        screen(feedback)
    assert [(p.name, p.read_bytes()) for p in tmp_path.iterdir()] == [("out.gpkg", b"earlier")]


def test_bad_input_is_refused_without_a_traceback(screen, tmp_path):
    feedback = QgsProcessingFeedback()
    with pytest.raises(QgsProcessingException, match=r"d\.csv, row 2: rise_h 'slow'") as refusal:
        screen(
            feedback, DESIGN=write_csv(tmp_path / "d.csv", [{**rivers.DESIGN, "rise_h": "slow"}])
        )
    assert "Traceback" not in str(refusal.value) + feedback.textLog()


def statuses_in(layer):
    return [feature["status"] for feature in layer.getFeatures()]


def test_a_result_is_copied_into_a_file_that_layers_hold_open(screen, plain, tmp_path):
    """As on Windows, where such a file cannot be replaced."""
    held = Path(shutil.copy(plain[1], tmp_path / "held.gpkg"))
    layers = [QgsVectorLayer(f"{held}|layername={name}") for name in ("subreaches", "sections")]
    QgsProject.instance().addMapLayers(layers)
    assert layers[0].startEditing() and layers[0].rollBack()  # which opens it for writing
    assert statuses_in(layers[0]) == ["pass", "fail", "no_data"]
    new = Path(screen(BORINGS=write_csv(tmp_path / "b.csv", rivers.boring(100, rivers.THIN_COVER))))
    with closing(sqlite3.connect(held)) as other:
        other.execute("BEGIN IMMEDIATE")
        with pytest.raises(sqlite3.OperationalError, match="another program"):
            copy_database(new, held, patience_s=0)
    assert_same_results(held, plain[1])

    inode = held.stat().st_ino
    copy_database(new, held)
    reopen_layers(QgsProject.instance(), held)
    assert statuses_in(layers[0]) == ["fail", "no_data"]
    QgsProject.instance().clear()
    assert held.stat().st_ino == inode
    assert_same_results(held, new)


def test_decisions_are_kept_taken_from_a_result_or_dropped(screen, plain, tmp_path):
    def ends(path):
        return [round(row["end_km"], 1) for row in rows_of(path, "subreaches")]

    split = write_csv(tmp_path / "d.csv", [{"action": "split", "bank": "left", "km": 0.2}])
    out, feedback = screen(DECISIONS=split), QgsProcessingFeedback()
    assert ends(screen(feedback)) == [0.2, 0.3, 0.7, 1]
    assert "Decisions kept from" in feedback.textLog()
    assert ends(screen(DECISIONS=out)) == [0.2, 0.3, 0.7, 1]
    layer = QgsVectorLayer(f"{out}|layername=decisions")
    assert ends(screen(DECISIONS=layer, OUTPUT=tmp_path / "other.gpkg")) == [0.2, 0.3, 0.7, 1]
    del layer
    assert ends(screen(DROP_DECISIONS=True)) == [0.3, 0.7, 1]
    assert ends(screen(DECISIONS=plain[1])) == [0.3, 0.7, 1]


def test_a_decision_made_during_a_run_is_not_lost(screen, tmp_path):
    def decide(_):
        with closing(sqlite3.connect(out)) as database, database:
            database.execute("UPDATE decisions SET km = 0.25")

    split = write_csv(tmp_path / "d.csv", [{"action": "split", "bank": "left", "km": 0.2}])
    out, feedback = screen(DECISIONS=split), QgsProcessingFeedback()
    feedback.progressChanged.connect(decide)
    with pytest.raises(QgsProcessingException, match="changed during the run"):
        screen(feedback)
    assert rows_of(out, "decisions")[0]["km"] == 0.25


def test_the_report_follows_the_result(processing, plain, tmp_path):
    given = {**plain[0], "OUTPUT": str(tmp_path / "out.gpkg"), "REPORT": str(tmp_path / "report")}
    with pytest.raises(QgsProcessingException, match="cannot be written"):
        processing.run("teibo:screen_river", {**given, "REPORT": given["DESIGN"]})
    assert not (tmp_path / "out.gpkg").exists()
    feedback = QgsProcessingFeedback()
    feedback.progressChanged.connect(
        lambda _: (tmp_path / "out.gpkg").exists() and feedback.cancel()
    )
    with pytest.raises(QgsProcessingException, match="the result is whole"):
        processing.run("teibo:screen_river", given, feedback=feedback)
    assert_same_results(given["OUTPUT"], plain[1])
    page = Path(processing.run("teibo:screen_river", given)["REPORT_HTML"])
    assert page.parent == tmp_path / "report" and "L1_0.500" in page.read_text("utf-8")


def test_any_field_can_be_picked_and_a_selection_is_honoured(screen, plain, tmp_path):
    rows = [
        {"岸区": b, "a": 0, "b": 1, "at": rivers.centerline(b)["at"]} for b in ("left", "right")
    ]
    layer = QgsVectorLayer(str(write_geojson(tmp_path / "l.geojson", rows)))
    QgsProject.instance().addMapLayer(layer)
    layer.selectByIds([0])
    picked = {"BANK": "岸区", "START_KM": "a", "END_KM": "b"}
    out = screen(
        CENTERLINE=QgsProcessingFeatureSourceDefinition(layer.id(), True),
        **{f"CENTERLINE_{column}_FIELD": name for column, name in picked.items()},
    )
    QgsProject.instance().clear()
    assert_same_results(out, plain[1])
    assert rerun(out) is None  # the selection may have changed by then


@pytest.mark.parametrize("form", ["cp932", "utf-16", "xlsx"])
def test_tables_however_they_were_saved(screen, plain, tmp_path, form):
    rows = [
        ["計画諸元"],
        [],
        ["距離標", "計画高水位", *list(rivers.DESIGN)[2:]],
        list(rivers.DESIGN.values()),
    ]
    path = tmp_path / "計画 1.csv"
    if form == "xlsx":
        path = rivers.write_xlsx(path.with_suffix(".xlsx"), rows)
    else:
        path.write_text("".join("\t".join(map(str, row)) + "\n" for row in rows), form)
    assert_same_results(screen(DESIGN=path), plain[1])


def test_a_shift_jis_shapefile_with_no_cpg_and_an_invalid_polygon(screen, tmp_path):
    bow_tie = Polygon([(50, -70), (150, -50), (150, -70), (50, -50)])
    source = QgsVectorLayer(
        str(write_geojson(tmp_path / "a.geojson", [{"名称": "旧河道", "at": bow_tie}]))
    )
    mercator = QgsCoordinateReferenceSystem("EPSG:3857")
    QgsVectorFileWriter.writeAsVectorFormat(
        source, str(tmp_path / "地形.shp"), "Shift_JIS", mercator, "ESRI Shapefile"
    )
    (tmp_path / "地形.cpg").unlink(missing_ok=True)
    parts = rows_of(screen(LANDFORMS=tmp_path / "地形.shp"), "subreaches")
    (marked,) = (row for row in parts if row["caution_landform"])
    assert (marked["start_km"], marked["end_km"]) == pytest.approx((0.05, 0.15), abs=1e-3)


def gdal(*command):
    subprocess.run(list(map(str, command)), check=True, capture_output=True)


def test_a_curved_line_on_the_tokyo_datum_among_other_layers(screen, plain, tmp_path):
    path = tmp_path / "all.gpkg"
    gdal("ogr2ogr", path, plain[0]["SURVEY"], "-nln", "a")
    gdal("ogr2ogr", tmp_path / "wgs.gpkg", plain[0]["CENTERLINE"], "-t_srs", "EPSG:4326")
    as_curve = ("-nln", "centerline", "-nlt", "MULTICURVE", "-t_srs", "EPSG:4301")
    gdal("ogr2ogr", "-update", path, tmp_path / "wgs.gpkg", *as_curve)
    parts = rows_of(screen(CENTERLINE=path), "subreaches")
    assert [row["end_km"] for row in parts] == pytest.approx([0.3, 0.7, 1], abs=0.015)


@pytest.mark.parametrize("kind", ["alpha", "mask", "zeros", "picture"])
def test_what_is_not_elevation_is_never_ground_in_either_shell(processing, demo, tmp_path, kind):
    dem = tmp_path / "dem.tif"
    gdal("gdal_translate", "-srcwin", 0, 0, 900, 660, demo / "dem.tif", tmp_path / "part.tif")
    if kind == "picture":
        gdal("gdal_translate", "-b", 1, "-b", 1, "-b", 1, "-ot", "Byte", tmp_path / "part.tif", dem)
    else:
        wider = (
            "-te",
            129880,
            -20330,
            131300,
            -19670,
            *(() if kind == "zeros" else ("-dstalpha",)),
        )
        gdal("gdalwarp", *wider, tmp_path / "part.tif", tmp_path / "wide.tif")
        gdal(
            "gdal_translate",
            *(("-b", 1, "-mask", 2) if kind == "mask" else ()),
            tmp_path / "wide.tif",
            dem,
        )
    files = {name: next(demo.glob(f"{name}*")) for name in ("centerline", "design", "borings")}
    done = teibo("screen", *flags(files), "--dem", dem, "--dry-run", "--out", tmp_path / "cli.gpkg")
    given = {**parameters(files), "DEM": str(dem), "OUTPUT": str(tmp_path / "out.gpkg")}
    if kind == "picture":
        assert "a picture and not a DEM" in done.stderr
        with pytest.raises(QgsProcessingException, match="a picture and not a DEM"):
            processing.run("teibo:check_inputs", given)
        return
    rows = rows_of(processing.run("teibo:check_inputs", given)["OUTPUT"], "readiness")
    assert rows == rows_of(tmp_path / "cli.dry-run.gpkg", "readiness")
    assert {row["state"] for row in rows if row["start_km"] > 0.95} == {"missing"}
    assert rows[0]["state"] != "missing"


def test_national_survey_files(screen, plain, tmp_path):
    points = [(0, p.y + 60, p.z) for p in rivers.survey(0)["at"].geoms]
    (tmp_path / "横断").mkdir()
    for km in (0.1, 0.5, 0.9):
        (tmp_path / f"横断/{km}.CSV").write_text(national_csv(km, points), "cp932")
    posts = [{"KP": x / 1000, "LX": -60, "LY": x, "RX": 60, "RY": x} for x in (100, 500, 900)]
    out = screen(
        SURVEY=None, SURVEY_FILES=tmp_path / "横断", KM_POSTS=write_csv(tmp_path / "kp.csv", posts)
    )
    assert_same_results(out, plain[1])


def test_check_inputs_honours_no_data_set_on_the_raster_layer(processing, demo, tmp_path):
    dem = QgsRasterLayer(str(demo / "dem.tif"))
    dem.dataProvider().setUserNoDataValue(1, [QgsRasterRange(0, 15)])  # the crest below km 0.5
    given = {**demo_parameters(demo), "DEM": dem, "OUTPUT": str(tmp_path / "out.gpkg")}
    result = processing.run("teibo:check_inputs", given)
    first = rows_of(result["OUTPUT"], "readiness")[0]
    assert (first["state"], "DEM has no ground" in first["missing"]) == ("missing", True)
    assert "Missing" in colours(QgsVectorLayer(result["RESULT_READINESS"]))


def test_imported_borings_can_be_fed_back_in(processing, demo):
    outputs = {"OUTPUT": TEMPORARY, "LAYERS": TEMPORARY}
    first = processing.run("teibo:import_borings", {"BORINGS": str(demo / "borings"), **outputs})
    again = processing.run("teibo:import_borings", {"BORING_TABLE": first["LAYERS"], **outputs})
    assert first["OUTPUT"].featureCount() == again["OUTPUT"].featureCount() == 20
    ours, theirs = (
        [f.attributes()[:-1] for f in each["LAYERS"].getFeatures()] for each in (first, again)
    )
    assert ours == theirs  # all but the name of the file that each came from


def test_the_flood_and_the_templates(processing, tmp_path):
    stages = [{"time_h": t, "stage_m": z} for t, z in enumerate([1, 2, 3, 4, 5, 5, 4, 3, 2, 1])]
    given = {"RECORDS": [str(write_csv(tmp_path / "a.csv", stages))], "HWL": 5, "NORMAL_LEVEL": 1}
    found = processing.run("teibo:design_flood", {**given, "OUTPUT": str(tmp_path / "flood")})
    assert [found[key] for key in ("RISE_H", "PEAK_H", "FALL_M_H")] == pytest.approx(
        [4, 1, 1], abs=0.02
    )
    processing.run("teibo:write_templates", {"OUTPUT": str(tmp_path / "blank")})
    assert (tmp_path / "blank/design.csv").is_file()


def test_without_an_interpreter_the_work_is_done_in_one_process():
    from sections import levee

    from teibo.core.batch.processes import Processes

    feedback = Feedback()
    asked = {"task": ".batch.jobs", "settings": {}, "groups": ["seepage"], "language": "en"}
    job = json.dumps({"section": levee(no_levee=True), **asked})
    answers = dict(filter(None, Processes(2, feedback, python="/bin/false")([job] * 20)))
    assert sorted(answers) == list(range(20))
    assert "did not start" in feedback.warnings[0]


def test_a_copied_project_is_run_again_on_its_own_inputs(processing, tmp_path):
    (tmp_path / "a").mkdir()
    given = parameters(rivers.write_river(tmp_path / "a"))
    processing.run("teibo:screen_river", {**given, "OUTPUT": str(tmp_path / "a/out.gpkg")})
    copy = shutil.copytree(tmp_path / "a", tmp_path / "b")
    (copy / "logs.csv").unlink()
    result = open_result(copy / "out.gpkg", QgsProject.instance().transformContext(), Feedback())
    again = rerun_parameters(result, copy / "out.gpkg")
    assert (again["DESIGN"], again["BORINGS"]) == (str(copy / "design.csv"), given["BORINGS"])
