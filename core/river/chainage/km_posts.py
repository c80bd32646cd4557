"""Km posts (距離標): a layer of points, or a table of both banks' plane coordinates."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from shapely.geometry import Point

from ...base.arrays import Bools, Floats
from ...base.feedback import Feedback
from ...base.language import input_error, tr
from ...borings.fields import LAT, LON, NAME
from ...errors import InputError
from ...io.crs import LON_LAT, is_tokyo, tokyo_to_jgd2011
from ...io.field import Field
from ...io.frame import Frame, coordinates, simple_parts
from ...io.layers import Layer
from ...io.records import Record, records
from ...io.units import LENGTH
from .fields import BANK, KM, RIVER, bank_of, river_of
from .line import LeveeLine

_PLANE_M = (-1e7, 1e7)
_PAIRS = {  # no-tr
    "left": (
        Field("left_x", "左岸X 左岸X座標 LX", LENGTH, _PLANE_M),
        Field("left_y", "左岸Y 左岸Y座標 LY", LENGTH, _PLANE_M),
    ),
    "right": (
        Field("right_x", "右岸X 右岸X座標 RX", LENGTH, _PLANE_M),
        Field("right_y", "右岸Y 右岸Y座標 RY", LENGTH, _PLANE_M),
    ),
}
_COORDINATES = (*_PAIRS["left"], *_PAIRS["right"])
_DATUM, _REMOVED = Field("datum", "測地系 測地基準系 geodetic_datum"), Field("撤去日")
POST_FIELDS = (KM, *_COORDINATES, RIVER, _DATUM)
ON_LEVEE_M = 100.0  # a post may stand on the land behind its levee
_ZONES = tuple(f"EPSG:{code}" for code in range(6669, 6688))
_TOKYO_ZONES = tuple(f"EPSG:{code}" for code in range(30161, 30180))
_TOKYO_LON_LAT = "EPSG:4301"
_ASIDE_M = 10.0  # posts and a traced line differ by this much in any case
_ALONG_M = 250.0  # over half of the shift between the datums


@dataclass(frozen=True, eq=False)
class Post:
    where: str
    river: str
    bank: str  # blank where the layer does not say
    km: float
    xy: Floats  # in the frame


def read_posts(layer: Layer, frame: Frame, lines: Sequence[LeveeLine] = ()) -> list[Post]:
    """The km posts near the river, less removed ones. `lines` reveal an unstated Tokyo datum."""
    fields = (KM, NAME, RIVER, BANK, LON, LAT, _DATUM, *_COORDINATES, _REMOVED)
    rows = records(layer, optional=fields)
    rows = [row for row in rows if not row.has(_REMOVED)]
    tokyo = _datums(rows)
    if any(row.has(field) for row in rows for field in _COORDINATES):
        posts = _from_pairs(layer.name, rows, tokyo, frame)
    else:
        frame.check_overlap(layer, Feedback())  # for its refusal of swapped axes
        posts = [post for each in zip(rows, tokyo) for post in _from_point(*each, layer, frame)]
    if not posts:
        raise input_error(
            "{file}: it holds no km posts; give points with km and bank, or a table with KP, "
            "LX, LY, RX and RY",
            file=layer.name,
        )
    near = [post for post in posts if _in_box(post.xy, frame)]
    if not near:
        raise input_error(
            "{file}: none of its posts is near the centerlines; check its CRS", file=layer.name
        )
    # A layer's own CRS has placed its points, whatever a column calls the Tokyo datum.
    sure = {row.where for row, old in zip(rows, tokyo) if old is False or (old and not layer.crs)}
    if _fit_better_shifted([post for post in near if post.where not in sure], frame, lines):
        raise _unstated_datum(layer.name)
    return near


def square_to_centerline(xy: Floats, frame: Frame) -> Floats:
    """A unit normal of the nearest centerline, to either side."""
    point = Point(xy)
    line = min(frame.lines.geoms, key=point.distance)
    at_m = line.project(point)
    back, on = (line.interpolate(max(at_m + step_m, 0)).coords[0] for step_m in (-50, 50))
    normal = np.array([back[1] - on[1], on[0] - back[0]])
    return normal / max(float(np.hypot(*normal)), 1e-9)


def _km(row: Record) -> float:
    return row.km(NAME if row.has(NAME) and not row.has(KM) else KM)


def _datums(rows: Sequence[Record]) -> list[bool | None]:
    """Whether each row is on the Tokyo datum. Merged cells state it on their first row only."""
    found: list[bool | None] = []
    tokyo = None
    for row in rows:
        if row.has(_DATUM) and (tokyo := is_tokyo(row.text(_DATUM))) is None:
            raise row.error(
                "the datum '{datum}' is not known; write Tokyo (日本測地系) or JGD2011 "
                "(世界測地系)",
                datum=row.text(_DATUM)[:40],
            )
        found.append(tokyo)
    return found


def _from_tokyo(lon_lat: Floats, frame: Frame) -> Floats:
    """Tokyo longitudes and latitudes in the frame. The shells' own shifts depend on their grids."""
    known = np.isfinite(lon_lat).all(axis=1)
    xy = np.full(lon_lat.shape, np.inf)
    if known.any():
        shifted = np.array([tokyo_to_jgd2011(*each) for each in lon_lat[known].tolist()])
        xy[known] = frame.reproject(shifted, LON_LAT, frame.crs)
    return xy


