"""The commands that make hourly columns from the weather: heat-load and solar.

The parser is built for every command, so the work is imported only when it is asked for.
"""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from solver.cli.streams import warn

_SHARES = {
    "hot_water": "share of the heat sent out; 15 if not given",
    "losses": "the network's, as a share of the heat sent out; 12 if not given",
    "rhythm": "the swing over the day, against a gas customer's; 50 if not given",
    "inertia": "the weight of the days before and of the season; 100 if not given",
}


def _given(arguments: Namespace, *names: str) -> dict[str, float]:
    return {name: value for name in names if (value := getattr(arguments, name)) is not None}


def _add_sheet(command: ArgumentParser) -> None:
    command.add_argument("--sheet", default="", metavar="NAME", help="the sheet of hours; the one in use if not given")


def add_heat_load_arguments(command: ArgumentParser) -> None:
    """Declare the flags of `heatplan heat-load`."""
    command.add_argument("study", type=Path, metavar="STUDY.xlsx", help="with Outdoor temperature in its Hourly sheet")
    command.add_argument("--yearly", type=float, required=True, metavar="GWH", help="heat sent out, losses included")
    command.add_argument("--sold", action="store_true", help="the yearly figure is heat sold: add the losses to it")
    for name, about in _SHARES.items():
        command.add_argument(f"--{name.replace('_', '-')}", type=float, metavar="PERCENT", help=about)
    command.add_argument("--time-zone", default="", metavar="ZONE", help="the town's, if the study is kept in another")
    command.add_argument("--set-peak", action="store_true", help="write the suggested Heat peak into Settings")
    _add_sheet(command)


def make_heat_load(arguments: Namespace) -> tuple[dict[str, Any], str]:
    """Run `heatplan heat-load`. Returns its JSON and its text."""
    from solver.series.from_weather import save_heat_load
    from solver.series.heat_load import Network

    network = Network(**_given(arguments, *_SHARES))
    yearly = network.sent_out(arguments.yearly) if arguments.sold else arguments.yearly
    made = save_heat_load(
        arguments.study, yearly, network, arguments.time_zone, set_peak=arguments.set_peak, sheet=arguments.sheet
    )
    warn(made.notes)
    load = made.load.mw
    figures = {
        "hours": len(load),
        "yearly": yearly,
        "mean": float(load.mean()),
        "highest": float(load.max()),
        "heat_peak": made.load.peak_mw,
        "notes": made.notes,
    }
    words = f"Heat: {len(load):,} hours, from {load.min():,.1f} to {load.max():,.1f} MW, for {yearly:,.6g} GWh a year."
    saved = f'Saved in "{arguments.study}"'
    return figures, f"{words} {saved}, with the Heat peak." if arguments.set_peak else f"{words} {saved}."


def add_solar_arguments(command: ArgumentParser) -> None:
    """Declare the flags of `heatplan solar`."""
    command.add_argument("study", type=Path, metavar="STUDY.xlsx", help="with irradiance and temperature in Hourly")
    command.add_argument("--latitude", type=float, required=True, metavar="DEGREES", help="north")
    command.add_argument("--longitude", type=float, required=True, metavar="DEGREES", help="east")
    command.add_argument("--column", default="Irradiance", help="the column of Hourly with W/m² on level ground")
    command.add_argument("--tilt", type=float, metavar="DEGREES", help="35 if not given")
    command.add_argument("--fluid", type=float, metavar="CELSIUS", help="the mean in the collectors; 60 if not given")
    _add_sheet(command)


def make_solar(arguments: Namespace) -> tuple[dict[str, Any], str]:
    """Run `heatplan solar`. Returns its JSON and its text."""
    from solver.series.from_weather import full_load_hours, save_solar
    from solver.series.solar import Site

    site = Site(**_given(arguments, "latitude", "longitude", "tilt", "fluid"))
    made, notes = save_solar(arguments.study, site, arguments.column, arguments.sheet)
    warn(notes)
    hours = full_load_hours(made)
    words = " ".join(f"{name}: {count:,.0f} full-load hours a year." for name, count in hours.items())
    return {"full_load_hours": hours}, f'{words} Saved in "{arguments.study}".'
