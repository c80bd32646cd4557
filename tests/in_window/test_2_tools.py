"""Subdividing on the map."""

from pathlib import Path

import pytest
import qgis.utils
import user
from osgeo import gdal
from qgis.core import QgsField, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QTimer, QVariant
from qgis.PyQt.QtWidgets import QApplication
from qgis.utils import iface
from user import click, click_levee, session, shot, stored, tr


def use(dock, title):
    user.press(dock.toolbar, tr(title))


def row_at(bank, km):
    rows = stored("subreaches")
    return next(r for r in rows if r["bank"] == bank and r["start_km"] <= km < r["end_km"])


def ends():
    return sorted(
        (r["bank"], r["start_km"], r["end_km"], r["status"]) for r in stored("subreaches")
    )


def on_the_map():
    return QgsProject.instance().mapLayersByName(tr("Sub-reaches"))[0]


def test_a_split_and_its_undo(dock):
    before = ends()
    use(dock, "Split")
    click_levee("left", 1.25)
    shot("split")
    assert len(ends()) == len(before) + 1 == len(list(on_the_map().getFeatures()))
    assert row_at("left", 1.24)["end_km"] == pytest.approx(1.25, abs=0.004)
    after = ends()
    user.keys("", "ctrl+z")
    assert ends() == before and not stored("decisions")
    click(dock.toolbar.widgetForAction(dock.redo))
    assert ends() == after and [r["action"] for r in stored("decisions")] == ["split"]

    use(dock, "Merge")
    click_levee("left", 1.22)
    click_levee("left", 1.28)
    assert ends() == before and not stored("decisions")


def test_a_merge_takes_the_stricter_alpha_and_the_worse_verdict(dock):
    plain, channel = row_at("left", 0.65), row_at("left", 0.87)
    assert (plain["fs_required"], channel["fs_required"]) == (1.4, 1.6)
    use(dock, "Merge")
    click_levee("left", 0.65)
    click_levee("left", 0.87)
    row = row_at("left", 0.65)
    assert (row["start_km"], row["end_km"]) == (plain["start_km"], channel["end_km"])
    assert (row["fs_required"], row["status"]) == (1.6, "fail")
    own = {r["section_id"] for r in stored("sections") if r["subreach_id"] == row["subreach_id"]}
    slips = [r for r in stored("findings") if r["check"] == "slip_landside"]
    assert {r["limit"] for r in slips if r["section_id"] in own} == {1.6}

    click_levee("left", 0.5)
    click_levee("right", 0.5)
    assert tr("Those lie in different reaches, and cannot be merged") in user.messages()
    assert len(stored("decisions")) == 1


def test_a_pin_that_hides_a_worse_section_warns(dock):
    use(dock, "Merge")
    click_levee("left", 0.65)
    click_levee("left", 0.87)
    use(dock, "Pin the representative")
    click_levee("left", 0.61)
    shot("pin")
    row = row_at("left", 0.61)
    pinned = next(r for r in stored("sections") if r["section_id"] == row["section_id"])
    assert row["pinned"] and pinned["km"] == pytest.approx(0.6, abs=0.01)
    assert row["status"] == "fail" and row["worst_section_id"] in row["warnings"]
    assert row["warnings"] in user.messages()
    assert row["warnings"] in dock.side.findings.toPlainText()
    click_levee("left", 0.61)
    assert not row_at("left", 0.61)["pinned"]


def override_alpha1(dock, bank, km, value, reason):
    use(dock, "Override α")
    click_levee(bank, km)
    dialog = user.dialog()
    click(dialog.values[0])
    user.keys("", "ctrl+a")
    user.keys(value, "Tab")
    assert not dialog.ok.isEnabled()
    click(dialog.reason)
    user.keys(reason)
    shot("alpha")
    click(dialog.ok)
    user.back_to_window()


def test_alpha_is_overridden_only_with_a_reason(dock):
    override_alpha1(dock, "left", 1.25, "1.0", "Rebuilt in 2019 <b>")
    row = row_at("left", 1.25)
    assert (row["alpha1"], row["fs_required"]) == (1.0, 1.2)
    assert row["alpha_reason"] == "Rebuilt in 2019 <b>"
    assert "Rebuilt in 2019 <b>" in dock.side.grounds.toPlainText()
    assert "1.4" in user.messages()

    user.open_tab(dock.tabs, 2)
    user.click_cell(dock.decisions_page.table, 0, 0)
    user.press(dock.decisions_page, tr("Take back the selected"))
    assert row_at("left", 1.25)["fs_required"] == 1.4


def test_a_question_leads_to_its_place_and_a_face_is_declared_as_a_decision(dock):
    user.open_tab(dock.tabs, dock.tabs.indexOf(dock.questions_page))
    asked = dock.questions_page.asked[0]
    assert asked.reason == dock.questions_page.table.item(0, 3).text()
    user.click_cell(dock.questions_page.table, 0, 0)
    assert session().subreach is asked.subreach
    shot("questions")

    user.look_at(1.6, 2.4)
    click_levee("right", 1.9)
    name = session().section.cut.section_id

    def row():
        return next(each for each in stored("sections") if each["section_id"] == name)

    before = row()
    user.open_tab(dock.tabs, 0)
    user.press(dock.section_page, tr("Declare a face") + "…", wait=False)
    dialog = user.dialog()
    dialog.part.setCurrentText(tr("The whole landside slope"))
    dialog.condition.setCurrentIndex(dialog.condition.findData("sound"))
    assert not dialog.ok.isEnabled()
    click(dialog.reason)
    user.keys("Block facing, seen on site")
    shot("declare")
    click(dialog.ok)
    user.back_to_window()
    shot("declared")
    decision = stored("decisions")[0]
    assert (decision["lining"], decision["condition"], decision["applied"]) == (
        "masonry",
        "sound",
        1,
    )
    assert row()["fs_landside"] > before["fs_landside"]
    click(dock.toolbar.widgetForAction(dock.undo))
    assert row() == before


