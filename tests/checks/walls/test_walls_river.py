"""Stretches of a river's centerline that are marked as walls."""

import json
from dataclasses import replace

import numpy as np
import pytest
import rivers
from rivers import DESIGN, boring, centerline, flat_earth, raster, survey
from shapely.geometry import LineString

from teibo.core.base.feedback import Feedback
from teibo.core.checks.run import check_section, findings_of
from teibo.core.checks.walls.centerlines import read_walls
from teibo.core.checks.walls.fields import DIMENSIONS
from teibo.core.checks.walls.keys import ALL_KEYS
from teibo.core.checks.walls.kinds import KINDS
from teibo.core.commands.screening import screen
from teibo.core.errors import InputError
from teibo.core.io.columns import meanings
from teibo.core.io.frame import Frame
from teibo.core.section.keys import Keys
from teibo.core.steps.editing import edited
from teibo.core.steps.layers import read_subreaches
from teibo.core.steps.river import Options, River
from teibo.core.steps.sectioned import merged, split
from teibo.core.steps.tables import reaches_table, subreaches_table

WALL = {
    "kind": "double_sheet_pile",
    "crest_z_m": 14,
    "ground_z_m": 10,
    "embedment_m": 16,
    "width_m": 8,
    "tie_depth_m": 1,
    "tie_spacing_m": 1.8,
    "tie_area_mm2": 4000,
    "wale_modulus_cm3": 1200,
    "sheet_modulus_cm3_m": 2700,
    "sheet_inertia_cm4_m": 56_700,
    "subgrade_kn_m3": 10_000,
    "slab_thickness_m": 0.2,
    "apron_length_m": 2,
    "apron_thickness_m": 0.5,
}
SAND = [boring(150, ((30, "sand"),), y=-70, collar=10)]
SURVEYS = [survey(50), survey(250)]


def lines(**changes):
    """A wall from km 0.1 to 0.2, drawn downstream, between two earth levees."""
    wall = centerline(start=0.2, end=0.1, **{**WALL, **changes})
    return [centerline(end=0.1, kind="土堤"), wall, centerline(start=0.2, end=0.3)]


def screened(groups=("shape",), borings=SAND, **given):
    given.setdefault("lines", lines())
    given.setdefault("design", [{**DESIGN, "discharge_m3_s": 300}])
    if "dem" not in given:
        given.setdefault("survey", SURVEYS)
    inputs = rivers.inputs(borings=borings, **given)
    return screen(inputs, flat_earth, Options(groups=groups), Feedback())


def at_wall(result):
    return next(
        s for s in result.screened.subreaches if s.subreach.start_km < 0.15 < s.subreach.end_km
    )


def rows_of(table, **changes):
    pairs = zip(table.rows, table.coordinates)
    return [{**row, **changes, "at": LineString(xy)} for row, xy in pairs]


def by_check(subreach):
    return {finding.check: finding for finding in subreach.worst.findings}


def test_wall_takes_the_earth_levee_s_place_through_the_command(tmp_path):
    files = {
        "centerline": rivers.write_geojson(tmp_path / "line.geojson", lines(kind="鋼矢板二重壁")),
        "design": rivers.write_csv(tmp_path / "design.csv", [{**DESIGN, "discharge_m3_s": 300}]),
        "survey": rivers.write_geojson(tmp_path / "survey.geojson", SURVEYS),
        "borings": rivers.write_csv(tmp_path / "logs.csv", SAND[0]),
    }
    out = tmp_path / "result.gpkg"
    flags = "--out", out, "--report", tmp_path / "report", "--checks", "shape", "--jobs", 1
    done = rivers.teibo("screen", *rivers.flags(files), *flags)
    assert done.returncode == 0, done.stderr
    rows = rivers.rows_of(out, "subreaches")
    columns = "start_km", "end_km", "wall_class", "wall_status", "shape_status"
    assert [tuple(row[key] for key in columns) for row in rows] == [
        (0, 0.1, None, "not_required", "pass"),
        (0.1, 0.2, "Double sheet-pile wall", "pass", "not_required"),
        (0.2, 0.3, None, "not_required", "pass"),
    ]
    page = next((tmp_path / "report").glob("*.html")).read_text(encoding="utf-8")
    assert "Pp·lp" in page and 'class="alert"' not in page


