"""Sub-reaches by the levee's type, height, bed and length; and no slivers among them."""

import numpy as np
import pytest
import rivers
from rivers import DESIGN, boring, centerline, flat_earth, raster, subreaches, survey
from shapely.geometry import LineString, box

from teibo.core.base.feedback import Feedback
from teibo.core.commands.screening import screen
from teibo.core.errors import InputError
from teibo.core.river.settings import RiverSettings
from teibo.core.river.stretches import SectionCut
from teibo.core.steps.ground_changes import ground_changes_km
from teibo.core.steps.layers import read_reaches, read_subreaches
from teibo.core.steps.painting import paint
from teibo.core.steps.river import Options, River
from teibo.core.steps.sectioned import automatic_subreaches, merged, split
from teibo.core.steps.tables import reaches_table, subreaches_table

SHAPE = [{**DESIGN, "discharge_m3_s": 300}]
SAND = ((4, "sand"), (20, "sand"))


def ends_m(parts):
    return [round(1000 * each.end_km) for each in parts]


def shape_verdicts(**given):
    inputs = rivers.inputs(design=SHAPE, **given)
    return screen(inputs, flat_earth, Options(groups=("shape",)), Feedback()).screened.subreaches


def typed(word, start=0.4, end=0.6, field="levee_type"):
    middle = centerline(start=end, end=start, **{field: word})
    return [centerline(end=start), middle, centerline(start=end)]


def weir(x, y, start=400, end=600):
    """The crest is 1 m under the high water."""
    return np.minimum(rivers.ground(x, y), np.where((x >= start) & (x <= end), 12, 99))


@pytest.mark.parametrize(
    ("word", "kind"),
    [
        *((code, code) for code in ("provisional", "overflow", "ring", "training", "separation")),
        *(("Super", "super"), ("高規格堤防", "super"), ("越流堤", "overflow"), ("囲繞堤", "ring")),
        *(("導流堤", "training"), ("背割堤", "separation"), ("暫定堤防", "provisional")),
    ],
)
def test_only_ordinary_and_provisional_levees_are_checked(word, kind):
    field = "levee_type" if word.isascii() else "堤防種別"
    found = shape_verdicts(lines=typed(word, field=field), survey=[survey(200), survey(800)])
    assert ends_m(each.subreach for each in found) == [400, 600, 1000]
    assert [each.subreach.levee_type for each in found] == ["ordinary", kind, "ordinary"]
    middle = "pass" if kind == "provisional" else "no_data"
    assert [each.status for each in found] == ["pass", middle, "pass"]
    assert found[1].group_status("shape") == middle
    assert ("do not cover" in found[1].governing.reason) == (middle == "no_data")


@pytest.mark.parametrize(
    "ground",
    [{"dem": [raster(weir)]}, {"survey": [survey(x, weir) for x in (20, 400, 500, 600)]}],
    ids=["dem", "survey"],
)
def test_an_overflow_levee_raises_no_alarm_on_itself_or_beside_it(ground):
    found = shape_verdicts(lines=typed("overflow"), **ground)
    assert [each.status for each in found] == ["pass", "no_data", "pass"]
    assert found[1].governing.check == "levee_type"
    assert "fail" in {each.status for each in shape_verdicts(lines=typed("provisional"), **ground)}


def test_a_low_crest_that_runs_on_past_an_overflow_levee_still_fails():
    inputs = rivers.inputs(
        typed("overflow", 0.4, 0.53), dem=[raster(lambda x, y: weir(x, y, end=560))]
    )
    found = screen(inputs, flat_earth, Options(), Feedback()).screened.subreaches
    (low,) = (each for each in found if each.subreach.start_km < 0.55 < each.subreach.end_km)
    assert low.governing.check == "overtopping"


def test_a_low_crest_that_runs_on_past_any_boundary_fails_both_sides():
    history = [{"start_km": 0, "end_km": 0.53, "history": "new"}]
    found = rivers.screened(dem=[raster(lambda x, y: weir(x, y, 480, 560))], history=history)
    assert [row["governing"] for row in found["subreaches"]] == ["overtopping"] * 2


@pytest.mark.parametrize(("field", "word"), [("levee_type", "overflw"), ("種別", "第1越流堤")])
def test_a_type_that_is_not_understood_is_refused(field, word):
    with pytest.raises(InputError, match=f"row 2: levee_type is '{word}'; use one of ordinary"):
        rivers.river(lines=typed(word, field=field))


def as_layer(table, **changes):
    pairs = zip(table.rows, table.coordinates)
    return rivers.layer(*({**row, **changes, "at": LineString(xy)} for row, xy in pairs))


def test_types_go_through_the_steps_layers_and_may_be_edited_there():
    inputs = rivers.inputs(typed("越流堤"), survey=[survey(200)])

    def along(layer):
        return River(layer, inputs, flat_earth, Options(), Feedback())

    reaches = as_layer(reaches_table(along(inputs.layers["centerline"]).segment()))
    second = along(reaches)
    table = subreaches_table(second.subdivide(read_reaches(reaches, second.frame)))
    for changes, checked in (({}, [0.2, 0.8]), ({"levee_type": "ring"}, [])):
        third = along(layer := as_layer(table, **changes))
        cuts = third.cut(read_subreaches(layer, third.frame))
        assert len(cuts) == 3 and [cut.km for cut in cuts if cut.section] == checked


