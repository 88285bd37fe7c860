"""The town's final energy and CO2 by carrier and stage, as a heat plan has to print them."""

from collections.abc import Iterable, Sequence

from solver.model.plan import Plan
from solver.model.stage_plan import TRACE_MWH
from solver.report.blocks import Block, Cell, Chart, Heading, Section, Series, Table, Text
from solver.report.pages.operation.mixes import heating_colours
from solver.report.words.emissions import NOT_GIVEN, co2_cell, co2_note
from solver.report.words.names import fuel_label
from solver.results.district_carriers import Use
from solver.results.district_plans import final_uses_in, lacking_factors, uses_in
from solver.study.declaration import DISTRICT_HEAT, ELECTRICITY
from solver.text.language import N_, _, sentences

FINAL_ENERGY = "Final energy"
ALLOTTED = N_(
    "A CHP's CO2 is divided by the MWh of heat and of electricity that it makes. Electricity that is sold takes its "
    "part with it, and all that is used in the town has the year's mean of what is made and bought. The network's "
    "CO2, that of its heat pumps' electricity too, is shared by the heat sent out, so a district bears its pipes' "
    "losses."
)
_USES = {DISTRICT_HEAT: N_("District heat for the Heat load"), ELECTRICITY: N_("Electricity for the Electric load")}
_USERS = {
    "districts": N_("{carrier} in the districts"),
    "sold": N_("{carrier} sold"),
    "unused": N_("{carrier} that nobody uses"),
}


def year_label(year: int | None) -> str:
    """A stage's first year, as a heading."""
    return str(year) if year else _("Every year")


def co2_of(tonnes: float, carriers: Iterable[str], lacking: set[str]) -> Cell:
    """The cell for these tonnes of CO2: "not given" where a 0 is only for want of a factor."""
    return _(NOT_GIVEN) if abs(tonnes) < 1e-9 and lacking.intersection(carriers) else tonnes


def use_name(use: Use) -> str:
    """A row's label, such as `Gas in the districts`."""
    if use.by == "other":
        return _(_USES[use.carrier])
    return _(_USERS[use.by]).format(carrier=fuel_label(use.carrier))


def _with_heat_in_all(uses: Sequence[Sequence[Use]], rows: list[list[Cell]]) -> list[list[Cell]]:
    """The rows, with a subtotal under the uses for heat, which stand first, if there are other uses too."""
    count = sum(each[0].by == "districts" or each[0].carrier == DISTRICT_HEAT for each in uses)
    if not 1 < count < len(uses):
        return rows
    columns = [[cell for cell in column if isinstance(cell, int | float)] for column in zip(*rows[:count], strict=True)]
    sums: list[Cell] = [sum(known) if any(known) or len(known) == count else _(NOT_GIVEN) for known in columns[1:]]
    return [*rows[:count], [_("Subtotal for heat"), *sums], *rows[count:]]


def _headings(plan: Plan, unit: str, decimals: int) -> list[Heading]:
    years = (Heading(year_label(stage.year), unit, decimals) for stage in plan.stages)
    return [Heading(_("Carrier")), *years]


def energy_table(plan: Plan) -> Table:
    """Final energy by use and stage."""
    uses = final_uses_in(plan)
    gwh = [[(use.final_mwh or 0.0) / 1000 for use in each] for each in uses]
    rows: list[list[Cell]] = [[use_name(each[0]), *own] for each, own in zip(uses, gwh, strict=True)]
    rows.append([_("Total"), *(sum(own[at] for own in gwh) for at in range(len(plan.stages)))])
    title = _("Final energy by carrier")
    note = _(
        "What reaches the buildings, after retrofits. The Heat load is as sent out, with its losses. Fuel is by "
        "its lower heating value. What heat pumps take from the air or the ground is not counted."
    )
    return Table(title, _headings(plan, _("GWh/year"), 1), _with_heat_in_all(uses, rows), note, total=True)


def co2_table(plan: Plan) -> Table:
    """CO2 by use and stage."""
    uses, lacking = uses_in(plan), [lacking_factors(stage) for stage in plan.stages]

    def cell(use: Use, at: int) -> Cell:
        return co2_of(use.co2, [use.carrier] * ((use.final_mwh or 0) > TRACE_MWH), lacking[at])

    rows: list[list[Cell]] = [[use_name(each[0]), *(cell(use, at) for at, use in enumerate(each))] for each in uses]
    rows.append([_("Total"), *map(co2_cell, plan.stages)])
    title, headings = _("CO2 by carrier"), _headings(plan, _("t/year"), 0)
    return Table(title, headings, _with_heat_in_all(uses, rows), co2_note(plan), total=True)


def final_energy_section(plan: Plan) -> Section | None:
    """The page of final energy and CO2 by carrier. None in a study without districts."""
    if not plan.study.districts:
        return None
    method = sentences(_(ALLOTTED), _("The totals are the plan's own."))
    blocks: list[Block] = [energy_table(plan), co2_table(plan), Text(method)]
    if len(plan.stages) > 1 and (final := final_uses_in(plan)):
        own = heating_colours(plan.study, {use_name(each[0]): each[0].carrier for each in final})
        series = [
            Series(use_name(each[0]), [(use.final_mwh or 0.0) / 1000 for use in each], own[use_name(each[0])])
            for each in final
        ]
        years = [year_label(stage.year) for stage in plan.stages]
        blocks.append(Chart("columns", _("Final energy by stage"), _("Stage"), _("GWh/year"), series, years))
    return Section(FINAL_ENERGY, blocks)
