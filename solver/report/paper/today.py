"""The town today: what it needs, and what meets that now."""

from collections import defaultdict

from solver.analysis.findings import Findings
from solver.model.stage_plan import StagePlan
from solver.report.blocks import Cell, Heading, Table, Text
from solver.report.pages.money.investments import money_of
from solver.report.paper.parts import Part, in_brief, without_empty_columns
from solver.report.paper.phrases import largest_shares, running_today
from solver.report.words.names import fuel_label, kind_text, size_text
from solver.report.words.plans import kind_of
from solver.results.emissions import co2_given
from solver.study.declaration import Equipment, Plant
from solver.study.study import Study
from solver.text.formats import listed, number, roughly, significant
from solver.text.language import _, ngettext, sentences


def _needs(study: Study) -> str:
    timeline = study.timeline
    heat, power = (float(mw @ timeline.hours) / 1000 for mw in (timeline.heat_mw, timeline.electricity_mw))
    peak, built = study.settings.heat_peak, [d for d in study.districts if study.stage.has_reached(d.first_year)]
    later = _("{district} (from {year})")
    new = [later.format(district=d.name, year=round(d.first_year or 0)) for d in study.districts if d not in built]
    if heat and built:
        sends = _(
            "The district-heating network sends out {heat} GWh of heat a year to customers outside the districts "
            "studied."
        )
        coldest = _("In the coldest weather they need {power} MW.")
        buildings = ngettext(
            "Besides that, buildings in {count} district whose heating is still to be chosen use {heat} GWh of heat a "
            "year.",
            "Besides that, buildings in {count} districts whose heating is still to be chosen use {heat} GWh of heat a "
            "year.",
            len(built),
        )
    else:
        sends = _("The district-heating network sends out {heat} GWh of heat a year.")
        coldest = _("In the coldest weather its plants must be able to give {power} MW.")
        buildings = ngettext(
            "Buildings in {count} district whose heating is still to be chosen use {heat} GWh of heat a year.",
            "Buildings in {count} districts whose heating is still to be chosen use {heat} GWh of heat a year.",
            len(built),
        )
    return sentences(
        sends.format(heat=roughly(heat)) if heat else "",
        coldest.format(power=significant(peak, 3)) if peak else "",
        buildings.format(count=number(len(built)), heat=roughly(sum(d.heat_use for d in built))) if built else "",
        _("Still to be built: {districts}.").format(districts=listed(new, 4)) if new else "",
        _heating(study),
        _("The town uses {energy} GWh of electricity a year.").format(energy=roughly(power)) if power else "",
    )


def _plants_text(existing: list[Equipment], made: dict[str, float]) -> str:
    largest = max([row for row in existing if isinstance(row, Plant)] or existing, key=lambda row: row.size)
    if mix := largest_shares(made):
        words = _("Today the network's heat comes from {sources}.").format(sources=mix)
    else:
        words = _("The largest today is {plant}, at {size}.")
        words = words.format(plant=largest.name, size=size_text(largest.size, largest))
    after = _("{plant} after {year}")
    ending = [after.format(plant=row.name, year=round(row.last_year)) for row in existing if row.last_year is not None]
    return sentences(words, _("Due to wear out: {plants}.").format(plants=listed(ending, 4)) if ending else "")


def _plants(study: Study, running: StagePlan | None) -> list[Part]:
    if not (existing := [row for row in study.equipment if row.size]):
        return [Text(_("The town has no plants or stores of its own today."))]
    made = {name: running.energy(mw) / 1000 for name, mw in running.heat.items()} if running else {}
    rows: list[list[Cell]] = [
        [
            row.name,
            kind_text(row),
            fuel_label(row.fuel) if isinstance(row, Plant) else None,
            size_text(row.size, row),
            made.get(row.name),
            row.last_year,
        ]
        for row in existing
    ]
    headings = [
        *map(Heading, (_("Name"), _("Kind"), _("Fuel"))),
        Heading(_("Size"), "", 1),
        Heading(_("Heat made"), _("GWh/year"), 1),
        Heading(_("Last year"), "", 0, years=True),
    ]
    electric = any(isinstance(row, Plant) and row.makes_electricity for row in existing)
    note = sentences(
        _("The size of a plant that makes electricity is its electric output.") if electric else "",
        _("The heat made is calculated, not measured.") if made else "",
    )
    table = without_empty_columns(Table(_("Plants and stores today"), headings, rows, note))
    return in_brief(_plants_text(existing, made), table)


def _heating(study: Study) -> str:
    kind, use = kind_of(study), {each.name: each.heat_use for each in study.districts}
    gwh: dict[str, float] = defaultdict(float)
    for row in (row for row in study.heating if row.today):
        gwh[kind(row)] += row.today / 100 * use[row.district]
    shares = largest_shares(gwh)
    return _("The districts are heated by {heating}.").format(heating=shares) if shares else ""


def town_today(findings: Findings) -> list[Part]:
    """The chapter on the town's needs, its plants and its districts' heating before the plan."""
    plan, running = findings.plan, running_today(findings)
    study = plan.study if plan else findings.study
    cost = ""
    if plan and running:
        if co2_given(running):
            cost = _("Run as cheaply as it can be, today's system costs {cost} a year and emits {co2} tonnes of CO2.")
        else:
            cost = _("Run as cheaply as it can be, today's system costs {cost} a year.")
        cost = cost.format(cost=money_of(plan).text(running.yearly_cost), co2=roughly(running.co2))
    opening = sentences(_needs(study), cost)
    return [Text(opening), *_plants(study, running)]
