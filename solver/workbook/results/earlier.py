"""Result sheets of an earlier save that this one does not make again. They are kept, and marked as out of date."""

import re
from collections.abc import Collection
from dataclasses import replace

from solver.analysis.findings import Findings
from solver.text.cells import Value
from solver.workbook.marks import find_result_sheet, is_result_sheet
from solver.workbook.results.pointers import Pointers
from solver.workbook.results.record import RECORD, Origin, inputs_of, read_record
from solver.workbook.xlsx.edit import Editor
from solver.workbook.xlsx.grids import Sheets
from solver.workbook.xlsx.styles import RUST, Look

CHART_DATA = "Chart data"  # where release 1.0 kept the figures of all charts
_UNKNOWN, _OTHER = "unknown", "other"
_NOTICE = 3, 1  # the cell that says that a sheet is out of date
# How the XML of a result sheet begins as we wrote it. A spreadsheet program that saves it again begins otherwise.
_AS_WE_WROTE = re.compile(rb'<\?xml version="1.0" encoding="UTF-8" standalone="yes"\?>\n<worksheet [^>]*><sheetPr><tab')


def _run_facts(sheets: Sheets) -> tuple[str, list[tuple[str, Value]]]:
    """The Run sheet's part, and its facts without their units."""
    name = find_result_sheet(sheets, "Run")
    rows = sheets.first_rows(name, 500).values() if name else ()
    return sheets.parts.get(name or "", ""), [(str(row.get(1)).partition(" (")[0], row.get(2)) for row in rows]


def _unrecorded_inputs(sheets: Sheets, findings: Findings) -> str:
    """Which inputs a save by release 1.0 was made from, which it did not record.

    They are taken to be today's if its Run sheet agrees, and no other program has saved the file since.
    """
    (part, facts), plan = _run_facts(sheets), findings.plan
    cost, bound = (dict(facts).get(name) for name in ("Life-cycle cost", "Proven lower bound"))
    if not (plan and isinstance(cost, float)):
        return _UNKNOWN
    changes = tuple(value for name, value in facts if name == "Change" and value != "none")
    doubt = max(plan.doubt, cost - bound if isinstance(bound, float) else 0.0)
    if changes != findings.study.changes or abs(cost - plan.life_cycle_cost) > doubt + 1:
        return _OTHER
    return inputs_of(findings.study) if _AS_WE_WROTE.match(sheets.package.read(part, first=1000)) else _UNKNOWN


def _with_kind(name: str, origin: Origin) -> Origin:
    """Where a save recorded no kind, it is the sheet's name without a stage's year or a number such as (2)."""
    return replace(origin, kind=origin.kind or origin.analysis or re.sub(r"( \d{4})?( \(\d+\))?$", "", name))


class Earlier:
    """What a workbook holds of earlier saves."""

    def __init__(self, sheets: Sheets, findings: Findings) -> None:
        self.sheets, self.study = sheets, findings.study
        self.ours = [name for name in sheets.parts if is_result_sheet(sheets, name)]
        self.record = read_record(sheets)
        shown = [name for name in self.ours if not name.startswith(RECORD)]
        unrecorded = "" if set(shown) <= set(self.record.origins) else _unrecorded_inputs(sheets, findings)
        origins = {name: self.record.origins.get(name) or self._guessed(name, unrecorded) for name in shown}
        self.origins = {name: _with_kind(name, origin) for name, origin in origins.items()}

    def _guessed(self, name: str, inputs: str) -> Origin:
        if name.startswith("Scenario results") and inputs == inputs_of(self.study):
            return Origin(inputs_of(self.study, "scenarios"), "scenarios")
        return Origin(inputs)

    def has_same_inputs(self, name: str) -> bool:
        """Whether the sheet was made from the inputs that are being saved now."""
        origin = self.origins.get(name)
        return origin is not None and origin.inputs == inputs_of(self.study, origin.analysis)

    def carry_over(self, replaced: "Earlier", editor: Editor, written: Collection[str]) -> None:
        """Take the other analyses of a results file that a new copy of the same study is about to replace."""
        source = self.study.source
        same_file = source and dict(_run_facts(replaced.sheets)[1]).get("File") == source.path.name
        if not (same_file or any(map(replaced.has_same_inputs, replaced.origins))):
            return
        taken = {name.casefold() for name in (*written, *self.sheets.parts) if name in written or name not in self.ours}
        for name, origin in replaced.origins.items():
            wanted = name not in self.origins or (replaced.has_same_inputs(name) and not self.has_same_inputs(name))
            if wanted and name.casefold() not in taken and editor.copy_sheet(replaced.sheets.package, name):
                self.origins[name] = origin

    def _state(self, name: str) -> tuple[str, str]:
        """Whether an old sheet is out of date or may be, and why. One of the present results is never asked about."""
        origin = self.origins[name]
        if origin.inputs == _UNKNOWN:
            return "may be out of date", "which inputs it was made from is not recorded"
        if not self.has_same_inputs(name):
            return "is out of date", "the inputs have changed since it was made"
        if not origin.by_this_version:
            return "may be out of date", "it was made by another version of heatplan, whose model may differ"
        return "may be out of date", "it is from an earlier run, whose results were of another plan or were not kept"

    def settle(self, editor: Editor, written: Collection[str]) -> tuple[dict[str, Origin], list[str]]:
        """Mark as out of date the sheets that are not written now. Returns their origins, and a sentence on each."""
        kept, notes = {}, []
        for name, origin in self.origins.items():
            if name in written:
                continue
            if name.startswith(CHART_DATA) and not Pointers(editor.package, [name]).areas(name):
                editor.remove_sheet(name)
                continue
            kept[name], (state, why) = origin, self._state(name)
            advice = (
                "The new figures are under each sheet's charts."
                if name.startswith(CHART_DATA)
                else "The window and the report leave it out. Run it again, or delete the sheet."
            )
            notes.append(f'The sheet "{name}" {state}, and is marked so: {why}. {advice}')
            editor.set_notice(name, _NOTICE, f"This sheet {state}: {why}. {advice}", Look(bold=True, colour=RUST), RUST)
        return kept, notes
