"""Values that a column allows, but that look like a slip of the unit."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from solver.tables.columns import Column
from solver.text.currencies import ROUGHLY_PER_EURO, currency_code
from solver.text.language import N_, Nn_
from solver.text.messages import Message, Wording, counted, figure, message, paragraph, term
from solver.text.units import in_currency

_MOST_WARNINGS = 3  # with more odd values in a column, its unit is at fault, and one warning is enough
_SAYS = {  # by whether the value is a column's median, and whether it is low
    (False, True): N_("{column} is {value} {unit}, which is unusually low."),
    (False, False): N_("{column} is {value} {unit}, which is unusually high."),
    (True, True): N_("{column} is typically {value} {unit}, which is unusually low."),
    (True, False): N_("{column} is typically {value} {unit}, which is unusually high."),
}


def in_money(low: float, high: float, currency: str) -> tuple[float, float]:
    """A range in euros, roughly in the study's currency. For an unknown currency it is made wide enough for any."""
    rate = ROUGHLY_PER_EURO.get(currency_code(currency))
    return (low * rate, high * rate) if rate else (low, high * 1000)


def _advice(value: float, column: Column) -> Message:
    if column.unit == "%" and value <= 1:
        return message(N_("For {percent}%, type {percent}."), percent=figure(value * 100))
    return message(N_("Is the unit right?"))


def unusual_values(
    values: list[Any], column: Column, name: str, currency: str, *, hourly: bool
) -> Iterator[tuple[int, Wording]]:
    """The index of each value outside the column's usual range, with a warning's words. 0 is always usual."""
    if column.usual is None:
        return
    low, high = in_money(*column.usual, currency) if "¤" in column.unit else column.usual
    numbers = [(index, value) for index, value in enumerate(values) if isinstance(value, float) and value]
    if hourly and numbers:  # single hours may have any price
        numbers = [(numbers[0][0], float(np.median([abs(value) for _, value in numbers])))]
    odd = [(index, value) for index, value in numbers if not low <= abs(value) <= high]
    more = None
    if len(odd) > _MOST_WARNINGS:
        forms = Nn_("So is {count} more value in this column.", "So are {count} more values in this column.")
        odd, more = odd[:1], counted(forms, len(odd) - 1)
    unit = in_currency(column.unit, currency)
    for index, value in odd:
        says = message(_SAYS[hourly, abs(value) < low], column=term(name), value=figure(value), unit=unit)
        yield index, paragraph([says, more, _advice(value, column)])
