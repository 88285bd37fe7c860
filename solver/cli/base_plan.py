"""The study's own plan, which most commands start from."""

from argparse import Namespace
from pathlib import Path

from solver.analysis.baseline import solve_and_compare
from solver.analysis.findings import Findings
from solver.analysis.solving import solve
from solver.engine.control import Control
from solver.study.study import Study


def saved_files(arguments: Namespace) -> list[Path]:
    """The workbook, the reports and the GIS file that a command is to write."""
    return [path for path in (arguments.output, arguments.pdf, arguments.docx, arguments.gis) if path]


def base_plan(study: Study, arguments: Namespace, control: Control) -> Findings:
    """Solve the study, and also doing nothing where that will be shown or saved. Raises NoPlanError."""
    if saved_files(arguments) or (arguments.analysis is None and not (arguments.json and study.hourly)):
        return Findings(study, *solve_and_compare(study, control, arguments.method))
    return Findings(study, solve(study, method=arguments.method, control=control))
