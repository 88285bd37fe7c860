"""Cutting a town into districts that hang together along its streets, and are alike in heat per metre.

Neighbouring buildings are first joined into stretches of street. Stretches are then merged by Ward's method, on their
places and their heat per metre, until as many are left as were asked for. Scattered buildings are kept apart.
"""

import heapq
import math
from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree

from solver.places.graphs import Groups, matrix, means, members, neighbours, renumbered, sums
from solver.places.options import FEWEST_BUILDINGS
from solver.places.routing import Terminals
from solver.study.study import Bools, Floats, Ints

_MOST_UNASKED = 100  # districts
_STRETCH_BUILDINGS, _STRETCH_LENGTH = 8, 120  # a stretch grows until it has both, in buildings and metres
_OPEN_COUNTRY = 130  # m of street without a building, which may part two settlements
_WORTH_THE_WAY = 0.6  # of the town's heat per metre, at which the way to a building does not burden its district
_SMALLEST_VILLAGE = 20  # buildings
_LARGE_SHARE = 0.02  # of the town's heat use, which makes a district of fewer
_NEXT_DOOR = 80  # m
_UNLIKE = 0.6  # a difference in the logarithm of heat per metre that counts as much as a district's radius
_BLOCK_DEPTH = 70  # m of land for each metre of street


@dataclass(frozen=True, eq=False)
class Cut:
    """Which district each building is in."""

    districts: Ints
    outlying: Bools  # for each district


def usual_count(buildings: int) -> int:
    """How many districts a town is cut into, unless the planner says."""
    return min(max(round(math.sqrt(buildings) / 2.3), 2), _MOST_UNASKED)


def _street_links(terminals: Terminals) -> tuple[Ints, Floats]:
    """The links between buildings, shortest first."""
    real = (terminals.links != len(terminals) - 1).all(axis=1)
    return terminals.links[real], terminals.costs[real]


def _frontages(terminals: Terminals) -> Floats:
    """The metres of trench that fall to each terminal."""
    halves = np.minimum(terminals.costs[terminals.shortest], _OPEN_COUNTRY) / 2
    return sums(terminals.links[terminals.shortest].ravel(), np.repeat(halves, 2), len(terminals)) + 0.5


def stretches_of(terminals: Terminals, parts: Ints) -> Ints:
    """For each terminal, its stretch of street, which lies in one of the given parts."""
    groups = Groups(terminals.counts, _frontages(terminals))
    counts, lengths = groups.sums
    links, gaps = _street_links(terminals)
    within = parts[links[:, 0]] == parts[links[:, 1]]
    for ends in links[within & (gaps <= _OPEN_COUNTRY)].tolist():
        one, other = map(groups.leader, ends)
        if one != other and all(
            counts[at] < _STRETCH_BUILDINGS or lengths[at] < _STRETCH_LENGTH for at in (one, other)
        ):
            groups.join(one, other)
    for ends in links[within].tolist():
        one, other = map(groups.leader, ends)
        if one != other and min(counts[one], counts[other]) < FEWEST_BUILDINGS:
            groups.join(one, other)
    return groups.labels()


def _next_door(terminals: Terminals, places: Floats, groups: Ints) -> Bools:
    """Which terminals are in a handful of buildings that stand right beside a larger settlement."""
    of_building = groups[terminals.of_building]
    small = np.bincount(of_building)[of_building] < _SMALLEST_VILLAGE / 2
    if small.all():
        return np.zeros(len(groups), dtype=bool)
    beside = np.less(KDTree(places[~small]).query(places[small])[0], _NEXT_DOOR)
    return np.isin(groups, of_building[small][beside])


