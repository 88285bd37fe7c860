"""Which rows of a workbook came from an earlier map, and which districts and pipes of a new map are the same ones."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import shapely

from solver.catalogue.pipes import mains_name
from solver.places.names import Names
from solver.places.reading.projection import Reading
from solver.study.declaration import DISTRICTS, HEATING, PIPES, sheet_named
from solver.study.provenance.keys import KEY
from solver.study.shapes import DistrictShape, Shapes, present_names
from solver.tables.table import Draft
from solver.text.cells import shown
from solver.text.names import fold
from solver.workbook.inputs.rewriting import Cells

_SAME_LAND = 0.8  # of the land that either of two outlines covers, which both must
_SAME_ROUTE = 30  # m
_NAMED_BY = {"Heating": ("Name", "District"), "Buildings": ("Building", "Part")}
Identity = tuple[str, ...]  # a row's sheet, and what it is called there


def identity(sheet: str, cells: Mapping[str, object]) -> Identity:
    """What tells a row from the others of its sheet."""
    return sheet, *(fold(str(cells.get(column, ""))) for column in _NAMED_BY.get(sheet, ("Name",)))


def rows_in(draft: Draft, name: str) -> dict[int, dict[str, str]]:
    """A sheet's rows by their numbers, as text."""
    sheet = sheet_named(name)
    table = draft.tables.get(sheet) if sheet else None
    if table is None:
        return {}
    return {row: {each.name: shown(each.cells[at]) for each in table.fields} for at, row in enumerate(table.rows)}


@dataclass(frozen=True)
class Renaming:
    """New names, by the old ones."""

    districts: dict[str, str] = field(default_factory=dict)
    pipes: dict[str, str] = field(default_factory=dict)
    heating: dict[str, str] = field(default_factory=dict)

    def row(self, sheet: str, cells: Cells) -> dict[str, str | float]:
        """A row's cells, with these names."""
        own = {DISTRICTS.name: self.districts, PIPES.name: self.pipes, HEATING.name: self.heating}
        names = {"Name": own.get(sheet, {}), "Row": own.get(str(cells.get("Sheet")), {}), "Fed by": self.pipes}
        names |= {"District": self.districts, "Building": self.districts}
        return {column: names.get(column, {}).get(str(cell), cell) for column, cell in cells.items()}


def _outline(district: DistrictShape) -> shapely.Geometry:
    return shapely.MultiPolygon([(rings[0], rings[1:]) for rings in district.outline])


@dataclass(frozen=True)
class Earlier:
    """The map that a workbook holds, if any."""

    shapes: Shapes | None
    draft: Draft

    @cached_property
    def renaming(self) -> Renaming:
        """What the planner has renamed since. A row of Heating is known again by its Key."""
        if self.shapes is None:
            return Renaming()
        found = Renaming(*present_names(self.shapes, self.draft))
        now = rows_in(self.draft, HEATING.name).values()
        names = {fold(cells.get("Name", "")) for cells in now}
        by_key = {cells.get(KEY): " ".join(cells.get("Name", "").split()) for cells in now}
        for cells in self.shapes.written.get(HEATING.name, ()):
            if fold(str(cells["Name"])) not in names and (name := by_key.get(str(cells.get(KEY)))):
                found.heating[str(cells["Name"])] = name
        return found

    @cached_property
    def written(self) -> dict[Identity, tuple[Cells, Cells]]:
        """Each row that the earlier map wrote: as it was written, and with the names that the planner now uses."""
        sheets = self.shapes.written if self.shapes else {}
        rows = ((name, cells) for name, listed in sheets.items() if sheet_named(name) for cells in listed)
        return {identity(name, now := self.renaming.row(name, cells)): (cells, now) for name, cells in rows}

    def _same(self, new: Shapes) -> tuple[dict[str, str], dict[str, str]]:
        """The earlier names of those districts and pipes of a new map that lie where they lay."""
        old = self.shapes
        if old is None:
            return {}, {}

        def moved(shape: shapely.Geometry) -> shapely.Geometry:
            return shapely.make_valid(shapely.transform(shape, lambda points: Reading(old.crs).to(new.crs, points)))

        outlines, districts = [moved(_outline(each)) for each in old.districts], {}
        tree = shapely.STRtree(outlines)
        for district in new.districts:
            ours = shapely.make_valid(_outline(district))
            for at in tree.query(ours):
                if ours.intersection(outlines[at]).area > _SAME_LAND * ours.union(outlines[at]).area:
                    districts[district.name] = old.districts[at].name
        had = {pipe.name for pipe in old.pipes if not pipe.trunk}
        mains = {each.name: each.fed_by for each in old.districts if each.fed_by in had}
        pipes = {mains_name(ours): mains[theirs] for ours, theirs in districts.items() if theirs in mains}
        routes = {pipe.name: moved(shapely.MultiLineString(pipe.lines)) for pipe in old.pipes if pipe.trunk}
        for pipe in (pipe for pipe in new.pipes if pipe.trunk):
            route = shapely.MultiLineString(pipe.lines)
            near = (name for name, theirs in routes.items() if shapely.hausdorff_distance(route, theirs) < _SAME_ROUTE)
            if name := next(near, ""):
                pipes[pipe.name] = name
                del routes[name]
        return districts, pipes

    def names_for(self, new: Shapes) -> tuple[Renaming, set[Identity]]:
        """What a new map's districts and pipes are to be called in this workbook, and which of them it had before.

        The same ones keep the names that they have now, and the others take none that the planner uses.
        """
        names, renaming, same = Names(), Renaming(heating=self.renaming.heating), set[Identity]()
        for sheet in (DISTRICTS, PIPES):
            rows = rows_in(self.draft, sheet.name).values()
            names.taken |= {fold(row["Name"]) for row in rows if identity(sheet.name, row) not in self.written}
        parts = zip((DISTRICTS, PIPES), self._same(new), (self.renaming.districts, self.renaming.pipes), strict=True)
        for (sheet, earlier, now), given in zip(parts, (renaming.districts, renaming.pipes), strict=True):
            given |= {ours: now.get(theirs, theirs) for ours, theirs in earlier.items()}
            same |= {(sheet.name, fold(name)) for name in given.values()}
            names.taken |= set(map(fold, given.values()))
        for shapes, given in ((new.districts, renaming.districts), (new.pipes, renaming.pipes)):
            given |= {each.name: names.first_free(each.name) for each in shapes if each.name not in given}
        return renaming, same
