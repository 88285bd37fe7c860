"""The commands that solve a study, once or many times."""

import sys
from argparse import Namespace
from dataclasses import replace

from solver.analysis.findings import Findings
from solver.analysis.solving import Outcome
from solver.cli.base_plan import base_plan, saved_files
from solver.cli.plain import plain_text
from solver.cli.reports import check_report_names, write_reports
from solver.cli.streams import warn
from solver.engine.control import Control
from solver.model.plan import Plan
from solver.report.blocks import Section
from solver.report.pages.cautions import input_warnings
from solver.report.pages.sections import analysis_sections
from solver.report.pages.summary import summary_section
from solver.report.payloads.plan import Json, outcome_json
from solver.report.payloads.today import today_json
from solver.study.study import Study
from solver.workbook.inputs.read import read_study
from solver.workbook.results.saving import check_name, write_findings


def _summary(findings: Findings) -> Section:
    """The Summary, without the input warnings if the same terminal has just shown them on standard error."""
    summary = summary_section(findings)
    shown = input_warnings(findings.study) if sys.stdout.isatty() and sys.stderr.isatty() else []
    return replace(summary, blocks=[block for block in summary.blocks if block not in shown])


def _findings(study: Study, arguments: Namespace, control: Control) -> Findings:
    wants_report = arguments.pdf or arguments.docx
    if not (arguments.analysis or arguments.with_solve or wants_report or arguments.cluster):
        return base_plan(study, arguments, control)
    from solver.cli.analyses import analyse

    return analyse(study, arguments, control)


def _json(findings: Findings, plan: Plan | None) -> Json:
    found = (outcome_json(Outcome(plan.status, plan)) if plan else {}) | today_json(findings)
    if findings.analysed:
        from solver.cli.analyses import analyses_json

        found |= analyses_json(findings)
    return found


def run(arguments: Namespace, control: Control) -> Json | str:
    """Solve, save what is asked for, and return what to print."""
    if arguments.output:
        check_name(arguments.output)
    check_report_names(arguments)
    study = read_study(arguments.study, arguments.set)
    warn(study.warnings)
    if arguments.gis:
        from solver.cli.gis import check_gis, write_gis

        check_gis(study, arguments)
    if arguments.log:
        control = replace(control, on_log=lambda line: print(line, file=sys.stderr))
    findings = _findings(study, arguments, control)
    if arguments.output:
        warn(write_findings(findings, arguments.output, overwrite=arguments.overwrite, stopped=control.stopped))
    write_reports(findings, arguments)
    if arguments.gis:
        write_gis(findings, arguments)
    plan_pages = arguments.analysis and arguments.analysis.command.plan_pages
    plan = findings.plan if plan_pages or arguments.analysis is None else None
    if arguments.json:
        return _json(findings, plan)
    saved = [f'\nSaved "{path}".' for path in saved_files(arguments)]
    if arguments.output and arguments.study.suffix.lower() == ".xlsm" != arguments.output.suffix.lower():
        saved.append(
            "\nAn .xlsx file holds no macros. They remain in the study; to keep them in the results, save as .xlsm."
        )
    if plan and plan_pages:
        return plain_text([*plan_pages(plan), *analysis_sections(findings)]) + "".join(saved)
    summary = [_summary(findings)] if plan or findings.future else []
    return plain_text([*summary, *analysis_sections(findings)]) + "".join(saved)
