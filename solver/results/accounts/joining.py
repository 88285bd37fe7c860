"""Whether households will join: where one would choose otherwise than the plan, and what the utility then risks.

making heat     costs the utility its mean over the project for each MWh sent out: all its cost but that of pipes
a district      pays if its income covers its heat at that mean, its mains, and its share of the Pipes and their loss.
                A pipe is shared by the heat sold behind it. With fewer customers, the pipes stay as they were laid
half connect    half of all that the plan connects beyond Today stays away, in every stage
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from solver.model.economics import present_worth, stage_worth
from solver.model.plan import Plan
from solver.results.accounts.households import Home, Option
from solver.results.accounts.ledger import is_pipework
from solver.results.accounts.utility import accounts_of, district_sales
from solver.results.district_verdicts import SEEN
from solver.study.declaration import DISTRICT_HEAT, PIPES, Heating, Pipe
from solver.study.lives import life_of
from solver.study.pipe_tree import PipeTree

_CLOSE = 0.005  # of a bill; a smaller difference decides nothing


@dataclass(frozen=True)
class Shortfall:
    """An option of the plan's that is not the household's cheapest."""

    district: str
    planned: Option
    cheapest: Option
    extra: float  # a year, for a home
    grant: float  # for each home, on top of any that it gets, that makes the two equal
    grant_share: float | None  # the Heating row's Grant that does so, as a share; None if none does
    tariff: float | None  # the price per MWh of district heat that does so; None if none above 0 does


@dataclass(frozen=True)
class Uptake:
    """The share of a district that must connect for its network to pay.

    A share that is needed may be above 1, and is None if no share is enough.
    """

    district: str
    today: float
    planned: float  # the most in any stage
    needed: float | None  # at the tariff in force
    own_tariff: float  # the price per MWh at which it just pays with the planned share
    highest_tariff: float | None  # per MWh, at which the network is still the home's cheapest; None with no rival
    needed_at_highest: float | None


@dataclass(frozen=True)
class HalfConnect:
    """The covering tariff if only half of the new customers come."""

    tariff: float  # the pipes are laid as planned, and plant is built in step with the load
    tariff_all_built: float  # the plant too is built and kept up as planned
    net_present_value: float  # the utility's in the first case, if its tariff stays as it is


def _rivals(home: Home, planned: Option) -> list[Option]:
    """What the household could have instead: other heating, or any without the retrofits."""
    return [each for each in (*home.options, *home.bare) if each is not planned and each.barred is None]


def _equal_at(plan: Plan, home: Home, one: Option, other: Option) -> float | None:
    """The price per MWh, the same in all the years compared, at which the two cost a home the same."""
    mwh, other_mwh = (each.bill.mwh * (each.row.fuel == DISTRICT_HEAT) for each in (one, other))
    if abs(mwh - other_mwh) < 1e-9:
        return None
    accounts = accounts_of(plan)
    years = list(zip(accounts.calendar, accounts.settings, accounts.tariffs, strict=True))[home.stage :]
    weights = [present_worth(settings, span.start, span.end) for span, settings, _ in years]
    with_vat = [weight * (1 + settings.vat / 100) for weight, (_, settings, _) in zip(weights, years, strict=True)]
    now = sum(weight * tariff.per_mwh for weight, (_, _, tariff) in zip(with_vat, years, strict=True)) / sum(with_vat)
    return now + (other.bill.total - one.bill.total) / ((mwh - other_mwh) * sum(with_vat) / sum(weights))


def _shortfall(plan: Plan, home: Home, planned: Option) -> Shortfall | None:
    cheapest = min(_rivals(home, planned), key=lambda each: each.bill.total, default=planned)
    if (extra := planned.bill.total - cheapest.bill.total) <= _CLOSE * abs(planned.bill.total):
        return None
    if cheapest.row.name == planned.row.name:  # only the retrofits differ
        grant, share = extra * home.retrofit_worth, math.inf
    else:
        grant = extra * present_worth(plan.study.settings, 0.0, life_of(plan.study, planned.row))
        share = planned.row.grant / 100 + grant / planned.price if planned.price else math.inf
    tariff = max(_equal_at(plan, home, planned, cheapest) or 0.0, 0.0)
    return Shortfall(home.district, planned, cheapest, extra, grant, share if share <= 1 else None, tariff or None)


def shortfalls_of(plan: Plan, homes: Sequence[Home]) -> list[Shortfall]:
    """Each of the plan's options that is not a household's cheapest, in the districts' order."""
    return [found for home in homes for each in home.planned if (found := _shortfall(plan, home, each))]


@dataclass
class _Business:
    """Present values of the network's business in one district, or with its new customers alone."""

    sold: float = 0.0  # MWh
    sent: float = 0.0
    income: float = 0.0
    by_mwh: float = 0.0  # the part of the income that the price per MWh brings


