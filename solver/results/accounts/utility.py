"""The utility's business: the heat that it sells, its tariff, and its cash flow and debt.

heat sold         the Heat load after savings, with whatever losses it holds, + what district heat delivers to buildings
covering tariff   the utility's cost ÷ the heat sold, weighted like a yearly cost
debt              all that it has paid and not yet earned back, with interest at the discount rate. It starts at 0
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

from solver.model.economics import discount, present_worth
from solver.model.plan import Plan
from solver.model.stage_plan import TRACE_MWH, StagePlan
from solver.results.accounts.ledger import Ledger, ledger_of
from solver.results.cash_flow import Paid, due_dates
from solver.study.declaration import DISTRICT_HEAT, District, Settings
from solver.study.study import Stage, demand_of


@dataclass(frozen=True)
class Sales:
    """What a tariff is charged on, in one stage."""

    mwh: float = 0.0  # a year
    kw: float = 0.0  # of design load, after retrofits
    new_kw: float = 0.0  # connected at the stage's start, before retrofits


@dataclass(frozen=True)
class Tariff:
    """The prices of one stage, without VAT."""

    per_mwh: float
    per_kw: float = 0.0  # a year
    connection: float = 0.0  # per kW, once

    def yearly(self, sales: Sales) -> float:
        """What it brings in each year of the stage."""
        return self.per_mwh * sales.mwh + self.per_kw * sales.kw

    def worth(self, sales: Sales, settings: Settings, span: Stage) -> float:
        """The present value of all that it brings in during a stage."""
        once = self.connection * sales.new_kw * discount(settings, span.start)
        return once + self.yearly(sales) * present_worth(settings, span.start, span.end)


@dataclass(frozen=True)
class Balance:
    """One line of the utility's cash flow: the investments at a time, and the year of business that ends then."""

    time: float
    paid: Paid
    stage: int  # the number of the stage whose sales these are
    years: float  # of those sales that fall due: 1, but for a part of a year
    opens: int | None  # the number of the stage that starts then, and whose connections are paid for
    mwh: float
    heat_income: float
    other_income: float  # from the charges per kW
    debt: float  # afterwards; negative for savings. The residual value is no cash, and does not lower it

    @property
    def net(self) -> float:
        """Income less costs."""
        return self.heat_income + self.other_income - self.paid.total


@dataclass(frozen=True)
class Accounts:
    """Who pays what. Sums are present values after grants."""

    ledger: Ledger
    calendar: tuple[Stage, ...]
    settings: tuple[Settings, ...]  # by stage, as are the sales
    sales: tuple[Sales, ...]

    def _worth(self, tariffs: Sequence[Tariff]) -> float:
        return sum(map(Tariff.worth, tariffs, self.sales, self.settings, self.calendar))

    @cached_property
    def heat_sold(self) -> float:
        """The MWh that are sold over the project, discounted like a yearly cost."""
        return self._worth([Tariff(1.0)] * len(self.sales))

    @property
    def covering_tariff(self) -> float | None:
        """The one price per MWh at which the utility's net present value is 0. None where no heat is sold."""
        return self.ledger.utility.cost / self.heat_sold if self.heat_sold else None

    @property
    def has_own_tariff(self) -> bool:
        """Whether the planner has given a Heat tariff, a Capacity tariff or a Connection charge."""
        return any(s.heat_tariff is not None or s.capacity_tariff or s.connection_charge for s in self.settings)

    @cached_property
    def tariffs(self) -> tuple[Tariff, ...]:
        """The tariff in force in each stage. A blank Heat tariff covers the cost that the other charges leave."""
        others = [Tariff(0.0, each.capacity_tariff, each.connection_charge) for each in self.settings]
        rest = (self.ledger.utility.cost - self._worth(others)) / self.heat_sold if self.heat_sold else 0.0
        return tuple(
            Tariff(rest if each.heat_tariff is None else each.heat_tariff, each.capacity_tariff, each.connection_charge)
            for each in self.settings
        )

    @property
    def income(self) -> float:
        """What the owners pay the utility, at the tariffs in force."""
        return self._worth(self.tariffs)

    @cached_property
    def balances(self) -> tuple[Balance, ...]:
        """The utility's cash flow at the tariffs in force, in order of time."""
        settings, owed, found = self.settings[0], 0.0, []
        due = {
            time: (at, years)
            for at, span in enumerate(self.calendar)
            for time, years in due_dates(settings, span.start, span.end)
        }
        starts, flow = {span.start: at for at, span in enumerate(self.calendar)}, self.ledger.utility.flow
        for time in sorted({*flow, *due}):
            (at, years), opens, paid = due.get(time, (0, 0.0)), starts.get(time), flow.get(time, Paid())
            mwh, other = self.sales[at].mwh * years, self.sales[at].kw * years * self.tariffs[at].per_kw
            other += 0.0 if opens is None else self.sales[opens].new_kw * self.tariffs[opens].connection
            heat = mwh * self.tariffs[at].per_mwh
            owed += (paid.total - paid.residual - heat - other) * discount(settings, time)
            found.append(Balance(time, paid, at, years, opens, mwh, heat, other, owed / discount(settings, time)))
        return tuple(found)

    @property
    def net_present_value(self) -> float:
        """The utility's net present value, at the tariffs in force."""
        return sum(each.net * discount(self.settings[0], each.time) for each in self.balances)

    @cached_property
    def _noise(self) -> float:
        """A debt below this is rounding."""
        turnover = sum(abs(each.paid.total) * discount(self.settings[0], each.time) for each in self.balances)
        return max(1e-9 * turnover / discount(self.settings[0], self.calendar[-1].end), 0.5)

    @property
    def deepest_debt(self) -> Balance | None:
        """The balance at which the utility owes most. None if it is never in debt."""
        deepest = max(self.balances, key=lambda each: each.debt)
        return deepest if deepest.debt > self._noise else None

    @property
    def ends_covered(self) -> bool:
        """Whether any debt at the project's end is no more than what is left of its investments."""
        return self.balances[-1].debt + self.balances[-1].paid.residual <= self._noise

    @property
    def debt_free_from(self) -> float | None:
        """The time from which it stays out of debt. None if it is in debt when the project ends."""
        owing = [at for at, each in enumerate(self.balances) if each.debt > self._noise]
        after = self.balances[owing[-1] + 1 if owing else 0 :]
        return after[0].time if after else None


