"""Which analyses of an earlier run still hold beside a new one."""

from math import isclose

from solver.analysis.findings import Findings
from solver.analysis.finished import finished
from solver.model.plan import Plan
from solver.report.declared.analyses import ANALYSES
from solver.results.points import point_of


def _alike(one: Plan | None, other: Plan | None) -> bool:
    if one is other or one is None or other is None:
        return one is other
    same_cost = isclose(one.life_cycle_cost, other.life_cycle_cost, rel_tol=1e-6)
    return same_cost and point_of(one).choices == point_of(other).choices


def with_earlier(findings: Findings, earlier: Findings, *, stopped: bool = False) -> Findings:
    """The findings, with the analyses that they lack taken from `earlier` findings of the same inputs.

    One that depends on the plan is taken only if the plan is the same. After a run that was `stopped`, an earlier
    result also replaces a new one that came less far.
    """
    own, taken = findings.own, {}
    same_plan = _alike(earlier.plan, own.plan)
    for name in (each.name for each in ANALYSES if same_plan or not each.basis.of_plan):
        then, now = earlier.results.get(name), own.results.get(name)
        if now is None or (stopped and then is not None and finished(then) > finished(now)):
            taken[name] = then
    own = own.with_results(taken)
    return own.in_future(findings.future) if findings.future else own
