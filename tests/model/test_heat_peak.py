"""The Heat peak as an hour of operation. New boilers fill what the other plant cannot give in that hour."""

import random
from dataclasses import replace

import pytest
from pytest import approx

from solver.model.audit import faults
from solver.results.heat_peak import held_back
from solver.warning_kinds import ReasonKind
from tests import district_studies as districts
from tests.facts import blanks, facts_of, why_no_plan
from tests.support import flat, hourly, monthly, row, solved

NEW = row("New", Type="boiler", Fuel="Gas", Investment=100, Units=1000)
PUMP = row("Pump", Type="heat pump", Fuel="electricity", Efficiency=3, Size=30)
CHP = row("CHP", Type="CHP", Fuel="Gas", Size=10, Heat_per_electricity=2)
STEAM = CHP | row(Type="extraction CHP", Power_loss=0.125)  # at the most heat, 16 MW of it and 8 of electricity
ENGINE = row("Engine", Type="generator", Fuel="Gas", Size=2)
BASE = {"Format version": 2, "Heat peak": 40}


def town(*plants, power=2, **settings):
    return flat(heat=1, power=power, settings=BASE | row(**settings), Fuels=[districts.GAS], Plants=[NEW, *plants])


@pytest.mark.parametrize(("plants", "settings", "new"), [
    ([PUMP], {}, 10),
    ([PUMP], row(Import_limit=5), 31),  # 3 MW are left beside the load
    ([PUMP, ENGINE], row(Import_limit=5), 25),
    ([PUMP, ENGINE | row(Availability=0.5)], row(Import_limit=5), 28),
    ([PUMP, ENGINE], row(Import_limit=1), 34),  # the load counts as 1 MW
    ([PUMP | row(Availability=1.2)], row(Import_limit=13), 7),  # it could make 36 MW, but gets power for 33
    ([CHP], {}, 36),  # only the load of 2 MW takes its electricity
    ([CHP, ENGINE], row(Export_limit=3), 30),
    ([CHP | row(Minimum_load=90)], row(Export_limit=3), 30),
    ([CHP | row(Bypass="yes")], {}, 10),
    ([CHP, PUMP | row(Size=6)], {}, 26),  # the pump takes 2 MW more
    ([STEAM], row(Export_limit=50), 24),
    ([STEAM], row(Export_limit=3), 30),
    ([CHP | row(Bypass="yes"), PUMP], row(Import_limit=2, Heat_peak=70), 20),  # the turbine feeds the pump: 20 + 30
    ([STEAM, PUMP | row(Efficiency=10, Size=200)], row(Import_limit=2, Heat_peak=110), 10),  # 10 MW for the pump
    ([PUMP | row(Units=30), ENGINE], row(Import_limit=5, Spare_plant="yes"), 31),  # the engine is the unit out
    ([CHP | row(Units=5), PUMP | row(Size=6)], row(Spare_plant="yes"), 36),  # the pump is
])  # fmt: skip
def test_what_counts_is_what_the_grid_lets_run(tmp_path, plants, settings, new):
    assert solved(tmp_path, town(*plants, **settings)).new_size["New"] == approx(new)


def test_the_cold_slices_give_the_efficiency_and_the_load(tmp_path):
    sheets = town(PUMP | row(Efficiency="COP"), Import_limit=9) | {
        "Heat load": monthly(Heat=[1, 0.9, 0.1]),
        "Profiles": monthly(COP=[3, 2, 1]),
        "Electric load": monthly(Day=[0.365 * 4, 0.365, 0.365 * 8], Night=0.365),
    }
    assert solved(tmp_path, sheets).new_size["New"] == approx(40 - (9 - 4) * 2)


def test_what_the_rule_costs_and_what_the_grid_holds_back(tmp_path):
    stage = solved(tmp_path, town(PUMP, Import_limit=5)).stages[0]
    (state,), (lost,) = stage.limits, held_back(stage)
    assert (state.limit, state.room, state.worth) == ("Heat peak", approx(0, abs=1e-6), approx(100_000))
    assert (lost.limit, lost.mw, lost.binds) == ("Import limit", approx(21), True)
    assert held_back(solved(tmp_path, town(PUMP, Import_limit=50)).stages[0]) == []


