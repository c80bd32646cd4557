"""The inputs of a screening. Both shells build their flags and parameters from this list."""

from __future__ import annotations

from ..base.language import mark
from ..borings.fields import BOTTOM_DEPTH, LAYER_CONSTANTS, NAME, PART, SOIL
from ..checks.crossings.fields import CROSSING_FIELDS
from ..checks.groups import GROUPS
from ..river import fields as river
from ..river.chainage.fields import BANK, END_KM, KM, RIVER, START_KM, STRETCH
from ..river.chainage.km_posts import POST_FIELDS
from ..river.design.fields import OPTIONAL, REQUIRED
from ..river.inputs import LayerInput
from ..section.fields import CONDITION

_OF_GROUPS = [group.river for group in GROUPS.values() if group.river]
_GROUP_COLUMNS = [field for each in _OF_GROUPS for field in each.design_columns]
# Two groups may read the same column.
_DESIGN = tuple({field.key: field for field in (*REQUIRED, *OPTIONAL, *_GROUP_COLUMNS)}.values())

LAYER_INPUTS = {
    each.name: each
    for each in (
        LayerInput(
            "centerline",
            mark("Levee centerlines"),
            "line",
            mark(
                "Lines with bank (left or right, facing downstream), start_km at the first vertex"
                " and end_km at the last. Km grows upstream. An optional levee_type marks overflow,"
                " ring, training, separation and super levees, which are not checked."
            ),
            (*STRETCH, river.LEVEE_TYPE),
            required=True,
            template=(),
        ),
        LayerInput(
            "design",
            mark("Design conditions"),
            "table",
            mark(
                "A table with km, hwl_m, normal_level_m, antecedent_rain_mm, design_rain_mm,"
                " rise_h, peak_h, fall_m_h. Levels are interpolated; the rest holds until the next"
                " row upstream."
            ),
            _DESIGN,
            required=True,
            template=(*_DESIGN, RIVER),
        ),
        LayerInput(
            "survey",
            mark("Surveyed cross-sections"),
            "table",
            mark(
                "3-D lines or multipoints across the river. A km or name field ties the centerline"
                " to the official chainage."
            ),
            (KM,),
            template=(),
        ),
        LayerInput(
            "km_posts",
            mark("Km posts"),
            "table",
            mark(
                "Points with km and bank, or a table with KP, LX, LY, RX and RY. They tie the"
                " centerline to the official chainage, and place national cross-section files."
            ),
            (BANK, KM),
            template=POST_FIELDS,
        ),
        LayerInput(
            "default_soils",
            mark("Default soils"),
            "table",
            mark(
                "A table with part, bottom_depth_m and soil, used as assumed where no boring is"
                " near. Without it such stretches have no data."
            ),
            template=(PART, BOTTOM_DEPTH, SOIL, *LAYER_CONSTANTS),
        ),
        LayerInput(
            "landforms",
            mark("Landforms"),
            "polygon",
            mark(
                "Polygons with a GSI code or a name. Old channels and scour pits at the levee raise"
                " the required safety factor."
            ),
            (river.LANDFORM_CODE, NAME),
            template=(),
        ),
        LayerInput(
            "history",
            mark("Construction history"),
            "table",
            mark(
                "Ranges of km, or lines, with history (complex, simple, new) or with built_year and"
                " times_raised. Where it is not given, the history is taken as complex."
            ),
            river.HISTORY_FIELDS,
            template=(*river.HISTORY_FIELDS, RIVER),
        ),
        LayerInput(
            "damage",
            mark("Past damage"),
            "table",
            mark(
                "Points, lines or polygons, or a table by bank and km. Raises the required safety"
                " factor."
            ),
            (BANK, KM),
            template=(BANK, KM, START_KM, END_KM, RIVER),
        ),
        LayerInput(
            "reach_breaks",
            mark("Reach breaks"),
            "table",
            mark(
                "Confluences and hill contacts: points, lines or polygons, or a table by bank and"
                " km."
            ),
            (BANK, KM),
            template=(BANK, KM, RIVER),
        ),
        LayerInput(
            "revetments",
            mark("Revetments"),
            "table",
            mark(
                "Lines, or ranges of km, with each revetment's slope, kind, condition and"
                " dimensions. Where none is given, the slope is taken as grass."
            ),
            (*STRETCH, river.REVETTED_SLOPE, river.FACING, CONDITION),
            template=(*river.REVETMENT_FIELDS, RIVER),
        ),
        LayerInput(
            "works",
            mark("Countermeasures already built"),
            "table",
            mark(
                "Lines, or ranges of km, with measure (drain, cutoff, cover, paving, ground"
                " improvement and others) and its dimensions. They become part of each section."
            ),
            (*STRETCH, river.MEASURE),
            template=(*STRETCH, river.MEASURE, *river.WORK_DIMENSIONS, river.IN_SURVEY, RIVER),
        ),
        LayerInput(
            "crossings",
            mark("Sluices and culverts"),
            "table",
            mark(
                "Points, or a table by bank and km, with name and condition (sound, damaged or"
                " unknown). With length_m and cutoff_depths_m the creep path is checked too. The"
                " levee beside one has no data until its condition is given."
            ),
            CROSSING_FIELDS,
            template=(*CROSSING_FIELDS, RIVER),
        ),
        LayerInput(
            "decisions",
            mark("Engineer's decisions"),
            "table",
            mark(
                "Splits, merges, pinned sections, α overrides and section edits: a table of them,"
                " or an earlier result. If it is not given, those in the result that is being"
                " replaced are kept."
            ),
        ),
        LayerInput(
            "soil_table",
            mark("Soil constants table"),
            "table",
            mark(
                "An edited copy of soil_constants.csv: the correlations and defaults for constants"
                " that the logs do not give."
            ),
            rare=True,
        ),
        *(layer for each in _OF_GROUPS for layer in each.layers),
        LayerInput(
            "soil_names",
            mark("Soil names"),
            "table",
            mark("A table with name and soil, for logged names that are not recognised."),
            rare=True,
            template=(NAME, SOIL),
        ),
    )
}
