"""The catalogue's rows: against figures read off the sources' own sheets, and in real workbooks."""

from argparse import ArgumentParser
from dataclasses import replace

import openpyxl
import pytest

from solver import read_study, solve
from solver.catalogue.adding import add_entry, terms_of
from solver.catalogue.entries import buildings_from, entries, entry_named
from solver.catalogue.rows import needs_format_2, rows_for
from solver.catalogue.terms import Choice, MissingAnswerError, Terms, price_years, steady_index
from solver.cli.catalogue import add_catalogue_arguments, catalogue
from solver.errors import StudyError
from solver.study.provenance.names import NAMES, PLAIN_NAMES, SOURCES
from solver.study.temperatures import Temperatures
from solver.warning_kinds import Kind
from solver.workbook.inputs.read import open_draft
from tests.support import flat, hourly, monthly, row, write

AS_IS = dict.fromkeys(price_years(), 1.0)
EUROS = Terms(currency="EUR", start_year=2020, price_index=AS_IS)
HERE = Choice(place="Old town", floor_area=10_000, mains_m=2000)


def first(key, terms=EUROS, choice=HERE):
    return rows_for(entry_named(key), terms, choice)[0]


def add(path, key, choice=HERE, **answers):
    terms = terms_of(open_draft(path)[0], price_index=AS_IS, **answers)
    return add_entry(path, entry_named(key), terms, choice)


def run(*words):
    add_catalogue_arguments(parser := ArgumentParser())
    return catalogue(parser.parse_args(list(map(str, words))))


@pytest.mark.parametrize(
    ("key", "expected"),
    [
        ("air-heat-pump-3", {"Investment": 950, "Upkeep": 2, "Running cost": 2.19, "Efficiency": 3.4, "Life": 25}),
        # Per MW of electricity, not the 1.05 MEUR per MW of fuel; and the year's mean, not the name plate.
        ("chip-chp-medium", {"Investment": 3540, "Efficiency": 0.2823 + 0.8272, "Heat per electricity": 2.93}),
        ("gas-engine", {"Efficiency": 0.45 + 0.45 / 0.95, "Heat per electricity": 1 / 0.95}),
        ("combined-cycle-extraction", {"Efficiency": 0.56, "Heat per electricity": 1 / 1.8, "Power loss": 0.15}),
        ("solar-heat", {"Investment": (187 - 250_000 / 13_000) / 0.7, "Fixed investment": 250_000}),
        ("solar-park", {"Investment": 450, "Upkeep": 9}),
        (
            "tank",
            {
                "Investment": 2.965 * 0.53,
                "Fixed investment": 2965 * 175 * 0.47,
                "Loss": 0.1857 / 24,
                "Hours to fill": 175 / 2.9,
            },
        ),
        ("pit", {"Investment": 0.3796, "Fixed investment": 900_000, "Loss": 100 * 0.08 / 55 / 24, "Upkeep": 0.003}),
        ("battery-4h", {"Investment": 132 + 100 + 270 / 4, "Efficiency": 0.91}),
        # The same house of 7 kW, though its gas boiler has 14.
        ("houses-gas-boiler", {"Investment": 3900 / 7, "Upkeep": 191.6 / 7}),
        ("houses-air-heat-pump", {"Investment": 10_950 / 7, "Efficiency": 3.15}),
        ("flats-district-heat", {"Investment": (16_560 + 4000) / 320, "Fixed investment": 2000 * 581.0}),
        # What the footnotes say.
        ("sea-heat-pump", {"Investment": 1000}),
        ("sea-heat-pump-station", {"Investment": 480}),
        ("houses-pellet-boiler", {"Investment": (4864 + 6000) / 7}),
        ("electric-boiler-large", {"Investment": 70, "Min new size": 10}),
        ("geothermal-2000", {"Fixed investment": 2_250_000}),
        ("chip-boiler-village", {"Investment": 1100, "Efficiency": 0.89, "Min new size": 0.3}),
        ("wall-insulation", {"Cost": 70.34, "Cost per metre": 236, "Life": 40}),
        ("natural-gas", {"CO2": 56_100 * 0.0036}),
        ("de-houses-1958-1968", {"Area": 13_940, "U-value": 0.8}),
        ("de-flats-1949-1957", {"U-value": 1.08}),
    ],
)
def test_figures_are_the_sources(key, expected):
    cells = first(key).cells
    assert {name: cells[name] for name in expected} == pytest.approx(expected, rel=1e-3)


