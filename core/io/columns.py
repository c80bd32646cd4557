"""Which of a user's headers means which field, and in what unit."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from ..base.language import all_of, input_error, mark, quoted, tr
from . import units as u
from .field import Field
from .layers import Layer
from .units import squash

_BRACKETS = re.compile(r"[(\[{〔【<]([^()\[\]{}〔〕【】<>]*)[)\]}〕】>]")
_SHAPEFILE_BYTES = 10
_LONGEST_HEADER = 120


@dataclass(frozen=True)
class Source:
    """The header that a field is read from."""

    header: str
    factor: float = 1.0  # from the header's unit to the field's


@dataclass(frozen=True)
class _Match:
    sure: bool
    units: tuple[str, ...] = ()  # what the header says besides the name, squashed


@lru_cache(maxsize=4096)
def meanings(header: str, among: tuple[Field, ...]) -> frozenset[Field]:
    """Those of these fields that a header could name."""
    return frozenset(field for field in among if _match(header, field))


def is_unit(cell: str) -> bool:
    text = squash(_BRACKETS.sub(r"\1", unicodedata.normalize("NFKC", cell[:_LONGEST_HEADER])))
    return text in u.ALL_UNITS or text in u.LOCAL_DATUMS


def stated_units(header: str) -> list[str]:
    """The units in a header's brackets, or at its end after an underscore or a space."""
    name, notes = _split(header)
    words = re.split(r"[\s_]+", name.strip())
    tails = (squash("".join(words[i:])) for i in range(1, len(words)))
    suffix = next((tail for tail in tails if is_unit(tail)), "")
    return [unit for unit in (suffix, *notes) if is_unit(unit)]


def resolve(layer: Layer, headers: Sequence[str], fields: Sequence[Field]) -> dict[str, Source]:
    """By key, the source of each field that the layer has. Earlier ones get vague headers first."""
    found: dict[str, Source] = {}
    for field in fields:
        header = layer.picked.get(field.key)
        if header:
            if header not in headers:
                raise input_error(
                    "{file}: there is no field '{header}' (picked as {column})",
                    file=layer.name,
                    header=header,
                    column=field.key,
                )
            found[field.key] = _source(layer, header, field, stated_units(header))
    for sure in (True, False):
        for field in fields:
            if field.key in found:
                continue
            taken = {source.header for source in found.values()}
            matches = {h: _match(h, field) for h in headers if h not in taken}
            fits = {h: m for h, m in matches.items() if m and m.sure == sure}
            if len(fits) > 1:
                names = all_of([quoted(header.strip()) for header in list(fits)[:4]])
                raise input_error(
                    "{file}: {headers} both mean {column}; keep one of them",
                    file=layer.name,
                    headers=names,
                    column=field.key,
                )
            for header, match in fits.items():
                found[field.key] = _source(layer, header, field, match.units)
    return found


def _source(layer: Layer, header: str, field: Field, stated: Sequence[str]) -> Source:
    kind = field.quantity
    if kind is None:
        return Source(header)
    prefix = tr("{file}, column '{header}'", file=layer.name, header=header)
    for unit in stated:
        if unit in u.LOCAL_DATUMS:
            raise input_error(
                "{where}: heights are on a local datum; put them on the datum of the ground "
                "data and name the column {column}",
                where=prefix,
                column=field.key,
            )
        if unit not in kind.factors:
            fault = mark("{where}: the header states no known unit of {column}; give it in {unit}")
            if not kind.unit:
                fault = mark("{where}: the header states no known unit of {column}; it has none")
            raise input_error(fault, where=prefix, column=field.key, unit=tr(kind.unit))
    factors = {kind.factors[unit] for unit in stated}
    if len(factors) > 1:
        raise input_error("{where}: the header states two different units", where=prefix)
    return Source(header, factors.pop() if factors else 1.0)


def _split(header: str) -> tuple[str, list[str]]:
    """A header without its brackets, and what they hold."""
    text = unicodedata.normalize("NFKC", header[:_LONGEST_HEADER].replace("º", "°"))
    notes = (re.sub("^単位(?!体積|重量)", "", squash(note)) for note in _BRACKETS.findall(text))
    return _BRACKETS.sub(" ", text), [note for note in notes if note]


@lru_cache(maxsize=1024)
def _names(field: Field) -> dict[str, bool]:
    """A field's squashed names, longest first, and whether each is sure."""
    sure, _, vague = (names.split() for names in field.headers.partition("|"))
    full = [name for name in (field.key, *sure) if name not in vague]
    cut = [n.encode("cp932", "replace")[:_SHAPEFILE_BYTES].decode("cp932", "ignore") for n in full]
    # 計画高水位継続時間, cut short, is another field's name.
    cut = [name for name in cut if name not in (other.japanese for other in field.unlike)]
    names = {squash(name): False for name in (*cut, *vague)}
    names.update({squash(name): True for name in full})
    return dict(sorted(names.items(), key=lambda item: -len(item[0])))


def _match(header: str, field: Field) -> _Match | None:
    name, notes = _split(header)
    name = squash(name)
    # The brackets may hold part of the name, as in 距離標(始点).
    for i, note in enumerate(notes):
        if not is_unit(note) and name + note in _names(field):
            name += notes.pop(i)
            break
    else:
        if any(name + note in _names(other) for note in notes for other in field.unlike):
            return None
    match = _match_name(name, field)
    if match is None:
        return None
    stated = list(match.units)
    for note in notes:
        translation = None if is_unit(note) else _match_name(note, field)
        stated += translation.units if translation else [note]
    return _Match(match.sure, tuple(stated))


def _match_name(text: str, field: Field, second: bool = False) -> _Match | None:
    """Match a name alone, a name and a unit, or the name in two languages."""
    kind = field.quantity
    names = _names(field)
    if text == squash(field.key):
        return _Match(names[text], _own_unit(field))
    if names.get(text):
        return _Match(True)
    doubtful = _Match(False) if text in names else None
    for name, sure in names.items():
        rest = text[len(name) :]
        if not rest or not text.startswith(name):
            continue
        own = _own_unit(field) if name == squash(field.key) else ()
        if kind and rest in kind.factors:
            return _Match(sure, (*own, rest))
        other = (
            None if second or name.isascii() == rest.isascii() else _match_name(rest, field, True)
        )
        if other and (sure or other.sure):
            return _Match(True, (*own, *other.units))
        # A unit of something else is refused later. "k" and "m" do not make one, though.
        if kind and sure and len(name) > 2 and is_unit(rest):
            doubtful = doubtful or _Match(False, (rest,))
    return doubtful


def _own_unit(field: Field) -> tuple[str, ...]:
    """The unit that its key ends in."""
    kind = field.quantity
    return tuple(unit for unit in stated_units(field.key) if kind and unit in kind.factors)
