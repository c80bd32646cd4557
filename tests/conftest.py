"""Makes this checkout importable as `teibo`, whatever its folder is called."""

import atexit
import os
import shutil
import sys
import tempfile
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]

_path = tempfile.mkdtemp(prefix="teibo-path-")
atexit.register(shutil.rmtree, _path, ignore_errors=True)
Path(_path, "teibo").symlink_to(ROOT, target_is_directory=True)
sys.path[:0] = [_path, str(ROOT / "tests/helpers")]
os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [_path, os.environ.get("PYTHONPATH")]))
os.environ["XDG_CACHE_HOME"] = str(Path(_path, "cache"))
os.environ["TEIBO_LANG"] = "en"
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("TEIBO_TEST_SHARED", _path)

collect_ignore = ["in_window"]  # they run inside QGIS: see in_window/run.py


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_protocol(item):
    from sharing import reusing

    marker = item.get_closest_marker("reuses_answers")
    with reusing(marker is not None and marker.args != (False,)):
        yield


@pytest.fixture(scope="session")
def shared():
    """Reference cases and real data, which belong to others and lie beside the checkout."""
    folder = ROOT.parent / "shared"
    if not (folder / "data").is_dir():
        pytest.skip("the reference data is not beside the checkout (../shared)")
    return folder


@pytest.fixture(scope="session")
def demo():
    """The folder in which `teibo demo` has run. Copy it before changing anything."""
    from rivers import teibo
    from sharing import made_once

    def make(folder):
        done = teibo("demo", folder / "例題 river")
        assert done.returncode == 0, done.stderr

    return made_once("demo", make) / "例題 river"


@pytest.fixture(scope="session")
def shirakawa(shared):
    """The real river's inputs, and its result from the command line."""
    from rivers import flags, teibo
    from sharing import made_once

    folder = shared / "data/shirakawa"
    files = {
        "centerline": folder / "centerline.geojson",
        "design": folder / "design.csv",
        "default_soils": folder / "default_soils.csv",
        "survey": shared / "data/cross_sections/shirakawa_8909090001CalcData.geojson",
    }

    def make(out):
        done = teibo("screen", *flags(files), "--checks", "seepage", "--out", out / "result.gpkg")
        assert done.returncode == 0, done.stderr

    return files, made_once("shirakawa", make) / "result.gpkg"
