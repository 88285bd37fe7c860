"""What a plan invests, before and after grants and the cost that it avoids."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from solver.model.plan import Plan
from solver.model.stage_plan import Purchase, StagePlan
from solver.study.study import Measure, sheet_of


@dataclass(frozen=True)
class Invested:
    """First purchases, not discounted. The outlay is the price that is quoted."""

    outlay: float = 0.0
    grant: float = 0.0
    avoided: float = 0.0

    @classmethod
    def of(cls, purchases: Iterable["Purchase | Invested"]) -> "Invested":
        """The sum of some purchases, or of other such sums."""
        every = list(purchases)
        return cls(*(sum((getattr(each, part) for each in every), 0.0) for part in ("outlay", "grant", "avoided")))

    @property
    def net(self) -> float:
        """What the town pays beyond what it would have paid anyway."""
        return self.outlay - self.grant - self.avoided


def invested(plan: Plan | StagePlan, row: Measure | None = None) -> Invested:
    """What one stage, or a whole plan, invests in one row or in all."""
    own = (sheet_of(row).name, row.name) if row else None
    purchases = (each for stage in (plan.stages if isinstance(plan, Plan) else (plan,)) for each in stage.purchases)
    return Invested.of(each for each in purchases if own in (None, (each.sheet, each.name)))


def invested_by_row(*stages: StagePlan) -> dict[tuple[str, str], Invested]:
    """What these stages invest in each row, by its sheet and name. Any other row gives 0."""
    sums: dict[tuple[str, str], Invested] = defaultdict(Invested)
    for each in (each for stage in stages for each in stage.purchases):
        sums[each.sheet, each.name] = Invested.of([sums[each.sheet, each.name], each])
    return sums
