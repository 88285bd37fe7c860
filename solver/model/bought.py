"""Reading from a solution what is bought and when, and which vintages serve each stage."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from solver.engine.program import Floats
from solver.model.economics import purchase_worth, unused_share
from solver.model.stage_plan import InService, Payment, Purchase
from solver.model.year import Order, Year
from solver.study.declaration import Settings
from solver.study.lives import INSTANT
from solver.study.study import sheet_of

_NO_MONEY = 1e-4
_NO_AMOUNT = 1e-7


def payment(settings: Settings, like: Payment, time: float) -> Payment:
    """A purchase of the same amount at the same price, made at this time and valued on these settings."""
    grant = like.grant if time <= like.built + INSTANT else 0.0
    net = like.outlay - grant - like.avoided
    return Payment(
        like.sheet, like.name, like.part, like.built, time, like.amount, like.outlay, grant, like.avoided, like.life,
        net * unused_share(settings, like.life, time), net * purchase_worth(settings, like.life, time),
    )  # fmt: skip


def purchase_of(settings: Settings, payments: Sequence[Payment], replacement: Payment | None) -> Purchase:
    """Gather a first payment, and those that buy the same again, into one investment."""
    first, end = payments[0], min(payments[-1].time + payments[-1].life, settings.project_life)
    return Purchase(
        first.sheet, first.name, first.part, first.outlay, first.grant, first.avoided, first.life, end,
        sum(each.present_value for each in payments), tuple(payments), replacement,
    )  # fmt: skip


def _priced(order: Order, x: Floats) -> Payment | None:
    """What each of an order's purchases buys and costs in the solution, with no date as yet. None if it is empty."""
    amount, outlay, avoided = order.amount.value(x), order.outlay.value(x), order.avoided.value(x)
    if amount <= _NO_AMOUNT and max(abs(outlay), abs(avoided)) <= _NO_MONEY:
        return None
    row, grant = order.row, outlay * order.row.grant / 100
    return Payment(
        sheet_of(row).name, row.name, order.part, order.built, order.built, amount, outlay, grant, avoided, order.life
    )


def purchases_by_stage(years: Sequence[Year], x: Floats) -> dict[float, list[Purchase]]:
    """The investments of one future, by the start of the stage that makes them. One that is free is left out."""
    settings = years[0].study.settings
    paid: dict[tuple[str, str, str, float], list[Payment]] = defaultdict(list)
    replacements = {}
    for year in years:
        for order in year.orders:
            if like := _priced(order, x):
                key = like.sheet, like.name, like.part, like.built
                paid[key] += [payment(settings, like, time) for time in order.times]
                if year.is_last and paid[key]:
                    replacements[key] = payment(settings, like, paid[key][-1].time + like.life)
    found: dict[float, list[Purchase]] = defaultdict(list)
    for vintage, payments in paid.items():
        if any(max(abs(each.outlay), abs(each.avoided)) > _NO_MONEY for each in payments):
            found[payments[0].built].append(purchase_of(settings, payments, replacements.get(vintage)))
    return found


def in_service(year: Year, x: Floats) -> Iterator[InService]:
    """The vintages of which any serves the year's stage."""
    for (kind, name), vintages in year.vintages.items():
        for each in vintages:
            amount = each.amount.value(x)
            if amount > _NO_AMOUNT or (each.whole and each.bought is not None and each.bought.value(x) > 0.5):
                sheet = sheet_of(year.study.row(kind, name)).name
                yield InService(sheet, name, each.choice, each.built, max(round(amount, 12), 0.0), each.whole)
