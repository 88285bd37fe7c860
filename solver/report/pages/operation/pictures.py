"""The pictures that explain a plan: its energy flows, its load duration curve, and the town before and after."""

import itertools
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from solver.analysis.findings import Findings
from solver.analysis.solving import Outcome
from solver.model.plan import Plan
from solver.model.stage_plan import StagePlan
from solver.model.year import INVESTMENT
from solver.report.blocks import Cell, Chart, Heading, Node, Section, Series, Table, Text
from solver.report.colours import GRID, INK, SLATE, carrier_colours, colours, other_colours, spare_colours
from solver.report.pages.money.investments import costs_by_kind, money_of
from solver.report.pages.operation.dispatch import Flow, supply_and_load
from solver.report.pages.operation.energy_flows import end_names, energy_links
from solver.report.pages.operation.fuel import co2_mix
from solver.report.words.amounts import titled
from solver.report.words.caveats import co2_note
from solver.report.words.costs import cost_label
from solver.report.words.doing_nothing import label_of
from solver.report.words.names import fuel_phrase
from solver.results.emissions import co2_given
from solver.study.declaration import DISTRICT_HEAT, ELECTRICITY
from solver.study.study import Floats, Study
from solver.text.formats import roughly
from solver.text.language import _, named, sentences
from solver.text.units import name_with_unit

ENERGY_FLOWS, DURATION, BEFORE_AND_AFTER = "Energy flows", "Duration curves", "Before and after"
_STEPS = 146  # of a duration curve of hours
_COST_KINDS = (INVESTMENT, "Fuel", "Upkeep", "Running cost", "Grid fee", "Demand charge", "Electricity sold")


def stacks(bars: Sequence[Mapping[str, float]], colour: Mapping[str, str]) -> list[Series]:
    """The series of some stacked bars: in the order of their colours, without those that are nothing in every bar."""
    names = dict.fromkeys([*colour, *(name for bar in bars for name in bar)])
    series = (Series(name, [bar.get(name, 0.0) for bar in bars], colour.get(name, SLATE)) for name in names)
    return [each for each in series if any(abs(value or 0) > 1e-6 for value in each.values)]


def flow_chart(stage: StagePlan) -> Chart | None:
    """The flow diagram of a year. Its series are its two ends as bars, for where no diagram can be drawn."""
    if not (links := energy_links(stage)):
        return None
    sources, targets = {link.source for link in links}, {link.target for link in links}
    ends: list[dict[Node, float]] = [defaultdict(float), defaultdict(float)]
    for link in links:
        ends[0][link.source] += link.value * (link.source not in targets)
        ends[1][link.target] += link.value * (link.target not in sources)
    bars = [{node.name: gwh for node, gwh in end.items() if gwh} for end in ends]
    names = [ELECTRICITY, *(fuel.name for fuel in stage.study.fuels), *end_names()]
    series = stacks(bars, other_colours(stage.study, names) | source_colours(stage.study))
    phrases = {node.name: node.phrase for node in sources}
    series = [replace(each, phrase=phrases.get(each.name, "")) for each in series]
    title = titled(_("Energy flows in a year (GWh)"), stage)
    return Chart("flows", title, "", "GWh", series, [_("Comes from"), _("Goes to")], links=links)


def flow_section(stage: StagePlan) -> Section:
    """The page with the flow diagram, and each of its flows in a table."""
    if (chart := flow_chart(stage)) is None:
        return Section(ENERGY_FLOWS, [Text(_("Nothing is made or bought."))])
    rows: list[list[Cell]] = [
        [_("{source} to {target}").format(source=link.source.name, target=link.target.name), link.value]
        for link in chart.links
    ]
    study = stage.study
    note = sentences(
        _("Fuel is by its lower heating value, and loads are after retrofits."),
        _("Ambient heat is what a plant gives beyond what it draws: from air, water or flue gas."),
        _("Losses are those of plants, stores and the districts' pipes.")
        if study.districts
        else _("Losses are those of plants and stores."),
        _("What the network loses on the way to the Heat load is part of that load.")
        if study.timeline.heat_mw.any()
        else "",
        _("What a store gives back is shared among the uses in proportion.") if stage.discharge else "",
    )
    table = Table(
        titled(_("Every flow"), stage), [Heading(_("Flow")), Heading(_("Energy"), _("GWh/year"), 1)], rows, note
    )
    return Section(ENERGY_FLOWS, [chart, table])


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


def _in_buildings(fuel: str, *, plain: bool = False) -> str:
    words = _("the buildings' own heating with {fuel}") if plain else _("In buildings: {fuel}")
    return words.format(fuel=fuel_phrase(fuel))


def heat_mix(stage: StagePlan, *, plain: bool = False) -> dict[str, float]:
    """GWh a year: made for the network by plant, and in the districts' own buildings by fuel.

    With `plain`, the names are fit to stand inside a sentence.
    """
    mix = defaultdict(float, {name: stage.energy(mw) / 1000 for name, mw in stage.heat.items()})
    own = stage.figures("heating heat")
    for row in (row for row in stage.study.heating if row.fuel != DISTRICT_HEAT):
        mix[_in_buildings(row.fuel, plain=plain)] += own.get(row.name, 0.0) / 1000
    return mix


