"""Phrases and facts that several chapters use."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from solver.analysis.baseline import Compared
from solver.analysis.findings import Findings
from solver.model.plan import Plan
from solver.model.stage_plan import StagePlan
from solver.report.blocks import Chart
from solver.report.words.doing_nothing import in_districts
from solver.report.words.programme import summary_of
from solver.results.programme import programme_of
from solver.study.declaration import Heating
from solver.text.formats import listed, percent
from solver.text.language import _, named

_DISTRICTS_NAMED = 3


def advice(plan: Plan, most: int | None = None) -> list[str]:
    """What to do, in a few sentences."""
    if not (items := programme_of(plan)):
        return [_("Keep today's system: build nothing new, and retrofit nothing.")]
    return summary_of(items, most) or [_("Keep today's system, with only small changes.")]


def largest_shares(amounts: Mapping[str, float], most: int = 3) -> str:
    """The largest parts of a whole, such as `Gas (60%) and Wood (40%)`. The names stand as they are given."""
    parts = sorted(((amount, name) for name, amount in amounts.items() if amount > 0), reverse=True)
    whole = sum(amount for amount, _name in parts)
    return listed(f"{named(name)} ({percent(part / whole)})" for part, name in parts[:most] if part >= whole / 200)


def stack_of(chart: Chart, at: int) -> dict[str, float]:
    """What one column of a stacked chart is made of, by names fit for a sentence. Not what goes into a store."""
    bars = (each for each in chart.series if each.style == "bar" and not each.hatched)
    return {each.phrase or each.name: each.values[at] or 0.0 for each in bars}


def running_today(findings: Findings) -> StagePlan | None:
    """A year of today's system. None if it was not solved, or a scenario stands for doing nothing."""
    outcome = findings.today
    return outcome.plan.stages[0] if outcome and outcome.plan and not isinstance(outcome, Compared) else None


def measures_text(names: Iterable[str], heating: Iterable[Heating], most: int) -> str:
    """A list of measures, in which each way of heating stands once: with its districts, or with their number."""
    ways: dict[str, list[str]] = defaultdict(list)
    for row in heating:
        ways[row.option].append(row.district)
    placed = (
        in_districts(way, len(where))
        if len(where) > _DISTRICTS_NAMED
        else _("{heating} in {districts}").format(heating=way, districts=listed(where))
        for way, where in ways.items()
    )
    return listed([*names, *placed], most)


def is_untested(findings: Findings) -> bool:
    """Whether no analysis has tried other prices or needs. Break-evens and firmness only try other choices."""
    tried = findings.own.results.keys() - {"break_evens", "firmness", "front"}
    return not (tried - {"scenarios"} or (findings.scenarios or ())[1:])
