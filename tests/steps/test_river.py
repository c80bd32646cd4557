"""The five steps on a straight river, where every answer can be read off a ruler."""

import numpy as np
import pytest
import rivers
from rivers import DESIGN, SAFE, THIN_COVER, boring, centerline, cuts, subreaches, survey
from shapely.geometry import LineString, MultiLineString, Point, Polygon, box

from teibo.core.errors import InputError
from teibo.core.io.crs import metric_crs
from teibo.core.river.settings import RiverSettings
from teibo.core.section.strata import build_strata
from teibo.core.steps.river import Options

pytestmark = pytest.mark.old_libraries

DEFAULTS = [
    {"part": "body", "bottom_depth_m": 0, "soil": "clay"},
    {"part": "foundation", "bottom_depth_m": 12, "soil": "clay"},
]
SAND = ((4, "sand"), (20, "sand"))


def ranges(parts, *keys):
    rows = [part if isinstance(part, dict) else vars(part) for part in parts]
    return [(round(r["start_km"], 3), round(r["end_km"], 3), *(r[k] for k in keys)) for r in rows]


def reaches(**given):
    return rivers.river(**given)[0].segment()


def section_at(km, **given):
    return next(cut.section for cut in cuts(**given) if abs(cut.km - km) < 0.002)


def test_touching_lines_are_one_reach_whichever_way_they_are_drawn():
    downstream = {**centerline(), "start_km": 1, "end_km": 0.4}
    downstream["at"] = LineString([(1000, -60), (700, -60), (700, -60), (400, -60)])
    (reach,) = reaches(lines=[downstream, centerline(end=0.4)])
    assert ranges([reach]) == [(0, 1)]
    assert reach.xy[[0, -1], 0].tolist() == [0, 1000]


def test_parts_in_any_order_and_a_sluice_gap():
    parts = [[(0, -60), (300, -60)], [(1000, -60), (620, -60)], [(600, -60), (300, -60)]]
    assert ranges(reaches(lines=[centerline(at=MultiLineString(parts))])) == [(0, 0.6), (0.62, 1)]


def test_a_break_cuts_the_nearest_line_only():
    found = reaches(
        lines=[centerline(), centerline("right")],
        reach_breaks=[{"at": Point(300, -20)}, {"bank": "右岸", "km": "0k800"}],
    )
    assert ranges(found, "reach_id") == [
        (0, 0.3, "L1"),
        (0.3, 1, "L2"),
        (0, 0.8, "R1"),
        (0.8, 1, "R2"),
    ]


def test_a_repeated_or_blank_feature_is_not_a_levee():
    assert ranges(reaches(lines=[centerline(), centerline(), {"bank": None}])) == [(0, 1)]


def test_a_ring_levee():
    ring = LineString([(0, 0), (400, 0), (400, -400), (0, -400), (0, 0)])
    found = reaches(lines=[centerline(end=1.6, at=ring)], reach_breaks=[{"at": Point(410, -200)}])
    assert ranges(found) == [(0, 0.6), (0.6, 1.6)]


def test_km_follows_the_surveys_that_carry_it():
    surveys = [survey(300, name="0.400"), survey(800, name="0k800")]
    assert ranges(reaches(survey=surveys, reach_breaks=[{"at": Point(150, -60)}]))[0] == (0, 0.2)
    serial = [survey(300, name="1"), survey(800, name="2")]
    assert ranges(reaches(survey=serial, reach_breaks=[{"at": Point(150, -60)}]))[0] == (0, 0.15)


def test_borings_speak_for_200_m_and_meet_halfway():
    found = subreaches(
        borings=[boring(100), boring(400, SAND), boring(850, y=60), boring(900, y=-170)]
    )
    assert ranges(found, "body_soil", "foundation_soil") == [
        (0, 0.25, "C", "C"),
        (0.25, 0.6, "S", "S"),
        (0.6, 1, None, None),
    ]


def test_a_boring_across_a_narrow_river_is_not_ours():
    made, feedback = rivers.river(borings=[boring(500, ((20, "clay"),), y=30, collar=10)])
    assert ranges(made.subdivide(made.segment()), "foundation_soil") == [(0, 1, None)]
    assert any("across the river" in text for text in feedback.warnings)


def test_a_collar_at_zero_is_left_out_and_named():
    made, feedback = rivers.river(borings=[boring(500, collar=0)])
    assert made.subdivide(made.segment())[0].foundation_soil is None
    assert any("B500" in text and "collar" in text for text in feedback.warnings)


