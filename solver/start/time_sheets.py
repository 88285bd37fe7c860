"""A first study's year as sheets: by the hour, or by month in cold, usual and mild periods."""

from typing import Any

import numpy as np

from solver.catalogue.notes import rounded
from solver.start.first_year import FirstYear
from solver.study import declaration as d
from solver.study.provenance.made_columns import made_note
from solver.study.provenance.our_texts import OurText
from solver.text.calendar import MONTHS
from solver.text.language import N_
from solver.text.messages import message

Tables = dict[str, list[dict[str, Any]]]


def hourly_sheets(year: FirstYear, profiles: list[str], *, sells: bool) -> tuple[Tables, list[OurText]]:
    """The sheet Hourly, and the Notes on its made columns. A town that `sells` gets the price at which it buys."""
    series = {"Heat": year.heat_mw, "Outdoor temperature": year.outdoor, "Price": year.price}
    series |= {"Export price": year.price} if sells else {}
    series |= {name: year.solar[name].round(4) for name in profiles}
    columns = {name: [rounded(each, 6) for each in values.tolist()] for name, values in series.items()}
    rows: list[dict[str, Any]] = [
        {"Time": time, **{name: values[at] for name, values in columns.items()}} for at, time in enumerate(year.times)
    ]
    from_sunshine = message(N_("It comes from the sunshine and the outdoor temperature."))
    notes = [
        made_note(name, year.how if name == "Heat" else from_sunshine, columns[name]) for name in ("Heat", *profiles)
    ]
    for row, note in zip(rows, notes, strict=False):
        row["Note"] = note.text
    return {d.HOURLY.name: rows}, notes


def _tidy(rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    return [
        {name: round(cell, 5) + 0.0 if isinstance(cell, float) else cell for name, cell in row.items()} for row in rows
    ]


def monthly_sheets(year: FirstYear, profiles: list[str], *, sells: bool) -> tuple[Tables, list[OurText]]:
    """As `hourly_sheets`, for the monthly sheets. With made weather, a month's periods share its mean price."""
    split = year.split
    price = split.rows((year.means(year.price)[:, np.newaxis] if year.spread else split.means(year.price)) / 1000)
    tables = {
        d.HOURS.name: split.hours_rows(),
        d.TARIFF.name: price,
        d.HEAT_LOAD.name: split.heat_rows(split.sums(year.heat_mw) / 1000 if year.peak_mw else None),
    }
    tables |= {d.EXPORT_PRICE.name: price} if sells else {}
    if profiles:
        means = {name: year.means(year.solar[name]).tolist() for name in profiles}
        tables[d.PROFILES.name] = [{"Month": m} | {p: means[p][at] for p in profiles} for at, m in enumerate(MONTHS)]
    tables = {name: _tidy(rows) for name, rows in tables.items()}
    if not year.peak_mw:
        return tables, []
    note = made_note("Heat", year.how)
    tables[d.HEAT_LOAD.name][0]["Note"] = note.text
    return tables, [note]
