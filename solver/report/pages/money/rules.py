"""What the rules cost: which limits bind, and what one unit more of room would be worth."""

from collections.abc import Sequence

from solver.model.plan import Plan
from solver.report.blocks import Block, Cell, Heading, Table, Text
from solver.report.pages.money.investments import money_of
from solver.report.words.amounts import Money, stage_name
from solver.report.words.rules import binding_text, limit_label, price_text, step_saving, step_text, worth_text
from solver.results.rules import Rule, has_whole_choices, rules_of
from solver.text.language import _, sentences


def easing_table(rules: Sequence[Rule], money: Money, title: str = "", *, plain: bool = False) -> Table:
    """What easing each rule would save, with a row for each stage in which it binds."""
    binding, rows = [each for rule in rules for each in rule.binding], list[list[Cell]]()
    priced = any(each.as_price for each in binding)
    for each in binding:
        saved = step_saving(each, money)
        rows.append(
            [
                limit_label(each.limit, each.fuel, plain=plain), stage_name(each.stage), step_text(each, money),
                _("not known") if saved is None else saved, *[price_text(each) or None] * priced,
            ]
        )  # fmt: skip
    headings = [
        Heading(_("Limit")), Heading(_("Stage")), Heading(_("Eased by")), Heading(_("Saves"), money.currency, 0),
        *[Heading(_("Acts as"))] * priced,
    ]  # fmt: skip
    note = sentences(
        _("The saving is in life-cycle cost, with the limit eased in that stage alone."),
        _("Where a small step saves nothing, a larger one may.") if any(each.worth == 0 for each in binding) else "",
    )
    return Table(title, headings, rows, note)


def rule_blocks(plan: Plan) -> list[Block]:
    """The Summary's part on what the rules cost. Empty if there are none but limits on fuels that are not reached."""
    rules, money = rules_of(plan), money_of(plan)
    if not any(rule.binding or not rule.fuel for rule in rules):
        return []
    binding = [rule for rule in rules if rule.binding]
    blocks: list[Block] = [Text(_("What the rules cost"), "heading")]
    if len(plan.stages) == 1:
        blocks += [Text(worth_text(rule, money)) for rule in binding]
    elif binding:
        blocks += [Text(sentences(*map(binding_text, binding))), easing_table(binding, money)]
    closing = [binding_text(rule) for rule in rules if not rule.binding]
    if any(map(has_whole_choices, plan.study.stages)):
        closing.append(
            _(
                "A limit can also decide a yes-or-no choice, such as a whole retrofit, even where it does not bind. "
                "What that costs is not counted here: ease the limit in What if to see."
            )
        )
    return [*blocks, Text(sentences(*closing))] if closing else blocks
