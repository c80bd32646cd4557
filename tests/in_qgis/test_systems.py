"""Coordinate systems still work when the thread that first asked QGIS for them has ended."""

import sqlite3
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import numpy as np
import pytest
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsVectorLayer,
)
from structure_rows import EXAMPLES

from teibo.core.io.tables import Table
from teibo.processing_provider.reading import Reprojector
from teibo.processing_provider.writing import write_geopackage

ZONE_VII, ITS_ORIGIN = "EPSG:6675", [137 + 10 / 60, 36]


def in_a_thread(work, meanwhile=lambda: None):
    with ThreadPoolExecutor(1) as pool:
        found = pool.submit(work).result()
        meanwhile()
    time.sleep(0.3)  # QGIS cleans up after Python has let go of the thread
    return found


def spoil():
    """As another tool's background task does, whose layer is then put on the map."""

    def use():
        systems = map(QgsCoordinateReferenceSystem, (ZONE_VII, "EPSG:4326"))
        QgsCoordinateTransform(*systems, QgsCoordinateTransformContext()).transform(0, 0)

    in_a_thread(use, use)


@pytest.fixture(autouse=True)
def empty_caches(processing):
    def empty():
        QgsCoordinateReferenceSystem.invalidateCache()
        QgsCoordinateTransform.invalidateCache()

    empty()
    yield
    empty()


def test_points_are_moved():
    def origin():
        return Reprojector(QgsCoordinateTransformContext())(np.zeros((1, 2)), ZONE_VII, "EPSG:4326")

    spoil()
    assert in_a_thread(origin)[0] == pytest.approx(ITS_ORIGIN)


def test_a_geopackage_gets_its_system(tmp_path):
    path = tmp_path / "points.gpkg"
    table = Table("points", {"km": float}, [{"km": 1.0}], "Point", [np.zeros((1, 2))])
    spoil()
    in_a_thread(lambda: write_geopackage(path, [table], ZONE_VII, QgsCoordinateTransformContext()))
    with closing(sqlite3.connect(path)) as file:
        assert file.execute("SELECT srs_id FROM gpkg_geometry_columns").fetchall() == [(6675,)]


def test_an_algorithm_leaves_qgis_able_to_use_its_system(processing, tmp_path):
    path = str(tmp_path / "dams.gpkg")
    given = {"DAMS": str(EXAMPLES / "dams.csv"), "OUTPUT": path, "SIZING": False}
    names = []

    def show():
        names.append(QgsVectorLayer(path).crs().authid())
        assert QgsCoordinateReferenceSystem(names[0]).toWkt()

    in_a_thread(lambda: processing.run("teibo:check_dams", given), show)
    assert "JGD2011" in in_a_thread(lambda: QgsCoordinateReferenceSystem(names[0]).toWkt())
