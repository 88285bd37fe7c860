"""Break-evens of an hourly study, each between two proven factors, from one set of cuts.

It surely pays while a real plan with the row beats the bound without it. It surely does not once the bound with the
row is above a real plan without it. Any gap divided by a vanishing investment is endless, so the second is proven
only from a smallest size on. The factor itself compares the two real plans.

That smallest size is a twentieth of the size in the plan, or a hundredth if no plant has a Minimum load. For a row
outside the plan, it is that part of its Max share or Pace, or of 30% of the peak load (for a store, times Hours to
fill, at least 4), or of its Max new size if that is less. The cost of having a row is estimated with on and off
relaxed.
"""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from functools import cached_property

import numpy as np

from solver.analysis.repricing import Repricing
from solver.analysis.thresholds import FREE, BreakEven, Candidate, Threshold, has_avoided_cost
from solver.engine.control import Control, Progress
from solver.engine.decompose.threads import AbandonedError
from solver.engine.decompose.variants import Relaxed, Variant
from solver.errors import HeatplanError
from solver.model.offers import Price, repriced
from solver.model.plan import Plan
from solver.model.retrofits import options
from solver.results.measures import actions_of
from solver.study.declaration import Equipment, Retrofit, Store
from solver.study.study import Measure, sheet_of

_STAGE = "Finding break-evens"
_SMALLEST, _SMALLEST_WITHOUT_SWITCHES = 0.05, 0.01  # of the size in the plan
_SHARP = 0.01  # of the factor: what the searches may add to its interval
_WIDE = 0.15  # of the factor: a proof that falls so far short is worth one more plan
_MOST_STEPS = 8
_CURVE_POINTS = 5


def _amount(plan: Plan, row: Measure) -> float:
    """The size or share that a plan takes of a row, over all its stages."""
    return sum(each.amount for each in actions_of(plan) if (each.kind, each.name) == (sheet_of(row).name, row.name))


def _affordable(known: Candidate, *, quoted: bool) -> float:
    """The factor up to which the plan keeps within every Investment limit."""
    most, own = np.inf, (sheet_of(known.row).name, known.row.name)
    for stage in known.plan.stages:
        paid = sum(each.net + each.avoided * quoted for each in stage.purchases if (each.sheet, each.name) == own)
        if (limit := stage.study.settings.investment_limit) is not None and paid > 0:
            most = min(most, 1 + (limit - stage.investment) / paid)
    return most


