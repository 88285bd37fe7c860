"""Investments in words and in columns, with the outlay beside what is net of grants and Avoided cost."""

from collections.abc import Iterable
from dataclasses import dataclass

from solver.report.blocks import Cell, Heading
from solver.report.words.amounts import Money
from solver.results.outlays import Invested
from solver.text.language import N_, _, sentences

_NET_OF: dict[tuple[str, ...], str] = {
    ("grant",): N_("The investment is net: the outlay less grants."),
    ("avoided",): N_("The investment is net: the outlay less the avoided cost, which would be spent anyway."),
    ("grant", "avoided"): N_(
        "The investment is net: the outlay less grants and the avoided cost, which would be spent anyway."
    ),
}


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
