"""Messages: what keeps them, and what stored ids can and cannot do."""

import copy
import json
import pickle
from dataclasses import asdict

import numpy as np
import pytest
from sections import levee

from teibo.core.base.language import join_text, listed, sentences, speaking, tr
from teibo.core.base.message_ids import in_language, restored, with_ids
from teibo.core.base.terms import soil_name, term
from teibo.core.checks.findings import Finding
from teibo.core.errors import InputError
from teibo.core.formats.section_files import read_section, write_section
from teibo.core.io.tables import plain_fields, table
from teibo.core.river.overlays import RiverFeature
from teibo.core.section.file import section_from_dict


def row(number=3):
    return tr("row {number}", number=number)


def through_json(text):
    return json.loads(json.dumps(with_ids({"text": text})))


@pytest.mark.parametrize(
    ("make", "english", "japanese"),
    [
        (row, "row 3", "3 行目"),
        (lambda: row(np.int64(4)), "row 4", "4 行目"),
        (lambda: row("Pass"), "row Pass", "Pass 行目"),
        (lambda: row("{number}"), "row {number}", "{number} 行目"),
        (lambda: row(InputError(row())), "row row 3", "3 行目 行目"),
        (lambda: listed(["Clay", term("clay").lower(), 2]), "Clay, clay, 2", "Clay、粘性土、2"),
        (lambda: "B-1: " + row() + "!", "B-1: row 3!", "B-1: 3 行目!"),
        (lambda: tr("; ").join(["a", row()]), "a; row 3", "a；3 行目"),
        (lambda: join_text("\n", ["a\nb", row()]).strip().splitlines()[2], "row 3", "3 行目"),
        (lambda: sentences(tr("{setting}.", setting="a"), "", "b"), "a. b", "a。b"),
        (lambda: soil_name("silty_sand"), "silty_sand", "細粒分の多い砂質土"),
        (
            lambda: RiverFeature(listed(["/a, b/c.csv", row()])).cited(),
            "c.csv, row 3",
            "c.csv、3 行目",
        ),
        (lambda: copy.copy(pickle.loads(pickle.dumps(row()))), "row 3", "3 行目"),
        (lambda: asdict(Finding("", "", 0, 0, "", row(), ""))["reason"], "row 3", "3 行目"),
    ],
)
def test_a_message_is_said_again_in_either_language(make, english, japanese):
    for first, second, wanted in (("en", "ja", japanese), ("ja", "en", english)):
        with speaking(first):
            stored = through_json(make())
        with speaking(second):
            assert restored(stored) == {"text": wanted}
            assert in_language(restored(stored), first) == {"text": stored["text"]}


def nested(depth, wrap):
    message = "x"
    for _ in range(depth):
        message = wrap(message)
    return message


REPEATING = "{file}: it holds several layers ({layers}); name one, as '{file}|layername={first}'"


@pytest.mark.parametrize(
    "message",
    [
        {"id": "row {number}", "values": {"number": "4"}},
        {"id": "row {n}", "values": {"n": "3"}},
        {"id": "{n.__class__}", "values": {"n": "3"}},
        {"id": "{n:9999999999}", "values": {"n": "3"}},
        {"id": "row {number}", "values": {"other": "3"}},
        {"id": "row {number}", "values": {"number": 3}},
        {"id": "row {number}", "values": 3},
        {"id": ["row {number}"]},
        {"values": {}},
        ["eval", "1"],
        ["lower", "a", "b"],
        ["join"],
        [[]],
        ["join", "x" * 10**6, *[""] * 10**5],
        nested(5000, lambda inner: ["lower", inner]),
        nested(39, lambda m: {"id": REPEATING, "values": {"file": m, "layers": "", "first": ""}}),
        "row 3",
        7,
    ],
    ids=lambda _: "",
)
def test_the_stored_text_stands_against_any_other_id(message):
    sound = {"id": "Pass"}
    with speaking("ja"):
        found = restored({"a": "row 3", "b": "Pass", "message_ids": {"a": message, "b": sound}})
    assert found == {"a": "row 3", "b": "満足"}


def test_a_table_holds_plain_text():
    fields = plain_fields({"reason": str, "message_ids": str})
    first, second = table("", fields, [{"reason": row()}, {"reason": "Pass"}]).rows
    assert type(first["reason"]) is str
    assert json.loads(first["message_ids"]) == {
        "reason": {"id": "row {number}", "values": {"number": "3"}}
    }
    assert second == {"reason": "Pass", "message_ids": None}


def test_a_section_file_keeps_its_messages_until_they_are_edited(tmp_path):
    data, path = {**levee(), "warnings": [row(1), row(2)]}, tmp_path / "a.json"
    write_section(section_from_dict(data), path)
    path.write_text(path.read_text("utf-8").replace("row 2", "row two"), "utf-8")
    with speaking("ja"):
        section = read_section(path)
    assert section.warnings == ("1 行目", "row two")
    write_section(section, path)
    assert path.read_text("utf-8").count("message_ids") == 1
    assert read_section(path).warnings == ("row 1", "row two")
