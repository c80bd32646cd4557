"""The berm and the bed of one section: as given, else as measured, else at their bounds."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ...base.language import tr
from .bank import Bank
from .inputs import ErosionInputs
from .settings import ErosionSettings

BAR_SHARE = 0.2  # ground that rises less of the flood's depth over the bed is a bar, and no berm


@dataclass(frozen=True)
class Site:
    """A section's berm and bed, in the best or the worst case. Unknown values are None."""

    inputs: ErosionInputs
    bank: Bank | None
    worst: bool  # whether what is only bounded is taken at its worst, or at its best
    hwl_m: float
    toe_z_m: float
    berm_width_m: float | None
    low_bank_height_m: float | None
    bed_z_m: float | None  # in front of the bank
    mean_bed_z_m: float | None
    scoured_z_m: float | None  # the deepest that the bed may get (最深河床高の評価高)
    ground_notes: tuple[str, ...]  # what is assumed of the ground
    bed_notes: tuple[str, ...]  # and of the bed
    scour_notes: tuple[str, ...]  # and of its scour
    unknown: tuple[str, ...]  # what makes the cases differ, scour apart


def site_of(
    inputs: ErosionInputs,
    bank: Bank | None,
    hwl_m: float,
    toe_z_m: float,
    settings: ErosionSettings,
    worst: bool,
) -> Site:
    """The berm and bed, with whatever is unknown at its best or at its `worst`."""
    given, unknown = inputs.numbers, []
    toe_z_m = bank.toe_xz_m[1] if bank else toe_z_m
    top_z_m = bank.top_z_m if bank else toe_z_m
    width_m = given.get("berm_width_m")
    if width_m is None and bank:
        width_m = bank.berm_width_m if bank.reaches_channel or worst else math.inf
        if not bank.reaches_channel:
            unknown.append(
                tr(
                    "the ground data ends short of the channel, with {width_m:.0f} m of berm; give"
                    " berm_width_m",
                    width_m=bank.berm_width_m,
                )
            )
    bed_z_m, mean_z_m, bed_notes, bounded = _bed(inputs, bank, top_z_m, settings, worst)
    if bounded:
        unknown.append(
            tr(
                "the ground data does not show the river bed (a DEM shows the water surface); give"
                " surveys or deepest_bed_z_m"
            )
        )
    height_m = given.get("low_bank_height_m")
    measured = bank and bank.reaches_channel and not bounded and "berm_width_m" not in given
    if measured and bed_z_m is not None and top_z_m - bed_z_m < BAR_SHARE * (hwl_m - bed_z_m):
        width_m = 0.0
    if height_m is None and bed_z_m is not None:
        # Without a berm, the bank is the levee's own slope.
        height_m = round((hwl_m if width_m == 0 else top_z_m) - bed_z_m, 2)
    scoured_z_m, scour_notes = _scoured_bed(inputs, bed_z_m, mean_z_m, settings, worst)
    ground_notes = list(inputs.assumed)
    if "borrowed_from_km" in given:
        km = given["borrowed_from_km"]
        ground_notes.append(tr("shape: borrowed from the survey at km {km:.3f}", km=km))
    return Site(
        *(inputs, bank, worst, hwl_m, toe_z_m, width_m, height_m, bed_z_m, mean_z_m, scoured_z_m),
        *(tuple(ground_notes), (*ground_notes, *bed_notes), scour_notes, tuple(unknown)),
    )


def _bed(
    inputs: ErosionInputs, bank: Bank | None, top_z_m: float, settings: ErosionSettings, worst: bool
) -> tuple[float | None, float | None, tuple[str, ...], bool]:
    """The bed in front of the bank, the mean bed, the assumptions, and whether they are bounds."""
    given = inputs.numbers
    if bank and bank.shows_bed and (settings.dem_shows_bed or not inputs.from_dem):
        notes = () if bank.width_m else (tr("the bed is no deeper than where the ground ends"),)
        return bank.bed_xz_m[1], bank.mean_bed_z_m, notes, False
    bed_z_m, notes = given.get("deepest_bed_z_m"), ()
    if bed_z_m is None and "low_bank_height_m" in given:
        bed_z_m = top_z_m - given["low_bank_height_m"]
    if bed_z_m is None and "nearby_bed_z_m" in given:
        bed_z_m, notes = given["nearby_bed_z_m"], (tr("the bed is that of the nearest surveys"),)
    if bank is None:
        return bed_z_m, bed_z_m, notes, False
    water_z_m = min(bank.bed_xz_m[1], given.get("normal_level_m", math.inf))
    if bed_z_m is not None:
        return min(bed_z_m, water_z_m), min(bed_z_m, water_z_m), notes, False
    if not worst:
        return water_z_m, min(bank.mean_bed_z_m, water_z_m), (), True
    depth_m = settings.unseen_depth_m
    note = tr("the bed lies at most {depth_m:g} m under the water", depth_m=depth_m)
    return water_z_m - depth_m, water_z_m - depth_m, (note,), True


def _scoured_bed(
    inputs: ErosionInputs,
    bed_z_m: float | None,
    mean_z_m: float | None,
    settings: ErosionSettings,
    worst: bool,
) -> tuple[float | None, tuple[str, ...]]:
    given = inputs.numbers
    if bed_z_m is None or mean_z_m is None:
        return None, ()
    if "deepest_bed_z_m" in given:
        return min(given["deepest_bed_z_m"], bed_z_m), ()
    if "scour_depth_m" in given:
        return min(mean_z_m - given["scour_depth_m"], bed_z_m), ()
    if not worst:
        return bed_z_m, ()
    depth_m = settings.unseen_depth_m
    return bed_z_m - depth_m, (tr("scour is at most {depth_m:g} m", depth_m=depth_m),)
