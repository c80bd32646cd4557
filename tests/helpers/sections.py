"""Small sections for tests."""

import copy

from teibo.core.checks.run import check_section
from teibo.core.checks.settings import CheckSettings
from teibo.core.section.file import section_from_dict

SAND = {"retention": "sand", "k_cm_s": 0.01, "unit_weight_kn_m3": 19, "c_kpa": 0, "phi_deg": 35}
FILL = {**SAND, "k_cm_s": 0.002, "c_kpa": 2}
CLAY = {"retention": "clay", "k_cm_s": 1e-6, "unit_weight_kn_m3": 17, "c_kpa": 40, "phi_deg": 0}
SURFACE = [[-15, 0], [0, 0], [12, 4], [17, 4], [29, 0], [69, 0]]


def levee(*foundation, body=FILL, **changes):
    """A 4 m levee with slopes of 1:3; `foundation` is (bottom, soil) pairs."""
    layers = [{"part": "body", "bottom_z_m": 0, **body}]
    layers += [{"part": "foundation", "bottom_z_m": z, **s} for z, s in foundation or [(-7, SAND)]]
    data = {
        "format": "teibo-section/1",
        "name": "test",
        "surface_xz_m": SURFACE,
        "riverside_toe_x_m": 0,
        "landside_toe_x_m": 29,
        "layers": layers,
        "initial_water_table_z_m": -0.5,
        "river_t_h_z_m": [[0, -0.5], [100, -0.5], [118, 3], [124, 3], [131, -0.5], [136, -0.5]],
        "rain_until_h_mm_h": [[100, 1], [124, 10]],
        "history": "simple",
    }
    return copy.deepcopy({**data, **changes})


def check(data, **settings):
    return check_section(section_from_dict(data), CheckSettings(**settings))


def by_id(result):
    return {finding.check: finding for finding in result.findings}


def numbers(result):
    return {
        finding.check: finding.value for finding in result.findings if finding.value is not None
    }


def values(result):
    return [finding.value for finding in result.findings]
