"""The limits that act along a river, and the value that stands for a sub-reach."""

import numpy as np
import pytest
from limits import AT_LEAST, around

from teibo.core.checks.crossings.check import Sluice, check_sluice
from teibo.core.checks.erosion.bends import Plan
from teibo.core.checks.groups import CRITERIA
from teibo.core.river.overlays import history_from_years
from teibo.core.river.settings import RiverSettings
from teibo.core.river.stretches import LEVEE, SectionCut, SubReach
from teibo.core.steps.painting import paint
from teibo.core.steps.sectioned import SectionedSubReach

XY = np.array([[0.0, 0.0], [1000.0, 0.0]])


def painted(check, values, limit, fs_required=1.2):
    """A sub-reach with a section for each value."""
    site = {"body_soil": "C", "foundation_soil": "C", "history": "new", "basis": "measured"}
    site.update(caution_landform=False, past_damage=False, alpha1=1, alpha2=1)
    subreach = SubReach("r", "", "left", 0, 1, XY, subreach_id="s", fs_required=fs_required, **site)
    findings = {f"{x}": [CRITERIA[check].judge(x, limit, "")] for x in values}
    cuts = tuple(SectionCut(name, "s", "", "left", 0.5, XY, LEVEE) for name in findings)
    return paint([SectionedSubReach(subreach, cuts)], findings, ["seepage"]).subreaches[0]


@pytest.mark.parametrize(
    ("check", "limit", "values", "worst"),
    [
        ("piping_vertical", 0.5, (0.3, 0.52, 0.51), 0.52),
        ("piping_horizontal", 0.5, (0.3, 0.52, 0.51), 0.52),
        ("slip_landside", 1.2, (1.19, 1.18, 2), 1.18),
        ("slip_riverside", 1, (0.99, 0.98, 2), 0.98),
        ("uplift", 1, (0.99, 0.98, 2), 0.98),
        ("freeboard", 1, (0.99, 0.98, 2), 0.98),
        ("seismic_stage2", 1, (0, 1.02, 1.01), 1.02),
    ],
)
def test_the_worst_section_gives_its_subreach_the_value_and_the_margin(check, limit, values, worst):
    subreach = painted(check, values, limit)
    assert (subreach.status, subreach.worst_value(check)) == ("fail", worst)
    assert subreach.governing.value == worst
    assert subreach.margin == pytest.approx(min(worst / limit, limit / worst))


def test_a_subreach_that_was_made_stricter_judges_its_sections_again():
    found = [painted("slip_landside", [fs], 1.2, fs_required=1.4) for fs in around(1.4)]
    assert [each.findings[0].status for each in found] == AT_LEAST


@pytest.mark.parametrize(
    ("built_year", "times_raised", "history"),
    [(1964, 1, "complex"), (1965, 1, "simple"), (1964, 0, "simple"), (None, 0, "complex")],
)
def test_a_levee_of_the_showa_thirties_raised_since_is_complex(built_year, times_raised, history):
    assert history_from_years(built_year, times_raised, RiverSettings()) == history


def test_a_channel_is_straight_from_a_radius_of_five_widths():
    def bends(radius_m):
        s_m = np.arange(0.0, 1000, 10)
        return Plan(s_m, np.full(100, 128.0), np.full(100, 1 / radius_m)).bends()

    assert [len(bends(m)) for m in around(640)] == [1, 0, 0]


@pytest.mark.parametrize(
    ("soils_ratio", "ratio", "expected"),
    [
        (7, 7, AT_LEAST),
        (None, 1.8, ["fail", "no_data", "no_data"]),  # too short in any soil
        (None, 8.5, ["no_data", "pass", "pass"]),
    ],
)
def test_the_creep_path_along_a_sluice(soils_ratio, ratio, expected):
    """A third of its length and both faces of a cutoff, under 3 m of head."""
    site = {"condition": "sound", "cutoff_depths_m": (1,), "head_m": 3, "creep_ratio": soils_ratio}
    sluices = (Sluice(length_m=m, **site) for m in around(3 * (3 * ratio - 2)))
    found = [check_sluice(each) for each in sluices]
    assert [each.status for each in found] == expected
    assert {each.limit for each in found} - {None} == {ratio}
