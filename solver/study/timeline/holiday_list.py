"""The holidays that a study's Period rules went by, so that the planner can hold them against the tariff's own."""

from collections.abc import Sequence
from datetime import date, datetime

from solver.study.settings import settings_of
from solver.study.study import Study
from solver.study.timeline.holiday_calendars import holidays_in
from solver.study.timeline.hourly import period_rules
from solver.tables.reader import Reader
from solver.tables.table import Draft
from solver.text.formats import date_text, weekday_name


def holidays_among(times: Sequence[datetime], draft: Draft) -> dict[date, str]:
    """The holidays among these hours' days, in order, with their names. Empty if no rule depends on holidays."""
    if not times or all(rule.holidays == "included" for rule in period_rules(Reader(draft))):
        return {}
    days = {time.date() for time in times}
    named = holidays_in(settings_of(draft).holidays, {day.year for day in days})
    return {day: name for day, name in named.items() if day in days}


def holidays_used(study: Study) -> dict[date, str]:
    """The holidays among an hourly study's days, with their names."""
    return holidays_among(study.timeline.times, study.draft)


def holiday_lines(holidays: dict[date, str]) -> list[str]:
    """A line for each holiday, with its weekday, date and name."""
    return [f"{weekday_name(day, short=True)} {date_text(day, short=True)}: {name}" for day, name in holidays.items()]
