"""The third stage of the earthquake check: its elements, its trends, and what it may decide."""

import json

import numpy as np
import pytest
from rivers import DESIGN, boring, centerline, flat_earth, inputs, layer, raster
from sections import CLAY, FILL, SAND, by_id, levee

from teibo.benchmarks import deformation_problems as problems
from teibo.benchmarks.stiffness_fit import simple_section
from teibo.core.advice.settings import StrengthenSettings
from teibo.core.advice.strengthen.body_drain import body_drain
from teibo.core.advice.wording import works_of
from teibo.core.base.feedback import Feedback
from teibo.core.base.language import speaking
from teibo.core.checks.run import check_section, deciding
from teibo.core.checks.seismic.check import validate
from teibo.core.checks.seismic.deformation import meshing, reconsolidation, solver
from teibo.core.checks.seismic.deformation.analysis import Model
from teibo.core.checks.seismic.deformation.chart import DEFAULT_CURVE, Point, chart_of
from teibo.core.checks.seismic.deformation.elements import Elements
from teibo.core.checks.seismic.deformation.materials import Materials, Recovery
from teibo.core.checks.seismic.design_table import read_stiffness_chart
from teibo.core.checks.seismic.figure import seismic_scene
from teibo.core.checks.seismic.report import seismic_working
from teibo.core.checks.seismic.stages import stage
from teibo.core.checks.settings import CheckSettings
from teibo.core.commands.screening import screen
from teibo.core.errors import InputError
from teibo.core.report.sheet_page import findings_grid
from teibo.core.section.file import section_from_dict
from teibo.core.section.works.build import build
from teibo.core.steps.river import Options

LOOSE = {**SAND, "n_value": 6, "fines_percent": 5, "d50_mm": 0.3}
SOFT = {**CLAY, "n_value": 3, "fines_percent": 90, "d50_mm": 0.01}
SANDY_FILL = {**FILL, "k_cm_s": 1e-4, "n_value": 3, "fines_percent": 20, "d50_mm": 0.2}
ON_SAND = (-6, LOOSE), (-20, SOFT)


def chart(ratio):
    """A made-up one, which doubles from end to end each way."""
    ends = [(0, 0.05, 1), (1, 0.05, 2), (0, 0.5, 2), (1, 0.5, 4)]
    return [{"fl": fl, "rl": rl, "g1_ratio": ratio * times} for fl, rl, times in ends]


STIFF, WEAK = chart(5), chart(0.02)


def made(*layers, sunk=0, given=None, more=None):
    """The 4 m test levee, of which 2 m may settle."""
    seismic = {"water_level_z_m": 2, "zone": "A2", **(given or {})}
    data = levee(*(layers or ON_SAND), body=SANDY_FILL, seismic=seismic, **(more or {}))
    data["layers"][0]["bottom_z_m"] = [[0, 0], [8, -sunk], [21, -sunk], [29, 0]]
    return section_from_dict(data)


def shaken(*layers, runs="needed", **changes):
    return check_section(made(*layers, **changes), CheckSettings(seismic_stage3=runs), ["seismic"])


def third(result):
    return by_id(result)["seismic_stage3"]


def worst(result):
    return result.details["seismic"].deformations[0]


def outcome(result):
    return result.status, stage(result.findings), third(result).status


def box(left, right, bottom, top=0):
    return [[left, bottom], [right, bottom], [right, top], [left, top]]


@pytest.mark.old_libraries
def test_patch_of_distorted_elements():
    mesh = problems.block(3, 2, 3, 2)
    nodes = mesh.nodes_xz_m.copy()
    nodes[mesh.numbers[1:3, 1]] += [[0.3, -0.25], [-0.2, 0.35]]
    held = np.column_stack([nodes[:, 0] == 0, nodes[:, 1] == -2])
    forces = np.zeros(nodes.shape)
    forces[mesh.numbers[-1], 0] = -30 * np.array([0.5, 1, 0.5])
    forces[mesh.numbers[:, 0], 1] = -80 * np.array([0.5, 1, 1, 0.5])
    elements = Elements(nodes, mesh.elements, held)
    stress = solver.elastic_stress_kpa(elements, np.full(6, 1000.0), forces[~held])
    assert pytest.approx(np.tile([-55, 25, 0], (24, 1)), abs=1e-9) == stress.reshape(3, -1).T


