"""The levee as it is measured: its crest, its parapet and its two slopes."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from ...base.arrays import Floats, runs
from ...section import ground
from ...section.faces import FACE_RUN_PER_RISE, LEAST_FACE_M
from ...section.model import Section
from .criteria import STEEPEST_N
from .inputs import ShapeInputs
from .settings import ShapeSettings
from .slope import ROUNDING_M, Slope, measure_slope

CAMBER_M = 0.35  # a cross-fall of 10 % over half of the widest crest
DEM_CAMBER_M = 0.05  # less cannot be told from what cleaning leaves of a rounded shoulder
VERGE_SLOPE, VERGE_M = 0.22, 0.15  # its steepest, and the most that it falls
STEP_DOWN_M = 0.2  # a slope this high parts a crest from a berm; a kerb is lower
ROAD_SLOPE = 0.07  # a wide crest may keep falling this fast
SHARP_CELLS = 8
LONG_SHARE = 0.75  # of a slope's height; noise hardly tilts a part this long
PARAPET_WIDTH_M = 0.5  # where nothing gives it
GIVEN, DRAWN, SURVEYED = "given", "drawn", "surveyed"
WIDEST_WALL_M = 1.2
THINNEST_WALL_M = 0.2  # anything thinner is a post or a fence
_STEP_M = 0.02


@dataclass(frozen=True)
class Parapet:
    """A thin wall on the crest (胸壁)."""

    foot_z_m: float
    top_z_m: float
    width_m: float  # of its upright part, under any flare of the foot
    source: str  # what is not GIVEN may as well be a hedge or a garden wall
    width_known: bool = True

    @property
    def height_m(self) -> float:
        return self.top_z_m - self.foot_z_m


@dataclass(frozen=True, eq=False)
class Outline:
    """The measured crest, parapet and slopes of one section."""

    earth_xz_m: Floats  # from toe to toe, without posts and parapets
    crest_z_m: float  # of the earth, at its highest
    shoulder_z_m: float  # of the design section that fits under the camber and the pavement
    crest_x_m: tuple[float, float]
    level_x_m: tuple[float, float] | None  # where the earth reaches the required crest level
    parapet: Parapet | None
    slopes: dict[str, Slope]
    revetted: tuple[str, ...]  # the slopes on which a revetment reaches above the toe
    tolerance_m: float

    @property
    def top_z_m(self) -> float:
        """The highest level known to hold water: the shoulder, or a declared parapet's top."""
        if self.parapet is None or self.parapet.source != GIVEN:
            return self.shoulder_z_m
        return max(self.shoulder_z_m, self.parapet.top_z_m)


def measure_outline(section: Section, inputs: ShapeInputs, settings: ShapeSettings) -> Outline:
    """Find the crest's level and edges, any parapet, and the steepest part of each slope."""
    toes_m = section.riverside_toe_x_m, section.landside_toe_x_m
    line, drawn, shoulders_m = _earth_line(section)
    earth = ground.between(line, *toes_m)
    crest = ground.between(earth, *shoulders_m)
    crest_z_m = float(crest[:, 1].max())
    freeboard_m = inputs.required_m[0]
    level_m = np.inf if freeboard_m is None else section.high_water_z_m + freeboard_m
    shoulders_m = _true_shoulders_m(crest, level_m)
    crest = ground.between(earth, *shoulders_m)
    tolerance_m = settings.survey_tolerance_m if inputs.surveyed else 0.0
    tolerance_m = settings.dem_tolerance_m if inputs.cell_m else tolerance_m

    slopes, edges_m, revetted = {}, [], []
    for side, shoulder_m, toe_m, toe_z_m in zip(
        ("riverside", "landside"),
        shoulders_m,
        toes_m,
        (section.riverside_toe_z_m, section.landside_toe_z_m),
    ):
        face = ground.between(earth, *sorted((shoulder_m, toe_m)))
        error_m = tolerance_m
        if inputs.cell_m:
            shoulder_m = _corner_x_m(crest, face, side, inputs.cell_m)
            # A slope of few cells is flattened by them, and needs less allowance.
            error_m *= (
                min(STEEPEST_N * float(np.ptp(face[:, 1])) / (SHARP_CELLS * inputs.cell_m), 1) ** 2
            )
        else:
            shoulder_m = _past_verge_x_m(face, side)
        floor_z_m = max(toe_z_m, inputs.revetted_z_m.get(side, -np.inf))
        slopes[side] = (_dem_slope if inputs.cell_m else measure_slope)(
            face, side, min(floor_z_m, crest_z_m + 1), settings.least_slope_height_m, error_m
        )
        edges_m.append(shoulder_m)
        revetted += [side] if floor_z_m > toe_z_m else []
    edges_m[1] = max(edges_m)

    level_x_m = None
    if freeboard_m is not None:
        # A narrow bank must not give the height while the lower road beside it gives the width.
        lowest_m = min(level_m, crest_z_m - CAMBER_M)
        if ground.level(crest, np.add(shoulders_m, [1e-6, -1e-6])).min() < lowest_m:
            edges_m = list(np.clip(edges_m, *ground.span_m(earth, lowest_m)))
        level_x_m = ground.span_m(earth, level_m) if crest_z_m >= level_m else None
    foot_z_m = float(ground.level(crest, shoulders_m[0] + 1e-6))
    if inputs.cell_m:  # its cells may hold a smear of the wall itself
        foot_z_m = float(np.median(ground.level(crest, np.linspace(*shoulders_m, 21))))
    return Outline(
        earth,
        crest_z_m,
        _shoulder_z_m(earth, edges_m, crest_z_m, inputs) - (inputs.pavement_thickness_m or 0),
        (float(edges_m[0]), float(edges_m[1])),
        level_x_m,
        _parapet(inputs, drawn, foot_z_m, crest_z_m),
        slopes,
        tuple(revetted),
        tolerance_m,
    )


