"""The path that water takes under a wall, and Lane's creep ratio (3.4, 4.4)."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...base.language import mark, tr
from ...section.column import Stratum
from ...section.soil import WATER_KN_M3
from ..calculation import Calculation, Step
from ..findings import Criterion
from .criteria import LEAST_APRON_M
from .model import Wall, soil_notes

LANE = 1 / 3  # the weight of a horizontal contact
# Table 3-2, at the finest grade of each class. It has no peat, and no rock.
RATIOS = {
    "gravel": 4.0,
    "sand": 7.0,
    "silty_sand": 8.5,
    "silt": 8.5,
    "clay": 3.0,
    "peat": 8.5,
    "rock": 1.8,
}
# The table puts very fine sand with silt. In 微細砂混じり粗砂 it is only an admixture.
_VERY_FINE = re.compile(  # no-tr
    r"(?:微細?粒?|極細粒?|ごく細粒?|極めて細かい|極めて細粒な)(?:[~〜・][細中粗]粒?)?砂(?!混|まじ|質)"
    r"|very[ _-]?fine[ _-]?(?:to \w+ )?sand"
)
_CLAYS = ((8, 1.8), (4, 2.0))  # hard and medium, from these N-values on


class CreepPath(NamedTuple):
    """The lengths in metres of the creep path's parts, from the river to the land."""

    down: float  # the riverside face, and both faces of a cutoff there
    under: float  # horizontal
    up: float  # a landside cutoff's inner face, and the landside face to the scour or the apron
    apron: float = 0.0  # its underside, and any rise beyond it

    def heads_z_m(self, wall: Wall, weight: float) -> list[float]:
        """The heads at the ends of `down`, `under` and `up`, with this weight on `under`."""
        along_m = np.cumsum([self.down, weight * self.under, self.up, self.apron])
        return (wall.river_z_m - wall.head_m * along_m[:3] / along_m[3]).tolist()


def cutoffs_m(wall: Wall) -> tuple[float, float]:
    """The riverside and landside cutoffs' lengths. One that ends above the scour counts as 0."""
    riverside, landside = (wall.given.get(f"{s}_cutoff_m", 0.0) for s in ("riverside", "landside"))
    return riverside, landside * (wall.bottom_z_m - landside < wall.scoured_z_m)


def creep_path(wall: Wall, under_apron: bool = False) -> CreepPath:
    """The creep path, which leaves by a gap beside the apron unless it runs `under_apron`."""
    riverside_m, landside_m = cutoffs_m(wall)
    # Between two rows, the water runs up their inner faces for half their spacing at most (4.4).
    skipped_m = max(min(riverside_m, landside_m) - wall.width_m / 2, 0)
    down_m = wall.riverside_z_m - wall.bottom_z_m + 2 * riverside_m - skipped_m
    exit_z_m, apron_m = wall.scoured_z_m, wall.given.get("apron_length_m", 0.0) * under_apron
    if apron_m:
        exit_z_m = wall.apron_z_m - wall.given.get("apron_thickness_m", LEAST_APRON_M)
        apron_m += max(wall.scoured_z_m - exit_z_m, 0)
    up_m = landside_m - skipped_m + max(exit_z_m - wall.bottom_z_m + landside_m, 0)
    return CreepPath(down_m, wall.width_m, up_m, apron_m)


def through_fill_m(wall: Wall) -> float:
    """What the fill over a heel adds: the shortest way through it (4.4), unless the way down the
    gap behind the stem (3.1.1) and along the heel is shorter."""
    if not wall.heel_m or wall.fill_z_m <= wall.riverside_z_m:
        return 0.0
    entry = np.array([wall.heel_m, min(wall.base_top_z_m, wall.riverside_z_m)])
    line = np.array([*wall.fill_line, (1e4, wall.riverside_z_m)])
    starts, spans = line[:-1], np.diff(line, axis=0)
    share = ((entry - starts) * spans).sum(1) / np.maximum((spans**2).sum(1), 1e-12)
    shortest_m = np.hypot(*(starts + share.clip(0, 1)[:, None] * spans - entry).T).min()
    return float(min(shortest_m - (wall.riverside_z_m - entry[1]), LANE * wall.heel_m))


def required_creep_ratio(bed: Stratum) -> float:
    """Lane's creep ratio C that a soil requires (Table 3-2)."""
    if bed.soil.kind == "clay":
        return next((c for least, c in _CLAYS if (bed.soil.n_value or 0) >= least), RATIOS["clay"])
    if bed.soil.kind == "sand" and _VERY_FINE.search(
        unicodedata.normalize("NFKC", bed.soil.name).lower()
    ):
        return RATIOS["silt"]
    return RATIOS[bed.soil.kind]


def exposed_beds(wall: Wall) -> Sequence[Stratum]:
    """The beds on the creep path, and any pervious one below whose head could lift its cover."""
    lowest_m = wall.bottom_z_m - max(cutoffs_m(wall)) - 0.01
    top_m = max(wall.riverside_z_m, wall.scoured_z_m)
    beds = [bed for bed, _, _ in wall.ground.between(top_m, lowest_m)]
    if any(bed.soil.fine for bed in beds):
        beds += [
            bed
            for bed, z_m, _ in wall.ground.between(lowest_m, lowest_m - 100)
            if not bed.soil.fine
            and wall.overburden_kpa(wall.scoured_z_m, z_m) < WATER_KN_M3 * wall.head_m
        ]
    return beds


def check_creep(wall: Wall, criterion: Criterion) -> Calculation:
    """Compare the weighted creep length over the head, L/h, with Lane's ratio C."""
    path, fill_m = creep_path(wall), through_fill_m(wall)
    length_m = fill_m + path.down + LANE * path.under + path.up
    assumed, limit = wall.water_notes, wall.given.get("creep_ratio")
    if limit is None:
        bed = max(exposed_beds(wall), key=required_creep_ratio)
        limit = required_creep_ratio(bed)
        assumed += (tr("C = {ratio:g} by the class of {layer}", ratio=limit, layer=bed.soil.name),)
        assumed += soil_notes(bed.soil)
    steps = (
        *[Step(mark("Path through the riverside fill"), "l0", fill_m, "m")] * bool(fill_m),
        Step(mark("Vertical path on the river's side"), "l1", path.down, "m"),
        Step(mark("Horizontal path"), "B", path.under, "m"),
        Step(mark("Vertical path on the land's side"), "l2", path.up, "m"),
        Step(mark("Weighted path"), f"L = {'l0 + ' * bool(fill_m)}l1 + B/3 + l2", length_m, "m"),
        Step(mark("Difference in water level"), "h", wall.head_m, "m"),
    )
    warnings = []
    if min(cutoffs_m(wall)) > wall.width_m / 2:
        warnings.append(
            tr("Both cutoffs are longer than half their spacing; their inner faces count in part")
        )
    reason = tr("L is {length_m:.2f} m and h {head_m:.2f} m", length_m=length_m, head_m=wall.head_m)
    ratio = round(length_m / wall.head_m, 9)
    return Calculation(criterion.judge(ratio, limit, reason, warnings), steps, assumed)
