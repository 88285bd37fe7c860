"""A change in a planner's words: "electricity 50% dearer" for `Tariff/*/*=*1.5`.

Our own words come in pairs: to stand inside a sentence, and to open one or a cell.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from solver.report.words.column_nouns import column_noun
from solver.report.words.names import unit_text
from solver.results.change_meanings import Effect, Meaning, meaning_of
from solver.study import declaration as d
from solver.study.changes import Change
from solver.study.declaration import EVERY
from solver.study.study import Study
from solver.text.calendar import month_of
from solver.text.formats import exact, month_name, with_percent_sign
from solver.text.language import N_, _, named

_ANY_ROW = (N_("every row"), N_("Every row"))
_EVERY_ROW = {
    d.FUELS: (N_("every fuel"), N_("Every fuel")),
    d.PLANTS: (N_("every plant"), N_("Every plant")),
    d.STORAGE: (N_("every store"), N_("Every store")),
    d.RETROFITS: (N_("every retrofit"), N_("Every retrofit")),
    d.BUILDINGS: (N_("every building"), N_("Every building")),
    d.DISTRICTS: (N_("every district"), N_("Every district")),
    d.HEATING: (N_("every way of heating"), N_("Every way of heating")),
    d.PIPES: (N_("every pipe"), N_("Every pipe")),
    d.DEMAND_CHARGES: (N_("every demand charge"), N_("Every demand charge")),
    d.PERIOD_RULES: (N_("every period"), N_("Every period")),
}
_OVER_TIME = {
    "Price": (N_("electricity"), N_("Electricity")),
    "Export price": (N_("the price of sold electricity"), N_("The price of sold electricity")),
    "Heat": (N_("the heat load"), N_("The heat load")),
    "Electricity": (N_("the electric load"), N_("The electric load")),
    "Max load": (N_("the highest electric load"), N_("The highest electric load")),
}
_BY_PERIOD = {
    d.TARIFF: _OVER_TIME["Price"],
    d.EXPORT_PRICE: _OVER_TIME["Export price"],
    d.ELECTRIC_LOAD: _OVER_TIME["Electricity"],
    d.HEAT_LOAD: _OVER_TIME["Heat"],
    d.HOURS: (N_("the hours"), N_("The hours")),
}
_SWITCHES = {
    ("Heat dumping", Effect.SWITCHED_ON): (N_("heat may be dumped"), N_("Heat may be dumped")),
    ("Heat dumping", Effect.SWITCHED_OFF): (N_("no heat may be dumped"), N_("No heat may be dumped")),
    ("Spare plant", Effect.SWITCHED_ON): (
        N_("the heat peak met with one unit out"),
        N_("The heat peak met with one unit out"),
    ),
    ("Spare plant", Effect.SWITCHED_OFF): (N_("no spare plant needed"), N_("No spare plant needed")),
}
_ROW_SWITCHES = {
    ("May close", Effect.SWITCHED_ON): N_("{row} may close"),
    ("May close", Effect.SWITCHED_OFF): N_("{row} may not close"),
    ("Bypass", Effect.SWITCHED_ON): N_("{row} with a bypass"),
    ("Bypass", Effect.SWITCHED_OFF): N_("{row} without a bypass"),
}
_OF_ROW = {
    Effect.FORCED: N_("{row} forced"),
    Effect.RULED_OUT: N_("{row} ruled out"),
    Effect.FREED: N_("{row} free to be chosen"),
    Effect.NOT_ON_OFFER: N_("{row} not on offer"),
}
_TO_TEXT = {
    Effect.BLANK: N_("{subject} left blank"),
    Effect.TYPED_AMOUNT: N_("{subject} at {value}"),
    Effect.PROFILE: N_('{subject} following the profile "{value}"'),
    Effect.SET: N_("{subject} set to {value}"),
}


@dataclass(frozen=True)
class _Subject:
    words: str
    bought: bool = False  # a thing that gets dearer, and not a figure that gets higher


def _form(forms: tuple[str, str], opening: bool, **blanks: str) -> str:
    return _(forms[opening]).format(**blanks)


def _row(found: Meaning, opening: bool) -> str:
    return _form(_EVERY_ROW.get(found.sheet, _ANY_ROW), opening) if found.row is None else named(found.row)


def _over_time(found: Meaning) -> bool:
    return found.sheet.monthly or found.sheet is d.HOURLY


def _subject(found: Meaning, opening: bool) -> _Subject:
    """What a change is of, such as `the price of sold electricity`."""
    sheet, column, the = found.sheet, found.column, (N_("the {noun}"), N_("The {noun}"))
    name = column.name if column else found.change.column or found.change.row
    if _over_time(found):
        if column is None:
            return _Subject(
                _form((N_('the profile "{name}"'), N_('The profile "{name}"')), opening, name=found.change.column)
            )
        if column is d.PERIOD_TEMPERATURE:
            return _Subject(_form(the, opening, noun=found.change.column))
        if column is sheet.period_column:
            return _Subject(_form(_BY_PERIOD[sheet], opening), sheet is d.TARIFF)
        return _Subject(_form(_OVER_TIME.get(name, the), opening, noun=column_noun(name)), name == "Price")
    if sheet is d.SETTINGS:
        return _Subject(_form(the, opening, noun=column_noun(name)))
    if sheet is d.OUTLOOK and column is None:
        return _Subject(
            _form(
                (N_("the outlook for {row} in {year}"), N_("The outlook for {row} in {year}")),
                opening,
                row=_row(found, False),
                year=name,
            )
        )
    if sheet is d.DEMAND_CHARGES and name == "Charge":
        return _Subject(
            _form((N_("the demand charge {row}"), N_("The demand charge {row}")), opening, row=found.row)
            if found.row
            else _row(found, opening)
        )
    if name == "Investment" or (sheet is d.FUELS and name == "Price"):
        return _Subject(_row(found, opening), bought=True)
    return _Subject(
        _form(
            (N_("the {noun} of {row}"), N_("The {noun} of {row}")),
            opening,
            noun=column_noun(name),
            row=_row(found, False),
        )
    )


def _narrowed(words: str, found: Meaning) -> str:
    """The words with the period and month that the change holds for; or, for an Investment, with "to build" added."""
    column, period = found.column, found.change.column
    if not _over_time(found):
        return _("{change} to build").format(change=words) if column and column.name == "Investment" else words
    if column and column is found.sheet.period_column and period.strip() != EVERY:
        words = _("{change} in the period {period}").format(change=words, period=period)
    month = month_of(found.change.row)
    return _("{change} in {month}").format(change=words, month=month_name(month)) if month else words


def _scaled(factor: float, subject: _Subject) -> str:
    bought = subject.bought
    if factor < 0:
        words = _("{subject} multiplied by {factor}")
    elif factor == 0:
        words = _("{subject} free") if bought else _("{subject} at zero")
    elif factor < 1:
        words = _("{subject} {share} cheaper") if bought else _("{subject} {share} lower")
    elif factor == 1:
        words = _("{subject} unchanged")
    elif factor < 2:
        words = _("{subject} {share} dearer") if bought else _("{subject} {share} higher")
    elif factor == 2:
        words = _("{subject} twice as dear") if bought else _("{subject} twice as high")
    else:
        words = _("{subject} {factor} times as dear") if bought else _("{subject} {factor} times as high")
    share = with_percent_sign(exact(round(abs(factor - 1) * 100, 6)))
    return words.format(subject=subject.words, factor=exact(factor), share=share)


def _worded(found: Meaning, opening: bool) -> str:
    effect, name = found.effect, found.column.name if found.column else ""
    if words := _OF_ROW.get(effect) or _ROW_SWITCHES.get((name, effect)):
        return _(words).format(row=_row(found, opening))
    if forms := _SWITCHES.get((name, effect)):
        return _form(forms, opening)
    subject = _subject(found, opening)
    match effect:
        case Effect.NO_NEW:
            return _form((N_("no new {row}"), N_("No new {row}")), opening, row=_row(found, False))
        case Effect.OTHER_HOURS:
            return _form(
                (N_('the hours of the sheet "{name}"'), N_('The hours of the sheet "{name}"')),
                opening,
                name=found.text or d.HOURLY.name,
            )
        case Effect.LIFTED:
            return _form((N_("no {noun}"), N_("No {noun}")), opening, noun=column_noun(name))
        case Effect.BLANK if subject.bought:
            words = _form(
                (N_("the price of {subject} left blank"), N_("The price of {subject} left blank")),
                opening,
                subject=_subject(found, False).words,
            )
        case Effect.SCALED:
            words = _scaled(found.amount, subject)
        case Effect.AMOUNT:
            amount = f"{exact(found.amount)}{'' if found.text.startswith('%') else ' '}{unit_text(found.text)}".strip()
            words = _("{subject} at {value}").format(subject=subject.words, value=amount)
        case _:
            words = _(_TO_TEXT[effect]).format(subject=subject.words, value=found.text)
    return _narrowed(words, found)


def change_text(study: Study, change: Change | str, *, opening: bool = False) -> str:
    """One change as a label, for inside a sentence or its `opening`. One that names no cell stays as typed."""
    found = meaning_of(study, change)
    return _worded(found, opening) if found else str(change)


def changes_text(study: Study, changes: Iterable[Change | str], *, opening: bool = False) -> str:
    """Several changes as a list of labels."""
    return "; ".join(change_text(study, each, opening=opening and not at) for at, each in enumerate(changes))


def cell_label(study: Study, cell: Change) -> str:
    """What a change is of, whatever its value: for a chart's axis."""
    found = meaning_of(study, cell)
    return _narrowed(_subject(found, True).words, found) if found else cell.target
