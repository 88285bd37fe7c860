"""Slips in the Outlook: what is warned of, and which cell is blamed."""

import pytest

from solver import StudyError, read_study
from solver.warning_kinds import Kind
from tests.facts import blanks
from tests.support import course, flat, monthly, row, staged, write

BOILER = row("Boiler", Type="boiler", Fuel="Gas", Size=20, Investment=100, Life=20)


def study(folder, *outlook, plant=BOILER, settings=(), **sheets):
    settings = staged("2026, 2028, 2030", 6) | dict(settings)
    book = flat(
        heat=10, settings=settings, Plants=[plant], Fuels=[row("Gas", Price=40)], Outlook=list(outlook), **sheets
    )
    return read_study(write(folder / "study.xlsx", book))


def warned(found, kind):
    return [each for each in found.warnings if each.kind is kind]


@pytest.mark.parametrize(
    ("target", "values", "factor"),
    [
        ("Fuels/Gas/Price", {2026: 1, 2030: 1.5}, 1.5),
        ("Fuels/Gas/Price", {2030: 1.2}, 1.2),
        ("Heat load/*/Heat", {2026: 100, 2030: 90}, 0.9),
        ("Fuels/Gas/Price", {2026: "*1", 2030: "*1.5"}, None),
        ("Fuels/Gas/Price", {2026: 40, 2030: 1}, None),
        ("Fuels/Gas/Price", {2026: 100, 2030: 110}, None),
        ("Fuels/Gas/Price", {2030: 0}, None),
        ("Plants/Boiler/Availability", {2026: 1, 2030: 0.9}, None),
    ],
)
def test_an_index_without_its_star(tmp_path, target, values, factor):
    found = warned(study(tmp_path, course("Index", target, values)), Kind.OUTLOOK_INDEX)
    assert [blanks(each)["factor"] for each in found] == ([factor] if factor else [])


def test_a_heat_load_that_moves_without_its_peak(tmp_path):
    growth, peak = {2026: "*1", 2030: "*1.5"}, {"Heat peak": 15}
    load = course("Growth", "Heat load/*/Heat", growth)
    (warning,) = warned(study(tmp_path, load, settings=peak), Kind.HEAT_PEAK_LEFT)
    assert str(warning.place) == "Outlook!F2"
    assert blanks(warning) == {"name": "Growth", "share": 50, "year": 2030, "peak": 15}
    assert not warned(
        study(tmp_path, load, course("Peak", "Settings/Heat peak", growth), settings=peak), Kind.HEAT_PEAK_LEFT
    )
    assert not warned(study(tmp_path, load | {2030: "*1.05"}, settings=peak), Kind.HEAT_PEAK_LEFT)


def test_a_grant_that_comes_and_goes_between_two_stages(tmp_path):
    def grant(year):
        values = {year - 1: 0, year: 50, year + 1: 0}
        return warned(study(tmp_path, course("Grant", "Plants/Boiler/Grant", values)), Kind.COARSE_STAGES)

    assert blanks(grant(2027)[0]).items() >= {"farthest": 50, "year": 2027, "years": [2027]}.items()
    assert not grant(2028)


def test_the_wrong_value_that_was_typed_is_blamed_and_not_one_on_the_way_to_it(tmp_path):
    with pytest.raises(StudyError) as refused:
        study(tmp_path, course("Wear", "Plants/Boiler/Availability", {2026: 1, 2040: 90}))
    (error,) = (str(each) for each in refused.value.problems if each.severity == "error")
    assert error.startswith("Outlook!F2: Availability is 90,") and "type 0.9" in error


@pytest.mark.parametrize(("own", "later"), [("Good", 0.9), (0.9, "Good")])
def test_a_profile_that_any_stage_uses_is_used(tmp_path, own, later):
    moved = course("Wear", "Plants/Boiler/Efficiency", {2028: later})
    found = study(tmp_path, moved, plant=BOILER | row(Efficiency=own), Profiles=monthly(Good=0.95, Spare=0.5))
    assert [blanks(each)["name"] for each in warned(found, Kind.UNUSED_PROFILE)] == ["Spare"]


def test_a_warning_of_a_later_stage_names_its_year(tmp_path):
    at_first, later = (
        warned(study(tmp_path, course("Slip", "Fuels/Gas/Price", {year: 4e6})), Kind.UNUSUAL_VALUE)[0]
        for year in (2026, 2030)
    )
    assert (blanks(at_first).get("year"), blanks(later)["year"]) == (None, 2030)


def test_a_profile_that_only_a_scenario_names_is_used(tmp_path):
    worn = row(Scenario="Worn", Sheet="Plants", Row="Boiler", Column="Efficiency", Value="spare")
    assert not warned(study(tmp_path, Profiles=monthly(Spare=0.5), Scenarios=[worn]), Kind.UNUSED_PROFILE)


def test_the_outlook_cannot_change_what_doing_nothing_is(tmp_path):
    with pytest.raises(StudyError, match="cannot change Compare with"):
        study(tmp_path, course("Other", "Settings/Compare with", {2028: "Dear"}))
