"""The rules between the cells of a plant, or of anything else that can be built."""

from solver.study.declaration import CHP_TYPES, ELECTRICITY, PLANTS
from solver.study.rows import MAX_EFFICIENCY, Row
from solver.tables.reader import BAD
from solver.text.language import N_
from solver.text.messages import message
from solver.text.names import fold
from solver.warning_kinds import Kind


def check_growth(row: Row) -> None:
    """Refuse a row that can be built but lacks the Max new size that it needs, or has one below its Min new size."""
    if row["Investment"] is None:
        return
    if row["Max new size"] is None and row["Decision"] not in ("forbid", BAD):
        needs_limit = ("Minimum load", "Fixed investment", "Min new size")
        reasons = [f"has a {column}" for column in needs_limit if column in row.values and row.given(column)]
        if row["Decision"] == "force":
            reasons.append("is forced")
        if reasons:
            row.refuse("Max new size", f"Max new size must be filled in, because this row can grow and {reasons[0]}.")
    elif (
        "Min new size" in row.values
        and row.given("Min new size")
        and row.given("Max new size")
        and row["Min new size"] > row["Max new size"]
    ):
        unit = row.table.sheet.column("Max new size").unit
        row.refuse("Min new size", f"Min new size is above the Max new size of {row['Max new size']:g} {unit}.")


def check_temperatures(row: Row) -> None:
    """Refuse a row with only one of a heat pump's two temperatures, or with an Efficiency beside them."""
    source, supply = "Source temperature", "Supply temperature"
    if not (row.given(source) or row.given(supply)):
        if row.given("Carnot share"):
            text = N_("Carnot share is not used without a Source and a Supply temperature.")
            row.warn("Carnot share", Kind.IDLE_CELL, message(text))
        return
    for column in (column for column in (source, supply) if row[column] is None):
        row.refuse(column, f"{column} is blank. A COP needs both a Source and a Supply temperature.")
    if row.given("Efficiency"):
        row.refuse("Efficiency", "This row has both an Efficiency and temperatures to work it out from. Clear one.")


def _check_type(row: Row) -> None:
    """Refuse cells that the plant's Type cannot have, and blank ones that it needs."""
    for column in (c for c in PLANTS.columns if c.types and row["Type"] not in (*c.types, BAD) and row.given(c.name)):
        if row[column.name] == 0 and not column.profile:
            row.values[column.name] = column.default
        elif column.name == "Heat per electricity":
            text = N_("Heat per electricity is not used: this is a {type}, not a CHP.")
            row.warn(column.name, Kind.IDLE_CELL, message(text, type=row["Type"]))
        else:
            row.refuse(
                column.name,
                f"{column.name} is only for the Type {' or '.join(column.types)}, and this row's is {row['Type']}. "
                "Clear the cell, or change the Type.",
            )
    if row["Type"] in CHP_TYPES and row["Heat per electricity"] is None:
        row.refuse(
            "Heat per electricity", "A CHP plant needs Heat per electricity: MWh of heat with each MWh of electricity."
        )
    if row["Type"] == "extraction CHP" and row["Power loss"] is None:
        row.refuse(
            "Power loss", "An extraction CHP needs a Power loss: MWh of electricity lost for each MWh of heat taken."
        )


def check_plant(row: Row, fuels: list[Row]) -> None:
    """Tie a plant to its fuel, and check its cells against its Type."""
    if (
        row.known("Fuel")
        and fold(row["Fuel"]) in ("none", "-")
        and all(fold(str(f["Name"])) != fold(row["Fuel"]) for f in fuels)
    ):
        row.values["Fuel"] = ""
    if row["Fuel"] != "":
        row.link("Fuel", [*(fuel["Name"] for fuel in fuels), ELECTRICITY], "fuel")
    elif row["Type"] in ("boiler", "heat pump", *CHP_TYPES):
        row.warn("Fuel", Kind.NO_FUEL, message(N_("This {type} has no Fuel, so it runs for free."), type=row["Type"]))
    for column in ("Efficiency", "Efficiency at minimum load"):
        if isinstance(row[column], float) and row[column] > row.efficiency_limit():
            row.refuse(column, f"{column} is {row[column]:g}, but only a heat pump's may be above {MAX_EFFICIENCY}.")
    _check_type(row)
    check_temperatures(row)
    if row.given("Units") and row["Units"] % 1:
        row.refuse("Units", f"Units is {row['Units']:g}, but must be a whole number.")
    if row["Fuel"] == ELECTRICITY and row["Type"] in (*CHP_TYPES, "generator"):
        row.refuse("Fuel", f"A {row['Type']} cannot run on electricity. For a battery, use Storage.")
    if (
        isinstance(row["Availability"], float)
        and row.known("Minimum load")
        and 0 < row["Availability"] < row["Minimum load"] / 100
    ):
        text = N_("Availability is below the Minimum load, so this plant can never run.")
        row.warn("Availability", Kind.NEVER_RUNS, message(text))
