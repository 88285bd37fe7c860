"""The search for the shared variables: try the master's cheapest choice near the best so far, and add its cuts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

import numpy as np

from solver.engine.decompose.master import Cut, Master
from solver.engine.decompose.threads import AbandonedError
from solver.engine.program import Floats, Solution

_WIDEST, _FAR = 1e4, 1e3  # times a large step
_PENALTY_RISES = 3
_TRIES_FOR_THE_KINK = 4  # before the penalty is raised


class Solved(Protocol):
    """A piece, solved at one point."""

    @property
    def value(self) -> float:
        """What it costs."""

    @property
    def missed(self) -> bool:
        """Whether it misses a balance, at a penalty."""

    @property
    def cuts(self) -> Sequence[Cut]:
        """What it proves of its cost at other points."""


Result = TypeVar("Result", bound=Solved)


@dataclass(frozen=True, eq=False)
class Trial(Generic[Result]):
    """One choice of the shared variables, with its pieces solved and its whole cost."""

    point: Floats
    value: float
    pieces: Sequence[Result]

    @property
    def missed(self) -> bool:
        """Whether any piece misses a balance."""
        return any(each.missed for each in self.pieces)


@dataclass
class Search(Generic[Result]):
    """A trust-region search over a master's variables, and the bound that its cuts prove."""

    master: Master
    solve_pieces: Callable[[Floats, float], Sequence[Result]]  # at a point, which it may better, to within so much
    raise_penalty: Callable[[], object]
    reach: Floats  # a large step for each of the master's variables; infinite for those that no piece feels
    on_step: Callable[[], object]
    radius: float = 0.05
    bound: float = -np.inf
    trials: int = 0
    limits: tuple[Floats, Floats] | None = None  # if it keeps to a part of what the master allows
    informed: bool = False  # every piece has cuts from an earlier search
    _rises: int = 0
    _inner: bool = False  # whole numbers are being tried, and a miss may be their fault

    def taken(self, point: Floats, pieces: Sequence[Result]) -> Trial[Result]:
        """The trial of pieces that are solved already. Their cuts go to the master."""
        self.master.add([cut for each in pieces for cut in each.cuts])
        self.trials += 1
        return Trial(point, self.master.value(point, np.array([each.value for each in pieces])), pieces)

    def at(self, point: Floats, within: float) -> Trial[Result]:
        """Try a point, solving its pieces to within so much money."""
        return self.taken(point, self.solve_pieces(point, within))

    def _cheapest(self, low: Floats, high: Floats, within: float | None, enough_at: float = np.inf) -> Solution:
        master = self.master
        return master.relaxed(low, high) if within is None else master.whole(low, high, within, enough_at=enough_at)

    def near(self, point: Floats, low: Floats, high: Floats, within: float | None) -> Solution:
        """The cheapest choice within the radius of a point. With `within` it has whole numbers, proven to so much."""
        step = self.radius * self.reach
        return self._cheapest(np.clip(point - step, low, high), np.clip(point + step, low, high), within)

    def floor(
        self, point: Floats, low: Floats, high: Floats, within: float | None, enough_at: float = np.inf
    ) -> Solution:
        """The cheapest choice anywhere. Solvers fail on a master that is unbounded, so it is given far limits.

        They are harmless if the choice lies inside them, or if the relaxed master gains nothing from wider ones.
        """

        def far(times: float) -> tuple[Floats, Floats]:
            step = times * _FAR * self.reach
            return np.where(np.isinf(low), point - step, low), np.where(np.isinf(high), point + step, high)

        found = self._cheapest(*far(1), within, enough_at)
        if found.found and any(
            np.any(np.isinf(s) & np.isclose(found.x, f)) for s, f in zip((low, high), far(1), strict=True)
        ):
            near = (found if within is None else self.master.relaxed(*far(1))).objective
            if self.master.relaxed(*far(2)).objective < near - 1e-9 * abs(near):
                return Solution("stopped")
        return found

    def made_whole(self, best: Trial[Result], tolerance: float) -> Trial[Result]:
        """The cheapest choice nearby that has whole numbers where they are due."""
        master = self.master
        if np.abs(best.point - np.round(best.point))[master.integer].max(initial=0) < 1e-9:
            return best
        return self.allowed_near(best, tolerance)

    def allowed_near(self, best: Trial[Result], tolerance: float) -> Trial[Result]:
        """The cheapest choice nearby that the master allows."""
        master, self.radius = self.master, max(self.radius, 0.1)
        while not (near := self.near(best.point, master.low, master.high, tolerance * abs(best.value) / 4)).found:
            if (radius := self.radius * 3) > _WIDEST:
                raise AbandonedError
            self.radius = radius
        return self.at(near.x, tolerance * abs(best.value) / 2)

    def descend(
        self, best: Trial[Result], tolerance: float, *, whole: bool = False, keep_whole: bool = False,
        most_trials: int = 300, reserve: float = 0.0, enough_at: float = np.inf,
    ) -> Trial[Result]:  # fmt: skip
        """The best point, once it misses no balance and is within `tolerance` of what the cuts allow.

        Whole numbers are relaxed, unless they are to be chosen (`whole`) or left as they are (`keep_whole`).
        It ends sooner when only `reserve` seconds are left, or the bound has reached `enough_at`.
        """
        master, last, tries = self.master, self.trials + most_trials, 0
        low, high = (
            np.where(master.integer & keep_whole, best.point, each) for each in self.limits or (master.low, master.high)
        )
        while self.trials < last and (best.missed or master.control.seconds_left > reserve):
            enough = tolerance * max(abs(best.value), 1.0)
            within = enough / 4 if whole and master.integer.any() else None
            floor = self.floor(best.point, low, high, within, np.inf if best.missed else best.value - enough)
            if floor.found and not keep_whole:
                self.bound = max(self.bound, floor.bound)
            self.on_step()
            if self.bound >= enough_at:
                break
            if floor.found and best.value - (floor.bound if keep_whole else self.bound) <= enough:
                if not best.missed:
                    break
                if (tries := tries + 1) <= _TRIES_FOR_THE_KINK:
                    enough = 0.0  # on to the kink, where the miss ends
            while True:
                inside = floor.found and np.all(np.abs(floor.x - best.point) <= self.radius * self.reach)
                near = floor if inside else self.near(best.point, low, high, within)
                gain = best.value - near.objective
                promising = gain > max(enough / 3, 1e-10 * abs(best.value)) and tries <= _TRIES_FOR_THE_KINK
                if promising or self.radius > _WIDEST or tries > _TRIES_FOR_THE_KINK:
                    break
                self.radius *= 2
            if not promising:
                if not best.missed or self._rises == _PENALTY_RISES or self._inner:
                    break
                self.raise_penalty()
                tries = 0
                best, self.radius, self._rises = (
                    self.at(best.point, tolerance * abs(best.value) / 2),
                    0.05,
                    self._rises + 1,
                )
                continue
            try:
                trial = self.at(near.x, max(tolerance * abs(best.value) / 2, min(gain / 3, 0.005 * abs(best.value))))
            except AbandonedError:  # a store may be too small there for the levels that are held
                if master.control.over or not keep_whole:
                    raise
                self.radius, self.trials = self.radius / 4, self.trials + 1
                continue
            gained = (best.value - trial.value) / gain
            self.radius *= 2 if gained > 0.7 else 1 if gained > -0.5 else 0.5
            if (
                within is not None
            ):  # the relaxed master is far quicker at finding the best sizes for these whole numbers
                radius = self.radius
                self._inner = True
                trial = self.descend(
                    trial, tolerance / 2, keep_whole=True, most_trials=6 if gained > -3 else 2, reserve=reserve
                )
                self.radius, self._inner = radius, False
            best = trial if trial.value < best.value else best
            if self.radius > _WIDEST and not floor.found and not keep_whole:
                raise AbandonedError  # the larger, the cheaper, without end
        return best
