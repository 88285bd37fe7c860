"""A town cut into districts, with the pipes that would connect them.

    town = map_town(read_site(options), districts=12)

Reading is the slower step, so a preview can keep the site and cut it again.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from solver.errors import refusal
from solver.places.buildings import Buildings, in_gwh
from solver.places.districts import cut_districts, usual_count
from solver.places.drawing import background, district_outlines, district_stretches, drawn_edges
from solver.places.graphs import members
from solver.places.names import Names
from solver.places.naming import district_names, names_of_pipes
from solver.places.network import Network, along_streets, without_streets
from solver.places.outlines import label_of, lines_of, rings_of
from solver.places.pipes import divide
from solver.places.reading.layer import Array
from solver.places.reading.projection import crs_name
from solver.places.remarks import Kind, Remark, Remarks
from solver.places.routing import Tree, route, terminals_of
from solver.places.site import Site
from solver.places.vocabulary import Way
from solver.study.provenance.our_texts import OurText, our_name
from solver.study.shapes import DistrictShape, PipeShape, Shapes
from solver.study.study import Floats, Ints
from solver.tables.limits import DISTRICTS
from solver.text.messages import quoted_names, whole

_OSM_CREDIT = "© OpenStreetMap contributors"
_NEARLY_ALL, _TRIFLE = 0.8, 0.02
_WORTH_TELLING = 50  # m


@dataclass(frozen=True)
class Stock:
    """What is known of a district's buildings as a whole."""

    today: Mapping[str, float]  # % of its heat use by the catalogue's key for the system; empty if not known
    built: int | None  # the middle year, by heat use
    floor_area: float | None  # m²


@dataclass(frozen=True)
class Town:
    """The districts and pipes of a town. `stocks` are in the order of `shapes.districts`."""

    shapes: Shapes
    stocks: tuple[Stock, ...]
    remarks: tuple[Remark, ...]
    columns: tuple[str, ...] = ()  # of the buildings' file
    our_names: tuple[OurText, ...] = ()  # of districts and trunks, but for those that a street or the planner gave

    @property
    def buildings(self) -> int:
        """How many are in its districts."""
        return sum(each.buildings for each in self.shapes.districts)

    @property
    def heat_use(self) -> float:
        """GWh a year."""
        return round(sum(each.heat_use for each in self.shapes.districts), 9)

    @property
    def street_length(self) -> float:
        """Metres of trench, if every district is connected."""
        return sum(pipe.length for pipe in self.shapes.pipes)

    @property
    def service_length(self) -> float:
        """Metres of service pipe, if every building is connected."""
        return sum(each.service_length for each in self.shapes.districts)


def _shares(heating: Array, heat: Floats) -> dict[str, float]:
    """Each heating system's share of the heat use, in whole percent that add up to 100.

    Very small ones are left out.
    """
    sums = {system: heat[heating == system].sum() for system in sorted(set(heating) - {""})}
    sums = {system: own for system, own in sums.items() if own >= _TRIFLE * sum(sums.values())}
    ends = np.round(np.cumsum([0, *sums.values()]) / (sum(sums.values()) or 1) * 100)
    return {system: float(share) for system, share in zip(sums, np.diff(ends), strict=True) if share}


def _stock(buildings: Buildings, own: Ints) -> Stock:
    heat, built, floor = buildings.heat[own], buildings.built[own], buildings.floor_area[own]
    dated = np.flatnonzero(~np.isnan(built))
    year = None
    if len(dated) >= len(own) / 2:
        order = dated[np.argsort(built[dated])]
        year = round(built[order[np.searchsorted(heat[order].cumsum(), heat[order].sum() / 2)]])
    area = float(round(np.nanmean(floor) * len(own), -1)) if np.isnan(floor).mean() < 0.5 else None
    return Stock(_shares(buildings.heating[own], heat) or _shares(buildings.heating, buildings.heat), year, area)


def _tell_of_routes(network: Network, tree: Tree, remarks: Remarks) -> None:
    ways, lengths = network.ways[tree.edges], network.lengths[tree.edges]
    remarks.add(Kind.GAPS_CLOSED, ((ways == Way.GAP) & (lengths > 0.2)).sum())
    for kind, way in ((Kind.ALONG_PATHS, Way.PATH), (Kind.ACROSS_COUNTRY, Way.COUNTRY)):
        length = lengths[ways == way].sum()
        remarks.add(kind, length > _WORTH_TELLING, length=whole(round(length, -1)))


