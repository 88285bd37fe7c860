"""What the planner may tell the importer, and how it asks when it must."""

from dataclasses import dataclass

from solver.errors import Place, Problem, StudyError

SHORT_GAP_HOURS = 6


@dataclass(frozen=True)
class Options:
    """The planner's answers about a file. What is left out is worked out from the file, or asked for."""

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
    negative: str = ""  # flip or keep, for a load that is published as negative numbers
    unreadable: str = ""  # skip: leave out the rows that cannot be read
    onto: int | None = None  # the year on whose calendar the values are laid
    keep: str = ""  # dates or weekdays, when they are
    segments: str = ""  # for a study in segments: monthly figures, or a switch to hourly
    time_column: str = ""  # any part of its header, where the file has several that disagree

    def __post_init__(self) -> None:
        if self.rate is not None and not self.rate > 0:
            raise QuestionError("An exchange rate must be above 0.", "rate")


class QuestionError(StudyError):
    """The file can be read in more than one way. `option` names the field of Options that settles it."""

    def __init__(self, message: str, option: str, *answers: str) -> None:
        super().__init__([Problem(Place(), message)])
        self.option, self.answers = option, answers
