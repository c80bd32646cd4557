"""The verdict on one slope: its critical circle, and what the data leave open about it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ....base.language import tr
from ....base.verdicts import FAIL, PASS
from ....section import ground
from ....section.faces import Face, terraced_walls
from ....section.linings import DAMAGED, PAVING, SOUND, lining_index
from ....section.soil import SANDY_BODY_C_KPA
from ...findings import Finding
from ...open_questions import Question, describe_answers, either_way
from ..face_questions import UncertainFace, as_earth, how_to_declare, uncertain_faces
from ..flow.flood import Seepage
from .check import LANDSIDE, SlopeSearch
from .search import CriticalCircle

STANDING_FS = 1.0


class SlopeCheck(SlopeSearch):
    """The slip check of one slope: the search, and the questions that its result raises."""

    def verdict(
        self, circle: CriticalCircle | None, drained: Seepage
    ) -> tuple[Finding, CriticalCircle | None]:
        """The slope's finding and the circle behind it, given the critical circle that avoids all
        structures. `drained` is the flow if the uncertain ditches are earth."""
        finding = self.finding(circle)
        if circle is None:
            return finding, None
        if finding.status == FAIL:
            return self._failure(finding, circle, drained), circle
        return self._pass(finding, circle) if finding.status == PASS else (finding, circle)

    def _failure(self, finding: Finding, circle: CriticalCircle, drained: Seepage) -> Finding:
        """A failure, left open if the slope is known to stand, or an earth ditch would drain it."""
        if standing := self._slip_before_flood(circle):
            known = tr(
                "As bare soil its Fs is {standing:.2f} before any rain or flood, yet it stands; in "
                "the flood Fs is {fs:.2f}",
                standing=standing.fs,
                fs=circle.fs,
            )
            if self.side == LANDSIDE:
                asks = tr("Is the landside slope revetted, or stronger than assumed?")
            else:
                asks = tr("Is the riverside slope revetted, or stronger than assumed?")
            how = tr("{declare}; or give its tested strength", declare=how_to_declare())
            return Question("standing", asks, how).leaves_open(finding, known)
        if drained is self.seepage:
            return finding
        faces = uncertain_faces(self.section)
        earth = replace(self, section=as_earth(self.section, self._tall(faces)), seepage=drained)
        other = earth.finding(earth.circle())
        if other.status != PASS:
            return finding
        toe_x_m = self.section.landside_toe_x_m
        ditch = min(faces, key=lambda each: (not each.ditch, each.apart_m(toe_x_m)))
        answers = {tr("If it is built"): finding, tr("If it is earth"): other}
        return either_way(ditch.question(), answers)

    def _pass(self, finding: Finding, circle: CriticalCircle) -> tuple[Finding, CriticalCircle]:
        """A pass, left open if it relies on a wall or a face that is not known to be sound."""
        wall, tall = self._retaining_wall(), self._tall(uncertain_faces(self.section))
        earth = replace(self, section=as_earth(self.section, tall))
        through = earth.circle() if tall else None
        if wall and (wall.kind or not through):
            return _wall_question(wall, finding), circle
        if not through or (not wall and through.fs >= circle.fs):
            return finding, circle
        other = earth.finding(through)
        if wall:  # whose own stability is not checked, so it is open even if both pass
            answers = {tr("If it is a sound wall"): finding, tr("If it is earth"): other}
            worse = (other, through) if through.fs < circle.fs else (finding, circle)
            asks = tr(
                "Is the {height_m:.1f} m face at x = {x_m:.1f} a sound wall?",
                height_m=wall.steep_m,
                x_m=wall.from_x_m,
            )
            question = Question("face", asks, how_to_declare())
            return question.leaves_open(worse[0], describe_answers(answers)), worse[1]
        nearest = min(tall, key=lambda each: each.apart_m(through.exit_x_m))
        answers = {tr("If it is built"): finding, tr("If it is earth"): other}
        return either_way(nearest.question(), answers), through

    def _tall(self, faces: list[UncertainFace]) -> list[UncertainFace]:
        """The faces within the circles' reach that are too high for circles simply to go round."""
        slope = self.bounds()
        low_m, high_m = sorted((self.side * slope.entry_x_m[0], self.side * slope.exit_x_m[1]))
        return [
            each
            for each in faces
            if each.height_m > self.settings.highest_wall_m + 1e-6
            and each.to_x_m > low_m
            and each.from_x_m < high_m
        ]

    def _retaining_wall(self) -> Face | None:
        """The tallest wall or steep facing over the limit that is not declared sound, on this
        slope or within its own height of the toe."""
        section, side = self.section, self.side
        toe_x_m = self.toe[0]
        unproven = [face for face in section.structures.faces if face.condition != SOUND]
        walls = [
            face
            for face in terraced_walls(unproven)
            if face.steep_m > self.settings.highest_wall_m + 1e-6
            and face.falls == (side == LANDSIDE)
            and side * (face.from_x_m + face.to_x_m) / 2 >= side * section.crest_top[0]
            and min(side * face.from_x_m, side * face.to_x_m) <= side * toe_x_m + face.height_m
        ]
        return max(walls, key=lambda face: face.steep_m, default=None)

    def _slip_before_flood(self, circle: CriticalCircle) -> CriticalCircle | None:
        """A circle through an undeclared slope that would have slid before the flood. As the
        slope stands, the model is then wrong. Fill that is only planned proves nothing."""
        section = self.section
        toes_z_m = section.riverside_toe_z_m, section.landside_toe_z_m
        low_water_m = max(*toes_z_m, (min(toes_z_m) + section.high_water_z_m) / 2)
        start_m = max(self.seepage.river_z_m[0], section.initial_water_table_z_m)
        filled = any(zone.soil.work for zone in section.zones)
        if circle.fs >= STANDING_FS or filled or start_m > low_water_m:
            return None
        dry = self.circle(at_start=True)
        if dry is None or dry.fs >= STANDING_FS:
            return None
        x_m = np.linspace(dry.entry_x_m, dry.exit_x_m, 101)
        fall_m = np.maximum(-np.diff(ground.level(section.surface_xz_m, x_m)), 0)
        facings = [each for each in section.linings if each.kind != PAVING]
        declared = lining_index(facings, (x_m[1:] + x_m[:-1]) / 2, abs(x_m[1] - x_m[0])) >= 0
        return None if fall_m @ declared > fall_m.sum() / 2 else dry

    def cohesion_warnings(self, finding: Finding) -> Iterator[str]:
        """Warn where a sandy body's cohesion, if not the standard's 1 kPa, may have decided the
        verdict (河川堤防の構造検討の手引き 4.3)."""
        title = tr(self.criterion.title)
        body = [each.soil for each in self.section.layers if each.part == "body"]
        sandy = [soil for soil in body if soil.sandy]
        claimed = any(soil.c_kpa > SANDY_BODY_C_KPA for soil in sandy) and finding.status == PASS
        lacking = any(soil.c_kpa < SANDY_BODY_C_KPA for soil in sandy) and finding.status == FAIL
        if not (claimed or lacking):
            return
        soils = [
            replace(soil, c_kpa=SANDY_BODY_C_KPA) if soil in sandy else soil
            for soil in self.strata.soils
        ]
        circle = replace(self, strata=replace(self.strata, soils=soils)).circle()
        if circle and claimed:
            yield tr(
                "{title}: the sandy body is given a cohesion of {c_kpa:g} kPa; with the standard's "
                "1 kPa, Fs is {fs:.2f}",
                title=title,
                c_kpa=max(soil.c_kpa for soil in sandy),
                fs=circle.fs,
            )
        elif circle:
            yield tr(
                "{title}: the sandy body is given a cohesion of {c_kpa:g} kPa, so a circle that "
                "skims the slope may decide; with the standard's 1 kPa, Fs is {fs:.2f}",
                title=title,
                c_kpa=min(soil.c_kpa for soil in sandy),
                fs=circle.fs,
            )


def _wall_question(wall: Face, finding: Finding) -> Finding:
    """Leave a pass open: it relies on a wall, whose own stability is not checked."""
    place = {"height_m": wall.steep_m, "x_m": wall.from_x_m}
    if wall.condition == DAMAGED:
        asks = tr("Does the damaged {height_m:.1f} m facing at x = {x_m:.1f} still hold?", **place)
    else:
        asks = tr("Is the {height_m:.1f} m wall or facing at x = {x_m:.1f} sound?", **place)
    known = tr(
        "It holds the slope up, and is not checked; circles clear of it give Fs {fs:.2f}",
        fs=finding.value,
    )
    question = Question("facing", asks, how_to_declare())
    return replace(question.leaves_open(finding, known), value=None)
