"""Gives an open layer one of the map styles, in the current language."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from typing import Any

from qgis.core import (
    QgsEditorWidgetSetup,
    QgsMapLayer,
    QgsProviderRegistry,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QThreadPool
from qgis.PyQt.QtXml import QDomDocument

from ..core.base.language import input_error, tr
from ..core.report.structure_layers import structure_qml
from ..core.results.aliases import FIELDS, alias
from ..core.styles.layers import layer_qml, value_map

_held_renderers: list[Any] = []


def hold_renderers(layers: Iterable[Any]) -> None:
    """Keep their symbols' expressions alive for as long as any thread may be drawing with them.

    A drawing thread shares each expression with the layer, and `QgsExpression::detach` gives up its
    share before it has made its own copy. QGIS crashes if the layer is restyled or removed just
    then. A clone of the renderer is one more sharer.
    """
    if not QThreadPool.globalInstance().activeThreadCount():
        _held_renderers.clear()
    _held_renderers.extend(layer.renderer().clone() for layer in layers if layer.renderer())


def apply_style(layer: Any, kind: str, style: str = "verdict") -> None:
    """`kind` is the layer's name in a result. The user's own fields and forms are kept."""
    document = QDomDocument()
    document.setContent(layer_qml(kind, style))
    hold_renderers([layer])
    category = QgsMapLayer.StyleCategory
    done, cause = layer.importNamedStyle(
        document, category.Symbology | category.Labeling | category.MapTips
    )
    if not done:
        raise input_error(
            "{layer}: the style was not applied ({cause})", layer=layer.name(), cause=cause
        )
    apply_aliases(layer, kind)
    layer.emitStyleChanged()
    layer.triggerRepaint()


def apply_aliases(layer: Any, kind: str = "") -> None:
    """Names for the fields and for their codes. What is stored does not change."""
    for index, field in enumerate(layer.fields().names()):
        if field in FIELDS:
            layer.setFieldAlias(index, alias(field, kind))
        if names := value_map(kind, field):
            layer.setEditorWidgetSetup(index, QgsEditorWidgetSetup("ValueMap", {"map": names}))


def store_structure_style(name: str, fields: Sequence[str]) -> None:
    """In a sink that has been closed, if it is a GeoPackage."""
    path = QgsProviderRegistry.instance().decodeUri("ogr", name).get("path", "")
    if path.lower().endswith(".gpkg") and os.path.isfile(path):
        stored = QgsVectorLayer(name, "", "ogr")
        style_structures(stored, fields)
        save = getattr(stored, "saveStyleToDatabaseV2", stored.saveStyleToDatabase)
        save(tr("Standard style"), "", True, "")


def style_structures(layer: Any, fields: Sequence[str]) -> None:
    kinds = QgsWkbTypes.GeometryType
    drawn = [kinds.PointGeometry, kinds.LineGeometry, kinds.PolygonGeometry]
    dimension = drawn.index(layer.geometryType()) if layer.geometryType() in drawn else None
    document = QDomDocument()
    document.setContent(structure_qml(fields, dimension))
    layer.importNamedStyle(document)