def test_one_dimensional_compression():
    mesh = problems.block(2, 10, 2, 5)
    elements = Elements(mesh.nodes_xz_m, mesh.elements, mesh.held)
    loads, shear = elements.loads(np.tile([0, -18.0], (10, 1))), np.full(10, 1000.0)
    mean, half, _ = solver.elastic_stress_kpa(elements, shear, loads)[..., 0]
    assert mean - half == pytest.approx(18 * mesh.centres_xz_m[:, 1])
    assert (mean + half) / (mean - half) == pytest.approx(0.5)  # ν / (1 − ν)
    none = np.zeros((3, 10, 4))
    soil = Materials(none, shear, none[0] + 1e3, np.zeros(10, bool), Recovery(1, 1))
    moved = elements.by_node(solver.equilibrium(elements, soil, loads)[0])
    assert moved[0, 1] == pytest.approx(-18 * 10**2 / (2 * 4000), rel=1e-3)  # M is 4·G


def test_strip_load_on_an_undrained_layer_does_not_lock():
    coarse, fine = (problems.strip_load_m(32 * n, 6 * n) for n in (1, 2))
    exact = problems.strip_load_exact_m()
    assert coarse == pytest.approx(exact, rel=0.02)
    assert abs(fine - exact) < abs(coarse - exact) / 2


def one_element(liquefied, strain):
    """Under 100 kPa from above and 50 from the sides, with a G of 200 and a strength of 40."""
    initial = np.tile([[[-75.0]], [[25.0]], [[0.0]]], 4)
    strength, own = np.full((1, 4), 40.0), np.array([liquefied])
    soil = Materials(initial, np.array([200.0]), strength, own, Recovery(0.5, 10))
    return soil.stress_kpa(np.tile(np.reshape(strain, (3, 1, 1)), 4).astype(float))[:, 0, 0]


def test_liquefied_soil_stiffens_again():
    assert one_element(True, [0, 0, 0.4]) == pytest.approx([-75, 0, 80])
    assert one_element(True, [0, 0, 0.6]) == pytest.approx([-75, 0, 100 + 200])


def test_the_crust_carries_no_tension_and_yields():
    mean, half, _ = one_element(False, [0.2, 0.2, 0])  # stretched sideways; elastic gives 110
    assert mean + half == pytest.approx(0, abs=0.2)
    assert one_element(False, [0, -1, 0]) == pytest.approx([-75, -40, 0], abs=0.3)


@pytest.mark.parametrize(
    ("density", "percent"),
    [(0.4, [4.415, 4.415, 1.931]), (0.6, [2.678, 2.678, 1.171]), (0.8, [1.019, 1.019, 0.711])],
)
def test_volumetric_strain(density, percent):
    strain = reconsolidation.volumetric_strain(np.array([0.5, 0.8, 1.0]), density)
    assert 100 * strain == pytest.approx(percent, abs=1e-3)


def test_fl_and_reconsolidation_by_hand():
    found = worst(shaken((-2.5, LOOSE), (-20, SOFT), runs="always", given={"ground_type": "II"}))
    (x, z), state = found.model.mesh.centres_xz_m.T, found.model.state

    def rl(depth):
        n1 = 170 * 6 / (19 * (4 + depth) - 9.8 * (depth - 0.5) + 70)
        return 0.0882 * np.sqrt((0.85 * n1 + 2.1) / 1.7)

    for place, fill in (((x > 12) & (x < 17), 4), (x > 29, 0)):
        depth = -z[place & found.liquefied]
        total = 19 * (fill + depth)
        load = (1 - 0.015 * depth) * 0.45 * total / (total - 9.8 * (depth - 0.5))
        assert state.fl["l2_1"][place & found.liquefied] == pytest.approx(rl(depth) / load)
    density = np.sqrt(1.2 * 170 * 6 / (19 * 5.5 - 9.8 + 70) / 46)
    assert found.reconsolidation_m == pytest.approx(2 * 0.12 * np.exp(-2.5 * density), rel=0.01)


def test_trends_and_the_default_curve():
    def settlements(height=5, thickness=3, n=9):
        section = simple_section(height, thickness, n)
        found = by_id(check_section(section, CheckSettings(seismic_stage3="always"), ["seismic"]))
        return found["seismic_stage3"].value, found["seismic_stage2"].value

    usual, formula = settlements()
    assert 1 / 1.5 < usual / formula < 1.5
    for change in ({"n": 5}, {"thickness": 5}, {"height": 7}):
        assert settlements(**change)[0] > 1.1 * usual
    assert settlements(n=50) == (0, 0)


