"""The fast method's second step: making a plan of the choices, with every hour on or off."""

from collections.abc import Sequence

import numpy as np

from solver.engine.decompose import subperiods
from solver.engine.decompose.choosing import Chosen
from solver.engine.decompose.commitment import dive
from solver.engine.decompose.earlier import Earlier
from solver.engine.decompose.hints import QUICK_HOURS
from solver.engine.decompose.joins import miss_penalty
from solver.engine.decompose.master import Master
from solver.engine.decompose.operation import Operation, Point
from solver.engine.decompose.periods import Periods
from solver.engine.decompose.pieces import MASTER, Piece, cut_up
from solver.engine.decompose.record import Record
from solver.engine.decompose.schedule import has_new_plant, scheduled, sees_all
from solver.engine.decompose.search import Search
from solver.engine.decompose.threads import on_every_core
from solver.engine.memory import give_back
from solver.engine.program import LINKING, Floats, Start, relative_gap

_SWEEPS = 6
_LARGER, _LARGER_TRIES = 1.35, 3


class Planning:
    """Each year as one LP with the choices held, and the plan so far. Every plan it makes is offered to the record."""

    def __init__(self, record: Record, periods: Periods, chosen: Chosen) -> None:
        self.record, self.periods, self.chosen, self.choices = record, periods, chosen, chosen.x.copy()
        self.program, self.hints, self.control = program, hints, _ = record.program, periods.hints, record.control
        firsts = [year.slices[0] for year in hints.years]
        self.owner = np.where(program.slice == LINKING, MASTER, np.searchsorted(firsts, program.slice, "right") - 1)
        for number, year in enumerate(hints.years):
            self.owner[year.peaks] = self.owner[year.others] = number
            for levels in (levels for levels, worth in year.levels if worth is not None):
                self.owner[levels[periods.owner[levels] == MASTER]] = MASTER
        if hints.alone:
            whole = (np.arange(len(program.cost)), np.arange(len(program.row_low)))
            pieces = [Piece(program, *whole, np.flatnonzero(self.owner == MASTER))]
        else:
            self.own_rows, pieces = cut_up(program, self.owner, hints.cost, hints.ties)
        penalty, scale = miss_penalty(program, hints.cost), periods.periods[0].lp.scale
        self.years = [Operation(n, piece, hints, penalty, scale, self.control) for n, piece in enumerate(pieces)]
        self.points: Sequence[Point] = ()  # each year's part of the plan
        self.unrounded: Sequence[Point] = ()  # and the same with on and off relaxed
        self._had_schedule: set[int] = set()  # the years whose hours on and off came from a schedule
        self.starts = [year.start or Start() for year in hints.years]

    def _assembled(self, points: Sequence[Point]) -> Floats:
        x = self.choices.copy()
        for year, point in zip(self.years, points, strict=True):
            x[year.piece.columns] = point.x
        return self.hints.with_dearest(self.program, x)

    def _cost(self, points: Sequence[Point]) -> float:
        return self.program.objective(self._assembled(points))

    def _take(self, points: Sequence[Point], stage: str) -> None:
        self.points = points
        self.record.offer(self._assembled(points), points)
        self.record.report(stage)

    @property
    def _missed(self) -> bool:
        return any(point.missed for point in self.points)

    def _near_ideal(self, year: Operation) -> bool:
        point, relaxed = self.points[year.number], self.unrounded[year.number]
        return not point.missed and point.value - relaxed.value < self.record.gap * abs(relaxed.value) / 4

    def _well_scheduled(self, year: Operation) -> bool:
        return year.number in self._had_schedule and sees_all(year, self.points[year.number].x)

    def _scheduled(self, year: Operation, x: Floats, relaxed: Point) -> Point | None:
        if (proposed := scheduled(year, x, relaxed.duals)) is None:
            return None
        year.switch(proposed)
        point = year.solve()
        self._spare(year)
        return point

    def _spare(self, year: Operation) -> None:
        if not self.hints.alone:
            year.lp.rest()
            give_back()

    def _limit_prices(self, year: Operation) -> Floats:
        return np.maximum(-self.chosen.duals[year.year.limits], 0.0) / max(self.chosen.weight(year.year), 1e-9)

    def resume(self, earlier: Earlier, choices: Floats) -> float:
        """Make a plan of these choices with an earlier run's hours on and off. Returns its cost, or infinity."""
        record, self.choices = self.record, choices.copy()

        def again(year: Operation) -> Point:
            old = earlier.points[year.number]
            year.within = record.gap * abs(old.value) / 30
            point = year.resume(self.choices[year.piece.columns], self._limit_prices(year), old)
            self._spare(year)
            return point

        record.report(stage := "Trying the earlier plan's hours")
        self._take(list(on_every_core(self.control, again, self.years)), stage)
        return np.inf if self._missed else self._cost(self.points)

    def _rounded(self, year: Operation) -> tuple[Point, Point]:
        """The year with on and off relaxed, and then rounded."""
        prices = self._limit_prices(year)
        statuses, self.starts[year.number] = self.periods.statuses(year.number, self.chosen.trial.point, prices)
        relaxed = year.begin(self.choices[year.piece.columns], prices, statuses)
        year.within = self.record.gap * abs(relaxed.value) / 30
        # The relaxation of a plant whose size is open says little of its starts, so a dive does badly there.
        point = None
        if not self.hints.short and sees_all(year, relaxed.x) and has_new_plant(year.switches, relaxed.x):
            year.let_go()
            point = self._scheduled(year, relaxed.x, relaxed)
        if point and not point.missed:
            self._had_schedule.add(year.number)
        else:
            if point:
                relaxed = year.begin(self.choices[year.piece.columns], prices, statuses)
            if year.switches:
                dive(year, relaxed)
            year.let_go()
            point = year.solve()
        self._spare(year)
        return relaxed, point

    def round(self) -> None:
        """Make a first plan, with every hour of every year on or off."""
        record, hints = self.record, self.hints
        results, pairs = on_every_core(self.control, self._rounded, self.years), []
        for each in hints.years:
            record.report(f"{'Switching plants on and off' if each.switches else 'Running the year'}{each.name}")
            pairs.append(next(results))
        self.unrounded, points = zip(*pairs, strict=True)
        self._take(points, "Checking the plan")

    def make(self) -> None:
        """Round every year, and improve the plan for as long as that promises to close the gap."""
        record, hints = self.record, self.hints
        self.round()
        year, hours = hints.years[0], len(hints.years[0].slices)
        plain = not (hints.switched or len(year.limits) or any(worth is not None for _, worth in year.levels))
        if hints.alone and (plain or hours <= QUICK_HOURS):
            self.tune()
        if not record.proven and hints.switched and not hints.short:
            self.schedule()
            if self._had_schedule and not self._missed:
                self.enlarge_store()
                if all(self._well_scheduled(each) or self._near_ideal(each) for each in self.years):
                    return  # windows would find little more, so the bound comes first
        for sweep in range(_SWEEPS if hints.switched and hours > 2 * subperiods.PLAN_HOURS else 0):
            if record.proven or (self.chosen.hurried and record.points):
                break
            before = np.inf if self._missed else self._cost(self.points)
            self.improve(subperiods.PLAN_HOURS, sweep)
            if self._missed:
                self.tune()
            cost = self._cost(self.points)
            if before - cost < max((cost - record.bound - record.gap * abs(cost)) / 2, record.gap * abs(cost) / 5):
                break

    def schedule(self) -> None:
        """Weigh each year's starts against its heat store, and keep what follows if it gains."""

        def better(year: Operation) -> Point:
            old, relaxed = self.points[year.number], self.unrounded[year.number]
            # A schedule takes a yearly limit's price as given, and so does worse than a dive on plant of known size.
            limited = year.pricing.prices.any() and not has_new_plant(year.switches, old.x)
            if limited or self._near_ideal(year) or year.number in self._had_schedule:
                return old
            if (new := self._scheduled(year, old.x, relaxed)) is None:
                return old
            if new.value < old.value:
                self._had_schedule.add(year.number)
                return new
            year.return_to(old)
            return old

        self.record.report(stage := "Weighing starts against the store")
        self._take(list(on_every_core(self.control, better, self.years)), stage)

    def enlarge_store(self) -> None:
        """Try larger heat stores for as long as that pays. They save starts, which the relaxation hardly sees."""
        program, record = self.program, self.record
        growth = sorted({int(each) for year in self.hints.years for store in year.stores for each in store.growth})
        own = program.of_rows(~program.rows_with((self.owner != MASTER) | (program.slice != LINKING)))

        def again(year: Operation) -> Point:
            x, sizes = self.points[year.number].x.copy(), self.choices[year.piece.columns[year.held]]
            x[year.held] = sizes
            year.lp.bound(year.held, sizes, sizes)
            return self._scheduled(year, x, self.unrounded[year.number]) or year.solve()

        for _ in range(_LARGER_TRIES if growth else 0):
            before, cost, larger = self.choices, self._cost(self.points), self.choices.copy()
            larger[growth] = np.minimum(_LARGER * larger[growth], program.high[growth])
            if record.proven or np.allclose(larger, before) or not own.holds(larger):
                return
            record.report(stage := "Trying a larger store")
            self.choices = larger
            points = list(on_every_core(self.control, again, self.years))
            if any(point.missed for point in points) or (gain := cost - self._cost(points)) <= 0:
                self.choices = before
                for year, point in zip(self.years, self.points, strict=True):
                    year.return_to(point)
                return
            self._take(points, stage)
            if gain < record.gap * abs(cost) / 10:
                return

    def improve(self, hours: int, sweep: int) -> None:
        """Solve windows of so many hours exactly, in the years that have most to gain first."""
        points, relaxed, stage = list(self.points), self.unrounded, "Improving the worst days"
        record, weights = self.record, [max(self.chosen.weight(year.year), 1e-3) for year in self.years]
        losses = [(point.value - ideal.value) * w for point, ideal, w in zip(points, relaxed, weights, strict=True)]
        for number in (int(each) for each in np.argsort(losses)[::-1]):
            year, value = self.years[number], self._cost(points)
            wanted = (value - record.bound - record.gap * abs(value) * 0.98) / weights[number]
            if year.switches and (points[number].missed or (wanted > 0 and losses[number] > max(losses) / 10)):
                record.report(f"{stage}{year.year.name}")
                worthwhile = min(max(wanted, 0), record.gap * abs(value) / weights[number] / len(self.years))
                x = subperiods.improved(year, points[number], relaxed[number], hours, sweep * 19, wanted, worthwhile)
                year.switch(x)
                points[number] = year.solve()
                self._spare(year)
        self._take(points, stage)

    def tune(self) -> None:
        """Find the best sizes for the plan's hours on and off."""
        stage = "Fine-tuning the sizes"
        self.record.report(stage)
        self._take([self._tuned_alone()] if self.hints.alone else self._tuned_together(stage), stage)

    def _tuned_alone(self) -> Point:
        (year,) = self.years
        point = year.settle(self.points[0])
        for _ in range(2 * point.missed):
            year.raise_penalty()
            point = year.settle(point)
        if not (self.program.integer.any() or point.missed or len(year.pricing.prices)):  # an LP, at its optimum
            self.record.prove(point.value)
        return point

    def _tuned_together(self, stage: str) -> Sequence[Point]:
        """By a short search of its own, with each year as one piece."""
        pieces, size, hints = [year.piece for year in self.years], self.chosen.trial.value, self.hints
        master = Master(self.program, self.owner, self.own_rows, pieces, hints.years, hints, size, self.control)

        def solve_all(point: Floats, _: float) -> Sequence[Point]:
            return list(on_every_core(self.control, lambda y: y.at(point[master.shared[y.number]]), self.years))

        def raise_penalty() -> None:
            for year in self.years:
                year.raise_penalty()

        reach = np.where(master.felt, hints.reach[master.columns], np.inf)
        reach[self.program.slice[master.columns] != LINKING] = 0.0  # levels stay, as a store can only move so fast
        search = Search(master, solve_all, raise_penalty, reach, lambda: self.record.report(stage), radius=0.003)
        first = search.taken(self.choices[master.columns], self.points)
        best = search.descend(first, self.record.gap / 5, keep_whole=True, most_trials=30 if first.missed else 4)
        self.choices[master.columns] = best.point
        for year, point in zip(self.years, best.pieces, strict=True):
            year.return_to(point)
        return best.pieces

    def finish(self) -> bool:
        """Keep the best plan's stores from running both ways if that stays within the gap, and clear penalties from
        its duals. Returns whether that was done."""
        record = self.record
        points = [year.separated(point) for year, point in zip(self.years, record.points, strict=True)]
        apart = [point for point in points if point]
        if len(apart) < len(points) or any(one is not other for one, other in zip(apart, record.points, strict=True)):
            self.choices = record.x
            value = self._cost(apart) if len(apart) == len(points) else np.inf
            if relative_gap(value, record.bound) > record.gap:
                return False
            record.points, record.x, record.value = apart, self._assembled(apart), value
        record.points = [year.unpenalised(point) for year, point in zip(self.years, record.points, strict=True)]
        return True

    def duals(self, *, finished: bool) -> Floats | None:
        """Those of the best plan. None where the run ended before a penalty could be cleared from them."""
        pairs = list(zip(self.years, self.record.points, strict=True))
        if not finished and any(year.is_penalised(point) for year, point in pairs):
            return None
        duals = self.chosen.duals.copy()
        for year, point in pairs:
            own = np.ones(len(point.duals), dtype=bool)
            own[year.own_rows] = point.duals[year.own_rows].any()  # they have duals once the sizes are settled
            duals[year.piece.rows[own]] = point.duals[own] * self.chosen.weight(year.year)
        return duals
