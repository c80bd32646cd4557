"""The example river's borings, written as national exchange XML."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..base.arrays import Floats
from .landscape import HEIGHT_M, LEVEE_M, SIDES, on_map

Layers = Sequence[tuple[float, str, int]]  # bottom depth below the crest, soil, N

_CLAY_FILL = (HEIGHT_M, "盛土(砂質粘土)", 6)
_SAND_FILL = (HEIGHT_M, "盛土(シルト質砂)", 20)
_LOOSE_FILL = (HEIGHT_M, "盛土(シルト質砂)", 7)
_ON_CLAY = (_CLAY_FILL, (9.5, "シルト質粘土", 6), (17.0, "細砂", 20))
_ON_DENSE = (_CLAY_FILL, (9.5, "シルト質粘土", 6), (17.0, "細砂", 40))
_ON_SAND = (_CLAY_FILL, (12.0, "中砂", 24), (17.0, "シルト", 8))
_SAND_ON_SAND = (_SAND_FILL, (12.0, "中砂", 24), (17.0, "シルト", 8))
_LOOSE_ON_CLAY = (_LOOSE_FILL, (9.5, "シルト質粘土", 6), (17.0, "細砂", 20))
_THIN_COVER = (_CLAY_FILL, (5.5, "砂質シルト", 5), (14.0, "砂礫", 32), (17.0, "粘土", 9))


class ExampleBoring(NamedTuple):
    """One of the example's borings."""

    bank: str
    km: float
    layers: Layers

    @property
    def name(self) -> str:
        return f"{self.bank[0].upper()}-{self.km:.1f}k"

    @property
    def xy(self) -> Floats:
        return on_map(self.km, SIDES[self.bank] * LEVEE_M)


# The right bank has no boring from km 0.3 to km 1.2: that is the gap in the data.
BORINGS = (
    *(ExampleBoring("left", km, _ON_CLAY) for km in (0.1, 0.35, 0.6)),
    ExampleBoring("left", 0.85, _THIN_COVER),
    *(ExampleBoring("left", km, _ON_CLAY) for km in (1.1, 1.35)),
    *(ExampleBoring("left", km, _ON_SAND) for km in (1.7, 2.0)),
    ExampleBoring("left", 2.3, _SAND_ON_SAND),
    *(ExampleBoring("left", km, _ON_CLAY) for km in (2.6, 2.9)),
    *(ExampleBoring("right", km, _ON_DENSE) for km in (0.1, 0.3)),
    ExampleBoring("right", 1.2, _THIN_COVER),
    ExampleBoring("right", 1.5, _ON_CLAY),
    *(ExampleBoring("right", km, _LOOSE_ON_CLAY) for km in (1.85, 2.05)),
    *(ExampleBoring("right", km, _ON_CLAY) for km in (2.3, 2.55, 2.85)),
)

# DTD version: the layer's element, its soil name's suffix, and a full SPT penetration
_VERSIONS = {
    "2.10": ("土質岩種区分", "土質岩種区分1", 30),
    "3.00": ("岩石土区分", "岩石土名", 30),
    "4.00": ("工学的地質区分名現場土質名", "工学的地質区分名現場土質名", 300),
}


def exchange_xml(
    hole: ExampleBoring, number: int, lon: float, lat: float, collar_z_m: float
) -> bytes:
    """One log in Shift_JIS; the logs take the three versions in turn."""
    version = list(_VERSIONS)[number % len(_VERSIONS)]
    layer, name, penetration = _VERSIONS[version]
    depth_m = hole.layers[-1][0]
    header = [
        _tag(
            "調査基本情報",
            _tag("調査名", "架空の例題河川 (made up)"),  # no-tr
            _tag("ボーリング名", hole.name),
        ),
        _tag("経度緯度情報", *_angle("経度", lon), *_angle("緯度", lat), _tag("測地系", "02")),
        _tag(
            "ボーリング基本情報",
            _tag("孔口標高", f"{collar_z_m:.2f}"),
            _tag("総削孔長" if version == "4.00" else "総掘進長", f"{depth_m:.2f}"),
        ),
    ]
    core = [
        _record(layer, {"下端深度": f"{bottom_m:.2f}", name: soil})
        for bottom_m, soil, _ in hole.layers
    ]
    for metre in range(1, int(depth_m)):
        blows = next(n for bottom_m, _, n in hole.layers if bottom_m > metre + 0.3)
        test = {"開始深度": f"{metre}.15", "合計打撃回数": blows, "合計貫入量": penetration}
        core.append(_record("標準貫入試験", test))
    core.append(_record("孔内水位", {"孔内水位": f"{HEIGHT_M + 1.5:.2f}"}))
    lines = [  # no-tr
        '<?xml version="1.0" encoding="Shift_JIS"?>',
        f'<!DOCTYPE ボーリング情報 SYSTEM "BED0{version.replace(".", "")}.DTD">',
        f'<ボーリング情報 DTD_version="{version}">',
        *("<標題情報>", *header, "</標題情報>"),
        *("<コア情報>", *core, "</コア情報>"),
        "</ボーリング情報>\n",
    ]
    return "\n".join(lines).encode("cp932")


def _tag(name: str, *content: object) -> str:
    return f"<{name}>{''.join(map(str, content))}</{name}>"


def _record(name: str, fields: dict[str, object]) -> str:
    return _tag(name, *(_tag(f"{name}_{key}", value) for key, value in fields.items()))


def _angle(name: str, degrees: float) -> list[str]:
    minutes, milliseconds = divmod(round(degrees * 3_600_000), 60_000)
    parts = {"度": minutes // 60, "分": minutes % 60, "秒": f"{milliseconds / 1000:.3f}"}
    return [_tag(f"{name}_{unit}", value) for unit, value in parts.items()]
