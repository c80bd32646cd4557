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
sys.path.insert(0, _path)
os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [_path, os.environ.get("PYTHONPATH")]))
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(scope="session")
def shared():
    """Reference cases and real data, which belong to others and lie beside the checkout."""
    folder = ROOT.parent / "shared"
    if not (folder / "data").is_dir():
        pytest.skip("the reference data is not beside the checkout (../shared)")
    return folder
