"""The vocabulary in which sheets and columns are declared."""

from dataclasses import dataclass, field, fields, replace
from functools import cached_property, lru_cache
from typing import Any, Literal, TypeAlias

from solver.text.names import squash
from solver.text.units import in_currency, name_with_unit

Holds: TypeAlias = Literal["text", "number", "choice", "month", "months", "weekdays", "hours", "time", "years", "raw"]
Resolution: TypeAlias = Literal["segments", "hourly"]

REQUIRED: Any = object()
_LARGEST = {"MW": 1e6, "GWh": 1e6, "GWh/year": 1e7, "MWh": 1e8, "MW/K": 1e5, "¤/kWh": 1e7, "¤/MWh": 1e9}


@dataclass(frozen=True)
class Profile:
    """A value that changes through the year: the named profile column, times a factor."""

    name: str
    factor: float = 1.0


@dataclass(frozen=True)
class Column:
    """One column of a table, or one row of Settings."""

    name: str
    kind: Holds
    about: str
    default: Any = None
    unit: str = ""
    low: float = 0.0
    high: float = 1e12
    choices: tuple[str, ...] = ()
    profile: bool = False  # may name a profile instead of holding a number
    derived: str = ""  # what a blank stands for, where that follows from other cells
    usual: tuple[float, float] | None = None  # outside this we warn; money is in euros
    attribute: str = ""  # the field of the sheet's dataclass that it fills
    since: int = 1  # the format version that brought it; in older workbooks the name is the planner's own
    fixed: bool = False  # it defines what can be built, so neither the Outlook nor a future may change it
    year: bool = False  # the number is a calendar year
    group: str = ""  # what it is folded away under, if most studies do without it
    types: tuple[str, ...] = ()  # the values of the row's Type that it applies to, if not all
    hidden: bool = False  # heatplan's own remark on a row: out of sight, and never a reason to read the row

    @cached_property
    def squashed(self) -> str:
        """The name as headers are compared with it."""
        return squash(self.name)

    @property
    def required(self) -> bool:
        """Whether a blank is refused."""
        return self.default is REQUIRED

    def header(self, currency: str) -> str:
        """The name with its unit, as a template writes it."""
        return name_with_unit(self.name, in_currency(self.unit, currency))

    @property
    def blank_means(self) -> str:
        """What a blank cell stands for, in words, for hints and the workbook reference."""
        if self.required:
            return "required"
        if self.derived or self.default is None or self.default == "":
            return self.derived or "none"
        return f"{self.default:g}" if isinstance(self.default, float) else str(self.default)


def number(name: str, unit: str, default: float | None, about: str, **more: Any) -> Column:
    """Declare a column of numbers. It takes no negative ones unless it is `signed`."""
    more.setdefault("high", _LARGEST.get(unit, 1e12))
    more.setdefault("low", -more["high"] if more.pop("signed", False) else 0.0)
    return Column(name, "number", about, float(default) if isinstance(default, int) else default, unit, **more)


def text(name: str, default: str, about: str, **more: Any) -> Column:
    """Declare a column of free text."""
    return Column(name, "text", about, default, **more)


def year(name: str, about: str, **more: Any) -> Column:
    """Declare a column of calendar years, which may be blank."""
    return number(name, "", None, about, low=1900, high=2300, year=True, fixed=True, **more)


def choice(name: str, choices: tuple[str, ...], default: str, about: str, **more: Any) -> Column:
    """Declare a column that holds one of some words."""
    return Column(name, "choice", about, default, choices=choices, **more)


def cell(column: Column) -> Any:
    """Declare a dataclass field that is read from this column."""
    if column.required:
        return field(metadata={"column": column})
    return field(default=column.default, metadata={"column": column})


def columns_of(record: Any) -> tuple[Column, ...]:
    """The columns that a dataclass declares with `cell`, in order."""
    return tuple(replace(each.metadata["column"], attribute=each.name) for each in fields(record) if each.metadata)


@dataclass(frozen=True, eq=False)
class Sheet:
    """One input sheet. Its first column names the rows."""

    name: str
    about: str
    columns: tuple[Column, ...]
    paper: str = ""  # the table in Gustafsson's paper that it stands for
    resolution: Resolution | None = None  # read only in studies of this resolution
    per_period: Column | None = None  # the column that each tariff period has
    by_period: tuple[Column, ...] = ()  # columns that each period may have; the first bears the period's name alone
    profiles: bool = False  # other columns are profiles
    # settings: a row for each column. rules: every row counts. changes: rows that name cells of other sheets
    layout: Literal["rows", "settings", "rules", "changes"] = "rows"
    second_key: str = ""  # the column that names a row together with the first
    spans: tuple[str, ...] = ()  # what a header's unit may be "per", beyond the column's own
    # What becomes of a row with only a name: usually a subheading, but in Fuels it may lack its price by mistake.
    lone_names: Literal["left out", "kept", "kept among rows"] = "left out"
    record: type | None = None  # the dataclass that a study holds each of its rows as
    since: int = 1
    newer: tuple[Column, ...] = ()  # columns that this version of the sheet does not have yet
    years: bool = False  # other columns are years
    pasted: bool = False  # it comes from another program, with whatever columns that has
    most_rows: int = 0  # if it may have more than `limits.NAMED_ROWS`

    @lru_cache(maxsize=256)  # noqa: B019 (sheets are declared once, and last as long as the program)
    def as_of(self, version: int) -> "Sheet":
        """The sheet as a workbook of this format version has it."""
        newer = tuple(column for column in self.columns if column.since > version)
        by_period = tuple(column for column in self.by_period if column.since <= version)
        if not newer and by_period == self.by_period:
            return self
        return replace(self, columns=tuple(c for c in self.columns if c not in newer), newer=newer, by_period=by_period)

    @property
    def period_column(self) -> Column | None:
        """The declaration of the columns that are named after tariff periods, if the sheet has such."""
        return self.per_period or next(iter(self.by_period), None)

    @property
    def reads_others(self) -> bool:
        """Whether columns that the planner names are read too."""
        return bool(self.period_column or self.profiles or self.years)

    @property
    def key(self) -> Column:
        """The column that names the rows."""
        return self.columns[0]

    @property
    def monthly(self) -> bool:
        """Whether it has a row for each month."""
        return self.key.kind == "month"

    @property
    def hourly(self) -> bool:
        """Whether it has a row for each hour."""
        return self.key.kind == "time"

    @property
    def is_settings(self) -> bool:
        """Whether it has a row for each setting."""
        return self.layout == "settings"

    def column(self, name: str) -> Column:
        """The column of exactly this name."""
        return next(column for column in self.columns if column.name == name)
