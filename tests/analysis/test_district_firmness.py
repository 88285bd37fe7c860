"""How firm a verdict is. A year of gas costs 438,000, of heat pumps 219,000 and of district heat 175,200."""

from dataclasses import replace

import pytest
from pytest import approx

from solver.analysis.batch import Batch
from solver.analysis.firmness import firmness
from solver.analysis.optimum import run_model
from solver.engine.control import Control
from solver.errors import StudyError
from solver.workbook.results.codec import decode, encode
from tests.district_studies import BOILER, boilers, district, network, pumps, staged, town
from tests.support import hourly, row, solved


def firm(folder, *heating, **more):
    (found,) = firmness(solved(folder, town(*heating, **more)), Batch())
    return found


def test_a_connected_district_turns_when_the_pipes_eat_the_saving(tmp_path):
    found = firm(tmp_path, boilers(), network(Fixed_investment=100_000))
    assert (found.extra_cost, found.turn.factor, found.too_close) == (approx(162_800), approx(2.628), False)
    assert (found.instead.name, found.turn.to.name, found.turn.cost) == ("Centre: Boilers", "Centre: Boilers", 100_000)
    assert decode(encode(found)) == found


def test_the_turn_takes_one_solve_beyond_the_plan_with_another_option(tmp_path, monkeypatch):
    runs = []
    plan = solved(tmp_path, town(boilers(), network(Fixed_investment=100_000)))
    monkeypatch.setattr("solver.analysis.optimum.run_model", lambda *given: runs.append(given) or run_model(*given))
    (found,) = firmness(plan, Batch())
    assert (found.turn.factor, len(runs)) == (approx(2.628), 2)


def test_todays_heating_is_really_excluded_from_the_last_stage(tmp_path):
    """The boilers may serve ten of the twenty years, and the pumps cost 100,000 a year more."""
    found = firm(tmp_path, boilers(), pumps(Efficiency=2, Running_cost=100_000 / 8760), settings=staged())
    assert (found.option.name, found.instead.name) == ("Centre: Boilers", "Centre: Pumps")
    assert (found.extra_cost, found.turn.kind) == (approx(1_000_000), "no pipes")


def test_a_district_with_no_other_way_says_so(tmp_path):
    found = firm(tmp_path, network(Today=100, Fixed_investment=1000))
    assert (found.extra_cost, found.too_close, found.turn.kind) == (None, False, "never")
    assert (found.option.name, found.instead, found.failure) == ("Centre: Network", None, "")


def test_cheaper_pipes_turn_it_or_never_do(tmp_path):
    heating = boilers(), pumps(), network(Fixed_investment=100_000)
    found = firm(tmp_path, *heating)
    assert (found.turn.factor, found.turn.to.name) == (approx(0.438), "Centre: Network")
    turn = firm(tmp_path, *heating, price=40).turn
    assert (turn.kind, turn.column) == ("never", "Fixed investment")


def test_without_mains_the_price_per_kw_is_the_pipe_cost(tmp_path):
    found = firm(tmp_path, boilers(), network(Investment=100))
    assert (found.turn.column, found.turn.factor) == ("Investment", approx(262_800 / 175_000))


def test_dearer_pipes_are_first_laid_later_and_only_then_not_at_all(tmp_path):
    """Laid in 2030 they cost 2,000,000 and save 262,800 + 700,800 a year; in 2040, half of that and save 700,800."""
    dear_gas = [{"Name": "Gas", "Sheet": "Fuels", "Row": "Gas", "Column": "Price", "2030": 50, "2040": 100}]
    more = {"settings": staged(stages="2030, 2040"), "Outlook": dear_gas}
    assert firm(tmp_path, boilers(), network(Fixed_investment=2e6), **more).turn.factor == approx(7.008)


def test_an_investment_limit_turns_it_sooner(tmp_path):
    found = firm(tmp_path, boilers(), network(Fixed_investment=100_000), settings={"Investment limit": 150_000})
    assert found.turn.factor == approx(1.5, abs=0.005)


