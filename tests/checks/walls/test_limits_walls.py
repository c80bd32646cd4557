"""The limits of self-standing levees (粘り強い河川堤防の技術開発に当たっての参考資料【自立型】).

It leaves a concrete wall's factors and all allowable stresses to other books. Those here are the
defaults that docs/walls.md and the page of each kind state.
"""

import pytest
import sections
from limits import AT_LEAST, AT_MOST, around, astride, says, verdicts
from sections import by_id, levee

from teibo.core.checks.run import check_section
from teibo.core.checks.walls import check as whole
from teibo.core.checks.walls import overflow
from teibo.core.checks.walls.criteria import CONCRETE_CRITERIA, CREST, DOUBLE_CRITERIA
from teibo.core.checks.walls.double import check_width, pressures_on
from teibo.core.checks.walls.kinds import KINDS
from teibo.core.checks.walls.reinforced import check_base, check_stem
from teibo.core.checks.walls.steel import check_steel
from teibo.core.section.file import section_from_dict
from teibo.core.section.keys import Keys

SAND = {"soil": "sand", "unit_weight_kn_m3": 18.8, "c_kpa": 0, "phi_deg": 30, "n_value": 10}
CLAY = {**SAND, "soil": "clay", "c_kpa": 30, "phi_deg": 0}
SITE = {"crest_z_m": 4.2, "ground_z_m": 0, **SAND}  # 5 m of head, with overflow and scour
DOUBLE = {"kind": "double_sheet_pile", **SITE, "embedment_m": 8, "width_m": 6, "tie_depth_m": 1}
STEEL = {
    **{**DOUBLE, "sheet_modulus_cm3_m": 2000, "sheet_inertia_cm4_m": 30_000},
    **{"tie_spacing_m": 2, "tie_area_mm2": 2000, "wale_modulus_cm3": 500},
}
CONCRETE = {
    **{"kind": "inverted_l_wall", **SITE, "crest_z_m": 3, "embedment_m": 2, "base_width_m": 8},
    **{"base_thickness_m": 1, "stem_thickness_m": 0.5, "riverside_fill_z_m": 3},
    **{"riverside_fill_width_m": 50, "riverside_fill_slope": 2},
}
PILED = {
    **{**CONCRETE, "base_width_m": 3, "pile_rows": 2, "pile_spacing_m": 2, "pile_edge_m": 0.5},
    **{"pile_push_kn": 100, "pile_pull_kn": 100, "pile_lateral_kn": 100},
}
REINFORCED = {**CONCRETE, "stem_steel_mm2_m": 2000, "base_steel_mm2_m": 2000}
STRONG = {"concrete_allowable_n_mm2": 40, "steel_allowable_n_mm2": 500, "shear_allowable_n_mm2": 5}
FIXED = {**DOUBLE, "slab": "fixed", "slab_thickness_m": 0.2}


def read(data, **changes):
    kind = next(each for each in KINDS if each.name == data["kind"])
    return kind.read(Keys({**data, **changes}, "wall.json"))


def findings(wall):
    """As `check_wall` has them, but one at a time, with the search for a slip circle last."""
    detail = whole.WallDetail(wall)
    yield from whole.stability(detail)
    yield from (overflow.check_apron_length(wall), overflow.check_apron_thickness(wall))
    if wall.double:
        yield from (*overflow.check_slab(wall), check_width(wall))
        yield from check_steel(wall, pressures_on(wall))[0]
    else:
        yield from (check_stem(wall), check_base(wall, detail.cases))
    yield whole.overall_slip(detail)


def found(data, name, **changes):
    each = (worked.finding for worked in findings(read(data, **changes)))
    return next(finding for finding in each if finding.check == f"wall_{name}")


def test_a_value_on_its_limit():
    """A load or a stress may reach its limit, and so may a factor or a dimension."""
    loads = "bending tie wale slab_stress slab_fixing overturning stem base"
    loads = f"{loads} pile_push pile_pull pile_lateral".split()
    for criterion in (*DOUBLE_CRITERIA, *CONCRETE_CRITERIA, CREST):
        expected = AT_MOST if criterion.check.removeprefix("wall_") in loads else AT_LEAST
        assert verdicts(criterion) == expected, criterion.check


