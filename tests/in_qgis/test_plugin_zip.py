"""The zip, installed into a scratch profile and run by qgis_process."""

import configparser
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import rivers

from teibo.core import VERSION

ROOT = Path(__file__).resolve().parents[2]


def test_the_zip_installs_and_screens_a_river(tmp_path):
    subprocess.run([sys.executable, ROOT / "scripts/build_zip.py", tmp_path], check=True)
    plugins = tmp_path / "profile/profiles/default/python/plugins"
    with zipfile.ZipFile(tmp_path / f"teibo-{VERSION}.zip") as archive:
        names = archive.namelist()
        archive.extractall(plugins)
    assert {name.split("/")[0] for name in names} == {"teibo"}
    assert "teibo/LICENSE" in names
    assert not [name for name in names if "__pycache__" in name or "/tests/" in name]
    metadata = configparser.ConfigParser()
    metadata.read(plugins / "teibo/metadata.txt")
    assert metadata["general"]["version"] == VERSION

    # Under another name, with the checkout off the path: only relative imports work here.
    (plugins / "teibo").rename(plugins / "levees")
    env = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    env.update(QGIS_CUSTOM_CONFIG_PATH=str(tmp_path / "profile"), PATH=os.defpath)
    program = shutil.which("qgis_process.bin") or shutil.which("qgis_process")

    def qgis_process(*arguments):
        done = subprocess.run(
            [program, *arguments], env=env, cwd=tmp_path, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout + done.stderr

    files = rivers.write_river(tmp_path)
    rivers.write_geojson(files["survey"], [rivers.survey(x) for x in range(50, 1000, 50)])
    rivers.write_csv(files["design"], [rivers.DESIGN, {**rivers.DESIGN, "km": 1, "hwl_m": 13.5}])
    qgis_process("plugins", "enable", "levees")
    given = [f"{name.upper()}={path}" for name, path in files.items()]
    log = qgis_process("run", "teibo:screen_river", "--", *given, "JOBS=2", "OUTPUT=out.gpkg")
    statuses = [row["status"] for row in rivers.rows_of(tmp_path / "out.gpkg", "subreaches")]
    assert statuses == ["pass", "fail", "no_data"]
    assert "did not start" not in log
