"""Results among a project's layers."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import (
    QgsFillSymbol,
    QgsHillshadeRenderer,
    QgsProviderRegistry,
    QgsRasterLayer,
    QgsVectorLayer,
)

from ..core.advice.fields import MAP_LAYERS, TITLES
from ..core.base.language import tr
from ..core.commands.result_file import RESULT_LAYERS
from ..processing_provider.reading import layer_names
from ..processing_provider.styling import apply_style

_RESULT_FIELDS = {"subreach_id", "seepage_status", "governing"}


def file_layers(project: Any, path: Path | None = None) -> list[tuple[Path, str, Any]]:
    """The project's layers of any GeoPackage, or of one: its path, the table, and the layer."""
    found = []
    for layer in project.mapLayers().values():
        if layer.providerType() == "ogr" and layer.isValid():
            uri = QgsProviderRegistry.instance().decodeUri("ogr", layer.source())
            source = Path(uri.get("path") or "")
            if source.suffix.lower() == ".gpkg" and path in (None, source.resolve()):
                found.append((source.resolve(), uri.get("layerName") or "", layer))
    return found


def result_paths(project: Any) -> list[Path]:
    return sorted(
        {
            path
            for path, table, layer in file_layers(project)
            if table == "subreaches" and set(layer.fields().names()) >= _RESULT_FIELDS
        }
    )


def add_result(project: Any, path: Path, title: str) -> Any:
    """Put a result on the map, unless it is there. Returns its new group, or None."""
    if path.resolve() in result_paths(project):
        return None
    group = project.layerTreeRoot().insertGroup(0, title)
    for table in ("crossings", "sections", "subreaches"):
        if table == "crossings" and table not in layer_names(str(path)):
            continue
        layer = QgsVectorLayer(f"{path}|layername={table}", tr(RESULT_LAYERS[table]), "ogr")
        apply_style(layer, table)
        _add(project, group, layer, expanded=table == "subreaches")
    return group


def show_answers(project: Any, path: Path, question: str) -> None:
    """Show the layers of this kind of advice and hide the others'. A blank hides all."""
    found = {table: layer for _, table, layer in file_layers(project, path)}
    root = project.layerTreeRoot()
    beside = root.findLayer(found["subreaches"]) if "subreaches" in found else None
    for kind, tables in MAP_LAYERS.items():
        for table in tables:
            if table not in found and kind == question:
                layer = QgsVectorLayer(f"{path}|layername={table}", tr(TITLES[table]), "ogr")
                if layer.isValid():
                    apply_style(layer, table)
                    project.addMapLayer(layer, False)
                    (beside.parent() if beside else root).insertLayer(0, layer)
            elif table in found and (node := root.findLayer(found[table])):
                node.setItemVisibilityChecked(kind == question)
                _expand(node, kind == question)


def shown_question(project: Any, path: Path) -> str:
    """The kind of advice whose layer is drawn; blank if none is."""
    for _, table, layer in file_layers(project, path):
        node = project.layerTreeRoot().findLayer(layer)
        for question, tables in MAP_LAYERS.items():
            if table in tables and node and node.isVisible():
                return question
    return ""


def add_example_background(project: Any, group: Any, folder: Path) -> None:
    landforms = QgsVectorLayer(str(folder / "landforms.geojson"), tr("Landforms"), "ogr")
    look = {"color": "230,190,90,80", "outline_color": "170,130,40,160"}
    landforms.renderer().setSymbol(QgsFillSymbol.createSimple(look))
    _add(project, group, landforms)
    dem = QgsRasterLayer(str(folder / "dem.tif"), tr("DEM"))
    dem.setRenderer(QgsHillshadeRenderer(dem.dataProvider(), 1, 315, 45))
    dem.renderer().setOpacity(0.3)
    _add(project, group, dem)


def _add(project: Any, group: Any, layer: Any, expanded: bool = False) -> None:
    project.addMapLayer(layer, False)
    _expand(group.addLayer(layer), expanded)


def _expand(node: Any, expanded: bool) -> None:
    node.setExpanded(True)  # the tree's view hears only of a change
    node.setExpanded(expanded)
