"""Which chapters a report has, in which order, with the planner's own text."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date

from solver.analysis.findings import Findings
from solver.report.blocks import Chart, Map, Table, Text
from solver.report.paper.analyses import what_could_change
from solver.report.paper.assumptions import assumptions
from solver.report.paper.choices import APPENDIX, CHAPTERS, LAW, RESOLUTION, ReportChoices
from solver.report.paper.district_heating import the_districts
from solver.report.paper.law import what_the_law_asks
from solver.report.paper.layout import narrow_tables
from solver.report.paper.method import appendix, method
from solver.report.paper.money import the_money
from solver.report.paper.parts import Chapter, Exhibit, Paper, Part, with_fewer_digits
from solver.report.paper.recommendation import recommendation
from solver.report.paper.resolution import resolution
from solver.report.paper.running import how_it_runs
from solver.report.paper.steps import the_plan
from solver.report.paper.today import town_today
from solver.report.paper.translating import with_names, with_names_of, with_plain_names
from solver.report.paper.turned_down import turned_down
from solver.report.paper.who_pays import who_pays
from solver.report.words.amounts import rough_sums
from solver.text.formats import date_text
from solver.text.language import _, speaking, spoken

_WRITERS: dict[str, Callable[[Findings], list[Part]]] = {
    "Recommendation": recommendation,
    RESOLUTION: resolution,
    "The town today": town_today,
    "The plan": the_plan,
    "How the system runs": how_it_runs,
    "The money": the_money,
    "The districts": the_districts,
    "Who pays": who_pays,
    "What was turned down": turned_down,
    "What could change the answer": what_could_change,
    LAW: what_the_law_asks,
    "Assumptions and sources": assumptions,
    "Method and limits": method,
}
_AS_TYPED = ("Assumptions and sources",)  # its tables hold inputs, which are not rounded


def _with_names(parts: Iterable[Part]) -> list[Part]:
    return [replace(part, block=with_names(part.block)) if isinstance(part, Exhibit) else part for part in parts]


def _fitted(parts: Iterable[Part], counts: Counter[str]) -> Iterator[Part]:
    """Numbers the tables and figures, and splits a table that is too wide for the page."""
    for part in parts:
        if isinstance(part, Text):
            yield part
            continue
        whole = part.block
        blocks: Sequence[Table | Chart | Map] = narrow_tables(whole) if isinstance(whole, Table) else [whole]
        for at, block in enumerate(blocks):
            more = _("Table {number} goes on here, with its further columns.").format(number=counts[part.label])
            counts[part.label] += 1
            yield replace(part, sentence=more if at else part.sentence, block=block, number=counts[part.label])


def _own_text(text: str) -> list[Part]:
    return [Text(line.strip()) for line in text.splitlines() if line.strip()]


def _written(name: str, findings: Findings) -> tuple[list[Part], list[Part]]:
    """What stands in a chapter, and what it leaves to the Appendix. An empty paragraph is dropped."""
    with rough_sums():
        parts = _WRITERS[name](findings) if name in _WRITERS else []
    own, details = list[Part](), list[Part]()
    for part in _with_names(part for part in parts if isinstance(part, Exhibit) or part.text):
        if isinstance(part, Exhibit) and part.detail:
            details.append(part)
        elif isinstance(part, Exhibit) and isinstance(part.block, Table) and name not in _AS_TYPED:
            own.append(replace(part, block=with_fewer_digits(part.block)))
        else:
            own.append(part)
    return own, details


def _is_among(part: Part, others: Iterable[Part]) -> bool:
    """Whether it is a table that the others have, but for its digits."""
    if isinstance(part, Text) or not isinstance(part.block, Table):
        return False
    table = with_fewer_digits(part.block)
    return any(isinstance(each, Exhibit) and each.block == table for each in others)


def _chapters(findings: Findings, choices: ReportChoices) -> Iterator[Chapter]:
    study, counts, told, details = findings.study, Counter[str](), list[Part](), list[Part]()
    plain = with_plain_names(study, spoken())
    for name in (name for name in CHAPTERS if name not in choices.left_out):
        title = _("The plan in time") if name == "The plan" and study.later else _(name)
        if name == APPENDIX:
            with speaking(with_names_of(study, spoken())):
                written = _with_names(appendix(findings, [each for each in details if not _is_among(each, told)]))
        else:
            with speaking(plain):
                written, more = _written(name, findings)
            told += written
            details += [Text(title, "heading"), *more] if more else []
        if parts := [*_own_text(choices.texts.get(name, "")), *written]:
            yield Chapter(title, list(_fitted(parts, counts)), alone=name == "Recommendation")


def paper_of(findings: Findings, choices: ReportChoices) -> Paper:
    """The whole report, in the language in use. A chapter with neither results nor the planner's text is left out."""
    author = " ".join(choices.author.split())
    with speaking(with_names_of(findings.study, spoken())):
        title = " ".join(choices.title.split()) or _("Heat plan: {study}").format(study=findings.study.title)
    byline = ", ".join(filter(None, (author, date_text(date.today()))))
    return Paper(title, byline, author, choices.logo, list(_chapters(findings.reportable(), choices)))
