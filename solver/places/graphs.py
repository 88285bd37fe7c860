"""Small tools for graphs whose edges are rows of two node numbers."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, minimum_spanning_tree
from scipy.spatial import Delaunay

from solver.study.study import Bools, Floats, Ints


def matrix(count: int, edges: Ints, weights: Floats) -> "csr_array[np.float64]":
    """A graph as the sparse matrix that SciPy's routines take. No pair of nodes may have two edges."""
    ends = edges.astype(np.int32)
    return csr_array((weights, (ends[:, 0], ends[:, 1])), shape=(count, count))


def components(count: int, edges: Ints) -> Ints:
    """For each node, the number of the connected piece that it is in."""
    return connected_components(matrix(count, edges, np.ones(len(edges))), directed=False)[1].astype(np.int64)


def spanning(count: int, edges: Ints, weights: Floats) -> Bools:
    """Which edges make up a minimum spanning tree."""
    order = np.argsort(weights, kind="stable")
    ranks = np.empty(len(edges))
    ranks[order] = np.arange(1, len(edges) + 1)
    chosen = np.zeros(len(edges), dtype=bool)
    chosen[order[minimum_spanning_tree(matrix(count, edges, ranks)).data.astype(int) - 1]] = True
    return chosen


def neighbours(places: Floats) -> Ints:
    """Pairs of places that lie next to each other, which connect them all: the edges of their triangulation."""
    if len(places) < 5:
        return np.column_stack(np.triu_indices(len(places), 1))
    shaken = places + np.random.default_rng(0).uniform(-0.01, 0.01, places.shape)  # they may be in one line
    corners = Delaunay(shaken - shaken.mean(axis=0)).simplices.astype(np.int64)
    pairs = np.sort(corners[:, [0, 1, 1, 2, 0, 2]].reshape(-1, 2), axis=1)
    return np.column_stack(np.divmod(np.unique(pairs @ [len(places), 1]), len(places)))


def renumbered(labels: Ints) -> Ints:
    """The same groups, numbered from 0 with no gaps."""
    return np.unique(labels, return_inverse=True)[1].astype(np.int64)


def members(labels: Ints, count: int) -> list[Ints]:
    """For each label from 0 up to the count, the indices that have it. Negative labels are in none."""
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.searchsorted(labels[order], np.arange(count + 1)))[1:-1]


def sums(labels: Ints, values: Floats | Ints, count: int = 0) -> Floats:
    """For each label, the sum of its values. There are at least `count`."""
    return np.bincount(labels, values, count).astype(float)


def means(labels: Ints, values: Floats, weights: Floats | Ints) -> Floats:
    """For each label, the weighted mean of each column of the values."""
    totals = np.column_stack([sums(labels, weights * column) for column in values.T])
    return np.asarray(totals / np.maximum(sums(labels, weights), 1e-12)[:, None])


class Groups:
    """Nodes that are joined into ever larger groups, each with the sums of its nodes' figures."""

    def __init__(self, *figures: Floats | Ints) -> None:
        self.leaders = list(range(len(figures[0])))
        self.sums: list[list[float]] = [each.tolist() for each in figures]

    def leader(self, node: int) -> int:
        """The node that stands for its group."""
        while self.leaders[node] != node:
            self.leaders[node] = self.leaders[self.leaders[node]]
            node = self.leaders[node]
        return node

    def join(self, one: int, other: int) -> None:
        """Join two groups, given by their leaders. The first then leads both."""
        self.leaders[other] = one
        for sums in self.sums:
            sums[one] += sums[other]

    def labels(self) -> Ints:
        """Each node's group, numbered from 0."""
        return renumbered(np.array([self.leader(node) for node in range(len(self.leaders))]))
