"""Which soils are judged for liquefaction (河川構造物の耐震性能照査指針・解説 Ⅱ 堤防編 6.3 (1))."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import NamedTuple

from ...base.language import mark
from ...section.soil import COHESIVE_SOILS, Soil

DRY, DEEP, PLASTIC, COARSE, OLD, NO_N = "dry", "deep", "plastic", "coarse", "old", "no_n"
REASONS = {
    DRY: mark("Above the water table"),
    DEEP: mark("Too deep, or deep water table"),
    PLASTIC: mark("Plastic fine soil"),
    COARSE: mark("Too coarse"),
    OLD: mark("Rock or older soil"),
    NO_N: mark("No N value"),
}
# FC (%) and D50 (mm): 道路橋示方書's approximate values, but for the fines of silty sand. Its 50 %
# is the class's upper end, and would overstate RL.
DEFAULT_GRADING = {
    "gravel": (0.0, 2.0),
    "sand": (10.0, 0.35),
    "silty_sand": (25.0, 0.15),
    "silt": (65.0, 0.04),
}
_CLAY_GRADING = (80.0, 0.02)
_SAND_K_CM_S = 1e-3
_SANDY = re.compile(r"砂質|sandy", re.IGNORECASE)  # no-tr


class Grading(NamedTuple):
    """A soil's grading, and whether that makes it subject to the liquefaction check."""

    fines_percent: float
    d50_mm: float
    left_out: str  # of REASONS; blank for a soil that is judged
    defaults: tuple[str, ...]  # the keys on which that rests, and which nobody has measured
    plasticity_unknown: bool = False  # untested, and judged only if not plastic

    @property
    def as_plastic(self) -> Grading:
        """The grading if an untested soil turns out to be plastic."""
        if not self.plasticity_unknown:
            return self
        return self._replace(left_out=PLASTIC, defaults=("plasticity_index",))


def grading_of(soil: Soil, sampled: Mapping[str, float], every_silt: bool) -> Grading:
    """A stratum's grading, which a sample from the depth itself overrides. Of fine soils without a
    plasticity index the sandy ones are judged, or with `every_silt` all."""
    given = {**soil.grading, **sampled}
    if not (soil.described or given) and soil.kind in COHESIVE_SOILS and not soil.older:
        # Its class is only its neighbour's, so it may as well be a sand.
        sand = Grading(
            *DEFAULT_GRADING["sand"], "", ("fines_percent", "d50_mm"), plasticity_unknown=True
        )
        return sand if every_silt else sand.as_plastic
    fines, d50_mm = DEFAULT_GRADING.get(soil.kind, _CLAY_GRADING)
    fines, d50_mm = given.get("fines_percent", fines), given.get("d50_mm", d50_mm)
    if soil.kind == "rock" or soil.older:
        return Grading(fines, d50_mm, OLD, ())
    if d50_mm > 10 or given.get("d10_mm", 0) > 1:
        return Grading(fines, d50_mm, COARSE, ())
    used, plastic, plasticity_unknown = ["fines_percent", "d50_mm"], False, False
    if fines > 35 and "plasticity_index" in given:
        plastic = given["plasticity_index"] > 15
        used = [] if plastic else used
    elif fines > 35:
        sandy = soil.kind not in COHESIVE_SOILS or bool(_SANDY.search(soil.name))
        # A log's "clay" is a statement of plasticity, unless a test shows it to be more like sand.
        belied = fines < 50 or (soil.kind == "clay" and soil.kv_cm_s >= _SAND_K_CM_S)
        plasticity_unknown = sandy or belied or soil.kind == "silt" or "soil" in soil.assumed_keys
        plastic = not (sandy or (plasticity_unknown and every_silt))
        used = ["plasticity_index", *([] if plastic else used)]
    defaults = tuple(key for key in used if key not in given)
    return Grading(fines, d50_mm, PLASTIC if plastic else "", defaults, plasticity_unknown)
