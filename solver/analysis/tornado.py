"""The tornado: each of the main prices, and the discount rate, moved down and up."""

from dataclasses import dataclass, replace

from solver.analysis.batch import Batch
from solver.analysis.solving import variant_of
from solver.analysis.sweep import solve_points
from solver.errors import refusal
from solver.results.differences import differences
from solver.results.points import Point
from solver.study import declaration as d
from solver.study.changes import Change
from solver.study.declaration import EVERY
from solver.study.study import Study
from solver.text.language import N_
from solver.text.messages import Message, message

_DISCOUNT_RATE = N_("Discount rate")
_SETTINGS = (N_("Grid fee"), N_("Household grid fee"), N_("CO2 price"), _DISCOUNT_RATE)


@dataclass(frozen=True)
class Swing:
    """One input, with the plans at its two ends."""

    label: Message
    down: Point
    up: Point
    is_rate: bool = False  # it is the discount rate, and not a price

    @property
    def name(self) -> str:
        """The input's name, in the language in use."""
        return str(self.label)

    def changes(self, base: Point) -> bool:
        """Whether either end has other measures than the study's plan, or has no plan."""
        return any(end.life_cycle_cost is None or differences(base, end) for end in (self.down, self.up))

    @property
    def width(self) -> float:
        """The difference in cost between its two ends, both valued at the study's own discount rate."""
        costs = [point.base_cost for point in (self.down, self.up) if point.base_cost is not None]
        return max(costs) - min(costs) if costs else 0.0


@dataclass(frozen=True)
class Tornado:
    """The main inputs, each moved by `percent` of itself."""

    percent: float
    swings: tuple[Swing, ...]  # by their own life-cycle costs, as the JSON lists them; rank them by `width`


def _main_inputs(study: Study) -> dict[Message, list[Change]]:
    """The inputs that the study uses, by label, each with the cells that move together."""

    def every(sheet: str, column: str) -> Change:
        return Change(sheet, EVERY, column, None)

    stages = study.stages  # a price may be 0 at first, and rise by the Outlook
    power = [every(d.HOURLY.name, "Price") if study.hourly else every(d.TARIFF.name, EVERY)]
    if any(stage.timeline.export_price.any() for stage in stages):
        power.append(every(d.HOURLY.name, "Export price") if study.hourly else every(d.EXPORT_PRICE.name, EVERY))
    priced = any(stage.timeline.price.any() for stage in stages)
    inputs = {message(N_("Electricity price")): power} if priced else {}
    burnt = {plant.fuel for plant in study.plants} | {row.fuel for row in study.heating}
    inputs |= {
        message(N_("{fuel} price"), fuel=fuel.name): [Change(d.FUELS.name, fuel.name, "Price", None)]
        for stage in stages
        for fuel in stage.fuels
        if fuel.name in burnt and fuel.price
    }
    if study.demand_charges:
        inputs[message(N_("Demand charges"))] = [every(d.DEMAND_CHARGES.name, "Charge")]
    return inputs | {
        message(name): [Change(d.SETTINGS.name, name, "", None)]
        for name in _SETTINGS
        if any(getattr(stage.settings, d.SETTINGS.column(name).attribute) for stage in stages)
    }


def tornado(study: Study, batch: Batch, percent: float = 20.0) -> Tornado:
    """Each of the main prices, and the discount rate, moved down and up by a share of itself."""
    if not 0 < percent <= 100:
        raise refusal("The swing of a tornado must be above 0 and at most 100 percent.")
    inputs = _main_inputs(study)
    variants = [
        variant_of(study, [replace(change, value=f"*{1 + way * percent / 100:.10g}") for change in changes])
        for changes in inputs.values()
        for way in (-1, 1)
    ]
    points = solve_points("Moving the main prices", variants, batch)
    swings = [
        Swing(label, down, up, changes[0].sheet == d.SETTINGS.name and changes[0].row == _DISCOUNT_RATE)
        for (label, changes), down, up in zip(inputs.items(), points[::2], points[1::2], strict=True)
    ]

    def width(swing: Swing) -> float:
        costs = [point.life_cycle_cost for point in (swing.down, swing.up) if point.life_cycle_cost is not None]
        return max(costs) - min(costs) if costs else 0.0

    return Tornado(percent, tuple(sorted(swings, key=width, reverse=True)))
