"""A stage's years, a table's cells and sums of money, as text."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import datetime

from solver.model.stage_plan import StagePlan
from solver.report.blocks import Cell, Heading
from solver.study.study import Study
from solver.text.formats import exact, number, roughly, rounded, with_marks
from solver.text.language import _

_LONGEST_CODE = 3  # letters of a currency that takes the prefix k or M
_ROUGH = ContextVar("rough sums", default=False)


@contextmanager
def rough_sums() -> Iterator[None]:
    """Within it, sums in sentences have at most three digits that matter, as a councillor would say them."""
    token = _ROUGH.set(True)
    try:
        yield
    finally:
        _ROUGH.reset(token)


def stage_name(stage: StagePlan) -> str:
    """A stage's years, such as 2026–2029. Empty in a study without Stages."""
    if stage.year is None:
        return ""
    last = stage.year + math.ceil(stage.study.stage.years) - 1
    return f"{stage.year}–{last}" if last > stage.year else str(stage.year)


def titled(title: str, stage: StagePlan) -> str:
    """A title with the stage's years, if the study has several stages."""
    return f"{title}, {stage_name(stage)}" if len(stage.study.calendar) > 1 else title


def cell_text(cell: Cell, heading: Heading) -> str:
    """A table's cell as it is shown."""
    if cell is None or isinstance(cell, str):
        return cell or ""
    if isinstance(cell, datetime):
        return f"{cell:%Y-%m-%d %H:%M}"
    if heading.years:
        return with_marks(f"{cell:g}")
    return exact(cell) if heading.decimals is None else number(cell, heading.decimals)


@dataclass(frozen=True)
class Money:
    """The multiple of the currency in which a study's sums are shown."""

    currency: str
    size: float
    unit: str

    @classmethod
    def of(cls, study: Study, typical: float) -> "Money":
        """The multiple, millions or thousands, that suits a typical sum."""
        currency = study.currency
        if abs(typical) >= 5e6:
            size, unit = 1e6, _("M{currency}") if len(currency) <= _LONGEST_CODE else _("million {currency}")
        else:
            size, unit = 1e3, _("k{currency}") if len(currency) <= _LONGEST_CODE else _("thousand {currency}")
        return cls(currency, size, unit.format(currency=currency))

    @property
    def yearly_unit(self) -> str:
        """Such as `MEUR/year`."""
        return _("{unit}/year").format(unit=self.unit)

    @property
    def meaning(self) -> str:
        """A sentence that spells out the unit. Empty if the unit does that itself."""
        words = (
            _("One {unit} is a million {currency}.") if self.size > 1e3 else _("One {unit} is a thousand {currency}.")
        )
        return words.format(unit=self.unit, currency=self.currency) if len(self.currency) <= _LONGEST_CODE else ""

    def yearly_heading(self, name: str, *, key: str = "") -> Heading:
        """The heading of a column of yearly sums."""
        return Heading(name, self.yearly_unit, 2, key=key)

    def heading(self, name: str, *, key: str = "") -> Heading:
        """The heading of a column of sums."""
        return Heading(name, self.unit, 1, key=key)

    def scaled(self, amount: float | None) -> float | None:
        """A sum in this multiple, for a table or a chart."""
        return None if amount is None else amount / self.size

    def text(self, amount: float) -> str:
        """A sum with its unit, such as `12.5 MEUR`."""
        scaled = amount / self.size
        if _ROUGH.get() and abs(scaled) >= 99.95:
            return f"{roughly(scaled)} {self.unit}"
        return f"{number(scaled, 1) if abs(scaled) >= 1 else rounded(scaled, 2)} {self.unit}"
