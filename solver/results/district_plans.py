"""A plan, district by district and stage by stage. Nothing is solved again."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from weakref import WeakKeyDictionary

from solver.model.plan import Plan
from solver.model.stage_plan import TRACE_MWH, Purchase, StagePlan
from solver.results.district_carriers import Carriers, Use, carriers_of
from solver.results.district_costs import HeatCost, StagePrices
from solver.results.district_loads import Load, StageLoads
from solver.results.emissions import without_factor
from solver.study.declaration import DISTRICT_HEAT, ELECTRICITY, HEATING, PIPES, RETROFITS, Heating
from solver.study.pipe_tree import PipeTree
from solver.study.study import Study


@dataclass(frozen=True)
class DistrictStage:
    """One district's yearly figures in one stage. The mappings go by the heating row's name."""

    year: int | None
    shares: Mapping[str, float]  # all 0 before a new area's First year
    heat_mwh: Mapping[str, float]  # used in the buildings, after retrofits
    costs: Mapping[str, HeatCost]
    co2: float
    network_peak_mw: float
    grid_peak_mw: float
    purchases: tuple[Purchase, ...]  # heating, retrofits and the pipes that serve it alone, at the stage's start
    retrofits: Mapping[str, float]  # likewise, with the share of its part's area that each is done on

    @property
    def heat(self) -> float:
        """MWh used in the buildings."""
        return sum(self.heat_mwh.values())


@dataclass(frozen=True)
class DistrictPlan:
    """One district, with its ways of heating, through the stages."""

    name: str
    options: tuple[Heating, ...]
    stages: tuple[DistrictStage, ...]

    @property
    def main(self) -> Heating | None:
        """The option with the largest share in the last stage."""
        return main_option(self.options, self.stages[-1].shares)

    @property
    def retrofits(self) -> dict[str, float]:
        """The retrofits that are done, with their shares over all the stages."""
        names = (name for stage in self.stages for name in stage.retrofits)
        return {name: sum(stage.retrofits.get(name, 0.0) for stage in self.stages) for name in names}


@dataclass(frozen=True)
class TownStage:
    """What all the districts have in common in one stage."""

    year: int | None
    carriers: Carriers
    network_cost: float | None  # the mean, per MWh sent out; None if none is
    network_earns: float  # from electricity, likewise; it is taken off the cost
    spare_electricity: bool  # whether the town makes more than it needs outside the districts
    grid_peak_at: int  # the timeline's slice in which the town's electric load is highest


@dataclass(frozen=True)
class TownPlan:
    """A plan district by district, with what the districts have in common in each stage."""

    districts: tuple[DistrictPlan, ...]
    stages: tuple[TownStage, ...]


def main_option(options: Iterable[Heating], shares: Mapping[str, float]) -> Heating | None:
    """The option with the largest share; of equals, the first. None for an area that is not yet built."""
    return max((row for row in options if shares[row.name]), key=lambda row: round(shares[row.name], 6), default=None)


def options_by_district(study: Study) -> dict[str, list[Heating]]:
    """Each district's heating rows, in the study's order."""
    found: dict[str, list[Heating]] = {district.name: [] for district in study.districts}
    for row in study.heating:
        found[row.district].append(row)
    return found


def _district_stages(stage: StagePlan, prices: StagePrices, carriers: Carriers) -> dict[str, DistrictStage]:
    study, loads = stage.study, prices.loads
    home = {(HEATING.name, row.name): row.district for row in study.heating}
    home |= {(RETROFITS.name, row.name): row.building for row in study.retrofits if not study.part_of(row).heated_by}
    tree = PipeTree(study)
    home |= {(PIPES.name, pipe.name): d.name for d in study.districts if d.fed_by for pipe in tree.own_pipes(d)}
    purchases = defaultdict(list)
    retrofits: dict[str | None, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for each in stage.purchases:
        purchases[home.get((each.sheet, each.name))].append(each)
    for taken in stage.retrofits:
        retrofits[home.get((RETROFITS.name, taken.name))][taken.name] += taken.share
    heat, drawn = stage.figures("heating heat"), stage.figures("heating drawn")
    found = {}
    for name, options in options_by_district(study).items():
        used = [(row, loads.served[row.name]) for row in options if row.name in loads.served]
        whole = Load(sum(load.mw_per_k for _, load in used), sum(load.hot_water_mw for _, load in used))
        found[name] = DistrictStage(
            year=stage.year,
            shares={row.name: stage.heating[row.name] for row in options},
            heat_mwh={row.name: heat.get(row.name, 0.0) for row in options},
            costs={row.name: cost for row in options if (cost := prices.heat_cost(row, whole))},
            co2=sum(drawn[row.name] * carriers.co2_per_mwh[row.fuel] for row, _ in used),
            network_peak_mw=sum(loads.network_peak(*each) for each in used),
            grid_peak_mw=sum(loads.grid_peak(*each) for each in used),
            purchases=tuple(purchases[name]),
            retrofits=dict(retrofits[name]),
        )
    return found


def _town_plan(plan: Plan) -> TownPlan:
    stages, by_stage = [], []
    for number, stage in enumerate(plan.stages):
        loads, carriers = StageLoads(stage), carriers_of(stage)
        prices = StagePrices(loads, plan.stages[:number])
        by_stage.append(_district_stages(stage, prices, carriers))
        spare, highest = bool(prices.energy.spare.max() > 1e-6), int(loads.slice_of[loads.highest])
        stages.append(TownStage(stage.year, carriers, prices.network, prices.network_earns, spare, highest))
    districts = (
        DistrictPlan(name, tuple(options), tuple(each[name] for each in by_stage))
        for name, options in options_by_district(plan.study).items()
    )
    return TownPlan(tuple(districts), tuple(stages))


_KNOWN: WeakKeyDictionary[Plan, TownPlan] = WeakKeyDictionary()  # several pages ask, each time that they are shown


def town_plan(plan: Plan) -> TownPlan:
    """The districts' figures. They are worked out once for each plan."""
    if plan not in _KNOWN:
        _KNOWN[plan] = _town_plan(plan)
    return _KNOWN[plan]


def uses_in(plan: Plan) -> list[Sequence[Use]]:
    """Each use of a carrier, with its figures for every stage. Uses that are always nothing are left out."""
    every = zip(*(stage.carriers.uses for stage in town_plan(plan).stages), strict=True)
    return [uses for uses in every if any((use.final_mwh or 0) > TRACE_MWH or abs(use.co2) > 1e-3 for use in uses)]


def final_uses_in(plan: Plan) -> list[Sequence[Use]]:
    """As `uses_in`, without what is sold or made for no load."""
    return [each for each in uses_in(plan) if each[0].final_mwh is not None]


def lacking_factors(stage: StagePlan) -> set[str]:
    """The carriers that are, or are made from, something with no CO2 factor."""
    lacking, plants = set(without_factor(stage)), stage.study.plants
    if any(plant.makes_electricity and plant.fuel in lacking for plant in plants):
        lacking.add(ELECTRICITY)
    if any(plant.heat_per_output and plant.fuel in lacking for plant in plants):
        lacking.add(DISTRICT_HEAT)
    return lacking
