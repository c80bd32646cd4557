"""The repair, the dangerous level and the next borings, asked for in the dock."""

import user
from qgis.core import QgsProject
from qgis.PyQt.QtCore import QPoint
from user import click_levee, session, shot, tr


def opened(dock, question):
    page = dock.advice_pages[question]
    user.open_tab(dock.tabs, dock.tabs.indexOf(page))
    return page


def asked(dock, question):
    page = opened(dock, question)
    user.press(page, tr("This sub-reach"))
    user.until(lambda: page.found)
    user.settle()
    return page


def click_link(text, number):
    points = (QPoint(x, y) for y in range(0, text.height(), 4) for x in range(30, 90, 6))
    at = next(point for point in points if text.anchorAt(point) == f"#{number}")
    user.click(text.viewport(), (at.x() + 2, at.y() + 3))


def test_a_repair_is_sized_and_tried_but_leaves_the_verdict(dock):
    click_levee("left", 0.71)
    page = asked(dock, "strengthen")
    name = session().subreach.subreach.subreach_id
    row = next(row for row in user.stored("countermeasures") if row["subreach_id"] == name)
    assert row["outcome"] == "sized" and row["design"] in page.text.toPlainText()
    click_link(page.text, 0)
    shot("repair")
    assert {f.status for f in dock.preview.solved.findings if f.check == "uplift"} <= {
        "pass",
        "not_required",
    }
    assert dock.side.trial.isVisible() and not dock.side.keep.isVisible()
    assert session().subreach.status == "fail"


def test_a_measure_of_the_users_own_size_is_refused_until_it_fits(dock):
    click_levee("left", 0.71)
    toe_m = dock.preview.section.landside_toe_x_m
    user.press(opened(dock, "strengthen"), tr("Try my own") + "…", wait=False)
    dialog = user.dialog()
    dialog.measure.setCurrentIndex(dialog.measure.findData("enlargement_landside"))
    user.pause(0.2)
    user.click(dialog.fields["width_m"])
    user.keys("400", "Return")
    shot("own-measure")
    assert dialog.isVisible() and "400" in dialog.cause.text()
    user.keys("", "BackSpace", "BackSpace", "Return")
    user.back_to_window()
    assert abs(dock.preview.section.landside_toe_x_m - toe_m - 4) < 0.1 and dock.preview.solved


def test_answers_reach_the_chart_and_the_map_and_go_when_the_sections_change(dock):
    from teibo.plugin import changes

    click_levee("left", 0.71)
    assert asked(dock, "drill").figure.scene is not None
    shot("drilling")
    page = asked(dock, "danger")
    assert page.found["level_z_m"] < page.found["high_water_z_m"]
    for question, layer in (("danger", "Dangerous water level"), ("drill", "Next borings")):
        dock.styles.setCurrentIndex(dock.styles.findData(question))
        dock.styles.activated.emit(dock.styles.currentIndex())
        user.settle()
        drawn = [each.name() for each in QgsProject.instance().layerTreeRoot().checkedLayers()]
        assert tr(layer) in drawn
        shot(f"map-{question}")
    assert tr("Dangerous water level") not in drawn
    user.open_tab(dock.tabs, 1)
    labels = [item.text for item in dock.long_page.chart.scene.items if hasattr(item, "text")]
    assert tr("Dangerous water level") in labels

    def levels():
        return [row for row in user.stored("danger_levels") if row["outcome"] != "not_asked"]

    session().decide(changes.override(session().subreach.subreach, None, 1.3, "boils"))
    user.settle()
    assert not page.found and not levels()
    user.click(dock.toolbar.widgetForAction(dock.undo))
    assert page.found and len(levels()) == 1
    dock.styles.setCurrentIndex(0)
    dock.styles.activated.emit(0)
