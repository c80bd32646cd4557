"""What works are made of (河川堤防の構造検討の手引き 4.3, 4.4; ドレーン工設計マニュアル 2.3)."""

from __future__ import annotations

from ...base.language import mark, tr
from ..model import Section
from ..retention import STANDARD
from ..soil import WATER_KN_M3, Soil
from ..soil_keys import standard_storage_1_m
from .catalog import LANDSIDE, SOIL_KEYS, Work

SANDY_K_CM_S, CLAYEY_K_CM_S = 1e-3, 1e-5
# The manuals leave a fill's weight and strength to the soil at hand: these are assumptions.
SANDY = {"unit_weight_kn_m3": 19.0, "c_kpa": 1.0, "phi_deg": 30.0, "n_value": 10.0}
CLAYEY = {"unit_weight_kn_m3": 17.5, "c_kpa": 20.0, "phi_deg": 0.0, "n_value": 3.0}
# Apparent permeability (cm/s), and the thickness (m) at which it was measured.
SHEET = (1e-8, 0.001)
PILE = (1e-7, 0.01)


def equivalent_k_cm_s(material: tuple[float, float], model_m: float) -> float:
    """The permeability of a sheet or pile that is modelled thicker than it is: ks = kv·ts / t.

    kv (cm/s) and t (m) are the material's, and ts (m) is the model's thickness.
    """
    k_cm_s, thickness_m = material
    return k_cm_s * model_m / thickness_m


def pervious_fill(section: Section, work: Work) -> Soil:
    """Landside fill: at least as pervious as the body, so that it does not dam the water in it."""
    return _fill(work, max([SANDY_K_CM_S, *_body_k_cm_s(section)]))


def tight_fill(section: Section, work: Work) -> Soil:
    """Riverside fill: at most as pervious as the body."""
    return _fill(work, min([CLAYEY_K_CM_S, *_body_k_cm_s(section)]))


def unsuited(section: Section, work: Work, fill: Soil, side: int) -> list[str]:
    """A warning for fill that the manual's table of measures advises against."""
    body = _body_k_cm_s(section)
    if side == LANDSIDE and fill.k_cm_s < max(body, default=0):
        text = mark("{measure}: it is tighter than the body, and may dam the water in it")
    elif side != LANDSIDE and body and fill.k_cm_s > min(body):
        text = mark("{measure}: it is more pervious than the body, and keeps little water out")
    else:
        return []
    return [tr(text, measure=work.title)]


def clay(work: Work) -> Soil:
    return _fill(work, CLAYEY_K_CM_S)


def crushed_stone(work: Work) -> Soil:
    """A drain with its filter. Its grading is that of stone which does not liquefy."""
    return Soil(
        name=work.title,
        retention=STANDARD["sand"],
        k_cm_s=work.size("k_cm_s"),
        specific_storage_1_m=standard_storage_1_m(STANDARD["sand"]),
        unit_weight_kn_m3=2.0 * WATER_KN_M3,
        c_kpa=1.0,
        phi_deg=40.0,
        kind="gravel",
        d50_mm=20.0,
        d10_mm=5.0,
        work=work.measure,
        drain=True,
    )


def _body_k_cm_s(section: Section) -> list[float]:
    return [layer.soil.k_cm_s for layer in section.layers if layer.part == "body"]


def _fill(work: Work, k_cm_s: float) -> Soil:
    given = {key: value for key, value in work.dimensions.items() if key in SOIL_KEYS}
    k_cm_s = given.get("k_cm_s", k_cm_s)
    clayey = k_cm_s <= CLAYEY_K_CM_S
    sand = "sand" if k_cm_s >= SANDY_K_CM_S else "silty_sand"
    retention = STANDARD["clay" if clayey else sand]
    values = {"k_cm_s": k_cm_s, **(CLAYEY if clayey else SANDY), **given}
    return Soil(
        name=work.title,
        retention=retention,
        k_cm_s=k_cm_s,
        specific_storage_1_m=standard_storage_1_m(retention),
        unit_weight_kn_m3=values["unit_weight_kn_m3"],
        c_kpa=values["c_kpa"],
        phi_deg=values["phi_deg"],
        kind="clay" if clayey else sand,
        sources={key: "user" if key in given else "default" for key in SOIL_KEYS},
        n_value=values["n_value"],
        work=work.measure,
    )
