"""Bring the report's translations in solver/text/languages up to date with the marked texts, and list what they lack.

    ./run languages        every language
    ./run languages da     one language; its file is started if there is none

A translation of a text that is no longer in the code is dropped. Ends with 1 if anything is left to translate.
"""

import io
import sys
from pathlib import Path
from string import Formatter

from babel import Locale, UnknownLocaleError
from babel.messages import Catalog, Message
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from babel.messages.pofile import read_po, write_po

from solver.report.words.names import declared_terms
from solver.text.translations import FOLDER
from templates.sources import example_texts

ROOT = Path(__file__).resolve().parents[1]
KEYWORDS = DEFAULT_KEYWORDS | {"Nn_": (1, 2)}
HEADER = "# The sentences of heatplan's report. `./run languages` keeps this file up to date."


def marked_texts() -> Catalog:
    """Every text that a report can print, with the files that it stands in."""
    found = Catalog()
    for path in sorted((ROOT / "solver").rglob("*.py")):
        if b"text.language" in (code := path.read_bytes()):
            place = path.relative_to(ROOT).as_posix(), None
            for _line, text, comments, context in extract("python", io.BytesIO(code), KEYWORDS, ["Translators:"]):
                found.add(text, locations=[place], auto_comments=comments, context=context)
    for term in sorted(declared_terms()):
        found.add(term, locations=[("solver/study/declaration.py", None)])
    for text in sorted(example_texts()):
        found.add(text, locations=[("templates", None)])
    return found


def _forms(text: object) -> list[str]:
    return list(text) if isinstance(text, tuple | list) else [text or ""]


def _blanks(text: str) -> set[tuple[str, ...]]:
    return {tuple(blank) for _text, *blank in Formatter().parse(text) if blank[0] is not None}


def fault_of(english: Message, translated: Message | None) -> str:
    """Why a translation cannot be used, or nothing. A form of a plural may leave out or add the count."""
    if translated is None or translated.pluralizable != english.pluralizable:
        return "missing"
    if not all(form.strip() for form in _forms(translated.string)):
        return "empty"
    if translated.fuzzy:
        return "fuzzy"
    free = _blanks("{count}") if english.pluralizable else set()
    wanted = [_blanks(form) - free for form in _forms(english.id)]
    try:
        same = all(_blanks(form) - free in wanted for form in _forms(translated.string))
        counted = not free or (free <= _blanks(translated.string[-1])) == (free <= _blanks(english.id[-1]))
    except ValueError:
        return "a brace without its pair"
    return "" if same and counted else "other blanks"


def faults(marked: Catalog, catalog: Catalog) -> list[str]:
    """A line for each marked text that has no usable translation."""
    found = ((text, fault_of(text, catalog.get(text.id, text.context))) for text in marked if text.id)
    return [f"{fault}: {_forms(text.id)[0]}" for text, fault in found if fault]


def read(path: Path) -> Catalog:
    """A language's file, which is named after its code."""
    with path.open("rb") as file:
        return read_po(file, locale=path.stem, abort_invalid=True)


def update(path: Path, marked: Catalog) -> Catalog:
    """Write a language's file anew, with the marked texts and the translations that it had of them."""
    catalog = read(path) if path.exists() else Catalog(path.stem, header_comment=HEADER, fuzzy=False)
    catalog.update(marked, no_fuzzy_matching=True, update_creation_date=False)
    for text in catalog:
        text.flags.discard("python-format")  # Babel takes "50% of" for a blank
    body = io.BytesIO()
    write_po(body, catalog, width=0, omit_header=True, ignore_obsolete=True, include_lineno=False)
    fields = (
        f"Language: {path.stem}",
        "Content-Type: text/plain; charset=utf-8",
        f"Plural-Forms: {catalog.plural_forms}",
    )
    header = [catalog.header_comment, 'msgid ""', 'msgstr ""', *(f'"{field}\\n"' for field in fields), "", ""]
    path.parent.mkdir(exist_ok=True)
    path.write_bytes("\n".join(header).encode() + body.getvalue().rstrip() + b"\n")
    return catalog


def main(codes: list[str]) -> int:
    for code in codes:
        try:
            Locale.parse(code)
        except (ValueError, UnknownLocaleError):
            sys.exit(f"{code} is not the code of a language, such as da or fi.\n\n{__doc__}")
    marked, left = marked_texts(), 0
    for path in [FOLDER / f"{code}.po" for code in codes] or sorted(FOLDER.glob("*.po")):
        lacking = faults(marked, update(path, marked))
        print(*lacking, f"{path.name}: {len(lacking)} of {len(marked)} texts are left to translate.", sep="\n")
        left += len(lacking)
    return 1 if left else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
