"""What the columns of a layer of buildings say: heat use, use, storeys, floor area, age and today's heating."""

import re
from contextlib import suppress

import numpy as np

from solver.places.estimate import STOREY_HEIGHT
from solver.places.options import NO_COLUMN, MapOptions, MapQuestionError
from solver.places.reading.layer import Layer
from solver.places.remarks import Kind, Remarks
from solver.places.vocabulary import COLUMNS, HEAT_HEADER, HEATING, USES, Use, meanings
from solver.study.study import Floats, Ints
from solver.text.cells import CellError
from solver.text.messages import figure
from solver.text.names import fold
from solver.text.units import conversion

_UNIT_IN_HEADER = re.compile(r"(?<![a-zäö])([kmg]wh|[mg]j)(?:a(?![a-z])|(?![a-z]))\W*(?:pro|per)?[\W_]*(m2|qm|sqm)?")
_USUAL_KWH = (1_000, 1_500_000)  # for the middle building of a town
_ENOUGH_UNDERSTOOD = 0.2  # of a column's filled cells, if it was found by its name alone


class Columns:
    """Finds the columns that the planner names, or else those with usual names, and notes which were of use."""

    def __init__(self, layer: Layer, options: MapOptions) -> None:
        self.layer, self.options = layer, options
        self.used: list[str] = []

    def _typed(self, what: str) -> str:
        return str(getattr(self.options, what, ""))

    def _candidates(self, what: str) -> list[str]:
        typed = self._typed(what)
        if fold(typed) == NO_COLUMN:
            return []
        return [self.layer.column(typed, what)] if typed else self.layer.named(COLUMNS[what])

    def _first(self, what: str, read: dict[str, Floats], low: float, high: float) -> Floats:
        for column, values in read.items():
            if (fits := (values >= low) & (values <= high)).any():
                self.used.append(column)
                return np.where(fits, values, np.nan)
        if read and self._typed(what):
            question = f'"{next(iter(read))}" has no figures from {low:g} to {high:g}. Which column is meant?'
            raise MapQuestionError(question, what, *(each for each in self.layer.columns if each not in read))
        return np.full(len(self.layer), np.nan)

    def figures(self, what: str, low: float, high: float) -> Floats:
        """The numbers of the column for `what`, with NaN where a cell is blank or out of this range."""
        return self._first(what, {column: self.layer.numbers(column) for column in self._candidates(what)}, low, high)

    def storeys(self) -> Floats:
        """Each building's storeys, worked out from its height where they are not given."""
        given = self.figures("storeys", 0.5, 150)
        if not np.isnan(given).any() or fold(self.options.storeys) == NO_COLUMN:
            return given
        heights = self.figures("height", 2, 500)
        if np.isnan(heights).all() or np.nanmedian(heights) > 40:  # above the sea, then
            return given
        return np.where(np.isnan(given), np.maximum(np.floor(heights / STOREY_HEIGHT), 1), given)

    def built(self) -> Floats:
        """Each building's year. Of a class such as 1949-1978, it is the middle one."""

        def years(column: str) -> Floats:
            texts = self.layer.texts(column)
            found = {
                text: [int(year) for year in re.findall(r"(?<!\d)(?:1\d|20)\d\d(?!\d)", text)] for text in set(texts)
            }
            middle = {text: sum(each) / len(each) if each else np.nan for text, each in found.items()}
            return np.array([middle[text] for text in texts])

        return self._first("built", {column: years(column) for column in self._candidates("built")}, 1000, 2100)

    def uses(self) -> Ints:
        """Each building's Use, from the first column that tells it."""
        uses = np.full(len(self.layer), Use.UNKNOWN, dtype=np.int64)
        for column in self._candidates("use"):
            told = np.array(meanings(self.layer.texts(column), USES, Use.UNKNOWN), dtype=np.int64)
            if fold(column) == "amenity":
                told[told == Use.UNHEATED] = Use.UNKNOWN  # a house may well have a car park
            if (new := (uses == Use.UNKNOWN) & (told != Use.UNKNOWN)).any():
                uses[new] = told[new]
                self.used.append(column)
        return uses

    def heating(self) -> tuple[list[str], list[str]]:
        """Each building's system today as a key of the catalogue, or blank, and the text that it was read from."""
        for column in self._candidates("heating"):
            texts = self.layer.texts(column)
            systems = meanings(texts, HEATING, "")
            understood = sum(map(bool, systems))
            if understood and (self.options.heating or understood >= _ENOUGH_UNDERSTOOD * len(texts)):
                self.used.append(column)
                return systems, texts
            if self.options.heating:
                words = "gas, oil, wood, electric, heat pump or district heat"
                raise MapQuestionError(f'No cell of "{column}" says {words}. Which column is meant?', "heating")
        return [""] * len(self.layer), [""] * len(self.layer)

    def streets(self) -> list[str]:
        """The street of each building's address, without a house number."""
        found = self._candidates("street")
        return (
            [re.sub(r"\s+\d.*", "", each) for each in self.layer.texts(found[0])] if found else [""] * len(self.layer)
        )

    def like_heat(self) -> list[str]:
        """The columns of numbers whose names suggest that they hold the heat use."""
        found = []
        for column in (each for each in self.layer.columns if re.search(HEAT_HEADER, fold(each))):
            with suppress(MapQuestionError):
                if not (self.layer.numbers(column) > 0).any():
                    continue
            found.append(column)
        return found


def _unit_in(text: str) -> tuple[float, bool] | None:
    """The unit that a text names: how many kWh it is, and whether it is per m². None if it names none."""
    found = _UNIT_IN_HEADER.search(fold(text))
    return (conversion(found[1], "kWh", ""), bool(found[2])) if found else None


def heat_unit(column: str, values: Floats, typed: str, remarks: Remarks) -> tuple[float, bool]:
    """How many kWh a figure of the heat column is, and whether for each m² of floor. Asks if nothing tells."""
    stated, middle = _unit_in(column), float(np.median(values[values > 0]))
    unit = _unit_in(typed)
    if typed and unit is None:
        try:
            unit = conversion(typed, "kWh", "", ("year",)), False
        except CellError:
            raise MapQuestionError(f'"{typed}" is no unit of heat.', "unit", "kWh", "MWh", "GJ", "kWh/m2") from None
    if unit and stated and unit != stated:
        remarks.add(Kind.UNIT_OVERRULED, column=column, unit=typed)
    unit = unit or stated
    if unit is None and 3 * _USUAL_KWH[0] <= middle <= _USUAL_KWH[1]:
        remarks.add(Kind.UNIT_ASSUMED, column=column, unit="kWh")
        return 1.0, False
    if unit is None:
        question = f'"{column}" has no unit, and its middle figure is {middle:,.4g}. What is it in, for a year?'
        raise MapQuestionError(question, "unit", "kWh", "MWh", "GWh", "GJ", "kWh/m2")
    if not unit[1] and not _USUAL_KWH[0] <= middle * unit[0] <= _USUAL_KWH[1]:
        remarks.add(Kind.ODD_HEAT, heat=figure(middle * unit[0], 3))
    return unit
