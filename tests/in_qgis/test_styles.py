"""The map styles, loaded and drawn by QGIS."""

import re
import threading

import pytest
import rivers
from qgis.core import (
    QgsApplication,
    QgsExpression,
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsFeature,
    QgsGeometry,
    QgsLayerTree,
    QgsLayerTreeModel,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsRectangle,
    QgsRenderContext,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QSize, QThreadPool
from qgis.PyQt.QtXml import QDomDocument
from rivers import flags, rows_of, teibo

from teibo.core.base.language import speaking
from teibo.core.borings import output as boring_tables
from teibo.core.results.aliases import alias, shown
from teibo.core.steps import tables
from teibo.core.styles.legends import STYLES
from teibo.processing_provider import styling
from teibo.processing_provider.styling import apply_aliases, apply_style
from teibo.processing_provider.writing import layout

pytestmark = [pytest.mark.usefixtures("processing"), pytest.mark.reuses_answers]

JAPANESE = re.compile("[ぁ-ヶ一-龥]")
PIXELS, DPI = 1200, 254  # ten to a millimetre
VERMILION, BLUE = "#d55e00", "#0072b2"


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    """The test river's result in Japanese, with a dry run beside it."""
    folder = tmp_path_factory.mktemp("styles")
    given = [*flags(rivers.write_river(folder)), "--lang", "ja", "--out", folder / "out.gpkg"]
    for more in ([], ["--dry-run"]):
        done = teibo("screen", *given, *more)
        assert done.returncode == 0, done.stderr
    return folder / "out.gpkg"


def opened(path, name):
    layer = QgsVectorLayer(f"{path}|layername={name}", name)
    assert layer.isValid()
    return layer


@pytest.fixture
def made(result):
    """Makes a styled layer with a result's fields, from rows whose `at` is a line's WKT."""

    def make(kind, rows, style="verdict"):
        layer = QgsVectorLayer("LineString?crs=EPSG:6677", kind, "memory")
        layer.dataProvider().addAttributes(opened(result, kind).fields())
        layer.updateFields()
        for row in rows:
            feature = QgsFeature(layer.fields())
            for key, value in {"bank": "left", "at": "(-500 0, 500 0)", **row}.items():
                if key == "at":
                    feature.setGeometry(QgsGeometry.fromWkt(f"LineString{value}"))
                else:
                    feature[key] = value
            assert layer.dataProvider().addFeature(feature)
        apply_style(layer, kind, style)
        return layer

    return make


def view(layer, scale):
    """A map 120 mm square around the origin."""
    settings = QgsMapSettings()
    settings.setLayers([layer])
    settings.setDestinationCrs(layer.crs())
    settings.setOutputSize(QSize(PIXELS, PIXELS))
    settings.setOutputDpi(DPI)
    half_m = 0.06 * scale
    settings.setExtent(QgsRectangle(-half_m, -half_m, half_m, half_m))
    context = QgsExpressionContext()
    context.appendScope(QgsExpressionContextUtils.mapSettingsScope(settings))
    settings.setExpressionContext(context)
    return settings


def drawn(layer, scale):
    job = QgsMapRendererSequentialJob(view(layer, scale))
    job.start()
    job.waitForFinished()
    assert not job.errors()
    return job


def across(layer, scale):
    """The colours down the middle of the map, north first."""
    image = drawn(layer, scale).renderedImage()
    return [image.pixelColor(PIXELS // 2, y).name() for y in range(PIXELS)]


def entries(layer):
    """The legend's entries for each feature, but for the boundary that all have."""
    context = QgsRenderContext.fromMapSettings(view(layer, 5000))
    renderer = layer.renderer().clone()
    names = {item.ruleKey(): item.label() for item in renderer.legendSymbolItems()}
    renderer.startRender(context, layer.fields())
    found = []
    for feature in layer.getFeatures():
        context.expressionContext().setFeature(feature)
        keys = renderer.legendKeysForFeature(feature, context)
        found.append({names[key] for key in keys if key in names} - {"Sub-reach boundary"})
    renderer.stopRender(context)
    return found


def legend(layer):
    return [item.label() for item in layer.renderer().legendSymbolItems()]


def read(layer, field, value):
    """As the attribute table shows it."""
    index = layer.fields().indexOf(field)
    setup = layer.editorWidgetSetup(index)
    formatter = QgsApplication.fieldFormatterRegistry().fieldFormatter(setup.type())
    return formatter.representValue(layer, index, setup.config(), None, value)


@pytest.mark.parametrize("style", ["verdict", "seepage", "shape", "erosion", "seismic"])
def test_each_verdict_has_its_own_entry(made, style):
    field = "status" if style == "verdict" else f"{style}_status"
    cases = [
        ("fail", "measured", "Fail (measured)"),
        ("fail", "assumed", "Fail (assumed inputs)"),
        ("pass", "measured", "Pass (measured)"),
        ("pass", "assumed", "Pass (assumed inputs)"),
        ("pass", None, "Pass (assumed inputs)"),
        ("not_required", "measured", "Not required"),
        ("no_data", None, "No data"),
        ("error", "assumed", "Error"),
        ("PASS?", "measured", "Other value"),
        (None, "measured", "Other value" if style == "verdict" else "Not checked"),
    ]
    own_basis = field.replace("status", "basis")
    rows = [{"status": "pass", field: status, own_basis: basis} for status, basis, _ in cases]
    assert entries(made("subreaches", rows, style)) == [{name} for *_, name in cases]


@pytest.mark.parametrize("kind", ["subreaches", "sections"])
def test_no_margin_puts_a_failure_in_a_passing_class(made, kind):
    cases = [
        ("fail", 0.0, "Fail: overtopped"),
        ("fail", 0.599, "Fail: under 0.6"),
        *(("fail", margin, "Fail: 0.6 to 0.7") for margin in (0.6, 0.699)),
        *(("fail", margin, "Fail: 0.7 to 0.8") for margin in (0.7, 0.799)),
        *(("fail", margin, "Fail: 0.8 to 0.9") for margin in (0.8, 0.899)),
        *(("fail", margin, "Fail: 0.9 to 1.0") for margin in (0.9, 1.0)),
        ("fail", None, "Fail: no value, as for damage"),
        ("pass", 1.0, "Pass: 1.0 to 1.2"),
        ("pass", 1.2, "Pass: 1.2 to 1.5"),
        ("pass", 1.5, "Pass: 1.5 or more"),
        ("pass", None, "Other value"),
        ("no_data", 2.0, "No data"),
        ("error", None, "Error"),
        ("not_required", None, "Not required"),
    ]
    rows = [{"status": status, "margin": margin} for status, margin, _ in cases]
    assert entries(made(kind, rows, "margin")) == [{name} for *_, name in cases]


def test_a_section_without_a_verdict_is_not_shown_as_measured(made):
    cases = [("fail", "measured"), ("pass", "assumed"), ("no_data", "measured"), ("pass", None)]
    layer = made("sections", [{"status": s, "basis": b} for s, b in cases], "basis")
    assert entries(layer) == [{"Measured"}, {"Assumed"}, {"No verdict"}, {"No verdict"}]


def test_marks_are_added_to_the_line_and_do_not_replace_it(made):
    rows = [{"status": "odd", "pinned": True}, {"status": "error", "warnings": "Look again"}]
    assert entries(made("subreaches", rows)) == [
        {"Other value", "Representative is pinned"},
        {"Error", "Has a warning"},
    ]


@pytest.mark.parametrize(("status", "colour"), [("fail", VERMILION), ("pass", BLUE)])
def test_assumed_is_hollow_and_measured_is_solid(made, status, colour):
    solid, hollow = (
        across(made("subreaches", [{"status": status, "basis": basis}]), 5000)
        for basis in ("measured", "assumed")
    )
    middle = PIXELS // 2
    assert solid[middle] == colour
    assert min(bytes.fromhex(hollow[middle][1:])) > 200  # pale even in grey
    assert colour in hollow[:middle] and colour in hollow[middle:]


@pytest.mark.parametrize("scale", [10_000, 50_000, 200_000])
def test_a_short_failure_is_seen_between_later_neighbours(made, scale):
    def part(status, start_m, end_m):
        km = {"start_km": start_m / 1000, "end_km": end_m / 1000}
        return {"status": status, "basis": "measured", "at": f"({start_m} 0, {end_m} 0)", **km}

    rows = [part("fail", -1, 1), part("pass", -900, -1), part("error", 1, 900)]
    assert across(made("subreaches", rows), scale).count(VERMILION) >= 20


def test_zoomed_out_a_failure_does_not_cover_the_other_bank(made):
    rows = [
        {"status": "fail", "basis": "measured", "at": "(-900 -20, 900 -20)"},
        {"status": "pass", "basis": "measured", "at": "(-900 20, 900 20)", "bank": "right"},
    ]
    colours = across(made("subreaches", rows), 80_000)
    assert colours.count(BLUE) >= 11
    assert colours.index(BLUE) < colours.index(VERMILION)


def test_sections_thin_out_and_the_representative_stays_longest(made):
    def width(representative, scale):
        row = {"status": "fail", "basis": "measured", "representative": representative}
        return across(made("sections", [row]), scale).count(VERMILION)

    assert width(True, 5000) > 2 * width(False, 5000) > 0
    assert width(True, 14_000) > width(False, 14_000) == 0
    assert width(True, 25_000) == 0


def labels(made, kms, scale):
    """Of a river that flows west, with 1 km at the origin: the texts on the south and north."""
    rows = [
        {"bank": bank, "km": km, "at": f"({x} {40 * side}, {x} {90 * side})"}
        for bank, side in (("left", -1), ("right", 1))
        for km in kms
        for x in [1000 * (km - 1)]
    ]
    layer = made("sections", rows)
    results = drawn(layer, scale).takeLabelingResults()
    placed = results.labelsWithinRect(view(layer, scale).extent())
    placed.sort(key=lambda each: each.labelRect.xMinimum())
    south = [each.labelText for each in placed if each.labelRect.yMaximum() < -90]
    north = [each.labelText for each in placed if each.labelRect.yMinimum() > 90]
    assert south == north and len(placed) == 2 * len(south)
    return south


@pytest.mark.parametrize(
    ("scale", "expected"),
    [
        (4000, ["0.8k", "0.9k", "1.0k", "1.1k", "1.2k"]),
        (9000, ["0.6k", "0.8k", "1.0k", "1.2k", "1.4k"]),
        (50_000, ["0.0k", "1.0k", "2.0k", "3.0k"]),
        (100_000, ["0.0k", "2.0k"]),
    ],
)
def test_km_labels_are_round_thinned_and_on_the_land_side(made, scale, expected):
    assert labels(made, [0.938, 1.012, *(n / 10 for n in range(31))], scale) == expected


def test_where_no_survey_is_at_a_round_km_the_nearest_has_its_own(made):
    kms = [0.013, 0.21, 0.8, 1.2, 1.79, 1.987, 2.2, 2.6]
    assert labels(made, kms, 50_000) == ["0.013k", "0.8k", "1.987k"]


def tip(layer):
    context = layer.createExpressionContext()
    context.setFeature(next(layer.getFeatures()))
    return QgsExpression.replaceExpressionText(layer.mapTipTemplate(), context)


def test_a_map_tip_names_the_verdict_and_keeps_text_as_text(made):
    row = {"subreach_id": "<img src=x>&[% 1+1 %]", "start_km": 1.2345678, "end_km": 2.0}
    row.update(status="fail", governing="uplift", margin=0.9999, warnings="<i>a\nb")
    html = tip(made("subreaches", [row]))
    assert "&lt;img src=x&gt;&amp;[% 1+1 %]" in html and "&lt;i&gt;a<br>b" in html
    cells = re.findall("<td>(.*?)</td>", html)
    assert cells[:-1] == ["Left bank", "1.235", "2", "Fail", "Uplift G/W", "0.999"]


def test_every_layer_opens_in_the_language_of_the_run(result):
    files = {row["table_name"]: result for row in rows_of(result, "gpkg_contents")}
    del files["layer_styles"]
    files["readiness"] = result.with_suffix(".dry-run.gpkg")
    assert len(files) >= 9
    for name, path in files.items():
        layer = opened(path, name)
        assert [f.name() for f in layer.fields() if not JAPANESE.search(f.alias())] == [], name
        if layer.isSpatial():
            assert all(map(JAPANESE.search, legend(layer))), name
            assert "左岸" in tip(layer) and "[%" not in tip(layer), name
    assert opened(result, "sections").labelsEnabled()


def test_every_stored_style_loads(result):
    layer = opened(result, "subreaches")
    count, ids, names, _, _ = layer.listStylesInDatabase()
    assert count == len(set(names[:count])) == len(STYLES)
    legends = {}
    for key, name in zip(ids[:count], names):
        document = QDomDocument()
        document.setContent(layer.getStyleFromDatabase(key)[0])
        assert layer.importNamedStyle(document)[0]
        legends[name] = legend(layer)
    assert legend(opened(result, "subreaches")) == legends["総合判定"]
    assert "未照査" in legends["侵食の判定"] and "満足: 1.5 以上" in legends["余裕度"]


def test_codes_are_read_in_japanese_and_stored_in_english(result):
    layer = opened(result, "subreaches")
    failed = next(layer.getFeatures("status = 'fail'"))
    fields = ("status", "seepage_status", "bank", "history", "past_damage", "governing")
    texts = [read(layer, field, failed[field]) for field in fields]
    assert texts[:5] == ["不満足", "不満足", "左岸", "複雑", "なし"] and JAPANESE.search(texts[5])
    with speaking("ja"):
        assert texts == [shown(field, failed[field]) for field in fields]
    assert read(opened(result, "decisions"), "action", "split") == "分割"
    assert read(opened(result, "run"), "key", "version") == "version"


def test_applying_a_style_changes_the_language_and_the_legend(result):
    layer = opened(result, "sections")
    root = QgsLayerTree()
    node, model = root.addLayer(layer), QgsLayerTreeModel(root)
    apply_style(layer, "sections", "erosion")
    listed = [each.data(0) for each in model.layerLegendNodes(node)]
    assert listed == ["Cut lines", "Representative section", "Km posts"]
    assert layer.fields().field("status").alias() == "Verdict"
    assert read(layer, "ground", "no_ground") == "No ground data"
    findings = opened(result, "findings")
    apply_style(findings, "findings")
    assert read(findings, "check", "slip_landside") == "Landside slip"


def test_replaced_symbols_outlive_any_thread_that_may_be_drawing_with_them(made):
    def held():
        return {each.legendSymbolItems()[0].label() for each in styling._held_renderers}

    layer, pool, finish = made("subreaches", []), QThreadPool.globalInstance(), threading.Event()
    pool.start(lambda: finish.wait(60) and None)
    try:
        for style in ("margin", "basis"):
            apply_style(layer, "subreaches", style)
        assert held() >= {"Fail (measured)", "Fail: overtopped"}
    finally:
        finish.set()
        pool.waitForDone()
    apply_style(layer, "subreaches", "verdict")
    assert held() == {"Measured"}


def test_every_field_of_the_steps_has_an_alias():
    lines = (tables.reaches_table, tables.subreaches_table, tables.cuts_table)
    borings = (boring_tables.boring_points, boring_tables.boring_layers)
    for table in (make({}) for make in (*lines, *borings, tables.findings_table)):
        layer = QgsVectorLayer("None", table.name, "memory")
        layer.dataProvider().addAttributes(layout(table, "")[0])
        layer.updateFields()
        with speaking("ja"):
            apply_aliases(layer)
        assert [f.name() for f in layer.fields() if not JAPANESE.search(f.alias())] == []
    assert (alias("mine"), shown("status", "odd"), shown("status", None)) == ("mine", "odd", "")


def test_the_earthquake_stages_have_their_own_entries(made):
    cases = [
        ("fail", "needs_stage3", "Needs the third stage"),
        ("pass", "stage2", "Cleared at the second stage"),
        ("pass", "stage1", "Cleared at the first stage"),
        ("no_data", None, "No data"),
        (None, None, "Not checked"),
    ]
    rows = [{"seismic_status": status, "seismic_stage": stage} for status, stage, _ in cases]
    assert entries(made("subreaches", rows, "seismic_stage")) == [{name} for *_, name in cases]
