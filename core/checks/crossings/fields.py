"""The fields of sluices and culverts."""

from ...base.language import mark
from ...io import units as u
from ...io.field import Field
from ...river.chainage.fields import BANK, KM
from ...river.terrain.dem import HIGHEST_M, LOWEST_M
from ...section.fields import CONDITION

# fmt: off
NAME = Field(  # the template's own headers are vague too, so that 施設名 wins beside them
    "name", "名称 施設名 施設名称 樋門名 樋管名 樋門樋管名 構造物名 crossing_name | name 名称 名前",
    label=mark("Name of the crossing"))
LENGTH = Field(  # no-tr
    "length_m", "函体長 函渠長 函体延長 函渠延長 樋管長 樋門長 length crossing_length | 延長 長さ",
    u.LENGTH, (1, 500), mark("Length (m)"))
CUTOFF_DEPTHS = Field(  # no-tr
    "cutoff_depths_m",
    "遮水矢板長 遮水工深さ 遮水工の深さ 遮水矢板深さ 遮水工長 しゃ水矢板長 止水矢板長"
    " 遮水壁深さ cutoff_depths cutoff_depth cutoffs | 矢板長 矢板深さ 遮水工 遮水矢板",
    u.LENGTH, (0, 40), mark("Depths of the cutoffs (m)"), stored=str)
INVERT = Field(  # no-tr
    "invert_z_m", "敷高 敷高標高 函体敷高 invert_z invert invert_level",
    u.LEVEL, (LOWEST_M, HIGHEST_M), mark("Invert level (m)"))
# fmt: on
CROSSING_FIELDS = (BANK, KM, NAME, CONDITION, LENGTH, CUTOFF_DEPTHS, INVERT)
CARRIED_CROSSINGS = Field("crossings", label=mark("Sluices and culverts (JSON)"))
