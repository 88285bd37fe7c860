"""A stage's year as flows of energy: from fuels through plants and stores to uses and losses, in GWh."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

from solver.model.stage_plan import StagePlan
from solver.model.year import HEAT, Role
from solver.report.blocks import Link, Node
from solver.report.colours import BLUE, GRID, PALE, PALETTE, SLATE, colours
from solver.study.declaration import DISTRICT_HEAT, ELECTRICITY
from solver.text.language import N_, _

FUEL_COLOUR, HEAT_COLOUR, POWER_COLOUR, FREE_COLOUR, LOSS_COLOUR = SLATE, PALETTE[5], BLUE, PALETTE[2], GRID
_MOST_PLANTS = 9  # the smallest beyond them are drawn as one
_TRACE = 1e-6  # of the largest flow
_SOURCES, _PLANTS, _POWER, _ELECTRIC_PLANTS, _NETWORK, _STORES, _USES = range(7)

_HUBS = {
    HEAT: Node(N_("Heat network"), _NETWORK, HEAT_COLOUR),
    ELECTRICITY: Node(N_("Electricity"), _POWER, POWER_COLOUR),
}
_BOUGHT = {
    HEAT: Node(N_("Heat bought"), _SOURCES, HEAT_COLOUR, N_("bought heat")),
    ELECTRICITY: Node(N_("Electricity bought"), _SOURCES, POWER_COLOUR, N_("bought electricity")),
}
_LOADS = {HEAT: Node(N_("Heat load"), _USES, HEAT_COLOUR), ELECTRICITY: Node(N_("Electric load"), _USES, POWER_COLOUR)}
_SOLD = {
    HEAT: Node(N_("Heat sold"), _USES, HEAT_COLOUR),
    ELECTRICITY: Node(N_("Electricity sold"), _USES, POWER_COLOUR),
}
_AMBIENT = Node(N_("Ambient heat"), _SOURCES, FREE_COLOUR, N_("ambient heat"))
_FREE = Node(N_("Sources with no fuel"), _SOURCES, FREE_COLOUR, N_("sources with no fuel"))
_LOSSES = Node(N_("Losses"), _USES, LOSS_COLOUR)
_DUMPED = Node(N_("Heat dumped"), _USES, HEAT_COLOUR)
_DISTRICTS = Node(N_("Heat used in the districts"), _USES, HEAT_COLOUR)
_OTHERS = {  # by whether they run on electricity
    False: Node(N_("Other plants"), _PLANTS, PALE),
    True: Node(N_("Other electric plants"), _ELECTRIC_PLANTS, PALE),
}
_IN_BUILDINGS = {
    False: Node(N_("Boilers in buildings"), _PLANTS, PALE),
    True: Node(N_("Electric heat in buildings"), _ELECTRIC_PLANTS, PALE),
}
_ENDS = (_AMBIENT, _FREE, _LOADS[HEAT], _DISTRICTS, _LOADS[ELECTRICITY], _SOLD[ELECTRICITY], _LOSSES, _DUMPED)
_OURS = {*_ENDS, *(node for nodes in (_HUBS, _BOUGHT, _SOLD, _OTHERS, _IN_BUILDINGS) for node in nodes.values())}


def end_names() -> list[str]:
    """What a diagram may begin or end with, besides the fuels and electricity that is bought."""
    return [_(node.name) for node in _ENDS]


@dataclass
class _Ledger:
    stage: StagePlan
    mwh: dict[tuple[Node, Node, str], float]  # from, to, and the colour of what flows

    def add(self, source: Node, target: Node, mwh: float, colour: str = "") -> None:
        self.mwh[source, target, colour or source.colour] += mwh

    def fed(self, carrier: str, role: Role) -> dict[str, float]:
        flows = (flow for flow in self.stage.flows if (flow.carrier, flow.role) == (carrier, role))
        return {flow.name: self.stage.energy(flow.mw) for flow in flows}

    def convert(self, node: Node, fuel: str, drawn: float, made: float, power: Node = _HUBS[ELECTRICITY]) -> None:
        """What goes into a plant, and what it loses, or gains from its surroundings."""
        if fuel:
            self.add(power if fuel == ELECTRICITY else Node(fuel, _SOURCES, FUEL_COLOUR), node, drawn)
        if drawn > made:
            self.add(node, _LOSSES, drawn - made, LOSS_COLOUR)
        else:
            self.add(_AMBIENT if fuel else _FREE, node, made - drawn)


def _plants(ledger: _Ledger) -> None:
    stage, colour = ledger.stage, colours(ledger.stage.study)
    made = {carrier: ledger.fed(carrier, "made") for carrier in _HUBS}
    output = {name: sum(each.get(name, 0.0) for each in made.values()) for name in made[HEAT] | made[ELECTRICITY]}
    ranked = sorted((name for name in output if output[name] > 0), key=lambda name: -output[name])
    named = ranked if len(ranked) <= _MOST_PLANTS + 1 else ranked[:_MOST_PLANTS]
    fuels = {plant.name: plant.fuel for plant in stage.study.plants}
    for name in ranked:
        fuel = fuels.get(name, "")
        others = _OTHERS[fuel == ELECTRICITY]
        node = Node(name, others.column, colour.get(name, SLATE)) if name in named else others
        ledger.convert(node, fuel, stage.energy(stage.readings["fuel"][name]) if fuel else 0.0, output[name])
        for carrier, hub in _HUBS.items():
            ledger.add(node, hub, made[carrier].get(name, 0.0), hub.colour)


def _districts(ledger: _Ledger) -> dict[str, float]:
    """Add the districts' heating, and return what it draws by fuel, without electricity that they buy themselves."""
    stage, totals = ledger.stage, defaultdict[str, float](float)
    heats, draws = stage.figures("heating heat"), stage.figures("heating drawn")
    own = stage.study.settings.household_grid_fee is not None
    for row in stage.study.heating:
        heat, drawn = heats.get(row.name, 0.0), draws.get(row.name, 0.0)
        totals[row.fuel] += drawn * (not own or row.fuel != ELECTRICITY)
        if row.fuel == DISTRICT_HEAT:
            ledger.add(_HUBS[HEAT], _DISTRICTS, min(heat, drawn))
            ledger.add(_HUBS[HEAT], _LOSSES, max(drawn - heat, 0.0), LOSS_COLOUR)
            ledger.add(_AMBIENT, _DISTRICTS, max(heat - drawn, 0.0))
            continue
        node = _IN_BUILDINGS[row.fuel == ELECTRICITY]
        ledger.convert(node, row.fuel, drawn, heat, (_BOUGHT if own else _HUBS)[ELECTRICITY])
        ledger.add(node, _DISTRICTS, heat, HEAT_COLOUR)
    return totals


