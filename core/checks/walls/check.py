"""All the checks of one wall."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ...base.language import tr
from ..calculation import Calculation, exempt
from ..findings import Criterion, Finding, Outcome
from . import criteria, double, overflow
from .concrete import Loads, check_foundation, load_cases
from .creep import check_creep
from .keys import DOUBLE, FILL
from .model import Wall, soil_notes
from .reinforced import check_base, check_stem
from .slip import Slip, check_slip
from .steel import PileBending, check_steel


@dataclass(eq=False)
class WallDetail:
    """What the figure and the calculation sheet show."""

    wall: Wall
    calculations: dict[str, Calculation] = field(default_factory=dict)  # by check
    slip: Slip | None = None
    pressures: double.Pressures | None = None  # of a double wall
    bending: PileBending | None = None
    cases: list[Loads] = field(default_factory=list)  # of a concrete one


def criteria_of(kind: str) -> tuple[Criterion, ...]:
    return criteria.DOUBLE_CRITERIA if kind == DOUBLE else criteria.CONCRETE_CRITERIA


def check_wall(wall: Wall) -> Outcome:
    """Check a wall's stability, overall slip and members under overflow."""
    detail = WallDetail(wall)
    found = [*stability(detail), overall_slip(detail), *_members(detail)]
    by_check = {each.finding.check: each for each in found}
    detail.calculations = {each.check: by_check[each.check] for each in criteria_of(wall.kind)}
    first, *others = (_final_finding(wall, each) for each in detail.calculations.values())
    return Outcome(
        (first.with_warnings(*_warnings(wall)), *others),
        {"overflow_z_m": wall.river_z_m, "scoured_z_m": wall.scoured_z_m},
        detail,
        tuple(dict.fromkeys(note for each in found for note in each.assumed)),
    )


def _final_finding(wall: Wall, result: Calculation) -> Finding:
    """The finding with its own assumptions. Shared ones are listed once, in the outcome."""
    of_soils = (note for bed in wall.ground.strata for note in soil_notes(bed.soil))
    shared = {*wall.assumed, *wall.defaults(*FILL), *of_soils}
    notes = (tr("soil constants or ground levels") if n in shared else n for n in result.assumed)
    return replace(result, assumed=tuple(notes)).full_finding()


def stability(detail: WallDetail) -> Iterator[Calculation]:
    """The quick checks that depth and width decide. Stores the loads in `detail`."""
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


def overall_slip(detail: WallDetail) -> Calculation:
    """Check overall slip, after `stability` has stored the loads."""
    wall = detail.wall
    if wall.double:
        given = criteria.SLIP, criteria.LEAST_FS, (wall.river_z_m, wall.river_z_m)
    else:
        given = criteria.BASE_SLIP, wall["slip_fs"], detail.cases[0].heads_z_m
    result, detail.slip = check_slip(wall, *given)
    return result


def _members(detail: WallDetail) -> Iterator[Calculation]:
    wall = detail.wall
    yield overflow.check_apron_length(wall)
    yield overflow.check_apron_thickness(wall)
    if detail.pressures:
        steel, detail.bending = check_steel(wall, detail.pressures)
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
