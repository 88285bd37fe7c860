"""The commands that make, check and fill in a study."""

from argparse import Namespace
from collections import Counter

from solver.about import FORMAT_VERSION
from solver.cli.streams import warn
from solver.errors import StudyError
from solver.files import own_copy, write_new
from solver.report.payloads.plan import Json, problem_json
from solver.study.checks.review import all_problems
from solver.study.timeline.holiday_list import holiday_lines, holidays_among
from solver.study.timeline.hourly import hourly_times
from solver.workbook.inputs.amend import fill_periods
from solver.workbook.inputs.read import open_draft, read_study
from templates import files_beside, template


def new(arguments: Namespace) -> tuple[Json, str]:
    """Write a blank or an example study. Like each command here, it returns its JSON and its text."""
    write_new(arguments.output, template(arguments.example))
    beside = [
        str(own_copy(arguments.output.with_name(name), each)) for name, each in files_beside(arguments.example).items()
    ]
    words = "\n".join(f'Wrote "{path}".' for path in (arguments.output, *beside))
    return {"file": str(arguments.output)} | ({"map_files": beside} if beside else {}), words


def check(arguments: Namespace) -> tuple[Json, str]:
    """List a study's warnings. Raises StudyError if it has errors."""
    problems = all_problems(read_study(arguments.study, arguments.set))
    if any(problem.severity == "error" for problem in problems):
        raise StudyError(problems)
    warn(problems)
    counted = "1 warning" if len(problems) == 1 else f"{len(problems) or 'no'} warnings"
    return {"problems": list(map(problem_json, problems))}, f"No errors, and {counted}."


def periods(arguments: Namespace) -> tuple[Json, str]:
    """Fill the Period column of Hourly from the Period rules."""
    notes: list[str] = []
    hours = Counter(fill_periods(arguments.study, notes.extend))
    warn(notes)
    draft, _ = open_draft(arguments.study)
    holidays = holidays_among(hourly_times(draft), draft)
    lines = [f"Filled in Period: {', '.join(f'{name} {count:,} h' for name, count in hours.items())}."]
    if holidays:
        lines += ["Holidays used:", *(f"  {line}" for line in holiday_lines(holidays))]
    listed = [{"date": day.isoformat(), "name": name} for day, name in holidays.items()]
    return {"hours": dict(hours), "holidays": listed}, "\n".join(lines)


def monthly(arguments: Namespace) -> tuple[Json, str]:
    """Sum an hourly study into a new one in segments."""
    from solver.workbook.inputs.monthly import write_monthly

    notes = write_monthly(read_study(arguments.study), arguments.output)
    warn(notes)
    return {"file": str(arguments.output), "notes": notes}, f'Wrote "{arguments.output}".'


def upgrade(arguments: Namespace) -> tuple[Json, str]:
    """Bring a workbook to the newest format."""
    from solver.workbook.inputs.upgrade import upgrade as upgrade_workbook

    done = upgrade_workbook(arguments.study)
    warn(done.warnings)
    return {
        "file": str(arguments.study),
        "format_version": FORMAT_VERSION,
        "changed": done.changed,
        "sheets": list(done.sheets),
        "columns": dict(done.columns),
        "problems": list(map(problem_json, done.warnings)),
    }, str(done)
