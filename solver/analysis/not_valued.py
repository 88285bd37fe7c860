"""Why a plan's cost cannot be set beside the study's, as a sentence that can be kept in an Outcome."""

from solver.model.plan import Plan
from solver.results.valuation import NotValued, why_not_valued
from solver.study.study import Study
from solver.text.language import N_
from solver.text.messages import Message, message

_REASONS = {
    NotValued.CURRENCY: N_("It is in another currency."),
    NotValued.FIRST_YEAR: N_("Its project starts in another year."),
    NotValued.LATE_STAGE: N_("It has a stage that starts after the study's Project life is over."),
    NotValued.BONUS: N_("Its Bonus years end between the two project lives."),
}


def not_valued(plan: Plan, base: Study) -> Message | None:
    """Why the plan cannot be valued at the base's discount rate and project life. None if it can."""
    why = why_not_valued(plan, base)
    return message(_REASONS[why]) if why else None
