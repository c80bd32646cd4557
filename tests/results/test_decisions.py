"""An engineer's decisions, on the straight test river."""

from dataclasses import replace

import numpy as np
import pytest
import rivers
from rivers import THIN_COVER, boring, flat_earth

from teibo.core.base.feedback import Feedback
from teibo.core.commands.screening import screen
from teibo.core.errors import InputError
from teibo.core.io.layers import Feature, Layer
from teibo.core.report.sheet_inputs import alpha_lines
from teibo.core.results.decisions.table import decision_row, read_decisions
from teibo.core.results.reading import read_result
from teibo.core.results.recheck import with_decisions
from teibo.core.section import ground
from teibo.core.steps.editing import edited
from teibo.core.steps.river import Options

# The first two are clay, so they share a sub-reach up to km 0.625; the soft one fails.
LOGS = [boring(100), [{**row, "c_kpa": 12} for row in boring(450)], boring(800, THIN_COVER)]
HISTORY = [{"start_km": 0, "end_km": 0.7, "history": "simple"}]


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    options = Options(cache_path=tmp_path_factory.mktemp("cache") / "answers.sqlite")

    def run(*rows, spacing=100, **changes):
        given = {"borings": LOGS, "history": HISTORY, **changes}
        given["design"] = [{**rivers.DESIGN, "hwl_m": 13.5}]
        rows = [{"bank": "left", **row} for row in rows]
        data = rivers.inputs(**given, **({"decisions": rows} if rows else {}))
        chosen = replace(options, river=replace(options.river, spacing=spacing))
        return screen(data, flat_earth, chosen, Feedback()).result

    return run


@pytest.fixture(scope="module")
def plain(run):
    return run()


def decided(result, *rows):
    decisions = read_decisions(rivers.layer(*({"bank": "left", **row} for row in rows)))
    return with_decisions(result, decisions, flat_earth, Feedback())


def outline(result):
    return [
        (
            round(e.subreach.start_km, 3),
            round(e.subreach.end_km, 3),
            e.subreach.fs_required,
            e.status,
        )
        for e in result.screened.subreaches
    ]


def at(result, km):
    return next(
        e for e in result.screened.subreaches if e.subreach.start_km <= km < e.subreach.end_km
    )


def rows_of(result):
    return [decision_row(decision_status) for decision_status in result.decision_statuses]


def test_the_river_without_decisions(plain):
    assert outline(plain) == [
        (0, 0.625, 1.3, "fail"),
        (0.625, 0.7, 1.3, "fail"),
        (0.7, 1, 1.4, "fail"),
    ]
    assert [s.status for s in at(plain, 0).sections if s.cut.km < 0.27] == ["pass"] * 3


def test_a_split_frees_the_sound_part_and_keeps_the_line(run, plain):
    split = {"action": "split", "km": 0.25}
    for result in (decided(plain, split), run(split)):
        assert outline(result)[:2] == [(0, 0.25, 1.3, "pass"), (0.25, 0.625, 1.3, "fail")]
        assert at(result, 0).subreach.xy[-1] == pytest.approx([250, -60])
        assert at(result, 0.3).subreach.xy[0] == pytest.approx([250, -60])


def test_a_piece_never_passes_on_the_soils_of_only_part_of_it(run, plain):
    """From km 0.275 the weak boring speaks, but its first section is at km 0.3."""
    split = {"action": "split", "km": 0.29}
    at_once = at(decided(plain, split), 0)
    assert at_once.status == "no_data" and "0.275 to 0.290" in at_once.warnings[0]
    again = at(run(split), 0)
    assert again.status == "fail" and 0.275 < again.worst.cut.km < 0.29 and not again.warnings


def test_a_piece_without_a_section_gets_one_in_the_next_run(run, plain):
    splits = [{"action": "split", "km": km} for km in (0.12, 0.18)]
    assert at(decided(plain, *splits), 0.15).status == "no_data"
    assert [(s.cut.km, s.status) for s in at(run(*splits), 0.15).sections] == [(0.15, "pass")]


def test_a_merge_takes_each_stricter_factor(run):
    merge = {"action": "merge", "start_km": 0, "end_km": 1}
    (whole,) = run(merge, damage=[{"km": 0.1}]).screened.subreaches
    # 1.2 × 1.2 × 1.1 = 1.584, though no piece had both.
    assert (whole.subreach.alpha1, whole.subreach.alpha2, whole.subreach.fs_required) == (
        1.2,
        1.1,
        1.6,
    )
    assert {f.limit for f in whole.findings if f.check == "slip_landside"} == {1.6}
    assert whole.subreach.foundation_soil == "C/G"


def test_a_merge_follows_a_boundary_that_has_moved_a_little(run):
    history = [{**HISTORY[0], "end_km": 0.71}]
    result = run({"action": "merge", "start_km": 0, "end_km": 0.7}, history=history)
    assert [row[:2] for row in outline(result)] == [(0, 0.71), (0.71, 1)]


