"""Names for the arrays that the core passes around."""

from typing import Any

# Open on purpose: numpy's own annotations differ between the versions that QGIS ships.
Floats = Any
Ints = Any
Bools = Any
