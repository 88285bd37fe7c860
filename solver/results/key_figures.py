"""The few figures by which a plan is judged first, each beside that of doing nothing."""

from dataclasses import dataclass
from enum import Enum, auto

from solver.model.plan import Plan
from solver.results.emissions import co2_given
from solver.results.heat_cost import heat_cost
from solver.results.outlays import invested
from solver.results.valuation import comparable


class Key(Enum):
    """What a key figure is."""

    COST = auto()  # the life-cycle cost
    OUTLAY = auto()  # over all stages, before grants
    CO2 = auto()  # t/year in the last stage
    HOUSEHOLD = auto()  # a typical home's yearly cost of heat
    HEAT = auto()  # the cost of a MWh
    RUNNING = auto()  # the yearly cost in the last stage


@dataclass(frozen=True)
class KeyFigure:
    """One figure of the plan, and of doing nothing. Lower is better, but the outlay is neither good nor bad."""

    key: Key
    value: float
    today: float | None = None  # of doing nothing, if that is known and can be compared

    @property
    def change(self) -> float | None:
        """How much higher it is than with doing nothing. A solver's rounding counts as 0."""
        if self.today is None:
            return None
        more = self.value - self.today
        return more if abs(more) > 1e-6 * max(abs(self.value), abs(self.today), 1.0) else 0.0


def _household(plan: Plan, today: Plan | None) -> KeyFigure | None:
    if not plan.study.districts:
        return None
    from solver.results.accounts.households import homes_of, typical_household

    home = typical_household(homes_of(plan, today))
    return KeyFigure(Key.HOUSEHOLD, home.plan.total, home.doing_nothing.total if today else None) if home else None


def _values(plan: Plan) -> dict[Key, float | None]:
    last = plan.stages[-1]
    return {
        Key.COST: plan.life_cycle_cost,
        Key.OUTLAY: invested(plan).outlay,
        Key.RUNNING: last.yearly_cost,
        Key.CO2: last.co2 if co2_given(last) else None,
        Key.HEAT: heat_cost(plan),
    }


def key_figures(plan: Plan, today: Plan | None) -> list[KeyFigure]:
    """At most five figures. Where there are districts, a household's bill takes the place of the cost of heat."""
    today = today if today and comparable(plan.study, today.study) else None
    then = _values(today) if today else {}
    found = {key: KeyFigure(key, now, then.get(key)) for key, now in _values(plan).items() if now is not None}
    if household := _household(plan, today):
        found[Key.HEAT] = household
    return list(found.values())
