"""An hourly year summed into the monthly tables, as a new study for quick runs."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from solver.errors import Place, refusal
from solver.files import write_new
from solver.study import declaration as d
from solver.study.provenance.our_texts import our_texts
from solver.study.stages import study_of
from solver.study.study import Floats, Study, degrees_short
from solver.study.timeline.cold_days import split_hours, unsplit_hours
from solver.study.timeline.period_parts import PARTS, whole_period
from solver.tables import limits
from solver.tables.columns import Profile, Sheet
from solver.tables.table import Field, Table
from solver.text.calendar import MONTHS
from solver.text.cells import Fault, Percent, Value
from solver.workbook.inputs.contents import Contents
from solver.workbook.inputs.hidden_sheets import with_map_sheet
from solver.workbook.inputs.monthly_outlook import LEFT_SETTINGS, monthly_outlook
from solver.workbook.inputs.read import read_draft
from solver.workbook.inputs.template import study_workbook
from solver.workbook.xlsx.package import Package

_RESTATED = (d.DEMAND_CHARGES, d.FUELS, d.PLANTS, d.BUILDINGS, d.RETROFITS, d.STORAGE, d.PIPES)  # in our units


def _profile_name(key: str) -> str:
    return key.rsplit("/", 2)[0]


def _row(sheet: Sheet, record: object) -> dict[str, Any]:
    """A row of the study as cells for a new workbook, without those that hold their default."""
    row = {}
    for column in sheet.columns:
        value = getattr(record, column.attribute)
        if value == column.default:
            continue
        if isinstance(value, frozenset):
            value = ", ".join(MONTHS[month - 1][:3] for month in sorted(value))
        row[column.name] = _profile_name(value.name) if isinstance(value, Profile) else value
    return row


def _can_be_split(study: Study) -> bool:
    """Whether the study has cold days to keep, and periods that are few enough and not split already."""
    periods = set(study.timeline.period)
    whole = all(whole_period(period) == period for period in periods)
    varies = bool(study.districts or np.ptp(study.timeline.heat_mw))
    return varies and whole and len(periods) * len(PARTS) <= limits.PERIODS


def _summed(study: Study, profiles: Mapping[str, Floats]) -> tuple[dict[str, list[dict[str, Any]]], list[str]]:
    """The monthly sheets and the restated rows, by sheet name, and the names of the periods."""
    timeline = study.timeline
    # Indoors less the degrees short, so that a period keeps its degree-hours, also under a Heating limit.
    felt = study.settings.indoor - degrees_short(study.settings, timeline.outdoor)
    periods, weather = [period or "All" for period in timeline.period], felt if timeline.has_weather else None
    if by_cold := _can_be_split(study):
        split = split_hours(timeline.times, periods, timeline.heat_mw, weather)
    else:
        split = unsplit_hours(timeline.times, periods, weather)
    months = [np.flatnonzero(timeline.month == month) for month in range(1, 13)]
    peaks = [hours[np.argmax(timeline.electricity_mw[hours])] for hours in months]
    at_peak = np.maximum(timeline.outdoor, felt)[peaks].tolist() if timeline.has_weather else [None] * 12
    max_loads = {"Max load": [mw or None for mw in timeline.electricity_mw[peaks].tolist()]}
    heat = split.sums(timeline.heat_mw) / 1000
    heat_rows = split.heat_rows(heat)
    if not by_cold:
        heat_rows = [
            {"Month": row["Month"], "Heat": gwh, "Outdoor temperature": row.get("Outdoor temperature")}
            for row, gwh in zip(heat_rows, heat.sum(axis=1).tolist(), strict=True)
        ]
    # Profiles hold one value a month. These two follow the periods' temperatures instead.
    made = {"Outdoor temperature"} | ({d.NETWORK_TEMPERATURE} if study.settings.winter_supply is not None else set())
    named = {name: values for key, values in profiles.items() if (name := _profile_name(key)) not in made}

    def prices(per_mwh: Floats) -> list[dict[str, Any]]:
        """Weighted by the load, so that the bill for it stays the same."""
        return split.rows(split.means(per_mwh, timeline.electricity_mw) / 1000)

    tables = {
        d.HOURS.name: split.hours_rows(),
        d.ELECTRIC_LOAD.name: split.rows(
            split.sums(timeline.electricity_mw) / 1000, **max_loads, **{"Temperature at max load": at_peak}
        ),
        d.TARIFF.name: prices(timeline.price),
        d.EXPORT_PRICE.name: prices(timeline.export_price),
        d.HEAT_LOAD.name: heat_rows,
        d.PROFILES.name: [
            {"Month": month} | {name: float(values[hours].mean()) for name, values in named.items()}
            for month, hours in zip(MONTHS, months, strict=True)
        ],
    }
    tables |= {sheet.name: [_row(sheet, row) for row in study.rows if type(row) is sheet.record] for sheet in _RESTATED}
    return tables, list(split.periods)


def _as_typed(table: Table) -> list[dict[str, Any]]:
    """A table's rows as the planner typed them. Thus Heating keeps its rows with *, and Districts its own columns."""

    def plain(cell: Value, field: Field) -> Any:
        if isinstance(cell, Percent):
            return f"{cell.fraction * 100:.12g}%" if field.unit != "%" else cell.fraction * 100
        return None if isinstance(cell, Fault) else cell

    fields = [field for field in table.fields if field.filled]
    titles = [f"Own {field.title}" if field.own else field.title for field in fields]  # or it would become ours
    return [
        {title: plain(field.cells[at], field) for title, field in zip(titles, fields, strict=True)}
        for at in range(len(table.rows))
    ]


