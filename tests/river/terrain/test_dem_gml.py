"""GSI's elevation tiles."""

import io
import random
import zipfile
from contextlib import suppress

import numpy as np
import pytest
from dem_files import CELLS, cells, tile
from fuzzing import damaged

from teibo.core.errors import InputError
from teibo.core.river.terrain.dem import Dem
from teibo.core.river.terrain.dem_gml import is_dem_gml, read_dem_gml

pytestmark = pytest.mark.old_libraries

NAN = np.nan
GRID = [[0.25, 1.25, 2.25], [3.25, 4.25, 5.25]]


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "a.xml").write_bytes(text.encode(encoding))
    (raster,) = read_dem_gml(tmp_path / "a.xml")
    return raster


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp932", "utf-16"])
def test_rows_run_from_the_north_west(tmp_path, encoding):
    raster = read(tmp_path, tile().replace("\n", "\r\n"), encoding)
    assert raster.transform == pytest.approx((139, 0.2, 0, 36.2, 0, -0.1))
    assert cells(raster).tolist() == GRID
    assert raster.read(1, 1, 2, 1).tolist() == [[4.25, 5.25]]


@pytest.mark.parametrize(
    ("system", "code"), [("jgd2000", 4612), ("jgd2011", 6668), ("jgd2024", 6668)]
)
def test_datums(tmp_path, system, code):
    assert read(tmp_path, tile(system=system)).crs == f"EPSG:{code}"


def test_a_list_that_starts_late_and_ends_early(tmp_path):
    raster = read(tmp_path, tile(CELLS[:1], start="1 1"))
    np.testing.assert_equal(cells(raster), [[NAN, NAN, NAN], [NAN, 0.25, NAN]])


def test_what_is_not_ground(tmp_path):
    kinds = ["その他,-1.5", "その他,-9999.", "データなし,0", "内水面,3", "海水面,0", "表層面,2"]
    np.testing.assert_equal(cells(read(tmp_path, tile(kinds))), [[-1.5, NAN, NAN], [NAN, NAN, 2]])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (tile()[:-250], "cut short"),
        (tile([*CELLS, "地表面,1"]), "more heights than"),
        (tile(["地表面,1", "地表面,", "地表面,3"]), "entry 2 "),
        (tile(["地表面,1", "地表面,x"]), "entry 2 "),
        (tile(start="3 0"), "startPoint"),
        (tile(system="tokyo"), "srsName"),
        (tile(high="99999 99999"), "limit of 4,000,000 cells"),
        (tile().replace("+x-y", "+y-x"), "rows from the north-west"),
        (tile().replace("36.0 139.0", "139.0 36.0"), "latitude first"),
        (tile().replace("<Dataset", '<!DOCTYPE d [<!ENTITY a "b">]><Dataset'), "entities"),
        ("<Dataset><RdEdg/></Dataset>", "no elevation tile"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_refusals(tmp_path, text, cause):
    with pytest.raises(InputError, match=rf"a\.xml.*{cause}"):
        cells(read(tmp_path, text))


def test_a_download_of_zips_gives_lidar_and_the_newest_the_say(tmp_path):
    def level(z):
        return [f"地表面,{z}"] * 6

    inner = {
        "FG-GML-5439-00-00-DEM5B-20240101.xml": tile(level(1), date="2024-01-01"),
        "FG-GML-5439-00-00-DEM5A-20100101.xml": tile(level(2), date="2010-01-01"),
        "FG-GML-5439-00-00-DEM5A-20200101.xml": tile(level(3)[:5]),
        "FG-GML-5439-00-01-DEM5A-20200101.xml": tile(level(4), west=139.6),
        "fmdid15-3101.xml": "<MD_Metadata/>",
    }
    path = tmp_path / "標高 データ.zip"
    path.write_bytes(zipped({"a/FG-GML-5439-00-DEM5A.zip": zipped(inner)}))
    for source in (path, tmp_path):
        assert is_dem_gml(source)
        dem = Dem(read_dem_gml(source), "EPSG:6668", lambda xy, *_: xy)
        points = np.array([[139.1, 36.15], [139.5, 36.05], [139.9, 36.1], [141, 36.1]])
        np.testing.assert_equal(dem.elevations_m(points), [3, 2, 4, NAN])


def test_other_files_are_not_taken_for_tiles(tmp_path):
    (tmp_path / "log.xml").write_text("<ボーリング情報/>", "utf-8")
    (tmp_path / "dem.tif").write_bytes(b"II*\0")
    assert not any(map(is_dem_gml, [tmp_path, *tmp_path.iterdir(), tmp_path / "none.xml"]))


def test_heights_are_read_when_asked_for_and_few_are_kept(tmp_path):
    paths = [tmp_path / f"{number}.xml" for number in range(3)]
    for path in paths:
        path.write_text(tile(high="1999 1999"), "utf-8")
    rasters = read_dem_gml(tmp_path)
    assert [raster.read(0, 0, 1, 1).item() for raster in rasters] == [0.25] * 3
    for path in paths:
        path.write_text(tile(["地表面,9"], high="1999 1999"), "utf-8")
    assert [raster.read(0, 0, 1, 1).item() for raster in rasters[::-1]] == [0.25, 0.25, 9]


def test_a_real_tile(shared):
    (raster,) = read_dem_gml(shared / "data/dem")
    z_m = cells(raster)
    assert (z_m.shape, np.isnan(z_m).sum()) == ((150, 225), 586)
    assert (z_m[0, 0], z_m[0, 1], z_m[-1, -1]) == (851.2, 851.3, 897.4)
    cell = 0.2 / 3600
    assert raster.transform == pytest.approx((138.175, cell, 0, 36 + 1 / 60, 0, -cell), abs=1e-9)


def test_damaged_tiles(tmp_path):
    rng, good = random.Random(1), 0
    plain = tile().encode()
    for name, data in [("a.xml", plain)] * 500 + [("a.zip", zipped({"a.xml": plain}))] * 100:
        (tmp_path / name).write_bytes(damaged(rng, data))
        with suppress(InputError):
            for raster in read_dem_gml(tmp_path / name):
                assert not np.isinf(cells(raster)).any()
                good += is_dem_gml(tmp_path / name)
    assert 0 < good < 600
