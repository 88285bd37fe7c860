"""The years as periods of about a month: the problem that gives the sizes and the bound.

Twelve small LPs are solved in a third of the time of one large, and on every core.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from solver.engine.control import Control
from solver.engine.decompose.hints import Hints, YearHints
from solver.engine.decompose.joins import Joined
from solver.engine.decompose.master import Cut, Master
from solver.engine.decompose.period import Period, Solved, mixed
from solver.engine.decompose.pieces import MASTER, cut_up
from solver.engine.decompose.pricing import NO_PRICE, Priced, Pricing
from solver.engine.decompose.search import Search, Trial
from solver.engine.decompose.threads import on_every_core
from solver.engine.highs import AT_A_BOUND, BASIC
from solver.engine.memory import give_back
from solver.engine.program import LINKING, Floats, Ints, Program, Start, Statuses

_ROOM = 800_000  # variables of several years, whose LPs HiGHS can keep from trial to trial in about a gigabyte
_NO_HELP = 0.7  # steps for each row, from a start that is no better than none


class YearOfPeriods:
    """The periods of one year. They all pay one price for a yearly limit, which moves until they meet it together.

    The points that its methods take have all of the master's variables.
    """

    def __init__(self, year: YearHints, periods: list[Period], owner: "Periods", joined: Joined) -> None:
        self.year, self.periods, self.control = year, periods, owner.control
        self._alone, self._crowded = owner.hints.alone, len(owner.whole.cost) > _ROOM
        self._at = {each: np.searchsorted(owner.columns, each.piece.columns[each.piece.shared]) for each in periods}
        rows = np.isin(np.arange(len(owner.whole.row_low)), year.limits)
        self._limits = owner.whole.part(owner.owner == MASTER, rows, np.zeros(len(owner.owner)))
        typical = np.array([joined.typical[row] for row in year.limits.tolist()])
        self.pricing = Pricing(year.prices, typical, np.zeros(len(typical), dtype=bool), self.control)

    def each(self, job: Callable[[Period], Solved], periods: Sequence[Period] | None = None) -> list[Solved]:
        """Do a job for every period, or for these, on every core."""
        return list(on_every_core(self.control, job, self.periods if periods is None else periods))

    def _one(self, period: Period, point: Floats, prices: Floats, within: float | None) -> Solved:
        paid = np.maximum(prices, NO_PRICE * self.pricing.typical)
        return period.solve(point[self._at[period]], paid, within)

    def rest(self) -> None:
        """Where there are several years, give back the LPs' working memory: three quarters of what they take."""
        if not self._alone:
            for period in self.periods:
                period.lp.rest()
            give_back()

    def spare(self) -> None:
        """Rest between two solves, if memory is short. It makes the next solve slower."""
        if self._crowded:
            self.rest()

    def _with_shares(self, point: Floats, solved: Sequence[Solved]) -> Floats:
        used = point.copy()
        for period, each in zip(self.periods, solved, strict=True):
            used[self._at[period][period.is_share]] = each.x[period.piece.shared[period.is_share]]
        return used

    def _excess(self, point: Floats) -> Floats:
        return self._limits.activity(point) - self._limits.row_high

    def _share_out(self, point: Floats, solved: Sequence[Solved]) -> None:
        """Put into the point what each period used, less an even part of any excess."""
        used = self._with_shares(point, solved)
        over = np.maximum(self._excess(used), 0.0) / len(self.periods)
        for period in self.periods:
            shares = self._at[period][period.is_share]
            point[shares] = used[shares] - over[period.limits]

    def first(self, point: Floats, before: "YearOfPeriods | None") -> list[Solved]:
        """Solve each period once, at the prices guessed.

        The bases of a like run, or else those of the year `before`, are used if they help the first period.
        """

        def solve(period: Period) -> Solved:
            return self._one(period, point, self.pricing.prices, None)

        def start(number: int) -> bool:
            if self.year.start and len(self.year.start.bases) == len(self.periods):
                return self.periods[number].start_from(*self.year.start.bases[number])
            if before and len(before.periods) == len(self.periods):
                return self.periods[number].start_from(
                    *before.periods[number].own(*before.periods[number].lp.statuses())
                )
            return False

        def solve_started(period: Period) -> Solved:
            start(self.periods.index(period))
            return solve(period)

        solved, helps = [], False
        if start(0):
            solved.append(solve(self.periods[0]))
            helps = self.periods[0].lp.highs.steps_per_row < _NO_HELP
        solved += self.each(solve_started if helps else solve, self.periods[len(solved) :])
        self._share_out(point, solved)
        return solved

    def solve(self, point: Floats, within: float) -> list[Solved]:
        """Solve to within so much of the year's true cost. The shares in the point are set to the best ones."""
        limited, count = len(self.year.limits) > 0, len(self.periods)
        within /= 1 + (limited and any(period.pricing for period in self.periods))

        def at(prices: Floats) -> Priced[list[Solved]]:
            solved = self.each(lambda period: self._one(period, point, prices, within / count))
            excess = self._excess(self._with_shares(point, solved))
            return Priced(prices, sum(each.value for each in solved), excess, solved)

        if limited:
            mix = self.pricing.meet(at, within)
            tried = zip(*(each.result for each in mix.tried), strict=True)
            solved = [
                mixed(own, mix.weights, best, mix.fine / count, within / count)
                for own, best in zip(tried, mix.best.result, strict=True)
            ]
            self._share_out(point, solved)
        else:
            solved = at(self.pricing.prices).result
        self.spare()
        return solved

    def statuses(self, point: Floats, prices: Floats) -> list[tuple[Statuses, Statuses]]:
        """The periods' bases at this point and these prices of the limits."""
        self.each(lambda period: self._one(period, point, prices, None))
        found = [period.lp.statuses() for period in self.periods]
        self.rest()
        return found

    def raise_penalty(self) -> None:
        """Make it far dearer to miss a balance, a level or a limit."""
        self.pricing.highest *= 30
        for period in self.periods:
            period.raise_penalty()


