"""A log in the national exchange XML (ボーリング交換用データ), DTD 2.10, 3.00 and 4.00."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import PurePath

from ..base.feedback import Feedback
from ..base.language import input_error
from ..io.xml_tree import Element
from . import xml_common
from .fields import MAX_DEPTH_M
from .log import Boring, LogLayer, most_adverse
from .soil_names import SoilNames, classify
from .soil_tests import Sample
from .xml_common import Fields, number, one_line
from .xml_readings import penetration_tests, water_depth

LOG_ROOT = "ボーリング情報"
MAX_RECORDS = 5000  # of one kind in a log
_LEAST_NOTED_M = 0.5

# Layer element: its name and symbol fields. Any is accepted in any version, as files mix them.
_LAYER_FIELDS = {
    "工学的地質区分名現場土質名": ("工学的地質区分名現場土質名", "工学的地質区分名現場土質名記号"),
    "岩石土区分": ("岩石土名", "岩石土記号"),
    "土質岩種区分": ("土質岩種区分1", "土質岩種記号1"),
}
_RECORDS = {*_LAYER_FIELDS, "観察記事", "標準貫入試験", "孔内水位", "透水試験"}


@dataclass(frozen=True)
class XmlLog:
    """A log, and what is needed to join it to its soil tests."""

    boring: Boring
    survey: str
    samples: tuple[Sample, ...]  # permeability tests in the hole


def read_log(root: Element, file: str, names: SoilNames) -> XmlLog:
    head, feedback = xml_common.header(root), Feedback()
    entries = _entries(root, file)
    length = number(head.get("総掘進長") or head.get("総削孔長")) or 0.0
    layers = _layers(entries, length, names, feedback)
    version = number(root.attributes.get("DTD_version"))
    if not layers:
        if version is not None and not 2 <= version < 5:
            raise input_error(
                "{file}: layers cannot be read from DTD version {version:.2f}",
                file=file,
                version=version,
            )
        raise input_error("{file}: the log has no layers with a depth", file=file)
    place = xml_common.position(head, feedback)
    if place is None:
        raise input_error("{file}: the position (経度, 緯度) is missing or impossible", file=file)
    collar = _collar(head, file, feedback)
    bottom = layers[-1].bottom_depth_m
    if length and abs(length - bottom) > 1:
        feedback.warn(
            "the hole is {length:g} m long, but its layers end at {bottom:g} m",
            length=length,
            bottom=bottom,
        )
    # Version 4 went over to mm and m/s.
    si_units = version >= 4 if version else "総削孔長" in head
    spt = penetration_tests(entries["標準貫入試験"], si_units, feedback)
    water = water_depth(entries["孔内水位"], collar, max(length, bottom), feedback)
    boring = Boring(
        file=file,
        name=one_line(head.get("ボーリング名", "")) or PurePath(file).stem,
        lon=place[0],
        lat=place[1],
        ground_z_m=collar,
        layers=layers,
        spt=spt,
        water_depth_m=water,
        angle_deg=number(head.get("掘進角度") or head.get("角度")) or 0.0,
        warnings=tuple(feedback.warnings),
    )
    return XmlLog(boring, head.get("調査名", ""), _permeability(entries["透水試験"], si_units))


def _entries(root: Element, file: str) -> defaultdict[str, list[Fields]]:
    entries: defaultdict[str, list[Fields]] = defaultdict(list)
    for element in root.walk():
        if element.tag in _RECORDS and element.children:
            entries[element.tag].append(element.fields())
            if len(entries[element.tag]) > MAX_RECORDS:
                raise input_error(
                    "{file}: more than the limit of {limit} {tag}",
                    file=file,
                    limit=MAX_RECORDS,
                    tag=element.tag,
                )
    return entries


def _collar(head: Fields, file: str, feedback: Feedback) -> float:
    text = head.get("孔口標高", "")
    if not text:
        raise input_error("{file}: the collar height (孔口標高) is missing", file=file)
    collar = number(text.upper().lstrip("TPEL.= "))
    if collar is None or not -999 < collar < 9000:
        raise input_error(
            "{file}: the collar height (孔口標高) '{text}' is not a height",
            file=file,
            text=text[:20],
        )
    if abs(collar) in (99.99, 999, 999.9, 999.99):
        feedback.warn("the collar height {text} may stand for 'not measured'", text=text)
    return collar


def _layers(
    entries: defaultdict[str, list[Fields]], length: float, names: SoilNames, feedback: Feedback
) -> tuple[LogLayer, ...]:
    tag = max(_LAYER_FIELDS, key=lambda tag: sum("下端深度" in entry for entry in entries[tag]))
    name_field, symbol_field = _LAYER_FIELDS[tag]
    notes = [
        (number(note.get("上端深度")) or 0.0, number(note.get("下端深度")) or 0.0, note["記事"])
        for note in entries["観察記事"]
        if "記事" in note
    ]
    layers: list[LogLayer] = []
    top = 0.0
    for bottom, entry in _by_depth(entries[tag], name_field, length, feedback):
        name = one_line(entry.get(name_field, ""))
        if bottom <= top:
            feedback.warn(
                "the layer '{name}' at {depth:g} m has no thickness, and is left out",
                name=name,
                depth=bottom,
            )
            continue
        symbol = f"{entry.get('岩石', '')} {entry.get(symbol_field, '')}"  # the last one decides
        read = partial(names.classify, name)
        if "土質岩種区分2" in entry and not names.mapped(name):
            # Interbedded soils: the first is the main one, so it goes last.
            read = partial(classify, f"{entry['土質岩種区分2']}・{name}")
        found = [read(symbol, *each) for each in _notes_of(notes, top, bottom)]
        worst = most_adverse(soil for soil, _ in found)
        soil, inferred = next((each for each in found if each[0] == worst), found[0])
        layers.append(LogLayer(bottom, name, soil, inferred=inferred))
        top = bottom
    return tuple(layers)


def _notes_of(
    notes: Sequence[tuple[float, float, str]], top: float, bottom: float
) -> list[tuple[str, float]]:
    """A layer's descriptions, each with the thickness that it covers. One of a skin or a seam
    is left out, since it would stand for the whole layer."""
    covering = [(text, min(b, bottom) - max(a, top)) for a, b, text in notes]
    least_m = min(_LEAST_NOTED_M, (bottom - top) / 2) - 1e-9
    return [each for each in covering if each[1] >= least_m] or [("", bottom - top)]


def _by_depth(
    entries: Sequence[Fields], name_field: str, length: float, feedback: Feedback
) -> list[tuple[float, Fields]]:
    layers = []
    for entry in entries:
        bottom = number(entry.get("下端深度"))
        if bottom is not None and 0 <= bottom <= MAX_DEPTH_M:
            layers.append((bottom, entry))
        elif name_field in entry:
            name = one_line(entry[name_field])
            feedback.warn("the layer '{name}' has no usable depth, and is left out", name=name)
    if all(a[0] <= b[0] for a, b in zip(layers, layers[1:])):
        return layers
    feedback.warn("the layers are not in order of depth, and have been sorted")
    # Out of order and below the hole's end is a typing slip: sorting would invent deep ground.
    deepest = max(length + 1, layers[-1][0]) if length else MAX_DEPTH_M
    for bottom, _ in layers:
        if bottom > deepest:
            feedback.warn(
                "the layer down to {depth:g} m lies below the hole, and is left out", depth=bottom
            )
    return sorted((layer for layer in layers if layer[0] <= deepest), key=lambda layer: layer[0])


def _permeability(entries: Sequence[Fields], in_m_s: bool) -> tuple[Sample, ...]:
    samples = []
    for entry in entries:
        top, k = number(entry.get("上端深度")), number(entry.get("透水係数"))
        if top is not None and k:  # 0.00E+00 is an empty form
            bottom = number(entry.get("下端深度")) or top
            samples.append(Sample(top, bottom, field_k_cm_s=k * (100 if in_m_s else 1)))
    return tuple(samples)
