"""What a new workbook is filled with, and which columns that gives each sheet."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

from solver.study import declaration as d
from solver.study.provenance.our_texts import OurText
from solver.tables.columns import Column, Sheet, number, text
from solver.tables.layout import recognise
from solver.text.calendar import MONTHS
from solver.text.years import year_list

Rows: TypeAlias = Sequence[Mapping[str, Any]]

NOTE = text("Note", "", "Yours: sources and reasons. It changes no result.")
_GROUPS = (
    "", "Costs and limits", "CHP", "Heat pumps", "Part load", "Starts and ramps", "Seasonal stores", "Years and grants",
    "Green heat", "Yearly limits", "Pipes and buildings", "Weather", "Heat network", "Grid limits", "Targets",
    "Hourly studies", "Comparing plans", "Solving",
)  # fmt: skip
_YEARS = (2030, 2035, 2040, 2050)


@dataclass(frozen=True)
class Contents:
    """What to write into a new workbook. A row maps column names to values, and a name may have a unit: `Size (kW)`.

    Names that are not declared are periods, profiles, the Outlook's years, or further columns such as a district's
    mains.
    """

    settings: Mapping[str, Any] = field(default_factory=dict)  # Stages may be text, or a list of years
    tables: Mapping[str, Rows] = field(default_factory=dict)
    periods: Sequence[str] = ("High", "Low")
    notes: Sequence[str] = ()
    sheets: Sequence[Sheet] = d.SHEETS
    hidden: Sequence[Sheet] = ()  # those of `sheets` that have no tab until the planner unhides them
    lists: Mapping[str, Sequence[str]] = field(default_factory=dict)  # more paragraphs for Start, by heading
    setting_notes: Mapping[str, str] = field(default_factory=dict)  # in place of the help beside a setting
    texts: Sequence[OurText] = ()  # the names and Notes among all this that are ours, but for those with a Key
    paper: bool = False  # each sheet names its table in Gustafsson's paper

    def setting(self, name: str) -> Any:
        """A setting as its cell will hold it: Stages become one text."""
        value = self.settings.get(name)
        if name == "Stages" and value is not None:
            return (", ".join(map(str, value)) if isinstance(value, tuple | list) else str(value)) or None
        return value

    def rows(self, sheet: Sheet) -> Rows:
        """The rows to write. A monthly sheet with none gets its twelve months."""
        rows = self.tables.get(sheet.name) or [{"Month": month} for month in MONTHS if sheet.monthly]
        return [{str(name): value for name, value in row.items()} for row in rows] if sheet.years else rows

    def _others(self, sheet: Sheet, names: Sequence[str]) -> dict[str, Column]:
        if sheet.years:
            stages = year_list(given)[1:] if (given := self.setting("Stages")) else ()
            years = {*(int(name) for name in names if name.isdigit()), *stages} or set(_YEARS)
            about = "Its value in this year. Any year can head a column."
            return {str(year): Column(str(year), "number", about) for year in sorted(years)}
        if sheet is d.PROFILES and not names:
            return {"COP": number("COP", "", None, "Rename it, and add more columns before Note.")}
        return {}

    def columns(self, sheet: Sheet) -> dict[str, Column]:
        """The columns to write, in order, by the names that the rows use. One that is filled is not folded away."""
        periods = {name: replace(sheet.per_period, name=name) for name in self.periods} if sheet.per_period else {}
        if sheet.by_period:  # only those that the rows fill, so that a study without them does not see them
            named = {name for row in self.rows(sheet) for name in row}
            pairs = [(c, c.name.replace("period", name)) for c in sheet.by_period for name in self.periods]
            periods = {name: replace(column, name=name) for column, name in pairs if name in named}
        given = {name for row in self.rows(sheet) for name, value in row.items() if value is not None}
        filled = {recognise(name, sheet.columns)[1] for name in given}
        declared = (replace(each, group="") if each.name in filled else each for each in sheet.columns[1:])
        ours = {sheet.key.name: sheet.key, **periods, **{column.name: column for column in grouped(declared)}}
        if sheet.by_period:  # after the month's own figures
            ours = dict(sorted(ours.items(), key=lambda each: each[0] in periods))
        known = {*ours, NOTE.name}
        names = list(dict.fromkeys(name for row in self.rows(sheet) for name in row if name not in known))
        others = self._others(sheet, names)
        for name in (name for name in names if name not in others):
            column, plain, unit = recognise(name, sheet.columns)
            if column:
                ours = dict((name, replace(c, unit=unit)) if key == plain else (key, c) for key, c in ours.items())
            else:
                about = "A cell of Heating may name this column." if sheet.pasted else "A column of your own."
                others[name] = number(plain, unit, None, "A profile." if sheet.profiles else about)
        noted = not sheet.hourly or any(NOTE.name in row for row in self.rows(sheet))
        columns = ours | others | ({NOTE.name: NOTE} if noted else {})
        return dict(sorted(columns.items(), key=lambda each: each[1].hidden))  # last, where nothing is pasted into it


def grouped(columns: Iterable[Column]) -> list[Column]:
    """The columns in a template's order: those that most studies need, and then each folded group."""
    return sorted(columns, key=lambda c: (_GROUPS.index(c.group) if c.group in _GROUPS else len(_GROUPS), c.group))
