"""The front of cost and CO2."""

from collections.abc import Sequence

from solver.analysis.front import Step
from solver.model.plan import Plan
from solver.report.blocks import Cell, Chart, Heading, Section, Series, Table, Text
from solver.report.colours import BLUE, ORANGE
from solver.report.pages.money.investments import money_of
from solver.report.words.differences import difference, point_text
from solver.report.words.plans import gap_note, mean_co2_note
from solver.results.valuation import mean_co2
from solver.text.language import _, sentences
from solver.text.units import name_with_unit


def _what_changes(step: Step) -> str:
    if step.before is None:
        return _("This is the cheapest plan.")
    return difference(step.before, step.point) or _("The same measures are sized or run otherwise.")


def steps_table(plan: Plan, steps: Sequence[Step]) -> Table:
    """A row for each plan on the front. The keys of its columns are co2, cost, step, changes and plan."""
    study, money = plan.study, money_of(plan)
    rows: list[list[Cell]] = [
        [
            step.point.mean_co2,
            money.scaled(step.point.life_cycle_cost),
            step.cost_per_tonne,
            _what_changes(step),
            point_text(study, step.point),
        ]
        for step in steps
    ]
    headings = [
        Heading(_("CO2"), _("t/year"), 0, key="co2"),
        money.heading(_("Life-cycle cost"), key="cost"),
        Heading(_("Cost of this step"), f"{money.currency}/t", 0, key="step"),
        Heading(_("What changes"), key="changes"),
        Heading(_("Plan"), key="plan"),
    ]
    note = sentences(
        _(
            "The cost of a step is its extra cost a year over the tonnes that it saves a year, on top of the study's "
            "CO2 price."
        ),
        mean_co2_note(study, (step.point for step in steps)),
        _("Each plan is free to cut in whichever years it is cheapest.") if study.later else "",
        gap_note(study),
    )
    return Table(_("The steps"), headings, rows, note)


def front_chart(plan: Plan, steps: Sequence[Step]) -> Chart:
    """The life-cycle cost against the CO2, with the study's own plan among them."""
    study, money = plan.study, money_of(plan)
    series = [
        Series(
            _("Cheapest plan for so little CO2") if study.later else _("Cheapest plan for each cap"),
            [money.scaled(step.point.life_cycle_cost) for step in steps],
            BLUE,
            "both",
            [(step.point.mean_co2 or 0) / 1000 for step in steps],
        ),
        Series(_("This study's plan"), [money.scaled(plan.life_cycle_cost)], ORANGE, "dots", [mean_co2(plan) / 1000]),
    ]
    co2 = _("CO2, mean over the project (kt/year)") if study.later else _("CO2 (kt/year)")
    return Chart(
        "xy", _("From the cheapest plan to the cleanest"), co2, name_with_unit(_("Life-cycle cost"), money.unit), series
    )


def front_section(plan: Plan, steps: Sequence[Step]) -> Section:
    """The page of the front."""
    if len(steps) < 2:
        words = _(
            "No cleaner plan was found. Give Fuels and Grid CO2 their CO2 factors, and add options that cut emissions."
        )
        return Section(_("Cost and CO2"), [Text(words)])
    return Section(_("Cost and CO2"), [front_chart(plan, steps), steps_table(plan, steps)])
