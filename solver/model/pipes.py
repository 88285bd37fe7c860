"""The pipes that bring district heat to the districts.

pipe size       total size ≥ Σ design load after retrofits ÷ lowest Efficiency, over the district heat behind it
new pipe        is bought like a plant, for Length × (Cost + Size cost × size), and has no largest size
forced pipe     Σ new pipes in service ≥ 1, from First year on
pipe loss       Length × Loss for each new pipe in service, added to the heat load and to the Heat peak
open            a share of district heat ≤ the most that it can be × whether each pipe on its way is open

The last is implied. Without it the relaxation would lay a sliver of a trunk for a sliver of its price.
"""

from dataclasses import dataclass

import numpy as np

from solver.model.districts import most_rise
from solver.model.linear import Linear, constant, sum_of
from solver.model.vintages import Offer, buy
from solver.model.year import HEAT, Year
from solver.study.declaration import PIPES, District, Heating, Pipe
from solver.study.pipe_tree import PipeTree, can_lay, existing_size
from solver.study.study import Study, demand_of

_DENSE = 200  # terms; a longer sum of loads gets a variable, or a deep tree would repeat it in every trunk


def _most_carried(study: Study) -> dict[str, float]:
    """The MW that each pipe would carry, if every district behind it were connected as far as it may be."""
    tree, loads = PipeTree(study), {}
    for name, rows in tree.rows.items():
        drawn = [1 / float(study.efficiency(row).min()) for row in rows]
        most = min(sum(row.max_share / 100 * each for row, each in zip(rows, drawn, strict=True)), max(drawn))
        loads[name] = most * demand_of(study, study.row(District, name)).design_mw
    return tree.behind(loads)


def _largest_sizes(year: Year) -> dict[str, float]:
    """By pipe, the most new size that this stage or a later one could have use for, in any future."""
    if "most carried" not in year.shared:
        year.shared["most carried"] = [_most_carried(study) for study in year.peers]
    largest = dict.fromkeys((pipe.name for pipe in year.study.pipes), 0.0)
    for study, most in zip(year.peers, year.shared["most carried"], strict=True):
        for pipe in study.pipes if study.stage_number >= year.study.stage_number else ():
            largest[pipe.name] = max(largest[pipe.name], most[pipe.name] - existing_size(study, pipe))
    for (what, name, _, _), size in year.choices.held.values.items() if year.choices.held else ():
        if what == "pipe size" and name in largest:
            largest[name] = max(largest[name], size)
    return largest


@dataclass(frozen=True)
class _Laid:
    """A row of Pipes in one stage."""

    existing: float
    new: Linear  # MW
    count: Linear  # of new pipes in service


def _lay(year: Year, pipe: Pipe, most: float) -> _Laid:
    """State what is laid of a pipe in the year's stage, and pay for it."""
    offered, per_mw = can_lay(pipe) and year.stage.has_reached(pipe.first_year), pipe.length * pipe.size_cost
    fixed = pipe.length * (pipe.cost or 0.0)
    offer = Offer("pipe size", lambda _: per_mw, can_lay(pipe), offered, most, fixed=fixed, whole="pipe laid")
    serving = buy(year, pipe, offer)
    counts = [each.bought for each in serving if each.bought is not None]
    laid = _Laid(existing_size(year.study, pipe), sum_of(each.amount for each in serving), sum_of(counts))
    if offered and pipe.decision == "force":
        year.builder.at_least(laid.count, 1.0)
    year.spare += [*(each.amount for each in reversed(serving)), *reversed(counts)]
    year.report("pipe size", pipe.name, laid.new + laid.existing)
    year.report("new pipes", pipe.name, laid.count)
    return laid


def _design_load(year: Year, row: Heating) -> Linear:
    """What the row draws from the network at the design temperature, after retrofits."""
    settings, readings = year.study.settings, year.readings
    per_degree, steady = readings["heating MW per K"][row.name], readings["heating hot water"][row.name]
    load = per_degree * (settings.indoor - settings.design_outdoor) + steady
    return load * (1 / float(year.study.efficiency(row).min()))


