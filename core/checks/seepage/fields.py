"""The seepage group's own fields of the design table."""

from ...io.field import Field
from ...io.units import LENGTH

EDGE = Field("landside_edge", "堤内側境界 堤内側境界条件 堤内地側境界 堤内地側境界条件 川裏側境界")
EDGE_DISTANCE = Field(  # no-tr
    "landside_edge_m",
    "堤内側境界距離 堤内側境界までの距離 堤内地側境界距離 堤内地側境界までの距離"
    " landside_edge_distance landside_1",  # a Shapefile cuts both names to landside_e
    LENGTH,
    (3, 3000),
    unlike=(EDGE,),
)
DESIGN_COLUMNS = (EDGE, EDGE_DISTANCE)
