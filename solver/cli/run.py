"""Running a command: its output, its errors and its exit code."""

import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from solver.analysis.solving import Outcome
from solver.cli.arguments import parse
from solver.cli.streams import safe_streams
from solver.crashes import log_crash
from solver.engine.control import Control
from solver.errors import HeatplanError, NoPlanError, Place, Problem, SolverError, StudyError
from solver.report.payloads.plan import Json, json_text, outcome_json, problem_json

DONE, UNEXPECTED, BAD_INPUT, INFEASIBLE, STOPPED = range(5)
_PREPARING = (
    "new", "check", "periods", "monthly", "upgrade", "import", "heat-load", "solar", "catalogue", "start", "map",
)  # fmt: skip
_STOP_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGBREAK") if hasattr(signal, name)]


def wants_window(words: Sequence[str]) -> bool:
    """Whether the command line opens the window: it is empty, or just a file. No command has a dot in it."""
    return not words or (len(words) == 1 and not words[0].startswith("-") and "." in words[0])


@contextmanager
def _stopped_by_signals(control: Control) -> Iterator[None]:
    """Within this, Ctrl+C stops the solver and keeps what is finished, instead of ending the program."""
    numbers = _STOP_SIGNALS if threading.current_thread() is threading.main_thread() else ()
    before = {number: signal.signal(number, lambda *_: control.stop()) for number in numbers}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _answer(arguments: Namespace) -> Json | str:
    if arguments.command in _PREPARING:
        from solver.cli import catalogue, from_weather, importing, mapping, preparing, start

        elsewhere = {
            "import": importing.import_series,
            "heat-load": from_weather.make_heat_load,
            "start": start.start,
            "map": mapping.make_map,
            "solar": from_weather.make_solar,
            "catalogue": catalogue.catalogue,
        }
        command = elsewhere.get(arguments.command) or getattr(preparing, arguments.command)
        figures, words = command(arguments)
        return dict(figures) if arguments.json else str(words)
    from solver.cli import solving

    control = Control()
    with _stopped_by_signals(control):
        return solving.run(arguments, control)


def _failure(error: Exception) -> tuple[int, str, Json]:
    """The exit code, the message and the JSON for an error."""
    if isinstance(error, NoPlanError):
        code = INFEASIBLE if error.status == "infeasible" else STOPPED
        return code, str(error), outcome_json(Outcome(error.status, None, error.reasons))
    if isinstance(error, SolverError):
        return STOPPED, str(error), outcome_json(Outcome("stopped", None, (str(error),)))
    expected = isinstance(error, HeatplanError)
    message = str(error) if expected else log_crash(error)
    problems = error.problems if isinstance(error, StudyError) else (Problem(Place(), message),)
    return BAD_INPUT if expected else UNEXPECTED, message, {"problems": list(map(problem_json, problems))}


def run_command(words: Sequence[str]) -> int:
    """Run the command that the words spell, and return its exit code."""
    with safe_streams() as output:
        arguments = parse(words)
        try:
            code, answer = DONE, _answer(arguments)
        except Exception as error:
            code, message, figures = _failure(error)
            print(message, file=sys.stderr)
            answer = figures if arguments.json else ""
        if answer:
            print(answer if isinstance(answer, str) else json_text(answer), flush=True)
        if output.failure:
            print(f"The output could not be written: {output.failure}.", file=sys.stderr)
            return code or BAD_INPUT
    return code
