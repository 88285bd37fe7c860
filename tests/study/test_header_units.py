"""A unit that a header may have is taken in the same way by all that reads or writes the column."""

from datetime import datetime

import pytest

from solver import StudyError, read_study
from solver.study.declaration import PLANTS
from solver.workbook.inputs.annotated import AnnotatedAmendment
from solver.workbook.inputs.monthly import write_monthly
from solver.workbook.inputs.read import open_draft
from tests.support import course, flat, hourly, monthly, row, staged, write

BOILER = row("Boiler", Type="boiler", Fuel="Gas", Size=20) | {"Units (no.)": 2, "Last year (yyyy)": 2040}
TOWN = {"Fuels": [row("Gas", Price=40)], "Plants": [BOILER]}
STAGES = staged("2026, 2028", 4)


@pytest.mark.parametrize(
    ("target", "typed", "figure", "wanted"),
    [
        ("Demand charges/Peak/Charge", "45 EUR/kW/year", lambda stage: stage.demand_charges[0].charge, 45),
        ("Demand charges/Peak/Charge", "45000 EUR/MW", lambda stage: stage.demand_charges[0].charge, 45),
        ("Heat load/*/Heat", "3650 MWh", lambda stage: stage.timeline.heat_mw[0], 5),
        ("Heat load/*/Heat", "3.65 GWh/month", lambda stage: stage.timeline.heat_mw[0], 5),
    ],
)
def test_the_outlook_takes_the_units_that_the_header_does(tmp_path, target, typed, figure, wanted):
    sheets = flat(
        power=1,
        settings=STAGES,
        Heat_load=monthly(**{"Heat (GWh/month)": 7.3}),
        Demand_charges=[{"Name": "Peak", "Charge (EUR/kW/year)": 30}],
        Outlook=[course("Later", target, {2028: typed})],
        **TOWN,
    )
    assert figure(read_study(write(tmp_path / "study.xlsx", sheets)).stages[1]) == pytest.approx(wanted)


def test_a_unit_for_a_profile_whose_bracket_is_none_is_refused_at_its_cell(tmp_path):
    outlook = [course("Dearer", "Profiles/*/Gas", {2028: "50 EUR/MWh"})]
    sheets = flat(heat=5, settings=STAGES, Profiles=monthly(**{"Gas (spot)": 40}), Outlook=outlook, **TOWN)
    with pytest.raises(StudyError, match=r"Outlook!E2: .* It takes a plain number"):
        read_study(write(tmp_path / "study.xlsx", sheets))


def test_a_row_is_added_under_headers_whose_brackets_only_describe(tmp_path):
    path = write(tmp_path / "study.xlsx", flat(heat=5, settings=STAGES, **TOWN))
    amendment = AnnotatedAmendment(*open_draft(path))
    amendment.add_noted_row(PLANTS, row("Spare", Type="boiler", Fuel="Gas", Size=5, Units=3, Last_year=2035), "")
    amendment.save()
    assert [(plant.units, plant.last_year) for plant in read_study(path).plants] == [(2, 2040), (3, 2035)]


def test_an_outlook_on_such_a_column_is_summed_into_months(tmp_path):
    outlook = [course("More units", "Plants/Boiler/Units", {2028: 4})]
    sheets = hourly({"Heat": [5] * 8760}, datetime(2021, 1, 1), STAGES, Outlook=outlook, **TOWN)
    write_monthly(read_study(write(tmp_path / "study.xlsx", sheets)), tmp_path / "months.xlsx")
    assert [stage.plants[0].units for stage in read_study(tmp_path / "months.xlsx").stages] == [2, 4]
