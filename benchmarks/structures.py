"""Times a layer of a thousand random dams, and one of walls: python -m teibo.benchmarks.structures

It also checks that no sized dam fails a check of stability, and that nothing ends in an error.
"""

from __future__ import annotations

import json
import sys
import time
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np

from ..core.base.feedback import Feedback
from ..core.base.verdicts import FAIL
from ..core.checks.sabo.check import check_dam
from ..core.checks.sabo.criteria import OVERFLOW, WING
from ..core.checks.sabo.tables import FOUNDATIONS
from ..core.io.layers import Feature, Layer
from ..core.report.structures import structure_sheet
from ..core.structures.file import KINDS, WALL_KINDS
from ..core.structures.layers import check_layer
from ..core.structures.run import with_sizes

EXAMPLES = Path(__file__).parents[1] / "examples/structures"


def random_dam(rng: np.random.Generator) -> dict[str, Any]:
    ranges = {
        **{"height_m": (4, 25), "crest_width_m": (2.5, 4), "upstream_slope": (0.2, 1.0)},
        **{"spillway_width_m": (4, 20), "spillway_height_m": (2, 5), "discharge_m3_s": (5, 100)},
        **{"bed_slope": (0.03, 0.4), "boulder_size_m": (0.5, 2), "debris_volume_m3": (1e3, 1e4)},
        **{"stream_width_m": (4, 20), "grain_size_mm": (0.2, 4)},
    }
    if rng.random() < 0.3:
        ranges.update(wing_upstream_slope=(0.1, 0.2), wing_downstream_slope=(0.3, 0.9))
    row = {key: round(rng.uniform(*ends), 2) for key, ends in ranges.items()}
    words = {"foundation": str(rng.choice(list(FOUNDATIONS))), "piping_method": "justin"}
    return {**row, **words, "kind": "sabo_dam", "downstream_slope": 0.2}


def random_wall(rng: np.random.Generator) -> dict[str, Any]:
    kind = WALL_KINDS[rng.integers(len(WALL_KINDS))]
    row = json.loads((EXAMPLES / f"{kind.name}.json").read_text("utf-8"))
    row["crest_z_m"] += rng.uniform(0, 1)
    soil = {"soil": "sand", "unit_weight_kn_m3": 19, "c_kpa": 0, "phi_deg": rng.uniform(28, 40)}
    return {**row, **soil, "n_value": 20, "layers": None}


def main(count: int = 1000) -> None:
    rng, stability = np.random.default_rng(1), {each.check for each in (*OVERFLOW, *WING)}
    for name, make in (("dams", random_dam), ("walls", random_wall)):
        layer = Layer(name, [Feature(str(number), make(rng)) for number in range(count)])
        start = time.process_time()
        results = check_layer(layer, list(KINDS.values()), Feedback())
        print(f"{count} {name}, checks: {time.process_time() - start:.1f} s")
        start = time.process_time()
        results = with_sizes(results, Feedback())
        print(f"  sizing: {time.process_time() - start:.1f} s")
        start = time.process_time()
        size = sum(len(structure_sheet(each)) for each in results)
        print(f"  sheets: {time.process_time() - start:.1f} s, {size / 1e6:.0f} MB")
        print(" ", dict(Counter(each.status for each in results)))
        sized = [each for each in results if each.sizing.dimensions]
        print(f"  sized: {len(sized)}")
        if name == "dams":
            dams = (e.structure.model.changed(e.sizing.dimensions) for e in sized if e.structure)
            found = (finding for dam in dams for finding in check_dam(dam).findings)
            print("  unstable:", sum(f.status == FAIL and f.check in stability for f in found))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
