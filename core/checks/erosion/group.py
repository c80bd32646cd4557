"""The declaration of the erosion group."""

from ...base.language import mark
from ...base.verdicts import NO_DATA
from ..group import Group, RiverInputs
from . import criteria, fields, river
from .check import asked, check_erosion
from .figure import bank_scene
from .inputs import read_inputs
from .report import erosion_working
from .settings import ErosionSettings

GROUP = Group(
    "erosion",
    mark("Erosion"),
    criteria.EROSION,
    check_erosion,
    asked,
    settings=ErosionSettings,
    validate=read_inputs,
    river=RiverInputs(river.read, river.asked, fields.DESIGN_COLUMNS),
    # A wall's own checks take the ground in front of it to stay.
    at_wall=(NO_DATA, mark("scour in front of a self-standing wall is not checked")),
    topics={
        "bend": mark("Does the channel bend?"),
        "revetment_end": mark("Is a revetment's upstream end protected?"),
    },
    sets_basis=True,
    uses_borings=False,
    working=erosion_working,
    figure=lambda section, outcome, *size: bank_scene(section, outcome.detail.site, *size),
)
