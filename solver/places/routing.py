"""One tree of trenches that reaches every building from the source.

It is Mehlhorn's Steiner tree: a spanning tree of the shortest ways between neighbouring terminals, which are the nodes
that have buildings, and the root. It is bent a little, so that each district has one way in and trunks run straight.
"""

import heapq
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse.csgraph import breadth_first_order, dijkstra

from solver.places.graphs import components, matrix, means, spanning, sums
from solver.places.network import Network
from solver.study.study import Bools, Floats, Ints

_BORDER_COST = 4  # times its length, for a link between two districts
# m of trench that it is worth to bring a district one metre nearer the source; tried in turn
_DIRECTNESS = (0.3, 0.15, 0.05)
_SHORT_CUT_COST = 1.5  # times its length, for a trunk where no pipe would be needed otherwise
_MOST_EXTRA = 1.04  # times the length of the shortest tree
_MOST_LOOSE = 0.2  # of a district's heat use


@dataclass(frozen=True, eq=False)
class Terminals:
    """The terminals of a network, and the links between those that are neighbours along it. The root is the last."""

    network: Network
    nodes: Ints
    of_building: Ints
    heat: Floats
    counts: Ints  # of buildings
    links: Ints  # a row of two terminals for each
    costs: Floats
    crossings: Ints  # for each link, the network's edge at which it passes from the one's reach to the other's
    back: Ints  # for each node of the network, the next on the way to its nearest terminal

    def __len__(self) -> int:
        return len(self.nodes)

    @property
    def places(self) -> Floats:
        """Where the terminals are."""
        return self.network.places[self.nodes]

    @cached_property
    def shortest(self) -> Bools:
        """Which links make up the shortest tree."""
        return spanning(len(self), self.links, self.costs)


@dataclass(frozen=True, eq=False)
class Tree:
    """Trenches in order from the root outwards. Each leads from a node that an earlier one reached."""

    edges: Ints  # in the network
    tails: Ints
    heads: Ints
    loose: Bools  # for each building, whether it is among the few that are cut off from the rest of their district


def terminals_of(network: Network, heat: Floats) -> Terminals:
    """The network's terminals, and the shortest links between neighbouring ones. `heat` is each building's."""
    nodes, of_building = np.unique(np.append(network.entries, network.root), return_inverse=True)
    graph = matrix(len(network.places), network.edges, network.costs)
    distance, back, nearest = dijkstra(graph, directed=False, indices=nodes, return_predecessors=True, min_only=True)
    ends = np.sort(np.searchsorted(nodes, nearest)[network.edges], axis=1)
    costs = distance[network.edges].sum(axis=1) + network.costs
    order = np.argsort(costs, kind="stable")
    order = order[ends[order, 0] != ends[order, 1]]
    best = order[np.sort(np.unique(ends[order] @ [len(nodes), 1], return_index=True)[1])]
    of_building = of_building[:-1]
    uses, counts = sums(of_building, heat, len(nodes)), np.bincount(of_building, minlength=len(nodes))
    return Terminals(network, nodes, of_building, uses, counts, ends[best], costs[best], best, back.astype(np.int64))


def _tree(terminals: Terminals, chosen: Bools, loose: Bools) -> Tree:
    """The trenches that these links between terminals run along, in order from the root."""
    network, back = terminals.network, terminals.back.tolist()
    pairs, passed = network.edges[terminals.crossings[chosen]].tolist(), set()
    for node in np.ravel(pairs).tolist():
        while back[node] >= 0 and node not in passed:
            passed.add(node)
            pairs.append([node, back[node]])
            node = back[node]
    count = len(network.places)
    order, parents = breadth_first_order(matrix(count, np.array(pairs), np.ones(len(pairs))), network.root, False)
    heads = order[1:].astype(np.int64)
    tails = parents[heads].astype(np.int64)
    keys = network.edges @ [count, 1]
    by_key = np.argsort(keys)
    wanted = np.minimum(heads, tails) * count + np.maximum(heads, tails)
    return Tree(by_key[np.searchsorted(keys[by_key], wanted)], tails, heads, loose)