@pytest.mark.parametrize(("layers", "sunk"), [(ON_SAND, 0), ([(-20, SOFT)], 2)])
def test_refinement_in_the_foundation_and_in_the_body(layers, sunk):
    found = worst(shaken(*layers, sunk=sunk))
    finer = Model(found.model.site, CheckSettings(), 2).deformations(DEFAULT_CURVE)
    assert found.flow_m > 0.2
    assert found.settlement_m == pytest.approx(max(x.settlement_m for x in finer), rel=0.05)


@pytest.mark.parametrize(
    ("layers", "ratio", "bound"),
    [
        ([(-10, SOFT), (-20, LOOSE), (-21, SOFT)], 0.1, "REACH_M"),
        ([(-3, LOOSE), (-50, {**SOFT, "n_value": 2})], 3, "UNDER_M"),
    ],
)
def test_the_ends_and_the_base_do_not_prop_the_levee(monkeypatch, layers, ratio, bound):
    given = {"stiffness_chart": chart(ratio)}
    usual = worst(shaken(*layers, given=given, runs="always")).settlement_m
    monkeypatch.setattr(meshing, bound, 4 * getattr(meshing, bound))
    wider = worst(shaken(*layers, given=given, runs="always")).settlement_m
    assert usual == pytest.approx(wider, rel=0.03)


def test_the_default_curve_never_clears():
    result = shaken((-5, SOFT), (-12, LOOSE), (-20, SOFT), given={"water_level_z_m": 1.5})
    finding = third(result)
    assert outcome(result) == ("fail", "needs_stage3", "no_data")
    assert finding.value < finding.limit
    assert (finding.basis, finding.reason.startswith("indicative")) == ("assumed", True)
    assert finding not in deciding(result.findings)
    assert json.loads(json.dumps(result.to_dict()))["seismic_stage3"]["indicative"] is True
    last_row = findings_grid(result.findings).split("<tr")[-1]
    assert ("Indicative only" in last_row, "overrules" in last_row) == (True, False)


@pytest.mark.old_libraries
def test_a_chart_decides_and_the_cap_is_named():
    cleared = shaken(given={"stiffness_chart": STIFF})
    assert outcome(cleared) == ("pass", "stage3", "pass")
    assert "capped" not in third(cleared).reason
    assert any("not kN/m²" in text for text in third(cleared).warnings)
    likely = third(shaken(given={"stiffness_chart": chart(1)}))
    assert (likely.status, any("kN/m²" in text for text in likely.warnings)) == ("pass", False)
    assert third(cleared).value == max(
        x.settlement_m for x in cleared.details["seismic"].deformations
    )
    subsided = shaken(given={"stiffness_chart": STIFF, "subsidence_m": 1.9})
    assert outcome(subsided) == ("fail", "fails_stage3", "fail")
    capped = third(shaken(given={"stiffness_chart": WEAK}))
    assert (capped.status, capped.value, "capped" in capped.reason) == ("fail", 3, True)


def test_it_runs_where_it_is_needed_or_forced():
    thin = (-2.5, LOOSE), (-20, SOFT)
    assert outcome(shaken(*thin)) == ("pass", "stage2", "not_required")
    assert outcome(shaken(*thin, runs="always")) == ("pass", "stage2", "no_data")
    forced = shaken(*thin, runs="always", given={"stiffness_chart": WEAK})
    assert outcome(forced) == ("fail", "fails_stage3", "fail")
    assert outcome(shaken((-10, SAND))) == ("fail", "needs_stage2", "no_data")
    assert outcome(shaken(runs="never")) == ("fail", "needs_stage3", "no_data")


def column(*layers, **keys):
    """A log from the ground, of (bottom, soil, N)."""
    layers = [
        {"soil": soil, "bottom_z_m": z, "unit_weight_kn_m3": 18, "n_value": n}
        for z, soil, n in layers
    ]
    return {"top_z_m": 0, "layers": layers, **keys}


@pytest.mark.parametrize(
    ("columns", "named"),
    [
        ([column((-8, "sand", 3), (-14, "clay", 3), (-20, "sand", None))], "n_value is missing"),
        ([column((-8, "sand", 3))], "known to 8.0 m"),
        ([column((-8, "sand", 3)), column((-20, "sand", 50))], "known to 8.0 m"),
        ([column((-1, "clay", 3), (-9, "sand", 3), (-20, "clay", 3))], "through the body"),
    ],
)
def test_soil_that_is_not_known_is_not_cleared(columns, named):
    result = shaken(given={"stiffness_chart": STIFF, "columns": columns})
    assert outcome(result) == ("fail", "needs_stage3", "no_data")
    assert named in third(result).reason


