"""No text goes untranslated."""

import threading

import pytest
import wording

from teibo.core.base.language import speaking, tr


def test_all_text_in_the_source_is_looked_up_and_has_its_japanese():
    assert wording.source_faults(wording.sources()) == []


def test_every_translation_is_used_once_and_has_the_same_fields():
    assert wording.catalog_faults() == []


@pytest.mark.parametrize(
    ("line", "fault"),
    [
        ('def f(): raise InputError("the crest is low")', "not translated"),
        ('def f(n): return f"{n} sections"', "not translated"),
        ('def f(): return tr("Some words that nobody translated")', "no Japanese"),
        ('TITLE = tr("Pass")', "before the language is known"),
        ('def f(n): return tr(f"{n} sections")', "f-string"),
        ('def f(): return tr("{name} ({apart_m:.0f} m away)", name=1)', "its fields"),
    ],
)
def test_the_scan_finds_a_fault(tmp_path, monkeypatch, line, fault):
    known = wording.catalogs()
    monkeypatch.setattr(wording, "catalogs", lambda: known)
    monkeypatch.setattr(wording, "ROOT", tmp_path)
    (tmp_path / "new.py").write_text(line)
    assert fault in wording.source_faults([tmp_path / "new.py"])[0]


def test_a_run_in_japanese_leaves_other_threads_in_english():
    heard = []
    with speaking("ja"):
        other = threading.Thread(target=lambda: heard.append(tr("Pass")))
        other.start()
        other.join()
        heard.append(tr("Pass"))
    assert [*heard, tr("Pass")] == ["Pass", "満足", "Pass"]
