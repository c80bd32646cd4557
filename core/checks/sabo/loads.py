"""The load cases (表2-1-1, 3.5.5 (4)), and their forces on a metre of dam (表2-1-15 to
表2-1-17)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ...base.language import mark, tr
from .flows import Debris, Depth
from .model import Body, Dam, Values
from .tables import GRAVITY

NORMAL, DEBRIS, FLOOD, EMPTY = "normal", "debris", "flood", "empty"
CASE_TITLES = {
    NORMAL: mark("Earthquake, full"),
    DEBRIS: mark("In a debris flow"),
    FLOOD: mark("In flood"),
    EMPTY: mark("Earthquake, empty"),
}
WEIGHT, WATER, SILT = mark("Dam's weight"), mark("Hydrostatic pressure"), mark("Silt pressure")
UPLIFT, INERTIA = mark("Uplift pressure"), mark("Inertia in an earthquake")
HYDRODYNAMIC, FLOW_WEIGHT = mark("Hydrodynamic pressure"), mark("Debris flow's weight")
FLOW_FORCE = mark("Debris flow's force")
NEARLY_VERTICAL = 0.2  # a face this steep takes Westergaard's formula
LEAST_CE = 0.3  # 3.1 gives 0.3 to 0.6, and rounds the 0.27 of 35° up
_BOTTOM_ETA = 2 / 3 + math.pi / 4  # Zangar's η at the bottom


class Case(NamedTuple):
    """One load case: the water level, the silt and any debris flow."""

    name: str
    level_m: float  # of the water or of the debris flow's surface, above the base
    silt_m: float = 0.0
    debris: Debris | None = None
    silt_bound: bool = False  # the silt's depth is unknown, and this is one end of its range

    @property
    def title(self) -> str:
        title = tr(CASE_TITLES[self.name])
        if not self.silt_bound:
            return title
        if self.silt_m:
            return tr("{case}, silted up", case=title)
        return tr("{case}, without silt", case=title)


class Load(NamedTuple):
    """One force, positive down and downstream. Its arm is from the heel, or above the base."""

    group: str  # marked
    symbol: str
    formula: str
    vertical_kn: float
    horizontal_kn: float
    arm_m: float
    arm: str = ""  # its formula

    @property
    def moment_knm(self) -> float:
        return (self.vertical_kn + self.horizontal_kn) * self.arm_m


def loads_of(body: Body, case: Case, values: Values) -> list[Load]:
    """All the forces on a metre of this section in one load case."""
    loads = list(_weights(body, values))
    if case.name == EMPTY:
        return [*loads, *_inertia(body, loads, -values("seismic_coefficient"))]
    water = values("water_unit_weight_kn_m3", body.water_kn_m3)
    weights = loads[:]
    if case.debris:
        loads += _under_debris(body, case.silt_m, case.debris, water, values)
    else:
        loads += _water(body, case.level_m - body.height_m, water)
        loads += _silt(body, case.silt_m, water, values)
    if body.high:
        loads += _uplift(body, case.level_m, water, values)
    if case.debris:
        loads += _debris(body, case.silt_m, case.debris)
    if case.name == NORMAL:
        loads += _inertia(body, weights, values("seismic_coefficient"))
        loads += _hydrodynamic(body, water, values)
    return loads


def _weights(body: Body, values: Values) -> Iterator[Load]:  # no-tr
    (h, b1, m, n), wc = body[:4], values("concrete_unit_weight_kn_m3")
    yield Load(WEIGHT, "W1", "½·Wc·m·H²", wc * m * h**2 / 2, 0, 2 / 3 * m * h, "⅔·m·H")
    yield Load(WEIGHT, "W2", "Wc·b1·H", wc * b1 * h, 0, m * h + b1 / 2, "m·H + ½·b1")
    yield Load(
        WEIGHT, "W3", "½·Wc·n·H²", wc * n * h**2 / 2, 0, m * h + b1 + n * h / 3, "m·H + b1 + ⅓·n·H"
    )
    if body.wing:
        yield Load(WEIGHT, "W4", "Wc·b1·H3", wc * b1 * body.wing_m, 0, m * h + b1 / 2, "m·H + ½·b1")


def _inertia(body: Body, weights: list[Load], k: float) -> Iterator[Load]:
    h, sign = body.height_m, "−" if k < 0 else ""
    arms = (h / 3, "⅓·H"), (h / 2, "½·H"), (h / 3, "⅓·H"), (h + body.wing_m / 2, "H + ½·H3")
    for number, (weight, arm) in enumerate(zip(weights, arms), 1):
        yield Load(INERTIA, f"I{number}", f"{sign}K·W{number}", 0, k * weight.vertical_kn, *arm)


def _water(body: Body, h3: float, wo: float) -> Iterator[Load]:  # no-tr
    h, b1, m = body[:3]
    yield Load(WATER, "Pv1", "½·Wo·m·H²", wo * m * h**2 / 2, 0, m * h / 3, "⅓·m·H")
    if h3:
        yield Load(WATER, "Pv2", "Wo·m·h3·H", wo * m * h3 * h, 0, m * h / 2, "½·m·H")
    if h3 and not body.wing:
        yield Load(WATER, "Pv3", "Wo·b1·h3", wo * b1 * h3, 0, m * h + b1 / 2, "m·H + ½·b1")
    yield Load(WATER, "PH1", "½·Wo·H²", 0, wo * h**2 / 2, h / 3, "⅓·H")
    if h3:
        yield Load(WATER, "PH2", "Wo·h3·H", 0, wo * h3 * h, h / 2, "½·H")
    if h3 and body.wing:
        yield Load(WATER, "PH3", "½·Wo·h3²", 0, wo * h3**2 / 2, h + h3 / 3, "H + ⅓·h3")


def submerged_silt_kn_m3(wo: float, values: Values) -> float:
    """The silt's Ws1 = Ws − (1 − ν)·Wo, for porosity ν (2-1-9); or else C*·(σ − ρ)·g (2-1-1)."""
    if bulk := values.given("silt_unit_weight_kn_m3"):
        return max(bulk - (1 - values("silt_porosity")) * wo, 0.0)
    return values("bed_concentration") * (values("grain_density_kg_m3") * GRAVITY / 1000 - wo)


