"""A soil: its class, its constants, and where they come from."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from ..base.language import tr
from .keys import Json
from .retention import STANDARD, Retention

WATER_KN_M3 = 9.8
SANDY_SOILS = ("gravel", "sand", "silty_sand")
COHESIVE_SOILS = ("silt", "clay", "peat")
FINE_SOILS = (*COHESIVE_SOILS, "rock")
SANDY_BODY_C_KPA = 1.0  # 河川堤防の構造検討の手引き 4.3
ASSUMED_SOURCES = ("correlation", "default")
SOURCES = ("test", "user", *ASSUMED_SOURCES)
GRADING = ("fines_percent", "d50_mm", "d10_mm", "plasticity_index")


@dataclass(frozen=True, eq=False)
class Soil:
    """One material.

    The soil of a section's layer or zone has every constant. Elsewhere those that its check does
    not read may be left at 0: a wall's ground has no permeability, and a drawn log only a class.
    """

    name: str
    kind: str = ""  # its class, from "gravel" to "rock"; blank where none is given
    unit_weight_kn_m3: float = 0.0
    c_kpa: float = 0.0
    phi_deg: float = 0.0
    k_cm_s: float = 0.0  # horizontal, where k_vertical_cm_s is given
    k_vertical_cm_s: float | None = None
    specific_storage_1_m: float = 0.0
    retention: Retention = STANDARD["sand"]
    sources: Mapping[str, str] = field(default_factory=dict)  # constant -> one of SOURCES
    logged: bool = True  # False where it was carried past a log's ends, or guessed
    described: bool = True  # False where its log gives no class, so that it has its neighbour's

    # Tests that only some checks read. Each has them validated by soil_keys.validate_properties.
    n_value: float | None = None
    fines_percent: float | None = None
    d10_mm: float | None = None
    d50_mm: float | None = None
    d70_mm: float | None = None
    plasticity_index: float | None = None
    max_grain_mm: float | None = None
    compaction_percent: float | None = None
    alluvial: bool | None = None  # taken to be so unless it is False

    work: str = ""  # the countermeasure that placed it, if any did
    drain: bool = False
    improved: bool = False  # treated against liquefaction
    as_cut: Mapping[str, Json] | None = None  # its values when the section was cut from a river
    # Keys of its file that nobody reads, and values of the wrong type. They are written back.
    other_keys: Mapping[str, Json] = field(default_factory=dict)

    @property
    def kv_cm_s(self) -> float:
        return self.k_cm_s if self.k_vertical_cm_s is None else self.k_vertical_cm_s

    @property
    def submerged_kn_m3(self) -> float:
        """γ' = γ − γw."""
        return max(self.unit_weight_kn_m3 - WATER_KN_M3, 0.0)

    @property
    def tan_phi(self) -> float:
        return math.tan(math.radians(self.phi_deg))

    @property
    def grading(self) -> dict[str, float]:
        """Those of GRADING that are known."""
        return {key: value for key in GRADING if (value := getattr(self, key)) is not None}

    @property
    def older(self) -> bool:
        """Whether it is known to be older than the alluvium, and so not to liquefy."""
        return self.alluvial is not None and not self.alluvial

    @property
    def assumed_keys(self) -> list[str]:
        """The constants that nobody has measured, and "soil" if the class is a guess."""
        keys = [key for key, source in self.sources.items() if source in ASSUMED_SOURCES]
        return keys if self.logged else [*keys, "soil"]

    @property
    def fine(self) -> bool:
        """Whether this is a clay or silt: a cover over pervious soil, and not an aquifer."""
        if self.k_cm_s >= 1e-3:  # whatever it is called, it carries water like a sand
            return False
        if self.kind:
            return self.kind in FINE_SOILS
        if isinstance(self.retention.spec, str):
            return self.retention.spec == "clay"
        return self.k_cm_s <= 1e-5  # the manual's value for silt

    @property
    def sandy(self) -> bool:
        """Whether this is a sand or a gravel, whose strength is its friction."""
        if self.kind:
            return self.kind in SANDY_SOILS
        return not self.fine and self.retention.spec != "clay" and self.phi_deg > 0

    def inferred(self, note: str) -> Soil:
        """The same soil where no log shows it. The note, which says why, joins its name."""
        return replace(self, name=tr("{soil} ({note})", soil=self.name, note=note), logged=False)
