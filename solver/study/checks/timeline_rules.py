"""The rules between the year's loads and prices and the rows that depend on them."""

import numpy as np

from solver.errors import Place, Problem, warning_at
from solver.study import declaration as d
from solver.study.rows import Row
from solver.study.study import Ints, Study, Timeline, degrees_short
from solver.study.timeline.monthly_sheet import Monthly
from solver.study.timeline.periods import periods_listed
from solver.tables.columns import Sheet
from solver.tables.reader import Reader
from solver.text.cells import CellError
from solver.text.language import N_, Nn_
from solver.text.messages import Number, counted, message, paragraph, whole
from solver.warning_kinds import Kind

_LOSS_ABOVE_LOAD = {
    d.DISTRICT_HEAT: N_(
        "The buildings heated by district heat lose {lost} GWh a year, more than the whole load of {load} GWh. "
        "Savings are capped by the load. Check the areas and U-values."
    ),
    d.ELECTRICITY: N_(
        "The buildings heated by electricity lose {lost} GWh a year, more than the whole load of {load} GWh. "
        "Savings are capped by the load. Check the areas and U-values."
    ),
}
_ABOVE_IN_HOURS = Nn_(
    "The export price is above the purchase price with its grid fee in {some} of {count} hour, first here.",
    "The export price is above the purchase price with its grid fee in {some} of {count} hours, first here.",
)
_ABOVE_IN_PERIODS = Nn_(
    "The export price is above the purchase price with its grid fee in {some} of {count} period, first here.",
    "The export price is above the purchase price with its grid fee in {some} of {count} periods, first here.",
)


def billed_slices(rows: list[Row], timeline: Timeline | None, periods: list[str]) -> dict[str, Ints]:
    """For each demand charge, the slices that it is billed on."""
    billed = {}
    for row in (row for row in rows if row.known("Name", "Months", "Periods") and (periods or timeline)):
        try:
            named = periods_listed(row["Periods"], periods)
        except CellError as error:
            row.refuse("Periods", f"Periods: {error}")
            continue
        if timeline:
            in_period = [named is None or period in named for period in timeline.period]
            billed[row["Name"]] = np.flatnonzero(np.isin(timeline.month, list(row["Months"])) & in_period)
            if not len(billed[row["Name"]]):
                text = N_("No hour of the study falls in this charge's months and periods, so it bills nothing.")
                row.warn("Months", Kind.IDLE_ROW, message(text))
    return billed


def check_needed_sheets(reader: Reader, rows: dict[Sheet, list[Row]], timeline: Timeline, settings: d.Settings) -> None:
    """Refuse or warn where a missing sheet would make energy free, or a load vanish."""
    hourly = settings.resolution == "hourly"

    def warn(monthly_sheet: Sheet, kind: Kind, text: str) -> None:
        reader.problems.append(warning_at(Place((d.HOURLY if hourly else monthly_sheet).name), kind, message(text)))

    def need(sheet: Sheet, text: str) -> None:
        reader.problems.append(Problem(Place(sheet.name), text))

    uses_power = timeline.electricity_mw.any() or any(
        row["Fuel"] == d.ELECTRICITY for row in rows[d.PLANTS] + rows[d.HEATING]
    )
    if uses_power and settings.import_limit != 0:
        if not hourly and not reader.draft.filled(d.TARIFF):
            need(d.TARIFF, "The study uses electricity, so the sheet Tariff must be filled in.")
        elif not timeline.price.any():
            warn(d.TARIFF, Kind.FREE_ELECTRICITY, N_("The price of electricity is 0 all year."))
    heat_only = any(plant["Type"] in ("boiler", "heat pump", "heat source") for plant in rows[d.PLANTS])
    if not hourly and not reader.draft.filled(d.HEAT_LOAD) and rows[d.DISTRICTS]:
        text = "Districts need the Outdoor temperature of each month, in the sheet Heat load. Heat may stay blank."
        need(d.HEAT_LOAD, text)
    elif not hourly and not reader.draft.filled(d.HEAT_LOAD) and (rows[d.BUILDINGS] or heat_only):
        need(d.HEAT_LOAD, "The study has buildings or heat plants, so the sheet Heat load must be filled in.")
    elif not timeline.heat_mw.any() and not timeline.electricity_mw.any() and not rows[d.DISTRICTS]:
        warn(d.HEAT_LOAD, Kind.NO_LOAD, N_("The study has neither a heat load nor an electric load."))
    elif not timeline.electricity_mw.any() and rows[d.DEMAND_CHARGES] and not uses_power:
        warn(d.ELECTRIC_LOAD, Kind.NO_LOAD, N_("The study has a demand charge but no electric load."))


def check_split_months(reader: Reader, timeline: Timeline, settings: Row | None, *, stores: bool) -> None:
    """With heat loads by period, refuse the Heat balance month, and blank Workdays if there is a store."""
    if not timeline.split_months:
        return
    if settings and settings["Heat balance"] == "month":
        settings.refuse(
            "Heat balance",
            "Heat balance is month, which would even out the loads that Heat load gives by period. Set it to period.",
        )
    if stores:
        hours = Monthly(Reader(reader.draft), d.HOURS)  # its problems have been reported
        days = hours.named("Workdays")
        if blank := [month for month in timeline.split_months if days[month - 1] is None]:
            assert hours.table is not None
            text = (
                "Workdays is blank, but a study with a store and with Heat load by period needs it. "
                "Type the number of cold spells in the month, such as 2: a store can bridge each only once."
            )
            reader.report(hours.table, "Workdays", hours.index[blank[0]], text)


def doubt_buildings(study: Study, parts: list[Row]) -> None:
    """Warn where the buildings' heat loss does not fit the load that heats them."""
    timeline = study.timeline
    cold = degrees_short(study.settings, timeline.outdoor)
    for heating, load in ((d.DISTRICT_HEAT, timeline.heat_mw), (d.ELECTRICITY, timeline.electricity_mw)):
        lost, supplied = float(study.loss_mw_per_k(heating) * cold @ timeline.hours), float(load @ timeline.hours)
        if lost > 1.05 * supplied:
            wording = message(
                _LOSS_ABOVE_LOAD[heating],
                lost=Number(lost / 1000, "fixed", 1),
                load=Number(supplied / 1000, "fixed", 1),
            )
            next(row for row in parts if row["Heated by"] == heating).warn("Building", Kind.LOSS_ABOVE_LOAD, wording)


def doubt_feed_in(reader: Reader, study: Study) -> None:
    """Warn where electricity sells for more than it costs to buy."""
    timeline = study.timeline
    above = np.flatnonzero(timeline.export_price > timeline.price + study.series(study.settings.grid_fee) + 1e-9)
    if not study.settings.export_limit or not len(above):
        return
    first = int(above[0])
    sheets = (d.HOURLY,) if study.hourly else (d.EXPORT_PRICE, d.TARIFF)
    if table := next(filter(None, map(reader.draft.filled, sheets)), None):
        column = ("Export price" if table.find("Export price") else "Price") if study.hourly else timeline.period[first]
        index = first if study.hourly else Monthly(reader, table.sheet).index[int(timeline.month[first])]
        wording = counted(_ABOVE_IN_HOURS if study.hourly else _ABOVE_IN_PERIODS, len(timeline), some=whole(len(above)))
        taken = N_("It is taken as a feed-in tariff: the town sells what it makes itself, and buys what it uses.")
        reader.warn(table, column, index, Kind.FEED_IN_TARIFF, paragraph([wording, message(taken)]))
