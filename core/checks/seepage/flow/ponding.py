"""When rain ponds on the ground, independently of the mesh.

The phreatic line jumps to the surface at that moment. The mesh is late with it, since its top
cells must fill first; and while the river is rising, a late jump overstates the riverside Fs.
"""

from __future__ import annotations

import numpy as np

from ....base.arrays import Bools, Floats
from ....section.soil import Soil
from ....section.strata import Strata
from .equations import M_H_PER_CM_S
from .mesh import Mesh


def time_to_pond_h(soil: Soil, rain_m_h: float, suction_m: Floats) -> Floats:
    """The time until steady rain r ponds on soil of conductivity K (Parlange and Smith 1976):

        t = 1/r · ∫ (θ − θ0)·K / (r − K) dψ,   from the starting suction to saturation

    Infinite where the soil takes all the rain.
    """
    k_m_h, curve = soil.kv_cm_s * M_H_PER_CM_S, soil.retention
    if rain_m_h <= k_m_h:
        return np.full(len(suction_m), np.inf)
    along_m = suction_m[:, None] * ((np.arange(200) + 0.5) / 200) ** 2
    steps_m = suction_m[:, None] * np.diff((np.arange(201) / 200) ** 2)
    start = np.interp(suction_m[:, None], curve.suction_m, curve.theta)
    gained = np.interp(along_m, curve.suction_m, curve.theta) - start
    k = k_m_h * np.interp(along_m, curve.suction_m, curve.kr)
    return (gained * k / (rain_m_h - k) * steps_m).sum(axis=1) / rain_m_h


def ponded(
    mesh: Mesh, strata: Strata, rained_on: Bools, rain: Floats, time_h: Floats, psi_m: Floats
) -> Bools:
    """[instant, column]: where the ground is ponded sooner than the mesh has it, counted from the
    last instant before. `rain` is [until h, mm/h], and `rained_on` is by column."""
    top_psi_m = psi_m[:, mesh.tops]
    found = np.zeros(top_psi_m.shape, bool)
    surface = strata.soil[strata.strip(mesh.column_x_m), 0]
    for from_h, (until_h, mm_h) in zip(np.r_[0, rain[:, 0]], rain):
        spell = np.flatnonzero((time_h >= from_h - 1e-6) & (time_h <= until_h + 1e-6))
        if len(spell) < 2:
            continue
        wet = top_psi_m[spell] >= -1e-9
        suction_m = np.maximum(-top_psi_m[spell[0]], 0)
        pond_h = np.full(len(surface), np.inf)
        for index in np.unique(surface):
            own = (surface == index) & rained_on & wet.any(axis=0) & ~wet[0]
            pond_h[own] = time_to_pond_h(strata.soils[index], mm_h / 1000, suction_m[own])
        next_h = time_h[spell[1:], None] - time_h[spell[0]]
        found[spell[:-1]] |= (next_h > pond_h) & ~np.maximum.accumulate(wet)[:-1]
    found[0] = False  # nothing has fallen yet
    return found
