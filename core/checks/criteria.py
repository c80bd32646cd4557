"""The criteria that belong to no group."""

from __future__ import annotations

from ..base.language import mark
from .findings import Criterion

OVERTOPPING = Criterion(
    "overtopping", mark("Crest level"), ">=", "河川管理施設等構造令 第20条", "m"
)


# Found of a stretch of levee, for which no section speaks.
CROSSING = Criterion(
    "crossing", mark("Sluice or culvert"), ">=", "河川堤防設計指針 堤防横断構造物の周辺"
)
LEVEE_TYPE = Criterion("levee_type", mark("Type of levee"), ">=", "河川堤防設計指針 適用の範囲")
OF_STRETCHES = (LEVEE_TYPE, CROSSING)
OF_NO_GROUP = (OVERTOPPING, *OF_STRETCHES)