def _settlements(terminals: Terminals, places: Floats) -> Ints:
    """For each terminal, its town, village or farm. `places` are the buildings'.

    Heat that is worth the way there belongs to the town, and so do houses next door to it that are reached by a detour.
    A large works in the country takes in its nearest neighbours, until they are enough for a district.
    """
    links, gaps = _street_links(terminals)
    usual = terminals.heat.sum() / _frontages(terminals).sum()
    groups = Groups(terminals.heat, terminals.counts)
    heat, counts = groups.sums
    for ends, gap in zip(links.tolist(), gaps.tolist(), strict=True):
        one, other = map(groups.leader, ends)
        worth_it = min(heat[one], heat[other]) >= _WORTH_THE_WAY * usual * gap
        villages = min(counts[one], counts[other]) >= FEWEST_BUILDINGS and gap > 3 * _OPEN_COUNTRY
        if one != other and (gap <= _OPEN_COUNTRY or (worth_it and not villages)):
            groups.join(one, other)
    next_door, large = _next_door(terminals, places, groups.labels()), _LARGE_SHARE * terminals.heat.sum()
    for ends, gap in zip(links.tolist(), gaps.tolist(), strict=True):
        one, other = map(groups.leader, ends)
        works = any(
            counts[each] < FEWEST_BUILDINGS and heat[each] >= max(large, _WORTH_THE_WAY * usual * gap)
            for each in (one, other)
        )
        enclave = any(next_door[end] and counts[groups.leader(end)] < _SMALLEST_VILLAGE / 2 for end in ends)
        if one != other and (works or (enclave and gap < 3 * _OPEN_COUNTRY)):
            groups.join(one, other)
    return groups.labels()


def _scattered(terminals: Terminals, settlements: Ints) -> Bools:
    """Which terminals are in settlements too small for a district.

    Fewer than five buildings cannot be one. If their way is a real burden, the nearest small ones join them.
    """
    counts, heat = np.bincount(settlements, terminals.counts), np.bincount(settlements, terminals.heat)
    smallest = max(min(_SMALLEST_VILLAGE, counts.sum() / 20), FEWEST_BUILDINGS)
    large = (counts >= smallest) | ((counts >= FEWEST_BUILDINGS) & (heat >= _LARGE_SHARE * heat.sum()))
    scattered = ~large[settlements] & (terminals.counts > 0)
    found = terminals.counts[scattered].sum()
    if 0 < found < FEWEST_BUILDINGS:
        others = np.flatnonzero(~scattered & (terminals.counts > 0))
        if not len(others):
            return np.zeros_like(scattered)
        graph = matrix(len(terminals), *_street_links(terminals))
        distances = dijkstra(graph, directed=False, indices=np.flatnonzero(scattered), min_only=True)[others]
        if distances.min() < 2 * _OPEN_COUNTRY:
            return np.zeros_like(scattered)
        bulk = np.maximum(terminals.heat[others] / np.median(terminals.heat[others]) - 2, 0)
        nearest = others[np.argsort(distances + 100 * bulk, kind="stable")]
        scattered[nearest[: np.searchsorted(terminals.counts[nearest].cumsum(), FEWEST_BUILDINGS - found) + 1]] = True
    return scattered if terminals.counts[~scattered].sum() >= FEWEST_BUILDINGS else np.zeros_like(scattered)


def _ward(features: Floats, weights: Floats, counts: Ints, pairs: Ints, barriers: Floats, wanted: int) -> Ints:
    """Merge neighbouring groups by Ward's method, and return each node's group.

    The pair that adds least to the spread of the features, times the barrier between them, goes first. It ends when no
    more than `wanted` groups are left, and none has too few buildings.
    """
    groups = Groups(weights, counts, *(features * weights[:, None]).T)
    weight, count, *totals = groups.sums
    beside: list[dict[int, float]] = [{} for _ in weights]
    for (one, other), barrier in zip(pairs.tolist(), barriers.tolist(), strict=True):
        if one != other:
            beside[one][other] = beside[other][one] = min(barrier, beside[one].get(other, math.inf))

    def offer(one: int, other: int) -> tuple[bool, float, int, int, float]:
        spread = sum((each[one] / weight[one] - each[other] / weight[other]) ** 2 for each in totals)
        cost = spread * beside[one][other] / (1 / weight[one] + 1 / weight[other])
        return min(count[one], count[other]) >= FEWEST_BUILDINGS, cost, one, other, weight[one] + weight[other]

    offers = sorted(offer(one, other) for one, others in enumerate(beside) for other in others if one < other)
    left = len(weights)
    while offers:
        large, _, one, other, then = heapq.heappop(offers)
        if other not in beside[one] or then != weight[one] + weight[other]:
            continue
        if large and left <= wanted:
            break
        groups.join(one, other)
        left -= 1
        for third, barrier in beside[other].items():
            del beside[third][other]
            if third != one:
                beside[one][third] = beside[third][one] = min(barrier, beside[one].get(third, math.inf))
        beside[other] = {}
        for third in beside[one]:
            heapq.heappush(offers, offer(one, third))
    return groups.labels()


