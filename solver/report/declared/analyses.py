"""Every analysis, in the order of the window's pages and the workbook's sheets. A plain solve does not import this."""

from collections.abc import Iterator
from typing import Any

from solver.analysis.findings import Findings
from solver.report.declared import (
    break_even,
    firmness,
    front,
    robust,
    scenarios,
    sweep,
    tornado,
    typical_figures,
    what_if,
)
from solver.report.declared.analysis import Analysis, Basis

ANALYSES: tuple[Analysis[Any], ...] = (
    break_even.BREAK_EVEN,
    firmness.FIRMNESS,
    tornado.TORNADO,
    sweep.SWEEP,
    typical_figures.TYPICAL_FIGURES,
    what_if.WHAT_IF,
    scenarios.SCENARIOS,
    robust.ROBUST,
    front.FRONT,
)


def made_in(findings: Findings) -> Iterator[tuple[Analysis[Any], Findings, Any]]:
    """Each analysis that has been made, with the findings that it is of, and its result.

    Where a robust plan stands in front, those of the study's own plan are still of that.
    """
    own = findings.own
    for analysis in ANALYSES:
        if (result := own.results.get(analysis.name)) is not None:
            yield analysis, own if analysis.basis.of_plan else findings, result


def reading_scenarios() -> list[str]:
    """The names of the analyses that go out of date when the sheet Scenarios or Futures changes."""
    return [each.name for each in ANALYSES if each.basis is Basis.SCENARIOS]


def lacking(findings: Findings) -> dict[Analysis[Any], bool]:
    """The analyses that a report wants and that have not been made, each with whether it is quick to make.

    The report of a robust plan wants none that is of the study's own plan.
    """
    own = findings.own
    return {
        each: own.plan is not None and each.wish.quick(own.plan)
        for each in ANALYSES
        if each.wish and (findings is own or not each.basis.of_plan) and each.wish.lacking(own)
    }
