"""From files to a town in one call, for previews: it can be stopped, and is not repeated while nothing changes."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from solver.errors import HeatplanError
from solver.places.options import MapOptions
from solver.places.reading.projection import DEGREES, Reading
from solver.places.site import Site, read_site
from solver.places.town import Town, map_town
from solver.study.shapes import Shapes
from solver.text.formats import number

_Stamps = tuple[tuple[str, int, int], ...]
_last_site: dict[tuple[MapOptions, _Stamps], Site] = {}
_last_town: dict[tuple[MapOptions, _Stamps], Town] = {}


class MapStoppedError(HeatplanError):
    """The planner has stopped the work."""


def _stamps(options: MapOptions) -> _Stamps:
    """When each file was last written, with those beside it that make up a Shapefile."""
    found = []
    for path in (Path(each) for each in (options.buildings, options.streets, options.source, options.areas) if each):
        with suppress(OSError, ValueError):  # a source may be coordinates, and areas a column
            parts = path.rglob("*") if path.is_dir() else (e for e in path.parent.iterdir() if e.stem == path.stem)
            found += [(str(each), each.stat().st_mtime_ns, each.stat().st_size) for each in parts]
    return tuple(sorted(found))


def town_of(options: MapOptions, stopped: Callable[[], bool] = lambda: False) -> Town:
    """Read the files and cut the town into districts, reusing the last site and town where nothing has changed.

    Raises as `read_site` does, and MapStoppedError between two steps once `stopped` says so.
    """

    def go_on() -> None:
        if stopped():
            raise MapStoppedError("Stopped.")

    key = options, _stamps(options)
    if (town := _last_town.get(key)) is None:
        # The files are read alike for any number of districts, unless `read_site` is to refuse that number.
        as_given = options.districts is None or options.districts < 1 or options.areas or options.area_layer
        files = options if as_given else replace(options, districts=None), key[1]
        if (site := _last_site.get(files)) is None:
            site = read_site(options, go_on)
            _last_site.clear()
            _last_site[files] = site
        town = map_town(site, options.districts, go_on)
        _last_town.clear()
        _last_town[key] = town
    return town


def town_text(town: Town) -> str:
    """What a town comes to, in two sentences."""
    count = len(town.shapes.districts)
    return (
        f"{number(town.buildings)} buildings in {number(count)} {'district' if count == 1 else 'districts'} use "
        f"{number(town.heat_use, 2)} GWh a year. To connect them all takes {number(town.street_length)} m of trench in "
        f"the streets, and {number(town.service_length)} m of service pipe."
    )


def place_text(shapes: Shapes, east: float, north: float) -> str:
    """A place on the map as it may be typed for the source: longitude and latitude."""
    ((longitude, latitude),) = Reading(shapes.crs).to(DEGREES, np.array([[east, north]]))
    return f"{longitude:.5f},{latitude:.5f}"
