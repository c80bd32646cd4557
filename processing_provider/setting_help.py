"""What each of the core's settings does to the result, for tooltips and help pages."""

from __future__ import annotations

from ..core.base.language import mark

SETTING_HELP = {
    "spacing": mark("A smaller spacing misses fewer weak spots, and takes longer."),
    "survey_reach_m": mark(
        "Where there is neither survey nor DEM, the nearest survey within this distance is used,"
        " as assumed. Beyond it there is no data."
    ),
    "boring_reach_m": mark("Beyond it the default soils are used; without them there is no data."),
    "boring_measured_m": mark("It changes the basis that is reported, and no value."),
    "boring_offset_m": mark("A boring that lies farther from every centerline is not used."),
    "landform_margin_m": mark("A wider margin raises the required safety factor of more levee."),
    "caution_landforms": mark("Separate them with commas. Where one meets the levee, α2 is 1.1."),
    "damage_reach_m": mark("Within this distance, α2 is 1.1."),
    "shortest_piece_m": mark(
        "It joins only a neighbour that is at least as strict, and otherwise grows to this length."
    ),
    "crossing_reach_m": mark(
        "That much levee has no data until the crossing's condition is given."
    ),
    "longest_piece_m": mark("It limits how much levee one failing section paints."),
    "height_change_m": mark(
        "A smaller value gives more sub-reaches, and may follow a DEM's noise."
    ),
    "bed_change_m": mark("With 10, a bed 20 m wide differs from one of 50 m, and from one of 5 m."),
    "old_levee_year": mark(
        "It applies where the history is given by years. α1 is 1.2 if complex, and 1.1 if simple."
    ),
    "water_table_depth_m": mark(
        "The calculation starts from this depth, or from a known water table that is higher."
    ),
    "antecedent_mm_h": mark("The total stays the same, so a lower intensity rains for longer."),
    "design_mm_h": mark("The total stays the same, and the rain ends with the flood's peak."),
    "flood_to_hwl": mark("Only the stages are scaled, and not the times."),
    "trust_bank": mark(
        "Use it only after checking bank and km: a mirrored section swaps its two safety factors."
    ),
    "accuracy": mark("With fine, every section gets smaller cells and steps, and takes longer."),
    "pore_pressure": mark("It changes the safety factors against slip, but not piping or uplift."),
    "bishop": mark("Its safety factor is noted in the finding, and never decides the verdict."),
    "fs_decimals": mark("For example, 1.2 × 1.2 × 1.1 is 1.6 with 1, and 1.58 with 2."),
    "gauge_m": mark("A shorter length tends to give a larger gradient at the toe."),
    "toe_window_m": mark("The largest gradient within this distance is the one that is checked."),
    "exempt_cover_m": mark("A larger value has more sections checked for piping and uplift."),
    "cover_margin_m": mark("With 0, 3 m of cover always exempts, as the standard's letter has it."),
    "least_circle_depth_m": mark("Shallower circles are left out, so a larger value may raise Fs."),
    "wall_embedment_m": mark("A larger value forces circles deeper, and may raise Fs."),
    "highest_wall_m": mark(
        "It is for retaining walls in a slope, whose own stability is not checked."
    ),
    "crest_width_at": mark("With required_level, a crest that is high but narrow may pass."),
    "least_slope_height_m": mark("A larger value passes over short steep parts."),
    "survey_tolerance_m": mark(
        "A value that misses its limit by no more than this has no verdict."
    ),
    "dem_tolerance_m": mark("With 0, a DEM is taken as exact, and its noise can fail a levee."),
    "grass_erosion_cm": mark("A larger value lets grass stand a faster flow."),
    "segment1_erosion_m": mark("The berm must be wider than this."),
    "erosion_bank_heights": mark("The berm must be wider than this many heights of the low bank."),
    "dem_shows_bed": mark("Use it only for a DEM that was sounded under the water."),
    "unseen_depth_m": mark("A check passes only if it also passes with the bed that much deeper."),
    "stone_friction_deg": mark(
        "A larger value lets riprap and gabions on a slope stand a faster flow."
    ),
    "riprap_turbulence": mark("A smaller value is for more turbulent flow, and is stricter."),
    "gabion_shields": mark("A larger value lets gabions stand a faster flow."),
    "block_friction": mark("A larger value lets blocks stand a faster flow before they slide."),
    "foot_flat_m": mark("It is added to the width of foot protection that is needed."),
    "foot_slope_deg": mark("A smaller angle needs wider foot protection."),
    "seismic_boring_reach_m": mark("It applies to the earthquake check alone."),
    "seismic_least_log_m": mark("A shorter log may have missed a liquefiable layer below its end."),
    "seismic_judge_silt": mark("It is on the safe side: more layers may liquefy."),
    "seismic_exempt_landforms": mark("Separate them with commas."),
    "seismic_exempt_layerings": mark(
        "For example, 5:1 exempts up to 1 m of liquefied soil under 5 m of cover."
    ),
    "seismic_stage3": mark("It decides only with a stiffness chart, and is otherwise indicative."),
    "seismic_wet_band_m": mark("In the third stage, a larger value lets more of the body liquefy."),
    "seismic_recovery_strain": mark(
        "In the third stage, a smaller value tends to give less settlement."
    ),
    "seismic_recovery_factor": mark(
        "In the third stage, a larger value tends to give less settlement."
    ),
    "land_limit_m": mark("Lower it where houses or roads stand behind the levee."),
    "river_limit_m": mark("Lower it where the river has no flow area to spare."),
    "effort_checks": mark("Raise it if the answer names measures that were not tried."),
    "level_step_m": mark("A smaller step takes longer."),
    "seed": mark("The same seed gives the same answer."),
    "runs": mark("More runs try more combinations of constants, and take longer."),
    "k_factor": mark("With 10, it goes from a tenth to ten times. Tested values are never varied."),
    "phi_range_deg": mark("With 5, an assumed 30° goes from 25° to 35°."),
    "c_factor": mark("With 2, it goes from half to double."),
    "unit_weight_range_kn_m3": mark(
        "A wider range marks more verdicts as hanging on an assumption."
    ),
}
