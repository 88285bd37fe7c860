"""Tools for naming districts and pipes: tidy text, compass directions, and giving out each name once."""

import math
import re
from collections import Counter
from collections.abc import Iterable
from itertools import chain

from solver.study.provenance.names import numbered
from solver.study.study import Floats
from solver.text.language import N_
from solver.text.messages import Message, in_english, message
from solver.text.names import fold

_LONGEST = 50  # letters
_COMPASS = (
    N_("East"), N_("North-east"), N_("North"), N_("North-west"),
    N_("West"), N_("South-west"), N_("South"), N_("South-east"),
)  # fmt: skip


def tidy(name: str) -> str:
    """A name, cut short and without the signs that mean something in a change, such as `Districts/Name/Heat use=*2`."""
    return " ".join(re.sub(r"[*=:;\x00-\x1f]", " ", name).replace("/", "-").split())[:_LONGEST].strip()


def by_weight(names: Iterable[str], weights: Iterable[float]) -> list[str]:
    """The names that are not blank, the weightiest first."""
    sums: Counter[str] = Counter()
    for name, weight in zip(names, weights, strict=True):
        sums[name] += weight  # type: ignore[assignment]
    return [tidy(name) for name, _weight in sums.most_common() if tidy(name)]


def direction(offset: Floats, near: float) -> Message:
    """Where something lies from the town's centre. Within `near` metres it is the centre."""
    if math.hypot(*offset) < near:
        return message(N_("Centre"))
    return message(_COMPASS[round(math.atan2(offset[1], offset[0]) / (math.pi / 4)) % 8])


def _text(name: str | Message) -> str:
    return name if isinstance(name, str) else in_english(name)


class Names:
    """Gives out each name once."""

    def __init__(self) -> None:
        self.taken: set[str] = set()
        self.words: dict[str, Message] = {}  # of the names given out that are our own wording

    def first_free(self, *choices: str | Message) -> str:
        """Give out the first of these names that is free, or else the first with a number after it."""
        first, numbers = choices[0], range(2, len(self.taken) + 3)
        later = (f"{first} {number}" if isinstance(first, str) else numbered(first, number) for number in numbers)
        chosen = next(each for each in chain(choices, later) if fold(_text(each)) not in self.taken)
        self.taken.add(fold(name := _text(chosen)))
        if isinstance(chosen, Message):
            self.words[name] = chosen
        return name
