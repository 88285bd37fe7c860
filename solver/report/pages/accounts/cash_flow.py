"""The utility's cash flow and key figures, whose cells are formulas in the workbook. No report prints them."""

import math

from solver.model.plan import Plan
from solver.report.blocks import Cell, Heading, Table
from solver.report.pages.money.cash_flow import PARTS, DatedRows
from solver.report.pages.money.live_cells import Cells, live
from solver.report.words.accounts import debt_method_text
from solver.report.words.amounts import Money, stage_name
from solver.results.accounts.utility import Balance, accounts_of
from solver.text.language import sentences

_KEY, _SALES, _FLOW = "The utility's key figures", "The utility's tariff and sales", "The utility's cash flow"
_RATE, _COST, _SOLD, _COVERING = (Cells(_KEY, 1, row, fixed=True) for row in range(4))
_GWH, _PER_MWH, _MW, _PER_KW, _NEW_MW, _CONNECTION = range(1, 7)  # the columns of the tariff and sales
_WORTH = "SUMPRODUCT({0}/(1+{1}/100)^{2})"


class UtilityTables:
    """Three tables that read each other, and must stand on one page."""

    def __init__(self, plan: Plan, money: Money) -> None:
        self.plan, self.money, self.accounts = plan, money, accounts_of(plan)
        balances = self.accounts.balances
        parts = [part for part in PARTS if part == "running" or any(getattr(each.paid, part) for each in balances)]
        self.rows = DatedRows(plan.study, money, [each.time for each in balances], parts)
        self.per_kw = any(each.per_kw or each.connection for each in self.accounts.tariffs)
        names = [*parts, "cost", "sold", "heat income", *["other income"] * self.per_kw, "net", "debt"]
        self.at = {name: at for at, name in enumerate(names)}
        self.scale = "" if money.size == 1e3 else f"/{money.size / 1e3:g}"  # GWh × a price per MWh gives thousands

    def _worth(self, column: str) -> tuple[Cells, Cells, Cells]:
        """The cells that the formula `_WORTH` reads, for the present value of a column."""
        return self.rows.column(_FLOW, self.at[column]), _RATE, Cells(_FLOW, 0, 0, len(self.rows.times) - 1)

    def key_figures(self) -> Table:
        """The table with the covering tariff, the net present value and the deepest debt."""
        accounts, money, deepest = self.accounts, self.money, self.accounts.deepest_debt
        covering = "none" if accounts.covering_tariff is None else accounts.covering_tariff
        figures = (
            (f"Present value of its cost ({money.unit})", accounts.ledger.utility.cost / money.size, "cost"),
            ("Heat sold, discounted likewise (GWh)", accounts.heat_sold / 1000, "sold"),
            (f"Its net present value ({money.unit})", round(accounts.net_present_value, 2) / money.size, "net"),
        )
        cost, sold, net = ([name, live(value, _WORTH, *self._worth(column))] for name, value, column in figures)
        ratio = f'IF({{1}}>0,{{0}}/{{1}}*{money.size / 1e3:g},"none")'
        debt = live(deepest.debt / money.size if deepest else 0.0, "MAX(0,{0})", self._worth("debt")[0])
        rows: list[list[Cell]] = [
            ["Discount rate (%)", self.plan.study.settings.discount_rate], [*cost], [*sold],
            [f"Covering tariff ({money.currency}/MWh)", live(covering, ratio, _COST, _SOLD)],
            [*net], [f"Deepest debt ({money.unit})", debt],
        ]  # fmt: skip
        return Table(_KEY, [Heading("Figure"), Heading("Value", "", 2)], rows, debt_method_text(self.plan))

    def _price(self, stage: int) -> Cell:
        price = self.accounts.tariffs[stage].per_mwh
        if self.accounts.settings[stage].heat_tariff is not None or not self.accounts.heat_sold:
            return price
        if not self.per_kw:
            return live(price, "{0}", _COVERING)
        rest = f"({{3}}-{_WORTH})/{{4}}*{self.money.size / 1e3:g}"
        return live(price, rest, *self._worth("other income"), _COST, _SOLD)

    def sales(self) -> Table:
        """The table of heat sold and tariffs by stage, from which the cash flow's income is worked out."""
        accounts, currency, rows = self.accounts, self.money.currency, list[list[Cell]]()
        for at, (stage, sales, tariff) in enumerate(
            zip(self.plan.stages, accounts.sales, accounts.tariffs, strict=True)
        ):
            per_kw = [sales.kw / 1000, tariff.per_kw, sales.new_kw / 1000, tariff.connection] * self.per_kw
            rows.append([stage_name(stage) or "All years", sales.mwh / 1000, self._price(at), *per_kw])
        headings = [
            Heading("Years"), Heading("Heat sold", "GWh/year", 1), Heading("Heat tariff", f"{currency}/MWh", 2),
            *[
                Heading("Design load", "MW", 1), Heading("Capacity tariff", f"{currency}/kW/year", 2),
                Heading("Newly connected", "MW", 1), Heading("Connection charge", f"{currency}/kW", 0),
            ] * self.per_kw,
        ]  # fmt: skip
        note = sentences(
            "A Connection charge is paid at the start of those years." if self.per_kw else "",
            "To try a tariff of your own, give the settings Heat tariff, Capacity tariff and Connection charge."
            if not accounts.has_own_tariff
            else "",
        )
        return Table(_SALES, headings, rows, note)

    def _income(self, each: Balance, sold: Cells) -> list[Cell]:
        """The heat sold, and what it and the charges per kW bring in."""

        def of(stage: int | None, *columns: int) -> list[Cells]:
            return [Cells(_SALES, column, stage or 0, fixed=True) for column in columns]

        part, size = "" if each.years == 1 else f"*{each.years:.12g}", self.money.size
        cells: list[Cell] = [None, None]
        if each.years:
            cells[0] = live(each.mwh / 1000, f"{{0}}{part}", *of(each.stage, _GWH))
            cells[1] = live(each.heat_income / size, f"{{0}}*{{1}}{self.scale}", sold, *of(each.stage, _PER_MWH))
        terms = [f"{{0}}*{{1}}{part}"] * bool(each.years) + ["{2}*{3}"] * (each.opens is not None)
        reads = *of(each.stage, _MW, _PER_KW), *of(each.opens, _NEW_MW, _CONNECTION)
        other = live(each.other_income / size, f"({'+'.join(terms)}){self.scale}", *reads) if terms else None
        return [*cells, *[other] * self.per_kw]

    def _row(self, row: int, each: Balance) -> list[Cell]:
        size, parts = self.money.size, self.rows.parts

        def cell(name: str, up: int = 0) -> Cells:
            return self.rows.cell(_FLOW, self.at[name], row - up)

        incomes = cell("heat income"), cell("other income" if self.per_kw else "heat income")
        left = [cell("residual")] if each.paid.residual else []
        carried = "{1}*(1+{2}/100)^({3}-{4})-{0}-{5}" if left else "{1}*(1+{2}/100)^({3}-{4})-{0}"
        reads = cell("net"), cell("debt", 1), _RATE, Cells(_FLOW, 0, row), Cells(_FLOW, 0, row - 1), *left
        debt = round(each.debt, 2) / size
        return [
            *self.rows.when(each.time),
            *(getattr(each.paid, part) / size or None for part in parts),
            live(each.paid.total / size, "SUM({0}:{1})", cell(parts[0]), cell(parts[-1])),
            *self._income(each, cell("sold")),
            live(round(each.net, 2) / size, "SUM({0}:{1})-{2}", *incomes, cell("cost")),
            live(debt, carried, *reads) if row else live(debt, "-{0}", cell("net")),
        ]

    def cash_flow(self) -> Table:
        """The table of costs, income and debt, year by year."""
        money, rows = self.rows.heading, [self._row(*each) for each in enumerate(self.accounts.balances)]
        headings = [
            *self.rows.lead, *(money(PARTS[part]) for part in self.rows.parts), money("Total cost"),
            Heading("Heat sold", "GWh", 1), money("Income from heat"), *[money("Charges per kW")] * self.per_kw,
            money("Income less cost"), money("Debt"),
        ]  # fmt: skip
        note = sentences(
            "A row has the investments made at that time, and the running costs and sales of the year that ends then. "
            "Running costs are net of what electricity earns.",
            "The residual value is the unused share of what was last bought. It is no cash, so it does not lower the "
            "debt."
            if "residual" in self.rows.parts
            else "",
            "A part of a year counts as it does in the life-cycle cost."
            if not math.isclose(self.rows.times[-1] % 1, 0)
            else "",
        )
        return Table(
            _FLOW, headings, [*rows, self.rows.total_row(_FLOW, rows, range(self.at["debt"]))], note, total=True
        )
