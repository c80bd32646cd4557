"""The example river's inputs for the erosion check."""

from __future__ import annotations

from .landscape import plain_z_m

THIN_GRASS_KM = (1.7, 1.9)
SCOUR_KM = (2.3, 2.6)  # a deep pool, where the berm is too narrow for its bank
GRAVEL_KM = 2.3  # upstream of it, the bed is gravel
# The design table needs rows here. The bed's level is interpolated, so the pool has two more.
DESIGN_KM = (*THIN_GRASS_KM, 2.2, 2.5, *SCOUR_KM)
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


def design_cells(km: float) -> dict[str, object]:
    """Further columns of the design table. The DEM is taken to hide the bed, so that is given."""
    pool = SCOUR_KM[0] <= km < SCOUR_KM[1]
    return {
        "bed_slope": "1/1000",
        "grain_size_mm": 15 if km >= GRAVEL_KM else 3,
        "root_density_gf_cm3": 0.05 if THIN_GRASS_KM[0] <= km < THIN_GRASS_KM[1] else 0.11,
        "deepest_bed_z_m": round(float(plain_z_m(km)) - (6.5 if pool else 3.5), 3),
    }
