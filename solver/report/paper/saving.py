"""Saving the report. The writers are imported only when one is used, since they load matplotlib."""

import io
import zipfile
from contextlib import suppress
from pathlib import Path

from solver.analysis.findings import Findings
from solver.errors import Place, Problem
from solver.files import read_shared, write_atomically
from solver.report.paper.choices import ReportChoices
from solver.report.paper.parts import Paper
from solver.text.language import speaking
from solver.text.translations import language_of

_UNTOUCHED = b"heatplan report"  # the zip comment of a Word file; any program that saves it again drops it


def has_been_worked_in(path: Path) -> bool:
    """Whether there is a Word file here that is not just as we wrote it."""
    with suppress(OSError, zipfile.BadZipFile):
        if path.is_file():
            with zipfile.ZipFile(io.BytesIO(read_shared(path))) as archive:
                return archive.comment != _UNTOUCHED
    return False


def _word_file(paper: Paper) -> bytes:
    from solver.report.paper.word import word_of

    buffer = io.BytesIO(word_of(paper))
    with zipfile.ZipFile(buffer, "a") as archive:
        archive.comment = _UNTOUCHED
    return buffer.getvalue()


def _pdf_file(paper: Paper) -> bytes:
    from solver.report.paper.pdf import pdf_of

    return pdf_of(paper)


def write_report(findings: Findings, choices: ReportChoices, path: Path, *, word: bool) -> list[Problem]:
    """Saves a Word file or a PDF, in the chosen language. Returns what the planner should know. Raises SaveError."""
    from solver.report.paper.chapters import paper_of
    from solver.report.paper.letters import unprintable_remark

    with speaking(language_of(choices.language)):
        paper = paper_of(findings, choices)
        write_atomically(path, _word_file(paper) if word else _pdf_file(paper))
    return [Problem(Place(), remark, "warning")] if (remark := unprintable_remark(paper, word=word)) else []