def _shoulder_z_m(earth: Floats, edges_m: list[float], top_m: float, inputs: ShapeInputs) -> float:
    """The level at the shoulders of a crest of the required width, or its own if less."""
    crest_m, cell_m = edges_m[1] - edges_m[0], inputs.cell_m or 0.0
    # On a DEM, camber makes the shoulders seem up to a cell nearer together.
    width_m = min(crest_m + cell_m, inputs.required_m[1] or crest_m)
    # A DEM rounds off the outer cells. A wall on a shoulder gives that two levels.
    seen_m = min(width_m, max(crest_m, width_m) - max(2 * cell_m, 1e-7))
    if seen_m < cell_m:
        return top_m
    inset_m = min(max(cell_m, 5e-8), (crest_m - seen_m) / 2)
    level_m = _spanned_z_m(
        ground.between(earth, edges_m[0] + inset_m, edges_m[1] - inset_m), seen_m
    )
    if not cell_m:
        return level_m
    fall_m = top_m - level_m
    return top_m - fall_m * width_m / seen_m if fall_m > DEM_CAMBER_M else top_m


def _spanned_z_m(crest: Floats, width_m: float) -> float:
    """The highest level that the crest has at both ends of this width; ruts do not count."""
    x_m = crest[:, 0]
    starts_m = np.unique(np.clip(np.r_[x_m, x_m - width_m], x_m[0], max(x_m[-1] - width_m, x_m[0])))
    left_m, right_m = ground.level(crest, starts_m), ground.level(crest, starts_m + width_m)
    # Between two vertices, the best place may be where both ends are level.
    evened = ground.with_crossings(np.column_stack([starts_m, left_m - right_m]), 0.0)[:, 0]
    ends_m = ground.level(crest, evened), ground.level(crest, evened + width_m)
    return round(float(np.minimum(*ends_m).max()), 6)


def _earth_line(section: Section) -> tuple[Floats, Parapet | None, tuple[float, float]]:
    """The ground line without walls on the crest; the highest such wall; the shoulders' x."""
    surface, shoulders_m = section.surface_xz_m, section.shoulders_x_m
    line, wall = without_walls(surface, shoulders_m[0] - 0.1, shoulders_m[1] + 0.1)
    if line is surface or (section.crest_x_m and np.ptp(shoulders_m) > WIDEST_WALL_M):
        return line, wall, shoulders_m
    toes_m = section.riverside_toe_x_m, section.landside_toe_x_m
    # The shoulders were those of the wall, and there may be another at the far one.
    line, other = without_walls(line, *ground.crest_edges(line, *toes_m))
    return line, wall or other, ground.crest_edges(line, *toes_m)


def _dem_slope(
    face: Floats, side: str, floor_z_m: float, least_rise_m: float, error_m: float
) -> Slope:
    """Measure a DEM's slope after smoothing, or noise would be its steepest part."""
    slope = measure_slope(ground.simplified(face, error_m), side, floor_z_m, least_rise_m, error_m)
    if slope.steepest is None or slope.steepest.n < STEEPEST_N - ROUNDING_M:
        return slope
    # Smoothing may flatten it, by cutting from a rounded shoulder to a rounded toe.
    long_m = max(LONG_SHARE * slope.earth_m, least_rise_m)
    long = measure_slope(face, side, floor_z_m, long_m, error_m).steepest
    return replace(slope, steepest=long) if long and long.n < slope.steepest.n else slope


def _true_shoulders_m(crest: Floats, level_m: float) -> tuple[float, float]:
    """The shoulders' x, leaving out a low berm or a gentle slope that was taken for crest."""
    top = int(crest[:, 1].argmax())
    halves = ground.outward(crest[: top + 1], "riverside"), crest[top:]
    return -_crest_edge_x_m(halves[0], level_m), _crest_edge_x_m(halves[1], level_m)


