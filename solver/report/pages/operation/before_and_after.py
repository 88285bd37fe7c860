"""The plan beside doing nothing, in charts of heat, cost and CO2."""

from collections.abc import Mapping, Sequence

from solver.analysis.findings import Findings
from solver.analysis.solving import Outcome
from solver.model.plan import Plan
from solver.model.stage_plan import StagePlan
from solver.report.blocks import Chart, Section, Text
from solver.report.pages.money.investments import costs_by_kind, money_of
from solver.report.pages.operation.fuel import co2_mix
from solver.report.pages.operation.mixes import cost_colours, heat_colours, heat_mix, source_colours, stacks
from solver.report.words.amounts import titled
from solver.report.words.costs import cost_label
from solver.report.words.doing_nothing import label_of
from solver.report.words.emissions import co2_note
from solver.results.emissions import co2_given
from solver.text.formats import roughly
from solver.text.language import _, named, sentences
from solver.text.units import name_with_unit

BEFORE_AND_AFTER = "Before and after"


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
    """The CO2 by source, of doing nothing and of the plan. A stage whose CO2 is not given has no bar."""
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
    """The charts of heat, cost and CO2, without any that has nothing to show."""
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
