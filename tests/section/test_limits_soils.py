"""The soil tables and constants of 河川堤防の構造検討の手引き 4.3."""

import numpy as np
import pytest
from limits import around
from sections import SAND, levee

from teibo.core.borings.constants import read_soil_table, soil_of
from teibo.core.borings.log import LogLayer
from teibo.core.section.file import section_from_dict

# Suction in cm, then the water content of sand, of silty sand and of clay in thousandths.
RETENTION = """
    1200 49 119 59;  190 50 120 60;  150 56 123 62;  100 68 129 66
    80 78 135 68;    70 84 138 70;   60 90 141 72;   50 100 146 74
    40 112 153 76;   30 126 160 81;  25 136 166 84;  20 150 173 88
    15 164 181 92;   10 178 188 95;  5 190 195 98;   0 200 200 100
"""
# Water content, and relative permeability, both in thousandths. No suction gives a drier soil.
COARSE = """
    49 49;    50 50;    60 60;    70 80;    80 90;    90 110;   100 130;  110 160;  120 190
    130 230;  140 290;  150 360;  160 450;  170 550;  180 650;  190 800;  200 1000
"""
FINE = "59 132; 60 140; 65 180; 70 230; 75 290; 80 360; 85 460; 90 590; 95 750; 100 1000"


def rows(table):
    return np.array([row.split() for row in table.strip().replace(";", "\n").split("\n")], float)


def soil(retention):
    return section_from_dict(levee(body={**SAND, "retention": retention})).layers[0].soil


@pytest.mark.parametrize(
    ("name", "column", "permeabilities", "storage_1_m"),
    [("sand", 1, COARSE, 1e-4), ("silty_sand", 2, COARSE, 1e-4), ("clay", 3, FINE, 1e-3)],
    ids=["sand", "silty_sand", "clay"],
)
def test_every_row_of_the_unsaturated_tables(name, column, permeabilities, storage_1_m):
    curve, table = soil(name).retention, rows(RETENTION)
    held = np.interp(table[:, 0] / 100, curve.suction_m, curve.theta)
    assert 1000 * held == pytest.approx(table[:, column])
    assert curve.suction_m[-1] == 12
    theta, kr = rows(permeabilities).T / 1000
    wet = theta >= curve.theta[-1]
    assert np.interp(theta[wet], curve.theta[::-1], curve.kr[::-1]) == pytest.approx(kr[wet])
    assert soil(name).specific_storage_1_m == storage_1_m


@pytest.mark.parametrize(("name", "k_cm_s"), [("silt", 1e-5), ("clay", 1e-6)])
def test_an_untested_fine_soil(name, k_cm_s):
    found = soil_of(LogLayer(5, "", name), None, "foundation", read_soil_table(), "test")
    assert (found.k_cm_s, found.phi_deg, found.retention.spec) == (k_cm_s, 0, "clay")


def test_a_sand_is_silty_from_15_per_cent_of_fines():
    layers = (LogLayer(5, "", "sand", {"fines_percent": fines}) for fines in around(15))
    found = [soil_of(each, None, "body", read_soil_table(), "test") for each in layers]
    assert [each.retention.spec for each in found] == ["sand", "silty_sand", "silty_sand"]
