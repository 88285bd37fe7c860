"""What the whole plan costs, by kind and item by item."""

from collections import defaultdict

from solver.model.economics import present_worth
from solver.model.plan import Plan
from solver.model.stage_plan import CostLine
from solver.model.year import INVESTMENT
from solver.report.blocks import Cell, Chart, Heading, Section, Series, Table
from solver.report.colours import BLUE, GRID
from solver.report.words.amounts import Money, stage_name
from solver.report.words.costs import cost_label, item_label
from solver.report.words.outlays import InvestmentColumns
from solver.results.outlays import Invested, invested, invested_by_row
from solver.study.declaration import HEATING, RETROFITS
from solver.text.formats import number
from solver.text.language import _, sentences


def money_of(plan: Plan) -> Money:
    """The multiple of the currency that suits the plan's sums."""
    return Money.of(plan.study, sum(abs(line.present_value) for line in plan.costs))


def costs_by_kind(plan: Plan, money: Money) -> dict[str, float]:
    """The present value of each kind of cost, in this multiple of the currency. A kind that it lacks reads as 0."""
    totals: dict[str, float] = defaultdict(float)
    for line in plan.costs:
        totals[line.category] += line.present_value / money.size
    return totals


def ranked_kinds(plan: Plan, today: Plan | None = None) -> list[str]:
    """The kinds of cost that the plan or doing nothing has, with the plan's largest first."""
    own = costs_by_kind(plan, money_of(plan))
    kinds = {line.category for each in (plan, today) if each for line in each.costs}
    return sorted(kinds, key=lambda kind: (-own[kind], kind))


def cost_chart(plan: Plan, today: Plan | None = None, name: str = "", *, plain: bool = False) -> Chart:
    """The life-cycle cost in the order of `ranked_kinds`, beside that of doing nothing under this name."""
    money, kinds = money_of(plan), ranked_kinds(plan, today)
    shown = [(_("The plan"), plan, BLUE), *([(name or _("Today's system"), today, GRID)] if today else [])]
    series = [
        Series(label, list(map(costs_by_kind(each, money).__getitem__, kinds)), colour) for label, each, colour in shown
    ]
    net = any(invested(each).net != invested(each).outlay for each in (plan, today) if each)
    labels = [cost_label(kind, net=net, plain=plain) for kind in kinds]
    axis = _("Present value ({unit})").format(unit=money.unit)
    return Chart("bars", _("Life-cycle cost by kind"), "", axis, series, labels, stacked=False)


def _counting_note(plan: Plan) -> str:
    """How often a yearly cost counts in the life-cycle cost."""
    counts = [number(present_worth(plan.study.settings, each.start, each.end), 2) for each in plan.study.calendar]
    if len(plan.stages) > 1:
        each_stage = _("{count} times in {years}")
        times = (each_stage.format(count=n, years=stage_name(s)) for n, s in zip(counts, plan.stages, strict=True))
        words = _("A yearly cost counts {times_in_each_stage}.").format(times_in_each_stage=", ".join(times))
    else:
        words = _("A yearly cost counts {count} times.").format(count=counts[0])
    ends_early = any(line.end is not None and line.end < s.study.stage.end for s in plan.stages for line in s.costs)
    return sentences(words, _("A Bonus counts only for the years in which it is paid.") if ends_early else "")


def cost_table(plan: Plan, *, brief: bool = False) -> Table:
    """Every cost of the plan. With `brief`, the heating rows are summed, and so are the retrofits.

    The columns' keys are kind, item, those of `InvestmentColumns`, yearly (one for each stage) and present value.
    """
    money, dated = money_of(plan), len(plan.stages) > 1
    summed = {HEATING.name: _("Heating in the districts"), RETROFITS.name: _("Retrofits")} if brief else {}

    def key(line: CostLine) -> tuple[str, str, str]:
        return line.category, line.sheet, summed.get(line.sheet, item_label(line))

    present: dict[tuple[str, str, str], float] = defaultdict(float)
    yearly: dict[tuple[str, str, str], list[float]] = defaultdict(lambda: [0.0] * len(plan.stages))
    sums: dict[tuple[str, str], Invested] = defaultdict(Invested)
    for at, stage in enumerate(plan.stages):
        for line in stage.costs:
            present[key(line)] += line.present_value
            yearly[key(line)][at] += line.amount
    for (sheet, name), each in invested_by_row(*plan.stages).items():
        sums[sheet, summed.get(sheet, name)] = Invested.of([sums[sheet, summed.get(sheet, name)], each])
    paid = InvestmentColumns.of(money, sums.values(), _("Investment") if dated else _("Investment now"))
    kinds = list(dict.fromkeys([INVESTMENT, *(kind for kind, *_row in present)]))
    rows: list[list[Cell]] = [
        [
            cost_label(kind),
            item,
            *paid.cells(sums[sheet, item] if kind == INVESTMENT else None),
            *(None if kind == INVESTMENT else money.scaled(amount) for amount in yearly[kind, sheet, item]),
            money.scaled(present[kind, sheet, item]),
        ]
        for kind, sheet, item in sorted(present, key=lambda each: kinds.index(each[0]))
    ]
    totals = (*(stage.yearly_cost for stage in plan.stages), plan.life_cycle_cost)
    rows.append([_("Life-cycle cost"), None, *paid.cells(invested(plan)), *map(money.scaled, totals)])
    note = sentences(
        _counting_note(plan),
        _("Investments are summed over the stages.") if dated else "",
        _(
            "An investment's present value includes buying it again when it wears out, less what is left of it when "
            "the project ends."
        ),
        paid.note,
    )
    yearly_cost = _("Yearly cost from {year}") if dated else _("Yearly cost")
    headings = [
        Heading(_("Kind"), key="kind"),
        Heading(_("For"), key="item"),
        *paid.headings,
        *(money.yearly_heading(yearly_cost.format(year=stage.year), key="yearly") for stage in plan.stages),
        money.heading(_("Present value"), key="present value"),
    ]
    return Table(_("Costs"), headings, rows, note, total=True)


def cost_section(plan: Plan) -> Section:
    """The page of the plan's costs."""
    return Section("Costs", [*([cost_chart(plan)] if plan.costs else []), cost_table(plan)])
