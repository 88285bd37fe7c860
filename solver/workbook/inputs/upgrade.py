"""Bringing a workbook up to this format version, with everything else in it left as it is."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from solver.about import FORMAT_VERSION
from solver.errors import Place, Problem, SaveError, StudyError, column_letters, refusal
from solver.study import declaration as d
from solver.study.period_changes import period_names
from solver.study.scenarios import scenario_problems
from solver.study.settings import currency_of
from solver.study.study import Source, Study
from solver.study.timeline.period_parts import temperature_of
from solver.tables.columns import Column, Sheet
from solver.tables.layout import recognise
from solver.tables.reader import Reader
from solver.tables.table import Draft, Table
from solver.text.cells import shown
from solver.text.names import fold
from solver.workbook.inputs.amend import Amendment
from solver.workbook.inputs.contents import Contents
from solver.workbook.inputs.drop_downs import choices_for, list_formula
from solver.workbook.inputs.guide import MORE, more
from solver.workbook.inputs.read import draft_in, open_draft, study_from
from solver.workbook.inputs.template import HEADER_ROW, ROWS_WITH_RULES, SPARE_ROWS, not_for_type, study_workbook
from solver.workbook.marks import find_result_sheet
from solver.workbook.results.record import RECORD, inputs_of, read_record, run_of, write_record
from solver.workbook.xlsx.edit import Editor
from solver.workbook.xlsx.package import Package
from solver.workbook.xlsx.references import Area
from solver.workbook.xlsx.widening import Widening

_ROOM_FOR_HINTS = 28  # points: a row so tall above the headers holds our descriptions
_VERSION = d.SETTINGS.key


@dataclass(frozen=True)
class Upgraded:
    """What an upgrade added, and the format version that the workbook had."""

    was: int  # the format version before
    sheets: Sequence[str] = ()
    columns: Mapping[str, Sequence[str]] = field(default_factory=dict)  # and settings, by sheet
    warnings: Sequence[Problem] = ()  # that the study did not have before
    hidden: Sequence[str] = ()  # those of the new sheets that this study has no use for

    @property
    def changed(self) -> bool:
        """Whether there was anything to upgrade."""
        return self.was < FORMAT_VERSION or bool(self.sheets or self.columns)

    def __str__(self) -> str:
        if not self.changed:
            return f"The workbook has format version {FORMAT_VERSION} and all its columns. Nothing was changed."
        lines = [f"The workbook now has format version {FORMAT_VERSION}. Its figures are as they were."]
        lines += [f"New sheets: {', '.join(self.sheets)}."] if self.sheets else []
        lines += [f"{name} is hidden until you need it: right-click a tab, and choose Unhide." for name in self.hidden]
        if wider := [name for name in self.columns if name != d.SETTINGS.name]:
            lines.append(f"New columns, at the far right of {', '.join(wider)}. A + opens those that are folded.")
        lines += ["New settings, at the foot of Settings."] if d.SETTINGS.name in self.columns else []
        return "\n".join(lines)


def _would_change(place: Place, kind: str, name: str) -> Problem:
    return Problem(
        place,
        f'The {kind} "{name}" is your own, but format version {FORMAT_VERSION} would take it for heatplan\'s, so '
        "nothing was changed. Give it a clearly different name, and upgrade again. If it is meant for heatplan, set "
        f"Format version to {FORMAT_VERSION} first.",
    )


def _names_taken(editor: Editor, draft: Draft) -> Iterator[Problem]:
    """An error for each sheet, column or setting of the planner's that the new format would take for ours."""
    for name in editor.sheets.parts:
        if (sheet := d.sheet_named(name)) and sheet.since > draft.version:
            yield _would_change(Place(name, 1, 1), "sheet", name)
    for table in draft.tables.values():
        newer = table.sheet.as_of(draft.version).newer
        labels = [(each.header, each.title) for each in table.others]
        if table.sheet.is_settings:
            at, grid = table.header.column, editor.sheets.grid(table.title)
            labels = [
                (Place(table.title, n, at), shown(row.get(at))) for n, row in grid.items() if n > table.header.row
            ]
        if table.sheet.by_period != table.sheet.as_of(draft.version).by_period:
            periods = {fold(name) for period in period_names(draft) for name in (period, temperature_of(period))}
            named = (each for each in table.others if {fold(each.name), fold(each.title)} & periods)
            yield from (_would_change(each.header, "column", each.title) for each in named)
        for place, label in labels:
            if label and recognise(label, newer)[0]:
                yield _would_change(place, "setting" if table.sheet.is_settings else "column", label)


def _lacking(table: Table) -> list[Column]:
    """The newer columns or settings that a table lacks. None for a sheet on which no table was found."""
    if not table.header.row or not (table.fields or table.sheet.is_settings):
        return []
    lacking = [each for each in table.sheet.columns if each.since > table.sheet.since and not table.find(each.name)]
    return [_VERSION, *lacking] if table.sheet.is_settings and not table.find(_VERSION.name) else lacking


