"""How sections are checked."""

from __future__ import annotations

from dataclasses import dataclass

from ..base.language import mark
from ..base.settings import setting, validate
from .erosion.settings import ErosionSettings
from .seismic.settings import SeismicSettings
from .shape.settings import ShapeSettings


@dataclass(frozen=True)
class CheckSettings(SeismicSettings, ErosionSettings, ShapeSettings):
    """The defaults are explained in docs/seepage.md."""

    accuracy: str = setting(
        "default",
        mark("Accuracy (default turns to fine by itself where a verdict is close)"),
        choices=("default", "fine"),
    )
    pore_pressure: str = setting(
        "phreatic",
        mark(
            "Pore pressure on slip circles (hydrostatic under the phreatic line, or the FEM's own)"
        ),
        choices=("phreatic", "fem"),
    )
    bishop: bool = setting(False, mark("Also search with Bishop's method, as a cross-check"))
    fs_decimals: int = setting(1, mark("Decimals to which the required Fs is rounded"), 1, 2)
    gauge_m: float = setting(0.5, mark("Length over which a local gradient is taken (m)"), 0.1, 1)
    toe_window_m: float = setting(2.5, mark("Gradients are taken this far from the toe (m)"), 1, 50)
    exempt_cover_m: float = setting(
        3.0, mark("Logged clay that makes piping not required (m)"), 3, 50
    )
    least_circle_depth_m: float = setting(0.5, mark("Least depth of a slip circle (m)"), 0.1, 3)
    wall_embedment_m: float = setting(
        0.5, mark("Circles pass this far under a wall's foot (m)"), 0, 5
    )
    highest_wall_m: float = setting(
        1.0, mark("A higher wall leaves its slope unchecked (m)"), 0.3, 5
    )
    cover_margin_m: float = setting(
        1.0, mark("A cover this much thicker than exempts still fails if G/W does (m)"), 0, 50
    )

    def __post_init__(self) -> None:
        validate(self)
