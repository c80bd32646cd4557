"""Soil constants from a soil-test list (土質試験結果一覧表, STB) and from tests in the hole.

A value is used only where its test suits the soil and its size confirms its unit. Otherwise the
layer keeps a default, and the result says that it is assumed.
"""

from __future__ import annotations

import math
import statistics
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ..base.feedback import Feedback
from ..base.language import mark
from ..base.terms import term
from ..io.units import GRAVITY, squash
from ..io.xml_tree import Element
from ..section.soil import GRADING
from . import xml_common
from .constants import SILTY_FINES_PERCENT
from .log import LEAST_SAND_K_CM_S, MOST_FINE_K_CM_S, Boring, LogLayer, Spt, most_adverse
from .soil_names import COHESIVE, PERVIOUS, classify
from .xml_common import Fields, number

LIST_ROOT = "SOILTESTLIST"

_SHEAR_TESTS = {"B0521": "UU", "B0522": "CU", "B0523": "CUb", "B0524": "CD"}
# Design takes c = 0 in sand and gravel, or about this much to keep circles off the surface.
_SAND_COHESION_KPA = 1.0
_SAME_DEPTH_M = 0.5  # a sample this near an SPT's middle is of the soil that it tested
_LEAST_OPEN_M = 0.1  # logged depths are no better than this
# Files mix cm/s and m/s. A permeability outside its soil's range, in cm/s, is not believed,
# unless a test in the hole shows the ground to be more pervious than a fine soil.
_USUAL_K = {
    "gravel": (1e-3, 3.0),
    "sand": (5e-4, 1e-1),
    "silty_sand": (2e-5, 1e-2),
    "silt": (1e-6, 1e-4),
    "clay": (1e-7, 1e-5),
}
_K_HIGH = mark(
    "the permeability at {depth:g} m, {k:.3g} cm/s, is high for {soil}; it was tested in the hole, "
    "and is used"
)
_K_UNLIKELY = mark(
    "the permeability at {depth:g} m, {k:.3g} cm/s, is unlikely for {soil}, and is not used"
)
_K_UNIT_INFERRED = mark(
    "the permeability at {depth:g} m, {value:.3g}, has no unit, and is taken as {k:.3g} cm/s"
)
_K_NO_UNIT = mark("the permeability at {depth:g} m, {value:.3g}, has no unit, and is not used")


class Shear(NamedTuple):
    test: str  # of _SHEAR_TESTS
    total: tuple[float, float] | None  # c in kPa and φ in degrees
    effective: tuple[float, float] | None


@dataclass(frozen=True)
class Sample:
    top_m: float
    bottom_m: float
    soil: str = "unknown"  # the laboratory's class
    wet_density: float | None = None  # g/cm3
    fines_percent: float | None = None
    d50_mm: float | None = None
    shear: tuple[Shear, ...] = ()
    unconfined_kpa: float | None = None
    lab_k: float | None = None  # no unit is stated
    field_k_cm_s: float | None = None
    d10_mm: float | None = None
    plasticity_index: float | None = None

    @property
    def grading(self) -> dict[str, float]:
        return {key: value for key in GRADING if (value := getattr(self, key)) is not None}


@dataclass(frozen=True)
class SoilTests:
    """The samples of one boring."""

    file: str
    survey: str
    boring_name: str
    position: tuple[float, float] | None
    samples: tuple[Sample, ...]


def read_soil_tests(root: Element, file: str) -> SoilTests:
    head = xml_common.header(root)
    samples = filter(None, map(_sample, root.all("試験情報")))
    name = xml_common.one_line(head.get("地点名", ""))
    return SoilTests(
        file, head.get("調査名", ""), name, xml_common.position(head, Feedback()), tuple(samples)
    )


def with_samples(boring: Boring, samples: Sequence[Sample]) -> Boring:
    """The log with constants in each layer that holds the middle of a sample."""
    bottoms = [layer.bottom_depth_m for layer in boring.layers]
    by_layer = defaultdict(list)
    for sample in samples:
        by_layer[_layer_index(boring.layers, sample)].append(sample)
    feedback = Feedback(boring.warnings)
    layers = tuple(
        _with_constants(layer, by_layer[i], feedback) for i, layer in enumerate(boring.layers)
    )
    spt = tuple(_with_grading(t, by_layer[bisect_right(bottoms, t.middle_m)]) for t in boring.spt)
    return replace(boring, layers=layers, spt=spt, warnings=tuple(feedback.warnings))


