"""The soil column, and the keys of a section file that only some checks read."""

import json
from pathlib import Path

import pytest

from teibo.core.checks.run import check_section
from teibo.core.section.column import SoilColumn, SptTest, Stratum
from teibo.core.section.file import section_from_dict, section_to_dict
from teibo.core.section.soil import Soil

EXAMPLE = Path(__file__).parents[2] / "examples" / "clay_levee_on_sand.json"
COLUMN = SoilColumn(
    "B-1",
    10,
    (Stratum(Soil("crust", "clay", 16), 8), Stratum(Soil("aquifer", "sand", 19), 3)),
    (SptTest(7, 10), SptTest(5, 80)),
    water_z_m=9,
)


def example(soil=(), **keys):
    data = {**json.loads(EXAMPLE.read_text("utf-8")), **keys}
    data["layers"][-1].update(soil)
    return data


def test_a_column_gives_its_strata_stresses_and_mean_n():
    spans = [(each.soil.name, top, bottom) for each, top, bottom in COLUMN.between(9, 1)]
    assert spans == [("crust", 9, 8), ("aquifer", 8, 1)]
    assert [COLUMN.under(z_m).soil.name for z_m in (8.1, 8, 0)] == ["crust", "aquifer", "aquifer"]
    assert COLUMN.total_kpa(5) == 2 * 16 + 3 * 19
    assert [COLUMN.n_value(0), COLUMN.n_value(1)] == [10, (10 + 50) / 2]


def test_a_lifted_column_takes_its_tests_and_its_water_along():
    lifted = COLUMN.lifted(1.5)
    assert (lifted.tops_z_m, lifted.bottom_z_m, lifted.water_z_m) == ([11.5, 9.5], 4.5, 10.5)
    assert [test.z_m for test in lifted.spt] == [8.5, 6.5]


def test_strata_of_equal_soils_at_one_level_are_equal():
    assert COLUMN.carried_down(0) == COLUMN.carried_down(0)
    assert Stratum(Soil("a", "sand"), 0) != Stratum(Soil("a", "sand", n_value=5), 0)


def test_optional_keys_become_fields():
    polygon = [[0, 0], [5, 0], [5, -3]]
    soil = {"n_value": 7, "d10_mm": 0.1, "alluvial": False, "improved": True}
    section = section_from_dict(example(soil, discharge_m3_s=500, improved_ground=[polygon]))
    found = section.soils[len(section.layers) - 1]
    assert (found.n_value, found.d10_mm, found.older, found.improved) == (7, 0.1, True, True)
    assert (section.discharge_m3_s, section.improved_ground) == (500, (polygon,))


@pytest.mark.parametrize("value", [7, 7.5, -1, "x", True, False, None, [], {"a": 1}])
def test_optional_and_unknown_keys_are_written_back_as_they_were_given(value):
    soil = dict.fromkeys(("n_value", "alluvial", "improved", "drain", "as_cut", "colour"), value)
    top = dict.fromkeys(("discharge_m3_s", "improved_ground", "surveyor"), value)
    written = section_to_dict(section_from_dict(example(soil, **top)))
    assert json.dumps({key: written["layers"][-1][key] for key in soil}) == json.dumps(soil)
    assert json.dumps({key: written[key] for key in top}) == json.dumps(top)


@pytest.mark.parametrize("soil", [{"n_value": "x"}, {"n_value": -1}, {"n_valu": 3}])
def test_a_bad_test_stops_only_the_check_that_reads_it(soil):
    section = section_from_dict(example(soil, discharge_m3_s=500))
    assert check_section(section, groups=["shape"]).status != "error"
    finding = check_section(section, groups=["seismic"]).findings[0]
    assert finding.status == "error"
    assert "n_value" in finding.reason


def test_any_group_can_keep_its_inputs_in_the_file():
    section = section_from_dict(example())
    again = section_from_dict(section_to_dict(section.with_inputs("toy", {"depth_m": 2})))
    assert (section.inputs_of("toy"), again.inputs_of("toy")) == (None, {"depth_m": 2})
