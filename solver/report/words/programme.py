"""The gathered steps of a plan, as whole sentences."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence

from solver.results.programme import Deed, Item, merged, over_years
from solver.study.study import size_unit
from solver.text.formats import listed, number, roughly, significant
from solver.text.language import N_, _, named, ngettext

_NAMED = 4  # districts or retrofits in one sentence
_PLANTS_NAMED, _PLANTS_DATED = 6, 3  # of more than can be dated, only the span of all is told
_SENTENCES = {  # by deed, and whether it is for a part of each district: with no year, in one, and between two
    (Deed.CONNECT, False): (
        N_("Connect {names} to district heating."),
        N_("Connect {names} to district heating in {first}."),
        N_("Connect {names} to district heating between {first} and {last}."),
    ),
    (Deed.CONNECT, True): (
        N_("Connect part of {names} to district heating."),
        N_("Connect part of {names} to district heating in {first}."),
        N_("Connect part of {names} to district heating between {first} and {last}."),
    ),
    (Deed.INSTALL, False): (
        N_("Change to {heating} in {names}."),
        N_("Change to {heating} in {names} in {first}."),
        N_("Change to {heating} in {names} between {first} and {last}."),
    ),
    (Deed.INSTALL, True): (
        N_("Change to {heating} in part of {names}."),
        N_("Change to {heating} in part of {names} in {first}."),
        N_("Change to {heating} in part of {names} between {first} and {last}."),
    ),
    (Deed.RENEW, False): (
        N_("Renew {heating} in {names}."),
        N_("Renew {heating} in {names} in {first}."),
        N_("Renew {heating} in {names} between {first} and {last}."),
    ),
    (Deed.LAY, False): (
        N_("Lay {length} km of pipe."),
        N_("Lay {length} km of pipe, starting in {first}."),
        N_("Lay {length} km of pipe between {first} and {last}."),
    ),
    (Deed.RETROFIT, False): (
        N_("Carry out {names}."),
        N_("Carry out {names} in {first}."),
        N_("Carry out {names} between {first} and {last}."),
    ),
}
_IN_DISTRICTS = (
    N_("Carry out {retrofits} in {names}."),
    N_("Carry out {retrofits} in {names} in {first}."),
    N_("Carry out {retrofits} in {names} between {first} and {last}."),
)
_OF_PLANTS = {  # with no year, in one, and between two
    Deed.BUILD: (
        N_("Build {measures}."),
        N_("Build {measures} in {first}."),
        N_("Build {measures} between {first} and {last}."),
    ),
    Deed.CLOSE: (
        N_("Close {measures}."),
        N_("Close {measures} in {first}."),
        N_("Close {measures} between {first} and {last}."),
    ),
    Deed.RETIRE: (
        N_("Retire {measures}."),
        N_("Retire {measures} in {first}."),
        N_("Retire {measures} between {first} and {last}."),
    ),
}


def _dated(forms: Sequence[str], first: int | None, last: int | None, **blanks: str) -> str:
    """Of the forms with no year, in one and between two, that which suits the years."""
    return _(forms[0 if first is None else 1 if first == last else 2]).format(first=first, last=last, **blanks)


def _sized(item: Item) -> str:
    assert item.equipment
    return f"{named(item.names[0])} ({significant(float(f'{item.amount:.2g}'))} {size_unit(item.equipment)})"


def _plants_text(items: Sequence[Item]) -> str:
    """One sentence for items of one deed, each of another plant. Of too many, the dearest are named."""
    forms, years = _OF_PLANTS[items[0].deed], {year for each in items for year in (each.first, each.last) if year}
    ranked = sorted(items, key=lambda each: -each.invested.outlay)
    most = len(ranked) if len(ranked) <= _PLANTS_NAMED else _PLANTS_NAMED - 1
    ordered = [*sorted(ranked[:most], key=lambda each: each.first or 0), *ranked[most:]]
    if 1 < len(items) <= _PLANTS_DATED and len(years) > 1 and all(each.first == each.last for each in items):
        dated = (_("{plant} in {year}").format(plant=_sized(each), year=each.first) for each in ordered)
        return _dated(forms, None, None, measures=listed(dated))
    measures = listed(map(_sized, ordered), most)
    return _dated(forms, min(years, default=None), max(years, default=None), measures=measures)


def districts_text(names: Sequence[str], most: int = _NAMED) -> str:
    """Such as `North, South and 5 more districts`."""
    if (rest := len(names) - most) <= 1:
        return listed(names)
    more = ngettext("{count} more district", "{count} more districts", rest).format(count=number(rest))
    return listed([*names[:most], more])


def _retrofits_text(items: Sequence[Item]) -> str:
    """One sentence for retrofits that are each done in some districts."""
    (whole,), ways = merged(items, lambda _each: None), merged(items, lambda each: each.way)
    retrofits = listed((each.way for each in sorted(ways, key=lambda each: -each.invested.outlay)), _NAMED)
    return _dated(_IN_DISTRICTS, whole.first, whole.last, retrofits=retrofits, names=districts_text(whole.names))


def item_text(item: Item) -> str:
    """Such as `Connect Old town and Station quarter to district heating between 2030 and 2035.`"""
    if item.equipment:
        return _plants_text([item])
    if item.deed is Deed.RETROFIT and item.way:
        return _retrofits_text([item])
    return _dated(
        _SENTENCES[item.deed, item.partly and item.deed is not Deed.RENEW],
        item.first,
        item.last,
        names=listed(item.names, _NAMED) if item.deed is Deed.RETROFIT else districts_text(item.names),
        heating=item.way,
        length=roughly(item.amount / 1000, 2),
    )


def _text_of_all(items: Sequence[Item]) -> str:
    """One sentence for items of one deed, whatever their years."""
    if items[0].equipment:
        return _plants_text(over_years(items))
    if items[0].deed is Deed.RETROFIT and items[0].way:
        return _retrofits_text(items)
    return item_text(*merged(items, lambda _each: None))


def summary_of(items: Iterable[Item], most: int | None = None) -> list[str]:
    """A sentence for each kind of deed, whatever its years. What is minor is not told.

    Of more than `most`, those with the least outlay are left out, but never a closure.
    """
    alike: dict[Hashable, list[Item]] = defaultdict(list)
    for item in (each for each in items if not each.minor):
        alike[item.deed, bool(item.way) if item.deed is Deed.RETROFIT else item.way, item.partly].append(item)

    def weight(own: list[Item]) -> tuple[bool, bool, bool, float]:
        deed, outlay = own[0].deed, sum(each.invested.outlay for each in own)
        return deed is not Deed.CLOSE, own[0].partly, deed in (Deed.LAY, Deed.RETIRE), -outlay

    told = sorted(alike.values(), key=weight)[:most]
    return [_text_of_all(own) for own in sorted(told, key=lambda own: (own[0].deed.value, own[0].partly))]
