"""Tables read as the shells read them: the header row is found among all known fields."""

from functools import partial

from teibo.core.commands.text_tables import KNOWN_FIELDS
from teibo.core.io import csv_table, workbook

read_csv = partial(csv_table.read_csv, known=KNOWN_FIELDS)
table_from_rows = partial(csv_table.table_from_rows, known=KNOWN_FIELDS)
table_from_text = partial(csv_table.table_from_text, known=KNOWN_FIELDS)


def read_xlsx(path, *sheet, **prefer):
    return workbook.read_xlsx(path, KNOWN_FIELDS, *sheet, **prefer)
