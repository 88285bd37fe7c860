"""A checked study: all that the model needs, in the default units."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from solver.errors import Place, Problem
from solver.study.declaration import (
    SHEETS,
    BuildingPart,
    DemandCharge,
    District,
    Equipment,
    Fuel,
    Heating,
    Pipe,
    Plant,
    Retrofit,
    Settings,
    Store,
)
from solver.study.first_release import with_a_field_for_each_sheet
from solver.tables.columns import Profile, Sheet
from solver.tables.table import Draft
from solver.text.formats import hour_text, month_name
from solver.text.language import named

if TYPE_CHECKING:
    from solver.study.shapes import Shapes

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Bools: TypeAlias = NDArray[np.bool_]
Measure: TypeAlias = Equipment | Retrofit | Heating  # a row that can be invested in
Purchasable: TypeAlias = Measure | Pipe
Record = TypeVar("Record")


@dataclass(frozen=True)
class MaxLoad:
    """A month's highest electric load, and the slice that it falls in."""

    slice: int
    load_mw: float
    outdoor: float


@dataclass(frozen=True, eq=False)
class Timeline:
    """The slices of the year: months and periods, or hours. Each array has a value for every slice."""

    month: Ints
    period: tuple[str, ...]
    hours: Floats  # of a year that the slice stands for
    heat_mw: Floats
    electricity_mw: Floats
    outdoor: Floats
    price: Floats  # per MWh
    export_price: Floats
    times: tuple[datetime, ...] = ()  # hourly only
    workdays: tuple[float, ...] = ()  # segments only, by month
    max_loads: tuple[MaxLoad, ...] = ()
    profiles: Mapping[str, Floats] = field(default_factory=dict)
    breaks: tuple[int, ...] = ()  # where an excerpt jumps ahead in time
    has_weather: bool = True  # without, the indoor temperature stands in for the outdoor one
    split_months: tuple[int, ...] = ()  # segments only: those whose heat load or weather is given by period

    @property
    def previous(self) -> Ints:
        """The index of the hour before each hour. The first of an unbroken run follows its last."""
        return np.concatenate([np.roll(run, 1) for run in np.split(np.arange(len(self)), self.breaks)])

    @property
    def peaked(self) -> Ints:
        """The slice of each Max load."""
        return np.array([each.slice for each in self.max_loads], dtype=np.int64)

    def __len__(self) -> int:
        return len(self.month)

    def label(self, index: int) -> str:
        """A slice in words: its hour, or its month and period."""
        if self.times:
            return hour_text(self.times[index])
        return f"{month_name(int(self.month[index]))} ({named(self.period[index])})"

    def excerpt(self, kept: Ints, weights: Floats | None = None) -> "Timeline":
        """A timeline of only the `kept` hours, which stand for the whole year: by their `weights`, or equally."""
        weights = np.ones(len(kept)) if weights is None else weights
        arrays = ("month", "heat_mw", "electricity_mw", "outdoor", "price", "export_price")
        return replace(
            self,
            period=tuple(self.period[index] for index in kept),
            times=tuple(self.times[index] for index in kept),
            breaks=tuple(np.flatnonzero(np.diff(kept) > 1) + 1),
            hours=weights * (self.hours.sum() / weights.sum()),
            profiles={name: values[kept] for name, values in self.profiles.items()},
            **{name: getattr(self, name)[kept] for name in arrays},
        )


@dataclass(frozen=True)
class Source:
    """The file that a study was read from, as it was then."""

    path: Path
    content: bytes = field(repr=False)
    fingerprint: str  # of the input tables alone


@dataclass(frozen=True)
class Stage:
    """The years that one year of operation stands for. `start` and `end` count years into the project."""

    year: int | None  # None in a study without Stages
    start: float
    end: float

    @property
    def years(self) -> float:
        """How long the stage lasts."""
        return self.end - self.start

    def has_reached(self, first_year: float | None) -> bool:
        """Whether the stage starts in or after a First year. A blank one is always reached."""
        return first_year is None or self.year is None or self.year >= first_year

    def has_passed(self, last_year: float | None) -> bool:
        """Whether the stage starts after a Last year. A blank one is never passed."""
        return last_year is not None and self.year is not None and self.year > last_year


