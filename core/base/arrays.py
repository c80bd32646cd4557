"""The types of the arrays that the core passes around, and small helpers for them."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

    Floats = NDArray[np.floating]
    Ints = NDArray[np.integer]
    Bools = NDArray[np.bool_]
else:  # the numpy of older QGIS installs has no numpy.typing
    ArrayLike = Floats = Ints = Bools = np.ndarray


def sum_by_index(index: Ints, values: Floats, size: int) -> Floats:
    """The sum of the values that share each index from 0 to size − 1."""
    return np.asarray(np.bincount(index, values, size), float)


def first_true(flags: Bools) -> int:
    """The index of the first true flag, or the length if there is none."""
    return int(flags.argmax()) if flags.any() else len(flags)


def runs(flags: Bools) -> list[slice]:
    """A slice for each unbroken run of true values."""
    return [slice(*ends) for ends in np.flatnonzero(np.diff(np.r_[0, flags, 0])).reshape(-1, 2)]
