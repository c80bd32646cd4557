"""Tables as people save them give the same values as the clean file, or a clear refusal."""

import datetime

import numpy as np
import pytest
from user_tables import read_csv, table_from_rows, table_from_text

from teibo.core.borings.fields import BORING_FIELDS, NAME, SOIL
from teibo.core.checks.crossings.fields import NAME as CROSSING_NAME
from teibo.core.commands.templates import TEMPLATES
from teibo.core.errors import InputError
from teibo.core.io import csv_table as table
from teibo.core.io.field import Field
from teibo.core.io.layers import Feature, Layer
from teibo.core.io.records import records
from teibo.core.io.text import decode, read_bytes
from teibo.core.io.values import parse_km
from teibo.core.river.chainage.fields import BANK, KM, START_KM, bank_of, banks_of
from teibo.core.river.design.fields import DESIGN_FIELDS, DISCHARGE, HWL, PEAK
from teibo.core.river.fields import BUILT_YEAR, HISTORY, LANDFORM_CODE
from teibo.core.river.overlay_layers import history_of
from teibo.core.section.fields import UNIT_WEIGHT
from teibo.core.steps.fields import SUBREACH_ID

pytestmark = pytest.mark.old_libraries

BY_KEY = {field.key: field for field in (*BORING_FIELDS, *DESIGN_FIELDS)}
FLAG = Field("f")
CLEAN = [(("left",), -0.2, 3.6), (("right",), 12.4, 14.25)]
JAPANESE_CSV = "左右岸,距離標,計画高水位\r\n左岸,-0.2,3.6\r\n右岸,12.4,14.25\r\n"


def design(layer):
    rows = records(layer, [KM, HWL], [BANK])
    return [(banks_of(row), row.km(KM), row.number(HWL)) for row in rows]


def cell(field, value, header=None):
    layer = Layer("t.csv", [Feature("row 2", {header or field.key: value})])
    return records(layer, [field])[0]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "cp932", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_encodings(tmp_path, encoding):
    path = tmp_path / "計画 諸元.csv"
    path.write_bytes(JAPANESE_CSV.encode(encoding))
    assert design(read_csv(path)) == CLEAN


