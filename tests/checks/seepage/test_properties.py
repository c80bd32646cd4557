"""What must hold for any section, tried on seeded random ones."""

import copy

import numpy as np
import pytest
from sections import check, numbers, values

from teibo.benchmarks.random_sections import random_section
from teibo.core.checks.seepage.check import solve
from teibo.core.checks.seepage.flow.grading import levee_mesh
from teibo.core.checks.seepage.settings import DEFAULT
from teibo.core.checks.settings import CheckSettings
from teibo.core.section import ground
from teibo.core.section.file import section_from_dict
from teibo.core.section.strata import build_strata

SEEDS = range(8)


def solved(data):
    return solve(section_from_dict(data), CheckSettings(), DEFAULT)


def moved(points, dx, dz):
    return (np.array(points) + np.array([dx, dz])).tolist() if np.ndim(points) else points + dz


@pytest.mark.parametrize("seed", range(100, 160))
def test_hard_sections_finish_and_keep_their_water(seed):
    outcome = solved(random_section(seed))
    assert all(finding.status != "error" for finding in outcome.findings)
    assert outcome.facts["water_balance_error"] < 0.01


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.old_libraries
def test_the_mesh_fills_the_section_once(seed):
    section = section_from_dict(random_section(seed))
    mesh = levee_mesh(section, build_strata(section), 1.0)
    (x0, x1, x2), (z0, z1, z2) = mesh.x_m[mesh.triangles].T, mesh.z_m[mesh.triangles].T
    areas = ((x1 - x0) * (z2 - z0) - (x2 - x0) * (z1 - z0)) / 2
    x, z = section.surface_xz_m.T
    depth = z - ground.level(section.layers[-1].bottom_xz_m, x)
    assert areas.min() > 0
    assert areas.sum() == pytest.approx(np.diff(x) @ (depth[1:] + depth[:-1]) / 2, rel=1e-5)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_shift_of_origin_changes_nothing(seed):
    data, dx, dz = random_section(seed), -31234.56, 876.54
    shifted = copy.deepcopy(data)
    shifted["surface_xz_m"] = moved(data["surface_xz_m"], dx, dz)
    shifted["river_t_h_z_m"] = moved(data["river_t_h_z_m"], 0, dz)
    shifted["initial_water_table_z_m"] += dz
    shifted["riverside_toe_x_m"] += dx
    shifted["landside_toe_x_m"] += dx
    for layer in shifted["layers"]:
        layer["bottom_z_m"] = moved(layer["bottom_z_m"], dx, dz)
    for zone in shifted["zones"]:
        zone["polygon_xz_m"] = moved(zone["polygon_xz_m"], dx, dz)
    assert numbers(solved(shifted)) == pytest.approx(numbers(solved(data)), rel=1e-4, abs=1e-6)


@pytest.mark.parametrize("seed", SEEDS)
def test_stronger_soil_never_lowers_fs(seed):
    data = random_section(seed)
    before = values(solved(data))[:2]
    layer = data["layers"][seed % len(data["layers"])]
    layer["c_kpa"] += 3
    layer["phi_deg"] += 2
    for weaker, stronger in zip(before, values(solved(data))):
        assert stronger >= weaker * 0.998  # the search stops within about this of its minimum


@pytest.mark.parametrize("seed", SEEDS)
def test_splitting_a_layer_changes_nothing_beyond_mesh_error(seed):
    data = random_section(seed)
    before = numbers(solved(data))
    last = data["layers"][-1]
    data["layers"].insert(-1, {**last, "bottom_z_m": moved(last["bottom_z_m"], 0, 0.7)})
    assert numbers(solved(data)) == pytest.approx(before, rel=0.02, abs=0.005)


@pytest.mark.parametrize("seed", SEEDS)
def test_bishop_is_fellenius_where_nothing_has_friction(seed):
    data = random_section(seed)
    for soil in data["layers"] + data["zones"]:
        soil.update(phi_deg=0, c_kpa=soil["c_kpa"] + 60)
    found = check(data, bishop=True).to_dict()
    assert found["fs_landside_bishop"] == pytest.approx(found["fs_landside"], rel=0.01)