def test_every_row_says_where_it_is_from():
    assert sum(entry.sheet in ("Plants", "Storage") and bool(entry.source) for entry in entries()) >= 25
    for entry in entries():
        for made in rows_for(entry, replace(EUROS, stages=(2020, 2040)), HERE):
            assert made.sheet == "Outlook" or made.key.figures, entry.key
        made = first(entry.key)
        assert not entry.source or SOURCES[entry.source] in made.note
        assert not entry.price_year or f"{entry.price_year} EUR" in made.note
        assert bool(made.placeholders) == bool(entry.placeholders or entry.local)


def test_plant_comes_in_sizes_that_are_sold():
    for entry in (entry for entry in entries() if entry.sheet in ("Plants", "Storage")):
        cells = first(entry.key).cells
        assert cells.get("Min new size") or cells.get("Fixed investment"), entry.key


def test_a_steam_or_orc_chp_has_a_bypass_and_an_engine_none():
    assert [first(key).cells.get("Bypass") for key in ("chip-chp-small", "waste-chp", "gas-engine")] == [
        "yes",
        "yes",
        None,
    ]


def test_the_misprint_in_a_blocks_upkeep_is_not_followed():
    upkeep = entry_named("flats-gas-boiler").figures["Upkeep"]
    assert upkeep.at(2050) == upkeep.at(2040) == pytest.approx(627.8 / 320, rel=1e-3)


def test_a_hot_network_lowers_cops_and_efficiencies_and_the_sources_own_does_not():
    def made(key, *temperatures):
        return first(key, replace(EUROS, outdoor=True, network=Temperatures(*temperatures))).cells

    rated, hot = made("air-heat-pump-3", 70, 70, 35), made("air-heat-pump-3", 90, 90, 55)
    assert rated["Carnot share"] / 100 * 343.15 / 71 == pytest.approx(3.1, rel=1e-3)
    # The water is 20 K warmer, at 345.4 K, and each degree takes twice what the ideal pump would need.
    assert hot["Carnot share"] / 100 * 363.15 / 91 == pytest.approx(1 / (1 / 3.1 + 2 * 20 / 345.4), rel=1e-3)
    assert (rated["Investment"], hot["Investment"], hot["Supply temperature"]) == (950, 1045, "Network temperature")
    sea = made("sea-heat-pump", 80, 80, 40)
    assert sea["Carnot share"] / 100 * 353.15 / (80 - sea["Source temperature"]) == pytest.approx(3.7, rel=1e-3)
    chips = [made("chip-boiler-small", 90, 80, back)["Efficiency"] for back in (35, 40, 52.5, 70)]
    assert chips == pytest.approx([1.14, 1.14, 1.015, 0.89], rel=1e-3)
    wet, dry = (made("chip-chp-small", 90, 80, back) for back in (40, 70))
    power = [each["Efficiency"] / (1 + each["Heat per electricity"]) for each in (wet, dry)]
    assert power == pytest.approx([0.1393] * 2, rel=1e-3) and dry["Efficiency"] == pytest.approx(0.869, abs=1e-3)


def test_money_is_converted_and_the_note_says_how():
    terms = Terms(currency="SEK", start_year=2025, exchange_rate=10, price_index={2015: 1.2})
    made = first("air-heat-pump-3", terms)
    assert (made.cells["Investment"], made.cells["Efficiency"]) == (11_400, 3.5)
    assert "Investment 11,400 (9,120 to 17,160)" in made.note
    assert "2015 EUR × a price index of 1.2 × 10 SEK per EUR" in made.note
    assert first("natural-gas", terms).cells["Price"] == 450
    assert steady_index(10, 2022)[2020] == 1.21


@pytest.mark.parametrize(
    ("key", "terms", "answer"),
    [
        ("tank", replace(EUROS, currency="SEK"), "exchange_rate"),
        ("tank", replace(EUROS, currency=""), "exchange_rate"),
        ("tank", replace(EUROS, price_index={2020: 1}), "price_index"),
        ("triple-glazing", EUROS, "place"),
        ("dk-flats-1961-1972", EUROS, "floor_area"),
    ],
)
def test_what_is_not_known_is_asked(key, terms, answer):
    with pytest.raises(MissingAnswerError) as asked:
        first(key, terms, Choice())
    assert asked.value.answer == answer


def test_own_figures_are_neither_converted_nor_called_typical_or_placeholders():
    terms = replace(EUROS, currency="SEK", exchange_rate=10, stages=(2020, 2030))
    made, *outlook = rows_for(entry_named("geothermal-2000"), terms, Choice(own={"Max new size": 3, "Investment": 9}))
    assert made.cells["Investment"] == 9 and "Investment" not in made.note and not made.placeholders
    assert "Min new size" not in made.cells and "expect a higher cost" in made.note
    assert outlook == [] and len(rows_for(entry_named("geothermal-2000"), terms)) == 2


