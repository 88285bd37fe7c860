"""What was turned down, how close it came, and how much room the chosen options have."""

from collections import defaultdict
from collections.abc import Sequence

from solver.analysis.findings import Findings
from solver.analysis.thresholds import BreakEven
from solver.model.plan import Plan
from solver.report.blocks import Cell, Heading, Table, Text
from solver.report.pages.analyses.break_even import (
    factor_of,
    own_unit_investment,
)
from solver.report.pages.money.investments import money_of
from solver.report.paper.parts import Exhibit, Part, in_brief, shortened, told
from solver.report.words.break_evens import verdict
from solver.results.measures import option_name
from solver.results.sources import own_rows
from solver.study.declaration import Equipment, Heating
from solver.study.study import Measure, same_row, sheet_of
from solver.text.formats import listed, number, percent, rounded
from solver.text.language import N_, _, ngettext, sentences

_MOST_ROWS = 5
_NEAR = 0.2  # of a price
_FIXED = N_("Where an option also costs a fixed sum, that moves in step with the price shown.")
_THEN = N_(
    "A verdict tells how the option is taken at its break-even price. Prices are those of the year that it names."
)
_AT_ONCE = N_(
    "An option that can only be done bit by bit is here done at once, which may make it look cheaper than it is."
)


def _name(row: Measure) -> str:
    """What exists today is not what was turned down."""
    if isinstance(row, Heating):
        return _("{heating} in {districts}").format(heating=option_name(row), districts=row.district)
    return _("New {name}").format(name=row.name) if isinstance(row, Equipment) and row.size else row.name


def _own(plan: Plan, rows: Sequence[Measure]) -> set[int]:
    return own_rows(plan.study.draft, [(sheet_of(row).name, row.name) for row in rows])


def _paced(row: Measure) -> bool:
    return not isinstance(row, Equipment) and row.pace is not None


def _factor(found: BreakEven) -> float:
    factor = factor_of(found, found.price)
    return -1.0 if found.failure else float("inf") if factor is None else factor


def _told(words: str, found: BreakEven) -> str:
    return sentences(words.format(option=_name(found.row)), verdict(found, plain=True))


def _left_out(findings: Findings) -> list[BreakEven]:
    return sorted((each for each in findings.break_evens or () if not each.chosen), key=_factor, reverse=True)


def _nearest_miss(findings: Findings) -> str:
    """A sentence on the option that came closest to being in the plan, if any did."""
    free = [each for each in _left_out(findings) if each.row.decision != "forbid" and _factor(each) > 0]
    return _told(_("Of the options turned down, {option} came closest."), free[0]) if free else ""


def _dearest_ban(plan: Plan, outside: Sequence[BreakEven]) -> str:
    savings = {
        _name(each.row): -each.cost_in
        for each in outside
        if each.row.decision == "forbid"
        and not _paced(each.row)
        and not each.too_close
        and each.cost_in
        and each.cost_in < 0
    }
    if not savings:
        return ""
    name = max(savings, key=savings.__getitem__)
    return _("{option} was ruled out beforehand. Allowing it would save {amount}.").format(
        option=name, amount=money_of(plan).text(savings[name])
    )


def _table(plan: Plan, title: str, found: Sequence[BreakEven], last: str, note: str) -> tuple[Table, set[int]]:
    """With the numbers of the planner's own rows."""
    money, rows = money_of(plan), list[list[Cell]]()
    for each in found:
        (price, unit), factor = own_unit_investment(plan.study, each, quoted=True), factor_of(each, each.price)
        rows.append(
            [
                _name(each.row),
                verdict(each, plain=True),
                f"{rounded(price)} {unit}",
                f"{rounded(price * factor)} {unit}" if factor else None,
                money.scaled(each.cost_out if each.chosen else each.cost_in),
            ]
        )
    headings = [
        Heading(_("Option")),
        Heading(_("Verdict")),
        Heading(_("Price"), "", 0),
        Heading(_("Break-even price"), "", 0),
    ]
    fixed = any(getattr(each.row, "fixed_investment", 0) for each in found)
    costed = any(row[-1] is not None for row in rows)
    table = Table(
        title,
        [*headings, *[money.heading(last)] * costed],
        [row[: 4 + costed] for row in rows],
        sentences(note if costed else "", _(_THEN) if plan.study.later else "", _(_FIXED) if fixed else ""),
    )
    return table, _own(plan, [each.row for each in found])


