"""Misses in a planner's words: when, by how much, and in which cell the figure stands."""

from collections.abc import Sequence

import numpy as np

from solver.analysis.shortfall.misses import NOISE, Miss
from solver.errors import Place
from solver.model.limits import MILLION
from solver.study.changes import apply_changes
from solver.study.declaration import OUTLOOK
from solver.study.outlook import read_outlook
from solver.study.study import Study
from solver.tables.columns import Sheet
from solver.text.calendar import MONTHS
from solver.text.names import in_a_list

_LISTED = 12


def amount(value: float) -> str:
    return f"{value:,.1f}" if value >= 1 else f"{value:.2g}"


def figure(value: float) -> str:
    """As it would be typed."""
    return f"{value:,.0f}" if abs(value) >= 1e5 else f"{value:,g}"


def sentence(*parts: str) -> str:
    text = " ".join(filter(None, parts))
    return text[0].upper() + text[1:]


def during(misses: Sequence[Miss]) -> str:
    """Such as `from 2040`. Nothing in a study of one stage."""
    calendar, numbers = misses[0].study.calendar, sorted({miss.study.stage_number for miss in misses})
    if len(calendar) == 1:
        return ""
    if numbers[-1] - numbers[0] >= len(numbers):
        return f"in the stages {in_a_list([str(calendar[number].year) for number in numbers], _LISTED)}"
    first = calendar[numbers[0]].year
    if numbers[-1] == len(calendar) - 1:
        return f"from {first}"
    last = (calendar[numbers[-1] + 1].year or 0) - 1
    return f"in {first}" if first == last else f"from {first} to {last}"


def cell_of(study: Study, sheet: Sheet, column: str, row: str = "") -> Place:
    """Where this stage's figure stands: in the Outlook, if that gives it."""
    draft, year = study.draft, study.stage.year
    courses, _ = read_outlook(draft, study.settings.currency)
    if moves := [change for course in courses if year and (change := course.change_in(year))]:
        overriding = [change for change in draft.changes if not str(change.value).startswith("*")]
        table = apply_changes(draft.own, [*moves, *overriding]).tables.get(sheet)
        names = [" ".join(name.split()) for name in table.row_names()] if table and row else [""]
        field = table.find(column) if table and row in names else None
        origin = field.changed.get(names.index(row)) if field else None
        if origin and origin.place.sheet == draft.tables[OUTLOOK].title:
            return origin.place
    return study.place(sheet, column, row)


def _how_much(miss: Miss) -> tuple[str, str]:
    """The amount with its unit, and of what."""
    size = amount(miss.worst)
    return {
        "heat short": (f"{size} MW", "too little heat"),
        "heat surplus": (f"{size} MW", "too much heat"),
        "electricity short": (f"{size} MW", "too little electricity"),
        "electricity surplus": (f"{size} MW", "too much electricity"),
        "heating short": (f"{amount(100 * miss.worst)}%", f"of {miss.name} without heating"),
        "Heat peak": (f"{size} MW", "too little for the Heat peak"),
        "Spare plant": (f"{size} MW", "too little for the Heat peak with the largest unit out"),
        "Import limit": (f"{size} MW", "more to buy than the Import limit allows"),
        "CO2 cap": (f"{np.ceil(miss.worst - NOISE):,.0f} t/year", "more CO2 than the CO2 cap allows"),
        "Min use": (f"{size} GWh/year", f"less use for {miss.name} than its Min use"),
        "Max use": (f"{size} GWh/year", f"more need for {miss.name} than its Max use"),
        "Renewable target": (f"{size} GWh/year", "too little renewable heat for the Renewable target"),
        "Investment limit": (
            f"{miss.worst * MILLION:,.0f} {miss.study.settings.currency}".strip(),
            "more to invest than the Investment limit allows",
        ),
    }[miss.limit]


def headline(misses: Sequence[Miss]) -> str:
    """Such as `From 2040 there is 9.0 MW too little heat`, for the misses of one limit."""
    first, worst = misses[0], max(misses, key=lambda miss: miss.worst)
    (size, what), most = _how_much(first), _how_much(worst)[0]
    varies = np.ptp(first.amounts) > NOISE
    later = f", rising to {most} in {worst.study.stage.year}" * (most != size)
    return sentence(during(misses), "there is", "up to" * bool(varies), size, what) + later


def when_unbalanced(miss: Miss) -> list[str]:
    """The slices in which a balance cannot hold."""
    study, mw = miss.study, miss.amounts
    carrier, kind = miss.limit.split()
    stage = f"In {study.stage.year}," * (len(study.calendar) > 1)
    opening = sentence(stage, carrier, "is", "short" if kind == "short" else "in surplus")
    timeline, where = study.timeline, np.flatnonzero(mw > NOISE)
    if study.hourly:
        months = ", ".join(MONTHS[month - 1] for month in dict.fromkeys(timeline.month[where].tolist()))
        hours = f"{len(where):,} hour{'s' * (len(where) > 1)}"
        return [
            f"{opening} in {hours} of {months}: by up to {amount(mw.max())} MW, on {timeline.label(int(mw.argmax()))}."
        ]
    by_month, most = carrier == "heat" and study.monthly_heat_balance, 3 if stage else _LISTED
    worst = sorted(sorted(where.tolist(), key=lambda index: -round(float(mw[index]), 6))[:most])
    lines = [f"{opening} by {amount(mw[i])} MW in {MONTHS[i] if by_month else timeline.label(i)}." for i in worst]
    rest = len(where) - most
    less = "by less" if mw[where].min() < mw[worst].min() - NOISE else "by as much"
    return lines + [f"{opening} in {rest} more period{'s' * (rest > 1)}, {less}."] * (rest > 0)
