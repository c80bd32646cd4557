"""The double sheet-pile wall as one body (3.3, 3.5.1, 3.5.2, 3.6.1)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats
from ...base.language import mark, tr
from ...base.verdicts import FAIL, PASS
from ..calculation import Calculation, Step, missing_inputs
from ..shape.criteria import required_m
from .bearing import check_bearing
from .criteria import BEARING, EMBEDMENT, LEAST_FS, SHEAR, SLIDING, WIDTH
from .model import Wall
from .pressures import Diagram, EarthPressures, cells, net_water, riverside_active

EMBEDMENT_FS_SAND, EMBEDMENT_FS_CLAY = 1.5, 1.2
_WATER, _ACTIVE = mark("Water pressure"), mark("Active earth pressure")
_PASSIVE = mark("Passive earth pressure")
_CREST_WIDTHS_M = (3.0, 7.0)  # the least and the most that 構造令 第21条 asks


@dataclass(frozen=True, eq=False)
class Pressures:
    """The pressures on a double wall from crest to tips, which do not depend on its width."""

    water: Diagram
    riverside: Diagram  # active, on the riverside pile
    inner: Diagram  # active, on the landside pile
    passive: Diagram  # of the scoured land
    core: EarthPressures
    land: EarthPressures
    assumed: tuple[str, ...]

    @property
    def on_wall(self) -> Diagram:
        return self.water + self.riverside - self.passive


def pressures_on(wall: Wall) -> Pressures:
    z_m, assumed = cells(wall, wall.bottom_z_m), wall.notes(wall.bottom_z_m - 0.01)
    share = wall.given.get("tip_pressure_share")
    if share is None:
        # No water flows past piles that cross clay, so none of its pressure is lost.
        crossed = wall.ground.between(wall.scoured_z_m, wall.bottom_z_m - 0.01)
        fine = [bed.soil.fine for bed, _, _ in crossed]
        share = 1.0 if any(fine) else 0.5
        if any(fine) and not all(fine):
            assumed += (wall.note("tip_pressure_share", share),)
    fill = wall.fill(min(wall["ground_z_m"], wall.riverside_z_m))
    heavier_kn_m3 = max(wall["apron_kn_m3"] - fill.soil.unit_weight_kn_m3, 0)
    slab_kpa = heavier_kn_m3 * wall.given.get("slab_thickness_m", 0.0)
    core = EarthPressures(z_m, wall["crest_z_m"], (fill, *wall.ground.strata), slab_kpa)
    land = EarthPressures(z_m, wall.scoured_z_m, wall.ground.strata)
    return Pressures(
        net_water(wall, z_m, share),
        riverside_active(wall, z_m, 0.0, wall.riverside_z_m),
        core.active(wall["least_active"]),
        land.passive(),
        core,
        land,
        assumed,
    )


def _weight(wall: Wall, on: Pressures) -> Step:
    weight_kn = wall.width_m * float(on.core.stress_kpa[-1, 1])
    return Step(mark("Effective weight above the tips"), "W' = B·σ'", weight_kn, "kN/m")


def check_sliding(wall: Wall, on: Pressures) -> Calculation:
    """Fs = (Fp + c·B + W'·tan φ) / (Fw + FA), in the weaker soil where the tips end between two."""
    weight = _weight(wall, on)
    soils = (wall.ground.under(wall.bottom_z_m + offset_m).soil for offset_m in (0, 0.01))
    shears_kn = {soil: soil.c_kpa * wall.width_m + weight.value * soil.tan_phi for soil in soils}
    soil, shear_kn = min(shears_kn.items(), key=lambda each: each[1])
    steps = (
        Step(_WATER, "Fw", on.water.force_kn, "kN/m"),
        Step(_ACTIVE, "FA", on.riverside.force_kn, "kN/m"),
        Step(_PASSIVE, "Fp", on.passive.force_kn, "kN/m"),
        weight,
        Step(mark("Shear resistance at the tips"), "S = c·B + W'·tan φ", shear_kn, "kN/m"),
    )
    fs = (on.passive.force_kn + shear_kn) / (on.water.force_kn + on.riverside.force_kn)
    reason = tr("{formula}, in {layer}", formula="(Fp + S)/(Fw + FA)", layer=soil.name)
    return Calculation(SLIDING.judge(fs, LEAST_FS, reason), steps, on.assumed)


def check_tip_bearing(wall: Wall, on: Pressures) -> Calculation:
    """Check bearing at the tips. Passive pressure can cancel the load, but not reverse it."""
    weight, net = _weight(wall, on), on.on_wall
    moment_knm = max(net.moment_knm, 0)
    result = check_bearing(
        wall, BEARING, LEAST_FS, weight.value, max(net.force_kn, 0), moment_knm / weight.value
    )
    moment = Step(mark("Net moment about the tips"), "M = V·e", moment_knm, "kN·m/m")
    return Calculation(result.finding, (moment, *result.steps), (*on.assumed, *result.assumed))


def tie_levels_m(wall: Wall) -> list[float]:
    depths_m = (wall.given.get(key) for key in ("tie_depth_m", "lower_tie_depth_m"))
    return [wall["crest_z_m"] - depth_m for depth_m in depths_m if depth_m is not None]


def check_embedment(wall: Wall, on: Pressures) -> Calculation:
    """Check free-earth support: Fs = Pp·lp / (PA·lA + Pw·lw), below and about the lowest tie."""
    tie_m = tie_levels_m(wall)[-1]
    passive, active, water = (
        float(each.below(np.array([tie_m]))[1][0]) for each in (on.passive, on.inner, on.water)
    )
    beds = wall.ground.between(wall.scoured_z_m, wall.bottom_z_m)
    clay = all(bed.soil.fine and bed.soil.kind != "rock" for bed, _, _ in beds)
    steps = (
        Step(_PASSIVE, "Pp·lp", passive, "kN·m/m"),
        Step(_ACTIVE, "PA·lA", active, "kN·m/m"),
        Step(_WATER, "Pw·lw", water, "kN·m/m"),
    )
    reason = tr("Pp·lp/(PA·lA + Pw·lw) about the tie at level {z_m:.2f} m", z_m=tie_m)
    limit = EMBEDMENT_FS_CLAY if clay else EMBEDMENT_FS_SAND
    fs = passive / (active + water)
    return Calculation(EMBEDMENT.judge(fs, limit, reason), steps, on.assumed)


def fill_resistance(wall: Wall, on: Pressures, z_m: Floats) -> tuple[Floats, Floats]:
    """y0 and Mr0 = ∫(pp − pa)·y dy. The two Rankine slip lines from a level, one from each pile,
    close in by 2/cos φ for each metre that they rise, and cross at y0, or else reach the crest."""
    edges_m = on.core.z_m
    closed_m = np.r_[0, np.cumsum(-2 * np.diff(edges_m) / np.cos(on.core.phi[:, 0]))]
    top_m = np.interp(np.interp(-z_m, -edges_m, closed_m) - wall.width_m, closed_m, edges_m)
    spare = on.core.passive() - on.inner
    force_kn, moment_knm = spare.above(top_m)
    return top_m - z_m, spare.above(z_m)[1] - moment_knm - force_kn * (top_m - z_m)


def check_shear(wall: Wall, on: Pressures) -> Calculation:
    """Check shear deformation; without the piles' modulus, only where no modulus would matter."""
    if not wall.lacks("sheet_modulus_cm3_m"):
        keys = ("sheet_allowable_n_mm2", "modulus_efficiency")
        own_knm = wall["sheet_modulus_cm3_m"] * wall[keys[0]] * wall[keys[1]] / 1000
        return _shear(wall, on, own_knm, wall.defaults("shear_pile_rows", *keys))
    if (bare := _shear(wall, on, 0.0, ())).status == PASS:
        return bare
    best = _shear(wall, on, np.inf, wall.defaults("shear_pile_rows"))
    return best if best.status == FAIL else missing_inputs(SHEAR, "sheet_modulus_cm3_m")


def _shear(wall: Wall, on: Pressures, own_knm: float, assumed: tuple[str, ...]) -> Calculation:
    driving = on.on_wall.sums[1]
    tried = (on.core.z_m < max(wall["ground_z_m"], wall.riverside_z_m) + 1e-5) & (driving > 1e-9)
    z_m, driving = on.core.z_m[tried], driving[tried]
    high_m, fill_knm = fill_resistance(wall, on, z_m)
    held_knm = np.maximum((on.passive - on.inner - on.water).below(z_m)[1], 0)
    piles_knm = wall["shear_pile_rows"] * np.minimum(own_knm, held_knm)
    fs = (fill_knm + piles_knm) / driving
    at = int(fs.argmin())
    own = Step(mark("Moment that a pile can bear"), "M1 = σa·ηz·Z", own_knm, "kN·m/m")
    steps = (
        Step(mark("Moment of the loads above the level"), "Md", driving[at], "kN·m/m"),
        Step(mark("Height at which the slip lines cross"), "y0", high_m[at], "m"),
        Step(mark("Resistance of the fill"), "Mr0 = ∫(pp − pa)·y dy", fill_knm[at], "kN·m/m"),
        *[own] * bool(np.isfinite(own_knm)),
        Step(mark("Moment that the ground below can hold"), "M2", held_knm[at], "kN·m/m"),
        Step(mark("Resistance of the piles"), "Msp = n·min(M1, M2)", piles_knm[at], "kN·m/m"),
    )
    reason = tr("(Mr0 + Msp)/Md at the worst level, {z_m:.2f} m", z_m=z_m[at])
    return Calculation(SHEAR.judge(fs[at], LEAST_FS, reason), steps, (*on.assumed, *assumed))


def required_width_m(wall: Wall) -> float | None:
    given = wall.given
    return required_m(given.get("discharge_m3_s"), None, given.get("required_crest_width_m"))[1]


def check_width(wall: Wall) -> Calculation:
    needed_m, (least_m, most_m) = required_width_m(wall), _CREST_WIDTHS_M
    if needed_m is not None:
        return Calculation(WIDTH.judge(wall.width_m, needed_m, tr("the crest width of the river")))
    if least_m <= wall.width_m < most_m:
        return missing_inputs(WIDTH, "discharge_m3_s")
    needed_m = least_m if wall.width_m < least_m else most_m
    return Calculation(WIDTH.judge(wall.width_m, needed_m, tr("whatever the river's discharge")))
