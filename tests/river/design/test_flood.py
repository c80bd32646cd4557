"""Stage records, the envelope method, and recorded floods."""

import json
import random
from contextlib import suppress
from datetime import datetime

import numpy as np
import pytest
from fuzzing import damaged
from scipy.optimize import linprog
from user_tables import read_csv, table_from_rows

from teibo.cli.main import main
from teibo.core.base.feedback import Feedback
from teibo.core.errors import InputError
from teibo.core.river.design.conditions import DesignConditions, flood
from teibo.core.river.design.envelope import Wave, adapted, envelope
from teibo.core.river.design.recorded import (
    StageRecord,
    on_normal_level,
    recorded_flood,
    recorded_wave,
)
from teibo.core.river.design.stage_records import read_stage_records
from teibo.core.river.design.stage_table import table_readings
from teibo.core.river.design.table import read_design
from teibo.core.river.settings import RiverSettings

pytestmark = pytest.mark.old_libraries

# Over a normal level of 1 m: a high, short flood and a low, long one.
SHARP = [(0, 1), (10, 5), (14, 5), (22, 1)]
BROAD = [(0, 1), (10, 2), (40, 1)]


def record(points, step_h=1.0):
    t_h = np.arange(points[0][0], points[-1][0] + step_h / 2, step_h)
    return StageRecord("gauge", t_h, np.interp(t_h, *np.array(points, float).T))


def built(*waves, hwl_m=5, normal_m=1):
    feedback = Feedback()
    records = [each if isinstance(each, StageRecord) else record(each) for each in waves]
    return envelope(records, hwl_m, normal_m, feedback), "\n".join(feedback.warnings)


def dat(days, title="時刻水位月表", station="301"):
    head = [f"{title}検索結果", "観測所名,試", f"観測所記号,{station}", "#", "#日付,1時データ"]
    head.append("".join(f",{hour}時," for hour in range(1, 25)))
    rows = [
        day + "".join(f",{cell}" if "," in str(cell) else f",{cell:8.2f}, " for cell in cells)
        for day, cells in days.items()
    ]
    return "\r\n".join([*head, *rows, ""]).encode("cp932")


def read(tmp_path, *contents, **options):
    paths = [tmp_path / f"{number}.csv" for number in range(len(contents))]
    for path, content in zip(paths, contents):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    feedback = Feedback()
    return read_stage_records(paths, feedback, **options), "\n".join(feedback.warnings)


def run(*words):
    return main(["flood", *map(str, words)])


def test_a_trapezoid_is_its_own_envelope():
    found, warnings = built(SHARP)
    assert found.wave == Wave(5, 1, 10, 4, 0.5)
    assert "Only one flood" in warnings


def test_each_flood_decides_its_own_part():
    found, warnings = built(BROAD, SHARP)
    # 40 h at the base and 4 h at the top; the fall of 4 m takes 8 h.
    assert (found.wave, warnings) == (Wave(5, 1, 28, 4, 0.5), "")
    assert found.area_m_h == pytest.approx(88) == found.wave.area_m_h


def test_an_envelope_that_stops_short_holds_the_high_water_for_an_hour():
    found, warnings = built(SHARP, hwl_m=9)
    assert found.wave == Wave(9, 1, 5, 1, 0.5)
    assert "4.00 m under the design high water" in warnings


def test_a_slow_fall_enlarges_the_wave():
    found, warnings = built(BROAD)
    assert found.wave == Wave(5, 1, 1, 1, 0.034)
    assert "larger than the envelope" in warnings


def test_the_line_is_the_least_that_covers_every_flood():
    rng = np.random.default_rng(1)
    levels_m = np.linspace(1, 5, 401)
    for _ in range(15):
        waves = [
            list(zip(np.arange(7) * rng.integers(2, 9), [1, *rng.uniform(1.9, 5.5, 5).round(2), 1]))
            for _ in range(3)
        ]
        # Counted in steps of 0.002 h, and solved as a linear programme.
        samples = [np.sort(record(wave, 0.002).z_m) for wave in waves]
        hours = np.max([len(z) - np.searchsorted(z, levels_m - 1e-9) for z in samples], 0) * 0.002
        share = (levels_m - 1) / 4
        best = linprog([2, 2], -np.column_stack([1 - share, share]), -hours, bounds=(1, None))
        found, _ = built(*waves)
        assert found.area_m_h == pytest.approx(best.fun, abs=0.05)
        assert (found.line_h(levels_m) > hours - 0.02).all()
        assert found.wave.area_m_h >= found.area_m_h - 1e-6