def test_landforms_count_out_to_20_m_past_the_toe():
    bow_tie = Polygon([(800, -70), (900, -50), (900, -70), (800, -50)])
    landforms = [
        {"code": 3040301, "at": box(100, -120, 160, -93)},  # the toe is at −75
        {"code": "3040301", "at": box(300, -120, 360, -97)},
        {"name": "旧河道（不明瞭）", "at": box(500, -80, 550, 80)},
        {"name": "旧河道", "at": box(550, -80, 600, 80)},  # the same, cut at a tile's edge
        {"name": "自然堤防", "at": box(650, -80, 700, 80)},
        {"code": 10704, "at": bow_tie},
    ]
    found = subreaches(landforms=landforms, default_soils=DEFAULTS)
    assert ranges([s for s in found if s.caution_landform], "alpha2", "fs_required") == [
        (0.1, 0.16, 1.1, 1.6),
        (0.5, 0.6, 1.1, 1.6),
        (0.8, 0.9, 1.1, 1.6),
    ]


def test_history_and_damage_set_the_required_fs():
    history = [
        {"start_km": 0, "end_km": 0.2, "history": "新設"},
        {"start_km": 0.2, "end_km": 0.4, "built_year": "昭和39年", "times_raised": 1},
        {"start_km": 0.4, "end_km": 0.6, "built_year": 2020, "times_raised": 0},
        {"at": LineString([(600, -58), (800, -62)]), "history": "new"},
    ]
    found = subreaches(history=history, damage=[{"at": Point(500, -80)}], default_soils=DEFAULTS)
    assert ranges(found, "alpha1", "past_damage", "fs_required") == [
        (0, 0.2, 1.0, False, 1.2),
        (0.2, 0.4, 1.2, False, 1.4),
        (0.4, 0.45, 1.1, False, 1.3),
        (0.45, 0.55, 1.1, True, 1.5),
        (0.55, 0.6, 1.1, False, 1.3),
        (0.6, 0.8, 1.0, False, 1.2),
        (0.8, 1, 1.2, False, 1.4),
    ]


def test_a_short_piece_joins_a_neighbour_only_if_no_caution_is_lost():
    landforms = [
        {"code": 10704, "at": box(a, -70, b, -50)} for a, b in ((100, 108), (500, 550), (560, 600))
    ]
    found = subreaches(landforms=landforms, default_soils=DEFAULTS)
    assert ranges([s for s in found if s.caution_landform]) == [(0.1, 0.12), (0.5, 0.6)]
    assert [a.end_km for a in found[:-1]] == [b.start_km for b in found[1:]]


def test_a_dem_is_cut_every_100_m_at_borings_and_in_every_subreach():
    found = cuts(borings=[boring(430)], landforms=[{"code": 10704, "at": box(510, -70, 550, -50)}])
    assert [round(cut.km, 2) for cut in found] == sorted([n / 10 for n in range(11)] + [0.43, 0.53])
    for cut in found:
        assert (cut.height_m, cut.crest_z_m) == pytest.approx((4, 14), abs=0.03)
        assert cut.crest_width_m == pytest.approx(6, abs=1.01)


@pytest.mark.parametrize("bank", ["left", "right"])
def test_the_river_is_at_low_x_on_both_banks(bank):
    surface = cuts(lines=[centerline(bank)], survey=[survey(500)])[0].section.surface_xz_m
    assert (surface[0, 1] <= 8, surface[-1, 1]) == (True, 10)


@pytest.mark.parametrize("partner", [[], [centerline("right")]])
def test_a_wrong_bank_is_refused_not_mirrored(partner):
    lines = [{**centerline(), "bank": "right"}, *({**line, "bank": "left"} for line in partner)]
    with pytest.raises(InputError, match="shows it on the other"):
        cuts(lines=lines)
    trusting, feedback = rivers.river(Options(RiverSettings(trust_bank=True)), lines=lines)
    assert trusting.levees
    assert any("on the other" in text for text in feedback.warnings)


def test_a_skew_survey_is_projected():
    y = np.array([-130, -75, -63, -57, -45, -24, -15, 15], float)
    skew = LineString(np.column_stack([500 + y, y, rivers.ground(0, y)]))
    assert cuts(survey=[{"at": skew}])[0].crest_width_m == pytest.approx(6, abs=0.02)