def test_a_type_keeps_its_own_km_through_a_merge_and_a_split():
    whole = merged(
        [e.sectioned for e in shape_verdicts(lines=typed("ring"), survey=[survey(200)])], 1
    )
    pieces = split(whole, [0.3, 0.41, 0.7], "abcd")
    assert [p.subreach.levee_type for p in pieces] == ["ordinary", "ring", "ring", "ordinary"]


def lowered(by_m, where):
    """The land behind the levee is lower, and its slope goes on down."""

    def surface(x, y):
        behind = np.maximum(14 - (np.abs(y) - 63) / 3, 10 - by_m * where(x))
        return np.where(np.abs(y) > 63, behind, rivers.ground(x, y))

    return surface


def levee_survey(x, height_m=4.0, bed_m=21.0):
    y = [-160, -63 - 3 * height_m, -63, -57, -45, -45 + bed_m, -42 + bed_m, 100]
    z = [14 - height_m, 14 - height_m, 14, 14, 10, 10, 7, 7]
    return {"at": LineString([(x, *each) for each in zip(y, z)])}


@pytest.mark.parametrize(
    ("change", "settings", "expected"),
    [
        ({"height_m": 4.9}, {}, [1000]),
        ({"height_m": 5.1}, {}, [500, 1000]),
        ({"height_m": 5.1}, {"height_change_m": 1.2}, [1000]),
        ({"bed_m": 50}, {}, [1000]),  # 2 × 22 + 10 = 54, to the middle of the low bank
        ({"bed_m": 56}, {}, [500, 1000]),
        ({"bed_m": 56}, {"bed_change_m": 20}, [1000]),
        ({"bed_m": 0.1}, {}, [500, 1000]),
    ],
)
def test_a_marked_change_between_surveys_ends_a_subreach_halfway(change, settings, expected):
    surveys = [levee_survey(x, **(change if x > 500 else {})) for x in (200, 400, 600, 800)]
    assert (
        ends_m(subreaches(options=Options(RiverSettings(**settings)), survey=surveys)) == expected
    )


@pytest.mark.parametrize("step_m", [430, 500, 585])
@pytest.mark.parametrize("side", [-1, 1])
def test_on_a_dem_the_higher_levee_keeps_all_its_own_length(step_m, side):
    dem = raster(lowered(2, lambda x: side * (x - step_m) > 0))
    end_m, _ = ends_m(subreaches(dem=[dem]))
    assert 0 <= side * (step_m - end_m) <= 10


def test_a_dem_s_noise_and_one_odd_profile_cut_nothing():
    pit, random = lowered(2, lambda x: np.abs(x - 300) < 20), np.random.default_rng(1)
    noisy = raster(lambda x, y: pit(x, y) + random.normal(0, 0.15, x.shape))
    assert ends_m(subreaches(dem=[noisy])) == [1000]


@pytest.mark.parametrize(
    ("length_m", "longest_m", "expected"),
    [
        (1000, 1000, [1000]),
        (1010, 1000, [500, 1010]),
        (2600, 1000, [900, 1700, 2600]),
        (2600, 3000, [2600]),
    ],
)
def test_a_long_subreach_is_cut_halfway_between_sections(length_m, longest_m, expected):
    found = subreaches(
        options=Options(RiverSettings(longest_piece_m=longest_m)),
        lines=[centerline(end=length_m / 1000)],
        survey=[survey(x) for x in range(0, length_m, 200)],
    )
    assert ends_m(found) == expected


@pytest.mark.parametrize(
    ("history_to_m", "expected"),
    [
        (505, [(500, 1.3), (600, 1.6), (1000, 1.4)]),
        (519, [(500, 1.3), (600, 1.6), (1000, 1.4)]),
        (521, [(500, 1.3), (521, 1.5), (600, 1.6), (1000, 1.4)]),
        (495, [(495, 1.3), (600, 1.6), (1000, 1.4)]),
        (605, [(500, 1.3), (600, 1.5), (1000, 1.4)]),
    ],
)
def test_between_two_near_boundaries_the_stricter_side_wins(history_to_m, expected):
    found = subreaches(
        survey=[survey(500)],
        history=[{"start_km": 0, "end_km": history_to_m / 1000, "history": "simple"}],
        landforms=[{"code": 10704, "at": box(500, -70, 600, -50)}],
    )
    assert list(zip(ends_m(found), (each.fs_required for each in found))) == expected


