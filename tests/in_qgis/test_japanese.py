"""The Processing algorithms in Japanese."""

import re

import pytest
from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingException
from rivers import rows_of, write_river

from teibo.core.base.language import language, set_default_language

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
