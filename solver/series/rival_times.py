"""Files with several columns of times: whether they agree, and the one that the planner chooses."""

import re
from dataclasses import replace

from solver.series.export import Export, Stray, as_words
from solver.series.options import Options, QuestionError
from solver.series.stamps import HOUR, Stamp, date_order, stamp_of, text_of
from solver.series.time_columns import END_WORDS, cell_at, is_in_utc, names_a_time
from solver.text.names import fold, suggestion

_FARTHEST_CLOCK = 14 * HOUR  # from UTC
_BOOKKEEPING = re.compile(r"updat|creat|modif|publi|receiv|insert|export|erstellt|geändert|skapad|uppdater")
_SAMPLE = 200


def _stamp(export: Export, row: int, column: int) -> Stamp | None:
    return stamp_of(cell_at(export.rows[row], column), counted=names_a_time(as_words([export.label(column)])))


def _rivals(export: Export, rows: range) -> dict[int, list[Stamp]]:
    """The other columns that give each of these rows a date and a time of day."""
    found = {}
    for column in set(range(export.width)) - set(export.time_columns):
        stamps = [stamp for row in rows if (stamp := _stamp(export, row, column)) and stamp.clock]
        if len(stamps) == len(rows) and len(set(stamps)) > len({export.stamps[row] for row in rows}) / 2:
            found[column] = stamps
    return found


def _timed_by(export: Export, column: int) -> Export:
    stamps = [_stamp(export, row, column) for row in range(len(export.rows))]
    lost = [Stray(at, export.rows[at]) for at, stamp in enumerate(stamps) if stamp is None]
    timed = replace(export, strays=sorted(export.strays + lost, key=lambda stray: stray.before))
    timed = timed.only(at for at, stamp in enumerate(stamps) if stamp)
    return replace(timed, stamps=[stamp for stamp in stamps if stamp], time_columns=(column,), counts=False)


def _moments(stamps: list[Stamp], order: str) -> list[int]:
    """Stamps as seconds since 1970: in UTC where the offset is written, and else by the column's own clock."""
    return [(stamp.moment(order) or 0) - ((stamp.clock and stamp.clock.offset) or 0) for stamp in stamps]


def _chosen(export: Export, rivals: list[int], wanted: str) -> Export:
    labels = {column: export.title(column) for column in (*export.time_columns, *rivals)}
    exact = [column for column, label in labels.items() if fold(label) == fold(wanted)]
    fitting = exact or [column for column, label in labels.items() if fold(wanted) in fold(label)]
    if len(fitting) != 1:
        advice = suggestion(wanted, labels.values())
        raise QuestionError(f'"{wanted}" does not pick out one column of times. {advice}', "time_column")
    return export if fitting[0] in export.time_columns else _timed_by(export, fitting[0])


def with_agreed_times(export: Export, options: Options, notes: list[str]) -> Export:
    """The table, timed by the column that the planner chose, or checked against its other columns of times.

    Two columns that both claim UTC must agree. Others may differ as two clocks do, or as a step's start and end.
    """
    rows = range(0, len(export.rows), len(export.rows) // _SAMPLE + 1)
    rivals = _rivals(export, rows)
    if options.time_column:
        return _chosen(export, list(rivals), options.time_column)
    if not rivals or export.typical:
        return export
    order, own = date_order(export.stamps, options.dates), [export.stamps[row] for row in rows]
    ours = " and ".join(f'"{export.title(column)}"' for column in export.time_columns)
    for column, stamps in sorted(rivals.items()):
        label = as_words([export.label(column)])
        if _BOOKKEEPING.search(label) or END_WORDS.search(label) or export.stamps_ends:
            continue
        apart = [theirs - mine for mine, theirs in zip(_moments(own, order), _moments(stamps, order), strict=True)]
        widest = max(range(len(apart)), key=lambda at: abs(apart[at]))
        row = export.rows[rows[widest]]
        mine = " ".join(text_of(cell_at(row, each)) for each in export.time_columns)
        found = f'{ours} and "{export.title(column)}" disagree, as in {mine} beside {text_of(cell_at(row, column))}'
        a_step_later = export.stamps_starts and len(set(apart)) == 1 and 0 < apart[0] <= HOUR
        if is_in_utc(export.time_label, own) and is_in_utc(label, stamps) and any(apart) and not a_step_later:
            raise QuestionError(f"The time columns {found}. Which one is right?", "time_column")
        if abs(apart[widest]) > _FARTHEST_CLOCK or max(apart) - min(apart) > HOUR:
            notes.append(f"The time columns {found}. The times of {ours} were used.")
    return export
