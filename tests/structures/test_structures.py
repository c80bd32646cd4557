"""Structure files, layers of structures, the command and its report."""

import json
import re
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from reports import read_page, read_workbook, tables, text
from rivers import boring, flat_earth, layer, rows_of, teibo, write_csv, write_geojson
from shapely.geometry import LineString
from structure_rows import EXAMPLES, SOIL, dam_row, example, wall_row
from user_tables import table_from_rows

from teibo.cli.main import main
from teibo.core.base.feedback import Feedback
from teibo.core.base.language import speaking
from teibo.core.errors import InputError
from teibo.core.report.structure_layers import verdicts_table
from teibo.core.report.structures import structure_sheet
from teibo.core.river.inputs import Inputs
from teibo.core.river.settings import RiverSettings
from teibo.core.structures.file import KINDS, read_structure, structure_from_dict
from teibo.core.structures.layers import borings_for, check_layer
from teibo.core.structures.run import check_structure, with_sizes
from teibo.core.structures.table import FAMILIES, template_fields

DAM = EXAMPLES / "sabo_dam.json"


def checked(*rows, feedback=None, name="layer", **more):
    found = layer(*rows, name=name)
    return check_layer(found, list(KINDS.values()), feedback or Feedback(), **more)


def command(capsys, *arguments):
    status = main(["structure", *map(str, arguments)])
    return status, *capsys.readouterr()


def test_a_file_of_format_1_opens():
    """It is never written again."""
    done = teibo(
        "structure", Path(__file__).parents[1] / "released/stored/structure-1.json", "--json"
    )
    found = json.loads(done.stdout)
    assert (done.returncode, found["kind"], found["status"]) == (0, "sabo_dam", "pass")
    assert found["governing"] == "dam_middle_third" and not found["warnings"]
    assert set(found["sizing"]["dimensions"]) == {"upstream_slope", "wing_downstream_slope"}
    assert set(found["findings"][0]) >= {"check", "status", "value", "limit", "reason", "clause"}


@pytest.mark.parametrize("kind", KINDS)
def test_each_example_passes_and_has_a_sheet_in_japanese(kind):
    with speaking("ja"):
        result = check_structure(read_structure(EXAMPLES / f"{kind}.json"))
        sheet = structure_sheet(result)
    assert (result.status, result.warnings) == ("pass", [])
    assert [each.check for each in result.findings] == [c.check for c in KINDS[kind].criteria]
    assert "<svg" in sheet and "最小寸法" in sheet and not re.search(r"\b(nan|inf)\b", sheet)
    row = verdicts_table([result], list(FAMILIES)).rows[0]
    least = {
        key[6:]: value for key, value in row.items() if key[:6] == "least_" and value is not None
    }
    assert least and least == result.sizing.dimensions


@pytest.mark.parametrize(
    "data",
    [
        example("sabo_dam", height_m=30, upstream_slope=0, downstream_slope=0, crest_width_m=0.5),
        example("sabo_dam", height_m=1, debris_depth_m=6, foundation=None, spillway_height_m=None),
        example("sabo_dam", ["spillway_width_m", "bed_slope", "boulder_size_m"]),
    ],
)
def test_a_hopeless_dam_is_drawn_and_stays_valid_json(data):
    result = check_structure(structure_from_dict(data, "dam"))
    assert result.status in ("fail", "no_data")
    assert not re.search(r"\b(nan|inf)\b", structure_sheet(result))
    json.dumps(result.to_dict(), allow_nan=False)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"format": "teibo-section/1"}', "format is 'teibo-section/1'"),
        ('{"format": "teibo-structure/1", "kind": "arch"}', "kind is 'arch'"),
        ('{"format": "teibo-structure/1", "kind": "sabo_dam"}', "height_m, crest_width_m, up"),
        ('{"height_m": 5, "height_m": 6}', "height_m is given twice"),
        ("{\n[", "line 2"),
        ("[]", "expected an object"),
    ],
)
def test_a_bad_file_is_refused_by_name(tmp_path, capsys, content, cause):
    (tmp_path / "bad.json").write_text(content)
    status, out, err = command(capsys, tmp_path / "bad.json", "--json")
    assert (status, out) == (2, "") and "bad.json" in err and cause in err
    status, out, _ = command(capsys, tmp_path, DAM, "--json")
    assert (status, [json.loads(line)["status"] for line in out.splitlines()]) == (
        1,
        ["error", "pass"],
    )


