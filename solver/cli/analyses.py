"""The analyses at the command line, from their declarations: commands, flags, runs and JSON."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from solver.analysis.batch import Batch, cluster
from solver.analysis.findings import Findings
from solver.analysis.typical_figures import Uncertain
from solver.cli.base_plan import base_plan, saved_files
from solver.cli.streams import warn
from solver.engine.control import Control
from solver.errors import NoPlanError
from solver.report.declared.analyses import ANALYSES, lacking, made_in
from solver.report.declared.analysis import Amount, Analysis, Basis, Request, Switch, Words
from solver.report.payloads.plan import Json
from solver.study.study import Study


def _add_option(command: ArgumentParser, option: Amount | Switch | Words) -> None:
    flag = f"--{option.name.replace('_', '-')}"
    if isinstance(option, Amount):
        about = f"{option.help} (default {option.default:g})"
        command.add_argument(flag, type=type(option.default), default=option.default, help=about)
    elif isinstance(option, Switch):
        command.add_argument(flag, action="store_true", help=option.help)
    elif option.positional:
        command.add_argument(option.name, nargs="+" if option.many else None, metavar=option.metavar, help=option.help)
    else:
        repeated: dict[str, Any] = {"action": "append", "default": []} if option.many else {}
        command.add_argument(flag, required=option.required, metavar=option.metavar, help=option.help, **repeated)


def add_analysis_commands(add: Callable[..., ArgumentParser], solve: ArgumentParser) -> None:
    """Add a command for each analysis, and a flag of `solve` for those that may go with it."""
    for analysis in ANALYSES:
        declared = analysis.command
        command = add(declared.name, declared.about, own_plan=declared.own_plan is not None)
        command.set_defaults(analysis=analysis)
        for option in analysis.options:
            _add_option(command, option)
        if about := declared.with_solve:
            solve.add_argument(
                f"--{declared.name}", action="append_const", const=analysis, dest="with_solve", help=about
            )


def _uncertain_figures(study: Study, percent: float) -> list[Uncertain]:
    from solver.catalogue.uncertain import uncertain_figures  # slow to load, and one analysis has use for it

    return uncertain_figures(study, percent)


def _first_findings(asked: Request, arguments: Namespace) -> Findings:
    """The findings that the command starts from: with a plan, if its analysis or a saved file needs one."""
    analysis: Analysis[Any] | None = arguments.analysis
    if analysis and analysis.command.own_plan:
        return analysis.command.own_plan(asked)
    if analysis and not (analysis.command.solves_plan or saved_files(arguments)):
        return asked.findings
    try:
        return base_plan(asked.study, arguments, asked.batch.control)
    except NoPlanError:
        if analysis is None or analysis.basis is Basis.PLAN:
            raise
    return asked.findings  # a variant may well have a plan


def _for_report(findings: Findings, arguments: Namespace) -> list[Analysis[Any]]:
    """The analyses that a report gets unasked: all that it wants for a PDF of the study's own plan, else the quick."""
    if arguments.quick or not (arguments.pdf or arguments.docx):
        return []
    wished = lacking(findings)
    if arguments.pdf and not findings.future:
        return [each for each in ANALYSES if each in wished or (each.wish and each.basis is Basis.PLAN)]
    return [each for each, quick in wished.items() if quick]


def analyse(study: Study, arguments: Namespace, control: Control) -> Findings:
    """Find the plan, and run the analyses that the command asks for and those that its report needs."""
    main: Analysis[Any] | None = arguments.analysis
    options = {each.name: getattr(arguments, each.name) for each in main.options} if main else {}
    asked = Request(
        Findings(study), Batch(control), options, _uncertain_figures, arguments.method,
        shown=bool(saved_files(arguments) or not arguments.json), saved=bool(arguments.output),
    )  # fmt: skip
    if main:
        main.command.check(asked)
    with cluster(arguments.cluster) as executor:
        asked = replace(asked, batch=Batch(control, executor))
        first = _first_findings(asked, arguments)
        wanted = {*arguments.with_solve, *_for_report(first, arguments)}
        if main and main.command.asked(asked):
            wanted.add(main)
        own = first.own
        for each in sorted(ANALYSES, key=lambda each: each.wish is None):
            if each in wanted and each.name not in own.results and (own.plan or each.basis is not Basis.PLAN):
                its = replace(asked, findings=own, options=options if each is main else each.defaults)
                own = own.with_results({each.name: each.run(its)})
    for analysis, _, result in made_in(own):
        warn(analysis.command.remarks(result))
        if failure := analysis.command.failure(result):
            raise failure
    return own.in_future(first.future) if first.future else own


def analyses_json(findings: Findings) -> Json:
    """The JSON of every analysis that was made, as one object."""
    return {key: value for each, its, result in made_in(findings) for key, value in each.json(its, result).items()}
