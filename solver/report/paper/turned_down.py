"""What was turned down, how close it came, and how much room the chosen options have."""

from collections.abc import Sequence

from solver.analysis.findings import Findings
from solver.analysis.thresholds import BreakEven
from solver.model.plan import Plan
from solver.report.blocks import Cell, Heading, Table, Text
from solver.report.pages.analyses.break_even import factor_of, own_unit_investment
from solver.report.pages.money.investments import money_of
from solver.report.paper.parts import (
    LONGEST_TABLE,
    SPARED,
    Exhibit,
    Part,
    detail,
    shortened,
    told,
    without_empty_columns,
)
from solver.report.paper.phrases import measures_text
from solver.report.words.break_evens import short_verdict, verdict
from solver.results.sources import own_rows
from solver.study.declaration import DISTRICT_HEAT, Equipment, Heating
from solver.study.study import Measure, same_row, sheet_of
from solver.text.formats import listed, number, percent, roughly
from solver.text.language import N_, _, named_alone, ngettext, sentences

_MOST_ROWS = 5  # of a table in the chapter; with more options, the whole table is left to the Appendix
_MOST_NAMED = 10
_FEW_HOMES = 0.1  # of a district
_TRIFLE = 0.001  # of the life-cycle cost
_NEAR = 0.2  # of a price
_FIXED = N_("Where an option also costs a fixed sum, that moves in step with the price shown.")
_THEN = N_(
    "A verdict tells how the option is taken at its break-even price. Prices are those of the year that it names."
)
_AT_ONCE = N_(
    "An option that can only be done bit by bit is here done at once, which may make it look cheaper than it is."
)


def _name(row: Measure, *, alone: bool = False) -> str:
    """For a sentence, or to stand `alone` in a cell. More of a plant that the town has is called a new one."""
    if isinstance(row, Heating):
        heating = named_alone(row.option) if alone else row.option
        return _("{heating} in {districts}").format(heating=heating, districts=row.district)
    return _("New {name}").format(name=row.name) if isinstance(row, Equipment) and row.size else row.name


def _own(plan: Plan, rows: Sequence[Measure]) -> set[int]:
    return own_rows(plan.study.draft, [(sheet_of(row).name, row.name) for row in rows])


def _paced(row: Measure) -> bool:
    return not isinstance(row, Equipment) and row.pace is not None


def _factor(found: BreakEven) -> float:
    """The multiple of its price up to which it pays, for sorting: a failed search comes below all the others."""
    factor = factor_of(found, found.price)
    return -1.0 if found.failure else float("inf") if factor is None else factor


def _for_few_homes(found: BreakEven) -> bool:
    return isinstance(found.row, Heating) and 0 < (found.price.share or 0) < _FEW_HOMES


def _nearest(words: str, found: Sequence[BreakEven]) -> str:
    """The sentence `words` on the first of the options that serves more than a few homes, and its verdict."""
    first = next((each for each in found if not _for_few_homes(each)), found[0])
    return sentences(words.format(option=_name(first.row)), short_verdict(first))


def _dearest_ban(plan: Plan, outside: Sequence[BreakEven]) -> str:
    """A sentence on the option that was ruled out at the highest cost, if that is worth a word."""
    banned = (each for each in outside if each.row.decision == "forbid" and not (_paced(each.row) or each.too_close))
    savings = {_name(each.row): -(each.cost_in or 0.0) for each in banned}
    if max(savings.values(), default=0.0) <= _TRIFLE * abs(plan.life_cycle_cost):
        return ""
    name = max(savings, key=savings.__getitem__)
    words = _("The study rules out {option}. Allowing it would save {amount}.")
    return words.format(option=name, amount=money_of(plan).text(savings[name]))


def _table(plan: Plan, title: str, found: Sequence[BreakEven], last: str, note: str) -> Table:
    """Its last column, headed `last`, is what the plan would cost more with each option decided the other way."""
    money, rows = money_of(plan), list[list[Cell]]()
    for each in found:
        (price, unit), factor = own_unit_investment(plan.study, each, quoted=True), factor_of(each, each.price)
        rows.append(
            [
                _name(each.row, alone=True),
                verdict(each, plain=True),
                f"{roughly(price)} {unit}",
                f"{roughly(price * factor)} {unit}" if factor else None,
                money.scaled(each.cost_out if each.chosen else each.cost_in),
            ]
        )
    headings = [
        *map(Heading, (_("Option"), _("Verdict"))),
        *(Heading(name, "", 0) for name in (_("Price"), _("Break-even price"))),
        money.heading(last),
    ]
    fixed = any(getattr(each.row, "fixed_investment", 0) for each in found)
    costed = any(row[-1] is not None for row in rows)
    note = sentences(note if costed else "", _(_THEN) if plan.study.later else "", _(_FIXED) if fixed else "")
    return without_empty_columns(Table(title, headings, rows, note))


