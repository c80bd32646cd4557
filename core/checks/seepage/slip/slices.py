"""Safety factors of many circles at many instants, by the method of slices."""

from __future__ import annotations

import numpy as np

from ....base.arrays import Floats, Ints
from ....section.soil import WATER_KN_M3
from ....section.strata import Strata
from .circles import Circles
from .water import Water

NO_SLIP = 1e6  # the safety factor of a circle that nothing drives
_PIECE = 50_000


class Slices:
    """One slope's soils and water. `side` is +1 for sliding toward the land, −1 toward the river;
    circles come in the mirrored x that always slides toward +x."""

    def __init__(
        self,
        strata: Strata,
        side: int,
        water: Water,
        river_z_m: Floats | None = None,
        bishop: bool = False,
        water_kn_m3: float = WATER_KN_M3,
    ) -> None:
        self.side, self.water, self.river_z_m = side, water, river_z_m
        self._strata, self._bishop, self._water_kn_m3 = strata, bishop, water_kn_m3
        self._slope = ((strata.right_z_m - strata.left_z_m) / np.diff(strata.x_m)[:, None]).T.copy()
        self._left_z_m = strata.left_z_m.T.copy()
        # What changes on crossing each boundary downward: [boundary, strip].
        self._unit_weight, self._c, self._tan_phi = (
            np.diff(values, axis=1, prepend=0).T.copy()
            for values in (
                strata.values("unit_weight_kn_m3"),
                strata.values("c_kpa"),
                np.tan(np.radians(strata.values("phi_deg"))),
            )
        )

    def safety(self, circles: Circles, instants: Ints, count: int) -> Floats:
        """Fs, [circle, instant], with `count` slices; instants are [circle or 1, instant].

        Modified Fellenius (河川堤防の構造検討の手引き 4.3):
            Fs = Σ{c·l + (W − u·b)·cos α·tan φ} / Σ W·sin α,   W − u·b ≥ 0
        """
        # Work in pieces that stay in the processor's cache.
        size = max(_PIECE // (count * (instants.shape[1] + 3)), 1)
        pieces = [
            self._safety(
                Circles(*(part[first : first + size] for part in circles)),
                instants[first : first + size] if len(instants) > 1 else instants,
                count,
            )
            for first in range(0, len(circles.radius_m), size)
        ]
        return np.concatenate(pieces)

    def _safety(self, circles: Circles, instants: Ints, count: int) -> Floats:
        centre_x, centre_z, radius, entry_x, exit_x = (part[:, None] for part in circles)
        # Even steps of tan(α/2) make slices narrow where the arc is steep, with no trigonometry.
        first, last = (_tan_half((centre_x - x) / radius) for x in (entry_x, exit_x))
        t = first + (last - first) * ((np.arange(count) + 0.5) / count)
        share = 2 / (1 + t * t)
        sin, cos = t * share, share - 1
        length_m = share * (radius * (first - last) / count)
        width_m = length_m * cos
        x_m, z_m = self.side * (centre_x - radius * sin), centre_z - radius * cos
        ground_z_m, stress_kpa, c_kpa, tan_phi = self._soil(x_m, z_m, length_m * sin, width_m)

        effective_kpa = self.water.pressure_m(x_m, z_m, ground_z_m, instants)
        effective_kpa *= -self._water_kn_m3
        effective_kpa += stress_kpa[:, None]
        np.maximum(effective_kpa, 0, out=effective_kpa)

        driving_kn = np.einsum("cs,cs->c", stress_kpa, width_m * sin)[:, None]
        if self.river_z_m is not None:
            # Soil below the river's level drives with its buoyant weight: the water's own weight
            # and its thrust on the slope then cancel.
            under_m = np.minimum(self.river_z_m[instants][:, :, None], ground_z_m[:, None])
            under_m -= z_m[:, None]
            np.maximum(under_m, 0, out=under_m)
            buoyancy_kn = self._water_kn_m3 * np.einsum("cts,cs->ct", under_m, width_m * sin)
            driving_kn = driving_kn - buoyancy_kn
        driven = driving_kn > 1e-6
        driving_kn = np.maximum(driving_kn, 1e-6)

        resisting_kn = np.einsum("cts,cs->ct", effective_kpa, width_m * cos * tan_phi)
        resisting_kn += np.einsum("cs,cs->c", c_kpa, length_m)[:, None]
        fs = resisting_kn / driving_kn
        if self._bishop:
            strength_kn = (c_kpa[:, None] + effective_kpa * tan_phi[:, None]) * width_m[:, None]
            fs = _bishop(fs, strength_kn, cos[:, None], (sin * tan_phi)[:, None], driving_kn)
        return np.where(driven, np.minimum(fs, NO_SLIP), NO_SLIP)

    def _soil(
        self, x_m: Floats, z_m: Floats, drop_m: Floats, width_m: Floats
    ) -> tuple[Floats, Floats, Floats, Floats]:
        """Ground level, overburden, c and tan φ at the slices' bases.

        A base that crosses a boundary takes each soil's strength by its share, which keeps Fs
        smooth for the search.
        """
        strip = self._strata.strip(x_m)
        across_m = x_m - self._strata.x_m.take(strip)
        ground_z_m = self._left_z_m[0].take(strip) + self._slope[0].take(strip) * across_m
        stress_kpa = self._unit_weight[0].take(strip) * np.maximum(ground_z_m - z_m, 0)
        c_kpa, tan_phi = self._c[0].take(strip), self._tan_phi[0].take(strip)
        lowest_m = (z_m - np.abs(drop_m)).min(initial=np.inf)
        for boundary in range(1, len(self._c)):
            left_z_m = self._left_z_m[boundary]
            if max(left_z_m.max(), self._strata.right_z_m[:, boundary].max()) < lowest_m:
                break
            rise = self._slope[boundary].take(strip)
            under_m = left_z_m.take(strip) + rise * across_m - z_m
            crossing_m = np.maximum(np.abs(drop_m + self.side * rise * width_m), 1e-4)
            stress_kpa += self._unit_weight[boundary].take(strip) * np.maximum(under_m, 0)
            share = np.minimum(np.maximum(0.5 + under_m / crossing_m, 0), 1)
            c_kpa += self._c[boundary].take(strip) * share
            tan_phi += self._tan_phi[boundary].take(strip) * share
        return ground_z_m, stress_kpa, c_kpa, tan_phi


def _tan_half(sin: Floats) -> Floats:
    return sin / (1 + np.sqrt(np.maximum(1 - sin * sin, 0)))


def _bishop(
    fs: Floats, strength_kn: Floats, cos: Floats, sin_tan_phi: Floats, driving_kn: Floats
) -> Floats:
    """Bishop (1955): Fs = Σ{(c·b + (W − u·b)·tan φ) / mα} / Σ W·sin α.

    Friction may not take mα = cos α + sin α·tan φ / Fs under 0.2, where the method has no meaning.
    """
    least = np.minimum(cos, 0.2)
    for _ in range(40):
        m_alpha = np.maximum(cos + sin_tan_phi / np.maximum(fs, 0.01)[:, :, None], least)
        before, fs = fs, (strength_kn / m_alpha).sum(axis=2) / driving_kn
        if (np.abs(fs - before) <= 1e-5 * fs).all():
            break
    return fs
