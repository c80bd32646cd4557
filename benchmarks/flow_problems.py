"""Published flow problems, solved with the product's own mesh, equations and time stepping."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import ellipk

from ..core.base.arrays import Bools, Floats
from ..core.checks.seepage.flow.equations import Equations
from ..core.checks.seepage.flow.flood import Seepage
from ..core.checks.seepage.flow.grading import levee_mesh
from ..core.checks.seepage.flow.mesh import Mesh, build_mesh
from ..core.checks.seepage.flow.newton import Boundary, Newton
from ..core.checks.seepage.flow.stepping import Stage, TimeStepper
from ..core.checks.seepage.flow.works import well_nodes, with_barriers
from ..core.section.model import SoilLayer, Zone
from ..core.section.retention import tabulated
from ..core.section.soil import Soil
from ..core.section.strata import build_strata
from ..core.section.works.build import build
from ..core.section.works.catalog import Work
from ..core.section.works.seals import PILE_MODEL_M
from .slip_problems import block, soil


def _box(width_m: float, height_m: float, material: Soil, dx_m: float, dz_m: float) -> Mesh:
    strata = build_strata(block([[0, height_m], [width_m, height_m]], 0, material))
    columns_m = np.linspace(0, width_m, round(width_m / dx_m) + 1)
    return build_mesh(strata, columns_m, lambda x, z: np.full(len(x), dz_m), 0.0)


def _held(fixed: Bools, psi_m: Any, open_: Any = False, inflow: Any = 0.0) -> Boundary:
    return Boundary(fixed, np.where(fixed, psi_m, 0.0), ~fixed & open_, inflow + 0.0 * fixed)


def _march(mesh: Mesh, soils: list[Soil], psi_m: Any, tolerance_m: float = 1e-4) -> TimeStepper:
    return TimeStepper(Newton(Equations(mesh, soils), tolerance_m), psi_m + 0 * mesh.z_m)


def _haverkamp(theta_r: float, theta_s: float, a: float, b: float, c: float, d: float) -> Any:
    """θ = θr + (θs − θr)·a/(a + s^b) and kr = c/(c + s^d), with s in cm."""
    s_cm = np.linspace(0, 150, 601)
    theta = theta_r + (theta_s - theta_r) * a / (a + s_cm**b)
    return tabulated(list(s_cm / 100), list(theta), list(c / (c + s_cm**d)))


def celia() -> dict[str, Any]:
    """Celia, Bouloutas and Zarba (1990): infiltration into a column, after 360 s. In cm."""
    sand = soil(retention=_haverkamp(0.075, 0.287, 1.611e6, 3.96, 1.175e6, 4.74), k_cm_s=0.00944)
    mesh = _box(0.004, 0.4, sand, 0.004, 0.004)
    top = mesh.z_m > 0.4 - 1e-9
    march = _march(mesh, [sand], -0.615, 1e-6)
    boundary = _held(top | (mesh.z_m == 0), np.where(top, -0.207, -0.615))
    march.run(lambda _: boundary, [Stage(0.1, 0.1 / 720)])
    depths_m = np.array([0.05, 0.10, 0.15, 0.20])
    equations = Equations(mesh, [sand])
    before, after = (equations.state(march.psi_m[i]).water_m2.sum() for i in (0, -1))
    return {
        "heads_cm": 100 * mesh.sample(march.psi_m[-1], np.full(4, 0.002), 0.4 - depths_m),
        "stored_cm": 100 * (after - before) / 0.004,
        "balance": march.balance_error(),
    }


# Measured water table (x, height) in cm, by hour: Vauclin, Khanji and Vachaud (1979), figure 10.
VAUCLIN_CM = {
    2: [(28, 78), (100, 72)],
    3: [(2, 102), (70, 93), (160, 75)],
    4: [(2, 112), (70, 103), (130, 90), (161, 82)],
    8: [(2, 121), (36, 120), (70, 114), (130, 102), (161, 95)],
}


def vauclin() -> dict[int, Floats]:
    """Recharge of a water table: its height in cm at the measured points."""
    sand = soil(retention=_haverkamp(0, 0.3, 40000, 2.9, 2.99e6, 5.0), k_cm_s=35 / 3600)
    mesh = _box(3, 2, sand, 0.1, 0.0625)
    inflow = np.zeros(len(mesh.z_m))
    inflow[mesh.tops[:6]] = 0.148 * np.array([0.05, 0.1, 0.1, 0.1, 0.1, 0.05])
    boundary = _held((mesh.x_m == 3) & (mesh.z_m <= 0.65), 0.65 - mesh.z_m, inflow=inflow)
    march = _march(mesh, [sand], 0.65 - mesh.z_m)
    march.run(lambda _: boundary, [Stage(hour, 0.05) for hour in VAUCLIN_CM])
    time_h = np.array(march.time_h)
    tables_m = Seepage(mesh, time_h, time_h, np.array(march.psi_m), 0).phreatic_z_m
    return {
        hour: 100
        * np.interp(np.array(points)[:, 0] / 100, mesh.column_x_m, tables_m[time_h == hour][0])
        for hour, points in VAUCLIN_CM.items()
    }


TRACY_L_M, TRACY_A_1_M, TRACY_KS_M_S = 15.24, 0.328, 1e-5


def tracy_exact(
    x_m: Floats, z_m: Floats, time_s: float, dry_m: float = -15.24, side: float = TRACY_L_M
) -> Floats:
    """Tracy (2006): exact pressure head in a square of exponential soil."""
    a = TRACY_A_1_M
    dry, c = np.exp(a * dry_m), 0.30 * a / TRACY_KS_M_S
    b = np.hypot(a / 2, np.pi / side)
    k = np.arange(1, 201)[:, None]
    wave = k * np.pi / side
    decay = (b**2 + wave**2) / c
    series = ((-1.0) ** k * wave / decay * np.sin(wave * z_m) * np.exp(-decay * time_s)).sum(axis=0)
    shape = np.sinh(b * z_m) / np.sinh(b * side) + 2 / (side * c) * series
    return (
        np.log(dry + (1 - dry) * np.sin(np.pi * x_m / side) * np.exp(a * (side - z_m) / 2) * shape)
        / a
    )


def tracy(
    cell_m: float, time_s: float, dry_m: float = -15.24, side: float = TRACY_L_M
) -> tuple[Mesh, Floats]:
    """Our pressure head at a time, which may be infinite."""
    suction_m = np.linspace(0, 17, 3401)
    decay = np.exp(-TRACY_A_1_M * suction_m)
    curve = tabulated(list(suction_m), list(0.15 + 0.30 * decay), list(decay))
    material = soil(retention=curve, k_cm_s=100 * TRACY_KS_M_S)
    mesh = _box(side, side, material, side / round(16 / cell_m), cell_m)
    top = mesh.z_m > side - 1e-9
    edge = top | (mesh.z_m == 0) | (mesh.x_m == 0) | (mesh.x_m == side)
    boundary = _held(
        edge, np.where(top, tracy_exact(mesh.x_m, np.full(1, side), np.inf, dry_m, side), dry_m)
    )
    march = _march(mesh, [material], dry_m, 1e-6)
    if time_s == np.inf:
        march.settle(boundary)
    else:
        hours = time_s / 3600
        march.run(lambda _: boundary, [Stage(hours, hours / 100)], scale=1e3)
    return mesh, march.psi_m[-1]


def tracy_centre_line(time_s: float, cell_m: float = 0.25) -> tuple[Floats, Floats]:
    """Ours and the exact head, at a quarter, half and three quarters of the height."""
    mesh, psi_m = tracy(cell_m, time_s)
    points = np.full(3, TRACY_L_M / 2), TRACY_L_M * np.array([0.25, 0.5, 0.75])
    return mesh.sample(psi_m, *points), tracy_exact(*points, time_s)


def space_errors(cells_m: tuple[float, ...] = (1, 0.5, 0.25)) -> list[float]:
    """Root mean square error of head in Tracy's steady state, on a 16 m square with edges at −2 m.

    At the published −15.24 m the head all but jumps at the edges, and no order shows.
    """
    errors = []
    for cell_m in cells_m:
        mesh, psi_m = tracy(cell_m, np.inf, dry_m=-2, side=16)
        exact_m = tracy_exact(mesh.x_m, mesh.z_m, np.inf, dry_m=-2, side=16)
        errors.append(float(np.sqrt(np.mean((psi_m - exact_m) ** 2))))
    return errors


def time_errors(steps: tuple[int, ...] = (10, 20, 40)) -> list[float]:
    """Error in the slowest mode of a saturated bar, which decays as exp(−k·π²·t / (Ss·L²))."""
    material = soil(specific_storage_1_m=0.1, k_cm_s=0.1 / 36)
    mesh = _box(1, 0.01, material, 0.005, 0.01)
    wave = np.sin(np.pi * mesh.x_m)
    boundary = _held((mesh.x_m == 0) | (mesh.x_m == 1), 5 - mesh.z_m)
    errors = []
    for count in steps:
        march = _march(mesh, [material], 5 + wave - mesh.z_m, 1e-9)
        march.run(lambda _: boundary, [Stage(0.1, 0.1 / count)], scale=1e3)
        exact_m = 5 + wave * np.exp(-(np.pi**2) * 0.1) - mesh.z_m
        errors.append(float(np.abs(march.psi_m[-1] - exact_m).max()))
    return errors


def _confined(section: Any, scale: float, half_width_m: float) -> tuple[Mesh, float, Floats]:
    """A layer 20 m thick under 10 m of head, on the mesh that a levee gets: mesh, flow, head."""
    strata = build_strata(section)
    mesh = levee_mesh(section, strata, scale)
    top = mesh.z_m > -1e-9
    upstream = top & (mesh.x_m <= -half_width_m + 1e-9)
    march = _march(mesh, strata.soils, 5 - mesh.z_m, 1e-6)
    march.settle(_held(upstream | (top & (mesh.x_m >= half_width_m - 1e-9)), 1 + 10.0 * upstream))
    return mesh, float(march.inflow_m2_h[upstream].sum()), march.psi_m[0] + mesh.z_m - 1


def _exit_gradient(mesh: Mesh, head_m: Floats, x_m: Any) -> Floats:
    x = np.array(x_m, float)
    return mesh.sample(head_m, x, np.full(len(x), -0.5)) / 0.5


def sheet_pile(depth_m: float, scale: float = 1.0, k_ratio: float = 1.0) -> dict[str, float]:
    """Flow, head under the tip and exit gradient, with k = 1 m/h; `k_ratio` is kx/kz."""
    half_m = 0.01
    outline = np.array([[-half_m, 1], [half_m, 1], [half_m, -depth_m], [-half_m, -depth_m]])
    sand = soil(k_cm_s=np.sqrt(k_ratio) / 36, k_vertical_cm_s=1 / np.sqrt(k_ratio) / 36)
    zones = (Zone(outline, soil(k_cm_s=1e-12)),)
    section = block([[-200, 0], [200, 0]], -20, sand, (-15, 15), zones)
    mesh, flow, head_m = _confined(section, scale, half_m)
    return {
        "flow": flow,
        "tip_head": float(mesh.sample(head_m, np.zeros(1), np.full(1, -depth_m - 0.5))[0]),
        "exit_gradient": float(_exit_gradient(mesh, head_m, [half_m])[0]),
    }


def built_cutoff(depth_m: float, scale: float = 1.0, k_cm_s: float = 1 / 36) -> dict[str, float]:
    """The same with the catalog's cutoff, of the manual's equivalent permeability; per unit k."""
    section = block([[-200, 0], [200, 0]], -20, soil(k_cm_s=k_cm_s), (-PILE_MODEL_M / 2, 15))
    section = with_barriers(build(section, [Work("cutoff", {"depth_m": depth_m})]))
    mesh, flow, head_m = _confined(section, scale, PILE_MODEL_M / 2)
    return {
        "flow": flow / (36 * k_cm_s),
        "tip_head": float(mesh.sample(head_m, np.zeros(1), np.full(1, -depth_m - 0.5))[0]),
        "exit_gradient": float(_exit_gradient(mesh, head_m, [PILE_MODEL_M / 2])[0]),
    }


def full_cutoff_m2_h() -> float:
    """The flow through piles that close the whole layer, of gravel that loses no head."""
    section = block([[-200, 0], [200, 0]], -20, soil(k_cm_s=10), (-PILE_MODEL_M / 2, 15))
    rock = SoilLayer("foundation", np.array([[0, -22.0]]), soil(k_cm_s=1e-10, kind="rock"))
    section = replace(section, layers=(*section.layers, rock))
    section = with_barriers(build(section, [Work("cutoff", {"depth_m": 20})]))
    return _confined(section, 1.0, PILE_MODEL_M / 2)[1]


def relief_wells(spacing_m: float) -> float:
    """Head at a row of wells, 0.3 m across, through a sealed aquifer 30 m from 3 m of head."""
    section = block([[0, 0], [200, 0]], -5, soil(), (0, 29))
    section = build(section, [Work("relief_wells", {"spacing_m": spacing_m, "depth_m": 5})])
    strata = build_strata(section)
    mesh = levee_mesh(section, strata, 1.0)
    march = _march(mesh, strata.soils, 1 - mesh.z_m, 1e-6)
    river = _held(mesh.column == 0, 3 - mesh.z_m)
    march.settle(river._replace(wells=well_nodes(section, strata, mesh)))
    return float(mesh.sample(march.psi_m[0] + mesh.z_m, np.full(1, 30.0), np.full(1, -2.5))[0])


def relief_wells_exact(spacing_m: float) -> float:
    """The head midway between them, summed in plan over the wells and their images."""
    y_m = spacing_m * np.arange(-200_000, 200_001)

    def drawdown(at_m: float) -> float:
        return float(np.log(np.hypot(60, y_m - at_m) / np.abs(y_m - at_m)).sum())

    return 3 * (1 - drawdown(spacing_m / 2) / drawdown(0.15))


def sheet_pile_exact(depth_m: float) -> dict[str, float]:
    """Harr (1962)."""
    m = np.sin(np.pi * depth_m / 40)
    return {
        "flow": 10 * ellipk(1 - m**2) / (2 * ellipk(m**2)),
        "tip_head": 5.0,
        "exit_gradient": np.pi * 10 / (80 * m * ellipk(m**2)),
    }


def flat_dam(scale: float = 1.0) -> tuple[float, Floats]:
    """Flow under a base 20 m wide, and exit gradients 12, 15 and 20 m from its centre."""
    mesh, flow, head_m = _confined(block([[-150, 0], [150, 0]], -20, soil(), (-10, 10)), scale, 10)
    return flow, _exit_gradient(mesh, head_m, [12, 15, 20])


def rectangular_dam() -> tuple[float, float]:
    """Flow and the top of the seepage face: 10 m long, 10 m and 2 m of water, k = 1 m/h."""
    suction_m = np.linspace(0, 0.3, 31)
    kr = np.maximum(np.exp(-suction_m / 0.04), 1e-3)  # next to no capillary zone
    sand = soil(retention=tabulated(list(suction_m), list(0.3 * kr), list(kr)))
    strata = build_strata(block([[0, 10], [10, 10]], 0, sand))
    columns_m = 10 * np.sin(np.linspace(0, np.pi / 2, 50))
    mesh = build_mesh(strata, columns_m, lambda x, z: np.full(len(x), 0.125), 0.0)
    upstream, face = mesh.column == 0, mesh.column == len(columns_m) - 1
    level_m = np.where(upstream, 10, 2)
    march = _march(mesh, [sand], 10 - 0.4 * mesh.x_m - mesh.z_m)
    march.settle(_held(upstream | (face & (mesh.z_m <= 2)), level_m - mesh.z_m, face))
    leaving = face & (march.inflow_m2_h < -1e-9)
    return float(march.inflow_m2_h[upstream].sum()), float(mesh.z_m[leaving].max())