def _layer_index(layers: Sequence[LogLayer], sample: Sample) -> int:
    """The layer that a sample belongs to: the one that holds its middle. But a test in the hole
    that is open to both sand and clay has tested the sand."""
    bottoms = [layer.bottom_depth_m for layer in layers]
    middle = bisect_right(bottoms, (sample.top_m + sample.bottom_m) / 2)
    if (sample.field_k_cm_s or 0) > MOST_FINE_K_CM_S:
        open_m = {
            index: min(layer.bottom_depth_m, sample.bottom_m) - max(top_m, sample.top_m)
            for index, (top_m, layer) in enumerate(zip([0.0, *bottoms], layers))
            if layer.soil in PERVIOUS
        }
        if middle not in open_m and max(open_m.values(), default=0) >= _LEAST_OPEN_M - 1e-9:
            return max(open_m, key=open_m.__getitem__)
    return middle


def _with_grading(test: Spt, samples: Sequence[Sample]) -> Spt:
    """An SPT with the grading of the nearest sample. Even a sample unlike its layer counts here,
    since a seam of sand in silt can liquefy."""

    def apart_m(sample: Sample) -> float:
        return max(sample.top_m - test.middle_m, test.middle_m - sample.bottom_m, 0)

    near = [sample for sample in samples if sample.grading and apart_m(sample) <= _SAME_DEPTH_M]
    return replace(test, grading=min(near, key=apart_m).grading) if near else test


def _sample(element: Element) -> Sample | None:
    fields = element.fields()
    top = number(fields.get("上端深度"))
    if top is None or top < 0:
        return None
    strengths = [
        _within(test.fields(), "一軸圧縮強さ", 1, 1000) for test in element.all("一軸圧縮")
    ]
    specimens = [strength for strength in strengths if strength]
    return Sample(
        top_m=top,
        bottom_m=number(fields.get("下端深度")) or top,
        soil=classify(fields.get("地盤材料の分類名", ""))[0],
        wet_density=_within(fields, "湿潤密度", 0.95, 2.6),
        fines_percent=_fines(fields),
        d50_mm=_within(fields, "D50", 1e-4, 300),
        shear=tuple(filter(None, (_shear(test.fields()) for test in element.all("せん断")))),
        unconfined_kpa=statistics.fmean(specimens) if specimens else None,
        lab_k=_within(fields, "透水係数", 1e-14, 100),
        d10_mm=_within(fields, "D10", 1e-5, 300),
        plasticity_index=_plasticity(fields),
    )


def _plasticity(fields: Fields) -> float | None:
    """The plasticity index. Non-plastic soil is written NP or -1; a 0 is an empty form."""
    text = fields.get("塑性指数", "")
    if squash(text) == "np" or number(text) == -1:
        return 0.0
    return _within(fields, "塑性指数", 0.01, 1000)


def _within(fields: Fields, key: str, low: float, high: float) -> float | None:
    value = number(fields.get(key))
    return value if value is not None and low <= value <= high else None


def _fines(fields: Fields) -> float | None:
    gravel, sand, silt, clay = (
        _within(fields, key, 0, 100) for key in ("礫分", "砂分", "シルト分", "粘土分")
    )
    # Fractions that do not add up are zeros in an empty form, or fines entered twice.
    fines = (silt or 0) + (clay or 0)
    if abs((gravel or 0) + (sand or 0) + fines - 100) <= 0.5:
        return round(min(fines, 100), 1)
    if gravel is None or sand is None or not 0 < gravel + sand <= 100.5:
        return None
    return round(max(100 - gravel - sand, 0), 1)


def _shear(fields: Fields) -> Shear | None:
    test = _SHEAR_TESTS.get(fields.get("せん断試験条件コード", "").upper())

    def pair(stress: str) -> tuple[float, float] | None:
        c = _within(fields, f"せん断強さ_{stress}", 0, 500)
        phi = _within(fields, f"せん断抵抗角_{stress}", 0, 50)
        if test == "UU":
            phi = 0.0  # any more comes from air in the specimen, which a flood drives out
        return (c, phi) if c is not None and phi is not None and (c or phi) else None

    return Shear(test, pair("全応力"), pair("有効応力")) if test else None


