"""Typical figures: which of them, and of the placeholders, the plan depends on."""

from collections.abc import Sequence
from dataclasses import asdict

from solver.analysis.typical_figures import End, TriedFigure, typical_figures
from solver.report.declared.analysis import Amount, Analysis, Command, Question, Request, Window
from solver.report.pages.analyses.typical_figures import typical_figures_section
from solver.report.paper.sensitivity import not_the_towns_own
from solver.report.payloads.plan import Json, whole

_PERCENT = Amount(
    "percent",
    "the swing where the source gives no range",
    30.0,
    "Swing where there is no range",
    (1, 99),
    "% down and up",
    "Where the source gives no range:",
)


def _end(value: float, end: End) -> Json:
    return {
        "value": value,
        "status": end.status,
        "extra_cost": whole(end.extra_cost),
        "moves": list(map(asdict, end.moves)),
        "regret": whole(end.regret),
        "reason": end.reason or None,
    }


def _figure(found: TriedFigure) -> Json:
    ends = {"low": _end(found.figure.low, found.low), "high": _end(found.figure.high, found.high)}
    return asdict(found.figure) | ends | {"changes_plan": found.changes_plan}


def _run(asked: Request) -> list[TriedFigure]:
    return typical_figures(asked.plan, asked.uncertain_figures(asked.study, asked.options["percent"]), asked.batch)


TYPICAL_FIGURES = Analysis[Sequence[TriedFigure]](
    "typical_figures",
    run=_run,
    page=lambda findings, found: typical_figures_section(findings.solved_plan, found),
    chapter=not_the_towns_own,
    json=lambda _, found: {"figures": list(map(_figure, found))},
    command=Command("typical-figures", "find the typical figures and placeholders that the plan depends on"),
    window=Window(
        Question.HOW_SURE,
        "Sensitivity",
        "Typical figures",
        "Try the ranges",
        "Moving the typical figures",
        "Press Try the ranges to move each typical figure and placeholder over its range, and see which are worth "
        "getting a quote for. It solves the study about twice for each figure, which is slow for an hourly year.",
        offered=lambda asked: asked.uncertain_figures(asked.study, _PERCENT.default),
    ),
    options=[_PERCENT],
    rank=60,
)
