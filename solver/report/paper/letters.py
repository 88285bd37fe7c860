"""Letters in the planner's text that the report's font cannot print."""

from collections.abc import Iterator
from dataclasses import fields, is_dataclass

from reportlab.pdfbase import pdfmetrics

from solver.report.blocks import Chart, Map
from solver.report.paper import layout
from solver.report.paper.parts import Paper

_MOST_NAMED = 12


def _texts(value: object, *, wanted: bool) -> Iterator[str]:
    """The texts in a part of the paper: all if it is `wanted`, and else only those in its charts and maps."""
    if isinstance(value, str):
        yield value if wanted else ""
    elif is_dataclass(value):
        for field in (field for field in fields(value) if field.name not in ("shapes", "routes")):  # no words
            yield from _texts(getattr(value, field.name), wanted=wanted or isinstance(value, Chart | Map))
    elif isinstance(value, list | tuple):
        for each in value:
            yield from _texts(each, wanted=wanted)


def unprintable_remark(paper: Paper, *, word: bool) -> str:
    """Says which letters print as empty boxes, if any do. Word finds fonts by itself, but not for our charts."""
    layout.register_fonts()
    known = pdfmetrics.getFont(layout.FONT).face.charToGlyph  # type: ignore[attr-defined]
    used = set(layout.printable("".join(_texts(paper, wanted=not word))))
    lacking = sorted(letter for letter in used if ord(letter) not in known and letter.isprintable())
    if not lacking:
        return ""
    letters = " ".join(lacking[:_MOST_NAMED] + (["…"] if lacking[_MOST_NAMED:] else []))
    if word:
        return f"The charts' font lacks {letters}, so they show empty boxes there. Use other letters in those names."
    return f"The PDF's font lacks {letters}, so they print as empty boxes. A Word file has them, but for its charts."
