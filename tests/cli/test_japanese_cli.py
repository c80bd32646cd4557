"""The command line in Japanese."""

import argparse
import json
import os
import re
from pathlib import Path

import pytest
from rivers import flags, rows_of, teibo, write_river

from teibo.cli.main import main
from teibo.core.base.language import language

SECTION = str(Path(__file__).parents[2] / "examples/clay_levee_on_sand.json")
COMMANDS = ("demo", "screen", "section", "borings", "flood", "template")
KANA = re.compile("[ぁ-ん]")


def columns(text):
    """Shift_JIS takes one byte for each column of a terminal."""
    return len(text.encode("cp932"))


def stopped(capsys, *argv):
    with pytest.raises(SystemExit) as stop:
        main(argv)
    return stop.value.code, "".join(capsys.readouterr())


@pytest.mark.parametrize("command", COMMANDS)
def test_help_is_japanese_and_fits_the_terminal(command, capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    status, text = stopped(capsys, command, "--help", "--lang", "ja")
    assert (status, text) == stopped(capsys, "--lang=ja", command, "-h")
    assert status == 0 and text.startswith(f"使い方: teibo {command}") and "オプション:" in text
    assert not re.search(r"\b(the|and|of|is|options|arguments)\b", text)
    for line in text.splitlines():
        assert columns(line) <= 80
        assert not re.search("^ *[、。）］」]|[（［「]$", line)


def test_the_usage_lines_are_aligned(capsys):
    first, second = stopped(capsys, "screen", "--lang", "ja", "-h")[1].splitlines()[:2]
    assert columns(first.split("[")[0]) == len(second) - len(second.lstrip())


@pytest.mark.parametrize(
    ("argv", "cause"),
    [
        ([], "次の引数を指定してください: COMMAND"),
        (["screen"], "次の引数を指定してください: --centerline, --design"),
        (["scren"], "'scren' は指定できません"),
        (["demo", "--fast"], "認識できない引数があります: --fast"),
        (["flood", "--hwl", "high"], "引数 --hwl: 'high' は数値"),
        (["flood", "--hwl"], "値を 1 つ指定してください"),
        (["flood", "--km", "1"], "値を 2 個指定してください"),
    ],
)
def test_a_wrong_argument_is_explained_in_japanese(argv, cause, capsys):
    status, text = stopped(capsys, "--lang", "ja", *argv)
    assert status == 2 and "エラー: " in text and cause in text


@pytest.mark.parametrize("words", [["--lang", "fr"], ["--lang"]])
def test_an_unknown_language_is_refused(words, capsys):
    status, text = stopped(capsys, "demo", *words)
    assert status == 2 and "argument --lang" in text


def test_one_call_leaves_no_language_to_the_next(capsys, monkeypatch):
    refused = ["borings", "absent.xlsx"]
    with monkeypatch.context() as patch:
        patch.setenv("TEIBO_LANG", "ja")
        assert main(refused) == 2 and "見つかりません" in capsys.readouterr().err
    stopped(capsys, "--lang", "ja", "--help")
    assert language() == "en" and argparse._.__module__ == "gettext"
    assert main(refused) == 2 and "no such file" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("teibo_lang", "words", "start"),
    [("", [], "使い方"), ("en", [], "usage"), ("ja", ["--lang", "en"], "usage")],
)
def test_the_flag_goes_before_teibo_lang_and_that_before_the_locale(teibo_lang, words, start):
    env = {**os.environ, "TEIBO_LANG": teibo_lang, "LC_ALL": "ja_JP.UTF-8", "PYTHONUTF8": "1"}
    assert teibo(*words, "--help", env=env).stdout.startswith(start)


def test_a_sections_verdicts_stand_in_one_column(capsys):
    assert main(["section", SECTION, "--lang", "ja"]) == 0
    verdict = re.compile("(  .+?  )(満足|不満足|照査不要|データ不足) ")
    found = list(filter(None, map(verdict.match, capsys.readouterr().out.splitlines())))
    assert len(found) >= 5 and len({columns(each[1]) for each in found}) == 1


def test_json_keeps_its_keys_and_codes(capsys):
    def printed(code):
        assert main(["section", SECTION, "--json", "--lang", code]) == 0
        data = json.loads(capsys.readouterr().out)
        findings = [(each["check"], each["status"], each["value"]) for each in data["findings"]]
        return list(data), data["status"], findings

    assert printed("ja") == printed("en")


def test_a_river_gets_the_same_verdicts_in_japanese(tmp_path, capsys):
    given = list(map(str, flags(write_river(tmp_path))))
    found = {}
    for code in ("en", "ja"):
        out = tmp_path / f"{code}.gpkg"
        assert main(["screen", *given, "--out", str(out), "--jobs=1", "--lang", code]) == 0
        found[code] = [(row["status"], row["end_km"]) for row in rows_of(out, "subreaches")]
        assert bool(KANA.search(capsys.readouterr().out)) == (code == "ja")
    assert found["ja"] == found["en"]
    assert {status for status, _ in found["ja"]} == {"pass", "fail", "no_data"}
