"""The volume that liquefied soil loses as its pore pressure drains.

After the chart of Ishihara and Yoshimine (1992), in the closed form of Idriss and Boulanger (2008).
"""

from __future__ import annotations

import numpy as np

from ....base.arrays import Floats


def relative_density(na: Floats) -> Floats:
    """Dr = √(N1,60/46), where 1.2·Na stands for N1,60."""
    return np.sqrt(np.clip(1.2 * na / 46, 0, 1))


def volumetric_strain(fl: Floats, density: Floats) -> Floats:
    """εv = 1.5·exp(−2.5·Dr)·min(0.08, γmax), for FL under 2 and relative density Dr."""
    held = np.maximum(density, 0.4)
    f_alpha = 0.032 + 4.7 * held - 6 * held**2
    limit = 1.859 * (1.1 - density) ** 3
    reached = 0.035 * (2 - fl) * (1 - f_alpha) / np.maximum(fl - f_alpha, 1e-9)
    return 1.5 * np.exp(-2.5 * density) * np.minimum(np.minimum(limit, reached), 0.08)
