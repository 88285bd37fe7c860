"""What a plan's CO2 figures count and leave out. Each function takes one stage, or a whole plan."""

from solver.model.plan import Plan
from solver.model.stage_plan import TRACE_MWH, StagePlan
from solver.results.points import Point
from solver.results.valuation import mean_co2, yearly_mean
from solver.study.declaration import ELECTRICITY, FUELS, SETTINGS, Fuel
from solver.study.study import Study


def has_co2_factor(study: Study, fuel: Fuel | None) -> bool:
    """Whether a fuel, or with None bought electricity, has a CO2 factor. A typed 0 is one; a blank is not."""
    if fuel is None:
        settings = study.draft.filled(SETTINGS)
        return bool(study.settings.grid_co2) or (settings is not None and settings.cells("Grid CO2")[0] is not None)
    fuels = study.draft.filled(FUELS)
    typed = zip(fuels.row_names(), fuels.cells("CO2"), strict=True) if fuels else ()
    return bool(fuel.co2) or any(name.split() == fuel.name.split() and cell is not None for name, cell in typed)


def _sources(plan: Plan | StagePlan) -> list[tuple[str, bool]]:
    """What each stage burns or buys, and whether it has a CO2 factor."""
    found = []
    for stage in plan.stages if isinstance(plan, Plan) else (plan,):
        study, use = stage.study, stage.fuel_use
        found += [(fuel.name, has_co2_factor(study, fuel)) for fuel in study.fuels if use[fuel.name] > TRACE_MWH]
        if stage.electricity_bought > TRACE_MWH:
            found.append((ELECTRICITY, has_co2_factor(study, None)))
    return found


def without_factor(*plans: Plan | StagePlan) -> list[str]:
    """The fuels that are burnt with no CO2 factor, and ELECTRICITY if that is bought with none."""
    return list(dict.fromkeys(name for plan in plans for name, given in _sources(plan) if not given))


def point_without_factor(study: Study, point: Point) -> list[str]:
    """As `without_factor`, for what a sweep keeps of a plan."""
    fuels = {fuel.name: fuel for fuel in study.fuels}
    return [name for name, emits in point.sources if not emits and not has_co2_factor(study, fuels.get(name))]


def co2_given(plan: Plan | StagePlan) -> bool:
    """Whether there is a CO2 figure to show: not if something is burnt or bought, and none of it has a factor."""
    given = [given for _name, given in _sources(plan)]
    return any(given) or not given


def yearly_co2(plan: Plan | StagePlan) -> float:
    """The tonnes of CO2 a year in a stage; of a whole plan, the mean over the project's years."""
    return mean_co2(plan) if isinstance(plan, Plan) else plan.co2


def export_co2(plan: Plan | StagePlan) -> float:
    """Tonnes a year that the electricity sold saves elsewhere: of a whole plan, the mean over the project's years."""
    return yearly_mean(plan, export_co2) if isinstance(plan, Plan) else plan.export_co2
