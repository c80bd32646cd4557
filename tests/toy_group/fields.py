"""The group's input: a column of the design table, and a key of its object in a section file."""

from ...base.language import mark
from ...io.field import Field
from ...io.units import LENGTH

NAME = "patrol"
ROAD_WIDTH = Field("road_width_m", "管理用通路幅", LENGTH, (1, 20), mark("Patrol road's width (m)"))
