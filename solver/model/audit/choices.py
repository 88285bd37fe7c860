"""The checks of what is built, closed, retrofitted and connected."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from solver.model.audit.accounts import SAME_TIME, Accounts, Excesses
from solver.model.audit.purchases import Lot, lots, rules
from solver.model.plan import Plan
from solver.study.declaration import DISTRICT_HEAT, ELECTRICITY, District, Equipment, Heating
from solver.study.study import Study


def _allowed(accounts: Accounts, first_year: float | None) -> bool:
    return first_year is None or (accounts.stage.year or 0) >= first_year


def _priced(row: Equipment | Heating) -> bool:
    return row.investment is not None and row.decision != "forbid"


def _may_build(accounts: Accounts, row: Equipment | Heating) -> bool:
    return _priced(row) and _allowed(accounts, row.first_year)


def sizes(accounts: Accounts) -> Excesses:
    """Check and pay for what is built and closed of plants and stores."""
    plan, now = accounts.plan, accounts.stage
    for row in accounts.study.equipment:
        serving = lots(accounts, row, "new size", "size renewed")
        yield from rules(accounts, row, serving, priced=_priced(row))
        closed = any(row.name in each.closed for each in accounts.so_far)
        ended = closed or (row.last_year is not None and (now.year or 0) > row.last_year)
        accounts.vintages[row.name] = [
            (None, 0.0 if ended else row.size),
            *((lot.built, lot.amount) for lot in serving),
        ]
        over = sum(lot.amount for lot in serving) - (np.inf if row.max_new_size is None else row.max_new_size)
        allowed, new = _may_build(accounts, row), serving[-1].amount
        yield f"the new size of {row.name}", new if not allowed else abs(over) if row.decision == "force" else over
        yield f"the closing of {row.name}", float(closed and row.may_close != "yes")
        yield f"the size in service of {row.name}", abs(plan.size[row.name] - accounts.size(row.name))
        for lot in (lot for lot in serving if lot.dates and lot.amount):
            yield f"the Min new size of {row.name}", min(lot.amount, row.min_new_size - lot.amount)
            accounts.buy(row, lot.built, lot.amount * 1000 * (row.investment or 0.0) + row.fixed_investment)
        accounts.pay_yearly(accounts.size(row.name) * 1000 * row.upkeep)


def retrofits(accounts: Accounts) -> Excesses:
    """Check and pay for the retrofits that have been done so far."""
    study, settings = accounts.study, accounts.study.settings
    done, on_part = defaultdict(list), defaultdict[tuple[str, str], float](float)
    for stage in accounts.so_far:
        for taken in stage.retrofits:
            done[taken.name].append((stage.study.stage.start, taken))
    for row in study.retrofits:
        part, shares = study.part_of(row), [taken.share for _, taken in done[row.name]]
        exists = bool(part.heated_by) or _allowed(accounts, study.row(District, row.building).first_year)
        allowed = exists and row.decision != "forbid" and _allowed(accounts, row.first_year)
        most = 0 if not allowed else 1 if row.max_share is None else row.max_share / 100
        yield f"the share of {row.name}", abs(sum(shares) - most) if row.decision == "force" else sum(shares) - most
        if row.max_share is None:
            yield f"the whole option of {row.name}", 1 - min(shares, default=1.0)
        on_part[row.building, row.part] += sum(shares)
        new = [taken for start, taken in done[row.name] if start == accounts.stage.start]
        if row.pace is not None and row.decision != "force":
            yield f"the Pace of {row.name}", sum(taken.share for taken in new) - row.pace / 100 * accounts.stage.years
        for start, taken in done[row.name]:
            yield f"the thickness of {row.name}", (taken.thickness or 0.0) - (row.max_thickness or 0.0)
            area = (part.area or 0.0) * taken.share
            per_m2 = row.setup_cost + row.cost + (row.cost_per_metre or 0.0) * (taken.thickness or 0.0)
            accounts.buy(row, start, area * per_m2, area * row.avoided_cost)
        accounts.saved_mw_per_k[part.heated_by] += sum(
            t.share * accounts.saving(row, t.thickness) for _, t in done[row.name]
        )
    for (_, name), share in on_part.items():
        yield f"the shares on {name}", share - 1

    saved, timeline = accounts.saved_mw_per_k, study.timeline
    accounts.heat_load -= saved[DISTRICT_HEAT] * accounts.saving_degrees(DISTRICT_HEAT)
    accounts.electric_load -= saved[ELECTRICITY] * accounts.saving_degrees(ELECTRICITY)
    accounts.above_heat_peak -= saved[DISTRICT_HEAT] * (settings.indoor - settings.design_outdoor)
    coldest = accounts.cold(np.array([each.outdoor for each in timeline.max_loads]))
    accounts.at_max_load -= saved[ELECTRICITY] * (coldest - accounts.saving_degrees(ELECTRICITY)[timeline.peaked])


def _design_kw(study: Study, name: str) -> float:
    district, settings = study.row(District, name), study.settings
    water, cold = district.hot_water / 100, settings.indoor - settings.design_outdoor
    return (
        district.heat_use * 1e6 * ((1 - water) * cold / study.degree_hours + water / float(study.timeline.hours.sum()))
    )


def _pay_for_heating(accounts: Accounts, row: Heating, serving: list[Lot]) -> None:
    for lot in (lot for lot in serving if lot.dates and lot.amount):
        until = lot.dates[-1] + accounts.life(row) - SAME_TIME
        reached = (each for each in accounts.stages if accounts.stage.start <= each.stage.start < until)
        design_kw = max(_design_kw(each, row.district) for each in reached)
        accounts.buy(row, lot.built, lot.amount * design_kw * (row.investment or 0.0))


def heating(accounts: Accounts) -> Excesses:
    """Check and pay for the districts' shares of heating, and their mains."""
    study, now = accounts.study, accounts.stage
    mains = [(each.study.stage.start, each.chosen("mains")) for each in accounts.so_far]
    totals: dict[str, float] = defaultdict(float)
    for row in study.heating:
        serving = lots(accounts, row, "heating built", "heating renewed")
        yield from rules(accounts, row, serving, priced=_priced(row))
        _pay_for_heating(accounts, row, serving)
        share, new, most = accounts.plan.heating[row.name], serving[-1].amount, row.max_share / 100
        totals[row.district] += share
        left = row.today / 100
        if row.last_year is not None:
            first = study.settings.stages[0]
            left *= np.interp(now.year or 0, [first, row.last_year + 1], [1, 0]) if row.last_year >= first else 0
        exists = _allowed(accounts, study.row(District, row.district).first_year)
        forced = row.decision == "force" and exists and _allowed(accounts, row.first_year)
        yield f"the share of {row.name}", abs(share - most) if forced else max(share - most, -share)
        yield f"what is in service of {row.name}", share - left - sum(lot.amount for lot in serving)
        pace = np.inf if row.pace is None or row.decision == "force" else row.pace / 100 * now.years
        yield f"what is built of {row.name}", new - (pace if exists and _may_build(accounts, row) else 0.0)
        before = accounts.so_far[-2].heating[row.name] if len(accounts.so_far) > 1 else row.today / 100
        yield f"the Pace of {row.name}", share - before - pace
        laid = [(start, each[row.name]) for start, each in mains if each.get(row.name)]
        if new and any(stage.row(Heating, row.name).fixed_investment for stage in accounts.stages):
            yield f"the mains of {row.name}", new * (sum(amount for _, amount in laid) < 1 - 1e-6)
        for start, amount in laid:
            accounts.buy(row, start, row.fixed_investment * amount)
    for district in study.districts:
        yield f"the heating of {district.name}", abs(totals[district.name] - _allowed(accounts, district.first_year))


def unshared(plans: Sequence[Plan]) -> Iterator[str]:
    """The choices that differ between futures, in stages where they must be the same."""
    for stages in zip(*(plan.stages for plan in plans), strict=True):
        first, until = stages[0], stages[0].study.settings.commit_until
        if until is None or (first.year or 0) <= until:
            for key in dict.fromkeys(key for stage in stages for key in stage.choices):
                if np.ptp([stage.choices.get(key, 0.0) for stage in stages]) > 1e-6:
                    when = f" in {first.year}" if len(plans[0].stages) > 1 else ""
                    yield f"the futures differ on {key[1]}{when}"
