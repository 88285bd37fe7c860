"""Two plans side by side."""

from collections.abc import Callable

from solver.model.plan import Plan
from solver.model.stage_plan import StagePlan
from solver.report.blocks import Cell, Heading, Table
from solver.report.pages.money.investments import money_of
from solver.report.words.emissions import NOT_GIVEN, co2_note
from solver.report.words.years import study_terms
from solver.results.emissions import co2_given, yearly_co2
from solver.results.outlays import invested
from solver.results.valuation import comparable, value_at, yearly_mean
from solver.study.study import Study
from solver.text.language import N_, _, sentences
from solver.text.units import name_with_unit

PURCHASE = N_("Electricity bought")


def _line(name: str, before: Cell, after: Cell) -> list[Cell]:
    if isinstance(before, float | int) and isinstance(after, float | int):
        return [name, before, after, after - before]
    return [name, before, after, None]


def comparison_table(
    title: str, names: tuple[str, str], before: Plan, after: Plan, terms: Study | None = None, *, plain: bool = False
) -> Table:
    """Two plans' costs, energy and CO2, with the differences.

    Both life-cycle costs are at the discount rate and project life of `terms`, or else of the plan before.
    """
    plans, terms = (before, after), terms or before.study
    money = money_of(after if comparable(after.study, terms) else before)
    staged = any(len(plan.stages) > 1 for plan in plans)
    sums = [invested(plan) for plan in plans]
    parts = [(_("Grants"), "grant"), (_("Avoided cost"), "avoided")]
    parts = [(name, part) for name, part in parts if any(getattr(each, part) for each in sums)]
    if parts:
        parts.insert(0, (_("Outlay in all stages") if staged else _("Outlay now"), "outlay"))
    parts.append((_("Investment in all stages") if staged else _("Investment now"), "net"))
    yearly: list[tuple[str, Callable[[StagePlan], float]]] = [
        (name_with_unit(_("Yearly cost"), money.yearly_unit), lambda stage: stage.yearly_cost / money.size),
        (_("Fuel (GWh/year)"), lambda stage: stage.fuel_mwh / 1000),
        (_("Electricity bought (GWh/year)"), lambda stage: stage.electricity_bought / 1000),
    ]
    rows = [
        _line(
            name_with_unit(_("Life-cycle cost"), money.unit), *(money.scaled(value_at(plan, terms)) for plan in plans)
        ),
        *(
            _line(name_with_unit(name, money.unit), *(money.scaled(getattr(s, part)) for s in sums))
            for name, part in parts
        ),
        *(_line(name, *(yearly_mean(plan, figure) for plan in plans)) for name, figure in yearly),
        _line(_("CO2 (kt/year)"), *(yearly_co2(plan) / 1000 if co2_given(plan) else _(NOT_GIVEN) for plan in plans)),
    ]
    revalued = any(not comparable(plan.study, terms) for plan in plans)
    note = sentences(
        _("Life-cycle costs are at {terms}.").format(terms=study_terms(terms)) if revalued else "",
        _("The investment is net: the outlay less the lines between them.") if len(parts) > 1 else "",
        _("Yearly figures are means over the project's years.") if staged else "",
        co2_note(*plans, plain=plain),
    )
    headings = [Heading(_("Figure")), *(Heading(name, "", 1) for name in (*names, _("Difference")))]
    return Table(title, headings, rows, note)
