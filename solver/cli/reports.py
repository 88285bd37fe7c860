"""The reports that a command saves with --pdf and --docx."""

from argparse import Namespace
from dataclasses import replace

from solver.analysis.findings import Findings
from solver.cli.streams import warn
from solver.errors import SaveError
from solver.report.paper.saving import has_been_worked_in, write_report
from solver.workbook.inputs.report_sheet import read_choices
from solver.workbook.results.record import read_record
from solver.workbook.xlsx.grids import Sheets
from solver.workbook.xlsx.package import Package, file_bytes


def check_report_names(arguments: Namespace) -> None:
    """Raises SaveError for a name that does not fit its kind of file, or if work would be lost."""
    pdf, word = arguments.pdf, arguments.docx
    if pdf and (kind := {".xlsx": "workbook", ".xlsm": "workbook", ".docx": "Word file"}.get(pdf.suffix.lower())):
        raise SaveError(f'The report is a PDF, and "{pdf.name}" is the name of a {kind}.')
    if word and word.suffix.lower() != ".docx":
        raise SaveError(f'"{word.name}" must end in .docx.')
    if word and not arguments.overwrite and has_been_worked_in(word):
        raise SaveError(
            f'"{word.name}" has been saved by another program, so work in it would be lost. Save under another name, '
            "or add --overwrite."
        )


def write_reports(findings: Findings, arguments: Namespace) -> None:
    """Write the reports that are asked for.

    They include analyses that are saved in the workbook for the same inputs.
    """
    source = findings.study.source
    if source is None or not (arguments.pdf or arguments.docx):
        return
    check_report_names(arguments)  # again, since a run may be long
    content = file_bytes(arguments.output) if arguments.output else source.content
    if saved := read_record(Sheets(Package(content))).findings(findings.study):
        from solver.report.declared.earlier_results import with_earlier  # a plain solve loads no analysis

        findings = with_earlier(findings.reportable(), saved)
    choices, problems = read_choices(source.content)
    choices = replace(choices, language=arguments.language or choices.language)
    warn(problems)
    for path, word in ((arguments.pdf, False), (arguments.docx, True)):
        warn(write_report(findings, choices, path, word=word) if path else ())