def test_decisions_outlast_a_run_on_changed_inputs_and_reach_the_report(dock):
    use(dock, "Split")
    click_levee("right", 0.45)
    override_alpha1(dock, "left", 1.25, "1.1", "Core drilled and found uniform")
    use(dock, "Inspect")
    click_levee("left", 0.87)
    name = session().section.cut.section_id
    user.open_tab(dock.side.tabs, 2)
    user.click_cell(dock.side.soils.table, 1, 2)
    user.keys("19.5", "Return")
    user.press(dock.side, tr("Keep…"))
    dialog = user.dialog()
    click(dialog.reason)
    user.keys("Density test of 2024")
    click(dialog.ok)
    user.back_to_window()
    user.open_tab(dock.tabs, 2)
    shot("decisions")
    split_km = row_at("right", 0.44)["end_km"]

    history = session().path.with_name("history.csv")
    changed = "right,0,0.6,complex,,\nright,0.6,1.7,simple"
    history.write_text(history.read_text().replace("right,0,1.7,simple", changed))
    use(dock, "Run again")
    user.until(lambda: user.subreach_at("right", 0.44).subreach.history == "complex", 200)
    assert row_at("right", 0.44)["end_km"] == split_km
    assert row_at("left", 1.25)["alpha1"] == 1.1
    assert session().result.sections[name][1].cut.section.soils[1].unit_weight_kn_m3 == 19.5
    assert [r["applied"] for r in stored("decisions")] == [True] * 3

    folder = Path(user.SCRATCH, "report")
    folder.mkdir()

    def choose():
        user.dialog()
        user.xdotool("type", folder)
        user.xdotool("key", "Return")
        if box := QApplication.activeModalWidget():  # the first only closed its list of folders
            box.done(1)

    QTimer.singleShot(1500, choose)
    user.press(dock.toolbar, tr("Report") + "…")
    user.back_to_window()
    shot("report")
    page = (folder / "report.html").read_text(encoding="utf-8")
    assert "Core drilled and found uniform" in page and "Density test of 2024" in page
    assert str(folder) in user.messages()


def test_the_users_own_field_is_kept(dock):
    layer, name = on_the_map(), row_at("left", 0.87)["subreach_id"]
    layer.startEditing()
    layer.addAttribute(QgsField("memo", QVariant.String))
    feature = next(each for each in layer.getFeatures() if each["subreach_id"] == name)
    layer.changeAttributeValue(feature.id(), layer.fields().indexOf("memo"), "現地確認済み")
    use(dock, "Pin the representative")
    click_levee("left", 0.87)
    assert session().path.name in user.messages() and not session().result.decision_statuses
    assert layer.commitChanges()
    user.settle()
    click_levee("left", 0.87)
    assert row_at("left", 0.87)["pinned"] and row_at("left", 0.87)["memo"] == "現地確認済み"


def test_the_map_follows_the_table_of_decisions_and_a_replaced_file(dock):
    before, path = ends(), session().path
    use(dock, "Split")
    click_levee("left", 1.25)
    split, copy = ends(), path.with_name("copy.gpkg")
    gdal.VectorTranslate(str(copy), str(path))

    table = QgsVectorLayer(f"{path}|layername=decisions", "decisions", "ogr")
    QgsProject.instance().addMapLayer(table)
    table.startEditing()
    table.deleteFeatures(table.allFeatureIds())
    assert table.commitChanges()
    user.settle()
    assert ends() == before and len(list(on_the_map().getFeatures())) == len(before)
    QgsProject.instance().removeMapLayer(table)

    from teibo.core.io.safe_writing import staged

    with staged(path) as new:  # as a run on the command line does
        copy.rename(new)
    use(dock, "Inspect")
    click_levee("left", 1.2)
    assert len(session().result.decision_statuses) == 1
    assert len(list(on_the_map().getFeatures())) == len(split)


def test_a_saved_project_opens_with_its_dock_and_the_plugin_unloads(dock):
    use(dock, "Split")
    click_levee("left", 1.25)
    project, path = QgsProject.instance(), f"{user.SCRATCH}/river.qgz"
    assert project.write(path)
    project.clear()
    user.settle()
    assert session().result is None and iface.mapCanvas().mapTool() not in dock.tools.values()
    shot("welcome")
    assert project.read(path)
    user.until(lambda: session().result)
    assert [each.action for each in session().result.decisions] == ["split"]

    assert qgis.utils.unloadPlugin("teibo")
    user.pause(0.3)
    iface.mapCanvas().zoomOut()
    project.clear()
    assert not [each for each in iface.pluginMenu().actions() if "Teibo" in each.text()]
