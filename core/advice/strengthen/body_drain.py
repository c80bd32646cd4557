"""A toe drain against liquefaction of the body (ドレーン工設計マニュアル 2.3).

The water that the earthquake check found in the body is taken to be kept there by steady rain.
That rain is found first, and the drain is then sized under it.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...base.arrays import Floats
from ...base.language import sentences, tr
from ...base.verdicts import ERROR, FAIL, NO_DATA, PASS
from ...checks.run import check_section
from ...checks.seepage.countermeasure_checks import drain_finding, drain_path
from ...checks.seepage.flow.flood import solve_seepage
from ...checks.seepage.settings import DEFAULT
from ...checks.seismic.body import LEAST_LIQUEFIED_M, LEAST_SHARE, Body
from ...checks.seismic.criteria import BODY
from ...checks.settings import CheckSettings
from ...errors import InputError, SolverError
from ...section import ground
from ...section.model import Section
from ...section.strata import build_strata
from ...section.works.build import LandTaken, build
from ...section.works.catalog import Work
from ...section.works.drainage import CHANNEL_M
from ..settings import StrengthenSettings
from ..trials import json_number
from .design_trials import too_wide
from .options import design_summary
from .remedies import DRAIN_CLAUSE

STEADY_H = 1e6
RAIN_MM_H = (1e-4, 100.0)  # between which the steady rain is looked for
HALVINGS = 10
THICKNESSES_M = (0.5, 1.0, 1.5, 2.0)
WIDTHS_M = tuple(halves / 2 for halves in range(2, 61))


def body_drain(
    sections: Sequence[Section],
    check: CheckSettings,
    settings: StrengthenSettings,
    prices: Mapping[str, float] | None,
) -> dict[str, Any]:
    """The narrowest drain that brings the saturated body under 1 m, or under 0.2 of its height.

    Always: status, reason, clause and works. Where a drain was solved, also the keys of an option
    (measure, title, width_m, thickness_m, quantities, cost_per_m, unpriced, land_m),
    saturated_before_m, saturated_after_m, limit_m and governing.
    """
    try:
        found = _sized(sections, check, settings, prices)
    except SolverError as error:
        found = {"status": ERROR, "reason": str(error)}
    return {"works": [], **found, "clause": DRAIN_CLAUSE}


def _sized(
    sections: Sequence[Section],
    check: CheckSettings,
    settings: StrengthenSettings,
    prices: Mapping[str, float] | None,
) -> dict[str, Any]:
    bodies = [(each, body) for each in sections for body in [_failing_body(each, check)] if body]
    if not bodies or not all(section.layers for section, _ in bodies):
        reason = tr("The drain cannot be sized without the section's soils and the water in it.")
        return {"status": NO_DATA, "reason": reason}
    if wide := too_wide(LandTaken(CHANNEL_M, 0), (settings.land_limit_m, settings.river_limit_m)):
        return {"status": FAIL, "reason": sentences(tr("No drain fits."), wide)}
    mounds = [_Mound(section, body) for section, body in bodies]
    for mound in mounds:
        if not mound.explained:
            reason = tr(
                "{section}: no steady rain holds the water as high in the body as it was found, "
                "so the drain cannot be sized. Review the permeabilities.",
                section=mound.section.name,
            )
            return {"status": NO_DATA, "reason": reason}
    levees = [section for section in sections if section.layers and not section.no_levee]

    def dry(work: Work) -> bool:
        return all(mound.after_m(work) < mound.limit_m for mound in mounds)

    def cleared(work: Work) -> bool:
        """The earthquake check credits a drain by a simpler rule, which has to agree."""
        return not any(_failing_body(build(mound.section, [work]), check) for mound in mounds)

    work, passes = _narrowest(lambda work: cleared(work) and dry(work), levees)
    next_step = tr("Seepage has to be checked with it too.")
    if not passes:
        work, passes = _narrowest(dry, levees)
        unseen = tr("The earthquake check will fail until it is given the lowered water level.")
        next_step = sentences(unseen, next_step)
    otherwise = tr("Look into stabilising the toes instead.")
    if work is None:
        return {"status": FAIL, "reason": sentences(tr("No drain fits."), otherwise)}
    worst = max(mounds, key=lambda mound: mound.after_m(work) / mound.limit_m)
    sizes = {"before_m": worst.before_m, "after_m": worst.after_m(work), "limit_m": worst.limit_m}
    if passes:
        reason = tr(
            "The drain lowers the saturated body from {before_m:.2f} m to {after_m:.2f} m, under "
            "{limit_m:.2f} m.",
            **sizes,
        )
    else:
        reason = tr(
            "The largest drain that fits leaves {after_m:.2f} m of the body saturated, and "
            "{limit_m:.2f} m is the limit.",
            **sizes,
        )
    return {
        **design_summary((work,), levees, prices),
        "status": PASS if passes else FAIL,
        "reason": sentences(reason, next_step if passes else otherwise),
        "land_m": CHANNEL_M,
        "saturated_before_m": json_number(worst.before_m),
        "saturated_after_m": json_number(worst.after_m(work)),
        "limit_m": json_number(worst.limit_m),
        "governing": worst.section.name,
    }


def _narrowest(
    enough: Callable[[Work], bool], levees: Sequence[Section]
) -> tuple[Work | None, bool]:
    """The narrowest of the thinnest drains that suffice, and True; else the largest, and False."""
    largest = None
    for thickness_m in THICKNESSES_M:
        drains = [Work("drain", {"width_m": w, "thickness_m": thickness_m}) for w in WIDTHS_M]
        drains = [work for work in drains if all(_fits(section, work) for section in levees)]
        if drains and enough(drains[-1]):
            bad, good = -1, len(drains) - 1
            while good - bad > 1:
                middle = (good + bad) // 2
                bad, good = (bad, middle) if enough(drains[middle]) else (middle, good)
            return drains[good], True
        largest = drains[-1] if drains else largest
    return largest, False


def _failing_body(section: Section, check: CheckSettings) -> Body | None:
    result = check_section(section, check, ["seismic"])
    if any(each.check == BODY.check and each.status == FAIL for each in result.findings):
        return result.details["seismic"].body
    return None


def _fits(section: Section, work: Work) -> bool:
    try:
        path = drain_path(build(section, [work]))
    except InputError:
        return False
    return path is not None and drain_finding(path).status == PASS


class _Mound:
    """The water that stands in one section's body in ordinary times."""

    def __init__(self, section: Section, body: Body) -> None:
        self.section = section
        self.limit_m = max(LEAST_LIQUEFIED_M, LEAST_SHARE * section.height_m)
        self._x_m = np.linspace(section.riverside_toe_x_m, section.landside_toe_x_m, 201)
        self._middle_m = sum(section.shoulders_x_m) / 2
        self._floor_z_m = self._floor(body.slices[-1].bottom_z_m)
        self._after_m: dict[Work, float] = {}

        # The rain that is kept errs to the wet side.
        water_z_m = body.profile.water_z_m
        dry, wet = (math.log(rain_mm_h) for rain_mm_h in RAIN_MM_H)
        found_z_m = None
        for _ in range(HALVINGS):
            middle = (dry + wet) / 2
            levels_m = self._water_z_m(section, math.exp(middle))
            if np.interp(self._middle_m, self._x_m, levels_m) >= water_z_m - 1e-6:
                wet, found_z_m = middle, levels_m
            else:
                dry = middle
        self.explained, self._rain_mm_h = found_z_m is not None, math.exp(wet)
        self.before_m = body.thickness_m if found_z_m is None else self._saturated_m(found_z_m)

    def after_m(self, work: Work) -> float:
        if work not in self._after_m:
            levels_m = self._water_z_m(build(self.section, [work]), self._rain_mm_h)
            self._after_m[work] = self._saturated_m(levels_m)
        return self._after_m[work]

    def _saturated_m(self, levels_m: Floats) -> float:
        return float(np.max(levels_m - self._floor_z_m, initial=0))

    def _floor(self, lowest_z_m: float) -> Floats:
        """The bottom of the sandy body. What a log shows sunk goes with the fill's height."""
        section = self.section
        toes = np.column_stack(
            [self._x_m[[0, -1]], [section.riverside_toe_z_m, section.landside_toe_z_m]]
        )
        line = [toes, *(each.bottom_xz_m for each in section.layers if each.part == "body")][-1]
        floor_z_m = ground.level(line, self._x_m)
        sunk_m = float(ground.level(line, self._middle_m)) - lowest_z_m
        if sunk_m < 0:  # its lower part is not sandy
            return np.maximum(floor_z_m, lowest_z_m)
        fill_m = np.maximum(ground.level(section.surface_xz_m, self._x_m) - floor_z_m, 0)
        under_crest_m = np.interp(self._middle_m, self._x_m, fill_m)
        return floor_z_m - sunk_m * np.minimum(fill_m / max(under_crest_m, 0.01), 1)

    def _water_z_m(self, section: Section, rain_mm_h: float) -> Floats:
        river_z_m = section.river_t_h_z_m[0, 1]
        steady = replace(
            section,
            river_t_h_z_m=np.array([[0, river_z_m], [STEADY_H, river_z_m]]),
            rain_until_h_mm_h=np.array([[STEADY_H, rain_mm_h]]),
        )
        seepage = solve_seepage(steady, build_strata(steady), DEFAULT)
        return np.interp(self._x_m, seepage.mesh.column_x_m, seepage.phreatic_z_m[-1])
