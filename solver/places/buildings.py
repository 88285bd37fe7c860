"""The heated buildings of a layer, each with its heat use."""

from collections import Counter
from dataclasses import dataclass, fields, replace

import numpy as np

from solver.errors import refusal
from solver.places import estimate
from solver.places.building_columns import Columns, heat_unit
from solver.places.footprints import centres, mended, missing, repeats, strays
from solver.places.options import FEWEST_BUILDINGS, MOST_BUILDINGS, MapOptions, MapQuestionError
from solver.places.reading.layer import Array, Layer, cells_of
from solver.places.remarks import Kind, Remarks
from solver.places.vocabulary import DISTRICT_HEAT
from solver.study.study import Bools, Floats, Ints
from solver.text.messages import Number, figure, quoted_names

KWH_PER_GWH = 1e6
_DOMINANT_SHARE = 0.5


@dataclass(frozen=True, eq=False)
class Buildings:
    """A town's heated buildings. Each field has a value for every one, and what is not known is NaN or blank."""

    shapes: Array
    places: Floats  # of their centres
    rows: Ints  # in the layer
    heat: Floats  # kWh/year
    floor_area: Floats  # m², given or estimated
    built: Floats
    heating: Array  # today's, as a key of the catalogue
    street: Array  # of the address

    def __len__(self) -> int:
        return len(self.rows)

    def only(self, kept: Bools) -> "Buildings":
        """Just these buildings."""
        return Buildings(*(getattr(self, field.name)[kept] for field in fields(self)))


def in_gwh(heat: Floats) -> float:
    """The sum of some buildings' heat use, to five digits."""
    return float(f"{heat.sum() / KWH_PER_GWH:.5g}")


@dataclass(frozen=True, eq=False)
class _Sizes:
    uses: Ints
    floor_area: Floats
    unheated: Bools
    guessed: Bools  # whose floor area rests on a guess of the storeys


def _sizes(columns: Columns) -> _Sizes:
    shapes = columns.layer.shapes
    footprints, uses, storeys = estimate.footprint_areas(shapes), columns.uses(), columns.storeys()
    if np.isnan(footprints).all():
        footprints = columns.figures("footprint", 1, 1e6)
    given = columns.figures("floor_area", 1, 1e7)
    cover = estimate.built_over(shapes, footprints)
    likely = estimate.likely_uses(uses, footprints, storeys, cover)
    guessed = np.isnan(storeys) & np.isnan(given) & ~np.isnan(footprints)
    storeys = np.where(np.isnan(storeys), estimate.likely_storeys(likely, footprints, cover), storeys)
    floor_area = np.where(np.isnan(given), estimate.floor_areas(footprints, storeys), given)
    return _Sizes(likely, floor_area, estimate.unheated(uses, np.where(np.isnan(given), footprints, np.nan)), guessed)


def _estimated_heat(columns: Columns, sizes: _Sizes, built: Floats, remarks: Remarks) -> Floats:
    heat = sizes.floor_area * estimate.kwh_per_m2(sizes.uses, sizes.floor_area, built)
    heated, likely = ~sizes.unheated, columns.like_heat()
    sizeless = np.isnan(heat) & heated
    if sizeless.sum() > heated.sum() / 2:
        if likely or columns.options.total is None:
            question = (
                "The buildings have no footprints or floor areas to estimate from. Which column has their heat use?"
            )
            raise MapQuestionError(question, "heat", *(likely or columns.layer.columns))
        heat[:] = 20_000  # any figure: it is scaled to the total
    else:
        remarks.add(Kind.HEAT_ESTIMATED)
        heat[sizeless] = np.nanmedian(heat[heated]) if heated.any() else 0
    for column in likely[:1]:
        remarks.add(Kind.HEAT_COLUMN_UNUSED, column=column)
    remarks.add(Kind.UNHEATED, sizes.unheated.sum())
    remarks.add(Kind.NO_AREA, sizeless.sum())
    remarks.add(Kind.STOREYS_ASSUMED, (sizes.guessed & heated).sum())
    remarks.add(Kind.AGE_ASSUMED, (np.isnan(built) & heated & ~sizeless).sum())
    return np.where(heated, heat, 0.0)


def _figures_of_heat(layer: Layer, column: str, remarks: Remarks) -> Floats:
    """Each building's heat use in the column's own unit, with 0 where there is none."""
    values = layer.numbers(column)
    if not (values > 0).any():
        others = (each for each in layer.columns if each != column)
        raise MapQuestionError(f'"{column}" has no figure above 0. Which column has the heat use?', "heat", *others)
    texts = layer.only(~(values >= 0)).texts(column)
    bad = [text for text in texts if text.strip("-–").lower() not in ("", "null", "nan", "none")]
    remarks.add(Kind.NO_HEAT, (values == 0).sum() + len(texts) - len(bad))
    remarks.add(Kind.BAD_HEAT, len(bad), example="".join(bad[:1])[:40])
    return np.where(values > 0, values, 0.0)


