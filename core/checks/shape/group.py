"""The declaration of the shape group."""

from ...base.language import mark
from ..group import REPLACED_AT_WALL, Group, RiverInputs
from . import criteria, fields, river
from .check import asked, check_shape, validate
from .figure import shape_figure
from .report import shape_working
from .settings import ShapeSettings

GROUP = Group(
    "shape",
    mark("Shape"),
    criteria.SHAPE,
    check_shape,
    asked,
    settings=ShapeSettings,
    validate=validate,
    river=RiverInputs(river.read, river.asked, fields.DESIGN_COLUMNS),
    at_wall=REPLACED_AT_WALL,
    topics={"parapet": mark("Is a thin wall on the crest a parapet?")},
    sets_basis=True,
    uses_borings=False,
    working=shape_working,
    figure=shape_figure,
)