@pytest.mark.parametrize(
    "text",
    [
        "bank\tkm\thwl_m\nleft\t-0.2\t3.6\nright\t12.4\t14.25",
        "sep=;\nbank;km;hwl_m\nL;-0,2;3,6\nR;12,400;14,25\n",
        "白川, 計画\n河川名,白川\n\nBank,KM,HWL_M,,\n,,,,\nLEFT,-0.2,3.6,,\nRight,12.4,14.25,,\n",
        ",左右岸,距離標（ｋｍ）,計画高水位（T.P.m）\n,左,−０．２,３．６\n,右,１２ｋ４００,１４．２５\n",
        "bank,km,hwl_m\n左右岸,距離標,計画高水位\nleft,-0.2,3.6\nright,12.4,14.25\n",
        "左右岸,距離標,計画高水位\nbank,km,hwl_m\n-,(km),(m)\nleft,-0.2,3.6\nright,12.4,14.25\n",
        "左右岸,距離標,計画高水位\n,m,cm\nleft,-200,360\nright,12400,1425\n※ 暫定値,,\n",
        "bank,KP,hwl_cm\rleft,-0k200,360\rbank,KP,hwl_cm\rright,12K+400,1425\r",
        'bank, km, "計画高水位\nhwl_m", note\nleft, -0.2, "3.6" \nright, 12.4k, 14.25m, "a, b"\n',
        "bank,km,hwl_m,x,x\nleft,-0.2,3.6,1,2,\nright,12.4,14.25,1,2,\n",
    ],
)
def test_layouts(text):
    assert design(table_from_text("t.csv", text)) == CLEAN


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "t.csv: the table is empty"),
        ("km,level\n1,2", r"no column hwl_m \(計画高水位\); the headers found are: km, level"),
        ("title\n\nkm,hwl_m\n1,2\n\n2,high", "t.csv, row 6: hwl_m 'high' is not a number"),
        ("km,計画高水位\n1,", r"row 2: hwl_m \('計画高水位'\) is blank"),
        ("km,hwl_m\n1,3,6", "row 2: 3 cells under 2 headers"),
        ("km,hwl_m,q\n1,3,\n2,3,6,", "row 3: 4 cells under 3 headers"),
        ("km,hwl_m,a,b\n1,3,4,\n2,4,5", "row 3: 3 cells under 4 headers"),
        ('km,hwl_m,note\n1,3,"open\n2,4,', "row 2: a quotation mark is not closed"),
        ("km,hwl_m,計画高水位\n1,2,3", "'hwl_m' and '計画高水位' both mean hwl_m"),
        ("km,km,hwl_m\n1,2,3", "'km' and 'km' both mean km"),
        ("km,hwl_m (cm)\n1,2", "two different units"),
        ("km,hwl_m\n距離標,計画高水位(cm)\n1,2", "two different units"),
        ("km,計画高水位(kPa)\n1,2", "no known unit of hwl_m"),
        ("km,計画高水位(Y.P.m)\n1,2", "local datum"),
        ("km,hwl_m\n計画高水位,距離標\n1,2", "stands under"),
        ("km;hwl_m\n1;1,234", "ambiguous; write 1234 or 1.234"),
        ("km;hwl_m\n0,2;3.000", "ambiguous among decimal commas"),
        ("km,hwl_m\n12400,2", "if it is in m, write 12.4"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        design(table_from_text("t.csv", text))


def test_sheet_cells_keep_their_row_numbers():
    rows = [["Design"], [], ["km", "hwl_m", None], [1, np.float32(2.5), float("nan")]]
    (row,) = records(table_from_rows("book.xlsx", rows), [KM, HWL], [BANK])
    assert (row.where, row.km(KM), row.number(HWL)) == ("book.xlsx, row 4", 1, 2.5)
    assert not row.has(BANK)
    assert str(row.error("too high")) == "book.xlsx, row 4: too high"


def test_a_header_alone_gives_no_records():
    assert records(table_from_text("t.csv", "km,hwl_m\n"), [FLAG]) == []


@pytest.mark.parametrize("style", ["{en}", "{ja}", "{en:.10}", "{ja} {en}", "{en} ({ja})"])
@pytest.mark.parametrize("name", [n for n in TEMPLATES if n not in ("dams.csv", "walls.csv")])
def test_every_column_is_found_among_the_others_of_its_table(name, style):
    # A crossing's name is vague in both languages, and two vague names make no header.
    fields, values = [field for field in TEMPLATES[name] if field is not CROSSING_NAME], {}
    for number, field in enumerate(fields):
        header = style.format(en=field.key, ja=field.japanese)
        values[f"{header[:8]}_1" if header in values else header] = number  # as GDAL has it
    (row,) = records(Layer("t", [Feature("feature 1", values)]), fields)
    assert [row.number(field, (0, 99)) for field in fields] == list(range(len(fields)))


def test_a_header_like_another_field_s_is_not_taken():
    layer = table_from_text("t", "距離標(始点),計画高水位\n1,2")
    (row,) = records(layer, optional=[KM, PEAK])
    assert not row.has(KM)
    assert not row.has(PEAK)


def test_two_tables_may_give_one_header_different_meanings():
    along = Field("length_m", "延長", HWL.quantity)
    across = Field("length_m", "幅", HWL.quantity, (0, 5))
    layer = table_from_text("t", "延長,幅(cm)\n120,300")
    assert [records(layer, [field])[0].number(field) for field in (along, across)] == [120, 3]


def test_picked_fields_win_and_keep_their_unit():
    features = [Feature("feature 1", {"hwl_m": 1, "level_cm": 250, "subreach_i": "L1"})]
    layer = Layer("t", features, picked={"hwl_m": "level_cm"})
    (row,) = records(layer, [HWL, SUBREACH_ID])
    assert (row.number(HWL), row.text(SUBREACH_ID)) == (2.5, "L1")
    with pytest.raises(InputError, match="no field 'gone'"):
        records(Layer("t", features, picked={"hwl_m": "gone"}), [HWL])


def test_vague_headers_yield_to_sure_ones():
    layer = table_from_text("t", "距離,距離標,距離標(始点),土質名,土質\n1,2,3,細砂,sand")
    (row,) = records(layer, [KM, START_KM, SOIL], [NAME])
    assert (row.km(KM), row.km(START_KM)) == (2, 3)
    assert (row.text(SOIL), row.text(NAME)) == ("sand", "細砂")


@pytest.mark.parametrize(
    ("column", "header", "value", "expected"),
    [
        ("k_cm_s", "透水係数(m/s)", "1e-5", 1e-3),
        ("k_cm_s", "k_m_s", 1e-5, 1e-3),
        ("k_cm_s", None, "2.5×10⁻³", 2.5e-3),
        ("k_cm_s", None, "2.5 x 10^-3", 2.5e-3),
        ("unit_weight_kn_m3", "単位体積重量 [t/m³]", "2", 19.6),
        ("c_kpa", "粘着力(kN/㎡)", "12", 12),
        ("fall_m_h", "水位低下速度(cm/h)", 60, 0.6),
        ("rise_h", "rise (min)", 90, 1.5),
        ("fines_percent", None, "25 %", 25),
        ("discharge_m3_s", None, "3,000.5", 3000.5),
        ("discharge_m3_s", None, "3 000", 3000),
        ("hwl_m", None, "▲0.5", -0.5),
    ],
)
def test_numbers(column, header, value, expected):
    assert cell(BY_KEY[column], value, header).number(BY_KEY[column]) == expected


@pytest.mark.parametrize(
    "value", ["inf", float("inf"), "1e999", True, "1_0", "1 2", "1.2.3", "3-5", "10²", "#N/A", "2h"]
)
def test_not_numbers(value):
    with pytest.raises(InputError, match=r"t\.csv, row 2: hwl_m"):
        cell(HWL, value).number(HWL)


def test_other_cells_settle_a_thousands_comma():
    layer = table_from_text("t", 'hwl_m,discharge_m3_s\n3.6,"3,000"')
    assert records(layer, [HWL, DISCHARGE])[0].number(DISCHARGE) == 3000


def test_a_unit_slip_gets_a_hint():
    with pytest.raises(InputError, match=r"outside 9 to 30 kN/m3; if it is in t/m3, write 18\.62"):
        cell(UNIT_WEIGHT, 1.9).number(UNIT_WEIGHT)


@pytest.mark.parametrize(
    ("text", "km"),
    [
        *[(t, 12.4) for t in (12.4, "12.4k", "12k400", "12K+400", "12km400m", "12+400", "KP12.4")],
        *[(t, -0.2) for t in ("-0.200", "-0k200", "-0K+200", "0k-200", "－０．２ｋｍ")],
        ("12.4k+50", 12.45),
        ("12k+50", 12.05),
        ("-1k200", -1.2),
        ("-0.2k+50", -0.15),
    ],
)
def test_km(text, km):
    assert parse_km(text) == km


@pytest.mark.parametrize("text", ["12k4", "12k1400", "-1k+200", "No.12", "", None, "12,400", "k"])
def test_doubtful_km(text):
    with pytest.raises(ValueError, match=r"ambiguous|chainage|1000 m"):
        parse_km(text)


@pytest.mark.parametrize(
    "value",
    [
        *(1958, 1958.0, "1958年度", "昭和33年", "S33", "ｓ．３３", "昭和三十三年", "S33.4.1"),
        *("昭和33年4月", "1958-04-01", datetime.date(1958, 4, 1)),
    ],
)
def test_years(value):
    assert cell(BUILT_YEAR, value).year(BUILT_YEAR) == 1958


def test_eras():
    years = [
        cell(BUILT_YEAR, text).year(BUILT_YEAR) for text in ("明治45年", "T15", "平成元年", "R2")
    ]
    assert years == [1912, 1926, 1989, 2020]
    for text in ("33", "S70", "19580"):
        with pytest.raises(InputError, match="is not a year"):
            cell(BUILT_YEAR, text).year(BUILT_YEAR)


def test_words():
    histories = [history_of(cell(HISTORY, t)) for t in ("複雑", "単純", "新設", "不明", "Simple")]
    assert histories == ["complex", "simple", "new", "complex", "simple"]
    assert banks_of(cell(BANK, "両岸")) == banks_of(cell(BANK, None)) == ("left", "right")
    assert [cell(FLAG, v).flag(FLAG) for v in (True, 1.0, "有", "FALSE", 0)] == [1, 1, 1, 0, 0]
    assert cell(LANDFORM_CODE, 10704.0).text(LANDFORM_CODE) == "10704"
    with pytest.raises(InputError, match="names both banks"):
        bank_of(cell(BANK, "both"))


def test_files_that_cannot_be_read(tmp_path, monkeypatch):
    with pytest.raises(InputError, match=r"gone\.csv: there is no such file"):
        read_csv(tmp_path / "gone.csv")
    with pytest.raises(InputError, match="is a folder"):
        read_csv(tmp_path)
    with pytest.raises(InputError, match="xlsx workbook"):
        decode(b"PK\x03\x04", "t.csv")
    with pytest.raises(InputError, match="line 2: the text is not UTF-8"):
        decode(b"km\n\x81 ", "t.csv")
    (tmp_path / "big.csv").write_bytes(b"km\n1\n2\n")
    with pytest.raises(InputError, match="larger than the limit"):
        read_bytes(tmp_path / "big.csv", limit=4)
    monkeypatch.setattr(table, "MAX_ROWS", 2)
    with pytest.raises(InputError, match="limit of 2 rows"):
        read_csv(tmp_path / "big.csv")