def earth_pressure_coefficient(values: Values) -> float:
    """The silt's Ce: as given, or (1 − sin φ)/(1 + sin φ) but at least 0.3 (2-1-8)."""
    phi_deg = values.given("silt_phi_deg")
    if phi_deg is None or values.given("earth_pressure_coefficient"):
        return values("earth_pressure_coefficient")
    sine = math.sin(math.radians(phi_deg))
    return max((1 - sine) / (1 + sine), LEAST_CE)  # 2-1-8


def _silt(body: Body, he: float, wo: float, values: Values) -> Iterator[Load]:  # no-tr
    if he:
        m, ce = body.upstream, earth_pressure_coefficient(values)
        ws = submerged_silt_kn_m3(wo, values)
        yield Load(SILT, "Pev", "½·Ws1·m·he²", ws * m * he**2 / 2, 0, m * he / 3, "⅓·m·he")
        yield Load(SILT, "PeH1", "½·Ce·Ws1·he²", 0, ce * ws * he**2 / 2, he / 3, "⅓·he")


def _under_debris(
    body: Body, he: float, debris: Debris, wo: float, values: Values
) -> Iterator[Load]:  # no-tr
    """Water and silt under a debris flow, whose surcharge is submerged: PH2 carries its water."""
    m, h = body.upstream, debris.depth_m
    yield Load(WATER, "Pv1", "½·Wo·m·he²", wo * m * he**2 / 2, 0, m * he / 3, "⅓·m·he")
    yield Load(WATER, "PH1", "½·Wo·he²", 0, wo * he**2 / 2, he / 3, "⅓·he")
    yield Load(WATER, "PH2", "Wo·h·he", 0, wo * h * he, he / 2, "½·he")
    yield from _silt(body, he, wo, values)
    surcharge_kpa = earth_pressure_coefficient(values) * max(debris.unit_weight_kn_m3 - wo, 0) * h
    yield Load(SILT, "PeH2", "Ce·(γd − Wo)·h·he", 0, surcharge_kpa * he, he / 2, "½·he")


