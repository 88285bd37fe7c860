"""What the districts' heating draws in a stage, and what it adds to the network's peak and to the grid's."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.model.retrofits import degrees, degrees_at_max_load
from solver.model.stage_plan import StagePlan
from solver.study.declaration import DISTRICT_HEAT, ELECTRICITY, Heating
from solver.study.study import Floats, degrees_short


@dataclass(frozen=True)
class Load:
    """Heat that buildings need, after retrofits."""

    mw_per_k: float
    hot_water_mw: float


class StageLoads:
    """The districts' loads in one stage, at each moment at which a peak could fall.

    The moments are the slices, followed by each month's Max load.
    """

    def __init__(self, stage: StagePlan) -> None:
        self.stage, self.study = stage, stage.study
        timeline = self.study.timeline
        self.slice_of = np.concatenate([np.arange(len(timeline)), timeline.peaked])
        self.hours = np.concatenate([timeline.hours, np.zeros(len(timeline.peaked))])
        self.degrees = np.concatenate(
            [degrees_short(self.study.settings, timeline.outdoor), degrees_at_max_load(self.study)]
        )
        per_k, water = stage.figures("heating MW per K"), stage.figures("heating hot water")
        self.served = {name: Load(per_k[name], water[name]) for name in per_k if stage.heating[name]}

    def heat(self, load: Load) -> Floats:
        """The heat that a load needs, in MW at each moment."""
        return load.mw_per_k * self.degrees + load.hot_water_mw

    def drawn(self, row: Heating, load: Load) -> Floats:
        """What a heating row draws for a load, of its fuel or from its balance, in MW at each moment."""
        efficiency: Floats = self.study.efficiency(row)[self.slice_of]
        return self.heat(load) / efficiency

    def yearly(self, mw: Floats) -> float:
        """A power at each moment as MWh a year."""
        return float(mw @ self.hours)

    def network_peak(self, row: Heating, load: Load) -> float:
        """The MW that a heating row with this load adds to the Heat peak."""
        if row.fuel != DISTRICT_HEAT:
            return 0.0
        settings = self.study.settings
        design = load.mw_per_k * (settings.indoor - settings.design_outdoor) + load.hot_water_mw
        return design / float(self.study.efficiency(row).min())

    @cached_property
    def above_mean(self) -> Floats:
        """MW by which the load on the town's balance is above its slice's mean at each moment."""
        study, timeline = self.study, self.study.timeline
        above, count = np.zeros(len(self.slice_of)), len(timeline)
        if not timeline.max_loads:
            return above
        colder = self.degrees[count:] - degrees(study, ELECTRICITY)[timeline.peaked]
        above[count:] = [each.load_mw for each in timeline.max_loads] - timeline.electricity_mw[timeline.peaked]
        above[count:] -= self.stage.saved_mw_per_k(ELECTRICITY) * colder
        if study.settings.household_grid_fee is None:
            above += self._electric_heating - self._electric_heating[self.slice_of]
        return above

    @cached_property
    def _electric_heating(self) -> Floats:
        rows = (row for row in self.study.heating if row.fuel == ELECTRICITY and row.name in self.served)
        return sum((self.drawn(row, self.served[row.name]) for row in rows), np.zeros(len(self.slice_of)))

    @cached_property
    def highest(self) -> int:
        """The moment of the town's highest electric load, which leaves out what plants and stores use."""
        households = self._electric_heating * (self.study.settings.household_grid_fee is not None)
        return int(np.argmax(self.stage.electricity_needed[self.slice_of] + self.above_mean + households))

    def grid_peak(self, row: Heating, load: Load) -> float:
        """The MW that a heating row with this load draws when the town's electric load is highest."""
        return float(self.drawn(row, load)[self.highest]) if row.fuel == ELECTRICITY else 0.0
