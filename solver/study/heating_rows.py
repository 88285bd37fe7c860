"""Heating rows that stand for every district, made into a row for each.

A row whose District is * is repeated for each district, as `District: Name`. A district's own row of the same Name
overrides the cells that it fills. A cell that names a column of Districts takes the district's figure from there.
"""

import re
from collections import Counter
from dataclasses import dataclass, replace
from functools import cache

from solver.errors import Place
from solver.study.declaration import DISTRICTS, EVERY, HEATING
from solver.study.district_figures import NamedColumn, named_column
from solver.tables import limits
from solver.tables.table import Draft, Field, Table
from solver.text.cells import Fault, Value, one_line, quoted
from solver.text.names import fold, nearest


@dataclass(frozen=True)
class _Made:
    """One district's row, and the typed rows that its cells come from."""

    district: str
    rows: tuple[int, ...]  # of the sheet as typed; the first that fills a cell gives it
    shared: bool  # its Name is in other districts too


def _texts(table: Table, column: str) -> list[str]:
    return list(map(one_line, table.cells(column)))


def _keys(heating: Table) -> list[tuple[str, str]]:
    """Each row's Name and District, folded."""
    return [*zip(map(fold, _texts(heating, "Name")), map(fold, _texts(heating, "District")), strict=True)]


def _made_rows(heating: Table, districts: list[str]) -> list[_Made]:
    keys = _keys(heating)
    uses = Counter(name for name, _ in set(keys))
    first = {key: index for index, key in reversed(list(enumerate(keys)))}
    stars = [index for index, (_, where) in enumerate(keys) if where == EVERY and districts]
    made = [
        _Made(district, tuple(i for i in (first.get((keys[star][0], fold(district))), star) if i is not None), True)
        for district in districts
        for star in stars
    ]
    used = {index for each in made for index in each.rows}
    spelt = {fold(name): name for name in districts}
    return made + [
        _Made(spelt.get(keys[index][1], where), (index,), uses[keys[index][0]] > 1)
        for index, where in enumerate(_texts(heating, "District"))
        if index not in used
    ]


def _past_limit(heating: Table, districts: list[str]) -> Table | None:
    """The table as refused, if it would come to too many rows, and else None.

    They are counted before any is made, since a thousand districts times a thousand rows would fill the memory.
    """
    keys = _keys(heating)
    stars = [index for index, (_, where) in enumerate(keys) if where == EVERY]
    shared, known = {keys[index][0] for index in stars}, {EVERY, *map(fold, districts)}
    count = len(stars) * len(districts) + sum(name not in shared or where not in known for name, where in keys)
    if count <= limits.DISTRICT_ROWS:
        return None
    text = (
        f"Heating comes to {count:,} rows, since a row with * is one for each of the {len(districts):,} districts. "
        f"The limit is {limits.DISTRICT_ROWS:,}. Remove rows, or join districts that are alike."
    )
    first_over = stars[min(limits.DISTRICT_ROWS // len(districts), len(stars) - 1)]
    return heating.past_limit(heating.place("District", first_over), text)


def with_heating_rows(draft: Draft) -> Draft:
    """The draft with a Heating row for each district, holding its own figures. Done twice, it changes nothing."""
    heating, districts = draft.filled(HEATING), draft.filled(DISTRICTS)
    if heating is None or districts is None or heating.aliases:
        return draft
    position = {name: index for index, name in enumerate(_texts(districts, "Name")) if name}
    if refused := _past_limit(heating, list(position)):
        return replace(draft, tables={**draft.tables, HEATING: refused})
    made, names = _made_rows(heating, list(position)), _texts(heating, "Name")
    numbers = {column.name: column for column in HEATING.columns if column.kind == "number"}
    warnings = []

    @cache
    def meant(name: str, text: str) -> NamedColumn | Fault | None:
        if named := named_column(districts, text, numbers[name]):
            warnings.append(named.warning)
            return named
        is_word = not numbers[name].profile and not re.match(r"\W*\d|(?i:none$)", text)
        if is_word and (near := nearest(text, (each.name for each in districts.others), 0.7)):
            return Fault(f'is {quoted(text)}, which is no number or column of Districts. Did you mean "{near}"?')
        return None

    def cell_of(field: Field, row: _Made) -> tuple[Value, Place, str]:
        """The value, where it stands, and its header if that is in Districts."""
        index = next((i for i in row.rows if field.cells[i] is not None), row.rows[0])
        cell, place = field.cells[index], heating.place(field.name, index)
        if field.name == "Name" and row.shared and names[index]:
            return f"{row.district}: {names[row.rows[-1]]}", place, ""
        if field.name == "District":
            return row.district or None, place, ""
        named = meant(field.name, cell) if isinstance(cell, str) and field.name in numbers and not field.own else None
        if isinstance(named, Fault):
            return named, place, ""
        if named is None or row.district not in position:
            return cell, place, ""
        if named.fault:
            return named.fault, named.field.header, ""
        at = position[row.district]
        return named.figure(at), Place(districts.title, districts.rows[at], named.field.value_column), named.field.title

    fields = []
    for field in heating.fields:
        cells, places, headers = zip(*(cell_of(field, row) for row in made), strict=True)
        taken = {index: header for index, header in enumerate(headers) if header}
        fields.append(replace(field, cells=cells, origins=dict(enumerate(places)), columns_taken=taken))
    table = replace(
        heating,
        rows=tuple(heating.rows[row.rows[0]] for row in made),
        fields=tuple(fields),
        problems=(*heating.problems, *filter(None, warnings)),
        aliases=tuple(names[row.rows[-1]] for row in made),
    )
    return replace(draft, tables={**draft.tables, HEATING: table})
