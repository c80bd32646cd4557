"""Each element before the earthquake: its weight, its stiffness, and its RL and FL."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ....base.arrays import Bools, Floats, Ints
from ....section.soil import WATER_KN_M3
from ..resistance import resistance, strength
from ..treatment import inside
from .materials import POISSON
from .mesh import Mesh
from .site import Site

YOUNG_KPA_PER_N = 700.0  # as a pressuremeter finds it; 2800·N would let the crust arch
UNTESTED_N = 4.0  # for the stiffness alone
_LEAST_KPA = 0.1


@dataclass(frozen=True, eq=False)
class State:
    """Each element's constants. Na, RL and FL are NaN where the soil is not judged."""

    bed: Ints
    force_kn_m3: Floats  # [element, x or z]: its weight, less the push of the water
    shear_kpa: Floats
    c_kpa: Floats
    phi_deg: Floats
    improved: Bools
    unknown: Bools  # it should be judged, but has no N
    na: Floats
    rl: Floats
    fl: dict[str, Floats]  # by motion


def state_of(site: Site, mesh: Mesh, wet_band_m: float) -> State:
    x_m, z_m = mesh.centres_xz_m.T
    beds, bed = site.beds, site.bed_at(x_m, z_m)
    values = [
        (
            x.soil.unit_weight_kn_m3,
            x.n_value,
            x.c_kpa,
            x.phi_deg,
            x.tested_kpa,
            bool(x.grading.left_out),
        )
        for x in beds
    ]
    weight, n_value, c_kpa, phi_deg, tested_kpa, left_out = np.array(values, float)[bed].T
    strip = np.nonzero(mesh.filled)[0]
    water_m, wet = site.water_z_m(x_m), z_m < site.water_z_m(x_m)
    fall = (np.diff(site.water_z_m(mesh.x_m)) / np.diff(mesh.x_m))[strip]
    force = np.column_stack(
        [-WATER_KN_M3 * fall * wet, -np.maximum(weight - WATER_KN_M3 * wet, 0.1)]
    )

    # 解6.3.6 and 解6.3.7 on the element's own vertical; free water over the ground is not shaken.
    total_kpa = _overburden_kpa(mesh, weight)
    effective_kpa = np.maximum(_overburden_kpa(mesh, -force[:, 1]), _LEAST_KPA)
    body_m = site.body_bottom_z_m(x_m)
    damp = (body_m < water_m) & (z_m < water_m + wet_band_m)
    improved = inside(site.treatment.improved, x_m, z_m)
    judged = (wet | damp) & (z_m > site.floor_z_m) & (left_out == 0) & ~improved
    unknown = judged & np.isnan(n_value)
    tested_kpa = np.where(np.isnan(tested_kpa), site.crest_kpa(z_m), tested_kpa)
    depth_m = np.maximum(site.foundation.ground_z_m - z_m, 0)

    known = judged & ~unknown
    na, rl = np.full((2, len(bed)), np.nan)
    found = [
        strength(n, kpa, *beds[index].grading[:2])[1:]
        for n, kpa, index in zip(*(each[known].tolist() for each in (n_value, tested_kpa, bed)))
    ]
    na[known], rl[known] = np.reshape(found, (-1, 2)).T
    loads = np.column_stack([rl, depth_m, total_kpa, effective_kpa])[known].tolist()
    fl = {}
    for motion in site.foundation.coefficients:
        khgl = max(each.coefficients[motion] for each in site.profiles)
        fl[motion] = np.full(len(bed), np.nan)
        fl[motion][known] = [resistance(motion, own, khgl, *rest).fl for own, *rest in loads]

    young_kpa = YOUNG_KPA_PER_N * np.clip(np.nan_to_num(n_value, nan=UNTESTED_N), 1, 50)
    shear_kpa = young_kpa / (2 * (1 + POISSON))
    return State(bed, force, shear_kpa, c_kpa, phi_deg, improved, unknown, na, rl, fl)


def _overburden_kpa(mesh: Mesh, weight_kn_m3: Floats) -> Floats:
    own_kpa = mesh.by_cell(weight_kn_m3) * mesh.thickness_m
    return (np.cumsum(own_kpa, axis=1) - own_kpa / 2)[mesh.filled]
