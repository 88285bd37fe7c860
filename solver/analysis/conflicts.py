"""Why no one plan can meet all futures."""

from itertools import combinations

from solver.analysis.batch import Batch
from solver.analysis.optimum import run_model
from solver.analysis.solving import NOT_RUN, Variant, Why, attempt_explained
from solver.analysis.stress import hold
from solver.engine.control import Control
from solver.model.build import Question
from solver.study.study import Future, Study
from solver.text.language import N_
from solver.text.messages import message, quoted_names

_STAGE = "Finding the futures that conflict"
_MOST_PAIRS = 28


def _conflict(study: Study, futures: tuple[Future, ...], control: Control) -> bool:
    """Whether no one plan can serve all of these futures."""
    any_plan = study.with_settings(gap=100.0, caution=0.0)
    return run_model(Question(any_plan, futures), control)[1].status == "infeasible"


def _smallest_groups(study: Study, futures: tuple[Future, ...], batch: Batch) -> list[tuple[Future, ...]]:
    """Each pair that conflicts; or else one group that conflicts, and would not without any one of its futures."""
    pairs: list[tuple[Future, ...]] = list(combinations(futures, 2))
    if 1 < len(pairs) <= _MOST_PAIRS:
        found = batch.run(_STAGE, _conflict, [(study, pair) for pair in pairs])
        if any(found):
            return [pair for pair, conflicts in zip(pairs, found, strict=True) if conflicts]
        if len(futures) == 3:
            return [futures]
    group = futures
    for future in futures:
        if batch.control.stopped:
            break
        rest = tuple(each for each in group if each is not future)
        if len(rest) > 1 and batch.run(_STAGE, _conflict, [(study, rest)])[0]:
            group = rest
    return [group]


def why_no_common_plan(study: Study, futures: tuple[Future, ...], batch: Batch) -> Why:
    """Sentences that name the futures which have no plan, or which conflict, and say what to do."""
    lines: Why = (message(N_("No one plan can meet all the futures.")),)
    found = batch.run(_STAGE, attempt_explained, [(Variant(each.study),) for each in futures])
    alone = {each.name: outcome or NOT_RUN for each, outcome in zip(futures, found, strict=True)}
    if impossible := [name for name, outcome in alone.items() if outcome.status == "infeasible"]:
        for name in impossible:
            lines += (message(N_('The future "{name}" has no plan, even on its own.'), name=name), *alone[name].why[1:])
        return lines
    groups = _smallest_groups(study, futures, batch)
    if batch.control.stopped or not all(outcome.plan for outcome in alone.values()):
        return (*lines, message(N_("The search for the futures that conflict did not finish.")))
    conflict = N_("The futures {names} conflict: each has a plan, but no plan serves them together.")
    lines += tuple(message(conflict, names=quoted_names((each.name for each in group), None)) for group in groups)
    first, second = groups[0][:2]
    if len(groups[0]) == 2 and (plan := alone[first.name].plan):
        trial = hold(Variant(second.study, held=plan.held(study.settings.commit_until)), True, batch.control.quiet())
        if trial.status == "infeasible":
            example = N_('For example, with the best plan for "{first}" held in "{second}":')
            lines += (message(example, first=first.name, second=second.name), *trial.why)
    if study.later:
        advice = N_(
            "Ease a limit in one of them, or take one out of the sheet Futures, or set an earlier Commit until."
        )
    else:
        advice = N_("Ease a limit in one of them, or take one out of the sheet Futures.")
    return (*lines, message(advice))
