"""Comparing names as people type them."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from solver.text.language import N_
from solver.text.messages import Message, message

WORTH_ASKING = 0.6  # the likeness from which a name is suggested
_LISTED = 12
_OPPOSITES = (
    ({"min", "minimum"}, {"max", "maximum"}), ({"first"}, {"last"}), ({"import"}, {"export"}),
    ({"source"}, {"supply"}), ({"indoor"}, {"outdoor"}), ({"winter"}, {"summer"}),
)  # fmt: skip
_TOTAL = (
    "(?:grand |sub[- ]?|in |i )?(?:totals?|totalt|totalsumma?|sum|summa|summe|i ?alt|yhteensä|yht|samtals|alls|"
    "delsumma?|zwischensumme|gesamt|gesamtsumme|insgesamt|σ|∑)"
)
_MEAN = (
    "(?:års|jahres)?(?:average|avg|mean|medel|medelvärde|snitt|genomsnitt|gennemsnit|gjennomsnitt|keskiarvo|mittel|"
    "mittelwert|durchschnitt)"
)
_YEAR = "(?:whole |full |per |hela |hele |koko )?(?:year|yearly|annual|år|året|helår|årssumma|jahr|jahressumme|vuosi)"
_TOTALS = re.compile(rf"{_TOTAL}(\b.*)?|.+ {_TOTAL}:?")
_MEANS = re.compile(rf"{_MEAN}\W*")
_BARE_TOTALS = re.compile(rf"(?:{_TOTAL}|{_MEAN})\W*")
_STATISTICS = re.compile(rf"(?:{_YEAR}|{_MEAN}|max|maximum|min|minimum)(\b.*)?")


@lru_cache(maxsize=4096)
def fold(name: str) -> str:
    """A name in lower case with single spaces, by which planners' names are compared. `Oil-1` is not `Oil 1`."""
    text = unicodedata.normalize("NFKC", name).casefold()
    return " ".join(re.sub("[\u200b-\u200f\ufeff\u00ad]", "", text).split())


@lru_cache(maxsize=4096)
def squash(name: str) -> str:
    """A name's letters and digits in lower case, by which our own names are compared: `U value` is `U-value`."""
    return "".join(letter for letter in fold(name) if letter.isalnum())


def words_of(name: str) -> set[str]:
    """A name's words, in lower case."""
    return set(re.findall(r"\w+", fold(name))) or {name}


def is_total(name: str) -> bool:
    """Whether this labels a sum, in any language that we read."""
    return bool(_TOTALS.fullmatch(fold(name)))


def is_mean(name: str) -> bool:
    """Whether this labels a mean, in any language that we read."""
    return bool(_MEANS.fullmatch(fold(name)))


def is_bare_total(name: str) -> bool:
    """Whether this is `Total` or `Average` and no more. `Total ventilation` is not, and could be a name."""
    return bool(_BARE_TOTALS.fullmatch(fold(name)))


def is_statistic(name: str) -> bool:
    """Whether this labels a total, a mean or the like under a column of months or hours."""
    return is_total(name) or bool(_STATISTICS.fullmatch(fold(name)))


def _are_opposites(one: str, other: str) -> bool:
    """Whether two names differ in a word such as Min and Max. Then neither is a slip for the other."""
    first, second = words_of(one) - words_of(other), words_of(other) - words_of(one)
    return any((first & a and second & b) or (first & b and second & a) for a, b in _OPPOSITES)


def opposite_of(name: str, known: Iterable[str]) -> str | None:
    """The known name that is the same but for one opposite word, as Max share is to Min share."""
    alike = (other for other in known if len(words_of(name) ^ words_of(other)) == 2)
    return next((other for other in alike if _are_opposites(name, other)), None)


@lru_cache(maxsize=4096)
def _likeness(one: str, other: str) -> float:
    """How alike two names are, from 0 to 1. Swapped letters and shortened words count as very alike."""
    first, second = squash(one)[:80], squash(other)[:80]
    if not first or not second or _are_opposites(one, other):
        return 0.0
    if sorted(first) == sorted(second) and sum(a != b for a, b in zip(first, second, strict=True)) <= 2:
        return 0.95
    words, other_words = re.findall(r"\w+", fold(one)), re.findall(r"\w+", fold(other))
    shortened = len(words) == len(other_words) and all(
        a == b or (min(len(a), len(b)) >= 3 and (a.startswith(b) or b.startswith(a)))
        for a, b in zip(words, other_words, strict=True)
    )
    return max(difflib.SequenceMatcher(None, first, second).ratio(), 0.85 if shortened else 0.0)


def nearest(name: str, known: Iterable[str], likeness: float = 0.8) -> str | None:
    """The known name that this is probably a misspelling of. None if none has at least this `likeness`, from 0 to 1."""
    score, best = max(((_likeness(name, other), other) for other in known), default=(0.0, ""))
    return best if score >= likeness else None


def suggested(name: str, known: Iterable[str]) -> Message:
    """A sentence that helps to mend an unknown name: it gives the nearest of the known names, or else lists them."""
    names = list(known)
    if best := nearest(name, names, 0.8 if opposite_of(name, names) else WORTH_ASKING):
        return message(N_('Did you mean "{name}"?'), name=best)
    if not names:
        return message(N_("There are none to choose from."))
    text = N_("Choose from: {names}, ...") if len(names) > _LISTED else N_("Choose from: {names}.")
    return message(text, names=", ".join(names[:_LISTED]))


def suggestion(name: str, known: Iterable[str]) -> str:
    """As `suggested`, but as plain text, for an error's message."""
    return str(suggested(name, known))
