"""Boring logs from exchange XML, soil-test lists, tables, folders and zips."""

import csv
import json
import re
from pathlib import Path

import pytest
from boring_files import (
    DELIVERY,
    PLACE,
    TABLE,
    entry,
    list_xml,
    log_xml,
    sample,
    spt,
    zipped,
)
from user_tables import table_from_rows, table_from_text

from teibo.core.borings.reading import boring_json, read_borings
from teibo.core.borings.table import (
    borings_from_layer,
    default_soils_from_layer,
    layer_rows,
    soil_names_from_layer,
)
from teibo.core.errors import InputError
from teibo.core.io import archives as delivery
from teibo.core.io.crs import tokyo_to_jgd2011

pytestmark = pytest.mark.old_libraries


@pytest.fixture
def read(tmp_path):
    def read_texts(*texts, encoding="cp932", names=None):
        paths = [tmp_path / f"ログ {i}.XML" for i in range(len(texts))]
        for path, text in zip(paths, texts):
            path.write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
        return read_borings(paths, names)

    return read_texts


@pytest.mark.parametrize("encoding", ["cp932", "utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(("version", "full"), [("2.10", 30), ("3.00", 30), ("4.00", 300)])
def test_a_plain_log(read, encoding, version, full):
    records = spt("002.15", 12, full) + entry("孔内水位", 孔内水位="1.80")
    (log,) = read(log_xml(records, version), encoding=encoding).logs
    assert json.loads(json.dumps(boring_json(log))) == {
        "file": log.file,
        "name": "B-1",
        "lon": 136.21,
        "lat": 36.055,
        "ground_z_m": 12.5,
        "water_depth_m": 1.8,
        "layers": [
            {"bottom_depth_m": 2, "name": "盛土(砂質シルト)", "soil": "silt"},
            {"bottom_depth_m": 6, "name": "細砂", "soil": "sand"},
        ],
        "spt": [{"depth_m": 2.15, "n": 12}],
        "warnings": [],
    }


@pytest.mark.parametrize("place", [(130.7, 32.8), (136.2, 35.9), (139.7, 35.7), (144.4, 43.0)])
def test_the_tokyo_datum_agrees_with_proj(place):
    pyproj = pytest.importorskip("pyproj")
    shift = pyproj.Transformer.from_pipeline("urn:ogc:def:coordinateOperation:EPSG::15483")
    assert tokyo_to_jgd2011(*place) == pytest.approx(shift.transform(*place[::-1])[::-1], abs=1e-7)


@pytest.mark.parametrize("code", ["0", "00"])
def test_a_log_on_the_tokyo_datum_is_moved(read, code):
    (log,) = read(log_xml(測地系=code)).logs
    # The usual linear approximation, good to about 10 m.
    lat = 36.055 - 0.00010695 * 36.055 + 0.000017464 * 136.21 + 0.0046017
    lon = 136.21 - 0.000046038 * 36.055 - 0.000083043 * 136.21 + 0.010040
    assert (log.lon, log.lat) == pytest.approx((lon, lat), abs=1e-4)


@pytest.mark.parametrize(
    ("version", "record", "n"),
    [
        ("3.00", spt(1, 50, 15), [100]),
        ("3.00", spt(1, 2, 40), [1.5]),
        ("3.00", spt(1, 50, 0), [300]),
        ("3.00", spt(1, "00", 50), [0]),
        ("3.00", spt(1, "", "", 備考="ハンマー自沈"), [0]),
        ("3.00", spt(1, 7, ""), [7]),
        (
            "3.00",
            spt(1, "", 30, **{"0_10打撃回数": 2, "10_20打撃回数": 3, "20_30打撃回数": 4}),
            [9],
        ),
        ("3.00", spt(1, "", 30) + spt("", 5, 30) + spt("", "", ""), []),
        ("3.00", spt(1, 8, 300) + spt(2, 50, 150), [8, 100]),
        ("4.00", spt(1, 50, 150) + spt(2, 50, 30), [100, 300]),
        ("4.00", spt(1, 4, 30) + spt(2, 50, 15), [4, 100]),
    ],
)
def test_blow_counts(read, version, record, n):
    assert [test.n for test in read(log_xml(record, version)).logs[0].spt] == n


def test_a_layers_n_is_the_capped_mean(read):
    (log,) = read(log_xml(spt(2, 10, 30) + spt(3, 50, 10) + spt(6, 1, 30))).logs
    assert [log.n_value(0), log.n_value(1), log.n_value(-1)] == [None, 30, 30]


NO_WATER = ["", "-", "-99.99", "-99.9", "99.99", "999", "999.99", "9999", "9999.99", "-9999.00"]


@pytest.mark.parametrize(
    ("readings", "depth", "warning"),
    [
        *[([(text, "")], None, "") for text in NO_WATER],
        ([("3.1", "12"), ("2.4", "12"), ("0.3", "29"), ("-99.99", "")], 2.4, ""),
        ([("9.99", "")], 9.99, ""),
        ([("0.00", "91")], None, ""),
        ([("GL-2.30", "")], 2.3, ""),
        ([("0-2.30", "")], None, "not a number"),
        ([("-1.2", "")], -1.2, "above the collar"),
        ([("419.75", "")], 2.2, "elevation"),
        ([("60", "")], None, "outside the hole"),
    ],
)
def test_water(read, readings, depth, warning):
    records = "".join(entry("孔内水位", 孔内水位=z, 水位種別コード=code) for z, code in readings)
    (log,) = read(log_xml(records, layers=[(20, "砂")], 孔口標高=421.95)).logs
    assert log.water_depth_m == depth
    assert [warning in said for said in log.warnings] == [True] * bool(warning)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (log_xml(孔口標高="0.00"), "exactly 0 m"),
        (log_xml(掘進角度=30), "inclined by 30°"),
        (log_xml(掘進角度=90), "angle is 90°"),
        (log_xml(測地系=""), "datum is blank"),
        (log_xml(経度_度=36, 緯度_度=136), "swapped"),
        (log_xml(経度_度=13), "outside Japan"),
        (log_xml(総掘進長=9), "9 m long"),
        (log_xml(layers=[(2, "砂"), (2, "礫"), (6, "粘土")]), "no thickness"),
        (log_xml(layers=[(6, "砂"), (2, "礫")]), "sorted"),
        (log_xml(layers=[(2, "砂"), (35, "礫"), (6, "粘土")], 総掘進長=6), "below the hole"),
        (log_xml(layers=[(2, "砂"), ("", "礫"), (6, "粘土")]), "no usable depth"),
    ],
    ids=lambda value: "" if "<" in value else value,
)
def test_doubts_are_warnings(read, text, warning):
    (log,) = read(text).logs
    assert warning in " ".join(log.warnings)
    assert [layer.bottom_depth_m for layer in log.layers] == [2, 6]


