"""The Cash flow page: what is paid year by year, and the figures that a finance department will want to check.

Its texts are English, as the workbook's formulas need. No report may import it, which a test holds to.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from solver.analysis.findings import Findings
from solver.model.economics import discount
from solver.model.plan import Plan
from solver.report.blocks import Block, Cell, Heading, Section, Table, Text
from solver.report.pages.money.business_case import savings_chart
from solver.report.pages.money.investments import money_of
from solver.report.pages.money.live_cells import Cells, live
from solver.report.words.amounts import Money
from solver.report.words.business_case import rate_text
from solver.report.words.doing_nothing import no_comparison, what_it_is
from solver.results.cash_flow import Paid, cash_flow
from solver.results.heat_cost import heat_cost
from solver.results.savings import DAYS, LOWEST_RATE, Savings, savings_of
from solver.study.study import Study
from solver.text.formats import listed
from solver.text.language import sentences

_KEY, _PLAN, _TODAY, _SAVING = "Key figures", "The plan", "Doing nothing", "What the plan saves"
_RATE = Cells(_KEY, 1, 0, fixed=True)
PARTS = {
    "outlay": "Outlay", "grants": "Grants", "avoided": "Avoided cost", "renewals": "Renewals",
    "running": "Running costs", "residual": "Residual value",
}  # fmt: skip


@dataclass(frozen=True)
class DatedRows:
    """The layout that the cash flow tables share: a row for each time of payment, and the same first columns."""

    study: Study
    money: Money
    times: Sequence[float]
    parts: Sequence[str]

    @property
    def between_years(self) -> bool:
        """Whether any payment falls within a year, and not at its start."""
        return any(time % 1 for time in self.times)

    @property
    def lead(self) -> list[Heading]:
        """The headings of the first columns, which date each row."""
        return [Heading("Year", years=True), *[Heading("When")] * (self.study.stage.year is not None)]

    def when(self, time: float) -> list[Cell]:
        """The first cells of the row for this time."""
        first = self.study.stage.year
        return [time] if first is None else [time, f"{'In' if time % 1 else 'Start of'} {first + math.floor(time)}"]

    def heading(self, name: str) -> Heading:
        """The heading of a column of money."""
        return Heading(name, self.money.unit, 2 if self.money.size > 1e3 else 1)

    def cell(self, table: str, column: int, row: int) -> Cells:
        """A reference to one cell, for a formula. Columns count from the first after the dates."""
        return Cells(table, len(self.lead) + column, row)

    def column(self, table: str, column: int, first: int = 0) -> Cells:
        """A reference to a column from the row `first` on, without its total."""
        return Cells(table, len(self.lead) + column, first, len(self.times) - 1)

    def present_value(self, amount: float, table: str, column: int, row: int) -> Cell:
        """A cell whose formula discounts the amount in another cell of its row."""
        worth = amount * discount(self.study.settings, self.times[row])
        return live(worth, "{0}/(1+{1}/100)^{2}", self.cell(table, column, row), _RATE, Cells(table, 0, row))

    def total_row(self, table: str, rows: list[list[Cell]], columns: Sequence[int]) -> list[Cell]:
        """The last row of a table, with formulas that sum these columns."""
        total: list[Cell] = ["Total", *[None] * (len(rows[0]) - 1)]
        for column in columns:
            at = len(self.lead) + column
            value = sum(cell for row in rows if isinstance(cell := row[at], float))
            total[at] = live(value, "SUM({0})", self.column(table, column))
        return total


def _payments_table(layout: DatedRows, title: str, flow: Mapping[float, Paid], note: str = "") -> Table:
    count, size, rows = len(layout.parts), layout.money.size, []
    for at, time in enumerate(layout.times):
        paid = flow.get(time, Paid())
        ends = layout.cell(title, 0, at), layout.cell(title, count - 1, at)
        rows.append(
            [
                *layout.when(time),
                *(getattr(paid, part) / size or None for part in layout.parts),
                live(paid.total / size, "SUM({0}:{1})", *ends),
                layout.present_value(paid.total / size, title, count, at),
            ]
        )
    names = [*(PARTS[part] for part in layout.parts), "Total", "Present value"]
    rows.append(layout.total_row(title, rows, range(count + 2)))
    return Table(title, [*layout.lead, *map(layout.heading, names)], rows, note, total=True)


def _noise(layout: DatedRows, savings: Savings) -> str:
    return f"{-savings.noise / layout.money.size:.0E}"


def _savings_table(layout: DatedRows, savings: Savings) -> Table:
    size, noise, rows = layout.money.size, _noise(layout, savings), []
    for at, time in enumerate(layout.times):
        totals, running = (
            [layout.cell(table, column, at) for table in (_TODAY, _PLAN)]
            for column in (len(layout.parts), layout.parts.index("running"))
        )
        now, before = (layout.cell(_SAVING, 2, row) for row in (at, at - 1))
        years = [Cells(_SAVING, 0, row) for row in (at - 1, at)]
        caught_up = f'IF(AND({{0}}<{noise},{{1}}>={noise}),{{2}}+({{3}}-{{2}})*-{{0}}/MAX({{4}}-{{5}},-{{0}}),"")'
        saving = layout.cell(_SAVING, 0, at)
        rows.append(
            [
                *layout.when(time),
                live(savings.amounts[at] / size, "{0}-{1}", *totals),
                layout.present_value(savings.amounts[at] / size, _SAVING, 0, at),
                live(savings.so_far[at] / size, *(("{0}+{1}", before, saving) if at else ("{0}", saving))),
                live(savings.caught_up(at) or "", caught_up, before, now, *years, *running) if at else None,
                *[live(math.floor(time * DAYS + 0.5) + 1, f"ROUND({{0}}*{DAYS},0)+1", years[1])] * layout.between_years,
            ]
        )
    headings = [
        *layout.lead,
        *map(layout.heading, ("Saving", "Present value", "Saved so far")),
        Heading("Caught up after", "years", 1),
        *[Heading("Day", "", 0)] * layout.between_years,
    ]
    note = sentences(
        "The saving is the total of doing nothing, less the plan's. Saved so far is not discounted.",
        "Day dates each payment for the internal rate of return." if layout.between_years else "",
    )
    return Table(_SAVING, headings, [*rows, layout.total_row(_SAVING, rows, (0, 1))], note, total=True)


def _rate_of_return(layout: DatedRows, savings: Savings) -> tuple[Cell, str]:
    """The cell for the internal rate of return, and a sentence on how to read it."""
    rates = savings.rates
    if len(rates) > 1:
        found = listed(map(rate_text, rates))
        return "not unique", f"The net present value is 0 at {found}, so there is no one internal rate of return."
    first = next((at for at, amount in enumerate(savings.real) if amount), None)
    if first is None:
        return "none", "The two pay the same."
    guess = f"{rates[0]:.6f}" if rates else "0.1"  # with a guess this near, every program finds the same rate
    rate = f"XIRR({{0}},{{1}},{guess})" if layout.between_years else f"IRR({{0}},{guess})"
    reads = layout.column(_SAVING, 0, first), layout.column(_SAVING, 4, first)  # XIRR fails on a leading 0
    if not rates:
        way = "cheaper" if savings.saves_first else "dearer"
        formula = f'IFERROR(IF({rate}>{LOWEST_RATE},100*{rate},"none"),"none")'
        return (
            live("none", formula, *reads),
            f"There is no internal rate of return: the plan is {way} at any rate.",
        )
    words = "The plan saves first and pays later, like a loan: it is the cheaper above its internal rate of return."
    return live(rates[0] * 100, f'IFERROR(100*{rate},"none")', *reads), (
        words if savings.saves_first else "The plan is the cheaper at discount rates below its internal rate of return."
    )


def _key_figures(layout: DatedRows, plan: Plan, today: Plan | None, savings: Savings | None) -> Table:
    money, end = layout.money, len(layout.times)

    def cost(of: Plan, table: str) -> Cell:
        return live(of.life_cycle_cost / money.size, "{0}", layout.cell(table, len(layout.parts) + 1, end))

    rows: list[list[Cell]] = [
        ["Discount rate (%)", plan.study.settings.discount_rate],
        [f"Present value of the plan ({money.unit})", cost(plan, _PLAN)],
    ]
    notes = ["All money is without inflation. The plan's present value is its life-cycle cost."]
    if today and savings:
        saved = (today.life_cycle_cost - plan.life_cycle_cost) / money.size
        rate, remark = _rate_of_return(layout, savings)
        payback = live(
            "never" if savings.payback is None else savings.payback,
            f'IF({{0}}<{_noise(layout, savings)},"never",MAX({{1}}))',
            layout.cell(_SAVING, 2, end - 1),
            layout.column(_SAVING, 3),
        )
        rows += [
            [f"Present value of doing nothing ({money.unit})", cost(today, _TODAY)],
            [f"Net present value ({money.unit})", live(saved, "{0}", layout.cell(_SAVING, 1, end))],
            ["Internal rate of return (%)", rate],
            ["Payback (years)", payback],
        ]
        notes += [
            "The net present value is what the plan saves against doing nothing.",
            remark,
            "Payback runs from the project's start until the plan is ahead for good, not discounted.",
        ]
    if (per_mwh := heat_cost(plan)) is not None:
        rows.append([f"Cost of heat ({money.currency}/MWh)", per_mwh])
        notes.append(
            "The cost of heat is per MWh used before retrofits, and is credited with what the town's electricity earns."
        )
    return Table(_KEY, [Heading("Figure"), Heading("Value", "", 2)], rows, " ".join(notes))


def cash_flow_section(findings: Findings) -> Section | None:
    """The Cash flow page. None where there is no plan."""
    plan, outcome, today = findings.plan, findings.today, findings.doing_nothing
    if plan is None:
        return None
    flows = [cash_flow(each) for each in (plan, today) if each]
    avoids = any(paid.avoided for flow in flows for paid in flow.values())
    parts = [part for part in PARTS if avoids or part != "avoided"]
    layout = DatedRows(plan.study, money_of(plan), sorted({time for flow in flows for time in flow}), parts)
    savings = savings_of(plan, today) if today else None
    part_years = any(paid.running for flow in flows for time, paid in flow.items() if time % 1)
    note = sentences(
        "Costs are positive, and what the town receives is negative. A row has the investments made at that time, and "
        "the running costs of the year that ends then. The residual value is the unused share of what was last bought.",
        "Avoided cost would have been spent anyway, so it is taken off the outlay and the renewals." if avoids else "",
        "The running costs of a part of a year are paid when it ends, as the life-cycle cost counts them."
        if part_years
        else "",
    )
    blocks: list[Block] = []
    if outcome:
        same = "The plan is to do nothing, so there is nothing to compare it with."
        blocks.append(
            Text(what_it_is(plan, outcome) if today else same if outcome.plan else no_comparison(plan, outcome))
        )
    blocks.append(_key_figures(layout, plan, today, savings))
    blocks += [savings_chart(plan.study, layout.money, savings)] if savings else []
    blocks.append(_payments_table(layout, _PLAN, flows[0], note))
    if savings:
        blocks += [_payments_table(layout, _TODAY, flows[1]), _savings_table(layout, savings)]
    return Section("Cash flow", blocks)
