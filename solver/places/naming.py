"""Names for a town's districts and pipes: after their main streets, or else by the compass."""

import numpy as np

from solver.catalogue.pipes import mains_name
from solver.places.districts import Cut
from solver.places.graphs import means, members
from solver.places.names import Names, by_weight, direction
from solver.places.network import Network
from solver.places.pipes import Run
from solver.places.reading.layer import cells_of
from solver.places.site import Site
from solver.study.provenance.names import NAMES
from solver.text.language import N_
from solver.text.messages import message


def district_names(site: Site, network: Network, cut: Cut, names: Names) -> list[str]:
    """A name for each district: the planner's, its main street's, or a compass direction.

    A street that several have goes to the district that has most of it.
    """
    buildings, own = site.buildings, members(cut.districts, len(cut.outlying))
    if site.areas:
        return list(map(names.first_free, site.areas.names))
    at_node, named = cells_of([""] * len(network.places)), network.names != ""
    for end in network.edges[named].T:
        at_node[end] = network.names[named]
    streets = np.where(at_node[network.entries] != "", at_node[network.entries], buildings.street)
    weights = 1 + np.sqrt(buildings.heat / buildings.heat.mean())
    centre = np.average(buildings.places, axis=0, weights=buildings.heat)
    offsets = means(cut.districts, buildings.places, buildings.heat) - centre
    distances = np.hypot(*offsets.T)
    near = distances.min() * 1.001 * (len(own) > 4)
    ranked = [
        [] if far else by_weight(streets[each], weights[each]) for each, far in zip(own, cut.outlying, strict=True)
    ]
    claims = [weights[each][streets[each] == "".join(best[:1])].sum() for each, best in zip(own, ranked, strict=True)]
    found = [""] * len(own)
    for at in sorted(range(len(own)), key=lambda at: (not ranked[at], -claims[at] if ranked[at] else distances[at])):
        where = direction(offsets[at], near * (not cut.outlying[at]))
        if cut.outlying[at]:
            several = cut.outlying.sum() > 1
            where = (
                message(N_("Outlying {direction}"), direction=where) if several else message(N_("Outlying buildings"))
            )
        found[at] = names.first_free(*ranked[at][:4]) if ranked[at] else names.first_free(where)
    return found


def names_of_pipes(
    network: Network, runs: list[Run], feeds: list[Run | None], districts: list[str], names: Names
) -> dict[Run | None, str]:
    """A name for each pipe. A trunk is named after its street, or else after the nearest district that it leads to."""
    ahead: dict[Run, tuple[int, str]] = {}
    for feed, district in zip(feeds, districts, strict=True):
        for steps, run in enumerate(feed.line() if feed else ()):
            ahead[run] = min(ahead.get(run, (steps, district)), (steps, district))
    found: dict[Run | None, str] = {None: ""}
    for run in runs:
        if run.district is None:
            streets = by_weight(network.names[run.edges], network.lengths[run.edges])[:2]
            along = [message(N_("{street} trunk"), street=street) for street in streets]
            if run in ahead:
                district = ahead[run][1]
                towards = message(N_("Trunk to {district}"), district=names.words.get(district, district))
            else:
                towards = message(NAMES["trunk"])
            found[run] = names.first_free(*along, towards)
        else:
            found[run] = mains_name(districts[run.district])
    return found
