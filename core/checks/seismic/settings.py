"""The seismic group's share of the check settings."""

from __future__ import annotations

from dataclasses import dataclass

from ...base.language import mark
from ...base.settings import setting


@dataclass(frozen=True)
class SeismicSettings:
    """Settings of the earthquake check. docs/seismic.md explains the defaults."""

    seismic_boring_reach_m: float = setting(
        500.0,
        mark("Earthquake: a boring speaks this far along a levee (m)"),
        1,
        5000,
        hint=mark("It applies to the earthquake check alone."),
    )
    seismic_least_log_m: float = setting(
        10.0,
        mark("Earthquake: a log that ends sooner under the ground clears nothing (m)"),
        1,
        20,
        hint=mark("A shorter log may have missed a liquefiable layer below its end."),
    )
    seismic_judge_silt: bool = setting(
        False,
        mark("Earthquake: take every silt of unknown plasticity as not plastic"),
        hint=mark("It is on the safe side: more layers may liquefy."),
    )
    seismic_exempt_landforms: str = setting(
        "山地,山地斜面等,丘陵,丘陵地,台地,洪積台地,岩石台地,段丘,段丘面,台地・段丘,"  # no-tr
        "mountain,hill,plateau,terrace,"
        "10101,10301,10302,10303,10304,10306,10308,10310,10312,10314,1010101,2010101",
        mark("Earthquake: names and GSI codes of the landforms that are exempt"),
        hint=mark("Separate them with commas."),
    )
    seismic_exempt_layerings: str = setting(
        "none",
        mark("Earthquake: exempt layerings, as least cover:most liquefied thickness (m), or none"),
        hint=mark("For example, 5:1 exempts up to 1 m of liquefied soil under 5 m of cover."),
    )
    seismic_stage3: str = setting(
        "needed",
        mark("Earthquake: when the third stage runs (needed: where the second does not clear)"),
        choices=("needed", "always", "never"),
        hint=mark("It decides only with a stiffness chart, and is otherwise indicative."),
    )
    seismic_wet_band_m: float = setting(
        0.5,
        mark("Earthquake: the body may liquefy this far above its water table (m)"),
        0,
        3,
        hint=mark("In the third stage, a larger value lets more of the body liquefy."),
    )
    seismic_recovery_strain: float = setting(
        1.0,
        mark("Earthquake: shear strain at which liquefied soil stiffens (1 is 100 %)"),
        0.01,
        10,
        hint=mark("In the third stage, a smaller value tends to give less settlement."),
    )
    seismic_recovery_factor: float = setting(
        10.0,
        mark("Earthquake: how many times stiffer it is beyond that strain"),
        1,
        1000,
        hint=mark("In the third stage, a larger value tends to give less settlement."),
    )
