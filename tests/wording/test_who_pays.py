"""What the page and the chapter Who pays say."""

from pytest import approx

from solver.report.blocks import Table, Text
from solver.report.pages.accounts.page import who_pays_section
from solver.report.payloads.today import today_json
from tests.district_studies import boilers, district, network, pumps, town
from tests.report.test_paper import chapters, village
from tests.support import findings_of, flat, row

HOME = {"Format version": 3, "Home heat use": 17.52, "Project life": 10}


def page(findings):
    blocks = who_pays_section(findings).blocks
    words = " ".join(block.text for block in blocks if isinstance(block, Text))
    return words, {block.title: block for block in blocks if isinstance(block, Table)}


def dear_network(**more):
    heating = boilers(), network(Investment=1000, Fixed_investment=876_000, Grant=10, Decision="force")
    return town(*heating, settings=HOME | {"Heat tariff": 40}, **more)


def test_a_study_without_districts_gets_the_utilitys_part_alone(tmp_path):
    found = findings_of(tmp_path, village())  # half the heat is gas at 50, and the sun costs a million in 10 years
    for text, debt in ((page(found)[0], "1,000.0"), (chapters(found)["Who pays"], "1,000")):
        assert "A tariff of 36.4 EUR/MWh covers the utility's cost. Doing nothing would need 50.0 EUR/MWh." in text
        assert f"invests {debt} kEUR. Its debt is deepest at the start, at {debt} kEUR." in text
        assert "home" not in text and "join" not in text
    assert "homes" not in today_json(found)["who_pays"]


def test_the_answers_for_a_district_whose_homes_would_rather_not(tmp_path):
    found = findings_of(tmp_path, dear_network())
    for text, gain in ((page(found)[0], "963.6"), (chapters(found)["Who pays"], "964")):
        assert "A typical home pays 1,020 EUR a year for heat with the plan, against 876 EUR today." in text
        assert "paying off 3,150 EUR" in text and f"own tariff it gains {gain} kEUR" in text
        assert "A home pays 140 EUR a year more, and a grant of 1,400 EUR would make up for it." in text
        assert "Centre pays for its heat and pipes once 45% of it is connected; the plan has 100%." in text
        assert "goes from 29.0 EUR/MWh to about 38.0 EUR/MWh" in text
    payers = {line[0]: round(line[2], 1) for line in page(found)[1]["What each pays"].rows}
    assert payers == {"The utility": -963.6, "Owners": 1575 + 3504, "Givers of grants": 262.6, "Total": 4378}
    assert today_json(found)["who_pays"]["must_connect"][0]["own_tariff"] == approx(29)


def test_a_network_that_pays_at_no_tariff_is_called_so(tmp_path):
    changes = "Heating/Network/Investment=1500", "Settings/Heat tariff=25"
    text = page(findings_of(tmp_path, dear_network(), *changes))[0]
    assert "the customers in Centre pay less than their heat and pipes cost" in text and "it loses" in text
    assert "In Centre, the network does not pay even at the highest tariff that a home would accept." in text


def test_with_no_heat_sold_there_is_no_tariff(tmp_path):
    engine = row("Sun", Type="generator", Investment=100, Max_new_size=1)
    for sheets in (town(boilers(), network(Investment=9e4), pumps()), flat(power=1, Plants=[engine])):
        found = findings_of(tmp_path, sheets)
        assert "The utility sells no heat" in chapters(found)["Who pays"] and "covers" not in page(found)[0]


def test_the_chapter_stays_short_with_many_districts(tmp_path):
    districts = [district(f"Area {number}", Heat_use=1 + number / 100) for number in range(40)]
    found = findings_of(tmp_path, dear_network(Districts=districts), "Settings/Stages=2030, 2035")
    text = chapters(found)["Who pays"]
    assert text.count("10 largest of 40") == 1 and "Area 39 |" in text and "Area 29 |" not in text
    assert len(text.splitlines()) < 45 and len(page(found)[1]["What heat costs a typical home"].rows) == 40
    assert len(page(found)[1]["Who pays for each measure"].rows) == 3
