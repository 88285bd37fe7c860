"""The checks of the pipes: what is laid, what they carry and what they lose."""

from collections import defaultdict

from solver.model.audit.accounts import Accounts, Excesses
from solver.model.audit.purchases import lots, rules
from solver.study.declaration import Pipe


def _loads(accounts: Accounts) -> dict[str, float]:
    """The design load in MW that each pipe carries, found by following each district back to the plant."""
    study, loads = accounts.study, defaultdict[str, float](float)
    for district in study.districts:
        name, mw = district.fed_by, accounts.piped_mw[district.name]
        while name and mw:
            loads[name] += mw
            name = study.row(Pipe, name).fed_by
    return loads


def pipes(accounts: Accounts) -> Excesses:
    """Check the pipes' sizes, and count their cost and loss. The districts must have been checked first."""
    plan, loads = accounts.plan, _loads(accounts)
    for row in accounts.study.pipes:
        sizes = lots(accounts, row, "pipe size", "pipe size renewed")
        laid = lots(accounts, row, "pipe laid", "pipe laid again")
        priced, year = row.cost is not None and row.decision != "forbid", accounts.stage.year or 0
        offered = priced and (row.first_year is None or year >= row.first_year)
        yield from rules(accounts, row, [*sizes, *laid], priced=priced)
        yield f"the laying of {row.name}", 0.0 if offered else laid[-1].amount
        for size, one in zip(sizes, laid, strict=True):
            yield (
                f"the whole pipe of {row.name}",
                max(min(one.amount, abs(1 - one.amount)), size.amount * (one.amount < 0.5)),
            )
            if one.amount and one.dates:
                accounts.buy(row, one.built, row.length * ((row.cost or 0.0) + row.size_cost * size.amount))
        count = round(sum(one.amount for one in laid))
        yield f"the forcing of {row.name}", float(offered and row.decision == "force" and not count)
        total = row.size * (row.last_year is None or year <= row.last_year) + sum(size.amount for size in sizes)
        yield f"the size in service of {row.name}", abs(plan.pipes[row.name] - total)
        yield f"the load shown for {row.name}", abs(float(plan.readings["pipe load"][row.name][0]) - loads[row.name])
        if "pipes may overload" not in plan.readings:
            yield f"the size of {row.name}", loads[row.name] - total
        lost = count * row.length * row.loss / 1e6
        accounts.heat_load += lost
        accounts.above_heat_peak += lost
