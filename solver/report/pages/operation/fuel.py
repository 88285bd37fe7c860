"""What a stage burns and buys, and the CO2 of it."""

from dataclasses import dataclass

from solver.model.stage_plan import StagePlan
from solver.report.blocks import Cell, Heading, Section, Table
from solver.report.words.amounts import Money, titled
from solver.report.words.emissions import BOUGHT, NOT_GIVEN, beside_co2, co2_cell, co2_note
from solver.results.emissions import has_co2_factor
from solver.study.declaration import ELECTRICITY, HEATING
from solver.text.formats import number
from solver.text.language import _, sentences


@dataclass(frozen=True)
class Bought:
    """A year's purchases of one fuel, or of electricity."""

    name: str
    mwh: float
    cost: float
    co2: float | None  # None if no factor was given


def purchases_of(stage: StagePlan) -> list[Bought]:
    """What a stage buys in a year: each fuel, whoever burns it, and then electricity."""
    study, found = stage.study, []
    for fuel in study.fuels:
        burnt = [each for each in stage.burnt if each.fuel == fuel.name]
        mwh, cost, co2 = (sum((getattr(each, part) for each in burnt), 0.0) for part in ("mwh", "cost", "co2"))
        found.append(Bought(fuel.name, mwh, cost, co2 if has_co2_factor(study, fuel) else None))
    mw, price = stage.purchase, study.timeline.price + study.series(study.settings.grid_fee)
    own, grid = stage.households, stage.energy(mw * study.series(study.settings.grid_co2)) / 1000
    tonnes = grid + own.co2 if has_co2_factor(study, None) else None
    return [
        *found,
        Bought(_("Electricity bought"), stage.electricity_bought, stage.energy(mw * price) + own.cost, tonnes),
    ]


def co2_mix(stage: StagePlan, *, plain: bool = False) -> dict[str, float]:
    """Tonnes a year by source. With `plain`, the names are fit to stand inside a sentence."""
    *fuels, grid = purchases_of(stage)
    return {each.name: each.co2 or 0.0 for each in fuels} | {_(BOUGHT) if plain else grid.name: grid.co2 or 0.0}


def fuel_section(stage: StagePlan, money: Money) -> Section:
    """The page with each source's energy, cost and CO2."""
    bought = purchases_of(stage)
    rows: list[list[Cell]] = [
        [each.name, each.mwh / 1000, money.scaled(each.cost), _(NOT_GIVEN) if each.co2 is None else each.co2]
        for each in bought
    ]
    mwh, cost = sum(each.mwh for each in bought), sum(each.cost for each in bought)
    rows.append([_("Total"), mwh / 1000, money.scaled(cost), co2_cell(stage)])
    notes = [_("Fuel is by its lower heating value. The cost of electricity includes the grid fee.")]
    if used := sum(stage.energy(f.mw) for f in stage.flows if (f.carrier, f.role) == (ELECTRICITY, "used")):
        words = _("The plants themselves use {energy} GWh of electricity a year.")
        notes.append(words.format(energy=number(used / 1000, 1)))
    if own := sum(each.mwh for each in stage.burnt if each.sheet == HEATING.name):
        words = _("Of the fuel, {energy} GWh a year is burnt in the districts' own buildings.")
        notes.append(words.format(energy=number(own / 1000, 1)))
    if own := stage.households.mwh:
        words = _("Of the electricity, the districts buy {energy} GWh a year themselves, with the Household grid fee.")
        notes.append(words.format(energy=number(own / 1000, 1)))
    headings = [
        Heading(_("Source")),
        Heading(_("Energy"), _("GWh/year"), 1),
        money.yearly_heading(_("Cost")),
        Heading(_("CO2"), _("t/year"), 0),
    ]
    note = sentences(*notes, co2_note(stage), beside_co2(stage))
    return Section("Fuel and CO2", [Table(titled(_("Fuel and CO2"), stage), headings, rows, note, total=True)])
