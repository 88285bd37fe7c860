"""The whole program: an operating year for each stage of each future, tied together by the choices.

objective       (1 − Caution) × Σ probability × life-cycle cost + Caution × the dearest future's
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from solver.engine.decompose.hints import OnOff
from solver.engine.program import Ints, Program, Starts
from solver.model.balances import add_balances
from solver.model.choices import SIZES, Choices, Held
from solver.model.districts import add_districts
from solver.model.grid import add_grid
from solver.model.heat_peak import add_heat_peak
from solver.model.limits import MILLION, add_limits
from solver.model.linear import Builder, Linear, sum_of
from solver.model.pipes import add_pipes
from solver.model.plants import add_plants
from solver.model.retrofits import add_retrofits
from solver.model.storage import add_storage
from solver.model.year import Limit, Year
from solver.study.study import Future, Study

TECHNOLOGIES: list[Callable[[Year], None]] = [add_retrofits, add_districts, add_pipes, add_plants]
_SYSTEM = (add_storage, add_grid, add_balances, add_heat_peak, add_limits)  # each needs those before it


@dataclass(frozen=True)
class Question:
    """What is asked of the model: the least life-cycle cost or, with `least_miss`, the least miss of those limits."""

    study: Study
    futures: tuple[Future, ...] = ()  # that one plan must serve; with none, the study is the only one
    held: Held | None = None
    least_miss: frozenset[Limit] = frozenset()
    soft: frozenset[Limit] = frozenset()  # these get a variable for their miss too, but it is held at 0
    one_way: Mapping[tuple[int, str], Ints] = field(default_factory=dict)  # slices, by the year's number and the store
    starts: Starts = ()  # for each year, from a plan of a study much like this one

    @property
    def each_future(self) -> tuple[Future, ...]:
        """The futures to serve; without any, the study itself as the only one."""
        return self.futures or (Future("", 1.0, self.study),)

    def in_every_year(self, change: Callable[[Study], Study]) -> "Question":
        """The same question with a change made to every stage of every future."""
        futures = tuple(replace(each, study=each.study.in_every_stage(change)) for each in self.futures)
        return replace(self, study=self.study if futures else self.study.in_every_stage(change), futures=futures)


@dataclass(frozen=True)
class Model:
    """A question as a program for the solver, with the years that tell what its variables mean."""

    question: Question
    program: Program
    years: list[Year]  # future by future, stage by stage
    columns: list[range]  # the variables that each year brought; a shared choice is with the first that has it
    dearest: Linear | None  # the variable for the dearest future's cost, in millions
    dearest_rows: Ints

    @property
    def sizes(self) -> Ints:
        """The variables of the sizes that are bought, first or again."""
        chosen = (pair for year in self.years for pair in year.chosen.items())
        sizes = [each.columns for (what, _), (_, each) in chosen if what in SIZES]
        return np.unique(np.concatenate([np.zeros(0, dtype=np.int64), *sizes]))

    @property
    def switches(self) -> list[OnOff]:
        """The on/off states of plants, in all years."""
        return [switch for year in self.years for switch in year.switches]


def _years(question: Question, builder: Builder) -> tuple[list[Year], list[range]]:
    choices, soft = Choices(builder, question.held), question.least_miss | question.soft
    peers = [stage for future in question.each_future for stage in future.study.stages]
    years: list[Year] = []
    columns, shared = [], dict[str, Any]()
    for number, future in enumerate(question.each_future):
        first = len(years)
        for stage in future.study.stages:
            one_way = {store: slices for (at, store), slices in question.one_way.items() if at == len(years)}
            year, before = (
                Year(stage, builder, choices, number, years[first:], peers, soft, one_way, shared),
                builder.variable_count,
            )
            for add in (*TECHNOLOGIES, *_SYSTEM):
                add(year)
            builder.first_slice += len(year.slices)
            years.append(year)
            columns.append(range(before, builder.variable_count))
    choices.finish(question.study)
    return years, columns


def build(question: Question) -> Model:
    """State every stage of every future as one program."""
    builder, futures = Builder(), question.each_future
    years, columns = _years(question, builder)
    misses = [miss.total() for y in years for (limit, _), miss in y.misses.items() if limit in question.least_miss]
    dearest, rows = None, []
    if question.least_miss:
        objective = sum_of(misses)
    else:
        costs = [sum_of(y.present_value for y in years if y.future == number) for number in range(len(futures))]
        caution = question.study.settings.caution / 100 if len(futures) > 1 else 0.0
        objective = sum_of(cost * (f.probability * (1 - caution)) for cost, f in zip(costs, futures, strict=True))
        if caution:
            dearest = builder.choices(1, low=-np.inf)
            rows = [builder.at_least(dearest, cost * (1 / MILLION))[0] for cost in costs]
            objective += dearest * (caution * MILLION)
    program = builder.program(objective)
    high = program.high.copy()
    for year in years:
        for (limit, _), miss in year.misses.items():
            if limit in question.least_miss and (limit != "CO2 cap" or len(years) > 1):
                high[miss.columns] = np.inf
    return Model(question, replace(program, high=high), years, columns, dearest, np.array(rows, dtype=np.int64))
