"""The results workbook: the study's own file, with result sheets added."""

import itertools
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from solver.analysis.findings import Findings
from solver.errors import SaveError, StudyError
from solver.files import write_atomically
from solver.report.blocks import Chart, Heading, Section, Table, Text
from solver.report.pages.sections import sections
from solver.report.pages.sheet_index import INDEX, ResultSheet, index_section, worth_a_tab
from solver.study.study import Source
from solver.tables.table import Draft
from solver.workbook.inputs.fingerprint import fingerprint, same_scenarios
from solver.workbook.inputs.read import read_draft
from solver.workbook.marks import UNTOUCHED_COPY, mark
from solver.workbook.results.earlier import Earlier
from solver.workbook.results.layout import Page
from solver.workbook.results.moves import follow
from solver.workbook.results.pointers import Pointers
from solver.workbook.results.record import RECORD, origin_of, record_of, write_record
from solver.workbook.results.tabs import IN_VIEW, arrange, planners_choices, tab_states
from solver.workbook.xlsx.charts import WIDTH_PIXELS, Placed, add_charts, data_columns, height_pixels, native
from solver.workbook.xlsx.edit import Editor, free_sheet_name
from solver.workbook.xlsx.grids import Sheets
from solver.workbook.xlsx.package import OLD_OFFICE, Package, file_bytes
from solver.workbook.xlsx.references import LAST_ROW, Area

_NO_LONGER = (
    'Formulas or charts of yours point to figures that the sheet "{sheet}" no longer has. They are listed at its foot, '
    "and read #N/A."
)


def check_name(path: Path) -> None:
    """Raise SaveError unless the path ends as a workbook's does."""
    if path.suffix.lower() not in (".xlsx", ".xlsm"):
        raise SaveError(f'"{path.name}" must end in .xlsx, or in .xlsm to keep macros.')


def _is_same_file(one: Path, other: Path) -> bool:
    return one.exists() and other.exists() and one.samefile(other)


def _work_to_keep(source: Source, solved: Draft, path: Path, *, overwrite: bool) -> bytes | None:
    """The file at the path, if the results must be added to it; None if it may be replaced by a copy of the study.

    Raises SaveError if either would lose someone's inputs.
    """
    if not path.is_file():
        return None
    into_study = _is_same_file(path, source.path)
    content = b""
    try:
        content = file_bytes(path)
        if into_study and content == source.content:
            return content
        package = Package(content)
        if package.comment == UNTOUCHED_COPY and not into_study:
            return None
        draft = read_draft(package)
    except StudyError as error:
        if into_study or (content.startswith(OLD_OFFICE) and not overwrite):
            raise SaveError(f'"{path.name}" cannot be read, so it is left as it is. {error}') from None
        return None
    if fingerprint(draft) == source.fingerprint and (into_study or same_scenarios(draft, solved)):
        return content  # with whatever else has been done in it since
    if into_study:
        raise SaveError(
            f'"{path.name}" has been edited since it was solved, so these results are not its own. Solve it '
            "again, or save under another name."
        )
    if draft.tables and not overwrite:
        raise SaveError(
            f'"{path.name}" holds other inputs, and has been worked in. That would be lost, so save under another name.'
        )
    return None


def _latest(source: Source) -> bytes:
    """The study's file as it is now, if its inputs are still those that were solved; else as it was then."""
    try:
        content = file_bytes(source.path)
        if content != source.content and fingerprint(read_draft(Package(content))) == source.fingerprint:
            return content
    except StudyError:
        pass
    return source.content


def _data_table(chart: Chart) -> Table:
    columns = data_columns(chart)
    headings = [
        Heading(str(column[0]), "", None if index == 0 and chart.kind != "xy" else 2)
        for index, column in enumerate(columns)
    ]
    return Table(
        f"{chart.title}: {chart.y_label}", headings, list(itertools.zip_longest(*(column[1:] for column in columns)))
    )


def _lay_out(editor: Editor, section: Section, name: str) -> tuple[Page, list[Placed], Area | None]:
    """The page, its charts, and what to print of it. The charts' figures stand below, so that a copy has its own."""
    page, charts = Page(editor, section, mark(name)), []
    for block in section.blocks:
        if isinstance(block, Chart):
            charts.append((chart := native(block), page.room(height_pixels(chart))))
        elif isinstance(block, Table):
            page.table(block)
        elif isinstance(block, Text):
            page.text(block)
    if not charts:
        return page, [], None
    printed = Area(1, 1, page.next_row - 1, page.columns_over(WIDTH_PIXELS))
    page.break_pages()
    page.text(Text("The figures behind the charts", "heading"))
    return page, [Placed(chart, row, name, page.table(_data_table(chart))) for chart, row in charts], printed


