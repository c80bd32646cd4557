"""The columns of sluices and culverts, the usual Japanese name first."""

from __future__ import annotations

from ...io import units as u
from ...io.units import Quantity

# Other tables give name and length_m other Japanese headers.
NAME, LENGTH = "crossing_name", "crossing_length_m"

COLUMNS: dict[str, tuple[Quantity | None, str]] = {  # no-tr
    NAME: (None, "施設名 施設名称 樋門名 樋管名 樋門樋管名 構造物名 | name 名称 名前"),
    "condition": (None, "状態 健全度 健全性 点検結果 | 状況 評価 変状"),
    LENGTH: (u.LENGTH, "函体長 函渠長 函体延長 函渠延長 樋管長 樋門長 length_m length | 延長 長さ"),
    "cutoff_depths_m": (
        u.LENGTH,
        "遮水矢板長 遮水工深さ 遮水工の深さ 遮水矢板深さ 遮水工長 しゃ水矢板長 止水矢板長"
        " 遮水壁深さ cutoff_depths cutoff_depth cutoffs | 矢板長 矢板深さ 遮水工 遮水矢板",
    ),
    "invert_z_m": (u.LEVEL, "敷高 敷高標高 函体敷高 invert_z invert invert_level"),
}
