"""Slip of a levee's two slopes, as findings."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ....base.arrays import Floats
from ....base.language import tr
from ....base.verdicts import NO_DATA, NOT_REQUIRED
from ....section import ground
from ....section.model import Section
from ....section.soil import Soil
from ....section.strata import Strata
from ...findings import Criterion, Finding
from ..criteria import RIVERSIDE_FS, SLIP_LANDSIDE, SLIP_RIVERSIDE
from ..flow.flood import Seepage
from ..settings import SeepageSettings
from .circles import Slope
from .search import CriticalCircle, search
from .slices import NO_SLIP, Slices
from .water import water_of

LANDSIDE, RIVERSIDE = 1, -1
LEAST_SLOPE_M = 0.1
LEAST_BITE_M = 1.0
WALL_BASE = 0.6  # a gravity wall reaches back this much of its height


@dataclass(frozen=True, eq=False)
class SlopeSearch:
    """The search for the critical circle of one slope of a section under one flood."""

    section: Section
    strata: Strata
    seepage: Seepage
    side: int
    settings: SeepageSettings
    scale: float

    @property
    def criterion(self) -> Criterion:
        return SLIP_LANDSIDE if self.side == LANDSIDE else SLIP_RIVERSIDE

    @property
    def toe(self) -> tuple[float, float]:
        if self.side == LANDSIDE:
            return self.section.landside_toe_x_m, self.section.landside_toe_z_m
        return self.section.riverside_toe_x_m, self.section.riverside_toe_z_m

    def circle(
        self, bishop: bool = False, from_crest: bool = False, at_start: bool = False
    ) -> CriticalCircle | None:
        """Search the slope over the whole flood, or only at its start; among all circles, or only
        those that enter on the crest."""
        water = water_of(self.section, self.seepage, self.settings.pore_pressure)
        river_z_m = self.seepage.river_z_m if self.side == RIVERSIDE else None
        slices = Slices(self.strata, self.side, water, river_z_m, bishop)
        slope = self.bounds()
        if from_crest:
            far_m, last_m = slope.entry_x_m
            slope = replace(slope, entry_x_m=(far_m, min(max(slope.exit_x_m[0], far_m), last_m)))
        circle = search(slope, slices, self.scale, at_start)
        return circle if circle is None or not circle.fs >= NO_SLIP else None

    def bounds(self) -> Slope:
        """The search's bounds: entry from the crest's far edge on, exit on or past it."""
        section, strata, side, settings = self.section, self.strata, self.side, self.settings

        def mirrored(line: Floats) -> Floats:
            return (line * [side, 1])[::side]

        far_m, shoulder_m = (side * x for x in section.shoulders_x_m[::side])
        toe_x_m, toe_z_m = self.toe
        base = np.column_stack(
            [
                np.repeat(strata.x_m, 2)[1:-1],
                np.column_stack([strata.left_z_m[:, -1], strata.right_z_m[:, -1]]).ravel(),
            ]
        )
        depth_m = min(toe_z_m - base[:, 1].min(), 15.0)
        surface = mirrored(section.surface_xz_m)
        end_m = min(side * toe_x_m + 1.5 * (section.crest_z_m - toe_z_m + depth_m), surface[-1, 0])
        # A slip that takes nothing of the levee, as off the side of a ditch, is not the levee's.
        bite_m = min(LEAST_BITE_M, (side * toe_x_m - shoulder_m) / 3)
        spans = section.structures.spans()
        faces_m = np.sort(side * spans[:, :2], axis=1)
        top_m = ground.level(surface, faces_m[:, 0] - 1e-6)
        heel_m = np.minimum(faces_m[:, 0], faces_m[:, 1] - WALL_BASE * (top_m - spans[:, 2]))
        structures = np.column_stack(
            [
                np.maximum(heel_m, np.minimum(faces_m[:, 0], far_m + 0.5)),
                faces_m[:, 1],
                spans[:, 2] - settings.wall_embedment_m,
            ]
        )
        facings = _facings(section, side, settings.wall_embedment_m)
        # One that laps over the shoulder still leaves the crest to the circles.
        facings[:, 0] = np.maximum(facings[:, 0], shoulder_m)
        return Slope(
            ground.between(surface, far_m - 1e-3, end_m + 1e-3),
            mirrored(base),
            (far_m + 1e-6, max(side * toe_x_m - bite_m, far_m + 1e-6)),
            (min(shoulder_m, end_m), end_m),
            side * toe_x_m,
            structures[(structures[:, 1] > far_m + 1e-6) & (structures[:, 0] <= end_m)],
            settings.least_circle_depth_m,
            [mirrored(line) for line in _strength_changes(section)],
            (side * _outcrops_x_m(strata)).tolist(),
            facings[(facings[:, 1] > shoulder_m) & (facings[:, 0] <= end_m)],
        )

    def finding(self, circle: CriticalCircle | None) -> Finding:
        """The finding that one circle gives, ignoring any open question about the slope."""
        section, side, settings, criterion = self.section, self.side, self.settings, self.criterion
        if circle is None:
            if section.crest_z_m - self.toe[1] < LEAST_SLOPE_M:
                return criterion.without_verdict(NOT_REQUIRED, tr("there is no slope on this side"))
            reason = tr("no slip circle fits between the structures")
            return criterion.without_verdict(NO_DATA, reason)
        fem = settings.pore_pressure == "fem"
        reason = tr(
            "modified Fellenius with {pressure}, at {time_h:.1f} h; centre ({x_m:.2f}, "
            "{z_m:.2f}), radius {radius_m:.2f} m",
            pressure=tr("the FEM's pressures") if fem else tr("phreatic-line pressures"),
            time_h=self.seepage.time_h[circle.instant],
            x_m=circle.centre_x_m,
            z_m=circle.centre_z_m,
            radius_m=circle.radius_m,
        )
        cautions = self._cautions(circle)
        rounded = sorted(section.landside_fs_limit(decimals) for decimals in (1, 2))
        if side == LANDSIDE and rounded[0] <= circle.fs < rounded[1]:
            cautions.append(
                tr(
                    "Fs {fs:.3f} lies between the required value rounded to one decimal and to two "
                    "({low:g} and {high:g})",
                    fs=circle.fs,
                    low=rounded[0],
                    high=rounded[1],
                )
            )
        warnings = [tr(criterion.title) + ": " + caution for caution in cautions]
        landside_fs = section.landside_fs_limit(settings.fs_decimals)
        limit = landside_fs if side == LANDSIDE else RIVERSIDE_FS
        return criterion.judge(circle.fs, limit, reason, warnings)

    def _cautions(self, circle: CriticalCircle) -> list[str]:
        """Warnings on what a checker looks for in a critical circle (堤防浸透チェックポイント)."""
        section, seepage, side, settings = self.section, self.seepage, self.side, self.settings
        x_m, z_m = circle.arc().T
        depth_m = float((ground.level(section.surface_xz_m, x_m) - z_m).max())
        toe_z_m = self.toe[1]
        phreatic_z_m = np.interp(x_m, seepage.mesh.column_x_m, seepage.phreatic_z_m[circle.instant])
        slope = self.bounds()
        cautions = []
        if depth_m < 1.5 * settings.least_circle_depth_m:
            cautions.append(
                tr(
                    "the critical circle is very shallow ({depth_m:.1f} m): a surface slip",
                    depth_m=depth_m,
                )
            )
        if toe_z_m - z_m.min() > max(section.crest_z_m - toe_z_m, 2.0):
            cautions.append(
                tr(
                    "the critical circle is very deep ({depth_m:.1f} m under the toe); review the "
                    "foundation's strength",
                    depth_m=toe_z_m - z_m.min(),
                )
            )
        edges = {
            tr("the crest's far edge"): side * circle.entry_x_m - slope.entry_x_m[0],
            tr("its outer end"): slope.exit_x_m[1] - side * circle.exit_x_m,
            tr("the model's base"): (z_m - self.strata.boundaries(x_m)[:, -1]).min(),
        }
        cautions += [
            tr("the critical circle lies on the search's edge, at {edge}", edge=edge)
            for edge, gap_m in edges.items()
            if gap_m < 0.05
        ]
        ponded = seepage.soaked[:, seepage.mesh.tops].any()
        if ponded and side == LANDSIDE and settings.pore_pressure != "fem":
            cautions.append(
                tr(
                    "with a drain, rain that ponds on the slope no longer counts as wetting it "
                    "through; part of the gain in Fs comes from that"
                )
            )
        if not (phreatic_z_m > z_m + 0.01).any():
            cautions.append(tr("the critical circle misses the phreatic line"))
        return cautions


def _facings(section: Section, side: int, embedment_m: float) -> Floats:
    """The facings as rows of `Slope.facings`. A steep one also has a base, as a wall does."""
    rows = []
    for face in section.structures.faces:
        ends = [(side * face.from_x_m, face.from_z_m), (side * face.to_x_m, face.to_z_m)]
        (first_m, first_z_m), (last_m, last_z_m) = ends[::side]
        if not face.wall:
            rows.append((first_m, last_m, first_z_m, last_z_m))
        if not face.wall and face.steep_m and last_z_m < first_z_m:
            rows.append((last_m - WALL_BASE * face.steep_m, last_m, last_z_m, last_z_m))
    return np.array(rows).reshape(-1, 4) - [0, 0, embedment_m, embedment_m]


def _strength_changes(section: Section) -> list[Floats]:
    """The bottoms of layers that lie on another strength, and zones' tops and bottoms."""

    def strength(soil: Soil) -> tuple[float, float]:
        return soil.c_kpa, soil.phi_deg

    lines = [
        upper.bottom_xz_m
        for upper, lower in zip(section.layers, section.layers[1:])
        if strength(upper.soil) != strength(lower.soil)
    ]
    for zone in section.zones:
        z_m = zone.polygon_xz_m[:, 1]
        lines += [np.array([[0, z_m.min()]]), np.array([[0, z_m.max()]])]
    return lines


def _outcrops_x_m(strata: Strata) -> Floats:
    return strata.x_m[1:-1][np.diff(strata.soil[:, 0]) != 0]