def test_a_tie_or_a_difference_inside_the_gap_is_too_close_to_call(tmp_path):
    assert firm(tmp_path, boilers(), pumps(), network(Fixed_investment=43_800)).too_close
    plan = solved(tmp_path, town(boilers(), pumps(), network(Fixed_investment=43_000)))
    assert not firmness(plan, Batch())[0].too_close
    unproven = replace(plan, life_cycle_cost=plan.life_cycle_cost + 1000)
    (found,) = firmness(unproven, Batch())
    assert (found.too_close, found.option.name, found.instead.name) == (True, "Centre: Network", "Centre: Pumps")


def test_a_forced_option_shows_what_forcing_costs(tmp_path):
    found = firm(tmp_path, boilers(), network(Fixed_investment=300_000, Decision="force"))
    assert (found.extra_cost, found.turn.kind) == (approx(-37_200), "forced")
    assert found.instead.name == "Centre: Boilers"


def test_the_other_districts_are_planned_anew(tmp_path):
    """The boiler can serve only one, so the other takes its place."""
    districts = [district(Mains=10_000), district("Edge", Mains=30_000)]
    sheets = town(boilers(), network(Fixed_investment="Mains"), Districts=districts, Plants=[BOILER | row(Size=1)])
    plan = solved(tmp_path, sheets)
    (centre,) = firmness(plan, Batch(), ["centre"])
    assert (centre.extra_cost, centre.turn.factor) == approx((20_000, 3))
    with pytest.raises(StudyError, match='has no "Nowhere"'):
        firmness(plan, Batch(), ["Nowhere"])


def test_stop_keeps_what_is_finished_and_the_next_run_goes_on_from_there(tmp_path):
    districts = [district(f"Area {number}") for number in range(8)]
    plan = solved(tmp_path, town(boilers(), pumps(), Districts=districts))
    control = Control(on_progress=lambda progress: progress.done and control.stop())
    some = firmness(plan, Batch(control))
    assert some and all(each.extra_cost == approx(219_000) for each in some)
    every = firmness(plan, Batch(), known=some)
    assert len(every) == 8 and all(any(each is kept for each in every) for kept in some)


def test_hourly(tmp_path):
    sheets = hourly({"Outdoor temperature": [-4, 6] * 24, "Price": [100] * 48}, settings={"Format version": 2})
    rows = town(boilers(), pumps(), network(Fixed_investment=10_000))
    sheets |= {name: rows[name] for name in ("Fuels", "Plants", "Districts", "Heating")}
    (found,) = firmness(solved(tmp_path, sheets), Batch())
    assert (found.extra_cost, found.turn.factor) == approx((33_800, 4.38), rel=1e-4)


@pytest.mark.parametrize("third", [[], [boilers(Name="New boilers", Today=0, Investment=0)]])
def test_a_rival_with_a_max_share_takes_what_it_may_and_the_main_option_keeps_the_rest(tmp_path, third):
    """On 70% the network saves 30,660, which is 1,340 short of its mains."""
    found = firm(tmp_path, pumps(Today=100), network(Max_share=70, Fixed_investment=32_000), *third)
    assert (found.instead.name, found.extra_cost) == ("Centre: Network", approx(1340))
    assert (found.share, found.kept, found.turn.factor) == approx((0.7, 0.3, 30_660 / 32_000))


def test_so_does_a_rival_with_a_pace(tmp_path):
    """Connecting 40% in 2030 and 40% in 2040 saves 43,800 × (4 + 8) years."""
    heating = pumps(Today=100), network(Pace=4, Fixed_investment=600_000)
    found = firm(tmp_path, *heating, settings=staged(stages="2030, 2040"))
    assert (found.share, found.extra_cost) == approx((0.8, 600_000 - 525_600))


def test_a_rival_whose_plant_is_too_small_need_only_be_ahead(tmp_path):
    found = firm(tmp_path, pumps(Today=100), network(Fixed_investment=30_000), Plants=[BOILER | row(Size=0.6)])
    assert (found.share, found.extra_cost) == approx((0.6, 30_000 - 0.6 * 43_800))


def test_a_rival_that_can_never_be_the_larger_is_none(tmp_path):
    assert firm(tmp_path, pumps(Today=100), network(Max_share=40)).extra_cost is None
