"""CO2 figures, with what they leave out. Each function takes one stage, or a whole plan."""

from collections.abc import Collection, Iterable

from solver.model.plan import Plan
from solver.model.stage_plan import StagePlan
from solver.report.blocks import Cell
from solver.results.emissions import co2_given, export_co2, without_factor, yearly_co2
from solver.study.declaration import ELECTRICITY
from solver.text.formats import listed, number
from solver.text.language import N_, _, sentences

NOT_GIVEN = N_("not given")
BOUGHT = N_("bought electricity")


def _sources(names: Iterable[str]) -> list[str]:
    return [_(BOUGHT) if name == ELECTRICITY else name for name in names]


def uncounted(*plans: Plan | StagePlan) -> list[str]:
    """The names of what is burnt or bought with no CO2 factor."""
    return _sources(without_factor(*plans))


def co2_cell(plan: Plan | StagePlan) -> Cell:
    """A table's cell with the tonnes a year, or that they are not given. Put `co2_note` under the table."""
    return yearly_co2(plan) if co2_given(plan) else _(NOT_GIVEN)


def co2_note(*plans: Plan | StagePlan, plain: bool = False) -> str:
    """A sentence on what the CO2 figures leave out, or nothing. With `plain`, it is for a councillor."""
    return uncounted_note(without_factor(*plans), plain=plain)


def beside_co2(plan: Plan | StagePlan, *, plain: bool = False) -> str:
    """Sentences to stand beside a plan's own CO2: what its exports save elsewhere, and that cold days are missing."""
    saved = missing = ""
    if (tonnes := export_co2(plan)) >= 0.5:
        if isinstance(plan, Plan) and plan.study.later:
            saved = _(
                "The electricity sold saves {amount} t of CO2 a year elsewhere, on average. That is not deducted."
            )
        else:
            saved = _("The electricity sold saves {amount} t of CO2 a year elsewhere. That is not deducted.")
    if plan.study.lacks_cold_days and co2_given(plan):
        missing = sentences(
            _("Cold days are missing: each month has one mean heat load, so peak boilers may burn and emit more."),
            "" if plain else _("To count them, give Heat load by period, or solve hour by hour."),
        )
    return sentences(saved.format(amount=number(tonnes)), missing)


def uncounted_note(names: Collection[str], *, plain: bool = False) -> str:
    """As `co2_note`, for the names of fuels. Bought electricity goes by the name ELECTRICITY."""
    if plain:
        words = _("The study gives no emissions for {sources}, so that CO2 is not counted.")
    else:
        words = _("No CO2 factor is given for {sources}, so that CO2 is not counted.")
    return words.format(sources=listed(_sources(names))) if names else ""
