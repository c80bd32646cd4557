"""The example river's design table and revetments."""

from __future__ import annotations

from ..river.design.fields import REQUIRED
from .landscape import HEIGHT_M, LENGTH_KM, TRIBUTARY_KM, plain_z_m

PARAPET_KM, SURGE_END_KM = 0.3, 0.6
TSUNAMI_Z_M = 11.3
THIN_GRASS_KM = (1.7, 1.9)
SCOUR_KM = (2.3, 2.6)  # a deep pool, where the berm is too narrow for its bank
GRAVEL_KM = 2.3  # upstream of it, the bed is gravel
# A row wherever a value changes. The bed's level is interpolated, so the pool has two more.
ROWS_KM = (0, PARAPET_KM, SURGE_END_KM, 1.5, *THIN_GRASS_KM, 2.2, 2.5, *SCOUR_KM, LENGTH_KM)
# Blocks cover half of the left bank's thin grass. Along the pool, riprap holds the right bank.
REVETMENTS = (  # no-tr
    """\
bank,start_km,end_km,slope,facing,slope_n,top_z_m,stone_size_m,block_mass_kg,lift_area_m2,\
drag_area_m2,lift_coefficient,drag_coefficient,foundation_z_m,foot,foot_mass_kg,foot_width_m,foot_z_m,\
end_protected
left,1.8,1.9,riverside,block,3.5,16.5,,1000,1.5,0.3,0.05,0.1,,,,,,yes
right,2.3,2.45,low_bank,riprap,2.5,,0.7,,,,,,8.3,flat,2000,10,9.3,
right,2.45,2.6,low_bank,riprap,2.5,,0.3,,,,,,8.5,flat,2000,4,9.5,
"""
)


def design_csv() -> str:
    rows = [_row(km) for km in sorted(ROWS_KM)]
    return "".join(",".join(map(str, cells)) + "\n" for cells in (rows[0], *map(dict.values, rows)))


def _row(km: float) -> dict[str, object]:
    def level_m(above_plain_m: float) -> float:
        return round(float(plain_z_m(km)) + above_plain_m, 3)

    required = km, level_m(HEIGHT_M - 1.2), level_m(-2), 200, 300, 18, 4, 0.4
    surge, parapet = km < SURGE_END_KM, PARAPET_KM <= km < SURGE_END_KM
    return {
        **dict(zip((field.key for field in REQUIRED), required)),
        # High enough for floods, but too low for the surge at the mouth until a parapet begins.
        "discharge_m3_s": 1800 if km < TRIBUTARY_KM[0] else 1500,
        "runup_z_m": 14.3 if surge else "",
        "surge_freeboard_m": 1.0 if surge else "",
        "parapet_height_m": 0.7 if parapet else "",
        "parapet_width_m": 0.4 if parapet else "",
        # For erosion. The DEM is taken to hide the bed, so that is given.
        "bed_slope": "1/1000",
        "grain_size_mm": 15 if km >= GRAVEL_KM else 3,
        "root_density_gf_cm3": 0.05 if THIN_GRASS_KM[0] <= km < THIN_GRASS_KM[1] else 0.11,
        "deepest_bed_z_m": level_m(-6.5 if SCOUR_KM[0] <= km < SCOUR_KM[1] else -3.5),
        # A tsunami over sunken ground sets the check level, so the mouth has least to spare.
        "seismic_level_m": level_m(-1),
        "tsunami_level_m": TSUNAMI_Z_M,
        "subsidence_m": 0.4,
        "seismic_zone": "A2",
    }
