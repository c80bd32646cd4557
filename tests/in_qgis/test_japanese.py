"""The Processing algorithms in Japanese."""

import re

import pytest
from qgis.core import (
    QgsApplication,
    QgsCoordinateTransformContext,
    QgsProcessingContext,
    QgsProcessingException,
    QgsVectorLayer,
)
from rivers import rows_of, write_river

from teibo.core.base.feedback import Feedback
from teibo.core.base.language import language, set_default_language, speaking
from teibo.core.results.decisions.decision import Decision
from teibo.core.results.recheck import with_decisions
from teibo.processing_provider.reading import Reprojector, open_result
from teibo.processing_provider.saving import save_changes
from teibo.processing_provider.styling import apply_aliases

pytestmark = pytest.mark.reuses_answers

JAPANESE = re.compile("[ぁ-ヶ一-龥]")


@pytest.fixture
def japanese(processing):
    """The algorithms as a Japanese QGIS has them."""
    set_default_language("ja_JP")
    provider = QgsApplication.processingRegistry().providerById("teibo")
    yield {each.name(): each.create() for each in provider.algorithms()}
    set_default_language("en")


def test_every_name_title_and_help_is_japanese(japanese):
    for algorithm in japanese.values():
        texts = [algorithm.displayName(), *algorithm.shortHelpString().splitlines()]
        texts += [each.description() for each in algorithm.outputDefinitions()]
        for each in algorithm.parameterDefinitions():
            texts += filter(None, [each.description(), each.help(), algorithm.group()])
        assert [text for text in texts if not JAPANESE.search(text)] == []
        assert algorithm.parameterDefinition("LANG").options() == ["ja", "en"]


def test_columns_have_both_names_and_choices_keep_their_codes(japanese):
    parameter = japanese["screen_river"].parameterDefinition
    assert "計画高水位［hwl_m］" in parameter("DESIGN_HWL_M_FIELD").description()
    assert "計画高水位［hwl_m］" in parameter("DESIGN").help()
    assert parameter("ACCURACY").options() == ["default", "fine"]


@pytest.mark.parametrize(
    ("lang", "cause"), [(None, "見つかりません"), ("", "見つかりません"), ("en", "no such file")]
)
def test_an_empty_lang_is_the_language_of_qgis(processing, japanese, lang, cause):
    given = {"BORINGS": "absent", "LANG": lang, "OUTPUT": "TEMPORARY_OUTPUT"}
    with pytest.raises(QgsProcessingException, match=cause):
        processing.run("teibo:import_borings", given)


def test_an_unknown_lang_is_refused(processing, tmp_path):
    with pytest.raises(QgsProcessingException, match="LANG"):
        processing.run("teibo:write_templates", {"LANG": "fr", "OUTPUT": str(tmp_path)})


def test_lang_governs_one_run_in_an_english_qgis(processing, tmp_path):
    given = {name.upper(): str(path) for name, path in write_river(tmp_path).items()}
    given.update(OUTPUT=str(tmp_path / "out.gpkg"), LANG="ja")
    context = QgsProcessingContext()
    result = processing.run("teibo:screen_river", given, context=context, is_child_algorithm=True)
    assert "細分区間" in {each.name for each in context.layersToLoadOnCompletion().values()}
    rows = rows_of(result["OUTPUT"], "findings")
    assert {row["status"] for row in rows} >= {"pass", "fail", "no_data"}
    assert all(JAPANESE.search(row["reason"]) for row in rows if row["status"] == "no_data")
    assert language() == "en"


@pytest.fixture
def river(processing, tmp_path):
    """The test river's parameters, and its result in each language."""
    given = {name.upper(): str(path) for name, path in write_river(tmp_path).items()}
    results = {code: tmp_path / f"{code}.gpkg" for code in ("en", "ja")}
    for code, path in results.items():
        processing.run("teibo:screen_river", {**given, "OUTPUT": str(path), "LANG": code})
    return given, results


def texts(path):
    keys = {"findings": ("reason", "warnings"), "sections": ("missing", "assumed", "warnings")}
    return sorted(
        (row["section_id"], row.get("check", ""), key, row[key] or "")
        for table, own in keys.items()
        for row in rows_of(path, table)
        for key in own
    )


def test_a_decision_that_is_saved_in_the_other_language_keeps_the_messages(river):
    transforms, results = QgsCoordinateTransformContext(), river[1]
    english = texts(results["en"])

    def decide(path, code, *decisions):
        with speaking(code):
            before = open_result(path, transforms, Feedback())
            assert not before.stale
            after = with_decisions(before, decisions, Reprojector(transforms), Feedback())
            save_changes(path, before, after)

    edit = Decision("edit", "", "left", 0.5, 0.5, "Pass", layer=1, key="c_kpa", value=33.0)
    for path in results.values():
        decide(path, "ja", edit)
    assert texts(results["en"]) == texts(results["ja"]) != english
    assert rows_of(results["en"], "decisions")[0]["reason"] == "Pass"
    decide(results["en"], "en")
    assert texts(results["en"]) == english


def test_the_steps_may_differ_in_language(processing, river, tmp_path):
    given, results = river

    def step(name, code, output="TEMPORARY_OUTPUT", **more):
        algorithm = QgsApplication.processingRegistry().algorithmById(f"teibo:{name}")
        own = {key: value for key, value in given.items() if algorithm.parameterDefinition(key)}
        return processing.run(algorithm.id(), {**own, **more, "LANG": code, "OUTPUT": output})

    folder, out = str(tmp_path / "sections"), tmp_path / "steps.gpkg"
    reaches = step("segment_reaches", "en")["OUTPUT"]
    parts = step("subdivide_reaches", "en", REACHES=reaches)["OUTPUT"]
    cuts = step("build_sections", "en", SUBREACHES=parts, FOLDER=folder)["OUTPUT"]
    findings = step("check_sections", "en", FOLDER=folder)["OUTPUT"]
    layers = {"SUBREACHES": parts, "SECTIONS": cuts, "FINDINGS": findings}
    step("paint_results", "ja", str(out), FOLDER=folder, **layers)
    assert texts(out) == texts(results["ja"])


def test_codes_get_their_japanese_names_on_a_layer(processing):
    layer = QgsVectorLayer("None?field=status:string", "findings", "memory")
    with speaking("ja"):
        apply_aliases(layer)
    assert {"満足": "pass"} in layer.editorWidgetSetup(0).config()["map"]