def test_an_indicative_figure_is_kept_where_soil_is_not_known():
    log = column((-5, "clay", 3), (-11, "sand", 5), (-17, "clay", 3), (-20, "sand", None))
    finding = third(shaken(given={"water_level_z_m": 1.1, "columns": [log]}))
    assert (finding.status, finding.reason.startswith("indicative")) == ("no_data", True)
    assert 0 < finding.value < finding.limit
    assert any("no boring passes" in text for text in finding.warnings)


def test_the_ground_over_a_low_collar_is_not_dry():
    def settlement(top):
        log = column((-4, "sand", 5), (-20, "clay", 3), top_z_m=top)
        return worst(shaken(given={"columns": [log]}, runs="always")).settlement_m

    assert settlement(-1.9) == pytest.approx(settlement(0), rel=0.2)


def test_no_convergence_is_an_error(monkeypatch):
    monkeypatch.setattr(solver, "MOST_STEPS", 2)
    result = shaken(given={"stiffness_chart": STIFF})
    assert outcome(result) == ("fail", "needs_stage3", "error")
    assert "did not converge in 2 steps" in third(result).reason


def test_a_drawn_countermeasure_is_checked_and_not_exempt():
    toes = box(-6, 3, -6), box(26, 35, -6)
    zones = [{**SAND, "polygon_xz_m": each, "improved": True} for each in toes]
    bare, held = shaken(), shaken(more={"zones": zones})
    assert outcome(held)[:2] == ("fail", "needs_stage3")
    assert worst(held).flow_m < 0.7 * worst(bare).flow_m
    assert not worst(held).liquefied[worst(held).model.state.improved].any()


@pytest.mark.parametrize(
    ("built", "status"),
    [
        ([box(-4, 0, -6), box(29, 33, -6)], "not_required"),
        ([box(0, 29, -6)], "not_required"),
        ([box(29, 40, -6)], "fail"),
        ([box(-1, 0, -6), box(29, 30, -6)], "fail"),
        ([box(-10, 40, -5)], "fail"),
        ([box(-15, -9, -6), box(45, 55, -6)], "fail"),
        ([box(11, 18, -6)], "fail"),
    ],
)
def test_built_improvement_exempts_only_where_it_goes_through_at_both_toes(built, status):
    assert shaken(more={"improved_ground": built}, runs="never").status == status


def test_the_exemption_is_of_one_part_and_yields_to_a_chart():
    built = {"improved_ground": [box(-4, 0, -6), box(29, 33, -6)]}
    assert outcome(shaken(more=built, given={"stiffness_chart": WEAK}))[:2] == (
        "fail",
        "fails_stage3",
    )
    wet = by_id(shaken(more=built, given={"groundwater_z_m": 1.5}, runs="never"))
    assert (wet["seismic_stage2"].status, wet["seismic_body"].status) == ("not_required", "fail")
    within = {"improved_ground": [box(0, 6, -2), box(23, 29, -2)]}
    for more, status in ((within, "not_required"), (built, "fail")):
        result = shaken((-20, SOFT), sunk=2, more=more, runs="never")
        assert by_id(result)["seismic_body"].status == status


def test_the_drain_that_is_advised_clears_the_body_once_it_is_built():
    log = column((0, "sand", 3), (-20, "clay", 3), top_z_m=4, body_bottom_z_m=0, water_z_m=1.25)
    section = made((-6, {**SOFT, "k_cm_s": 1e-8}), given={"columns": [log]})
    settings = CheckSettings(seismic_stage3="never")
    found = body_drain([section], settings, StrengthenSettings(), None)
    built = build(section, works_of(found))
    verdicts = (by_id(check_section(s, settings, ["seismic"])) for s in (section, built))
    assert [each["seismic_body"].status for each in verdicts] == ["fail", "pass"]


