"""What boring logs and soil-test lists in the national exchange XML have in common."""

from __future__ import annotations

from collections.abc import Mapping

from ..base.feedback import Feedback
from ..base.language import tr
from ..io.crs import in_japan, is_tokyo, tokyo_to_jgd2011
from ..io.units import DEPTH
from ..io.values import parse_number
from ..io.xml_tree import Element

Fields = Mapping[str, str]


def number(text: str | None) -> float | None:
    """A field's number; None where it is blank or holds something else."""
    try:
        # No field runs to thousands, so a comma is a mistyped point.
        return parse_number(text.replace(",", "."), quantity=DEPTH) if text else None
    except ValueError:
        return None


def header(root: Element) -> Fields:
    return (root.all("標題情報") or [root])[0].fields()


def one_line(text: str) -> str:
    return " ".join(filter(None, (line.strip() for line in text.splitlines())))


def position(head: Fields, feedback: Feedback) -> tuple[float, float] | None:
    """Longitude and latitude on JGD2011; None where they are blank, zero or impossible."""
    lon, lat = _degrees(head, "経度", feedback), _degrees(head, "緯度", feedback)
    if not lon or not lat:
        return None
    if in_japan(lat, lon):
        feedback.warn("longitude and latitude were swapped, and have been put right")
        lon, lat = lat, lon
    if abs(lon) > 180 or abs(lat) > 90:
        return None
    written = head.get("測地系", "")
    if is_tokyo(written):
        return tokyo_to_jgd2011(lon, lat)
    if not written:
        feedback.warn(
            "the datum is blank and taken as JGD2011; if it is the Tokyo datum, the position is "
            "some 400 m off"
        )
    elif is_tokyo(written) is None:
        feedback.warn(
            "the datum is not known and taken as JGD2011; if it is the Tokyo datum, the position "
            "is some 400 m off"
        )
    return lon, lat


def _degrees(head: Fields, axis: str, feedback: Feedback) -> float | None:
    texts = [head.get(f"{axis}_{part}") for part in "度分秒"]
    degrees, minutes, seconds = parts = [number(text) for text in texts]
    if degrees is None or any(text and part is None for text, part in zip(texts, parts)):
        return None
    if minutes is None and degrees.is_integer():
        return None
    label = tr("longitude") if axis == "経度" else tr("latitude")
    if seconds is None and minutes is not None and minutes.is_integer():
        feedback.warn("the {axis} has no seconds; the position may be over 1 km off", axis=label)
    if not (0 <= (minutes or 0) <= 60 and 0 <= (seconds or 0) <= 60):
        feedback.warn("the {axis} has minutes or seconds outside 0 to 60", axis=label)
    return degrees + (minutes or 0) / 60 + (seconds or 0) / 3600