def _regrouped(table: Table, columns: list[Column]) -> list[Column]:
    """The columns, in groups with new headings where the old are there: an Excel table allows no header twice."""
    return [replace(c, group=f"{c.group}, new") if c.group and table.find(more(c.group)) else c for c in columns]


def _template(draft: Draft, lacking: Mapping[Sheet, list[Column]], sheets: list[Sheet]) -> Package:
    """A blank workbook of only what is to be added."""
    partial = []
    for sheet, columns in lacking.items():
        new = tuple(_regrouped(draft.tables[sheet], columns))
        partial.append(replace(sheet, columns=new if sheet.is_settings else (sheet.key, *new)))
    places = {
        (table.sheet.name, each.name): (table.title, table.header.row + 1, each.value_column)
        for table in draft.tables.values()
        for each in table.fields
    }
    contents = Contents({"Currency": currency_of(draft)}, sheets=[*partial, *sheets])
    return Package(study_workbook(contents, places))


def _add_columns(page: Widening, table: Table) -> None:
    top, grid = table.header.row, page.editor.sheets.grid(table.title)
    end = next(at for at in range(table.header.column, 20_000) if at + 1 not in grid[top])
    right = page.corner()[1]
    # Beside a table of the planner's, our headers would be taken for part of it.
    first = right + 2 if right > end and right in grid[top] else right + 1
    headers = {
        at: text
        for at, text in page.texts[HEADER_ROW].items()
        if at > 1 and (text.startswith(MORE) or recognise(text, table.sheet.columns)[0])
    }
    columns = {theirs: at for at, theirs in enumerate(headers, first)}
    page.shape_columns(columns)
    page.copy_cells(HEADER_ROW, top, columns)
    page.make_as_tall(HEADER_ROW, top)
    if page.height(top - 1) >= _ROOM_FOR_HINTS:
        page.copy_cells(HEADER_ROW - 1, top - 1, columns)
        page.make_as_tall(HEADER_ROW - 1, top - 1)
    rows = list(table.rows)
    for spare in range(max(rows, default=top) + 1, max(rows, default=top) + 1 + SPARE_ROWS):
        if spare in grid or not page.is_formatted(spare, table.header.column):
            break
        rows.append(spare)
    for row in rows:
        page.copy_cells(HEADER_ROW + 1, row, columns)
    for theirs, at in columns.items():
        cells = Area(top + 1, at, max(rows, default=top) + ROWS_WITH_RULES, at)
        page.copy_drop_down(HEADER_ROW + 1, theirs, cells)
        page.copy_drop_down(HEADER_ROW - 1, theirs, Area(top, at, top, at))  # the whole of a long hint
        column = recognise(headers[theirs], table.sheet.columns)[0]
        if column and column.types and (kind := table.find("Type")):
            page.grey_out(cells, not_for_type(column, f"${column_letters(kind.value_column)}{top + 1}"))
    page.widen_filters(top, {columns[theirs]: text for theirs, text in headers.items()})


def _add_settings(page: Widening, table: Table) -> None:
    grid = page.editor.sheets.grid(table.title)
    named = {fold(recognise(shown(cell), ())[1]): at for at, cell in reversed(grid[table.header.row].items())}
    columns = {1: table.header.column, 2: named["value"]}
    columns[3] = named.get("note") or named.get("notes") or max(grid[table.header.row]) + 1
    if columns[3] == columns[2] + 1 and columns[3] not in grid[table.header.row]:
        del columns[3]  # a text beside a value may be taken for its unit
    bottom = page.corner()[0]
    last = max((each.header.row for each in table.fields), default=table.header.row)
    for row, theirs in enumerate((n for n in page.texts if n > HEADER_ROW), bottom + 1 + (bottom > last)):
        page.copy_cells(theirs, row, columns)
        page.shape_row(theirs, row)
        page.copy_drop_down(theirs, 2, Area(row, columns[2], row, columns[2]))


def _renew_drop_downs(editor: Editor, draft: Draft) -> None:
    """Bring old drop-downs up to date: they lack the Type extraction CHP, and the newer sheets."""
    types = d.PLANTS.column("Type").choices
    lists = {list_formula(each for each in types if each != "extraction CHP"): list_formula(types)}
    for sheet in (sheet for sheet in (d.PLANTS, d.SCENARIOS, d.OUTLOOK) if sheet in draft.tables):
        for version in range(1, FORMAT_VERSION) if sheet.layout == "changes" else ():
            older = (each for each in d.SHEETS if each.since <= version and each not in (*d.VARIANTS, sheet))
            lists[list_formula(each.name for each in older)] = choices_for(sheet, sheet.column("Sheet"), {})
        root = editor.package.edit(editor.sheets.parts[draft.tables[sheet].title])
        for formula in root.iterfind(".//{*}dataValidation/{*}formula1"):
            formula.text = lists.get(formula.text or "", formula.text)


def _read(draft: Draft, source: Source) -> tuple[Study | None, list[Problem]]:
    try:
        study = study_from(draft, source)
    except StudyError as error:
        return None, list(error.problems)
    return study, [*study.warnings, *scenario_problems(study)]


