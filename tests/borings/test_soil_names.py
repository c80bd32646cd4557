"""Soil names and their classes. The labels are model-labelled, from the meaning of each name."""

import pytest

from teibo.core.borings.log import SOIL_CLASSES
from teibo.core.borings.soil_names import SoilNames, classify

STATED = {
    "gravel": "砂礫 シルト質砂礫 粘土混り礫質土 玉石 盛土(砂礫) 盛土（砕石） 砂れき ﾚｷ 砂質礫"
    " 花崗岩礫 盛土・玉石混じり砂礫互層 砂礫(花崗岩) 礫質土砂 崖錐堆積物　ローム質砂礫"
    " sandy_gravel",
    "sand": "砂 細砂～中砂 シルト混じり砂 礫まじり砂 シルト混砂 礫質砂 砂質土 まさ土 しらす"
    " 貝殻混じり細砂 砂(シルト混じり) 砂利・礫混り砂 盛土砂 盛土砂質土 砂層 シルトを挟む砂"
    " Sand_with_silt",
    "silty_sand": "シルト質砂 粘土質細砂 礫混じりシルト質砂 シルト質礫混じり砂 粘性土質砂"
    " 砂(シルト質) 盛土(シルト質細砂) シルト質細砂～中砂 ｼﾙﾄ質砂 Clayey-Sand",
    "silt": "シルト 砂質シルト レキ混じりシルト 有機質シルト 粘土質シルト 固結シルト"
    " 礫・砂混じりシルト シルト(礫・砂混じり) シルト(高液性限界) 砂礫混りシルト"
    " 腐植土混じりシルト sandy_silt",
    "clay": "粘土 シルト質粘土 砂質粘性土 有機質粘土 火山灰質粘性土 表　土礫混りローム"
    " 関東ロ－ム ヘドロ 泥炭質粘土 岩片混じり粘土 砂岩質粘土 表土（砂利・礫混り粘性土）"
    " clay_with_gravel",
    "peat": "泥炭 ピート ﾋﾟｰﾄ 腐植土 腐食土 高有機質土（腐植土） シルト質腐植土 黒泥",
    "rock": "砂岩 泥岩 礫岩 シルト岩 風化花崗岩 火山礫凝灰岩 凝灰角礫岩 砂質頁岩 緑泥石片岩"
    " チャート 岩盤 軟岩、風化岩 砂岩・泥岩互層 砂岩泥岩互層 軟岩Ⅰ 中硬岩(安山岩) ひん岩"
    " sandstone",
    "unknown": "表土 盛土 埋土 崖錐堆積物 礫混じり土砂 花崗岩風化土 表土（コンクリｰト）"
    " 盛土(礫・砂混じり)",
}


@pytest.mark.parametrize("soil", STATED)
def test_the_last_noun_governs(soil):
    names = STATED[soil].replace("　", "_").split()
    assert {name: classify(name) for name in names} == dict.fromkeys(names, (soil, False))


@pytest.mark.parametrize("soil", SOIL_CLASSES)
def test_a_class_is_its_own_name(soil):
    assert classify(soil) == (soil, False)


@pytest.mark.parametrize(
    ("name", "symbol", "description", "soil"),
    [
        ("砂・シルト互層", "", "", "silt"),
        ("粘土砂互層", "", "", "sand"),
        ("砂優勢シルト互層", "", "", "sand"),
        ("盛土(泥岩)", "", "", "gravel"),
        ("風化花崗岩(マサ)", "", "", "sand"),
        ("砂質盛土", "", "", "sand"),
        ("盛土", "BS_GS-M", "", "gravel"),
        ("", "SM-G", "粘土主体。", "silty_sand"),
        ("", "CH-S", "", "clay"),
        ("SM", "", "", "silty_sand"),
        ("表土", "SF", "土質はシルト質砂。草根を混入。", "silty_sand"),
        ("盛土", "BS", "砕石20cm。以下、礫を含む粘性土。", "clay"),
        ("盛土", "", "礫は亜円礫。砂を主体とし、下部は粘土。", "sand"),
        ("盛土", "BS", "上部は砂、下部は粘土。", "sand"),
        ("盛土", "BS", "上部は粘土、下部は砂。", "sand"),
        ("盛土", "", "砕石15cm。以下はシルト質な礫。", "gravel"),
        ("盛土", "532110020 FI", "", "silt"),
    ],
)
def test_inferred_classes_say_so(name, symbol, description, soil):
    assert classify(name, symbol, description) == (soil, True)


@pytest.mark.parametrize(
    ("name", "symbol", "description"),
    [
        ("表土", "SF", ""),
        ("岩木川層", "", ""),
        ("花崗岩起源の堆積物", "", ""),
        ("", "MS", ""),
        ("アスファルト", "As", "下部は砕石"),
        ("盛土", "", "花崗岩の礫を混入する。泥水が逸水する。"),
    ],
)
def test_doubt_stays_unknown(name, symbol, description):
    assert classify(name, symbol, description) == ("unknown", False)


def test_a_stated_thickness_is_a_skin_unless_it_is_half_the_layer():
    assert [classify("盛土", "", "砕石40cm", m)[0] for m in (0.8, 0.81)] == ["gravel", "unknown"]


def test_the_name_outranks_the_symbol():
    assert classify("礫混り粘土", "G") == ("clay", False)


def test_the_users_list_outranks_the_grammar():
    names = SoilNames({"埋　土": "silt", "ローム": "silt", "(blank)": "sand"})
    assert [names.classify(n)[0] for n in ("埋土", "ﾛｰﾑ", "", "粘土")] == [
        "silt",
        "silt",
        "sand",
        "clay",
    ]
