"""Plans side by side: scenarios, and What if."""

import math
from collections.abc import Callable, Sequence

from solver.analysis.break_even import too_close
from solver.analysis.scenarios import Scenario
from solver.analysis.sweep import point_of
from solver.analysis.what_if import WhatIf
from solver.model.plan import Plan
from solver.report.blocks import Block, Cell, Chart, Heading, Section, Series, Table, Text
from solver.report.investments import money_of
from solver.report.style import BLUE, Money, rounded
from solver.report.wording import TOO_CLOSE, plan_text
from solver.study.study import Study


def scenario_section(study: Study, scenarios: Sequence[Scenario]) -> Section:
    plans = [each.outcome.plan for each in scenarios]
    base, solved = plans[0], [plan for plan in plans if plan]
    money = money_of(solved[0]) if solved else Money.of(study, 0)
    rows: list[list[Cell]] = []
    for scenario, plan in zip(scenarios, plans, strict=True):
        if plan is None:
            rows.append(
                [scenario.name, None, None, None, None, " ".join(scenario.outcome.reasons), "; ".join(scenario.changes)]
            )
            continue
        remark = f" ({TOO_CLOSE} against the base)" if base and too_close(plan, base) else ""
        if plan.status != "optimal":
            gap = f": gap {rounded(plan.gap * 100, 2)}%" if math.isfinite(plan.gap) else ""
            remark += f" (not proven{gap})"
        rows.append(
            [
                scenario.name,
                money.scaled(plan.life_cycle_cost),
                money.scaled(plan.life_cycle_cost - base.life_cycle_cost) if base else None,
                money.scaled(plan.investment),
                plan.co2,
                plan_text(plan.study, point_of(plan)) + remark,
                "; ".join(scenario.changes),
            ]
        )
    headings = [
        Heading("Scenario"),
        money.heading("Life-cycle cost"),
        money.heading("Above the base"),
        money.heading("Investment"),
        Heading("CO2", "t/year", 0),
        Heading("Plan"),
        Heading("Changes"),
    ]
    blocks: list[Block] = [Table("Scenarios", headings, rows)]
    if shown := [row for row in rows[bool(base) :] if row[1] is not None]:
        values = [value if isinstance(value := row[2 if base else 1], float) else None for row in shown]
        label = f"Life-cycle cost{' above the base' * bool(base)} ({money.unit})"
        blocks.append(
            Chart(
                "bars",
                "Scenarios against the base study",
                "",
                label,
                [Series(label, values, BLUE)],
                [str(row[0]) for row in shown],
            )
        )
    if len(scenarios) == 1:
        blocks.append(Text("The study has no scenarios. Add rows to its sheet Scenarios, or keep a What if as one."))
    return Section("Scenario results", blocks)


def comparison_table(title: str, names: tuple[str, str], before: Plan, after: Plan) -> Table:
    money = money_of(after)
    lines: list[tuple[str, Callable[[Plan], float]]] = [
        (f"Life-cycle cost ({money.unit})", lambda plan: plan.life_cycle_cost / money.size),
        (f"Investment now ({money.unit})", lambda plan: plan.investment / money.size),
        (f"Yearly cost ({money.unit}/year)", lambda plan: plan.yearly_cost / money.size),
        ("Fuel (GWh/year)", lambda plan: plan.fuel_mwh / 1000),
        ("Electricity bought (GWh/year)", lambda plan: plan.energy(plan.purchase) / 1000),
        ("CO2 (kt/year)", lambda plan: plan.co2 / 1000),
    ]
    rows: list[list[Cell]] = [
        [name, figure(before), figure(after), figure(after) - figure(before)] for name, figure in lines
    ]
    return Table(title, [Heading("Figure"), *(Heading(name, "", 1) for name in (*names, "Difference"))], rows)


def _against(after: Plan, before: Plan, name: str) -> str:
    change = after.life_cycle_cost - before.life_cycle_cost
    if abs(change) <= 1e-8 * abs(before.life_cycle_cost):
        return f"This costs the same as {name}."
    words = f"This costs {money_of(after).text(abs(change))} {'more' if change > 0 else 'less'} than {name}"
    return words + f": {TOO_CLOSE}" * too_close(before, after) + "."


def what_if_section(base: Plan | None, tried: WhatIf) -> Section:
    """Against the last What if, or against the study's plan if this is the first."""
    outcome, last = tried.outcome, tried.last
    after, before = outcome.plan, last or base
    if after is None:
        return Section("What if", [Text(reason, "warning") for reason in outcome.reasons])
    blocks: list[Block] = [
        Text(f"Changed: {'; '.join(tried.changes)}"),
        Text(f"Now: {plan_text(after.study, point_of(after))}."),
    ]
    if after.status != "optimal":
        blocks.append(Text("The run ended early, so this plan is not proven the cheapest.", "warning"))
    if before is None:
        return Section(
            "What if",
            [Text(f"The life-cycle cost is {money_of(after).text(after.life_cycle_cost)}.", "headline"), *blocks],
        )
    blocks[:0] = [Text(_against(after, before, "the last What if" if last else "the study's plan"), "headline")]
    blocks[1:1] = [Text(_against(after, base, "the study's plan"))] if last and base else []
    blocks += [
        Text(f"Before: {plan_text(before.study, point_of(before))}."),
        comparison_table("", ("Before", "Now"), before, after),
    ]
    made = {
        name: (after.energy(mw) - before.energy(before.output.get(name, before.purchase * 0))) / 1000
        for name, mw in after.output.items()
    }
    made["Electricity bought"] = (after.energy(after.purchase) - before.energy(before.purchase)) / 1000
    if moved := {name: gwh for name, gwh in made.items() if abs(gwh) > 1e-3}:
        blocks.append(
            Chart(
                "bars",
                "What runs more, and what less",
                "",
                "Change in main output (GWh/year)",
                [Series("Change", list(moved.values()), BLUE)],
                list(moved),
            )
        )
    return Section("What if", blocks)
