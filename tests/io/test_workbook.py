"""What Excel keeps outside a cell's own value."""

import zipfile

import pytest
from rivers import write_xlsx
from user_tables import read_xlsx

from teibo.core.errors import InputError
from teibo.core.io.records import records
from teibo.core.river.chainage.fields import BANK, banks_of
from teibo.core.river.design.fields import PEAK, RISE
from teibo.core.river.fields import BUILT_YEAR

pytestmark = pytest.mark.old_libraries

STYLES = (
    '<styleSheet><numFmts><numFmt numFmtId="170" formatCode="[h]:mm"/>'
    '<numFmt numFmtId="171" formatCode="0.0&quot;day&quot;"/></numFmts><cellXfs>'
    '<xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="170"/><xf numFmtId="171"/>'
    "</cellXfs></styleSheet>"
)


def edited(path, rows, *changes):
    with zipfile.ZipFile(write_xlsx(path, rows)) as book:
        parts = {name: book.read(name).decode() for name in book.namelist()}
    with zipfile.ZipFile(path, "w") as book:
        for name, text in {**parts, "xl/styles.xml": STYLES}.items():
            for old, new in changes:
                text = text.replace(old, new)
            book.writestr(name, text)
    return read_xlsx(path)


def test_a_merged_cell_speaks_for_each_of_its_rows(tmp_path):
    rows = [["bank", "km"], ["左岸", 1], ["", 2], ["", 3]]
    merge = '</sheetData><mergeCells><mergeCell ref="B2:B3"/></mergeCells>'
    found = records(edited(tmp_path / "a.xlsx", rows, ("</sheetData>", merge)), [BANK])
    assert [banks_of(row) for row in found] == [("left",), ("left",), ("left", "right")]


def test_dates_and_times_are_not_read_as_days(tmp_path):
    rows = [["built_year", "rise_h", "peak_h"], [21276, 0.75, 2]]
    styled = [(f'r="{column}2"', f'r="{column}2" s="{n}"') for n, column in enumerate("BCD", 1)]
    (row,) = records(edited(tmp_path / "a.xlsx", rows, *styled), [BUILT_YEAR, RISE, PEAK])
    assert (row.year(BUILT_YEAR), row.number(PEAK)) == (1958, 2)
    with pytest.raises(InputError, match="rise_h '18:00'"):
        row.number(RISE)


def test_a_damaged_workbook_is_refused(tmp_path):
    whole = write_xlsx(tmp_path / "a.xlsx", [["km"], [1]]).read_bytes()
    for data in (b"", whole[: len(whole) // 2], whole.replace(b"sheet1.xml", b"sheet2.xml", 1)):
        (tmp_path / "a.xlsx").write_bytes(data)
        with pytest.raises(InputError, match=r"a\.xlsx"):
            read_xlsx(tmp_path / "a.xlsx")
