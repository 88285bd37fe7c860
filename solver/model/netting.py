"""Flows that never run both ways at once: a store's charge and discharge, and buying and selling at one price.

The program leaves that out, since it seldom matters and would double the whole-number choices. Where a solution runs
both ways for no gain, the two are netted. Where it gains by it, the rule is stated for those slices.
"""

from dataclasses import replace

import numpy as np

from solver.engine.program import Floats, Ints, Solution
from solver.model.build import Model, Question

_NOISE = 1e-7
_CLASH = 1e-5  # MW
_FEW_SLICES = 400


def _overstep(model: Model, x: Floats) -> Floats:
    """By how much a solution breaks each row of the program."""
    program = model.program
    activity = program.activity(x)
    return np.maximum(np.maximum(program.row_low - activity, activity - program.row_high), 0.0)


def netted(model: Model, solution: Solution) -> Solution:
    """The solution with opposed flows set off against each other, wherever that breaks no row."""
    program, x = model.program, solution.x
    for pair in (pair for year in model.years for pair in year.opposed):
        both = np.minimum(x[pair.first] * pair.ratio, x[pair.second])
        if both.max(initial=0) <= _NOISE:
            continue
        less = x.copy()
        less[pair.first] -= both / pair.ratio
        less[pair.second] -= both
        broken = _overstep(model, less) > _overstep(model, x) + _NOISE
        kept = np.isin(pair.first, program.columns[broken[program.rows]])
        kept |= np.isin(pair.second, program.columns[broken[program.rows]])
        for columns in (pair.first[kept], pair.second[kept]):
            less[columns] = x[columns]
        x = less
    return solution if x is solution.x else replace(solution, x=x, objective=program.objective(x))


def clashes(model: Model, x: Floats) -> dict[tuple[int, str], Ints]:
    """By year and store, the slices in which it both charges and discharges."""
    found = {
        (number, pair.name): pair.slices[np.minimum(x[pair.first], x[pair.second]) > _CLASH]
        for number, year in enumerate(model.years)
        for pair in year.opposed
        if pair.name
    }
    return {key: slices for key, slices in found.items() if len(slices)}


def stricter(model: Model, broken: dict[tuple[int, str], Ints]) -> Question:
    """The question with stores held to one direction in the slices where they ran both ways.

    A store that does so again is held in the hours around them too.
    """
    one_way = dict(model.question.one_way)
    for key, slices in broken.items():
        count, again = len(model.years[key[0]].slices), key in one_way
        reach = count if again and count <= _FEW_SLICES else 12 if again else 0
        near = (slices[:, None] + np.arange(-reach, reach + 1)) % count
        one_way[key] = np.union1d(one_way.get(key, slices), near)
    return replace(model.question, one_way=one_way)


def endless_waste(model: Model) -> dict[tuple[int, str], Ints]:
    """By year and store, the slices in which running both ways could make the program unbounded."""
    program = model.program
    if not np.any(program.cost[np.isinf(program.high)] < 0):
        return {}
    return {
        (number, pair.name): pair.slices
        for number, year in enumerate(model.years)
        for pair in year.opposed
        if pair.tempting and pair.ratio < 1 and np.isinf(program.high[year.readings["size"][pair.name].columns]).any()
        if len(pair.slices)
    }
