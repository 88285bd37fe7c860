"""The answers by which a map's rows are written. The workbook keeps them, so that a second map is written alike."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import astuple, dataclass, field, replace
from typing import Any, Self

from solver.catalogue.uptake import Uptake
from solver.places.options import MapQuestionError
from solver.places.vocabulary import HEATING as SYSTEM_WORDS
from solver.places.vocabulary import meanings
from solver.study.shapes import Shapes, Written
from solver.study.temperatures import Temperatures

_ANSWERS = "answers"  # kept beside the rows that were written


@dataclass(frozen=True)
class Saving:
    """The answers on how to fill a study. One that is left out stays as for the earlier map, except `typed`."""

    country: str = ""  # a set of the catalogue
    rate: float | None = None  # of the study's currency for one euro
    today: str = ""  # such as "gas=60, oil=40", for buildings that do not say how they are heated
    typed: str = ""  # drop: what was typed in rows that go. reset: all that was typed in the earlier map's rows
    uptake: Uptake | None = None  # this and the rest are the guided start's
    typology: str = ""
    retrofits: tuple[str, ...] = ()
    network: Temperatures | None = None
    price_index: Mapping[int, float] = field(default_factory=dict)

    def beside(self, rows: Written) -> Written:
        """What the workbook is to remember: the rows that were written, and these answers."""
        answers: dict[str, Any] = vars(self) | {
            "uptake": self.uptake and astuple(self.uptake),
            "network": self.network and astuple(self.network),
        }
        return {**rows, _ANSWERS: [answers]}

    def after(self, earlier: Shapes | None) -> Self:
        """These answers, with the earlier map's in place of those that are not given."""
        then: Mapping[str, Any] = earlier.written.get(_ANSWERS, [{}])[0] if earlier else {}
        return replace(
            self,
            country=self.country or then.get("country", ""),
            rate=self.rate if self.rate is not None else then.get("rate") or None,
            today=self.today or then.get("today", ""),
            uptake=self.uptake or (Uptake(*then["uptake"]) if then.get("uptake") else None),
            typology=self.typology or then.get("typology", ""),
            retrofits=self.retrofits or tuple(then.get("retrofits", ())),
            network=self.network or (Temperatures(*then["network"]) if then.get("network") else None),
            price_index=self.price_index or {int(year): each for year, each in then.get("price_index", {}).items()},
        )


def shares_in(text: str) -> dict[str, float]:
    """Today's heating in percent by the catalogue's key, from a text such as "gas=60, oil=40". Empty for no text."""
    parts = re.findall(r"([^\W\d][^=,;]*)=\s*(\d+(?:[.,]\d+)?)", text)
    shares: dict[str, float] = defaultdict(float)
    for system, (_, share) in zip(meanings([name for name, _ in parts], SYSTEM_WORDS, ""), parts, strict=True):
        shares[system] += float(share.replace(",", "."))
    if text and ("" in shares or abs(sum(shares.values()) - 100) > 0.1):
        kinds = "gas, oil, wood, electric, heat pump and ground heat pump"
        raise MapQuestionError(
            f"Today's heating must be shares of {kinds} that add up to 100.", "today", "gas=60,oil=40"
        )
    return dict(shares)