def _debris(body: Body, he: float, debris: Debris) -> Iterator[Load]:  # no-tr
    m, h, wd = body.upstream, debris.depth_m, debris.unit_weight_kn_m3
    bare_m = body.height_m - he  # of the sloping face, above the silt
    yield Load(FLOW_WEIGHT, "Pd1", "γd·h·m·he", wd * h * m * he, 0, m * he / 2, "½·m·he")
    if bare_m > 0:
        arm = m * (he + bare_m / 3), "m·he + ⅓·m·(H − he)"
        yield Load(FLOW_WEIGHT, "Pd2", "½·γd·m·(H − he)²", wd * m * bare_m**2 / 2, 0, *arm)
    if bare_m > 0 and h - bare_m > 1e-9:
        weight_kn, formula = wd * m * bare_m * (h - bare_m), "γd·m·(H − he)·(he + h − H)"
        yield Load(FLOW_WEIGHT, "Pd3", formula, weight_kn, 0, m * (he + bare_m / 2), "½·m·(H + he)")
    yield Load(FLOW_FORCE, "F", "α·(γd/g)·h·U²", 0, debris.force_kn_m, he + h / 2, "he + ½·h")


def uplift_coefficient(body: Body, values: Values) -> float:
    """The uplift coefficient μ: as given, or by the foundation (表2-1-3)."""
    key, ground = "uplift_coefficient", values.dam.foundation(body.wing)
    usual = ground.uplift_coefficient if ground else 1.0
    return values(key, usual) if values.lacking(key) else values.by_ground(key, body.wing, usual)


def _uplift(body: Body, h1: float, wo: float, values: Values) -> Iterator[Load]:  # no-tr
    """Ux = (h2 + μ·Δh·(1 − x/l))·Wo along the path of seepage (2-1-10 and 表2-1-3)."""
    b2, h2, mu = body.base_m, values("tailwater_depth_m"), uplift_coefficient(body, values)
    heel_kpa = wo * mu * (h1 - h2)
    around_m = 2 * (values.given("cutoff_depth_m") or 0.0)
    path_m = b2 + around_m + (values.given("apron_length_m") or 0.0)
    if path_m == b2:
        yield Load(UPLIFT, "U1", "½·Wo·μ·b2·(h1 − h2)", -heel_kpa * b2 / 2, 0, b2 / 3, "⅓·b2")
    else:
        before_m = min(values.given("cutoff_offset_m") or 0.0, b2)
        # The head falls evenly along the whole base, and drops at once at the cutoff.
        force = b2 - (b2**2 / 2 + around_m * (b2 - before_m)) / path_m
        moment = b2**2 / 2 - (b2**3 / 3 + around_m * (b2**2 - before_m**2) / 2) / path_m
        formula = "∫ Wo·μ·(h1 − h2)·(1 − x/l) dx"
        yield Load(UPLIFT, "U1", formula, -heel_kpa * force, 0, moment / force)
    yield Load(UPLIFT, "U2", "Wo·b2·h2", -wo * b2 * h2, 0, b2 / 2, "½·b2")


def _hydrodynamic(body: Body, wo: float, values: Values) -> Iterator[Load]:  # no-tr
    h, m, k = body.height_m, body.upstream, values("seismic_coefficient")
    usual = "westergaard" if m <= NEARLY_VERTICAL else "zangar"
    if values.dam.words.get("hydrodynamic", usual) == "westergaard":
        formula = "(7/12)·K·Wo·H² (Westergaard)"
        yield Load(HYDRODYNAMIC, "PdH", formula, 0, 7 / 12 * k * wo * h**2, 2 / 5 * h, "0.4·H")
        return
    cm, (eta, lam) = zangar_cm(m), zangar_eta_lambda()
    force_kn = eta * cm * k * wo * h**2 / 2
    formula = f"½·η·Cm·K·Wo·H²\n(Zangar, η = {eta:.3f}, λ = {lam:.3f}, Cm = {cm:.3f})"
    yield Load(HYDRODYNAMIC, "Pdv", "m·PdH", force_kn * m, 0, lam * m * h, "λ·m·H")
    yield Load(HYDRODYNAMIC, "PdH", formula, 0, force_kn, lam * h, "λ·H")


