"""Real levees whose fate is on record: `python -m teibo.benchmarks.field_levees`.

docs/verification.md has the sources, and says which figures are made up to complete a section.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from ..core.checks.run import check_section
from ..core.section.file import FORMAT, section_from_dict

CREST_WIDTH_M = 6.0
FALL_M_H = 0.5
RAIN_H = (200.0, 30.0)  # at 1 mm/h, then at 10
FILL = {"soil": "clay", "k_cm_s": 1e-6, "unit_weight_kn_m3": 18.0, "c_kpa": 60.0, "phi_deg": 0.0}


class FieldLevee(NamedTuple):
    """Levels are metres T.P. The cover is clay or silt, and the aquifers are listed top down."""

    name: str
    outcome: str
    toe_z_m: float
    base_width_m: float
    crest_z_m: float
    foreshore_m: float
    normal_level_m: float
    peak_z_m: float
    rise_h: float
    peak_h: float
    cover: tuple[float, float, float]  # thickness (m), k (m/s), unit weight (kN/m³)
    aquifers: tuple[tuple[float, float], ...]  # thickness (m), k (m/s)
    d70_mm: float | None
    published_uplift_ratio: float | None

    def ground_xz_m(self) -> list[list[float]]:
        """From the river's bed, with x = 0 at the riverside toe, to ten heights past the other."""
        toe_m, width_m, bed_m = self.toe_z_m, self.base_width_m, self.normal_level_m - 0.3
        run_m, bank_m = (width_m - CREST_WIDTH_M) / 2, -self.foreshore_m
        foot_m = bank_m - 2 * (toe_m - bed_m)
        points = [(foot_m - 3, bed_m), (foot_m, bed_m), (bank_m, toe_m), (0, toe_m)]
        points += [(run_m, self.crest_z_m), (width_m - run_m, self.crest_z_m), (width_m, toe_m)]
        points.append((width_m + 10 * (self.crest_z_m - toe_m), toe_m))
        return [list(point) for point in dict.fromkeys(points)]

    def foundation(self) -> list[tuple[float, dict[str, Any]]]:
        """Each layer's depth under the toe, and its soil."""
        depth_m, k_m_s, weight = self.cover
        layers = [(depth_m, {**FILL, "k_cm_s": 100 * k_m_s, "unit_weight_kn_m3": weight})]
        for thickness_m, k_m_s in self.aquifers:
            depth_m += thickness_m
            sand = {"soil": "sand", "unit_weight_kn_m3": 19.0, "c_kpa": 0.0, "phi_deg": 35.0}
            layers.append((depth_m, {**sand, "k_cm_s": 100 * k_m_s}))
        return layers

    def section(self) -> dict[str, Any]:
        start_m, end_h = max(self.normal_level_m, self.toe_z_m - 0.5), sum(RAIN_H)
        rise_h = self.rise_h * (self.peak_z_m - start_m) / (self.peak_z_m - self.normal_level_m)
        layers = [("body", 0.0, FILL), *(("foundation", *each) for each in self.foundation())]
        return {
            "format": FORMAT,
            "name": self.name,
            "surface_xz_m": self.ground_xz_m(),
            "riverside_toe_x_m": 0,
            "landside_toe_x_m": self.base_width_m,
            "layers": [
                {"part": part, "bottom_z_m": self.toe_z_m - depth_m, "retention": soil["soil"]}
                | soil
                | ({"d70_mm": self.d70_mm} if soil["soil"] == "sand" else {})
                for part, depth_m, soil in layers
            ],
            "initial_water_table_z_m": start_m,
            "river_t_h_z_m": [
                [0, start_m],
                [end_h - self.peak_h - rise_h, start_m],
                [end_h - self.peak_h, self.peak_z_m],
                [end_h, self.peak_z_m],
                [end_h + (self.peak_z_m - start_m) / FALL_M_H, start_m],
            ],
            "rain_until_h_mm_h": [[RAIN_H[0], 1], [end_h, 10]],
            "history": "complex",
        }


# fmt: off
LEVEES = (
    FieldLevee("yabe_right_7.3", "breach", 3.2, 30, 9.2, 0, 2.0, 8.36, 12, 2,
               (1.05, 1e-7, 17.1), ((1.5, 3.4e-4),), 0.35, 0.62),
    FieldLevee("yabe_right_11.86", "boils", 8.3, 35, 13.0, 0, 6.5, 11.57, 12, 2,
               (2.4, 1e-7, 16.9), ((10, 1.3e-4),), 5, 0.88),
    FieldLevee("gonokawa_left_28.75", "boils", 24.5, 40, 33.1, 0, 22.5, 31.23, 18, 3,
               (3.0, 1.26e-6, 18.4), ((6, 8.59e-5), (4.5, 3.1e-4)), 0.35, 0.99),
    FieldLevee("tokachi_right_58.8", "deficient", 38.5, 35, 43.0, 325, 36.8, 41.33, 24, 6,
               (0.85, 1e-6, 16.7), ((8, 2e-3),), None, None),
)
# fmt: on
# The full-scale tests at IJkdijk: k (m/s), d70 (mm), and the head at failure (m).
IJKDIJK = ((8e-5, 0.18, 2.30), (1.4e-4, 0.26, 1.75), (8e-5, 0.18, 2.10))


def ijkdijk(k_m_s: float, d70_mm: float, head_m: float) -> dict[str, Any]:
    """A clay levee 15 m wide on 3 m of bare sand, under a steady head."""
    sand = {"retention": "sand", "unit_weight_kn_m3": 19, "c_kpa": 0, "phi_deg": 35}
    return {
        "format": FORMAT,
        "name": "ijkdijk",
        "surface_xz_m": [[-15, 0], [0, 0], [7, 3.5], [8, 3.5], [15, 0], [50, 0]],
        "riverside_toe_x_m": 0,
        "landside_toe_x_m": 15,
        "layers": [
            {"part": "body", "bottom_z_m": 0, "retention": "clay", **FILL},
            {"part": "foundation", "bottom_z_m": -3, "k_cm_s": 100 * k_m_s, "d70_mm": d70_mm}
            | sand,
        ],
        "initial_water_table_z_m": 0,
        "river_t_h_z_m": [[0, 0], [48, head_m], [96, head_m]],
        "rain_until_h_mm_h": [],
        "history": "new",
    }


def main() -> None:
    columns = ("status", "uplift_ratio", "gradient_horizontal", "progression_ratio")
    sections = [each.section() for each in LEVEES] + [ijkdijk(*each) for each in IJKDIJK]
    print(f"| section | edge | {' | '.join(columns)} |")  # no-tr
    for data in sections:
        for edge in ("open", "held"):
            result = check_section(section_from_dict({**data, "landside_edge": edge})).to_dict()
            values = (result[key] for key in columns)
            cells = (f"{v:.2f}" if isinstance(v, float) else v or "" for v in values)
            print(f"| {data['name']} | {edge} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
