"""Everything that can go wrong in a way a planner should be told about."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Literal

from solver.text.messages import Wording, in_english, outline
from solver.warning_kinds import Kind, ReasonKind


def column_letters(column: int) -> str:
    """A column's number as Excel's letters: 1 is A, 27 is AA."""
    letters = ""
    while column:
        column, rest = divmod(column - 1, 26)
        letters = chr(65 + rest) + letters
    return letters


@dataclass(frozen=True)
class Place:
    """A sheet, or one of its cells. Rows and columns count from 1; 0 means the sheet as a whole."""

    sheet: str = ""
    row: int = 0
    column: int = 0

    def __str__(self) -> str:
        return f"{self.sheet.strip()}!{column_letters(self.column)}{self.row}" if self.row else self.sheet.strip()


@dataclass(frozen=True)
class Problem:
    """One fault in the input. An error stops the solve; a warning does not.

    `message` is English. A warning of ours, made by `warning_at`, also has its `kind` and its `wording`.
    """

    place: Place
    message: str
    severity: Literal["error", "warning"] = "error"
    kind: Kind | None = field(default=None, compare=False, repr=False)
    wording: Wording | None = field(default=None, compare=False, repr=False)

    def __str__(self) -> str:
        where = f"{self.place}: " if self.place.sheet else ""
        return f"{'Warning: ' if self.severity == 'warning' else ''}{where}{self.message}"

    @property
    def text(self) -> str:
        """The message in the language in use, without the cell's address."""
        return str(self.wording) if self.wording else self.message

    @property
    def pattern(self) -> object:
        """A key for grouping: equal for problems of one column that differ only in their figures and months."""
        return self.place.sheet, self.place.column, self.kind, outline(self.wording) if self.wording else self.message

    def reworded(self, wording: Wording) -> "Problem":
        """The same problem in other words, such as its own with a sentence added."""
        return replace(self, message=in_english(wording), wording=wording)


def warning_at(place: Place, kind: Kind, wording: Wording) -> Problem:
    """A warning about a cell or a sheet."""
    return Problem(place, in_english(wording), "warning", kind, wording)


class HeatplanError(Exception):
    """The base of our errors. Its text is fit to show to a planner."""


class StudyError(HeatplanError):
    """The input cannot be used. `problems` holds everything found, warnings too."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def refusal(message: str, place: Place | None = None) -> StudyError:
    """A StudyError with one problem."""
    return StudyError([Problem(place or Place(), message)])


@dataclass(frozen=True)
class Reason:
    """One line of why a study has no plan, or a held plan falls short. `str` gives it in the language in use."""

    kind: ReasonKind
    wording: Wording
    place: Place | None = None
    limit: str = ""  # the limit or balance that it is about, as the model names it

    def __str__(self) -> str:
        return f"{self.place}: {self.wording}" if self.place else str(self.wording)


class NoPlanError(HeatplanError):
    """The study has no feasible plan, or the run was stopped before it found one.

    `reasons` are lines of text. `facts` are the same lines as data, for code that tells them apart or translates them.
    """

    def __init__(self, status: Literal["infeasible", "stopped"], reasons: Iterable[Reason | Wording | str]) -> None:
        self.status = status
        self.facts = tuple(reasons)
        self.reasons = tuple(map(str, self.facts))
        super().__init__(status, self.reasons)

    def __str__(self) -> str:
        return "\n".join(self.reasons)


class SolverError(HeatplanError):
    """A solver is missing, was killed, or gave an answer that failed our check."""


class SaveError(HeatplanError):
    """A file could not be saved. Whatever was there before is unchanged."""
