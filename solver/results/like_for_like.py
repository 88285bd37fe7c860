"""Today's system, kept as it is to the project's end: what wears out is replaced by the same, at the study's costs."""

from dataclasses import replace
from typing import Any

from solver.study.declaration import Equipment, Fuel, Heating, Pipe, Retrofit
from solver.study.pipe_tree import PipeTree
from solver.study.study import Study

_NO_TARGETS: dict[str, Any] = {"co2_cap": None, "renewable_target": 0.0, "investment_limit": None, "spare_plant": "no"}


def wears_out(study: Study, row: Equipment | Heating) -> bool:
    """Whether some stage lacks part of what the row has today."""
    if isinstance(row, Heating):
        return bool(row.today) and row.last_year is not None and (bool(study.later) or _ended(study, row))
    return bool(row.size) and _ended(study, row)


def _ended(study: Study, row: Equipment | Heating) -> bool:
    return study.calendar[-1].has_passed(row.last_year)


def worn_rows(study: Study) -> list[Equipment | Heating]:
    """The plants, stores and ways of heating of today that wear out within the project."""
    rows: tuple[Equipment | Heating, ...] = (*study.equipment, *study.heating)
    return [row for row in rows if wears_out(study, row)]


def _replacing_stages(study: Study, row: Equipment | Heating) -> list[Study]:
    if isinstance(row, Heating):
        return [each for each in study.stages if each.stage.start or each.stage.has_passed(row.last_year)]
    return [each for each in study.stages if each.stage.has_passed(row.last_year)]


def unpriced_rows(study: Study) -> list[Equipment | Heating]:
    """The rows that wear out, and have no Investment at which to replace them."""
    return [
        row
        for row in worn_rows(study)
        if any(stage.row(type(row), row.name).investment is None for stage in _replacing_stages(study, row))
    ]


def new_areas(study: Study) -> list[str]:
    """The districts that have no heating today, and need some in the project."""
    heated = {row.district for row in study.heating if row.today}
    last = study.calendar[-1]
    return [each.name for each in study.districts if each.name not in heated and last.has_reached(each.first_year)]


def _pipes_in_use(study: Study) -> set[str]:
    """The pipes that lead to a district which has district heat today, or to a new area."""
    tree, areas = PipeTree(study), new_areas(study)
    users = {name: 1.0 for name, rows in tree.rows.items() if name in areas or any(row.today for row in rows)}
    return {name for name, count in tree.behind(users).items() if count}


def worn_pipes(study: Study) -> list[Pipe]:
    """The pipes that today's system needs, and whose Size some stage lacks."""
    ending = [pipe for pipe in study.pipes if pipe.size and study.calendar[-1].has_passed(pipe.last_year)]
    in_use = _pipes_in_use(study) if ending else set()
    return [pipe for pipe in ending if pipe.name in in_use]


def has_targets(study: Study) -> bool:
    """Whether any stage sets a target or a Min use, which doing nothing may be free of."""
    limited = any(fuel.min_use for stage in study.stages for fuel in stage.fuels)
    return limited or any(getattr(s.settings, name) != off for s in study.stages for name, off in _NO_TARGETS.items())


def without_targets(study: Study, base: Study) -> Study:
    """The study without the base's targets, which bind the plan and not doing nothing.

    A target that the study has from a change of its own stays.
    """

    def eased(stage: Study) -> Study:
        beside = [each for each in base.stages if each.stage.start <= stage.stage.start][-1].settings
        off = {
            name: value for name, value in _NO_TARGETS.items() if getattr(stage.settings, name) == getattr(beside, name)
        }
        return replace(stage, settings=replace(stage.settings, **off))

    return study.in_every_stage(eased)


def todays_system(study: Study) -> Study:
    """The study with nothing allowed but keeping today's system, and replacing what wears out by the same.

    A new area has nothing to keep, so its heating is left to the model. Pipes are laid only as far as the heating needs
    them, and as large as it needs them.
    """
    areas, piped, worn = new_areas(study), _pipes_in_use(study), {pipe.name for pipe in worn_pipes(study)}
    heating = [row for row in study.heating if row.today or row.district in areas]
    burnt = {plant.fuel for plant in study.plants if plant.size} | {row.fuel for row in heating if row.today}

    def kept(row: Any) -> Any:
        if isinstance(row, Fuel):  # a contract for a fuel that nothing burns today belongs to the plan
            return row if row.name in burnt else replace(row, min_use=None)
        if isinstance(row, Pipe) and row.name in worn:
            return replace(row, decision="optimise", first_year=None)
        if isinstance(row, Pipe):
            return replace(row, decision="optimise" if row.name in piped and row.decision != "forbid" else "forbid")
        if isinstance(row, Heating) and row.district in areas:
            return replace(row, decision="optimise") if row.decision == "force" else row
        if isinstance(row, Heating):
            decision = "force" if wears_out(study, row) else "forbid"
            return replace(row, decision=decision, max_share=row.today, first_year=None, last_purchase=None)
        if not isinstance(row, Equipment | Retrofit):
            return row
        values: dict[str, Any] = {"decision": "forbid"}
        if isinstance(row, Equipment):
            if wears_out(study, row):
                values = {"decision": "force", "max_new_size": row.size, "first_year": (row.last_year or 0) + 1}
            values |= {"last_purchase": None} if row.last_purchase else {}
            values |= {"may_close": "no"} if row.may_close != "no" else {}
            values |= {"min_new_size": 0.0} if row.min_new_size else {}
        record: Any = row
        return replace(record, **values)

    return without_targets(study.with_rows(kept), study)
