"""How firm each district's verdict is: what another main option would cost, and the pipe cost at which it turns.

The main option is first taken out altogether. Where a rival cannot serve the whole district, for its Max share or
Pace, it is also asked to serve all that it can, and the main option may keep the rest. The cheaper plan counts.

Every plan's cost is a straight line in a factor on the district's pipes. We keep one plan in which district heat is
the main option and one in which it is not, and solve where their lines cross. That finds a better plan for one side,
or proves that the verdict turns there. The plan with another main option is tried as the second line first, which
mostly settles it in one solve. An Investment limit bends the lines, so with one the range is halved instead.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from solver.analysis.batch import Batch
from solver.analysis.optimum import answer_if_any, optimum_if_any
from solver.analysis.pipe_costs import pipe_cost_of
from solver.engine.control import Control
from solver.errors import HeatplanError, refusal
from solver.model.plan import Plan
from solver.results.district_plans import main_option, options_by_district
from solver.results.valuation import too_close
from solver.study.checks.heating_supply import left_of_today
from solver.study.declaration import DISTRICT_HEAT, Heating
from solver.study.study import Study, can_grow, same_row
from solver.text.names import fold

_FREE, DEAREST = 1e-4, 100.0  # the range of factors that is searched
_PRECISION = 2e-3
_MOST_STEPS = 20
_LEAD = 0.1  # percentage points, by which one option is ahead of another


@dataclass(frozen=True)
class Turn:
    """`never`: district heat stays the main option however dear the pipes, or stays out of that place if free."""

    kind: Literal["at", "never", "no pipes", "forced", "unknown"]
    column: str = ""  # that holds the pipe cost: Cost in Pipes; else Fixed investment; else Investment
    cost: float = 0.0  # as it stands; of Pipes, Length × Cost summed over those that serve this district alone
    factor: float | None = None
    accuracy: float = 0.0  # of the factor, given the gaps proven
    to: Heating | None = None  # the main option beyond it; None if there is no plan there

    @property
    def per_kw(self) -> bool:
        """Whether the cost is a price per kW, and not a sum."""
        return self.column == "Investment"


@dataclass(frozen=True)
class Firmness:
    """The test of one district's verdict."""

    district: str
    option: Heating  # the main one of the last stage
    extra_cost: float | None = None  # of the best plan with another main option; None if there is none, or on failure
    instead: Heating | None = None
    too_close: bool = False
    turn: Turn = Turn("unknown")
    failure: str = ""
    share: float = 1.0  # of the district, that the other option then serves
    kept: float = 0.0  # the share that the main option then keeps


def without_option(study: Study, row: Heating) -> Study:
    """None of it is built in any stage, and what there is today must be gone by the last."""

    def barred(stage: Study) -> Study:
        values: dict[str, Any] = {"max_share": 0.0} if stage.stage == stage.calendar[-1] else {}
        rows = (replace(old, decision="forbid", **values) if same_row(old, row) else old for old in stage.rows)
        return replace(stage, rows=tuple(rows))

    return study.in_every_stage(barred)


def _reach(study: Study, name: str) -> float:
    """The largest share, in percent, that a heating row could have in the last stage."""
    last = study.stages[-1]
    row = last.row(Heating, name)
    building = [each.stage for each in study.stages if each.stage.has_reached(row.first_year) and can_grow(row)]
    pace = math.inf if row.pace is None or row.decision == "force" else row.pace
    return min(row.max_share, 100 * left_of_today(last, row) + sum(pace * stage.years for stage in building))


def _held_to(study: Study, option: Heating, others: Sequence[Heating], most: float) -> Study:
    """In the last stage, the option and these others serve at most so many percent each. Forced others stay."""
    names = {option.name, *(row.name for row in others if row.decision != "force")}

    def held(row: Any) -> Any:
        if not isinstance(row, Heating) or row.name not in names:
            return row
        decision = "optimise" if row.decision == "force" else row.decision
        return replace(row, max_share=min(row.max_share, most), decision=decision)

    return study.in_every_stage(
        lambda stage: replace(stage, rows=tuple(map(held, stage.rows))) if stage.stage == stage.calendar[-1] else stage
    )


