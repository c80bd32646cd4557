"""The solver against answers that others produced. docs/verification.md has the sources."""

import csv

import numpy as np
import pytest

from teibo.benchmarks import flow_problems as flow
from teibo.benchmarks import slip_problems as slip
from teibo.benchmarks import verify
from teibo.core.checks.run import check_section
from teibo.core.checks.section_files import read_section
from teibo.core.checks.settings import CheckSettings

TOLERANCES = {
    "fs_landside": 0.02,
    "fs_riverside": 0.03,
    "gradient_vertical": 0.05,
    "gradient_horizontal": 0.05,
    "uplift_ratio": 0.02,
}


@pytest.mark.parametrize(
    "accuracy", [pytest.param("default", marks=pytest.mark.old_libraries), "fine"]
)
def test_reference_sections(shared, accuracy):
    with open(shared / "cases/expected.csv") as stream:
        rows = list(csv.DictReader(stream))
    assert len(rows) == 5
    for row in rows:
        section = read_section(shared / "cases" / f"{row['name']}.json")
        ours = check_section(section, CheckSettings(accuracy=accuracy)).to_dict()
        for key, tolerance in TOLERANCES.items():
            expected = pytest.approx(float(row[key]), rel=tolerance) if row[key] else None
            assert ours[key] == expected, (row["name"], key)


@pytest.mark.parametrize("bishop", [False, True])
@pytest.mark.parametrize("water", verify.FREDLUND_KRAHN)
def test_fredlund_and_krahn(water, bishop):
    expected = verify.FREDLUND_KRAHN[water][bishop]
    assert slip.fredlund_krahn(water, bishop) == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize("bishop", [False, True])
def test_acads_search(bishop):
    assert slip.acads_1a(bishop).fs == pytest.approx(verify.ACADS[bishop], rel=0.005)


def test_acads_circle_is_the_published_one():
    circle = slip.acads_1a(False)
    found = circle.centre_x_m, circle.centre_z_m, circle.radius_m
    assert found == pytest.approx((32.0, 47.8, 22.9), abs=0.7)


@pytest.mark.parametrize(
    ("time_s", "published"),
    [(5e4, [-14.593, -9.080, -3.129]), (np.inf, [-3.851, -2.340, -1.152])],
)
def test_tracy(time_s, published):
    ours, exact = flow.tracy_centre_line(time_s)
    assert exact == pytest.approx(published, abs=0.002)
    assert ours == pytest.approx(published, rel=0.02)


def test_celia():
    ours = flow.celia()
    assert ours["heads_cm"] == pytest.approx(verify.CELIA_HEADS_CM, rel=0.01)
    assert ours["stored_cm"] == pytest.approx(verify.CELIA_STORED_CM, rel=0.01)
    assert ours["balance"] < 1e-3


def test_vauclin():
    # The authors' own calculation lies up to 5 cm from their measurements.
    for hour, heights_cm in flow.vauclin().items():
        assert heights_cm == pytest.approx([z for _, z in flow.VAUCLIN_CM[hour]], abs=5)


@pytest.mark.parametrize(("depth_m", "published_flow"), [(10, 5.000), (15, 3.403)])
def test_sheet_pile(depth_m, published_flow):
    exact = flow.sheet_pile_exact(depth_m)
    assert exact["flow"] == pytest.approx(published_flow, abs=0.001)
    assert flow.sheet_pile(depth_m) == pytest.approx(exact, rel=0.02)


def test_anisotropy_is_a_stretch_of_x():
    # With √(kx·kz) = 1, flow past a thin pile is that of isotropic soil.
    assert flow.sheet_pile(10, scale=0.5, k_ratio=4)["flow"] == pytest.approx(5.0, rel=0.02)


def test_exit_gradient_behind_a_flat_dam():
    discharge, gradients = flow.flat_dam()
    assert discharge == pytest.approx(verify.FLAT_DAM[0], rel=0.02)
    assert gradients == pytest.approx(verify.FLAT_DAM[1], rel=0.02)


def test_seepage_face_of_a_rectangular_dam():
    discharge, exit_m = flow.rectangular_dam()
    assert discharge == pytest.approx(verify.RECTANGULAR_DAM[0], rel=0.01)
    assert exit_m == pytest.approx(verify.RECTANGULAR_DAM[1], abs=0.125)  # one cell


@pytest.mark.parametrize(("errors", "order"), [(flow.space_errors, 2), (flow.time_errors, 1)])
def test_order_of_convergence(errors, order):
    assert -np.diff(np.log2(errors())) == pytest.approx(order, abs=0.2)
