"""The shape group's columns: each one's quantity, and its names, the usual Japanese one first."""

from __future__ import annotations

from ...io.units import LENGTH, LEVEL, Quantity

COLUMNS: dict[str, tuple[Quantity | None, str]] = {  # no-tr
    "required_freeboard_m": (LENGTH, "計画余裕高 必要余裕高 required_freeboard | 余裕高 freeboard"),
    "required_crest_width_m": (LENGTH, "計画天端幅 必要天端幅 required_crest_width"),
    "parapet_height_m": (
        LENGTH,
        "胸壁高 胸壁の高さ 胸壁高さ パラペット高 パラペットの高さ パラペット高さ parapet_height",
    ),
    "parapet_width_m": (LENGTH, "胸壁幅 胸壁の幅 胸壁厚 パラペット幅 パラペット厚 parapet_width"),
    "pavement_thickness_m": (LENGTH, "天端舗装厚 舗装厚 pavement_thickness"),
    "runup_z_m": (
        LEVEL,
        "計画打ち上げ高 計画打上げ高 計画打上高 打ち上げ高 打上げ高 打上高 うちあげ高 runup_z runup"
        " runup_level",
    ),
    "surge_freeboard_m": (LENGTH, "高潮余裕高 高潮の余裕高 高潮区間余裕高 surge_freeboard"),
}