def test_findings_are_those_of_the_same_wall_in_a_file_on_the_boring_s_soils():
    log = [boring(150, ((5, "sand"), (14, "clay"), (60, "gravel")), y=-70, collar=10)]
    ours = by_check(at_wall(screened(borings=log)))
    ground = zip((5, -4, -50), ("sand", "clay", "gravel"))
    layers = [{"bottom_z_m": z_m, "soil": soil, **rivers.TESTED[soil]} for z_m, soil in ground]
    wall = KINDS[0].read(Keys({**WALL, "discharge_m3_s": 300, "layers": layers}, "wall"))
    for finding in KINDS[0].check(wall).findings:
        assert ours[finding.check].status == finding.status
        assert ours[finding.check].value == pytest.approx(finding.value)


def test_erosion_at_a_wall_is_unchecked():
    section = at_wall(screened()).worst.cut.section
    scoured = {"segment": "1", "velocity_m_s": 6, "berm_width_m": 0, "deepest_bed_z_m": -2}
    result = check_section(section.with_inputs("erosion", scoured))
    assert {f.status for f in findings_of("erosion", result.findings)} == {"no_data"}
    assert (result.status, check_section(section).status) == ("no_data", "pass")
    wall = at_wall(screened(("erosion",), design=[{**DESIGN, "discharge_m3_s": 300, **scoured}]))
    assert (wall.group_status("erosion"), wall.status) == ("no_data", "no_data")


def test_no_earth_check_decides_and_earthquakes_are_not_cleared():
    section = at_wall(screened()).worst.cut.section
    result = check_section(section, groups=("seepage", "shape", "erosion", "seismic"))
    others = {f.status for f in result.findings if not f.check.startswith("wall_")}
    assert others == {"not_required", "no_data"} and result.status == "no_data"
    assert check_section(section, groups=("seepage",)).status == "pass"
    assert check_section(edited(section, "phi_deg", 2, 10)).status == "fail"
    wall = at_wall(screened(("seismic",)))
    assert (wall.group_status("seismic"), wall.stage("seismic")) == ("no_data", None)


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"kind": "特殊堤"}, "kind"),
        ({"embedment_m": None}, "embedment_m is missing"),
        ({"width_m": 0}, "width_m is missing"),
        ({"tie_depth_m": 9}, "tie_depth_m"),
    ],
)
def test_without_sound_dimensions_there_is_no_data(changes, named):
    wall = at_wall(screened(lines=lines(**changes)))
    assert {finding.status for finding in wall.findings} == {"no_data"}
    assert named in wall.governing.reason
    assert (wall.subreach.start_km, wall.subreach.end_km) == (0.1, 0.2)


def test_without_a_boring_there_is_no_data_but_a_low_crest_still_fails():
    assert at_wall(screened(borings=())).status == "no_data"
    low = at_wall(screened(borings=(), lines=lines(crest_z_m=12.9)))
    assert (low.status, low.governing.check, low.margin) == ("fail", "wall_crest", 0)


def test_crest_is_held_to_the_freeboard_where_the_high_water_is_highest():
    design = [
        {**DESIGN, "km": km, "hwl_m": 12.8 + 2.2 * km, "discharge_m3_s": 300} for km in (0, 1)
    ]
    finding = at_wall(screened(design=design)).governing
    assert (finding.check, finding.status, finding.limit) == ("wall_crest", "fail", 0.8)
    assert finding.value == pytest.approx(14 - 13.24, abs=0.002)


def test_a_dem_that_shows_no_levee_gives_only_the_land():
    def without_wall(x, y):
        return np.where(
            (x > 100) & (x < 200), np.minimum(rivers.ground(x, y), 9.5), rivers.ground(x, y)
        )

    given = {
        "dem": [raster(without_wall, east=350)],
        "lines": lines(ground_z_m=None, embedment_m=18),
    }
    result = screened(**given)
    assert [each.status for each in result.screened.subreaches] == ["pass"] * 3
    creep = by_check(at_wall(result))["wall_creep"]
    assert creep.value == pytest.approx((18 + 8 / 3 + 17.5) / 5.3, rel=1e-6)
    assert (
        creep.basis == "assumed" and "= 9.5, from the ground" in at_wall(result).worst.cut.assumed
    )


def test_an_earth_levee_borrows_no_survey_of_a_wall():
    result = screened(survey=[survey(150)])
    assert [each.status for each in result.screened.subreaches] == ["no_data", "pass", "no_data"]


def test_a_boring_that_ends_above_the_tips_clears_no_wall():
    wall = at_wall(screened(borings=[boring(150, ((15, "sand"),), y=-70, collar=10)]))
    assert wall.status == "no_data" and "ends at level -5.00 m" in wall.governing.reason


