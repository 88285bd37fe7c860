"""Where a plan earns money by wasting energy: in the losses of a store, or by dumping heat for a Bonus."""

import numpy as np

from solver.model.stage_plan import StagePlan
from solver.study.declaration import Store
from solver.study.study import Floats

_TELLING_SHARE = 0.05  # of a store's losses
_TRIFLE = 1e-4  # of the year's load


def _worthless(stage: StagePlan, store: Store) -> Floats:
    """1 in each slice in which being rid of a MWh of what the store holds would earn money, and else 0."""
    study = stage.study
    worth = stage.marginal_heat if store.serves == "heat" else stage.marginal_electricity
    if worth is None:
        bought = study.timeline.price + study.series(study.settings.grid_fee)
        worth = np.zeros(len(bought)) if store.serves == "heat" else bought
    return (worth < -1e-6).astype(float)


def paid_losses(stage: StagePlan) -> dict[Store, float]:
    """For each store that is in part used to be rid of energy: the MWh a year that it loses while that pays."""
    found = {}
    for store in stage.study.stores:
        lost = stage.charge[store.name] * (1 - store.efficiency)
        if store.name in stage.level:
            lost = lost + stage.level[store.name] * (store.loss / 100)
        paid = stage.energy(lost * _worthless(stage, store))
        load = stage.energy(stage.heat_needed if store.serves == "heat" else stage.electricity_needed)
        if paid > max(_TELLING_SHARE * stage.energy(lost), _TRIFLE * load, 1e-3):
            found[store] = paid
    return found


def dumped_for_bonus(stage: StagePlan) -> tuple[list[str], float]:
    """The plants that earn a Bonus and make heat while heat is dumped, and the MWh a year that are dumped meanwhile."""
    study, timeline = stage.study, stage.study.timeline
    earning = dict.fromkeys(line.item for line in stage.costs if line.category == "Bonus" and line.amount < 0)
    if study.settings.heat_dumping == "no" or not earning:
        return [], 0.0
    balances = timeline.month if study.monthly_heat_balance else np.arange(len(timeline))
    dumped = np.maximum(np.bincount(balances, stage.heat_surplus * timeline.hours), 0.0)
    made = {name: np.bincount(balances, stage.heat[name] * timeline.hours) for name in earning if name in stage.heat}
    least = max(_TRIFLE * stage.energy(stage.heat_needed), 1e-3)
    names = [name for name, mwh in made.items() if np.minimum(mwh, dumped).sum() > least]
    return names, float(np.minimum(sum(made[name] for name in names), dumped).sum())