def _cut(plan: Plan, table: Table, found: Sequence[BreakEven], most: int = LONGEST_TABLE) -> Table:
    return shortened(table, most, keep=_own(plan, [each.row for each in found]))


def _brief_table(plan: Plan, title: str, found: Sequence[BreakEven]) -> Table:
    """The nearest of many options, each with only the first sentence of its verdict."""
    rows = [[_name(each.row, alone=True), short_verdict(each)] for each in found]
    table = Table(title, [Heading(_("Option")), Heading(_("Verdict"))], rows)
    return table if len(rows) <= _MOST_ROWS + SPARED else _cut(plan, table, found, _MOST_ROWS)


def _outside(plan: Plan, outside: Sequence[BreakEven]) -> list[Part]:
    """On the options that are not in the plan, which come with the nearest first."""
    free, title = [each for each in outside if each.row.decision != "forbid"], _("Options that are not in the plan")
    if near := [each for each in free if _factor(each) > 0]:
        nearest = _nearest(_("Of the options turned down, {option} came closest."), near)
    else:
        nearest = _("None of these was kept out by its price alone.")
    words = sentences(nearest, _dearest_ban(plan, outside))
    note = _("The extra cost is what the life-cycle cost would rise by, were the option taken all the same.")
    note = sentences(note, _(_AT_ONCE) if any(_paced(each.row) for each in outside) else "")
    whole = Exhibit(words, _cut(plan, _table(plan, title, outside, _("Extra cost"), note), outside))
    if len(outside) <= _MOST_ROWS:
        return [whole]
    shown = [each for each in free if not _for_few_homes(each)] or free
    brief = Exhibit(words, _brief_table(plan, title, shown)) if shown else Text(words)
    banned = [each.row for each in outside if each.row.decision == "forbid"]
    return [brief, detail(whole), *_names_alone(plan, banned)]


def _inside(plan: Plan, inside: Sequence[BreakEven]) -> list[Part]:
    """On the options that are in the plan, which come with the nearest first."""
    words = _nearest(_("Of the options chosen, the one with the least room is {option}."), inside)
    note = _("What an option saves is what the life-cycle cost would rise by, were the plan made without it.")
    table = _table(plan, _("Options that are in the plan"), inside, _("It saves"), note)
    return told(Exhibit(words, _cut(plan, table, inside)))


def near_break_even(findings: Findings) -> str:
    """A sentence on the options that a small change in price would bring in or put out, if there are any."""
    found = (
        each for each in findings.break_evens or () if each.row.decision == "optimise" and not _for_few_homes(each)
    )
    near = sorted((each for each in found if abs(_factor(each) - 1) <= _NEAR), key=lambda each: abs(_factor(each) - 1))
    words = _("Get firm prices for {options}: a change of less than {share} would change the plan.")
    return words.format(options=listed((_name(each.row) for each in near), 4), share=percent(_NEAR)) if near else ""


def _named(rows: Sequence[Measure]) -> str:
    others = (_name(row) for row in rows if not isinstance(row, Heating))
    return measures_text(others, (row for row in rows if isinstance(row, Heating)), _MOST_NAMED)


def _names_alone(plan: Plan, rows: Sequence[Measure]) -> list[Part]:
    """A paragraph that names options which are not in the plan, and says nothing of their prices."""
    if len(rows) > _MOST_NAMED:  # the list is cut, so the planner's own come first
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


def _how_tested(plan: Plan, found: Sequence[BreakEven]) -> str:
    """What a verdict means. Empty without break-evens."""
    piped = plan.study.pipes and any(isinstance(e.row, Heating) and e.row.fuel == DISTRICT_HEAT for e in found)
    few = _("Heating for less than {share} of a district is left aside here.").format(share=percent(_FEW_HOMES))
    return sentences(
        _("A verdict says at what purchase price an option would just pay, with all else as it is.") if found else "",
        _("For district heat that is the price of connecting the buildings, without the pipes in the street.")
        if piped
        else "",
        few if any(map(_for_few_homes, found)) else "",
    )


def turned_down(findings: Findings) -> list[Part]:
    """The chapter. Without break-evens it only names the options."""
    if (plan := findings.plan) is None or not (options := plan.study.measures):
        return []
    left = [row for row in options if not plan.includes(row)]
    found = findings.break_evens or ()
    outside = sorted((each for each in found if not each.chosen), key=_factor, reverse=True)
    inside = sorted((each for each in found if each.chosen), key=lambda each: (bool(each.failure), _factor(each)))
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
    return [
        Text(sentences(opening.format(count=number(count), taken=number(taken)), _how_tested(plan, found))),
        *(_outside(plan, outside) if outside else ()),
        *_names_alone(plan, [row for row in left if not any(same_row(each.row, row) for each in outside)]),
        *(_inside(plan, inside) if inside else ()),
    ]


def break_evens_alone(findings: Findings) -> list[Part]:
    """As a part of another chapter, where the break-evens are not of the recommended plan."""
    return [Text(_("Break-even prices"), "heading"), *turned_down(findings)] if findings.break_evens else []