def test_an_earth_levee_without_ground_has_no_wall_to_check():
    statuses = [s.group_status("wall") for s in screened(survey=[survey(150)]).screened.subreaches]
    assert statuses == ["not_required", "pass", "not_required"]


def marked(**fields):
    layer, feedback = rivers.layer(centerline(**fields)), Feedback()
    walls = read_walls(layer, Frame(layer, flat_earth), feedback)
    return [wall.keys for wall in walls], feedback.warnings


@pytest.mark.parametrize(
    ("fields", "walls", "warned"),
    [
        ({"kind": "本堤", "structure": "土堤", "type": "Levee", "walls": "no"}, [], False),
        ({"構造": "パラペット", "種別": "特殊堤"}, [], False),
        ({"kind": "L"}, [], True),
        ({"type": 12}, [], True),
        ({"構造": "コンクリート護岸"}, [], True),
        ({"kind": "完成堤", "種別": "特殊堤"}, [{}], False),
        ({"kind": "特殊堤", "形式": "逆Ｔ型", "洗掘深": 0}, [{"kind": "inverted_t_wall"}], False),
        ({"kind": 3, "tie_depth_m": 1}, [{"tie_depth_m": 1}], True),
    ],
)
def test_words_for_the_kind(fields, walls, warned):
    found, warnings = marked(**fields)
    assert (found, bool(warnings)) == (walls, warned)


def test_a_word_that_may_mean_a_wall_is_refused():
    with pytest.raises(InputError, match=r"row 1.*'重力式擁壁'"):
        marked(種別="重力式擁壁")
    with pytest.raises(InputError, match="several kinds"):
        marked(kind="L型", 構造="二重壁")


def test_merged_and_split_subreaches_keep_their_own_walls():
    whole = merged([each.sectioned for each in screened().screened.subreaches], 2)
    layer = rivers.layer(*rows_of(subreaches_table([whole.subreach])))
    (stored,) = read_subreaches(layer, Frame(layer, flat_earth))
    pieces = [p.subreach for p in split(replace(whole, subreach=stored), [0.05, 0.15], "abc")]
    assert [each.class_in("wall") for each in pieces] == ["", *["Double sheet-pile wall"] * 2]
    assert [json.loads(each.walls or "[]") for each in pieces] == [
        [],
        [{"start_km": 0.1, "end_km": 0.15, **WALL}],
        [{"start_km": 0.15, "end_km": 0.2, **WALL}],
    ]


def test_japanese_fields_and_their_units():
    fields = {ALL_KEYS[key].japanese: value for key, value in WALL.items() if key != "kind"}
    fields["タイ材断面積(cm2)"] = fields.pop("タイ材断面積") / 100
    line = centerline(end=0.3, 堤防形式="二重矢板", 腹起し形式="連続梁", **fields)
    (wall,) = rivers.river(lines=[line], survey=SURVEYS)[0].levees[0].walls
    assert wall.keys == {**WALL, "wale": "continuous"}
    for key, field in DIMENSIONS.items():
        cut = ALL_KEYS[key].japanese.encode("cp932")[:10].decode("cp932", "ignore")
        assert meanings(cut, tuple(DIMENSIONS.values())) == {field}
    with pytest.raises(InputError, match="riverside_"):
        rivers.river(lines=lines(riverside_=9), survey=SURVEYS)


def test_the_steps_own_layers_carry_the_walls():
    inputs = rivers.inputs(lines(), SAND, survey=SURVEYS)

    def river_on(table, **changes):
        layer = rivers.layer(*rows_of(table, **changes))
        return River(layer, inputs, flat_earth, Options(), Feedback())

    whole = rivers.river(lines=lines(), borings=SAND, survey=SURVEYS)[0].segment()
    parts = river_on(reaches_table(whole)).subdivide(whole)
    assert [(part.start_km, part.end_km) for part in parts] == [(0, 0.1), (0.1, 0.2), (0.2, 0.3)]
    assert json.loads(parts[1].walls) == [{"start_km": 0.1, "end_km": 0.2, **WALL}]
    cuts = river_on(subreaches_table(parts)).cut(parts)
    assert [cut.section.inputs_of("wall") for cut in cuts] == [None, WALL, None]
    assert river_on(subreaches_table(parts), walls=None).cut(parts)[1].section is None
    with pytest.raises(InputError, match="cut short"):
        river_on(subreaches_table(parts), walls=parts[1].walls[:254])
