"""What needs no GIS does not wait for its libraries."""

import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
SCRIPT = """
import sys
sys.modules.update(dict.fromkeys(["geopandas", "rasterio", "matplotlib"]))
from teibo.cli.main import main
sys.exit(main(sys.argv[1:]))
"""


@pytest.mark.parametrize(
    "words",
    [
        ["--help"],
        ["section", EXAMPLES / "clay_levee_on_sand.json", "--checks", "shape"],
        ["structure", EXAMPLES / "structures/sabo_dam.json", "--no-sizing"],
    ],
)
def test_it_runs_without_the_slow_libraries(words):
    done = subprocess.run([sys.executable, "-c", SCRIPT, *words], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
