"""The declaration of the seismic group."""

from ...base.language import mark
from ...base.verdicts import NO_DATA
from ...drawing.legends import MapStyle
from ...river.inputs import LayerInput
from ..group import Group, RiverInputs, Stages
from . import criteria, design_table, fields, stages
from .check import asked, check_seismic, validate
from .figure import seismic_scene
from .report import seismic_working
from .settings import SeismicSettings
from .stages import stage_entries

_CHART = LayerInput(
    "stiffness_chart",
    mark("Stiffness chart of liquefied soil"),
    "table",
    mark(
        "The guideline's chart as a table with fl, rl and g1_ratio. With it the third stage"
        " of the earthquake check decides; without it that stage is only indicative."
    ),
    rare=True,
    template=fields.CHART_FIELDS,
)
GROUP = Group(
    "seismic",
    mark("Earthquake"),
    criteria.SEISMIC,
    check_seismic,
    asked,
    settings=SeismicSettings,
    validate=validate,
    river=RiverInputs(
        design_table.read, design_table.asked, fields.DESIGN_COLUMNS, layers=(_CHART,)
    ),
    at_wall=(NO_DATA, mark("a self-standing wall is not checked for earthquakes")),
    stages=Stages(stages.STAGES, stages.stage, stages.deciding),
    topics={"plasticity": mark("Is a fine soil plastic?")},
    sets_basis=True,
    uses_borings=False,  # it has its own rule for how far they reach
    working=seismic_working,
    figure=seismic_scene,
    styles={"seismic_stage": MapStyle(mark("Earthquake stage"), stage_entries())},
    labels={
        "seismic_class": mark("Class for earthquakes"),
        "seismic_section_id": mark("Representative for earthquakes"),
        "seismic_basis": mark("Data basis for earthquakes"),
    },
)