def test_a_merge_does_not_cross_a_confluence(run):
    result = run({"action": "merge", "start_km": 0, "end_km": 0.5}, reach_breaks=[{"km": 0.3}])
    assert not result.decision_statuses[0].applied and "one reach" in result.decision_warnings()[0]
    assert [row[:2] for row in outline(result)][:2] == [(0, 0.3), (0.3, 0.625)]


def test_a_pin_names_the_representative_but_not_the_verdict(run):
    result = run({"action": "pin", "km": 0.137}, spacing=250)
    each = at(result, 0.1)
    assert each.representative.cut.km == 0.137 and each.representative.status == "pass"
    assert each.status == "fail" and each.key_sections == [each.representative, each.worst]
    assert each.worst.cut.section_id in result.decision_warnings()[0]


def test_pinning_the_worst_section_raises_no_warning(plain):
    result = decided(plain, {"action": "pin", "km": at(plain, 0).worst.cut.km})
    assert at(result, 0).pinned and not result.decision_warnings()


def test_an_override_holds_for_its_own_range_and_factor_alone(run):
    override = {"action": "alpha", "start_km": 0, "end_km": 0.2, "alpha1": 1, "reason": "rebuilt"}
    result = run(override, damage=[{"km": 0.1}])
    assert [row[:3] for row in outline(result)][:4] == [
        (0, 0.05, 1.2),
        (0.05, 0.15, 1.3),
        (0.15, 0.2, 1.2),
        (0.2, 0.625, 1.3),
    ]
    assert {f.limit for f in at(result, 0.1).findings if f.check == "slip_landside"} == {1.3}
    assert "from 1.5 to 1.3" in result.decision_warnings()[0]
    assert "rebuilt" in "".join(alpha_lines(at(result, 0.1).subreach))


def test_a_stricter_override_fails_a_slope(plain):
    override = {"action": "alpha", "start_km": 0, "end_km": 0.2, "alpha1": 3, "alpha2": 3}
    each = at(decided(plain, {**override, "reason": "test"}), 0.1)
    assert (each.status, each.governing.check, each.governing.limit) == (
        "fail",
        "slip_landside",
        10.8,
    )


EDIT = {"action": "edit", "km": 0.8, "layer": 2, "key": "unit_weight_kn_m3", "reason": "tested"}


def uplift(result):
    section = next(s for s in at(result, 0.8).sections if s.cut.km == 0.8)
    return next(f.value for f in section.findings if f.check == "uplift")


def test_an_edit_changes_one_section_and_lapses_with_its_boring(run, plain):
    result = decided(plain, {**EDIT, "was": 17, "value": 18.7})
    assert uplift(result) == pytest.approx(1.1 * uplift(plain), rel=0.01)
    others = [name for name, (_, own) in result.sections.items() if own.cut.km != 0.8]
    assert all(result.sections[n][1].findings == plain.sections[n][1].findings for n in others)
    assert uplift(run(*rows_of(result))) == uplift(result)

    lighter = [[{**row, "unit_weight_kn_m3": 16} for row in LOGS[2]]]
    later = run(*rows_of(result), borings=lighter, spacing=400)
    assert not later.decision_statuses[0].applied and "now give 16" in later.decision_warnings()[0]
    assert uplift(later) < uplift(plain)


def test_an_edited_section_is_marked(plain):
    (warning,) = decided(plain, {**EDIT, "value": 18.7}).decision_warnings()
    assert "L1_0.800 has been edited" in warning


def test_what_a_later_decision_undoes_is_not_called_applied(plain):
    result = decided(
        plain,
        {"action": "alpha", "start_km": 0.625, "end_km": 0.7, "alpha1": 1, "reason": "rebuilt"},
        {"action": "merge", "start_km": 0.625, "end_km": 1},
        {"action": "pin", "km": 0.1},
        {"action": "pin", "km": 0.2},
    )
    assert [decision_status.applied for decision_status in result.decision_statuses] == [
        False,
        True,
        False,
        True,
    ]
    assert (at(result, 0.65).subreach.fs_required, at(result, 0.65).subreach.alpha_reason) == (
        1.4,
        "",
    )


def changed_cuts(result, change):
    parts = [
        replace(part, cuts=tuple(filter(None, map(change, part.cuts)))) for part in result.automatic
    ]
    return replace(result, automatic=parts)


def test_merging_does_not_pass_a_subreach_that_has_no_section(plain):
    bare = changed_cuts(plain, lambda cut: cut if cut.km < 0.25 else None)
    assert (
        at(decided(bare, {"action": "merge", "start_km": 0, "end_km": 0.7}), 0).status == "no_data"
    )


