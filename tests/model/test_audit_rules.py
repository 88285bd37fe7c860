"""The audit catches a breach of each rule: a plan made without the rule is checked against the study that has it."""

from dataclasses import replace

import pytest

from solver import Control, read_study
from solver.analysis.optimum import answer, optimum
from solver.model.audit import faults, faults_of_all
from tests.model import test_districts as districts
from tests.model import test_futures as futures
from tests.model import test_plant_rules as plant
from tests.model import test_stages as stages
from tests.random_studies import question_of
from tests.support import monthly, row, with_first_stage, write

STUDIES = {
    "pathway": stages.pathway(
        stages.BOILER | row(Size=12, Upkeep=1, May_close="yes"), stages.SUN | row(Max_new_size=6),
        row("Old", Type="heat source", Size=2), Buildings=[stages.ATTIC], Retrofits=[stages.WOOL | row(Max_share=100)],
    ),
    "hours": plant.hours([8, 1, 8, 6, 1, 1], plant.BOILER, plant.WASTE | row(Minimum_load=50)),
    "steam": plant.town(plant.STEAM | row(Bonus=5), plant.BOILER | row(Running_cost=99), heat=8, power=20),
    "bypass": plant.town(plant.CHP | row(Bypass="yes", Minimum_load=10), heat=8, power=12, price=10),
    "pump": plant.town(
        row("Pump", Type="heat pump", Fuel="electricity", Size=9, Source_temperature=5, Supply_temperature=75), heat=8
    ),
    "pit": plant.town(
        plant.BOILER, plant.WASTE | row(Availability="Up"), Storage=[plant.PIT],
        Profiles=monthly(Up=[0] * 11 + [1]), Heat_load=monthly(Heat=[7.3, 0]),
    ),
    "town": districts.town(
        districts.OLD, districts.NETWORK | row(Max_share=50), districts.PUMPS | row(Max_share=30),
        settings=districts.PATHWAY, Buildings=districts.PARTS, Retrofits=[districts.WOOL],
    ),
}  # fmt: skip
COST = "its cost works out"


@pytest.fixture(scope="module")
def plans(tmp_path_factory):
    folder = tmp_path_factory.mktemp("audit")
    paths = {name: write(folder / f"{name}.xlsx", sheets) for name, sheets in STUDIES.items()}
    return {name: (path, optimum(read_study(path), Control())) for name, path in paths.items()}


