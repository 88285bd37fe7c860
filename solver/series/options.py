"""What the planner may tell the importer, and how it asks when it must."""

from dataclasses import dataclass

from solver.errors import Place, Problem, StudyError

SHORT_GAP_HOURS = 6


@dataclass(frozen=True)
class Options:
    """Each is worked out from the file when it is left out."""

    column: str
    year: int | None = None
    unit: str = ""
    file_zone: str = ""
    dates: str = ""  # dmy or mdy
    decimal: str = ""
    stamps: str = ""  # whether a time is the start or the end of its step
    where: str = ""  # keep only the rows that hold this text
    max_gap: int | None = None
    rate: float | None = None  # of the study's currency for one of the file's


class QuestionError(StudyError):
    """The file can be read in more than one way. `option` names the field of Options that settles it."""

    def __init__(self, message: str, option: str) -> None:
        super().__init__([Problem(Place(), message)])
        self.option = option
