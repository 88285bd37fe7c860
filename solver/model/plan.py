"""A plan: what to build, close, retrofit and connect in each stage, how to run it, and what it costs."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from solver.engine.program import Floats, Starts, relative_gap
from solver.model.choices import AGAIN, Held, Key
from solver.model.stage_plan import CostLine, Payment, StagePlan, Taken
from solver.model.year import INVESTMENT
from solver.study.study import Measure, Purchasable, Study, sheet_of

_ORDER = (INVESTMENT, "Starts", "Fuel", "Heat tax", "Running cost", "Upkeep")  # of a row's costs


@dataclass(frozen=True, eq=False)
class Plan:
    """What to build and how to run it, with what that costs in the study's currency.

    What is built and paid is summed over the stages. The operation, with a mean power in MW for each slice of
    `study.timeline`, and `co2` are the first stage's: `stages` has them all.
    """

    study: Study = field(repr=False)
    status: Literal["optimal", "feasible"]
    life_cycle_cost: float
    bound: float  # no plan costs less
    stages: tuple[StagePlan, ...] = field(repr=False)
    solver: str
    method: str
    seconds: float
    starts: Starts = field(default=(), repr=False)  # from which a similar hourly study is solved sooner

    @property
    def gap(self) -> float:
        """How much cheaper the best plan might be, as a share of the cost."""
        return relative_gap(self.life_cycle_cost, self.bound)

    @property
    def doubt(self) -> float:
        """The most that a better plan could save."""
        return self.life_cycle_cost - self.bound

    @cached_property
    def new_size(self) -> Mapping[str, float]:
        """The MW or MWh that are built over all the stages, for each row with an investment."""
        return {name: sum(stage.new_size[name] for stage in self.stages) for name in self.stages[0].new_size}

    @cached_property
    def retrofits(self) -> tuple[Taken, ...]:
        """The retrofit options that are taken: each once, at the price of the first stage that takes it."""
        found: dict[tuple[str, float | None], Taken] = {}
        for taken in (taken for stage in self.stages for taken in stage.retrofits):
            before = found.get((taken.name, taken.thickness))
            found[taken.name, taken.thickness] = replace(before, share=before.share + taken.share) if before else taken
        return tuple(found.values())

    @cached_property
    def costs(self) -> tuple[CostLine, ...]:
        """The cost lines, row by row. An investment's amount is that of all stages; a yearly cost's, the first's."""
        sums: dict[tuple[str, str, str], list[float]] = defaultdict(lambda: [0.0, 0.0])
        for stage in self.stages:
            for line in stage.costs:
                total = sums[line.category, line.item, line.sheet]
                total[0] += line.amount * (line.category == INVESTMENT or stage is self.stages[0])
                total[1] += line.present_value
        rows: list[Purchasable] = [*self.study.retrofits, *self.study.equipment, *self.study.heating, *self.study.pipes]
        position = {(sheet_of(row).name, row.name): at for at, row in enumerate(rows)}

        def rank(line: CostLine) -> tuple[int, int]:
            kind = _ORDER.index(line.category) if line.category in _ORDER else len(_ORDER)
            return position.get((line.sheet, line.item), len(position)), kind

        lines = (CostLine(kind, item, total[0], total[1], sheet) for (kind, item, sheet), total in sums.items())
        return tuple(sorted(lines, key=rank))

    @property
    def investment(self) -> float:
        """What the town pays for first purchases, after grants and Avoided cost."""
        return sum(stage.investment for stage in self.stages)

    @property
    def yearly_cost(self) -> float:
        """The first stage's running cost in a year."""
        return self.stages[0].yearly_cost

    def includes(self, row: Measure) -> bool:
        """Whether any stage builds or carries out this row."""
        return any(stage.includes(row) for stage in self.stages)

    @cached_property
    def payments(self) -> tuple[Payment, ...]:
        """Every purchase, first or again, in order of time."""
        listed = (payment for stage in self.stages for each in stage.purchases for payment in each.payments)
        return tuple(sorted(listed, key=lambda payment: payment.time))

    def held(self, until: float | None = None, *, strict: bool = False) -> Held:
        """The plan's choices, to be kept in another study. Only with `strict` must its pipes carry their load there.

        What it has in service is bought again wherever that study's Life ends sooner.
        """
        values: dict[Key, float] = {}
        for stage in self.stages:
            start = stage.study.stage.start
            for each in (each for each in stage.vintages if each.built < start):
                values[AGAIN[each.choice], each.name, start, each.built] = each.amount
                if each.whole:
                    values[AGAIN[each.whole], each.name, start, each.built] = 1.0
            values |= stage.choices
        return Held(values, until, strict)

    @property
    def co2(self) -> float:
        """The first stage's CO2, in tonnes a year."""
        return self.stages[0].co2

    @property
    def implied_co2_price(self) -> float | None:
        """The further price per tonne that would do what the first stage's CO2 cap does. None without one."""
        return self.stages[0].implied_co2_price

    @property
    def output(self) -> Mapping[str, Floats]:
        """Each plant's main output in the first stage, in MW by slice."""
        return self.stages[0].output

    @property
    def purchase(self) -> Floats:
        """Electricity bought in the first stage, in MW by slice."""
        return self.stages[0].purchase

    @property
    def export(self) -> Floats:
        """Electricity sold in the first stage, in MW by slice."""
        return self.stages[0].export

    @property
    def charge(self) -> Mapping[str, Floats]:
        """What goes into each store in the first stage, in MW by slice."""
        return self.stages[0].charge

    @property
    def discharge(self) -> Mapping[str, Floats]:
        """What comes out of each store in the first stage, in MW by slice."""
        return self.stages[0].discharge

    @property
    def level(self) -> Mapping[str, Floats]:
        """Stores' content in the first stage, in MWh by slice."""
        return self.stages[0].level

    @property
    def marginal_heat(self) -> Floats | None:
        """The cost of one more MWh of heat in each slice of the first stage, if it is known."""
        return self.stages[0].marginal_heat

    @property
    def marginal_electricity(self) -> Floats | None:
        """The cost of one more MWh of electricity in each slice of the first stage, if it is known."""
        return self.stages[0].marginal_electricity

    @property
    def heat(self) -> Mapping[str, Floats]:
        """Each plant's heat in the first stage, in MW by slice."""
        return self.stages[0].heat

    @property
    def heat_needed(self) -> Floats:
        """The network's load in the first stage, after retrofits and with the districts', in MW by slice."""
        return self.stages[0].heat_needed

    @property
    def electricity_needed(self) -> Floats:
        """The electric load in the first stage, after retrofits and with the districts', in MW by slice."""
        return self.stages[0].electricity_needed

    @property
    def heat_surplus(self) -> Floats:
        """Heat that is dumped in the first stage, in MW by slice."""
        return self.stages[0].heat_surplus

    @property
    def fuel_mwh(self) -> float:
        """All fuel that is burnt in a year of the first stage."""
        return self.stages[0].fuel_mwh

    def energy(self, power_mw: Floats) -> float:
        """A power in each slice as MWh in a year of the first stage."""
        return self.stages[0].energy(power_mw)

    def saved_mw_per_k(self, heated_by: str) -> float:
        """How much the first stage's retrofits cut the heat loss of the buildings that are heated this way."""
        return self.stages[0].saved_mw_per_k(heated_by)

    def saving(self, heated_by: str) -> Floats:
        """What the first stage's retrofits save in the buildings that are heated this way, in MW by slice."""
        return self.stages[0].saving(heated_by)

    def fuel_used(self, fuel: str) -> Floats:
        """What the plants burn of a fuel in the first stage, in MW by slice."""
        return self.stages[0].fuel_used(fuel)

    def stored(self, *, heat: bool) -> Floats:
        """Charge less discharge in the first stage, of the stores for heat or else for electricity."""
        return self.stages[0].stored(heat=heat)
