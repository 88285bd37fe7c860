"""The hidden sheet that says which inputs each result sheet was made from, and holds the results themselves.

It is made of text cells, since only cells survive every spreadsheet program. Saved workbooks hold this layout.
"""

import base64
import hashlib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import astuple, dataclass, field, replace

from solver.about import VERSION
from solver.analysis.findings import Findings
from solver.engine.program import Start
from solver.errors import StudyError
from solver.study.compared import compared_changes
from solver.study.declaration import SCENARIOS
from solver.study.study import Source, Study
from solver.tables.table import Draft
from solver.text.cells import shown
from solver.workbook.inputs.fingerprint import fingerprint
from solver.workbook.marks import find_result_sheet, mark
from solver.workbook.results import codec
from solver.workbook.xlsx.edit import Editor, in_pieces
from solver.workbook.xlsx.grids import Sheets

RECORD = "heatplan record"
PACKED_BYTES = 15_000_000  # as text, a third of what a workbook's shared strings may hold
_PACKED_LETTERS = PACKED_BYTES * 4 // 3


@dataclass(frozen=True)
class Origin:
    """Which inputs, analysis and run a result sheet was made from."""

    inputs: str
    analysis: str = ""  # the name of the one that it shows
    run: str = ""  # as `run_of` gives it; releases before 3.0 recorded none
    kind: str = field(default="", compare=False)  # that of its Section; the first saves of 3.0 recorded none

    @property
    def by_this_version(self) -> bool:
        """Whether this version of heatplan made the sheet. Another may have had another model."""
        return self.run.partition(" ")[0] == VERSION


@dataclass(frozen=True)
class Record:
    """What the hidden sheet holds."""

    origins: Mapping[str, Origin] = field(default_factory=dict)  # by sheet
    packed: Mapping[str, str] = field(default_factory=dict)  # Findings, by run: the last, and then earlier ones
    tabs: Mapping[str, str] = field(default_factory=dict)  # how each sheet was left: in view or not, and by whom

    @property
    def analysed(self) -> bool:
        """Whether any sheet shows an analysis."""
        return any(each.analysis for each in self.origins.values())

    def findings(self, study: Study) -> Findings | None:
        """The saved results, if they are this study's and can be read. An analysis whose sheet is gone is left out."""
        if study.source is None or (run := run_of(study)) not in self.packed:
            return None
        import solver.report.declared.analyses  # noqa: F401 - the codec reads only into classes that are loaded

        try:
            found = codec.decode(base64.b64decode(self.packed[run]), (study.draft, study.source, Start()))
        except ValueError:
            return None
        if not (isinstance(found, Findings) and isinstance(found.results, dict)):
            return None
        current = {each.analysis for each in self.origins.values() if each == origin_of(study, each.analysis)}
        return replace(found, study=study, results={name: found.results.get(name) for name in current})


def _reads_scenarios(analysis: str) -> bool:
    if not analysis:
        return False
    from solver.report.declared.analyses import reading_scenarios

    return analysis in reading_scenarios()


def inputs_of(study: Study, analysis: str = "") -> str:
    """A fingerprint of a study's inputs and changes. Scenarios and Futures count only for analyses that read them."""
    scenarios = fingerprint(study.draft, only=SCENARIOS) if _reads_scenarios(analysis) else ""
    facts = (study.source.fingerprint if study.source else "", study.changes, scenarios + compared_changes(study.draft))
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:16]


def run_of(study: Study) -> str:
    """What identifies a run: this version of heatplan, and the study's inputs."""
    return f"{VERSION} {inputs_of(study)}"


def origin_of(study: Study, analysis: str = "", kind: str = "") -> Origin:
    """The Origin of a sheet that is written now."""
    return Origin(inputs_of(study, analysis), analysis, run_of(study), kind)


def _packed(findings: Findings) -> str:
    """The results as text. If they are too large, just the plans are kept, or only the study's own, or nothing."""
    alone = Findings(findings.study, findings.plan, findings.today)
    plans = [alone.with_results({"robust": findings.robust})] if findings.robust else []
    for kept in (findings, *plans, alone):
        with suppress(codec.CodecError):
            if len(packed := codec.encode(kept, (Draft, Source, Start))) <= PACKED_BYTES:
                return base64.b64encode(packed).decode()
    return ""


def record_of(findings: Findings, origins: Mapping[str, Origin], earlier: Mapping[str, str]) -> Record:
    """The record to save with these results.

    Results of `earlier` runs stay while a sheet shows one of their analyses, since their inputs may come back.
    """
    run = run_of(findings.study)
    packed = {run: _packed(findings.own)}
    for other in dict.fromkeys(each.run for each in origins.values() if each.analysis and each.by_this_version):
        if other != run and other in earlier and sum(map(len, (earlier[other], *packed.values()))) <= _PACKED_LETTERS:
            packed[other] = earlier[other]
    return Record(origins, {name: text for name, text in packed.items() if text})


def read_record(sheets: Sheets) -> Record:
    """A workbook's record, without sheets that are deleted or renamed since. Empty if none can be read."""
    try:
        name = find_result_sheet(sheets, RECORD)
        grid = sheets.grid(name) if name else {}
    except StudyError:
        return Record()
    rows = [[shown(row.get(at)) for at in range(1, 7)] for row in grid.values()]
    pieces: dict[str, list[str]] = {}
    for kind, text, *_ in rows:
        if kind == "Inputs":
            pieces[text] = []
        elif kind == "Results" and pieces:
            pieces[next(reversed(pieces))].append(text)
    return Record(
        {row[1]: Origin(*row[2:]) for row in rows if row[0] == "Sheet" and row[1] in sheets.parts},
        {run: "".join(texts) for run, texts in pieces.items()},
        {row[1]: row[2] for row in rows if row[0] == "Tab" and row[1] in sheets.parts},
    )


def write_record(editor: Editor, name: str, record: Record) -> None:
    """Put the hidden sheet in the workbook, under this name."""
    rows = [
        ["heatplan keeps the results here, to show them when the workbook is opened. The sheet may be deleted."],
        [mark(name)],
        *(["Sheet", sheet, *astuple(origin)] for sheet, origin in record.origins.items()),
        *(["Tab", sheet, state] for sheet, state in record.tabs.items()),
    ]
    for run, text in record.packed.items():
        rows += [["Inputs", run], *(["Results", piece] for piece in in_pieces(text))]
    editor.put_hidden_texts(name, rows)