def test_future_costs_go_into_the_outlook():
    made, path, *_ = rows_for(entry_named("solar-park"), replace(EUROS, start_year=2025, stages=(2025, 2030, 2060)))
    assert made.cells["Investment"] == 380
    assert [path.cells[year] for year in ("2025", "2030", "2060")] == ["*1.0000", "*0.8158", "*0.6053"]


def test_a_renewable_target_counts_biomass_and_a_heat_pumps_source():
    keys = ("straw-boiler", "gas-boiler", "waste-chp", "air-heat-pump-3", "solar-heat", "solar-park")
    assert [first(key).cells.get("Renewable") for key in keys] == [100, None, None, 71, 100, None]


def test_heating_costs_follow_the_buildings_load():
    def per_building(kw):
        return first("houses-gas-boiler", choice=replace(HERE, building_kw=kw)).cells["Investment"] * kw

    costs = [per_building(kw) for kw in (4, 7, (7 * 320) ** 0.5, 320, 640)]
    assert costs == pytest.approx([3900, 3900, (3900 * 27_470) ** 0.5, 27_470, 2 * 27_470], rel=1e-3)


def test_buildings_are_found_by_year():
    keys = [buildings_from("DK", "flats", year).key for year in (1700, 1972, 1973, 2024)]
    assert keys == ["dk-flats-to-1850", "dk-flats-1961-1972", "dk-flats-1973-1978", "dk-flats-from-2011"]


def town(version, resolution):
    settings = {"Format version": version, "Project life": 20, "Discount rate": 4}
    sun = {"Solar heat": [0.1] * 24, "Solar power": [0.1] * 24}
    if resolution == "hourly":
        sheets = hourly(
            {"Heat": [30] * 24, "Outdoor temperature": [2] * 24, "Price": [80] * 24, **sun}, settings=settings
        )
    else:
        sheets = flat(30, 5, settings=settings, Profiles=monthly(Solar_heat=0.1, Solar_power=0.1))
    if version > 1:
        sheets["Settings"]["Stages"] = "2026, 2030, 2035, 2040"
        sheets["Districts"] = [row("Old town", Heat_use=5)]
        sheets["Heating"] = [row("Stoves", District="Old town", Fuel="electricity", Today=100, Investment=900)]
    return sheets


@pytest.mark.parametrize("resolution", ["segments", "hourly"])
@pytest.mark.parametrize("version", [1, 2, 3])
def test_every_entry_gives_rows_that_pass_check(tmp_path, version, resolution):
    sheets = town(version, resolution)
    terms = terms_of(open_draft(write(tmp_path / "s.xlsx", sheets))[0], price_index=AS_IS)
    for entry in (entry for entry in entries() if version > 1 or not needs_format_2(entry)):
        place = "German flats 1958-1968" if entry.sheet == "Retrofits" else "Old town"
        for made in rows_for(entry, terms, replace(HERE, place=place, floor_area=1000)):
            sheets.setdefault(made.sheet, []).append(made.cells | {"Note": made.note})
    study = read_study(write(tmp_path / "s.xlsx", sheets))
    assert len(study.plants) >= 30
    on_rows = [each for each in study.warnings if each.place.sheet not in ("Hours", "Hourly", "Outlook")]
    on_rows = [each for each in on_rows if each.kind is not Kind.NO_HOUSEHOLD_FEE]  # it is about the settings
    of_segments = (Kind.SLOW_STORE, Kind.NO_HEAT_PEAK)
    assert [str(each) for each in on_rows if each.kind not in of_segments] == []


def test_an_added_boiler_brings_its_fuel_and_solves_in_the_workbooks_own_units(tmp_path):
    old = row("Old", Type="heat source", **{"Investment (MEUR/MW)": 90, "Note": "Mine"})
    path = write(tmp_path / "s.xlsx", flat(10, settings={"Project life": 25}, Plants=[old]))
    rows, warnings = add(path, "gas-boiler", start_year=2020)
    assert [each.sheet for each in rows] == ["Plants", "Fuels"] and warnings == []
    by_hand = 10_000 * 60 + 25 * (10_000 * 1.95 + 87_600 * (1.1 + 45 / 1.03))
    assert solve(read_study(path)).life_cycle_cost == pytest.approx(by_hand)
    assert [each.sheet for each in add(path, "gas-engine")[0]] == ["Plants"]
    header, mine, boiler, _ = openpyxl.load_workbook(path)["Plants"].values
    assert header.count("Note") == 1 and (mine[3], boiler[2]) == ("Mine", 0.06) and boiler[3].startswith("Typical")