def test_a_log_delivered_twice(read):
    first, second, third = read(log_xml(), log_xml(), log_xml(孔口標高=9)).logs
    assert first.warnings == ()
    assert second.warnings[0].startswith("delivered twice")
    assert third.warnings[0].startswith("at the same position")


@pytest.mark.parametrize(
    "text",
    [
        log_xml().replace('DTD_version="3.00"', 'DTD_version="4.00"'),
        "\n " + log_xml(調査名="A&B N<5 \x0b&nbsp;"),
        log_xml(調査名="@@").encode("cp932").replace(b"@@", b"\x92"),
    ],
    ids=["elements of another version", "unescaped text", "half a character"],
)
def test_slips_of_exporters_do_not_lose_the_log(read, text):
    assert [layer.soil for layer in read(text).logs[0].layers] == ["silt", "sand"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (log_xml(孔口標高=""), "collar height .* is missing"),
        (log_xml(孔口標高="-9999"), "is not a height"),
        (log_xml(経度_度=""), "position"),
        (log_xml(緯度_秒="x"), "position"),
        (log_xml(**dict.fromkeys(PLACE, 0)), "position"),
        (log_xml(layers=[("", "")]), "no layers"),
        (log_xml(layers=[]).replace("3.00", "1.10"), "DTD version 1.10"),
        (log_xml()[:-30], "broken or cut short"),
        ("", "empty"),
        ("<html/>", "not a boring log"),
        ('<!DOCTYPE x [<!ENTITY a "text">]><ボーリング情報>&a;</ボーリング情報>', "entities"),
        ("<ボーリング情報>" + "<a>" * 100, "past the limit"),
    ],
    ids=lambda value: "" if "<" in value else value,
)
def test_a_bad_log_does_not_stop_the_rest(read, text, cause):
    found = read(text, log_xml())
    (refused,) = found.refused
    assert len(found.logs) == 1
    assert refused.error.startswith(refused.file)
    assert re.search(cause, refused.error.removeprefix(refused.file))


def test_unknown_names_are_listed_and_can_be_mapped(read):
    text = log_xml(layers=[(1, "埋土"), (2, ""), (3, "埋土")])
    assert read(text).unknown_names == {"埋土": 2, "(blank)": 1}
    names = soil_names_from_layer(table_from_text("n", "土質名,土質区分\n埋土,シルト\n(blank),\n"))
    assert names == {"埋土": "silt"}
    assert read(text, names=names).unknown_names == {"(blank)": 1}
    with pytest.raises(InputError, match="row 3: '埋土' is already mapped to silt"):
        soil_names_from_layer(table_from_text("n", "name,soil\n埋土,silt\n埋土,sand"))


