"""How the report's gathered steps read."""

from dataclasses import replace

import pytest

from solver.report.words.programme import item_text, summary_of
from solver.results.outlays import Invested
from solver.results.programme import Deed, Item
from tests.report.test_paper import village
from tests.support import study_of

TWO = ("Docks", "Centre")
WORDS = [
    (Item(Deed.CONNECT, 2035, 2040, TWO, (2, 1)),
     "Connect Docks and Centre to district heating between 2035 and 2040."),
    (Item(Deed.CONNECT, 2030, 2030, ("Hill",), (1,), partly=True), "Connect part of Hill to district heating in 2030."),
    (Item(Deed.INSTALL, 2030, 2030, ("Hill",), (1,), way="Pumps"), "Change to Pumps in Hill in 2030."),
    (Item(Deed.RENEW, None, None, ("Hill",), (1,), way="Boilers"), "Renew Boilers in Hill."),
    (Item(Deed.BUILD, 2030, 2030, ("Sun",), (0.5,)), "Build Sun (0.5 MW) in 2030."),
    (Item(Deed.LAY, 2030, 2030, ("Mains",), (1500,)), "Lay 1.5 km of pipe, starting in 2030."),
    (Item(Deed.RETROFIT, None, None, ("Wool",), (900,)), "Carry out Wool."),
    (Item(Deed.RETROFIT, None, None, TWO, (9, 8), way="Cladding"), "Carry out Cladding in Docks and Centre."),
    (Item(Deed.CLOSE, None, None, ("Idle",), (1,)), "Close Idle (1 MW)."),
    (Item(Deed.RETIRE, 2031, 2031, ("Old",), (1,)), "Retire Old (1 MW) in 2031."),
]  # fmt: skip


@pytest.fixture(scope="module")
def plant(tmp_path_factory):
    return study_of(tmp_path_factory.mktemp("village"), village()).plants[0]


def test_every_kind_is_worded_here():
    assert {item.deed for item, _ in WORDS} == set(Deed)


@pytest.mark.parametrize(("item", "words"), WORDS, ids=[item.deed.name for item, _ in WORDS])
def test_the_wording_of_a_kind(plant, item, words):
    of_a_plant = item.deed in (Deed.BUILD, Deed.CLOSE, Deed.RETIRE)
    assert item_text(replace(item, equipment=plant) if of_a_plant else item) == words


def test_retrofits_of_the_same_districts_share_a_sentence():
    items = [
        Item(Deed.RETROFIT, None, None, TWO, (9, 8), Invested(outlay=cost), f"{part} insulation")
        for part, cost in (("Wall", 2), ("Roof", 1))
    ]
    assert summary_of(items) == ["Carry out Wall insulation and Roof insulation in Docks and Centre."]


def test_a_plant_that_is_built_in_steps_is_named_once(plant):
    def built(name, year, size):
        return Item(Deed.BUILD, year, year, (name,), (size,), Invested(outlay=size), equipment=plant)

    twice = [built("Pump", 2030, 1.0), built("Stove", 2035, 4.0), built("Pump", 2040, 2.0)]
    assert summary_of(twice) == ["Build Pump (3 MW) and Stove (4 MW) between 2030 and 2040."]
    assert summary_of(twice[:2]) == ["Build Pump (1 MW) in 2030 and Stove (4 MW) in 2035."]
    assert summary_of([built(f"P{size}", 2030, size) for size in range(1, 9)]) == [
        "Build P8 (8 MW), P7 (7 MW), P6 (6 MW), P5 (5 MW), P4 (4 MW) and 3 more in 2030."
    ]
    assert summary_of([built("Stove, small", 2030, 1), built("A", 2030, 1), built("B", 2030, 1)]) == [
        "Build Stove, small (1 MW); A (1 MW); and B (1 MW) in 2030."
    ]
