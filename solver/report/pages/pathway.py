"""A plan of several stages: what is in service when, and its heat, CO2 and money stage by stage."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from itertools import groupby

from solver.model.plan import Plan
from solver.model.stage_plan import StagePlan
from solver.model.year import INVESTMENT
from solver.report.blocks import Block, Cell, Chart, Heading, Series, Table
from solver.report.colours import BLUE, NO_COLOUR, ORANGE, PALE, PALETTE, SLATE
from solver.report.pages.money.investments import money_of
from solver.report.pages.operation.fuel import co2_mix
from solver.report.pages.operation.mixes import cost_colours, heat_colours, heat_mix, source_colours, stacks
from solver.report.words.amounts import stage_name
from solver.report.words.costs import cost_label
from solver.report.words.emissions import co2_cell, co2_note
from solver.report.words.outlays import InvestmentColumns
from solver.results.emissions import co2_given
from solver.results.outlays import invested
from solver.results.performance import counts_renewables
from solver.study.checks.heating_supply import left_of_today
from solver.text.language import N_, _, sentences
from solver.text.units import name_with_unit

_MOST_ROWS = 24  # on the timeline; beyond them, heating rows and then retrofits are left to their own pages
_OUT, _EXISTING, _BOTH, _NEW = range(4)
_STATES = (
    (N_("Not in service"), NO_COLOUR), (N_("Existing"), SLATE), (N_("Existing and new"), PALETTE[4]), (N_("New"), BLUE),
)  # fmt: skip
_Service = list[tuple[str, list[int]]]  # a name, and its state in each stage


def _state(old: float, new: float) -> int:
    return {(0, 0): _OUT, (1, 0): _EXISTING, (1, 1): _BOTH, (0, 1): _NEW}[old > 1e-5, new > 1e-5]


def _service(plan: Plan) -> tuple[_Service, bool]:
    """Each row's state in each stage, for the timeline; and whether no kind of row had to be left out for room."""
    study, stages = plan.study, plan.stages
    added = [stage.figures("new in service") for stage in stages]
    equipment = [
        (name, [_state(s.size[name] - a.get(name, 0.0), a.get(name, 0.0)) for s, a in zip(stages, added, strict=True)])
        for name in (row.name for row in study.equipment)
    ]
    first: dict[str, int] = {}
    for at, stage in enumerate(stages):
        first = {taken.name: at for taken in stage.retrofits} | first
    begun = sorted(first.items(), key=lambda each: each[1])
    retrofits = [(name, [_state(0, at >= start) for at in range(len(stages))]) for name, start in begun]
    heating = []
    for row in study.heating:
        shares = [(stage.heating[row.name], left_of_today(stage.study, row)) for stage in stages]
        heating.append((row.name, [_state(min(share, old), share - old) for share, old in shares]))
    kinds = [[each for each in kind if set(each[1]) != {_OUT}] for kind in (equipment, retrofits, heating)]
    rows = kinds[0]
    for kind in kinds[1:]:
        rows = rows + kind * (len(rows) + len(kind) <= _MOST_ROWS)
    return rows, len(rows) == sum(map(len, kinds))


def timeline_chart(plan: Plan) -> Chart | None:
    """What is in service when. It is stacked bars with a hidden first part, so that Excel can draw it too."""
    service, whole = _service(plan)
    if not service:
        return None
    start = float(plan.stages[0].year or 0)
    slots: dict[int, list[float]] = defaultdict(lambda: [0.0] * len(service))  # the states, round after round
    slots[0] = [start] * len(service)
    for at, (_name, by_stage) in enumerate(service):
        slot = 0
        for state, run in groupby(zip(by_stage, plan.study.calendar, strict=True), key=lambda each: each[0]):
            slot += (state - slot) % len(_STATES)
            slots[slot][at] += sum(stage.years for _its_state, stage in run)
    series = []
    for slot in sorted(slots):
        again, (state, colour) = slot // len(_STATES), _STATES[slot % len(_STATES)]
        repeated = any(other % len(_STATES) == slot % len(_STATES) for other in slots if other < slot)
        name = f"{_(state)} ({again + 1})" if repeated else _(state)
        series.append(Series(name if slot else _("From"), slots[slot], colour, in_legend=not repeated, phrase=_(state)))
    title = _("What is in service") if whole else _("What is in service, without the many retrofits or heating rows")
    span = (start, start + plan.study.settings.project_life)
    return Chart("bars", title, "", _("Year"), series, [name for name, _states in service], years=span)


