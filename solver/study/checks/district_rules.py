"""The rules between the cells of Districts and Heating."""

from collections import defaultdict

from solver.study.checks.plant_rules import check_temperatures
from solver.study.declaration import DISTRICT_HEAT, ELECTRICITY, EVERY
from solver.study.rows import Row
from solver.text.names import fold, squash

_ROUNDING = 0.11  # percentage points by which three shares with one decimal may miss 100


def _check_row(row: Row, fuels: list[Row]) -> None:
    names = [fuel["Name"] for fuel in fuels]
    if row.known("Fuel") and squash(row["Fuel"]) in ("districtheat", "districtheating"):
        row.values["Fuel"] = DISTRICT_HEAT
    row.link("Fuel", [*names, DISTRICT_HEAT, ELECTRICITY], "fuel")
    if isinstance(row["Efficiency"], float) and row["Efficiency"] > row.efficiency_limit():
        row.refuse(
            "Efficiency",
            f"Efficiency is {row['Efficiency']:g}, but with {row['Fuel']} it must be at most "
            f"{row.efficiency_limit():g}.",
        )
    for column in ("Source temperature", "Supply temperature"):
        if row.given(column) and row["Fuel"] == DISTRICT_HEAT:
            row.refuse(
                column, f"{column} is for heat pumps. For district heat, give what the pipes do not lose as Efficiency."
            )
    check_temperatures(row)


def _check_today(district: Row, heating: list[Row], first_year: int | None) -> None:
    """Refuse a district's shares Today unless they add up to 100, or to 0 in a new area."""
    total, name = sum(row["Today"] for row in heating), district["Name"]
    if first_year and (district["First year"] or 0) > first_year:
        for row in (row for row in heating if row["Today"]):
            text = f'Today must be 0 for "{name}", a new area from {district["First year"]:.0f}.'
            if row.table.aliases and row.table.aliases[row.index] != row["Name"]:
                text += " If the row is for all districts, add one for this district, with the same Name and Today 0."
            row.refuse("Today", text)
    elif total and abs(total - 100) <= _ROUNDING:
        for row in heating:
            row.values["Today"] *= 100 / total
    elif total or district["First year"] is None:
        shares = [row for row in heating if row["Today"]] or heating
        cells = ", ".join(str(row.table.place("Today", row.index)) for row in shares[:6])
        text = f'Today adds up to {total:g}% for "{name}" ({cells}), but must add up to 100.'
        if abs(total - 1) < 0.01:
            text += " For 60%, type 60."
        elif not total:
            text += " For a new area, give its First year in Districts."
        max(heating, key=lambda row: row["Today"]).refuse("Today", text)


def check_districts(districts: list[Row], heating: list[Row], fuels: list[Row], first_year: int | None) -> None:
    """Tie each Heating row to its district and fuel, and refuse a district whose shares Today are not 100%."""
    names = {fold(row["Name"]): row["Name"] for row in districts if row.known("Name")}
    rows_in: dict[str, list[Row]] = defaultdict(list)
    for row in heating:
        _check_row(row, fuels)
        if row.known("District") and fold(row["District"]) in names:
            row.values["District"] = names[fold(row["District"])]
            rows_in[row["District"]].append(row)
        elif row["District"] == EVERY:
            row.refuse("District", "* stands for every district, but the sheet Districts has none.")
        else:
            row.link("District", names.values(), "district")
    if not all(row.known("District") for row in heating):
        return
    for district in (district for district in districts if district.known("Name", "First year")):
        own = rows_in[district["Name"]]
        if not own:
            district.refuse("Name", f'"{district["Name"]}" has no row in Heating, so nothing can heat it.')
        elif all(row.known("Today") for row in own):
            _check_today(district, own, first_year)