def _stores(ledger: _Ledger, carrier: str) -> None:
    """Add the stores. What one gives back is shared among the uses in proportion, so that nothing flows backwards."""
    hub, colour = _HUBS[carrier], colours(ledger.stage.study)
    charged = ledger.fed(carrier, "charge")
    for name, discharged in ledger.fed(carrier, "discharge").items():
        node = Node(name, _STORES, colour.get(name, SLATE))
        uses = {key: mwh for key, mwh in ledger.mwh.items() if key[::2] == (hub, hub.colour) and key[1].column == _USES}
        used = sum(uses.values())
        passed, lost = min(discharged, used), charged[name] - discharged
        ledger.add(hub, node, passed + lost)
        ledger.add(node, _LOSSES, lost, LOSS_COLOUR)
        for key, mwh in uses.items() if passed > 0 else ():
            ledger.mwh[key] -= mwh * passed / used
            ledger.add(node, key[1], mwh * passed / used, hub.colour)


def _drawn(node: Node) -> Node:
    """A box as it is drawn: named in the language in use, and grey unless it is a plant or a store."""
    node = replace(node, name=_(node.name), phrase=_(node.phrase)) if node in _OURS else node
    return node if node.column in (_PLANTS, _ELECTRIC_PLANTS, _STORES) else replace(node, colour=SLATE)


def energy_links(stage: StagePlan) -> list[Link]:
    """The flows of a year, in GWh. As much leaves each plant, store and network as enters it."""
    ledger = _Ledger(stage, defaultdict(float))
    _plants(ledger)
    drawn = _districts(ledger)
    loads = {
        HEAT: stage.energy(stage.heat_needed) - drawn[DISTRICT_HEAT] - stage.pipe_loss_mwh,
        ELECTRICITY: stage.energy(stage.electricity_needed) - drawn[ELECTRICITY],
    }
    ledger.add(_HUBS[HEAT], _LOSSES, stage.pipe_loss_mwh, LOSS_COLOUR)
    ledger.add(_HUBS[HEAT], _DUMPED, stage.energy(stage.heat_surplus))
    for carrier, hub in _HUBS.items():
        bought, sold = (sum(ledger.fed(carrier, role).values()) for role in ("bought", "sold"))
        ledger.add(_BOUGHT[carrier], hub, bought)
        ledger.add(hub, _LOADS[carrier], loads[carrier])
        ledger.add(hub, _SOLD[carrier], sold)
        _stores(ledger, carrier)
    least = max(_TRACE * max(ledger.mwh.values()), 1e-3)
    links = [
        Link(_drawn(one), _drawn(other), mwh / 1000, colour)
        for (one, other, colour), mwh in ledger.mwh.items()
        if mwh > least
    ]
    return sorted(links, key=lambda link: (link.source.column, link.source.name, -link.value))


def takes_ambient_heat(links: Iterable[Link]) -> bool:
    """Whether any of these flows comes from air, water or flue gas."""
    return any(link.source == _drawn(_AMBIENT) for link in links)
