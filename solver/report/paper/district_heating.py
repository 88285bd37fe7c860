"""The districts: how each is heated, what else it could have had, and how firm that is."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

from solver.analysis.findings import Findings
from solver.analysis.firmness import Firmness
from solver.model.plan import Plan
from solver.report.blocks import Cell, Heading, Table
from solver.report.pages.districts.costs import SHOWN
from solver.report.pages.districts.overview import district_money, verdict_table
from solver.report.pages.districts.pipes import network_table
from solver.report.paper.parts import (
    BRIEF_TABLE,
    Exhibit,
    Part,
    columns_of,
    detail,
    of_largest,
    shortened,
    told,
    with_fewer_digits,
)
from solver.report.words.doing_nothing import in_districts
from solver.report.words.emissions import co2_note
from solver.report.words.firmness import firmness_text
from solver.report.words.plans import kind_of
from solver.report.words.verdicts import obstacle_text
from solver.results.district_obstacles import obstacles_of
from solver.results.district_plans import DistrictPlan, town_plan
from solver.results.suitability import suitability_of
from solver.study.declaration import Heating
from solver.text.formats import listed, number
from solver.text.language import _, ngettext, sentences


def _verdicts(plan: Plan) -> list[Part]:
    kind, districts, year = kind_of(plan.study), town_plan(plan).districts, plan.stages[-1].year
    mains = Counter(kind(each.main) for each in districts if each.main).most_common()
    if not mains:
        words = _("No district is built in the period.")
    else:
        words = (
            _("The main way of heating from {year} is {ways}.")
            if plan.study.later
            else _("The main way of heating is {ways}.")
        )
    words = words.format(year=year, ways=listed(in_districts(*each) for each in mains))
    table, heat = _verdict_table(plan), [each.stages[-1].heat for each in districts]
    dated = _("Yearly figures are those from {year}; the investment is that of all years.")
    note = sentences(
        dated.format(year=year) if plan.study.later else "",
        _(
            "The cost of heat is that of the main way of heating. The investment is in the district's heating, pipes "
            "and insulation, without the network's plants, and is net of grants and of what would be spent anyway."
        ),
        co2_note(plan.stages[-1], plain=True),
    )
    full = columns_of(verdict_table(plan), dict.fromkeys(("district", "heat", "cost", "investment", "co2"), ""))
    full = with_fewer_digits(replace(full, title=_("Investment and CO2 in each district"), note=note))
    return [*of_largest(words, table, heat), detail(Exhibit(words, full))]


def _verdict_table(plan: Plan) -> Table:
    """Each district's heating and its cost, with the margin by which the law's chapter classes the district."""
    names = {"district": "", "verdict": _("Heating"), "heat": _("Heat"), "cost": _("Cost")}
    table, margins = columns_of(verdict_table(plan), names), {e.district: e.margin for e in suitability_of(plan)}
    dated = _("The figures are those from {year}.").format(year=plan.stages[-1].year) if plan.study.later else ""
    note = sentences(dated, _("The cost is that of the main way of heating, not a tariff."))
    if any(margin is not None for margin in margins.values()):
        own = (margins.get(each.name) for each in town_plan(plan).districts)
        rows = [[*row, None if margin is None else 100 * margin] for row, margin in zip(table.rows, own, strict=True)]
        table = replace(table, headings=[*table.headings, Heading(_("Extra cost of the network"), "%", 0)], rows=rows)
        note = sentences(note, margin_note(plan))
    return replace(table, title=_("The plan for each district"), note=note)


def margin_note(plan: Plan) -> str:
    """What the extra cost of the network is, in a table of districts."""
    return sentences(
        _("The network is set against the cheapest other heating that can serve half the district, both bought new."),
        _("Below 0, it is the cheaper."),
        _("Heating that is not chosen counts at what a change to it would cost the town, not at its mean cost.")
        if any(each.beyond_mean for each in suitability_of(plan))
        else "",
    )


def _cheapest_of_each_kind(plan: Plan, district: DistrictPlan) -> dict[str, tuple[float, str]]:
    """For each kind of heating that can be bought: the lowest cost per MWh, and the name of the row that has it."""
    kind, costs, found = kind_of(plan.study), district.stages[-1].costs, dict[str, tuple[float, str]]()
    for row in district.options:
        priced = plan.stages[-1].study.row(Heating, row.name).investment is not None
        if priced and row.name in costs and (total := costs[row.name].total) is not None:
            found[kind(row)] = min((total, row.name), found.get(kind(row), (total, row.name)))
    return found


def _reasons(plan: Plan, shown: Collection[str]) -> list[Part]:
    """Why a district mainly uses a dearer heating than one of the rows that are `shown` in the table of costs."""
    rows: list[list[Cell]] = []
    for district in town_plan(plan).districts:
        cheaper = (each for row, each in obstacles_of(plan, district).items() if row in shown)
        if why := dict.fromkeys(obstacle_text(each, plan.study.currency, plain=True) for each in cheaper):
            rows.append([district.name, sentences(*why)])
    words = _("In {districts} the plan mainly uses a heating that looks dearer than another.")
    headings = [Heading(_("District")), Heading(_("What else decides"))]
    table = Table(_("Why the heating that looks cheapest is not chosen"), headings, rows)
    return (
        [Exhibit(words.format(districts=listed((str(row[0]) for row in rows), 4)), table, detail=True)] if rows else []
    )


def _costs(plan: Plan) -> list[Part]:
    """The table is left to the Appendix if it is long, or would seem to contradict the plan without its reasons."""
    town, unit = town_plan(plan), f"{plan.study.currency}/MWh"
    found = {each.name: known for each in town.districts if (known := _cheapest_of_each_kind(plan, each))}
    if not found:
        return []
    kinds = list(dict.fromkeys(kind for known in found.values() for kind in known))
    rows: list[list[Cell]] = [
        [name, *(known[kind][0] if kind in known else None for kind in kinds)] for name, known in found.items()
    ]
    lowest = [min(known.values())[0] for known in found.values()]
    low, high = number(min(lowest)), number(max(lowest))
    if low == high:
        words = _("The cheapest new heating in a district costs {low} {unit}.")
    else:
        words = _("The cheapest new heating in a district costs {low} to {high} {unit}.")
    if plan.study.later:
        basis = _("As if bought new in {year}, with energy, equipment and pipes.").format(year=plan.stages[-1].year)
    else:
        basis = _("As if bought new, with energy, equipment and pipes.")
    note = sentences(basis, _("District heat is counted at what it costs the network to make, not at a tariff."))
    headings = [Heading(_("District")), *(Heading(kind, unit, 0) for kind in kinds)]
    table = Table(_("The cost of heat with each way of heating"), headings, rows, sentences(note, _earnings(plan)))
    reasons = _reasons(plan, {row for known in found.values() for _cost, row in known.values()})
    costs = Exhibit(words.format(low=low, high=high, unit=unit), table)
    return [detail(costs), *reasons] if reasons or len(rows) > BRIEF_TABLE else [costs]


def _earnings(plan: Plan) -> str:
    """A sentence on what electricity takes off the cost of district heat, if that shows."""
    costs = (cost for each in town_plan(plan).districts for cost in each.stages[-1].costs.values())
    if (earned := max((cost.earned for cost in costs), default=0.0)) <= SHOWN:
        return ""
    words = _("It is net of up to {amount} {unit} that the network's plants earn from electricity.")
    return words.format(amount=number(earned), unit=f"{plan.study.currency}/MWh")


def firmness_parts(plan: Plan, tested: Sequence[Firmness]) -> list[Part]:
    """How firm the choices are. Nothing if none was tested."""
    if not tested:
        return []
    money = district_money(plan)
    words = ngettext(
        "The choice was tested in {count} district, by planning the town anew with another main way of heating.",
        "The choice was tested in {count} districts, by planning the town anew with another main way of heating.",
        len(tested),
    ).format(count=number(len(tested)))
    if close := [each.district for each in tested if each.too_close]:
        words = sentences(words, _("It is too close to call in {districts}.").format(districts=listed(close, 6)))
    elif margins := {each.district: each.extra_cost for each in tested if each.extra_cost and each.extra_cost > 0}:
        least = min(margins, key=margins.__getitem__)
        narrowest = _("The narrowest margin is in {district}: {amount}.")
        words = sentences(words, narrowest.format(district=least, amount=money.text(margins[least])))
    rows = [[each.district, each.option.option, firmness_text(each, money, plain=True)] for each in tested]
    headings = list(map(Heading, (_("District"), _("Main heating"), _("How firm it is"))))
    return told(Exhibit(words, Table(_("How firm each district's choice is"), headings, rows)))


def _trenches(plan: Plan) -> list[Part]:
    words = _("The more heat a district uses for each metre of trench, the smaller the share that its pipes lose.")
    return [detail(Exhibit(words, shortened(table)))] if (table := network_table(plan)) else []


def _maps(plan: Plan) -> list[Part]:
    if not plan.study.shapes:
        return []
    from solver.report.paper.maps import district_maps

    return district_maps(plan)


def the_districts(findings: Findings) -> list[Part]:
    """The chapter. It is empty in a study without districts."""
    if (plan := findings.plan) is None or not plan.study.districts:
        return []
    return [
        *_verdicts(plan),
        *_maps(plan),
        *_trenches(plan),
        *_costs(plan),
        *firmness_parts(plan, findings.firmness or ()),
    ]