def _rows_in_use(year: Year, tree: PipeTree, district: District) -> list[Heating]:
    return tree.rows[district.name] if demand_of(year.study, district).design_mw > 0 else []


def _carried(year: Year, tree: PipeTree) -> dict[str, Linear]:
    """The design load that each pipe carries: that of its own districts and of the pipes that it feeds."""
    carried: dict[str, Linear] = {}
    for pipe in reversed(tree.outwards):
        own = (_design_load(year, row) for each in tree.districts[pipe.name] for row in _rows_in_use(year, tree, each))
        load = sum_of([*own, *(carried[each.name] for each in tree.branches[pipe.name])])
        carried[pipe.name] = year.builder.named(load) if len(load.columns) > _DENSE else load
        year.report("pipe load", pipe.name, carried[pipe.name])
    return carried


def _tie_shares(year: Year, rows: list[Heating], is_open: Linear) -> None:
    """Allow a district's rows of district heat a share only as far as the way to it is open."""
    builder, shares, so_far = year.builder, [], year.own_stages[: len(year.earlier) + 1]
    for row in rows:
        *before, share = (each for _, each in year.so_far("heating", row.name))
        rises = [most_rise(stage, row) for stage in so_far[-1 - len(before) :]]
        most = min(row.today / 100 + sum(rises), row.max_share / 100)
        builder.at_most(share, is_open * most)
        if before and rises[-1] < most:
            builder.at_most(share, before[-1] + is_open * rises[-1])
        shares.append(share)
    if len(shares) > 1:
        builder.at_most(sum_of(shares), is_open)


def _tie(year: Year, tree: PipeTree, laid: dict[str, _Laid], carried: dict[str, Linear]) -> None:
    """Tie each district's share of district heat to the pipes on its way, which tightens the relaxation.

    A pipe is open if a new one is in service and the pipe that feeds it is open. One with existing Size always is.
    """
    builder, most = year.builder, year.shared["most carried"][year.future * len(year.own_stages) + len(year.earlier)]
    nearest: dict[str, Linear | None] = {"": None}
    for pipe in (pipe for pipe in tree.outwards if carried[pipe.name].varies):
        own, is_open = laid[pipe.name], nearest[pipe.fed_by]
        if not own.existing:
            feeding, is_open = is_open, builder.choices(1, high=1.0)
            builder.at_most(is_open, own.count)
            if feeding is not None:
                builder.at_most(is_open, feeding)
            year.spare.insert(0, is_open)
        elif own.count.varies:
            builder.at_most(carried[pipe.name], own.count * max(most[pipe.name] - own.existing, 0.0) + own.existing)
        nearest[pipe.name] = is_open
        if is_open is not None:
            for district in tree.districts[pipe.name]:
                _tie_shares(year, _rows_in_use(year, tree, district), is_open)


def add_pipes(year: Year) -> None:
    """State the pipes of the year's stage. The districts' shares must have been stated."""
    study, held = year.study, year.choices.held
    if not study.pipes:
        return
    tree, largest = PipeTree(study), _largest_sizes(year)
    laid = {pipe.name: _lay(year, pipe, largest[pipe.name]) for pipe in study.pipes}
    carried = _carried(year, tree)
    if held and not held.strict and year.choices.is_held(study):
        year.report("pipes may overload", "", constant(1.0))
    else:
        for name, own in (pair for pair in laid.items() if carried[pair[0]].varies):
            year.builder.at_most(carried[name], own.new + own.existing + year.miss("pipe short", name=name))
        if "pipe short" not in year.soft:
            _tie(year, tree, laid, carried)
    if losses := [laid[each.name].count * (each.length * each.loss / 1e6) for each in study.pipes if each.loss]:
        lost = year.builder.named(sum_of(losses))
        year.feed(PIPES.name, HEAT, "load", lost * np.ones(len(year.slices)))
        year.above_heat_peak.append(lost)
