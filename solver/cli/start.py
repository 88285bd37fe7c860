"""The start command: a first study from an answers file.

The parser is built for every command, so the work is imported only when it is asked for.
"""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any


def add_start_arguments(command: ArgumentParser) -> None:
    """Declare the flags of `heatplan start`."""
    command.add_argument("answers", type=Path, metavar="ANSWERS.toml")
    what = command.add_mutually_exclusive_group(required=True)
    what.add_argument("-o", "--output", type=Path, metavar="STUDY.xlsx", help="write the study that the answers give")
    what.add_argument("--example", action="store_true", help="write an answers file to fill in")


def start(arguments: Namespace) -> tuple[dict[str, Any], str]:
    """Run `heatplan start`. Returns its JSON and its text."""
    from solver.catalogue.terms import MissingAnswerError
    from solver.errors import SaveError, refusal
    from solver.files import write_atomically
    from solver.places.options import MapQuestionError
    from solver.start.answers_file import example_answers, read_answers
    from solver.start.first_study import write_first_study
    from solver.start.first_year import FileQuestionError
    from solver.start.refine import REFINE

    path = arguments.answers
    if arguments.example:
        if path.exists():
            raise SaveError(f'"{path}" already exists, and is left as it is. Choose another name.')
        write_atomically(path, example_answers().encode())
        return {"file": str(path)}, f'Saved "{path}". Fill it in, and run: heatplan start "{path}" -o STUDY.xlsx'
    try:
        made = write_first_study(read_answers(path), arguments.output)
    except FileQuestionError as question:
        offered = " or ".join(f'"{each}"' for each in question.answers[:12]) or "..."
        how = f'{question.answer} = {{ file = "...", {question.option} = {offered} }}'
        raise refusal(f"{question} Answer in {path.name} with {how}.") from None
    except MapQuestionError as question:
        key = "heating_today" if question.option == "today" else f"{question.option}, under [map],"
        offered = ", ".join(f'"{each}"' for each in question.answers[:12])
        raise refusal(
            f"{question} Answer with {key} in {path.name}{f', such as {offered}' if offered else ''}."
        ) from None
    except MissingAnswerError as question:
        raise refusal(f"{question} See {question.answer} in {path.name}.") from None
    listed = [f"{number}. {each}" for number, each in enumerate(made.refine, 1)]
    words = "\n".join([f'Saved "{arguments.output}".', *made.notes, "", f"{REFINE}:", *listed])
    return {"file": str(arguments.output), "refine": made.refine, "notes": made.notes}, words
