"""A real QGIS, without a screen. These tests fail, and never skip, where there is none."""

import os
import sys
import tempfile
from pathlib import Path

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
_profile = tempfile.TemporaryDirectory(prefix="teibo-qgis-")
os.environ["QGIS_CUSTOM_CONFIG_PATH"] = _profile.name


@pytest.fixture(scope="session")
def processing():
    """QGIS's `processing` module, with the plugin loaded."""
    from qgis.core import QgsApplication

    application = QgsApplication([], True)
    application.initQgis()
    sys.path.append(str(Path(application.pkgDataPath(), "python/plugins")))
    import processing
    from processing.core.Processing import Processing

    import teibo

    Processing.initialize()
    plugin = teibo.classFactory(None)
    plugin.initProcessing()
    yield processing
    plugin.unload()
    assert application.processingRegistry().providerById("teibo") is None