def test_with_surveys_only_a_boring_borrows_the_nearest_shape():
    section = section_at(0.3, survey=[survey(100)], borings=[boring(300)])
    assert "borrowed from the survey at km 0.100" in section.assumptions[0]


def test_soils_are_layered_at_the_logs_elevations():
    log = boring(500, ((1.5, "sand"), (4.1, "clay"), (6, "sand"), (9, "gravel")))
    layers = section_at(0.5, borings=[log]).layers
    found = [
        (x.part, x.soil.kind, round(x.bottom_xz_m[:, 1].min(), 1), x.soil.logged) for x in layers
    ]
    assert found[0] == ("body", "sand", 12.5, True)
    assert found[1][:2] == ("body", "clay")
    assert found[2:4] == [("foundation", "sand", 8, True), ("foundation", "gravel", 5, True)]
    assert found[4][1::2] == ("gravel", False)  # carried down


def test_missing_constants_come_from_the_table_and_say_so():
    log = boring(500, ((4, "sand"), (20, "clay")), tested=False, n_value=10)
    body, foundation = (layer.soil for layer in section_at(0.5, borings=[log]).layers)
    assert (body.phi_deg, body.c_kpa) == (pytest.approx(27.25, abs=0.01), 1)
    assert (foundation.c_kpa, foundation.phi_deg, foundation.k_cm_s) == (62.5, 0, 1e-6)
    assert (body.sources["phi_deg"], body.sources["k_cm_s"]) == ("correlation", "default")

    edited = {"soil": "clay", "retention": "clay", "body_c_kpa": 9, **rivers.TESTED["clay"]}
    assert section_at(0.5, borings=[log], soil_table=[edited]).layers[1].soil.c_kpa == 40


def test_an_unknown_layer_takes_its_more_adverse_neighbour():
    log = boring(500, ((4, "clay"), (6, "clay"), (8, "unknown"), (20, "sand")))
    soil = section_at(0.5, borings=[log]).layers[2].soil
    assert (soil.kind, soil.logged) == ("sand", False)


def test_a_boring_beside_the_levee_says_nothing_of_the_body():
    beside = boring(500, ((20, "gravel"),), y=-90, collar=10)
    section = section_at(0.5, borings=[beside, boring(100)])
    assert [layer.soil.kind for layer in section.layers] == ["clay", "gravel"]
    assert any(text.startswith("body: from boring B100") for text in section.assumptions)


def test_borings_across_one_section_give_sloping_layers():
    logs = [
        boring(500, ((2, "clay"), (5, "clay"), (18, "sand")), y=-51, collar=12),
        boring(502, ((4, "clay"), (6, "clay"), (20, "sand"))),
        boring(499, ((2, "clay"), (3, "clay"), (18, "sand")), y=-69, collar=12),
    ]
    cover = section_at(0.5, borings=logs).layers[1]
    assert np.interp([-9, 0, 9, 30], *cover.bottom_xz_m.T) == pytest.approx([7, 8, 9, 9], abs=0.02)


@pytest.mark.parametrize(("water_depth_m", "table_z_m"), [(9, 9.5), (4.2, 9.8), (1, 10)])
def test_a_boring_may_raise_the_water_table_but_never_lower_it(water_depth_m, table_z_m):
    section = section_at(0.5, borings=[boring(500, water_depth_m=water_depth_m)])
    assert section.initial_water_table_z_m == pytest.approx(table_z_m, abs=0.01)


def test_the_flood_by_hand():
    upstream = {**DESIGN, "km": 1, "hwl_m": 14, "normal_level_m": 9, "design_rain_mm": 999}
    section = cuts(survey=[survey(500)], design=[DESIGN, upstream], default_soils=DEFAULTS)[
        0
    ].section
    # 18 h from 8.5 m to 13.5 m, of which the part above 9.5 m is 14.4 h; rain ends with the peak.
    river = [[0, 9.5], [105.6, 9.5], [120, 13.5], [124, 13.5], [132, 9.5], [138, 9.5]]
    assert section.river_t_h_z_m == pytest.approx(np.array(river))
    assert section.rain_until_h_mm_h.tolist() == [[100, 1], [124, 10]]


