"""The countermeasures there are, their dimensions, and one work of a given size."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ...base.language import input_error, listed, mark, tr
from ...errors import InputError
from ..keys import Keys
from ..soil_keys import refuse_radians

LANDSIDE, RIVERSIDE = 1, -1
_SHOWN = {  # no-tr
    "slope": "1:{:g}",
    "k_cm_s": "{:.2g} cm/s",
    "unit_weight_kn_m3": "{:g} kN/m³",
    "c_kpa": "{:g} kN/m²",
    "phi_deg": "{:g}°",
    "n_value": "{:g}",
}  # all else is in metres
_GUIDE = "河川堤防の構造検討の手引き 4.4"


@dataclass(frozen=True)
class Dimension:
    """One number of a measure. If it is neither required nor has a default, the section sets it."""

    key: str
    title: str  # marked
    low: float
    high: float
    default: float | None = None
    required: bool = False
    words: Mapping[str, float] = field(default_factory=dict)  # given in place of a number

    @property
    def label(self) -> str:
        """Its title and unit, for a form."""
        unit = _SHOWN.get(self.key, "{:g} m").replace("1:{:g}", "1:n").rpartition("}")[2].strip()
        return f"{tr(self.title)} ({unit})" if unit and not self.words else tr(self.title)

    def word(self, value: float) -> str:
        return next(word for word, meant in self.words.items() if meant == value)

    def text(self, value: float) -> str:
        if self.words:
            return tr(self.word(value))
        return tr(self.title) + " " + _SHOWN.get(self.key, "{:g} m").format(value)


@dataclass(frozen=True)
class Measure:
    """A kind of countermeasure."""

    id: str
    title: str  # marked
    names: tuple[str, ...]  # what Japanese tables call it
    clause: str
    dimensions: tuple[Dimension, ...]

    def dimension(self, key: str) -> Dimension:
        return {each.key: each for each in self.dimensions}[key]


def _width(title: str, high: float) -> Dimension:
    return Dimension("width_m", title, 0.5, high, required=True)


def _thickness(low: float, high: float, default: float) -> Dimension:
    return Dimension("thickness_m", mark("thickness"), low, high, default)


def _slope(default: float | None) -> Dimension:
    return Dimension("slope", mark("slope gradient"), 1.5, 20, default)


def _permeability(low: float, high: float, default: float | None = None) -> Dimension:
    return Dimension("k_cm_s", mark("permeability"), low, high, default)


_DEPTH = Dimension("depth_m", mark("depth"), 0.5, 60, required=True)
_STRENGTH = (
    Dimension("unit_weight_kn_m3", mark("unit weight"), 9, 30),
    Dimension("c_kpa", mark("cohesion"), 0, 200),
    Dimension("phi_deg", mark("friction angle"), 0, 50),
    Dimension("n_value", mark("N value"), 0, 50),
)
SOIL_KEYS = ("k_cm_s", *(each.key for each in _STRENGTH))
_FILL = (_permeability(1e-8, 10), *_STRENGTH)
_TIGHT_FILL = (_permeability(1e-8, 1e-4), *_STRENGTH)
_ENLARGEMENT = (_width(mark("width at the toe"), 100), _slope(None), *_FILL)
_BERM = (
    _width(mark("top width"), 100),
    Dimension("height_m", mark("height"), 0.5, 20, required=True),
    _slope(3.0),
    *_FILL,
)
_COVER = (_thickness(0.3, 3, 0.5), *_TIGHT_FILL)
_SIDES = {mark("landside"): LANDSIDE, mark("riverside"): RIVERSIDE}
_SIDES.update({"川裏": LANDSIDE, "堤内": LANDSIDE, "川表": RIVERSIDE, "堤外": RIVERSIDE})
_SIDES.update(dict.fromkeys(("裏", "川裏側", "堤内側", "裏のり尻", "川裏のり尻"), LANDSIDE))
_SIDES.update(dict.fromkeys(("表", "川表側", "堤外側", "表のり尻", "川表のり尻"), RIVERSIDE))

# In the order in which they are built: the ground first, then what lies in it.
_MEASURES = (
    Measure(
        "enlargement_landside",
        mark("Landside enlargement"),
        ("裏腹付け", "裏腹付", "川裏腹付け", "川裏断面拡大", "断面拡大(川裏)", "緩傾斜裏腹付け"),
        f"{_GUIDE} 断面拡大工法",
        _ENLARGEMENT,
    ),
    Measure(
        "enlargement_riverside",
        mark("Riverside enlargement"),
        ("表腹付け", "表腹付", "川表腹付け", "川表断面拡大", "断面拡大(川表)", "緩傾斜表腹付け"),
        f"{_GUIDE} 断面拡大工法",
        _ENLARGEMENT,
    ),
    Measure(
        "berm_landside",
        mark("Landside berm"),
        ("押え盛土", "押さえ盛土", "川裏押え盛土", "押え盛土(川裏)", "裏小段"),
        f"{_GUIDE} 断面拡大工法 (押え盛土)",
        _BERM,
    ),
    Measure(
        "berm_riverside",
        mark("Riverside berm"),
        ("川表押え盛土", "川表押さえ盛土", "押え盛土(川表)", "表小段"),
        f"{_GUIDE} 断面拡大工法 (押え盛土)",
        _BERM,
    ),
    Measure(
        "drain",
        mark("Toe drain"),
        ("ドレーン", "ドレーン工", "ドレーン工法", "のり尻ドレーン", "裏のり尻ドレーン工"),
        "ドレーン工設計マニュアル 2.3, 2.4",
        (
            _width(mark("width"), 50),
            _thickness(0.5, 5, 0.5),
            Dimension("depth_m", mark("base under the toe"), 0, 3, 0.0),
            _permeability(1e-3, 10, 1e-2),
        ),
    ),
    Measure(
        "blanket",
        mark("Blanket"),
        ("ブランケット", "ブランケット工", "ブランケット工法"),
        f"{_GUIDE} ブランケット工法",
        (
            Dimension("length_m", mark("length"), 1, 500, required=True),
            _thickness(0.5, 3, 0.5),
            *_TIGHT_FILL,
        ),
    ),
    Measure(
        "cover_riverside",
        mark("Riverside cover"),
        ("表のり面被覆", "表のり面被覆工", "表のり面被覆工法", "表法面被覆", "遮水シート"),
        f"{_GUIDE} 表のり面被覆工法",
        _COVER,
    ),
    Measure(
        "cover_full",
        mark("Full cover"),
        ("全面被覆", "全面被覆工", "全面被覆工法"),
        f"{_GUIDE} 全面被覆工法",
        _COVER,
    ),
    Measure(
        "paving",
        mark("Crest paving"),
        ("天端舗装", "天端舗装工", "舗装", "アスファルト舗装"),
        f"{_GUIDE} 全面被覆工法 (天端)",
        (_thickness(0.03, 0.5, 0.05), _permeability(1e-8, 1e-3, 1e-5)),
    ),
    Measure(
        "cutoff",
        mark("Sheet-pile cutoff"),
        ("川表遮水", "川表遮水工", "川表遮水工法", "止水矢板", "遮水矢板", "鋼矢板", "矢板"),
        f"{_GUIDE} 川表遮水工法",
        (_DEPTH,),
    ),
    Measure(
        "relief_wells",
        mark("Relief wells"),
        ("ウェル", "ウェル工", "ウェル工法", "リリーフウェル", "減圧井戸"),
        f"{_GUIDE} ウェル工法",
        (
            Dimension("spacing_m", mark("spacing"), 2, 100, required=True),
            _DEPTH,
            Dimension("diameter_m", mark("diameter"), 0.05, 1, 0.3),
            Dimension("offset_m", mark("distance from the toe"), 0.5, 30, 1.0),
        ),
    ),
    Measure(
        "ground_improvement",
        mark("Ground improvement"),
        ("地盤改良", "地盤改良工", "液状化対策", "締固め工法", "固結工法", "深層混合処理"),
        "河川堤防の液状化対策の手引き",
        (
            Dimension("side", mark("side"), -1, 1, LANDSIDE, words=_SIDES),
            Dimension("from_x_m", mark("inner edge"), -200, 200, 0.0),
            Dimension("to_x_m", mark("outer edge"), -200, 200, required=True),
            _DEPTH,
        ),
    ),
)
MEASURES: dict[str, Measure] = {measure.id: measure for measure in _MEASURES}


@dataclass(frozen=True)
class Work:
    """A measure with the dimensions that were given. Raises InputError if they make no sense."""

    measure: str
    dimensions: Mapping[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        keys = Keys({"measure": self.measure, **self.dimensions}, tr("Countermeasure"))
        object.__setattr__(self, "dimensions", _read_dimensions(keys))

    def __hash__(self) -> int:
        return hash((self.measure, *self.dimensions.items()))

    @property
    def title(self) -> str:
        return tr(MEASURES[self.measure].title)

    @property
    def defaults(self) -> dict[str, float]:
        """The dimensions that were not given and have a default."""
        absent = (d for d in MEASURES[self.measure].dimensions if d.key not in self.dimensions)
        return {each.key: each.default for each in absent if each.default is not None}

    def size(self, key: str) -> float:
        """A dimension as given, or else its default."""
        return {**self.defaults, **self.dimensions}[key]

    def describe(self) -> str:
        if not self.dimensions:
            return self.title
        return tr("{measure}: {sizes}", measure=self.title, sizes=self.sizes(self.dimensions))

    def sizes(self, values: Mapping[str, float]) -> str:
        measure = MEASURES[self.measure]
        return listed(measure.dimension(key).text(value) for key, value in values.items())


def read_work(keys: Keys) -> Work:
    """`measure` and its dimensions, side by side. Any other key is refused."""
    return Work(keys.choice("measure", tuple(MEASURES)), _read_dimensions(keys))


def write_work(work: Work) -> dict[str, Any]:
    data: dict[str, Any] = {"measure": work.measure}
    for key, value in work.dimensions.items():
        dimension = MEASURES[work.measure].dimension(key)
        data[key] = dimension.word(value) if dimension.words else value
    return data


def no_room(work: Work, cause: str) -> InputError:
    return input_error("{measure} does not fit: {cause}", measure=work.title, cause=cause)


def _read_dimensions(keys: Keys) -> dict[str, float]:
    measure = MEASURES[keys.choice("measure", tuple(MEASURES))]
    known = [each.key for each in measure.dimensions]
    for key in keys.data:
        if key not in ("measure", *known) and keys.has(key):
            raise keys.error(
                str(key)[:60],
                "is not a dimension of {id}; use {known}",
                id=measure.id,
                known=listed(known),
            )
    given = (each for each in measure.dimensions if each.required or keys.has(each.key))
    values = {each.key: _read_dimension(keys, each) for each in given}
    refuse_radians(keys, values.get("phi_deg", 0))
    if ("c_kpa" in values) != ("phi_deg" in values):
        # A clay's default cohesion beside a given friction angle would count strength twice.
        absent = "c_kpa" if "phi_deg" in values else "phi_deg"
        raise keys.error(absent, "is missing; give c_kpa and phi_deg together")
    if "to_x_m" in values and values["to_x_m"] < values.get("from_x_m", 0) + 0.5:
        raise keys.error("to_x_m", "must be at least 0.5 m more than from_x_m")
    return values


def _read_dimension(keys: Keys, dimension: Dimension) -> float:
    key, words = dimension.key, dimension.words
    if not words:
        return keys.number(key, dimension.low, dimension.high)
    if keys.get(key) in list(words.values()):
        return float(keys.get(key))
    return float(words[keys.choice(key, tuple(words))])