def _network(site: Site, remarks: Remarks) -> tuple[Network, Floats]:
    """The network that pipes may follow, and the places of its sources. One is chosen if none is given."""
    if site.streets is None:
        remarks.add(Kind.NO_STREETS)
        network = without_streets(site.buildings, site.sources, site.existing)
    else:
        network = along_streets(site.buildings, site.streets, site.sources, site.existing, remarks)
    if len(site.sources) or site.existing:
        return network, site.sources
    remarks.add(Kind.SOURCE_CHOSEN, place=site.ground.in_file_terms(network.places[network.root]))
    return network, network.places[[network.root]]


def map_town(site: Site, districts: int | None = None, go_on: Callable[[], None] = lambda: None) -> Town:
    """Cut a town into its planner's own areas, or so many districts, or a usual number, and route their pipes.

    `go_on` is called between the steps, and may raise to stop the work.
    """
    if districts is not None and not 1 <= districts <= DISTRICTS:
        raise refusal(f"There can be from 1 to {DISTRICTS:,} districts, not {districts:,}.")
    buildings, remarks = site.buildings, Remarks(site.remarks)
    go_on()
    network, sources = _network(site, remarks)
    go_on()
    terminals = terminals_of(network, buildings.heat)
    go_on()
    wanted = districts or usual_count(len(buildings))
    cut = site.areas.cut if site.areas else cut_districts(terminals, buildings.places, wanted)
    go_on()
    tree = route(terminals, cut.districts, cut.outlying, buildings.heat)
    go_on()
    runs, feeds = divide(network, tree, cut, buildings.heat)

    taken = Names()
    names = district_names(site, network, cut, taken)
    built_up = [None if far else feed for feed, far in zip(feeds, cut.outlying, strict=True)]
    pipe_names = names_of_pipes(network, runs, built_up, names, taken)
    go_on()
    outlines, stretches = district_outlines(site, cut), district_stretches(buildings, terminals, cut, runs)
    go_on()
    own = members(cut.districts, len(names))
    shapes = [
        DistrictShape(
            name=names[at],
            outline=rings_of(outlines[at]),
            label=label_of(outlines[at], buildings.places[each[0]]),
            hectares=max(round(outlines[at].area / 1e4, 2), 0.01),
            buildings=len(each),
            heat_use=in_gwh(buildings.heat[each]),
            street_length=sum(stretch.length for stretch in stretches[at]),
            service_length=round(network.services[each].sum()),
            fed_by=pipe_names[feeds[at]],
            outlying=bool(cut.outlying[at]),
            stretches=stretches[at],
        )
        for at, each in enumerate(own)
    ]
    order = sorted(range(len(shapes)), key=lambda at: (shapes[at].outlying, -shapes[at].heat_use))
    runs.sort(key=lambda run: -1 if run.district is None else order.index(run.district))

    _tell_of_routes(network, tree, remarks)
    revealing = [
        names[at] for at in order if buildings.heat[own[at]].max() > _NEARLY_ALL * buildings.heat[own[at]].sum()
    ]
    remarks.add(Kind.NEARLY_ONE, len(revealing), districts=quoted_names(revealing))
    if not site.areas:
        apart_names = quoted_names(names[at] for at in order if cut.outlying[at])
        remarks.add(Kind.OUTLYING, cut.outlying[cut.districts].sum(), districts=apart_names)
        remarks.add(Kind.OTHER_COUNT, districts not in (None, len(names)), made=len(names), asked=districts or 0)
    drawing = Shapes(
        crs=site.ground.crs,
        file_crs=crs_name(site.ground.buildings.crs),
        districts=tuple(shapes[at] for at in order),
        pipes=tuple(
            PipeShape(
                pipe_names[run],
                drawn_edges(network, run.edges),
                round(run.length),
                pipe_names[run.fed_by],
                run.district is None,
            )
            for run in runs
        ),
        sources=tuple((round(east, 1), round(north, 1)) for east, north in sources.tolist()),
        existing=lines_of(site.existing.starts, site.existing.ends) if site.existing else (),
        streets=background(site),
        routed=site.streets is not None,
        credit=_OSM_CREDIT if site.open_street_map else "",
    )
    stocks = tuple(_stock(buildings, own[at]) for at in order)
    return Town(drawing, stocks, tuple(remarks), site.columns, tuple(map(our_name, taken.words.values())))
