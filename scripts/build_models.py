#!/usr/bin/python3
"""Write the bundled models: `scripts/build_models.py [FOLDER]`, by default into the plugin.

Run it on QGIS 3.22, whose files every later version opens, and again when a parameter or its
wording changes.
"""

from __future__ import annotations

import importlib
import os
import sys
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingModelOutput,
    QgsProcessingModelParameter,
)
from qgis.PyQt.QtCore import QPointF, QSizeF

ROOT = Path(__file__).resolve().parents[1]
Source = QgsProcessingModelChildParameterSource

STEPS = (
    "segment_reaches",
    "subdivide_reaches",
    "build_sections",
    "check_sections",
    "paint_results",
)
LINKS = {  # by step and parameter: the step and the output that feed it
    "subdivide_reaches": {"REACHES": ("segment_reaches", "OUTPUT")},
    "build_sections": {"SUBREACHES": ("subdivide_reaches", "OUTPUT")},
    "check_sections": {"FOLDER": ("build_sections", "FOLDER")},
    "paint_results": {
        "SUBREACHES": ("subdivide_reaches", "OUTPUT"),
        "SECTIONS": ("build_sections", "OUTPUT"),
        "FINDINGS": ("check_sections", "OUTPUT"),
        "FOLDER": ("build_sections", "FOLDER"),
    },
}
FIRST_STEP = {"whole_river": 0, "edited_subreaches": 2}
# In the dialog's order. A model has those that its steps take.
INPUTS = (
    *("CENTERLINE", "SUBREACHES", "DESIGN", "SURVEY", "SURVEY_FILES", "KM_POSTS", "DEM"),
    *("DEM_FILES", "BORINGS", "BORING_TABLE", "DEFAULT_SOILS", "LANDFORMS", "HISTORY", "DAMAGE"),
    *("REACH_BREAKS", "REVETMENTS", "WORKS", "CROSSINGS", "STIFFNESS_CHART"),
    *("DECISIONS", "DROP_DECISIONS", "LOAD"),
)
# These go to nearly every step, by an expression, which draws no arrow.
SETTINGS = ("CHECKS", "SPACING", "JOBS", "LANG")
# Step 3 cuts the sections that the decisions kept by step 5 will need.
REPLACED = "if(parameter('DROP_DECISIONS'), NULL, parameter('paint_results:OUTPUT'))"
BOX, PITCH = QSizeF(300, 34), 46
INPUT_X, STEP_X, OUTPUT_X, TOP = 170, 680, 1100, 50
ASIDE = dict(zip(STEPS, (110, 110, 260, 420, 0)))  # so that no arrow crosses a box


def build(name: str, provider: Any, plain_text: Any) -> Any:
    registry = QgsApplication.processingRegistry()
    steps = {
        step: registry.createAlgorithmById(f"teibo:{step}") for step in STEPS[FIRST_STEP[name] :]
    }
    model = QgsProcessingModelAlgorithm(name, provider.tr(provider.GROUP))
    inputs = _add_inputs(model, steps)
    pitch = (len(inputs) - 1) * PITCH / len(steps)
    for row, step in enumerate(steps):
        model.addChildAlgorithm(_child(step, steps, inputs, TOP + (row + 0.5) * pitch))
    model.updateDestinationParameters()
    title, *paragraphs = (plain_text(provider.tr(text)) for text in provider.MODELS[name])
    helps = {key: model.parameterDefinition(key).help() for key in inputs}
    model.setHelpContent({"ALG_DESC": "\n".join(paragraphs), "SHORT_DESCRIPTION": title, **helps})
    return model


def _takers(key: str, steps: dict[str, Any]) -> list[str]:
    """The steps that have this parameter, and do not get it from an earlier one."""
    return [
        step
        for step, algorithm in steps.items()
        if algorithm.parameterDefinition(key)
        and LINKS.get(step, {}).get(key, ("",))[0] not in steps
    ]


def _add_inputs(model: Any, steps: dict[str, Any]) -> list[str]:
    keys = [key for key in (*INPUTS, *SETTINGS) if _takers(key, steps)]
    # Drawn beside the steps that take them, so that few arrows cross.
    ranks = {key: [STEPS.index(step) for step in _takers(key, steps)] for key in keys}
    drawn = sorted(keys, key=lambda key: (key in SETTINGS, sum(ranks[key]) / len(ranks[key])))
    for key in keys:
        takers = _takers(key, steps)
        definition = steps[takers[-1 if key == "DECISIONS" else 0]].parameterDefinition(key)
        box = QgsProcessingModelParameter(key)
        _place(box, INPUT_X, TOP + drawn.index(key) * PITCH + (key in SETTINGS) * PITCH / 2)
        model.addModelParameter(definition.clone(), box)
    model.setParameterOrder(keys)
    return keys


def _child(step: str, steps: dict[str, Any], inputs: list[str], y: float) -> Any:
    algorithm = steps[step]
    child = QgsProcessingModelChildAlgorithm(algorithm.id())
    child.setChildId(step)
    child.setDescription(algorithm.displayName())
    _place(child, STEP_X + ASIDE.get(step, 0), y)
    sources = {
        key: Source.fromExpression(f"parameter('{key}')")
        if key in SETTINGS
        else Source.fromModelParameter(key)
        for key in inputs
        if step in _takers(key, steps)
    }
    for key, (earlier, output) in LINKS.get(step, {}).items():
        if earlier in steps:
            sources[key] = Source.fromChildOutput(earlier, output)
    if step == "build_sections":
        sources["REPLACED"] = Source.fromExpression(REPLACED)
    for key, source in sources.items():
        child.addParameterSources(key, [source])
    if step == STEPS[-1]:
        outputs = {}
        for row, key in enumerate(("OUTPUT", "REPORT")):
            output = QgsProcessingModelOutput(key, algorithm.parameterDefinition(key).description())
            output.setChildId(step)
            output.setChildOutputName(key)
            _place(output, OUTPUT_X, y + (row + 1) * PITCH)
            outputs[key] = output
        child.setModelOutputs(outputs)
    return child


def _place(component: Any, x: float, y: float) -> None:
    component.setPosition(QPointF(x, round(y)))
    component.setSize(BOX)


def main() -> None:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QgsApplication([], False)
    application.initQgis()
    sys.path.insert(0, str(ROOT.parent))
    provider = importlib.import_module(f"{ROOT.name}.processing_provider.provider")
    language = importlib.import_module(f"{ROOT.name}.core.base.language")
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else provider.FOLDER
    folder.mkdir(parents=True, exist_ok=True)
    steps_alone = provider.TeiboProvider(models=False)
    application.processingRegistry().addProvider(steps_alone)
    for code in language.LANGUAGES:
        with language.speaking(code):
            for name in provider.MODELS:
                path = folder / provider.model_path(name).name
                if not build(name, provider, language.plain_text).toFile(str(path)):
                    sys.exit(f"{path} could not be written")
                print(path)
    application.exitQgis()


if __name__ == "__main__":
    if os.environ.get("QT_HASH_SEED") != "0":  # or Qt shuffles the attributes on every run
        os.execve(sys.executable, [sys.executable, *sys.argv], {**os.environ, "QT_HASH_SEED": "0"})
    main()
