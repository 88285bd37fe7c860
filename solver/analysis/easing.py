"""What easing each limit would save.

A limit's dual is not always that. Where the plan stands on a corner, as at a CO2 cap of 0 or where two limits ask the
same, a solver may give any price between what easing the limit saves and what tightening it costs. So each limit with
a price is eased a little on its own, and its dual is read there.
"""

from collections import defaultdict

import numpy as np

from solver.engine.control import Control
from solver.engine.program import Floats, Ints, Solution
from solver.model.build import Model
from solver.model.year import Limit, Year
from solver.study.declaration import Fuel

_STEP = 1e-3  # in a row's own unit: GWh, MW or millions
_STEP_OF_CO2 = 0.5  # tonnes
_MOST_ENTRIES = 100_000  # of an hourly program; a larger one would take about as long again as its solve


def _priced_limits(model: Model, solution: Solution) -> list[tuple[Year, Limit, str, Ints]]:
    """The limits whose dual is not 0, each with its rows. Easing any other saves nothing."""
    assert solution.duals is not None
    found = []
    for year in model.years:
        rows: dict[tuple[Limit, str], list[int]] = defaultdict(list)
        for rule in year.rules:
            rows[rule.limit, rule.name].extend(np.ravel(rule.rows))
        found += [(year, *key, np.array(own)) for key, own in rows.items() if solution.duals[own].sum() < -1e-9]
    return found


def _allows_nothing(year: Year, limit: Limit, fuel: str) -> bool:
    """Whether a limit is as tight as it can be, such as a cap of 0. Its dual then has no ceiling."""
    settings = year.study.settings
    if limit == "Max use":
        return year.study.row(Fuel, fuel).max_use == 0
    room = {"CO2 cap": settings.co2_cap, "Investment limit": settings.investment_limit}
    return settings.renewable_target >= 100 if limit == "Renewable target" else room.get(limit) == 0


def duals_of_easing(model: Model, solution: Solution, control: Control) -> Floats | None:
    """The solution's duals, with each limit's read after easing that limit alone; NaN where that fails.

    All the limits share one LP, which starts from its last basis, so each further one costs a few steps.
    """
    if solution.duals is None or not (limits := _priced_limits(model, solution)):
        return solution.duals
    program, duals, lp = model.program, solution.duals.copy(), None
    if not model.question.study.hourly or len(program.values) <= _MOST_ENTRIES:
        from solver.engine.highs import Highs  # a study whose limits cost nothing need not load it

        lp = Highs(program.fixed(program.integer, program.rounded(solution.x)), control.quiet().untimed())
    for year, limit, fuel, rows in limits:
        eased = None
        if lp is not None:
            low, high = program.row_low[rows], program.row_high[rows]
            lp.bound_rows(rows, low, high + (_STEP_OF_CO2 if limit == "CO2 cap" else _STEP))
            eased = lp.run().duals
            lp.bound_rows(rows, low, high)
        if eased is not None:
            duals[rows] = eased[rows]
        elif _allows_nothing(year, limit, fuel):
            duals[rows] = np.nan
    return duals
