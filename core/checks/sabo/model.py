"""A dam as its file gives it, and the record of the defaults that a calculation uses."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ...base.language import listed
from ...section.keys import Keys
from .keys import NUMBERS, REQUIRED, WORDS, YES_NO
from .tables import FOUNDATIONS, HIGH_DAM_M, Foundation

_FLOW_KEYS = ("debris_depth_m", "debris_speed_m_s", "debris_discharge_m3_s", "debris_volume_m3")
_AT_MOST = {
    "silt_depth_m": "height_m",
    "tailwater_depth_m": "height_m",
    "deposit_slope": "bed_slope",
    "clear_discharge_m3_s": "discharge_m3_s",
}


class Body(NamedTuple):
    """A cross-section of the concrete. x runs downstream from the heel, and z up from the base."""

    height_m: float
    crest_m: float
    upstream: float
    downstream: float
    wing: bool = False  # the non-overflow section
    wing_m: float = 0.0  # above the spillway's crest

    @property
    def base_m(self) -> float:
        return self.crest_m + (self.upstream + self.downstream) * self.height_m

    @property
    def high(self) -> bool:
        """Whether it is a high dam, for which uplift and earthquakes count."""
        return self.height_m >= HIGH_DAM_M

    @property
    def water_kn_m3(self) -> float:
        """Water's unit weight: heavier for a low dam, which is not checked for uplift."""
        return 9.8 if self.high else 11.77


@dataclass(frozen=True)
class Dam:
    """The numbers and choices of a dam's file, without any defaults."""

    numbers: Mapping[str, float]
    words: Mapping[str, str]

    @property
    def debris_flow(self) -> bool:
        return self.words.get("debris_flow") != "no"

    @property
    def own_wing(self) -> bool:
        """Whether the non-overflow section has a shape or ground of its own."""
        return any(key.startswith("wing_") for key in (*self.numbers, *self.words))

    @property
    def reaches_cutoff(self) -> bool:
        """Whether the base and the apron reach as far as the cutoff wall."""
        given = self.numbers.get
        return given("cutoff_offset_m", 0) <= self.body().base_m + given("apron_length_m", 0)

    def body(self, wing: bool = False) -> Body:
        height_m, crest_m, m, n = (self.numbers[key] for key in REQUIRED)
        if not wing:
            return Body(height_m, crest_m, m, n)
        given = self.numbers.get
        m, n = given("wing_upstream_slope", m), given("wing_downstream_slope", n)
        return Body(height_m, crest_m, m, n, True, given("spillway_height_m", 0.0))

    def foundation(self, wing: bool = False) -> Foundation | None:
        code = (wing and self.words.get("wing_foundation")) or self.words.get("foundation")
        return FOUNDATIONS[code] if code else None

    def other_ground(self, wing: bool) -> bool:
        """Whether this section stands on another class of ground than the overflow one."""
        return self.foundation(wing) != self.foundation()

    def changed(self, numbers: Mapping[str, float]) -> Dam:
        return Dam({**self.numbers, **numbers}, self.words)


class Values:
    """Hands out a dam's numbers, and remembers the defaults and outside formulas that were used."""

    def __init__(self, dam: Dam, *earlier: Values) -> None:
        self.dam = dam
        self.defaults: dict[str, float] = {}
        self.notes: list[str] = []
        for each in earlier:
            self.defaults.update(each.defaults)
            self.notes += each.notes

    def given(self, key: str) -> float | None:
        return self.dam.numbers.get(key)

    def lacking(self, *keys: str) -> tuple[str, ...]:
        return tuple(key for key in keys if key not in self.dam.numbers)

    def __call__(self, key: str, default: float | None = None) -> float:
        if key in self.dam.numbers:
            return self.dam.numbers[key]
        default = NUMBERS[key].default if default is None else default
        if default is None:
            raise KeyError(key)
        self.defaults[key] = default
        return default

    def by_ground(self, key: str, wing: bool, usual: float) -> float:
        """A given factor; for a wing on other ground, no less than the usual one there."""
        given = self.given(key)
        if given is None:
            return usual
        return max(given, usual) if self.dam.other_ground(wing) else given

    def assumed(self) -> tuple[str, ...]:
        """The defaults and outside formulas that were used, in the calculation sheet's symbols."""
        numbers = listed(f"{NUMBERS[key].symbol}={v:.4g}" for key, v in self.defaults.items())
        return tuple(dict.fromkeys(filter(None, (numbers, *self.notes))))


def read_dam(keys: Keys) -> Dam:
    """Read a dam's keys. Raises InputError."""
    numbers = {
        key: keys.within(each) for key, each in NUMBERS.items() if keys.has(key) or each.required
    }
    words = {key: _word(keys, key) for key in WORDS if keys.has(key)}
    dam = Dam(numbers, words)
    for key, other in _AT_MOST.items():
        if numbers.get(key, 0) > numbers.get(other, math.inf):
            raise keys.error(key, "is greater than {other}", other=other)
    if not dam.reaches_cutoff:
        raise keys.error("cutoff_offset_m", "lies beyond the base and the apron")
    for key in _FLOW_KEYS:
        if key in numbers and not dam.debris_flow:
            raise keys.error(key, "is given, but debris_flow is no")
    return dam


def _word(keys: Keys, key: str) -> str:
    if WORDS[key].codes is YES_NO and isinstance(keys.get(key), bool):
        return "yes" if keys.flag(key) else "no"
    return keys.choice(key, list(WORDS[key].codes))
