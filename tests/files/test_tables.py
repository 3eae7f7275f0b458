import unicodedata

from exgen.files.tables import read_sheets
from tests.files.handing_in import as_xlsx


def test_semicolons_part_the_cells_though_every_line_has_a_decimal_comma():
    assert read_sheets(b"Voti, aula B\n001;27,5\n002;18,5") == [
        [["Voti, aula B"], ["001", "27,5"], ["002", "18,5"]]
    ]


def test_accents_in_a_workbook_are_composed():
    assert read_sheets(as_xlsx([[unicodedata.normalize("NFD", "Niccolò")]]))[-1] == [["Niccolò"]]
