"""A new group's fields are read, offered and labelled with no edit outside its declaration."""

import json
import subprocess
import sys

from teibo.core.river.fields import WORK_DIMENSIONS
from teibo.core.section.works.catalog import MEASURES

# A process of its own, since the tables' fields are gathered as their modules load.
SCRIPT = """
import json, sys
from pathlib import Path
from teibo.core.checks import groups
from teibo.core.checks.findings import Criterion
from teibo.core.checks.group import Group, RiverInputs
from teibo.core.io.field import Field
from teibo.core.io.units import COUNT, LENGTH
from teibo.core.river.inputs import LayerInput

DEPTH = Field("burrow_depth_m", "巣穴深さ", LENGTH, (0, 5))
TRAPS = Field("trap", "わな名"), Field("catches", "捕獲数", COUNT)
column = Field("burrow_ratio", label="Burrow over width")
criterion = Criterion("burrow", "Burrows", "<", "none", column=column)
river = RiverInputs(None, None, (DEPTH,), (LayerInput("traps", "Traps", "table", "", TRAPS),))
groups.GROUPS["moles"] = Group("moles", "Moles", (criterion,), None, None, river=river)
groups.CRITERIA["burrow"] = criterion

from teibo.core.commands.templates import write_templates
from teibo.core.commands.text_tables import read_as_text
from teibo.core.errors import InputError
from teibo.core.io.records import records
from teibo.core.results.aliases import alias, shown
from teibo.core.river.design.table import read_profile
from teibo.core.steps.inputs import LAYER_INPUTS

def read(text):
    path = Path(sys.argv[1], "typed.csv")
    path.write_text(text, "utf-8")
    return read_as_text(path)

try:
    refusal = read_profile(read("km,巣穴深さ\\n1,80"), [DEPTH])
except InputError as error:
    refusal = str(error)
write_templates(sys.argv[1])
traps = records(read("調査,令和7年\\nわな名,捕獲数\\nA,3"), TRAPS)
print(json.dumps({
    "design": read_profile(read("距離標,巣穴深さ(cm)\\n1,80"), [DEPTH])[0].values,
    "refusal": refusal,
    "under a title": [list(map(row.value, TRAPS)) for row in traps],
    "picked": DEPTH in LAYER_INPUTS["design"].columns,
    "labels": [alias("burrow_ratio"), alias("moles_status"), shown("moles_status", "no_data")],
}))
"""


def test_a_new_group_s_fields(tmp_path):
    done = subprocess.run([sys.executable, "-c", SCRIPT, tmp_path], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    found = json.loads(done.stdout)
    assert "is outside 0 to 5 m; if it is in cm, write 0.8" in found.pop("refusal")
    assert found == {
        "design": {"burrow_depth_m": 0.8},
        "under a title": [["A", 3]],
        "picked": True,
        "labels": ["Burrow over width", "Moles verdict", "No data"],
    }
    assert "burrow_depth_m (巣穴深さ)" in (tmp_path / "design.csv").read_text("utf-8-sig")
    assert (tmp_path / "traps.csv").read_text("utf-8-sig") == "trap (わな名),catches (捕獲数)\n"


def test_every_dimension_of_a_measure_has_its_field():
    keys = {each.key for measure in MEASURES.values() for each in measure.dimensions}
    assert keys == {field.key for field in WORK_DIMENSIONS}
