"""How a stage of the plan runs: dispatch, energy by month, and marginal costs."""

from dataclasses import dataclass, replace

import numpy as np

from solver.model.stage_plan import StagePlan
from solver.model.year import HEAT, Role
from solver.report.blocks import MONTH, Block, Cell, Chart, Heading, Section, Series, Table, Text
from solver.report.colours import BLUE, GRID, INK, ORANGE, PALE, SLATE, colours
from solver.report.words.amounts import titled
from solver.report.words.names import carrier_label
from solver.study.declaration import ELECTRICITY
from solver.study.study import Floats
from solver.text.formats import month_name
from solver.text.language import N_, _, named, sentences

_ALL_PERIODS = N_("A column without a period holds for all of them.")


@dataclass(frozen=True)
class Flow:
    """Power into a balance, or out of it if negative."""

    name: str
    mw: Floats
    colour: str
    hatched: bool = False
    phrase: str = ""  # how a sentence names it, if not by its name


def _used(flows: list[Flow]) -> list[Flow]:
    return [flow for flow in flows if np.abs(flow.mw).max() > 1e-4]


def _label(name: str, role: Role) -> str:
    words = {"discharge": _("{store}, out"), "charge": _("{store}, in")}.get(role, "{store}")
    return words.format(store=name)


def _flows(stage: StagePlan, carrier: str, *roles: Role) -> list[Flow]:
    """Whatever the technologies have fed to a balance in these roles."""
    colour = colours(stage.study)
    return [
        Flow(_label(flow.name, flow.role), flow.signed, colour.get(flow.name, SLATE), flow.role == "charge", flow.name)
        for flow in stage.flows
        if flow.carrier == carrier and flow.role in roles
    ]


def _summed(stage: StagePlan, carrier: str, role: Role, name: str, colour: str) -> Flow:
    return Flow(
        name, sum((flow.mw for flow in _flows(stage, carrier, role)), np.zeros(len(stage.study.timeline))), colour
    )


def heat_flows(stage: StagePlan) -> list[Flow]:
    """The flows that add up to the heat needed. Plants that run most come first."""
    sources = sorted(_flows(stage, HEAT, "made", "bought"), key=lambda flow: -np.count_nonzero(flow.mw > 1e-4))
    surplus = Flow(_("Surplus") if stage.study.monthly_heat_balance else _("Dumped"), -stage.heat_surplus, PALE)
    return _used([*sources, *_flows(stage, HEAT, "discharge", "charge", "used", "sold"), surplus])


def electricity_flows(stage: StagePlan) -> list[Flow]:
    """The flows that add up to the electricity needed."""
    return _used(
        [
            *_flows(stage, ELECTRICITY, "made"),
            replace(_summed(stage, ELECTRICITY, "bought", _("Bought"), GRID), phrase=_("the grid")),
            *_flows(stage, ELECTRICITY, "discharge", "charge"),
            _summed(stage, ELECTRICITY, "used", _("Used by plants"), SLATE),
            _summed(stage, ELECTRICITY, "sold", _("Sold"), PALE),
        ]
    )


def supply_and_load(stage: StagePlan, carrier: str) -> tuple[list[Flow], Floats]:
    """The flows of heat, or of electricity, and the load that they add up to."""
    if carrier == ELECTRICITY:
        return electricity_flows(stage), stage.electricity_needed
    return heat_flows(stage), stage.heat_needed


def _months(stage: StagePlan) -> list[int]:
    return sorted(set(stage.study.timeline.month.tolist()))


def _monthly_gwh(stage: StagePlan, mw: Floats) -> list[float]:
    timeline = stage.study.timeline
    return [float(gwh) for gwh in np.bincount(timeline.month, mw * timeline.hours / 1000)[_months(stage)]]


def _month_names(stage: StagePlan, *, short: bool = False) -> list[str]:
    return [month_name(month, short=short) for month in _months(stage)]


def energy_by_month(stage: StagePlan, carrier: str) -> Chart | None:
    """What meets the need for heat, or for electricity, in each month. None if nothing does."""
    flows, needed = supply_and_load(stage, carrier)
    series = [
        Series(flow.name, gwh, flow.colour, hatched=flow.hatched, phrase=flow.phrase)
        for flow in flows
        if max(map(abs, gwh := _monthly_gwh(stage, flow.mw))) > 1e-4
    ]
    if not series:
        return None
    series.append(Series(_("Load"), _monthly_gwh(stage, needed), INK, "line"))
    title = _("Heat by plant and month") if carrier == HEAT else _("Electricity by source and month")
    return Chart("columns", titled(title, stage), _("Month"), "GWh", series, _month_names(stage, short=True))


