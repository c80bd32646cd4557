"""The seepage group's own columns of the design table, the usual Japanese name first."""

from __future__ import annotations

from ...io.units import LENGTH, Quantity

COLUMNS: dict[str, tuple[Quantity | None, str]] = {  # no-tr
    "landside_edge": (None, "堤内側境界 堤内側境界条件 堤内地側境界 堤内地側境界条件 川裏側境界"),
    "landside_edge_m": (
        LENGTH,
        "堤内側境界距離 堤内側境界までの距離 堤内地側境界距離 堤内地側境界までの距離"
        " landside_edge_distance landside_1",  # a Shapefile cuts both names to landside_e
    ),
}