def test_verdicts_are_painted_with_the_worst_section_representing():
    tables = rivers.screened(borings=[boring(100), boring(300, THIN_COVER), boring(500, SAFE)])
    assert ranges(tables["subreaches"], "status", "governing") == [
        (0, 0.2, "pass", "slip_landside"),
        (0.2, 0.4, "fail", "uplift"),
        (0.4, 0.7, "pass", "slip_landside"),
        (0.7, 1, "no_data", "slip_landside"),
    ]
    assert [row["basis"] for row in tables["subreaches"]] == [
        "measured",
        "measured",
        "assumed",
        None,
    ]
    failing = tables["subreaches"][1]
    own = [row for row in tables["sections"] if row["subreach_id"] == failing["subreach_id"]]
    (chosen,) = (row for row in own if row["representative"])
    assert chosen["section_id"] == failing["section_id"]
    assert chosen["uplift_ratio"] == failing["uplift_ratio"] == min(r["uplift_ratio"] for r in own)
    assert tables["reaches"][0]["status"] == "fail"


def uplift_at_the_survey(*borings, surface=rivers.ground):
    tables = rivers.screened(survey=[survey(500, surface)], borings=borings)
    return next(
        row
        for row in tables["findings"]
        if row["check"] == "uplift" and "0.500" in row["section_id"]
    )


def test_a_cover_counts_where_the_river_side_is_lower_than_the_land():
    def low_foreland(x, y):
        return np.where(np.abs(y) < 46, np.minimum(rivers.ground(x, y), 8.5), rivers.ground(x, y))

    log = boring(500, ((4, "clay"), (4.4, "clay"), (4.95, "gravel"), (20, "clay")))
    assert uplift_at_the_survey(log, surface=low_foreland)["status"] == "fail"


def test_rock_fill_does_not_hide_the_soil_beneath_it():
    log = boring(500, ((0.5, "clay"), (2.6, "rock"), *THIN_COVER))
    assert uplift_at_the_survey(log)["status"] == "fail"


def test_fill_sunk_under_the_levee_is_no_cover_for_the_land():
    layers = ((8.4, "clay"), (20, "gravel"))
    assert uplift_at_the_survey(boring(500, layers))["status"] == "not_required"
    assert uplift_at_the_survey(boring(500, layers, name="盛土"))["status"] == "no_data"


def test_a_bed_that_a_toe_boring_lacks_does_not_cover_the_land():
    toe = boring(500, ((20, "gravel"),), y=-80, collar=8.3)
    strata = build_strata(section_at(0.5, borings=[boring(500, THIN_COVER), toe]))
    assert not strata.flags("fine")[strata.strip(np.array([25.0, 50.0]))].any()


def test_every_borings_share_of_a_subreach_is_solved():
    history = [{"start_km": 0, "end_km": 0.48, "history": "simple"}]
    thin = boring(500, ((4, "clay"), (5.6, "clay"), (20, "gravel")))
    found = cuts(survey=[survey(100), survey(500)], borings=[boring(100), thin], history=history)
    assert [cut.borings for cut in found if cut.km < 0.48] == ["B100/-60", "B500/-60"]


def test_marks_on_the_far_bank_are_not_ours():
    far = {"at": LineString([(0, 60), (1000, 60)]), "history": "new"}
    found = subreaches(history=[far], damage=[{"at": Point(500, 60)}], default_soils=DEFAULTS)
    assert ranges(found, "history", "past_damage") == [(0, 1, "complex", False)]


def test_layers_follow_a_falling_flood_plain():
    def falling(x, y):
        return rivers.ground(x, y) + (x - 500) / 200

    design = [
        {**DESIGN, "hwl_m": 10.5, "normal_level_m": 5.5},
        {**DESIGN, "km": 1, "hwl_m": 15.5, "normal_level_m": 10.5},
    ]
    section = section_at(
        0.3, dem=[rivers.raster(falling)], design=design, borings=[boring(500, THIN_COVER)]
    )
    assert section.landside_toe_z_m - section.layers[1].bottom_xz_m[0, 1] == pytest.approx(
        0.8, abs=0.03
    )


def test_holes_edges_and_gaps_in_a_dem_are_no_data():
    def holed(x, y):
        z = np.where(np.abs(x - 600) < 20, np.minimum(rivers.ground(x, y), 10), rivers.ground(x, y))
        return np.where((np.abs(x - 300) < 20) & (y < -66), np.nan, z)

    tables = rivers.screened(dem=[rivers.raster(holed, east=840)], default_soils=DEFAULTS)
    lacking = [row for row in tables["subreaches"] if row["status"] == "no_data"]
    assert ranges(lacking) == [(0.25, 0.35), (0.55, 0.65), (0.82, 1)]