def test_a_long_record_holds_several_floods_and_ripples():
    ripple = [(300, 1), (350, 1.3), (400, 1)]
    found, _ = built([*SHARP, *((t + 100, z) for t, z in BROAD), *ripple])
    assert [each.peak_m for each in found.floods] == [5, 2]
    assert found.wave == Wave(5, 1, 28, 4, 0.5)


def test_missing_readings_do_not_shorten_a_flood():
    whole = record(SHARP)
    kept = ~np.isin(whole.t_h, [0, 1, 4, 5, 6, 21, 22])
    found, warnings = built(StageRecord("gauge", whole.t_h[kept], whole.z_m[kept]))
    assert found.wave.total_h >= 22
    assert "no reading for 4 h after hour 3" in warnings
    assert "its start is missing, below 1.80 m" in warnings


@pytest.mark.parametrize(
    ("points", "levels", "cause"),
    [
        (SHARP[:3], (5, 1), "less than half of its rise or its fall"),
        (SHARP, (105, 101), "check the gauge zero"),
        (SHARP, (2, 1), "far above"),
        (SHARP, (1, 5), "must be above the normal level"),
        (SHARP, (float("nan"), 1), "must be above the normal level"),
        ([(0, 1), (10, 5), (3000, 1)], (5, 1), "limit of 2000 h"),
        ([(0, 1), (1, 30), (2, 1)], (30, 1), "false reading"),
    ],
)
def test_floods_that_are_refused(points, levels, cause):
    with pytest.raises(InputError, match=cause):
        built(points, hwl_m=levels[0], normal_m=levels[1])


def test_adapting_keeps_peak_total_and_fall():
    wave = Wave(5, 1, 28, 4, 0.5)
    assert adapted(wave, 15, 11) == Wave(15, 11, 28, 4, 0.5)
    assert adapted(wave, 16, 10) == Wave(16, 10, 24, 4, 0.5)
    assert adapted(wave, 12, 10) == Wave(12, 10, 32, 4, 0.5)
    assert adapted(wave, 30, 10) == Wave(30, 10, 1, 4, 0.5)


def test_monthly_files_join_up(tmp_path):
    january = dat({"2023/01/31": [1] * 22 + ["2.00,*", 3]})
    february = dat({"2023/02/01": [4, "0.00,$", "-9999.00,-", ",#", *[1] * 20]})
    (found,), warnings = read(tmp_path, february, january, gauge_zero_m=10)
    by_time = {found.when(t_h): z_m for t_h, z_m in zip(found.t_h, found.z_m)}
    assert (found.start, len(by_time)) == (datetime(2023, 1, 31, 1), 45)
    assert list(by_time.items())[22:26] == [
        ("2023-01-31 23:00", 12),
        ("2023-02-01 00:00", 13),
        ("2023-02-01 01:00", 14),
        ("2023-02-01 05:00", 11),
    ]
    assert "1 readings are provisional" in warnings


@pytest.mark.parametrize(
    "text",
    [
        "time,stage_m\n2020-07-04T23:00,1\n2020-07-05T00:00,2\n2020-07-05T01:00,1.5",
        "観測所名,試\n日時,水位(cm)\n2020/7/4 23:00,100\n2020/7/4 24:00,200\n2020/7/5 1:00,150",
        "年月日,時刻,水位,流量\n2020年7月4日,23時,1,9\n,24時,2,9\n2020年7月5日,1時,1.5,9",
        "date,level\n44016.958333,1\n44017,2\n44017.041667,1.5",
        "date;level\n2020070501;1,5\n2020070424;2\n2020070423;1\n2020070502;欠測",
        "日時,水位,フラグ\n2020/7/4 23:00,1,\n2020/7/5,2,\n2020/7/5 1:00,1.5,\n2020/7/5 2:00,0,$",
    ],
)
def test_tables_with_dates(tmp_path, text):
    (found,), _ = read(tmp_path, text)
    assert found.start == datetime(2020, 7, 4, 23)
    assert (found.t_h.tolist(), found.z_m.tolist()) == ([0, 1, 2], [1, 2, 1.5])