def test_a_drain_lowers_the_water_in_the_body_and_a_sheet_changes_nothing():
    log = column((0, "sand", 3), (-20, "clay", 3), top_z_m=4, body_bottom_z_m=0, water_z_m=1.16)

    def body(*zones):
        result = shaken(given={"columns": [log]}, more={"zones": zones}, runs="never")
        return by_id(result)["seismic_body"].status, result.details["seismic"].body.thickness_m

    drain = {**SAND, "drain": True, "polygon_xz_m": box(23, 29, 0, 0.5)}
    assert body() == body({**drain, "polygon_xz_m": box(15, 21, 0, 0.5)}) == ("fail", 1.16)
    assert body(drain) == ("pass", pytest.approx(1.16 * 23 / 29))
    sheets = [{**SAND, "polygon_xz_m": each} for each in (box(0, 0.1, -8), box(0, 29, -1, -0.9))]
    assert third(shaken(more={"zones": sheets})).value == third(shaken()).value


def test_a_chart_is_held_above_its_ends_and_falls_below_them():
    points = [(0.5, 0.2, 1), (1, 0.2, 4), (0.5, 0.3, 9), (1, 0.3, 36)]
    read = chart_of((Point(*each) for each in points), "")
    fl, rl = np.array([[0.75, 0.25], [1, 0.9], [0.25, 0.2], [0.5, 0.15]]).T
    assert read.ratio(fl, rl) == pytest.approx([6, 36, 0.5, 1 / 3])
    assert read.below(fl, rl).tolist() == [False, False, True, True]
    uneven = chart_of((Point(*each) for each in [(0, 0.2, 0.5), *points]), "")
    assert uneven.below(np.full(2, 0.4), np.array([0.2, 0.25])).tolist() == [False, True]
    given = {"stiffness_chart": [Point(*each)._asdict() for each in points]}
    assert "extrapolated" in third(shaken(given=given)).warnings[-1]


@pytest.mark.parametrize(
    ("rows", "named"),
    [
        ([], "two values of rl"),
        (STIFF[:3], "rl 0.5 needs two or more"),
        ([*STIFF, {"fl": 1, "rl": 0.5, "g1_ratio": 30}], "each at another fl"),
        ([*STIFF, {"fl": 0.5, "rl": 0.5, "g1_ratio": 9}], "falls after fl 0"),
        ([*STIFF[:2], *WEAK[2:]], "rise with rl"),
        ([*STIFF, {"fl": 50, "rl": 0.5, "g1_ratio": 30}], "fl"),
        ([*STIFF, {"fl": 0.5, "rl": 0.5, "g1_ratio": 0}], "g1_ratio"),
    ],
)
def test_a_bad_chart_is_refused_in_a_table_and_in_a_file(rows, named):
    with pytest.raises(InputError, match=named):
        read_stiffness_chart(layer(*rows))
    with pytest.raises(InputError, match=named):
        validate(made(given={"stiffness_chart": rows}))


def test_bad_improved_ground_is_refused():
    with pytest.raises(InputError, match="improved_ground"):
        validate(made(more={"improved_ground": box(0, 5, -5)}))


@pytest.mark.old_libraries
def test_along_the_river_only_a_chart_clears():
    def painted(**layers):
        given = inputs(
            [centerline(end=0.1)],
            [boring(50, ((4, "clay"), (10, "sand"), (24, "clay")), n_value=5)],
            [raster(east=150, cell=2.0)],
            [{**DESIGN, "seismic_level_m": 11.1, "seismic_zone": "A2"}],
            **layers,
        )
        return screen(given, flat_earth, Options(groups=("seismic",)), Feedback()).screened

    assert {(x.status, x.stage("seismic")) for x in painted().subreaches} == {
        ("fail", "needs_stage3")
    }
    rows = [{"FL": x["fl"], "繰返し三軸強度比": x["rl"], "G1/σ'c": x["g1_ratio"]} for x in STIFF]
    (cleared,) = painted(stiffness_chart=rows).subreaches
    assert (cleared.status, cleared.stage("seismic")) == ("pass", "stage3")
    assert len(cleared.worst.cut.section.inputs_of("seismic")["stiffness_chart"]) == 4


def test_figure_and_working_say_indicative_in_japanese():
    with speaking("ja"):
        section, result = made(), shaken()
        texts = [
            getattr(x, "text", "")
            for x in seismic_scene(section, result.outcome("seismic"), 700, 330).items
        ]
        sheet = seismic_working(section, result.outcome("seismic"), CheckSettings())
    assert {"三次点検（参考値）", "FL ≤ 0.4", "地震後"} <= set(texts)
    assert all(text in sheet for text in ("地震後の平均天端高 = 4.000", "参考値", "三次点検が必要"))