def test_a_hole_between_two_sections_is_no_data():
    def holed(x, y):
        return np.where(np.abs(x - 450) < 15, np.nan, rivers.ground(x, y))

    parts = rivers.screened(dem=[rivers.raster(holed)], default_soils=DEFAULTS)["subreaches"]
    ((start_km, end_km),) = ranges(row for row in parts if row["status"] == "no_data")
    assert 0.4 < start_km <= 0.435 and 0.465 <= end_km < 0.5


@pytest.mark.parametrize(("top_m", "status"), [(10, "no_data"), (12.5, "fail")])
def test_a_gap_or_a_low_crest_between_two_sections_is_no_pass(top_m, status):
    def cut_down(x, y):
        return np.minimum(rivers.ground(x, y), np.where(np.abs(x - 450) < 15, top_m, 99))

    parts = rivers.screened(dem=[rivers.raster(cut_down)], default_soils=DEFAULTS)["subreaches"]
    assert [row["status"] for row in parts if row["start_km"] < 0.45 < row["end_km"]] == [status]


def test_tiles_meet_without_a_seam():
    tiles = [rivers.raster(east=500), rivers.raster(west=500, cell=0.5)]
    assert {round(cut.height_m, 1) for cut in cuts(dem=tiles)} == {4.0}


def test_coarse_cells_are_named():
    assert "too coarse" in cuts(dem=[rivers.raster(cell=5.0)])[3].warnings


def test_high_land_and_a_low_crest_need_no_soils_to_be_judged():
    def varied(x, y):
        z = rivers.ground(x, y)
        return np.where((x > 640) & (y < -60), 14, np.where(x < 240, np.minimum(z, 12.8), z))

    found = ranges(
        rivers.screened(dem=[rivers.raster(varied)])["subreaches"], "status", "governing"
    )
    assert [each[2:] for each in found] == [
        ("fail", "overtopping"),
        ("no_data", "slip_landside"),
        ("not_required", None),
    ]
    assert 0.24 <= found[0][1] <= 0.25 and found[1][1] == 0.65


def test_the_design_table_is_not_stretched_past_its_rows():
    found = cuts(design=[DESIGN, {**DESIGN, "km": 0.5}])
    assert [cut.km for cut in found if cut.section is None] == [0.8, 0.9, 1.0]


def test_several_rivers_keep_their_own_design():
    lines = [centerline(river="A"), centerline("right", river="B")]
    design = [{**DESIGN, "river": "A"}, {**DESIGN, "river": "B", "hwl_m": 12}]
    found = cuts(lines=lines, design=design, survey=[survey(500)])
    assert {cut.river: cut.section.high_water_z_m for cut in found} == {"A": 13, "B": 12}


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"lines": [{**centerline(), "bank": "up"}]}, "centerline, row 1: bank"),
        ({"lines": [centerline(at=Point(0, 0))]}, "row 1: it is a Point"),
        ({"lines": [{**centerline(), "end_km": 1000}]}, "unit of km"),
        ({"design": [{**DESIGN, "hwl_m": 7}]}, "design, row 1: hwl_m"),
        ({"design": [{**DESIGN, "bank": "right"}]}, "no row is for the left bank"),
        ({"dem": [rivers.raster(west=5000, east=5100)]}, "centerline lies wholly outside dem.tif"),
        ({"lines": [centerline(at=LineString([(-60, 300), (-60, 1000)]))]}, "X and Y swapped"),
        ({"damage": [{"note": "boil"}]}, "neither a geometry nor a km"),
        ({"survey": [{"at": LineString([(0, 0), (0, 90)])}]}, "no elevations"),
        ({"landforms": [{"kind": 1, "at": box(0, 0, 9, 9)}]}, "no code or name"),
    ],
)
def test_bad_input_is_refused_by_name(given, message):
    with pytest.raises(InputError, match=message):
        cuts(**given)


@pytest.mark.parametrize(
    ("lon", "lat", "code"),
    [
        (130.7, 32.8, 6670),
        (139.7, 35.7, 6677),
        (141.9, 43.1, 6680),
        (12.2, 51.8, 32633),
        (-70, -33, 32719),
    ],
)
def test_the_metric_crs(lon, lat, code):
    assert metric_crs(lon, lat) == f"EPSG:{code}"