class Periods:
    """The periods of all the years, and the master's variables that join them."""

    def __init__(self, program: Program, hints: Hints, control: Control) -> None:
        self.hints, self.control = hints, control
        joined = Joined(program, hints)
        whole, old = joined.built(), len(program.cost)
        self.owner = np.append(
            joined.owner, np.where(whole.slice[old:] == LINKING, MASTER, joined.period_of(whole.slice[old:]))
        )
        self.columns: Ints = np.flatnonzero(self.owner == MASTER)
        cost, high = np.append(hints.cost, np.zeros(len(whole.cost) - old)), whole.high.copy()
        cost[list(joined.costs)] = list(joined.costs.values())
        cost[hints.misses], high[hints.misses] = joined.worst, np.inf
        self.whole = replace(whole, high=high)
        self._own_rows, pieces = cut_up(self.whole, self.owner, cost, hints.ties)
        misses = np.append(hints.misses, np.array(joined.misses, dtype=np.int64))
        scale = replace(program, cost=hints.cost).scale
        self.periods = [Period(number, piece, joined, misses, scale, control) for number, piece in enumerate(pieces)]
        self.years, self._peaks, self._share_reach = joined.years, joined.peaks, joined.reach
        self.by_year = [
            YearOfPeriods(year, [each for each in self.periods if self.years[each.number] is year], self, joined)
            for year in hints.years
        ]
        self.has_seasonal_store = any(period.pricing for period in self.periods)
        self.priced = self.has_seasonal_store or any(len(period.limits) for period in self.periods)

    def _in_every_year(self, job: Callable[[YearOfPeriods], list[Solved]]) -> list[Solved]:
        return [solved for year in on_every_core(self.control, job, self.by_year) for solved in year]

    def solve(self, point: Floats, within: float) -> list[Solved]:
        """Solve every period at this point, to within so much of their true cost in all."""
        within /= max(sum(year.weight for year in self.hints.years), 1.0)
        return self._in_every_year(lambda year: year.solve(point, within))

    def raise_penalty(self) -> None:
        """Make it far dearer to miss a balance, a level or a limit."""
        for year in self.by_year:
            year.raise_penalty()

    def laid_out(self, point: Floats, solved: Sequence[Solved]) -> Floats:
        """All the variables, with each billed peak as high as any period went."""
        x = np.zeros(len(self.owner))
        for period, each in zip(self.periods, solved, strict=True):
            x[period.piece.columns] = each.x
        x[self.columns] = point
        rises, peaks = np.array(list(self._peaks.items()), dtype=np.int64).reshape(-1, 2).T
        np.maximum.at(x, peaks, x[peaks] + x[rises])
        return x

    def start(
        self, on_step: Callable[[], object], inherited: Sequence[Cut] = ()
    ) -> tuple[Search[Solved], Trial[Solved]]:
        """A search, and its first point, which the master's own rows allow. It begins with the cuts `inherited`."""
        hints, whole, old = self.hints, self.whole, len(self.hints.guess)
        guess, reach = np.zeros((2, len(whole.cost)))
        guess[:old], reach[:old] = hints.guess, hints.reach
        guessed = guess[self.columns]
        first: list[Solved] = []
        for before, following in zip([None, *self.by_year], self.by_year, strict=False):
            first += following.first(guessed, before)
            if before:
                before.spare()
        self.by_year[-1].spare()
        give_back()
        point = self.laid_out(guessed, first)[self.columns]
        size = sum(abs(each.value) * year.weight for each, year in zip(first, self.years, strict=True))
        size += abs(float(whole.cost[self.columns] @ point))
        size = max(size, sum(abs(each.value) for each in first) / len(hints.years))
        pieces = [period.piece for period in self.periods]
        master = Master(whole, self.owner, self._own_rows, pieces, self.years, hints, size, self.control)

        reach[list(self._share_reach)] = list(self._share_reach.values())
        reach, shares = reach[self.columns], self.columns >= old
        reach[shares] = 20 * np.maximum(reach[shares], np.abs(point[shares]))  # the periods settle these themselves
        search = Search(master, self.solve, self.raise_penalty, np.where(master.felt, reach, np.inf), on_step)
        if inherited:
            master.add(inherited)
            search.radius *= 2  # they already tell of the first steps
            search.informed = len({cut.piece for cut in inherited}) == len(pieces)
        best = search.taken(point, first)
        if self.priced or np.any(point != guessed):
            best = search.at(point, 0.005 * size)
        if best.missed and self.has_seasonal_store:
            search.radius *= 3  # the levels that were guessed are far from any that the store can reach
        return search, best

    def statuses(self, number: int, point: Floats, prices: Floats) -> tuple[tuple[Statuses, Statuses], Start]:
        """The bases of a year's periods at this point and these prices: laid out over the whole, and as a start."""
        year = self.by_year[number]
        columns = np.full(len(self.whole.cost), AT_A_BOUND, dtype=np.int8)
        rows = np.full(len(self.whole.row_low), BASIC, dtype=np.int8)
        found = list(zip(year.periods, year.statuses(point, prices), strict=True))
        for period, basis in found:
            columns[period.piece.columns], rows[period.piece.rows] = basis
        columns[self.columns] = AT_A_BOUND
        return (columns, rows), Start(tuple(period.own(*basis) for period, basis in found))
