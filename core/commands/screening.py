"""The five steps, from the layers that a shell has opened to the tables that it writes."""

from __future__ import annotations

import hashlib
import json
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from ..advice.answers import ANSWERS, read_answers
from ..base.feedback import Feedback
from ..base.language import input_error, tr
from ..base.message_ids import in_language
from ..base.verdicts import ERROR, NO_DATA
from ..batch.check_all import Batch
from ..checks.findings import Finding
from ..checks.groups import GROUPS
from ..checks.run import findings_of, unchecked
from ..checks.section_files import read_section, section_paths
from ..errors import InputError
from ..io.crs import Reproject
from ..io.frame import Frame
from ..io.layers import Layer
from ..io.tables import Table
from ..results.crossings import crossing_tables, crossing_warnings
from ..results.decisions.apply import DecidedRiver
from ..results.decisions.table import read_decisions
from ..results.readiness import readiness_table
from ..results.recheck import Solved, check_sections, solve_and_paint
from ..results.record import run_table
from ..results.result import Result
from ..river.inputs import Inputs
from ..river.stretches import NO_GROUND, SectionCut, SubReach
from ..section.file import section_to_dict
from ..section.model import Section
from ..steps.editing import with_section
from ..steps.layers import read_checksums, read_cuts, read_findings, read_subreaches
from ..steps.painting import ScreenedRiver, paint
from ..steps.river import Options, River
from ..steps.sectioned import SectionedSubReach, assign_sections, automatic_subreaches
from ..steps.tables import findings_table
from ..styles.layers import styles_table


@dataclass(frozen=True)
class Screening:
    """A finished run."""

    result: Result
    batch: Batch

    @property
    def crs(self) -> str:
        return self.result.crs

    @property
    def screened(self) -> ScreenedRiver:
        return self.result.screened

    @property
    def cuts(self) -> list[SectionCut]:
        return [section.cut for _, section in self.result.sections.values()]

    @property
    def sections(self) -> list[Section]:
        return [cut.section for cut in self.cuts if cut.section]

    @property
    def has_errors(self) -> bool:
        return any(f.status == ERROR for each in self.batch.results for f in each.findings)

    @property
    def tables(self) -> list[Table]:
        """The contents of a result GeoPackage."""
        further = (*crossing_tables(self.screened), *self.result.answer_tables())
        styles = styles_table(
            *("subreaches", "sections", "reaches", "automatic_subreaches"),
            *("findings", "decisions", "section_files", "run"),
            *(each.name for each in further),
        )
        return [*self.result.decided_tables(), self.result.record, styles]


def screen(inputs: Inputs, reproject: Reproject, options: Options, feedback: Feedback) -> Screening:
    """All five steps."""
    river = River(inputs.layers["centerline"], inputs, reproject, options, feedback)
    subreaches = river.subdivide(river.segment())
    automatic = cut_for_decisions(river, subreaches, inputs, options, feedback)
    options = replace(options, groups=river.groups)
    return _finished(automatic, {}, river.frame, inputs, asdict(options.river), options, feedback)


def cut_for_decisions(
    river: River,
    subreaches: Sequence[SubReach],
    inputs: Inputs,
    options: Options,
    feedback: Feedback,
) -> list[SectionedSubReach]:
    """Step 3, with a further section wherever a decision needs one."""
    _decided([], river.frame, inputs, options)  # a bad table is refused before the work
    parts = automatic_subreaches(
        subreaches, river.cut(subreaches), feedback, options.river.shortest_piece_m
    )
    places = _decided(parts, river.frame, inputs, options).wanted()
    if not places:
        return parts
    cuts = [*(cut for part in parts for cut in part.cuts), *river.cut_more(parts, places)]
    return assign_sections([part.subreach for part in parts], cuts, feedback)


def dry_run(
    inputs: Inputs, reproject: Reproject, options: Options, feedback: Feedback
) -> tuple[list[Table], str]:
    """The first three steps alone: tables, the readiness layer first, and their CRS."""
    river = River(inputs.layers["centerline"], inputs, reproject, options, feedback)
    subreaches = river.subdivide(river.segment())
    automatic = cut_for_decisions(river, subreaches, inputs, options, feedback)
    decided = _decided(automatic, river.frame, inputs, options)
    for warning in filter(None, (status.warning() for status in decided.decision_statuses)):
        feedback.warn(warning)
    unsolved = paint(decided.parts, {}, river.groups)
    for warning in crossing_warnings(unsolved):
        feedback.warn(warning)
    record = run_table({"dry_run": True, **asdict(options.river)}, inputs.files, feedback.warnings)
    return [readiness_table(unsolved), record, styles_table("readiness", "run")], river.frame.crs


