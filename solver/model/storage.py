"""Storage.

store power     charge, discharge ≤ total size ÷ Hours to fill
one way         charge = 0 or discharge = 0; stated only for the slices in which a solution has broken it
daily cycle     in each month, discharged = Efficiency × charged ≤ total size × Workdays           (segments)
seasonal level  level = last month's × (1 − Loss)^hours + Efficiency × charged − discharged        (segments)
level           level = previous × (1 − Loss) + Efficiency × charge − discharge                    (hourly)
night stores    Σ discharge ≤ (electric buildings' loss − ΔUA) × degrees
"""

import numpy as np

from solver.engine.decompose.hints import Direction
from solver.model.linear import Linear, sum_of
from solver.model.retrofits import degrees
from solver.model.sizes import Size, size_of
from solver.model.year import HEAT, Opposed, Year
from solver.study.declaration import ELECTRICITY, STORAGE, Store
from solver.study.study import Floats

_MONTH = 720  # hours; it keeps a month's rows in numbers like MW
_FAR = 20  # times the study's largest power: what a store is held to where nothing else limits it


def is_lasting(store: Store) -> bool:
    """Whether a store is made to keep its content for weeks."""
    return store.hours_to_fill >= 100 or store.cycle == "seasonal"


def carrier_of(store: Store) -> str:
    """The balance that a store is part of: heat, or else electricity."""
    return HEAT if store.serves == HEAT else ELECTRICITY


def _most_power(year: Year, store: Store, sizes: dict[str, Size]) -> tuple[Floats, Floats]:
    """The most that the rest of its balance could give the store, and take from it, in each slice."""
    study, settings = year.study, year.study.settings
    rivals = [each for each in study.stores if each is not store and carrier_of(each) == carrier_of(store)]
    others = sum(sizes[each.name].most / each.hours_to_fill for each in rivals)
    given, taken = np.full(len(year.slices), np.inf), np.full(len(year.slices), np.inf)
    if study.districts or study.pipes or study.monthly_heat_balance:
        pass
    elif store.serves == HEAT:
        if settings.heat_dumping == "no":
            taken = study.timeline.heat_mw + others
        made = [feed for feed in year.feeds if feed.carrier == HEAT and feed.role == "made"]
        plants = {plant.name for plant in study.plants}
        if all(feed.name in plants and not year.readings["size"][feed.name].varies for feed in made):
            given = np.full(len(year.slices), float(others))
            for plant in study.plants:
                heat_mw = year.readings["size"][plant.name].constant[0] * plant.heat_per_output
                given += heat_mw * np.maximum(study.series(plant.availability), 1.0)
    elif not any(feed.role == "used" for feed in year.feeds):
        taken = study.timeline.electricity_mw + settings.export_limit + others
    own = sizes[store.name].most / store.hours_to_fill
    own = own if np.isfinite(own) else _FAR * study.peak_mw + store.size / store.hours_to_fill
    return np.minimum(given, own), np.minimum(taken, own)


def _one_way(year: Year, store: Store, sizes: dict[str, Size], charge: Linear, discharge: Linear) -> None:
    """Keep a store from charging and discharging at once, in the slices where a solution has done so."""
    settings, slices = year.study.settings, year.one_way.get(store.name, year.slices[:0])
    if len(slices):
        most_in, most_out = (power[slices] for power in _most_power(year, store, sizes))
        charging = year.builder.flows(slices, high=1.0, integer=True)
        year.builder.at_most(charge[slices], charging * most_in)
        year.builder.at_most(discharge[slices], (1.0 - charging) * most_out)
        year.builder.at_most((charge + discharge)[slices], sizes[store.name].total * (1 / store.hours_to_fill))
        year.switches.append(Direction(charging.columns, charge.columns[slices], discharge.columns[slices]))
    # Both at once can pay by wasting energy that has nowhere to go, or by passing bought electricity off as own.
    wastes = store.efficiency < 1 and not (store.serves == HEAT and settings.heat_dumping == "yes")
    resells = store.serves == ELECTRICITY and settings.export_limit > 0
    free = np.delete(year.slices, slices)
    year.opposed.append(
        Opposed(store.name, free, charge.columns[free], discharge.columns[free], store.efficiency, wastes or resells)
    )


def _cycle(year: Year, store: Store, size: Linear, charge: Linear, discharge: Linear) -> None:
    """State how a store's content carries over from hour to hour, or from month to month."""
    builder, timeline = year.builder, year.study.timeline
    stored, kept = charge * store.efficiency - discharge, 1 - store.loss / 100
    if year.study.hourly:
        level = builder.limited(year.slices, size)
        if timeline.breaks and is_lasting(store):  # in an excerpt, each hour fills it for all that it stands for
            before = level[np.roll(year.slices, 1)] * np.power(kept, timeline.hours)
            builder.equal(level, before + stored * timeline.hours)
        else:
            builder.equal(level, level[timeline.previous] * kept + stored)
        year.report("level", store.name, level)
        return
    month = timeline.month - 1
    gained = (stored * (timeline.hours / _MONTH)).summed(month)
    if store.cycle == "seasonal":
        level = builder.limited(np.unique(month, return_index=True)[1], size * (1 / _MONTH))
        builder.equal(
            level,
            level[np.roll(np.arange(12), 1)] * np.power(kept, np.bincount(month, timeline.hours), dtype=np.float64)
            + gained,
        )
        year.report("level", store.name, level[month] * _MONTH)
    else:
        builder.equal(gained, 0.0)
    builder.at_most(
        (discharge * (timeline.hours / _MONTH)).summed(month), size * (np.array(timeline.workdays) / _MONTH)
    )


def add_storage(year: Year) -> None:
    """State each store's size, charging and costs for one year."""
    study, night = year.study, []
    sizes = {store.name: size_of(year, store) for store in study.stores}
    for store in study.stores:
        size = sizes[store.name].total
        charge, discharge = (year.builder.limited(year.slices, size * (1 / store.hours_to_fill)) for _ in range(2))
        _cycle(year, store, size, charge, discharge)
        _one_way(year, store, sizes, charge, discharge)
        year.feed(store.name, carrier_of(store), "discharge", discharge, for_sale=store.serves == ELECTRICITY)
        year.feed(store.name, carrier_of(store), "charge", charge)
        year.pay("Running cost", store.name, discharge * store.running_cost, STORAGE.name)
        night += [discharge] * (store.serves == "electric heating")
    if night:
        loss = study.loss_mw_per_k(ELECTRICITY) - year.readings["saved"][ELECTRICITY]
        year.builder.at_most(sum_of(night), loss * degrees(study, ELECTRICITY))