def _fit_better_shifted(posts: Sequence[Post], frame: Frame, lines: Sequence[LeveeLine]) -> bool:
    """Whether these look like Tokyo coordinates taken for JGD2011. Where a river runs the way of
    the shift they stay on its levees, and only their km tell."""
    if not posts or not lines:
        return False
    xy = np.array([post.xy for post in posts])
    shifted = _from_tokyo(frame.reproject(xy, frame.crs, LON_LAT), frame)
    given, moved = _misfit_m(posts, xy, lines), _misfit_m(posts, shifted, lines)
    if given is None or moved is None or moved[0] > ON_LEVEE_M:
        return False
    (aside_m, along_m), (moved_aside_m, moved_along_m) = given, moved
    nearer = 2 * moved_aside_m + _ASIDE_M < aside_m and moved_along_m < along_m + _ALONG_M
    return nearer or (moved_aside_m <= aside_m + _ASIDE_M and moved_along_m + _ALONG_M < along_m)


def _misfit_m(posts: Sequence[Post], xy: Floats, lines: Sequence[LeveeLine]) -> list[float] | None:
    """How far posts usually lie beside their centerline, and along it from their own km."""
    nearest: dict[tuple[int, float], tuple[float, float]] = {}
    for number, line in enumerate(lines):
        for post, at in zip(posts, xy):
            mine = line.is_named(post.river, [post.bank or line.bank])
            if mine and line.knots[0, 1] <= post.km <= line.knots[-1, 1]:
                s_m, aside_m = line.locate(at)
                misfit_m = abs(aside_m), 1000 * abs(line.km(s_m) - post.km)
                # Posts that name no bank come in twos, of which one is across the river.
                nearest[number, post.km] = min(misfit_m, nearest.get((number, post.km), misfit_m))
    return np.median(list(nearest.values()), axis=0).tolist() if nearest else None


def _unstated_datum(name: str) -> InputError:
    return input_error(
        "{file}: its posts fit the centerlines better on the old Tokyo datum, some 400 m away. "
        "If they are on it, give a table a column datum (測地系) that says Tokyo, and a point "
        "layer its true CRS; if not, let that column say JGD2011",
        file=name,
    )


def _in_box(xy: Floats, frame: Frame) -> Bools:
    return np.asarray(((xy >= frame.box[0]) & (xy <= frame.box[1])).all(axis=-1))


