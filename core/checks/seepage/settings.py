"""The seepage group's share of the check settings, and the accuracies that it can choose."""

from __future__ import annotations

from dataclasses import dataclass

from ...base.language import mark
from ...base.settings import setting
from ..common_settings import CommonSettings


@dataclass(frozen=True)
class SeepageSettings(CommonSettings):
    """Settings of the seepage checks. docs/seepage.md explains the defaults."""

    accuracy: str = setting(
        "default",
        mark("Accuracy (default turns to fine by itself where a verdict is close)"),
        choices=("default", "fine"),
        hint=mark("With fine, every section gets smaller cells and steps, and takes longer."),
    )
    pore_pressure: str = setting(
        "phreatic",
        mark(
            "Pore pressure on slip circles (hydrostatic under the phreatic line, or the FEM's own)"
        ),
        choices=("phreatic", "fem"),
        hint=mark("It changes the safety factors against slip, but not piping or uplift."),
    )
    bishop: bool = setting(
        False,
        mark("Also search with Bishop's method, as a cross-check"),
        hint=mark("Its safety factor is noted in the finding, and never decides the verdict."),
    )
    gauge_m: float = setting(
        0.5,
        mark("Length over which a local gradient is taken (m)"),
        0.1,
        1,
        hint=mark("A shorter length tends to give a larger gradient at the toe."),
    )
    toe_window_m: float = setting(
        2.5,
        mark("Gradients are taken this far from the toe (m)"),
        1,
        50,
        hint=mark("The largest gradient within this distance is the one that is checked."),
    )
    exempt_cover_m: float = setting(
        3.0,
        mark("Logged clay that makes piping not required (m)"),
        3,
        50,
        hint=mark("A larger value has more sections checked for piping and uplift."),
    )
    least_circle_depth_m: float = setting(
        0.5,
        mark("Least depth of a slip circle (m)"),
        0.1,
        3,
        hint=mark("Shallower circles are left out, so a larger value may raise Fs."),
    )
    wall_embedment_m: float = setting(
        0.5,
        mark("Circles pass this far under a wall's foot (m)"),
        0,
        5,
        hint=mark("A larger value forces circles deeper, and may raise Fs."),
    )
    cover_margin_m: float = setting(
        1.0,
        mark("A cover this much thicker than exempts still fails if G/W does (m)"),
        0,
        50,
        hint=mark("With 0, 3 m of cover always exempts, as the standard's letter has it."),
    )


@dataclass(frozen=True)
class Accuracy:
    """Factors on the default cell size, time step and search step; smaller is finer."""

    name: str
    mesh: float
    step: float
    search: float


DEFAULT = Accuracy("default", mesh=1.0, step=1.0, search=1.0)
FINE = Accuracy("fine", mesh=0.6, step=0.35, search=0.6)
