"""The seepage group's inputs along a levee: the landside edge, and the revetments."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from ...base.language import listed, mark, tr
from ...base.terms import term
from ...io.field import Field
from ...io.records import Record
from ...io.words import word
from ...river.design.table import DesignColumns, read_profile
from ...river.levee import LeveeInputs, RiverContext
from ...river.revetments import Revetments, read_revetments
from ...river.terrain.terrain import LocalGround
from ...section import ground
from ...section.faces import LEAST_FACE_M
from ...section.linings import DAMAGED, SOUND, UNKNOWN, Lining, revetted
from ...section.model import CLOSED, HELD, OPEN, Section
from ...section.revetment import Revetment
from . import fields
from .settings import SeepageSettings

EDGE, DISTANCE = fields.EDGE.key, fields.EDGE_DISTANCE.key
WIDEST_CANAL_M = 15.0
_EDGES = {HELD: mark("water table held inland"), CLOSED: mark("aquifer closed inland")}
_SLOPES = {
    "riverside": mark("riverside slope revetted"),
    "landside": mark("landside slope revetted"),
    "low_bank": mark("low bank revetted"),
}


@dataclass(frozen=True)
class SeepageOnLevee(LeveeInputs):
    """Ends sub-reaches where the landside edge or a revetment changes."""

    profile: DesignColumns
    revetments: Revetments

    @property
    def boundaries_m(self) -> list[float]:
        return sorted({*self.profile.changes_m([EDGE, DISTANCE]), *self.revetments.ends_m})

    def describe(self, s_m: float) -> str:
        row = self.profile.held(s_m)
        words = [
            tr(_SLOPES[each.slope]) + " (" + term(each.condition).lower() + ")"
            for each in self._facings(s_m)
        ]
        if row.get(EDGE, OPEN) != OPEN:
            distance = f" ({row[DISTANCE]:g} m)" if DISTANCE in row else ""
            words.append(tr(_EDGES[row[EDGE]]) + distance)
        return listed(dict.fromkeys(words))

    def applied_to(self, section: Section, place: LocalGround, s_m: float) -> Section:
        """The section with its landside edge and revetments, which override the survey's flags."""
        row = self.profile.held(s_m)
        linings = (lining for each in self._facings(s_m) for lining in _linings(section, each))
        section = replace(
            section, landside_edge=row.get(EDGE, OPEN), linings=(*section.linings, *linings)
        )
        if section.no_levee or section.landside_edge == OPEN:
            return section
        if DISTANCE not in row:
            note = tr("landside edge: no distance is given, so it lies where the model ends")
            return replace(section, assumptions=(*section.assumptions, note))
        start_m, end_m = section.surface_xz_m[0, 0], section.landside_toe_x_m + row[DISTANCE]
        # The canal itself stays in the model: the cover is thinnest under it.
        land = section.landside_toe_x_m, section.landside_toe_z_m, end_m + WIDEST_CANAL_M
        for near_m, far_m in ground.hollows(section.surface_xz_m, *land, LEAST_FACE_M):
            if near_m - 1 <= end_m <= far_m + 1:
                end_m = float(far_m) + 1
        return replace(
            section,
            surface_xz_m=ground.between(section.surface_xz_m, start_m, round(end_m, 3)),
            linings=tuple(each for each in section.linings if each.from_x_m < end_m),
        )

    def _facings(self, s_m: float) -> list[Revetment]:
        """The revetments that can hold a slope, so not riprap; the worst condition comes last."""
        found = [each for each in self.revetments.at(s_m) if each.facing != "riprap"]
        return sorted(found, key=lambda each: (SOUND, UNKNOWN, DAMAGED).index(each.condition))


def _linings(section: Section, revetment: Revetment) -> list[Lining]:
    surface, top_z_m = section.surface_xz_m, revetment.dimensions.get("top_z_m", math.inf)
    if revetment.slope != "low_bank":
        return revetted(surface, *section.slope_x_m(revetment.slope), top_z_m, revetment.condition)
    # A levee may stand right on it, so it goes past the toe only to a given top.
    toe_m, shoulder_m = section.slope_x_m("riverside")
    bank = ground.between(surface, surface[0, 0], toe_m)
    bed_m = float(bank[bank[:, 1].argmin(), 0])
    if top_z_m > section.riverside_toe_z_m + LEAST_FACE_M and math.isfinite(top_z_m):
        return revetted(surface, bed_m, shoulder_m, top_z_m, revetment.condition)
    if bed_m >= toe_m - 1:
        return []
    # It laps over the bank's edge, and keeps clear of any wall at the levee's toe.
    edge_z_m = min(top_z_m, section.riverside_toe_z_m) - 0.01
    found = revetted(surface, bed_m, toe_m - 1, edge_z_m, revetment.condition)[:1]
    return [
        each._replace(from_x_m=round(bed_m - 0.3, 3), to_x_m=round(each.to_x_m + 0.3, 3))
        for each in found
    ]


_EDGE_WORDS = {  # no-tr
    OPEN: "open 開放 無限 半無限",
    HELD: "held 水位一定 水位固定 固定 水位一定境界 水路",
    CLOSED: "closed 行き止まり 行止り 行き止り 不透水 不透水境界 閉 山付き",
}


def read(context: RiverContext, settings: SeepageSettings) -> list[LeveeInputs]:
    """Read the design table's landside edge and the revetments, for each levee."""
    rows = read_profile(context.layers["design"], fields.DESIGN_COLUMNS, _cell)
    return [
        SeepageOnLevee(DesignColumns(rows, levee.line), revetments)
        for levee, revetments in zip(context.levees, read_revetments(context))
    ]


def _cell(row: Record, field: Field) -> str | float:
    edge = word(row, fields.EDGE, _EDGE_WORDS) if row.has(fields.EDGE) else OPEN
    if field is fields.EDGE:
        return edge
    if edge == OPEN:
        raise row.error(
            "landside_edge_m needs a landside_edge of held (a canal) or closed (a hill)"
        )
    return row.number(field)
