"""Dividing the tree of trenches into the rows of Pipes: trunks, and the mains of each district.

A trench that serves one district alone is part of its mains, and one that serves several is part of a trunk. A row of
Pipes is fed by just one other, but a district's streets may leave several trunks. Those are then put in one line, the
most loaded first, so that a district is not connected without the trenches that its buildings need.

Loose buildings are let off: those of outlying districts, and the few of any other that can be reached only through a
neighbour's streets. Their own spurs count, but they make no trunk. An outlying district hangs on the one pipe that
most of its heat would pass through.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from solver.places.districts import Cut
from solver.places.network import Network
from solver.places.routing import Tree
from solver.study.study import Bools, Floats

_SHORTEST_TRUNK = 120  # m: a shorter one is part of the trunk before it
_LONGEST_APPROACH = 250  # m: a longer way to a district's first building is a trunk


@dataclass(eq=False)
class Run:
    """The trenches of one row of Pipes."""

    district: int | None = None  # whose mains it is
    fed_by: "Run | None" = None
    rank: tuple[float, int] = (0.0, 0)  # lower for a trunk that carries more, or lies before
    edges: list[int] = field(default_factory=list)  # in the network
    length: float = 0.0

    def line(self) -> list["Run"]:
        """This run and those before it, back to the source."""
        runs = [self]
        while runs[-1].fed_by:
            runs.append(runs[-1].fed_by)
        return runs


@dataclass(frozen=True)
class _Behind:
    """For each node, what lies at and behind it. Districts are the bits of a number."""

    districts: list[int]  # of the buildings that are not loose
    loose: list[int]  # the last district, of the loose ones
    heat: list[float]
    buildings: list[int]  # that are not loose


def _behind(network: Network, tree: Tree, cut: Cut, heat: Floats, loose: Bools) -> _Behind:
    count = len(network.places)
    behind = _Behind(
        [0] * count,
        [-1] * count,
        np.bincount(network.entries, heat, count).tolist(),
        np.bincount(network.entries[~loose], minlength=count).tolist(),
    )
    for node, district, apart in zip(network.entries.tolist(), cut.districts.tolist(), loose.tolist(), strict=True):
        behind.districts[node] |= 0 if apart else 1 << district
        behind.loose[node] = max(behind.loose[node], district)
    for tail, head in zip(tree.tails[::-1].tolist(), tree.heads[::-1].tolist(), strict=True):
        behind.districts[tail] |= behind.districts[head]
        behind.loose[tail] = max(behind.loose[tail], behind.loose[head])
        behind.heat[tail] += behind.heat[head]
        behind.buildings[tail] += behind.buildings[head]
    return behind


def _put_in_line(needed: list[Run]) -> Run | None:
    """Rearranges the trunks so that all of these lie before the one that is returned."""
    runs = sorted({each for run in needed for each in run.line()}, key=lambda run: run.rank)
    for before, run in pairwise(runs):
        run.fed_by = before
    return runs[-1] if runs else None


def _absorb(kept: Run, gone: Run, fed: dict[Run | None, list[Run]]) -> None:
    """Make the run `gone` a part of the run `kept`, which feeds it."""
    kept.edges += gone.edges
    kept.length += gone.length
    fed[kept].remove(gone)
    for run in fed.pop(gone, []):
        run.fed_by = kept
        fed[kept].append(run)


def _fewer_trunks(trunks: list[Run], mains: list[Run]) -> list[Run]:
    """The trunks, after joining each that is short, or that just continues another, to the one before it."""
    fed: dict[Run | None, list[Run]] = defaultdict(list)
    for run in (*trunks, *mains):
        fed[run.fed_by].append(run)
    kept = []
    for run in sorted(trunks, key=lambda run: run.rank, reverse=True):
        before = run.fed_by
        if before and before.district is None and (run.length < _SHORTEST_TRUNK or len(fed[before]) == 1):
            _absorb(before, run, fed)
        else:
            kept.append(run)
    return kept[::-1]


def divide(network: Network, tree: Tree, cut: Cut, heat: Floats) -> tuple[list[Run], list[Run | None]]:
    """The trunks and mains, and for each district the run that feeds it. None is the plant, or an existing pipe."""
    loose = tree.loose | cut.outlying[cut.districts]
    behind = _behind(network, tree, cut, heat, loose)
    sizes, lengths = np.bincount(cut.districts[~loose], minlength=len(cut.outlying)).tolist(), network.lengths.tolist()
    steps = list(zip(tree.edges.tolist(), tree.tails.tolist(), tree.heads.tolist(), strict=True))

    def leads_to_all(node: int) -> bool:
        served = behind.districts[node]
        return served.bit_count() == 1 and behind.buildings[node] == sizes[served.bit_length() - 1]

    approaches: dict[int, float] = defaultdict(float)
    for edge, _, head in steps:
        approaches[behind.districts[head]] += lengths[edge] * leads_to_all(head)

    mains, trunks = [Run(district) for district in range(len(sizes))], []
    needs: list[dict[Run, float]] = [defaultdict(float) for _ in sizes]
    run_to: dict[int, Run | None] = {network.root: None}
    for order, (edge, tail, head) in enumerate(steps):
        before, served = run_to[tail], behind.districts[head]
        district = served.bit_length() - 1 if served else behind.loose[head]
        if not lengths[edge] or district < 0:
            run_to[head] = before
            continue
        if served.bit_count() < 2 and not (leads_to_all(head) and approaches[served] > _LONGEST_APPROACH):
            run = mains[district]
            if before and before is not run and (served or cut.outlying[district]):
                needs[district][before] += behind.heat[head]
        elif before and served == behind.districts[tail]:
            run = before
        else:
            trunks.append(run := Run(None, before, (-behind.heat[head], order)))
        run.edges.append(edge)
        run.length += lengths[edge]
        run_to[head] = run
    for at in np.flatnonzero(~loose | cut.outlying[cut.districts]):
        district = cut.districts[at]
        if (beside := run_to[network.entries[at]]) and beside is not mains[district]:
            needs[district][beside] += heat[at]

    for run, needed, outlying in zip(mains, needs, cut.outlying, strict=True):
        run.fed_by = max(needed, key=needed.__getitem__, default=None) if outlying else _put_in_line(list(needed))
    trunks = _fewer_trunks(trunks, mains)

    def laid(run: Run | None) -> Run | None:
        return next((each for each in run.line() if each.length >= 1), None) if run else None

    for run in (*trunks, *mains):
        run.fed_by = laid(run.fed_by)
    return [run for run in (*trunks, *mains) if run.length >= 1], list(map(laid, mains))
