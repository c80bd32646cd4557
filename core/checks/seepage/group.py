"""The declaration of the seepage group."""

from ...base.language import mark
from ...drawing.legends import NOT_RUN, LegendEntry, LineStyle, MapStyle
from ..group import REPLACED_AT_WALL, Group, RiverInputs
from . import criteria, fields, river
from .check import check_seepage
from .report import seepage_working
from .settings import SeepageSettings


def _crest_slip_entries() -> list[LegendEntry]:
    """The legend, in classes of the Fs of the slips that would take the crest."""
    fs, needed = '"fs_landside_crest"', '"fs_required"'
    classes = (  # no-tr
        (mark("Fs under 0.8"), f"{fs} < 0.8", "#7A1500", 2.7),
        (mark("Fs 0.8 to 1.0"), f"{fs} >= 0.8 AND {fs} < 1", "#E8710A", 2.2),
        (mark("Fs from 1.0 to the required"), f"{fs} >= 1 AND {fs} < {needed}", "#F9D64F", 1.7),
        (mark("Fs as required, or more"), f"{fs} >= {needed}", "#0072B2", 1.2),
    )
    entries = [LegendEntry(LineStyle(label, rgb, mm), test) for label, test, rgb, mm in classes]
    return [*entries, LegendEntry(NOT_RUN, f"{fs} IS NULL")]  # no-tr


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
    styles={"crest_slip": MapStyle(mark("Slips that reach the crest"), _crest_slip_entries())},
)
