import json
from datetime import date, datetime

import holidays
import pytest

from solver import read_study
from solver.cli.run import run_command
from solver.study.timeline.holiday_calendars import holidays_in, holidays_lacking
from solver.study.timeline.holiday_list import holidays_used
from solver.warning_kinds import Kind
from tests.support import hourly, row, write

SWEDEN_2024 = "01-01 01-06 03-29 03-31 04-01 05-01 05-09 05-19 06-06 06-22 11-02 12-25 12-26"


def days(code):
    return " ".join(f"{day:%m-%d}" for day in holidays_in(code, {2024}))


def christmas(folder, rule="excluded"):
    rules = [row(Period="High", Weekdays="Mon-Fri", Holidays=rule), row(Period="Low")]
    settings = {"Holidays": "SE, 24 Dec, 25 Dec"}
    return write(folder / "a.xlsx", hourly({"Heat": [1] * 168}, datetime(2024, 12, 23), settings, Period_rules=rules))


@pytest.mark.parametrize("language", ["sv_SE", "uk", "C"])
def test_sweden_has_its_thirteen_named_holidays_in_any_language(monkeypatch, language):
    monkeypatch.setenv("LANGUAGE", language)
    assert days("se") == SWEDEN_2024


def test_sundays_and_eves_stay_out_where_the_library_counts_them(monkeypatch):
    generous = holidays.Sweden(years=2024, include_sundays=True, language="en_US")
    generous.update({date(2024, 6, 21): "Midsummer Eve", date(2024, 12, 24): "Christmas Eve"})
    monkeypatch.setattr(holidays, "country_holidays", lambda *_, **__: generous)
    assert len(generous) > 60 and days("SE") == SWEDEN_2024


def test_an_eve_counts_only_where_it_is_a_public_holiday_by_law():
    assert [code for code in ("SE", "FI", "IS", "DK", "CZ", "EE") if "12-24" in days(code)] == ["CZ", "EE"]


def test_the_periods_command_lists_the_days_used(tmp_path, capsys):
    path = str(christmas(tmp_path))
    assert run_command(["periods", path]) == 0
    assert capsys.readouterr().out.splitlines()[:4] == [
        "Filled in Period: High 48 h, Low 120 h.",
        "Holidays used:",
        "  Tue 24 Dec 2024: Named in the setting Holidays",
        "  Wed 25 Dec 2024: Christmas Day",
    ]
    assert run_command(["periods", path, "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert answer["hours"] == {"High": 48, "Low": 120}
    assert [each["date"] for each in answer["holidays"]] == ["2024-12-24", "2024-12-25", "2024-12-26"]


def test_a_study_lists_holidays_only_if_a_rule_goes_by_them(tmp_path, malmo):
    assert [day.day for day in holidays_used(read_study(christmas(tmp_path)))] == [24, 25, 26]
    assert [day.day for day in holidays_used(read_study(christmas(tmp_path), ["Settings/Holidays=SE"]))] == [25, 26]
    assert holidays_used(read_study(christmas(tmp_path, "included"))) == holidays_used(malmo) == {}


def lacking(tmp_path, code):
    study = read_study(christmas(tmp_path), [f"Settings/Holidays={code}"])
    return [each for each in study.warnings if each.kind is Kind.HOLIDAYS_LACKING]


def test_a_country_without_a_day_that_most_of_its_regions_have_says_so(tmp_path):
    [warning] = lacking(tmp_path, "GB")
    assert warning.place.sheet == "Settings" and "Easter Monday" in warning.message and "GB-ENG" in warning.message
    assert "04-01" in days("GB-ENG")
    assert [code for code in ("GB-ENG", "SE", "DE", "FI", "CH") if lacking(tmp_path, code)] == ["CH"]


def test_a_year_that_the_calendar_does_not_cover_says_so():
    assert "2101" in str(holidays_lacking("SE, 24 Dec", {2100, 2101})[0])
    assert holidays_lacking("SE", {2100}) == []
