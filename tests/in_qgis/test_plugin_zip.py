"""The zip, installed into a scratch profile and run by qgis_process."""

import configparser
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import rivers

from teibo.core import VERSION

ROOT = Path(__file__).resolve().parents[2]
PNG, GETTEXT = b"\x89PNG", b"\xde\x12\x04\x95"  # how such files begin


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    subprocess.run([sys.executable, ROOT / "scripts/build_zip.py", folder], check=True)
    with zipfile.ZipFile(folder / f"teibo-{VERSION}.zip") as opened:
        yield opened


def test_the_zip_meets_the_plugin_repositorys_rules(archive):
    names = archive.namelist()
    assert Path(archive.filename).stat().st_size < 25e6
    assert {name.split("/")[0] for name in names} == {"teibo"}
    assert not [name for name in names if re.search(r"/\.|__pycache__|__MACOSX|/tests/", name)]
    for name in names:  # all is text, but for the pictures and the compiled catalogs
        data = archive.read(name)
        assert data.startswith((PNG, GETTEXT)) or "\0" not in data.decode("utf-8"), name
    wanted = [ROOT / "LICENSE", ROOT / "i18n/ja.mo", *ROOT.glob("core/checks/*/ja.mo")]
    wanted += ROOT.glob("processing_provider/models/*.model3")
    assert {f"teibo/{path.relative_to(ROOT).as_posix()}" for path in wanted} <= set(names)

    metadata = configparser.ConfigParser()
    metadata.read_string(archive.read("teibo/metadata.txt").decode("utf-8"))
    general = metadata["general"]
    assert general["version"] == VERSION
    assert (general["qgisMinimumVersion"], general["qgisMaximumVersion"]) == ("3.22", "4.99")
    assert all(general[key] for key in ("name", "description", "about", "author"))


def test_the_zip_passes_the_repositorys_security_scan(archive, tmp_path):
    bandit = shutil.which("bandit") or shutil.which("bandit", path=ROOT / ".venv/bin")
    assert bandit, "scripts/lint installs bandit"
    archive.extractall(tmp_path)
    done = subprocess.run([bandit, "-q", "-r", tmp_path], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_zip_installs_and_screens_a_river(archive, tmp_path):
    plugins = tmp_path / "profile/profiles/default/python/plugins"
    archive.extractall(plugins)
    # Under another name, with the checkout off the path: only relative imports work here.
    (plugins / "teibo").rename(plugins / "levees")
    env = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    own = Path(sys.executable).parent
    env.update(QGIS_CUSTOM_CONFIG_PATH=str(tmp_path / "profile"), PATH=f"{own}:{os.defpath}")
    program = shutil.which("qgis_process.bin", path=own) or "qgis_process"

    def qgis_process(*arguments):
        done = subprocess.run(
            [program, *arguments], env=env, cwd=tmp_path, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout + done.stderr

    files = rivers.write_river(tmp_path)
    rivers.write_geojson(files["survey"], [rivers.survey(x) for x in (*range(50, 650, 50), 900)])
    rivers.write_csv(files["design"], [rivers.DESIGN, {**rivers.DESIGN, "km": 1, "hwl_m": 13.5}])
    qgis_process("plugins", "enable", "levees")
    given = [f"{name.upper()}={path}" for name, path in files.items()]
    log = qgis_process("run", "teibo:screen_river", "--", *given, "JOBS=2", "OUTPUT=out.gpkg")
    statuses = [row["status"] for row in rivers.rows_of(tmp_path / "out.gpkg", "subreaches")]
    assert statuses == ["pass", "fail", "no_data"]
    assert "did not start" not in log

    rivers.write_river(tmp_path)  # back to its three sections
    outputs = "paint_results:OUTPUT=model.gpkg", "paint_results:REPORT=report"
    qgis_process("run", "teibo:whole_river", "--", *given, "LANG=ja", *outputs)
    assert [
        row["status"] for row in rivers.rows_of(tmp_path / "model.gpkg", "subreaches")
    ] == statuses
    assert "不満足" in (tmp_path / "report/report.html").read_text("utf-8")
