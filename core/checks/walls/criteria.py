"""The criteria of self-standing levees."""

from dataclasses import replace

from ...base.language import mark
from ..findings import Criterion

_NOTE = "粘り強い河川堤防の技術開発に当たっての参考資料【自立型】"
_STRESS = "N/mm²"

SLIDING = Criterion("wall_sliding", mark("Sliding of the wall"), ">=", f"{_NOTE} 3.3.1")
BEARING = Criterion("wall_bearing", mark("Bearing under the wall"), ">=", f"{_NOTE} 3.3.2")
SLIP = Criterion("wall_slip", mark("Overall slip"), ">=", f"{_NOTE} 3.3.3")
CREEP = Criterion("wall_creep", mark("Creep ratio L/h"), ">=", f"{_NOTE} 3.4")
EMBEDMENT = Criterion("wall_embedment", mark("Free-earth support"), ">=", f"{_NOTE} 3.5.1")
SHEAR = Criterion("wall_shear", mark("Shear deformation"), ">=", f"{_NOTE} 3.5.2")
BENDING = Criterion("wall_bending", mark("Sheet-pile bending"), "<=", f"{_NOTE} 3.5.3", _STRESS)
TIE = Criterion("wall_tie", mark("Tie stress"), "<=", f"{_NOTE} 3.5.4", _STRESS)
WALE = Criterion("wall_wale", mark("Wale stress"), "<=", f"{_NOTE} 3.5.5", _STRESS)
_SLAB = f"{_NOTE} 3.5.6"
SLAB_UPLIFT = Criterion("wall_slab_uplift", mark("Crest slab uplift"), ">=", _SLAB)
SLAB_STRESS = Criterion("wall_slab_stress", mark("Crest slab stress"), "<=", _SLAB, _STRESS)
SLAB_FIXING = Criterion("wall_slab_fixing", mark("Crest slab fixing"), "<=", _SLAB, "kN/m")
WIDTH = Criterion("wall_width", mark("Width of the wall"), ">=", f"{_NOTE} 3.6.1", "m")
APRON_LENGTH = Criterion("wall_apron_length", mark("Apron length"), ">=", f"{_NOTE} 5.1", "m")
APRON_THICKNESS = Criterion(
    "wall_apron_thickness", mark("Apron thickness"), ">=", f"{_NOTE} 5.2", "m"
)

_STABILITY, _MEMBERS, _PILES = (f"{_NOTE} {clause}" for clause in ("4.3", "4.5.1", "4.5.2"))
BASE_SLIDING, BASE_BEARING, BASE_SLIP = (
    replace(each, clause=_STABILITY) for each in (SLIDING, BEARING, SLIP)
)
BASE_CREEP = replace(CREEP, clause=f"{_NOTE} 4.4")
BACKFILL_SLAB = replace(SLAB_UPLIFT, clause=f"{_NOTE} 4.5.3")
OVERTURNING = Criterion("wall_overturning", mark("Overturning, e"), "<=", _STABILITY, "m")
STEM = Criterion("wall_stem", mark("Stem stress over allowable"), "<=", _MEMBERS)
BASE = Criterion("wall_base", mark("Base stress over allowable"), "<=", _MEMBERS)
PILE_PUSH = Criterion("wall_pile_push", mark("Push on a pile"), "<=", _PILES, "kN")
PILE_PULL = Criterion("wall_pile_pull", mark("Pull on a pile"), "<=", _PILES, "kN")
PILE_LATERAL = Criterion("wall_pile_lateral", mark("Lateral load on a pile"), "<=", _PILES, "kN")

# Along a river alone, where the high water is known.
CREST = Criterion(
    "wall_crest", mark("Freeboard of the wall"), ">=", "河川管理施設等構造令 第20条", "m"
)

APRON = (APRON_LENGTH, APRON_THICKNESS)
DOUBLE_CRITERIA = (
    *(SLIDING, BEARING, SLIP, CREEP, EMBEDMENT, SHEAR, BENDING, TIE, WALE),
    *(SLAB_UPLIFT, SLAB_STRESS, SLAB_FIXING, WIDTH, *APRON),
)
CONCRETE_CRITERIA = (
    *(BASE_SLIDING, OVERTURNING, BASE_BEARING, BASE_SLIP, BASE_CREEP, STEM, BASE),
    *(PILE_PUSH, PILE_PULL, PILE_LATERAL, BACKFILL_SLAB, *APRON),
)
# Those that every kind has.
COMMON = (SLIDING, BEARING, SLIP, CREEP, *APRON)
# Standard dimensions, which are often met exactly.
RULES = (CREST, WIDTH, APRON_THICKNESS)

LEAST_FS = 1.2  # sliding, bearing, slip, shear deformation and the slab
LEAST_APRON_M = 0.4
SCOUR_M = 0.5