def _with_constants(layer: LogLayer, samples: Sequence[Sample], feedback: Feedback) -> LogLayer:
    """A layer with the constants that its samples give."""
    if not samples or layer.soil == "rock":
        return layer
    if layer.soil == "unknown" and (shown := most_adverse(map(_class, samples))):
        layer = replace(layer, soil=shown, inferred=True)
    opposite = PERVIOUS if layer.soil in COHESIVE else COHESIVE if layer.soil in PERVIOUS else ()
    for sample in samples:
        if sample.soil in opposite:
            feedback.warn(
                "the sample at {depth:g} m is {tested}, but the log has {logged} there; its "
                "tests are not used",
                depth=sample.top_m,
                tested=term(sample.soil).lower(),
                logged=term(layer.soil).lower(),
            )
    samples = [sample for sample in samples if sample.soil not in opposite]
    constants = _strength(layer.soil, samples)
    # Weight drives a slip and resists uplift, so neither extreme is the cautious one.
    if densities := [s.wet_density for s in samples if s.wet_density]:
        constants["unit_weight_kn_m3"] = round(GRAVITY * statistics.fmean(densities), 2)
    if fines := [s.fines_percent for s in samples if s.fines_percent is not None]:
        constants["fines_percent"] = min(fines)
    if sizes := [s.d50_mm for s in samples if s.d50_mm]:
        constants["d50_mm"] = statistics.median_low(sizes)
    for key in ("d10_mm", "plasticity_index"):  # the lowest leaves most to be judged
        if values := [s.grading[key] for s in samples if key in s.grading]:
            constants[key] = min(values)
    if permeabilities := _permeabilities(layer.soil, samples, feedback):
        constants["k_cm_s"] = float(f"{max(permeabilities):.6g}")
    return replace(layer, constants={**layer.constants, **constants})


def tested_class(fines_percent: float | None, d50_mm: float | None, k_cm_s: float | None) -> str:
    """A soil's class by its grain sizes (地盤材料の工学的分類方法), or else by its permeability.

    A low permeability gives no class, since it may be in m/s.
    """
    if fines_percent is None:
        if k_cm_s is None or k_cm_s <= MOST_FINE_K_CM_S:
            return "unknown"
        return "sand" if k_cm_s >= LEAST_SAND_K_CM_S else "silty_sand"
    if fines_percent >= 50:
        return "silt"
    if (d50_mm or 0) >= 2:
        return "gravel"
    return "silty_sand" if fines_percent >= SILTY_FINES_PERCENT else "sand"


def _class(sample: Sample) -> str:
    if sample.soil in COHESIVE | PERVIOUS:
        return sample.soil
    return tested_class(sample.fines_percent, sample.d50_mm, sample.field_k_cm_s)


def _strength(soil: str, samples: Sequence[Sample]) -> dict[str, float]:
    """The lowest c and the lowest φ among the tests that suit the soil."""
    tests = [shear for sample in samples for shear in sample.shear]
    pairs: list[tuple[float, float]] = []
    if soil in COHESIVE:
        pairs = (
            [t.total for t in tests if t.test == "UU" and t.total]
            or [t.total for t in tests if t.test in ("CU", "CUb") and t.total]
            or [(s.unconfined_kpa / 2, 0.0) for s in samples if s.unconfined_kpa]
        )
    elif soil in PERVIOUS:
        drained = filter(None, (t.effective or t.total for t in tests if t.test != "UU"))
        pairs = [(min(c, _SAND_COHESION_KPA), phi) for c, phi in drained if phi]
    if not pairs:
        return {}
    return {"c_kpa": round(min(c for c, _ in pairs), 2), "phi_deg": min(phi for _, phi in pairs)}


def _permeabilities(soil: str, samples: Sequence[Sample], feedback: Feedback) -> list[float]:
    low, high = _USUAL_K.get(soil, (math.inf, math.inf))
    believed = []
    for sample in samples:
        field, about = sample.field_k_cm_s or 0, {"depth": sample.top_m, "soil": term(soil).lower()}
        if soil in COHESIVE and MOST_FINE_K_CM_S < field <= 10 * _USUAL_K["gravel"][1]:
            believed.append(field)
            feedback.warn(_K_HIGH, k=field, **about)
        # Ground in place has seams and cracks that a specimen lacks.
        elif low <= field <= 10 * high:
            believed.append(field)
        elif field:
            feedback.warn(_K_UNLIKELY, k=field, **about)
        if sample.lab_k:
            fits = [k for k in (sample.lab_k, 100 * sample.lab_k) if low <= k <= high]
            if len(fits) == 1:
                believed += fits
                feedback.warn(_K_UNIT_INFERRED, value=sample.lab_k, k=fits[0], **about)
            else:
                feedback.warn(_K_NO_UNIT, value=sample.lab_k, **about)
    return believed
