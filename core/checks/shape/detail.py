"""The measurements behind the shape findings, and how their error enters a verdict."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace

from ...base.language import tr
from ...base.verdicts import ASSUMED, NO_DATA
from ..findings import Criterion, Finding
from .advice import ExtraFill
from .inputs import ShapeInputs
from .outline import Outline
from .slope import ROUNDING_M

SURVEY_LEVEL_M = 0.01  # surveys give levels to the centimetre
DEM_LEVEL_M = 0.03  # and cleaning a DEM's noise may take this much off a crest
FLOAT_NOISE = 1e-6


@dataclass(frozen=True, eq=False)
class ShapeDetail:
    """A section's shape inputs and its measured outline."""

    inputs: ShapeInputs
    outline: Outline
    high_water_z_m: float
    land_z_m: float  # at the landside toe
    high_land: bool  # 掘込
    extra_fill: ExtraFill

    @property
    def level_tolerance_m(self) -> float:
        most_m = DEM_LEVEL_M if self.inputs.cell_m else SURVEY_LEVEL_M
        return min(self.outline.tolerance_m, most_m)

    @property
    def camber_error_m(self) -> float:
        """How much of the fall from the crown to the shoulders may be a DEM's noise."""
        outline, pavement_m = self.outline, self.inputs.pavement_thickness_m or 0
        fall_m = max(outline.crest_z_m - pavement_m - outline.shoulder_z_m, 0)
        return min(fall_m, outline.tolerance_m) if self.inputs.cell_m else 0.0

    @property
    def height_m(self) -> float:
        return self.outline.crest_z_m - self.land_z_m


class Assumption(str):
    """A warning that names something assumed. `str` gives back the message itself."""

    def __init__(self, note: str) -> None:
        self._note = note

    def __str__(self) -> str:
        return self._note


def with_assumptions(finding: Finding, *notes: str) -> Finding:
    """The finding, marked as assumed and with these notes as warnings."""
    if not notes:
        return finding
    return replace(finding, basis=ASSUMED).with_warnings(*map(Assumption, notes))


def judge_measured(
    criterion: Criterion,
    value: float,
    limit: float,
    error: float,
    reason: str,
    warnings: Iterable[str] = (),
) -> Finding:
    """Judge a measured value. One that misses its limit by no more than `error` is `no_data`."""
    short = value - limit if criterion.upper else limit - value
    if 0 < short <= (ROUNDING_M if error else FLOAT_NOISE):
        value = limit
    elif 0 < short <= error + FLOAT_NOISE:
        reason = tr(
            "it measures {value:.3f} against {limit:.3f}, which is too close for the ground data "
            "to tell; survey it on site",
            value=value,
            limit=limit,
        )
        return criterion.without_verdict(NO_DATA, reason, warnings)
    return criterion.judge(round(value, 9), round(limit, 9), reason, warnings)