def _log_densities(places: Floats, heat: Floats, lengths: Floats, pairs: Ints) -> Floats:
    """The logarithm of each stretch's heat per metre, evened out with its neighbours'."""
    own = np.log(heat / lengths)
    ends = np.unique(np.vstack([pairs, pairs[:, ::-1]]), axis=0)
    ends = ends[ends[:, 0] != ends[:, 1]]
    pull = np.exp(-np.hypot(*(places[ends[:, 0]] - places[ends[:, 1]]).T) / 150)
    around = np.bincount(ends[:, 0], pull * own[ends[:, 1]], len(own))
    return np.asarray((own + around) / (1 + np.bincount(ends[:, 0], pull, len(own))))


def _built_up(terminals: Terminals, inside: Bools, settlements: Ints, wanted: int) -> Ints:
    """The districts of the terminals that are `inside`."""
    counts, frontages = terminals.counts[inside], _frontages(terminals)[inside]
    stretches = np.full(len(terminals), -1)
    stretches[inside] = renumbered(stretches_of(terminals, np.where(inside, settlements, -1))[inside])
    if stretches.max() < 2 * wanted:  # so small a town is cut between any two buildings
        stretches[inside] = np.arange(inside.sum())
    own: Ints = stretches[inside]
    lengths, heat = sums(own, frontages), sums(own, terminals.heat[inside])
    places = means(own, terminals.places[inside], frontages)
    links, gaps = _street_links(terminals)
    kept = inside[links].all(axis=1)
    links, gaps = links[kept], gaps[kept]
    barriers = (1 + (gaps / 80) ** 2) * np.where(settlements[links[:, 0]] == settlements[links[:, 1]], 1, 100)
    across = neighbours(places)  # the last resort, where scattered buildings lie between
    radius = math.sqrt(lengths.sum() * _BLOCK_DEPTH / wanted / math.pi)
    features = np.column_stack([places / radius, _log_densities(places, heat, lengths, stretches[links]) / _UNLIKE])
    buildings = np.bincount(own, counts).astype(np.int64)
    pairs, barriers = np.vstack([stretches[links], across]), np.append(barriers, np.full(len(across), 1e5))
    return _ward(features, lengths, buildings, pairs, barriers, wanted)[own]


def _outlying(terminals: Terminals, scattered: Bools, settlements: Ints, wanted: int) -> Ints:
    """The districts of the scattered terminals, by their places alone."""
    own, counts = renumbered(settlements[scattered]), terminals.counts[scattered]
    places, buildings = means(own, terminals.places[scattered], counts), sums(own, counts)
    pairs = neighbours(places)
    return _ward(places, buildings, buildings.astype(np.int64), pairs, np.ones(len(pairs)), wanted)[own]


def cut_districts(terminals: Terminals, places: Floats, wanted: int) -> Cut:
    """Cut the town into `wanted` districts, or fewer if it has too few buildings. `places` are the buildings'."""
    settlements = _settlements(terminals, places)
    scattered = _scattered(terminals, settlements) & (wanted > 1)
    inside = ~scattered & (terminals.counts > 0)
    share = terminals.counts[scattered].sum() / terminals.counts.sum()
    districts = np.full(len(terminals), -1)
    if scattered.any():
        most = min(max(round(wanted * math.sqrt(share) * 0.7), 1), wanted - 1)
        districts[scattered] = _outlying(terminals, scattered, settlements, most)
    apart = int(districts.max()) + 1
    districts[inside] = apart + _built_up(terminals, inside, settlements, wanted - apart)
    return Cut(districts[terminals.of_building], np.arange(districts.max() + 1) < apart)


def without_small_groups(labels: Ints, places: Floats, within: Ints) -> Ints:
    """The labels, with each group of under five buildings joined to the nearest one `within` the same part."""
    labels = labels.copy()
    for part in members(within, within.max() + 1):
        while len((sizes := np.unique(labels[part], return_counts=True))[0]) > 1 and sizes[1].min() < FEWEST_BUILDINGS:
            small = labels[part] == sizes[0][sizes[1].argmin()]
            away = np.hypot(*(places[part[~small]] - places[part[small]].mean(axis=0)).T)
            labels[part[small]] = labels[part[~small][away.argmin()]]
    return labels