@with_a_field_for_each_sheet
@dataclass(frozen=True, eq=False)
class Study:
    """A checked study, with the figures of its first stage. Each later stage is a Study too, with the same rows."""

    settings: Settings
    timeline: Timeline = field(repr=False)
    rows: tuple[Any, ...] = ()  # of every sheet that has a record
    billed_slices: Mapping[str, Ints] = field(default_factory=dict, repr=False)  # by demand charge
    warnings: tuple[Problem, ...] = ()
    changes: tuple[str, ...] = ()
    draft: Draft = field(default=Draft({}), repr=False)  # after the changes, and before the Outlook
    source: Source | None = None
    degree_hours: float = 0.0  # of the workbook's own year, in which the districts have their Heat use
    stage_number: int = 0
    later: tuple["Study", ...] = field(default=(), repr=False)

    @property
    def stages(self) -> tuple["Study", ...]:
        """This study, and one for each later stage."""
        return (self, *self.later)

    @cached_property
    def calendar(self) -> tuple[Stage, ...]:
        """Every stage of the project."""
        years = self.settings.stages or (None,)
        starts = [float((year or 0) - (years[0] or 0)) for year in years]
        return tuple(map(Stage, years, starts, [*starts[1:], self.settings.project_life]))

    @property
    def stage(self) -> Stage:
        """The stage that this study's figures are for."""
        return self.calendar[self.stage_number]

    def rows_of(self, kind: type[Record]) -> tuple[Record, ...]:
        """The rows of one kind, such as `Plant`."""
        return tuple(row for row in self.rows if isinstance(row, kind))

    @cached_property
    def fuels(self) -> tuple[Fuel, ...]:
        """The rows of Fuels."""
        return self.rows_of(Fuel)

    @cached_property
    def plants(self) -> tuple[Plant, ...]:
        """The rows of Plants."""
        return self.rows_of(Plant)

    @cached_property
    def stores(self) -> tuple[Store, ...]:
        """The rows of Storage."""
        return self.rows_of(Store)

    @cached_property
    def equipment(self) -> tuple[Equipment, ...]:
        """The rows that have a size: plants and stores."""
        return self.rows_of(Equipment)

    @cached_property
    def parts(self) -> tuple[BuildingPart, ...]:
        """The rows of Buildings."""
        return self.rows_of(BuildingPart)

    @cached_property
    def retrofits(self) -> tuple[Retrofit, ...]:
        """The rows of Retrofits."""
        return self.rows_of(Retrofit)

    @cached_property
    def demand_charges(self) -> tuple[DemandCharge, ...]:
        """The rows of Demand charges."""
        return self.rows_of(DemandCharge)

    @cached_property
    def districts(self) -> tuple[District, ...]:
        """The rows of Districts."""
        return self.rows_of(District)

    @cached_property
    def heating(self) -> tuple[Heating, ...]:
        """The rows of Heating; one typed with * is here once for each district."""
        return self.rows_of(Heating)

    @cached_property
    def pipes(self) -> tuple[Pipe, ...]:
        """The rows of Pipes."""
        return self.rows_of(Pipe)

    @cached_property
    def shapes(self) -> "Shapes | None":
        """What its maps are drawn from, named as its rows are now. None if it was not made from a map."""
        if not self.draft.packed_map:
            return None
        from solver.study.shapes import shapes_of

        return shapes_of(self.draft)

    @cached_property
    def _by_name(self) -> dict[tuple[type, object], Any]:
        return {(type(r), (r.building, r.part) if isinstance(r, BuildingPart) else r.name): r for r in self.rows}

    def row(self, kind: type[Record], name: str) -> Record:
        """The row of this kind and name."""
        found: Record = self._by_name[kind, name]
        return found

    @property
    def hourly(self) -> bool:
        """Whether the slices are hours, and not months and tariff periods."""
        return self.settings.resolution == "hourly"

    @property
    def monthly_heat_balance(self) -> bool:
        """Whether heat need only balance over each month."""
        return self.settings.heat_balance == "month" and not self.hourly

    @property
    def lacks_cold_days(self) -> bool:
        """Whether the heat load follows the weather but has one mean a month, though it could be split by period."""
        heated = self.districts or np.ptp(self.timeline.heat_mw) > 0.1 * self.timeline.heat_mw.max()
        return bool(heated) and not (self.hourly or self.monthly_heat_balance or self.timeline.split_months)

    @property
    def gap(self) -> float:
        """The gap asked for, as a fraction."""
        return (self.settings.gap if self.settings.gap is not None else 0.5 if self.hourly else 0.001) / 100

    @property
    def currency(self) -> str:
        """The currency to show, which is ¤ if the study names none."""
        return self.settings.currency or "¤"

    @property
    def title(self) -> str:
        """The Study name, or else the file's."""
        return self.settings.name or (self.source.path.stem if self.source else "Study")

    @property
    def measures(self) -> tuple[Measure, ...]:
        """Every row with an investment in some stage, forbidden or not."""
        offers: tuple[Equipment | Heating, ...] = (*self.equipment, *self.heating)
        priced = (r for r in offers if any(s.row(type(r), r.name).investment is not None for s in self.stages))
        return (*self.retrofits, *priced)

    def series(self, value: float | Profile) -> Floats:
        """A number or a profile as a value for each slice."""
        if isinstance(value, Profile):
            return self.timeline.profiles[value.name] * value.factor
        return np.full(len(self.timeline), value)

    def efficiency(self, row: Plant | Heating) -> Floats:
        """A row's efficiency or COP at full load, in each slice."""
        if row.source_temperature is None or row.supply_temperature is None:
            return self.series(row.efficiency)
        supply = self.series(row.supply_temperature)
        lift = np.maximum(supply - self.series(row.source_temperature), 1e-9)
        return np.clip(row.carnot_share / 100 * (supply + 273.15) / lift, 1.0, 10.0)

    def part_of(self, retrofit: Retrofit) -> BuildingPart:
        """The building part that a retrofit is done on."""
        part: BuildingPart = self._by_name[BuildingPart, (retrofit.building, retrofit.part)]
        return part

    def loss_mw_per_k(self, heated_by: str) -> float:
        """The heat loss of all buildings that are heated this way, before retrofits."""
        return sum(part.loss_mw_per_k for part in self.parts if part.heated_by == heated_by)

    def place(self, sheet: Sheet, column: str, row: str = "") -> Place:
        """Where a cell is in the workbook, or just its sheet if the row is not found."""
        table = self.draft.tables.get(sheet)
        index = table.row_indices().get(row) if table and row else 0
        return table.place(column, index) if table and index is not None else Place(sheet.name)

    def in_every_stage(self, change: Callable[["Study"], "Study"]) -> "Study":
        """A copy with the change made to each stage."""
        return replace(change(self), later=tuple(map(change, self.later)))

    def with_settings(self, **values: Any) -> "Study":
        """A copy with these settings in every stage. They are not checked."""
        return self.in_every_stage(lambda stage: replace(stage, settings=replace(stage.settings, **values)))

    def with_rows(self, change: Callable[[Any], Any]) -> "Study":
        """A copy with each row passed through `change`, in every stage."""
        return self.in_every_stage(lambda stage: replace(stage, rows=tuple(map(change, stage.rows))))

    def with_row(self, row: Purchasable | Fuel | District, **values: Any) -> "Study":
        """The study with some values of one row replaced, in every stage."""
        return self.with_rows(lambda old: replace(old, **values) if same_row(old, row) else old)

    def bare(self) -> "Study":
        """A copy without the workbook's bytes, light enough to send to another machine."""
        return replace(self, source=None)

    @property
    def peak_mw(self) -> float:
        """The largest power that anything in the study could have use for."""
        timeline = self.timeline
        loads = (timeline.heat_mw.max(), timeline.electricity_mw.max(), self.settings.heat_peak or 0, 1e-3)
        districts = sum(district.heat_use for district in self.districts)  # GWh in 1,000 hours: more than any peak
        own = float(max(*loads, *(peak.load_mw for peak in timeline.max_loads))) + self.settings.export_limit
        return max([own + districts, *(stage.peak_mw for stage in self.later)])


