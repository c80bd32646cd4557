"""A sluice or culvert through a levee (樋門・樋管): its condition, and Lane's creep along it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ...base.language import listed, tr
from ...base.terms import term
from ...base.verdicts import ASSUMED, FAIL, NO_DATA, NOT_REQUIRED, PASS
from ...section.column import Stratum
from ...section.linings import DAMAGED, UNKNOWN
from ...section.soil import WATER_KN_M3
from ..criteria import CROSSING
from ..findings import Finding
from ..open_questions import Question
from ..walls.creep import LANE, RATIOS, required_creep_ratio


@dataclass(frozen=True)
class Sluice:
    """A sluice or culvert as given, with the head and soil that the river's data show there."""

    name: str = ""
    condition: str = UNKNOWN
    length_m: float | None = None  # under the levee
    cutoff_depths_m: tuple[float, ...] = ()  # below its base
    invert_z_m: float | None = None
    km: float = 0.0
    start_km: float = 0.0  # of the levee that its verdict covers
    end_km: float = 0.0
    head_m: float | None = None  # the high water over its invert, or else over the land
    soil: str = ""  # the bed that asks for the longest path
    creep_ratio: float | None = None  # which that asks for

    @property
    def title(self) -> str:
        return self.name or tr("the crossing at km {km:.3f}", km=self.km)


def governing_bed(
    beds: Sequence[Stratum], base_z_m: float, cutoff_m: float, head_m: float
) -> Stratum:
    """The bed that needs the longest creep path: one on the path, or a pervious one below whose
    head could lift the cover."""

    def exposed() -> Iterator[Stratum]:
        top_m, weight_kpa = base_z_m, 0.0
        for bed in beds:
            if bed.bottom_z_m < top_m or bed is beds[-1]:
                lifts = not bed.soil.fine and weight_kpa < WATER_KN_M3 * head_m
                if lifts or top_m >= base_z_m - cutoff_m:
                    yield bed
                weight_kpa += bed.soil.submerged_kn_m3 * (top_m - bed.bottom_z_m)
                top_m = bed.bottom_z_m

    return max(exposed(), key=required_creep_ratio)


def check_sluice(sluice: Sluice) -> Finding:
    """Judge a sluice. Damage or a short creep path fails it, whatever else is unknown."""
    creep = _creep_finding(sluice)
    if sluice.condition == UNKNOWN and creep.status != FAIL:
        question = Question(
            "crossing",
            tr("In what condition is {name}?", name=sluice.title),
            tr("Inspect it and the levee around it, and give its condition as sound or damaged"),
        )
        return question.leaves_open(
            creep, tr("No cross-section speaks for it; {creep}", creep=creep.reason)
        )
    reason = tr(
        "{name}: its condition is {condition}; {creep}",
        name=sluice.title,
        condition=term(sluice.condition).lower(),
        creep=creep.reason,
    )
    if sluice.condition == DAMAGED and creep.status != FAIL:
        return CROSSING.without_verdict(FAIL, reason)
    return replace(creep, reason=reason)


def _creep_finding(sluice: Sluice) -> Finding:
    if sluice.head_m is not None and sluice.head_m <= 0:
        return CROSSING.without_verdict(NOT_REQUIRED, tr("the high water puts no head on it"))
    if sluice.length_m is None:
        return CROSSING.without_verdict(PASS, tr("without length_m, its creep path is not checked"))
    if sluice.head_m is None:
        return CROSSING.without_verdict(
            NO_DATA, tr("its creep path cannot be checked without the ground and the high water")
        )
    path_m = LANE * sluice.length_m + 2 * sum(sluice.cutoff_depths_m)
    ratio, depths = round(path_m / sluice.head_m, 9), sluice.cutoff_depths_m
    reason = tr(
        "its creep path is {path_m:.2f} m (cutoffs: {cutoffs}) under a head of {head_m:.2f} m",
        path_m=path_m,
        cutoffs=listed(f"{depth_m:g} m" for depth_m in depths) or tr("none"),
        head_m=sluice.head_m,
    )
    warnings = []
    if sluice.invert_z_m is None:
        warnings = [tr("Without invert_z_m, the head on a crossing is taken from the land's level")]
    if sluice.creep_ratio is not None:
        reason = tr("{path}, in {soil}", path=reason, soil=sluice.soil)
        finding = CROSSING.judge(ratio, sluice.creep_ratio, reason, warnings)
    elif min(RATIOS.values()) <= ratio < max(RATIOS.values()):
        reason = tr("{path}, which is enough only in some soils; no boring is near", path=reason)
        finding = CROSSING.without_verdict(NO_DATA, reason, warnings)
    else:  # every soil gives the same verdict
        limit = min(max(ratio, min(RATIOS.values())), max(RATIOS.values()))
        finding = CROSSING.judge(ratio, limit, tr("{path}, in any soil", path=reason), warnings)
    return replace(finding, basis=ASSUMED)  # the ratio goes by the soil's class alone
