"""FL and PL of boring logs by themselves, as JSON, a point layer and a table."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...base.feedback import Feedback
from ...base.language import mark, tr
from ...base.verdicts import ASSUMED, MEASURED, question_reason
from ...borings import fields as log
from ...borings.constants import read_soil_table
from ...borings.log import Boring
from ...borings.output import unique_ids
from ...io.field import YES_NO, Field, number_field
from ...io.tables import Table, table
from ...river.inputs import Inputs
from ...section.fields import D50, FINES, N_VALUE
from ..fields import ASSUMED_INPUTS, BASIS
from .check import plasticity_question
from .fields import GROUND_TYPE, RL, ZONE
from .log_columns import log_profile
from .motions import MOTIONS, SHOWN_PERIODS_S, ends_in_base, spectrum_gal
from .profile import DEEPEST_M, DEEPEST_WATER_M, Profile, Slice, thickness_m
from .susceptibility import REASONS

POINT_FIELDS = (
    log.BORING_ID,
    number_field("pl_l2_1", mark("PL, level 2-1")),
    number_field("pl_l2_2", mark("PL, level 2-2")),
    number_field("pl", mark("PL, the larger")),
    number_field("pl_plastic", mark("PL if untested fine soil is plastic")),
    number_field("pl_not_plastic", mark("PL if untested fine soil is not plastic")),
    number_field("liquefied_m", mark("Liquefied thickness (m)")),
    Field("complete", label=mark("Judged down to 20 m or the base"), stored=bool, codes=YES_NO),
    *(ZONE, GROUND_TYPE),
    number_field("tg_s", mark("Ground period TG (s)")),
    number_field("khgl_l2_1", mark("Seismic coefficient, level 2-1")),
    number_field("khgl_l2_2", mark("Seismic coefficient, level 2-2")),
    *(log.LON, log.LAT, log.COLLAR, log.WATER_DEPTH, log.DRILLED),
    *(BASIS, ASSUMED_INPUTS, log.WARNINGS, log.FILE),
)
SLICE_FIELDS = (
    log.BORING_ID,
    number_field("top_depth_m", mark("Top depth (m)")),
    log.BOTTOM_DEPTH,
    number_field("fl_depth_m", mark("Depth of FL (m)")),
    *(log.SOIL, log.NAME),
    Field("left_out", label=mark("Why it is not judged"), codes=REASONS),
    number_field("fl_l2_1", mark("FL, level 2-1")),
    number_field("fl_l2_2", mark("FL, level 2-2")),
    Field("spt", label=mark("SPT at this depth"), stored=bool),
    *(N_VALUE, FINES, D50),
    number_field("total_kpa", mark("Total overburden (kN/m²)")),
    number_field("effective_kpa", mark("Effective overburden (kN/m²)")),
    number_field("n1", mark("Normalised N1")),
    number_field("na", mark("Corrected Na")),
    RL,
    number_field("cw_l2_1", mark("Factor cw, level 2-1")),
    number_field("cw_l2_2", mark("Factor cw, level 2-2")),
    number_field("l_l2_1", mark("Stress ratio L, level 2-1")),
    number_field("l_l2_2", mark("Stress ratio L, level 2-2")),
)


@dataclass(frozen=True)
class LogLiquefaction:
    """FL and PL of one boring log."""

    boring: Boring  # under a name that no other has
    profile: Profile
    # With every soil of unknown plasticity judged, if that is open.
    not_plastic: Profile | None = None

    @cached_property
    def pl_range(self) -> tuple[float | None, float | None]:
        """The larger PL if the soils of unknown plasticity are plastic, and if they are not."""
        if self.not_plastic is None:
            return _pl(self.profile), _pl(self.profile)
        plastic = self.not_plastic.with_plastic(self.not_plastic.plasticity_unknown)
        return _pl(plastic), _pl(self.not_plastic)

    @property
    def question(self) -> list[str]:
        """The question on plasticity, if its answer changes PL."""
        plastic, not_plastic = ("?" if each is None else f"{each:.1f}" for each in self.pl_range)
        if self.not_plastic is None or plastic == not_plastic:
            return []
        known = tr("PL is {plastic} if it is, and {lean} if not", plastic=plastic, lean=not_plastic)
        question = plasticity_question([self.not_plastic])
        return [question_reason(question.asks, known, question.how)]

    @property
    def gaps(self) -> list[str]:
        """Why PL may be larger than it is given."""
        profile, depth_m = self.profile, self.boring.layers[-1].bottom_depth_m
        found = []
        if profile.unknown_m:
            text = tr("{soil_m:.1f} m of soil has no N; PL may be larger", soil_m=profile.unknown_m)
            found.append(text)
        if depth_m < DEEPEST_M and not ends_in_base(profile.column, profile.ground_z_m):
            found.append(tr("the log ends at {depth_m:g} m; PL may be larger", depth_m=depth_m))
        # From a crest, 10 m may be only a few metres under the land.
        water_m = profile.ground_z_m - profile.water_z_m
        if DEEPEST_WATER_M < water_m < min(depth_m, DEEPEST_M):
            found.append(
                tr(
                    "nothing is judged, since the water lies {depth_m:.1f} m under the collar; if"
                    " that stands on a levee, PL may be larger",
                    depth_m=water_m,
                )
            )
        return found

    def summary(self) -> dict[str, Any]:
        boring, profile = self.boring, self.profile
        pl, assumed = {motion: profile.pl(motion) for motion in MOTIONS}, profile.assumed()
        layers_m = (thickness_m(s for s in profile.slices if s.liquefies(m)) for m in MOTIONS)
        return {
            "boring_id": boring.name,
            **{f"pl_{motion}": value for motion, value in pl.items()},
            "pl": _pl(profile),
            "liquefied_m": None if _pl(profile) is None else max(layers_m),
            "pl_plastic": self.pl_range[0],
            "pl_not_plastic": self.pl_range[1],
            "complete": not self.gaps and (not self.question or _pl(profile) == self.pl_range[1]),
            "seismic_zone": profile.zone,
            "ground_type": profile.ground.type,
            "tg_s": profile.ground.period_s,
            **{f"khgl_{motion}": round(k, 6) for motion, k in profile.coefficients.items()},
            "lon": round(boring.lon, 8),
            "lat": round(boring.lat, 8),
            "ground_z_m": boring.ground_z_m,
            "water_depth_m": round(boring.ground_z_m - profile.water_z_m, 3),
            "depth_m": boring.layers[-1].bottom_depth_m,
            "basis": ASSUMED if assumed else MEASURED,
            "assumed": assumed,
            "warnings": [*self.gaps, *self.question, *boring.warnings],
            "file": boring.file,
        }

    def rows(self) -> list[dict[str, Any]]:
        return [_slice_row(each, self.boring.ground_z_m) for each in self.profile.slices]

    def to_dict(self) -> dict[str, Any]:
        """The object that `teibo liquefaction --json` prints."""
        site = self.profile.zone, self.profile.ground.type
        spectra = {
            f"{motion}_gal": [spectrum_gal(motion, *site, each) for each in SHOWN_PERIODS_S]
            for motion in MOTIONS
        }
        return {
            "name": self.boring.name,
            **self.summary(),
            "depths": self.rows(),
            "spectra": {"period_s": list(SHOWN_PERIODS_S), **spectra},
        }


def judge_logs(
    borings: Sequence[Boring], inputs: Inputs, zone: str, every_silt: bool, feedback: Feedback
) -> list[LogLiquefaction]:
    """Find FL and PL of each log. `inputs` may hold a soil table of default unit weights."""
    constants = read_soil_table(inputs.layers.get("soil_table"))
    judged: list[LogLiquefaction] = []
    for name, boring in zip(unique_ids(borings), borings):
        feedback.progress(mark("Judging liquefaction"), len(judged), len(borings))
        named = replace(boring, name=name)
        not_plastic = None if every_silt else log_profile(named, constants, zone, every_silt=True)
        judged.append(
            LogLiquefaction(named, log_profile(named, constants, zone, every_silt), not_plastic)
        )
    return judged


def _pl(profile: Profile) -> float | None:
    return max((pl for pl in map(profile.pl, MOTIONS) if pl is not None), default=None)


def liquefaction_points(logs: Sequence[LogLiquefaction]) -> Table:
    """A point for each log, in longitude and latitude (JGD2011)."""
    rows = (
        {key: "\n".join(value) if isinstance(value, list) else value for key, value in row.items()}
        for row in map(LogLiquefaction.summary, logs)
    )
    points = [np.array([[each.boring.lon, each.boring.lat]]) for each in logs]
    return table("liquefaction", POINT_FIELDS, rows, "Point", points)  # no-tr


def liquefaction_depths(logs: Sequence[LogLiquefaction]) -> Table:
    rows = ({"boring_id": each.boring.name, **row} for each in logs for row in each.rows())
    return table("liquefaction_depths", SLICE_FIELDS, rows)


def _slice_row(each: Slice, collar_z_m: float) -> dict[str, Any]:
    row: dict[str, Any] = dict.fromkeys(field.key for field in SLICE_FIELDS[1:])
    row.update(
        top_depth_m=round(collar_z_m - each.top_z_m, 3),
        bottom_depth_m=round(collar_z_m - each.bottom_z_m, 3),
        fl_depth_m=round(collar_z_m - each.z_m, 3),
        soil=each.stratum.soil.kind,
        name=each.stratum.soil.name,
        left_out=each.left_out or None,
        spt=each.tested,
        n_value=each.n_value,
        total_kpa=each.total_kpa,
        effective_kpa=each.effective_kpa,
    )
    if each.strength:
        grading = each.grading
        row.update(each.strength._asdict(), fines_percent=grading.fines_percent)
        row.update(d50_mm=grading.d50_mm)
    for motion, own in each.resistance.items():
        row.update({f"fl_{motion}": own.fl, f"cw_{motion}": own.cw, f"l_{motion}": own.load})
    return row
