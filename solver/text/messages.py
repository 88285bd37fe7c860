"""A sentence that is kept as data, and put into words when it is shown.

A warning is found while a study is read, and may be printed later in a report of another language:

    message(N_("{plant} has {size} MW."), plant=row.name, size=Number(row.size))
"""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Literal, TypeAlias

from solver.text import formats
from solver.text.language import N_, Language, _, ngettext, sentences, speaking


@dataclass(frozen=True)
class Number:
    """A number that fills a blank, and the function of `formats` that writes it.

    `digits` counts decimals in the style "fixed", and otherwise significant digits.
    """

    value: float
    style: Literal["rounded", "significant", "fixed", "exact", "percent"] = "rounded"
    digits: int = 3

    def __str__(self) -> str:
        match self.style:
            case "rounded":
                return formats.rounded(self.value, self.digits)
            case "significant":
                return formats.significant(self.value, self.digits)
            case "fixed":
                return formats.number(self.value, self.digits)
            case "exact":
                return formats.exact(self.value)
            case "percent":
                return formats.percent(self.value)


@dataclass(frozen=True)
class Month:
    """A month that fills a blank with its name. January is 1."""

    number: int

    def __str__(self) -> str:
        return formats.month_name(self.number)


@dataclass(frozen=True)
class Listing:
    """Items that fill a blank as `a, b and c`. Of more than `most`, the rest are only counted."""

    items: tuple["Blank", ...]
    most: int | None = None

    def __str__(self) -> str:
        return formats.listed(map(_text, self.items), self.most)


@dataclass(frozen=True)
class Message:
    """An English text with named blanks. `str` gives it in the language in use. Make one with `message`."""

    text: str
    blanks: tuple[tuple[str, "Blank"], ...] = ()
    plural: str = ""
    count: int = 1

    def __str__(self) -> str:
        text = ngettext(self.text, self.plural, self.count) if self.plural else _(self.text)
        return text.format(count=formats.number(self.count), **{name: _text(blank) for name, blank in self.blanks})


@dataclass(frozen=True)
class Paragraph:
    """Whole sentences, one after another."""

    parts: tuple["Message | Paragraph", ...]

    def __str__(self) -> str:
        return sentences(*map(str, self.parts))


Wording: TypeAlias = Message | Paragraph

# A str is the planner's own text, and is never translated. An int, such as a year, is written with no marks.
Blank: TypeAlias = str | int | datetime | Number | Month | Listing | Message | Paragraph


def _text(blank: Blank) -> str:
    return formats.hour_text(blank) if isinstance(blank, datetime) else str(blank)


def message(text: str, /, **blanks: Blank) -> Message:
    """A Message from a text that is marked with `N_`, and what fills its blanks."""
    return Message(text, tuple(blanks.items()))


def counted(forms: tuple[str, str], count: int, /, **blanks: Blank) -> Message:
    """A Message from the singular and plural that `Nn_` marks. The count fills the blank `{count}`."""
    return Message(forms[0], tuple(blanks.items()), forms[1], count)


def dated(texts: tuple[str, str], when: Blank | None, /, **blanks: Blank) -> Message:
    """A Message from one of two marked texts: the second, with its blank `{when}`, or the first if there is no time."""
    return message(texts[1], when=when, **blanks) if when else message(texts[0], **blanks)


def paragraph(parts: Iterable[Message | Paragraph | None]) -> Paragraph:
    """A Paragraph of these sentences, without any that are None."""
    return Paragraph(tuple(part for part in parts if part is not None))


def term(name: str) -> Message:
    """The declared name of one of our sheets, columns or settings, to fill a blank with. It is translated too."""
    return Message(name.replace("{", "{{").replace("}", "}}"))  # a period's column has the planner's name


def figure(value: float, digits: int = 6) -> Number:
    """A number to fill a blank with, written as one would type it: 0.25, 18 or 1,200."""
    return Number(float(value), "significant", digits)


def whole(value: float) -> Number:
    """A number to fill a blank with, written with no decimals."""
    return Number(float(value), "fixed", 0)


def quoted_names(names: Iterable[str], most: int | None = 3) -> Listing:
    """Names to fill a blank with, each within quotation marks."""
    return Listing(tuple(message(N_('"{name}"'), name=name) for name in names), most)


def in_english(wording: Wording) -> str:
    """The sentences in English, whichever language is in use."""
    with speaking(Language()):
        return str(wording)


def outline(blank: Blank) -> object:
    """A sentence without its figures, months and times, by which those that say much the same are grouped."""
    match blank:
        case Message():
            return blank.text, tuple(outline(each) for _name, each in blank.blanks)
        case Paragraph(parts) | Listing(parts):
            return tuple(map(outline, parts))
    return blank if isinstance(blank, str) else None
