"""The layer of surveyed cross-sections."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ...base.arrays import Floats
from ...base.feedback import Feedback
from ...borings.fields import NAME
from ...errors import InputError
from ...io.frame import Frame, coordinates, simple_parts
from ...io.layers import Layer
from ...io.records import Record, records
from ..chainage.fields import KM
from .dem import HIGHEST_M, LOWEST_M
from .surveys import Survey, lined_stretches

_FLAG_HEADERS = ("flag", "flags", "pointprop", "point_flags", "フラグ", "杭種")


def read_surveys(layer: Layer, frame: Frame, feedback: Feedback) -> list[Survey]:
    """The surveys of a layer of 3-D lines or multipoints. A bad one is left out, with a warning."""
    frame.check_overlap(layer, feedback)
    surveys, faults = [], []
    for row in records(layer, optional=(KM, NAME)):
        try:
            surveys.append(_survey(row, layer, frame, feedback))
        except InputError as error:
            faults.append(str(error))
    if faults and not surveys:
        raise InputError(faults[0])
    if not surveys:
        feedback.warn("{file}: it holds no cross-sections", file=layer.name)
    for fault in faults:
        feedback.warn("{fault}; left out", fault=fault)
    return surveys


def _survey(row: Record, layer: Layer, frame: Frame, feedback: Feedback) -> Survey:
    parts = simple_parts(row.geometry)
    if not parts or not all(part.has_z for part in parts):
        raise row.error("it has no elevations; a survey is a 3-D line or multipoint")
    xyz = frame.points(layer, np.vstack([coordinates(part)[:, :3] for part in parts]))
    flags = flags_in(row.cells)
    if flags is not None and len(flags) != len(xyz):
        feedback.warn(
            "{where}: it has {flags} point flags for {points} points, so they are not used",
            where=row.where,
            flags=len(flags),
            points=len(xyz),
        )
    if flags is None or len(flags) != len(xyz):
        flags = np.zeros(len(xyz))
    known = np.nan_to_num(xyz[:, 2], nan=-1e9).clip(LOWEST_M, HIGHEST_M) == xyz[:, 2]
    xyz, flags = xyz[known], flags[known]
    if len(xyz) < 3 or np.hypot(*np.ptp(xyz[:, :2], axis=0)) < 5:
        raise row.error("it has too few points with an elevation to be a cross-section")
    if not np.ptp(xyz[:, 2]):
        raise row.error("all its elevations are {z:g}", z=xyz[0, 2])
    # Points out of order are sorted along the section; a wall's small steps back are kept.
    plan = xyz[:, :2] - xyz[:, :2].mean(axis=0)
    along_m = plan @ np.linalg.svd(plan, full_matrices=False)[2][0]
    if np.abs(np.diff(along_m)).sum() > np.ptp(along_m) + 10:
        order = np.argsort(along_m, kind="stable")
        xyz, flags = xyz[order], flags[order]
    survey = Survey(row.where, None, xyz, lined=lined_stretches(flags))
    if row.has(KM):
        return replace(survey, km=row.km(KM))
    try:
        return replace(survey, km=row.km(NAME))
    except InputError:  # a name need not be a km
        return survey


def flags_in(values: Mapping[str, Any]) -> Floats | None:
    """A feature's flags, one for each point: a list, or its text, alone or under the key `flag`.
    None if it has none."""
    for header, cell in values.items():
        if str(header).casefold().removeprefix("pointprop.") in _FLAG_HEADERS and cell is not None:
            flags = _flag_list(cell)
            if flags is not None and len(flags) > 1:
                return flags
    return None


def _flag_list(cell: Any) -> Floats | None:
    try:
        if isinstance(cell, str) and cell.lstrip().startswith("{"):
            cell = json.loads(cell)
        if isinstance(cell, Mapping):
            cell = cell.get("flag", cell.get("flags", ()))
        if isinstance(cell, str):  # GDAL writes a list as (3:0,8,8)
            cell = re.findall(r"[^\s,;\[\]()]+", re.sub(r"^\s*\(\d+:", "", cell))
        return np.array([np.nan if each is None else each for each in cell], float).ravel()
    except (TypeError, ValueError, RecursionError):
        return None
