"""What a town's maps show: each district's outline and streets, and the streets around them."""

import numpy as np
import shapely
from scipy.spatial import KDTree

from solver.places.buildings import Buildings, in_gwh
from solver.places.districts import Cut, stretches_of, without_small_groups
from solver.places.graphs import members, renumbered
from solver.places.network import Network
from solver.places.outlines import apart, lines_of, outlines_of
from solver.places.pipes import Run
from solver.places.reading.layer import Array, cells_of
from solver.places.routing import Terminals
from solver.places.site import Site
from solver.places.vocabulary import Way
from solver.study.shapes import Line, Stretch
from solver.study.study import Ints

_ALONG_TRUNK = 40  # m from a building's connection, within which a trunk is one of its district's streets
_BACKGROUND = 300  # m from a building, within which streets are kept for the maps
_MOST_BACKGROUND = 150_000  # segments


def drawn_edges(network: Network, edges: Ints | list[int]) -> tuple[Line, ...]:
    """Some edges of the network, as lines for the map."""
    ends = network.places[network.edges[edges]]
    return lines_of(ends[:, 0], ends[:, 1])


def district_stretches(
    buildings: Buildings, terminals: Terminals, cut: Cut, runs: list[Run]
) -> list[tuple[Stretch, ...]]:
    """Each district's streets: its mains, and the trunks that its buildings stand along."""
    network, count = terminals.network, len(cut.outlying)
    of_terminal = np.full(len(terminals), -1)
    of_terminal[terminals.of_building] = cut.districts
    stretches = renumbered(stretches_of(terminals, of_terminal)[terminals.of_building] * count + cut.districts)
    entries = network.places[network.entries]
    stretches = without_small_groups(stretches, entries, cut.districts)
    owners, middles = np.full(len(network.edges), -1), network.places[network.edges].mean(axis=1)
    anywhere = KDTree(entries)
    for run in runs:
        if run.district is None:
            distances, nearest = anywhere.query(middles[run.edges])
            owners[run.edges] = np.where(np.less(distances, _ALONG_TRUNK), cut.districts[nearest], -1)
        else:
            owners[run.edges] = run.district
    found = []
    for own, edges in zip(members(cut.districts, count), members(owners, count), strict=True):
        local = renumbered(stretches[own])
        beside = local[KDTree(entries[own]).query(middles[edges])[1]]
        found.append(
            tuple(
                Stretch(
                    drawn_edges(network, edges[some]),
                    round(network.lengths[edges[some]].sum()),
                    in_gwh(buildings.heat[own[its]]),
                )
                for its, some in zip(members(local, local.max() + 1), members(beside, local.max() + 1), strict=True)
            )
        )
    return found


def district_outlines(site: Site, cut: Cut) -> Array:
    """Each district's outline. One that the planner has drawn is kept, and the others are cut back from it."""
    drawn = site.areas.outlines if site.areas else cells_of([None] * len(cut.outlying))
    given = ~shapely.is_missing(drawn)
    outlines = drawn.copy() if given.all() else outlines_of(site.buildings, cut.districts)
    if given.any():
        outlines[given] = apart(shapely.simplify(drawn[given], 1))
        outlines[~given] = shapely.difference(outlines[~given], shapely.union_all(outlines[given]))
    return outlines


def background(site: Site) -> tuple[Line, ...]:
    """The streets around the buildings, simplified, as a background for the maps."""
    if site.streets is None:
        return ()
    streets = site.streets.only(site.streets.ways != Way.PATH)
    distances = np.asarray(KDTree(site.buildings.places).query(streets.starts)[0])
    near = np.argsort(distances, kind="stable")[: min(int((distances < _BACKGROUND).sum()), _MOST_BACKGROUND)]
    return lines_of(streets.starts[near], streets.ends[near], 3)