def _before_the_outlook(study: Study) -> Study:
    draft = study.draft
    if not draft.filled(d.OUTLOOK):
        return study
    tables = {sheet: table for sheet, table in draft.tables.items() if sheet is not d.OUTLOOK}
    return study_of(replace(draft, tables=tables, before_changes=None, changes=()))


def _left_behind(study: Study, courses: list[str]) -> list[str]:
    """Sentences on what the monthly study lacks. `courses` names the rows of the Outlook that are left out."""
    hours_only = any(
        plant.start_cost or plant.minimum_run or plant.minimum_stop or plant.ramp for plant in study.plants
    )
    variants = [sheet.name for sheet in d.VARIANTS if study.draft.filled(sheet)]
    variants += ["the setting Compare with"] if study.settings.compare_with else []
    said = {
        "Months hide the heat load's peaks, so give a Heat peak in Settings.": study.settings.heat_peak is None,
        "Start costs, minimum run and stop times and ramps are not used in months.": hours_only,
        "A store works within each month and has no Loss, unless you set its Cycle to seasonal.": any(
            store.cycle != "seasonal" for store in study.stores
        ),
        "Workdays is the number of cold spells, so a store is filled only that often. What it earns from day to day is "
        "missing: judge stores by the hour.": study.stores and _can_be_split(study),
        "With no Heating limit, the Network temperature reaches Summer supply only at the indoor temperature.": (
            study.settings.heating_limit is not None and study.settings.summer_supply is not None
        ),
        "The Heating limit is left blank, because the months' outdoor temperatures already allow for it.": (
            study.settings.heating_limit is not None
        ),
        f"These rows of the Outlook cannot be stated in months, and were left out: {'; '.join(courses)}.": courses,
        f"Not carried over: {', '.join(variants)}.": variants,
    }
    return [sentence for sentence, applies in said.items() if applies]


def _monthly_contents(study: Study) -> Contents:
    """What the monthly workbook holds. Its first note says where it came from, and the others what it lacks."""
    if not study.hourly or study.timeline.hours[0] != 1:
        raise refusal("Only an hourly study of a whole year can be summed into months.", Place("Hourly"))
    own = _before_the_outlook(study)
    later = {  # profiles that only the Outlook names
        key: values
        for stage in reversed(study.stages)
        for key, values in stage.timeline.profiles.items()
        if len(values) == len(own.timeline)
    }
    tables, periods = _summed(own, later | dict(own.timeline.profiles))
    tables[d.OUTLOOK.name], left = monthly_outlook(study, set(map(_profile_name, own.timeline.profiles)))
    if study.districts:
        typed = read_draft(Package(study.source.content)) if study.source else study.draft
        tables |= {sheet.name: _as_typed(typed.tables[sheet]) for sheet in (d.DISTRICTS, d.HEATING)}
    settings = {name: value for name, value in _row(d.SETTINGS, own.settings).items() if name not in LEFT_SETTINGS}
    note = (
        f"Summed from the hourly study {study.title}. Prices are means weighted by the electric load, profiles are "
        "plain monthly means, and each outdoor temperature gives the degree-hours that its hours have."
    )
    if _can_be_split(own):
        note += (
            " Each tariff period is split by the heat load: its highest fifth of hours is cold, and its lowest two "
            "fifths are mild. In Demand charges and in changes, the period's own name means all three parts."
        )
    sheets = [sheet for sheet in d.SHEETS if sheet.resolution != "hourly"]
    unused = [sheet for sheet in sheets if sheet.since > 1 and not tables.get(sheet.name)]
    names = [each for each in our_texts(study.draft).values() if each.kind == "name"]
    return Contents(settings, tables, periods, [note, *_left_behind(study, left)], sheets, unused, texts=names)


def write_monthly(study: Study, path: Path) -> list[str]:
    """Write an hourly study as a new one in segments. Returns sentences on what that lacks."""
    contents = _monthly_contents(study)
    write_new(path, with_map_sheet(study_workbook(contents), study.draft.packed_map))
    return list(contents.notes[1:])
