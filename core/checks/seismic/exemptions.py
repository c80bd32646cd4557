"""The second stage's exemptions, which the user lists (河川堤防の耐震点検マニュアル 4.3, 4.5.1)."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from ...base.language import tr
from ...errors import InputError
from .settings import SeismicSettings

_PAIR = re.compile(r"(\d+(?:\.\d+)?):(\d+(?:\.\d+)?)")


class Layering(NamedTuple):
    """An exempt layering: at least so much cover, over at most so much that liquefies."""

    least_cover_m: float  # of soil that does not liquefy
    most_liquefied_m: float


def is_exempt_landform(label: str, settings: SeismicSettings) -> bool:
    """Whether the whole name or code is listed: a valley cut into a plateau is no plateau."""
    return ",".join(_items(label)).removesuffix(".0") in _items(settings.seismic_exempt_landforms)


def exempt_layerings(settings: SeismicSettings) -> list[Layering]:
    layerings = []
    for item in _items(settings.seismic_exempt_layerings):
        if pair := _PAIR.fullmatch(item):
            layerings.append(Layering(float(pair[1]), float(pair[2])))
        elif item not in ("none", "なし"):
            raise InputError(
                tr(
                    "seismic_exempt_layerings holds '{item}'; write the least cover and the most"
                    " liquefied thickness in metres, as in 5:1,10:3",
                    item=item[:40],
                )
            )
    return layerings


@lru_cache(maxsize=256)
def _items(text: str) -> tuple[str, ...]:
    squeezed = "".join(unicodedata.normalize("NFKC", text).casefold().split())
    return tuple(item for item in re.split("[,、]", squeezed) if item)
