"""Why there is no plan, for the rules of format 2; and why a held plan falls short."""

import pytest

from solver import NoPlanError, read_study
from solver.analysis.batch import Batch
from solver.analysis.optimum import optimum
from solver.analysis.scenarios import solve_scenarios
from solver.analysis.shortfall import why_not_held
from solver.engine.control import Control
from solver.warning_kinds import ReasonKind
from tests.analysis.test_shortfall import BOILER, GAS, unbalanced
from tests.facts import facts_of, why_no_plan
from tests.futures import change, gas_town
from tests.model import test_stages
from tests.support import course, hourly, row, solved, staged, write

COAL = row("Coal boiler", Type="boiler", Fuel="Gas", Size=9, Last_year=2039)
NEW = row("New", Type="boiler", Fuel="Gas", Investment=100)
ATTIC = row(Building="Flats", Heated_by="district heat", Part="Attic", Area=2e5, U_value=1)
WOOL = row("Wool", Building="Flats", Part="Attic", Cost=1, New_U_value=0.5, Max_share=100)  # saves 2 MW
TOWN = [row("Town", Heat_use=8.76)]
OIL = row("Old", District="Town", Fuel="Gas", Today=100)
NETWORK = row("Network", District="Town", Fuel="district heat", Investment=100)
COAL_ENDS = "Coal boiler", "Last year", 2039


def pathway(heat, *plants, **more):
    return test_stages.pathway(*plants, heat=heat, **more)


def one_year(heat, *plants, settings=(), **sheets):
    return pathway(heat, *plants, settings=staged(None, 1) | dict(settings), **sheets)


def causes(reasons):
    return facts_of(reasons, ReasonKind.CAUSE)


def limits(reasons):
    return facts_of(reasons, ReasonKind.LIMIT)


def short(cell, when, mw, *blamed, **more):
    """The facts of a cause of too little heat. `when` is a first year, or a first and a last."""
    return "heat short", cell, {"when": when, "miss": mw, "causes": list(blamed), **more}


def test_a_last_year_is_named_with_its_stage_and_cell(tmp_path):
    spare = row("Spare", Type="generator", Size=1, Last_year=2031)
    reasons = why_no_plan(tmp_path, pathway(19, COAL, BOILER, spare))
    assert causes(reasons) == [short("Plants!E2", 2040, 9, COAL_ENDS)]
    assert facts_of(reasons, ReasonKind.UNBALANCED)[0][2] == {"when": 2040, "extent": (9, "January", "Day")}


def test_a_gap_between_a_last_and_a_first_year(tmp_path):
    assert causes(why_no_plan(tmp_path, pathway(9, COAL | row(Last_year=2034), NEW | row(First_year=2040)))) == [
        short("Plants!E2", (2035, 2039), 9, ("Coal boiler", "Last year", 2034)),
        short("Plants!G3", (2035, 2039), 9, ("New", "First year", 2040)),
    ]


def test_two_cells_that_matter_only_together(tmp_path):
    late = NEW | row(First_year=2035, Min_new_size=50, Max_new_size=60, Minimum_load=50)
    large = "New", "Min new size", (50, "MW")
    assert causes(why_no_plan(tmp_path, pathway(12, BOILER, late))) == [short("Plants!G3", 2035, 2, large)]
    falling = pathway(12, BOILER, late, Outlook=[course("Less", "Heat load/*/Heat", {2035: "*0.5"})])
    assert causes(why_no_plan(tmp_path, falling)) == [
        short("Plants!G3", (2030, 2034), 2, large, (("New", "First year", 2035), "Plants!F3"))
    ]


def test_a_pace_too_slow(tmp_path):
    reasons = why_no_plan(tmp_path, pathway(12, BOILER, Buildings=[ATTIC], Retrofits=[WOOL | row(Pace=10)]))
    assert causes(reasons) == [short("Retrofits!G2", (2030, 2034), 1, ("Wool", "Pace", 10))]


