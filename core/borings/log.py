"""A boring log as it was delivered, whatever its format. column.py makes a soil column of it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

SOIL_CLASSES = ("gravel", "sand", "silty_sand", "silt", "clay", "peat", "rock", "unknown")
# Most adverse first: pervious soil can pipe, and never exempts.
ADVERSE = ("gravel", "sand", "silty_sand", "peat", "silt", "clay", "rock")
MOST_FINE_K_CM_S, LEAST_SAND_K_CM_S = 1e-4, 1e-3


def most_adverse(classes: Iterable[str]) -> str:
    """The most pervious of the known classes among these; blank if none is known."""
    return min(set(classes) & set(ADVERSE), key=ADVERSE.index, default="")


@dataclass(frozen=True)
class LogLayer:
    """One layer of a log. Its top is the bottom of the layer before."""

    bottom_depth_m: float
    name: str  # as logged
    soil: str  # one of SOIL_CLASSES
    constants: Mapping[str, float] = field(default_factory=dict)  # tested or given, by key
    inferred: bool = False  # the class comes from the symbol or the description, not the name


@dataclass(frozen=True)
class Spt:
    """One standard penetration test."""

    depth_m: float
    n: float
    # Of a sample from that depth: fines_percent, d50_mm, d10_mm and plasticity_index.
    grading: Mapping[str, float] = field(default_factory=dict, compare=False)

    @property
    def middle_m(self) -> float:
        """The depth of the middle of the 30 cm over which the blows are counted."""
        return self.depth_m + 0.15


@dataclass(frozen=True)
class Boring:
    """A log with depths as logged, below its collar."""

    file: str
    name: str
    lon: float  # JGD2011
    lat: float
    ground_z_m: float
    layers: tuple[LogLayer, ...]
    spt: tuple[Spt, ...] = ()
    water_depth_m: float | None = None
    angle_deg: float = 0.0  # from the vertical
    warnings: tuple[str, ...] = ()

    def n_value(self, index: int) -> float | None:
        """A layer's N: as given, else the mean of the tests that start in it, each at most 50."""
        index = range(len(self.layers))[index]
        layer = self.layers[index]
        if "n_value" in layer.constants:
            return layer.constants["n_value"]
        top = self.layers[index - 1].bottom_depth_m if index else 0.0
        counts = [min(t.n, 50.0) for t in self.spt if top <= t.depth_m < layer.bottom_depth_m]
        return sum(counts) / len(counts) if counts else None


@dataclass(frozen=True)
class DefaultSoils:
    """The profile used where no boring is near. Depths are from the landside toe."""

    body: tuple[LogLayer, ...]  # the last one ends at depth 0
    foundation: tuple[LogLayer, ...]
