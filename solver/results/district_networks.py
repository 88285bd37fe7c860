"""Each district's part of the network: its trench, its heat for each metre, and what is lost on the way to it."""

from dataclasses import dataclass

from solver.model.plan import Plan
from solver.model.stage_plan import TRACE_MWH
from solver.results.district_plans import town_plan
from solver.results.pipes import pipes_in
from solver.study.declaration import District, Pipe
from solver.study.pipe_tree import PipeTree
from solver.study.study import Study


@dataclass(frozen=True)
class DistrictNetwork:
    """One district in one stage. Heat is in MWh a year."""

    name: str
    trench_m: float | None  # in its own streets, laid or not; None if no pipe and no map tells
    heat_use: float  # of all its buildings, before retrofits
    sold: float  # the district heat that they use
    lost: float  # its share of the new pipes' Loss, and what its rows' Efficiency loses

    @property
    def kwh_per_metre(self) -> float | None:
        """The heat use for each metre of trench, if every building were connected."""
        return self.heat_use * 1000 / self.trench_m if self.trench_m else None

    @property
    def connected(self) -> bool:
        """Whether any district heat is sold there."""
        return self.sold > TRACE_MWH

    @property
    def sold_kwh_per_metre(self) -> float | None:
        """The heat sold for each metre of trench. None if it is not connected."""
        return self.sold * 1000 / self.trench_m if self.trench_m and self.connected else None

    @property
    def loss_share(self) -> float | None:
        """The share that is lost of the heat sent out for it, from 0 to 1."""
        return self.lost / (self.sold + self.lost) if self.connected else None


def trenches_of(study: Study) -> dict[str, float]:
    """Metres by district: the Length of the pipe that feeds it, which is shared by Heat use if it feeds several.

    A map also knows the trunks that a district's buildings stand along.
    """
    fed: dict[str, list[District]] = {}
    for district in (each for each in study.districts if each.fed_by):
        fed.setdefault(district.fed_by, []).append(district)
    found = {
        each.name: study.row(Pipe, pipe).length * each.heat_use / (sum(other.heat_use for other in own) or 1.0)
        for pipe, own in fed.items()
        for each in own
    }
    if shapes := study.shapes:
        mains = {pipe.name: pipe.length for pipe in shapes.pipes if not pipe.trunk}
        for shape in (each for each in shapes.districts if each.fed_by == study.row(District, each.name).fed_by):
            edited = study.row(Pipe, shape.fed_by).length - mains[shape.fed_by] if shape.fed_by in mains else 0.0
            found[shape.name] = max(shape.street_length + edited, 0.0)
    return found


def networks_in(plan: Plan, number: int = -1) -> list[DistrictNetwork]:
    """Each district's network in the stage of that number. A pipe's loss is shared by the design loads behind it."""
    stage = plan.stages[number]
    study, tree, trenches = stage.study, PipeTree(stage.study), trenches_of(stage.study)
    peaks = {each.name: each.stages[number].network_peak_mw for each in town_plan(plan).districts}
    behind, losses = tree.behind(peaks), {each.row.name: each.loss_mwh for each in pipes_in(stage)}
    heat, drawn, found = stage.figures("heating heat"), stage.figures("heating drawn"), []
    for each in study.districts:
        sold, taken = (sum(of.get(row.name, 0.0) for row in tree.rows.get(each.name, ())) for of in (heat, drawn))
        path = (pipe.name for pipe in tree.path(each) if behind[pipe.name] > 0)
        piped = sum(losses[pipe] * peaks[each.name] / behind[pipe] for pipe in path)
        lost = piped + max(taken - sold, 0.0)
        found.append(DistrictNetwork(each.name, trenches.get(each.name), each.heat_use * 1000, sold, lost))
    return found
