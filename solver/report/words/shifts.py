"""What changes from one plan to another, a sentence for each change."""

from solver.model.plan import Plan
from solver.report.words.amounts import Money
from solver.report.words.names import size_text
from solver.results.shifts import Shift, ShiftKind, shifts_between
from solver.text.formats import listed, percent, rounded
from solver.text.language import N_, Nn_, _, ngettext

_NAMED = 3
_OF_DISTRICTS = {
    ShiftKind.LOSES_NETWORK: Nn_("{names} loses its network.", "{names} lose their network."),
    ShiftKind.GETS_NETWORK: Nn_("{names} gets a network.", "{names} get a network."),
    ShiftKind.OTHER_HEATING: Nn_(
        "{names} has {after} instead of {before}.", "{names} have {after} instead of {before}."
    ),
    ShiftKind.HEATING_YEAR: Nn_(
        "{names} starts to change its heating in {after} instead of {before}.",
        "{names} start to change their heating in {after} instead of {before}.",
    ),
    ShiftKind.HEATING_SHARE: Nn_(
        "{names} has {heating} for {after} instead of {before}.",
        "{names} have {heating} for {after} instead of {before}.",
    ),
    ShiftKind.HEATING_MIX: Nn_(
        "{names} ends up with the same main heating, by other steps.",
        "{names} end up with the same main heating, by other steps.",
    ),
}
# No verb agrees with a row's name, which may be a plural such as "Heat pumps".
_OF_ROWS = {
    ShiftKind.BUILT: N_("The plan adds {after} of {names}."),
    ShiftKind.NOT_BUILT: N_("The plan no longer builds {names}."),
    ShiftKind.RESIZED: N_("The plan builds {after} of {names} instead of {before}."),
    ShiftKind.BUILT_YEAR: N_("The plan first builds {names} in {year} instead of {before}."),
    ShiftKind.CLOSES: N_("The plan closes {names} in {year}."),
    ShiftKind.STAYS_OPEN: N_("The plan keeps {names} open."),
    ShiftKind.RETROFITTED: N_("The plan adds {names}."),
    ShiftKind.NOT_RETROFITTED: N_("The plan drops {names}."),
    ShiftKind.RETROFIT_EXTENT: N_("The plan changes the extent or timing of {names}."),
    ShiftKind.PIPE_LENGTH: N_("The plan lays {after} km of pipe instead of {before} km."),
    ShiftKind.PIPE_LAYOUT: N_("The plan lays as much pipe, but in other sizes, places or years."),
}


def _figure(shift: Shift, value: float | str | None, plan: Plan) -> object:
    if value is None or isinstance(value, str):
        return value
    if shift.kind in (ShiftKind.BUILT, ShiftKind.RESIZED):
        return size_text(value, next(row for row in plan.study.equipment if row.name == shift.names[0]))
    if shift.kind is ShiftKind.HEATING_SHARE:
        return percent(value)
    return rounded(value / 1000) if shift.kind is ShiftKind.PIPE_LENGTH else value


def _shift_text(shift: Shift, after: Plan) -> str:
    if shift.kind in _OF_DISTRICTS:
        words = ngettext(*_OF_DISTRICTS[shift.kind], len(shift.names))
    elif shift.kind is ShiftKind.CLOSES and shift.after is None:
        words = _("The plan closes {names}.")
    elif shift.kind is ShiftKind.BUILT and shift.year:
        words = _("The plan adds {after} of {names} in {year}.")
    else:
        words = _(_OF_ROWS[shift.kind])
    then, now = (_figure(shift, value, after) for value in (shift.before, shift.after))
    return words.format(
        names=listed(shift.names, _NAMED), before=then, after=now, heating=shift.heating, year=shift.year or now
    )


def shift_sentences(before: Plan, after: Plan) -> list[str]:
    """A sentence for each change, the largest first. If the plans take the same measures, one says so."""
    return [_shift_text(each, after) for each in shifts_between(before, after)] or [_("The measures stay the same.")]


def cost_shift_text(more: float, money: Money) -> str:
    """The sentence on a life-cycle cost that is so much higher, or lower if it is negative."""
    if more == 0:
        return _("The cost stays the same.")
    words = _("The cost rises by {amount}.") if more > 0 else _("The cost falls by {amount}.")
    return words.format(amount=money.text(abs(more)))