def test_a_workbook_keeps_dates_as_days():
    layer = table_from_rows("book", [["日時", "水位"], [44016.5, 1.0], [44016.541666667, 2.0]])
    (readings,) = table_readings(layer, (), False)
    assert (readings.dated, readings.levels_m) == (True, {44016 * 24 + 12: 1, 44016 * 24 + 13: 2})


def test_columns_against_elapsed_time_are_floods(tmp_path):
    text = "経過時間(分),S57,H10\n0,1,1\n30,2,3\n60,1,2\n90,-9999,1"
    (first, second), _ = read(tmp_path, text, columns=["S57", "H10"])
    assert (first.t_h.tolist(), second.z_m.tolist()) == ([0, 0.5, 1], [1, 3, 2, 1])


DAY = {"2023/01/31": [1] * 24}


@pytest.mark.parametrize(
    ("contents", "cause"),
    [
        ([dat(DAY, "時刻流量月表")], "a discharge table"),
        ([dat(DAY, "日水位年表")], "a daily table"),
        ([dat(DAY), dat(DAY, station="302")], "different stations"),
        ([dat(DAY), dat({"2023/01/31": [2] * 24})], "different stages for 2023-01-31 01:00"),
        ([dat({"2023/01/31": [1] * 23})], "line 7: a day has 24 pairs"),
        ([dat({"2023/02/30": [1] * 24})], "line 7: '2023/02/30' is no day"),
        ([dat({"2023/01/31": ["1,?"] * 24})], "flag '\\?' at hour 1"),
        (["time,流量\n0,1\n1,2"], "discharge or rain, not stage"),
        (["date,stage\n2020-01-01,1\n2020-01-02,2\n2020-01-03,1"], "daily"),
        (["date,A水位,B水位\n2020-01-01 01:00,1,1"], "name the column"),
        (["時刻,水位\n23:00,1\n0:00,2"], "row 3: the time '0:00' is before"),
        (["time,stage\n01/02/2020 03:00,1"], "row 2: the time .* is not a time"),
        (["時刻,水位\n0,1\n0.0417,2\n0.0833,1"], "may be in days"),
        (["t_h,水位(A.P.m)\n0,1"], "local datum"),
        (["t_h,stage\n0,1\n0,2"], "row 3: this time has two stages"),
    ],
)
def test_files_that_are_refused(tmp_path, contents, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, *contents)


def test_a_recorded_flood_is_carried_onto_a_section():
    wave = recorded_wave(record([(0, 1), *((t + 30, z) for t, z in SHARP), (80, 1)]))
    assert wave == [list(point) for point in SHARP]
    assert on_normal_level(wave, 10)[:, 1].tolist() == [10, 14, 14, 10]
    assert on_normal_level(wave, 10, 16)[:, 1].tolist() == [10, 16, 16, 10]
    with pytest.raises(InputError, match="no flood"):
        recorded_wave(record([(0, 1), (9, 1)]))


@pytest.mark.parametrize("water_table_m", [8, 12, 17])
@pytest.mark.parametrize(("toe_m", "rain_mm"), [(9, 0), (11.5, 200), (20, 200)])
def test_a_recorded_trapezoid_gives_the_loads_of_the_design_table(water_table_m, toe_m, rain_mm):
    design = DesignConditions("", ("left",), 0, 16, 10, rain_mm, rain_mm, 10, 4, 0.75)
    given = design, water_table_m, toe_m, RiverSettings()
    (river, rain), (expected, expected_rain) = recorded_flood(SHARP, *given), flood(*given)
    t_h = np.linspace(0, expected[-1, 0], 500)
    assert np.interp(t_h, *river.T) == pytest.approx(np.interp(t_h, *expected.T), abs=0.01)
    assert river[-1] == pytest.approx(expected[-1], abs=0.011)
    assert rain == pytest.approx(expected_rain, abs=0.011)


