"""A district's part in the rows of Pipes between it and the plant, as if they were laid new in a stage.

A pipe's Cost and Loss are shared by design load with the other districts that the plan connects behind it. At the
margin a district bears them whole if no other needs a new pipe there, and else not at all. A pipe whose existing Size
carries them all is paid for.
"""

from dataclasses import dataclass

from solver.model.economics import present_worth
from solver.results.district_loads import StageLoads
from solver.study.declaration import District
from solver.study.lives import life_of
from solver.study.pipe_tree import PipeTree, can_lay, existing_size

_TRACE_MW = 1e-6


@dataclass(frozen=True)
class PipeBurden:
    """One district's part of the yearly cost and the loss of the pipes that lead to it."""

    yearly_cost: float = 0.0
    loss_mw: float = 0.0
    blocked: bool = False  # some pipe on its way is too small, and no new one may be laid


class PipeShares:
    """Shares one stage's pipes among the districts behind them."""

    def __init__(self, loads: StageLoads) -> None:
        self.study, self.tree = loads.study, PipeTree(loads.study)
        self._planned = {
            name: sum(loads.network_peak(row, loads.served[row.name]) for row in rows if row.name in loads.served)
            for name, rows in self.tree.rows.items()
        }
        self._carried = self.tree.behind(self._planned)

    def borne_by(self, district: District, design_mw: float, *, at_margin: bool = False) -> PipeBurden:
        """A district's part if it drew this much at the design temperature, in place of its planned load."""
        study, cost, loss, blocked = self.study, 0.0, 0.0, False
        for pipe in self.tree.path(district):
            others, existing = self._carried[pipe.name] - self._planned[district.name], existing_size(study, pipe)
            if (new := others + design_mw - existing) <= _TRACE_MW:
                continue
            blocked |= not can_lay(pipe) or not study.stage.has_reached(pipe.first_year)
            if at_margin:
                share, size = float(others - existing <= _TRACE_MW), min(new, design_mw)
            else:
                share = design_mw / (others + design_mw)
                size = share * new
            annuity = (1 - pipe.grant / 100) / present_worth(study.settings, 0.0, life_of(study, pipe))
            cost += annuity * pipe.length * (share * (pipe.cost or 0.0) + size * pipe.size_cost)
            loss += share * pipe.length * pipe.loss / 1e6
        return PipeBurden(cost, loss, blocked)