def check_files(paths: Sequence[Path], options: Options, feedback: Feedback) -> Table:
    """Step 4 by itself: findings, with their sections' checksums. A refused file's are `error`."""
    findings: dict[str, list[Finding]] = defaultdict(list)
    sections, faults = _read_sections(paths)
    if not sections:
        raise next(iter(faults.values()))
    for path, fault in faults.items():
        feedback.warn(str(fault))
        findings[path.stem] += unchecked(options.groups, ERROR, str(fault))
    for result in check_sections(sections, options, feedback).results:
        findings[result.name] += result.findings
    plain, checksums = findings_table(findings), _checksums(sections)
    rows = [{**row, "checksum": checksums.get(row["section_id"])} for row in plain.rows]
    return replace(plain, fields={**plain.fields, "checksum": str}, rows=rows)


def paint_layers(
    layers: tuple[Layer, Layer, Layer],
    section_files: Sequence[Path],
    inputs: Inputs,
    reproject: Reproject,
    options: Options,
    feedback: Feedback,
) -> Screening:
    """Step 5 by itself, on sub-reaches, cut lines and findings. `inputs` may hold decisions."""
    if "decisions" in inputs.layers and not section_files:
        raise input_error("Decisions may call for sections to be solved again; give their files")
    frame = Frame(layers[0], reproject)
    in_files = _read_sections(section_files)[0]
    sections = {each.name: each for each in in_files}
    cuts = [
        with_section(cut, sections[cut.section_id])
        if cut.section_id in sections and cut.ground != NO_GROUND
        else cut
        for cut in read_cuts(layers[1], frame)
    ]
    findings = read_findings(layers[2])
    present = (g for g in GROUPS if any(findings_of(g, own) for own in findings.values()))
    options = replace(options, groups=options.groups or tuple(present) or ("seepage",))
    checksums = _checksums(in_files) if section_files else None
    for name in _changed_since_checked(cuts, read_checksums(layers[2]), checksums, feedback):
        reason = tr("its section file was changed or lost after step 4; run step 4 again")
        feedback.warn("Section {name}: {reason}", name=name, reason=reason)
        findings[name] = unchecked(options.groups, NO_DATA, reason)
    solved = {cut.section_id: (cut.section, findings.get(cut.section_id, ())) for cut in cuts}
    subreaches = read_subreaches(layers[0], frame)
    automatic = automatic_subreaches(subreaches, cuts, feedback, options.river.shortest_piece_m)
    return _finished(automatic, solved, frame, inputs, {}, options, feedback)


def _checksums(sections: Sequence[Section]) -> dict[str, str]:
    """By name, and of the content: another layout, encoding or language changes nothing."""
    texts = defaultdict(list)
    for section in sections:
        data = in_language(section_to_dict(section), "en")
        texts[section.name].append(json.dumps(data, sort_keys=True))
    return {
        name: hashlib.sha256("".join(sorted(own)).encode()).hexdigest()
        for name, own in texts.items()
    }


def _changed_since_checked(
    cuts: Sequence[SectionCut],
    checked: Mapping[str, set[str]],
    now: Mapping[str, str] | None,
    feedback: Feedback,
) -> list[str]:
    """The sections whose findings are not their files'. `now` is None without the files."""
    names = [c.section_id for c in cuts if c.section_id in checked and c.ground != NO_GROUND]
    if unmatched := [name for name in names if now is None or "" in checked[name]]:
        feedback.warn(
            "The findings of {count} sections could not be matched with their section files,"
            " for want of the files or of step 4's checksum. If a file was edited after step 4,"
            " run step 4 again",
            count=len(unmatched),
        )
    return [name for name in names if now is not None and checked[name] - {"", now.get(name)}]


def _read_sections(paths: Sequence[Path]) -> tuple[list[Section], dict[Path, InputError]]:
    sections, faults = [], {}
    for path in section_paths(paths):
        try:
            sections.append(read_section(path))
        except InputError as error:
            faults[path] = error
    return sections, faults


def _decided(
    automatic: Sequence[SectionedSubReach], frame: Frame, inputs: Inputs, options: Options
) -> DecidedRiver:
    layer = inputs.layers.get("decisions")
    decisions = read_decisions(layer) if layer else []
    return DecidedRiver(automatic, decisions, options.check.fs_decimals, frame.crs, frame.reproject)


def _finished(
    automatic: Sequence[SectionedSubReach],
    solved: Solved,
    frame: Frame,
    inputs: Inputs,
    settings: Mapping[str, object],
    options: Options,
    feedback: Feedback,
) -> Screening:
    decided = _decided(automatic, frame, inputs, options)
    screened, batch = solve_and_paint(decided.parts, solved, options, feedback)
    for warning in crossing_warnings(screened):
        feedback.warn(warning)
    facts = {"checks": ",".join(options.groups), **settings, **asdict(options.check)}
    if inputs.sources:
        facts["sources"] = json.dumps(inputs.sources, ensure_ascii=False)
    record = run_table(facts, inputs.files, feedback.warnings)
    result = Result(
        frame.crs, screened, automatic, decided.decision_statuses, options.check, record
    )
    result = replace(result, answers=read_answers(inputs.layers.get(ANSWERS), feedback))
    for warning in result.decision_warnings():
        feedback.warn(warning)
    return Screening(result, batch)
