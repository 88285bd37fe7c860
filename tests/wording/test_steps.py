"""How each kind of step reads: as a line of the table, and as advice."""

from dataclasses import replace
from typing import get_args

import pytest

from solver import read_study
from solver.model.retrofits import options
from solver.report.words.steps import Verb, advice_by_year, stage_lines
from solver.results.outlays import Invested
from solver.results.steps import Built, Ended, Installed, Laid, Retrofitted, Step, Why
from tests.analysis.test_trifles import peaky
from tests.district_studies import boilers, district, network, pumps, staged, town
from tests.model.test_pipes import pipe, piped
from tests.results.test_steps import every_kind_of_step
from tests.support import row, solved, write

PAID = Invested.of([])
WALLS = {
    "Buildings": [row(Building="Centre", Part="Wall", Area=1000, U_value=1)],
    "Retrofits": [row("Clad", Building="Centre", Part="Wall", Cost=1, New_U_value=0.5, Max_share=100)],
}
LINES = {  # the verb and the words for a planner; then those for a councillor, if they differ
    "closed": (Verb.CLOSE, "close the existing 1.00 MW"),
    "last year": (
        Verb.RETIRE,
        "retire the existing 2.00 MW: its Last year is 2034",
        "retire the existing 2.00 MW: its last year is 2034",
    ),
    "worn out": (
        Verb.RETIRE,
        "retire 2.00 MW built earlier: its Life is over",
        "retire 2.00 MW built earlier: it is worn out",
    ),
    "not renewed": (Verb.RETIRE, "retire 2.00 MW built earlier: it wears out in 2038, and is not bought again"),
    "forced": (Verb.BUILD, "3.00 MW new (forced)", "3.00 MW new (decided beforehand)"),
    "trifle": (Verb.TRIFLE, "0.0100 MW new: a trifle that the plan needs"),
    "retrofit": (Verb.RETROFIT, "U-value 0.5, on 40% of the area"),
    "further retrofit": (Verb.RETROFIT, "U-value 0.5, on a further 30% of the area"),
    "whole retrofit": (Verb.RETROFIT, "U-value 0.5, on the whole area"),
    "heating": (Verb.INSTALL, "new for 30% of Centre, with the mains"),
    "mains": (Verb.MAINS, "the mains alone"),
    "pipe": (Verb.LAY, "1,000 m of new pipe, for 1.75 MW"),
}


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    return read_study(write(tmp_path_factory.mktemp("town") / "town.xlsx", piped(pipe(), **WALLS)))


@pytest.fixture(scope="module")
def steps(study):
    plant, (walls,) = replace(study.plants[0], last_year=2034), study.retrofits
    (option,) = options(study, walls)
    return {
        "closed": Ended(plant, 1, Why.CLOSED),
        "last year": Ended(plant, 2, Why.LAST_YEAR),
        "worn out": Ended(plant, 2, Why.WORN_OUT),
        "not renewed": Ended(plant, 2, Why.NOT_RENEWED, year=2038),
        "forced": Built(replace(plant, decision="force"), 3, PAID),
        "trifle": Built(plant, 0.01, PAID, trifle=True),
        "retrofit": Retrofitted(walls, option, 0.4, 400, False, PAID),
        "further retrofit": Retrofitted(walls, option, 0.3, 300, True, PAID),
        "whole retrofit": Retrofitted(walls, option, 1, 1000, False, PAID),
        "heating": Installed(study.heating[1], 0.3, 2.6, True, PAID),
        "mains": Installed(study.heating[1], 0, 0, True, PAID),
        "pipe": Laid(study.pipes[0], 1.75, PAID),
    }


def test_every_kind_is_worded_here(steps):
    assert {type(steps[case]) for case in LINES} == set(get_args(Step))
    assert {steps[case].why for case in LINES if isinstance(steps[case], Ended)} == set(Why)
    assert {verb for verb, *_ in LINES.values()} == set(Verb)


@pytest.mark.parametrize("case", LINES)
def test_a_line_of_the_table(study, steps, case):
    verb, *words = LINES[case]
    (line,), (plain,) = (stage_lines(study, [steps[case]], plain=plain) for plain in (False, True))
    assert (line.verb, line.amount, plain.amount) == (verb, words[0], words[-1])


MANY = [f"Area {number}" for number in range(10)]
ADVICE = {
    "every kind": (
        every_kind_of_step(),
        "2030: Close Idle. Carry out Clad on 40% of the area. Install Network for 30% of Centre. 2035: Retire Old. "
        "Build Sun (3.00 MW). Carry out Clad on a further 30% of the area.",
    ),
    "nothing at first": (
        town(
            boilers(),
            pumps(First_year=2035, Investment=10, Life=30),
            settings=staged(),
            Districts=[district(name) for name in MANY[:3]],
        ),
        "2030: Nothing new is done yet. 2035: Install Pumps in 3 districts.",
    ),
    "nothing": (town(boilers()), "Keep today's system: build nothing new, and retrofit nothing."),
    "a trifle": (
        peaky(5, Max_new_size=10),
        "Build Wood boiler. Retrofit nothing. Only a trifle is needed of Gas boiler.",
    ),
    "a pipe": (piped(pipe(), **WALLS), "Lay 1.0 km of pipe. Install Network for all of Centre. Carry out Clad."),
    "many districts": (
        town(
            boilers(),
            network(Max_share=50),
            Districts=[district(name) for name in MANY],
            Buildings=[WALLS["Buildings"][0] | row(Building=name) for name in MANY],
            Retrofits=[WALLS["Retrofits"][0] | row(f"Clad {name}", Building=name, Max_share=30) for name in MANY],
        ),
        "Install Network in 10 districts. Carry out 10 Wall retrofits on 3,000 m².",
    ),
}


@pytest.mark.parametrize("case", ADVICE)
def test_the_advice(tmp_path, case):
    sheets, words = ADVICE[case]
    assert " ".join(advice_by_year(solved(tmp_path, sheets)).values()) == words
