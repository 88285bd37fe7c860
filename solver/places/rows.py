"""A town's districts and pipes as rows for a study, with the catalogue's costs and losses."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from solver.catalogue.districts import Area, Trunk, district_rows
from solver.catalogue.notes import NewRow
from solver.catalogue.pipes import mains_name, mains_row
from solver.catalogue.terms import Terms
from solver.catalogue.uptake import Uptake
from solver.places.remembered import Saving
from solver.places.town import Town
from solver.study.shapes import pack
from solver.workbook.inputs.hidden_sheets import with_map_sheet
from solver.workbook.inputs.rewriting import NOTE

USUAL_TODAY = {"gas-boiler": 100.0}
Rows = dict[str, list[dict[str, str | float]]]  # by sheet, each with its Key and Note


def town_areas(town: Town, today: Mapping[str, float] | None = None) -> list[Area]:
    """The town's districts as the catalogue takes them.

    `today` is the heating in percent, if the buildings do not tell.
    """
    pipes = {pipe.name: pipe for pipe in town.shapes.pipes}
    areas = []
    for each, stock in zip(town.shapes.districts, town.stocks, strict=True):
        mains = pipes.get(mains_name(each.name))
        areas.append(
            Area(
                name=each.name,
                heat_use_gwh=each.heat_use,
                buildings=each.buildings,
                today=stock.today or today or USUAL_TODAY,
                mains_m=mains.length if mains else 1,
                service_m=each.service_length,
                fed_by=mains.fed_by if mains else each.fed_by,
                built=stock.built,
                floor_area=stock.floor_area if stock.built else None,
            )
        )
    return areas


def town_rows(
    town: Town,
    terms: Terms,
    today: Mapping[str, float] | None = None,
    uptake: Uptake | None = None,
    *,
    typology: str = "",
    retrofits: Sequence[str] = (),
) -> list[NewRow]:
    """The rows of a study for the town's districts, pipes, heating and retrofits, with the catalogue's figures."""
    pipes, areas = {pipe.name: pipe for pipe in town.shapes.pipes}, town_areas(town, today)
    trunks = [Trunk(name=pipe.name, length_m=pipe.length, fed_by=pipe.fed_by) for pipe in pipes.values() if pipe.trunk]
    named = {name: each for each in town.shapes.districts for name in (each.name, mains_name(each.name))}
    rows = []
    for row in district_rows(areas, terms, trunks, uptake, typology=typology, retrofits=retrofits):
        district = named.get(str(row.cells.get("Name")))
        if district and row.sheet == "Districts":  # one whose buildings all stand along a trunk has no mains
            cells = row.cells | {"Fed by": district.fed_by}
            rows.append(replace(row, cells={column: cell for column, cell in cells.items() if cell != ""}))
        elif district and row.sheet == "Pipes":
            if mains := pipes.get(mains_name(district.name)):  # sized for the heat per metre of all its streets
                share = mains.length / max(district.street_length, mains.length)
                rows.append(mains_row(district.name, mains.length, district.heat_use * share, terms, mains.fed_by))
        else:
            rows.append(row)
    return rows


def by_sheet(rows: Sequence[NewRow]) -> Rows:
    """The rows as they stand in a workbook."""
    sheets: Rows = {}
    for row in rows:
        sheets.setdefault(row.sheet, []).append(
            {str(k): cell for k, cell in row.keyed_cells.items()} | {NOTE: row.note}
        )
    return sheets


def with_map(workbook: bytes, town: Town, rows: Sequence[NewRow], saving: Saving) -> bytes:
    """A new workbook that holds `town_rows` already, with the town's shapes and the answers that gave those rows."""
    return with_map_sheet(workbook, pack(replace(town.shapes, written=saving.beside(by_sheet(rows)))))