def _stacked(
    plan: Plan,
    title: str,
    unit: str,
    parts: Callable[[StagePlan], Mapping[str, float]],
    colour: Mapping[str, str],
) -> Chart | None:
    series = stacks(list(map(parts, plan.stages)), colour)
    stages = list(map(stage_name, plan.stages))
    return Chart("columns", title, _("Stage"), unit, series, stages, always_legend=True) if series else None


def stage_table(plan: Plan, *, plain: bool = False) -> Table:
    """Each stage's investment, running cost, heat and CO2. With `plain`, its note is for a councillor."""
    money, renewables = money_of(plan), counts_renewables(plan.study)
    columns = InvestmentColumns.of(money, map(invested, plan.stages))
    rows: list[list[Cell]] = [
        [
            stage_name(stage),
            *columns.cells(invested(stage)),
            money.scaled(stage.yearly_cost),
            sum(heat_mix(stage).values()),
            *[stage.renewable_share] * renewables,
            co2_cell(stage),
        ]
        for stage in plan.stages
    ]
    headings = [
        Heading(_("Stage"), key="stage"),
        *columns.headings,
        money.yearly_heading(_("Yearly cost"), key="yearly"),
        Heading(_("Heat made"), _("GWh/year"), 1, key="heat"),
        *[Heading(_("Renewable share"), "%", 0, key="renewable")] * renewables,
        Heading(_("CO2"), _("t/year"), 0, key="co2"),
    ]
    note = sentences(
        _("Investments are made at a stage's start. Yearly figures are those of its first year."),
        _("The renewable share is the network's.") if renewables else "",
        co2_note(plan, plain=plain),
    )
    return Table(_("Stage by stage"), headings, rows, note)


def heat_by_stage(plan: Plan) -> Chart | None:
    """What makes the heat in each stage. None if no heat is made."""
    return _stacked(plan, _("Heat mix by stage"), _("GWh/year"), heat_mix, heat_colours(plan.study))


def co2_by_stage(plan: Plan) -> Chart | None:
    """What the CO2 comes from in each stage. None if there is none, or none is given."""
    chart = _stacked(plan, _("CO2 by stage"), _("t/year"), co2_mix, source_colours(plan.study))
    return chart if co2_given(plan) else None


def stage_charts(plan: Plan) -> list[Block]:
    """Heat, CO2, investment and yearly cost, stage by stage."""
    money = money_of(plan)
    paid_by = {_("Net investment"): BLUE, _("Grants"): ORANGE, _("Avoided cost"): PALE}

    def outlay(stage: StagePlan) -> dict[str, float]:
        sums = invested(stage)
        return {
            name: part / money.size for name, part in zip(paid_by, (sums.net, sums.grant, sums.avoided), strict=True)
        }

    def yearly(stage: StagePlan) -> dict[str, float]:
        kinds: dict[str, float] = defaultdict(float)
        for line in (line for line in stage.costs if line.category != INVESTMENT):
            kinds[cost_label(line.category)] += line.amount / money.size
        return kinds

    charts = (
        heat_by_stage(plan),
        co2_by_stage(plan),
        _stacked(plan, _("Investment by stage"), name_with_unit(_("Outlay"), money.unit), outlay, paid_by),
        _stacked(plan, _("Yearly cost by stage"), money.yearly_unit, yearly, cost_colours([plan])),
    )
    return [chart for chart in charts if chart]
