"""The study's own plan, which most commands start from."""

from argparse import Namespace

from solver.analysis.baseline import solve_and_compare
from solver.analysis.findings import Findings
from solver.analysis.optimum import Method
from solver.analysis.solving import solve
from solver.cli.arguments import saved_files
from solver.engine.control import Control
from solver.errors import NoPlanError
from solver.study.study import Study


def base_plan(study: Study, arguments: Namespace, control: Control) -> Findings:
    """The plan, and today's system where a summary will be shown."""
    method: Method = getattr(arguments, "method", "auto")
    saving = saved_files(arguments)
    if arguments.command == "sweep" and not saving:
        return Findings(study)
    try:
        if saving or (arguments.command == "solve" and not (arguments.json and study.hourly)):
            return Findings(study, *solve_and_compare(study, control, method))
        return Findings(study, solve(study, method=method, control=control))
    except NoPlanError:
        if arguments.command in ("what-if", "scenarios", "sweep"):  # a variant may well have a plan
            return Findings(study)
        raise
