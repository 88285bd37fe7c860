"""What the planner may say about their map files, and how they are asked when the files leave a doubt."""

from dataclasses import dataclass
from pathlib import Path

from solver.errors import Place, Problem, StudyError

FEWEST_BUILDINGS = 5  # in a district, so that no figure tells of a single one
MOST_BUILDINGS = 500_000
MOST_FILE_BYTES = 2_000_000_000
NO_COLUMN = "none"  # as the answer for a column: do not look for one


@dataclass(frozen=True)
class MapOptions:
    """How to read a town's map files, in fields named as the command's flags. What is left out is worked out."""

    buildings: Path
    streets: Path | None = None
    source: str = ""  # "X,Y", or a file with the plant's place or with existing pipes
    crs: str = ""  # of files that state none, or a wrong one
    layer: str = ""  # of the buildings
    street_layer: str = ""
    source_layer: str = ""
    area_layer: str = ""
    xy: str = ""  # the two columns of a table that hold the coordinates, with a comma between
    decimal: str = ""  # point or comma
    heat: str = ""  # this and the next five name columns of the buildings
    use: str = ""
    storeys: str = ""
    floor_area: str = ""
    built: str = ""
    heating: str = ""
    unit: str = ""  # of the heat column
    total: float | None = None  # GWh/year, to scale the heat use to
    districts: int | None = None  # how many to cut
    areas: str = ""  # the planner's own districts: a column of the buildings, a layer beside them, or a file
    area_names: str = ""  # the column of that layer or file that names them


class MapQuestionError(StudyError):
    """More than one thing could be meant. `option` is the field or argument that settles it, with likely `answers`."""

    def __init__(self, message: str, option: str, *answers: str) -> None:
        super().__init__([Problem(Place(), message)])
        self.option, self.answers = option, answers
