"""All the checks of one wall."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ...base.language import tr
from ..findings import Criterion, Finding, Outcome
from ..worked import Worked, exempt
from . import criteria, double, overflow
from .beam import Bent
from .concrete import check_foundation
from .creep import check_creep
from .keys import DOUBLE, FILL
from .loads import Loads, load_cases
from .model import Wall, soil_notes
from .reinforced import check_base, check_stem
from .slip import Slip, check_slip
from .steel import check_steel


@dataclass(eq=False)
class WallDetail:
    """What the figure and the calculation sheet show."""

    wall: Wall
    worked: dict[str, Worked] = field(default_factory=dict)  # by check
    slip: Slip | None = None
    pressures: double.Pressures | None = None  # of a double wall
    bent: Bent | None = None
    cases: list[Loads] = field(default_factory=list)  # of a concrete one


def criteria_of(kind: str) -> tuple[Criterion, ...]:
    return criteria.DOUBLE_CRITERIA if kind == DOUBLE else criteria.CONCRETE_CRITERIA


def check_wall(wall: Wall) -> Outcome:
    detail = WallDetail(wall)
    found = [*stability(detail), overall_slip(detail), *_members(detail)]
    by_check = {each.finding.check: each for each in found}
    detail.worked = {each.check: by_check[each.check] for each in criteria_of(wall.kind)}
    first, *others = (_stated(wall, each) for each in detail.worked.values())
    return Outcome(
        (replace(first, warnings=(*first.warnings, *_warnings(wall))), *others),
        {"overflow_z_m": wall.river_z_m, "scoured_z_m": wall.scoured_z_m},
        detail,
        tuple(dict.fromkeys(note for each in found for note in each.assumed)),
    )


def _stated(wall: Wall, worked: Worked) -> Finding:
    """It names its own constants. What most findings share is spelt out once, in the outcome."""
    shared = {
        *wall.assumed,
        *wall.defaults(*FILL),
        *(n for bed in wall.ground.strata for n in soil_notes(bed.soil)),
    }
    notes = (tr("soil constants or ground levels") if n in shared else n for n in worked.assumed)
    return replace(worked, assumed=tuple(notes)).stated()


def stability(detail: WallDetail) -> Iterator[Worked]:
    """The quick checks that depth and width decide. It fills in the loads on its way."""
    wall = detail.wall
    yield check_creep(wall, criteria.CREEP if wall.double else criteria.BASE_CREEP)
    if wall.double:
        on = detail.pressures = detail.pressures or double.pressures_on(wall)
        yield double.check_embedment(wall, on)
        yield double.check_sliding(wall, on)
        yield double.check_shear(wall, on)
        yield double.check_tip_bearing(wall, on)
    else:
        detail.cases = load_cases(wall)
        yield from check_foundation(wall, detail.cases)


def overall_slip(detail: WallDetail) -> Worked:
    """After `stability`. A double wall is full of water."""
    wall = detail.wall
    if wall.double:
        given = criteria.SLIP, criteria.LEAST_FS, (wall.river_z_m, wall.river_z_m)
    else:
        given = criteria.BASE_SLIP, wall["slip_fs"], detail.cases[0].heads_z_m
    worked, detail.slip = check_slip(wall, *given)
    return worked


def _members(detail: WallDetail) -> Iterator[Worked]:
    wall = detail.wall
    yield overflow.check_apron_length(wall)
    yield overflow.check_apron_thickness(wall)
    if detail.pressures:
        steel, detail.bent = check_steel(wall, detail.pressures)
        yield from (*steel, *overflow.check_slab(wall), double.check_width(wall))
        return
    yield check_stem(wall)
    yield check_base(wall, detail.cases)
    if wall.heel_m and wall.fill_z_m > max(wall.riverside_z_m, wall.base_top_z_m):
        yield overflow.check_loose_slab(wall, criteria.BACKFILL_SLAB)
    else:
        yield exempt(criteria.BACKFILL_SLAB, tr("no backfill holds the wall down"))


def _warnings(wall: Wall) -> Iterator[str]:
    if wall["scour_m"] < criteria.SCOUR_M:
        yield tr("The scour is less than the {scour_m:g} m to allow for", scour_m=criteria.SCOUR_M)
    if wall.riverside_z_m < wall.scoured_z_m - 0.01:
        yield tr(
            "The land lies above the riverside ground; the wall is not checked toward the river"
        )
    if not wall.double and wall.piled and wall.bottom_z_m > wall.scoured_z_m + 1e-6:
        yield tr("The scour reaches under the base")
