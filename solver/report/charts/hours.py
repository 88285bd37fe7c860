"""Charts of hours: the plan, which zooms from the year to a day, and a series that is imported or made."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from solver.model.stage_plan import StagePlan
from solver.report.charts.axes import Theme, add_legend, dress, filling, wipe
from solver.report.charts.pointer import answer_with, listing
from solver.report.colours import BLUE, GRID, INK, ORANGE, colours
from solver.report.pages.operation.dispatch import Flow, marginal_label, supply_and_load
from solver.report.words.amounts import stage_name
from solver.report.words.names import carrier_label
from solver.study.study import Floats, Ints, Timeline

_MOST_STEPS = 800


@dataclass(frozen=True)
class _Steps:
    """The hours in view, taken `hours` at a time."""

    timeline: Timeline
    starts: Ints
    last: int
    hours: int
    edges: Floats  # in matplotlib's days

    @classmethod
    def of(cls, timeline: Timeline, first: int, count: int) -> "_Steps":
        last = min(first + count, len(timeline))
        hours = next(hours for hours in (1, 3, 6, 24) if (last - first) / hours <= _MOST_STEPS)
        starts = np.arange(first, last, hours)
        edges = dates.date2num(timeline.times[first]) + (np.append(starts, last) - first) / 24  # type: ignore[no-untyped-call]
        if hours == 1:  # by the clock, which skips and repeats an hour
            edges[:-1] = dates.date2num(timeline.times[first:last])  # type: ignore[no-untyped-call]
            edges[-1] = edges[-2] + 1 / 24
        return cls(timeline, starts, last, hours, edges)

    def means(self, values: Floats) -> Floats:
        """The mean of each step, with the last repeated so that there is one for each edge."""
        means = np.add.reduceat(values[: self.last], self.starts) / np.diff(np.append(self.starts, self.last))
        return np.append(means, means[-1])

    def read(self, x: float, curves: list[Flow], unit: str) -> str:
        if not 0 <= (at := int(np.searchsorted(self.edges, x, side="right")) - 1) < len(self.starts):
            return ""
        hours = slice(start := self.starts[at], min(start + self.hours, self.last))
        time = f"{self.timeline.times[start]:%Y-%m-%d %H:%M}"
        title = f"{time}, mean of {self.hours} hours" if self.hours > 1 else time
        return listing(title, ((each.name, float(each.mw[hours].mean())) for each in curves), unit)


def _panel(axes: Axes, theme: Theme, steps: _Steps, stacked: list[Flow], lines: list[Flow], unit: str) -> None:
    above, below = np.zeros(len(steps.edges)), np.zeros(len(steps.edges))
    handles: list[Any] = []
    for flow in stacked:
        mw, look = steps.means(flow.mw), filling(flow.colour, theme, hatched=flow.hatched)
        base = above if flow.mw.sum() >= 0 else below
        handles.append(axes.fill_between(steps.edges, base, base + mw, step="post", linewidth=0, **look))
        above, below = above + np.maximum(mw, 0), below + np.minimum(mw, 0)
    for line in lines:
        colour = theme.colour(line.colour)
        handles += axes.step(steps.edges, steps.means(line.mw), where="post", color=colour, linewidth=1)
    add_legend(axes, theme, handles, [each.name for each in (*stacked, *lines)])
    answer_with(axes, lambda x, _: steps.read(x, [*stacked, *lines], unit))


def draw_hours(drawing: Figure, stage: StagePlan, carrier: str, first: int, count: int, theme: Theme) -> None:
    """Stacked dispatch for `count` hours, above the prices and the storage levels. Long spans are shown as means."""
    study, heat = stage.study, carrier == "heat"
    steps, colour = _Steps.of(study.timeline, first, count), colours(study)
    stores = [s.name for s in study.stores if (s.serves == "heat") == heat and stage.level[s.name].any()]
    prices = [Flow("Electricity price", study.timeline.price, INK)]
    if (marginal := stage.marginal_heat if heat else stage.marginal_electricity) is not None:
        prices.append(Flow(marginal_label(carrier), marginal, GRID))
    wipe(drawing, theme)
    ratios = [3, 1.2, *[1] * bool(stores)]
    panels = list(drawing.subplots(len(ratios), sharex=True, height_ratios=ratios))

    means = {1: "by hour", 24: "daily means"}.get(steps.hours, f"{steps.hours}-hour means")
    subject = carrier_label(carrier) + (f" in {stage_name(stage)}, on the hours of" if len(study.calendar) > 1 else ",")
    days = f"{study.timeline.times[first]:%Y-%m-%d} to {study.timeline.times[steps.last - 1]:%Y-%m-%d}"
    dress(panels[0], theme, f"{subject} {days}, {means}", "", "MW")
    flows, load = supply_and_load(stage, carrier)
    _panel(panels[0], theme, steps, flows, [Flow("Load", load, INK)], "MW")
    dress(panels[1], theme, "", "", unit := f"{study.currency}/MWh")
    _panel(panels[1], theme, steps, [], prices, unit)
    panels[1].axhline(0, color=theme.ink, linewidth=0.5, alpha=0.4)
    if stores:
        dress(panels[2], theme, "", "", "Stored (MWh)")
        _panel(panels[2], theme, steps, [], [Flow(name, stage.level[name], colour[name]) for name in stores], "MWh")
    time_axis(panels[-1], theme)
    panels[-1].set_xlim(steps.edges[0], steps.edges[-1])


def time_axis(axes: Any, theme: Theme) -> None:
    """Marks an axis with dates and hours that suit the span in view."""
    locator = dates.AutoDateLocator()  # type: ignore[no-untyped-call]
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator, show_offset=False))  # type: ignore[no-untyped-call]
    axes.set_xlabel("Time", color=theme.ink, fontsize=9)


def draw_series(drawing: Figure, times: list[Any], values: Floats, filled: list[int], label: str, theme: Theme) -> None:
    """An imported series, with the hours that were made up marked."""
    wipe(drawing, theme)
    axes = drawing.add_subplot()
    dress(axes, theme, "", "", label)
    handles = axes.plot(times, values, color=BLUE, linewidth=0.6)
    if filled:
        handles += axes.plot([times[index] for index in filled], values[filled], "o", color=ORANGE, markersize=4)
        add_legend(axes, theme, list(handles), ["From the file", "Filled in"])
    time_axis(axes, theme)
    days = dates.date2num(times)  # type: ignore[no-untyped-call]

    def read(x: float, _: float) -> str:
        at = int(np.abs(days - x).argmin())
        time = f"{times[at]:%Y-%m-%d %H:%M}"
        return listing(f"{time}, filled in" if at in filled else time, [(label, values[at])], "")

    answer_with(axes, read)
