"""What could change the answer: one plan for many futures."""

from dataclasses import replace

from solver.analysis.findings import Findings
from solver.analysis.robust import Robust
from solver.report.blocks import Cell, Heading, Table, Text
from solver.report.pages.analyses.robust import rivals_table, robust_money, waiting_table
from solver.report.pages.analyses.scenarios import NOT_SOLVED
from solver.report.paper.parts import Exhibit, Part, shortened, told
from solver.report.paper.phrases import advice
from solver.report.paper.scenarios import safe_measures
from solver.report.words.amounts import Money
from solver.report.words.changes import changes_text
from solver.report.words.robust import buys_text, steering_text
from solver.study.declaration import BASE
from solver.study.scenarios import scenarios_of
from solver.study.study import Study
from solver.text.formats import exact, number, with_percent_sign
from solver.text.language import _, ngettext, sentences
from solver.text.messages import quoted_names


def _futures_table(study: Study, robust: Robust, money: Money) -> Exhibit:
    changes = scenarios_of(study.draft)
    rows: list[list[Cell]] = [
        [
            each.name,
            changes_text(study, changes.get(each.name, ()), opening=True) or _("The study's own figures"),
            each.probability * 100,
            money.scaled(each.plan.life_cycle_cost),
            _(NOT_SOLVED) if each.own_best is None else money.scaled(each.own_best),
        ]
        for each in robust.futures
    ]
    headings = [
        *map(Heading, (_("Future"), _("What is different"))),
        Heading(_("Probability"), "%", 0),
        *map(money.heading, (_("The one plan"), _("Best plan there"))),
    ]
    worst = max(robust.futures, key=lambda each: each.regret or 0.0)
    words = [
        _("Weighed by the probabilities, the one plan costs {cost}.").format(cost=money.text(robust.expected_cost))
    ]
    if worst.regret and all(each.own.status == "optimal" for each in robust.futures):
        knowing = _('Knowing the future beforehand would save at most {amount}, in "{future}".')
        words.append(knowing.format(amount=money.text(worst.regret), future=worst.name))
    if robust.caution:
        caution = _("It was chosen with an extra weight of {share} on the dearest future, for caution.")
        words.append(caution.format(share=with_percent_sign(exact(robust.caution * 100))))
    note = _("Life-cycle costs.")
    if unsettled := [each.name for each in robust.futures if not each.settled]:
        note = sentences(
            note, _("In {futures} the plan may cost less than is shown.").format(futures=quoted_names(unsettled, 5))
        )
    return Exhibit(sentences(*words), Table(_("The one plan in each future"), headings, rows, note))


def many_futures(findings: Findings, robust: Robust) -> list[Part]:
    """The one plan, whether or not it is the one that the report recommends."""
    plan, until, count, money = robust.future().plan, robust.commit_until, len(robust.futures), robust_money(robust)
    sought = ngettext(
        "One plan was sought that serves {count} future at once.",
        "One plan was sought that serves {count} futures at once.",
        count,
    )
    if findings.future:
        which = _("It is the plan of this report.")
        base = _('The base plan is the cheapest if the study\'s own figures, called "{name}", come true.')
    else:
        which = sentences(_("It is as follows."), *advice(plan))
        base = _(
            'The base plan is the cheapest if the study\'s own figures, called "{name}", come true, and is the plan '
            "that this report recommends."
        )
    opening = sentences(
        sought.format(count=number(count)),
        which,
        base.format(name=BASE),
        "" if findings.future else steering_text(robust, money),  # else the Recommendation says it
        "" if robust.proven else _("The calculation ended early, so the one plan is not proven the best."),
    )
    parts: list[Part] = [Text(_("One plan for many futures"), "heading"), Text(opening)]
    if until is not None:
        words = _("Only the steps up to {year} need be decided now. The later ones can follow the future that comes.")
        table = shortened(replace(waiting_table(robust, until), note=""))
        parts += told(Exhibit(words.format(year=round(until)), table))
    parts.append(_futures_table(findings.study, robust, money))
    if rivals := rivals_table(robust):
        note = _("Life-cycle costs, with each plan kept and run as cheaply as it can be in each future.")
        words = buys_text(robust, money, plain=True) or _(
            "Each row is one plan, and each column a future that it may meet."
        )
        parts += told(Exhibit(words, replace(rivals, title=_("Each plan in each future"), note=note)))
    return parts if findings.scenarios else [*parts, *safe_measures(findings)]
