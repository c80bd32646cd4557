"""The four groups together on one river."""

from dataclasses import replace

import numpy as np
import pytest
import rivers
from rivers import DESIGN, boring

from teibo.core.base.feedback import Feedback
from teibo.core.checks.findings import Criterion, Outcome
from teibo.core.checks.groups import GROUPS
from teibo.core.checks.run import check_section
from teibo.core.commands.screening import screen
from teibo.core.steps.river import Options

pytestmark = pytest.mark.old_libraries

EROSION = {"segment": "2-2", "velocity_m_s": 1.5}
SEISMIC = {"seismic_level_m": 11.5, "seismic_zone": "A2"}


def narrowed(x, y):
    """The left crest is 4 m wide, and not 6, at the survey at km 0.7."""
    levee = np.clip(4 - (np.abs(np.abs(y) - 60) - 2) / 3.25, 0, 4)
    return np.interp(np.abs(y), [15, 24], [7, 10]) + levee if x == 700 else rivers.ground(x, y)


def run(design, groups=()):
    y = [-130, -75, -63, -62, -58, -57, -45, -24, -15, 15, 24, 45, 57, 63, 75, 130]
    surveys = [
        {"at": rivers.MultiPoint([(x, v, float(narrowed(x, v))) for v in y])}
        for x in range(100, 1000, 200)
    ]
    logs = [boring(100), [{**row, "c_kpa": 25} for row in boring(500)], boring(900)]
    given = rivers.inputs(borings=logs, design=design, survey=surveys)
    result = screen(given, rivers.flat_earth, Options(groups=groups), Feedback())
    return result, {table.name: table.rows for table in result.tables}


@pytest.mark.parametrize(
    ("more", "groups"),
    [
        ({}, ("seepage",)),
        ({"discharge_m3_s": 400}, ("seepage", "shape")),
        ({"bed_slope": "1/2000"}, ("seepage", "erosion")),
        (SEISMIC, ("seepage", "seismic")),
    ],
)
def test_a_group_runs_where_the_design_table_has_its_inputs(more, groups):
    assert rivers.river(design=[{**DESIGN, **more}])[0].groups == groups


def test_each_group_has_its_own_worst_section():
    result, tables = run([{**DESIGN, "discharge_m3_s": 2000, "hwl_m": 12.5}])
    row = next(r for r in tables["subreaches"] if r["start_km"] <= 0.7 < r["end_km"])
    km = {each["section_id"]: each["km"] for each in tables["sections"]}
    # 2,000 m³/s asks for a crest of 5 m.
    assert (row["seepage_status"], row["shape_status"], row["status"]) == ("pass", "fail", "fail")
    assert row["governing"] == "crest_width" and km[row["shape_section_id"]] == 0.7
    # The soft boring speaks up to km 0.7, and gets a section of its own.
    assert km[row["section_id"]] == 0.65 and row["erosion_status"] is None
    assert row["worst_section_id"] == row["shape_section_id"]
    leading = result.result.sections[row["section_id"]][0].key_sections
    assert [each.cut.section_id for each in leading] == [row["section_id"], row["shape_section_id"]]


def test_subreaches_are_cut_at_the_union_of_the_groups_boundaries():
    base = {**DESIGN, "discharge_m3_s": 400, **EROSION}
    design = [
        base,
        {**base, "km": 0.23, "velocity_m_s": 2.5},
        {**base, "km": 0.41, "velocity_m_s": 2.5, "discharge_m3_s": 600},
        {**base, "km": 1, "velocity_m_s": 2.5, "discharge_m3_s": 600},
    ]

    def ends(*groups):
        made = rivers.river(Options(groups=groups), design=design, borings=[boring(800)])[0]
        return {round(each.end_km, 3) for each in made.subdivide(made.segment())}

    assert ends("seepage") == {0.6, 1}
    assert ends("seepage", "shape") == {0.41, 0.6, 1}
    assert ends("seepage", "shape", "erosion") == {0.23, 0.41, 0.6, 1}


def test_a_first_stage_failure_that_the_second_clears_is_no_failure():
    """75 % of 4 m would leave the crest at 11 m, but clay does not liquefy."""
    _, tables = run([{**DESIGN, **SEISMIC}], ("seismic",))
    assert {f["status"] for f in tables["findings"] if f["check"] == "seismic_stage1"} == {"fail"}
    assert {(r["status"], r["seismic_stage"]) for r in tables["subreaches"]} == {("pass", "stage2")}


def test_a_criterion_that_a_group_gives_no_finding_is_no_data(monkeypatch):
    shape = GROUPS["shape"]
    first = Outcome((shape.criteria[0].judge(2, 1, ""),))
    monkeypatch.setitem(GROUPS, "shape", replace(shape, check=lambda *_: first))
    result = check_section(rivers.cuts(survey=[rivers.survey(500)])[0].section, groups=["shape"])
    statuses = [finding.status for finding in result.findings]
    assert statuses == ["pass"] + ["no_data"] * (len(shape.criteria) - 1)
    assert result.status == "no_data"


def test_a_check_id_cannot_be_given_a_second_meaning():
    with pytest.raises(ValueError, match="freeboard"):
        Criterion("freeboard", "Another check", "<", "")