def heat_colours(study: Study) -> dict[str, str]:
    """For the names of `heat_mix`."""
    own = [_in_buildings(fuel) for fuel in (ELECTRICITY, *(fuel.name for fuel in study.fuels))]
    carriers = {_in_buildings(fuel): colour for fuel, colour in carrier_colours(study).items()}
    return colours(study) | other_colours(study, own) | carriers


def source_colours(study: Study) -> dict[str, str]:
    """For the fuels, each in the colour that it has in buildings, and for electricity that is bought."""
    sources = other_colours(study, [ELECTRICITY, *(fuel.name for fuel in study.fuels)])
    return sources | carrier_colours(study) | {_("Electricity bought"): GRID}


def heating_colours(study: Study, carriers: Mapping[str, str]) -> dict[str, str]:
    """For ways of heating, each given with what it uses. The first to use a fuel has that fuel's colour."""
    sources = source_colours(study)
    spare = itertools.islice(spare_colours(study), len(sources), None)
    return {name: sources.pop(carrier, "") or next(spare) for name, carrier in carriers.items()}


def cost_colours(plans: Sequence[Plan]) -> dict[str, str]:
    """For the kinds of cost that these plans have, by their labels."""
    kinds = [*_COST_KINDS, *sorted({line.category for plan in plans for line in plan.costs})]
    return other_colours(plans[0].study, map(cost_label, kinds)) | {cost_label("Electricity bought"): GRID}


def _compared(
    title: str, unit: str, bars: Sequence[tuple[str, Mapping[str, float]]], colour: Mapping[str, str]
) -> Chart | None:
    series = stacks([bar for _name, bar in bars], colour)
    names = [f"{named(name)}: {roughly(sum(bar.values()))}" for name, bar in bars]
    return Chart("bars", title, "", unit, series, names, always_legend=True) if series else None


def _plans(plan: Plan, today: Outcome | None) -> list[tuple[str, Plan]]:
    before = [(label_of(today), today.plan)] if today and today.plan and today.plan is not plan else []
    return [*before, (_("The plan"), plan)]


def _ends(plan: Plan, today: Outcome | None) -> list[tuple[str, StagePlan]]:
    """The first and the last stage of each plan."""
    return [
        (titled(name, stage), stage)
        for name, each in _plans(plan, today)
        for stage in dict.fromkeys((each.stages[0], each.stages[-1]))
    ]


def heat_before_and_after(plan: Plan, today: Outcome | None) -> Chart | None:
    """The heat mix of doing nothing and of the plan. A pathway shows its first and its last stage."""
    bars = [(name, heat_mix(stage)) for name, stage in _ends(plan, today)]
    title = _("Heat mix before and after") if len(bars) > 1 else _("Heat mix")
    return _compared(title, _("Heat made (GWh/year)"), bars, heat_colours(plan.study))


def co2_before_and_after(plan: Plan, today: Outcome | None) -> Chart | None:
    """As `heat_before_and_after`, for the CO2 that is given."""
    stages = _ends(plan, today)
    bars = [(name, co2_mix(stage)) for name, stage in stages if co2_given(stage)]
    title = _("CO2 before and after") if len(stages) > 1 else _("CO2")
    return _compared(title, _("CO2 (t/year)"), bars, source_colours(plan.study))


def cost_before_and_after(plan: Plan, today: Outcome | None) -> Chart | None:
    """The life-cycle cost by kind, of doing nothing and of the plan."""
    plans, money = _plans(plan, today), money_of(plan)
    bars = [
        (name, {cost_label(kind): cost for kind, cost in costs_by_kind(each, money).items()}) for name, each in plans
    ]
    title = _("Life-cycle cost before and after") if len(plans) > 1 else _("Life-cycle cost")
    unit = name_with_unit(_("Present value"), money.unit)
    return _compared(title, unit, bars, cost_colours([each for _name, each in plans]))


def before_and_after(plan: Plan, today: Outcome | None) -> list[Chart]:
    """Those of the three charts of doing nothing and of the plan that have something to show."""
    kinds = heat_before_and_after, cost_before_and_after, co2_before_and_after
    return [chart for kind in kinds if (chart := kind(plan, today))]


def before_and_after_section(findings: Findings) -> Section | None:
    """The page that sets the plan beside doing nothing. None without a plan."""
    if (plan := findings.plan) is None:
        return None
    today = findings.today.plan if findings.today else None
    words = sentences(
        _("The plan keeps today's system, so before and after are the same.") if today is plan else "",
        _("There is no plan for doing nothing to set beside this one.") if today is None else "",
        _("The figure beside each bar is its total."),
        co2_note(*filter(None, (plan, today))),
    )
    return Section(BEFORE_AND_AFTER, [Text(words), *before_and_after(plan, findings.today)])
