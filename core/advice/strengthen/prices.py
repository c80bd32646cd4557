"""The user's unit prices."""

from __future__ import annotations

import math
import re

from ...base.language import LANGUAGES, input_error, listed, speaking, tr
from ...io.field import Field
from ...io.layers import Layer
from ...io.records import records
from ...io.units import Quantity, squash
from ...io.words import refusal
from ...section.works.build import QUANTITIES

_MONEY = Quantity("", {"円": 1.0, "yen": 1.0, "jpy": 1.0, "千円": 1e3, "万円": 1e4})
_ITEM = Field("item", "項目 工種 品目 費目 quantity")
_PRICE = Field("price", "単価 unit_price | cost", _MONEY, (0, math.inf))
PRICE_FIELDS = (_ITEM, _PRICE)


def read_prices(layer: Layer) -> dict[str, float]:
    """Unit prices by the key of their quantity. A row with a blank price is skipped."""
    prices: dict[str, float] = {}
    for row in records(layer, PRICE_FIELDS):
        key = _names().get(_bare(row.text(_ITEM)))
        if key is None:
            raise refusal(row, _ITEM, listed(QUANTITIES))
        if key in prices:
            raise row.error("{item} has a price already", item=key)
        if row.has(_PRICE):
            prices[key] = row.number(_PRICE)
    if not prices:
        raise input_error("{file}: it holds no prices", file=layer.name)
    return prices


def _names() -> dict[str, str]:
    names = {_bare(name): key for key in QUANTITIES for name in (key, key.rpartition("_")[0])}
    for code in LANGUAGES:
        with speaking(code):
            names.update({_bare(tr(title)): key for key, title in QUANTITIES.items()})
    return names


def _bare(text: str) -> str:
    return re.sub(r"\(.*", "", squash(text[:80]))