def test_a_pathway_with_a_district_takes_entries_and_solves(tmp_path):
    path = write(tmp_path / "s.xlsx", town(2, "segments"))
    for key in ("air-heat-pump-10", "pit", "houses-air-heat-pump", "flats-district-heat"):
        add(path, key, Choice(place="Old town"))
    add(path, "de-houses-1958-1968", Choice(name="Old town", floor_area=30_000))
    add(path, "wall-insulation")
    header, *outlook = openpyxl.load_workbook(path)["Outlook"].values
    assert len(outlook) >= 4 and len(set(header)) == len(header) == 9
    assert solve(read_study(path)).status == "optimal"


def test_the_command_fills_the_blank_and_the_shipped_workbooks(example):
    assert run("tank", "--into", example("blank"), "--rate", 1, "--inflation", 2)[0]["rows"][0]["sheet"] == "Storage"
    path = example("malmo")
    before, money = read_study(path), ["--into", path, "--rate", 11, "--inflation", 2]
    run("sea-heat-pump", *money, "--own", "max new size=40")
    run("dk-flats-1951-1960", *money, "--floor-area", 5000, "--name", "=Harbour")
    run("triple-glazing", *money, "--for", "=Harbour")
    after, page = read_study(path), openpyxl.load_workbook(path)["Plants"]
    added = next(cell.row for cell in page["A"] if cell.value == "Seawater heat pump")
    assert page.row_dimensions[added].height == 15  # however long its Note
    assert after.plants[:-1] == before.plants and after.plants[-1].max_new_size == 40
    assert after.retrofits[-1].building == "=Harbour" and after.warnings == before.warnings


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("tank --index 2015=1", "How many SEK is one euro. Answer with --rate"),
        ("tank --rate 11", "2015 prices.*--index"),
        ("tank --rate 11 --index 2015=130", "It is a factor"),
        ("tank --rate nan --index 2015=1", "above 0"),
        ("tnak --rate 11", 'Did you mean "tank"'),
        ("tank --rate 11 --index 2015=1 --own Sise=3", 'no column "Sise"'),
        ("tank --rate 11 --index 2015=1 --own Efficiency=3", "nothing was added"),
        ("gas-boiler --rate 11 --index 2015=1 --name old", "Plants!A2.*there already"),
        ("solar-park --rate 11 --index 2020=1", 'needs the profile "Solar power"'),
        ("wall-insulation --rate 11 --index 2018=1 --for Nowhere", "nothing was added"),
        ("combined-cycle-extraction --rate 11 --index 2015=1", "format version 2"),
    ],
)
def test_a_refusal_leaves_the_workbook_as_it_was(tmp_path, words, said):
    path = write(tmp_path / "s.xlsx", flat(settings={"Currency": "SEK"}, Plants=[row("Old", Type="heat source")]))
    before = path.read_bytes()
    with pytest.raises(StudyError, match=said):
        run(*words.split(), "--into", path)
    assert path.read_bytes() == before


def test_a_connection_needs_only_its_own_years_index_and_keeps_its_mains(tmp_path):
    path = write(tmp_path / "s.xlsx", town(2, "segments"))
    money = ["--into", path, "--for", "Old town", "--index", "2020=1.226"]
    cells = run("houses-district-heat", *money, "--mains", 2500)[0]["rows"][0]["cells"]
    assert cells["Fixed investment"] == pytest.approx(2500 * (212 + 4464 * 0.0966) * 1.288, rel=2e-3)


def test_a_country_set_is_printed_to_copy_and_prices_an_added_row(tmp_path):
    (mine := tmp_path / "mine.toml").write_text(run("--country", "germany")[1], encoding="utf-8")
    path = write(tmp_path / "s.xlsx", town(3, "segments"))
    fuel, outlook = run("hard-coal", "--into", path, "--country", mine)[0]["rows"]
    assert fuel["cells"]["Price"] == pytest.approx((12.8 - 4.1 / 5) * 1.226, rel=1e-3) and outlook["sheet"] == "Outlook"


def test_listing_gives_the_credit():
    figures, words = run()
    assert len(figures["entries"]) == len(entries()) and "Danish Energy Agency" in words and "CC BY 4.0" in words
    assert [entry["key"] for entry in run("battery")[0]["entries"]] == ["battery-2h", "battery-4h"]
    assert "Investment (EUR/kW): 950 in 2020; 950 (760 to 1,430) in 2025" in run("air-heat-pump-3")[1]


@pytest.mark.parametrize("typed", [2026.203, 20262030, "2026, 2030"])
def test_stages_that_excel_made_one_number_of_all_count(tmp_path, typed):
    sheets = town(2, "segments")
    sheets["Settings"]["Stages"] = typed
    assert terms_of(open_draft(write(tmp_path / "s.xlsx", sheets))[0]).stages == (2026, 2030)


def test_a_report_knows_the_kind_of_each_plant_that_has_a_size_class():
    assert {entry.name: NAMES[entry.kind] for entry in entries() if entry.kind} == PLAIN_NAMES
