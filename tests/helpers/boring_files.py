"""Made-up boring logs and soil-test lists, in the national exchange XML."""

import zipfile

LAYER_TAGS = {
    "2.10": ("土質岩種区分", "土質岩種区分1"),
    "3.00": ("岩石土区分", "岩石土名"),
    "4.00": ("工学的地質区分名現場土質名", "工学的地質区分名現場土質名"),
}
PLACE = {"経度_度": 136, "経度_分": 12, "経度_秒": 36, "緯度_度": 36, "緯度_分": 3, "緯度_秒": 18}
HEAD = {"調査名": "堤防調査", "ボーリング名": "B-1", **PLACE, "測地系": "02", "孔口標高": "12.50"}


def tags(fields, prefix=""):
    return "".join(f"<{prefix}{key}>{value}</{prefix}{key}>" for key, value in fields.items())


def entry(tag, **fields):
    return f"<{tag}>{tags(fields, tag + '_')}</{tag}>\n"


def spt(depth, blows, penetration, **more):
    return entry("標準貫入試験", 開始深度=depth, 合計打撃回数=blows, 合計貫入量=penetration, **more)


def log_xml(records="", version="3.00", layers=((2, "盛土(砂質シルト)"), (6, "細砂")), **head):
    tag, name_tag = LAYER_TAGS[version]
    core = "".join(entry(tag, 下端深度=depth, **{name_tag: name}) for depth, name in layers)
    return (
        '<?xml version="1.0" encoding="Shift_JIS"?>\n'
        '<!DOCTYPE ボーリング情報 SYSTEM "BED.DTD">\n'
        f'<ボーリング情報 DTD_version="{version}"><標題情報>{tags({**HEAD, **head})}</標題情報>\n'
        f"<コア情報>{core}{records}</コア情報></ボーリング情報>"
    )


def list_xml(*samples, **head):
    fields = {"調査名": "堤防調査", "地点名": "Ｂ－１", **PLACE, "測地系": 2, **head}
    body = "".join(f"<試験情報>{tags(sample)}</試験情報>" for sample in samples)
    return f"<SOILTESTLIST><標題情報>{tags(fields)}</標題情報>{body}</SOILTESTLIST>"


def sample(top, code=None, c=0, phi=0, **more):
    shear = {"せん断試験条件コード": code, "せん断強さ_全応力": c, "せん断抵抗角_全応力": phi}
    return {"上端深度": top, "下端深度": top + 0.5, "せん断": tags(shear), **more}


TABLE = """ボーリング名,経度,緯度,孔口標高(m),下端深度(m),土質,N値,透水係数(m/s),孔内水位
B-1,130.7,32.8,8.5,3,砂質シルト,4,,2.5
,,,,7.5,Silty Sand,,1e-5,
B-2,130.71,32.8,8,4,gravel,,,
"""
DELIVERY = {
    "成果/DATA/BED0001.XML": log_xml(),
    "成果/DATA/BED0002.XML": "<ボーリング情報>",
    "成果/DATA/._BED0001.XML": "\0\5",
    "成果/INDEX_D.XML": "<gdata/>",
    "成果/TEST/STB0001.XML": list_xml(sample(3, "B0524", 0, 33)),
    "成果/一覧.csv": "ボーリング名,経度,緯度\nB-1,136,36",
    "成果/柱状表.csv": TABLE,
    "成果/report.pdf": "%PDF",
}


def zipped(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return path