def _month_table(stage: StagePlan, chart: Chart, unit: str, decimals: int) -> Table:
    rows = list(zip(_month_names(stage), *(each.values for each in chart.series), strict=True))
    return Table(
        chart.title, [Heading(_("Month"), key=MONTH), *(Heading(s.name, unit, decimals) for s in chart.series)], rows
    )


def energy_blocks(stage: StagePlan) -> list[tuple[Chart, Table]]:
    """Heat and electricity by month, for each of the two that the study has."""
    note = sentences(
        _("The load is after retrofits, and with what the districts draw.")
        if stage.study.districts
        else _("The load is after retrofits."),
        _("What is stored, sold or used by plants is negative."),
    )
    found = []
    for chart in filter(None, (energy_by_month(stage, carrier) for carrier in (HEAT, ELECTRICITY))):
        table = _month_table(stage, chart, "GWh", 1)
        year: list[Cell] = [_("Year"), *(sum(value or 0 for value in each.values) for each in chart.series)]
        found.append((chart, replace(table, rows=[*table.rows, year], note=note, total=True)))
    return found


def seasonal_levels(stage: StagePlan) -> dict[str, dict[int, float]]:
    """The MWh at the end of each month, in each seasonal store that is used."""
    ends = {month: np.flatnonzero(stage.study.timeline.month == month)[-1] for month in _months(stage)}
    return {
        store.name: {month: float(stage.level[store.name][end]) for month, end in ends.items()}
        for store in stage.study.stores
        if store.cycle == "seasonal" and stage.level[store.name].any()
    }


def level_chart(stage: StagePlan) -> Chart | None:
    """How full the seasonal stores are through the year. None if none is used."""
    colour = colours(stage.study)
    if not (series := [Series(name, list(mwh.values()), colour[name]) for name, mwh in seasonal_levels(stage).items()]):
        return None
    title, months = titled(_("Seasonal stores at the end of each month"), stage), _month_names(stage, short=True)
    return Chart("columns", title, _("Month"), _("Stored (MWh)"), series, months, stacked=False, always_legend=True)


def energy_section(stage: StagePlan) -> Section:
    """The page with heat, electricity and the seasonal stores month by month."""
    blocks: list[Block] = [block for pair in energy_blocks(stage) for block in pair]
    if levels := level_chart(stage):
        blocks += [levels, _month_table(stage, levels, "MWh", 0)]
    return Section("Energy by month", blocks or [Text(_("Nothing is made or bought."))])


def _dispatch_columns(stage: StagePlan) -> list[tuple[str, Floats]]:
    """The name and power of each column of the dispatch. A pathway's stage leaves out what is not in service."""
    study, electric = stage.study, {flow.name for flow in _flows(stage, ELECTRICITY, "made")}
    output = {name: mw for name, mw in stage.output.items() if len(study.calendar) == 1 or stage.size.get(name, 1)}
    columns = [(name, mw) for name, mw in output.items() if name in electric]
    columns += [(_("Purchase"), stage.purchase), *([(_("Export"), stage.export)] * bool(study.settings.export_limit))]
    free = {plant.name for plant in study.plants if plant.type == "extraction CHP" or plant.bypass == "yes"}
    heat_of = _("{plant}, heat")
    columns += [
        (heat_of.format(plant=name), stage.heat[name]) for name in output if name in free and name in stage.heat
    ]
    columns += [(name, mw) for name, mw in output.items() if name not in electric]
    for name in (name for name in stage.charge if stage.size.get(name, 1)):
        columns += [(_label(name, "charge"), stage.charge[name]), (_label(name, "discharge"), stage.discharge[name])]
    return columns


def _marginals(stage: StagePlan) -> dict[str, Floats]:
    """The marginal costs of heat and of electricity, for each of the two that the stage has."""
    pairs = (
        (HEAT, stage.marginal_heat, stage.heat_needed.any()),
        (ELECTRICITY, stage.marginal_electricity, bool(electricity_flows(stage))),
    )
    return {carrier: values for carrier, values, present in pairs if values is not None and present}


def marginal_label(carrier: str) -> str:
    """The name of the marginal cost of heat, or of electricity."""
    return _("Marginal cost of heat") if carrier == HEAT else _("Marginal cost of electricity")