def _with_another(
    study: Study, options: Sequence[Heating], option: Heating, without: Plan | None, control: Control
) -> Plan | None:
    """The cheapest plan found in which another option is the main one. `without` has none of this option."""

    def turned(others: Sequence[Heating], most: float) -> Plan | None:
        plan = optimum_if_any(_held_to(study, option, others, most), control)
        return plan if plan and main_option(options, plan.stages[-1].heating) != option else None

    rivals, found = [row for row in options if row.name != option.name], [without]
    for rival in rivals:
        if 100 / len(options) < (reach := _reach(study, rival.name)) < 100:
            found.append(turned([row for row in rivals if row is not rival], min(100 - reach, reach - _LEAD)))
    if rivals and not any(found):  # something else holds them back, such as a cap or the size of the plants
        found.append(turned((), 0.0) or turned((), 50 - _LEAD))
    return min(filter(None, found), key=lambda plan: plan.life_cycle_cost, default=None)


@dataclass(frozen=True)
class _Line:
    """The best plan at one factor. At any other it would cost `rest` + that factor × `pipes`."""

    at: float
    main: Heating | None = None  # None: there is no plan
    rest: float = 0.0
    pipes: float = 0.0
    doubt: float = 0.0

    @property
    def connected(self) -> bool:
        return self.main is not None and self.main.fuel == DISTRICT_HEAT

    def cost(self, factor: float) -> float:
        return self.rest + factor * self.pipes


class _Pipes:
    """The search for one district."""

    def __init__(self, study: Study, options: Sequence[Heating], control: Control) -> None:
        self.study, self.options, self.control = study, options, control
        self.cost = pipe_cost_of(study, options)
        self.straight = all(stage.settings.investment_limit is None for stage in study.stages)

    def _line(self, plan: Plan | None, at: float) -> _Line:
        if plan is None:
            return _Line(at)
        paid, main = self.cost.paid(plan), main_option(self.options, plan.stages[-1].heating)
        return _Line(at, main, plan.life_cycle_cost - paid, paid / at, plan.doubt)

    def _solved(self, factor: float) -> _Line:
        return self._line(optimum_if_any(self._at(factor), self.control), factor)

    def _at(self, factor: float) -> Study:
        return self.study.with_rows(lambda row: self.cost.priced(row, factor))

    def _bettered(self, line: _Line, factor: float) -> _Line | float:
        """The best plan at this factor, if it is cheaper than the line's. If not, how much cheaper one could be."""
        cost = line.cost(factor)
        found = answer_if_any(self._at(factor), self.control, only_below=cost - 1e-9 * abs(cost))
        if found and not found.plans:
            return found.objective - found.bound
        return self._line(found.plans[0] if found else None, factor)

    def _far_end(self, now: _Line) -> _Line:
        """For a connected district, the plan with no new pipes, or else with very dear ones. For others, free pipes."""
        if not now.connected:
            return self._solved(_FREE)
        line = self._solved(math.inf)
        return line if line.main else self._solved(DEAREST)

    def _tie(self, now: _Line, other: _Line) -> float | None:
        """The factor at which two plans cost the same, if they have different verdicts and it lies the right way."""
        low, high = (now, other) if now.connected else (other, now)
        if not (self.straight and other.main and low.connected and not high.connected and low.pipes > high.pipes):
            return None
        at = (high.rest - low.rest) / (low.pipes - high.pipes)
        return at if (at > 1 if now.connected else _FREE < at < 1) else None

    def _crossing(self, low: _Line, high: _Line) -> tuple[float, float, Heating | None, Heating | None]:
        """The factor, its accuracy, and the main option below and above it."""
        for _ in range(_MOST_STEPS):
            slope = low.pipes - high.pipes
            if crossing := self.straight and high.main is not None and slope > 0:
                at = min(max((high.rest - low.rest) / slope, low.at), high.at)
                accuracy = max(low.doubt, high.doubt) / slope
                if at in (low.at, high.at):
                    return at, accuracy, low.main, high.main
            elif high.at - low.at <= _PRECISION * low.at:
                break
            else:
                at = 2 * low.at if math.isinf(high.at) else (low.at + high.at) / 2
            found = self._bettered(low, at) if crossing else self._solved(at)
            if not isinstance(found, _Line):
                return at, max(accuracy, found / slope), low.main, high.main
            low, high = (found, high) if found.connected else (low, found)
        upper = 2 * low.at if math.isinf(high.at) else high.at
        return (low.at + upper) / 2, (upper - low.at) / 2, low.main, high.main

    def turn(self, plan: Plan, option: Heating, other: Plan | None) -> Turn:
        """Where the plan's verdict turns. `other` is the best plan with another main option, at today's pipe cost."""
        if not self.cost.rows:
            return Turn("no pipes")
        known = Turn("never", *self.cost.as_it_stands(option))
        connections = [row for row in self.options if row.fuel == DISTRICT_HEAT]
        if any(row.decision == "force" for row in (option, *connections)):
            return replace(known, kind="forced")
        now, rival, far = self._line(plan, 1.0), self._line(other, 1.0), None
        if (at := self._tie(now, rival)) is not None:
            if not isinstance(found := self._bettered(now, at), _Line):
                accuracy = max(now.doubt, rival.doubt, found) / abs(now.pipes - rival.pipes)
                return replace(known, kind="at", factor=at, accuracy=accuracy, to=rival.main)
            far = found if found.main and found.connected != now.connected else None
        far = far or self._far_end(now)
        low, high = (now, far) if now.connected else (far, now)
        if high.connected or not low.connected:
            return known
        factor, accuracy, below, above = self._crossing(low, high)
        return replace(known, kind="at", factor=factor, accuracy=accuracy, to=above if now.connected else below)


