"""Past a limit, that alone is said. Within the limits, checking is bounded and can be stopped."""

import pytest

from solver import NoPlanError, StudyError, read_study
from solver.study import heating_rows, scenarios
from solver.study.checks.review import all_problems
from solver.study.futures import futures_of
from solver.tables import limits
from solver.warning_kinds import Kind
from tests.facts import blanks
from tests.support import flat, row, small_town, staged, write


def many_districts(folder, count, options, **sheets):
    heating = [row(f"Way {n}", District="*", Fuel="Gas", Today=100 * (n == 0), Investment=90) for n in range(options)]
    heating.append(row("Way 1", District="D0", Investment=80))  # it overrides, and so adds no row
    districts = [row(f"D{n}", Heat_use=1) for n in range(count)]
    town = flat(settings=staged(None, 1), Fuels=[row("Gas", Price=40)], Districts=districts, Heating=heating)
    return read_study(write(folder / "study.xlsx", town | sheets))


def test_rows_made_from_a_star_count_before_they_are_made(tmp_path, monkeypatch):
    assert len(many_districts(tmp_path, 1000, 5).heating) == limits.DISTRICT_ROWS
    monkeypatch.setattr(heating_rows, "_made_rows", None)
    with pytest.raises(StudyError) as refused:
        many_districts(tmp_path, 1000, 6, Fuels=[row("Gas", Price="?")])
    (problem,) = refused.value.problems
    assert str(problem).startswith("Heating!B7: Heating comes to 6,000 rows") and "limit is 5,000" in problem.message


def test_a_sheet_past_its_limit_is_told_of_alone(tmp_path):
    town = small_town()
    town["Fuels"] += [{"Name": f"F{n}", "Price (SEK/MWh)": 300} for n in range(limits.NAMED_ROWS)]
    with pytest.raises(StudyError) as refused:
        read_study(write(tmp_path / "study.xlsx", town))
    assert [str(each.place) for each in refused.value.problems] == ["Fuels!A502"]


def many_scenarios(folder, *last):
    town = small_town()
    town["Settings"]["Format version"] = 2
    changes = [("Fuels", "Gas", "Price", 300 + n) for n in range(20 - len(last))] + list(last)
    headers = ("Scenario", "Sheet", "Row", "Column", "Value")
    town["Scenarios"] = [dict(zip(headers, (f"S{n}", *each), strict=True)) for n, each in enumerate(changes)]
    town["Futures"] = [row(Scenario=f"S{n}", Probability=5) for n in range(20)]
    return read_study(write(folder / "study.xlsx", town))


def test_of_very_many_scenarios_some_are_checked_only_cell_by_cell(tmp_path, monkeypatch):
    study = many_scenarios(
        tmp_path,
        ("Plants", "Wood", "Efficiency", "COP"),
        ("Plants", "Wood", "Upkeep", -4),
        ("Tariff", "Jan", "Dya", 1),
        ("Plants", "Wood", "Size", 4),
    )
    errors = ["Scenarios!E18", "Scenarios!E19", "Scenarios!D20", "Scenarios!D21"]
    assert [str(each.place) for each in all_problems(study)] == errors
    built, study_of = [], scenarios.study_of
    monkeypatch.setattr(scenarios, "study_of", lambda *given, **named: built.append(1) or study_of(*given, **named))
    monkeypatch.setattr(limits, "ROWS_CHECKED", 1)
    *found, warning = all_problems(study)
    assert [str(each.place) for each in found] == errors and warning.kind is Kind.PARTLY_CHECKED
    assert blanks(warning) == {"count": 8}
    assert len(built) == 2 * limits.SCENARIOS_CHECKED  # as scenarios, and as futures


def test_reading_the_futures_can_be_stopped(tmp_path):
    answers = iter([False, False, True])
    with pytest.raises(NoPlanError) as stopped:
        futures_of(many_scenarios(tmp_path), lambda: next(answers))
    assert stopped.value.status == "stopped"