def test_a_key_that_is_not_used_is_named():
    structure = structure_from_dict(example("sabo_dam", K=0.2, note="mine"), "dam")
    assert structure.warnings == ("These keys are not used: K",)


def test_a_check_that_stops_is_an_error_in_every_finding():
    result = check_structure(replace(read_structure(DAM), model=None))
    assert {each.status for each in result.findings} == {"error"}
    assert len(result.findings) == len(KINDS["sabo_dam"].criteria)
    assert not result.sizing.dimensions


def test_japanese_headers_words_and_units_mean_the_same():
    row = {
        **{"えん堤名": "一号", "型式": "重力式", "堤高(cm)": "１０００", "天端幅m": "3.0m"},
        **{"上流法勾配": "1:0.5", "下流法勾配": "１：０．２", "基礎地盤": "軟岩Ⅰ", "水通し幅": 8},
        **{"袖高": 2.6, "設計流量 (m³/s)": 32, "渓床勾配": "1/5", "最大礫径 [mm]": 1200},
        **{"流出土砂量": "3000", "渓床幅": 8, "土石流区間": "有"},
        **{"非越流部上流法勾配": 0.2, "非越流部下流法勾配": 0.55},
    }
    (japanese,), (plain,) = checked(row), checked(dam_row())
    assert (japanese.name, japanese.findings) == ("一号", plain.findings)


def test_a_shapefiles_short_names_are_read_unless_they_are_in_doubt():
    (short,) = checked({key[:10]: value for key, value in dam_row().items()})
    assert short.findings == checked(dam_row())[0].findings
    with pytest.raises(InputError, match=r"'riverside_' is cut short"):
        checked({**wall_row(), "riverside_": 4})


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ({"堤高": 12}, "both mean height_m"),
        ({"許容支持力 (m)": 3}, "its unit does not suit"),
        ({"silt_depth_m (cm)": 3}, "its unit does not suit"),
    ],
)
def test_a_field_in_doubt_refuses_the_layer(more, cause):
    with pytest.raises(InputError, match=cause):
        checked(dam_row(**more))


def test_a_misspelt_field_is_named():
    (result,) = checked(dam_row(seismic_coeficient=0.2))
    assert "seismic_coefficient" in result.warnings[0]


def test_a_bad_row_is_named_and_the_rest_go_on():
    feedback = Feedback()
    rows = (
        dam_row(height_m="high"),
        dam_row(name=None, crest_width_m=None),
        {**dam_row(), "kind": "アーチ式"},
        dam_row(name="kept", toe_length_m=0),
        wall_row(width_m=0),
        wall_row(SOIL),
    )
    results = checked(*rows, feedback=feedback, default_kind="sabo_dam")
    assert [each.status for each in results] == ["error"] * 3 + ["pass", "pass", "error"]
    assert len({each.name for each in results}) == 6
    causes = "row 1: height_m", "row 2: crest_width_m", "row 3: kind", "row 6: layers"
    assert all(any(cause in each for each in feedback.warnings) for cause in causes)


def test_every_dam_is_sized_and_of_walls_the_worst():
    feedback = Feedback()
    rows = wall_row(), wall_row(base_width_m=5), {**dam_row(at=None), "kind": "sabo_dam"}
    passing, failing, dam = with_sizes(checked(*rows, feedback=feedback), feedback, 1)
    assert failing.sizing.dimensions["base_width_m"] > 5 and dam.sizing.dimensions
    assert not passing.sizing.dimensions and "only the 1 worst" in passing.sizing.reason
    assert "row 3: it has no position" in feedback.warnings[0]


def test_walls_need_their_kind():
    with pytest.raises(InputError, match="no field kind"):
        checked(wall_row(["kind"]))
    assert checked(wall_row(["kind"]), default_kind="inverted_t_wall")[0].status == "pass"


