"""How fast a district's heating wears out and can change, and how many buildings will connect."""

import math
from dataclasses import dataclass

from solver.catalogue.notes import Sourced
from solver.catalogue.terms import MissingAnswerError, Terms
from solver.study.provenance.keys import ASSUMED

# Assumptions of ours, in percent. Boilers that last 20 years are replaced at 5 a year, and some are replaced early.
PACE, RETROFIT_PACE, SHARE = 7, 2, 70


@dataclass(frozen=True)
class Uptake:
    """How fast and how far the planner expects districts to change. What is not given is an assumption of ours."""

    pace: float | None = None  # percent of a district that can change to one kind of heating in a year
    share: float | None = None  # percent that will connect, at most
    neutral_year: int | None = None  # from which no building burns fossil fuel

    def last_year(self, life: int, terms: Terms, *, fossil: bool) -> int:
        """When the last of today's systems is worn out: moved to the nearest end of a stage, since only those count."""
        gone, end = terms.start_year + life, terms.start_year + terms.years
        if gone < end:
            gone = min((*terms.stages[1:], end), key=lambda year: abs(year - gone))
        return min(gone, self.neutral_year if fossil and self.neutral_year else gone) - 1

    def share_cell(self) -> Sourced:
        """The Max share of district heat."""
        return Sourced(SHARE, ASSUMED) if self.share is None else Sourced(self.share)

    def pace_cell(self, terms: Terms, renewing: float = 0) -> Sourced:
        """A Pace that can replace all fossil boilers, and `renewing` percent a year of the row's own."""
        needed = 100 / max(self.last_year(20, terms, fossil=True) + 1 - terms.start_year, 1) if self.neutral_year else 0
        if self.pace is not None and self.pace < math.floor(needed):
            raise MissingAnswerError(
                "pace",
                f"At {self.pace:g}% a year, today's boilers cannot be replaced as they wear out before "
                f"{self.neutral_year}. That needs {math.ceil(needed)}% a year.",
            )
        usual = max(PACE, math.ceil(needed)) if self.pace is None else self.pace
        pace = min(max(usual, math.ceil(1.5 * renewing)), 100)
        return Sourced(pace, "" if pace == self.pace else ASSUMED)