@pytest.mark.parametrize(("name", "changes", "rule"), [
    ("pathway", "Plants/Old/Last year=2036", "the size in service of Old in 2040"),
    ("pathway", "Plants/Sun/Life=10", "the size in service of Sun in 2040"),
    ("pathway", "Plants/Sun/First year=2035", "the new size of Sun in 2030"),
    ("pathway", "Plants/Sun/Max new size=5", "the new size of Sun in 2035"),
    ("pathway", "Plants/Sun/Max new size=7; Plants/Sun/Decision=force", "the new size of Sun"),
    ("pathway", "Plants/Sun/Max new size=9; Plants/Sun/Min new size=7", "the Min new size of Sun"),
    ("pathway", "Plants/Boiler/May close=no", "the closing of Boiler"),
    ("pathway", "Plants/Sun/Grant=1", COST),
    ("pathway", "Plants/Sun/Life=16", COST),
    ("pathway", "Retrofits/Wool/Life=14", COST),
    ("pathway", "Retrofits/Wool/Pace=10", "the Pace of Wool in 2030"),
    ("pathway", "Retrofits/Wool/First year=2035", "the share of Wool in 2030"),
    ("pathway", "Retrofits/Wool/New U-value=0.6", "the heat balance"),
    ("pathway", "Settings/Heating limit=1", "the heat balance"),
    ("pathway", "Settings/Investment limit=790000", "the Investment limit in 2030"),
    ("pathway", "Settings/Heat peak=11; Settings/Spare plant=yes", "the Spare plant"),
    ("pump", "Settings/Heat peak=9; Settings/Import limit=3.4", "the Heat peak"),
    ("pump", "Plants/Pump/Must run=yes", "the Must run of Pump"),
    ("town", "Settings/Household grid fee=0", "the electricity balance"),
    ("hours", "Plants/Waste/Minimum run=2", "the Minimum run of Waste"),
    ("hours", "Plants/Waste/Minimum stop=2", "the Minimum stop of Waste"),
    ("hours", "Plants/Waste/Ramp=10", "the Ramp of Waste"),
    ("hours", "Plants/Boiler/Ramp=1", "the Ramp of Boiler"),
    ("hours", "Fuels/Gas/Min use=5", "the Min use of Gas"),
    ("hours", "Fuels/Gas/Max use=4", "the Max use of Gas"),
    ("hours", "Plants/Waste/Renewable=100; Settings/Renewable target=89", "the Renewable target"),
    ("steam", "Plants/CHP/Power loss=0.3", "the capacity of CHP"),
    ("steam", "Plants/CHP/Heat per electricity=0.9", "the heat of CHP"),
    ("steam", "Plants/CHP/Bonus hours=5000", COST),
    ("steam", "Plants/CHP/Bonus years=0.5", COST),
    ("steam", "Settings/Heat peak=64", "the Heat peak"),
    ("bypass", "Plants/CHP/Bypass=no", "the bypass of CHP"),
    ("bypass", "Plants/CHP/Efficiency at minimum load=0.9", COST),
    ("pump", "Plants/Pump/Supply temperature=80", "the electricity balance"),
    ("pit", "Storage/Pit/Cycle=daily", "the cycle of Pit"),
    ("pit", "Storage/Pit/Loss=0.01", "the cycle of Pit"),
    ("pit", "Storage/Pit/Size=700", "the size of Pit"),
    ("pit", "Storage/Pit/Upkeep=0.01", COST),
    ("town", "Heating/Network/Max share=40", "the share of Network"),
    ("town", "Heating/Network/Max share=60; Heating/Network/Decision=force", "the share of Network"),
    ("town", "Heating/Network/Pace=5", "what is built of Network"),
    ("town", "Heating/Network/First year=2035", "what is built of Network in 2030"),
    ("town", "Heating/Network/Life=10", "what is in service of Network in 2040"),
    ("town", "Heating/Old/Last year=2040", "what is in service of Old in 2040"),
    ("town", "Heating/Network/Fixed investment=1", "the mains of Network"),
    ("town", "Heating/Network/Efficiency=0.9", "the heat balance"),
    ("town", "Heating/Pumps/Efficiency=3", "the electricity balance"),
    ("town", "Heating/Pumps/Upkeep=1", COST),
    ("town", "Settings/Heat peak=45", "the Heat peak"),
    ("town", "Fuels/Oil/Max use=10", "the Max use of Oil"),
    ("town", "Districts/Town/First year=2035; Heating/Old/Today=0", "the heating of Town in 2030"),
])  # fmt: skip
def test_a_breach_is_caught(plans, name, changes, rule):
    path, plan = plans[name]
    study = read_study(path, changes.split("; "))
    moved = tuple(replace(stage, study=now) for stage, now in zip(plan.stages, study.stages, strict=True))
    assert any(rule in fault for fault in faults(replace(plan, study=study, stages=moved)))


def test_insulation_credited_to_a_row_beyond_its_share_is_caught(plans):
    _, plan = plans["town"]
    divided = plan.stages[0].readings["insulated with Wool"]
    for rule, wrong in {
        "the insulation of Roof under Old": {"Old": sum(divided.values())},
        "the division of Wool": {**divided, "Pumps": divided["Pumps"] / 2},
    }.items():
        readings = {**plan.stages[0].readings, "insulated with Wool": wrong}
        assert any(rule in fault for fault in faults(with_first_stage(plan, readings=readings)))


def test_a_whole_option_that_is_split_is_caught(plans):
    _, plan = plans["pathway"]
    halves = (replace(plan.retrofits[0], share=0.5),) * 2
    whole = plan.study.with_row(plan.study.retrofits[0], max_share=None)
    assert faults(with_first_stage(plan, study=whole)) == []
    assert faults(with_first_stage(plan, study=whole, retrofits=halves)) == [
        "the whole option of Wool in 2030 is off by 0.5"
    ]


def test_futures_that_choose_apart_too_soon_are_caught(tmp_path):
    question = question_of(tmp_path, futures.futures(25, settings=stages.staged("2030, 2035", 10, Commit_until=2030)))
    together = answer(question, Control()).plans
    assert together[0].new_size != together[1].new_size and faults_of_all(together) == []
    each_alone = [optimum(future.study, Control()) for future in question.futures]
    assert faults_of_all(each_alone) == ["the futures differ on Sun in 2030"]
