"""Which result sheets have a tab, and where. What the planner has hidden, unhidden or moved stays so."""

from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise

from solver.report.pages.sheet_index import INDEX, ResultSheet, in_order
from solver.workbook.results.record import Origin
from solver.workbook.xlsx.edit import Editor

# How a sheet was left at the last save, and by whom. Saved workbooks hold these words.
SHOWN, HIDDEN, UNHIDDEN, PUT_AWAY = "shown", "hidden", "unhidden by the planner", "hidden by the planner"
IN_VIEW = (SHOWN, UNHIDDEN)


def planners_choices(editor: Editor, ours: Mapping[str, Origin], left: Mapping[str, str]) -> dict[str, str]:
    """The sheets that the planner has hidden or unhidden since the last save, which `left` them as given.

    Releases before 3.0 showed every sheet and wrote no index. With an index but no record, every tab in view is kept.
    """
    hidden, chosen = editor.hidden_sheets(), {}
    indexed = any(origin.kind == INDEX for origin in ours.values())
    for name in ours:
        was = left.get(name) or (HIDDEN if indexed and not left else SHOWN)
        if name in hidden and was != HIDDEN:
            chosen[name] = PUT_AWAY
        elif name not in hidden and was != SHOWN:
            chosen[name] = UNHIDDEN
    return chosen


def tab_states(
    sheets: Sequence[ResultSheet], wanted: Sequence[ResultSheet], chosen: Mapping[str, str], asked: Sequence[str]
) -> dict[str, str]:
    """Whether each sheet is to be in view. The Summary and the analysis last asked for come back even if hidden."""
    insisted = [each.name for each in wanted if each.kind in ("Summary", *asked[:1])]
    chosen = {name: state for name, state in chosen.items() if state == UNHIDDEN or name not in insisted}
    return {each.name: chosen.get(each.name, SHOWN if each in wanted else HIDDEN) for each in sheets}


def arrange(editor: Editor, sheets: Sequence[ResultSheet], states: Mapping[str, str], placed: Collection[str]) -> None:
    """Hide and show the sheets, and put those not yet `placed` in order. The planner's own keep their order."""
    order = list(editor.package.sheets())
    ranked = [each.name for each in in_order(sheets) if each.name in order]
    if set(ranked).isdisjoint(placed):
        in_turn = iter(ranked)
        order = [next(in_turn) if name in ranked else name for name in order]
    else:
        for before, name in pairwise(ranked):
            if name not in placed:
                order.remove(name)
                order.insert(order.index(before) + 1, name)
    editor.order_sheets(order)
    for name in ranked:
        editor.set_hidden(name, hidden=states[name] not in IN_VIEW)
