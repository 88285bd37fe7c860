"""The sources of a study's figures, as the report tells them."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from solver.report.blocks import Cell, Heading, Table, Text
from solver.report.paper.parts import BRIEF_TABLE, Exhibit, Part, detail, shortened
from solver.report.words.names import declared
from solver.results.sources import Noted, noted_sources, sheets_in_use
from solver.study.provenance.keys import ASSUMED, PLACEHOLDER
from solver.study.provenance.names import source_name
from solver.study.provenance.origins import OurFigure
from solver.study.study import Study
from solver.text.calendar import month_of
from solver.text.formats import exact, listed, month_name, number
from solver.text.language import ENGLISH, _, ngettext, sentences, spoken

_MOST_ROWS = 150
_FEW_ROWS = 5  # of more, the chapter only credits the sources of typical figures
_Grouped = dict[tuple[str, str], list[Noted]]  # by sheet and text


def _in_short(noted: Noted) -> str:
    """The planner's own note, and of our figures only the source."""
    guessed = [declared(each.column.name) for each in noted.figures if each.placeholder]
    sources = dict.fromkeys(each.source for each in noted.figures if not each.placeholder)
    published = [str(source_name(source)) for source in sources if source != ASSUMED]
    return sentences(
        _("Placeholder, with no source: {columns}.").format(columns=listed(guessed)) if guessed else "",
        _("Typical figures from {sources}.").format(sources=listed(published)) if published else "",
        _("Some figures are assumptions made by heatplan.") if ASSUMED in sources else "",
        str(noted.brief),
    )


def _figure_text(figure: OurFigure) -> str:
    low, high = map(exact, figure.span or (0, 0))
    words = _("{column} {value}") if low == high else _("{column} {value} ({low} to {high})")
    return words.format(column=declared(figure.column.name), value=exact(figure.value), low=low, high=high)


def _in_full(noted: Noted) -> str:
    """The Note as it stands. In another language, one that we wrote gives way to the figures of the row's Key."""
    if spoken().code == ENGLISH:
        return noted.note
    said = [str(noted.words)]
    for source in dict.fromkeys(each.source for each in noted.figures):
        figures = listed(_figure_text(each) for each in noted.figures if each.source == source)
        if source == PLACEHOLDER:
            said.append(_("Placeholder, with no source: {columns}.").format(columns=figures))
        elif source == ASSUMED:
            said.append(_("Assumptions of ours: {figures}.").format(figures=figures))
        else:
            words = _("Typical figures from {source}: {figures}.")
            said.append(words.format(source=source_name(source), figures=figures))
    return sentences(*said)


def _without_district(study: Study, noted: Noted) -> Noted:
    """Our row `Old town: gas boilers` as `gas boilers`, since every district has the like."""
    place, _colon, name = noted.name.partition(": ")
    alike = noted.typical and name and any(each.name == place for each in study.districts)
    return replace(noted, name=name) if alike else noted


def _grouped(notes: Iterable[Noted], text_of: Callable[[Noted], str]) -> _Grouped:
    groups: _Grouped = {}
    for noted in notes:
        if text := text_of(noted):
            groups.setdefault((noted.sheet.name, text), []).append(noted)
    return groups


def _table(title: str, groups: _Grouped, most: int = _MOST_ROWS) -> Table:
    """A row for each group, cut to `most`. The planner's own notes may make it up to three times as long."""
    rows: list[list[Cell]] = [
        [declared(sheet), listed(dict.fromkeys(_item(each) for each in alike if each.name), most // 2), text]
        for (sheet, text), alike in groups.items()
    ]
    own = {at for at, alike in enumerate(groups.values()) if not alike[0].typical}
    headings = [Heading(_("Subject")), Heading(_("Item")), Heading(_("Source or reason"))]
    return shortened(Table(title, headings, rows), max(most, min(len(own), 3 * most)), keep=own)


def _item(noted: Noted) -> str:
    if noted.sheet.monthly and (month := month_of(noted.name)):
        return month_name(month)
    return declared(noted.name) if noted.sheet.is_settings else noted.name


def sources(study: Study) -> list[Part]:
    """A table in which rows with the same source stand together, or a sentence if the study notes none."""
    if not (groups := _grouped((_without_district(study, each) for each in noted_sources(study)), _in_short)):
        return [Text(_("The study notes no sources for its figures."))]
    guessed, noted = sum(alike[0].placeholder for alike in groups.values()), {sheet for sheet, _text in groups}
    bare = [declared(t.sheet.name) for t in sheets_in_use(study) if t.sheet.record and t.sheet.name not in noted]
    notes = ngettext(
        "The study has {count} note on where its figures come from, or why they were chosen.",
        "The study has {count} notes on where its figures come from, or why they were chosen.",
        len(groups),
    )
    marks = ngettext(
        "Of them, {count} marks a placeholder with no source.",
        "Of them, {count} mark a placeholder with no source.",
        guessed,
    )
    lacking = _("No source is noted under {subjects}.").format(subjects=listed(bare)) if bare else ""
    words = sentences(
        notes.format(count=number(len(groups))),
        marks.format(count=number(guessed)) if guessed else "",
        lacking,
    )
    whole, credit = _table(_("Sources"), groups), _credit(groups)
    if credit and len(groups) > _FEW_ROWS:
        own = {key: alike for key, alike in groups.items() if alike[0].placeholder or not alike[0].typical}
        brief = _table(_("Other sources and reasons"), own, BRIEF_TABLE)
        told = sentences(credit, lacking)
        return [Exhibit(told, brief) if own else Text(told), detail(Exhibit(words, whole))]
    brief = _table(_("Sources"), groups, BRIEF_TABLE)
    return [Exhibit(words, whole)] if brief == whole else [Exhibit(words, brief), detail(Exhibit(words, whole))]


def _credit(groups: _Grouped) -> str:
    """A sentence that names every published source of typical figures. Empty if no row's Key has one."""
    figures = (each for alike in groups.values() for noted in alike for each in noted.figures if not each.placeholder)
    published = dict.fromkeys(str(source_name(each.source)) for each in figures if each.source != ASSUMED)
    words = _("Typical figures are taken from {sources}.")
    return words.format(sources=listed(published, 2 * BRIEF_TABLE)) if published else ""


def notes_in_full(study: Study) -> list[Part]:
    """The Notes as they stand in the workbook, where they say more than `sources` does."""
    notes, examples = noted_sources(study), dict[object, Noted]()
    if _grouped(notes, _in_full).keys() <= _grouped(notes, _in_short).keys():
        return []
    for at, noted in enumerate(notes):
        examples.setdefault((noted.sheet.name, _without_district(study, noted).name) if noted.typical else at, noted)
    words = sentences(
        _("The notes on typical figures also give the figures that were taken from each source."),
        _("Of those that every district has, one stands for all.") if len(examples) < len(notes) else "",
    )
    return [Exhibit(words, _table(_("The notes in full"), _grouped(examples.values(), _in_full)))]
