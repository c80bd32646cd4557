"""No text goes untranslated."""

import threading
from pathlib import Path

import polib
import pytest

from teibo.core.base.language import speaking, tr
from teibo.scripts import translations

ROOT = Path(__file__).resolve().parents[2]


def test_all_text_has_its_japanese_in_catalogs_that_are_up_to_date():
    catalogs, faults = translations.updated_catalogs(ROOT)
    assert faults == []
    assert set(catalogs) == set(translations.catalog_paths(ROOT))
    for path, catalog in catalogs.items():
        wanted = {entry.msgid: entry.msgstr for entry in catalog}
        for stored in (polib.pofile(str(path)), polib.mofile(str(path.with_suffix(".mo")))):
            found = {entry.msgid: entry.msgstr for entry in stored}
            assert found == wanted, f"{path}: run scripts/translations.py"
        with speaking("ja"):
            assert {text: tr(text) for text in wanted} == wanted


@pytest.mark.parametrize(
    ("line", "fault"),
    [
        ('def f(): raise InputError("the crest is low")', "not translated"),
        ('def f(n): return f"{n} sections"', "not translated"),
        ('def f(): return tr("Some words that nobody translated")', "no Japanese"),
        ('TITLE = tr("Pass")', "before the language is known"),
        ('def f(n): return tr(f"{n} sections")', "f-string"),
        ('def f(): return tr("{name} ({apart_m:.0f} m away)", name=1)', "its fields"),
        ('def f(): raise input_error("Nobody translated this")', "no Japanese"),
        ('def f(keys): raise keys.error("x_m", "is past {end_m}")', "its fields"),
        ('def f(feedback, n): feedback.warn(f"{n} sections")', "f-string"),
        ('TITLE = mark("{count} logs")', "other fields"),
    ],
)
def test_the_scan_finds_a_fault(tmp_path, line, fault):
    for name, text in {
        "core/new.py": line,
        "i18n/ja.po": 'msgid "{count} logs"\nmsgstr "柱状図 {n} 本"\n',
    }.items():
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).write_text(text, encoding="utf-8")
    assert fault in translations.updated_catalogs(tmp_path)[1][0]


def test_a_run_in_japanese_leaves_other_threads_in_english():
    heard = []
    with speaking("ja"):
        other = threading.Thread(target=lambda: heard.append(tr("Pass")))
        other.start()
        other.join()
        heard.append(tr("Pass"))
    assert [*heard, tr("Pass")] == ["Pass", "満足", "Pass"]
