"""The choices that tie the operating years together: what is built, closed, retrofitted and connected.

A choice is one variable for all futures, up to Commit until; after that each future has its own.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np

from solver.model.linear import Builder, Linear, constant
from solver.study.study import Study

Key: TypeAlias = tuple[str, str, float, float]  # what is chosen, of which row, how many years in, and the option
_SLACK = 1e-6
_IMPLIED = "mains"  # follows from what is built, so a plan can be held where it is free, or no longer free
# For each choice of a first purchase, that of buying it again. Its option is the start of the stage that built it.
AGAIN = {
    "new size": "size renewed", "heating built": "heating renewed", "pipe size": "pipe size renewed",
    "pipe laid": "pipe laid again",
}  # fmt: skip
SIZES = ("new size", AGAIN["new size"])
SHARES = ("heating built", AGAIN["heating built"])
TRIFLING = 0.005  # of a district, a part's area or the town's peak load; for a store, of an hour of that
_FIRST = {again: first for first, again in AGAIN.items()}


@dataclass(frozen=True)
class Held:
    """A plan's choices, to be kept in another study. Those of stages after the year `until` are made anew."""

    values: Mapping[Key, float]
    until: float | None = None
    strict: bool = False  # whether its pipes must carry their load; if not, they may be overloaded

    def value(self, key: Key) -> float:
        """The value that a choice is held to.

        What is closed stays so, even where the plan had nothing left to close.
        """
        if key[0] == "closed":
            return float(any(v for k, v in self.values.items() if k[:2] == key[:2] and k[2] <= key[2]))
        if key[0] in _FIRST:  # no more is bought again than was built
            return min(self.values.get(key, 0.0), self.values.get((_FIRST[key[0]], key[1], key[3], 0.0), 0.0))
        return self.values.get(key, 0.0)


@dataclass
class Choices:
    """The variables that years share: what is built, closed, retrofitted and connected."""

    builder: Builder
    held: Held | None = None
    _made: dict[tuple[str, str, float, int], Linear] = field(default_factory=dict)
    _offered: set[Key] = field(default_factory=set)

    def variables(
        self, study: Study, future: int, keys: Sequence[Key], low: float, high: float, *, integer: bool
    ) -> Linear:
        """A variable for each option of a choice in the study's stage. Futures share them up to Commit until."""
        shared = not study.stage.has_passed(study.settings.commit_until)
        name = (*keys[0][:3], 0 if shared else future)
        if name not in self._made:
            lows, highs = np.full(len(keys), low), np.full(len(keys), high)
            if self.is_held(study) and self.held and (keys[0][0] != _IMPLIED or keys[0] in self.held.values):
                values = np.array([self.held.value(key) for key in keys])
                lows = highs = np.clip(values, low, high)
                if np.abs(lows - values).max() > _SLACK * max(values.max(), 1.0) or (integer and np.any(values % 1)):
                    self._refuse()
            self._made[name] = self.builder.choices(len(keys), lows, highs, integer=integer)
            self._offered.update(keys)
        return self._made[name]

    def holds_closed(self, study: Study, name: str) -> bool:
        """Whether a held plan closes this plant at the start of this stage."""
        return bool(self.held and self.held.value(("closed", name, study.stage.start, 0.0)) and self.is_held(study))

    def needless(self, key: Key) -> None:
        """Accept that a held plan has this choice, which this study makes by itself."""
        self._offered.add(key)

    def withhold(self, study: Study, key: Key) -> None:
        """Rule out a renewal. If a held plan needs it, the program is made infeasible."""
        if self.held and self.is_held(study) and self.held.value(key):
            self._refuse()

    def is_held(self, study: Study) -> bool:
        """Whether the choices of the study's stage are those of a held plan."""
        return self.held is not None and not study.stage.has_passed(self.held.until)

    def _refuse(self) -> None:
        self.builder.at_least(constant(0.0), 1.0)

    def finish(self, study: Study) -> None:
        """Make the program infeasible if a held plan has something that this study does not offer."""
        if self.held:
            last = np.inf if self.held.until is None else self.held.until - (study.stage.year or 0)
            unasked = (_IMPLIED, *_FIRST)  # with another Life, other vintages are due to be bought again
            wanted = {key for key, v in self.held.values.items() if v and key[2] <= last and key[0] not in unasked}
            if wanted - self._offered:
                self._refuse()
