"""The diagram of a year's energy flows, and its page."""

from collections import defaultdict
from dataclasses import replace

from solver.model.stage_plan import StagePlan
from solver.report.blocks import Cell, Chart, Heading, Node, Section, Table, Text
from solver.report.colours import other_colours
from solver.report.pages.operation.energy_flows import end_names, energy_links
from solver.report.pages.operation.mixes import source_colours, stacks
from solver.report.words.amounts import titled
from solver.study.declaration import ELECTRICITY
from solver.text.language import _, sentences

ENERGY_FLOWS = "Energy flows"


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
