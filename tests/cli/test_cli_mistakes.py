"""A beginner's slips on the command line are answered with what to do."""

from pathlib import Path

import pytest

from teibo.cli.main import main

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.mark.parametrize(
    ("command", "file", "hint"),
    [
        ("section", "structures/l_wall.json", "give it to teibo structure"),
        ("strengthen", "structures/sabo_dam.json", "give it to teibo structure"),
        ("structure", "with_works.json", "give it to teibo section"),
        ("danger", "structures/dams.csv", "not a section file"),
        ("section", "missing.csv", "there is no such file"),
        ("structure", "missing.json", "there is no such file"),
    ],
)
def test_a_file_of_another_kind_is_named_for_what_it_is(command, file, hint, capsys):
    assert main([command, str(EXAMPLES / file), "--lang", "en"]) == 2
    assert hint in capsys.readouterr().err


def test_a_missing_flag_is_not_buried_under_the_settings(capsys):
    with pytest.raises(SystemExit):
        main(["screen", "--centerline", "levees.shp", "--lang", "en"])
    assert capsys.readouterr().err.splitlines() == [
        "usage: teibo screen --centerline F --design F",
        "teibo screen --help says more.",
        "teibo screen: error: the following arguments are required: --design",
    ]