@dataclass(frozen=True)
class Future:
    """A scenario that one plan must serve, with its probability."""

    name: str
    probability: float  # 0 to 1
    study: Study


def degrees_short(settings: Settings, outdoor: Floats | float) -> Floats:
    """By how many degrees it is colder than indoors; 0 at and above the Heating limit."""
    limit = np.inf if settings.heating_limit is None else settings.heating_limit
    return np.where(np.less(outdoor, limit), np.maximum(settings.indoor - outdoor, 0.0), 0.0)


@dataclass(frozen=True)
class Demand:
    """A district's load in a stage, before retrofits."""

    mw_per_k: float
    hot_water_mw: float
    design_mw: float


def demand_of(study: Study, district: District) -> Demand:
    """The load of a district in the study's stage; none before its First year."""
    if not study.stage.has_reached(district.first_year):
        return Demand(0.0, 0.0, 0.0)
    water = district.heat_use * 10 * district.hot_water
    per_degree, steady = (district.heat_use * 1000 - water) / study.degree_hours, water / study.timeline.hours.sum()
    return Demand(per_degree, steady, per_degree * (study.settings.indoor - study.settings.design_outdoor) + steady)


def same_row(one: Any, other: Purchasable | Fuel | District) -> bool:
    """Whether two rows are of one kind and name, though their figures may differ."""
    return type(one) is type(other) and one.name == other.name


def sheet_of(row: object) -> Sheet:
    """The sheet that a row is from."""
    return next(sheet for sheet in SHEETS if sheet.record is type(row))


def row_named(study: Study, sheet: str, name: str) -> Purchasable:
    """The row of this Name in the sheet of this name, which is how a plan refers to a purchase."""
    row: Purchasable = study.row(next(each.record for each in SHEETS if each.name == sheet and each.record), name)
    return row


def can_grow(row: Equipment | Heating) -> bool:
    """Whether the row has an Investment and is not forbidden."""
    return row.investment is not None and row.decision != "forbid"


def largest_size(row: Equipment) -> float:
    """Today's size plus the most that may be built, which may be infinite."""
    most = np.inf if row.max_new_size is None else row.max_new_size
    return row.size + (most if can_grow(row) else 0.0)


def size_unit(row: Equipment) -> str:
    """The unit of the row's Size, such as MW or MWh."""
    return sheet_of(row).column("Size").unit
