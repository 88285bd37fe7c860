"""Whether the heat load fits the plant, the Heat peak and the buildings."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solver.study import declaration as d
from solver.study.checks.doubts import Doubt, on_row, on_setting
from solver.study.study import Floats, Study, can_grow, degrees_short, largest_size
from solver.text.calendar import month_of
from solver.text.language import N_
from solver.text.messages import Message, Month, Number, figure, message
from solver.warning_kinds import Kind

_COLD_SPELL = 1.5  # about how far the design load lies above the coldest month's mean
_SUMMER = 15.0  # °C, as a month's mean: few buildings are heated then
_LEAST_HOT_WATER = 0.25  # of the lowest month's load


def _on_heat(study: Study, at: int, says: Message) -> Doubt:
    """A doubt about the cell that holds a slice's heat load."""
    if study.hourly:
        return Doubt(d.HOURLY, "Heat", Kind.HEAT_LOAD_SIZE, says, at)
    table = study.draft.filled(d.HEAT_LOAD)
    months = [month_of(cell) for cell in table.cells("Month")] if table else list(range(1, 13))
    return Doubt(d.HEAT_LOAD, "Heat", Kind.HEAT_LOAD_SIZE, says, months.index(study.timeline.month[at]))


def _mw(power: float) -> Number:
    return figure(power, 3)


def _magnitude(study: Study) -> Iterator[Doubt]:
    """A heat load that is far from the Heat peak or the plants' size, or a Heat peak below a month's mean.

    The ratios allow for any real reserve, but not for a mix-up of kilo, mega and giga.
    """
    at = int(study.timeline.heat_mw.argmax())
    load, peak = float(study.timeline.heat_mw[at]), study.settings.heat_peak
    makers = [row for row in study.plants if row.heat_per_output]
    today = sum(row.size * row.heat_per_output for row in makers)
    most = sum(largest_size(row) * row.heat_per_output for row in makers)
    if not load:
        return
    if peak and not 1 / 30 < load / peak < 30:
        text = N_("{cell} comes to a heat load of up to {load} MW, while the Heat peak is {size} MW.")
        size = peak
    elif 0 < most < load / 20:
        text = N_("{cell} comes to a heat load of up to {load} MW, while the plants can make at most {size} MW.")
        size = most
    elif not peak and today and (load > 100 * today or (load < today / 300 and not study.districts)):
        text = N_("{cell} comes to a heat load of up to {load} MW, while today's plants can make {size} MW.")
        size = today
    else:
        if peak and peak < 0.99 * load and not study.hourly:
            text = N_(
                "{cell} is {peak} MW, below the mean load of {load} MW in {month}. It is the load in the cold spell "
                "that plant is sized for."
            )
            says = message(text, peak=_mw(peak), load=_mw(load), month=Month(int(study.timeline.month[at])))
            yield on_setting("Heat peak", Kind.LOW_HEAT_PEAK, says)
        return
    doubt = _on_heat(study, at, message(text, load=_mw(load), size=_mw(size)))
    yield replace(doubt, advice=message(N_("Check the units of both.")))


def _lacks_reserve(stage: Study) -> bool:
    """Whether plant is sized by the model, and what stays in any case would not do in a cold spell."""
    makers = [row for row in stage.plants if row.heat_per_output]
    if not any((can_grow(row) and row.decision != "force") or row.may_close == "yes" for row in makers):
        return False
    load = stage.timeline.heat_mw
    firm = sum(
        row.size * row.heat_per_output * stage.series(row.availability)[load.argmax()]
        for row in makers
        if row.may_close == "no" and not stage.stage.has_passed(row.last_year)
    )
    return bool(firm < _COLD_SPELL * load.max() and load.max() > 1.1 * load.min())


def _no_heat_peak(study: Study) -> Iterator[Doubt]:
    for stage in (each for each in study.stages if not each.hourly and each.settings.heat_peak is None):
        if any(row.fuel == d.DISTRICT_HEAT and (row.today or can_grow(row)) for row in stage.heating):
            text = N_(
                "{cell} is blank, so districts on the network need plant only for their monthly means, and district "
                "heat looks too cheap. Type the network's load at the design temperature without them: 0 if it has "
                "none."
            )
            yield on_setting("Heat peak", Kind.NO_HEAT_PEAK, message(text), "blank")
        elif _lacks_reserve(stage):
            text = N_(
                "{cell} is blank, so plant is sized on monthly means of at most {load} MW, with nothing for a cold "
                "spell. Type the heat load at the design temperature."
            )
            says = message(text, load=_mw(stage.timeline.heat_mw.max()))
            yield on_setting("Heat peak", Kind.NO_HEAT_PEAK, says, "blank")


def _summer_savings(study: Study) -> Iterator[Doubt]:
    """Retrofits that would be credited with savings in summer, when the load is mostly hot water."""
    timeline, limit = study.timeline, study.settings.heating_limit
    rows = [r for r in study.retrofits if r.decision != "forbid" and study.part_of(r).heated_by == d.DISTRICT_HEAT]
    if not rows or (limit is not None and limit <= _SUMMER):
        return
    months, month_at = np.unique(timeline.month, return_inverse=True)

    def mean(values: Floats) -> Floats:
        return np.asarray(np.bincount(month_at, values * timeline.hours) / np.bincount(month_at, timeline.hours))

    load, outdoor = mean(timeline.heat_mw), mean(timeline.outdoor)
    lost = mean(study.loss_mw_per_k(d.DISTRICT_HEAT) * degrees_short(study.settings, timeline.outdoor))
    summer = np.flatnonzero((outdoor >= _SUMMER) & (lost > 0) & (load > 0))
    if not len(summer) or lost.sum() > 1.05 * load.sum():  # the second has a warning of its own
        return
    # A summer load that does not follow the weather is all hot water.
    level = np.ptp(lost[summer]) > max(3 * np.ptp(load[summer]), 0.1 * load.min())
    base = max(study.settings.hot_water / 8.76, load.min() * (1.0 if level else _LEAST_HOT_WATER))
    worst = summer[np.argmin((load - lost)[summer])]
    if load[worst] - lost[worst] < 0.9 * base:
        text = N_(
            "{cell} is credited with savings in summer, when the load is mostly hot water: in {month} the buildings "
            "are taken to need {need} MW of its {load} MW for heating. Set a Heating limit in Settings, such as 15 °C."
        )
        need = _mw(min(lost[worst], load[worst]))
        says = message(text, month=Month(int(months[worst])), need=need, load=_mw(load[worst]))
        upgrade = message(N_("It needs an upgraded workbook.")) if study.draft.version < 2 else None
        yield from (on_row(row, "Name", Kind.SUMMER_SAVINGS, says, advice=upgrade) for row in rows)


def heat_load_doubts(study: Study) -> Iterator[Doubt]:
    """A heat load of the wrong size; or else a blank Heat peak, and savings credited in summer."""
    wrong_size = next((doubt for stage in study.stages for doubt in _magnitude(stage)), None)
    if wrong_size:  # the rest would only follow from it
        yield wrong_size
        return
    yield from _no_heat_peak(study)
    yield from _summer_savings(study)