def _placed(layer: Layer, remarks: Remarks) -> Bools:
    """Which rows have a shape that is in the town."""
    placed = ~missing(layer.shapes)
    remarks.add(Kind.NO_SHAPE, (~placed).sum(), file=layer.file)
    far = strays(centres(layer.shapes[placed]))
    if far.mean() > 0.1:
        raise refusal(f'The buildings of "{layer.file}" are spread over more than 200 km. Cut out one town in a GIS.')
    remarks.add(Kind.STRAY, far.sum())
    placed[placed] = ~far
    return placed


def _without_connected(buildings: Buildings, texts: Array, remarks: Remarks) -> Buildings:
    connected, unknown = buildings.heating == DISTRICT_HEAT, buildings.heating == ""
    remarks.add(Kind.CONNECTED, connected.sum(), heat=figure(buildings.heat[connected].sum() / KWH_PER_GWH, 3))
    if not unknown.all():
        commonest = [text for text, _ in Counter(texts[unknown]).most_common()]
        remarks.add(Kind.HEATING_UNKNOWN, unknown.sum(), examples=quoted_names(commonest))
    return buildings.only(~connected)


def heated_buildings(layer: Layer, options: MapOptions, remarks: Remarks) -> Buildings:
    """The buildings that use heat and have no district heat yet, from a layer in metres. Raises StudyError."""
    if len(layer) > MOST_BUILDINGS:
        limit = f"the limit is {MOST_BUILDINGS:,}"
        raise refusal(f'"{layer.file}" has {len(layer):,} buildings, and {limit}. Cut out a part of it in a GIS.')
    layer = mended(layer, remarks)
    placed = _placed(layer, remarks)
    column = layer.column(options.heat, "heat") if options.heat else ""
    given = _figures_of_heat(layer, column, remarks) if column else np.zeros(len(layer))
    rows = np.flatnonzero(placed)
    again = repeats(layer.shapes[rows], given[rows])
    if column:  # they may be two flats
        remarks.add(Kind.DUPLICATES_KEPT, (again & (given[rows] > 0)).sum())
    else:
        remarks.add(Kind.DUPLICATES, again.sum())
        rows = rows[~again]

    columns = Columns(layer.only(rows), options)
    sizes, built, (systems, heating_texts) = _sizes(columns), columns.built(), columns.heating()
    if column:
        kwh, per_m2 = heat_unit(column, given, options.unit, remarks)
        if per_m2 and np.isnan(sizes.floor_area).all():
            question = f'"{column}" is for each m². Which column has the floor area?'
            raise MapQuestionError(question, "floor_area", *layer.columns)
        heat = given[rows] * kwh
        if per_m2:
            heat = heat * np.nan_to_num(sizes.floor_area, nan=float(np.nanmedian(sizes.floor_area)))
            remarks.add(Kind.STOREYS_ASSUMED, (sizes.guessed & (heat > 0)).sum())
        elif lost := given[~placed].sum():
            remarks.add(Kind.HEAT_WITHOUT_PLACE, heat=figure(lost * kwh / KWH_PER_GWH, 3))
    else:
        heat = _estimated_heat(columns, sizes, built, remarks)
    remarks.add(Kind.COLUMNS_USED, len(columns.used), columns=quoted_names(dict.fromkeys(columns.used), None))

    shapes = columns.layer.shapes
    found = Buildings(
        shapes, centres(shapes), rows, heat, sizes.floor_area, built, cells_of(systems), cells_of(columns.streets())
    ).only(heat > 0)
    if options.total is not None and len(found):
        before = found.heat.sum() / KWH_PER_GWH
        remarks.add(Kind.SCALED, before=figure(before, 3), total=figure(options.total))
        found = replace(found, heat=found.heat * options.total / before)
    found = _without_connected(found, cells_of(heating_texts)[heat > 0], remarks)
    if len(found) < FEWEST_BUILDINGS:
        few = f'"{layer.file}" has {len(found)} heated buildings to plan for, and a district needs {FEWEST_BUILDINGS}.'
        raise refusal(" ".join([few, *map(str, remarks)]))
    if (share := found.heat.max() / found.heat.sum()) > _DOMINANT_SHARE and len(found) > 20:
        remarks.add(Kind.DOMINANT, share=Number(share, "percent"))
    return found
