"""Which measure suits which failure (河川堤防の構造検討の手引き 4.4), and its buildable sizes."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...checks.seepage import criteria
from ...section import ground
from ...section.model import Section

_LANDSIDE = frozenset({criteria.SLIP_LANDSIDE.check})
_RIVERSIDE = frozenset({criteria.SLIP_RIVERSIDE.check})
_GRADIENTS = frozenset({criteria.PIPING_VERTICAL.check, criteria.PIPING_HORIZONTAL.check})
_GROUND = _GRADIENTS | {criteria.UPLIFT.check}
_TO_DRAIN = frozenset({criteria.DRAIN_GRADIENT.check})
_COVER = frozenset({criteria.COVER_UPLIFT.check})

# In order of preference: the standard puts enlargement first, and calls wells a stopgap.
SUITS = {
    "enlargement_landside": _LANDSIDE | _GROUND,
    "enlargement_riverside": _RIVERSIDE | _TO_DRAIN | _COVER,
    "berm_landside": _LANDSIDE | _GROUND,
    "berm_riverside": _RIVERSIDE | _COVER,
    "drain": _LANDSIDE | _GRADIENTS | _COVER,
    "cutoff": _GROUND,
    "blanket": _GROUND,
    "cover_riverside": _LANDSIDE | _RIVERSIDE,
    "cover_full": _LANDSIDE | _RIVERSIDE,
    "paving": _LANDSIDE,
    "relief_wells": _GROUND,
}
# Two of one kind are not a pair.
ALIKE = (
    {"enlargement_landside", "berm_landside"},
    {"enlargement_riverside", "berm_riverside"},
    {"cover_riverside", "cover_full"},
    {"cover_full", "paving"},
)
# A slope is not sealed twice: each seal, and the built works that already do its job.
_SEALED_BY = {
    "cover_riverside": {"cover_riverside", "cover_full"},
    "cover_full": {"cover_full"},
    "paving": {"paving", "cover_full"},
}
DEEPEST_M, WIDEST_M = 20.0, 30.0
EVEN_M = 0.5  # of relief
BERM_SHARE = 2 / 3  # of the slope's height; a higher berm is an enlargement


class SizeRange(NamedTuple):
    """The buildable sizes of one dimension of a measure, from the least work to the most."""

    measure: str
    key: str
    sizes: tuple[float, ...]
    erratic: bool = False  # a smaller size may pass where a larger one fails


def suited(causes: set[str], sections: Sequence[Section]) -> list[str]:
    """The measures that answer some of these failed checks, in order of preference."""
    built = [{work.measure for work in section.works} for section in sections]
    return [
        measure
        for measure, checks in SUITS.items()
        if checks & causes
        and not all(measures & _SEALED_BY.get(measure, set()) for measures in built)
    ]


def size_ranges(measure: str, sections: Sequence[Section]) -> list[SizeRange]:
    """The sizes of each of a measure's dimensions, in the order in which they are reduced."""
    land_m = min(each.height_m for each in sections)
    river_m = min(each.crest_z_m - each.riverside_toe_z_m for each in sections)
    base_m = [min(layer.bottom_xz_m[:, 1].min() for layer in each.layers) for each in sections]
    under_river_m = max(each.riverside_toe_z_m - z_m for each, z_m in zip(sections, base_m))
    under_land_m = max(each.landside_toe_z_m - z_m for each, z_m in zip(sections, base_m))
    cover = {"thickness_m": _steps(0.5, 1.5, 0.5)}
    sizes: Mapping[str, Mapping[str, tuple[float, ...]]] = {
        "enlargement_landside": {"width_m": _steps(1, WIDEST_M, 1)},
        "enlargement_riverside": {"width_m": _steps(1, 15, 1)},
        "berm_landside": {
            "width_m": _steps(1, 20, 1),
            "slope": _steps(3, 5, 1),
            "height_m": _steps(0.5, BERM_SHARE * land_m, 0.5),
        },
        "berm_riverside": {
            "width_m": _steps(1, 10, 1),
            "height_m": _steps(0.5, BERM_SHARE * river_m, 0.5),
            "slope": (3.0,),
        },
        "drain": {
            "width_m": _steps(1, 15, 0.5),
            "thickness_m": _steps(0.5, min(land_m / 2, 3), 0.5),
        },
        "cutoff": {"depth_m": _steps(2, min(under_river_m, DEEPEST_M), 0.5)},
        "blanket": {"length_m": _steps(5, 100, 5), "thickness_m": (0.5,)},
        "cover_riverside": cover,
        "cover_full": cover,
        "paving": {"thickness_m": (0.05,)},
        "relief_wells": {
            "spacing_m": (30.0, 25.0, 20.0, 15.0, 10.0, 7.5, 5.0),
            "depth_m": _steps(2, min(under_land_m, DEEPEST_M), 1),
        },
    }
    # A toe that lands beside a ditch fails, though a nearer one and a farther one may pass.
    erratic = measure.endswith("_landside") and any(map(_uneven, sections))
    return [
        SizeRange(measure, key, steps, erratic and key == "width_m")
        for key, steps in sizes[measure].items()
    ]


def _uneven(section: Section) -> bool:
    toe_m = section.landside_toe_x_m
    return bool(
        np.ptp(ground.between(section.surface_xz_m, toe_m, toe_m + WIDEST_M)[:, 1]) > EVEN_M
    )


def _steps(least: float, most: float, step: float) -> tuple[float, ...]:
    count = max(math.floor((most - least) / step + 1e-9), 0)
    return tuple(float(least + index * step) for index in range(count + 1))