def _from_point(row: Record, tokyo: bool | None, layer: Layer, frame: Frame) -> list[Post]:
    parts = simple_parts(row.geometry)
    if len(parts) > 1 or any(part.geom_type != "Point" for part in parts):  # no-tr
        raise row.error("a km post is a single point")
    if parts:
        xy = frame.points(layer, coordinates(parts[0])[:, :2])
    elif row.has(LON) or row.has(LAT):
        lon_lat = np.array([[row.number(LON), row.number(LAT)]])
        xy = _from_tokyo(lon_lat, frame) if tokyo else frame.reproject(lon_lat, LON_LAT, frame.crs)
    else:
        return []
    return [Post(row.where, river_of(row), bank_of(row) if row.has(BANK) else "", _km(row), xy[0])]


def _from_pairs(
    name: str, rows: Sequence[Record], tokyo: Sequence[bool | None], frame: Frame
) -> list[Post]:
    written = np.array([[_written_xy(row, pair) for pair in _PAIRS.values()] for row in rows])
    try:
        placed = _in_fitting_zone(name, written, np.array(tokyo, bool), frame)
    except InputError:
        if all(each is None for each in tokyo) and _fit_tokyo_zone(name, written, frame):
            raise _unstated_datum(name) from None
        raise
    return [
        Post(row.where, river_of(row), bank, _km(row), xy)
        for row, both in zip(rows, placed)
        for bank, xy in zip(_PAIRS, both)
        if np.isfinite(xy).all()
    ]


def _fit_tokyo_zone(name: str, written: Floats, frame: Frame) -> bool:
    try:
        _in_fitting_zone(name, written, np.ones(len(written), bool), frame)
    except InputError:
        return False
    return True


def _written_xy(row: Record, pair: Sequence[Field]) -> list[float]:
    """A post's X and Y; NaN for blanks, and for the zeros or -9999 that stand in for them."""
    if not any(map(row.has, pair)):
        return [np.nan, np.nan]
    xy = [row.number(field) for field in pair]
    return [np.nan, np.nan] if xy in ([0, 0], [-9999, -9999]) else xy


def _in_fitting_zone(name: str, written: Floats, tokyo: Bools, frame: Frame) -> Floats:
    """[row, bank, (X, Y)] in the frame, by the one zone and axis order that fits."""
    given = np.isfinite(written[..., 0])
    if not given.any():
        return written
    choices, old, new = [], given & tokyo[:, None], given & ~tokyo[:, None]
    zones = dict(zip(_ZONES, _TOKYO_ZONES))
    for crs in dict.fromkeys((*_ZONES, *[frame.crs] * (not old.any()))):
        for system, step in (
            (tr("{crs} with X north", crs=crs), -1),
            (tr("{crs} with X east", crs=crs), 1),
        ):
            xy = np.full(written.shape, np.nan)
            if new.any():
                xy[new] = frame.reproject(written[new][:, ::step], crs, frame.crs)
            if old.any():
                lon_lat = frame.reproject(written[old][:, ::step], zones[crs], _TOKYO_LON_LAT)
                xy[old] = _from_tokyo(lon_lat, frame)
            inside = _in_box(xy, frame).any(axis=1)
            count = sum(_on_levee(pair, frame) for pair in xy[inside])
            choices.append((count, system, xy))
    (most, best, xy), (next_most, second, _) = sorted(choices, key=lambda each: -each[0])[:2]
    if most < min(2, given.any(axis=1).sum()):
        raise input_error(
            "{file}: its posts do not fall on the centerlines in any plane rectangular zone, "
            "with X north or east; check the river and the datum (JGD2011), or give the posts "
            "as a point layer with a CRS",
            file=name,
        )
    if 2 * next_most > most:
        raise input_error(
            "{file}: its posts fall on the centerlines both in {first} and in {second}; give "
            "the posts as a point layer with a CRS",
            file=name,
            first=best,
            second=second,
        )
    return xy


def _on_levee(pair: Floats, frame: Frame) -> bool:
    """Whether a post is by a centerline, with its partner across the river and not along it."""
    known = [xy for xy in pair if np.isfinite(xy).all()]
    near = [xy for xy in known if frame.lines.distance(Point(xy)) <= ON_LEVEE_M]
    if not near or len(known) == 1:
        return bool(near)
    across = pair[1] - pair[0]
    return bool(abs(across @ square_to_centerline(near[0], frame)) > 0.5 * np.hypot(*across))