@pytest.mark.parametrize(("cells", "load", "blamed"), [
    (row(Minimum_load=50, Minimum_run=3), [0, 8, 0, 0], ("Minimum run", (3, "h"))),
    (row(Minimum_load=50, Minimum_stop=2), [8, 8, 0, 8], ("Minimum stop", (2, "h"))),
    (row(Ramp=20, Minimum_run=3), [2, 8, 2, 2], ("Ramp", 20)),
])  # fmt: skip
def test_a_rule_of_the_hours(tmp_path, cells, load, blamed):
    sheets = hourly({"Heat": load}, settings=staged(None, 1), Fuels=GAS, Plants=[BOILER | cells])
    assert [told["causes"] for *_, told in causes(why_no_plan(tmp_path, sheets))] == [[("Boiler", *blamed)]]


TOO_TIGHT = {  # by the limit: a study, the limit's cell, its figures with the nearest that can be met, and that change
    "Max use": (one_year(5, BOILER, Fuels=[GAS[0] | row(Max_use=40)]),
                "Fuels!D2", {"value": (40, 43.8), "fuel": "Gas"}, "Fuels/Gas/Max use=43.8"),
    "Min use": (one_year(5, BOILER, Fuels=[GAS[0] | row(Min_use=50)]),
                "Fuels!D2", {"value": (50, 43.8), "fuel": "Gas"}, "Fuels/Gas/Min use=43.8"),
    "Renewable target": (
        one_year(5, BOILER, row("Sun", Type="heat source", Size=2, Renewable=100), settings={"Renewable target": 70}),
        "Settings!B7", {"value": (70, 40)}, "Settings/Renewable target=40"),
    "Spare plant": (one_year(5, BOILER | row(Units=4), settings={"Heat peak": 9, "Spare plant": "yes"}),
                    "Settings!B8", {"value": 9, "mw": 7.5}, "Settings/Heat peak=7.5"),
    "Investment limit": (one_year(5, NEW, settings={"Investment limit": 1e5}),
                         "Settings!B7", {"value": ((1e5, "EUR"), (5e5, "EUR"))}, "Settings/Investment limit=500000"),
}  # fmt: skip


@pytest.mark.parametrize("limit", TOO_TIGHT)
def test_a_limit_is_named_with_a_value_that_can_be_met(tmp_path, limit):
    sheets, cell, figures, mend = TOO_TIGHT[limit]
    ((named, place, told),) = limits(why_no_plan(tmp_path, sheets))
    assert (named, place) == (limit, cell) and told.items() >= figures.items()
    assert solved(tmp_path, sheets, mend).status == "optimal"


def test_an_investment_limit_is_spread_over_the_stages(tmp_path):
    """900,000 must be spent by 2040, and three stages can share it."""
    reasons = why_no_plan(tmp_path, pathway(9, COAL, NEW, settings={"Investment limit": 1e5}))
    assert limits(reasons)[0][2]["value"][1] == (300_000, "EUR") and causes(reasons)[0][2]["causes"] == [COAL_ENDS]


def too_little_wood():
    fuels = [*GAS, row("Wood", Price=20, Max_use=21.9)]
    wood = row("Chips", Type="boiler", Fuel="Wood", Size=10, Renewable=100)
    return one_year(5, BOILER, wood, Fuels=fuels, settings={"Renewable target": 80})


def test_a_limit_that_another_stands_in_the_way_of(tmp_path):
    reasons = why_no_plan(tmp_path, too_little_wood())
    assert limits(reasons)[0][2]["value"] == (80, 50)
    assert causes(reasons) == [("Renewable target", "Fuels!D3", {"miss": 13.1, "causes": [("Max use", "Wood")]})]


def test_the_heat_peak_of_a_stage(tmp_path):
    reasons = why_no_plan(tmp_path, pathway(5, COAL, BOILER, settings={"Heat peak": 15}))
    assert limits(reasons) == [
        ("Heat peak", "Settings!B7", {"when": 2040, "limit": "Heat peak", "value": 15, "mw": 10})
    ]
    assert causes(reasons) == [("Heat peak", "Plants!E2", {"when": 2040, "miss": 5, "causes": [COAL_ENDS]})]


