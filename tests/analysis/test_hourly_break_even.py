"""The proven intervals, against the whole model solved with no gap to speak of."""

import pytest
from pytest import approx

from solver import Control, read_study, solve
from solver.analysis.batch import Batch
from solver.analysis.break_even import break_evens
from solver.analysis.break_even_verdicts import Kind, verdict_of
from solver.analysis.thresholds import with_investment
from solver.engine import direct
from solver.engine.decompose import joins
from solver.model.offers import Offers
from solver.report.pages.analyses.break_even import break_even_section
from tests.support import hourly, random_study, row, solved, staged, write


def least_cost(study, measure, factor, least, most=float("inf"), quoted=False):
    """With the price changed in the study itself, and so much of the row taken."""
    offers = Offers(with_investment(study, measure, factor, quoted=quoted), [measure])
    program = offers.taking(offers.ruling_out([]), measure, least, most).of(offers.program)
    return direct.solve(program, "HiGHS", 1e-7, Control()).objective


def check(plan):
    found, study = break_evens(plan, Batch()), plan.study
    assert [each.row for each in found] == list(study.measures) and not any(each.failure for each in found)
    checked = 0
    for each in found:
        out = least_cost(study, each.row, 1.0, 0.0, 0.0)
        assert (each.cost_out is None) == (out == float("inf"))
        for at, quoted in ((each.net, False), (each.quoted, True)):
            if at is None or at.factor is None:
                continue
            name, slack, least = (each.row.name, quoted), 3e-7 * abs(out), at.smallest or 1e-3
            assert at.factor - at.accuracy - 1e-9 <= at.at_least <= at.at_most <= at.factor + at.accuracy + 1e-9
            assert least_cost(study, each.row, at.at_most + 1e-4, least, quoted=quoted) >= out - slack, name
            if at.at_least:
                assert least_cost(study, each.row, at.at_least * 0.9999, least, quoted=quoted) <= out + slack, name
                checked += 1
    assert checked >= 2
    return found


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "hours"), [(2, 48), (0, 48)])
def test_the_interval_holds_the_factor_of_the_whole_model(tmp_path, monkeypatch, seed, hours):
    monkeypatch.setattr(joins, "PERIOD_HOURS", 24)
    check(solved(tmp_path, random_study(seed, hours)))


@pytest.mark.slow
def test_with_nothing_to_switch_the_interval_is_narrow(tmp_path):
    plan = solved(tmp_path, random_study(1, 72, on_off=False), "Settings/Gap=0.02")
    found = check(plan)
    assert all(each.accuracy < 0.1 * max(each.factor, 1) for each in found if each.factor)
    assert "At most" in [heading.name for heading in break_even_section(plan, found).blocks[0].headings]


@pytest.mark.slow
def test_forced_and_forbidden_rows_and_avoided_cost(tmp_path):
    changes = ["Storage/*/Decision=forbid", "Retrofits/*/Avoided cost=5"]
    study = read_study(write(tmp_path / "study.xlsx", random_study(4, 48, on_off=False)), changes)
    found = check(solve(study.with_row(study.retrofits[0], decision="force")))
    assert found[0].quoted and found[0].chosen and not found[-1].chosen


@pytest.mark.slow
def test_under_an_investment_limit(tmp_path):
    sheets = random_study(0, 48, on_off=False)
    limit = solved(tmp_path, sheets, "Settings/Heat peak=").investment / 2
    check(solved(tmp_path, sheets, "Settings/Heat peak=", f"Settings/Investment limit={limit:.0f}"))


@pytest.mark.slow
def test_in_a_pathway(tmp_path):
    sheets = random_study(2, 48, on_off=False)
    sheets["Settings"] |= staged("2030, 2040", 20)
    assert any(each.year for each in check(solved(tmp_path, sheets)))


def sunny(folder):
    plants = [
        row("Needed", Type="boiler", Fuel="Gas", Investment=1),
        row("Useless", Type="generator", Running_cost=999, Investment=1),
        row("Sun", Type="heat source", Investment=100, Max_new_size=2),
    ]
    sheets = hourly({"Heat": [10] * 48, "Electricity": [0] * 48, "Price": [50] * 48})
    sheets["Settings"] |= {"Discount rate": 0, "Project life": 1, "Gap": 0.5}
    return solved(folder, sheets | {"Fuels": [row("Gas", Price=30)], "Plants": plants})


def test_always_never_and_a_factor_by_hand(tmp_path):
    needed, useless, sun = break_evens(sunny(tmp_path), Batch())
    assert (verdict_of(needed).kind, verdict_of(useless).kind) == (Kind.NEEDED, Kind.NEVER)
    assert sun.factor == approx((30 * 8.76 + 1) / 100, rel=1e-4) and sun.smallest == 0.02


def test_stop_keeps_the_rows_that_are_finished(tmp_path):
    control = Control(on_log=lambda _: control.stop())
    assert [each.row.name for each in break_evens(sunny(tmp_path), Batch(control))] == ["Needed"]
