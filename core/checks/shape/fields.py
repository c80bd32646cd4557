"""The shape group's own fields of the design table. A section file has the same keys."""

from ...io.field import Field
from ...io.units import LENGTH, LEVEL
from ...section.fields import LEVELS_M

# fmt: off
REQUIRED_FREEBOARD = Field(
    "required_freeboard_m", "計画余裕高 必要余裕高 required_freeboard | 余裕高 freeboard",
    LENGTH, (0.1, 5))
REQUIRED_CREST_WIDTH = Field(
    "required_crest_width_m", "計画天端幅 必要天端幅 required_crest_width", LENGTH, (1, 50))
PARAPET_HEIGHT = Field(
    "parapet_height_m",
    "胸壁高 胸壁の高さ 胸壁高さ パラペット高 パラペットの高さ パラペット高さ parapet_height",
    LENGTH, (0, 5))
PARAPET_WIDTH = Field(
    "parapet_width_m", "胸壁幅 胸壁の幅 胸壁厚 パラペット幅 パラペット厚 parapet_width",
    LENGTH, (0.05, 3))
PAVEMENT = Field("pavement_thickness_m", "天端舗装厚 舗装厚 pavement_thickness", LENGTH, (0, 1))
RUNUP = Field(  # no-tr
    "runup_z_m",
    "計画打ち上げ高 計画打上げ高 計画打上高 打ち上げ高 打上げ高 打上高 うちあげ高 runup_z runup"
    " runup_level",
    LEVEL, LEVELS_M)
SURGE_FREEBOARD = Field(
    "surge_freeboard_m", "高潮余裕高 高潮の余裕高 高潮区間余裕高 surge_freeboard", LENGTH, (0, 5))
DESIGN_COLUMNS = (
    REQUIRED_FREEBOARD, REQUIRED_CREST_WIDTH, PARAPET_HEIGHT, PARAPET_WIDTH, PAVEMENT, RUNUP,
    SURGE_FREEBOARD)
# fmt: on
NEEDS = {PARAPET_WIDTH: PARAPET_HEIGHT, SURGE_FREEBOARD: RUNUP}  # each is given only with the other
