"""The independent check of a plan.

It works from the study and the plan's own numbers, not from the program, so it catches a fault in how the program
was stated as well as one in the solver. Every plan passes it before anyone sees it.
"""

from collections.abc import Sequence

import numpy as np

from solver.model.audit import choices, equipment, pipes, system
from solver.model.audit.accounts import Accounts
from solver.model.plan import Plan

CHECKS = [
    choices.sizes,
    choices.retrofits,
    choices.heating,
    equipment.plants,
    equipment.stores,
    system.districts,
    pipes.pipes,
]


def faults(plan: Plan) -> list[str]:
    """Each rule of the model that the plan breaks."""
    found, terms = [], []
    for number, stage in enumerate(plan.stages):
        accounts, timeline = Accounts(plan, number), stage.study.timeline
        excesses = [excess for check in (*CHECKS, system.grid, system.limits) for excess in check(accounts)]
        largest = max(timeline.heat_mw.max(), timeline.electricity_mw.max(), stage.heat_needed.max())
        when = f" in {stage.year}" if len(plan.stages) > 1 else ""
        found += [
            f"{rule}{when} is off by {np.max(excess):.4g}"
            for rule, excess in excesses
            if not np.all(np.asarray(excess) <= 1e-4 + 1e-6 * largest)
        ]
        terms += accounts.present_values
    least, slack = float(sum(terms)), 1e-6 * sum(map(abs, terms)) + 1
    if not plan.bound - slack <= least <= plan.life_cycle_cost + slack:
        found.append(f"its cost works out at {least:,.0f}, not {plan.life_cycle_cost:,.0f}")
    if abs(sum(line.present_value for line in plan.costs) - plan.life_cycle_cost) > slack:
        found.append("its costs do not add up")
    return found


def faults_of_all(plans: Sequence[Plan]) -> list[str]:
    """Each rule that one plan breaks in any of its futures, and each choice that the futures fail to share."""
    return [*(fault for plan in plans for fault in faults(plan)), *choices.unshared(plans)]
