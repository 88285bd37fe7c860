"""The page of a What if."""

from dataclasses import replace

from solver.analysis.not_valued import not_valued
from solver.analysis.what_if import WhatIf
from solver.model.plan import Plan
from solver.report.blocks import Block, Cell, Chart, Heading, Section, Series, Table, Text
from solver.report.colours import GRID, colours
from solver.report.pages.analyses.comparisons import PURCHASE, comparison_table
from solver.report.pages.money.investments import money_of
from solver.report.words.amounts import Money
from solver.report.words.changes import changes_text
from solver.report.words.differences import plan_text
from solver.report.words.shifts import cost_shift_text, shift_sentences
from solver.report.words.years import study_terms
from solver.results.valuation import comparable, too_close, value_at, yearly_mean
from solver.study.study import Study
from solver.text.language import _, sentences

_IN_VIEW = 6  # changes; the smaller ones are in a table


def _against_last(more: float, money: Money) -> str:
    if more == 0:
        return _("This costs the same as the last What if.")
    if more > 0:
        return _("This costs {amount} more than the last What if.").format(amount=money.text(more))
    return _("This costs {amount} less than the last What if.").format(amount=money.text(-more))


def _against(after: Plan, before: Plan, terms: Study, *, last: bool) -> str:
    """Sentences on how the cost of `after` differs from that of `before`: the `last` What if, or the study's plan."""
    alike = comparable(after.study, before.study)
    now, then = (plan.life_cycle_cost if alike else value_at(plan, terms) for plan in (after, before))
    if now is None:
        words = (
            _("The cost of this plan cannot be compared with that of the last What if.")
            if last
            else _("The cost of this plan cannot be compared with that of the study's plan.")
        )
        return sentences(words, str(not_valued(after, terms)))
    if then is None:
        return sentences(
            _("The cost of the last What if cannot be compared with that of this plan."),
            str(not_valued(before, terms)),
        )
    more = 0.0 if abs(now - then) <= 1e-8 * abs(then) else now - then
    valued = _("Both are valued at {terms}.").format(terms=study_terms(after.study if alike else terms))
    return sentences(
        (_against_last if last else cost_shift_text)(more, money_of(after)),
        "" if alike and comparable(after.study, terms) else valued,
        _("That is too close to call.") if more and alike and too_close(before, after) else "",
    )


def _yearly_gwh(plan: Plan) -> dict[str, float]:
    def of(name: str) -> float:
        return yearly_mean(plan, lambda stage: stage.energy(stage.output.get(name, stage.purchase * 0)))

    made = {name: of(name) for stage in plan.stages for name in stage.output}
    made[_(PURCHASE)] = yearly_mean(plan, lambda stage: stage.electricity_bought)
    return {name: mwh / 1000 for name, mwh in made.items()}


def _what_moves(before: Plan, after: Plan) -> list[Block]:
    then, now = _yearly_gwh(before), _yearly_gwh(after)
    moved = {name: gwh for name in now | then if abs(gwh := now.get(name, 0.0) - then.get(name, 0.0)) > 1e-3}
    label = (
        _("Change in main output (GWh/year, on average)")
        if after.study.later
        else _("Change in main output (GWh/year)")
    )
    own = colours(after.study) | colours(before.study) | {_(PURCHASE): GRID}
    series = [
        Series(name, [gwh if each == name else None for each in moved], own[name], in_legend=False)
        for name, gwh in moved.items()
    ]
    return [Chart("bars", _("What runs more, and what less"), "", label, series, list(moved))] if moved else []


def _alike(before: Cell, after: Cell, more: Cell) -> bool:
    return before == after or (isinstance(more, float) and isinstance(after, float) and abs(more) <= 1e-6 * abs(after))


def what_if_section(base: Plan | None, tried: WhatIf) -> Section:
    """What changes against the study's plan, largest first; against the last What if, if the study has none."""
    study, outcome, last = tried.study, tried.outcome, tried.last
    after, before = outcome.plan, base or last
    changed = Text(_("Changed: {changes}.").format(changes=changes_text(study, tried.changes)))
    if after is None:
        return Section(
            _("What if"), [*[changed] * tried.answered, *(Text(each, "warning") for each in outcome.reasons)]
        )
    blocks: list[Block] = []
    if after.status != "optimal":
        blocks.append(Text(_("The run ended early, so this plan is not proven the cheapest."), "warning"))
    cost = {"cost": money_of(after).text(after.life_cycle_cost), "terms": study_terms(after.study)}
    if before is None:
        blocks += [changed, Text(plan_text(after))]
        return Section(
            _("What if"), [Text(_("The life-cycle cost is {cost} at {terms}.").format(**cost), "headline"), *blocks]
        )
    largest, *rest = shift_sentences(before, after)
    opening = [Text(sentences(largest, _against(after, before, study, last=base is None)), "headline")]
    opening += map(Text, rest[:_IN_VIEW])
    blocks.append(Text(sentences(changed.text, _against(after, last, study, last=True) if last and base else "")))
    if smaller := rest[_IN_VIEW:]:
        blocks.append(Table(_("Smaller changes"), [Heading(_("Change"))], [[each] for each in smaller]))
    if not comparable(after.study, study):
        words = _("On its own terms it costs {cost} at {terms}. That sum cannot be set against the study's.")
        blocks.append(Text(words.format(**cost)))
    terms = after.study if comparable(after.study, before.study) else study
    if before.study.settings.currency == after.study.settings.currency:
        table = comparison_table("", (_("Before"), _("Now")), before, after, terms)
        same = [at for at, (_name, *figures) in enumerate(table.rows) if _alike(*figures)]
        blocks.append(replace(table, for_sheet=same))
    return Section(_("What if"), [*opening, *blocks, *_what_moves(before, after)])