def _with_direct_trunks(terminals: Terminals, pieces: Ints, plain: Bools, directness: float) -> Bools:
    """Grows the tree a piece at a time, by links that are short and also near the source along the tree so far."""
    links, count = terminals.links, len(terminals)
    inner = pieces[links[:, 0]] == pieces[links[:, 1]]
    steps = (terminals.costs * np.where(inner & ~plain, _SHORT_CUT_COST, 1)).tolist()
    heat = np.bincount(pieces, terminals.heat)
    worth = (directness * np.minimum(heat / np.average(heat, weights=heat), 1)).tolist()
    centres = means(pieces, terminals.places, terminals.heat + 1e-9)
    off_centre, piece_of = np.hypot(*(terminals.places - centres[pieces]).T).tolist(), pieces.tolist()
    beside: list[list[tuple[int, int]]] = [[] for _ in range(count)]
    for link, (one, other) in enumerate(links.tolist()):
        beside[one].append((other, link))
        beside[other].append((one, link))

    came_by: dict[int, tuple[int, int]] = {}
    offers, forced, traced = [(0.0, 0.0, count - 1, -1, -1)], np.zeros(len(links), dtype=bool), set()
    while offers:
        _, distance, entry, before, link = heapq.heappop(offers)
        if entry in came_by:
            continue
        reached = [(distance, entry, before, link)]
        while reached:
            distance, node, before, link = heapq.heappop(reached)
            if node in came_by:
                continue
            came_by[node] = before, link
            for other, onward in (each for each in beside[node] if each[0] not in came_by):
                step = steps[onward]
                if piece_of[other] == piece_of[node]:
                    heapq.heappush(reached, (distance + step, other, node, onward))
                else:
                    price = step + worth[piece_of[other]] * (distance + step + off_centre[other])
                    heapq.heappush(offers, (price, distance + step, other, node, onward))
        before, link = came_by[entry]
        forced[link] |= before >= 0
        while worth[piece_of[entry]] > directness / 20 and before >= 0 and before not in traced:
            traced.add(before)  # the way to a district of any size is made a straight trunk
            before, link = came_by[before]
            forced[link] |= before >= 0
    weights = np.where(forced, 0, np.where(inner, terminals.costs, np.inf))
    return spanning(count, links, weights)


def _loose(terminals: Terminals, pieces: Ints, of_building: Ints, heat: Floats) -> Bools:
    """Which buildings are in the smallest pieces of their districts, up to a share of each district's heat."""
    keys = of_building * len(terminals) + pieces[terminals.of_building]
    found, own = np.unique(keys, return_inverse=True)
    shares = np.bincount(own, heat) / np.bincount(of_building, heat)[found // len(terminals)]
    order = np.lexsort((shares, found // len(terminals)))
    loose = np.empty(len(found), dtype=bool)
    loose[order] = shares[order].cumsum() - (found // len(terminals))[order] <= _MOST_LOOSE
    return loose[own]


def route(terminals: Terminals, of_building: Ints, outlying: Bools, heat: Floats) -> Tree:
    """Lay out the tree of trenches. `of_building` has each building's district, and `heat` its heat use.

    Districts that are `outlying` need not hang together.
    """
    districts = np.full(len(terminals), -1)
    districts[terminals.of_building] = np.where(outlying[of_building], -1, of_building)
    links, lengths = terminals.links, terminals.network.lengths
    inner = (districts[links[:, 0]] == districts[links[:, 1]]) & (districts[links[:, 0]] >= 0)
    free = terminals.costs < 1  # as along existing pipes
    plain = spanning(
        len(terminals), links, terminals.costs * np.where(inner | free, 1, _BORDER_COST) + 30 * ~(inner | free)
    )
    pieces = components(len(terminals), links[plain & inner])
    loose = _loose(terminals, pieces, of_building, heat)
    most = _MOST_EXTRA * lengths[_tree(terminals, terminals.shortest, loose).edges].sum()
    for directness in _DIRECTNESS:
        tree = _tree(terminals, _with_direct_trunks(terminals, pieces, plain, directness), loose)
        if lengths[tree.edges].sum() <= most:
            return tree
    return _tree(terminals, plain, loose)
