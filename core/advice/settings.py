"""How the advice is worked out. The defaults are explained in docs/advice-methods.md."""

from __future__ import annotations

from dataclasses import dataclass

from ..base.language import mark
from ..base.settings import setting, validate

NO_LAND_LIMIT_M = 1000.0


@dataclass(frozen=True)
class DangerSettings:
    level_step_m: float = setting(
        0.05,
        mark("Step to which the dangerous level is found (m)"),
        0.01,
        0.5,
        hint=mark("A smaller step takes longer."),
    )

    def __post_init__(self) -> None:
        validate(self)


@dataclass(frozen=True)
class SensitivitySettings:
    seed: int = setting(
        1,
        mark("Seed of the random runs"),
        0,
        1_000_000,
        hint=mark("The same seed gives the same answer."),
    )
    runs: int = setting(
        8,
        mark("Random runs, besides the ends of the ranges"),
        0,
        1000,
        hint=mark("More runs try more combinations of constants, and take longer."),
    )
    k_factor: float = setting(
        10.0,
        mark("An assumed permeability is divided and multiplied by this"),
        1,
        1000,
        hint=mark("With 10, it goes from a tenth to ten times. Tested values are never varied."),
    )
    phi_range_deg: float = setting(
        5.0,
        mark("An assumed friction angle is varied this far each way (°)"),
        0,
        15,
        hint=mark("With 5, an assumed 30° goes from 25° to 35°."),
    )
    c_factor: float = setting(
        2.0,
        mark("An assumed cohesion is divided and multiplied by this"),
        1,
        10,
        hint=mark("With 2, it goes from half to double."),
    )
    unit_weight_range_kn_m3: float = setting(
        1.5,
        mark("An assumed unit weight is varied this far each way (kN/m³)"),
        0,
        5,
        hint=mark("A wider range marks more verdicts as hanging on an assumption."),
    )

    def __post_init__(self) -> None:
        validate(self)


@dataclass(frozen=True)
class StrengthenSettings:
    land_limit_m: float = setting(
        NO_LAND_LIMIT_M,
        mark("Most land taken, landside (m; 1000: no limit)"),
        0,
        NO_LAND_LIMIT_M,
        hint=mark("Lower it where houses or roads stand behind the levee."),
    )
    river_limit_m: float = setting(
        NO_LAND_LIMIT_M,
        mark("Most ground taken, riverside (m; 1000: no limit)"),
        0,
        NO_LAND_LIMIT_M,
        hint=mark("Lower it where the river has no flow area to spare."),
    )
    effort_checks: int = setting(
        60,
        mark("Time to spend on a section, counted in checks"),
        10,
        10_000,
        hint=mark("Raise it if the answer names measures that were not tried."),
    )

    def __post_init__(self) -> None:
        validate(self)