def district_sales(plan: Plan) -> Iterator[dict[str, Sales]]:
    """For each stage, the sales in each district that has a row of district heat."""
    rows = [row for row in plan.study.heating if row.fuel == DISTRICT_HEAT]
    before: dict[str, float] = defaultdict(float)
    for row in rows:
        before[row.district] += row.today / 100
    for stage in plan.stages:
        study, sums = stage.study, {name: [0.0, 0.0, 0.0] for name in before}
        heat, per_k, water = (stage.figures(f"heating {what}") for what in ("heat", "MW per K", "hot water"))
        for row in (row for row in rows if row.name in heat):
            own = sums[row.district]
            own[0] += heat[row.name]
            own[1] += per_k[row.name] * (study.settings.indoor - study.settings.design_outdoor) + water[row.name]
            own[2] += stage.heating[row.name]
        found = {}
        for name, (mwh, mw, share) in sums.items():
            new_mw = max(share - before[name], 0.0) * demand_of(study, study.row(District, name)).design_mw
            found[name], before[name] = Sales(mwh, 1000 * mw, 1000 * new_mw), max(share, before[name])
        yield found


def _sales(stage: StagePlan, districts: dict[str, Sales]) -> Sales:
    """All that a stage sells. The Heat load's design load is the Heat peak, or else its highest mean."""
    settings, load = stage.study.settings, stage.study.timeline.heat_mw - stage.saving(DISTRICT_HEAT)
    saved = stage.saved_mw_per_k(DISTRICT_HEAT) * (settings.indoor - settings.design_outdoor)
    peak = max(settings.heat_peak - saved, 0.0) if settings.heat_peak else float(load.max())
    every = [Sales(stage.energy(load), 1000 * peak), *districts.values()]
    mwh, kw, new_kw = (sum(getattr(each, part) for each in every) for part in ("mwh", "kw", "new_kw"))
    return Sales(mwh, kw, new_kw) if mwh > TRACE_MWH else Sales()


_KNOWN: WeakKeyDictionary[Plan, Accounts] = WeakKeyDictionary()


def accounts_of(plan: Plan) -> Accounts:
    """Who pays what in a plan. It is worked out once, and nothing is solved."""
    if plan not in _KNOWN:
        settings, sales = (s.study.settings for s in plan.stages), map(_sales, plan.stages, district_sales(plan))
        _KNOWN[plan] = Accounts(ledger_of(plan), plan.study.calendar, tuple(settings), tuple(sales))
    return _KNOWN[plan]
