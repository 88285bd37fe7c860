"""Every name in a study that we gave and the planner has kept, so that a report can translate it."""

from collections.abc import Iterator, Mapping

from solver.study.declaration import BASE
from solver.study.provenance.names import placed
from solver.study.provenance.origins import default_names
from solver.study.provenance.our_texts import our_texts
from solver.study.study import Study
from solver.study.timeline.period_parts import PARTS, part_name, whole_period
from solver.text.language import N_
from solver.text.messages import Message, in_english, message

_PARTS = dict(zip(PARTS, (N_("cold"), N_("usual"), N_("mild")), strict=True))
_PERIODS = (N_("Cold"), N_("Usual"), N_("Mild"), N_("All hours"))


def _periods(study: Study, found: Mapping[str, Message]) -> Iterator[Message]:
    for period in dict.fromkeys(study.timeline.period):
        whole = whole_period(period)
        yield from (
            placed(found.get(whole, whole), message(_PARTS[part])) for part in PARTS if period == part_name(whole, part)
        )
        if period in _PERIODS:
            yield message(period)


def kept_names(study: Study) -> dict[str, Message]:
    """Their words, by the name in the workbook. Of one like `Old town: gas boilers`, either half may be ours."""
    stored = (each for each in our_texts(study.draft).values() if each.kind == "name")
    found = {each.text: each.words for each in stored if isinstance(each.words, Message)}
    found |= default_names(study.draft, found)
    halves = [(row.district, row.option) for row in study.heating]
    for place, name in [*halves, *((part.building, part.part) for part in study.parts)]:
        if place in found or name in found:
            found.setdefault(f"{place}: {name}", placed(found.get(place, place), found.get(name, name)))
    return found | {in_english(each): each for each in _periods(study, found)} | {BASE: message(N_("Base"))}
