"""Damaged input is read soundly or refused with a message; nothing else may happen. Seeded."""

import json
import math
import random
import re
from contextlib import suppress

import pytest
from boring_files import DELIVERY, TABLE, entry, list_xml, log_xml, sample, spt, zipped
from fuzzing import damaged, junk
from user_tables import table_from_text

from teibo.core.borings.fields import SOIL
from teibo.core.borings.log import SOIL_CLASSES
from teibo.core.borings.reading import boring_json, read_borings
from teibo.core.borings.soil_names import classify
from teibo.core.errors import InputError
from teibo.core.io.layers import Feature, Layer
from teibo.core.io.records import records
from teibo.core.io.values import parse_km
from teibo.core.river.chainage.fields import KM

LOG = log_xml(
    spt(1, 5, 30)
    + spt(3, 50, 12)
    + entry("孔内水位", 孔内水位=2, 水位種別コード=12)
    + entry("透水試験", 上端深度=3, 下端深度=4, 透水係数="1E-3"),
    総掘進長=6,
    掘進角度=0,
)
TESTS = list_xml(sample(1, "B0521", 20, 0, 湿潤密度=1.7, 礫分=1, 砂分=9), sample(3, 透水係数=1e-5))


def check(found):
    for log in found.logs:
        json.dumps(boring_json(log), allow_nan=False)
        depths = [0, *(layer.bottom_depth_m for layer in log.layers)]
        assert len(depths) > 1
        assert depths == sorted(set(depths))
        assert all(0 <= test.n <= 300 for test in log.spt)
        assert all(0 <= value < math.inf for x in log.layers for value in x.constants.values())
    assert all(refused.file in refused.error for refused in found.refused)
    return len(found.logs)


def test_junk_in_the_fields_of_a_log(tmp_path):
    rng, read = random.Random(1), 0

    def swap(match):
        return junk(rng) if rng.random() < 0.08 else match[0]

    for _ in range(400):
        for name, text in (("BED.xml", LOG), ("STB.xml", TESTS)):
            (tmp_path / name).write_bytes(re.sub(r"(?<=>)[^<>\n]+(?=</)", swap, text).encode())
        read += check(read_borings([tmp_path]))
    assert 100 < read < 400


@pytest.mark.parametrize("name", ["a.xml", "a.csv", "a.zip"])
def test_damaged_bytes(tmp_path, name):
    rng, path, read = random.Random(2), tmp_path / name, 0
    data = {"a.xml": LOG.encode("cp932"), "a.csv": TABLE.encode()}.get(name)
    data = data or zipped(path, DELIVERY).read_bytes()
    may_raise = [InputError] if name == "a.csv" else []
    for _ in range(400):
        path.write_bytes(damaged(rng, data))
        with suppress(*may_raise):
            read += check(read_borings([path]))
    assert read > 0


def test_junk_tables():
    rng, read = random.Random(3), 0
    for _ in range(500):
        with suppress(InputError):
            layer = table_from_text("t", "".join(junk(rng) for _ in range(rng.randint(0, 12))))
            read += len(records(layer, optional=[KM, SOIL]))
    assert read > 0


def test_junk_cells_and_names():
    rng = random.Random(4)
    for _ in range(2000):
        value = junk(rng)
        (row,) = records(Layer("t", [Feature("row 2", {"km": value})]), [KM])
        for getter in (row.number, row.km, row.year, row.flag):
            with suppress(InputError):
                assert math.isfinite(getter(KM))
        assert classify(value, junk(rng), junk(rng))[0] in SOIL_CLASSES


def test_every_spelling_of_a_chainage_is_the_same_number():
    rng = random.Random(5)
    for metres in (rng.randint(-999, 400_000) for _ in range(500)):
        sign, (km, rest) = "-" * (metres < 0), divmod(abs(metres), 1000)
        for form in ("{}{}.{:03}", "{}{}.{:03}k", "{}{}k{:03}", "{}{}K+{:03}"):
            assert parse_km(form.format(sign, km, rest)) == metres / 1000
