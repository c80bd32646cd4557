"""The user's unit prices."""

from __future__ import annotations

import re

from ...base.language import LANGUAGES, listed, speaking, tr
from ...errors import InputError
from ...io.layers import Layer
from ...io.records import records
from ...io.units import squash
from ...io.words import refusal
from ...section.works.quantities import QUANTITIES

PRICED = QUANTITIES


def read_prices(layer: Layer) -> dict[str, float]:
    """By the key of the quantity. A row whose price is blank gives none."""
    prices: dict[str, float] = {}
    for row in records(layer, ("item", "price")):
        key = _names().get(_bare(row.text("item")))
        if key is None:
            raise refusal(row, "item", listed(PRICED))
        if key in prices:
            raise row.error(tr("{item} has a price already", item=key))
        if row.has("price"):
            prices[key] = row.number("price", 0)
    if not prices:
        raise InputError(tr("{file}: it holds no prices", file=layer.name))
    return prices


def _names() -> dict[str, str]:
    names = {_bare(name): key for key in PRICED for name in (key, key.rpartition("_")[0])}
    for code in LANGUAGES:
        with speaking(code):
            names.update({_bare(tr(title)): key for key, title in PRICED.items()})
    return names


def _bare(text: str) -> str:
    return re.sub(r"\(.*", "", squash(text[:80]))
