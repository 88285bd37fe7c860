"""What is refused in Pipes: a name that is not a pipe's, and a circle."""

from solver.study.rows import Row
from solver.text.formats import listed
from solver.text.names import fold

_NO_PIPE = {"pipe": "the plant", "district": "none"}  # what the reference gives as the meaning of a blank


def _link(row: Row, names: dict[str, str], kind: str) -> None:
    if not row.given("Fed by"):
        return
    if (typed := fold(row["Fed by"])) in names:
        row.values["Fed by"] = names[typed]
    elif typed == _NO_PIPE[kind]:
        row.values["Fed by"] = ""
    else:
        row.link("Fed by", names.values(), "pipe")


def _refuse_circles(pipes: list[Row]) -> None:
    by_name = {row["Name"]: row for row in pipes if row.known("Name", "Fed by")}
    cleared: set[str] = set()
    for name in by_name:
        walked: dict[str, None] = {}
        at = name
        while at in by_name and at not in cleared and at not in walked:
            walked[at] = None
            at = by_name[at]["Fed by"]
        if at in walked:
            circle = [f'"{each}"' for each in list(walked)[list(walked).index(at) :]]
            who = f"{listed(circle, 5)} feed each other in a circle" if circle[1:] else f"{circle[0]} feeds itself"
            by_name[at].refuse(
                "Fed by", f"{who}. Pipes must form a tree: leave Fed by blank for one that starts at the plant."
            )
        cleared.update(walked)


def check_pipes(pipes: list[Row], districts: list[Row]) -> None:
    """Tie each Fed by to the pipe that it names, and refuse pipes that feed each other in a circle."""
    names = {fold(row["Name"]): row["Name"] for row in pipes if row.known("Name")}
    for row in pipes:
        _link(row, names, "pipe")
    for row in districts:
        _link(row, names, "district")
    _refuse_circles(pipes)
