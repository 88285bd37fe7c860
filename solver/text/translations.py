"""The languages that a report can be written in: English, and one for each .po file in the folder `languages`."""

import gettext
import io
from functools import cache
from pathlib import Path

from solver.text.language import ENGLISH, Language

FOLDER = Path(__file__).with_name("languages")


def language_codes() -> list[str]:
    """The codes of the languages that we have, such as `de` and `sv`. English comes first."""
    return [ENGLISH, *sorted(path.stem for path in FOLDER.glob("*.po"))]


def language_name(code: str, in_language: str = ENGLISH) -> str:
    """A language's name, such as `German`."""
    if code == in_language == ENGLISH:
        return "English"
    from babel import Locale

    return Locale.parse(code).get_display_name(in_language) or code


def code_of(typed: str) -> str | None:
    """The code of the language that `de`, `German` or `Deutsch` means, in any letter case. None if we lack it."""
    codes, wanted = language_codes(), typed.strip().casefold()
    named = (c for c in codes if wanted in (language_name(c).casefold(), language_name(c, c).casefold()))
    return next((code for code in codes if code.casefold() == wanted), None) or next(named, None)


@cache
def language_of(code: str) -> Language:
    """Load one of the `language_codes`. A sentence that has no translation stays in English."""
    if code == ENGLISH:
        return Language()
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    compiled = io.BytesIO()
    with (FOLDER / f"{code}.po").open("rb") as file:
        write_mo(compiled, read_po(file, locale=code), use_fuzzy=False)
    compiled.seek(0)
    return Language(code, gettext.GNUTranslations(compiled))