@pytest.mark.parametrize(("file", "row"), [("dams.csv", dam_row()), ("walls.csv", wall_row())])
def test_a_filled_template_is_read_whole(file, row):
    headers = [field.template_header for field in template_fields(file[:-4])]
    filled = table_from_rows(file, [headers, [row.get(each.split()[0]) for each in headers]])
    (result,) = check_layer(filled, FAMILIES[file[:-4]], Feedback())
    assert (result.findings, result.warnings) == (checked(row)[0].findings, [])


def test_each_stretch_of_a_wall_stands_on_its_nearest_boring():
    def log(x, **soil):
        return boring(x, ((40, soil["soil"]),), tested=False, **soil)

    def on(end_m, without=SOIL, **changes):
        soft = {"soil": "clay", "unit_weight_kn_m3": 15, "c_kpa": 8, "phi_deg": 0}
        logs = Inputs(boring_tables=[layer(*log(100, **SOIL), *log(700, **soft))])
        row = {**wall_row(without, **changes), "at": LineString([(60, -60), (end_m, -60)])}
        borings = borings_for(layer(row), logs, flat_earth, RiverSettings(), Feedback())
        return checked(row, borings=borings)[0]

    from_fields = on(140, without=())
    assert [f.value or 0 for f in on(140).findings] == pytest.approx(
        [f.value or 0 for f in from_fields.findings], rel=1e-3
    )
    assert on(140).status == "pass" and "m away" in on(280).outcome.assumed[0]
    assert (on(380).status, on(380).governing.check) == ("no_data", "structure_ground")
    assert on(700).status == "fail"
    local = {"crest_z_m": 3, "ground_z_m": 0, "riverside_ground_z_m": 0, "riverside_fill_z_m": 3}
    assert "its collar" in on(140, **local).governing.reason


def test_a_layer_comes_back_with_its_own_fields_and_can_be_run_again(tmp_path, capsys):
    rows = [dam_row(name="A", status="built", year=1985), dam_row(name="B", upstream_slope=0.2)]
    source = write_geojson(tmp_path / "dams.geojson", [*rows, dam_row(name="C", height_m=-1)])
    first, second = tmp_path / "first.gpkg", tmp_path / "second.gpkg"
    assert command(capsys, source, DAM, "--out", first)[0] == 1
    found = rows_of(first, "structures")
    assert [row["status"] for row in found] == ["pass", "fail", "error"]
    assert (found[0]["own_status"], found[0]["year"]) == ("built", 1985)
    assert found[1]["margin"] < 1 and found[1]["least_upstream_slope"] == 0.41
    assert len(rows_of(first, "structures_2")) == 1 and len(rows_of(first, "layer_styles")) == 3
    assert len({row["structure_id"] for row in rows_of(first, "findings")}) == 4
    command(capsys, f"{first}|layername=structures", "--out", second)
    assert list(rows_of(second, "structures")[0]) == list(found[0])
    status, _, err = command(capsys, second, "--out", second)
    assert status == 2 and "also an input" in err


def test_the_report(tmp_path, capsys):
    rows = [dam_row(["at"], name=name) for name in ("<b>=1+1", "bad")]
    rows = [{**row, "at": "", "height_m": height} for row, height in zip(rows, (10, "x"))]
    table = write_csv(tmp_path / "dams.csv", rows)
    out = tmp_path / "out.gpkg"
    assert command(capsys, table, "--report", tmp_path, "--out", out)[0] == 1
    assert [row["status"] for row in rows_of(out, "structures")] == ["pass", "error"]
    shutil.copy(tmp_path / "structures.html", tmp_path / "report.html")
    shutil.copy(tmp_path / "structures.xlsx", tmp_path / "results.xlsx")
    page, book = read_page(tmp_path), read_workbook(tmp_path)
    assert "<b>=1+1" in text(page) and "row 3: height_m" in text(page)
    for _, *loads, sums in tables(page, "slices"):
        for column in (3, 4, 6):
            total = sum(float(row[column] or 0) for row in loads)
            assert total == pytest.approx(float(sums[column]), abs=0.05)
    assert len(tables(page, "slices")) == 4
    assert [row["Structure's name"] for row in book["Structures"]] == ["<b>=1+1", "bad"]
    assert book["Findings"][0]["Check"] == "Middle third"
    assert book["Findings"][0]["Limit"] == pytest.approx(10 / 6)
