"""The criteria of the seepage group."""

from ...base.language import mark
from ...io.field import Field
from ..findings import Criterion

_GUIDE = "河川堤防の構造検討の手引き 4.3"

SLIP_LANDSIDE = Criterion(
    "slip_landside",
    mark("Landside slip"),
    ">=",
    f"{_GUIDE} 裏のりのすべり破壊",
    column=Field("fs_landside", label=mark("Landside slip Fs")),
    advisory_column=Field(
        "fs_landside_crest", label=mark("Landside Fs of slips that reach the crest")
    ),
)
SLIP_RIVERSIDE = Criterion(
    "slip_riverside",
    mark("Riverside slip"),
    ">=",
    f"{_GUIDE} 表のりのすべり破壊",
    column=Field("fs_riverside", label=mark("Riverside slip Fs")),
)
_PIPING = f"{_GUIDE} 基礎地盤のパイピング破壊"
PIPING_VERTICAL = Criterion(
    "piping_vertical", mark("Vertical gradient"), "<", _PIPING, column=Field("gradient_vertical")
)
PIPING_HORIZONTAL = Criterion(
    "piping_horizontal",
    mark("Horizontal gradient"),
    "<",
    _PIPING,
    column=Field("gradient_horizontal"),
    advisory_column=Field(
        "progression_ratio", label=mark("Critical over acting head (Sellmeijer)")
    ),
)
UPLIFT = Criterion(
    "uplift", mark("Uplift G/W"), ">", f"{_PIPING} (被覆土層)", column=Field("uplift_ratio")
)
SEEPAGE = (SLIP_LANDSIDE, SLIP_RIVERSIDE, PIPING_VERTICAL, PIPING_HORIZONTAL, UPLIFT)

# Found only on sections that have the work.
DRAIN_GRADIENT = Criterion(
    "drain_gradient", mark("Mean gradient to the drain"), "<", "ドレーン工設計マニュアル 2.4"
)
COVER_UPLIFT = Criterion(
    "cover_uplift",
    mark("Uplift of the slope's cover"),
    ">",
    "河川堤防の構造検討の手引き 4.4 被覆工法",
)
OF_WORKS = (DRAIN_GRADIENT, COVER_UPLIFT)


RIVERSIDE_FS = 1.0
GRADIENT_LIMIT = 0.5
UPLIFT_LIMIT = 1.0
DRAIN_GRADIENT_LIMIT = 0.3