def test_the_spare_plant_after_a_heat_peak_that_fails_too(tmp_path):
    reasons = why_no_plan(
        tmp_path, one_year(5, BOILER | row(Units=2), settings={"Heat peak": 15, "Spare plant": "yes"})
    )
    found = [(limit, told["value"], told["mw"]) for limit, _, told in limits(reasons)]
    assert found == [("Heat peak", 15, 10), ("Spare plant", 15, 5)]


@pytest.mark.parametrize(
    ("changes", "cell", "year", "cap"),
    [([], "Outlook!F2", 2040, 8000), (["Settings/CO2 cap=100"], "Settings!B7", 2030, 100)],
)
def test_a_limit_from_the_outlook_names_that_cell(tmp_path, changes, cell, year, cap):
    falling = course("Cap", "Settings/CO2 cap", {2030: 10_000, 2040: 8000})
    reasons = why_no_plan(tmp_path, pathway(5, BOILER, Outlook=[falling], settings={"CO2 cap": 20_000}), *changes)
    assert limits(reasons) == [("CO2 cap", cell, {"when": year, "limit": "CO2 cap", "value": (cap, 8760)})]


GROWTH = course("Growth", "Heat load/*/Heat", {2030: "*1", 2040: "*2"})


def test_a_load_that_the_outlook_raises(tmp_path):
    outlook = [course("Dearer", "Fuels/Gas/Price", {2030: "*1", 2040: "*2"}), GROWTH]
    reasons = why_no_plan(tmp_path, pathway(8, BOILER, Outlook=outlook))
    assert causes(reasons) == [short("Outlook!E3", 2035, 2, "Growth", most=6, year=2040)]


def test_a_forced_row_that_breaks_the_investment_limit(tmp_path):
    forced = NEW | row(Decision="force", Max_new_size=5)
    assert causes(why_no_plan(tmp_path, one_year(5, BOILER, forced, settings={"Investment limit": 1e5}))) == [
        ("Investment limit", "Plants!F3", {"miss": (400_000, "EUR"), "causes": [("New", "Decision", "force")]})
    ]


def test_a_forced_connection_that_the_plants_cannot_serve(tmp_path):
    reasons = why_no_plan(
        tmp_path, one_year(10, BOILER, Districts=TOWN, Heating=[OIL, NETWORK | row(Decision="force")])
    )
    assert facts_of(reasons, ReasonKind.FORCED) == [("", "Heating!F3", {"name": "Network", "column": "Max share"})]
    assert unbalanced(reasons)[0] == ("heat short", 1, "January", "Day")


def test_two_heating_rows_forced_on_one_district(tmp_path):
    both = [each | row(Decision="force", Max_share=60) for each in (OIL, NETWORK)]
    reasons = why_no_plan(tmp_path, one_year(5, BOILER, Districts=TOWN, Heating=both))
    assert facts_of(reasons, ReasonKind.UNHEATED) == [
        ("", "Heating!E3", {"names": ["Old", "Network"], "share": 120, "district": "Town"})
    ]


def test_a_district_that_runs_out_of_heating(tmp_path):
    reasons = why_no_plan(tmp_path, pathway(5, BOILER, Districts=TOWN, Heating=[OIL | row(Last_year=2039)]))
    assert facts_of(reasons, ReasonKind.UNHEATED) == [
        ("", "Heating!E2", {"when": 2035, "share": 50, "district": "Town", "name": "Old", "year": 2039})
    ]


def held_against(folder, sheets):
    """Gives the reasons why the study's plan cannot be held after a change."""
    path = write(folder / "study.xlsx", sheets)
    held = optimum(read_study(path), Control()).held()

    def reasons(change):
        study = read_study(path, [change])
        with pytest.raises(NoPlanError):
            optimum(study, Control(), held=held)
        return why_not_held(study, held, Control())

    return reasons


