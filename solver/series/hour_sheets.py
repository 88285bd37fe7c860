"""Which sheet holds the hours that are to be filled."""

import re

from solver.errors import Place, StudyError, refusal
from solver.study.declaration import HOURLY, SETTINGS, sheet_named
from solver.study.settings import typed_setting
from solver.tables.table import Draft
from solver.text.names import fold
from solver.workbook.inputs.annotated import with_hours_in

_LONGEST_NAME = 31


def need_format_2(draft: Draft) -> None:
    """Refuse a workbook of format 1, which can have only one sheet of hours."""
    if draft.version < 2:
        raise refusal(
            "Several sheets of hours need format version 2, and this workbook has version 1. Upgrade it first, with "
            "`heatplan upgrade STUDY.xlsx`.",
            Place(SETTINGS.name),
        )


def sheet_in_use(draft: Draft) -> str:
    """The title of the sheet of hours that the study reads, which may not exist yet."""
    named = typed_setting(draft, "Hourly sheet") if draft.version > 1 else ""
    return named or (draft.tables[HOURLY].title if HOURLY in draft.tables else HOURLY.name)


def hours_sheet(draft: Draft, name: str = "") -> tuple[str, Draft]:
    """The title of the sheet named, or else in use, and the draft with it in the place of Hourly."""
    title = name.strip() or sheet_in_use(draft)
    if sheet_named(title) is not HOURLY:
        need_format_2(draft)
        if sheet_named(title):
            raise refusal(f'"{title}" is another input sheet. Name a sheet of hours, such as Hourly 2022.')
        if len(title) > _LONGEST_NAME or re.search(r"[\[\]:*?/\\\x00-\x1f]|^'|'$", title) or fold(title) == "history":
            raise refusal(
                f'Excel allows no sheet "{title}". A name has at most {_LONGEST_NAME} characters, and none of '
                "[ ] : * ? / \\."
            )
    elif draft.other_sheets:
        title = next((each for each in draft.other_sheets.names if sheet_named(each) is HOURLY), HOURLY.name)
    draft = with_hours_in(draft, title)
    if (table := draft.tables.get(HOURLY)) and table.unreadable:
        raise StudyError(table.problems)
    return table.title if table else title, draft
