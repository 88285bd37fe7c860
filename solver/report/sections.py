"""Which pages a set of findings has."""

from collections.abc import Callable
from typing import Any

from solver.analysis.findings import ANALYSES, Findings
from solver.model.plan import Plan
from solver.model.stage_plan import StagePlan
from solver.report.blocks import Block, Section, Text
from solver.report.break_even import break_even_section
from solver.report.cash_flow import cash_flow_section
from solver.report.district_firmness import firmness_section
from solver.report.districts import district_sections
from solver.report.equipment import equipment_section
from solver.report.front import front_section
from solver.report.fuel import fuel_section
from solver.report.investments import cost_section, money_of, retrofit_section
from solver.report.operation import dispatch_section, energy_section, marginal_section
from solver.report.outlook import outlook_section
from solver.report.pictures import before_and_after_section, duration_section, flow_section
from solver.report.reliance import reliance_section
from solver.report.robust import robust_section
from solver.report.scenarios import scenario_section
from solver.report.summary import run_section, summary_section
from solver.report.sweeps import sweep_section
from solver.report.tornado import tornado_section
from solver.report.what_if import what_if_section


def _in_every_stage(plan: Plan, page: Callable[[StagePlan], Section | None]) -> list[Section]:
    """One page with the stages below each other. What they all say in words is said once."""
    pages = [section for stage in plan.stages if (section := page(stage))]
    blocks: list[Block] = []
    for block in (block for section in pages for block in section.blocks):
        if not (isinstance(block, Text) and block in blocks):
            blocks.append(block)
    return [Section(pages[0].name, blocks)] if pages else []


def plan_sections(plan: Plan) -> list[Section]:
    money = money_of(plan)
    if plan.study.hourly and len(plan.stages) > 1:  # a year of hours is too long to stand below another
        dispatch = [Section(f"Dispatch {stage.year}", dispatch_section(stage).blocks) for stage in plan.stages]
    else:
        dispatch = _in_every_stage(plan, dispatch_section)
    return [
        *district_sections(plan),
        *dispatch,
        *_in_every_stage(plan, energy_section),
        *_in_every_stage(plan, flow_section),
        *_in_every_stage(plan, duration_section),
        retrofit_section(plan),
        *_in_every_stage(plan, lambda stage: equipment_section(stage, money)),
        cost_section(plan),
        *_in_every_stage(plan, lambda stage: fuel_section(stage, money)),
        *_in_every_stage(plan, marginal_section),
    ]


def analysis_section(findings: Findings, name: str) -> Section | None:
    """The page for one of the ANALYSES, if it has been made."""
    result = getattr(findings, name)
    if result is None:
        return None
    if name == "robust":
        return robust_section(result)
    if name == "what_if":
        return what_if_section(findings.plan, result)
    if name in ("scenarios", "sweep"):
        return (
            scenario_section(findings.study, result) if name == "scenarios" else sweep_section(findings.study, result)
        )
    pages: dict[str, Callable[[Plan, Any], Section]] = {
        "break_evens": break_even_section,
        "tornado": tornado_section,
        "front": front_section,
        "firmness": firmness_section,
        "reliance": reliance_section,
    }
    return pages[name](findings.plan, result) if findings.plan else None


def analysis_sections(findings: Findings) -> list[Section]:
    return [section for name in ANALYSES if (section := analysis_section(findings, name))]


def sections(findings: Findings) -> list[Section]:
    of_plan = [*filter(None, [before_and_after_section(findings)])]
    of_plan += plan_sections(findings.plan) if findings.plan else []
    outlook = filter(None, [outlook_section(findings.study.draft)])
    of_plan += filter(None, [cash_flow_section(findings)])
    return [summary_section(findings), *of_plan, *analysis_sections(findings), *outlook, run_section(findings)]
