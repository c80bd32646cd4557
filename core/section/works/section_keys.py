"""The section file's keys for works: those to build, and what earlier building left."""

from __future__ import annotations

import json
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from ...base.language import tr
from ...errors import InputError
from ..keys import Keys
from ..model import BARRIERS, Barrier, Section, Wells
from .build import MOST_WORKS, build
from .catalog import Work, read_work, write_work

MOST_BARRIER_POINTS = 200
CHECKSUM = "built_checksum"


def read_works(keys: Keys, section: Section) -> tuple[Section, list[Work]]:
    """The section with what is already built, and the works that are still to be."""
    left_m, right_m = section.surface_xz_m[[0, -1], 0]
    section = replace(
        section,
        works=tuple(map(read_work, _entries(keys, "built_works"))),
        barriers=tuple(map(_read_barrier, _entries(keys, "barriers"))),
        wells=tuple(_read_wells(each, section) for each in _entries(keys, "wells")),
        former_toe_x_m=keys.optional("former_toe_x_m", left_m, right_m),
    )
    if str(keys.get(CHECKSUM, "")) != _checksum(section.works):
        warning = tr(
            "built_works was changed by hand. It is only a record, so the section is checked as "
            "it stood before that change; list works under works, on the unbuilt section"
        )
        section = replace(section, warnings=tuple(dict.fromkeys((*section.warnings, warning))))
    return section, list(map(read_work, _entries(keys, "works")))


def with_works(section: Section, works: Sequence[Work], where: str) -> Section:
    try:
        return build(section, works)
    except InputError as error:
        raise InputError(where + ": " + str(error)) from error


def write_works(section: Section) -> dict[str, Any]:
    data = {
        "built_works": [write_work(work) for work in section.works],
        CHECKSUM: _checksum(section.works),
        "barriers": [
            {"kind": each.kind, "polygon_xz_m": each.polygon_xz_m.tolist(), "k_cm_s": each.k_cm_s}
            for each in section.barriers
        ],
        "wells": [each._asdict() for each in section.wells],
        "former_toe_x_m": section.former_toe_x_m,
    }
    return {key: value for key, value in data.items() if value not in (None, [], "")}


def _checksum(works: Sequence[Work]) -> str:
    record = json.dumps([write_work(work) for work in works], sort_keys=True)
    return f"{zlib.crc32(record.encode()):08x}" if works else ""


def _entries(keys: Keys, key: str) -> Iterator[Keys]:
    for number, item in enumerate(keys.items(key, MOST_WORKS, []), 1):
        yield Keys(item, f"{keys.where}, {key} {number}")


def _read_barrier(keys: Keys) -> Barrier:
    polygon = keys.points("polygon_xz_m", 3, most=MOST_BARRIER_POINTS)
    return Barrier(keys.choice("kind", BARRIERS), polygon, keys.number("k_cm_s", 1e-12, 1e-3))


def _read_wells(keys: Keys, section: Section) -> Wells:
    return Wells(
        keys.number("x_m", section.crest_top[0], section.surface_xz_m[-1, 0]),
        keys.number("bottom_z_m", section.crest_z_m - 500, section.crest_z_m),
        keys.number("spacing_m", 2, 100),
        keys.number("diameter_m", 0.05, 1),
    )