class _RowSearch:
    """Finds one row's break-even, with bounds and plans from a shared `Repricing`."""

    def __init__(self, repricing: Repricing, base: Plan, row: Measure) -> None:
        self.repricing, self.base, self.row, self.offers = repricing, base, row, repricing.offers
        self.chosen, self.columns = base.includes(row), repricing.offers.columns(row)
        self.known = [Candidate.of(base, row)] * self.chosen
        self.whole = isinstance(row, Retrofit) and row.max_share is None
        self.inside = self.offers.taking(repricing.as_studied, row, self.smallest)

    @cached_property
    def smallest(self) -> float:
        """The least size or share for which the break-even is proven.

        It is a small part of what the plan has; or else of the most that may be taken, or of a size that is large for
        the town.
        """
        row = self.row
        if self.whole:
            return 1.0
        if self.chosen:
            usual = _amount(self.base, row)
        elif isinstance(row, Equipment):
            large = 0.3 * self.base.study.peak_mw * (max(row.hours_to_fill, 4) if isinstance(row, Store) else 1)
            usual = min(large, row.max_new_size or np.inf)
        else:
            usual = min(100 if each is None else each for each in (row.max_share, row.pace)) / 100
        part = usual * (_SMALLEST if self.offers.model.switches else _SMALLEST_WITHOUT_SWITCHES)
        return max(float(f"{part:.2g}"), getattr(row, "min_new_size", 0.0), 1e-5)

    def _within(self, price: Price, factor: float) -> float:
        """How exact a search must be, in money, for its error to move the factor too little to matter."""
        each = price.cost[self.columns]
        return self.repricing.bounded(_SHARP * max(factor, 0.2) * self.smallest * float(each.max(initial=0.0)))

    @cached_property
    def without(self) -> Plan | None:
        """The best plan without the row, with a bound on its cost. None if there is no such plan."""
        base, row, variant = self.base, self.row, self.offers.without(self.repricing.as_studied, self.row)
        within = self._within(self.offers.price(row, quoted=False), 1.0)
        relaxed = self.repricing.relaxed(variant, within)
        found = self.repricing.plan(variant, relaxed) if self.chosen else base
        bounds = [relaxed.search.bound] if relaxed else []
        bounds += [base.bound] * (row.decision != "force")
        return found and replace(found, bound=min(max([found.bound, *bounds]), found.life_cycle_cost))

    def _best_relaxed(self, price: Price, factor: float, out: Plan) -> tuple[Relaxed | None, float]:
        """The choices that beat the plan without the row up to the highest factor, and about that factor."""
        best, low, high = None, 0.0, np.inf
        if not self.whole and not price.limited:  # the first MW is usually worth most, so that saves steps
            least = self.offers.taking(self.inside, self.row, self.smallest, self.smallest)
            found = self.repricing.relaxed(
                repriced(least, price, factor), max(self._within(price, factor), out.doubt / 4)
            )
            if found and (invested := float(price.cost @ found.x)) > 0:
                factor += max(out.life_cycle_cost - found.trial.value, 0.0) / invested
        for _ in range(_MOST_STEPS + 4 * bool(price.limited)):
            within = max(self._within(price, factor), out.doubt / 4)
            found = self.repricing.relaxed(repriced(self.inside, price, factor), within)
            gain = out.life_cycle_cost - found.trial.value if found else -np.inf
            invested = float(price.cost @ found.x) if found else 0.0
            if found and (gain >= 0 or not low):
                best = found
            if found and invested <= 0:
                return found, factor
            low, high = (factor, high) if gain >= 0 else (low, factor)
            reach = max(factor + gain / invested, FREE) if found else FREE
            if price.limited and low and high < np.inf:  # what would pay may cost too much to start
                reach = (low + high) / 2
            if abs(reach - factor) <= max(_SHARP * factor, within / invested if found else 0.0) or (
                self.whole and len(self.columns) == 1 and not price.limited
            ):
                return best, reach
            factor = reach
        return best, factor

    def _ceiling(self, price: Price, factor: float, out: Plan) -> float:
        """The first factor from this one on at which the cuts prove that the row does not pay."""
        for step in range(60):
            within = self._within(price, factor) / 10
            found = self.repricing.variants.floor(repriced(self.inside, price, factor), within)
            if found.status == "infeasible" or found.bound >= out.life_cycle_cost:
                return factor
            if not found.found:
                break
            if (invested := float(price.cost @ found.x)) <= 0:
                return np.inf
            rise = (out.life_cycle_cost - found.bound + within) / invested
            factor += min(rise, _SHARP * factor * 2**step) if price.limited else rise
        raise AbandonedError

    def _try(self, relaxed: Relaxed | None, price: Price, *, quoted: bool) -> None:
        """Add a real plan with these relaxed choices to those that are known, unless one is much like it."""
        if relaxed is None:
            return
        invested, amount = float(price.cost @ relaxed.x), float(relaxed.x[self.columns].sum())
        alike = not price.limited and any(
            np.allclose([each.price if quoted else each.net, _amount(each.plan, self.row)], [invested, amount], 0.02)
            for each in self.known
        )
        if alike:
            return
        variant = self.offers.up_to(relaxed.variant, self.row, amount)
        if len(variant.shut):  # without the tighter bound, the search would chase a gap that it cannot close
            variant = self.offers.taking(variant, self.row, amount, amount)
            relaxed = self.repricing.relaxed(variant, self.repricing.bounded(np.inf))
        if plan := self.repricing.plan(variant, relaxed):
            self.known.append(Candidate.of(plan, self.row))

    def threshold(self, out: Plan, *, quoted: bool) -> Threshold:
        """The break-even against `out`, the best plan without the row, with the bounds that are proven."""
        price, proven = self.offers.price(self.row, quoted=quoted), replace(out, life_cycle_cost=out.bound)

        def reach(known: Candidate, other: Plan = out) -> float:
            return min(known.reach(other, quoted=quoted), _affordable(known, quoted=quoted))

        high, start = np.inf, max(map(reach, self.known), default=1.0)
        if start < np.inf:
            relaxed, near = self._best_relaxed(price, max(start, FREE), out)
            if (high := self._ceiling(price, near, out)) <= FREE:
                return Threshold(0.0, at_least=0.0, at_most=0.0, smallest=self.proven_from)
            self._try(relaxed, price, quoted=quoted)
            low = max((reach(each, proven) for each in self.known), default=0.0)
            wide = max(low, 0) < (1 - _WIDE) * max(map(reach, self.known), default=0.0)
            if relaxed and wide and not self.whole and not (self.chosen and self.repricing.variants.priced):
                # The gap weighs less on a larger investment, so that may prove more. Where prices make a plan slow,
                # the study's own plan serves as the larger one.
                larger = self.offers.taking(
                    self.repricing.as_studied, self.row, 3 * float(relaxed.x[self.columns].sum())
                )
                found = self.repricing.relaxed(repriced(larger, price, near), self._within(price, 3 * near))
                self._try(found, price, quoted=quoted)
        best = max(self.known, key=reach, default=None)
        if best and reach(best) == np.inf:
            return best.taken(None)
        low, factor = max([0.0, *(reach(each, proven) for each in self.known)]), max(reach(best), 0.0) if best else 0.0
        if high == np.inf:  # its investment is 0, so no multiple of it changes anything
            return Threshold(0.0)
        high = max(high, factor)
        if self.row.decision == "optimise" and low <= 1 <= high:  # it must not contradict the plan without proof
            factor = max(factor, 1.0) if self.chosen else min(factor, 1.0)
        taken = best.taken(factor) if best and factor else Threshold(0.0)
        accuracy = max(factor - low, high - factor)
        return replace(taken, accuracy=accuracy, at_least=low, at_most=high, smallest=self.proven_from)

    @property
    def proven_from(self) -> float | None:
        return None if self.whole or self.smallest <= getattr(self.row, "min_new_size", 0.0) else self.smallest

    def _extra(self, variant: Variant) -> float | None:
        """About how much more a variant costs than the plan. Both are solved with on and off relaxed."""
        within = self._within(self.offers.price(self.row, quoted=False), 3.0)
        found, usual = self.repricing.relaxed(variant, within), self.repricing.usual
        if not found or found.trial.missed:
            return None
        return found.trial.value - (usual.trial.value if usual and self.row.decision != "force" else self.base.bound)

    def forced(self) -> list[tuple[float | None, float]]:
        """What forcing it adds to the cost, by thickness."""
        row, found = self.row, list[tuple[float | None, float | None]]()
        if isinstance(row, Retrofit):
            offered, share = options(self.base.study, row), 1.0 if row.max_share is None else row.max_share / 100
            for at in np.unique(np.linspace(0, len(offered) - 1, _CURVE_POINTS).round().astype(int)):
                only = self.offers.only(self.repricing.as_studied, row, int(self.columns[at]), share)
                found.append((offered[at].thickness, self._extra(only)))
        elif not self.chosen and (most := row.max_new_size if isinstance(row, Equipment) else row.max_share / 100):
            found.append((None, self._extra(self.offers.taking(self.repricing.as_studied, row, most))))
        return [(thickness, extra) for thickness, extra in found if extra is not None]

    def break_even(self) -> BreakEven:
        base, row, before = self.base, self.row, self.repricing.solves
        if not len(self.columns):
            return BreakEven(row, self.chosen, 0.0, cost_out=0.0)
        out = self.without
        net = self.threshold(out, quoted=False) if out else self.known[0].taken(None)
        quoted = self.threshold(out, quoted=True) if out and has_avoided_cost(base.study, row) else None
        forced, cost_out = self.forced(), out.life_cycle_cost - base.life_cycle_cost if out else None
        extras = [each.cost - base.life_cycle_cost for each in self.known if self.whole]
        curve = [(thickness, extra) for thickness, extra in forced if thickness]
        against = row.decision == "optimise" and net.factor is not None and (net.factor > 1) != self.chosen
        return BreakEven(
            row, self.chosen, **asdict(net), quoted=quoted, cost_out=cost_out, solves=self.repricing.solves - before,
            cost_in=0.0 if self.chosen else min(extras or [extra for _, extra in forced], default=None),
            curve=((0.0, cost_out), *curve) if curve and cost_out is not None else tuple(curve),
            too_close=against or (net.at_least or 0.0) < 1 < (net.at_most or 0.0),
        )  # fmt: skip