def _inputs(draft: Draft) -> dict[tuple[str, str], object]:
    """Every filled column of every table, with its place and its rows."""
    return {
        (table.title, each.title): (each.header, table.rows, each.cells)
        for table in draft.tables.values()
        for each in table.fields
        if each.filled and (table.sheet, each.name) != (d.SETTINGS, _VERSION.name)
    }


def _figures(study: Study | None) -> object:
    return study and (replace(study.settings, format_version=FORMAT_VERSION), study.rows, len(study.stages))


def _checked(draft: Draft, source: Source, content: bytes) -> tuple[Study | None, Study | None, list[Problem]]:
    """The study before and after, and its new warnings. Raises StudyError unless it reads as it did."""
    again, new_source = draft_in(source.path, content)
    (before, had), (after, has) = _read(draft, source), _read(again, new_source)
    errors = {problem.place for problem in had if problem.severity == "error"}
    if new := [problem for problem in has if problem.severity == "error" and problem.place not in errors]:
        why = f"Nothing was changed, because format version {FORMAT_VERSION} would refuse this:"
        raise StudyError([replace(problem, message=f"{why} {problem.message}") for problem in new])
    old, now = _inputs(draft), _inputs(again)
    differing = [title for title, name in {**old, **now} if old.get((title, name)) != now.get((title, name))]
    differing += [table.title for table in again.tables.values() if _lacking(table)]
    if differing or again.version != FORMAT_VERSION or _figures(before) != _figures(after):
        raise refusal(
            "Nothing was changed, because the study would not be read as it is now. Move cells of your own that stand "
            "beside or under its tables to a sheet of their own, and upgrade again.",
            Place(next(iter(differing), "")),
        )
    return before, after, [problem for problem in has if problem.place not in {each.place for each in had}]


def _keep_results_current(editor: Editor, before: Study, after: Study) -> None:
    """Restate the record of saved results, which would otherwise look out of date under the new version."""
    record = read_record(editor.sheets)
    analyses = {origin.analysis for origin in record.origins.values()}
    renamed = {inputs_of(before, each): inputs_of(after, each) for each in analyses}
    runs = {run_of(before): run_of(after)}
    origins = {
        name: replace(each, inputs=renamed.get(each.inputs, each.inputs), run=runs.get(each.run, each.run))
        for name, each in record.origins.items()
    }
    record = replace(record, origins=origins, packed={runs.get(run, run): text for run, text in record.packed.items()})
    if name := find_result_sheet(editor.sheets, RECORD):
        write_record(editor, name, record)


def _settings_of(draft: Draft) -> Table:
    table = draft.tables.get(d.SETTINGS)
    if table is None or not table.header.row:
        raise refusal("The workbook has no Settings table, so it is not a study to upgrade.", Place("Settings"))
    reader = Reader(draft)
    (version,) = reader.column(table, _VERSION)
    reader.raise_if_failed()
    if version > FORMAT_VERSION:
        raise refusal("The workbook is from a newer heatplan than this one.", table.place(_VERSION.name))
    return table


def upgrade(path: Path) -> Upgraded:
    """Add the sheets, columns and settings that a workbook lacks, and save it.

    Raises StudyError or SaveError, and then the file is as it was.
    """
    draft, source = open_draft(path)
    settings, amendment = _settings_of(draft), Amendment(draft, source)
    editor = amendment.editor
    if taken := list(_names_taken(editor, draft)):
        raise StudyError(taken)
    lacking = {sheet: columns for sheet, table in draft.tables.items() if (columns := _lacking(table))}
    sheets = [sheet for sheet in d.SHEETS if sheet.since > 1 and sheet not in draft.tables]
    added = {sheet.name: [column.name for column in columns] for sheet, columns in lacking.items()}
    hidden = [d.PIPES.name] if d.PIPES in sheets and not draft.filled(d.DISTRICTS) else []
    outcome = Upgraded(draft.version, [sheet.name for sheet in sheets], added, hidden=hidden)
    if not outcome.changed:
        return outcome

    template = _template(draft, lacking, sheets)
    for sheet in lacking:
        table = draft.tables[sheet]
        add = _add_settings if sheet.is_settings else _add_columns
        add(Widening(editor, table.title, template, sheet.name), table)
    _renew_drop_downs(editor, draft)
    titles = {table.title for table in draft.tables.values()}
    order = list(editor.sheets.parts)
    after_inputs = max(map(order.index, titles)) + 1
    for name in outcome.sheets:
        if not editor.copy_sheet(template, name):
            raise SaveError(f'The sheet "{name}" could not be added. Nothing was changed.')
        editor.set_hidden(name, hidden=name in outcome.hidden)
    editor.order_sheets([*order[:after_inputs], *outcome.sheets, *order[after_inputs:]])
    if settings.find(_VERSION.name):
        place = settings.place(_VERSION.name)
        editor.fill(settings.title, {(place.row, place.column): float(FORMAT_VERSION)})

    # No figure changes, so formulas keep their values.
    before, after, warnings = _checked(draft, source, editor.to_bytes(path.suffix))
    if before and after:
        _keep_results_current(editor, before, after)
    amendment.write()
    return replace(outcome, warnings=warnings)