def _put_pages(editor: Editor, pages: Mapping[str, Section], ours: Collection[str]) -> list[str]:
    """Write the sheets. Returns sentences on figures that the planner points to, and that they no longer have."""
    pointers = Pointers(editor.package, [name for name in pages if name in ours])
    moves, notes = {}, []
    for position, (name, section) in enumerate(pages.items()):
        page, placed, printed = _lay_out(editor, section, name)
        if areas := pointers.areas(name):
            moves[name], lost = follow(editor.sheets.grid(name, rows=LAST_ROW), page, areas)
            if lost:
                notes.append(_NO_LONGER.format(sheet=name))
        part = editor.put_sheet(name, page.xml(drawing=bool(placed), selected=not position))
        editor.set_print_area(name, printed)
        editor.set_sortable_area(name, page.sortable)
        if placed:
            add_charts(editor.package, part, placed)
    pointers.redirect(moves)
    return notes


def _titles(section: Section) -> str:
    return "; ".join(dict.fromkeys(each.title for each in section.blocks if not isinstance(each, Text) and each.title))


def _add_results(
    editor: Editor, findings: Findings, replaced: Package | None, asked: Sequence[str], *, stopped: bool
) -> list[str]:
    """Put the result sheets, their index and their record in the workbook. Returns sentences for the planner.

    `replaced` is an earlier results file, which this one takes the place of.
    """
    study, earlier = findings.study, Earlier(editor.sheets, findings)
    in_replaced = Earlier(Sheets(replaced), findings) if replaced else None
    findings = findings.reportable()
    for each in filter(None, (in_replaced, earlier)):
        if each.record.analysed and (saved := each.record.findings(study)):
            from solver.report.declared.earlier_results import with_earlier  # a plain solve loads no analysis

            findings = with_earlier(findings, saved, stopped=stopped)
    free = partial(free_sheet_name, taken=[name for name in editor.sheets.parts if name not in earlier.ours])
    pages = {free(section.name): section for section in sections(findings)}
    index, chosen = free(INDEX), planners_choices(editor, earlier.origins, earlier.record.tabs)
    written = {name: origin_of(study, each.analysis, each.kind) for name, each in pages.items()}
    written[index] = origin_of(study, kind=INDEX)
    notes = _put_pages(editor, pages, earlier.ours)
    if in_replaced:
        earlier.carry_over(in_replaced, editor, written)
    origins, marked = earlier.settle(editor, written)
    origins |= written
    listed = [ResultSheet(name, origin.kind, origin.analysis, name not in written) for name, origin in origins.items()]
    tabs = tab_states(listed, worth_a_tab(listed, study, asked), chosen, asked)
    in_view = [name for name, state in tabs.items() if state in IN_VIEW]
    _put_pages(editor, {index: index_section(listed, in_view, {n: _titles(s) for n, s in pages.items()})}, ())
    arrange(editor, listed, tabs, earlier.record.tabs)
    packed = {**earlier.record.packed, **(in_replaced.record.packed if in_replaced else {})}
    write_record(editor, free(RECORD), replace(record_of(findings, origins, packed), tabs=tabs))
    editor.show_first(next(iter(pages)))
    return [*marked, *notes, *editor.forget_stale_values()]


def _untouched_results(path: Path) -> Package | None:
    with suppress(StudyError):
        if path.is_file() and (package := Package(file_bytes(path))).comment == UNTOUCHED_COPY:
            return package
    return None


def write_findings(
    findings: Findings,
    path: Path,
    *,
    overwrite: bool = False,
    stopped: bool = False,
    asked: Sequence[str] | None = None,
) -> list[str]:
    """Save the study's workbook with result sheets. Returns sentences for the planner.

    Raises SaveError, and then no file has changed. With `stopped`, an analysis that was cut short does not replace a
    fuller one that is saved. `asked` names the analyses to have in view, the latest first; without it, they are all
    those of the findings.
    """
    source = findings.study.source
    if source is None:
        raise SaveError("These results have no study workbook behind them.")
    check_name(path)
    before = path.stat().st_mtime_ns if path.is_file() else None
    kept = _work_to_keep(source, findings.study.draft, path, overwrite=overwrite)
    editor = Editor(kept or _latest(source))
    asked = [*findings.results][::-1] if asked is None else asked
    asked = ["robust", *asked] if findings.future else asked  # it says what the plan in front is
    notes = _add_results(editor, findings, None if kept else _untouched_results(path), asked, stopped=stopped)
    content = editor.to_bytes(path.suffix, b"" if kept or path.resolve() == source.path.resolve() else UNTOUCHED_COPY)
    if before is not None and path.is_file() and path.stat().st_mtime_ns != before:
        raise SaveError(f'"{path.name}" was saved by another program just now. Try again.')
    write_atomically(path, content)
    return notes
