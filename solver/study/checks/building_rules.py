"""The rules between the cells of Buildings and Retrofits."""

from solver.study.rows import Row
from solver.tables import limits
from solver.tables.reader import BAD
from solver.text.language import N_
from solver.text.messages import figure, message
from solver.text.names import fold, suggestion
from solver.warning_kinds import Kind

_INSULATION = ("Cost per metre", "Step", "Max thickness", "Conductivity")


def check_buildings(parts: list[Row], districts: list[Row]) -> None:
    """Tie each building to its heating or its district, and refuse parts whose loss is not given once."""
    areas = {fold(row["Name"]): row["Name"] for row in districts if row.known("Name")}
    first: dict[str, Row] = {}
    for row in sorted((row for row in parts if row.known("Building", "Heated by")), key=lambda r: r["Heated by"] == ""):
        leader = first.setdefault(fold(row["Building"]), row)
        row.values["Building"] = leader["Building"]
        if leader["Heated by"] == "" and fold(row["Building"]) in areas:
            row.values["Building"] = areas[fold(row["Building"])]
        elif leader["Heated by"] == "":
            hint = (
                f" If this is a district, give it its name in Districts. {suggestion(row['Building'], areas.values())}"
                if areas
                else ""
            )
            row.refuse("Heated by", f'Heated by is blank, but must be "district heat" or "electricity".{hint}')
        elif row["Heated by"] == "":
            row.values["Heated by"] = leader["Heated by"]
        elif leader.known("Heated by") and row["Heated by"] != leader["Heated by"]:
            row.refuse(
                "Heated by",
                f'"{row["Building"]}" is heated by {leader["Heated by"]} in '
                f"{leader.table.place('Heated by', leader.index)}. A building has one kind of heating.",
            )
    for row in (row for row in parts if row.known("Area", "U-value", "Loss")):
        if row["Loss"] is None:
            for column in (column for column in ("Area", "U-value") if row[column] is None):
                row.refuse(column, f"{column} is blank. A part needs Area and U-value, or else Loss.")
        elif row["Area"] is not None and row["U-value"] is not None:
            product = row["Area"] * row["U-value"] / 1e6
            if abs(row["Loss"] - product) > 0.01 * product:
                row.refuse(
                    "Loss", f"Loss is {row['Loss']:g} MW/K, but Area × U-value is {product:g}. Give one or the other."
                )
            else:
                row.values["Loss"] = None


def wait_for_districts(retrofits: list[Row], parts: list[Row], districts: list[Row]) -> None:
    """Give each retrofit in a new area that area's First year, unless its own is later. All rows must be valid."""
    opens = {row["Name"]: row["First year"] for row in districts if row["First year"]}
    of_districts = {row["Building"] for row in parts if not row["Heated by"]}
    for row in (row for row in retrofits if row["Building"] in opens and row["Building"] in of_districts):
        row.values["First year"] = max(row["First year"] or 0, opens[row["Building"]])


def check_retrofit(row: Row, parts: list[Row]) -> None:
    """Tie a retrofit to its part, and refuse one that is neither a replacement nor whole insulation."""
    if row.given("Pace") and row["Max share"] is None:
        row.refuse("Pace", "Pace needs a Max share: without one, the whole area is done at once or not at all.")
    part = None
    if row.link("Building", [part["Building"] for part in parts], "building"):
        own = [part for part in parts if part["Building"] == row["Building"]]
        if row.link("Part", [part["Part"] for part in own], f'part of "{row["Building"]}" called'):
            part = next(part for part in own if part["Part"] == row["Part"])
    if part and part["Loss"] not in (None, BAD):
        row.refuse("Part", f'"{row["Part"]}" has only a Loss in Buildings. A retrofit needs its Area and U-value.')
    given = [column for column in _INSULATION if row[column] not in (None, 0)]
    if row["New U-value"] is not None:
        if given:
            row.refuse(
                "New U-value",
                f"This row has both New U-value and {given[0]}. It is a replacement or insulation, not both.",
            )
        elif (
            part
            and row.known("New U-value")
            and isinstance(part["U-value"], float)
            and row["New U-value"] > part["U-value"]
        ):
            row.refuse(
                "New U-value",
                f"New U-value is {row['New U-value']:g}, which is worse than today's {part['U-value']:g}. It "
                "must be lower.",
            )
    elif not given:
        row.refuse("New U-value", f"A retrofit needs a New U-value, or for insulation: {', '.join(_INSULATION)}.")
    else:
        for column in (column for column in _INSULATION if row[column] is None):
            row.refuse(column, f"{column} is blank, but insulation needs it.")
        if row.known("Step", "Max thickness"):
            steps = row["Max thickness"] / row["Step"]
            if steps < 1 - 1e-9:
                row.refuse(
                    "Max thickness",
                    f"Max thickness is {row['Max thickness']:g} m, less than one Step of {row['Step']:g} m.",
                )
            elif steps > limits.OPTIONS_PER_RETROFIT + 1e-6:
                row.refuse(
                    "Step",
                    f"This Step gives {steps:,.0f} thicknesses, and the limit is {limits.OPTIONS_PER_RETROFIT}. "
                    "Use a larger one.",
                )
            elif abs(steps - round(steps)) > 1e-6:
                text = N_("Max thickness is not a whole number of Steps. The thickest tried is {thickness} m.")
                row.warn("Max thickness", Kind.ODD_THICKNESS, message(text, thickness=figure(int(steps) * row["Step"])))
