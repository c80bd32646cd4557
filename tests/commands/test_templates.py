"""The blank tables are read by our own readers once they are filled in."""

import codecs
import csv

import pytest
import rivers
from survey_files import frame
from user_tables import read_csv

from teibo.cli.main import main
from teibo.core.advice.strengthen.prices import read_prices
from teibo.core.base.feedback import Feedback
from teibo.core.borings.constants import read_soil_table
from teibo.core.borings.reading import read_borings
from teibo.core.borings.table import default_soils_from_layer, soil_names_from_layer
from teibo.core.commands.templates import TEMPLATES, write_templates
from teibo.core.errors import InputError
from teibo.core.river.chainage.km_posts import read_posts
from teibo.core.river.design.conditions import DesignConditions
from teibo.core.river.design.table import read_design
from teibo.core.river.overlay_layers import read_features, read_history
from teibo.core.river.settings import RiverSettings

pytestmark = pytest.mark.old_libraries


@pytest.fixture
def filled(tmp_path):
    """Adds rows to a template, as a spreadsheet saves them."""
    write_templates(tmp_path)

    def fill(name, *rows):
        path = tmp_path / name
        headers = next(csv.reader(path.read_text("utf-8-sig").splitlines()))
        with path.open("a", encoding="utf-8", newline="") as stream:
            csv.DictWriter(stream, [header.split()[0] for header in headers]).writerows(rows)
        return read_csv(path)

    return fill


def test_every_header_is_in_both_languages(tmp_path):
    written = write_templates(tmp_path / "入力 表")
    assert [path.name for path in written] == list(TEMPLATES)
    for path in written:
        assert path.read_bytes().startswith(codecs.BOM_UTF8)
        for header in path.read_text("utf-8-sig").splitlines()[0].split(","):
            english, japanese = header.split(" ")
            assert english.isascii()
            assert not japanese.isascii()


def test_design(filled):
    row = {"km": 1.2, "hwl_m": 8, "normal_level_m": 2, "antecedent_rain_mm": 200}
    row.update(design_rain_mm=300, rise_h=20, peak_h=1, fall_m_h=0.3)
    row.update(discharge_m3_s=900, groundwater_z_m=3, river="白川")
    assert read_design(filled("design.csv", {**row, "bank": "左岸"})) == [
        DesignConditions(banks=("left",), **row)
    ]


def test_soils(filled, tmp_path):
    constants = {"n_value": 8, "k_cm_s": 0.002, "unit_weight_kn_m3": 18, "c_kpa": 1}
    constants.update(phi_deg=30, fines_percent=12, d50_mm=0.3)
    layer = {"bottom_depth_m": 6, "soil": "sand", **constants}
    place = {"boring_id": "B1", "lon": 139.9, "lat": 36.1, "ground_z_m": 12, "water_depth_m": 2}
    filled("borings.csv", {**place, **layer})
    (log,) = read_borings([tmp_path / "borings.csv"]).logs
    assert (log.name, log.lon, log.ground_z_m, log.water_depth_m) == ("B1", 139.9, 12, 2)
    assert log.layers[0].constants == constants

    body = {"part": "堤体", "bottom_depth_m": 0, "soil": "clay"}
    soils = default_soils_from_layer(
        filled("default_soils.csv", body, {"part": "foundation", **layer})
    )
    assert (soils.body[0].soil, soils.foundation[0].constants) == ("clay", constants)
    names = filled("soil_names.csv", {"name": "ボラ", "soil": "gravel"})
    assert soil_names_from_layer(names) == {"ボラ": "gravel"}


def test_the_copy_of_the_soil_constants_is_read_in_every_column(filled):
    copy = filled("soil_constants.csv")
    assert len(copy.features) == len(read_soil_table())
    assert read_soil_table(copy) == read_soil_table()


def test_tables_along_the_river(filled):
    span = {"bank": "left", "start_km": 0.2, "end_km": 0.6}
    history = filled(
        "history.csv", {**span, "history": "新設"}, {**span, "built_year": 1980, "times_raised": 0}
    )
    marks = read_history(history, frame(), RiverSettings(), Feedback())
    assert [(m.km, m.history) for m in marks] == [((0.2, 0.6), "new"), ((0.2, 0.6), "simple")]
    damage = read_features(filled("damage.csv", span, {"km": 0.9}), frame(), Feedback())
    assert [mark.km for mark in damage] == [(0.2, 0.6), (0.9, 0.9)]
    breaks = filled("reach_breaks.csv", {"bank": "右岸", "km": 0.5})
    (mark,) = read_features(breaks, frame(), Feedback())
    assert (mark.banks, mark.km) == (("right",), (0.5, 0.5))
    row = {"km": 0.2, "left_x": 20200, "left_y": 5100, "right_x": 20200, "right_y": 5000}
    posts = read_posts(filled("km_posts.csv", row), frame())
    assert [(*post.xy, post.km, post.bank) for post in posts] == [
        (5100, 20200, 0.2, "left"),
        (5000, 20200, 0.2, "right"),
    ]


def test_a_file_that_exists_is_kept(tmp_path, capsys):
    (tmp_path / "design.csv").write_text("mine")
    assert main(["template", str(tmp_path)]) == 0
    printed = capsys.readouterr()
    assert (tmp_path / "design.csv").read_text() == "mine"
    assert "design.csv is already there" in printed.err
    assert len(printed.out.splitlines()) == len(TEMPLATES) - 1
    assert write_templates(tmp_path) == []
    with pytest.raises(InputError, match="cannot be written"):
        write_templates(tmp_path / "design.csv")


def test_works_and_prices(filled, tmp_path):
    row = {"bank": "left", "start_km": 0, "end_km": 1, "measure": "cutoff", "depth_m": 6}
    works = filled("works.csv", row).features
    made, _ = rivers.river(borings=[rivers.boring(500)], works=[works[0].values])
    assert made.levees[0].group_inputs["works"].describe(500) == "Sheet-pile cutoff: depth 6 m"
    prices = tmp_path / "prices.csv"
    prices.write_bytes(prices.read_bytes().replace(b"pile_m2,", b"pile_m2,30000"))
    assert read_prices(read_csv(prices)) == {"pile_m2": 30000}
