"""The language of the sentences that are being made, and gettext's marks for them.

Whatever a report can print is a whole sentence with named blanks, so that a translator can reorder it:

    _("{plant} closes in {year}.").format(plant=name, year=year)
    ngettext("{count} district joins.", "{count} districts join.", count).format(count=number(count))

A text that is kept for later, in a constant or a `Message`, is marked with `N_` and translated when it is used.

A row that still has the name we gave it is translated too, wherever that name alone fills a blank: see `named`.
"""

import gettext
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

ENGLISH = "en"


@dataclass(frozen=True)
class Language:
    """A locale's code, as Babel knows it, with the translations of our sentences."""

    code: str = ENGLISH
    sentences: gettext.NullTranslations = field(default_factory=gettext.NullTranslations)
    names: Mapping[str, str] = field(default_factory=dict)  # of one study's rows, by their names in the workbook
    openers: Mapping[str, str] = field(default_factory=dict)  # of those that take another form at the start of a cell


_DEFAULT = Language()
_spoken: ContextVar[Language] = ContextVar("language")


def spoken() -> Language:
    """The language in use on this thread: English, unless `speaking` has chosen another."""
    return _spoken.get(_DEFAULT)


@contextmanager
def speaking(language: Language) -> Iterator[None]:
    """Make sentences, numbers and dates in this language, on this thread alone."""
    token = _spoken.set(language)
    try:
        yield
    finally:
        _spoken.reset(token)


def named(name: str) -> str:
    """A row's name as it is shown: in the language in use if we gave it, and else as the planner typed it."""
    return spoken().names.get(name, name)


def named_alone(name: str) -> str:
    """As `named`, for a name that opens a cell or a label: our `gas boilers` is then `Gas boilers`."""
    return spoken().openers.get(name) or named(name)


class _NamingText(str):
    """A text whose blanks are filled with names as they are shown."""

    __slots__ = ()

    def format(self, *values: object, **blanks: object) -> str:
        return super().format(*values, **{k: named(v) if isinstance(v, str) else v for k, v in blanks.items()})


def _naming(text: str) -> str:
    return _NamingText(text) if spoken().names else text


def _(text: str) -> str:
    """The text in the language in use."""
    return _naming(spoken().sentences.gettext(text)) if text else ""


def ngettext(one: str, many: str, count: int) -> str:
    """The form of the text that the language in use has for this count."""
    return _naming(spoken().sentences.ngettext(one, many, count))


def pgettext(context: str, text: str) -> str:
    """As `_`, for a short text that English uses in two senses. `context` tells the translator which."""
    return _naming(spoken().sentences.pgettext(context, text))


def N_(text: str) -> str:
    """Mark a text for translation, and leave it in English until `_` is called on it."""
    return text


def Nn_(one: str, many: str) -> tuple[str, str]:
    """As `N_`, for a text that has a plural."""
    return one, many


def sentences(*parts: str) -> str:
    """Whole sentences as one paragraph. Empty ones are left out."""
    return " ".join(filter(None, parts))
