"""The file that a command saves with --gis."""

from argparse import Namespace

from solver.analysis.findings import Findings
from solver.errors import SaveError
from solver.places.export import check_export, export_plan, holds_other_data
from solver.study.study import Study


def check_gis(study: Study, arguments: Namespace) -> None:
    """Raises, before anything is solved, if the file cannot be written or the town's own data would be lost."""
    check_export(study, arguments.gis)
    if not arguments.overwrite and holds_other_data(arguments.gis):
        raise SaveError(
            f'"{arguments.gis.name}" holds other data, which would be lost. Choose another name, or add --overwrite.'
        )


def write_gis(findings: Findings, arguments: Namespace) -> None:
    """Save the plan's districts and pipes in the file that --gis names. Raises SaveError if there is no plan."""
    check_gis(findings.study, arguments)  # again, since a run may be long
    if (plan := findings.plan) is None:
        raise SaveError(f'"{arguments.gis.name}" was not saved, since there is no plan.')
    export_plan(plan, arguments.gis)
