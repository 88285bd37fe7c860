"""Two figures that mislead when shown bare: CO2 with no factor, and an investment net of what it avoids.

Each function takes a StagePlan for one stage, or a Plan for all of them.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from solver.model.plan import Plan
from solver.model.stage_plan import StagePlan
from solver.report.blocks import Cell, Heading
from solver.report.words.amounts import Money
from solver.results.emissions import co2_given, export_co2, without_factor, yearly_co2
from solver.results.outlays import Invested
from solver.study.declaration import ELECTRICITY
from solver.text.formats import listed, number
from solver.text.language import N_, _, sentences

NOT_GIVEN = N_("not given")
BOUGHT = N_("bought electricity")
_NET_OF: dict[tuple[str, ...], str] = {
    ("grant",): N_("The investment is net: the outlay less grants."),
    ("avoided",): N_("The investment is net: the outlay less the avoided cost, which would be spent anyway."),
    ("grant", "avoided"): N_(
        "The investment is net: the outlay less grants and the avoided cost, which would be spent anyway."
    ),
}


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


def invested_text(sums: Invested, money: Money) -> str:
    """Such as `171.0 MEUR (70.6 MEUR net of 100.4 MEUR that would be spent anyway)`."""
    if sums.grant and sums.avoided:
        words = _("{outlay} ({net} net of {grant} in grants and {avoided} that would be spent anyway)")
    elif sums.grant:
        words = _("{outlay} ({net} net of {grant} in grants)")
    elif sums.avoided:
        words = _("{outlay} ({net} net of {avoided} that would be spent anyway)")
    else:
        return money.text(sums.outlay)
    outlay, net, grant, avoided = map(money.text, (sums.outlay, sums.net, sums.grant, sums.avoided))
    return words.format(outlay=outlay, net=net, grant=grant, avoided=avoided)


@dataclass(frozen=True)
class InvestmentColumns:
    """A table's columns for investments. Outlay, Grants and Avoided cost stand before the net, where needed."""

    money: Money
    parts: tuple[tuple[str, str], ...]  # heading, and attribute of Invested
    decimals: int = 1

    @classmethod
    def of(cls, money: Money, shown: Iterable[Invested], net: str = "") -> "InvestmentColumns":
        """The columns that these sums need.

        The net one keeps its heading whatever stands beside it, since planners' formulas find it by that.
        """
        every = list(shown)
        less = [(_("Grants"), "grant")] * any(each.grant for each in every)
        less += [(_("Avoided cost"), "avoided")] * any(each.avoided for each in every)
        least = min((abs(each.outlay) / money.size for each in every if each.outlay), default=1.0)
        decimals = 1 + (least < 0.5) + (least < 0.01)
        return cls(money, (*[(_("Outlay"), "outlay")] * bool(less), *less, (net or _("Investment"), "net")), decimals)

    @property
    def headings(self) -> list[Heading]:
        """The columns' headings. Their keys are outlay, grant, avoided and net."""
        return [Heading(name, self.money.unit, self.decimals, key=part) for name, part in self.parts]

    def cells(self, sums: Invested | None) -> list[Cell]:
        """One row's cells under the headings; blank for None."""
        return [None if sums is None else self.money.scaled(getattr(sums, part)) for _name, part in self.parts]

    @property
    def note(self) -> str:
        """Sentences that explain the columns. Empty where there is only one."""
        less = tuple(part for _name, part in self.parts[1:-1])
        return sentences(_("The outlay is the price to be paid."), _(_NET_OF[less])) if less else ""