def _crest_edge_x_m(half: Floats, level_m: float) -> float:
    x_m, z_m = half.T
    brink = 0  # where the ground last began to fall faster than a verge
    for at in range(1, len(half)):
        if z_m[at - 1] - z_m[at] <= VERGE_SLOPE * (x_m[at] - x_m[at - 1]):
            brink = at
        elif z_m[brink] - z_m[at] > STEP_DOWN_M and z_m[at] < level_m - 1e-6:
            return float(x_m[brink])
    last = np.flatnonzero(z_m >= min(z_m[0] - CAMBER_M, level_m))[-1]
    sloping = z_m[last] - z_m[-1] > max(2 * CAMBER_M, ROAD_SLOPE * (x_m[-1] - x_m[last]))
    return float(x_m[last if sloping else -1])


def _past_verge_x_m(face: Floats, side: str) -> float:
    """The shoulder, beyond any verge that falls a little faster than the road."""
    face = ground.outward(face, side)
    run_m, rise_m = (np.diff(face, axis=0) * [1, -1]).T
    first = int(np.argmax(np.r_[rise_m > VERGE_SLOPE * run_m, True]))
    x_m = face[first if first < len(run_m) and np.ptp(face[: first + 1, 1]) <= VERGE_M else 0, 0]
    return float(-x_m if side == "riverside" else x_m)


def _corner_x_m(crest: Floats, face: Floats, side: str, cell_m: float) -> float:
    """The shoulder that a raster rounds off: where the slope, carried up, meets the crest."""
    crest, face = ground.outward(crest, side), ground.outward(face, side)
    x_m = face[0, 0]
    z_m = ground.level(crest, max(x_m - cell_m, crest[[0, -1], 0].mean()))
    face = ground.down_to(face, (face[0, 1] + 2 * face[-1, 1]) / 3)
    at_m = np.linspace(x_m + 1.2 * cell_m, min(x_m + 1.2 * cell_m + 3, face[-1, 0]), 13)
    if at_m[-1] - at_m[0] >= min(cell_m, 2) / 4:
        fall, start_m = np.polyfit(at_m - x_m, z_m - ground.level(face, at_m), 1)
        if fall > ground.CREST_SLOPE:
            x_m += np.clip(-start_m / fall, -cell_m, 1.5 * cell_m)
    return float(-x_m if side == "riverside" else x_m)


def _parapet(
    inputs: ShapeInputs, drawn: Parapet | None, foot_z_m: float, crest_z_m: float
) -> Parapet | None:
    """The parapet as declared, but no higher than measured; else the wall that was measured."""
    seen = drawn
    if seen is None and inputs.wall_height_m:
        top_z_m = crest_z_m + inputs.wall_height_m
        seen = Parapet(foot_z_m, top_z_m, inputs.wall_width_m or 0, SURVEYED)
    if inputs.parapet_height_m is None:
        return seen
    if not inputs.parapet_height_m:
        return None
    foot_z_m = seen.foot_z_m if seen else foot_z_m
    top_z_m = min(foot_z_m + inputs.parapet_height_m, seen.top_z_m if seen else np.inf)
    width_m = inputs.parapet_width_m or (seen and seen.width_m)
    return Parapet(foot_z_m, top_z_m, width_m or PARAPET_WIDTH_M, GIVEN, bool(width_m))


def without_walls(line: Floats, from_x_m: float, to_x_m: float) -> tuple[Floats, Parapet | None]:
    """The line without its parapets, posts, fences and kerbs between two verticals, and the
    highest wall among them."""
    x_m = np.arange(from_x_m - 2 * WIDEST_WALL_M, to_x_m + 2 * WIDEST_WALL_M, _STEP_M) + 1e-4
    z_m = ground.level(line, x_m)
    earth_m = ndimage.grey_opening(z_m, round(WIDEST_WALL_M / _STEP_M) + 1, mode="nearest")
    walls = []
    for run in runs(z_m > earth_m + 1e-6):
        around = slice(max(run.start - 1, 0), run.stop + 1)
        (left_m, right_m), foot_m = x_m[around][[0, -1]], float(earth_m[run].max())
        upright = np.abs(np.diff(z_m[around])).max() * FACE_RUN_PER_RISE >= _STEP_M
        if not upright or right_m < from_x_m or left_m > to_x_m:
            continue
        thing = ground.between(line, left_m, right_m)
        top_m = float(thing[:, 1].max())
        width_m = float(np.ptp(ground.span_m(thing, (foot_m + top_m) / 2)))
        if top_m - foot_m >= LEAST_FACE_M - 1e-3 and width_m >= THINNEST_WALL_M - 1e-3:
            walls.append(Parapet(round(foot_m, 4), top_m, width_m, DRAWN))
        line = ground.with_crossings(line, foot_m)
        inside = (line[:, 0] >= left_m) & (line[:, 0] <= right_m)
        line[inside, 1] = np.minimum(line[inside, 1], foot_m)
    return line, max(walls, key=lambda wall: wall.top_z_m, default=None)
