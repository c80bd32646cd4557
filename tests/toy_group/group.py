"""The declaration of the patrol group."""

from ...base.language import mark
from ..group import Group, RiverInputs
from . import river
from .check import ROOM, PatrolSettings, check_patrol, road_width_m
from .fields import NAME, ROAD_WIDTH
from .report import patrol_figure, patrol_working

GROUP = Group(
    NAME,
    mark("Patrol road"),
    (ROOM,),
    check_patrol,
    asked=lambda section: section.inputs_of(NAME) is not None,
    settings=PatrolSettings,
    validate=road_width_m,
    river=RiverInputs(river.read, river.asked, (ROAD_WIDTH,)),
    uses_borings=False,
    working=patrol_working,
    figure=patrol_figure,
)
