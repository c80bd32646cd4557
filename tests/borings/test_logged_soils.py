"""What a log's descriptions and tests make of its layers, as far as the section's soils."""

import pytest
import rivers
from boring_files import entry, list_xml, log_xml, sample

from teibo.core.borings.column import boring_column
from teibo.core.borings.constants import read_soil_table
from teibo.core.borings.reading import read_borings
from teibo.core.checks.run import check_section
from teibo.core.checks.settings import CheckSettings
from teibo.core.checks.walls.model import wall_soil
from teibo.core.steps.river import Options


@pytest.fixture
def read(tmp_path):
    def read_log(layers, records="", *lists):
        for number, text in enumerate((log_xml(records, layers=layers), *lists)):
            (tmp_path / f"{number}.xml").write_text(text, encoding="utf-8")
        (log,) = read_borings([tmp_path]).logs
        column = boring_column(log, "foundation", read_soil_table(None))
        return log, [stratum.soil for stratum in column.strata]

    return read_log


def in_hole(top, bottom, k):
    return entry("透水試験", 上端深度=top, 下端深度=bottom, 透水係数=k)


def note(top, bottom, text):
    return entry("観察記事", 上端深度=top, 下端深度=bottom, 記事=text)


@pytest.mark.parametrize("name", ["粘土", "シルト"])
@pytest.mark.parametrize(("k", "fine"), [(1e-4, True), (1.1e-4, True), (9e-4, True), (1e-3, False)])
def test_a_test_in_the_hole_is_believed_against_the_name(read, name, k, fine):
    log, (soil,) = read([(6, name)], in_hole(3, 3.5, k))
    assert (soil.k_cm_s, soil.fine, soil.logged) == (k, fine, True)
    assert (soil.retention.spec == "clay") == (wall_soil(soil).kind != "silty_sand") == fine
    assert any("is used" in text for text in log.warnings) == (k > 1e-4)


def test_it_is_believed_in_peat_too(read):
    assert read([(6, "腐植土")], in_hole(3, 3.5, 2e-2))[1][0].k_cm_s == 2e-2


def test_a_test_that_is_open_to_sand_as_well_has_tested_the_sand(read):
    _, (sand, clay) = read([(3.2, "砂"), (6, "粘土")], in_hole(3, 4, 8e-3))
    assert (sand.k_cm_s, clay.fine) == (8e-3, True)
    _, (sand, clay) = read([(3.05, "砂"), (6, "粘土")], in_hole(3, 4, 8e-3))
    assert (clay.k_cm_s, clay.fine) == (8e-3, False)


def test_a_pervious_clay_is_no_cover_along_the_river():
    def vertical(k):
        rows = rivers.boring(500, ((4, "clay"), (20, "clay")))
        rows[1]["k_cm_s"] = k
        section = min(rivers.cuts(borings=[rows]), key=lambda cut: abs(cut.km - 0.5)).section
        return next(f for f in check_section(section).findings if f.check == "piping_vertical")

    assert vertical(1e-6).status == "not_required"
    assert vertical(5e-3).value > 0


@pytest.mark.parametrize(
    ("tested", "soil"),
    [
        ({"礫分": 0, "砂分": 50}, "silt"),
        ({"礫分": 0, "砂分": 51}, "silty_sand"),
        ({"礫分": 5, "砂分": 81}, "sand"),
        ({"礫分": 60, "砂分": 30, "D50": 4}, "gravel"),
        ({"湿潤密度": 1.8}, "unknown"),
    ],
)
def test_fill_is_classed_by_its_grading(read, tested, soil):
    log, _ = read([(4, "埋土"), (9, "粘土")], "", list_xml(sample(2, **tested)))
    assert (log.layers[0].soil, log.layers[0].inferred) == (soil, soil != "unknown")


def test_fill_is_classed_by_a_test_in_the_hole_or_in_a_table(read):
    log, (fill, _) = read([(4, "埋土"), (9, "粘土")], in_hole(2, 2.5, 4e-3))
    assert (log.layers[0].soil, fill.k_cm_s) == ("sand", 4e-3)
    rows = rivers.boring(500, ((4, "盛土"), (20, "clay")))
    rows[0]["fines_percent"] = 20
    assert rivers.cuts(borings=[rows])[5].section.layers[0].soil.kind == "silty_sand"


def test_every_description_of_a_layer_counts_but_for_a_skin(read):
    def soil(*notes):
        return read([(4, "盛土"), (9, "粘土")], "".join(notes))[0].layers[0].soil

    assert soil(note(0, 1, "細砂からなる。"), note(1, 4, "粘土主体。")) == "sand"
    assert soil(note(0, 0.3, "砕石。"), note(0.3, 4, "粘土主体。")) == "clay"
    assert soil(note(0, 1, "シルト。"), note(1, 4, "含水は中位。")) == "silt"


def test_fill_of_which_nothing_is_known_says_so_and_clears_no_earthquake():
    rows = rivers.boring(500, ((6, "盛土"), (24, "clay")), n_value=5)
    design = [{**rivers.DESIGN, "seismic_level_m": 12, "seismic_zone": "A2"}]
    cuts = rivers.cuts(borings=[rows], design=design, options=Options(groups=("seismic",)))
    result = check_section(cuts[5].section, CheckSettings(seismic_stage3="never"), ["seismic"])
    assert any("盛土 (soil unknown, taken as clay)" in text for text in result.assumed)
    assert (result.status, result.findings[2].question) == ("no_data", "plasticity")
