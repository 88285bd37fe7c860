"""What a plan does, and how it differs from another, as a short paragraph for a table's cell.

Rows of which the same is said share a sentence. No verb agrees with a row's name, which may be a plural such as
"Heat pumps".
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from solver.model.plan import Plan
from solver.report.words.plans import percent_text, thickness_text
from solver.results.differences import Difference, Move, differences, is_part, is_share
from solver.results.measures import CLOSED, Action, actions_of
from solver.results.points import Point
from solver.study.declaration import HEATING, RETROFITS
from solver.study.study import Study, size_unit
from solver.text.formats import listed, number, rounded
from solver.text.language import N_, _, named, ngettext, sentences

_MOST_SENTENCES = 12
_MOST_NAMES = 8  # in one sentence
_FEW_DISTRICTS = 2  # a way of heating that is built in more is told once for them all

# Each pair is without a year, and with one.
_BUILDS = N_("The plan builds {names}."), N_("The plan builds {names} in {year}.")
_CLOSES = N_("The plan closes {names}."), N_("The plan closes {names} in {year}.")
_ADDS = N_("The plan adds {names}."), N_("The plan adds {names} in {year}.")
_ADDS_PART = {
    RETROFITS.name: (
        N_("The plan adds {names} on {share} of the area."),
        N_("The plan adds {names} on {share} of the area in {year}."),
    ),
    HEATING.name: (
        N_("The plan adds {names} for {share} of the district."),
        N_("The plan adds {names} for {share} of the district in {year}."),
    ),
}
_NOW_HAS = {
    RETROFITS.name: (
        N_("The plan now has {names} on {share} of the area."),
        N_("The plan now has {names} on {share} of the area from {year}."),
    ),
    HEATING.name: (
        N_("The plan now has {names} for {share} of the district."),
        N_("The plan now has {names} for {share} of the district from {year}."),
    ),
}
_IN_DISTRICTS = {
    Move.ENTERS: N_("The plan adds {heating} in {districts}."),
    Move.LEAVES: N_("The plan drops {heating} in {districts}."),
    Move.OTHER_EXTENT: N_("The plan changes the share or timing of {heating} in {districts}."),
}


class _Sentence(NamedTuple):
    """A marked text with its blanks, all but the names of the rows of which it is said."""

    text: str
    year: int | None = None
    share: str = ""
    before: int | None = None
    heating: str = ""


def _label(action: Action, units: Mapping[str, str]) -> str:
    """The row's name with its thickness, or with its size if `units` has a unit for it."""
    if action.thickness:
        return _("{retrofit} at {thickness}").format(retrofit=action.name, thickness=thickness_text(action.thickness))
    if action.name in units and not is_share(action) and action.kind != CLOSED:
        return f"{named(action.name)} ({rounded(action.amount)} {units[action.name]})"
    return action.name


def _doing(action: Action, forms: tuple[str, str] | None = None) -> _Sentence:
    """The sentence that tells one action, in the `forms` given or else in those that suit its kind."""
    if not is_share(action):
        return _Sentence((_CLOSES if action.kind == CLOSED else _BUILDS)[bool(action.year)], action.year)
    forms = forms or (_ADDS_PART[action.kind] if is_part(action.amount) else _ADDS)
    return _Sentence(forms[bool(action.year)], action.year, percent_text(action.amount))


def _common_ways(actions: Iterable[Action]) -> set[str]:
    """The ways of heating that are built in too many districts to be told one by one."""
    rows = defaultdict(set)
    for action in (each for each in actions if each.way):
        rows[action.way].add(action.name)
    return {way for way, names in rows.items() if len(names) > _FEW_DISTRICTS}


def _paragraph(said: Iterable[tuple[_Sentence, str]]) -> str:
    """Each sentence once, with all the names that it is said of. Of too many, those on shares are only counted."""
    gathered: dict[_Sentence, dict[str, None]] = defaultdict(dict)
    for sentence, name in said:
        gathered[sentence][name] = None
    cut = sorted(gathered, key=lambda each: bool(each.share))[_MOST_SENTENCES:]
    rest, told = sum(len(gathered.pop(each)) for each in cut) if len(cut) > 1 else 0, []
    for sentence, names in gathered.items():
        counted = ngettext("{count} district", "{count} districts", len(names)).format(count=number(len(names)))
        blanks = {"names": listed(names, _MOST_NAMES), "districts": counted if len(names) > 3 else listed(names)}
        told.append(_(sentence.text).format(**blanks, **sentence._asdict()))
    more = ngettext("There is {count} more such step.", "There are {count} more such steps.", rest)
    return sentences(*told, more.format(count=number(rest)) if rest else "")


def actions_text(study: Study, actions: Sequence[Action], *, sizes: bool = True) -> str:
    """These actions in order of time, with trifles last. Without `sizes`, a plant is told only when first built."""
    units, common = {row.name: size_unit(row) for row in study.equipment if sizes}, _common_ways(actions)
    first_years = {each.way or (each.kind, each.name): each.year for each in reversed(actions)}
    said = []
    for action in sorted(actions, key=lambda each: each.trifle):
        if action.way in common:
            year = first_years[action.way]
            text = (
                N_("The plan adds {heating} in {districts}, starting in {year}.")
                if year
                else _IN_DISTRICTS[Move.ENTERS]
            )
            said.append((_Sentence(text, year, heating=action.way), action.district))
        elif sizes or is_share(action) or action.year == first_years[action.kind, action.name]:
            said.append((_doing(action), _label(action, units)))
    return _paragraph(said) or _("Nothing new is done.")


def plan_text(plan: Plan) -> str:
    """All that a plan builds, closes, retrofits and connects."""
    return actions_text(plan.study, actions_of(plan))


def point_text(study: Study, point: Point, *, sizes: bool = True) -> str:
    """As `plan_text`, for one run of a sweep or a front. For a run without a plan, the reason."""
    return point.reason if point.life_cycle_cost is None else actions_text(study, point.actions, sizes=sizes)


def _changed(found: Difference) -> Iterator[tuple[_Sentence, str]]:
    """The sentences that tell what has become of one row, each with the row's name."""
    row, new = found.row, found.after
    if found.move is Move.STAYS_OPEN:
        yield _Sentence(N_("The plan keeps {names} open.")), row.name
    elif found.move is Move.LEAVES:
        text = N_("The plan drops {names}.") if is_share(row) else N_("The plan no longer builds {names}.")
        yield _Sentence(text), row.name
    elif found.move is Move.OTHER_YEAR:
        text = N_("The plan first builds {names} in {year} instead of {before}.")
        yield _Sentence(text, new[0].year, before=row.year), row.name
    else:
        yield _doing(new[0], _NOW_HAS[row.kind] if found.move is Move.OTHER_EXTENT else None), _label(new[0], {})
        yield from ((_doing(later), _label(later, {})) for later in new[1:] if is_share(row))


def difference(before: Point, after: Point) -> str:
    """What the second plan does otherwise than the first. Empty if they take the same measures."""
    if before.life_cycle_cost is None or after.life_cycle_cost is None:
        return _("There is no plan.") if after.life_cycle_cost is None else _("There is a plan again.")
    common, said = _common_ways((*before.actions, *after.actions)), []
    for found in differences(before, after):
        if found.row.way in common:
            said.append((_Sentence(_IN_DISTRICTS[found.move], heating=found.row.way), found.row.district))
        else:
            said += _changed(found)
    return _paragraph(said)
