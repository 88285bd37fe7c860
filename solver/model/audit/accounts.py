"""The running totals of one stage's audit: its balances, fuel, capacity and money."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TypeAlias

import numpy as np

from solver.model.plan import Plan
from solver.study.declaration import ELECTRICITY, Fuel, Retrofit
from solver.study.study import Bools, Floats, Purchasable

Excesses: TypeAlias = Iterator[tuple[str, Floats | float]]  # each rule, and by how much it is broken
SAME_TIME = 1e-9  # years


@lru_cache(4096)
def dates(built: float, life: float, start: float, end: float) -> tuple[float, ...]:
    """The times from `start` until before `end` at which something first built at `built` is bought, first or again."""
    due = (built + count * life for count in range(int((end - built) / life) + 2))
    return tuple(time for time in due if start - SAME_TIME <= time < end - SAME_TIME)


@dataclass(frozen=True)
class AtPeak:
    """A plant in the hour of the Heat peak, run for the most heat. All in MW."""

    heat: float
    units: float = 1.0
    drawn: float = 0.0  # below 0 if it then makes electricity
    less_drawn: tuple[tuple[float, float], ...] = ()  # ways to change that: the heat lost for each MW, and how many MW
    more_drawn: tuple[tuple[float, float], ...] = ()


class Accounts:
    """One stage's flows, fuel, CO2 and costs, added up anew from the plan's own numbers."""

    def __init__(self, plan: Plan, number: int) -> None:
        self.plan, self.so_far = plan.stages[number], plan.stages[: number + 1]
        self.stages = [each.study for each in plan.stages]
        self.study, self.stage = self.plan.study, self.plan.study.stage
        timeline = self.study.timeline
        self.heat_load, self.electric_load = timeline.heat_mw.copy(), timeline.electricity_mw.copy()
        self.heat, self.electricity, self.for_sale = np.zeros((3, len(timeline)))  # MW towards those, net
        self.at_max_load = np.zeros(len(timeline.max_loads))  # MW that colder weather adds to each
        self.fuel_mwh: dict[str, float] = defaultdict(float)
        self.vintages: dict[str, list[tuple[float | None, float]]] = {}  # by row: when each part was built, if it was
        self.firm_heat: list[AtPeak] = []
        self.drawn_at_heat_peak = self.grid_co2 = 0.0  # by the districts, and t/year of electricity bought
        self.piped_mw: dict[str, float] = defaultdict(float)  # by district: its district heat's part of the Heat peak
        self.saved_mw_per_k: dict[str, float] = defaultdict(float)
        self.above_heat_peak = self.unrenewable_mwh = self.co2 = self.invested = 0.0
        self.present_values: list[float] = []

    def size(self, name: str) -> float:
        """A plant's or store's size in service."""
        return sum(size for _, size in self.vintages[name])

    def cold(self, outdoor: Floats) -> Floats:
        """How many degrees it is colder outdoors than indoors. It is 0 from the Heating limit on."""
        settings = self.study.settings
        heated = outdoor < (np.inf if settings.heating_limit is None else settings.heating_limit)
        return np.maximum(settings.indoor - outdoor, 0) * heated

    def saving_degrees(self, heated_by: str) -> Floats:
        """By slice, the degrees of cold on which a retrofit saves: no more than the load can account for."""
        timeline, loss = self.study.timeline, self.study.loss_mw_per_k(heated_by)
        load = timeline.electricity_mw if heated_by == ELECTRICITY else timeline.heat_mw
        return np.minimum(self.cold(timeline.outdoor), load / loss if loss else 0.0)

    def saving(self, row: Retrofit, thickness: float | None) -> float:
        """The MW/K that a retrofit would save on the whole part. Thermal resistances add up."""
        part = self.study.part_of(row)
        old = part.u_value or 0.0
        new = row.new_u_value or 1 / (1 / old + (thickness or 0.0) / (row.conductivity or np.inf))
        return (part.area or 0.0) * (old - new) / 1e6

    @cached_property
    def coldest(self) -> Bools:
        """The slices whose Availability counts for the Heat peak."""
        timeline = self.study.timeline
        load = timeline.heat_mw if timeline.heat_mw.any() or not self.study.districts else self.cold(timeline.outdoor)
        return np.asarray(load >= (0.8 - 1e-12) * load.max())

    def supply_heat(self, mw: Floats, renewable: float = 0.0) -> None:
        """Count heat that is made, and how much of it is not renewable."""
        self.heat += mw
        self.unrenewable_mwh += self.plan.energy(mw) * (1 - renewable)

    def by_month(self, power: Floats) -> Floats:
        """A power with each slice's value replaced by the mean of its month."""
        month, hours = self.study.timeline.month, self.study.timeline.hours
        return np.asarray(np.bincount(month, power * hours)[month] / np.bincount(month, hours)[month], dtype=np.float64)

    def worth(self, until: float = np.inf) -> float:
        """The present value of 1 a year through the stage, or up to `until` years into the project."""
        rate, start, end = self.study.settings.discount_rate / 100, self.stage.start, min(until, self.stage.end)
        return max(((1 + rate) ** -start - (1 + rate) ** -end) / rate if rate else end - start, 0.0)

    def pay_yearly(self, amount: float, until: float = np.inf) -> None:
        """Count a cost that falls in every year of the stage."""
        self.present_values.append(amount * self.worth(until))

    def pay(self, per_hour: Floats) -> None:
        """Count a cost that is given per hour in each slice."""
        self.pay_yearly(self.plan.energy(per_hour))

    def burn(self, fuel: str, mw: Floats) -> None:
        """Count a fuel's use, cost and CO2. Electricity is taken from the balance instead."""
        if fuel == ELECTRICITY:
            self.electricity -= mw
        elif fuel:
            row, mwh = self.study.row(Fuel, fuel), self.plan.energy(mw)
            self.fuel_mwh[fuel] += mwh
            self.co2 += mwh * row.co2 / 1000
            self.pay(mw * self.study.series(row.price))

    def life(self, row: Purchasable) -> float:
        """The years that a purchase lasts: its Life, or else the project's."""
        return row.life or self.study.settings.project_life

    def buy(self, row: Purchasable, built: float, outlay: float, avoided: float = 0.0) -> None:
        """Pay for each of this stage's purchases of what was built at `built`, and credit what outlasts the project."""
        settings, life = self.study.settings, self.life(row)
        growth, end = 1 + settings.discount_rate / 100, settings.project_life
        for time in dates(built, life, self.stage.start, self.stage.end):
            paid = outlay - avoided
            if time == built:
                paid -= outlay * row.grant / 100
                self.invested += paid
            left = max(time + life - end, 0.0)
            by_annuity = settings.residual_value == "annuity" and growth > 1
            unused = (1 - growth**-left) / (1 - growth**-life) if by_annuity else left / life
            self.present_values += [paid * growth**-time, -paid * unused * growth**-end]
