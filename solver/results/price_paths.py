"""The prices of energy through the stages, ranked by how much money hangs on each."""

from collections.abc import Sequence
from dataclasses import dataclass

from solver.model.economics import price_of_burning
from solver.model.grid import price_of_buying
from solver.model.plan import Plan
from solver.model.stage_plan import StagePlan
from solver.study.declaration import ELECTRICITY
from solver.study.study import Floats

_NOTABLE = 0.05  # of the largest


@dataclass(frozen=True)
class PricePath:
    """The mean price per MWh in each stage, with the CO2 price and the grid fee."""

    carrier: str  # a fuel, or electricity
    households: bool  # electricity that the districts buy themselves
    prices: tuple[float, ...]


def _bought(stage: StagePlan) -> dict[tuple[str, bool], tuple[float, float]]:
    """Each price, and the MWh that are bought at it in all the stage's years."""
    study, hours, years = stage.study, stage.study.timeline.hours, stage.study.stage.years

    def mean(values: Floats) -> float:
        return float(values @ hours / hours.sum())

    use = stage.fuel_use
    found = {(f.name, False): (mean(price_of_burning(study, f.name)), use[f.name] * years) for f in study.fuels}
    found[ELECTRICITY, False] = mean(price_of_buying(study)), stage.energy(stage.purchase) * years
    if study.settings.household_grid_fee is not None:
        found[ELECTRICITY, True] = mean(price_of_buying(study, households=True)), stage.households.mwh * years
    return found


def price_paths(plan: Plan, others: Sequence[Plan] = ()) -> list[PricePath]:
    """The prices on which the plan, or one that it is set against, spends a notable sum; the largest first."""
    every = [[_bought(stage) for stage in each.stages] for each in (plan, *others)]
    spent = {
        key: max(sum(abs(s[key][0]) * s[key][1] for s in stages if key in s) for stages in every)
        for key in every[0][0]
        if all(key in stage for stage in every[0])
    }
    ranked = sorted((key for key in spent if spent[key] > _NOTABLE * max(spent.values())), key=lambda k: -spent[k])
    return [PricePath(*key, tuple(stage[key][0] for stage in every[0])) for key in ranked]
