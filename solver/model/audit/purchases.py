"""What a plan's choices buy and when: the vintages in service, and the rules on buying them again."""

from dataclasses import dataclass

from solver.model.audit.accounts import SAME_TIME, Accounts, Excesses, dates
from solver.study.declaration import Equipment, Heating, Pipe


@dataclass(frozen=True)
class Lot:
    """One vintage as the audit follows it: how much of what an earlier stage built still serves this one."""

    built: float
    amount: float
    before: float  # a stage earlier; infinite for what is new
    dates: tuple[float, ...]  # on which this stage buys it


def lots(accounts: Accounts, row: Equipment | Heating | Pipe, first: str, again: str) -> list[Lot]:
    """A row's vintages that serve the stage, oldest first. `first` and `again` name the choices that buy them."""
    found, life = [], accounts.life(row)
    for number, then in enumerate(accounts.so_far):
        built, end = then.study.stage.start, then.study.stage.end
        new = then.choices.get((first, row.name, built, 0.0), 0.0)
        lot = Lot(built, new, float("inf"), dates(built, life, built, end))
        for later in accounts.so_far[number + 1 :]:
            start = later.study.stage.start
            due = dates(built, life, start, later.study.stage.end)
            if due and due[0] <= start + SAME_TIME:
                break
            amount = later.choices.get((again, row.name, start, built), 0.0) if due else lot.amount
            lot = Lot(built, amount, lot.amount, due)
        else:
            found.append(lot)
    return found


def rules(accounts: Accounts, row: Equipment | Heating | Pipe, serving: list[Lot], *, priced: bool) -> Excesses:
    """Check that no more is bought again than there was, and nothing without a price or after Last purchase."""
    last, first_year = getattr(row, "last_purchase", None), accounts.study.calendar[0].year or 0
    for lot in (lot for lot in serving if lot.dates and lot.amount):
        yield f"what is bought again of {row.name}", max(lot.amount - lot.before, -lot.amount)
        yield f"what is bought with no price of {row.name}", 0.0 if priced else lot.amount
        if last is not None and first_year + int(lot.dates[-1] + SAME_TIME) > last:
            yield f"the Last purchase of {row.name}", lot.amount
