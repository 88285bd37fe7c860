"""What a cell can hold, whichever file or change it came from."""

from dataclasses import dataclass
from datetime import datetime, time
from typing import TypeAlias


@dataclass(frozen=True)
class Percent:
    """A number formatted as a percentage: 5% has the fraction 0.05."""

    fraction: float


@dataclass(frozen=True)
class Fault:
    """A cell with no usable value, such as #DIV/0!. `reason` goes on from the column's name: "holds the error"."""

    reason: str


@dataclass(frozen=True)
class Scaled:
    """A cell that a change has multiplied: what it held, and the factor. With no value, it is a bare factor."""

    value: "Value"
    factor: float


Value: TypeAlias = float | str | datetime | time | Percent | Fault | Scaled | None
Grid: TypeAlias = dict[int, dict[int, Value]]  # row, then column; filled cells only


class CellError(ValueError):
    """A value cannot be read as what its column needs. The caller knows which cell it was."""

    def about(self, column: str) -> str:
        """The whole message, for a cell of this column."""
        return f"{column}: {self}"


class ContentError(CellError):
    """A CellError whose text goes on from the column's name, such as "is blank"."""

    def about(self, column: str) -> str:
        """The whole message, for a cell of this column."""
        return f"{column} {self}"


def shown(value: Value) -> str:
    """A value as the planner would recognise it."""
    match value:
        case None:
            return ""
        case str():
            return value
        case Percent(fraction):
            return f"{fraction * 100:.12g}%"
        case Fault():
            return "(no value)"
        case Scaled(inner, factor):
            return f"{shown(inner)} × {factor:g}"
        case datetime():
            return f"{value:%Y-%m-%d %H:%M}"
        case time():
            return f"{value:%H:%M}"
    return f"{value:.15g}"


def unscaled(value: Value) -> Value:
    """What a cell held before any change multiplied it."""
    return unscaled(value.value) if isinstance(value, Scaled) else value


def is_dash(value: Value) -> bool:
    """Whether the cell holds just a dash, as tables have for "nothing here"."""
    return isinstance(value, str) and not value.strip().strip("-–—−")


def one_line(value: Value) -> str:
    """A value as text with single spaces, which is how a name is read from a cell."""
    return " ".join(shown(value).split())


def brief(value: Value) -> str:
    """A value for use in a message: on one line, and cut short if it is long."""
    text = one_line(value)
    return f"{text[:57]}..." if len(text) > 60 else text


def quoted(value: Value) -> str:
    """As `brief`, within quotation marks."""
    return f'"{brief(value)}"'
