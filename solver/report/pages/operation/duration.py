"""Duration curves: the year's load from its highest to its lowest, and what meets it."""

import numpy as np

from solver.model.stage_plan import StagePlan
from solver.report.blocks import Chart, Section, Series, Text
from solver.report.colours import INK
from solver.report.pages.operation.dispatch import Flow, supply_and_load
from solver.report.words.amounts import titled
from solver.study.declaration import ELECTRICITY
from solver.study.study import Floats
from solver.text.language import _, sentences

DURATION = "Duration curves"
_STEPS = 146  # of a duration curve of hours


def duration_chart(stage: StagePlan, carrier: str = "heat") -> Chart | None:
    """The year from its highest load to its lowest, with what meets the load stacked under it."""
    (flows, load), timeline = supply_and_load(stage, carrier), stage.study.timeline
    if not flows or load.max() <= 1e-4:
        return None
    if stage.study.hourly:  # the highest hour is a step of its own, so that the peak shows
        rank = np.argsort(np.argsort(-load, kind="stable"))
        step = -(-rank * _STEPS // len(rank))
    elif carrier == "heat" and stage.study.monthly_heat_balance:
        step = timeline.month
    else:  # a month's periods are one step where their load is the same
        step = np.unique(load.round(6), return_inverse=True)[1] * 13 + timeline.month
    step = np.unique(step, return_inverse=True)[1]
    hours = np.bincount(step, timeline.hours)

    def means(mw: Floats) -> Floats:
        return np.asarray(np.bincount(step, mw * timeline.hours) / np.maximum(hours, 1e-12))

    order = [at for at in np.argsort(-means(load), kind="stable") if hours[at]]
    ends = np.cumsum(hours[order]).tolist()
    series = [
        Series(f.name, means(f.mw)[order].tolist(), f.colour, x=ends, hatched=f.hatched, phrase=f.phrase) for f in flows
    ]
    series = [each for each in series if any(abs(mw or 0) > 1e-4 for mw in each.values)]
    series.append(Series(_("Load"), means(load)[order].tolist(), INK, "line", ends))
    title = _("Load duration curve for heat") if carrier == "heat" else _("Load duration curve for electricity")
    return Chart(
        "areas", titled(title, stage), _("Hours of the year, from the highest load to the lowest"), "MW", series
    )


def _each_by_itself(stage: StagePlan, carrier: str) -> Chart | None:
    """Each source's hours, sorted from its own highest output down."""
    (flows, load), timeline = supply_and_load(stage, carrier), stage.study.timeline
    if not stage.study.hourly or not (supplies := [flow for flow in flows if flow.mw.max() > 1e-4]):
        return None
    picked = np.unique(np.linspace(0, len(timeline) - 1, _STEPS + 1).astype(int))
    hours = (picked * timeline.hours[0]).tolist()
    series = [
        Series(flow.name, np.sort(flow.mw)[::-1][picked].tolist(), flow.colour, "line", hours)
        for flow in (Flow(_("Load"), load, INK), *supplies)
    ]
    title = _("Duration curves for heat") if carrier == "heat" else _("Duration curves for electricity")
    return Chart("xy", titled(title, stage), _("Hours a year at or above"), "MW", series)


def duration_section(stage: StagePlan) -> Section | None:
    """The page with the duration curves. None if there is no load."""
    charts = [c for kind in (duration_chart, _each_by_itself) for of in ("heat", ELECTRICITY) if (c := kind(stage, of))]
    steps = (
        _("Each step is the mean of hours with much the same load.")
        if stage.study.hourly
        else _("Each step is the mean of a month or of one of its periods, so the peak hour is higher than is shown.")
    )
    words = _("A plant's area is its energy. What is stored, sold, dumped or used by plants lies below zero.")
    return Section(DURATION, [Text(sentences(words, steps)), *charts]) if charts else None