@pytest.mark.parametrize(
    ("soil", "ratio"),
    [
        ({"soil": "silt"}, 8.5),
        ({"soil": "silty_sand"}, 8.5),
        ({"soil": "peat"}, 8.5),  # not in the table, so as its worst
        ({"soil": "sand"}, 7),
        ({"soil": "gravel"}, 4),
        ({**CLAY, "n_value": None}, 3),
        ({**CLAY, "n_value": 3.99}, 3),
        ({**CLAY, "n_value": 4}, 2),
        ({**CLAY, "n_value": 7.99}, 2),
        ({**CLAY, "n_value": 8}, 1.8),
        ({"soil": "rock"}, 1.8),  # as hard clay
    ],
)
def test_the_creep_ratios(soil, ratio):
    """表3-2. Down the piles, a third of their 6 m, and up to the scour: 2·depth + 1.5 over 5."""
    depths_m = around((5 * ratio - 1.5) / 2)
    assert [found(DOUBLE, "creep", **soil, embedment_m=m).status for m in depths_m] == AT_LEAST


@pytest.mark.parametrize(
    ("data", "name", "key", "limit", "expected"),
    [
        (DOUBLE, "apron_length", "apron_length_m", 4.3 * 4.2 * (0.2 / 4.2) ** 0.81, AT_LEAST),
        ({**DOUBLE, "apron_length_m": 0.5}, "apron_thickness", "apron_thickness_m", 0.4, AT_LEAST),
        (
            {**CONCRETE, "kind": "inverted_t_wall", "toe_length_m": 2},
            *("apron_thickness", "base_thickness_m", 0.4, AT_LEAST),
        ),
        # W'/Fu = (23 − 9.8)·t / (9.8 × 0.33 / 2)
        ({**DOUBLE, "slab_uplift_m": 0.33}, "slab_uplift", "slab_thickness_m", 0.147, AT_LEAST),
        ({**DOUBLE, "discharge_m3_s": 2000}, "width", "width_m", 5, AT_LEAST),
        (DOUBLE, "width", "width_m", 3, ["fail", "no_data", "no_data"]),
        (DOUBLE, "width", "width_m", 7, ["no_data", "pass", "pass"]),
        (FIXED, "slab_fixing", "slab_fixing_kn_m", 9.8 * 0.3 * 6 / 3, AT_LEAST),
    ],
)
def test_a_dimension_at_its_least(data, name, key, limit, expected):
    assert [found(data, name, **{key: value}).status for value in around(limit)] == expected


@pytest.mark.parametrize(
    ("data", "name", "key"),
    [
        (FIXED, "slab_stress", "slab_allowable_n_mm2"),
        *((PILED, f"pile_{way}", f"pile_{way}_kn") for way in ("push", "pull", "lateral")),
    ],
)
def test_a_load_may_reach_what_is_allowed(data, name, key):
    load = found(data, name, **{key: 100}).value
    assert [found(data, name, **{key: value}).status for value in around(load)] == AT_LEAST


@pytest.mark.parametrize(
    ("data", "name", "limit", "key", "low", "high"),
    [
        (DOUBLE, "sliding", 1.2, "phi_deg", 5, 40),
        (DOUBLE, "bearing", 1.2, "phi_deg", 15, 40),
        (DOUBLE, "embedment", 1.5, "phi_deg", 5, 40),
        ({**DOUBLE, **CLAY}, "embedment", 1.2, "c_kpa", 5, 90),
        (STEEL, "shear", 1.2, "width_m", 2, 12),
        (CONCRETE, "sliding", 1.5, "base_width_m", 4, 20),
        (CONCRETE, "bearing", 3, "phi_deg", 20, 45),
        ({**DOUBLE, **CLAY}, "slip", 1.2, "c_kpa", 5, 30),
        ({**CONCRETE, **CLAY}, "slip", 1.2, "c_kpa", 5, 30),
    ],
)
def test_a_factor_of_safety(data, name, limit, key, low, high):
    assert astride(lambda x: found(data, name, **{key: x}), low, high, limit) == ["fail", "pass"]


