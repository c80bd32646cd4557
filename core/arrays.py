"""Names for the arrays that the core passes around."""

from typing import Any

from numpy.typing import NDArray

# The element type is left open: numpy's own annotations differ from version to version.
Floats = NDArray[Any]
Ints = NDArray[Any]
Bools = NDArray[Any]
