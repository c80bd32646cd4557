"""The bundled models; and every algorithm in a model, in batch mode and as a background task."""

import gc
import shutil
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

import pytest
import rivers
from qgis.core import (
    Qgis,
    QgsApplication,
    QgsFeature,
    QgsFeatureRequest,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingModelOutput,
    QgsProcessingUtils,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QEventLoop, Qt
from rivers import assert_same_results, rows_of, write_csv, write_geojson
from shapely.geometry import Point, box
from structure_rows import dam_row, wall_row

from teibo.core.base.language import speaking
from teibo.core.borings.constants import TABLE_PATH
from teibo.core.commands.listing import COMMANDS
from teibo.processing_provider.provider import FOLDER, MODELS

pytestmark = pytest.mark.reuses_answers

ROOT = Path(__file__).resolve().parents[2]
RESULT, REPORT = "paint_results:OUTPUT", "paint_results:REPORT"
NAMES = [*(each.algorithm for each in COMMANDS if each.algorithm), *MODELS]
ASKED = {  # the layer that each adds, and its outcome at the failing sub-reach
    "strengthen": ("countermeasures", "sized"),
    "dangerous_level": ("danger_levels", "level"),
    "where_to_drill": ("sensitivity", "nothing_assumed"),
}
VERDICTS = ["pass", "fail", "no_data"]
DECISIONS = [
    {"action": "split", "bank": "left", "km": 0.2},
    {"action": "alpha", "bank": "left", "start_km": 0, "end_km": 0.2, "alpha2": 1.1, "reason": "x"},
    {"action": "pin", "bank": "left", "km": 0.45},
]


def algorithm(name):
    return QgsApplication.processingRegistry().algorithmById(f"teibo:{name}")


def scratch():
    """Results in Processing's temporary folder share one cache."""
    return Path(tempfile.mkdtemp(dir=QgsProcessingUtils.tempFolder()))


def statuses(path):
    return [row["status"] for row in rows_of(path, "subreaches")]


@pytest.fixture(autouse=True)
def empty_project(processing):
    yield
    QgsProject.instance().clear()


@pytest.fixture(scope="module")
def river(processing):
    """The test river, and all that the steps make of it, by parameter."""
    folder = scratch()
    given = {name.upper(): str(path) for name, path in rivers.write_river(folder).items()}
    for name, key in (
        ("segment_reaches", "REACHES"),
        ("subdivide_reaches", "SUBREACHES"),
        ("build_sections", "SECTIONS"),
        ("check_sections", "FINDINGS"),
        ("screen_river", "RESULT"),
    ):
        given.update({key: str(folder / f"{key}.gpkg"), "FOLDER": str(folder / "sections")})
        own = {k: v for k, v in given.items() if algorithm(name).parameterDefinition(k)}
        processing.run(f"teibo:{name}", {**own, "OUTPUT": given[key]})
    stages = [{"time_h": t, "stage_m": z} for t, z in enumerate([1, 2, 3, 4, 5, 5, 4, 3, 2, 1])]
    records = [str(write_csv(folder / "stage.csv", stages))]
    given.update(DAMS=str(write_geojson(folder / "dams.geojson", [dam_row()] * 3)), SIZING=False)
    given.update(WALLS=str(write_geojson(folder / "walls.geojson", [wall_row()])))
    return {**given, "RECORDS": records, "HWL": 5, "NORMAL_LEVEL": 1, "ZONE": "A2"}


def test_crossings_and_types_go_through_the_model_as_through_the_whole_run(processing, river):
    folder = scratch()
    lines = [rivers.centerline(end=0.8), rivers.centerline(start=0.8, use="越流堤")]
    rows = [{"at": Point(50, -50), "name": "A", "condition": "damaged"}, {"at": Point(200, -60)}]
    given = {key: river[key] for key in ("DESIGN", "SURVEY", "BORINGS")}
    given["CROSSINGS"] = str(write_geojson(folder / "crossings.geojson", rows))
    given["CENTERLINE"] = str(write_geojson(folder / "used.geojson", lines))
    whole, stepped = folder / "whole.gpkg", folder / "stepped.gpkg"
    picked = {"CENTERLINE_LEVEE_TYPE_FIELD": "use", "OUTPUT": str(whole)}
    processing.runAndLoadResults("teibo:screen_river", {**given, **picked})
    lines[1]["levee_type"] = "overflow"
    given["CENTERLINE"] = str(write_geojson(folder / "typed.geojson", lines))
    processing.run("teibo:whole_river", {**given, RESULT: str(stepped)})
    assert_same_results(whole, stepped)
    assert rows_of(whole, "subreaches")[-1]["governing"] == "levee_type"
    assert rows_of(whole, "crossings") == rows_of(stepped, "crossings")
    (layer,) = QgsProject.instance().mapLayersByName("Sluices and culverts")
    assert [each["status"] for each in layer.getFeatures()] == ["fail", "no_data"]
    assert layer.renderer().legendSymbolItems()[0].label() == "Crossing: fail"
    assert layer.fields().field("name").alias() == "Name of the crossing"


def case(name, river):
    """The parameters of one run, with outputs of its own."""
    folder, given = scratch(), {}
    for each in algorithm(name).parameterDefinitions():
        key = each.name()
        if not each.isDestination():
            given.update({key: river[key]} if key in river else {})
        elif each.createByDefault():
            suffix = "" if each.type() == "folderDestination" else ".gpkg"
            given[key] = str(folder / (key.replace(":", "_") + suffix))
    if name in ASKED:  # always at one path, whose cache is used
        own = shutil.copy(river["RESULT"], Path(river["RESULT"]).with_name(f"{name}.gpkg"))
        given.update(RESULT=str(own), SUBREACH="L1-02")
    return given


def assert_done(name, given):
    def count(key):
        return QgsVectorLayer(given[key]).featureCount()

    if name in ("screen_river", "paint_results", *MODELS):
        assert statuses(given.get("OUTPUT") or given[RESULT]) == VERDICTS
    elif name == "example_river":
        assert set(statuses(Path(given["FOLDER"], "result.gpkg"))) >= set(VERDICTS)
    elif name in ASKED:
        rows = rows_of(given["RESULT"], ASKED[name][0])
        assert [row["outcome"] for row in rows if row["subreach_id"] == "L1-02"] == [ASKED[name][1]]
    elif name == "check_inputs":
        assert rows_of(given["OUTPUT"], "readiness")[-1]["state"] == "missing"
    elif name == "write_report":
        assert list(Path(given["REPORT"]).glob("*.html"))
    elif name in ("design_flood", "write_templates"):
        assert Path(given["OUTPUT"], "design.csv").is_file()
    else:  # one levee, with three surveys and two borings; five checks a section
        expected = {
            "segment_reaches": 1,
            "import_borings": 2,
            "liquefaction": 2,
            "check_walls": 1,
            "check_sections": 15,
        }
        assert count("OUTPUT") == expected.get(name, 3)


def in_background(name, given):
    context, feedback, loop = QgsProcessingContext(), QgsProcessingFeedback(), QEventLoop()
    context.setProject(QgsProject.instance())
    outcome, own = [], algorithm(name)
    task = QgsProcessingAlgRunnerTask(own, given, context, feedback)
    task.executed.connect(lambda ok, _: (outcome.append(ok), loop.quit()))
    QgsApplication.taskManager().addTask(task)
    loop.exec()
    assert outcome == [True], feedback.textLog()


@pytest.mark.parametrize("name", NAMES)
def test_twice_in_a_row_as_a_background_task(river, name):
    for _ in range(2):
        given = case(name, river)
        in_background(name, given)
        assert_done(name, given)


@pytest.mark.parametrize("name", NAMES)
def test_as_a_step_of_a_model(processing, river, name):
    given, own = case(name, river), algorithm(name)
    child = QgsProcessingModelChildAlgorithm(own.id())
    child.setChildId("step")
    outputs = {}
    for key, value in given.items():
        if own.parameterDefinition(key).isDestination():
            outputs[key] = QgsProcessingModelOutput(key, key)
            outputs[key].setChildId("step")
            outputs[key].setChildOutputName(key)
        else:
            source = QgsProcessingModelChildParameterSource.fromStaticValue(value)
            child.addParameterSources(key, [source])
    child.setModelOutputs(outputs)
    model = QgsProcessingModelAlgorithm("mine")
    model.addChildAlgorithm(child)
    model.updateDestinationParameters()
    assert model.validate() == (True, [])
    named = {each.description(): each.name() for each in model.destinationParameterDefinitions()}
    processing.run(model, {named[key]: given[key] for key in outputs})
    assert_done(name, given)


@pytest.mark.parametrize("name", NAMES)
def test_two_rows_in_the_batch_dialog(river, name):
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog

    own, rows = algorithm(name).create(), [case(name, river) for _ in range(2)]
    dialog = BatchAlgorithmDialog(own)
    panel = dialog.mainWidget()
    panel.addRow(len(rows) - panel.batchRowCount())
    for number, given in enumerate(rows):
        for key, value in given.items():
            column = panel.parameter_to_column[key]
            if own.parameterDefinition(key).isDestination():
                panel.tblParameters.cellWidget(number + 1, column).setValue(value)
            else:
                panel.wrappers[number][column].setParameterValue(value, panel.processing_context)
    dialog.runAlgorithm()
    while dialog.cancelButton().isEnabled():  # later versions run the rows in the background
        QgsApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    assert [item.text() for item in dialog.messageBar().items()] == []
    for given in rows:
        assert_done(name, given)


@pytest.fixture(scope="module")
def every_layer(river):
    """The river with a file for each layer input."""
    folder = scratch()
    soils = [
        {"part": part, "bottom_depth_m": depth, "soil": "clay", **rivers.TESTED["clay"]}
        for part, depth in (("body", 0), ("foundation", 16))
    ]
    tables = {
        "DEFAULT_SOILS": soils,
        "HISTORY": [{"bank": "left", "start_km": 0, "end_km": 0.3, "history": "new"}],
        "REACH_BREAKS": [{"bank": "left", "km": 0.7}],
        "KM_POSTS": [{"KP": x / 1000, "LX": -60, "LY": x, "RX": 60, "RY": x} for x in (100, 900)],
        "SOIL_NAMES": [{"name": "ボラ", "soil": "gravel"}],
        "DECISIONS": DECISIONS[:1],
    }
    shapes = {"LANDFORMS": box(450, -90, 550, -30), "DAMAGE": Point(900, -70)}
    files = {key: write_csv(folder / f"{key}.csv", rows) for key, rows in tables.items()}
    for key, shape in shapes.items():
        files[key] = write_geojson(folder / f"{key}.geojson", [{"name": "旧河道", "at": shape}])
    files.update(SOIL_TABLE=TABLE_PATH, BORING_TABLE=river["BORINGS"])
    return {**river, "BORINGS": None, **{key: str(path) for key, path in files.items()}}


def selection_in_memory(path):
    """A temporary copy with a selection, which leaves out a feature that would be refused."""
    layer = QgsVectorLayer(path).materialize(QgsFeatureRequest())
    wanted = layer.allFeatureIds()
    stray = QgsFeature(layer.fields())
    stray.setAttributes(
        ["?" if field.typeName().lower() == "string" else None for field in stray.fields()]
    )
    assert layer.dataProvider().addFeature(stray)
    QgsProject.instance().addMapLayer(layer)
    layer.selectByIds(wanted)
    return QgsProcessingFeatureSourceDefinition(layer.id(), True)


def contents(output):
    if output.endswith(".gpkg"):
        names = {row["table_name"] for row in rows_of(output, "gpkg_contents")}
        return [rows_of(output, name) for name in sorted(names - {"run", "layer_styles"})]
    return Path(output, "design.csv").read_text("utf-8-sig")


def without_sources(value):
    """Notes name the file or layer that they come from."""
    if isinstance(value, dict):
        return {
            k: v
            for k, v in value.items()
            if not isinstance(v, str) or k.endswith(("_id", "status", "state", "soil"))
        }
    return [without_sources(each) for each in value] if isinstance(value, list) else value


WITHOUT_LAYERS = ("example_river", "check_sections", "write_report", "write_templates", *ASKED)


@pytest.mark.parametrize("name", [name for name in NAMES if name not in WITHOUT_LAYERS])
def test_selected_features_of_temporary_layers(every_layer, name):
    from_files, from_memory = case(name, every_layer), case(name, every_layer)
    keys = [
        key for key in from_memory if algorithm(name).parameterDefinition(key).type() == "source"
    ]
    assert keys
    from_memory.update({key: selection_in_memory(from_memory[key]) for key in keys})
    found = []
    for given in (from_files, from_memory):
        in_background(name, given)
        found.append(without_sources(contents(given.get("OUTPUT") or given[RESULT])))
    assert found[0] and found[0] == found[1]


def test_the_whole_river_model_gives_the_result_of_screen_river(processing, river):
    folder = scratch()
    given = {key: river[key] for key in ("CENTERLINE", "DESIGN", "SURVEY", "BORINGS")}
    decided = {**given, "DECISIONS": str(write_csv(folder / "d.csv", DECISIONS))}
    one, five = (str(folder / name / "river.gpkg") for name in ("one", "five"))
    processing.run("teibo:screen_river", {**decided, "OUTPUT": one, "REPORT": str(folder / "1")})
    processing.run("teibo:whole_river", {**decided, RESULT: five, REPORT: str(folder / "5")})
    assert_same_results(five, one, 2e-3)
    assert rows_of(five, "decisions") == rows_of(one, "decisions")
    assert [row["applied"] for row in rows_of(five, "decisions")] == [1, 1, 1]
    pages = [{p.relative_to(folder / n) for p in (folder / n).rglob("*")} for n in "15"]
    assert pages[0] == pages[1] != set()

    processing.run("teibo:whole_river", {**given, RESULT: five})  # they are kept
    assert_same_results(five, one, 2e-3)
    processing.run("teibo:whole_river", {**given, RESULT: five, "DROP_DECISIONS": True})
    assert_same_results(five, river["RESULT"], 2e-3)


def test_the_model_from_edited_subreaches_opens_styled_in_its_language(processing, river):
    edited = QgsVectorLayer(river["SUBREACHES"]).materialize(QgsFeatureRequest())
    first, column = next(edited.getFeatures()).id(), edited.fields().indexOf("fs_required")
    edited.dataProvider().changeAttributeValues({first: {column: 9}})
    given = {**case("edited_subreaches", river), "SUBREACHES": edited, "LANG": "ja"}
    processing.runAndLoadResults("teibo:edited_subreaches", {**given, RESULT: "TEMPORARY_OUTPUT"})
    gc.collect()
    assert len(QgsProject.instance().mapLayers()) == 3  # none of the steps' own
    (layer,) = QgsProject.instance().mapLayersByName("細分区間")
    assert [feature["status"] for feature in layer.getFeatures()] == ["fail", "fail", "no_data"]
    legend = layer.renderer().legendSymbolItems()
    failing = {item.symbol().color().name() for item in legend if item.label().startswith("不満足")}
    assert failing == {"#d55e00"}


def test_a_model_in_the_background_renews_open_layers_on_the_main_thread(river):
    given = case("whole_river", river)
    in_background("whole_river", given)
    layer = QgsVectorLayer(f"{given[RESULT]}|layername=subreaches")
    QgsProject.instance().addMapLayer(layer)
    threads = set()
    layer.dataSourceChanged.connect(
        lambda: threads.add(threading.current_thread()), Qt.ConnectionType.DirectConnection
    )
    split = write_csv(scratch() / "d.csv", DECISIONS[:1])
    in_background("whole_river", {**given, "DECISIONS": str(split)})
    assert [feature["end_km"] for feature in layer.getFeatures()][:2] == pytest.approx(
        [0.2, 0.3], abs=0.01
    )
    assert threads == {threading.main_thread()}


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize(("code", "step"), [("en", "3. Build sections"), ("ja", "3. 断面の作成")])
def test_a_model_keeps_its_id_in_either_language(name, code, step):
    with speaking(code):
        model = algorithm(name).create()
        assert (model.id(), model.displayName().isascii()) == (f"teibo:{name}", code == "en")
    assert model.childAlgorithm("build_sections").description() == step
    assert model.validate() == (True, [])


@pytest.mark.skipif(
    Qgis.QGIS_VERSION_INT // 100 != 322, reason="each QGIS writes a model's XML in its own way"
)
def test_the_files_are_as_the_script_writes_them(tmp_path):
    subprocess.run([sys.executable, ROOT / "scripts/build_models.py", tmp_path], check=True)
    written = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    assert len(written) == 2 * len(MODELS)
    stale = [name for name, data in written.items() if data != (FOLDER / name).read_bytes()]
    assert not stale, "run scripts/build_models.py"
