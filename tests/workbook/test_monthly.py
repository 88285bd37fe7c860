import math
from datetime import datetime, timedelta

import numpy as np
import pytest
from pytest import approx

from solver import read_study, solve
from solver.study.study import degrees_short
from solver.text.calendar import DAYS_IN_MONTH
from solver.workbook.inputs.monthly import write_monthly
from tests.support import hourly, row, write


@pytest.mark.slow
def test_a_pathway_with_districts_is_the_same_in_every_stage_by_month(tmp_path):
    outdoor = [8 - 10 * math.cos(at / 8760 * 2 * math.pi) + 5 * math.sin(at / 4) for at in range(8760)]
    columns = {"Heat": [4] * 8760, "Outdoor temperature": outdoor, "Price": [50] * 8760, "COP": [3] * 8760}
    settings = {"Format version": 2, "Project life": 10, "Stages": "2026, 2030", "Heating limit": 15, "Heat peak": 9}
    sheets = hourly(
        columns,
        datetime(2021, 1, 1),
        settings,
        Fuels=[{"Name": "Gas", "Price (EUR/GJ)": 10}],
        Plants=[row("Boiler", Type="boiler", Fuel="Gas", Size=30, Running_cost=2, Last_year=2040)],
        Districts=[{"Name": name, "Heat use (MWh/year)": 5000, "Pump (EUR/kW)": 900} for name in ("East", "West")],
        Heating=[row("Pumps", District="*", Fuel="electricity", Efficiency="COP", Today=100, Investment="Pump")],
        Outlook=[
            row("Gas", Sheet="Fuels", Row="Gas", Column="Price") | {"2030": 20},
            row("Staff", Sheet="Plants", Row="Boiler", Column="Running cost") | {"2026": "*2", "2030": "*3"},
            row("Growth", Sheet="Hourly", Row="*", Column="Heat") | {"2030": "*1.5"},
            row("Power", Sheet="Hourly", Row="*", Column="Price") | {"2030": 80},
            row("Better", Sheet="Hourly", Row="*", Column="COP") | {"2030": "*1.1"},
            row("East", Sheet="Districts", Row="East", Column="Heat use") | {"2030": 4000},
            row("Cheaper", Sheet="Heating", Row="Pumps", Column="Investment") | {"2030": "*0.5"},
            row("Mild", Sheet="Settings", Row="Heating limit") | {"2030": 14},
        ],
    )
    hours = read_study(write(tmp_path / "hours.xlsx", sheets))
    notes = write_monthly(hours, tmp_path / "months.xlsx")
    months = read_study(tmp_path / "months.xlsx")

    def figures(stage):
        line = stage.timeline
        year = [values @ line.hours for values in (line.heat_mw, line.price, stage.efficiency(stage.heating[1]))]
        return [
            *year,
            stage.fuels[0].price,
            stage.plants[0].running_cost,
            stage.districts[0].heat_use,
            stage.heating[1].investment,
        ]

    assert figures(months.stages[1])[3:] == approx([72, 6, 4, 450])
    for one, other in zip(hours.stages, months.stages, strict=True):
        assert figures(other) == approx(figures(one))
    assert [each.name for each in months.heating] == ["East: Pumps", "West: Pumps"]
    degree_hours = [degrees_short(s.settings, s.timeline.outdoor) @ s.timeline.hours for s in (hours, months)]
    assert degree_hours[1] == approx(degree_hours[0])
    assert "left out: Mild." in " ".join(notes)


def test_cold_days_keep_the_peak_boilers_fuel_and_the_tariff_periods_their_names(tmp_path):
    """An invented year: a season, spells of a week or two, and a daily swing."""
    times = [datetime(2021, 1, 1) + timedelta(hours=at) for at in range(8760)]
    outdoor = [
        8 - 9 * math.cos(at / 1394) + 4 * math.sin(at / 41) + 2 * math.sin(at / 67) - 2 * math.cos(at / 3.82)
        for at in range(8760)
    ]  # fmt: skip
    columns = {
        "Period": ["High" if time.weekday() < 5 and 6 <= time.hour < 22 else "Low" for time in times],
        "Heat": [10 + 4 * max(17 - each, 0) for each in outdoor],
        "Outdoor temperature": outdoor,
        "Price": [50] * 8760,
    }
    columns["Electricity"] = [9 if period == "High" else 5 for period in columns["Period"]]
    sheets = hourly(
        columns,
        times[0],
        {"Format version": 3, "Winter supply": 90, "Summer supply": 70},
        Fuels=[row("Wood", Price=20), row("Oil", Price=90)],
        Plants=[
            row("Base", Type="boiler", Fuel="Wood", Size=76),
            row("Peak", Type="boiler", Fuel="Oil", Size=90),
            row("Pump", Type="heat pump", Fuel="electricity", Investment=1e4)
            | row(Source_temperature="Outdoor temperature", Supply_temperature="Network temperature"),
        ],
        Demand_charges=[row("Peak", Periods="High", Charge=10)],
    )
    write_monthly(read_study(write(tmp_path / "hours.xlsx", sheets)), tmp_path / "months.xlsx")
    plan = solve(read_study(tmp_path / "months.xlsx", ["Tariff/*/High=*2"]))
    timeline, by_hour = plan.study.timeline, sum(max(mw - 76, 0) for mw in columns["Heat"])
    assert plan.stages[0].fuel_use["Oil"] == approx(by_hour, rel=0.2)
    means = np.bincount(timeline.month, timeline.heat_mw * timeline.hours)[1:] / (24 * np.array(DAYS_IN_MONTH))
    assert np.maximum(means - 76, 0) @ DAYS_IN_MONTH * 24 < 0.6 * by_hour  # what plain months would keep
    assert timeline.price[:6] == approx([50] * 3 + [100] * 3)
    assert next(line.amount for line in plan.costs if line.category == "Demand charge") == approx(90_000)
    cop = plan.study.efficiency(plan.study.plants[2])
    assert cop[0] < cop[1] < cop[2] and 1 <= timeline.workdays[0] <= 5