@pytest.mark.parametrize(
    ("data", "name", "limit", "key", "low", "high"),
    [
        ({**CONCRETE, "base_width_m": 6}, "overturning", 6 / 6, "overflow_depth_m", 0.1, 2),
        (REINFORCED, "stem", 1, "stem_thickness_m", 0.3, 1.5),
        (REINFORCED, "base", 1, "base_steel_mm2_m", 200, 20_000),
        (STEEL, "bending", 180, "sheet_modulus_cm3_m", 200, 5000),
        (STEEL, "tie", 86, "tie_area_mm2", 500, 9000),
        (STEEL, "wale", 140, "wale_modulus_cm3", 100, 2000),
    ],
)
def test_a_stress_or_an_eccentricity(data, name, limit, key, low, high):
    assert astride(lambda x: found(data, name, **{key: x}), low, high, limit) == ["pass", "fail"]


def test_the_friction_under_a_base_is_six_tenths_at_most():
    def fs(**changes):
        return found({**CONCRETE, "phi_deg": 40}, "sliding", **changes).value

    assert fs() == pytest.approx(fs(base_friction=0.6))


def test_less_scour_than_half_a_metre_is_named():
    first = [whole.check_wall(read(DOUBLE, scour_m=m)).findings[0] for m in around(0.5)[:2]]
    assert [says(each, "scour is less") for each in first] == [True, False]


@pytest.mark.parametrize(("wale", "divisor"), [("simple", 4), ("continuous", 10)])
def test_the_moment_in_a_wale(wale, divisor):
    """M = T·L/4 or T·L/10 (3.5.5), with ties of 2,000 mm² at 2 m, and a wale of 500 cm³."""
    tension_n = 2000 * found(STEEL, "tie").value
    assert found(STEEL, "wale", wale=wale).value == pytest.approx(tension_n * 2 / divisor / 500)


@pytest.mark.parametrize(("soil", "share"), [(SAND, 0.5), (CLAY, 1)])
def test_the_share_of_the_water_pressure_that_reaches_the_tips(soil, share):
    """3.2.1. It is 5 m of head at the scoured ground."""
    assert pressures_on(read(DOUBLE, **soil)).water.kpa[-1, 1] == pytest.approx(share * 49)


@pytest.mark.parametrize(
    ("data", "name", "key", "default"),
    [
        ({**REINFORCED, **STRONG}, "stem", "concrete_allowable_n_mm2", 8),
        ({**REINFORCED, **STRONG}, "stem", "steel_allowable_n_mm2", 160),
        ({**REINFORCED, **STRONG}, "stem", "shear_allowable_n_mm2", 0.23),
        (STEEL, "bending", "modulus_efficiency", 0.6),
        (STEEL, "bending", "inertia_efficiency", 0.8),
        (STEEL, "bending", "at_rest", 0.5),
        (STEEL, "bending", "modulus_per_n_kpa", 2800),
        (STEEL, "bending", "loaded_width_m", 10),
        (DOUBLE, "sliding", "fill_unit_weight_kn_m3", 19),
        (
            {**DOUBLE, "apron_length_m": 5, "apron_thickness_m": 1},
            "apron_thickness",
            "apron_fs",
            4 / 3,
        ),
    ],
)
def test_a_constant_that_is_left_out(data, name, key, default):
    absent, given, more = (found(data, name, **{key: x}) for x in (None, default, 1.01 * default))
    assert absent.value / absent.limit == given.value / given.limit != more.value / more.limit


def test_two_cutoffs_are_better_no_longer_than_half_their_spacing():
    cutoffs = ({"riverside_cutoff_m": 9, "landside_cutoff_m": m} for m in around(4))
    assert [says(found(CONCRETE, "creep", **each), "half") for each in cutoffs] == [0, 0, 1]


def test_along_a_river_a_wall_has_a_levees_freeboard():
    def status(crest_m):
        wall = {key: value for key, value in DOUBLE.items() if key not in SAND}
        data = levee((-40, sections.SAND), discharge_m3_s=2000, wall={**wall, "crest_z_m": crest_m})
        return by_id(check_section(section_from_dict(data)))["wall_crest"].status

    assert list(map(status, around(3 + 1.2))) == AT_LEAST
