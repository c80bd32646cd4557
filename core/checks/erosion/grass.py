"""Direct erosion of the grass on the riverside slope (河川堤防の構造検討の手引き 5.3)."""

from __future__ import annotations

import math

import numpy as np

from ...base.language import mark, tr
from ...base.verdicts import FAIL, PASS
from ...section.model import Section
from ..calculation import Calculation, Step, exempt, undecided
from . import formulas
from .criteria import VEGETATION
from .flow import GRASS_N, flow_at, slope_depth_m
from .settings import ErosionSettings
from .site import Site

MEAN_OF_PEAK = 0.82  # over a triangular flood
ROOTS_GF_CM3 = (0.02, 0.12)  # the formula's range
MOST_FRICTION_M_S = 0.27
SAFE_VELOCITY_M_S = 2.0  # the guide's rough rule


def check_grass(section: Section, site: Site, settings: ErosionSettings) -> Calculation:
    """Compare the flow's mean friction velocity u*ave with the grass's resistance u*c."""
    given = site.inputs.numbers
    if covered := _revetment_exemption(site):
        return covered
    if slope_depth_m(site) <= 0 and "depth_m" not in given and not section.no_levee:
        reason = tr("the design high water does not reach the riverside toe")
        return exempt(VEGETATION, reason, *site.ground_notes)
    flow = flow_at(site)
    if isinstance(flow, str):
        return undecided(VEGETATION, flow)
    assumed, warnings = list(flow.assumed), []
    n = given.get("manning_n", GRASS_N)
    if "manning_n" not in given:
        assumed.append(tr("Manning's n of {n:g}", n=n))
    if site.bank and site.bank.walled:
        warnings.append(
            tr("The riverside slope is too steep for grass; if it is revetted, list the revetment")
        )
    phi = formulas.velocity_coefficient(flow.depth_m, n)
    peak_m_s = flow.velocity_m_s / phi
    mean_m_s = MEAN_OF_PEAK * peak_m_s
    steps = (
        *flow.steps,
        Step(mark("Manning's n of the grass"), "n", n),
        Step(mark("Velocity coefficient"), "φ = Hd^(1/6)/(n·√g)", phi),
        Step(mark("Peak friction velocity"), "u*max = V0/φ", peak_m_s, "m/s"),
        Step(mark("Mean friction velocity"), "u*ave = 0.82·u*max", mean_m_s, "m/s"),
    )
    roots = given.get("root_density_gf_cm3")
    if roots is None and flow.velocity_m_s <= SAFE_VELOCITY_M_S:
        limit_m_s = math.nextafter(MEAN_OF_PEAK * (SAFE_VELOCITY_M_S / phi), math.inf)
        reason = tr("V0 is {velocity:.2f} m/s", velocity=flow.velocity_m_s)
        assumed.append(tr("grass stands 2 m/s, the rough rule where roots are not measured"))
        steps += (Step(mark("Friction velocity at 2 m/s"), "0.82·2/φ", limit_m_s, "m/s"),)
        finding = VEGETATION.judge(mean_m_s, limit_m_s, reason, warnings)
        return Calculation(finding, steps, tuple(assumed))

    hours = given.get("duration_h")
    if hours is None:
        hours = _hours_above(section, site.toe_z_m)
        assumed.append(tr("the flow lasts {hours:.0f} h, while the toe is flooded", hours=hours))
    counted = float(np.clip(math.inf if roots is None else roots, *ROOTS_GF_CM3))
    limit_m_s = formulas.grass_resistance_m_s(settings.grass_erosion_cm, counted, 60 * hours)
    steps += (
        Step(mark("Mean root density"), "σ0", counted, "gf/cm³"),
        Step(mark("Erodibility"), "α = 9 − 50·σ0", formulas.erodibility(counted)),
        Step(mark("Duration of the flow"), "t", 60 * hours, "min"),
        Step(mark("Allowed erosion"), "Zbrk", settings.grass_erosion_cm, "cm"),  # no-tr
        Step(mark("Resistance of the grass"), "u*c = Zbrk/(α·log t)", limit_m_s, "m/s"),
    )
    reason = tr(
        "V0 is {velocity:.2f} m/s for {hours:.0f} h, on roots of {roots:g} gf/cm³",
        velocity=flow.velocity_m_s,
        hours=hours,
        roots=counted,
    )
    if roots is None:
        assumed.append(tr("the densest roots that the formula covers"))
    outside = _out_of_range(roots, peak_m_s)
    finding = VEGETATION.judge(mean_m_s, limit_m_s, reason, warnings)
    if finding.status == PASS and (outside or roots is None):
        needed = tr(
            "V0 is {velocity:.2f} m/s, over the rough limit of 2 m/s; give root_density_gf_cm3",
            velocity=flow.velocity_m_s,
        )
        return undecided(VEGETATION, outside or needed, steps)
    if finding.status == FAIL and outside:
        finding = finding.with_warnings(outside)
    return Calculation(finding, steps, tuple(assumed))


def _revetment_exemption(site: Site) -> Calculation | None:
    """The exemption of the grass, if a revetment reaches the high water."""
    reason = tr("the riverside slope is revetted")
    slopes = ("riverside", "low_bank") if site.berm_width_m == 0 else ("riverside",)
    own = [each for each in site.inputs.revetments if each.slope in slopes]
    if any(each.dimensions.get("top_z_m", -math.inf) >= site.hwl_m - 0.005 for each in own):
        return exempt(VEGETATION, reason)
    if any(each.slope == "riverside" and "top_z_m" not in each.dimensions for each in own):
        return exempt(VEGETATION, reason, tr("the revetment reaches the design high water"))
    return None


def _hours_above(section: Section, z_m: float) -> float:
    """How long the flood stands over a level, once it starts to rise. At least an hour."""
    hours, levels_m = section.river_t_h_z_m.T
    flooded_m = min(z_m, levels_m.max()) - 0.01
    low_m, high_m = np.sort([levels_m[:-1], levels_m[1:]], axis=0)
    shares = np.clip((high_m - flooded_m) / np.maximum(high_m - low_m, 1e-9), 0, 1)
    spells_h, rises_m = shares * np.diff(hours), np.diff(levels_m)
    begins = int((rises_m != 0).argmax()) if rises_m.any() else 0
    total_h = spells_h[begins:].sum()
    if levels_m[0] > flooded_m:  # a high water table has cut the rise off; mirror the fall
        total_h += max(spells_h[rises_m < 0].sum() - spells_h[rises_m > 0].sum(), 0)
    return max(float(total_h), 1.0)


def _out_of_range(roots: float | None, peak_m_s: float) -> str:
    """Why the case lies outside the grass formula's range; blank if it does not."""
    if roots is not None and not ROOTS_GF_CM3[0] <= roots <= ROOTS_GF_CM3[1]:
        return tr(
            "root_density_gf_cm3 is {roots:g}, outside the grass formula's range of 0.02 to 0.12",
            roots=roots,
        )
    if peak_m_s > MOST_FRICTION_M_S:
        return tr("u* peaks above 0.27 m/s, outside the grass formula's range")
    return ""
