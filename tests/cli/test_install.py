"""pip installs that work outside the checkout."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from rivers import flags, rows_of, write_river

ROOT = Path(__file__).resolve().parents[2]
pytest.importorskip("build", reason="installing is tested with the libraries from PyPI")


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_teibo_screens_a_river(tmp_path, source):
    if source == "wheel":
        shutil.copytree(
            ROOT, tmp_path / "any-name", ignore=shutil.ignore_patterns(".*", "build", "*-info")
        )
        run(sys.executable, "-m", "build", "--outdir", tmp_path / "dist", tmp_path / "any-name")
        package = next((tmp_path / "dist").glob("*.whl"))
    elif (ROOT / ".git").exists():
        package = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("this copy is not a git checkout")
    site = tmp_path / "site"
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--target", site, package)
    assert not (site / "teibo/tests").exists()

    outside = {"cwd": tmp_path, "env": {**os.environ, "PYTHONPATH": str(site)}}
    where = run(sys.executable, "-c", "import teibo; print(teibo.__file__)", **outside)
    assert where.startswith(str(site))
    command = site / "bin/teibo"
    run(command, "screen", *flags(write_river(tmp_path)), "--out", "out.gpkg", **outside)
    assert rows_of(tmp_path / "out.gpkg", "subreaches")[0]["status"] == "pass"
    examples = run(command, "section", ROOT / "examples", "--json", **outside).splitlines()
    assert [json.loads(line)["status"] for line in examples] == ["fail", "pass", "pass"]
