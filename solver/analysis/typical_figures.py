"""Which uncertain figures the plan depends on: each is moved alone to the ends of its range."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from solver.analysis.batch import Batch
from solver.analysis.solving import Variant, Why, attempt, variant_of
from solver.analysis.stress import regret
from solver.engine.control import Control
from solver.model.choices import Held
from solver.model.plan import Plan
from solver.study.changes import Change
from solver.study.study import sheet_of
from solver.text.language import N_, sentences
from solver.text.messages import message

RESIZED = 0.2  # a measure that grows or shrinks by this share counts as a change of plan
_COSTS = ("Investment", "Fixed investment", "Cost", "Cost per metre")
_TRACE = 1e-4


@dataclass(frozen=True)
class Uncertain:
    """A typical figure or placeholder with its range, in its column's default unit."""

    sheet: str
    row: str
    column: str
    unit: str
    value: float
    low: float
    high: float
    placeholder: bool
    sourced: bool  # the range is the source's, and not assumed


@dataclass(frozen=True)
class Move:
    """How much a measure is taken before and after: in MW or MWh, or as a share of a district or an area."""

    sheet: str
    name: str
    before: float
    after: float


@dataclass(frozen=True)
class End:
    """What happens with a figure at one end of its range."""

    status: str
    extra_cost: float | None = None  # over the plan's life-cycle cost
    moves: tuple[Move, ...] = ()
    regret: float | None = None  # what keeping to the plan would cost on top; None if it cannot be kept
    why: Why = ()

    @property
    def reason(self) -> str:
        """Why there is no plan, in the language in use."""
        return sentences(*map(str, self.why))


@dataclass(frozen=True)
class TriedFigure:
    """A typical figure or placeholder, tried at both ends of its range."""

    figure: Uncertain
    low: End
    high: End

    @property
    def unfinished(self) -> bool:
        """Whether the run at either end was stopped or failed."""
        return any(end.status in ("stopped", "failed") for end in (self.low, self.high))

    @property
    def changes_plan(self) -> bool:
        """Whether a measure moves, or there is no plan, at either end."""
        return any(end.moves or end.status == "infeasible" for end in (self.low, self.high))

    @property
    def swing(self) -> float:
        """The most that either end moves the life-cycle cost."""
        return max(abs(end.extra_cost or 0.0) for end in (self.low, self.high))

    @property
    def regret(self) -> float:
        """The most that keeping to the plan would cost on top."""
        return max(end.regret or 0.0 for end in (self.low, self.high))


Amounts = Mapping[tuple[str, str], float]


def _amounts(plan: Plan) -> Amounts:
    """How much a plan takes of each measure.

    New plant counts by the most that is in service at once, so that replacing it as it wears out is no change.
    """
    found = {}
    for each in plan.study.equipment:
        most = max(stage.size.get(each.name, 0.0) for stage in plan.stages)
        found[sheet_of(each).name, each.name] = min(plan.new_size.get(each.name, 0.0), most)
    for row in plan.study.heating:
        found["Heating", row.name] = plan.stages[-1].heating.get(row.name, 0.0)
    for retrofit in plan.study.retrofits:
        found["Retrofits", retrofit.name] = sum(each.share for each in plan.retrofits if each.name == retrofit.name)
    return {key: float(amount) if amount > _TRACE else 0.0 for key, amount in found.items()}


def _end(variant: Variant, held: Held | None, cost: float, before: Amounts, control: Control) -> End:
    """Solve with one figure moved. If that changes the plan, also find what keeping the `held` one would cost."""
    outcome = attempt(variant, control)
    if outcome.plan is None:
        return End(outcome.status, why=outcome.why)
    moves = tuple(
        Move(*key, before[key], now)
        for key, now in _amounts(outcome.plan).items()
        if abs(now - before[key]) > RESIZED * before[key]
    )
    kept = attempt(Variant(outcome.plan.study, (), held, variant.starts), control).plan if moves and held else None
    lost = regret(kept.life_cycle_cost, outcome.plan) if kept else None
    return End(outcome.status, outcome.plan.life_cycle_cost - cost, moves, lost)


def _change(figure: Uncertain, value: float) -> Change:
    """The change that scales a figure to this value. It stops a hair short, so that rounding passes no cell's limit."""
    factor = 1 + (value / figure.value - 1) * (1 - 1e-12)
    return Change(figure.sheet, figure.row, figure.column, f"*{factor:.15f}")


def typical_figures(plan: Plan, figures: Sequence[Uncertain], batch: Batch) -> list[TriedFigure]:
    """Solve with each figure at both ends of its range.

    Those that change the plan come first, by what it would cost to be wrong; then the rest, by their swing.
    """
    study, before = plan.study, _amounts(plan)
    left_out = {(sheet_of(row).name, row.name) for row in study.measures if not plan.includes(row)}

    def matters(figure: Uncertain, value: float) -> bool:
        """What is not built stays so when it gets dearer to build."""
        dearer = figure.column in _COSTS and value > figure.value and (figure.sheet, figure.row) in left_out
        return value != figure.value and not dearer

    runs = [(figure, value) for figure in figures for value in (figure.low, figure.high) if matters(figure, value)]
    changes = [_change(*run) for run in runs]
    held = plan.held()

    def run_of(change: Change) -> tuple[Variant, Held | None, float, Amounts]:
        renews = change.column == "Life" and study.later  # a held pathway would not renew what wears out
        return variant_of(study, [change], like=plan), None if renews else held, plan.life_cycle_cost, before

    found = batch.run("Moving the typical figures", _end, list(map(run_of, changes)))
    stopped = End("stopped", why=(message(N_("Not solved.")),))
    ends = {run: end or stopped for run, end in zip(runs, found, strict=True)}
    same = End(plan.status, 0.0)
    results = [TriedFigure(f, ends.get((f, f.low), same), ends.get((f, f.high), same)) for f in figures]
    return sorted(results, key=lambda each: (each.changes_plan, each.regret, each.swing), reverse=True)
