"""The declaration of the group of self-standing walls."""

from ...base.language import mark
from ...river.stretches import WALL
from ..group import Group
from .criteria import CONCRETE_CRITERIA, CREST, DOUBLE_CRITERIA
from .figure import wall_scene
from .report import wall_working
from .section import check_section_wall, is_wall, validate

GROUP = Group(
    WALL,
    mark("Self-standing wall"),
    (CREST,),
    check_section_wall,
    is_wall,
    occasional=tuple({c.check: c for c in (*CONCRETE_CRITERIA, *DOUBLE_CRITERIA)}.values()),
    validate=validate,
    sets_basis=True,
    working=lambda section, outcome, settings: wall_working(outcome.detail.wall, outcome),
    figure=lambda section, outcome, *size: wall_scene(outcome.detail.wall, outcome, *size),
    labels={
        "wall_class": mark("Kind of wall"),
        "wall_status": mark("Wall verdict"),
        "wall_section_id": mark("Representative for walls"),
        "wall_basis": mark("Data basis for walls"),
    },
)
