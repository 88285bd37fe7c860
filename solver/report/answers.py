"""The results of break-evens, scenarios, What if and the front."""

from collections.abc import Callable, Sequence

from solver.analysis.break_even import BreakEven, too_close
from solver.analysis.front import Step
from solver.analysis.scenarios import Scenario
from solver.analysis.sweep import Point, point_of
from solver.analysis.what_if import WhatIf
from solver.model.plan import Plan
from solver.model.retrofits import options
from solver.report.blocks import Block, Cell, Chart, Heading, Section, Series, Table, Text
from solver.report.investments import money_of
from solver.report.style import BLUE, ORANGE, Money, number, rounded
from solver.study.declaration import Retrofit
from solver.study.study import Study, sheet_of, size_unit
from solver.study.units import conversion, in_currency

TOO_CLOSE = "too close to call"


def thickness_text(thickness: float) -> str:
    return f"{number(thickness, 2 if round(thickness, 2) == thickness else 3)} m"


def _retrofit_name(name: str, thickness: float | None) -> str:
    return f"{name} {thickness_text(thickness)}" if thickness else name


def plan_text(study: Study, point: Point, *, sizes: bool = True) -> str:
    if point.life_cycle_cost is None:
        return point.reason
    units = {row.name: size_unit(row) for row in study.equipment}
    built = [
        f"{name} {rounded(size)} {units.get(name, '')}".strip() if sizes else name for name, size in point.new_size
    ]
    return "; ".join([*(_retrofit_name(*each) for each in point.retrofits), *built]) or "Nothing new"


def verdict(found: BreakEven) -> str:
    """Such as "pays if 77% cheaper, at 0.20 m"."""
    if found.failure:
        return f"could not be worked out: {found.failure}"
    if found.factor is None:
        return (
            "is needed at any price"
            if found.cost_out is None
            else "pays at any multiple of its investment, which is not above 0"
        )
    if found.factor == 0:
        return "does not pay even if free"
    change = abs(found.factor - 1) * 100
    percent = number(change, 0 if 1 <= change <= 99 or change > 100 else 1)
    words = (
        f"pays if {percent}% cheaper"
        if found.factor < 1
        else f"pays until it is {percent}% dearer"
        if found.factor < 2
        else f"pays up to {number(found.factor, 1)} times its price"
    )
    if found.thickness:
        words += f", at {thickness_text(found.thickness)}"
    if found.row.decision != "optimise":
        words += f" (it is {'forced' if found.row.decision == 'force' else 'forbidden'} in this study)"
    return words + f"; {TOO_CLOSE}" * found.too_close


def own_unit_investment(study: Study, found: BreakEven) -> tuple[float, str]:
    """The row's investment in the unit of its own header; for a retrofit, the net cost per area at the break-even."""
    row, sheet = found.row, sheet_of(found.row)
    if isinstance(row, Retrofit):
        offered = options(study, row)
        option = next((each for each in offered if each.thickness == found.thickness), offered[0])
        column, amount = sheet.column("Cost"), option.investment / (study.part_of(row).area or 1)
    else:
        column, amount = sheet.column("Investment"), row.investment or 0.0
    field, currency = study.draft.tables[sheet].find(column.name), study.settings.currency
    unit = field.unit if field and field.unit else column.unit
    return amount / conversion(unit, column.unit, currency), in_currency(unit, currency)


