"""What a reader sees for the codes that are stored in results."""

from __future__ import annotations

from collections.abc import Iterable

from .language import mark, tr

_TERMS = {
    "pass": mark("Pass"),
    "fail": mark("Fail"),
    "no_data": mark("No data"),
    "not_required": mark("Not required"),
    "error": mark("Error"),
    "measured": mark("Measured"),
    "assumed": mark("Assumed"),
    "left": mark("Left bank"),
    "right": mark("Right bank"),
    "complex": mark("Complex"),
    "simple": mark("Simple"),
    "new": mark("Newly built"),
    "body": mark("Levee body"),
    "foundation": mark("Foundation"),
    "test": mark("Test"),
    "user": mark("User"),
    "correlation": mark("Correlation"),
    "default": mark("Default"),
    "gravel": mark("Gravel"),
    "sand": mark("Sand"),
    "silty_sand": mark("Silty sand"),
    "silt": mark("Silt"),
    "clay": mark("Clay"),
    "peat": mark("Peat"),
    "rock": mark("Rock"),
    "unknown": mark("Unknown"),
    "concrete": mark("Concrete"),
    "masonry": mark("Masonry or blocks"),
    "paving": mark("Asphalt paving"),
    "earth": mark("Bare earth"),
    "sound": mark("Sound"),
    "damaged": mark("Damaged"),
}
_SOIL_NAMES = {
    *(mark("gravel"), mark("sand"), mark("silty_sand"), mark("silt")),
    *(mark("clay"), mark("peat"), mark("rock"), mark("unknown")),
}


def soil_name(soil_class: str) -> str:
    """For a soil that its log does not name. In English it is the code of the class."""
    return tr(soil_class) if soil_class in _SOIL_NAMES else soil_class


def term_titles(codes: Iterable[str]) -> dict[str, str]:
    """Marked, by code."""
    return {code: _TERMS[code] for code in codes}


def term(code: str | None) -> str:
    """A code that has no name is shown as it is."""
    return tr(_TERMS[code]) if code in _TERMS else code or ""
