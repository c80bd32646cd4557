"""Crest and toes, found from profiles whose answers are known."""

import numpy as np
import pytest

from teibo.core.river.terrain.shape import find_shape
from teibo.core.river.terrain.slopes import NoGroundError

pytestmark = pytest.mark.old_libraries

RIVER = [[-80, -3], [-50, -3], [-44, 0], [-15, 0], [-3, 4]]
LAND = [[3, 4], [15, 0], [80, 0]]


def shape(*parts, hwl_m=3.0, **more):
    return find_shape(np.vstack(parts).astype(float), hwl_m, -2.0, **more)


def found(each):
    return each.riverside_toe_x_m, *each.crest_x_m, each.landside_toe_x_m


@pytest.mark.parametrize(
    ("land", "toe_m"),
    [
        (LAND, 15),
        ([[3, 4], [9, 2], [14, 2], [20, 0], [80, 0]], 20),  # a berm
        ([[3, 4], [11, 1.2], [28, 1.2], [31, 0], [99, 0]], 31),  # a wide, low one
        ([[3, 4], [15, 0], [30, 0], [34, -2], [50, -2], [54, 0], [99, 0]], 15),  # a pit
        ([[3, 4], [15, 0], [17, 0], [17, -1], [18.5, -1], [18.5, 0], [80, 0]], 15),  # a lined ditch
        ([[3, 4], [15, 0], [17, -1], [18, -1], [20, 0], [80, 0]], 15),  # an earth one at the toe
        ([[3, 4], [15, 0], [20, 0], [20, -0.5], [80, -0.5]], 15),  # a road and its kerb
        ([[3, 4], [15, 0], [17, 0.3], [80, 0.3]], 15),  # a hollow
        ([[3, 4], [15, 0], [18, -0.3], [80, -0.3]], 15),  # land that falls away
        ([[3, 4], [12, 1], [12, 0], [80, 0]], 12),  # a toe wall
        ([[3, 4], [15, 0], [24, 0], [40, 9], [80, 20]], 15),  # a hill behind
        ([[3, 4], [15, 0], [16, 0], [16, 1.8], [16.1, 1.8], [16.1, 0], [80, 0]], 15),  # a fence
    ],
)
def test_toes_through_what_surveys_hold(land, toe_m):
    assert found(shape(RIVER, land)) == pytest.approx((-15, -3, 3, toe_m), abs=0.15)


def test_a_parapet_is_not_the_crest():
    each = shape(RIVER, [[-3, 5], [-2.6, 5], [-2.6, 4]], LAND)
    assert each.crest_z_m == pytest.approx(4, abs=0.01)
    assert any("spikes" in text for text in each.warnings)


def test_the_model_reaches_the_water_and_ten_heights_inland():
    x_m = shape(RIVER, LAND).surface_xz_m[:, 0]
    assert -55 < x_m[0] < -48
    assert x_m[-1] == pytest.approx(55, abs=0.1)


def test_a_survey_that_ends_past_the_toe_is_extended_and_says_so():
    each = shape(RIVER, [[3, 4], [15, 0], [17, 0]])
    assert each.surface_xz_m[-1] == pytest.approx([55, 0], abs=0.1)
    assert "extended" in each.assumptions[0]


@pytest.mark.parametrize("land", [[[3, 4]], [[3, 4], [5, 3.4]], [[3, 4], [12, 1]]])
def test_a_profile_that_ends_on_the_levee_is_no_data(land):
    with pytest.raises(NoGroundError, match="ends before"):
        shape(RIVER, land)


def test_high_land_is_no_levee_but_a_wide_crest_is_one():
    assert shape(RIVER, [[3, 4], [5, 3.4], [60, 3.4]]).no_levee
    wide = shape(RIVER, [[30, 4], [42, 0], [90, 0]])
    assert (wide.no_levee, wide.landside_toe_x_m) == (False, 42)


@pytest.mark.parametrize("seed", range(5))
def test_a_noisy_raster_profile(seed):
    x = np.arange(-80 + 0.2 * seed, 80, 1.0)
    z = np.interp(x, *np.vstack([RIVER, LAND]).T) + np.random.default_rng(seed).normal(
        0, 0.03, len(x)
    )
    assert found(shape(np.column_stack([x, z]), cell_m=1.0)) == pytest.approx(
        (-15, -3, 3, 15), abs=1
    )


def test_a_rasters_rounded_toe_gets_its_corner_back():
    x = np.arange(-79.5, 80)
    each = shape(np.column_stack([x, np.interp(x, *np.vstack([RIVER, LAND]).T)]), cell_m=1.0)
    assert each.toes_xz_m[1] == pytest.approx([15, 0], abs=0.03)


def test_dutch_lidar_crests_match_their_published_edges(shared):
    folder = shared / "data/dem/dutch_31-1"
    for number in (1, 2, 3, 4, 5, 7):  # 6 and 8 end on a slope
        name = f"profile_{number:04d}.csv"
        xz = np.genfromtxt(folder / "ahn_profielen" / name, delimiter=",").T
        points = np.genfromtxt(
            folder / "kar_profielen" / name, delimiter=",", names=True, dtype=None, encoding="utf-8"
        )
        edges = {row["name"]: row for row in points}
        crest_m = edges["BUK"]["Z"]
        each = find_shape(xz[np.isfinite(xz[:, 1])], crest_m - 1.5, -1.0, cell_m=0.5)
        assert each.crest_z_m == pytest.approx(crest_m, abs=0.35), name
        assert each.crest_x_m == pytest.approx((edges["BUK"]["X"], edges["BIK"]["X"]), abs=1.5), (
            name
        )
        assert each.crest_z_m - each.toes_xz_m[1, 1] > 3, name
