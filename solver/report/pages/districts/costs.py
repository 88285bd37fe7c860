"""What heat costs in each district with each option."""

from solver.model.plan import Plan
from solver.report.blocks import Block, Cell, Heading, Marked, Section, Table, Text
from solver.report.pages.districts.energy import year_label
from solver.report.words.verdicts import obstacle_text
from solver.results.district_costs import HeatCost
from solver.results.district_obstacles import obstacles_of
from solver.results.district_plans import TownPlan, town_plan
from solver.study.declaration import DISTRICT_HEAT, Heating
from solver.study.study import Study
from solver.text.language import N_, _, sentences

COSTS = "District costs"
SHOWN = 0.5  # per MWh; less is rounded away
_METHOD = N_(
    "Each option is costed as if bought new at the stage's prices, per MWh of heat used after the plan's retrofits. "
    "Energy includes the CO2 price, grid fee, demand charges and Running cost. Equipment is the Investment, after "
    "grants and spread over its Life with interest, and the Upkeep. Pipes are the Fixed investment, spread likewise "
    "over the share that the plan connects or, where it lays none, over the Max share."
)
_PIPES = N_(
    "The rows of Pipes on a district's way count too. Their cost and their loss are shared, by design load, with the "
    "other districts that the plan connects. At the margin, a district bears only what it adds."
)
_MEAN = N_(
    "District heat is valued at the network's mean cost in that stage, plus what the pipes lose: fuel, CO2 price, "
    "taxes, upkeep and new plant, less what its electricity is worth. Existing plant is already paid for. It is a "
    "cost, not a tariff."
)
_SPARE = N_(
    "Electricity that the town makes beyond its other needs counts at what it could be sold for, with no grid fee: "
    "both for the plant that makes it, and for the districts' heating that uses it."
)
_ALONE = N_(
    "Where the network has no load, district heat is an estimate: its cost from the one plant that could supply that "
    "district alone most cheaply. A mix of plants, or several districts together, may do better."
)
_MARGIN = N_(
    "Total at the margin values each option's energy at what one more MWh, and its part of the peak, would cost the "
    "town instead, under any cap or limit. It holds for one more building: a whole district may move those prices."
)
_CAUTION = N_(
    "The cheapest figure here need not be the verdict. The plan also counts the other stages, what is already "
    "installed, and limits such as Pace and Max share."
)


def _remark(last: Study, row: Heating, cost: HeatCost) -> str:
    row = last.row(Heating, row.name)
    remarks = (
        (_("paid for; no new ones"), row.investment is None and row.today),
        (_("cannot be built"), row.investment is None and not row.today),
        (_("forbidden"), row.decision == "forbid"),
        (_("forced"), row.decision == "force"),
        (_("not offered by the last stage"), not last.stage.has_reached(row.first_year)),
        (_("estimated with {plant}").format(plant=cost.supplier), cost.supplier),
        (_("no one plant could supply it"), cost.energy is None),
    )
    return "; ".join(words for words, holds in remarks if holds)


def _has_margin(plan: Plan) -> bool:
    """Whether the column Total at the margin tells anything: for district heat, or by differing from a total."""
    return any(
        row.fuel == DISTRICT_HEAT or abs(cost.at_margin - (cost.total or 0.0)) > SHOWN
        for each in town_plan(plan).districts
        for row in each.options
        if (cost := each.stages[-1].costs.get(row.name)) and cost.at_margin is not None
    )


def _cost_table(plan: Plan, unit: str) -> Table:
    last, districts, rows = plan.stages[-1], town_plan(plan).districts, list[list[Cell]]()
    obstacles = {name: each for district in districts for name, each in obstacles_of(plan, district).items()}
    margin, explains = _has_margin(plan), bool(obstacles)
    earns = any(abs(cost.earned) > SHOWN for each in districts for cost in each.stages[-1].costs.values())
    for district in districts:
        for row in (row for row in district.options if row.name in district.stages[-1].costs):
            cost, share = district.stages[-1].costs[row.name], district.stages[-1].shares[row.name]
            why = obstacle_text(obstacles[row.name], plan.study.currency) if row.name in obstacles else None
            rows.append(
                [
                    district.name, row.option, Marked(_("yes")) if row is district.main else _("no"), 100 * share,
                    cost.energy, cost.equipment, cost.pipes, cost.total, *[cost.at_margin] * margin,
                    _remark(last.study, row, cost), *[cost.earned or None] * earns, *[why] * explains,
                ]
            )  # fmt: skip
    headings = [
        Heading(_("District")), Heading(_("Option")), Heading(_("Main option")),
        Heading(_("Share in the plan"), "%", 0),
        *(Heading(name, unit, 0) for name in (_("Energy"), _("Equipment"), _("Pipes"), _("Total"))),
        *[Heading(_("Total at the margin"), unit, 0)] * margin, Heading(_("Remark")),
        *[Heading(_("Earned from electricity"), unit, 0)] * earns, *[Heading(_("What else decides"))] * explains,
    ]  # fmt: skip
    note = sentences(
        _("The figures are those of the last stage, from {year}.").format(year=last.year) if last.year else "",
        _("What the network's plants earn from electricity is already taken off the Energy.") if earns else "",
    )
    return Table(_("Cost of heat with each option"), headings, rows, note, sortable=True)


def _network_table(town: TownPlan, unit: str) -> Table:
    running = [(stage, stage.network_cost) for stage in town.stages if stage.network_cost is not None]
    earns = any(stage.network_earns for stage in town.stages)
    rows: list[list[Cell]] = [
        [year_label(stage.year), cost, *[cost + stage.network_earns, stage.network_earns] * earns]
        for stage, cost in running
    ]
    names = _("Mean cost sent out"), *[_("Before earnings"), _("Earned from electricity")] * earns
    return Table(_("The network's heat"), [Heading(_("Stage")), *(Heading(name, unit, 1) for name in names)], rows)


def _by_stage(town: TownPlan, unit: str) -> Table:
    rows: list[list[Cell]] = [
        [each.name, row.option, *(s.costs[row.name].total if row.name in s.costs else None for s in each.stages)]
        for each in town.districts
        for row in each.options
    ]
    years = (Heading(str(stage.year), unit, 0) for stage in town.stages)
    return Table(_("Cost of heat at each stage's prices"), [Heading(_("District")), Heading(_("Option")), *years], rows)


def district_cost_section(plan: Plan) -> Section | None:
    """The page of the cost of heat in each district. None in a study without districts."""
    if not plan.study.districts:
        return None
    town, unit = town_plan(plan), f"{plan.study.currency}/MWh"
    piped = any(row.fuel == DISTRICT_HEAT for row in plan.study.heating)
    running = sum(stage.network_cost is not None for stage in town.stages)
    methods = (
        (_CAUTION, True),
        (_METHOD, True),
        (_PIPES, plan.study.pipes),
        (_MEAN, piped and running),
        (_SPARE, any(stage.spare_electricity for stage in town.stages)),
        (_MARGIN, _has_margin(plan)),
        (_ALONE, piped and running < len(town.stages)),
    )
    blocks: list[Block] = [_cost_table(plan, unit), *(Text(_(words)) for words, holds in methods if holds)]
    if piped and running:
        blocks.append(_network_table(town, unit))
    if plan.study.later:
        blocks.append(_by_stage(town, unit))
    return Section(COSTS, blocks)