def test_soil_tests_are_combined_cautiously(read):
    tests = list_xml(
        sample(0.2, "B0521", 30, 4, 湿潤密度=1.7, 礫分=0, 砂分=20, シルト分="", 粘土分=""),
        sample(1.0, "B0521", 22, 0, 湿潤密度=1.8, 礫分=0, 砂分=10, シルト分=60, 粘土分=30),
        sample(1.2, "B0524", 5, 35, 湿潤密度=0),
        sample(3.0, "B0524", 12, 36, D50=0.3, 透水係数="5.0E-5"),
        sample(4.0, "B0524", 8, 33, 透水係数="2.0E-5"),
        sample(4.5, "B0521", 80, 0),
        sample(5.0, "B0522", 2, 16, 地盤材料の分類名="粘土(高液性限界)"),
    )
    (log,) = read(tests, log_xml()).logs
    silt, sand = (layer.constants for layer in log.layers)
    assert silt == {"c_kpa": 22, "phi_deg": 0, "unit_weight_kn_m3": 17.15, "fines_percent": 80}
    assert sand == {"c_kpa": 1, "phi_deg": 33, "d50_mm": 0.3, "k_cm_s": 5e-3}
    assert "the sample at 5 m is clay" in log.warnings[0]


def test_soil_tests_go_to_their_own_log_only(read):
    tests = list_xml(sample(3, "B0524", 0, 33))
    found = read(log_xml(経度_分=20), log_xml(), log_xml(ボーリング名="B-2"), tests)
    assert [bool(log.layers[1].constants) for log in found.logs] == [False, True, False]
    alone = read(log_xml(経度_分=20), tests)
    assert not alone.logs[0].layers[1].constants
    assert "no one log matches" in alone.warnings[0]


@pytest.mark.parametrize(
    ("version", "k", "expected"),
    [("3.00", "4E-3", 4e-3), ("4.00", "4E-5", 4e-3), ("3.00", "4E-5", None), ("3.00", "0", None)],
)
def test_permeability_in_the_hole(read, version, k, expected):
    record = entry("透水試験", 上端深度=3, 下端深度=3.5, 透水係数=k)
    assert read(log_xml(record, version)).logs[0].layers[1].constants.get("k_cm_s") == expected


def test_a_table_of_borings():
    first, second = borings_from_layer(table_from_text("b.csv", TABLE)).logs
    assert (first.name, first.lon, first.ground_z_m, first.water_depth_m) == (
        "B-1",
        130.7,
        8.5,
        2.5,
    )
    assert [(x.bottom_depth_m, x.soil, x.constants) for x in first.layers] == [
        (3, "silt", {"n_value": 4}),
        (7.5, "silty_sand", {"k_cm_s": 1e-3}),
    ]
    assert (second.name, second.water_depth_m, second.layers[0].soil) == ("B-2", None, "gravel")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("7.5", "2", "row 3: bottom_depth_m 2 is not below"),
        ("1e-5", "-5", "row 3: k_cm_s .* is outside"),
        ("130.7,32.8", "32.8,130.7", "row 2: lon and lat are swapped"),
        (",,,,7.5", ",,,9,7.5", "row 3: ground_z_m differs"),
        ("8.5", "", "row 2: ground_z_m .* is blank"),
        ("Silty Sand", "", "row 3: soil .* is blank"),
    ],
)
def test_a_bad_boring_in_a_table(old, new, cause):
    found = borings_from_layer(table_from_text("b.csv", TABLE.replace(old, new)))
    assert [log.name for log in found.logs] == ["B-2"]
    assert re.match(rf"b\.csv, {cause}.*\(boring B-1\)", found.refused[0].error)


def test_default_soils():
    text = "part,bottom_depth_m,soil,phi_deg\n堤体,-2,clay,\n堤体,0,砂,32\n基礎地盤,9,gravel,35"
    soils = default_soils_from_layer(table_from_text("d.csv", text))
    assert [(x.bottom_depth_m, x.soil) for x in soils.body] == [(-2, "clay"), (0, "sand")]
    assert soils.foundation[0].constants == {"phi_deg": 35}
    for old, new, cause in [
        ("体,0", "体,3", "row 3: the body must end at"),
        ("35", "350", "row 4: phi_deg '350' is outside 0 to 60"),
        ("gravel", "fill", "row 4: soil 'fill' is not a soil name"),
        ("基礎地盤", "body", "no row whose part is foundation"),
    ]:
        with pytest.raises(InputError, match=cause):
            default_soils_from_layer(table_from_text("d.csv", text.replace(old, new)))


