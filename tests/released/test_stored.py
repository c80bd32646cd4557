"""Files that earlier releases wrote keep their content and verdicts. They are never written again.

`stored/0.1.0` is of that release: a result of the river in `inputs`, with all groups, a wall,
works, decisions and answers; section files from `--sections`; its example structures; its template
of decisions filled in, and the result's table of them exported. `verdicts.csv` is what its
`teibo section` and `teibo structure` found. The other files are older.
"""

import json

import pytest
from released.interface import RIVER, RIVER_FLAGS
from released.stored_files import (
    RESULTS,
    SECTIONS,
    STORED,
    assert_reported_as_stored,
    copy_of,
    released_verdicts,
)
from rivers import rows_of, teibo

from teibo.core.formats.section_files import read_section, write_section
from teibo.core.section.file import section_from_dict, section_to_dict

pytestmark = pytest.mark.reuses_answers

AS_RELEASED = ("--cover-margin-m", 0)  # with a held edge: docs/seepage.md, "The landside edge"


def succeeded(*words):
    done = teibo(*words)
    assert done.returncode == 0, done.stderr
    return done.stdout


def verdicts(found):
    own = {f["check"]: [f["status"], f["value"], f["limit"], f["basis"]] for f in found["findings"]}
    return {"all": [found["status"], None, None, found["basis"]], **own}


def assert_holds(whole, part, where="file"):
    """Keys may have been added, at any depth."""
    if isinstance(part, dict):
        for key, value in part.items():
            assert key in whole, f"{where}.{key}"
            assert_holds(whole[key], value, f"{where}.{key}")
    elif isinstance(part, list):
        assert len(whole) == len(part), where
        for ours, theirs in zip(whole, part):
            assert_holds(ours, theirs, where)
    else:
        assert whole == part, where


@pytest.mark.parametrize("name", SECTIONS)
def test_a_section_file_is_read_and_written_whole(name, tmp_path):
    stored, again = RIVER / f"sections/{name}.json", tmp_path / "again.json"
    write_section(read_section(stored), again)
    assert_holds(json.loads(again.read_text("utf-8")), json.loads(stored.read_text("utf-8")))


@pytest.mark.parametrize("name", SECTIONS)
def test_a_section_file_keeps_its_verdicts(name, tmp_path):
    data, held = (
        json.loads((RIVER / f"sections/{name}.json").read_text("utf-8")),
        tmp_path / "h.json",
    )
    held.write_text(json.dumps({**data, "landside_edge": "held"}))
    found = verdicts(json.loads(succeeded("section", held, *AS_RELEASED, "--json")))
    expected = released_verdicts(name)
    if name == "L1_0.300":  # the search now ends on finer slices, and finds a slightly worse circle
        released, now = expected["slip_landside"][1].expected, found["slip_landside"][1]
        assert 0.99 * released < now <= released
        expected["slip_landside"][1] = now
    assert found == expected


@pytest.mark.parametrize(
    ("file", "sizes"),
    [
        ("0.1.0/structures/double_sheet_pile.json", {"embedment_m": 10.2, "width_m": 5.1}),
        ("0.1.0/structures/l_wall.json", {"riverside_cutoff_m": 4.8, "base_width_m": 2.1}),
        ("structure-1.json", {"upstream_slope": 0.41, "wing_downstream_slope": 0.35}),
    ],
)
def test_a_structure_file_keeps_its_verdicts_and_sizes(file, sizes):
    found = json.loads(succeeded("structure", STORED / file, "--json"))
    stored = json.loads((STORED / file).read_text("utf-8"))
    assert (found["name"], found["kind"]) == (stored["name"], stored["kind"])
    assert verdicts(found) == released_verdicts(stored["kind"])
    assert found["sizing"]["dimensions"] == sizes


@pytest.mark.parametrize(
    ("name", "texts"),
    [
        (RESULTS[0], ("全面改築済み", "三軸試験", "Beside the school", "孔-3", "Pp·lp", "12.00 m")),
        (RESULTS[1], ("全面改築済み", "密度試験")),
        (RESULTS[2], ("depth 4 m",)),
    ],
    ids=RESULTS,
)
def test_a_result_keeps_its_verdicts_decisions_and_answers(name, texts, tmp_path):
    result = copy_of(name, tmp_path)
    before = result.read_bytes()
    succeeded("report", result, "--out", tmp_path)
    assert result.read_bytes() == before
    page = assert_reported_as_stored(result, tmp_path)
    assert [each for each in texts if each not in page] == []
    assert "not yet worked out" not in page


@pytest.mark.parametrize("name", RESULTS)
def test_the_sections_inside_a_result_are_read_whole(name, tmp_path):
    rows = rows_of(copy_of(name, tmp_path), "section_files")
    stored = [
        json.loads(row[key]) for row in rows for key in ("json", "built_json") if row.get(key)
    ]
    assert stored
    for data in stored:
        assert_holds(json.loads(json.dumps(section_to_dict(section_from_dict(data)))), data)


@pytest.mark.parametrize(
    "name", ["decisions-template.csv", "decisions-exported.csv", "result.gpkg"]
)
def test_decisions_have_the_same_effect_on_a_new_run(name, tmp_path):
    old, new = copy_of(RESULTS[0], tmp_path), tmp_path / "new.gpkg"
    given = old if name == old.name else RIVER / name
    succeeded("screen", *RIVER_FLAGS, "--decisions", given, "--out", new)

    def decided(path):
        keys = [
            "action",
            "bank",
            "km",
            "start_km",
            "end_km",
            "alpha1",
            "reason",
            "layer",
            "key",
            "value",
            "applied",
        ]
        parts = rows_of(path, "subreaches")
        files = {row["section_id"]: row["json"] for row in rows_of(path, "section_files")}
        return {
            "decisions": [[row[key] for key in keys] for row in rows_of(path, "decisions")],
            "split": any(row["end_km"] == pytest.approx(0.95) for row in parts),
            "merged": (parts[0]["subreach_id"], round(parts[0]["end_km"], 3)),
            "alpha": [parts[0][key] for key in ("alpha1", "fs_required", "alpha_reason")],
            "pinned": [row["section_id"] for row in parts if row["pinned"]],
            "edited": json.loads(files["L1_0.500"])["layers"][0]["c_kpa"],
        }

    assert decided(new) == decided(old)
    assert (decided(new)["edited"], decided(new)["pinned"]) == (33, ["L1_0.300"])
