import pytest

from solver import read_study
from solver.report.words.changes import change_text
from solver.results.change_meanings import Effect, meaning_of
from solver.study import changeable_cells
from solver.study.changes import Change
from tests.support import hourly, row, small_town, write

WORDS = {
    "Tariff/*/*=*1.5": "electricity 50% dearer",
    "tariff/Jan/Day=0.8": "electricity at 0.8 SEK/kWh in the period Day in January",
    "Fuels/gas/Price=*2": "Gas twice as dear",
    "Fuels/*/Price=*0.9": "every fuel 10% cheaper",
    "Fuels/Gas/Price=60 EUR/MWh": "Gas at 60 EUR/MWh",
    "Fuels/Gas/Price=Spot": 'Gas following the profile "Spot"',
    "Fuels/Gas/CO2=200": "the CO2 factor of Gas at 200 kg/MWh",
    "Plants/Pump/Investment=*0.8": "Pump 20% cheaper to build",
    "Plants/Pump/Investment=": "Pump not on offer",
    "Plants/Pump/Decision=forbid": "Pump ruled out",
    "Plants/Pump/Efficiency=3.5": "the efficiency of Pump at 3.5",
    "Plants/Wood/Last year=2035": "the last year of Wood set to 2035",
    "Plants/Wood/May close=yes": "Wood may close",
    "Plants/Wood/Fuel=Gas": "the fuel of Wood set to Gas",
    "Buildings/Flats: Attic/U-value=*1.1": "the U-value of Flats: Attic 10% higher",
    "Demand charges/*/Charge=*3": "every demand charge 3 times as high",
    "Heat load/*/Heat=*1.1": "the heat load 10% higher",
    "Settings/Discount rate=2": "the discount rate at 2%",
    "Settings/CO2 cap=": "no CO2 cap",
    "Settings/Heat dumping=yes": "heat may be dumped",
    "Fuels/Coal/Price=1": "Fuels/Coal/Price=1",
    "nonsense": "nonsense",
    "Plants/Pump/Decision=force": "Pump forced",
    "Plants/*/Decision=optimize": "every plant free to be chosen",
    "Plants/Wood/Decision=forbid": "no new Wood",
    "Settings/Heat dumping=no": "no heat may be dumped",
    "Settings/Hourly sheet=Other": 'the hours of the sheet "Other"',
    "Fuels/Gas/Price=": "the price of Gas left blank",
}


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    return read_study(write(tmp_path_factory.mktemp("town") / "town.xlsx", small_town()))


@pytest.mark.parametrize(("change", "words"), WORDS.items())
def test_a_change_reads_as_words(town, change, words):
    assert change_text(town, change) == words


def test_each_effect_is_worded_above_and_has_a_form_that_opens_a_sentence(town):
    known = {change: found.effect for change in WORDS if (found := meaning_of(town, change))}
    assert set(known.values()) == set(Effect)
    for change in known:
        assert change_text(town, change, opening=True) == WORDS[change][0].upper() + WORDS[change][1:]


def test_every_cell_that_can_be_picked_reads_without_syntax(town):
    for sheet in changeable_cells.sheets_in_use(town):
        columns = changeable_cells.columns_of(town, sheet, numbers_only=True)
        for name in changeable_cells.rows_of(town, sheet)[:2] if columns else ():
            for column in columns:
                assert not set("*=/") & set(change_text(town, Change(sheet.name, name, column, "*1.2")))


def test_changes_of_hours_and_of_the_outlook(tmp_path):
    outlook = [row("Heat path", Sheet="Hourly", Row="*", Column="Heat") | {2031: "*1.1"}]
    settings = {"Format version": 2, "Stages": "2030, 2031", "Project life": 2}
    study = read_study(
        write(
            tmp_path / "a.xlsx",
            hourly({"Price": [1] * 24}, settings=settings, Outlook=outlook)
            | {"Hourly 2": hourly({"Price": [2] * 24})["Hourly"]},
        ),
        ["Hourly/*/Heat=0"],
    )
    assert change_text(study, "Hourly/*/Price=*0.5") == "electricity 50% cheaper"
    assert change_text(study, "Outlook/Heat path/2031=*1.2") == "the outlook for Heat path in 2031 20% higher"
    assert change_text(study, "Settings/Hourly sheet=Hourly 2") == 'the hours of the sheet "Hourly 2"'