class Network:
    """The utility's business, district by district. It must sell some heat."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.accounts, self.tree = plan, accounts_of(plan), PipeTree(plan.study)
        self.worths = [stage_worth(stage.study) for stage in plan.stages]
        self.pipework = [each for each in plan.payments if is_pipework(plan.study, each)]
        self.sent = sum(w * stage.energy(stage.heat_needed) for w, stage in zip(self.worths, plan.stages, strict=True))
        self.making = (self.accounts.ledger.utility.cost - sum(p.present_value for p in self.pipework)) / self.sent
        self.today = {name: sum(row.today for row in rows) / 100 for name, rows in self.tree.rows.items()}
        self.planned = dict.fromkeys(self.today, 0.0)
        self.districts, self.new = {name: _Business() for name in self.today}, _Business()
        self._add_sales()

    def _add_sales(self) -> None:
        stages = zip(self.plan.stages, district_sales(self.plan), self.accounts.tariffs, self.worths, strict=True)
        for stage, sold, tariff, worth in stages:
            drawn, settings, span = stage.figures("heating drawn"), stage.study.settings, stage.study.stage
            for name, sales in sold.items():
                if not (share := sum(stage.heating[row.name] for row in self.tree.rows[name])):
                    continue
                self.planned[name] = max(self.planned[name], share)
                yearly = tariff.yearly(sales) * worth
                for business, part in ((self.districts[name], 1.0), (self.new, max(1 - self.today[name] / share, 0.0))):
                    business.sold += part * worth * sales.mwh
                    business.sent += part * worth * sum(drawn[row.name] for row in self.tree.rows[name])
                    business.income += tariff.worth(sales, settings, span) - (1 - part) * yearly
                    business.by_mwh += part * worth * sales.mwh * tariff.per_mwh

    def pipe_costs(self) -> dict[str, float]:
        """By district: the present value of its mains, and of its share of the Pipes and of the heat that they lose."""
        study, costs, pipes = self.plan.study, defaultdict[str, float](float), defaultdict[str, float](float)
        for each in self.pipework:
            if each.sheet == PIPES.name:
                pipes[each.name] += each.present_value
            else:
                costs[study.row(Heating, each.name).district] += each.present_value
        for stage, worth in zip(self.plan.stages, self.worths, strict=True):
            hours = float(stage.study.timeline.hours.sum())
            for name, count in stage.figures("new pipes").items():
                pipe = stage.study.row(Pipe, name)
                pipes[name] += worth * count * pipe.length * pipe.loss / 1e6 * hours * self.making
        behind = self.tree.behind({name: each.sold for name, each in self.districts.items()})
        for district in (each for each in study.districts if each.name in self.districts):
            if sold := self.districts[district.name].sold:
                costs[district.name] += sum(pipes[p.name] * sold / behind[p.name] for p in self.tree.path(district))
        return costs

    def own_tariff(self, name: str, pipes: float) -> float:
        """The price per MWh that covers the district's heat and pipes, beside any charges per kW."""
        own = self.districts[name]
        return (pipes + self.making * own.sent - (own.income - own.by_mwh)) / own.sold

    def needed(self, name: str, pipes: float, per_mwh: float | None = None) -> float | None:
        """The share that must connect: at this price per MWh, or else at that in force."""
        own = self.districts[name]
        income = own.income if per_mwh is None else own.income - own.by_mwh + per_mwh * own.sold
        margin = income - self.making * own.sent
        if not pipes and margin >= -1e-9 * abs(income):
            return 0.0
        return self.planned[name] * pipes / margin if margin > 0 else None


def _highest_tariff(plan: Plan, home: Home | None) -> float | None:
    """The price per MWh up to which district heat is the home's cheapest. None if it has no rival."""
    network = next((each for each in home.planned if each.row.fuel == DISTRICT_HEAT), None) if home else None
    if home is None or network is None or not network.bill.mwh:
        return None
    rivals = (each for each in _rivals(home, network) if each.row.fuel != DISTRICT_HEAT)
    return min((price for each in rivals if (price := _equal_at(plan, home, network, each)) is not None), default=None)


def uptakes_of(plan: Plan, homes: Sequence[Home]) -> list[Uptake]:
    """The uptake that is needed in each district where the plan connects more than are connected today."""
    if not accounts_of(plan).heat_sold:
        return []
    network, by_name, found = Network(plan), {home.district: home for home in homes}, []
    pipes = network.pipe_costs()
    for name in (each.name for each in plan.study.districts):
        if network.planned.get(name, 0.0) > network.today.get(name, 0.0) + SEEN and network.districts[name].sold:
            highest, needed = _highest_tariff(plan, by_name.get(name)), network.needed(name, pipes[name])
            at_highest = None if highest is None else network.needed(name, pipes[name], highest)
            today, planned, own = network.today[name], network.planned[name], network.own_tariff(name, pipes[name])
            found.append(Uptake(name, today, planned, needed, own, highest, at_highest))
    return found


def half_connect(plan: Plan) -> HalfConnect | None:
    """Estimate the tariff if only half of the new customers connect. None if the plan connects nobody."""
    accounts = accounts_of(plan)
    if not accounts.heat_sold or (network := Network(plan)).new.sold <= 1e-6 * accounts.heat_sold:
        return None
    utility, settings = accounts.ledger.utility, plan.study.settings
    sold, unsent = accounts.heat_sold - network.new.sold / 2, network.new.sent / 2
    moving = (line for line in utility.yearly if line.kind != "Upkeep")
    running = sum(line.amount * present_worth(settings, line.start, line.end) for line in moving)
    return HalfConnect(
        (utility.cost - network.making * unsent) / sold,
        (utility.cost - running / network.sent * unsent) / sold,
        accounts.net_present_value - network.new.income / 2 + network.making * unsent,
    )
