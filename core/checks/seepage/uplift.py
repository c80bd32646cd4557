"""Uplift of a clay or silt cover on the land side (河川堤防の構造検討の手引き 4.3).

    G/W = Σ(γt·H) / (γw·P) > 1

with P the pressure head at the cover's base, and all the soil above that base as weight.

3 m of cover exempts "in principle". A levee has boiled through exactly that, and a log shows one
point of a bed, so a cover that is only a little thicker still fails if its G/W does.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...base.arrays import Bools, Floats
from ...base.language import tr
from ...base.verdicts import FAIL, NO_DATA, NOT_REQUIRED, PASS
from ...section.model import Section
from ...section.soil import WATER_KN_M3
from ...section.strata import Strata
from ..findings import Finding
from ..open_questions import Question
from .criteria import UPLIFT, UPLIFT_LIMIT
from .flow.flood import Seepage
from .piping import THINNEST_M, Peak
from .settings import SeepageSettings

HIGH_LEVEE_M = 10.0  # above it, no thickness of cover exempts
FEATHER_M = 0.3
NO_UPLIFT = 99.0  # reported where the pressure under the cover stays at or near nothing


def how_to_find_cover() -> str:
    return tr("Give a boring or a sounding at the landside toe")


def _under_works_m(section: Section, strata: Strata, columns_m: Floats) -> Floats:
    """The verticals inside the toe on which a fill or a drain has been built."""
    x_m = np.r_[columns_m[1:] - 1e-7, columns_m[:-1] + 1e-7]
    x_m = x_m[(x_m > section.crest_top[0]) & (x_m < section.landside_toe_x_m)]
    works = np.array([s.drain or (s.fine and s.work.endswith("_landside")) for s in strata.soils])
    built = works[strata.soil[strata.strip(x_m)]].any(axis=1)
    return x_m[built | (x_m > section.first_toe_x_m)]


class UpliftCheck:
    """The soil on verticals from the landside toe outward, and under the works at that toe.

    Arrays are [vertical, trapezoid].
    """

    def __init__(
        self, section: Section, strata: Strata, seepage: Seepage, settings: SeepageSettings
    ) -> None:
        self._seepage, self._exempt_m = seepage, settings.exempt_cover_m
        toe_m, columns_m = section.landside_toe_x_m, seepage.mesh.column_x_m
        outer_m = columns_m[columns_m > toe_m + 1e-6]
        # Just to either side of each column, since the ground may step there.
        x_m = np.r_[toe_m + 1e-7, outer_m - 1e-7, outer_m + 1e-7]
        self.x_m = np.minimum(np.r_[x_m, _under_works_m(section, strata, columns_m)], columns_m[-1])
        strip = strata.strip(self.x_m)
        levels_m = strata.boundaries(self.x_m, strip)
        thickness_m = levels_m[:, :-1] - levels_m[:, 1:]
        present = thickness_m > 1e-3
        fine, logged = strata.flags("fine")[strip], strata.flags("logged")[strip]
        rock = np.array([soil.kind == "rock" for soil in strata.soils])[strata.soil[strip]]
        self.base_z_m = levels_m[:, 1:]
        unit_weight = strata.values("unit_weight_kn_m3")[strip]
        self.weight_kpa = np.cumsum(thickness_m * unit_weight, axis=1)
        # Were guessed clay really sand, it would hold nothing down: it would count as water does.
        certain = np.where(fine & ~logged, WATER_KN_M3, unit_weight)
        self.certain_weight_kpa = np.cumsum(thickness_m * certain, axis=1)
        self.lined = section.structures.in_ditch(self.x_m)

        # Only fine soil that a log shows counts toward the thickness that exempts.
        # A work does not, nor what lies on a drain.
        placed = strata.flags("work")[strip]
        drained = np.cumsum((present & strata.flags("drain")[strip])[:, ::-1], axis=1)[:, ::-1] > 0
        known_m = thickness_m * (logged & ~placed & ~drained)
        self.cover_m = np.cumsum(known_m * fine, axis=1)
        thin = self.cover_m < self._exempt_m - 1e-6
        on_pervious = _next_below(present, ~fine)
        cover = present & fine & on_pervious & (np.cumsum(thickness_m * fine, axis=1) > THINNEST_M)
        # The feather edge of a fill, or of the clay on a drain, lies beside a free outlet.
        cover &= ~(placed | drained) | (thickness_m > FEATHER_M)
        self.checked = cover & (thin | (section.height_m > HIGH_LEVEE_M))
        self.exempt = cover & ~self.checked
        self.marginal = self.exempt & _next_below(present, logged)
        self.marginal &= self.cover_m < self._exempt_m + settings.cover_margin_m - 1e-6

        # Clay that is guessed, or in which the model ends, may hide sand just below. Under 3 m of
        # other soil, that matters only if the river's whole head could lift all that lies above.
        logged_m = np.cumsum(known_m, axis=1)
        head_m = min(section.high_water_z_m, section.crest_z_m) - levels_m
        weight_kpa = np.column_stack([np.zeros(len(head_m)), self.weight_kpa])
        liftable = weight_kpa <= UPLIFT_LIMIT * WATER_KN_M3 * head_m
        shallow = logged_m < self._exempt_m - 1e-6
        hiding = thin & (np.cumsum(present & rock, axis=1) == 0)
        guessed = present & fine & ~logged & (logged_m > 0) & hiding & (shallow | liftable[:, :-1])
        ends = fine[:, -1] & hiding[:, -1] & (shallow[:, -1] | liftable[:, -1])
        near = (self.x_m <= toe_m + settings.toe_window_m) & ~self.lined
        near[0] |= not near.any()
        self.unknown = bool(((guessed.any(axis=1) | ends) & near).any())

    def least(self, bases: Bools, weight_kpa: Floats) -> tuple[Peak, float] | None:
        """The smallest G/W at these bases through the flood, and the cover's thickness there."""
        row, column = np.nonzero(bases)
        if not len(row):
            return None
        seepage, x_m, z_m = self._seepage, self.x_m[row], self.base_z_m[row, column]
        # The first instant is the starting guess, which knows nothing of hollows in the ground.
        uplift_kpa = WATER_KN_M3 * seepage.mesh.sample(seepage.psi_m[1:], x_m, z_m)
        ratio = weight_kpa[row, column] / np.maximum(uplift_kpa, 1e-9)
        instant, at = np.unravel_index(np.argmin(ratio), ratio.shape)
        value = float(np.minimum(ratio[instant, at], NO_UPLIFT))
        peak = Peak(value, float(x_m[at]), float(z_m[at]), float(seepage.time_h[instant + 1]))
        return peak, float(self.cover_m[row[at], column[at]])

    def finding(self) -> tuple[Finding, Peak | None]:
        """The finding on G/W and its worst place, left open where the cover is not known."""
        finding, peak = self._judge()
        finding = replace(finding, warnings=tuple(self._warnings(finding)))
        if finding.status == FAIL:
            return finding, peak
        unchecked = replace(finding, status=NO_DATA, value=None, limit=None)
        if self.unknown:
            known = tr(
                "What is known of the soil ends in less than {depth_m:g} m of clay or silt, which "
                "may be a thin cover",
                depth_m=self._exempt_m,
            )
            asks = tr("Does sand or gravel lie just under the clay at the landside toe?")
            return Question("cover", asks, how_to_find_cover()).leaves_open(unchecked, known), None
        certain = self.least(self.checked & ~self.lined[:, None], self.certain_weight_kpa)
        if finding.status == PASS and certain and certain[0].value <= UPLIFT_LIMIT:
            known = tr(
                "G/W is {value:.2f} with the weight of clay that no log shows there, and "
                "{certain:.2f} without",
                value=finding.value,
                certain=certain[0].value,
            )
            asks = tr("Is the cover at the landside toe as thick as it is drawn?")
            return Question("cover", asks, how_to_find_cover()).leaves_open(unchecked, known), None
        return finding, peak

    def _judge(self) -> tuple[Finding, Peak | None]:
        bare = ~self.lined[:, None]
        checked, marginal, exempt = (
            self.least(bases & bare, self.weight_kpa)
            for bases in (self.checked, self.marginal, self.exempt)
        )
        least = checked[0].value if checked else np.inf
        if marginal and marginal[0].value <= UPLIFT_LIMIT < least:
            peak, cover_m = marginal
            reason = tr(
                "at the cover's base, {where}. The cover is {cover_m:.1f} m thick, so the letter "
                "of the standard would exempt it; cover_margin_m = 0 does so",
                where=peak.where(),
                cover_m=cover_m,
            )
            return UPLIFT.judge(peak.value, UPLIFT_LIMIT, reason), peak
        if checked:
            reason = tr("at the cover's base, {where}", where=checked[0].where())
            return UPLIFT.judge(least, UPLIFT_LIMIT, reason), checked[0]
        if exempt:
            peak, cover_m = exempt
            reason = tr(
                "the cover is {cover_m:.1f} m thick, which exempts it; G/W is least {where}",
                cover_m=cover_m,
                where=peak.where(),
            )
            finding = UPLIFT.judge(peak.value, UPLIFT_LIMIT, reason)
            shown = finding.status in (PASS, FAIL)
            return replace(finding, status=NOT_REQUIRED) if shown else finding, peak
        reason = tr("no clay or silt lies on pervious soil")
        return UPLIFT.without_verdict(NOT_REQUIRED, reason), None

    def _warnings(self, finding: Finding) -> Iterator[str]:
        in_ditch = self.least((self.checked | self.marginal) & self.lined[:, None], self.weight_kpa)
        if in_ditch and in_ditch[0].value <= UPLIFT_LIMIT:
            yield tr(
                "{title}: the soil under the lined ditch at x = {x_m:.1f} alone gives "
                "{value:.2f}; the lining is relied on",
                title=tr(UPLIFT.title),
                x_m=in_ditch[0].x_m,
                value=in_ditch[0].value,
            )
        exempt = self.least(self.exempt & ~self.lined[:, None], self.weight_kpa)
        if exempt and exempt[0].value <= UPLIFT_LIMIT and finding.status != FAIL:
            yield tr(
                "{title}: it is only {value:.2f} under {cover_m:.1f} m of cover, which the "
                "standard exempts in principle",
                title=tr(UPLIFT.title),
                value=exempt[0].value,
                cover_m=exempt[1],
            )


def _next_below(present: Bools, quality: Bools) -> Bools:
    """For each trapezoid, the quality of the next one of any thickness under it."""
    found = np.zeros(present.shape, bool)
    for below in range(present.shape[1] - 1, 0, -1):
        found[:, below - 1] = np.where(present[:, below], quality[:, below], found[:, below])
    return found
