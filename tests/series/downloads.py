"""Small invented downloads."""

from datetime import datetime, timedelta

from solver.series.export import read_exports
from solver.series.hours import hourly_series
from solver.series.options import Options
from solver.study.provenance import made_columns as made
from solver.workbook.inputs.read import open_draft

START = datetime(2023, 1, 2)
HOUR = timedelta(hours=1)


def saved(folder, lines, encoding="utf-8", name="download.csv"):
    (folder / name).write_bytes("\r\n".join(lines).encode(encoding, errors="replace"))
    return folder / name


def read(folder, lines, column="wanted", zone=None, **answers):
    return hourly_series(read_exports(saved(folder, lines)), Options(column, **answers), zone)


def table(values, header="Time (UTC);Wanted", form="%Y-%m-%d %H:%M", step=HOUR, start=START):
    return [header, *(f"{start + at * step:{form}};{value}" for at, value in enumerate(values))]


def hours_of(year):
    return [datetime(year, 1, 1) + n * HOUR for n in range((datetime(year + 1, 1, 1) - datetime(year, 1, 1)) // HOUR)]


def made_columns(path):
    return {name: str(how) for name, how in made.made_columns(open_draft(path)[0]).items()}
