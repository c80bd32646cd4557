"""Prints the tables of docs/verification.md: `python -m teibo.benchmarks.verify`."""

from __future__ import annotations

from typing import Any

import numpy as np

from . import flow_problems as flow
from . import slip_problems as slip

# Published or independently recomputed: modified Fellenius, then Bishop.
FREDLUND_KRAHN = {"dry": (1.928, 2.080), "ru": (1.687, 1.766), "line": (1.716, 1.834)}
ACADS = (0.942, 0.987)
CELIA_HEADS_CM, CELIA_STORED_CM = (-21.94, -25.07, -37.1, -60.8), 2.368
FLAT_DAM = (5.332, (0.441, 0.244, 0.136))
RECTANGULAR_DAM = (4.8, 3.94)


def _row(name: str, theirs: Any, *ours: Any, digits: int = 3) -> None:
    cells = (", ".join(f"{v:.{digits}f}" for v in np.ravel(each)) for each in (theirs, *ours))
    print(f"| {name} | {' | '.join(cells)} |")


def main() -> None:
    for bishop, method in enumerate(("modified Fellenius", "Bishop")):
        for water, values in FREDLUND_KRAHN.items():
            ours = slip.fredlund_krahn(water, bool(bishop))
            _row(f"Fredlund and Krahn, {water}, {method}", values[bishop], ours)
        circle = slip.acads_1a(bool(bishop))
        _row(f"ACADS 1(a), {method}", ACADS[bishop], circle.fs if circle else np.nan)
    for time_s in (5e4, 1e5, np.inf):
        _row(f"Tracy, {time_s:g} s", *flow.tracy_centre_line(time_s)[::-1], digits=2)
    celia = flow.celia()
    _row("Celia, heads", CELIA_HEADS_CM, celia["heads_cm"], digits=1)
    _row("Celia, water stored", CELIA_STORED_CM, celia["stored_cm"])
    for hour, heights_cm in flow.vauclin().items():
        _row(f"Vauclin, {hour} h", np.array(flow.VAUCLIN_CM[hour])[:, 1], heights_cm, digits=0)
    for depth_m in (10, 15):
        solved = [flow.sheet_pile(depth_m, scale) for scale in (1, 0.5)]
        for key, exact in flow.sheet_pile_exact(depth_m).items():
            _row(f"Sheet pile {depth_m} m, {key}", exact, *(each[key] for each in solved))
    dams = [flow.flat_dam(scale) for scale in (1, 0.5)]
    for index, name in enumerate(("flow", "exit gradients")):
        _row(f"Flat dam, {name}", FLAT_DAM[index], *(each[index] for each in dams))
    _row("Rectangular dam, flow and exit point", RECTANGULAR_DAM, flow.rectangular_dam())
    for name, errors in (("space", flow.space_errors()), ("time", flow.time_errors())):
        orders = np.round(-np.diff(np.log2(errors)), 2)
        print(f"Errors in {name}: {', '.join(f'{e:.2e}' for e in errors)}; orders {orders}")


if __name__ == "__main__":
    main()
