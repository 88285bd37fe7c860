"""The life-cycle cost, divided into three accounts. Each is summed from lines of its own, before any tariff is paid.

owners        retrofits and Heating rows, with their fuel or electricity and its CO2 price, less the electricity saved
utility       plants, stores, pipes and the mains of district heat. It buys all of the town's electricity, and passes
              it on to those who use it at the cost of buying it
electricity   buying the whole Electric load with no plant
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

from solver.model.economics import discount
from solver.model.grid import GRID, price_of_buying
from solver.model.plan import Plan
from solver.model.stage_plan import Payment, Purchase, StagePlan
from solver.model.year import INVESTMENT
from solver.results.cash_flow import Paid, Yearly, flow_of
from solver.results.heat_cost import electricity_bill
from solver.study.declaration import DISTRICT_HEAT, ELECTRICITY, HEATING, PIPES, RETROFITS, Heating, Settings
from solver.study.study import Study

Payer: TypeAlias = Literal["utility", "owners"]
POWER = "Electricity"  # the kind of every yearly line that buys, sells or passes on electricity
CO2_PRICE = "CO2 price"


@dataclass(frozen=True)
class Account:
    """What one party pays. What it receives is negative."""

    settings: Settings
    payments: tuple[Payment, ...]
    yearly: tuple[Yearly, ...]

    @cached_property
    def flow(self) -> dict[float, Paid]:
        """Its cash flow by time, as `cash_flow` gives the whole town's."""
        return flow_of(self.settings, self.payments, self.yearly)

    @cached_property
    def cost(self) -> float:
        """The present value of its cash flow, after grants."""
        return sum(paid.total * discount(self.settings, time) for time, paid in self.flow.items())

    @property
    def grants(self) -> float:
        """The present value of the grants that it gets."""
        return sum(each.grant * discount(self.settings, each.time) for each in self.payments)

    def by_kind(self, start: float) -> dict[str, float]:
        """The yearly costs in the first year of the stage that starts then."""
        sums: dict[str, float] = defaultdict(float)
        for line in (line for line in self.yearly if line.start == start):
            sums[line.kind] += line.amount
        return dict(sums)


@dataclass(frozen=True)
class Ledger:
    """The three accounts. Their costs add up to the life-cycle cost."""

    utility: Account
    owners: Account
    electricity: Account


def is_pipework(study: Study, bought: Purchase | Payment) -> bool:
    """Whether a purchase is of a row of Pipes, or of the mains of a row of district heat."""
    if bought.sheet == HEATING.name and bought.part:
        return study.row(Heating, bought.name).fuel == DISTRICT_HEAT
    return bought.sheet == PIPES.name


def payer_of(study: Study, bought: Purchase | Payment) -> Payer:
    """Who pays for a purchase, but for its grant."""
    return "owners" if bought.sheet in (RETROFITS.name, HEATING.name) and not is_pipework(study, bought) else "utility"


def _billed(stage: StagePlan) -> Iterator[tuple[str, str, float, float | None]]:
    """The stage's own cost lines, with the account and the kind of each. The CO2 price is one line, and is left out."""
    for line in (line for line in stage.costs if line.category not in (INVESTMENT, CO2_PRICE)):
        power = line.category in ("Electricity bought", "Grid fee", "Demand charge")
        kind = POWER if power or (line.sheet, line.item) == ("", GRID) else line.category
        yield "owners" if line.sheet == HEATING.name else "utility", kind, line.amount, line.end


def _emitted(stage: StagePlan) -> Iterator[tuple[str, str, float]]:
    """What each account pays for the stage's CO2, with the kind of cost that it counts as."""
    settings = stage.study.settings
    on_fuel = settings.co2_price + settings.co2_weight
    on_power = on_fuel if settings.co2_price_on_electricity == "yes" else settings.co2_weight
    for each in stage.burnt:
        yield "owners" if each.sheet == HEATING.name else "utility", CO2_PRICE, each.co2 * on_fuel
    yield "owners", POWER, stage.households.co2 * on_power
    yield "utility", POWER, stage.energy(stage.purchase * stage.study.series(settings.grid_co2)) / 1000 * on_power


def _passed_on(stage: StagePlan) -> Iterator[tuple[str, str, float]]:
    """The electricity that others get from the town's balance: what they pay for it, the utility receives."""
    price, moving = price_of_buying(stage.study), (each for each in stage.flows if each.role in ("load", "saved"))
    owners = -sum(stage.energy(each.signed * price) for each in moving if each.carrier == ELECTRICITY)
    for account, amount in (("owners", owners), ("electricity", electricity_bill(stage.study))):
        yield account, POWER, amount
        yield "utility", POWER, -amount


def ledger_of(plan: Plan) -> Ledger:
    """Put each of the plan's payments and yearly costs in its account."""
    payments: dict[str, list[Payment]] = defaultdict(list)
    for each in plan.payments:
        payments[payer_of(plan.study, each)].append(each)
    yearly: dict[str, dict[tuple[str, float, float], float]] = defaultdict(lambda: defaultdict(float))
    for stage in plan.stages:
        span = stage.study.stage
        for account, kind, amount, end in _billed(stage):
            yearly[account][kind, span.start, span.end if end is None else end] += amount
        for account, kind, amount in (*_emitted(stage), *_passed_on(stage)):
            yearly[account][kind, span.start, span.end] += amount

    def account_of(name: str) -> Account:
        lines = (Yearly(*when, amount) for when, amount in yearly[name].items() if abs(amount) > 1e-4)
        return Account(plan.study.settings, tuple(payments[name]), tuple(lines))

    return Ledger(*map(account_of, ("utility", "owners", "electricity")))
