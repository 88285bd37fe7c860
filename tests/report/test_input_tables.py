"""The inputs, as the report's appendix prints them."""

import openpyxl

from solver import read_study
from solver.report.pages.inputs import input_tables
from solver.study.declaration import FUELS, PLANTS
from solver.text.language import speaking
from solver.text.translations import language_of
from tests.support import flat, row, write


def test_a_percentage_and_a_scaled_figure_have_the_languages_decimal_mark(tmp_path):
    plants = [row("Boiler", Type="boiler", Fuel="Gas", Size=20, Efficiency=0.92125)]
    path = write(tmp_path / "a.xlsx", flat(heat=10, Fuels=[row("Gas", Price=2.125)], Plants=plants))
    book = openpyxl.load_workbook(path)
    next(cell for cell in book["Plants"][2] if cell.value == 0.92125).number_format = "0.000%"
    book.save(path)
    with speaking(language_of("de")):
        tables = input_tables(read_study(path, ["Fuels/Gas/Price=*1.125"]))
    assert "92,125%" in tables[PLANTS].rows[0][1] and "2,125 × 1,125" in tables[FUELS].rows[0][1]
