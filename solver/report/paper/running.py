"""How the system runs under the plan: what makes the heat, the energy flows, and each plant's part."""

from solver.analysis.findings import Findings
from solver.model.plan import Plan
from solver.model.stage_plan import StagePlan
from solver.report.blocks import Cell, Heading, Table
from solver.report.pages.operation.duration import duration_chart
from solver.report.pages.operation.energy_flows import takes_ambient_heat
from solver.report.pages.operation.flow_diagram import flow_chart
from solver.report.pages.operation.fuel import co2_mix
from solver.report.pages.operation.mixes import heat_mix
from solver.report.pages.pathway import heat_by_stage
from solver.report.paper.parts import Exhibit, Part, detail, shortened, told
from solver.report.paper.phrases import largest_shares, stack_of
from solver.report.words.amounts import titled
from solver.report.words.names import carrier_label, kind_text, size_text
from solver.results.emissions import co2_given
from solver.results.performance import performance
from solver.study.declaration import ELECTRICITY
from solver.text.formats import listed, roughly, rounded
from solver.text.language import _, ngettext, sentences

_NEARLY_ALL_YEAR = 8500  # hours


def _flows(stage: StagePlan) -> list[Exhibit]:
    if (chart := flow_chart(stage)) is None:
        return []
    sources = stack_of(chart, 0)
    largest = ngettext(
        "Of the {energy} GWh that come in each year, the largest part is {sources}.",
        "Of the {energy} GWh that come in each year, the largest parts are {sources}.",
        sum(map(bool, sources.values())),
    )
    words = sentences(
        _("Energy flows from left to right, and a wider band carries more."),
        largest.format(energy=roughly(sum(sources.values())), sources=largest_shares(sources)),
        _("Ambient heat is taken from air, water or flue gas.") if takes_ambient_heat(chart.links) else "",
    )
    return [Exhibit(words, chart)]


def _duration(stage: StagePlan) -> list[Part]:
    if chart := duration_chart(stage):
        opening = _("The year's hours are sorted from the highest need for network heat to the lowest.")
    elif chart := duration_chart(stage, ELECTRICITY):
        opening = _("The year's hours are sorted from the highest need for electricity to the lowest.")
    else:
        return []
    peak, low = (largest_shares(stack_of(chart, at)) for at in (0, -1))
    load = [mw or 0.0 for mw in chart.series[-1].values]
    if stage.study.hourly:
        highest = _("The highest, {power} MW, is met by {sources}.")
    else:
        highest = _("The highest, {power} MW as a mean over its period, is met by {sources}.")
    lowest = _("The lowest, about {power} MW, is met by {sources}.")
    below = any((mw or 0) < -1e-4 for each in chart.series for mw in each.values)
    words = sentences(
        opening,
        highest.format(power=rounded(load[0]), sources=peak) if peak else "",
        lowest.format(power=rounded(load[-1], 2), sources=low) if low and len(load) > 1 else "",
        _("What lies below zero is stored, sold or not used.") if below else "",
    )
    return [detail(Exhibit(words, chart))]


def _busiest_and_idle(stage: StagePlan, hours: dict[str, float]) -> str:
    """`hours` are each plant's full-load hours."""
    if max(hours.values(), default=0.0) < 0.5:
        return _("No plant runs.")
    barred = {row.name for row in stage.study.plants if not stage.study.series(row.availability).any()}
    idle = [name for name in hours if hours[name] < 0.5 and name not in barred]
    off = [name for name in hours if name in barred]
    busiest = max(hours, key=hours.__getitem__)
    works = ngettext(
        "{plant} works hardest: its output equals {count} hour a year at full load.",
        "{plant} works hardest: its output equals {count} hours a year at full load.",
        round(hours[busiest]),
    )
    works = _("{plant} runs at full load nearly all year.") if hours[busiest] > _NEARLY_ALL_YEAR else works
    stands = ngettext("{plants} stands in reserve.", "{plants} stand in reserve.", len(idle))
    return sentences(
        works.format(plant=busiest, count=roughly(hours[busiest], 2, finest=0)),
        stands.format(plants=listed(idle, 4)) if idle else "",
        _("Out of use by then: {plants}.").format(plants=listed(off, 4)) if off else "",
    )


def _plants(stage: StagePlan) -> list[Part]:
    standing = [row for row in stage.study.equipment if stage.size.get(row.name, 0.0) > 1e-5]
    if not standing:
        return []

    def given(name: str, carrier: str) -> float | None:
        flows = (f for f in stage.flows if (f.name, f.carrier) == (name, carrier) and f.role in ("made", "discharge"))
        return sum(stage.energy(flow.mw) for flow in flows) / 1000 or None

    hours = {row.name: performance(stage, row).full_load_hours or 0.0 for row in standing if row.name in stage.output}
    carriers = [each for each in ("heat", ELECTRICITY) if any(given(row.name, each) for row in standing)]
    rows: list[list[Cell]] = [
        [
            row.name,
            kind_text(row),
            size_text(stage.size[row.name], row),
            *(given(row.name, each) for each in carriers),
            hours.get(row.name),
        ]
        for row in standing
    ]
    headings = [
        *map(Heading, (_("Name"), _("Kind"))),
        Heading(_("Size"), "", 1),
        *(Heading(carrier_label(each), _("GWh/year"), 1) for each in carriers),
        Heading(_("Full-load hours"), "", 0),
    ]
    note = _("A store's figure is what it gives back.") if any(row.name in stage.discharge for row in standing) else ""
    table = Table(titled(_("Plants and stores under the plan"), stage), headings, rows, note)
    return told(Exhibit(_busiest_and_idle(stage, hours), shortened(table)))


def _heat_mix(plan: Plan) -> Exhibit | None:
    if not (plan.study.later and (chart := heat_by_stage(plan))):
        return None
    last = plan.stages[-1]
    mix = largest_shares(heat_mix(last, plain=True), 2) or _("no plant")
    left = largest_shares(co2_mix(last, plain=True), 2) if co2_given(last) else ""
    words = sentences(
        _("From {year}, the heat comes mainly from {sources}.").format(year=last.year, sources=mix),
        _("The CO2 that is left comes from {sources}.").format(sources=left) if left else "",
    )
    return Exhibit(words, chart)


def how_it_runs(findings: Findings) -> list[Part]:
    """The chapter on a year of the plan's last stage. A pathway shows each stage's heat in place of the flows."""
    if (plan := findings.plan) is None:
        return []
    last, mix = plan.stages[-1], _heat_mix(plan)
    shown = [mix, *map(detail, _flows(last))] if mix else _flows(last)
    return [*shown, *_duration(last), *_plants(last)]
