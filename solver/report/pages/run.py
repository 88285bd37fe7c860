"""The facts of a run: what was solved and how, and how far it has come."""

import math
from datetime import datetime

from solver.about import VERSION
from solver.analysis.findings import Findings
from solver.engine.control import Progress
from solver.engine.program import relative_gap
from solver.report.blocks import Cell, Heading, Section, Table
from solver.report.pages.cautions import warning_text
from solver.report.words.amounts import Money
from solver.report.words.names import declared
from solver.study.study import Study
from solver.study.timeline.holiday_list import holiday_lines, holidays_used
from solver.text.formats import percent
from solver.text.language import N_, _
from solver.text.units import name_with_unit

_METHODS = N_("direct"), N_("fast"), N_("rounding"), N_("fast, then direct"), N_("rounding, then direct")


def _solver_facts(findings: Findings) -> list[list[Cell]]:
    if (plan := findings.as_solved) is None:
        return []
    proven, own, currency = math.isfinite(plan.bound), findings.plan or plan, findings.study.currency
    joint: list[list[Cell]] = [
        [_("Future shown"), findings.future],
        [name_with_unit(_("Sum minimised over all futures"), currency), round(plan.life_cycle_cost)],
    ]
    return [
        [_("Solver"), plan.solver],
        [_("Method"), _(plan.method) if plan.method in _METHODS else plan.method],
        [_("Status"), _("optimal") if plan.status == "optimal" else _("feasible")],
        [name_with_unit(_("Life-cycle cost"), currency), round(own.life_cycle_cost)],
        *joint * bool(findings.future),
        [name_with_unit(_("Proven lower bound"), currency), math.floor(plan.bound) if proven else None],
        [_("Gap asked for (%)"), findings.study.gap * 100],
        [_("Gap proven (%)"), round(plan.gap * 100, 4) if proven else None],
        [_("Solving time (s)"), round(plan.seconds, 2)],
    ]


def run_table(findings: Findings, *, holidays: bool = True) -> Table:
    """What was solved, how and when, with the run's changes and the warnings about its inputs."""
    study = findings.study
    rows: list[list[Cell]] = [
        [_("Study"), study.title], [_("File"), study.source.path.name if study.source else None],
        [_("heatplan version"), VERSION], [_("Written"), f"{datetime.now():%Y-%m-%d %H:%M}"],
        [_("Time resolution"), declared(study.settings.resolution)], [_("Slices"), len(study.timeline)],
    ]  # fmt: skip
    if len(study.stages) > 1:
        rows.append([_("Stages"), ", ".join(map(str, study.settings.stages))])
    rows += _solver_facts(findings)
    rows += [[_("Change"), change] for change in study.changes or (_("none"),)]
    rows += [[_("Warning"), warning_text(warning)] for warning in study.warnings]
    days = {day: name for stage in study.stages if holidays for day, name in holidays_used(stage).items()}
    rows += [[_("Holiday"), line] for line in holiday_lines(dict(sorted(days.items())))]
    return Table(_("Facts of the run"), [Heading(_("Fact")), Heading(_("Value"))], rows)


def run_section(findings: Findings) -> Section:
    """The page with the facts of the run."""
    return Section("Run", [run_table(findings)])


def progress_text(study: Study, progress: Progress) -> str:
    """How far a run has come, as it is shown after the name of its step: runs done, or the best cost and the gap."""
    if progress.total:
        return f": {progress.done} of {progress.total}"
    if not progress.has_plan:
        return ""
    gap = relative_gap(progress.best, progress.bound)
    best = f": best {Money.of(study, progress.best).text(progress.best)}"
    return f"{best}, gap {percent(gap)}" if gap < 10 else best
