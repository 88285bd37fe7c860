"""The names of the kinds of cost, which a `CostLine` holds as its category."""

from solver.model.grid import GRID
from solver.model.stage_plan import CostLine
from solver.model.year import INVESTMENT
from solver.text.language import N_, _

_KINDS = {  # standing alone, and inside a sentence
    INVESTMENT: (N_("Investment"), N_("investment")),
    "Fuel": (N_("Fuel"), N_("fuel")),
    "Electricity bought": (N_("Electricity bought"), N_("bought electricity")),
    "Electricity sold": (N_("Electricity sold"), N_("the balance of sold electricity")),
    "Grid fee": (N_("Grid fee"), N_("grid fees")),
    "Demand charge": (N_("Demand charge"), N_("charges on peak power")),
    "CO2 price": (N_("CO2 price"), N_("the price of CO2")),
    "Heat tax": (N_("Heat tax"), N_("heat tax")),
    "Upkeep": (N_("Upkeep"), N_("upkeep")),
    "Running cost": (N_("Running cost"), N_("other running costs")),
    "Starts": (N_("Starts"), N_("starting plants")),
    "Bonus": (N_("Bonus"), N_("the bonus")),
}
_ITEMS = {GRID: N_("Grid"), "All emissions": N_("All emissions")}


def cost_label(category: str, *, net: bool = False, plain: bool = False) -> str:
    """A kind of cost, for a cell or a legend. `net` marks investments as net; `plain` is for a councillor."""
    if net and category == INVESTMENT:
        return _("Investment, net")
    if plain and category == "Running cost":
        return _("Other running costs")
    return _(_KINDS[category][0]) if category in _KINDS else category


def cost_phrase(category: str) -> str:
    """A kind of cost, to stand inside a sentence."""
    return _(_KINDS[category][1]) if category in _KINDS else category


def item_label(line: CostLine) -> str:
    """What a cost is for: the planner's name of a row, or ours where it belongs to none."""
    ours = not line.sheet and line.category != "Demand charge" and line.item in _ITEMS
    return _(_ITEMS[line.item]) if ours else line.item