def _groups(rows: Sequence[Measure]) -> list[list[Measure]]:
    """The rows in groups that share a model. Offering a forbidden row weakens the bounds, so those are kept apart."""
    shared = [[row for row in rows if row.decision == decision] for decision in ("optimise", "forbid")]
    return [group for group in (*shared, *([row] for row in rows if row.decision == "force")) if group]


def _each(base: Plan, control: Control) -> Iterator[BreakEven]:
    for rows in _groups(base.study.measures):
        repricing = None
        for row in rows:
            try:
                repricing = repricing or Repricing(base, rows, control)
                yield _RowSearch(repricing, base, row).break_even()
            except (AbandonedError, HeatplanError) as error:
                yield BreakEven(row, base.includes(row), 0.0, failure=str(error) or "no bound on it could be proven")


def hourly_break_evens(base: Plan, control: Control) -> list[BreakEven]:
    """The break-even of each row with an investment, in the study's order; if stopped, those done."""
    rows, found = base.study.measures, list[BreakEven]()
    control.on_progress(Progress(_STAGE, total=len(rows)))
    for each in _each(base, control.quiet()):
        if control.stopped:
            break
        found.append(each)
        control.on_progress(Progress(_STAGE, done=len(found), total=len(rows)))
        control.on_log(f"{_STAGE}: {len(found)} of {len(rows)}")
    return sorted(found, key=lambda each: rows.index(each.row))
