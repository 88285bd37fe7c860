"""The blank study and the examples. `python -m templates` makes the workbooks anew from the declaration."""

from importlib.resources import files

EXAMPLES = {
    "malmo": "Malmö 1990, from Gustafsson's paper",
    "town": "An invented present-day town",
    "hourly": "An invented town, hour by hour",
    "pathway": "An invented town whose coal plant ends",
    "districts": "Eight invented districts choose their heating",
    "map": "An invented town on a map, with no network yet",
}


def template(example: str | None = None) -> bytes:
    """The workbook of one of the EXAMPLES, or else the blank one."""
    return files(__name__).joinpath(f"{example or 'blank'}.xlsx").read_bytes()


def files_beside(example: str | None) -> dict[str, bytes]:
    """What an example was made from, by the files' names, for the planner to try for themselves."""
    names = ("invented-town-buildings.geojson", "invented-town-streets.geojson") if example == "map" else ()
    return {name: files(__name__).joinpath(name).read_bytes() for name in names}
