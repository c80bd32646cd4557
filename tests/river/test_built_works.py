"""Works that are already built, laid along the river; and unit prices."""

from dataclasses import replace

import pytest
import rivers
from rivers import boring, centerline, layer
from shapely.geometry import LineString

from teibo.core.advice.strengthen.prices import read_prices
from teibo.core.errors import InputError
from teibo.core.section.works.catalog import Work

pytestmark = pytest.mark.old_libraries
PLACE = {"bank": "left", "start_km": 0.42, "end_km": 0.58}
DRAIN = {**PLACE, "measure": "drain", "width_m": 3}
BERM = {**PLACE, "measure": "berm_landside", "width_m": 5, "height_m": 1}


def river(*works, **more):
    return rivers.river(borings=[boring(500)], survey=[rivers.survey(500)], works=works, **more)


def repaired(made):
    cuts = made.cut(made.subdivide(made.segment()))
    return [cut for cut in cuts if cut.section and cut.section.works]


def test_they_end_subreaches_and_stay_on_their_own_bank():
    made, _ = river(DRAIN, lines=[centerline(), centerline("right")])
    own = [each for each in made.subdivide(made.segment()) if each.class_in("works")]
    assert [(s.bank, s.start_km, s.end_km) for s in own] == [
        ("left", pytest.approx(0.42), pytest.approx(0.58))
    ]
    assert [(cut.bank, cut.km) for cut in repaired(made)] == [("left", pytest.approx(0.5))]


def test_a_subreach_drawn_across_their_end_gets_a_section_without_them():
    plain, _ = rivers.river(borings=[boring(500)], survey=[rivers.survey(500)])
    whole = next(s for s in plain.subdivide(plain.segment()) if s.start_km < 0.5 < s.end_km)
    cuts = river(DRAIN)[0].cut([replace(whole)])
    assert {bool(cut.section.works) for cut in cuts} == {True, False}
    (inside,) = (cut for cut in cuts if cut.section.works)
    assert inside.soils_km == pytest.approx((0.42, 0.58))


@pytest.mark.parametrize(
    ("row", "work"),
    [
        (
            {
                "左右岸": "左岸",
                "始点": "0k420",
                "終点": "0k580",
                "対策工": "ドレーン工",
                "幅(cm)": 300,
            },
            Work("drain", {"width_m": 3}),
        ),
        ({**PLACE, "工法": "川表遮水工法", "矢板長": "6m"}, Work("cutoff", {"depth_m": 6})),
        (
            {**PLACE, "measure": "Cutoff", "depth_m": 6, "width_m": ""},
            Work("cutoff", {"depth_m": 6}),
        ),
        (
            {**PLACE, "工法": "押え盛土", "表裏": "川表側", "幅": 2, "高さ": 1, "測量反映": "無"},
            Work("berm_riverside", {"width_m": 2, "height_m": 1}),
        ),
        ({"measure": "paving", "at": LineString([(420, -61), (580, -61)])}, Work("paving")),
        (
            {**BERM, "slope": "1:4", "in_survey": "no"},
            Work("berm_landside", {"width_m": 5, "height_m": 1, "slope": 4}),
        ),
        (
            {**PLACE, "measure": "地盤改良", "表裏": "川表", "内端": -2, "改良幅": 8, "深さ": 9},
            Work("ground_improvement", {"side": -1, "from_x_m": -2, "to_x_m": 6, "depth_m": 9}),
        ),
    ],
)
def test_a_ledger_is_read_in_either_language(row, work):
    (cut,) = repaired(river(row)[0])
    assert cut.section.works == (work,)


def test_a_fill_is_added_once_and_not_where_the_survey_shows_it():
    assert repaired(river({**BERM, "in_survey": "有"})[0]) == []
    once = {**BERM, "in_survey": "no"}
    made, feedback = river(once, {**once, "width_m": 9})
    (cut,) = repaired(made)
    assert cut.section.landside_toe_x_m == pytest.approx(15 + 5)
    assert any("row 2: it overlaps" in text for text in feedback.warnings)


def test_one_that_does_not_fit_is_left_out_and_named():
    made, feedback = river({**DRAIN, "width_m": 45}, {**PLACE, "measure": "paving"})
    (cut,) = repaired(made)
    assert [work.measure for work in cut.section.works] == ["paving"]
    assert "row 1: left out of section" in cut.warnings and cut.warnings in feedback.warnings


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (BERM, "in_survey"),
        ({**DRAIN, "bank": ""}, "give its bank"),
        ({**DRAIN, "measure": "hedge"}, "measure is 'hedge'"),
        ({**DRAIN, "width_m": ""}, "width_m is blank"),
        ({**DRAIN, "thickness_m": 0.3}, "thickness_m '0.3' is outside 0.5"),
        ({**DRAIN, "end_km": 0.42}, "needs a length"),
        ({**PLACE, "measure": "cutoff", "長さ": 40}, "深さ"),
        ({**PLACE, "measure": "止水矢板", "設置位置": "川裏", "深さ": 6}, "other side"),
        ({**PLACE, "measure": "鋼矢板", "深さ": 6}, "landside or riverside"),
    ],
)
def test_a_bad_row_is_refused_by_name(row, cause):
    with pytest.raises(InputError, match=f"row 1: .*{cause}"):
        repaired(river(row)[0])


def test_a_drain_is_fitted_to_the_toe_that_a_later_row_moves():
    (cut,) = repaired(river({**DRAIN, "width_m": 16}, {**BERM, "in_survey": "no"})[0])
    assert [work.measure for work in cut.section.works] == ["berm_landside", "drain"]


def test_riverside_fill_counts_for_erosion_and_shape_even_without_a_boring():
    fill = {**PLACE, "measure": "表腹付け", "width_m": 6, "slope": 1.5, "in_survey": "no"}
    design = {**rivers.DESIGN, "segment": "2-2", "berm_width_m": 12, "discharge_m3_s": 900}
    made, _ = rivers.river(
        survey=[rivers.survey(500)],
        design=[design],
        works=[fill],
        revetments=[{**PLACE, "slope": "riverside"}],
    )
    (cut,) = repaired(made)
    erosion, shape = (cut.section.inputs_of(group) for group in ("erosion", "shape"))
    assert (erosion["berm_width_m"], erosion["revetments"], shape["revetments"]) == (6, [], [])
    assert "revetment is not counted" in cut.warnings


def test_prices_go_by_key_or_by_title():
    rows = {"Fill (m³)": 3, "pile_m2": "30", "well_m": ""}
    table = layer(*({"item": k, "単価(千円)": v} for k, v in rows.items()), crs=None)
    assert read_prices(table) == {"fill_m3": 3000, "pile_m2": 30000}


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([("gold", 1)], "item is 'gold'"),
        ([("fill_m3", -1)], "below 0"),
        ([("fill_m3", 1), ("fill", 2)], "has a price already"),
        ([("fill_m3", "")], "no prices"),
    ],
)
def test_bad_prices_are_refused(rows, cause):
    with pytest.raises(InputError, match=cause):
        read_prices(layer(*({"item": item, "price": price} for item, price in rows), crs=None))