@pytest.mark.parametrize("form", ["folder", "zip", "zip in a zip"])
def test_a_delivery(tmp_path, form):
    path = tmp_path / "納品"
    if form == "folder":
        for name, text in DELIVERY.items():
            (path / name).parent.mkdir(parents=True, exist_ok=True)
            (path / name).write_bytes(text.encode("cp932"))
    else:
        path = zipped(tmp_path / "a.zip", DELIVERY)
    if form == "zip in a zip":
        path = zipped(tmp_path / "b.ZIP", {"a.zip": path.read_bytes()})
    found = read_borings([path])
    assert [log.name for log in found.logs] == ["B-1", "B-1", "B-2"]
    assert found.logs[0].layers[1].constants["phi_deg"] == 33
    assert [refused.file[-11:] for refused in found.refused] == ["BED0002.XML"]
    assert found.warnings == []


def test_zip_names_in_cp932_and_nothing_written(tmp_path):
    path = zipped(tmp_path / "a.zip", {"../QQQQ.xml": log_xml()})
    path.write_bytes(path.read_bytes().replace(b"QQQQ", "表土".encode("cp932")))
    assert read_borings([path]).logs[0].file == f"{path}/../表土.xml"
    assert list(tmp_path.iterdir()) == [path]
    assert not (tmp_path.parent / "表土.xml").exists()


def test_zips_that_are_refused(tmp_path, monkeypatch):
    (tmp_path / "bad.zip").write_text("not a zip")
    assert "not a zip" in read_borings([tmp_path / "bad.zip"]).refused[0].error
    big = zipped(tmp_path / "big.zip", {"a.xml": b" " * (33 * 2**20)})
    assert "larger than the limit of 32 MB" in read_borings([big]).refused[0].error
    monkeypatch.setattr(delivery, "MAX_UNPACKED_BYTES", 2**20)
    assert "past the limit" in read_borings([big]).refused[0].error


def test_paths_that_are_refused(tmp_path):
    assert "no boring logs" in read_borings([tmp_path]).warnings[0]
    with pytest.raises(InputError, match="gone: there is no such file or folder"):
        read_borings([tmp_path / "gone"])
    (tmp_path / "b.csv").write_text(TABLE.replace("緯度", "y"), encoding="utf-8")
    with pytest.raises(InputError, match="there is no column lat"):
        read_borings([tmp_path / "b.csv"])


@pytest.fixture(scope="module")
def real(shared):
    return read_borings([shared / "data" / "borings"])


def test_real_logs_against_their_index(real, shared):
    folder = shared / "data" / "borings"
    with open(folder / "INDEX.csv", encoding="utf-8-sig") as stream:
        index = {
            str(folder / r["file"]): r for r in csv.DictReader(stream) if "STB" not in r["file"]
        }
    assert [index[refused.file]["why"] for refused in real.refused] == ["no_elev"]
    assert len(real.logs) == len(index) - 1
    assert real.warnings == []
    for log in real.logs:
        row = index[log.file]
        moved = (-0.003, 0.0031) if int(row["datum"]) == 0 else (0, 0)
        expected = (float(row["lon"]) + moved[0], float(row["lat"]) + moved[1])
        assert (log.lon, log.lat) == pytest.approx(expected, abs=2e-4 if moved[0] else 1e-6)
        assert log.name.split() == (row["boring"] or Path(log.file).stem).split()


def test_real_quirks(real):
    def log(name):
        return next(log for log in real.logs if name in log.file)

    assert log("KK53366462002").water_depth_m == 2.2
    for name in ("1002084-BED0001", "1001849-BED0004", "1901490-BED0001", "0385336020620001"):
        assert log(name).water_depth_m is None
    assert min(test.n for test in log("VER4_18000230652004105-BED0001").spt) == 300
    assert [layer.soil for layer in log("2000331-BED0002").layers] == ["silt", "sand"]
    assert [layer.bottom_depth_m for layer in log("1201543_BED0007").layers] == [0.8, 6]
    clay = next(x for x in log("1401952_BED0001").layers if x.bottom_depth_m > 4.1)
    assert clay.constants["c_kpa"] == 19.27
    assert clay.constants["unit_weight_kn_m3"] == pytest.approx(1.636 * 9.8, abs=0.01)


def test_real_logs_survive_the_layer_table(real):
    rows = [row for log in real.logs for row in layer_rows(log)]
    again = borings_from_layer(
        table_from_rows("t", [list(rows[0])] + [[*r.values()] for r in rows])
    )
    assert again.refused == []
    back = [row for log in again.logs for row in layer_rows(log)]
    assert [{**row, "source_file": ""} for row in back] == [{**r, "source_file": ""} for r in rows]
