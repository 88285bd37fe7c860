"""What the fast method needs to know of a model: its years, a first guess, and the scale of its choices."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from solver.engine.control import Control
from solver.engine.decompose.earlier import Earlier, earlier_of
from solver.engine.decompose.hints import Hints, StoreFlows, YearHints
from solver.engine.decompose.rounding import whole_choices
from solver.engine.highs import DEVEX, Highs
from solver.engine.program import LINKING, Bools, Floats, Ints
from solver.model.build import Model, build
from solver.model.choices import SHARES, TRIFLING
from solver.model.linear import Linear
from solver.model.storage import carrier_of, is_lasting
from solver.model.year import BALANCES, HEAT, Year
from solver.study.declaration import ELECTRICITY, Store
from solver.study.study import Study, degrees_short, demand_of

_SAMPLE_HOURS = 48
_ONE_IN = 20


def _regular_hours(study: Study, need: Floats, thinner: int) -> Bools:
    """Two days in every forty: one pair from each class of weather, or evenly in time where a store spans seasons."""
    hours, price = np.arange(len(need)), study.timeline.price
    every, pair = min(_ONE_IN, max(1, len(hours) // 300)), hours // _SAMPLE_HOURS
    if every == 1 or any(map(is_lasting, study.stores)):
        series = [each / (np.abs(each).mean() or 1.0) for each in (need, price)]
        samples = [pair % every == offset for offset in range(every)]
        return min(samples, key=lambda kept: sum(abs(each[kept].mean() - each.mean()) for each in series))
    every *= thinner if every == _ONE_IN else 1
    means = np.array([np.bincount(pair, each / (each.std() or 1.0)) / np.bincount(pair) for each in (need, price)])
    classes = np.array_split(np.argsort(means[0]), max(means.shape[1] // every, 1))
    typical = [
        own[np.array([3, 1]).dot(np.abs(means[:, own].T - means[:, own].mean(axis=1)).T).argmin()] for own in classes
    ]
    return np.isin(pair, typical)


def _sampled_hours(study: Study, thinner: int) -> tuple[Ints, Floats]:
    """The regular ones, the days of highest load, and the hours around each month's billed peak; with their weights."""
    timeline = study.timeline
    hours = np.arange(len(timeline))
    heat = timeline.heat_mw if timeline.heat_mw.any() else degrees_short(study.settings, timeline.outdoor)
    regular = _regular_hours(study, heat if heat.any() else timeline.electricity_mw, thinner)
    kept = regular.copy()
    for load in (heat, timeline.electricity_mw):
        kept |= (np.abs(hours - np.argmax(load)) <= 24) & load.any()
    with_heat_pumps = timeline.electricity_mw + timeline.heat_mw / 3
    for slices in study.billed_slices.values():
        for month in np.unique(timeline.month[slices]):
            billed = slices[timeline.month[slices] == month]
            kept |= np.abs(hours - billed[np.argmax(with_heat_pumps[billed])]) <= 3
    return np.flatnonzero(kept), np.where(regular, len(hours) / regular.sum(), 1.0)[kept]


def _sample(study: Study, kept: Ints, weights: Floats) -> Study:
    billed = {name: np.flatnonzero(np.isin(kept, slices)) for name, slices in study.billed_slices.items()}
    return replace(study, timeline=study.timeline.excerpt(kept, weights), billed_slices=billed)


def _columns(variables: Iterable[Linear]) -> Ints:
    return np.concatenate([np.zeros(0, dtype=np.int64), *(each.columns for each in variables)])


def _rows(year: Year) -> Ints:
    return np.concatenate([np.zeros(0, dtype=np.int64), *year.yearly_rows])


