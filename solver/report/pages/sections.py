"""Which pages a set of findings has."""

from collections.abc import Callable

from solver.analysis.findings import Findings
from solver.model.plan import Plan
from solver.model.stage_plan import StagePlan
from solver.report.blocks import Block, Section, Text
from solver.report.pages.accounts.page import who_pays_section
from solver.report.pages.money.cash_flow import cash_flow_section
from solver.report.pages.money.investments import cost_section, money_of
from solver.report.pages.money.retrofits import retrofit_section
from solver.report.pages.operation.before_and_after import before_and_after_section
from solver.report.pages.operation.dispatch import dispatch_section, energy_section, marginal_section
from solver.report.pages.operation.duration import duration_section
from solver.report.pages.operation.equipment import equipment_section
from solver.report.pages.operation.flow_diagram import flow_section
from solver.report.pages.operation.fuel import fuel_section
from solver.report.pages.outlook import outlook_section
from solver.report.pages.run import run_section
from solver.report.pages.summary import summary_section


def _in_every_stage(plan: Plan, page: Callable[[StagePlan], Section | None]) -> list[Section]:
    """One page with the stages below each other. What they all say in words is said once."""
    pages = [section for stage in plan.stages if (section := page(stage))]
    blocks: list[Block] = []
    for block in (block for section in pages for block in section.blocks):
        if not (isinstance(block, Text) and block in blocks):
            blocks.append(block)
    return [Section(pages[0].name, blocks)] if pages else []


def district_sections(plan: Plan) -> list[Section]:
    """The pages on the districts; none in a study without them."""
    if not plan.study.districts:
        return []
    from solver.report.pages.districts.overview import DISTRICT_PAGES

    return [section for page in DISTRICT_PAGES.values() if (section := page(plan))]


def _pipe_sections(plan: Plan) -> list[Section]:
    if not plan.study.pipes:
        return []
    from solver.report.pages.districts.pipes import pipe_section

    return list(filter(None, [pipe_section(plan)]))


def plan_sections(plan: Plan) -> list[Section]:
    """The pages that a plan has by itself, after the Summary."""
    money = money_of(plan)
    if plan.study.hourly and len(plan.stages) > 1:  # a year of hours is too long to stand below another
        pages = ((stage.year, dispatch_section(stage)) for stage in plan.stages)
        dispatch = [Section(f"{page.name} {year}", page.blocks, part_of=page.name) for year, page in pages]
    else:
        dispatch = _in_every_stage(plan, dispatch_section)
    return [
        *district_sections(plan),
        *_pipe_sections(plan),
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


def analysis_sections(findings: Findings) -> list[Section]:
    """A page for each analysis that has been made."""
    if not findings.analysed:
        return []
    from solver.report.pages.analysis_pages import pages_of_analyses

    return pages_of_analyses(findings)


def sections(findings: Findings) -> list[Section]:
    """Every page, in the order of the workbook's result sheets."""
    of_plan = [*filter(None, [before_and_after_section(findings)])]
    of_plan += plan_sections(findings.plan) if findings.plan else []
    outlook = filter(None, [outlook_section(findings.study.draft)])
    of_plan += filter(None, [cash_flow_section(findings), who_pays_section(findings)])
    return [summary_section(findings), *of_plan, *analysis_sections(findings), *outlook, run_section(findings)]
