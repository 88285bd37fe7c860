"""How hard each plant and store is worked in a stage."""

from dataclasses import dataclass

from solver.model.stage_plan import StagePlan
from solver.study.declaration import Equipment, Plant
from solver.study.study import Floats, Study

_ON_MW = 1e-4


@dataclass(frozen=True)
class Performance:
    """The figures by which an engineer judges how a plant is run."""

    full_load_hours: float | None  # None with no size
    starts: float | None  # a year; None in segments
    cop: float | None  # of a heat pump that runs


def counts_renewables(study: Study) -> bool:
    """Whether the study has a Renewable target or share. Without either, a share of 0 would mean nothing."""
    return any(s.settings.renewable_target or any(plant.renewable for plant in s.plants) for s in study.stages)


def gross_output(stage: StagePlan, row: Equipment) -> Floats:
    """The output that takes up a row's size, in MW by slice: before any bypass or Power loss."""
    output = stage.output[row.name]
    if not isinstance(row, Plant) or row.name not in stage.heat:
        return output
    bypassed = stage.readings.get("bypassed", {}).get(row.name, 0.0)
    return output + bypassed + (stage.heat[row.name] - bypassed) * (row.power_loss or 0.0)


def performance(stage: StagePlan, row: Equipment) -> Performance:
    """The full-load hours, starts and COP of a row that has an output."""
    timeline, gross, size = stage.study.timeline, gross_output(stage, row), stage.size.get(row.name, 0.0)
    starts = cop = None
    if stage.study.hourly:
        on = gross > _ON_MW
        starts = float(timeline.hours[on & ~on[timeline.previous]].sum())
    if isinstance(row, Plant) and row.type == "heat pump" and (used := stage.energy(stage.readings["fuel"][row.name])):
        cop = stage.energy(gross) / used
    return Performance(stage.energy(gross) / size if size > 1e-6 else None, starts, cop)
