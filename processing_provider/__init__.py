"""The Processing algorithms: QGIS layers in, the core, QGIS layers out."""