def _guess(model: Model, control: Control) -> tuple[Floats, Floats] | None:
    """The variables, and some duals, of a few days taken as each year. It is only where the search starts."""
    linking = model.program.slice == LINKING
    thinner = min((len(model.question.each_future) + 1) // 2, 3)  # futures share their choices, and so their samples
    thinner = max(thinner, 1 + (len(model.years) > 2))  # the time of this LP grows faster than its size
    sampled = {id(year.study): _sampled_hours(year.study, thinner) for year in model.years}
    question = model.question.in_every_year(lambda study: _sample(study, *sampled[id(study)]))
    sample = build(replace(question, soft=frozenset(), one_way={}))
    lp = Highs(sample.program.relaxed(), control, simplex_dual_edge_weight_strategy=DEVEX)
    found, own = lp.run(), np.flatnonzero(sample.program.slice == LINKING)
    x, duals = np.zeros(len(linking)), np.zeros(len(model.program.row_low))
    if found.duals is not None and len(own) == np.count_nonzero(linking):
        x[linking] = found.x[own]
    whole = whole_choices(model.program, x, model.sizes, "HiGHS", control)
    if whole is None or found.duals is None:
        return None if whole is None else (whole, duals)
    integer = model.program.integer[linking]
    if len(own) == len(integer) and not np.allclose(rounded := whole[linking][integer], x[linking][integer]):
        lp.bound(own[integer], rounded, rounded)  # sizes and shares must suit the choices as they were rounded
        if (again := lp.run()).duals is not None:
            x[linking] = again.x[own]
            if model.program.of_rows(~model.program.rows_with(~linking)).holds(x := model.program.rounded(x)):
                whole, found = x, again
    assert found.duals is not None
    for year, small in zip(model.years, sample.years, strict=True):
        duals[_rows(year)], kept = found.duals[_rows(small)], sampled[id(year.study)][0]
        for carrier, (rows, hours) in small.balance_rows.items():
            worth = np.clip(found.duals[rows] / hours, *np.quantile(found.duals[rows] / hours, [0.02, 0.98]))
            duals[year.balance_rows[carrier][0]] = np.interp(year.slices, kept, worth) * year.study.timeline.hours
        for name, level in year.readings.get("level", {}).items():
            between = np.interp(year.slices, kept, small.readings["level"][name].at(found.x))
            whole[level.columns] = np.clip(between, 0.0, year.readings["size"][name].value(whole))
    return whole, duals


def _as_before(model: Model, earlier: Earlier | None) -> tuple[Floats, Floats] | None:
    """An earlier run's choices and duals, where they are a better start than a guess."""
    program = model.program
    if earlier is None or not earlier.differs_only_in_costs(program):
        return None
    new_prices = np.any((program.cost != earlier.cost) & (program.slice != LINKING))
    if new_prices and any(map(is_lasting, model.question.study.stores)):
        return None  # its levels all move then, which takes the search many short steps
    return earlier.relaxed, earlier.duals


def _reach(model: Model, guess: Floats) -> Floats:
    program, peak = model.program, model.question.study.peak_mw
    reach = np.full(len(guess), 0.3 * peak)
    for year in model.years:
        reach[_columns(year.billed_peaks)] = 0.75 * peak  # a sample of days can guess them far too low
        for store in year.study.stores:
            large = 0.3 * peak * max(store.hours_to_fill, 4)
            reach[year.readings["level"][store.name].columns] = large * (1 if is_lasting(store) else 3)
            reach[_columns(each.amount for each in year.vintages[type(store), store.name])] = large
    return np.clip(np.maximum(reach, guess), 1e-6, np.maximum(program.high - program.low, 1e-6), out=reach)


def _trifling(model: Model) -> Floats:
    study, least = model.question.study, np.zeros(len(model.program.cost))
    for year in model.years:
        for (what, _), (_, variables) in year.chosen.items():
            if what in (*SHARES, "retrofit"):
                least[variables.columns] = TRIFLING
    connected = sum(demand_of(study, district).design_mw for district in study.districts) / 2  # a guess
    least[model.sizes] = TRIFLING * (study.timeline.heat_mw.max() + connected)
    return np.minimum(least, model.program.high / 2)


def _store_flows(year: Year, store: Store) -> StoreFlows:
    flows = {feed.role: feed.mw.columns for feed in year.feeds if feed.name == store.name}
    level, daily_heat = year.readings["level"][store.name].columns, store.serves == HEAT and not is_lasting(store)
    growth, kept = _columns(each.amount for each in year.vintages[type(store), store.name]), 1 - store.loss / 100
    return StoreFlows(level, flows["charge"], flows["discharge"], growth, store.efficiency, kept, daily_heat)


def _year_hints(model: Model, year: Year, duals: Floats) -> YearHints:
    program, futures = model.program, model.question.each_future
    caution = model.question.study.settings.caution / 100 if model.dearest else 0.0
    weight = 1.0 if model.question.least_miss else futures[year.future].probability * (1 - caution)
    rows = _rows(year)
    limits = rows[program.rows_with(program.slice != LINKING)[rows]] if len(rows) else rows
    named = [str(year.stage.year)] * bool(year.study.later or year.earlier) + [futures[year.future].name] * (
        len(futures) > 1
    )
    duals = duals / max(weight + caution / len(futures), 1e-3)
    worth = {carrier: duals[rows] for carrier, (rows, _) in year.balance_rows.items()}
    levels = [
        (year.readings["level"][store.name].columns, worth[carrier_of(store)] if is_lasting(store) else None)
        for store in year.study.stores
    ]
    heat, electricity = (year.balance_rows.get(each, (rows[:0],))[0] for each in (HEAT, ELECTRICITY))
    return YearHints(
        name=f" in {', '.join(named)}" if named else "",
        slices=range(year.first_slice, year.first_slice + len(year.slices)),
        weight=weight,
        tie=int(model.dearest_rows[year.future]) if model.dearest else None,
        peaks=_columns(year.billed_peaks),
        others=_columns(year.operating),
        limits=limits,
        prices=np.maximum(-duals[limits], 0.0),
        levels=levels,
        switches=year.switches,
        opposed=[(pair.first, pair.second, pair.ratio) for pair in year.opposed if pair.tempting],
        stores=[_store_flows(year, store) for store in year.study.stores],
        balances=(heat, electricity),
    )


def hints_for(model: Model, control: Control) -> Hints | None:
    """None if the choices alone already admit no plan."""
    starts = model.question.starts if len(model.question.starts) == len(model.years) else ()
    earlier = earlier_of(starts[0], control) if starts else None
    if (guessed := _as_before(model, earlier) or _guess(model, control)) is None:
        return None
    program, (guess, duals), cost = model.program, guessed, model.program.cost.copy()
    if len(model.question.futures) > 1 and not model.question.least_miss:
        for year in model.years:
            own = year.present_value
            used = np.unique(own.columns)
            operating = used[
                (program.slice[used] != LINKING) | np.isin(used, _columns(year.billed_peaks + year.operating))
            ]
            cost[operating] = np.bincount(own.columns, own.values, len(cost))[operating]
    misses = _columns(miss for year in model.years for (limit, _), miss in year.misses.items() if limit in BALANCES)
    years = [_year_hints(model, year, duals) for year in model.years]
    if starts:
        years = [replace(year, start=start) for year, start in zip(years, starts, strict=True)]
    dearest = int(model.dearest.columns[0]) if model.dearest else None
    misses = misses[program.high[misses] == 0]
    return Hints(years, cost, guess, _reach(model, guess), _trifling(model), misses, dearest)
