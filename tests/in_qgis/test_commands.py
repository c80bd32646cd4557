"""A command that is declared in one place is offered by both shells, and does the same in each."""

import subprocess
import sys

import pytest
from qgis.core import QgsApplication, QgsProcessingException, QgsProcessingFeedback, QgsVectorLayer
from rivers import rows_of, write_csv

from teibo.cli.main import main
from teibo.core.commands.command import DONE, PREPARING, Command
from teibo.core.commands.listing import COMMANDS
from teibo.core.commands.parameters import Number, OutputTable, Switch, Vector
from teibo.core.io.tables import plain_fields, table

FIELDS = plain_fields({"km": float, "crest_z_m": float})


def raise_crests(given, host):
    step_m = -given.step_m if given.lower else given.step_m
    rows = [
        {"km": row.values["km"], "crest_z_m": float(row.values["crest_z_m"]) + step_m}
        for row in host.layer("crests").features
    ]
    host.write_tables({"output": table("raised", FIELDS, rows)})
    host.say(f"{len(rows)} crests moved")
    return DONE


TOY = Command(
    name="raise",
    algorithm="raise_crests",
    title="Raise the crests",
    group=PREPARING,
    help=("Adds the same height to every crest.",),
    parameters=(
        Vector("crests", "Crests", "A table with km and crest_z_m.", required=True),
        Number("step_m", "Step (m)", "100 % of it is added.", default=0.5, low=0, high=2),
        Switch("lower", "Lower them instead"),
        OutputTable("output", "Raised crests", flag="--out"),
    ),
    run=raise_crests,
)


@pytest.fixture(scope="module")
def toy(processing):
    provider = QgsApplication.processingRegistry().providerById("teibo")
    COMMANDS.append(TOY)
    provider.refreshAlgorithms()
    yield provider.algorithm("raise_crests")
    COMMANDS.remove(TOY)
    provider.refreshAlgorithms()


@pytest.fixture
def crests(tmp_path):
    rows = [{"km": 0, "crest_z_m": 10}, {"km": 0.2, "crest_z_m": 11}]
    return str(write_csv(tmp_path / "crests.csv", rows))


def test_both_shells_show_its_help(toy, capsys):
    def printed(*words):
        with pytest.raises(SystemExit):
            main([*words, "--help", "--lang", "en"])
        return " ".join(capsys.readouterr().out.split())

    assert "raise Raise the crests" in printed()
    assert (toy.displayName(), toy.group()) == ("Raise the crests", "Preparing inputs")
    keys = [each.name() for each in toy.parameterDefinitions()]
    assert keys == ["CRESTS", "STEP_M", "LOWER", "OUTPUT", "LANG"]
    usage = printed("raise")
    assert all(flag in usage for flag in ("--crests F", "--step-m X", "--lower", "--out F.gpkg"))
    for text in (*TOY.help, "A table with km and crest_z_m.", "100 % of it is added."):
        assert text in usage and text in toy.shortHelpString()


@pytest.mark.parametrize(
    ("flags", "parameters", "expected_m"),
    [
        ([], {}, [10.5, 11.5]),
        (["--step-m", "0"], {"STEP_M": 0}, [10, 11]),
        (["--step-m", "2", "--lower"], {"STEP_M": 2, "LOWER": True}, [8, 9]),
    ],
)
def test_both_shells_give_the_same_table(
    processing, toy, crests, tmp_path, capsys, flags, parameters, expected_m
):
    out, log = tmp_path / "out.gpkg", QgsProcessingFeedback()
    assert main(["raise", "--crests", crests, *flags, "--out", str(out)]) == 0
    given = {"CRESTS": QgsVectorLayer(crests), **parameters, "OUTPUT": "memory:"}
    made = processing.run(toy.id(), given, feedback=log)["OUTPUT"]
    expected = list(zip([0, 0.2], expected_m))
    assert [(row["km"], row["crest_z_m"]) for row in rows_of(out, "raised")] == expected
    assert [(row["km"], row["crest_z_m"]) for row in made.getFeatures()] == expected
    assert "2 crests moved" in capsys.readouterr().out and "2 crests moved" in log.textLog()