def test_a_split_is_wary_where_a_result_does_not_say_how_far_its_borings_speak(plain):
    older = changed_cuts(plain, lambda cut: replace(cut, soils_start_km=None, soils_end_km=None))
    assert at(decided(older, {"action": "split", "km": 0.29}), 0).status == "no_data"


def test_alpha_is_not_overridden_without_the_sections_to_solve_again(plain):
    override = {"action": "alpha", "start_km": 0, "end_km": 0.2, "alpha1": 1, "reason": "rebuilt"}
    result = decided(changed_cuts(plain, lambda cut: replace(cut, section=None)), override)
    assert (
        "not stored" in result.decision_statuses[0].note
        and at(result, 0).subreach.fs_required == 1.3
    )


def test_a_second_levee_with_the_same_km_keeps_its_own_alpha(run):
    behind = {**rivers.centerline(start=0.4), "at": rivers.LineString([(400, -150), (1000, -150)])}
    given = {"lines": [rivers.centerline(end=0.6), behind], "borings": (), "history": HISTORY}
    override = {"action": "alpha", "start_km": 0.45, "end_km": 0.55, "alpha1": 1, "reason": "new"}
    assert "several levees" in run(override, **given).decision_statuses[0].note
    lon, lat = flat_earth(np.array([500.0, -150]), rivers.CRS, "lon lat")
    result = run({**override, "lon": lon, "lat": lat}, **given)
    (lowered,) = (e.subreach for e in result.screened.subreaches if e.subreach.alpha1 == 1)
    assert lowered.xy[0] == pytest.approx([450, -150])


def test_the_body_follows_a_moved_toe(plain):
    section = at(plain, 0.8).worst.cut.section
    moved = edited(section, "landside_toe_x_m", None, 12.0)  # 1 m up the 1:3 slope
    floor = moved.layers[0].bottom_xz_m
    assert ground.level(floor, np.array([section.riverside_toe_x_m, 12])) == pytest.approx(
        [10, 11], abs=0.02
    )
    with pytest.raises(InputError, match="crest"):
        edited(section, "landside_toe_x_m", None, 0.0)


def test_decisions_of_another_river_are_not_applied(run, plain):
    override = {"action": "alpha", "start_km": 0, "end_km": 0.2, "alpha1": 1, "reason": "rebuilt"}
    (row,) = rows_of(decided(plain, override))
    result = run({**row, "lat": row["lat"] + 0.01})
    assert outline(result) == outline(plain) and "another place" in result.decision_warnings()[0]
    assert result.decisions[0].lat == row["lat"] + 0.01


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ({"action": "alpha", "start_km": 0, "end_km": 1, "alpha1": 1}, "reason"),
        ({"action": "alpha", "start_km": 0, "end_km": 1, "reason": "x"}, "alpha1, alpha2"),
        ({"action": "alpha", "start_km": 0, "end_km": 1, "alpha1": 0.5, "reason": "x"}, "0.5"),
        ({"action": "cut", "km": 1}, "use one of split"),
        ({"action": "split"}, "km"),
        ({**EDIT, "key": "name", "value": 1}, "key is 'name'"),
        ({"action": "split", "km": 1, "format": "teibo-decisions/2"}, "this version reads"),
    ],
)
def test_a_bad_row_is_refused_by_name(row, cause):
    with pytest.raises(InputError, match=f"row 1: .*{cause}"):
        read_decisions(rivers.layer({"bank": "left", **row}))


def test_japanese_headers_and_actions_are_read():
    (decision,) = read_decisions(rivers.layer({"操作": "分割", "左右岸": "右岸", "距離標": "1.2k"}))
    assert (decision.action, decision.bank, decision.km) == ("split", "right", 1.2)


def test_a_stored_result_opens_as_it_was_and_its_decisions_can_be_taken_back(plain):
    result = decided(
        plain,
        {"action": "merge", "start_km": 0.625, "end_km": 1},
        {"action": "split", "km": 0.2},
        {"action": "pin", "km": 0.3},
        {**EDIT, "value": 18.7},
    )
    layers = {}
    for table in (*result.decided_tables(), result.record):
        lines = [rivers.LineString(xy) for xy in table.coordinates] or [None] * len(table.rows)
        features = [Feature("row", row, line) for row, line in zip(table.rows, lines)]
        layers[table.name] = Layer(table.name, features, rivers.CRS if table.geometry else None)

    class NoSolving(Feedback):
        def progress(self, stage, done, total):
            raise AssertionError(stage)

    opened = read_result("result.gpkg", layers, flat_earth, NoSolving())
    assert not opened.stale
    assert read_result("", {**layers, "decisions": Layer("", [])}, flat_earth, Feedback()).stale
    assert [t.rows for t in opened.decided_tables()] == [t.rows for t in result.decided_tables()]
    assert [t.rows for t in decided(opened).decided_tables()] == [
        t.rows for t in plain.decided_tables()
    ]