def near_break_even(findings: Findings) -> str:
    """A sentence on the options that a small change in price would bring in or put out, if there are any."""
    found = (each for each in findings.break_evens or () if each.row.decision not in ("force", "forbid"))
    near = sorted((each for each in found if abs(_factor(each) - 1) <= _NEAR), key=lambda each: abs(_factor(each) - 1))
    words = _("Get firm prices for {options}: a change of less than {share} would change the plan.")
    return words.format(options=listed((_name(each.row) for each in near), 4), share=percent(_NEAR)) if near else ""


def _named(rows: Sequence[Measure]) -> str:
    """A way of heating is named once, with its districts."""
    ways: dict[str, list[str]] = defaultdict(list)
    for row in (row for row in rows if isinstance(row, Heating)):
        ways[option_name(row)].append(row.district)
    others = listed((_name(row) for row in rows if not isinstance(row, Heating)), 2 * _MOST_ROWS)
    return "; ".join(
        filter(
            None,
            (
                others,
                *(
                    _("{heating} in {districts}").format(heating=way, districts=listed(where, 3))
                    for way, where in ways.items()
                ),
            ),
        )
    )


def _names_alone(plan: Plan, rows: Sequence[Measure]) -> list[Part]:
    if len(rows) > 2 * _MOST_ROWS:  # the list is cut, so the planner's own come first
        own = _own(plan, rows)
        rows = [rows[at] for at in sorted(range(len(rows)), key=lambda at: at not in own)]
    free, out = ([row for row in rows if (row.decision == "forbid") == banned] for banned in (False, True))
    words = sentences(
        _("Studied, but not part of the plan: {options}.").format(options=_named(free)) if free else "",
        ngettext(
            "How close it came has not been worked out for this report.",
            "How close they came has not been worked out for this report.",
            len(free),
        )
        if free
        else "",
        _("Ruled out beforehand: {options}.").format(options=_named(out)) if out else "",
    )
    return [Text(words)] if words else []


def turned_down(findings: Findings) -> list[Part]:
    """The chapter. Without break-evens it only names the options."""
    if (plan := findings.plan) is None or not (options := plan.study.measures):
        return []
    left = [row for row in options if not plan.includes(row)]
    found, outside = findings.break_evens or (), _left_out(findings)
    count, taken = len(options), len(options) - len(left)
    if taken:
        opening = ngettext(
            "The study has {count} option to invest in, and the plan takes {taken}.",
            "The study has {count} options to invest in, and the plan takes {taken}.",
            count,
        )
    else:
        opening = ngettext(
            "The study has {count} option to invest in, and the plan takes none.",
            "The study has {count} options to invest in, and the plan takes none.",
            count,
        )
    meaning = _("An option's break-even price is the price at which it would just pay, with all else as it is.")
    parts: list[Part] = [
        Text(sentences(opening.format(count=number(count), taken=number(taken)), meaning if found else ""))
    ]
    if outside:
        words = sentences(
            _nearest_miss(findings) or _("None of these was kept out by its price alone."), _dearest_ban(plan, outside)
        )
        note = _("The extra cost is what the life-cycle cost would rise by, were the option taken all the same.")
        note = sentences(note, _(_AT_ONCE) if any(_paced(each.row) for each in outside) else "")
        table, own = _table(plan, _("Options that are not in the plan"), outside, _("Extra cost"), note)
        parts += in_brief(words, table, _MOST_ROWS, keep=own)
    parts += _names_alone(plan, [row for row in left if not any(same_row(each.row, row) for each in outside)])
    if inside := sorted((each for each in found if each.chosen), key=lambda each: (bool(each.failure), _factor(each))):
        words = _told(_("Of the options chosen, the one with the least room is {option}."), inside[0])
        note = _("What an option saves is what the life-cycle cost would rise by, were the plan made without it.")
        table, own = _table(plan, _("Options that are in the plan"), inside, _("It saves"), note)
        parts += told(Exhibit(words, shortened(table, keep=own)))
    return parts


def break_evens_alone(findings: Findings) -> list[Part]:
    """As a part of another chapter, where the break-evens are not of the recommended plan."""
    return [Text(_("Break-even prices"), "heading"), *turned_down(findings)] if findings.break_evens else []
