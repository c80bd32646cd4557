"""The advice's layers and tables: their names, titles and fields."""

from ..base.language import mark
from ..checks.fields import MARGIN, REASON, STATUS
from ..io.field import YES_NO, Field, number_field
from ..river.chainage.fields import BANK, KM, RIVER, STRETCH
from ..river.fields import IN_SURVEY, MEASURE, WORK_DIMENSIONS
from ..section.works.build import QUANTITIES
from ..steps.fields import CHECK, CREST_LEVEL, GROUP_STATUSES, SECTION_ID, SUBREACH_ID
from .kinds import DANGER, DRILL, STRENGTHEN
from .wording import OUTCOMES, WHYS

REPAIRS, OPTIONS, PLANNED = "countermeasures", "countermeasure_options", "planned_works"
LEVELS, SENSITIVITY, SITES = "danger_levels", "sensitivity", "boring_sites"
TITLES = {
    REPAIRS: mark("Countermeasures"),
    OPTIONS: mark("Countermeasure options"),
    PLANNED: mark("Planned works"),
    LEVELS: mark("Dangerous water level"),
    SENSITIVITY: mark("Sensitivity"),
    SITES: mark("Next borings"),
}
MAP_LAYERS = {STRENGTHEN: (REPAIRS,), DANGER: (LEVELS,), DRILL: (SENSITIVITY, SITES)}

_PLACE = (SUBREACH_ID, *STRETCH, RIVER)
_OUTCOME = Field("outcome", label=mark("Answer"), codes=OUTCOMES)
_RANK = number_field("rank", mark("Rank"))
_CONSTANT = Field("constant", label=mark("Constant that matters most"))
_DESIGN = (
    MEASURE,
    Field("design", label=mark("Design")),
    number_field("land_m", mark("Land taken, landside (m)")),
    number_field("river_m", mark("Ground taken, riverside (m)")),
    MARGIN,
)

TABLE_FIELDS = {
    REPAIRS: (
        *(*_PLACE, _OUTCOME, *_DESIGN),
        number_field("length_m", mark("Length (m)")),
        *(number_field(key, label) for key, label in QUANTITIES.items()),
        number_field("cost", mark("Cost")),
        Field("remedies", label=mark("Other measures")),
        REASON,
    ),
    OPTIONS: (
        *(*_PLACE, _RANK, STATUS, *_DESIGN),
        Field("quantities", label=mark("Quantities per metre")),
        number_field("cost_per_m", mark("Cost per metre")),
        REASON,
    ),
    PLANNED: (*_PLACE, MEASURE, *WORK_DIMENSIONS, IN_SURVEY),
    LEVELS: (
        *(*_PLACE, _OUTCOME, _RANK),
        number_field("level_z_m", mark("Dangerous level (m)")),
        number_field("above_high_water_m", mark("Above the design high water (m)")),
        number_field("high_water_z_m", mark("Design high water (m)")),
        *(CREST_LEVEL, CHECK, SECTION_ID),
        Field("complete", label=mark("All was checked"), stored=bool, codes=YES_NO),
        REASON,
    ),
    SENSITIVITY: (
        *(*_PLACE, _OUTCOME, GROUP_STATUSES["seepage"], _CONSTANT, SECTION_ID, MARGIN),
        number_field("least_margin", mark("Least margin")),
        number_field("most_margin", mark("Greatest margin")),
        REASON,
    ),
    SITES: (
        *(_RANK, SUBREACH_ID, BANK, KM, RIVER),
        number_field("settled_m", mark("Length settled (m)")),
        Field("why", label=mark("Why"), codes=WHYS),
        _CONSTANT,
    ),
}