NEW_AREA = pathway(5, BOILER, Districts=[TOWN[0] | row(First_year=2040)], Heating=[NETWORK])


def test_a_held_plan_has_no_heating_for_an_area_that_comes_sooner(tmp_path):
    reasons = held_against(tmp_path, NEW_AREA)("Districts/Town/First year=2035")
    told = {"when": (2035, 2039), "miss": (100, "Town")}
    assert facts_of(reasons, ReasonKind.MISS) == [("heating short", "Districts!A2", told)] and len(reasons) == 1


def test_a_district_that_falls_back_on_a_full_network(tmp_path):
    reasons = why_no_plan(tmp_path, pathway(10, BOILER, Districts=TOWN, Heating=[OIL | row(Last_year=2039), NETWORK]))
    assert causes(reasons) == [short("Heating!E2", 2035, 0.5, ("Old", "Last year", 2039), most=1, year=2040)]


HELD = pathway(9, COAL, NEW | row(Max_new_size=20), Buildings=[ATTIC], Retrofits=[WOOL])  # 7 MW are built in 2040
HELD["Outlook"] = [course("Cheaper", "Plants/New/Investment", {2030: 1000, 2040: 10})]


@pytest.fixture(scope="module")
def not_held(tmp_path_factory):
    return held_against(tmp_path_factory.mktemp("held"), HELD)


@pytest.mark.parametrize(("change", "kind", "facts"), [
    ("Heat load/February/Heat=*1.5", "unbalanced",
     ("heat short", "", {"when": 2030, "extent": (2.5, "February", "Day")})),
    ("Plants/Coal boiler/Last year=2034", "cause", short("Plants!E2", (2035, 2039), 7, (*COAL_ENDS[:2], 2034))),
    ("Settings/CO2 cap=12000", "miss", ("CO2 cap", "Settings!A1", {"when": 2030, "miss": 264})),
    ("Settings/Heat peak=11.5", "miss", ("Heat peak", "Settings!A1", {"when": 2040, "miss": 1})),
    ("Settings/Investment limit=150000", "miss",
     ("Investment limit", "Settings!A1", {"when": (2030, 2034), "miss": (50_000, "EUR")})),
    ("Plants/New/Max new size=5", "ruled_out",
     ("", "Plants!G3", {"when": 2040, "name": "New", "size": (7, 5), "unit": ("MW", "MW")})),
])  # fmt: skip
def test_why_a_held_plan_falls_short(not_held, change, kind, facts):
    assert facts_of(not_held(change), ReasonKind(kind))[0] == facts


def test_a_study_that_is_short_of_heat_is_told_what_the_heat_peak_lacks_too(tmp_path):
    reasons = why_no_plan(tmp_path, pathway(9, COAL, NEW | row(Max_new_size=8), settings={"Heat peak": 12}))
    assert causes(reasons) == [short("Plants!E2", 2040, 1, COAL_ENDS)]
    assert facts_of(reasons, ReasonKind.MISS) == [("Heat peak", "Settings!B7", {"when": 2040, "miss": 4})]


def test_a_last_year_that_the_held_plan_knew_of_is_not_blamed(tmp_path):
    sheets = gas_town(Stages="2030, 2035", Project_life=10)
    sheets["Plants"] = [
        sheets["Plants"][0] | {"Last year": 2034},
        sheets["Plants"][1] | {"Life": 10, "Investment": 9000},
    ]
    sheets["Scenarios"] = [change("Cold", "Heat load/*/Heat", "*1.1"), change("Early", "Plants/Boiler/Last year", 2029)]
    _, cold, early = solve_scenarios(read_study(write(tmp_path / "study.xlsx", sheets)), Batch(Control()))
    assert facts_of(cold.held.why[:1], ReasonKind.MISS) == [("heat short", "", {"when": 2035, "miss": 1})]
    assert causes(early.held.why[:1]) == [short("Plants!E2", (2030, 2034), 10, ("Boiler", "Last year", 2029))]
