"""The units that a header or a cell may state, as factors to the unit of the field."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass

from ..base.language import mark, tr

GRAVITY = 9.8  # m/s2; goes with the unit weight of water, 9.8 kN/m3
_KGF = 9.80665  # N


def squash(text: str) -> str:
    """Text without the case, width, spacing and punctuation in which spellings differ."""
    return re.sub(r"[\s_\-−‐./・·:+^*'\"\u200b\ufeff]", "", _fold(text))


def _fold(text: str) -> str:
    return unicodedata.normalize("NFKC", text.replace("º", "°")).lower()


@dataclass(frozen=True, eq=False)
class Quantity:
    unit: str
    factors: dict[str, float]  # by squashed spelling
    slips: tuple[str, ...] = ()  # units that people use by mistake

    def hint(self, value: float, low: float, high: float) -> str:
        """A likely unit slip that would bring the value into range, or nothing."""
        for unit in self.slips:
            meant = value * self.factors[squash(unit)]
            if low <= meant <= high:
                return tr("; if it is in {unit}, write {value:.6g}", unit=unit, value=meant)
        return ""


def _quantity(unit: str, factors: dict[str, float], slips: str = "") -> Quantity:
    spelt = {squash(s): factor for names, factor in factors.items() for s in names.split()}
    return Quantity(unit, spelt, tuple(slips.split()))


_METRES = "m metre metres meter meters メートル"  # no-tr
_LENGTHS = {_METRES: 1.0, "cm": 0.01, "mm": 0.001, "ft feet": 0.3048}  # no-tr
_SMALL = "cm mm"  # no-tr

LENGTH = _quantity("m", _LENGTHS, _SMALL)
LEVEL = _quantity("m", {**_LENGTHS, "T.P.m m.T.P. T.P. EL.m EL 標高m 標高 masl": 1.0}, _SMALL)
DEPTH = _quantity("m", {**_LENGTHS, "GL-m GL-": 1.0}, _SMALL)
CHAINAGE = _quantity("km", {"km k kp キロ 粁": 1.0, _METRES: 0.001}, "m")
RAIN = _quantity("mm", {"mm ミリ": 1.0, "cm": 10.0, _METRES: 1000.0}, "m")
GRAIN = _quantity("mm", {"mm": 1.0, "cm": 10.0, "μm um": 0.001, _METRES: 1000.0}, "μm")
HOURS = _quantity(  # no-tr
    "h",
    {
        "h hr hrs hour hours 時間 時": 1.0,
        "min 分": 1 / 60,
        "s sec 秒": 1 / 3600,
        "day days 日": 24.0,
    },
    "min s",
)
FALL = _quantity(  # no-tr
    "m/h",
    {
        "m/h m/hr m/hour m/時 m/時間": 1.0,
        "cm/h cm/hr cm/時 cm/時間": 0.01,
        "mm/h mm/hr": 0.001,
        "m/d m/day m/日": 1 / 24,
    },
    "cm/h",
)
DISCHARGE = _quantity("m3/s", {"m3/s m3/sec m3/秒 t/s cumecs": 1.0, "l/s": 0.001})
PERMEABILITY = _quantity(  # no-tr
    "cm/s",
    {"cm/s cm/sec cm/秒": 1.0, "m/s m/sec m/秒": 100.0, "mm/s": 0.1, "m/d m/day m/日": 1 / 864},
)
UNIT_WEIGHT = _quantity(
    "kN/m3",
    {"kN/m3": 1.0, "t/m3 tf/m3 g/cm3 gf/cm3": GRAVITY, "kg/m3 kgf/m3": GRAVITY / 1e3, "N/m3": 1e-3},
    "t/m3 kg/m3 N/m3",
)
STRESS = _quantity(  # no-tr
    "kPa",
    {
        "kPa kN/m2": 1.0,
        "Pa N/m2": 0.001,
        "MPa MN/m2 N/mm2": 1000.0,
        "tf/m2 t/m2": _KGF,
        "kgf/cm2 kg/cm2": 10 * _KGF,
    },
    "Pa",
)
_DEGREES = "° deg degree degrees 度"  # no-tr
ANGLE = _quantity(mark("degrees"), {_DEGREES: 1.0, "rad": 57.29577951308232})
POSITION = _quantity(
    mark("degrees"), {f"{_DEGREES} 十進 10進 JGD2011 JGD2000 WGS84 世界測地系": 1.0}
)
PERCENT = _quantity("%", {"% percent pct": 1.0})  # no-tr
COUNT = _quantity("", {"回 blows times 回/30cm blows/30cm": 1.0})  # no-tr
PURE = _quantity("", {})  # a number without a unit
YEAR = _quantity("", {"年 年度 西暦 和暦 西暦年 year yr yyyy": 1.0})  # no-tr

ALL_UNITS = frozenset(
    unit
    for quantity in (
        *(LEVEL, DEPTH, CHAINAGE, RAIN, GRAIN, HOURS, FALL, DISCHARGE, PERMEABILITY),
        *(UNIT_WEIGHT, STRESS, ANGLE, PERCENT, COUNT, YEAR),
    )
    for unit in quantity.factors
)
# Heights above a bay's own datum, about a metre from T.P.
LOCAL_DATUMS = frozenset(f"{bay}p{unit}" for bay in "ayoksn" for unit in ("", "m")) - {"kp"}
