"""The crest of a DEM between two sections. It is at 14 m, the high water at 13."""

import numpy as np
import pytest
import rivers
from shapely.geometry import LineString

# It leaves the crest, which lies at y = -60, for the landside toe.
STRAYING = LineString([(0, -60), (310, -60), (350, -73), (650, -73), (690, -60), (1000, -60)])


def notched(*notches):
    """Each is its middle, its width and its level."""

    def surface(x, y):
        z = rivers.ground(x, y)
        for x_m, width_m, top_m in notches:
            z = np.minimum(z, np.where(np.abs(x - x_m) < width_m / 2, top_m, 99))
        return z

    return surface


def breaks_x_m(surface, line=None, cell=1.0, **more):
    lines = [rivers.centerline(**({"at": line} if line else {}))]
    made = rivers.river(lines=lines, dem=[rivers.raster(surface, cell=cell)], **more)[0]
    terrain = made.levees[0].terrain
    return [terrain.line.point(s)[0] for s in terrain.breaks_m(np.array(terrain.grid_m(100)))]


@pytest.mark.parametrize(("x_m", "width_m", "cell"), [(450, 2, 1), (444.5, 1, 1), (445, 2, 2)])
def test_a_notch_of_a_cell_or_two_gets_a_section(x_m, width_m, cell):
    assert breaks_x_m(notched((x_m, width_m, 12.5)), cell=cell) == [pytest.approx(x_m, abs=0.6)]


def test_only_a_crest_under_the_high_water_gets_one():
    assert breaks_x_m(notched((450, 2, 13.02))) == []
    assert len(breaks_x_m(notched((450, 2, 12.98)))) == 1
    assert breaks_x_m(notched((400, 6, 12.5))) == []  # a section is cut there anyway


def test_a_notch_on_which_a_section_only_borders():
    assert breaks_x_m(notched((402, 2, 12))) == [pytest.approx(402, abs=0.6)]


def test_a_straying_centerline_is_no_dip_and_hides_none():
    assert breaks_x_m(rivers.ground, STRAYING) == []
    assert breaks_x_m(notched((450, 2, 12.5)), STRAYING) == [pytest.approx(450, abs=0.6)]


def test_surveys_do_not_hide_a_notch_between_them():
    surveys = [rivers.survey(x) for x in (400, 500)]
    assert breaks_x_m(notched((450, 2, 12.5)), survey=surveys) == [pytest.approx(450, abs=0.6)]


def test_a_short_hole_counts_only_if_it_hides_the_crest():
    def holed(across_m):
        def surface(x, y):
            hole = (np.abs(x - 450) < 1) & (np.abs(y + 60) < across_m)
            return np.where(hole, np.nan, rivers.ground(x, y))

        return surface

    assert breaks_x_m(holed(1)) == []
    assert breaks_x_m(holed(20)) == [pytest.approx(450, abs=1.5)]


def test_a_narrow_notch_fails_its_stretch():
    parts = rivers.screened(dem=[rivers.raster(notched((450, 2, 12.5)))])["subreaches"]
    (row,) = (row for row in parts if row["status"] == "fail")
    assert row["start_km"] < 0.45 < row["end_km"] and row["governing"] == "overtopping"


def test_each_narrow_dip_under_the_freeboard_gets_a_section():
    dem = [rivers.raster(notched((422, 2, 13.5), (471, 2, 13.4)))]
    cuts = rivers.cuts(dem=dem, design=[{**rivers.DESIGN, "discharge_m3_s": 300}])
    low = {round(cut.km, 3): cut.height_m for cut in cuts if cut.height_m < 3.9}
    assert low == pytest.approx({0.422: 3.5, 0.471: 3.4}, abs=0.02)
