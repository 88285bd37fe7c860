"""Which pages there are, under which of the planner's questions, and which of them a study has."""

from collections.abc import Callable, Mapping
from functools import lru_cache, partial
from typing import Any

from gui.pages.analyses import AnalysisPage
from gui.pages.firmness import FirmnessPage
from gui.pages.hours import HoursPage
from gui.pages.inputs import InputsPage
from gui.pages.log import LogPage
from gui.pages.map import MapPage
from gui.pages.outlook import OutlookPage
from gui.pages.page import Page, PlanPage
from gui.pages.summary import SummaryPage
from gui.pages.sweep import SweepPage
from gui.pages.what_if import WhatIfPage
from gui.session import Session
from solver.analysis.findings import Findings
from solver.catalogue.uncertain import uncertain_figures
from solver.errors import HeatplanError
from solver.model.plan import Plan
from solver.model.stage_plan import StagePlan
from solver.report.blocks import Section
from solver.report.declared.analyses import ANALYSES
from solver.report.declared.analysis import Analysis, Question, Request
from solver.report.declared.firmness import FIRMNESS
from solver.report.declared.sweep import SWEEP
from solver.report.declared.what_if import WHAT_IF
from solver.report.pages import summary
from solver.report.pages.accounts.page import WHO_PAYS, who_pays_section
from solver.report.pages.districts.overview import DISTRICT_PAGES
from solver.report.pages.districts.pipes import PIPE_PAGE, pipe_section
from solver.report.pages.money import investments
from solver.report.pages.money.cash_flow import cash_flow_section
from solver.report.pages.money.retrofits import retrofit_section
from solver.report.pages.operation import dispatch as operation
from solver.report.pages.operation.before_and_after import before_and_after_section
from solver.report.pages.operation.duration import duration_section
from solver.report.pages.operation.equipment import equipment_section
from solver.report.pages.operation.flow_diagram import flow_section
from solver.report.pages.operation.fuel import fuel_section
from solver.report.words.amounts import Money
from solver.results.cautions import cautions_of
from solver.study.study import Study

_OWN_CONTROLS: Mapping[Analysis[Any], Callable[[Session, Analysis[Any]], Page]] = {
    FIRMNESS: FirmnessPage,
    SWEEP: SweepPage,
    WHAT_IF: WhatIfPage,
}


@lru_cache(maxsize=len(ANALYSES))
def _offered(analysis: Analysis[Any], study: Study) -> bool:
    try:
        return bool(analysis.window.offered(Request(Findings(study), uncertain_figures=uncertain_figures)))
    except HeatplanError:  # the page will say why
        return True


def _has_analysis(session: Session, analysis: Analysis[Any]) -> bool:
    findings = session.findings
    study = session.study or (findings.study if findings else None)
    return bool(study and ((findings and findings.results.get(analysis.name)) or _offered(analysis, study)))


@lru_cache(maxsize=1)
def _has_warnings(plan: Plan) -> bool:
    return bool(plan.study.warnings or cautions_of(plan.study, plan))


def _only_with(part: Callable[[Study], object], page: Page) -> Page:
    """Offer a page only if the study of the plan that is shown, or else the open study, has this part."""

    def offered() -> object:
        session = page.session
        solved = session.findings.study if session.findings else None
        study = shown.plan.study if (shown := session.shown) else solved or session.study
        return study and part(study)

    page.offered = offered
    return page


def _analyses(session: Session, question: Question) -> dict[str, dict[str, Page]]:
    topics: dict[str, dict[str, Page]] = {}
    for each in (each for each in ANALYSES if each.window.question is question):
        page = _OWN_CONTROLS.get(each, AnalysisPage)(session, each)
        page.offered = partial(_has_analysis, session, each)
        topics.setdefault(each.window.topic, {})[each.window.title] = page
    return topics


def questions(session: Session) -> dict[str, dict[str, dict[str, Page]]]:
    """Make every page, by question, topic and title. Topics are the lines of the list, and their pages are tabs."""

    def of_plan(section: Callable[[Plan], Section | None]) -> Page:
        return PlanPage(session, lambda shown: section(shown.plan))

    def of_stage(section: Callable[[StagePlan], Section | None]) -> Page:
        return PlanPage(session, lambda shown: section(shown.stage), of_stage=True)

    def of_findings(section: Callable[[Findings, Plan], Section]) -> Page:
        return PlanPage(session, lambda shown: section(shown.findings, shown.plan))

    def priced(section: Callable[[StagePlan, Money], Section]) -> Page:
        return PlanPage(session, lambda shown: section(shown.stage, investments.money_of(shown.plan)), of_stage=True)

    warnings = of_findings(summary.warnings_section)
    warnings.offered = lambda: (shown := session.shown) and _has_warnings(shown.plan)
    return {
        "What do we assume?": {"Inputs": {"Inputs": InputsPage(session), "Outlook": OutlookPage(session)}},
        "What should we do?": {
            "Summary": {
                "Summary": SummaryPage(session),
                "Against doing nothing": of_findings(summary.comparison_section),
                "Step by step": of_findings(summary.steps_section),
                "Before and after": PlanPage(session, lambda shown: before_and_after_section(shown.findings)),
                "Warnings": warnings,
            },
            "Map": {"Map": MapPage(session)},
            "Districts": {
                **{
                    name: _only_with(lambda study: study.districts, of_plan(each))
                    for name, each in DISTRICT_PAGES.items()
                },
                PIPE_PAGE: _only_with(lambda study: study.pipes, of_plan(pipe_section)),
            },
            "Plant and retrofits": {
                "Plant and storage": _only_with(lambda study: study.equipment, priced(equipment_section)),
                "Retrofits": _only_with(lambda study: study.retrofits, of_plan(retrofit_section)),
            },
            "Money": {
                "Costs": of_plan(investments.cost_section),
                "Cash flow": PlanPage(session, lambda shown: cash_flow_section(shown.findings)),
                WHO_PAYS: PlanPage(session, lambda shown: who_pays_section(shown.findings)),
            },
        },
        "How does it run?": {
            "Energy and CO2": {
                "Energy flows": of_stage(flow_section),
                "Energy by month": of_stage(operation.energy_section),
                "Fuel and CO2": priced(fuel_section),
            },
            "Operation": {
                "Duration curves": of_stage(duration_section),
                "Hour by hour": _only_with(lambda study: study.hourly, HoursPage(session)),
                "Dispatch": of_stage(operation.dispatch_section),
                "Marginal costs": of_stage(operation.marginal_section),
            },
        },
        Question.HOW_SURE.value: _analyses(session, Question.HOW_SURE)
        | {"Run and log": {"Run and log": LogPage(session)}},
        Question.WHAT_ELSE.value: _analyses(session, Question.WHAT_ELSE),
    }
