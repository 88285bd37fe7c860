"""The import command."""

from argparse import Namespace
from dataclasses import fields
from datetime import UTC

from solver.cli.streams import warn
from solver.errors import refusal
from solver.report.payloads.plan import Json
from solver.series.export import read_exports
from solver.series.hours import hourly_series
from solver.series.options import Options, QuestionError
from solver.series.several_years import save_sheets, whole_years
from solver.series.study_import import Import, save_import
from solver.series.timing import clock_times, zone_or_refusal


def import_series(arguments: Namespace) -> tuple[Json, str]:
    """Run `heatplan import`. Returns its JSON and its text."""
    if bool(arguments.into) != bool(arguments.target):
        raise refusal("--into and --as go together: the study, and the column of its Hourly sheet.")
    if arguments.segments and not arguments.into:
        raise refusal("--monthly and --switch-to-hourly say how a study is filled, so they need --into and --as.")
    further = arguments.sheet.strip() or arguments.each_year
    if further and not arguments.into:
        raise refusal("--sheet and --each-year say how a study is filled, so they need --into and --as.")
    options = Options(**{field.name: getattr(arguments, field.name) for field in fields(Options)})
    exports = read_exports(arguments.file)
    offered = arguments.into and not (further or options.year or options.onto or options.segments)
    years = whole_years(exports, options.dates) if offered else []
    offer = f"--each-year makes a sheet, a scenario and a future for each of the file's {len(years)} years."
    sheets: list[Import] = []
    try:
        if further:
            sheets = save_sheets(
                exports, options, arguments.into, arguments.target, arguments.time_zone, arguments.sheet
            )
            series, notes = sheets[0].series, sheets[0].notes
        elif arguments.into:
            done = save_import(exports, options, arguments.into, arguments.target, arguments.time_zone)
            series, notes = done.series, [*done.notes, offer] if years[1:] else done.notes
            if done.unused:
                notes = [*notes, "Import again with --switch-to-hourly or --monthly to have that done."]
        else:
            series = hourly_series(
                exports, options, zone_or_refusal(arguments.time_zone) if arguments.time_zone else None
            )
            notes = series.notes
    except QuestionError as question:
        flag = f"--{question.option.replace('_', '-')}"
        how = " or ".join(f"{flag} {answer}" for answer in question.answers) or flag
        words = f"{question} Answer with {how}."
        raise refusal(f"{words} Or: {offer}" if years[1:] and question.option in ("year", "onto") else words) from None
    warn(notes)
    hours, mean, times = len(series.values), float(series.values.mean()), series.times
    amount = f"{mean:,.6g} {series.unit}".rstrip()
    words = f"{series.label}: {hours:,} hours from {times[0]:%Y-%m-%d %H:%M}, with a mean of {amount}."
    figures: Json = {
        "hours": hours,
        "mean": mean,
        "filled": len(series.filled),
        "column": series.label,
        "unit": series.unit,
        "first": times[0].isoformat(),
        "notes": notes,
    }
    if sheets:
        figures["sheets"] = [
            {"name": each.sheet, "hours": len(each.times), "mean": float(each.series.values.mean())} for each in sheets
        ]
        words = f"{series.label}: {', '.join(each.sheet for each in sheets)}." if sheets[1:] else words
    words += f' Saved in "{arguments.into}".' if arguments.into else ""
    if arguments.values:
        starts = (f"{time:%Y-%m-%dT%H:%M}Z" for time in clock_times(UTC, series.utc))
        figures["values"] = values = dict(zip(starts, series.values.tolist(), strict=True))
        words = "\n".join([words, *(f"{start}  {value:.10g}" for start, value in values.items())])
    return figures, words