def crowded(seed):
    """Inputs of every kind, whose boundaries lie within metres of three places."""
    random = np.random.default_rng(seed)

    def near(*places_m):
        spread_m = random.choice([2, 12, 35])
        return [float(np.clip(m + random.uniform(-spread_m, spread_m), 1, 999)) for m in places_m]

    def span():
        return sorted(near(*random.choice([10, 300, 500, 990], 2, replace=False)))

    facts = {key: span() for key in ("landform", "new", "revetment", "type")}
    facts.update(damage=near(350)[0], sluice=near(320)[0], borings=near(100, 300, 700))
    facts["kind"] = random.choice(["overflow", "provisional"])
    km = {
        key: dict(zip(("start_km", "end_km"), np.divide(facts[key], 1000)))
        for key in ("new", "revetment", "type")
    }
    heights = dict(zip((100, *near(400, 600), 900), random.choice([4, 5.5], 4)))
    return facts, {
        "lines": typed(facts["kind"], *km["type"].values()),
        "design": SHAPE,
        "survey": [levee_survey(x, height_m) for x, height_m in heights.items()],
        "borings": [boring(x, log) for x, log in zip(facts["borings"], (rivers.SAFE, SAND, SAND))],
        "landforms": [
            {"code": 10704, "at": box(facts["landform"][0], -70, facts["landform"][1], -50)}
        ],
        "history": [{**km["new"], "history": "new"}],
        "revetments": [{**km["revetment"], "slope": "riverside"}],
        "damage": [{"km": facts["damage"] / 1000}],
        "crossings": [{"bank": "left", "km": facts["sluice"] / 1000}],
    }


@pytest.mark.parametrize("seed", range(25))
def test_boundaries_that_nearly_meet_leave_no_sliver_and_lose_no_caution(seed):
    facts, given = crowded(seed)
    river, feedback = rivers.river(**given)
    made = river.subdivide(river.segment())
    parts = automatic_subreaches(made, river.cut(made), feedback)
    painted = paint(parts, {}, river.groups).subreaches
    own = [part.subreach for part in parts]
    assert [0, *(each.end_km for each in own)] == [*(each.start_km for each in own), 1]
    assert min(each.end_km - each.start_km for each in own) > 0.01999

    def inside(key, x):
        return facts[key][0] < x < facts[key][1]

    edges_m = [m for key in ("landform", "new", "revetment", "type") for m in facts[key]]
    edges_m += [
        facts["sluice"] + 20,
        facts["sluice"] - 20,
        facts["damage"] + 50,
        facts["damage"] - 50,
    ]
    edges_m += [*np.convolve(facts["borings"], [0.5, 0.5])]
    edges_m += [x + reach_m for x in facts["borings"] for reach_m in (-200, 200)]
    for x in (x for x in np.arange(0.7, 1000) if np.abs(np.subtract(edges_m, x)).min() > 0.6):
        each = next(each for each in painted if x <= 1000 * each.subreach.end_km)
        checks, sections = {f.check for f in each.findings}, [s.cut.section for s in each.sections]
        assert each.subreach.alpha1 >= (1.0 if inside("new", x) else 1.2)
        assert each.subreach.alpha2 >= 1.1 * (
            inside("landform", x) or abs(x - facts["damage"]) < 50
        )
        assert "crossing" in checks or abs(x - facts["sluice"]) > 20
        if inside("type", x) and facts["kind"] == "overflow":
            assert "levee_type" in checks
        elif not any(s.cut.missing and "cover" not in s.cut.missing for s in each.sections):
            bored = min(facts["borings"], key=lambda at: abs(at - x))
            soils = {f"B{bored}/-60"} if abs(bored - x) < 200 else None
            assert any(
                bool(s.inputs_of("shape").get("revetments")) == inside("revetment", x)
                and (soils <= {boring.name for boring in s.borings} if soils else s.no_data)
                for s in filter(None, sections)
            ), x


@pytest.mark.parametrize("seed", range(60))
def test_changes_of_ground_leave_no_sliver_and_shrink_no_stricter_stretch(seed):
    random, line = np.random.default_rng(seed), rivers.river(survey=[survey(500)])[0].lines[0]
    places_m = np.sort(random.choice([10, 300, 330, 990], 9) + random.uniform(-10, 10, 9))
    strictness = random.integers(0, 3, 9)
    grounds = np.array(["no_levee", "levee", "no_ground"])[strictness]
    cuts = [SectionCut("", "", "", "left", m / 1000, None, g) for m, g in zip(places_m, grounds)]
    found_m = 1000 * np.array([0, *ground_changes_km(line, cuts, 20), 1])
    assert np.diff(found_m).min() > 19.99
    homes = np.searchsorted(found_m, places_m)
    for x in np.arange(0.5, 1000):
        nearest = np.abs(places_m - x).argmin()
        assert strictness[homes == np.searchsorted(found_m, x)].max() >= strictness[nearest]


def test_the_shortest_length_holds_in_official_km_too():
    line = {**centerline(), "end_km": 0.8}
    landforms = [{"code": 10704, "at": box(500, -70, 522, -50)}]
    found = subreaches(lines=[line], survey=[survey(500)], landforms=landforms)
    assert found[1].end_km - found[1].start_km == pytest.approx(0.02, abs=1e-5)