def _by_month_and_period(
    stage: StagePlan, title: str, columns: list[tuple[str, Floats]], unit: str, note: str
) -> Table:
    """A table with a row for each month, and a column for each period, or one for all where they never differ."""
    timeline = stage.study.timeline
    periods = list(dict.fromkeys(timeline.period))
    index = {
        (int(month), period): i for i, (month, period) in enumerate(zip(timeline.month, timeline.period, strict=True))
    }
    headings: list[Heading] = [Heading(_("Month"), key=MONTH)]
    rows: list[list[Cell]] = [[month_name(month)] for month in range(1, 13)]
    for name, values in columns:
        steady = all(np.ptp(values[timeline.month == month]) < 1e-6 for month in range(1, 13))
        headings += (
            [Heading(name, unit, 1)] if steady else [Heading(f"{name}, {period}", unit, 1) for period in periods]
        )
        for month, row in enumerate(rows, 1):
            cells = [float(values[index[month, period]]) if (month, period) in index else None for period in periods]
            row += [next(cell for cell in cells if cell is not None)] if steady else cells
    return Table(titled(title, stage), headings, rows, note)


def dispatch_table(stage: StagePlan) -> Table:
    """Each plant's and store's mean power: by hour, or by month and period."""
    note = _("Mean power. CHP plants and generators are shown by their electricity, other plants by their heat.")
    if not stage.study.hourly:
        note = sentences(note, _(_ALL_PERIODS))
        return _by_month_and_period(stage, _("Dispatch"), _dispatch_columns(stage), "MW", note)
    per_mwh, level_of = f"{stage.study.currency}/MWh", _("{store}, level")
    loads = (_("Heat load"), stage.heat_needed), (_("Electric load"), stage.electricity_needed)
    columns = [(Heading(name, "MW", 1), mw) for name, mw in (*loads, *_dispatch_columns(stage))]
    columns += [(Heading(level_of.format(store=name), "MWh", 1), level) for name, level in stage.level.items()]
    columns += [(Heading(marginal_label(carrier), per_mwh, 1), values) for carrier, values in _marginals(stage).items()]
    rows = list(zip(stage.study.timeline.times, *(values.tolist() for _heading, values in columns), strict=True))
    if stage.study.districts:
        note = sentences(note, _("Loads are after retrofits, and with what the districts draw."))
    else:
        note = sentences(note, _("Loads are after retrofits."))
    headings = [Heading(_("Time")), *(heading for heading, _values in columns)]
    return Table(titled(_("Dispatch by hour"), stage), headings, rows, note)


def dispatch_section(stage: StagePlan) -> Section:
    """The page with the dispatch table."""
    return Section("Dispatch", [dispatch_table(stage)])


def marginal_section(stage: StagePlan) -> Section:
    """The page with what one more MWh of heat or electricity would cost through the year."""
    if not (marginals := _marginals(stage)):
        words = _("This plan has no marginal costs: they were not found in its run, or there is no load.")
        return Section("Marginal costs", [Text(words)])
    study, timeline, unit = stage.study, stage.study.timeline, f"{stage.study.currency}/MWh"
    if study.hourly:
        x_label, labels = _("Month"), _month_names(stage, short=True)
        marginals = {
            carrier: np.array([values[timeline.month == month].mean() for month in _months(stage)])
            for carrier, values in marginals.items()
        }
    else:
        x_label, slices = _("Month and period"), zip(timeline.month, timeline.period, strict=True)
        labels = [f"{month_name(month, short=True)} {named(period)}" for month, period in slices]
    series = [
        Series(carrier_label(carrier), values.tolist(), ORANGE if carrier == HEAT else BLUE)
        for carrier, values in marginals.items()
    ]
    title = titled(_("Marginal cost of heat and electricity"), stage)
    chart = Chart("columns", title, x_label, unit, series, labels, stacked=False)
    if study.hourly:
        title, note = titled(_("Mean marginal cost"), stage), _("Dispatch has the figure for each hour.")
        table = replace(_month_table(stage, chart, unit, 1), title=title, note=note)
    else:
        columns = [(carrier_label(carrier), values) for carrier, values in marginals.items()]
        table = _by_month_and_period(stage, _("Marginal cost"), columns, unit, _(_ALL_PERIODS))
    words = _(
        "What one more MWh would cost, with the same plants on and the same retrofits. Where it would raise "
        "a billed peak or call for more plant, that cost is in it."
    )
    return Section("Marginal costs", [Text(words), chart, table])
