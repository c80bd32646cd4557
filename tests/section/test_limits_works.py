"""Countermeasures (河川堤防の構造検討の手引き 4.4; ドレーン工設計マニュアル 2.3, 2.4)."""

import numpy as np
import pytest
from limits import OVER, UNDER, around, verdicts
from sections import FILL, SURFACE, by_id, levee

from teibo.core.checks.groups import CRITERIA
from teibo.core.checks.seepage.check import solve
from teibo.core.checks.seepage.countermeasure_checks import drain_finding, drain_path
from teibo.core.checks.seepage.settings import DEFAULT
from teibo.core.checks.settings import CheckSettings
from teibo.core.errors import InputError
from teibo.core.section.file import section_from_dict


def built(measure, body=FILL, **sizes):
    return section_from_dict(levee(body=body, works=[{"measure": measure, **sizes}]))


@pytest.mark.parametrize(("name", "expected"), [("drain_gradient", UNDER), ("cover_uplift", OVER)])
def test_a_value_on_its_limit(name, expected):
    assert verdicts(CRITERIA[name]) == expected


@pytest.mark.parametrize("land_m", [0, 1.1, 4.3, 101.7])
def test_the_mean_gradient_to_a_drain_stays_under_three_tenths(land_m):
    """The river stands 3 m over the drain's base, and meets the slope 20 m from the toe."""

    def status(width_m):
        data = levee(
            (land_m - 7, FILL),
            surface_xz_m=[[x, z + land_m] for x, z in SURFACE],
            river_t_h_z_m=[[0, land_m], [9, land_m + 3]],
            initial_water_table_z_m=land_m,
            works=[{"measure": "drain", "width_m": width_m}],
        )
        data["layers"][0]["bottom_z_m"] = land_m
        return drain_finding(drain_path(section_from_dict(data))).status

    assert [status(width_m) for width_m in around(10)] == UNDER


@pytest.mark.parametrize("work", [("drain", "width_m"), ("blanket", "length_m")])
def test_a_drain_or_a_blanket_is_half_a_metre_thick_at_least(work):
    measure, key = work
    assert built(measure, **{key: 6}).works[0].size("thickness_m") == 0.5
    with pytest.raises(InputError, match="thickness_m"):
        built(measure, **{key: 6}, thickness_m=0.499)


def test_the_constants_of_drains_and_fill():
    stone = built("drain", width_m=4).drains[0].soil
    assert (stone.k_cm_s, stone.specific_storage_1_m) == (1e-2, 1e-4)
    assert (stone.unit_weight_kn_m3, stone.c_kpa, stone.phi_deg) == (2.0 * 9.8, 1, 40)
    for side, expected in (("landside", (1e-3, 1e-4)), ("riverside", (1e-5, 1e-3))):
        fill = built(f"enlargement_{side}", {**FILL, "k_cm_s": 1e-4}, width_m=3).zones[0].soil
        assert (fill.k_cm_s, fill.specific_storage_1_m) == expected


def test_a_barrier_leaks_as_its_material_does():
    """ks = kv·ts/t: a sheet is 1e-8 cm/s over 1 mm, and a pile 1e-7 cm/s over 1 cm."""
    (pile,), (sheet,) = built("cutoff", depth_m=5).barriers, built("cover_riverside").barriers
    assert pile.k_cm_s == pytest.approx(1e-7 * np.ptp(pile.polygon_xz_m[:, 0]) / 0.01)
    assert sheet.k_cm_s == pytest.approx(1e-8 * 0.1 / 0.001)
    assert built("paving").barriers[0].k_cm_s == pytest.approx(1e-5)


@pytest.mark.parametrize(("ratio", "status"), [(0.995, "fail"), (1.005, "pass")])
def test_a_cover_outweighs_the_water_under_it(ratio, status):
    """With the water table on the slope's surface, G/W is the soil's weight over water's."""
    data = levee(
        body={**FILL, "unit_weight_kn_m3": 9.8 * ratio},
        surface_xz_m=[*SURFACE[:4], [19, 3.5], [69, 3.5]],
        landside_toe_x_m=19,
        landside_edge="held",
        river_t_h_z_m=[[0, 3], [1, 3]],
        initial_water_table_z_m=3,
        rain_until_h_mm_h=[],
        works=[{"measure": "cover_riverside"}],
    )
    section = section_from_dict(data)
    found = by_id(solve(section, CheckSettings(), DEFAULT))["cover_uplift"]
    assert (found.status, found.value) == (status, pytest.approx(ratio, abs=0.003))