@pytest.fixture
def stages(tmp_path):
    paths = tmp_path / "sharp.csv", tmp_path / "broad.csv"
    for path, wave in zip(paths, (record(SHARP), record(BROAD))):
        path.write_text("t_h,z_m\n" + "\n".join(f"{t},{z}" for t, z in zip(wave.t_h, wave.z_m)))
    return [*paths, "--hwl", 5, "--normal-level", 1]


def test_the_command_fills_in_a_design_table(tmp_path, stages, capsys):
    design, out = tmp_path / "design.csv", tmp_path / "out"
    text = "距離標,計画高水位(cm),平水位,事前降雨量,計画降雨量,備考\n"
    text += "0k000,500,1,200,300,基準点\n1k000,800,2,200,300,"
    design.write_bytes(text.encode("cp932"))
    assert run(*stages, "--design", design, "--out", out, "--json") == 0
    result = json.loads(capsys.readouterr().out)
    assert result["river_t_h_z_m"] == [[0, 1], [28, 5], [32, 5], [40, 1]]
    table = read_csv(out / "design.csv")
    rows = [(row.km, row.hwl_m, row.rise_h, row.peak_h, row.fall_m_h) for row in read_design(table)]
    assert rows == [(0, 5, 28, 4, 0.5), (1, 8, 24, 4, 0.5)]
    assert table.features[0].values["備考"] == "基準点"
    assert (out / "flood.png").read_bytes().startswith(b"\x89PNG")
    assert "(40.00 + 4.00) / 2 x 4 = 88.00" in (out / "flood.txt").read_text("utf-8-sig")
    assert run(*stages, "--design", design, "--out", tmp_path) == 2
    assert "also an input" in capsys.readouterr().err
    assert design.read_bytes() == text.encode("cp932")


def test_rows_outside_the_range_keep_their_flood(tmp_path, stages, capsys):
    design = tmp_path / "old.csv"
    design.write_text("km,hwl_m,normal_level_m,fall (cm/h)\n0,5,1,30\n1,8,2,30")
    run(*stages, "--design", design, "--out", tmp_path, "--km", 0.5, 2)
    lines = (tmp_path / "design.csv").read_text("utf-8-sig").splitlines()
    assert lines[1:] == ["0,5,1,,,0.3", "1,8,2,24.0,4.0,0.5"]
    assert "1 rows had is replaced" in capsys.readouterr().err


def test_real_records(shared):
    folder = shared / "data/hydrographs"
    (moshiri,) = read_stage_records(list(folder.glob("moshiri*")), Feedback())
    assert (len(moshiri.z_m), moshiri.z_m[0], moshiri.z_m.max()) == (31 * 24, 321.52, 322.38)
    assert moshiri.when(moshiri.t_h[-1]) == "2023-02-01 00:00"
    for path in folder.glob("japan*"):
        with pytest.raises(InputError, match="discharge table"):
            read_stage_records([path], Feedback())
    (shirakawa,) = read_stage_records(list(folder.glob("shirakawa*")), Feedback())
    found, _ = built(shirakawa)
    assert found.floods[0].name.endswith("2012-07-12 11:00")
    # 30 h on record, and 0.22 m and 0.13 m still to go at the limbs' mean rates.
    assert found.base_h == pytest.approx(30 + 11 * 0.22 / 3.21 + 19 * 0.13 / 3.30)
    assert (found.wave.peak_h, found.wave.fall_m_h) == (1, 0.32)
    assert max(z_m for _, z_m in recorded_wave(shirakawa)) == 4.43


@pytest.mark.parametrize("kind", ["dat", "dated", "elapsed"])
def test_damaged_records(tmp_path, kind):
    rng, good, levels = random.Random(1), 0, record(SHARP).z_m.round(2).tolist()
    time = "2020/07/04 {}:00" if kind == "dated" else "{}"
    data = "\n".join(["time,水位", *(f"{time.format(t)},{z}" for t, z in enumerate(levels))])
    data = dat({"2023/01/31": [*levels, 1]}) if kind == "dat" else data.encode()
    for _ in range(300):
        with suppress(InputError):
            records, _ = read(tmp_path, damaged(rng, data))
            assert 2 < built(*records)[0].wave.total_h < 5000
            assert np.isfinite(on_normal_level(recorded_wave(records[0]), 0, 1)).all()
            good += 1
    assert 0 < good < 300
