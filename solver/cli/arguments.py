"""The command line's grammar."""

import argparse
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from solver.about import VERSION
from solver.cli.catalogue import add_catalogue_arguments
from solver.cli.from_weather import add_heat_load_arguments, add_solar_arguments
from solver.cli.import_arguments import add_import_arguments
from solver.cli.mapping import add_map_arguments
from solver.cli.start import add_start_arguments
from solver.text.translations import language_codes
from templates import EXAMPLES


def _add_report_arguments(command: argparse.ArgumentParser, *, analyses: bool) -> None:
    """Declare the report's flags. Without `analyses`, their help is for the report of a robust plan."""
    pdf, word = (
        (", with break-evens and scenarios", ", with break-evens and scenarios if they are quick to find")
        if analyses
        else (", of the one plan and its futures, with scenarios if they are quick to find",) * 2
    )
    command.add_argument("--pdf", type=Path, metavar="FILE", help=f"save the report as a PDF{pdf}")
    command.add_argument("--docx", type=Path, metavar="FILE", help=f"save the report as a Word file{word}")
    language = "the report's language, in place of the one that the workbook keeps"
    command.add_argument("--language", type=str.lower, choices=language_codes(), help=language)
    quick = "find no break-evens or scenarios for the report, unless asked for"
    command.add_argument("--quick", action="store_true", help=quick if analyses else "find no scenarios for the report")


def _add_result_arguments(command: argparse.ArgumentParser, *, analyses: bool) -> None:
    """Declare the flags that every command which solves has."""
    about = "save a results workbook; may be the study itself"
    command.add_argument("-o", "--output", type=Path, metavar="RESULTS.xlsx", help=about)
    about = "let -o replace a workbook that holds another study, and --docx or --gis a file with other work"
    command.add_argument("--overwrite", action="store_true", help=about)
    _add_report_arguments(command, analyses=analyses)
    about = "save a mapped study's districts and pipes with their results, as .gpkg or .geojson"
    command.add_argument("--gis", type=Path, metavar="FILE", help=about)
    command.add_argument("--cluster", metavar="ADDRESS", help="send batches of runs to this Dask scheduler")
    command.add_argument("--log", action="store_true", help="show the solver's log on standard error")
    command.set_defaults(analysis=None, with_solve=[], method="auto")


def parser(*, analyses: bool = True) -> argparse.ArgumentParser:
    """The parser of all commands. Without `analyses` it lacks their commands and flags, and loads none of them."""
    top = argparse.ArgumentParser(
        prog="heatplan",
        description="Should a town make more heat and power, buy it, store it, or insulate? Without a command, "
        "heatplan [STUDY.xlsx] opens the window.",
        epilog="Exit codes: 0 done, 2 bad input, 3 no feasible plan, 4 stopped without a plan.",
    )
    top.add_argument("--version", action="version", version=f"heatplan {VERSION}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def add(
        name: str, about: str, *, study: bool = True, changes: bool = True, results: bool = True, own_plan: bool = False
    ) -> argparse.ArgumentParser:
        command = commands.add_parser(name, help=about, description=f"heatplan {name}: {about}.", allow_abbrev=False)
        command.add_argument("--json", action="store_true", help="print one JSON object")
        if study:
            command.add_argument("study", type=Path, metavar="STUDY.xlsx")
        if study and changes:
            about = 'such as "Fuels/Gas/Price=120" or "Settings/Discount rate=3"'
            command.add_argument("--set", action="append", default=[], metavar="CHANGE", help=about)
        if study and results:
            _add_result_arguments(command, analyses=not own_plan)
        if own_plan or name == "solve":
            about = "direct hands hourly years to the solver whole"
            command.add_argument("--method", choices=("auto", "direct"), default="auto", help=about)
        return command

    new = add("new", "write a blank or an example study", study=False)
    new.add_argument("output", type=Path, metavar="OUT.xlsx")
    new.add_argument("--example", choices=list(EXAMPLES))
    add_start_arguments(add("start", "write a first study from a small file of answers", study=False))
    add_map_arguments(add("map", "cut a town into districts and pipes, from its buildings and streets", study=False))
    add("check", "list every problem in a study", results=False)
    solve = add("solve", "find the cheapest plan")
    if analyses:
        from solver.cli.analyses import add_analysis_commands

        add_analysis_commands(add, solve)
    add_import_arguments(add("import", "read hourly values from an exported file", study=False))
    add_heat_load_arguments(add("heat-load", "make hourly heat from a yearly total and the weather", study=False))
    add_solar_arguments(add("solar", "make hourly profiles for solar heat and power from the weather", study=False))
    add_catalogue_arguments(add("catalogue", "list typical figures, or add one to a study", study=False))
    add("upgrade", "add the sheets, columns and settings of the newest format", changes=False, results=False)
    add("periods", "fill the Period column of Hourly from the Period rules", changes=False, results=False)
    add("monthly", "sum an hourly study into a new one in segments", changes=False, results=False).add_argument(
        "-o", "--output", type=Path, required=True, metavar="OUT.xlsx"
    )
    return top


def parse(words: Sequence[str]) -> argparse.Namespace:
    """Parse a command line. The analyses are loaded only if it cannot be understood without them."""
    plain = parser(analyses=False)
    plain.exit_on_error = False
    if words and not {"-h", "--help"} & set(words):
        with suppress(argparse.ArgumentError):
            arguments, unknown = plain.parse_known_args(words)
            if not unknown:
                return arguments
    return parser().parse_args(words)