def zangar_cm(upstream_slope: float) -> float:
    """Zangar's greatest pressure coefficient Cm, for a face of 1:`upstream_slope` (3.1, 6)."""
    theta_deg = math.degrees(math.atan(upstream_slope))
    return 0.733 - 0.005752 * theta_deg - 0.000026 * theta_deg**2


def zangar_eta_lambda(share: float = 1.0) -> tuple[float, float]:
    """η of the force above this share of the depth, and λ of its arm (2-1-19 and 2-1-20).

    The whole bracket of λ is divided by η·share, which gives 表2-1-5; the print divides one term.
    """
    rest, root = 1 - share, math.sqrt(share * (2 - share))
    eta = _BOTTOM_ETA - rest + rest**3 / 3 - (rest * root + math.asin(rest)) / 2
    moment = 0.25 - _BOTTOM_ETA * rest + rest**2 / 2 - rest**4 / 12 - root**3 / 6
    moment += (rest * math.asin(rest) + root) / 2
    return eta, moment / (eta * share)


@dataclass(frozen=True)
class Loading:
    """A section's load cases that can be calculated, and the inputs that the others lack."""

    body: Body
    cases: tuple[Case, ...]
    missing: tuple[str, ...]
    values: Values


def loading_of(dam: Dam, wing: bool, depth: Depth, debris: Debris) -> Loading | None:
    """A section's load cases. None for a low dam's wing with no shape or ground of its own."""
    body = dam.body(wing)
    if wing and not (dam.own_wing or body.high):
        return None
    if wing and not body.wing_m:
        return Loading(body, (), ("spillway_height_m",), Values(dam))
    empty = [Case(EMPTY, 0.0)] if wing and body.high else []
    if wing and not dam.own_wing:
        return Loading(body, tuple(empty), (), Values(dam))
    if body.high and not dam.foundation(wing) and "uplift_coefficient" not in dam.numbers:
        return Loading(body, tuple(empty), ("foundation",), Values(dam))

    cases = list(_with_silt(dam, Case(NORMAL, body.height_m))) if body.high else []
    missing, values = depth.missing, Values(dam, depth.values)
    if body.high and dam.numbers.get("cutoff_depth_m"):
        # Until it is placed it stands at the heel, where it lifts least: a failure there holds.
        missing += values.lacking("cutoff_offset_m")
    if dam.debris_flow:
        missing, values = missing + debris.missing, Values(dam, values, debris.values)
    if dam.debris_flow and not debris.missing:
        # The silt leaves just the flow's depth below the top, and never lies above the spillway.
        top_m = body.height_m + body.wing_m
        silt_m = min(max(top_m - debris.depth_m, 0.0), body.height_m)
        cases.append(Case(DEBRIS, silt_m + debris.depth_m, silt_m, debris))
    if depth.depth_m:
        flood = Case(FLOOD, body.height_m + depth.depth_m)
        cases += _with_silt(dam, flood) if body.high else [flood]
    return Loading(body, (*cases, *empty), tuple(dict.fromkeys(missing)), values)


def _with_silt(dam: Dam, case: Case) -> Iterator[Case]:
    """The case with its silt. An unknown depth is tried at 0 and full: either may govern."""
    if "silt_depth_m" in dam.numbers:
        yield case._replace(silt_m=dam.numbers["silt_depth_m"])
    else:
        for silt_m in (0.0, dam.numbers["height_m"]):
            yield case._replace(silt_m=silt_m, silt_bound=True)
