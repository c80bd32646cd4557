"""The soils of a section, layered from the borings near it or from the default soils."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ..arrays import Floats
from ..section import ground
from ..section.model import SoilLayer
from .boring import DefaultSoils, LogLayer
from .columns import SNAP_M, Bed, body_bottom_z_m, boring_beds, logged_beds, unlogged
from .design import Design
from .settings import RiverSettings
from .shape import Shape
from .siting import SAME_SECTION_M, Sited, nearest
from .soil_constants import SoilTable

# 河川堤防の構造検討の手引き 4.3: how deep the model goes.
USUAL_DEPTH_M = 10.0
MOST_DEPTH_M = 20.0
CLAY_DEPTH_M = 3.0
USUAL_HEIGHT_M = 5.0  # over which a default body of several layers is classed
LETTERS = {"gravel": "G", "sand": "S", "silty_sand": "S"}  # the rest is C
UNKNOWN_BODY = (LogLayer(0.0, "fill", "sand"),)


@dataclass(frozen=True)
class Evidence:
    """The borings that speak for a place; None stands for the default soils."""

    foundation: Sited | None
    body: Sited | None


@dataclass
class Columns:
    """Body and foundation, top down; the last bed of each goes on as far as it is needed."""

    body: list[Bed]
    foundation: list[Bed]
    assumptions: list[str] = field(default_factory=list)


class Soils:
    """What is known of the soils along one levee."""

    def __init__(
        self,
        sites: Sequence[Sited],
        defaults: DefaultSoils | None,
        table: SoilTable,
        settings: RiverSettings,
    ) -> None:
        self.deep = [site for site in sites if site.in_foundation]
        self.bodies = [site for site in sites if site.in_body]
        self._defaults, self._table, self._settings = defaults, table, settings

    def changes_m(self) -> list[float]:
        """Every place at which the evidence may change."""
        reach_m = self._settings.boring_reach_m
        places = []
        for sites in (self.deep, self.bodies):
            s_m = np.array([site.s_m for site in sites])
            places += [*(s_m - reach_m), *(s_m + reach_m), *((s_m[1:] + s_m[:-1]) / 2)]
        return places

    def evidence(self, s_m: float, own: Sited | None = None) -> Evidence | None:
        """None where nothing is known. A section cut at a boring passes it as `own`."""
        reach_m = self._settings.boring_reach_m
        foundation = own if own and own.in_foundation else nearest(self.deep, s_m, reach_m)
        if foundation is None and self._defaults is None:
            return None
        if own and own.in_body:
            return Evidence(foundation, own)
        body = nearest(self.bodies, s_m, reach_m if self._defaults else math.inf)
        return Evidence(foundation, body)

    def columns(self, evidence: Evidence, shape: Shape, s_m: float) -> Columns:
        columns = Columns([], [])
        toe_z_m = shape.toes_xz_m[1, 1]
        for part, site in (("foundation", evidence.foundation), ("body", evidence.body)):
            if site is None:
                beds = self._default(part, toe_z_m)
                columns.assumptions.append(f"{part}: no boring shows it, so defaults are used")
            else:
                beds = (self._body if part == "body" else self._foundation)(site, shape)
                apart_m = abs(site.s_m - s_m)
                borrowed = part == "body" and evidence.foundation not in (None, site)
                if apart_m > (SAME_SECTION_M if borrowed else self._settings.boring_measured_m + 1):
                    columns.assumptions.append(
                        f"{part}: from boring {site.boring.name}, {apart_m:.0f} m away"
                    )
            setattr(columns, part, beds)
        return columns

    def letters(self, evidence: Evidence) -> tuple[str, str]:
        """C, S or G: the class that fills most of the body, and most of the top 3 m under it.

        Each is judged where its boring stands, so that one boring gives one class.
        """
        body, foundation = evidence.body, evidence.foundation
        if body:
            beds = self._body(body, body.shape)
            body_letter = _letter(beds, body.shape.crest_z_m, body.base_z_m)
        else:
            body_letter = _letter(self._default("body", 0.0), USUAL_HEIGHT_M, 0.0)
        top_m = foundation.shape.toes_xz_m[1, 1] if foundation else 0.0
        beds = (
            self._foundation(foundation, foundation.shape)
            if foundation
            else self._default("foundation", 0.0)
        )
        return body_letter, _letter(beds, top_m, top_m - CLAY_DEPTH_M)

    def _default(self, part: str, toe_z_m: float) -> list[Bed]:
        layers = getattr(self._defaults, part, None) or UNKNOWN_BODY
        n_values = [layer.constants.get("n_value") for layer in layers]
        return logged_beds(layers, n_values, toe_z_m, part, self._table, "default")

    def _body(self, site: Sited, shape: Shape) -> list[Bed]:
        beds = boring_beds(site.boring, "body", self._table)
        bottom_m = body_bottom_z_m(beds, site.base_z_m)
        beds = beds[: 1 + sum(bed.bottom_z_m > bottom_m for bed in beds)]
        if shape.crest_z_m > site.boring.ground_z_m + 1:
            beds.insert(0, Bed(site.boring.ground_z_m, unlogged(beds[0].soil, "carried up")))
        if beds[-1].bottom_z_m > bottom_m + SNAP_M:
            beds.append(Bed(-math.inf, unlogged(beds[-1].soil, "carried down")))
        return beds

    def _foundation(self, site: Sited, shape: Shape) -> list[Bed]:
        beds = boring_beds(site.boring, "foundation", self._table)
        top_m = body_bottom_z_m(beds, site.base_z_m) if site.in_body else site.base_z_m
        beds = [bed for bed in beds[:-1] if bed.bottom_z_m < top_m] + beds[-1:]
        if shape.toes_xz_m[1, 1] > top_m + SNAP_M:
            beds.insert(0, Bed(top_m, unlogged(beds[0].soil, "carried up")))
        return beds


def _letter(beds: Sequence[Bed], top_m: float, bottom_m: float) -> str:
    levels_m = np.clip([top_m, *(bed.bottom_z_m for bed in beds[:-1]), bottom_m], bottom_m, top_m)
    thickness_m = dict.fromkeys("GSC", 0.0)
    for bed, each_m in zip(beds, -np.diff(levels_m)):
        thickness_m[LETTERS.get(bed.soil.soil or "", "C")] += round(each_m, 3)
    return max(thickness_m, key=thickness_m.__getitem__)


def section_layers(columns: Columns, shape: Shape, design: Design) -> tuple[SoilLayer, ...]:
    """Level beds; the body is what lies above the line between the toes."""
    surface, toes = shape.surface_xz_m, shape.toes_xz_m
    floor = np.vstack(
        [surface[surface[:, 0] < toes[0, 0]], toes, surface[surface[:, 0] > toes[1, 0]]]
    )
    floor = _under_ground(floor, surface, toes)
    layers = []
    for bed in columns.body[:-1]:
        if toes[:, 1].min() + 0.05 < bed.bottom_z_m < shape.crest_z_m - 0.05:
            layers.append(SoilLayer("body", _not_below(floor, bed.bottom_z_m), bed.soil))
    lowest = next(
        (bed for bed in columns.body if bed.bottom_z_m <= toes[:, 1].min() + 0.05), columns.body[-1]
    )
    layers.append(SoilLayer("body", floor, lowest.soil))

    beds = list(columns.foundation)
    last = beds[-1]
    if last.soil.soil == "rock":
        beds[-1] = Bed(-math.inf, last.soil)
    else:
        beds.append(Bed(-math.inf, unlogged(last.soil, "carried down")))
    base_m = _base_z_m(beds, shape, design)
    for bed in beds:
        bottom_m = base_m if bed.bottom_z_m < base_m + 0.05 else bed.bottom_z_m
        if bottom_m < floor[:, 1].max():
            level = np.array([[surface[0, 0], round(bottom_m, 4)]])
            layers.append(SoilLayer("foundation", level, bed.soil))
        if bottom_m == base_m:
            break
    return tuple(layers)


def _under_ground(floor: Floats, surface: Floats, toes: Floats) -> Floats:
    """Carry the floor up any wall at a toe, so that no fill lies beyond it."""
    before, after = (surface[np.abs(surface[:, 0] - x_m) < 1e-9] for x_m in toes[:, 0])
    inner = int(np.searchsorted(floor[:, 0], toes[0, 0]))
    line = np.vstack([floor[:inner], before[:1], toes, after[-1:], floor[inner + 2 :]])
    return line[np.r_[True, np.abs(np.diff(line, axis=0)).max(axis=1) > 0]]


def _not_below(floor: Floats, z_m: float) -> Floats:
    """A level, rising onto the floor wherever that is higher."""
    above_m = floor[:, 1] - z_m
    crossed = np.flatnonzero(above_m[:-1] * above_m[1:] < 0)
    share = above_m[crossed] / (above_m[crossed] - above_m[crossed + 1])
    x_m = floor[crossed, 0] + share * np.diff(floor[:, 0])[crossed]
    line = np.insert(floor, crossed + 1, np.column_stack([x_m, np.full(len(x_m), z_m)]), axis=0)
    return ground.simplified(np.round(np.maximum(line, [-np.inf, z_m]), 4), 1e-4)


def _base_z_m(beds: Sequence[Bed], shape: Shape, design: Design) -> float:
    """About 10 m down; on through a pervious layer, up to 20 m; only 3 m into clay alone."""
    toe_m = float(shape.toes_xz_m[1, 1])
    tops_m = [math.inf, *(bed.bottom_z_m for bed in beds[:-1])]
    pervious = [
        (top_m, bed.bottom_z_m)
        for top_m, bed in zip(tops_m, beds)
        if not bed.soil.fine and bed.bottom_z_m < toe_m
    ]
    high = shape.crest_z_m - toe_m > 10  # such a levee answers for any pervious layer below
    base_m = toe_m - USUAL_DEPTH_M
    if high and pervious:
        base_m = min(base_m, max(pervious[0][0] - 1, toe_m - 50))
    if not any(top_m > base_m for top_m, _ in pervious):
        base_m = max(base_m, min(toe_m, design.normal_level_m) - CLAY_DEPTH_M - SNAP_M)
    swing_m = design.hwl_m - max(design.normal_level_m, toe_m - 0.5)
    deepest_m = toe_m - min(max(4.5 * swing_m, USUAL_DEPTH_M), MOST_DEPTH_M)
    for top_m, bottom_m in pervious:
        if top_m >= base_m > bottom_m:
            base_m = min(base_m, max(bottom_m, deepest_m))
    if beds[-1].soil.soil == "rock":
        base_m = max(base_m, min(tops_m[-1], toe_m) - 0.5)
    return min(base_m, float(shape.surface_xz_m[:, 1].min()) - 0.5)