def break_even_section(plan: Plan, found: Sequence[BreakEven]) -> Section:
    study, money = plan.study, money_of(plan)
    if not study.measures:
        return Section("Break-even", [Text("The study has no retrofit, and no plant or store with an Investment.")])
    rough = any(each.accuracy >= 0.005 for each in found)
    rows: list[list[Cell]] = []
    for each in found:
        today, unit = own_unit_investment(study, each)
        factor = None if each.failure else each.factor
        words = verdict(each)
        rows.append(
            [
                each.row.name,
                "yes" if each.chosen else "no",
                words[0].upper() + words[1:],
                factor,
                *([each.accuracy] * rough),
                today,
                None if factor is None else today * factor,
                unit,
                money.scaled(each.cost_in),
                money.scaled(each.cost_out),
            ]
        )
    decimals = 0 if all(own_unit_investment(study, each)[0] >= 100 for each in found) else 2
    headings = [
        Heading("Option"),
        Heading("In the plan"),
        Heading("Verdict"),
        Heading("Factor", "", 3),
        *([Heading("Accuracy", "±", 2)] * rough),
        Heading("Investment", "", decimals),
        Heading("Break-even", "", decimals),
        Heading("Unit"),
        money.heading("Cost of having it"),
        money.heading("Cost of going without"),
    ]
    note = (
        "A row is in the plan while its whole net investment, a fixed one included, is multiplied by less than "
        "the factor. "
        "Each row is moved alone. The last two columns are the life-cycle cost above the plan's; blank means "
        "that there is no such plan, or no Max new size to force."
    ) + " The accuracy follows from the gap: a smaller Gap in Settings sharpens it." * rough
    blocks: list[Block] = [Table("Break-even investment", headings, rows, note)]
    if len(found) < len(study.measures):
        blocks.insert(0, Text(f"Stopped after {len(found)} of {len(study.measures)} rows.", "warning"))
    if bounded := sorted(
        (each for each in found if each.factor is not None and not each.failure), key=lambda each: -(each.factor or 0)
    ):
        series = [
            Series(
                name,
                [100 * ((each.factor or 0) - 1) if ((each.factor or 0) >= 1) == pays else None for each in bounded],
                colour,
            )
            for name, pays, colour in (("Pays today", True, BLUE), ("Must get cheaper", False, ORANGE))
        ]
        blocks.append(
            Chart(
                "bars",
                "How far each option is from its break-even",
                "",
                "Change in investment at which it just pays (%)",
                series,
                [each.row.name for each in bounded],
            )
        )
    for each in (each for each in found if len(each.curve) > 1):
        curve = Series(
            each.row.name,
            [money.scaled(plan.life_cycle_cost + extra) for _, extra in each.curve],
            BLUE,
            "both",
            [t for t, _ in each.curve],
        )
        blocks.append(
            Chart(
                "xy",
                f"Life-cycle cost against thickness: {each.row.name}",
                "Thickness (m)",
                f"Life-cycle cost ({money.unit})",
                [curve],
            )
        )
    return Section("Break-even", blocks)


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
        remark += f" (not proven: gap {rounded(plan.gap * 100, 2)}%)" if plan.status != "optimal" else ""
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


def difference(before: Point, after: Point) -> str:
    """What enters and leaves between two plans."""
    if before.life_cycle_cost is None or after.life_cycle_cost is None:
        return "there is no plan" if after.life_cycle_cost is None else "there is a plan again"
    old, new = dict(before.retrofits), dict(after.retrofits)
    moves = [f"{name} goes to {thickness_text(t)}" for name, t in new.items() if t and old.get(name, t) != t]
    for verb, first, second, other in (("enters", after, before, old), ("leaves", before, after, new)):
        names = [_retrofit_name(name, t) for name, t in first.retrofits if name not in other]
        names += [name for name, _ in first.new_size if name not in dict(second.new_size)]
        moves += [f"{name} {verb}" for name in names]
    return "; ".join(moves)


def front_section(plan: Plan, steps: Sequence[Step]) -> Section:
    study, money = plan.study, money_of(plan)
    if len(steps) < 2:
        return Section(
            "Cost and CO2",
            [
                Text(
                    "No cleaner plan was found. Give Fuels and Grid CO2 their CO2 factors, and add options that "
                    "cut emissions."
                )
            ],
        )
    rows: list[list[Cell]] = [
        [
            step.point.co2,
            money.scaled(step.point.life_cycle_cost),
            step.cost_per_tonne,
            (difference(step.before, step.point) or "the same measures, sized or run otherwise")
            if step.before
            else "the cheapest plan",
            plan_text(study, step.point),
        ]
        for step in steps
    ]
    headings = [
        Heading("CO2", "t/year", 0),
        money.heading("Life-cycle cost"),
        Heading("Cost of this step", f"{money.currency}/t", 0),
        Heading("What changes"),
        Heading("Plan"),
    ]
    note = (
        "The cost of a step is its extra cost a year over the tonnes that it saves a year, on top of the "
        "study's CO2 price." + accuracy_note(study)
    )
    series = [
        Series(
            "Cheapest plan for each cap",
            [money.scaled(step.point.life_cycle_cost) for step in steps],
            BLUE,
            "both",
            [(step.point.co2 or 0) / 1000 for step in steps],
        ),
        Series("This study's plan", [money.scaled(plan.life_cycle_cost)], ORANGE, "dots", [plan.co2 / 1000]),
    ]
    chart = Chart(
        "xy", "From the cheapest plan to the cleanest", "CO2 (kt/year)", f"Life-cycle cost ({money.unit})", series
    )
    return Section("Cost and CO2", [chart, Table("The steps", headings, rows, note)])


def accuracy_note(study: Study) -> str:
    return (
        f" Each cost is within {rounded(study.gap * 100, 2)}% of the cheapest possible; smaller differences are "
        f"{TOO_CLOSE}." * study.hourly
    )
