"""The readers' refusals and warnings, as a Japanese user sees them."""

import re
from pathlib import Path

import pytest
from user_tables import read_csv, read_xlsx

from teibo.core.base.feedback import Feedback
from teibo.core.base.language import speaking
from teibo.core.borings.reading import read_borings
from teibo.core.errors import InputError
from teibo.core.io.safe_writing import check_target
from teibo.core.io.text import read_text
from teibo.core.river.design.stage_records import read_stage_records
from teibo.core.river.design.table import read_design
from teibo.core.river.terrain.survey_file import profiles

DESIGN = "距離標,左右岸,計画高水位,平水位,事前降雨量,計画降雨量,上昇時間,継続時間,低下速度\n"
ROW = "1.0,左岸,12,8,100,300,10,2,0.5\n"
SURVEY = "1.0,200,5,5,0,0,3,0,0,0,0,0,20200101,1,1,白川\n1,0,5\n0,10,{}\n18,20,5\n"
LOG = """<ボーリング情報 DTD_version="3.00"><標題情報>
<経度_度>36</経度_度><経度_分>3</経度_分><経度_秒>1</経度_秒>
<緯度_度>136</緯度_度><緯度_分>12</緯度_分><孔口標高>0</孔口標高></標題情報>
<岩石土区分><岩石土区分_下端深度>5</岩石土区分_下端深度></岩石土区分>
<孔内水位><孔内水位_孔内水位>80</孔内水位_孔内水位></孔内水位></ボーリング情報>"""
# Column names, units and the names of formats stay as they are.
KEPT = re.compile(r"\w*_\w+|\.?(csv|gpkg|xlsx)|GeoPackage|Excel|left|right|both|bank|zip", re.ASCII)


def design(path):
    return read_design(read_csv(path))


def stage(path):
    return read_stage_records([path], Feedback())


def survey(path):
    return profiles(path.name, read_text(path))


def english_words(message):
    return re.findall("[a-z]{3,}", KEPT.sub("", message))


@pytest.mark.parametrize(
    ("read", "text", "cause"),
    [
        (design, "", "表が空です"),
        (design, "PK\x03\x04", "テキストファイルではなく、Excel ブック"),
        (design, DESIGN + '"' + ROW, "2 行目: 引用符"),
        (design, DESIGN + ROW.replace("\n", ",7\n"), "見出しは 9 列ですが、セルが 10 個"),
        (design, DESIGN.replace("平水位", "備考") + ROW, "(平水位) がありません"),
        (design, DESIGN + ROW.replace("12", "高い"), "の値「高い」は数値ではありません"),
        (design, DESIGN + ROW.replace("左岸", "中"), "の値「中」は「左岸」「右岸」「両岸」"),
        (design, DESIGN + ROW.replace("1.0", "12k4"), "「12k4」は複数の意味に読めます"),
        (design, DESIGN + ROW.replace("0.5", "50"), "外れています。単位が cm/h の値であれば、0.5"),
        (stage, "日時,流量\n2020/7/1 1:00,5\n", "「流量」は流量または雨量の列です"),
        (stage, "日時,水位\n2020/2/30 1:00,5\n", "2 行目: 時刻「2020/2/30 1:00」は存在しない日付"),
        (stage, "日流量年表\n", "流量の表（日流量年表）です"),
        (survey, SURVEY.format("不明"), "3 行目: 標高「不明」は数値ではありません"),
        (read_xlsx, "表", "Excel ブック（xlsx）ではない"),
        (check_target, "", "末尾を .gpkg にしてください"),
    ],
)
def test_a_refusal_names_its_file_and_cause(read, text, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = Path("入力.csv")
    path.write_text(text, encoding="utf-8")
    with speaking("ja"), pytest.raises(InputError) as refusal:
        read(path)
    message = str(refusal.value)
    assert message.startswith("入力.csv")
    assert cause in message
    assert english_words(message) == []


def test_a_doubtful_log_is_read_alike_and_warned_of_in_each_language(tmp_path):
    path = tmp_path / "柱状図.xml"
    path.write_text(LOG, encoding="utf-8")
    with speaking("ja"):
        (japanese,) = read_borings([path]).logs
    (english,) = read_borings([path]).logs
    assert (japanese.lon, japanese.layers) == (english.lon, english.layers)
    assert len(japanese.warnings) == len(english.warnings)
    assert all(map(english_words, english.warnings))
    said = "\n".join(japanese.warnings)
    for cause in ("緯度に秒の値がありません", "経度と緯度が逆", "測地系が空欄", "孔内水位「80」"):
        assert cause in said
    assert english_words(said) == []
