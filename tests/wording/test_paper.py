"""Sentences of the report that must stay true where a study has futures, districts, bans or a pace."""

from dataclasses import replace

from pytest import approx

from solver.analysis.batch import Batch
from solver.analysis.break_even import break_evens
from solver.analysis.robust import robust_plan
from solver.analysis.scenarios import solve_scenarios
from solver.report.pages.analyses.no_regret import IN_SUMMARY
from solver.report.words.steps import advice_by_year
from solver.results.steps import Retrofitted, steps_of
from tests.district_studies import boilers, network, pumps, staged, town
from tests.futures import change
from tests.report.test_paper import chapters, village
from tests.support import findings_of, flat, row


def with_break_evens(found):
    return chapters(replace(found, break_evens=break_evens(found.plan, Batch())))


def with_scenarios(found):
    text = chapters(replace(found, scenarios=solve_scenarios(found.study, Batch(), found.plan)))
    return text["What could change the answer"] + text["Appendix"]


def test_one_plan_for_many_futures_is_not_called_the_cheapest_on_the_studys_figures(tmp_path):
    found = findings_of(tmp_path, village(), "Plants/Sun/Investment=5000")
    robust = robust_plan(found.study, Batch(), shown=True)
    assert robust.future("Base").plan.life_cycle_cost > 1.05 * found.plan.life_cycle_cost
    text = chapters(replace(found, robust=robust).in_future("Base"))
    assert "On the study's figures" in chapters(found)["Method and limits"]
    assert "On the study's figures" not in text["Method and limits"]
    assert "in any one future another plan may be cheaper" in text["Method and limits"]
    assert text["Recommendation"].index("life-cycle cost (kEUR)") < text["Recommendation"].index("is expected")


def test_the_networks_figures_are_not_told_as_the_whole_towns(tmp_path):
    sheets = town(boilers(), network(Investment=100), settings={"Heat peak": 2})
    text = chapters(findings_of(tmp_path, sheets | {"Heat load": flat(heat=1)["Heat load"]}))
    assert "heat a year to customers outside the districts" in text["The town today"]
    assert "Today the network's heat comes from Wood boiler (100%)" in text["The town today"]
    assert "coldest weather, outside the districts | 2 MW" in text["Assumptions and sources"]


def test_a_ban_that_costs_money_is_pointed_out(tmp_path):
    text = with_break_evens(findings_of(tmp_path, village(), "Plants/Sun/Decision=forbid"))["What was turned down"]
    assert "The study rules out Sun. Allowing it would save 1,190 kEUR." in text
    assert "bit by bit" not in text


def test_an_option_with_a_pace_says_why_its_extra_cost_may_be_too_low(tmp_path):
    sheets = town(boilers(), network(Investment=9000, Pace=5), settings=staged())
    text = with_break_evens(findings_of(tmp_path, sheets))["What was turned down"]
    assert "Network in Centre came closest" in text and "is here done at once" in text


def test_a_new_plant_is_told_from_the_one_that_exists_and_an_unchanged_plan_is_called_so(tmp_path):
    sheets = village(Futures=[])
    sheets["Plants"][2] |= row(Size=0.1)
    sheets["Scenarios"] = [
        change("Cheap", "Plants/Stove/Investment", 1),
        change("Idle", "Plants/Stove/Investment", 9999),
    ]
    text = with_scenarios(findings_of(tmp_path, sheets))
    assert "The plan builds Stove. The plan no longer builds Sun." in text and "| The plan is the same.\n" in text


def test_a_scenario_of_districts_is_told_by_their_main_heating(tmp_path):
    sheets = town(boilers(), network(Investment=100), pumps(Investment=100), settings=staged())
    sheets["Scenarios"] = [
        change("Dear wood", "Fuels/Wood/Price", 45),
        change("Slow", "Heating/Network/Max share", 80),
    ]
    text = with_scenarios(findings_of(tmp_path, sheets))
    assert "| The main heating changes to Pumps in Centre.\n" in text
    assert "| The main heating is as planned in every district.\n" in text


def test_a_measure_that_one_scenario_alone_allows_is_not_called_safe(tmp_path):
    sheets = village(Futures=[], Scenarios=[change("Allowed", "Plants/Sun/Decision", "optimise")])
    sheets["Plants"][1] |= row(Decision="forbid")
    assert "No measure is chosen in every case" in with_scenarios(findings_of(tmp_path, sheets))


def test_heating_for_a_few_homes_is_not_what_came_closest(tmp_path):
    sheets = town(boilers(), network(Investment=9000), pumps(Investment=4000, Max_share=5))
    text = with_break_evens(findings_of(tmp_path, sheets))["What was turned down"]
    assert "Network in Centre came closest" in text and "less than 10% of a district is left aside" in text
    assert text.index("Pumps in Centre |") < text.index("Network in Centre |")


def test_every_safe_measure_is_counted_and_the_cases_are_named(tmp_path):
    sheets, count = village(), IN_SUMMARY + 3
    sheets["Plants"][1:] = [row(f"Sun {n}", Type="heat source", Investment=9, Max_new_size=0.01) for n in range(count)]
    text = with_scenarios(findings_of(tmp_path, sheets))
    assert f"Sun 5 and {count - 6} more." in text and f"Sun {count - 1} | all" in text
    assert 'The cases are "Base" and "Dear"' in text


def test_a_retrofit_that_goes_on_is_done_on_a_further_share(tmp_path):
    sheets = village(
        Buildings=[row(Building="Flats", Part="Wall", Area=1000, Heated_by="district heat") | {"U-value": 1}],
        Retrofits=[row("Clad", Building="Flats", Part="Wall", Cost=1, Max_share=80, Pace=10) | {"New U-value": 0.2}],
    )
    sheets["Settings"] = flat(settings={"Format version": 2, **staged(10, "2026, 2031")})["Settings"]
    found = findings_of(tmp_path, sheets)
    steps = [step for stage in steps_of(found.plan) for step in stage if isinstance(step, Retrofitted)]
    assert [(step.share, step.further) for step in steps] == [(approx(0.5), False), (approx(0.3), True)]
    assert "Clad on a further 30% of the area" in " ".join(advice_by_year(found.plan).values())
    assert "Carry out Clad between 2026 and 2031." in chapters(found)["Recommendation"]
