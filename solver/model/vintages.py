"""What a stage builds of a plant, a store, a heating share or a pipe, and what it buys again of older vintages.

one amount      all of a vintage's purchases within one stage are of the same amount, which is what serves that stage
buying again    amount ≤ the vintage's amount a stage before; a life that ends just as a stage starts ends the vintage
last purchase   the amount is 0 if any of those purchases falls after Last purchase
fixed cost      amount ≤ most × bought, and ≥ least × bought; Fixed investment × bought is paid at each purchase
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solver.model.choices import AGAIN
from solver.model.linear import Linear
from solver.model.year import Vintage, Year
from solver.study.declaration import Equipment, Heating, Pipe
from solver.study.lives import barred_times, ends_at_start, life_of, purchase_times


@dataclass(frozen=True)
class Offer:
    """The terms on which a row is bought in one stage."""

    choice: str  # the name of the choice of a first purchase
    price: Callable[[float], float]  # of one unit that must last until so many years into the project
    priced: bool  # whether it can be bought at all
    new: bool  # whether a new vintage may be built
    most: float
    most_new: float | None = None  # where that is less
    least: float = 0.0  # of a purchase that buys any
    fixed: float = 0.0
    whole: str = ""  # the name of the choice of whether it is bought, where that is a choice even with no size


def _choose(year: Year, name: str, offer: Offer, starts: list[float], low: float) -> list[Vintage]:
    """State how much this stage buys of each vintage, given by the start of the stage that first built it."""
    builder, first = year.builder, starts == [year.stage.start]
    most = offer.most_new if first and offer.most_new is not None else offer.most

    def chosen(what: str, low: float, high: float, *, integer: bool = False) -> Linear:
        what, options = (what, [0.0]) if first else (AGAIN[what], starts)
        return year.choose(what, name, low, high, options=options, integer=integer)

    amounts, bought = chosen(offer.choice, low, most), None
    if offer.whole:
        bought = chosen(offer.whole, 0.0, 1.0, integer=True)
    elif offer.fixed or offer.least:
        bought = builder.choices(len(starts), high=1.0, integer=True)
    if bought is not None:
        builder.at_most(amounts, bought * most)
        if offer.least:
            builder.at_least(amounts, bought * offer.least)
    if len(starts) == 1:
        return [Vintage(offer.choice, starts[0], amounts, bought, offer.whole)]
    picks = (np.array([at]) for at in range(len(starts)))
    return [
        Vintage(offer.choice, start, amounts[at], None if bought is None else bought[at], offer.whole)
        for start, at in zip(starts, picks, strict=True)
    ]


def _older(year: Year, row: Equipment | Heating | Pipe, offer: Offer, life: float) -> list[Vintage]:
    """The earlier stages' vintages that can serve this one."""
    lasting, due = [], []
    for old in year.earlier[-1].vintages.get((type(row), row.name), ()) if year.earlier else ():
        if ends_at_start(year.stage, old.built, life):
            continue
        if not (times := purchase_times(year.stage, old.built, life)):
            lasting.append(old)
        elif offer.priced and not barred_times(year.study, row, times):
            due.append(old)
        else:
            year.choices.withhold(year.study, (AGAIN[offer.choice], row.name, year.stage.start, old.built))
    renewed = _choose(year, row.name, offer, [old.built for old in due], 0.0) if due else []
    for old, again in zip(due, renewed, strict=True):
        year.builder.at_most(again.amount, old.amount)
        if again.bought is not None and old.bought is not None:
            year.builder.at_most(again.bought, old.bought)
    return sorted([*lasting, *renewed], key=lambda each: each.built)


def buy(year: Year, row: Equipment | Heating | Pipe, offer: Offer, *, forced: bool = False) -> list[Vintage]:
    """The row's vintages that serve this stage, oldest first, with the stage's purchases of them paid for.

    With `forced`, a new vintage that has no older one beside it is of the most that is offered.
    """
    stage, life = year.stage, life_of(year.study, row)
    serving = _older(year, row, offer, life)
    if offer.new and not barred_times(year.study, row, purchase_times(stage, stage.start, life)):
        serving += _choose(year, row.name, offer, [stage.start], offer.most if forced and not serving else 0.0)
    for each in serving:
        if (times := purchase_times(stage, each.built, life)) or year.is_last:
            outlay = each.amount * offer.price(times[-1] + life if times else stage.end)
            if each.bought is not None and offer.fixed:
                outlay += each.bought * offer.fixed
            year.invest(row, each.built, each.amount, outlay)
    year.vintages[type(row), row.name] = serving
    return serving