@pytest.mark.parametrize(("fee", "share"), [(None, 0.8), (0, 1)])
def test_districts_draw_their_design_load_unless_they_buy_for_themselves(tmp_path, fee, share):
    settings = {"Format version": 3, "Heat peak": 1, "Import limit": 0.35, "Household grid fee": fee}
    plan = solved(tmp_path, districts.town(districts.boilers(), districts.pumps(), settings=settings))
    assert plan.stages[0].heating["Centre: Pumps"] == approx(share)  # all would draw 1.75 ÷ 4 MW, and 0.25 as a rule


def test_hours_are_held_to_it_too(tmp_path):
    settings = BASE | {"Import limit": 5}
    sheets = hourly({"Heat": [1, 2] * 12, "Electricity": [4, 2] * 12}, settings=settings, Fuels=[districts.GAS])
    assert solved(tmp_path, sheets | {"Plants": [NEW, PUMP]}).new_size["New"] == approx(31)


@pytest.mark.parametrize("seed", range(12))
def test_the_audit_draws_the_line_where_the_rows_do(tmp_path, seed):
    """The rows price electricity, and the audit runs the plants. A plan with no room left fails with a higher peak."""
    chance = random.Random(seed)
    between, pick = chance.uniform, chance.choice
    plants = [
        each | row(f"{each['Name']} {n}", Size=between(1, 20), Availability=between(0.6, 1), Units=pick([1, 2]))
        for n, each in enumerate([
            PUMP | row(Efficiency=between(1, 12)), PUMP | row(Efficiency=0.95), ENGINE,
            CHP | row(Bypass=pick(["yes", "no"])), STEAM | row(Bypass=pick(["yes", "no"])),
        ])
        if chance.random() < 0.8
    ]  # fmt: skip
    limits = row(Import_limit=between(2, 6), Export_limit=pick([0, 3]), Spare_plant=pick(["yes", "no"]), Heat_peak=200)
    plan = solved(tmp_path, town(*plants, **limits))
    plan = replace(plan, stages=(replace(plan.stages[0], study=plan.study.with_settings(heat_peak=200.01)),))
    assert any("is off by 0.01" in fault or "is off by 0.0099" in fault for fault in faults(plan))


def test_no_plan_names_the_export_limit(tmp_path):
    _, limit, cause = why_no_plan(tmp_path, town(Heat_peak=20, Export_limit=0) | {"Plants": [CHP]})
    assert (limit.limit, blanks(limit)["mw"]) == ("Heat peak", 4)
    assert (cause.kind, str(cause.place)) == (ReasonKind.CAUSE, "Settings!B7")  # the Export limit


@pytest.mark.parametrize(("limit", "plants", "lowest"), [(5, [PUMP], 12), (1, [PUMP, ENGINE], 10)])
def test_no_plan_gives_the_import_limit_that_the_peak_hour_needs(tmp_path, limit, plants, lowest):
    sheets = town(Import_limit=limit, Heat_peak=30) | {"Plants": plants}
    _, unmet, cause = why_no_plan(tmp_path, sheets | {"Electric load": monthly(Day=0.73, Night=0.73, Max_load=2)})
    assert (unmet.limit, blanks(unmet)["value"]) == ("Import limit", (limit, lowest))
    assert (cause.kind, str(cause.place)) == (ReasonKind.CAUSE, "Settings!B6")  # the Heat peak, and not the Max loads


def test_no_plan_names_must_run(tmp_path):
    sheets = town(PUMP | row(Must_run="yes"), Format_version=3)
    assert facts_of(why_no_plan(tmp_path, sheets), ReasonKind.CAUSE)[0][2]["causes"] == [("Pump", "Must run", "yes")]
