"""From the zip to a coloured river, and seeing why a reach fails."""

import re
import threading

import numpy as np
import pytest
import user
from qgis.core import QgsCoordinateReferenceSystem, QgsProject
from qgis.PyQt.QtWidgets import QAbstractButton, QLabel, QTabBar
from qgis.utils import iface
from user import click, click_levee, session, shot, tr


def test_one_click_after_installing_colours_the_example_river():
    assert tr("Installed. See what it does on a made-up river.") in user.messages()
    assert (tr("Pass") == "満足") == (user.LANGUAGE == "ja")
    shot("installed")
    user.press(iface.messageBar(), tr("Try the example river"), wait=False)
    shot("running")
    user.until(lambda: session().result)
    user.settle()
    assert user.dock().isVisible() and session().section.status == "fail"
    image = iface.mapCanvas().grab().toImage()
    colours = {
        image.pixelColor(x, y).name().upper()
        for x in range(0, image.width(), 2)
        for y in range(image.height())
    }
    assert {"#D55E00", "#0072B2"} <= colours
    iface.messageBar().clearWidgets()
    user.settle()
    click_levee("right", 2.05)
    shot("example")


def test_a_click_on_a_subreach_shows_why_it_fails(dock):
    click_levee("left", 0.87)
    shot("section")
    own = session().subreach.subreach
    assert own.start_km < 0.87 < own.end_km and own.bank == "left" and own.caution_landform
    row = next(r for r in user.stored("subreaches") if r["subreach_id"] == own.subreach_id)
    assert session().section.cut.section_id == row["worst_section_id"]
    text = dock.side.findings.toPlainText()
    for finding in user.stored("findings"):
        if finding["section_id"] == row["worst_section_id"]:
            assert finding["clause"] in text
            assert finding["check"] != "uplift" or f"{finding['value']:.3f}" in text
    user.open_tab(dock.side.tabs, 1)
    shot("grounds")
    text = dock.side.grounds.toPlainText()
    assert "α1 = 1.2" in text and "1952" in text
    assert "α2 = 1.1" in text and "旧河道" in text
    assert tr("Assumed inputs") in text
    labels = [item.text for item in dock.section_page.figure.scene.items if hasattr(item, "text")]
    assert any(session().section.cut.borings in label for label in labels)


def test_a_click_on_a_cut_line_shows_that_section(dock):
    cut = user.subreach_at("right", 0.25).sections[1].cut
    user.look_at(cut.km - 0.3, cut.km + 0.3)
    click(iface.mapCanvas().viewport(), user.pixel(0.8 * cut.xy[-1] + 0.2 * cut.xy[1]))
    assert session().section.cut.section_id == cut.section_id == dock.preview.section.name
    click(dock.side.upstream)
    assert session().section.cut.km > cut.km


def test_clicks_find_their_place_on_a_map_in_degrees(dock):
    project = QgsProject.instance()
    before = project.crs()
    project.setCrs(QgsCoordinateReferenceSystem("EPSG:4326"))
    user.look_at(0.3, 1.4)
    click_levee("right", 1.05)
    project.setCrs(before)
    assert session().subreach is user.subreach_at("right", 1.05)


def test_the_slider_moves_through_the_flood(dock):
    click_levee("right", 1.05)
    page, seepage = dock.section_page, dock.preview.solved.details["seepage"].seepage
    peak = int(np.argmax(seepage.river_z_m))
    x = page.chart.scene.axes.x_px(seepage.time_h[peak]) * page.chart.zoom
    click(page.chart, (x, 40))
    assert page.slider.value() == peak
    assert f"{dock.preview.section.high_water_z_m:.2f}" in page.moment.text()
    at_peak, slider = page.figure.grab().toImage(), page.slider
    share = (peak - slider.minimum()) / (slider.maximum() - slider.minimum())
    middle = slider.height() / 2
    user.drag(slider, (8 + share * (slider.width() - 16), middle), (slider.width() - 2, middle))
    assert slider.value() == len(seepage.time_h) - 1
    assert page.figure.grab().toImage() != at_peak


def test_a_changed_constant_is_solved_off_the_main_thread_and_leaves_the_file_alone(dock):
    click_levee("left", 0.87)
    before, rows = dock.preview.solved.to_dict(), user.stored("findings")
    weight = dock.preview.section.soils[1].unit_weight_kn_m3
    user.open_tab(dock.side.tabs, 2)
    user.click_cell(dock.side.soils.table, 1, 2)
    waiting = []
    dock.preview.changed.connect(note := lambda: waiting.append(dock.preview.solved is None))
    user.keys(f"{1.2 * weight:g}", "Return")
    dock.preview.changed.disconnect(note)
    shot("trial")
    assert waiting == [True, False]
    assert any(each.name.startswith("teibo") for each in threading.enumerate())
    # G is the cover's weight, and the pressure under it does not depend on that.
    after = dock.preview.solved.to_dict()
    assert after["uplift_ratio"] == pytest.approx(1.2 * before["uplift_ratio"], rel=0.02)
    assert user.stored("findings") == rows and dock.side.trial.isVisible()
    user.press(dock.side, tr("Discard"))
    assert dock.preview.solved.to_dict() == before


