"""What the results say of households' electricity, Export CO2, cold days and the hour of the Heat peak."""

from pytest import approx

from solver.errors import Place
from solver.report.pages.cautions import cautions
from solver.report.pages.districts.overview import verdict_table
from solver.report.pages.operation.energy_flows import energy_links
from solver.report.pages.operation.fuel import purchases_of
from solver.report.payloads.districts import districts_json
from solver.report.payloads.plan import _co2
from solver.report.words.emissions import beside_co2
from solver.results.cautions import GridAtPeak, cautions_of
from solver.results.district_carriers import carriers_of
from solver.results.district_loads import StageLoads
from solver.results.heat_peak import lacks_spare
from solver.warning_kinds import Kind
from tests import district_studies as districts
from tests.model import test_heat_peak as peak
from tests.model.test_format_3 import BOILER, GRID, houses
from tests.support import YEAR, flat, monthly, row, solved

WIND = row("Wind", Type="generator", Size=5)


def test_households_electricity_is_bought_and_emits_beside_the_towns_own(tmp_path):
    sheets = houses(Household_grid_fee=90) | {"Plants": [WIND], "Electric load": flat(power=2)["Electric load"]}
    (stage,) = solved(tmp_path, sheets).stages
    bought = purchases_of(stage)[-1]
    assert (bought.mwh, bought.cost, bought.co2) == approx((YEAR / 4, YEAR / 4 * 190, stage.co2))
    uses = {use.by: (use.final_mwh, use.co2) for use in carriers_of(stage).uses if use.carrier == "electricity"}
    assert (uses["districts"], uses["other"]) == (approx((YEAR / 4, YEAR / 10)), approx((2 * YEAR, 0)))
    links = {(link.source.name, link.target.name): link.value for link in energy_links(stage)}
    assert links["Electricity bought", "Electric heat in buildings"] == approx(YEAR / 4000)
    assert links["Electricity", "Electric load"] == links["Wind", "Electricity"] == approx(YEAR / 500)
    loads = StageLoads(stage)
    assert loads.grid_peak(stage.study.heating[0], loads.served["Centre: Pumps"]) == approx(0.25)


def test_a_blank_household_fee_is_warned_of_where_the_town_makes_electricity(tmp_path):
    def warned(sheets):
        return any(each.kind is Kind.NO_HOUSEHOLD_FEE for each in solved(tmp_path, sheets).study.warnings)

    assert warned(houses() | {"Plants": [WIND]})
    assert not warned(houses()) and not warned(houses(Household_grid_fee=0) | {"Plants": [WIND]})


def test_export_co2_stands_beside_the_towns(tmp_path):
    settings = GRID | {"Export limit": 2, "Export CO2": 500}
    plan = solved(tmp_path, flat(settings=settings, Plants=[WIND], Export_price=monthly(Day=0.01, Night=0.01)))
    assert "saves 8,760 t of CO2 a year elsewhere" in beside_co2(plan) and _co2(plan)["export_co2"] == YEAR


def test_cold_days_are_missed_only_where_they_could_be_given(tmp_path):
    sheets = flat(settings=GRID, Fuels=[districts.GAS], Plants=[BOILER], Heat_load=monthly(Heat=[8, 2]))
    assert "Cold days are missing" in beside_co2(plan := solved(tmp_path, sheets))
    assert all("Cold days" not in str(each) for each in (*plan.study.warnings, *cautions(plan)))
    assert beside_co2(solved(tmp_path, sheets, "Settings/Heat balance=month")) == ""
    assert beside_co2(solved(tmp_path, sheets | {"Heat load": monthly(Day=[5, 1], Night=1)})) == ""


def test_a_grid_limit_that_decides_the_peak_hour_is_told(tmp_path):
    def told(sheets):
        plan = solved(tmp_path, sheets)
        return cautions_of(plan.study, plan)

    held_back = GridAtPeak("Export limit", Place("Settings", 7, 2), (None,), approx(10))
    assert (told(peak.town(peak.CHP, Export_limit=3)), told(peak.town(peak.CHP, Export_limit=30))) == ([held_back], [])
    settings = {"Format version": 3, "Heat peak": 1, "Import limit": 0.35}
    assert told(districts.town(districts.boilers(), districts.pumps(), settings=settings)) == [
        GridAtPeak("Import limit", Place("Settings", 7, 2), (None,), 0)
    ]


def test_a_generator_that_feeds_the_heat_pumps_is_a_unit_that_may_be_out(tmp_path):
    plants = peak.PUMP | row(Units=30), peak.ENGINE
    assert lacks_spare(solved(tmp_path, peak.town(*plants, Import_limit=5, Heat_peak=12)).stages[0])
    assert not lacks_spare(solved(tmp_path, peak.town(*plants, Import_limit=5, Heat_peak=9)).stages[0])


def test_a_districts_buildings_are_shown_where_they_are_given(tmp_path):
    plain, counted = solved(tmp_path, houses()), solved(tmp_path, houses(), "Districts/Centre/Buildings=120")
    assert list(verdict_table(counted).rows[0]) == [*verdict_table(plain).rows[0], 120]
    assert [districts_json(each)["districts"][0]["buildings"] for each in (plain, counted)] == [None, 120]
