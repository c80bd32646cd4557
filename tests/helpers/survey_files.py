"""Made-up national cross-section files."""

from functools import cache

import numpy as np
import pytest
from shapely.geometry import LineString

from teibo.core.io.frame import Frame
from teibo.core.io.layers import Feature, Layer
from teibo.core.river.chainage.line import LeveeLine

ZONE = "EPSG:6677"
EAST = {"left": 5100, "right": 5000}
LINES = [
    LeveeLine(bank, "", bank, np.array([[x, 20000], [x, 21000.0]]), np.array([[0, 0], [1000, 1.0]]))
    for bank, x in EAST.items()
]
POINTS = [
    *[(28, -20, 2), (19, -15, 3.2), (24, -10, 2), (1, 0, 7.2), (2, 0, 7), (24, 12, 2)],
    *[(12, 30, 2.3), (16, 40, 0.5), (0, 50, -1), (0, 60, -9999), (25, 88, 2)],
    *[(2, 100, 6), (18, 100, 6.2), (21, 110, 1.5), (28, 120, 1.5)],
]


@cache
def _transformer(source, target):
    return pytest.importorskip("pyproj").Transformer.from_crs(source, target, always_xy=True)


def reproject(xy, source, target):
    if source == target:
        return xy
    return np.column_stack(_transformer(source, target).transform(*xy.T.tolist()))


def frame(courses=tuple(line.xy for line in LINES), crs=ZONE):
    features = [Feature("feature 1", {}, LineString(xy)) for xy in courses]
    return Frame(Layer("levees", features, crs), reproject)


def text(km=0.2, points=POINTS, date=20200101, river="試川", structure=0):
    head = (
        f"{km},200,7.2,6.2,2.3,-9999,{len(points)},2,2,2,2,{structure},{date},8303030001,試,{river}"
    )
    return "\r\n".join([head, *(",".join(map(str, point)) for point in points), ""])
