"""The sheets of named rows: reading them, and tying their names together."""

from collections.abc import Iterable
from dataclasses import replace

from solver.study.checks.building_rules import check_buildings, check_retrofit
from solver.study.checks.district_rules import check_districts
from solver.study.checks.pipe_rules import check_pipes
from solver.study.checks.plant_rules import check_growth, check_plant
from solver.study.declaration import (
    BUILDINGS,
    DEMAND_CHARGES,
    DISTRICT_HEAT,
    DISTRICTS,
    ELECTRICITY,
    FUELS,
    HEATING,
    PIPES,
    PLANTS,
    RETROFITS,
    SHEETS,
    STORAGE,
    Equipment,
    Settings,
)
from solver.study.rows import Row, read_rows, rows_of, unique
from solver.tables.columns import Sheet
from solver.tables.data_rows import LONE_NAME
from solver.tables.reader import BAD, Reader
from solver.text.cells import shown
from solver.text.language import N_
from solver.text.messages import message
from solver.text.names import fold
from solver.text.units import parse_unit
from solver.warning_kinds import Kind


def _read_fuels(reader: Reader) -> list[Row]:
    """The rows of Fuels. One with only a name is left out as a subheading, unless something burns that fuel."""
    table = reader.draft.filled(FUELS)
    if table is None or not ((prices := table.find("Price")) and prices.filled):
        return read_rows(reader, FUELS)
    price, rows = FUELS.column("Price"), []
    burnt = {
        fold(shown(cell)) for user in map(reader.draft.filled, (PLANTS, HEATING)) if user for cell in user.cells("Fuel")
    }
    for row in rows_of(reader, table, [replace(c, default=None) if c is price else c for c in FUELS.columns]):
        alone = row.known("Name") and prices.cells[row.index] is None and table.cells("CO2")[row.index] is None
        if alone and fold(row["Name"]) not in burnt:
            row.warn("Name", Kind.ROW_LEFT_OUT, message(LONE_NAME, name=row["Name"]))
            continue
        if row["Price"] is None:
            row.refuse("Price", f"Price is blank, but must be filled in. {price.about}")
        rows.append(row)
    return rows


def _demand_charge(row: Row) -> None:
    """Refuse a demand charge whose Billed disagrees with the "per year" or "per month" in its header."""
    charge = row.table.find("Charge")
    unit = parse_unit(charge.unit, row.reader.currency) if charge else None
    if unit and unit.per and row["Billed"] not in (f"{unit.per}ly", BAD):
        row.refuse(
            "Billed", f"This charge is billed {row['Billed']}, but the header says per {unit.per}. Make them agree."
        )


def _check_fuel(row: Row) -> None:
    if row.known("Name") and fold(row["Name"]) == ELECTRICITY:
        row.refuse(
            "Name",
            'The fuel "electricity" is drawn from the grid and the plants, so it takes no row. For a price '
            "of its own, use another name.",
        )
    if row.given("Min use") and row.given("Max use") and row["Min use"] > row["Max use"]:
        row.refuse("Min use", f"Min use is above the Max use of {row['Max use']:g} GWh a year.")


def refuse_years(rows: Iterable[Row]) -> None:
    """Refuse every First year, Last year and the like, in a study that has no Stages."""
    for row in rows:
        for column in (column.name for column in row.table.sheet.columns if column.year and row.given(column.name)):
            row.refuse(
                column,
                f"{column} names a year, but the study has no Stages. List them in Settings, such as 2026, 2030, "
                "2035, or clear this cell.",
            )


def read_named_rows(reader: Reader, settings: Settings) -> dict[Sheet, list[Row]]:
    """The rows of each sheet of named things, checked against each other. Problems go to the reader."""
    rows = {s: _read_fuels(reader) if s is FUELS else read_rows(reader, s) for s in SHEETS if s.record}
    equipment = [row for s in rows if s.record and issubclass(s.record, Equipment) for row in rows[s]]
    for row in rows[FUELS]:
        _check_fuel(row)
    for row in rows[PLANTS]:
        check_plant(row, rows[FUELS])
    for row in (row for row in equipment if "Investment" in row.values):
        check_growth(row)
    check_buildings(rows[BUILDINGS], rows[DISTRICTS])
    for row in rows[RETROFITS]:
        check_retrofit(row, rows[BUILDINGS])
    for row in rows[STORAGE]:
        if row["Serves"] == "electric heating" and all(p["Heated by"] in (DISTRICT_HEAT, "") for p in rows[BUILDINGS]):
            text = N_("No building is heated by electricity, so this store has nothing to serve.")
            row.warn("Serves", Kind.IDLE_ROW, message(text))
    for row in rows[DEMAND_CHARGES]:
        _demand_charge(row)
    for group in (*(rows[sheet] for sheet in (DEMAND_CHARGES, FUELS, RETROFITS, DISTRICTS, HEATING, PIPES)), equipment):
        unique(group, "Name")
    unique(rows[BUILDINGS], "Building", "Part")
    check_districts(rows[DISTRICTS], rows[HEATING], rows[FUELS], settings.stages[0] if settings.stages else None)
    check_pipes(rows[PIPES], rows[DISTRICTS])
    return rows
