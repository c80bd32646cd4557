"""Which field of a layer holds which key of a structure, and in what unit.

A structure's keys are its kind's own, so they are not among the river's columns: 越流水深 and
許容圧縮応力度 have other ranges and units in a wall than in a dam.
"""

from __future__ import annotations

import difflib
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence

from ..base.language import input_error, listed, tr
from ..checks.structure_kind import Dimension
from ..io import units as u
from ..io.columns import Source, is_unit, stated_units
from ..io.layers import Layer
from ..io.units import Quantity, squash

_BRACKETS = re.compile(r"[(\[【]([^()\[\]【】]*)[)\]】]")
_SHAPEFILE_BYTES = 10


def quantity_of(dimension: Dimension) -> Quantity:
    """In these tables a length may be written like a level."""
    return u.LEVEL if dimension.quantity is u.LENGTH else dimension.quantity or u.PURE


def _names(dimension: Dimension) -> list[str]:
    return [dimension.key, *dimension.headers.split()]


class Headers:
    """A layer's fields, matched to some dimensions. Raises InputError where one is in doubt."""

    def __init__(self, layer: Layer, dimensions: Sequence[Dimension]) -> None:
        self._layer = layer
        self.dimensions = {each.key: each for each in dimensions}
        self._keys = {squash(n): each.key for each in dimensions for n in _names(each)}
        self.sources: dict[str, Source] = {}
        self._others: list[str] = []
        headers = list(dict.fromkeys(name for row in layer.features for name in row.values))
        picked = {key: name for key, name in layer.picked.items() if key in self.dimensions}
        for key, header in picked.items():
            if headers and header not in headers:
                raise input_error(
                    "{file}: there is no field '{header}' (picked as {column})",
                    file=layer.name,
                    header=header,
                    column=key,
                )
            self.sources[key] = self._source(header, key, stated_units(header))
        for header in headers:
            if header not in layer.picked.values():
                self._take(header, picked)

    def _take(self, header: str, picked: Mapping[str, str]) -> None:
        key, stated = self._meaning(header)
        if not key:
            self._others.append(header)
        elif key not in self.sources:
            self.sources[key] = self._source(header, key, stated)
        elif key not in picked and key != "name":
            raise input_error(
                "{file}: {headers} both mean {column}; keep one of them",
                file=self._layer.name,
                headers=listed((self.sources[key].header, header)),
                column=key,
            )

    def _meaning(self, header: str) -> tuple[str, list[str]]:
        """The key, or nothing; and the units that the header states."""
        text = unicodedata.normalize("NFKC", header[:200])
        name = squash(_BRACKETS.sub("", text))
        notes = [note for note in map(squash, _BRACKETS.findall(text)) if note]
        for end in range(len(name), 1, -1):
            if not (key := self._keys.get(name[:end])):
                continue
            known = quantity_of(self.dimensions[key]).factors
            rest = [each for each in (name[end:], *notes) if each and self._keys.get(each) != key]
            if all(each in known or is_unit(each) for each in rest):
                # height_m (cm) states two units.
                in_key = stated_units(key)[:1] if rest and name[:end] == squash(key) else []
                return key, [*(unit for unit in in_key if unit in known), *rest]
        return self._cut_short(header), []

    def _cut_short(self, header: str) -> str:
        """The key that a header means if a shapefile has cut it to ten bytes; else blank."""
        shapefile = self._layer.name.lower().endswith((".shp", ".dbf", ".zip"))
        keys = {
            each.key
            for each in self.dimensions.values()
            for name in _names(each)
            for encoding in ("cp932", "utf-8")[: 1 + shapefile]
            if header.lower()
            == name.encode(encoding, "replace")[:_SHAPEFILE_BYTES].decode(encoding, "ignore")
        }
        if len(keys) > 1:
            raise input_error(
                "{file}: the field '{header}' is cut short, and may mean {keys}; use a"
                " GeoPackage, with the whole name",
                file=self._layer.name,
                header=header,
                keys=listed(sorted(keys)),
            )
        return next(iter(keys), "")

    def _source(self, header: str, key: str, stated: Sequence[str]) -> Source:
        quantity = quantity_of(self.dimensions[key])
        factors = {quantity.factors.get(unit) for unit in stated} or {1.0}
        factor = factors.pop()
        if factor is None or factors:
            raise input_error(
                "{file}, column '{header}': its unit does not suit {title}",
                file=self._layer.name,
                header=header,
                title=self.dimensions[key].title,
            )
        return Source(header, factor)

    def doubts(self, others: Sequence[Dimension]) -> Iterator[str]:
        """Warn of misspelt fields, which leave a default in force. `others` are valid too."""
        known = {squash(name) for each in others for name in _names(each)}
        absent = [name for name, key in self._keys.items() if key not in self.sources]
        for header in self._others:
            name = squash(_BRACKETS.sub("", unicodedata.normalize("NFKC", header[:200])))
            for meant in () if name in known else difflib.get_close_matches(name, absent, 1, 0.8):
                yield tr(
                    "The field '{header}' is not read; if it means {key}, name it so",
                    header=header,
                    key=self._keys[meant],
                )
