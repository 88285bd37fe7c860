"""The size of a plant or a store in one stage, with what it costs to build and to keep.

total size      Size, until its Last year or until it is closed, + the vintages that serve the stage
max new size    new size in service ≤ Max new size; = when forced, from First year on
min new size    each purchase is of 0, or ≥ Min new size; Fixed investment is paid at each that is not 0
closing         closed ≥ closed a stage before
"""

from dataclasses import dataclass

import numpy as np

from solver.model.linear import Linear, constant, sum_of
from solver.model.vintages import Offer, buy
from solver.model.year import Vintage, Year
from solver.study.declaration import Equipment
from solver.study.study import can_grow, sheet_of


@dataclass(frozen=True)
class Size:
    """A plant's or store's size in one stage, with the least and the most that it can be."""

    total: Linear
    least: float
    most: float
    existing: Linear | None  # the part of the total that is there today; None if none of it is left
    vintages: list[Vintage]  # the rest


def _worth_closing(year: Year, row: Equipment) -> bool:
    """Whether closing the row could save anything. If not it is never offered, or a solver might advise it."""
    versions = (study.row(type(row), row.name) for study in year.peers)
    return any(
        each.upkeep or getattr(each, "minimum_load", 0) or getattr(each, "must_run", "") == "yes" for each in versions
    )


def _existing(year: Year, row: Equipment) -> Linear:
    if not row.size or year.stage.has_passed(row.last_year):
        year.choices.needless(("closed", row.name, year.stage.start, 0.0))
        return constant(0.0)
    before = year.so_far("closed", row.name)
    if row.may_close != "yes" or not (
        before or _worth_closing(year, row) or year.choices.holds_closed(year.study, row.name)
    ):
        return constant(row.size)
    closed = year.choose("closed", row.name, high=1.0, integer=True)
    if before:
        year.builder.at_least(closed, before[-1][1])
    year.report("closing", row.name, closed - before[-1][1] if before else closed)
    return (1.0 - closed) * row.size


def _added(year: Year, row: Equipment, most: float) -> list[Vintage]:
    priced = can_grow(row)
    offered = priced and year.stage.has_reached(row.first_year)
    forced, price = offered and row.decision == "force", 1000 * (row.investment or 0.0)
    offer = Offer(
        "new size", lambda _: price, priced, offered, most, least=row.min_new_size, fixed=row.fixed_investment
    )
    serving = buy(year, row, offer, forced=forced)
    only_new = [each.built for each in serving] == [year.stage.start]  # then its bounds say it all
    if not only_new and (forced or (len(serving) > 1 and np.isfinite(most))):
        (year.builder.equal if forced else year.builder.at_most)(sum_of(each.amount for each in serving), most)
    return serving


def size_of(year: Year, row: Equipment) -> Size:
    """The row's size in the year's stage. What the stage buys of it, and its Upkeep, are paid for."""
    most = np.inf if row.max_new_size is None else row.max_new_size
    added, existing = _added(year, row, most), _existing(year, row)
    old, new = float(existing.constant[0]), sum_of(each.amount for each in added)
    total = existing + new
    year.pay_yearly("Upkeep", row.name, total * (1000 * row.upkeep), sheet_of(row).name)
    year.report("size", row.name, total)
    if any(study.row(type(row), row.name).investment is not None for study in year.peers):
        year.report("new in service", row.name, new)
    return Size(
        total, 0.0 if existing.varies else old, old + (most if added else 0.0), existing if old else None, added
    )
