"""Tariff periods: each hour's by the Period rules, and those that a demand charge names."""

import re
from collections.abc import Container, Iterable, Sequence
from datetime import date, datetime

from solver.study.declaration import PeriodRule
from solver.study.timeline.period_parts import whole_periods
from solver.text.calendar import means_all
from solver.text.cells import CellError
from solver.text.names import fold, suggestion


def periods_by_rule(rules: Sequence[PeriodRule], times: Iterable[datetime], holidays: Container[date]) -> list[str]:
    """For each hour, the period of the first rule that fits it, or nothing."""

    def fits(rule: PeriodRule, time: datetime) -> bool:
        by_calendar = time.month in rule.months and time.isoweekday() in rule.weekdays and time.hour in rule.hours
        return by_calendar and (rule.holidays == "included" or (time.date() in holidays) == (rule.holidays == "only"))

    return [next((rule.period for rule in rules if fits(rule, time)), "") for time in times]


def periods_listed(text: str, known: Sequence[str]) -> set[str] | None:
    """The periods that a demand charge names; None for all. A name may hold a comma, and may be a split period's."""
    meant = whole_periods(known) | {name: [name] for name in known}
    by_name = {fold(name).replace(", ", ","): own for name, own in meant.items()}
    parts = [part for part in map(fold, re.split(r"[,;]", text)) if part]
    if not parts or (means_all(text) and fold(text) not in by_name):
        return None
    chosen: set[str] = set()
    while parts:
        length = next((n for n in range(len(parts), 0, -1) if ",".join(parts[:n]) in by_name), 0)
        if not length:
            advice = suggestion(parts[0], meant) if known else "Fill in Period in Hourly, or add Period rules."
            raise CellError(f'there is no period "{parts[0]}". {advice}')
        chosen.update(by_name[",".join(parts[:length])])
        del parts[:length]
    return chosen
