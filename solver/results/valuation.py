"""Comparing plans: on the same discount rate and project life, as yearly means, and within their gaps."""

from collections.abc import Callable
from dataclasses import replace
from enum import Enum, auto

from solver.model.bonus import bonus_terms
from solver.model.bought import payment, purchase_of
from solver.model.economics import present_worth
from solver.model.plan import Plan
from solver.model.stage_plan import CostLine, Purchase, StagePlan
from solver.model.year import INVESTMENT
from solver.study.declaration import Plant
from solver.study.lives import INSTANT, life_of, purchase_times
from solver.study.study import Study, row_named


def _footing(study: Study) -> tuple[str, int | None]:
    return study.settings.currency, study.stage.year


def _same_footing(one: Study, other: Study) -> bool:
    """The same money, and the same first year. A study without Stages starts whenever the other does."""
    (currency, year), (other_currency, other_year) = _footing(one), _footing(other)
    return currency == other_currency and (year == other_year or None in (year, other_year))


def comparable(one: Study, other: Study) -> bool:
    """Whether the life-cycle costs of two studies may be subtracted or ranked."""
    terms = {(study.settings.discount_rate, study.settings.project_life) for study in (one, other)}
    return len(terms) == 1 and _same_footing(one, other)


class NotValued(Enum):
    """Why a plan cannot be valued on another study's terms."""

    CURRENCY = auto()
    FIRST_YEAR = auto()
    LATE_STAGE = auto()
    BONUS = auto()


def why_not_valued(plan: Plan, base: Study) -> NotValued | None:
    """Why `value_at` gives None, if it does."""
    if plan.study.settings.currency != base.settings.currency:
        return NotValued.CURRENCY
    if not _same_footing(plan.study, base):
        return NotValued.FIRST_YEAR
    if plan.study.calendar[-1].start >= base.settings.project_life:
        return NotValued.LATE_STAGE
    last = plan.stages[-1]
    if any(_paid_until(plan, last, line, base) is None for line in last.costs if line.category != INVESTMENT):
        return NotValued.BONUS
    return None


def _paid_until(plan: Plan, stage: StagePlan, line: CostLine, base: Study) -> float | None:
    """When a yearly cost ends, with the last stage cut or drawn out to the base's life. None if that is not known."""
    own, life = plan.study.settings.project_life, base.settings.project_life
    end = stage.study.stage.end if line.end is None else line.end
    if end < own or life <= own:
        return min(end, life)
    if line.category != "Bonus":
        return life
    built: list[float | None] = [v.built for v in stage.vintages if (v.sheet, v.name) == (line.sheet, line.item)]
    built += [None] * bool(stage.study.row(Plant, line.item).size)
    terms = (bonus_terms(plan.study.stages, stage.study, line.item, each) for each in built)
    ends = {min(each.end, life) for each in terms if each.bonus and each.end >= own}
    return ends.pop() if len(ends) == 1 else None


def _revalued_purchase(purchase: Purchase, study: Study) -> Purchase:
    """A purchase on this study's terms.

    What serves the last stage is bought again for as long as the study's project lasts, at that stage's price.
    """
    settings, again = study.settings, purchase.replacement
    life = life_of(study, row_named(study, purchase.sheet, purchase.name))
    bought = [(each, each.time) for each in purchase.payments if each.time < settings.project_life - INSTANT]
    if again:
        bought += [(again, time) for time in purchase_times(study.calendar[-1], bought[-1][1] + life, life)]
    return purchase_of(settings, [payment(settings, replace(like, life=life), time) for like, time in bought], again)


def _revalued_stage(plan: Plan, stage: StagePlan, study: Study) -> StagePlan:
    start, purchases = stage.study.stage.start, [_revalued_purchase(each, study) for each in stage.purchases]
    costs = [CostLine(INVESTMENT, each.name, each.net, each.present_value, each.sheet) for each in purchases]
    for line in (line for line in stage.costs if line.category != INVESTMENT):
        until = _paid_until(plan, stage, line, study)
        costs.append(replace(line, end=until, present_value=line.amount * present_worth(study.settings, start, until)))
    return replace(stage, study=study, purchases=tuple(purchases), costs=tuple(costs))


def revalued(plan: Plan, base: Study) -> Plan:
    """The same plan, with every present value at the base's rate and life. Ask `why_not_valued` first."""
    study = plan.study.with_settings(discount_rate=base.settings.discount_rate, project_life=base.settings.project_life)
    stages = tuple(_revalued_stage(plan, *pair) for pair in zip(plan.stages, study.stages, strict=True))
    cost = sum(line.present_value for stage in stages for line in stage.costs)
    return replace(plan, study=study, stages=stages, life_cycle_cost=cost, bound=cost - plan.doubt)


def value_at(plan: Plan, base: Study) -> float | None:
    """The life-cycle cost of the plan, built and run as it is and at its own prices, at the base's rate and life.

    It takes no solve. None if the plan cannot be valued so: `why_not_valued` says why.
    """
    if comparable(plan.study, base):
        return plan.life_cycle_cost
    return None if why_not_valued(plan, base) else revalued(plan, base).life_cycle_cost


def yearly_mean(plan: Plan, figure: Callable[[StagePlan], float]) -> float:
    """A stage's figure as a mean over the project's years, not discounted."""
    return sum(figure(each) * (each.study.stage.years / plan.study.settings.project_life) for each in plan.stages)


def mean_co2(plan: Plan) -> float:
    """A plan's tonnes of CO2 a year, as a mean over the project's years."""
    return yearly_mean(plan, lambda stage: stage.co2)


def too_close(one: Plan, other: Plan) -> bool:
    """Whether the dearer of two plans might yet prove the cheaper: its bound lies under the other's cost."""
    cheaper, dearer = sorted((one, other), key=lambda plan: plan.life_cycle_cost)
    return one is not other and dearer.bound < cheaper.life_cycle_cost - 1e-9 * abs(cheaper.life_cycle_cost)