def test_both_shells_refuse_a_number_out_of_range(processing, toy, crests, capsys):
    assert main(["raise", "--crests", crests, "--step-m", "2.1", "--lang", "en"]) == 2
    assert "step_m is 2.1; it must be from 0 to 2" in capsys.readouterr().err
    with pytest.raises(QgsProcessingException, match="STEP_M"):
        processing.run(toy.id(), {"CRESTS": crests, "STEP_M": 2.1, "OUTPUT": "memory:"})


def test_the_floods_range_has_the_same_names_in_both_shells(processing, tmp_path):
    stages = [{"time_h": t, "stage_m": z} for t, z in enumerate([1, 2, 3, 4, 5, 5, 4, 3, 2, 1])]
    record = str(write_csv(tmp_path / "stage.csv", stages))
    rows = [{"km": km, "hwl_m": 5, "normal_level_m": 1} for km in (0, 1, 2)]
    design = str(write_csv(tmp_path / "old.csv", rows))
    words = ["flood", record, "--hwl", "5", "--normal-level", "1", "--design", design, "--out"]
    assert main([*words, str(tmp_path / "a"), "--km", "0.5", "1.5"]) == 0
    assert main([*words, str(tmp_path / "b"), "--from-km", "0.5", "--to-km", "1.5"]) == 0
    assert main([*words, str(tmp_path / "both"), "--km", "0", "1", "--to-km", "1.5"]) == 2
    given = {"RECORDS": [record], "HWL": 5, "NORMAL_LEVEL": 1, "DESIGN": design}
    given.update(FROM_KM=0.5, TO_KM=1.5, OUTPUT=str(tmp_path / "c"))
    processing.run("teibo:design_flood", given)
    (text,) = {(tmp_path / name / "design.csv").read_text("utf-8-sig") for name in "abc"}
    assert [line.endswith(",,,") for line in text.splitlines()[1:]] == [True, False, True]


NEW_GROUP = """
import os
from dataclasses import dataclass, replace
from teibo.core.base.settings import setting
from teibo.core.checks.groups import GROUPS
from teibo.core.river.inputs import LayerInput

@dataclass(frozen=True)
class Settings:
    burrow_depth_m: float = setting(0.3, "Deepest burrow (m)", 0, 2, hint="A deeper one fails.")

model, layer = GROUPS["erosion"], LayerInput("burrows", "Burrows", "table", "Where moles dig.")
river = replace(model.river, layers=(layer,), design_columns=())
GROUPS["moles"] = replace(model, name="moles", criteria=(), settings=Settings, river=river)

from qgis.core import QgsApplication
from teibo.cli.arguments import parser
from teibo.processing_provider.provider import TeiboProvider
from teibo.processing_provider.sources import SOURCE_KEYS

application, provider = QgsApplication([], False), TeiboProvider(models=False)
provider.refreshAlgorithms()
for name in ("screen_river", "check_inputs", "subdivide_reaches", "build_sections"):
    text = provider.algorithm(name).shortHelpString()
    assert "Where moles dig." in text and "A deeper one fails." in text, name
assert provider.algorithm("check_sections").parameterDefinition("BURROW_DEPTH_M").maximum() == 2
assert "BURROWS" in SOURCE_KEYS
words = "screen --centerline c --design d --burrows b --burrow-depth-m 1".split()
parsed = parser().parse_args(words)
assert (parsed.burrows, parsed.burrow_depth_m) == ("b", 1)
os._exit(0)
"""


def test_a_new_groups_layer_and_setting_reach_both_shells():
    """In a new process, since the list of groups is read when the commands are declared."""
    done = subprocess.run([sys.executable, "-c", NEW_GROUP], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
