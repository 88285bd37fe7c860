"""The streets as a graph, joined where they cross or nearly meet, with the buildings and the source attached.

Streets that end within 10 m of another are joined, and separate pieces are joined across country. Footpaths, tracks and
trunk roads are followed where they halve the way. The way to a building over 200 m from any street counts as mains.
Without streets, trench is 0.75 of the straight lines between neighbours (1.2 beyond 60 m), and a service pipe 15 m.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy.spatial import KDTree

from solver.places.buildings import Buildings
from solver.places.graphs import components, neighbours
from solver.places.reading.layer import Array, cells_of
from solver.places.remarks import Kind, Remarks
from solver.places.streets import Segments
from solver.places.vocabulary import Way
from solver.study.study import Bools, Floats, Ints
from solver.text.messages import Number, whole

LONGEST_SERVICE = 200  # m
_WIDEST_GAP = 10  # m between streets that are meant to meet
_PATH_SAVES = 40  # m of service pipe, before a building is connected from a path
_BESIDE_PIPE = 12  # m from an existing pipe, within which a street has it already
_SAME_POINT = 0.05  # m
# How much a metre counts when a route is chosen. Lengths are always the true ones.
_WEIGHTS = {Way.STREET: 1, Way.MAIN_STREET: 0.9, Way.PATH: 2, Way.EXISTING_PIPE: 0.001, Way.GAP: 2, Way.COUNTRY: 4}
# Without streets, a trench is reckoned from the straight line between two buildings' centres. Close neighbours share a
# street, and a long way winds. The first figure and the last are fitted to five real places that have streets.
_TRENCH_BETWEEN_NEIGHBOURS, _NEIGHBOURS_WITHIN, _TRENCH_BEYOND = 0.75, 60, 1.2
_USUAL_SERVICE = 15  # m


@dataclass(frozen=True, eq=False)
class Network:
    """Nodes, and edges between them. The last node is the root: it has no place, and every source hangs on it."""

    places: Floats  # of the nodes
    edges: Ints  # a row of two nodes for each
    ways: Ints  # a Way for each edge
    names: Array
    lengths: Floats  # m of new trench
    costs: Floats
    entries: Ints  # the node of each building
    services: Floats  # each building's m of service pipe

    @property
    def root(self) -> int:
        """The node that all heat comes from."""
        return len(self.places) - 1

    @cached_property
    def drawn(self) -> Bools:
        """Which edges are lines on the map."""
        return np.asarray((self.edges != self.root).all(axis=1))


class _Builder:
    """Collects the points at which segments are cut, and the straight links that are added."""

    def __init__(self, segments: Segments) -> None:
        self.segments = segments
        every = np.arange(len(segments))
        self.points, self.cut = [segments.starts, segments.ends], [every, every]
        self.links: list[tuple[Ints, Ints, Way]] = []

    def add(self, points: Floats, on: Ints | None = None) -> Ints:
        """Add points, which cut the segments `on`, and return their numbers."""
        first = sum(map(len, self.points))
        self.points.append(points)
        self.cut.append(np.full(len(points), -1) if on is None else on)
        return first + np.arange(len(points))

    def add_nearest(self, shapes: Array, on: Ints) -> Ints:
        """Cuts each segment where it is nearest to its shape."""
        return self.add(shapely.get_coordinates(shapely.shortest_line(shapes, self.segments.shapes[on]))[1::2], on)

    def join_crossings(self) -> None:
        """Cut segments where they cross, so that a pipe can turn there."""
        each = self.segments
        one, other = each.tree.query(each.shapes)
        one, other = one[one < other], other[one < other]
        start, step = each.starts @ [1, 1j], (each.ends - each.starts) @ [1, 1j]
        across, between = (step[one].conj() * step[other]).imag, (start[other] - start[one]).conj()
        with np.errstate(divide="ignore", invalid="ignore"):
            along = np.array([(between * step[other]).imag, (between * step[one]).imag]) / across
        crossing = (abs(along - 0.5) <= 0.5 + 1e-9).all(axis=0) & (abs(along - 0.5) < 0.5 - 1e-9).any(axis=0)
        one, other = one[crossing], other[crossing]
        points = each.starts[one] + along[0, crossing, None] * (each.ends - each.starts)[one]
        self.add(points, one)
        self.add(points, other)

    def close_gaps(self) -> None:
        """Link each loose end of a street to the other streets that it nearly meets."""
        each = self.segments
        tips = np.vstack([each.starts, each.ends])
        _, first, count = np.unique(tips.round(2) @ [1, 1j], return_index=True, return_counts=True)
        loose = first[count == 1]
        points = np.asarray(shapely.points(tips[loose]))
        tip, near = each.tree.query(points, "dwithin", _WIDEST_GAP)
        other = each.lines[near] != each.lines[loose[tip] % len(each)]
        tip, near = tip[other], near[other]
        order = np.argsort(shapely.distance(points[tip], each.shapes[near]), kind="stable")
        pairs = tip[order] * (each.lines.max() + 1) + each.lines[near[order]]
        best = order[np.unique(pairs, return_index=True)[1]]
        self.links.append((loose[tip[best]], self.add_nearest(points[tip[best]], near[best]), Way.GAP))

    def graph(self) -> tuple[Floats, Ints, Ints, Ints, Array]:
        """The nodes' places, each point's node, and the edges with their ways and names."""
        points, cut = np.vstack(self.points), np.concatenate(self.cut)
        _, first, same = np.unique(points.round(2) @ [1, 1j], return_index=True, return_inverse=True)
        close = KDTree(points[first]).query_pairs(_SAME_POINT, output_type="ndarray")
        nodes = components(len(first), close)[same]
        places = np.empty((nodes.max() + 1, 2))
        places[nodes] = points
        on = np.flatnonzero(cut >= 0)
        on = on[np.lexsort((np.hypot(*(points[on] - self.segments.starts[cut[on]]).T), cut[on]))]
        step = np.flatnonzero(cut[on[1:]] == cut[on[:-1]])
        owners = cut[on[step]]
        edges = [np.column_stack([on[step], on[step + 1]]), *(np.column_stack(link[:2]) for link in self.links)]
        ways = np.concatenate([self.segments.ways[owners], *(np.full(len(ends), way) for ends, _, way in self.links)])
        names = np.concatenate([self.segments.names[owners], cells_of([""] * (len(ways) - len(owners)))])
        return places, nodes, nodes[np.vstack(edges)], ways, names


def _nearest(segments: Segments, among: Bools, shapes: Array) -> tuple[Ints, Floats]:
    """The nearest of some segments to each shape, and how far it is."""
    if not among.any():
        return np.zeros(len(shapes), dtype=np.int64), np.full(len(shapes), np.inf)
    tree = segments.tree if among.all() else shapely.STRtree(segments.shapes[among])
    (_, found), distances = tree.query_nearest(shapes, return_distance=True, all_matches=False)
    return np.flatnonzero(among)[found], distances


def _nearest_way(segments: Segments, shapes: Array) -> tuple[Ints, Floats]:
    """The segment from which to connect each shape, and how far it is. A path must be much nearer than a street."""
    found, distances = _nearest(segments, segments.ways != Way.PATH, shapes)
    far = np.flatnonzero(distances > _PATH_SAVES)
    path, nearer = _nearest(segments, segments.ways == Way.PATH, shapes[far])
    better = nearer + _PATH_SAVES < distances[far]
    found[far[better]], distances[far[better]] = path[better], nearer[better]
    return found, distances


def _bridges(places: Floats, edges: Ints) -> Ints:
    """Straight lines by which the pieces of a graph could be joined."""
    piece = components(len(places), edges)
    main = piece == np.bincount(piece).argmax()
    inside, outside = np.flatnonzero(main), np.flatnonzero(~main)
    to_main = np.column_stack([outside, inside[KDTree(places[inside]).query(places[outside])[1]]])
    among = outside[neighbours(places[outside])]
    return np.vstack([to_main, among[piece[among[:, 0]] != piece[among[:, 1]]]])


def _spans(places: Floats, edges: Ints) -> Floats:
    return np.asarray(np.hypot(*(places[edges[:, 0]] - places[edges[:, 1]]).T))


def _finished(
    places: Floats,
    edges: Ints,
    ways: Ints,
    names: Array,
    sources: Ints,
    entries: Ints,
    services: Floats,
    lengths: Floats,
) -> Network:
    """The graph as a Network: with a root that feeds the sources, and only the cheapest edge between two nodes."""
    costs = lengths * np.array([_WEIGHTS.get(way, 1) for way in Way])[ways] + 1e-6
    edges, order = np.sort(edges, axis=1), np.argsort(costs, kind="stable")
    kept = order[np.unique(edges[order] @ [len(places), 1], return_index=True)[1]]
    kept = kept[edges[kept, 0] != edges[kept, 1]]
    sources = np.unique(sources)
    return Network(
        np.vstack([places, places[sources[:1]]]),
        np.vstack([edges[kept], np.column_stack([sources, np.full(len(sources), len(places))])]),
        np.append(ways[kept], np.full(len(sources), Way.EXISTING_PIPE)),
        np.append(names[kept], cells_of([""] * len(sources))),
        np.append(np.where(ways == Way.EXISTING_PIPE, 0.0, lengths)[kept], np.zeros(len(sources))),
        np.append(costs[kept], np.full(len(sources), 1e-6)),
        entries,
        services,
    )


def _middle(buildings: Buildings) -> int:
    """The building nearest to the point from which the ways to all the heat use are shortest."""
    point = np.average(buildings.places, axis=0, weights=buildings.heat)
    for _ in range(30):
        pull = buildings.heat / np.maximum(np.hypot(*(buildings.places - point).T), 50)
        point = np.average(buildings.places, axis=0, weights=pull)
    return int(np.hypot(*(buildings.places - point).T).argmin())


def _feeding_nodes(places: Floats, edges: Ints, ways: Ints) -> Ints:
    """One node in each piece of the existing pipes."""
    existing = edges[ways == Way.EXISTING_PIPE]
    pieces = components(len(places), existing)[existing[:, 0]]
    return np.asarray(existing[np.unique(pieces, return_index=True)[1], 0])


def along_streets(
    buildings: Buildings, streets: Segments, sources: Floats, existing: Segments | None, remarks: Remarks
) -> Network:
    """The network of the streets. With no sources or existing pipes, the plant is put in the middle of the heat use."""
    segments = streets.plus(existing) if existing else streets
    builder = _Builder(segments)
    builder.join_crossings()
    builder.close_gaps()
    on, services = _nearest_way(segments, buildings.shapes)
    if (crossed := float(np.mean(services == 0))) > 0.25 and shapely.area(buildings.shapes).any():
        remarks.add(Kind.STREETS_CROSS_BUILDINGS, share=Number(crossed, "percent"))
    far = services > LONGEST_SERVICE
    remarks.add(Kind.FAR_FROM_STREETS, far.sum(), distance=whole(LONGEST_SERVICE))
    entries = builder.add_nearest(buildings.shapes, on)
    entries[far] = builder.add(buildings.places[far])
    plants, points = builder.add(sources), np.asarray(shapely.points(sources))
    builder.links.append((plants, builder.add_nearest(points, _nearest_way(segments, points)[0]), Way.COUNTRY))

    places, nodes, edges, ways, names = builder.graph()
    roots = nodes[plants] if len(plants) or existing else nodes[entries[[_middle(buildings)]]]
    if existing:
        beside = np.zeros(len(places), dtype=bool)
        beside[existing.tree.query(shapely.points(places), "dwithin", _BESIDE_PIPE)[0]] = True
        ways = np.where(beside[edges].all(axis=1), Way.EXISTING_PIPE, ways)
        roots = np.append(roots, _feeding_nodes(places, edges, ways))
    bridges = _bridges(places, edges)
    edges, ways = np.vstack([edges, bridges]), np.append(ways, np.full(len(bridges), Way.COUNTRY))
    names = np.append(names, cells_of([""] * len(bridges)))
    services[far] = _USUAL_SERVICE
    return _finished(places, edges, ways, names, roots, nodes[entries], services, _spans(places, edges))


def without_streets(buildings: Buildings, sources: Floats, existing: Segments | None) -> Network:
    """A network for a town without streets, of straight lines between neighbouring buildings."""
    feeds = np.vstack([sources, existing.starts, existing.ends]) if existing else sources
    points = np.vstack([buildings.places, feeds]).round(1)
    _, first, nodes = np.unique(points @ [1, 1j], return_index=True, return_inverse=True)
    entries, roots = nodes[: len(buildings)], nodes[len(buildings) :] if len(feeds) else nodes[[_middle(buildings)]]
    edges = neighbours(points[first])
    ways, names = np.full(len(edges), Way.STREET), cells_of([""] * len(edges))
    services = np.full(len(buildings), float(_USUAL_SERVICE))
    near = np.minimum(spans := _spans(points[first], edges), _NEIGHBOURS_WITHIN)
    lengths = near * _TRENCH_BETWEEN_NEIGHBOURS + (spans - near) * _TRENCH_BEYOND
    return _finished(points[first], edges, ways, names, roots, entries, services, lengths)
