"""Placing each boring on its nearest levee."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from shapely.geometry import Point

from ...base.arrays import Floats
from ...base.feedback import Feedback
from ...base.language import listed, mark, tr
from ...borings.log import Boring
from ...section import ground
from ..chainage.line import LeveeLine, nearest_line
from ..settings import RiverSettings
from ..terrain.shape import LeveeShape
from ..terrain.terrain import Terrain

MOST_TILT_DEG = 15.0
COLLAR_SLACK_M = 3.0  # ground changes between the drilling and the survey, but not by more
SAME_SECTION_M = 10.0
BESIDE_M = 20.0


@dataclass(frozen=True, eq=False)
class LeveeBoring:
    """A boring, and where it stands on its levee."""

    boring: Boring
    shape: LeveeShape  # of the levee there
    s_m: float  # along the centerline
    x_m: float  # landward of the centerline
    base_z_m: float  # where the body ends on the boring's vertical
    in_body: bool  # whether its log shows the body
    in_foundation: bool

    @property
    def foundation_top_z_m(self) -> float:
        """The level from which its log counts as foundation. That is above the toe line where the
        river side is lower than the land."""
        land_z_m = min(self.shape.toes_xz_m[1, 1], self.boring.ground_z_m)
        return float(max(self.base_z_m, land_z_m))

    @property
    def at_levee(self) -> bool:
        """Whether it stands on the levee, or within BESIDE_M of a toe."""
        riverside_m, landside_m = self.shape.toes_xz_m[:, 0]
        return bool(riverside_m - BESIDE_M <= self.x_m <= landside_m + BESIDE_M)


def place_borings(
    borings: Sequence[Boring],
    xy: Floats,
    terrains: Sequence[Terrain],
    settings: RiverSettings,
    feedback: Feedback,
) -> dict[LeveeLine, list[LeveeBoring]]:
    """Each levee's borings, in order along it. A warning says why any is left out."""
    by_line = {terrain.line: terrain for terrain in terrains}
    placed: dict[LeveeLine, list[LeveeBoring]] = {line: [] for line in by_line}
    far = []
    for number, (boring, point) in enumerate(zip(borings, xy)):
        feedback.progress(mark("Placing borings"), number, len(borings))
        line, distance_m = terrains[0].line, np.inf
        if np.isfinite(point).all():
            line, distance_m = nearest_line(list(by_line), Point(point))
        if distance_m > settings.boring_offset_m:
            far.append(boring)
            continue
        site = _placed(boring, point, by_line[line])
        if isinstance(site, str):
            feedback.warn(
                "{file}, boring {boring}: {cause}; left out",
                file=boring.file,
                boring=boring.name,
                cause=site,
            )
        elif not any(_is_copy(site, other) for other in placed[line]):
            placed[line].append(site)
    if far:
        names = listed(f"{boring.name} ({boring.file})" for boring in far[:3])
        names += " ..." if len(far) > 3 else ""
        feedback.warn(
            "{count} of {total} borings lie more than {offset_m:g} m from every centerline, "
            "and are left out: {names}",
            count=len(far),
            total=len(borings),
            offset_m=settings.boring_offset_m,
            names=names,
        )
    return {line: sorted(sites, key=lambda site: site.s_m) for line, sites in placed.items()}


def _is_copy(a: LeveeBoring, b: LeveeBoring) -> bool:
    """Whether two are one log, delivered twice."""
    apart_m = abs(a.s_m - b.s_m) + abs(a.x_m - b.x_m)
    return apart_m < 0.5 and (a.boring.layers, a.boring.spt) == (b.boring.layers, b.boring.spt)


def _placed(boring: Boring, xy: Floats, terrain: Terrain) -> LeveeBoring | str:
    """The boring on this levee, or the reason why it cannot be used."""
    if abs(np.sin(np.radians(boring.angle_deg))) > np.sin(np.radians(MOST_TILT_DEG)):
        return tr("the hole is inclined by {angle_deg:g}°", angle_deg=boring.angle_deg)
    if all(layer.soil == "unknown" for layer in boring.layers):
        return tr("none of its soils is known")
    s_m, x_m = terrain.line.locate(xy)
    collar_m = boring.ground_z_m
    # A hole in the ground data at the boring does not stop its use for the places around it.
    nearby = (
        float(np.clip(s_m + step, 0, terrain.line.length_m)) for step in (0, 50, -50, 150, -150)
    )
    shape = next((found for at_m in nearby if (found := terrain.at(at_m).shape)), None)
    if shape is None:
        return tr("there is no ground data to place it against")
    surface, toes = shape.surface_xz_m, shape.toes_xz_m
    ground_m = float(ground.level(surface, x_m))
    # An old log may date from before the levee was built or raised.
    low_m = min(ground_m, toes[:, 1].min()) - COLLAR_SLACK_M
    if not low_m <= collar_m <= max(ground_m, shape.crest_z_m) + COLLAR_SLACK_M:
        return tr(
            "its collar is at {collar_m:g} m, but the ground there is at {ground_m:.1f} m",
            collar_m=collar_m,
            ground_m=ground_m,
        )
    channel = surface[0, 1] < toes[0, 1] - 0.5
    if x_m < surface[0, 0] - 10 and channel and collar_m > surface[0, 1] + 0.5:
        return tr("it lies across the river from the nearest centerline")
    toe_line_m = float(ground.level(toes, x_m))
    on_levee = toes[0, 0] < x_m < toes[1, 0]
    # Positions are often good only to 10 m or so; a collar at crest level tells more.
    at_crest_level = (
        abs(collar_m - shape.crest_z_m) < 0.5 and toes[0, 0] - 10 < x_m < toes[1, 0] + 10
    )
    in_body = (on_levee or at_crest_level) and collar_m > toe_line_m + 0.5
    base_m = toe_line_m if in_body else collar_m
    bottom_m = collar_m - boring.layers[-1].bottom_depth_m
    in_foundation = bottom_m < min(base_m, toe_line_m) - 0.3
    return LeveeBoring(boring, shape, s_m, x_m, base_m, in_body, in_foundation)


def nearest(sites: Sequence[LeveeBoring], s_m: float, reach_m: float) -> LeveeBoring | None:
    near = [site for site in sites if abs(site.s_m - s_m) <= reach_m]
    return min(near, key=lambda site: (abs(site.s_m - s_m), abs(site.x_m)), default=None)
