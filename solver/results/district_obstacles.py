"""Why an option is not a district's main one, although its heat costs less in the last stage.

That figure is of heat bought new, at one stage's mean prices. The plan counts more, so each such option is given the
first of these things that is enough to explain it.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias

from solver.model.economics import discount, present_worth, stage_worth, unused_share
from solver.model.plan import Plan
from solver.model.year import Limit
from solver.results.district_costs import HeatCost
from solver.results.district_plans import DistrictPlan
from solver.study.checks.heating_supply import left_of_today
from solver.study.declaration import DISTRICT_HEAT, ELECTRICITY, Fuel, Heating
from solver.study.lives import INSTANT, life_of
from solver.study.study import Study, can_grow

ObstacleKind: TypeAlias = Literal[
    "not on offer",
    "forced",  # another option is forced
    "Max share",
    "Pace",
    "allows none",  # a CO2 cap or Max use of nothing, which has no price at which more could be had
    "no pipe",  # no pipe that is large enough may be laid
    "margin",  # one more MWh of it would cost more, under the plan's limits
    "other stages",  # it is the dearer over all of them
    "margin over stages",
    "in service",  # the main option's equipment is paid for
    "later payments",  # its renewals, or the value left at the end, make it dearer than its annuity
    "Investment limit",
    "estimate",  # no network runs, so its figure is one plant's
    "too close",  # the difference is within the plan's gap
    "whole town",  # none of these is enough; a change would also move the town's plants and prices
]
_SHOWN = 0.5  # per MWh; a smaller difference is rounded away
_AT_LIMIT = 1e-4  # of a share
_ON_ENERGY = ("CO2 cap", "Max use", "Min use", "Renewable target")


@dataclass(frozen=True)
class Obstacle:
    """What keeps one cheaper option from being the main one."""

    kind: ObstacleKind
    option: Heating
    main: Heating
    costs: tuple[float, float] | None = None  # per MWh, of the option and of the main one, as this kind counts them
    limits: tuple[tuple[Limit, str], ...] = ()  # that decide, or whose prices are in those costs; each with its fuel


def _cost_over_annuity(study: Study, row: Heating) -> float:
    """What a purchase at the stage's start costs until the project ends, as a multiple of its annuity."""
    settings, life, own = study.settings, life_of(study, row), 1 - row.grant / 100
    years = settings.project_life - study.stage.start
    prices = [own, *[1.0] * (math.ceil(years / life - INSTANT) - 1)]  # renewals get no grant
    unused = unused_share(settings, life, study.stage.start + (len(prices) - 1) * life)
    paid = sum(price * discount(settings, at * life) for at, price in enumerate(prices))
    paid -= prices[-1] * unused * discount(settings, years)
    return paid / present_worth(settings, 0.0, years) * present_worth(settings, 0.0, life) / own if own else 1.0


