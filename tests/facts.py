"""The facts in a warning or a reason, so that a test of behaviour need not copy its sentence.

The sentences themselves are tested in tests/wording.
"""

from collections import defaultdict
from typing import get_args, get_type_hints

import pytest

from solver import NoPlanError
from solver.report.words.amounts import Money
from solver.text.messages import Listing, Message, Month, Number, Paragraph
from tests.support import solved

KEUR = Money("EUR", 1e3, "kEUR")


def _filled(wording):
    if isinstance(wording, Paragraph):
        return [pair for part in wording.parts for pair in _filled(part)]
    pairs = dict(wording.blanks, count=wording.count)
    inner = _filled(pairs.pop("warning")) if "warning" in pairs else []  # one that is told with where it came from
    texts = wording.text + wording.plural
    return inner + [(name, _plain(blank)) for name, blank in pairs.items() if f"{{{name}}}" in texts]


def _one_or_all(values):
    return values[0] if len(values) == 1 else tuple(values)


def _plain(blank):
    match blank:
        case Number():
            return float(str(blank).replace(",", "").replace("−", "-").rstrip("%"))
        case Month():
            return str(blank)
        case Listing(items):
            return list(map(_plain, items))
        case Message() | Paragraph():
            values = [value for _, value in _filled(blank)]
            return _one_or_all(values) if values else str(blank)
    return blank


def blanks(told):
    """What fills the blanks of a warning, a reason or a message, by their names.

    Figures are rounded as they are shown. A phrase in a blank gives what fills its own blanks, so "from 2030 to 2034"
    is (2030, 2034), and "9.0 MW too little heat" is 9.0. A name that is used twice gives both.
    """
    found = defaultdict(list)
    for name, value in _filled(getattr(told, "wording", told)):
        found[name].append(value)
    return {name: _one_or_all(values) for name, values in found.items()}


def some_blanks(told, wanted):
    """Those of its blanks that `wanted` names, to be compared with it."""
    return {name: value for name, value in blanks(told).items() if name in wanted}


def kinds_of(fact, field="kind"):
    """The values that a class of facts allows in a field that is declared as a Literal."""
    return set(get_args(get_type_hints(fact)[field]))


def facts_of(reasons, kind):
    """For each reason of this kind: the limit or balance that it is about, its cell, and its blanks."""
    return [(each.limit, str(each.place or ""), blanks(each)) for each in reasons if each.kind is kind]


def why_no_plan(folder, sheets, *changes):
    """The reasons of a study that must be infeasible."""
    with pytest.raises(NoPlanError) as caught:
        solved(folder, sheets, *changes)
    assert caught.value.status == "infeasible"
    return caught.value.facts