@pytest.mark.parametrize("typed", ["abc", "1800"])
def test_a_bad_constant_is_refused(dock, typed):
    click_levee("left", 0.87)
    user.open_tab(dock.side.tabs, 2)
    shown = dock.side.soils.table.item(0, 2).text()
    user.click_cell(dock.side.soils.table, 0, 2)
    user.keys(typed, "Return")
    assert typed in user.messages() and not dock.preview.edits
    assert dock.side.soils.table.item(0, 2).text() == shown


def test_a_toe_is_dragged(dock):
    click_levee("right", 1.05)
    figure, section, before = dock.section_page.figure, dock.preview.section, dock.preview.solved
    toe = np.array([section.landside_toe_x_m, section.landside_toe_z_m])
    start, end = figure.scene.axes.pixels([toe, toe + np.array([3, 0])]) * figure.zoom
    user.drag(figure, start, end)
    shot("toe")
    assert dock.preview.section.landside_toe_x_m == pytest.approx(toe[0] + 3, abs=0.25)
    assert dock.preview.solved.findings != before.findings


def test_the_chart_and_the_map_follow_each_other(dock):
    user.open_tab(dock.tabs, 1)
    page, chart = dock.long_page, dock.long_page.chart
    click_levee("right", 1.05)
    assert page.bank.currentText() == tr("Right bank")
    low_km, high_km = dock.link.km_in_view(page._shown)
    assert low_km < 0.3 and 1.4 < high_km < 2.6
    shot("chart")

    axes = chart.scene.axes
    place = np.array([axes.x_px(2.9), axes.box.bottom - 5]) * chart.zoom
    click(chart, place)
    assert session().subreach is user.subreach_at("right", 2.9)
    low_km, high_km = dock.link.km_in_view(page._shown)
    assert low_km <= session().section.cut.km <= high_km + 0.01
    marker = iface.mapCanvas().getCoordinateTransform().transform(dock.link.marker.center())
    assert (marker.x(), marker.y()) == pytest.approx(user.levee_pixel("right", 2.9), abs=5)

    click(chart, place, button=4)
    assert np.ptp(page.km) == pytest.approx(0.75 * 3)
    before_km = page.km
    user.drag(chart, place - [200, 0], place - [100, 0])
    assert page.km[0] < before_km[0] and np.ptp(page.km) == pytest.approx(0.75 * 3)
    user.press(page, tr("Whole bank"))
    assert page.km is None


def test_the_maps_colours_are_chosen_in_the_dock(dock):
    def legend():
        layer = QgsProject.instance().mapLayersByName(tr("Sub-reaches"))[0]
        return [item.label() for item in layer.renderer().legendSymbolItems()]

    before = legend()
    for key in ("margin", "verdict"):
        steps = dock.styles.findData(key) - dock.styles.currentIndex()
        for _ in range(abs(steps)):
            click(dock.styles, button=5 if steps > 0 else 4)  # the wheel
        shot(f"style-{key}")
        assert dock.styles.currentData() == key
        assert (legend() == before) == (key == "verdict")


@pytest.mark.parametrize(
    ("group", "bank", "km", "words"),
    [
        ("shape", "left", 0.35, "1:3"),
        ("erosion", "right", 0.35, "b = "),
        ("seismic", "left", 0.45, "FL"),
    ],
)
def test_each_further_group_has_its_figure(dock, group, bank, km, words):
    click_levee(bank, km)
    page = dock.group_pages[group]
    user.open_tab(dock.tabs, dock.tabs.indexOf(page))
    shot(group)
    assert any(words in item.text for item in page.scene.items if hasattr(item, "text"))
    assert page.scene.height <= page.height() / page.zoom + 1


def test_nothing_in_the_dock_is_in_the_other_language(dock):
    click_levee("left", 0.87)
    texts = [each.text() for each in dock.findChildren((QAbstractButton, QLabel))]
    texts += [bar.tabText(i) for bar in dock.findChildren(QTabBar) for i in range(bar.count())]
    if user.LANGUAGE == "en":
        assert not re.search("[ぁ-ヿ一-鿿]", " ".join(texts))
        return
    texts += [dock.side.findings.toPlainText(), dock.side.grounds.toPlainText()]
    for view in (dock.section_page.figure, dock.section_page.chart, dock.long_page.chart):
        texts += [item.text for item in view.scene.items if hasattr(item, "text")]
    prose = re.sub(r"<[^>]*>|&\w+;|\w+\.\w+|GeoPackage", " ", "\n".join(texts))
    assert not re.findall("[A-Za-z][a-z]{3,}", prose)
