"""National cross-section files, laid on the map between their km posts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
from shapely.geometry import Point

from ...base.arrays import Floats
from ...base.feedback import Feedback
from ...base.language import input_error, listed, mark, tr
from ...errors import InputError
from ...io.archives import files_in
from ...io.frame import Frame
from ...io.layers import Layer
from ...io.text import decode
from ...io.units import squash
from ..chainage.km_posts import ON_LEVEE_M, Post, read_posts, square_to_centerline
from ..chainage.line import LeveeLine, nearest_line
from .survey_file import MAX_SURVEY_BYTES, SurveyProfile, is_survey_text, profiles
from .surveys import Survey, lined_stretches

SPACING_SLACK_M, SPACING_SLACK = 3.0, 0.01  # the larger of the two is allowed
SAME_POST_M = 1.0
_NEIGHBOUR_KM = 1.0
_LIMITS = {".csv": MAX_SURVEY_BYTES}
_POSTS = {"left": mark("left post"), "right": mark("right post")}


def is_survey_csv(path: str | Path) -> bool:
    """Whether this is a national cross-section file, or a folder or zip that holds one."""
    for file in files_in(Path(path), _LIMITS):
        with suppress(InputError):
            if is_survey_text(decode(file.read(), file.name)):
                return True
    return False


def read_survey_csv(
    paths: Sequence[str | Path],
    posts: Layer,
    frame: Frame,
    feedback: Feedback,
    lines: Sequence[LeveeLine] = (),
) -> list[Survey]:
    """The sections in order of km. One that cannot be read or laid is left out, with a warning."""
    read, faults = _read(paths, posts.name, feedback)
    layout = _Layout(posts, frame, lines, len({each.river for each in read} - {""}) > 1, feedback)
    laid: dict[tuple[float, Post], Survey] = {}
    for profile in sorted(read, key=lambda each: each.date, reverse=True):
        try:
            post, survey = layout.survey(profile)
        except InputError as error:
            faults.append(str(error))
            continue
        kept = laid.setdefault((round(profile.km, 3), post), survey)
        if kept is not survey:
            faults.append(
                tr(
                    "{where}: {other} is of the same km, and no older",
                    where=profile.where,
                    other=kept.where,
                )
            )
        elif profile.at_structure:
            feedback.warn(
                "{where}: it is surveyed at a structure, not on a plain levee", where=profile.where
            )
    if not laid:
        names = listed(paths)
        raise InputError(
            faults[0] if faults else tr("{files}: no cross-section file was found", files=names)
        )
    for fault in faults:
        feedback.warn("{fault}; left out", fault=fault)
    return [laid[key] for key in sorted(laid, key=lambda key: key[0])]


def _read(
    paths: Sequence[str | Path], posts_name: str, feedback: Feedback
) -> tuple[list[SurveyProfile], list[str]]:
    read, faults = [], []
    for done, path in enumerate(paths):
        for file in files_in(Path(path), _LIMITS):
            feedback.progress(tr("Reading cross-sections"), done, len(paths))
            try:
                text = decode(file.read(), file.name)
                # The table of posts often lies among the sections.
                if Path(file.name).name != Path(posts_name).name or is_survey_text(text):
                    read += profiles(file.name, text)
            except InputError as error:
                faults.append(str(error))
    return read, faults


class _Layout:
    """Finds each section's posts, and its direction from left to right."""

    def __init__(
        self,
        layer: Layer,
        frame: Frame,
        lines: Sequence[LeveeLine],
        several_rivers: bool,
        feedback: Feedback,
    ) -> None:
        self._name, self._frame, self._lines = layer.name, frame, lines
        self._several_rivers, self._feedback = several_rivers, feedback
        self._posts = [self._with_bank(post) for post in read_posts(layer, frame, lines)]
        self._by_km: dict[float, list[Post]] = defaultdict(list)
        for post in self._posts:
            self._by_km[round(post.km, 3)].append(post)

    def _with_bank(self, post: Post) -> Post:
        if post.bank:
            return post
        if not self._lines:
            raise input_error("{where}: the post has no bank (左右岸)", where=post.where)
        line, distance_m = nearest_line(self._lines, Point(post.xy))
        # Farther off, it may as well be on a bank that has no centerline.
        return replace(post, bank=line.bank) if distance_m <= ON_LEVEE_M else post

    def survey(self, profile: SurveyProfile) -> tuple[Post, Survey]:
        """The section on the map, and the post that it is measured from."""
        left, right = self._post(profile, "left"), self._post(profile, "right")
        post = left or right
        if post is None:
            fault = mark("{where}: {posts} has no post at km {km:g} near the centerlines")
            if profile.river:
                fault = mark(
                    "{where}: {posts} has no post at km {km:g} of {river} near the centerlines"
                )
            raise input_error(
                fault, where=profile.where, posts=self._name, km=profile.km, river=profile.river
            )
        width_checked = left and right and profile.right_post_m
        if self._several_rivers and not post.river and not width_checked:
            raise input_error(
                "{where}: the files are of several rivers, and {post} names none",
                where=profile.where,
                post=post.where,
            )
        across = (
            self._between(profile, left, right) if left and right else self._square(profile, post)
        )
        from_m = 0.0 if left else profile.right_post_m
        if from_m is None:
            raise input_error(
                "{where}: it has no right post (flag 18) to be laid from", where=profile.where
            )
        distance_m, z_m = profile.ground_m.T
        xy = post.xy + (distance_m - from_m)[:, None] * across
        note = tr("shape: the survey has one km post only, and is taken as square to the levee")
        assumed = () if left and right else (note,)
        xyz, lined = np.column_stack([xy, z_m]), lined_stretches(profile.flags)
        return post, Survey(profile.where, profile.km, xyz, assumed, lined)

    def _post(self, profile: SurveyProfile, bank: str) -> Post | None:
        posts = [
            post
            for post in self._by_km.get(round(profile.km, 3), ())
            if post.bank == bank
            if not post.river or not profile.river or squash(post.river) == squash(profile.river)
        ]
        for other in posts[1:]:
            if np.hypot(*(other.xy - posts[0].xy)) > SAME_POST_M:
                raise input_error(
                    "{where}: {first} and {second} are both the {post} at km {km:g}",
                    where=profile.where,
                    first=posts[0].where,
                    second=other.where,
                    post=tr(_POSTS[bank]),
                    km=profile.km,
                )
        return posts[0] if posts else None

    def _between(self, profile: SurveyProfile, left: Post, right: Post) -> Floats:
        apart_m, stated_m = float(np.hypot(*(right.xy - left.xy))), profile.right_post_m
        if apart_m < SAME_POST_M:
            raise input_error(
                "{where}: its two posts are at one place ({post})",
                where=profile.where,
                post=left.where,
            )
        if stated_m is None:
            self._feedback.warn(
                "{where}: it has no right post (flag 18), so its width is not checked",
                where=profile.where,
            )
        elif abs(apart_m - stated_m) > max(SPACING_SLACK_M, SPACING_SLACK * stated_m):
            raise input_error(
                "{where}: its posts are {stated:.1f} m apart, but {mapped:.1f} m apart on the "
                "map ({post})",
                where=profile.where,
                stated=stated_m,
                mapped=apart_m,
                post=left.where,
            )
        across = (right.xy - left.xy) / apart_m
        by_levees = [self._rightward(post, ON_LEVEE_M) for post in (left, right)]
        agreement = [across @ each for each in by_levees if each is not None]
        if agreement and max(agreement) < 0:
            raise input_error(
                "{where}: its left post ({post}) is on the right, going by the centerline's "
                "bank and km; one of the two is mirrored",
                where=profile.where,
                post=left.where,
            )
        return across

    def _square(self, profile: SurveyProfile, post: Post) -> Floats:
        reach_m = float(np.ptp(profile.ground_m[:, 0])) + ON_LEVEE_M
        across = self._rightward(post, reach_m) if self._lines else self._by_km_order(post, reach_m)
        if across is None:
            raise input_error(
                "{where}: it has only a {post} ({place}), and nothing near that shows which "
                "way the section runs",
                where=profile.where,
                post=tr(_POSTS[post.bank]),
                place=post.where,
            )
        self._feedback.warn(
            "{file}: sections with only a {post} are laid square to the centerline; a skew one"
            " then shows the levee too wide and misplaces the other bank",
            file=self._name,
            post=tr(_POSTS[post.bank]),
        )
        return across

    def _rightward(self, post: Post, reach_m: float) -> Floats | None:
        """From the left bank toward the right, square to the levee by the post."""
        same_bank = [line for line in self._lines if line.bank == post.bank]
        for lines, within_m in ((same_bank, ON_LEVEE_M), (self._lines, reach_m)):
            if lines:
                line, distance_m = nearest_line(lines, Point(post.xy))
                if distance_m <= within_m:
                    landward = line.landward(line.locate(post.xy)[0], over_m=50)
                    return landward if line.bank == "right" else -landward
        return None

    def _by_km_order(self, post: Post, reach_m: float) -> Floats | None:
        """As `_rightward`, without levee lines: the next post shows which way is upstream."""
        others = [
            other
            for other in self._posts
            if (other.bank, other.river) == (post.bank, post.river)
            if 0 < abs(other.km - post.km) <= _NEIGHBOUR_KM
        ]
        if not others or self._frame.lines.distance(Point(post.xy)) > reach_m:
            return None
        other = min(others, key=lambda each: abs(each.km - post.km))
        east, north = (other.xy - post.xy) * np.sign(other.km - post.km)
        normal = square_to_centerline(post.xy, self._frame)
        agreement = normal @ [-north, east]
        return normal * np.sign(agreement) if abs(agreement) > np.hypot(east, north) / 2 else None