def _firmness(plan: Plan, options: Sequence[Heating], option: Heating, control: Control) -> Firmness:
    found = Firmness(option.district, option)
    try:
        without = optimum_if_any(without_option(plan.study, option), control)
        other = _with_another(plan.study, options, option, without, control)
        if other and (instead := main_option(options, shares := other.stages[-1].heating)):
            extra = other.life_cycle_cost - plan.life_cycle_cost
            close = too_close(plan, other) or abs(extra) <= 1e-9 * abs(plan.life_cycle_cost)
            found = replace(found, extra_cost=extra, instead=instead, too_close=close)
            found = replace(found, share=shares[instead.name], kept=shares[option.name])
        return replace(found, turn=_Pipes(plan.study, options, control).turn(plan, option, other))
    except HeatplanError as error:
        return replace(found, failure=str(error))


def districts_named(study: Study, names: Sequence[str] = ()) -> list[str]:
    """As the study spells them; all of them, if none is named. Raises StudyError for one that it does not have."""
    spelt = {fold(district.name): district.name for district in study.districts}
    if not spelt:
        raise refusal("The study has no districts. List them in the sheet Districts, and their options in Heating.")
    if unknown := [name for name in names if fold(name) not in spelt]:
        raise refusal(f'The sheet Districts has no "{unknown[0]}".')
    return list(dict.fromkeys(spelt[fold(name)] for name in names)) or list(spelt.values())


def firmness(plan: Plan, batch: Batch, names: Sequence[str] = (), known: Sequence[Firmness] = ()) -> list[Firmness]:
    """For the named districts, or all that are built by the last stage. A stopped batch gives those that it finished.

    What is `known` of this plan from an earlier run is kept, and not solved again.
    """
    base, options = replace(plan, study=plan.study.bare()), options_by_district(plan.study)
    mains = {name: main_option(rows, plan.stages[-1].heating) for name, rows in options.items()}
    found = {each.district: each for each in known if not each.failure and each.option == mains.get(each.district)}
    wanted = [name for name in districts_named(plan.study, names) if mains[name] and name not in found]

    def with_known(tested: Sequence[Firmness | None]) -> list[Firmness]:
        every = found | {each.district: each for each in tested if each}
        return [every[name] for name in options if name in every]

    runs = [(base, options[name], mains[name]) for name in wanted]
    return with_known(batch.run("Testing the verdicts", _firmness, runs, so_far=with_known))
