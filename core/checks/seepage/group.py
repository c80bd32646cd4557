"""The declaration of the seepage group."""

from ...base.language import mark
from ...drawing.legends import MapStyle
from ..group import REPLACED_AT_WALL, Group, RiverInputs
from . import criteria, fields, river
from .check import check_seepage
from .report import seepage_working
from .settings import SeepageSettings
from .style import crest_slip_entries

GROUP = Group(
    "seepage",
    mark("Seepage"),
    criteria.SEEPAGE,
    check_seepage,
    asked=lambda section: True,
    occasional=criteria.OF_WORKS,
    settings=SeepageSettings,
    river=RiverInputs(river.read, lambda layers: True, fields.DESIGN_COLUMNS),
    at_wall=REPLACED_AT_WALL,
    topics={
        "face": mark("What is a steep face or ditch made of?"),
        "facing": mark("Is a wall or revetment sound?"),
        "standing": mark("What holds a steep slope up?"),
        "cover": mark("What lies under the clay?"),
    },
    working=seepage_working,
    styles={"crest_slip": MapStyle(mark("Slips that reach the crest"), crest_slip_entries())},
)