class _Contest:
    """One cheaper option against the main one."""

    def __init__(self, plan: Plan, district: DistrictPlan, option: Heating, main: Heating) -> None:
        self.plan, self.district, self.option, self.main, self.last = plan, district, option, main, plan.stages[-1]
        self.pairs = [(stage.costs.get(option.name), stage.costs.get(main.name)) for stage in district.stages]
        self.heats = [
            stage_worth(stage.study) * own.heat for stage, own in zip(plan.stages, district.stages, strict=True)
        ]

    def _held_back(self) -> ObstacleKind | None:
        """The cell of the study that keeps the option from growing in the last stage, if one does."""
        stage, row = self.last.study.stage, self.last.study.row(Heating, self.option.name)
        shares = [row.today / 100, *(each.shares[row.name] for each in self.district.stages)]
        offered = can_grow(row) and stage.has_reached(row.first_year) and not stage.has_passed(row.last_purchase)
        if not offered and shares[-1] >= left_of_today(self.last.study, row) - _AT_LIMIT:
            return "not on offer"
        if shares[-1] >= row.max_share / 100 - _AT_LIMIT:
            return "Max share"
        if any(each.decision == "force" and self.last.heating[each.name] for each in self.district.options):
            return "forced"
        if (cost := self.pairs[-1][0]) and cost.blocked:
            return "no pipe"
        step = max(shares[-1] - shares[-2], self.last.chosen("heating built").get(row.name, 0.0))
        return "Pace" if row.pace is not None and step >= row.pace / 100 * stage.years - _AT_LIMIT else None

    def _closed_by(self) -> tuple[tuple[Limit, str], ...]:
        """The limits that leave no room at all for the option's fuel, or for bought electricity."""
        study, fuel = self.last.study, self.option.fuel
        if fuel == DISTRICT_HEAT:
            return ()
        if fuel != ELECTRICITY and study.row(Fuel, fuel).max_use == 0:
            return (("Max use", fuel),)
        if fuel == ELECTRICITY:
            own = any(f.mw.any() for f in self.last.flows if (f.carrier, f.role) == (ELECTRICITY, "made"))
            emits = not own and bool(study.series(study.settings.grid_co2).min() > 0)
        else:
            emits = study.row(Fuel, fuel).co2 > 0
        return (("CO2 cap", ""),) if emits and study.settings.co2_cap == 0 else ()

    def mean(self, figure: Callable[[HeatCost], float | None], first: int) -> tuple[float, float] | None:
        """Both options' figures from one stage on, weighted like a yearly cost. None if one is not known."""
        own = main = heat = 0.0
        for (one, other), weight in zip(self.pairs[first:], self.heats[first:], strict=True):
            if one and other:
                if (a := figure(one)) is None or (b := figure(other)) is None:
                    return None
                own, main, heat = own + weight * a, main + weight * b, heat + weight
        return (own / heat, main / heat) if heat else None

    def _paid_for(self) -> bool:
        """Whether the main option serves mostly with what it had before the last stage."""
        name = self.main.name
        return self.last.heating[name] > 2 * self.last.chosen("heating built").get(name, 0.0)

    def obstacle(self) -> Obstacle:
        """The first thing that is enough to explain why the cheaper option is not the main one."""
        option, main, plan, (own, theirs) = self.option, self.main, self.plan, self.pairs[-1]
        assert own and theirs and own.total is not None and theirs.total is not None
        if kind := self._held_back():
            return Obstacle(kind, option, main)
        if not self.last.heating[option.name] and (closed := self._closed_by()):
            return Obstacle("allows none", option, main, None, closed)
        late = own.total + own.capital * (_cost_over_annuity(self.last.study, option) - 1)
        paid_for = self._paid_for()
        kept = theirs.total + theirs.capital * ((0.0 if paid_for else _cost_over_annuity(self.last.study, main)) - 1)
        figures: list[tuple[ObstacleKind, tuple[float, float] | None, int | None]] = [
            ("margin", self.mean(lambda cost: cost.at_margin, -1), -1),
            ("other stages", self.mean(lambda cost: cost.total, 0), None),
            ("margin over stages", self.mean(lambda cost: cost.at_margin, 0), 0),
            ("in service" if paid_for else "later payments", (late, kept), None),
        ]
        for kind, costs, first in figures:
            if costs and costs[0] >= costs[1] - 1e-3:
                states = () if first is None else (each for stage in plan.stages[first:] for each in stage.limits)
                limits = ((each.limit, each.name) for each in states if each.limit in _ON_ENERGY and each.price > 1e-6)
                return Obstacle(kind, option, main, costs, tuple(dict.fromkeys(limits)))
        if any(each.limit == "Investment limit" and each.price > 1e-6 for s in plan.stages for each in s.limits):
            return Obstacle("Investment limit", option, main)
        if (theirs.total - own.total) * self.heats[-1] <= plan.doubt < math.inf:
            return Obstacle("too close", option, main)
        return Obstacle("estimate" if own.supplier else "whole town", option, main)


def margin_over_stages(plan: Plan, district: DistrictPlan, option: Heating) -> float | None:
    """The cost of further heat with an option, as a multiple of that with the main one, over all the stages."""
    costs = district.main and _Contest(plan, district, option, district.main).mean(lambda cost: cost.at_margin, 0)
    return costs[0] / costs[1] if costs and costs[1] > 0 else None


def obstacles_of(plan: Plan, district: DistrictPlan) -> dict[str, Obstacle]:
    """What keeps out each option that is cheaper than the main one, by its name and with the cheapest first."""
    totals = {name: cost.total for name, cost in district.stages[-1].costs.items() if cost.total is not None}
    if (main := district.main) is None or main.name not in totals:
        return {}
    cheaper = [row for row in district.options if totals.get(row.name, math.inf) < totals[main.name] - _SHOWN]
    return {
        row.name: _Contest(plan, district, row, main).obstacle()
        for row in sorted(cheaper, key=lambda row: totals[row.name])
    }
