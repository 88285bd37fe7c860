"""The tests' own quick way of saving a study gives what openpyxl gives."""

import zipfile

import pytest
from lxml import etree

from tests.support import book_of, random_study, row, small_town, write

ODD = {"Fuels": [row('Å <b> & "x"', Price=1 / 3) | {2030: -1e-9}, row("Peat", CO2=10**17)], "Storage": []}


def cells(path):
    with zipfile.ZipFile(path) as packed:
        sheets = {name: etree.fromstring(packed.read(name)) for name in packed.namelist() if "worksheets/" in name}
    return {name: [etree.tostring(cell) for cell in root.iter("{*}c") if len(cell)] for name, root in sheets.items()}


@pytest.mark.parametrize("sheets", [small_town() | ODD, random_study(0, hours=30)], ids=["segments", "hourly"])
def test_every_cell_is_written_alike(tmp_path, sheets):
    book_of(sheets).save(tmp_path / "theirs.xlsx")
    ours = cells(write(tmp_path / "ours.xlsx", sheets))
    assert ours == cells(tmp_path / "theirs.xlsx") and len(ours) == len(sheets)
