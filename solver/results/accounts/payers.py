"""Who pays for each measure."""

from collections import defaultdict
from dataclasses import dataclass

from solver.model.plan import Plan
from solver.model.stage_plan import Purchase
from solver.results.accounts.ledger import Payer, payer_of
from solver.results.outlays import Invested


@dataclass(frozen=True)
class PaidMeasure:
    """The first purchases of one row, over all the stages. The grant is paid by others, and the rest by the payer."""

    sheet: str
    name: str
    part: str  # "mains" for a heating row's Fixed investment
    payer: Payer
    invested: Invested
    years: tuple[int, ...]  # of the stages that buy it; none in a study without Stages


def paid_measures(plan: Plan) -> list[PaidMeasure]:
    """Each measure with who pays for it, in the order in which they are first bought."""
    bought: dict[tuple[str, str, str], list[tuple[int | None, Purchase]]] = defaultdict(list)
    for stage in plan.stages:
        for each in stage.purchases:
            bought[each.sheet, each.name, each.part].append((stage.year, each))
    return [
        PaidMeasure(
            *key,
            payer_of(plan.study, own[0][1]),
            Invested.of(each for _, each in own),
            tuple(year for year, _ in own if year is not None),
        )
        for key, own in bought.items()
    ]
