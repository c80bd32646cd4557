"""How soils and water are coloured in figures."""

from __future__ import annotations

from ..section.soil import Soil

WATER, RIVER_FILL = "#0072B2", "#D3E8F5"
_COLOURS = {
    "gravel": "#D9C297",
    "sand": "#F4E3A1",
    "silty_sand": "#DFE3AE",
    "silt": "#C9DDC9",
    "clay": "#C3BFD9",
    "peat": "#B9A5A0",
    "rock": "#BDBDBD",
}
_OTHER = "#E0D8C8"
# Works are stronger in colour than any natural soil.
_DRAIN, _PERVIOUS_FILL, _TIGHT_FILL = "#8FA8B8", "#F5B26B", "#D58FB5"


def class_colour(soil: str | None) -> str:
    return _COLOURS.get(soil or "", _OTHER)


def soil_colour(soil: Soil) -> str:
    if soil.drain:
        return _DRAIN
    if soil.work:
        return _TIGHT_FILL if soil.fine else _PERVIOUS_FILL
    return class_colour(soil.kind or str(soil.retention.spec))


def tinted(colour: str, share: float) -> str:
    """The colour with this share of white."""
    levels = (int(colour[at : at + 2], 16) for at in (1, 3, 5))
    return "#" + "".join(f"{round(level + (255 - level) * share):02X}" for level in levels)
