"""Firmness: how firm each district's verdict is."""

from collections.abc import Sequence

from solver.analysis.firmness import Firmness, districts_named, firmness
from solver.report.declared.analysis import Analysis, Command, Question, Switch, Window, Words
from solver.report.pages.analyses.firmness import firmness_section
from solver.report.pages.districts.overview import DISTRICT_PAGES
from solver.report.paper.district_heating import firmness_parts
from solver.report.payloads.districts import firmness_json

FIRMNESS = Analysis[Sequence[Firmness]](
    "firmness",
    run=lambda asked: firmness(asked.plan, asked.batch, asked.options["test"], asked.findings.firmness or ()),
    page=lambda findings, tested: firmness_section(findings.solved_plan, tested),
    chapter=lambda findings, tested: firmness_parts(findings.solved_plan, tested),
    json=lambda findings, tested: firmness_json(findings.solved_plan, tested),
    command=Command(
        "districts",
        "show how each district is heated, and how firm that is",
        check=lambda asked: districts_named(asked.study, asked.options["test"]),
        asked=lambda asked: bool(asked.options["firmness"] or asked.options["test"]),
        plan_pages=lambda plan: filter(None, (page(plan) for page in DISTRICT_PAGES.values())),
    ),
    window=Window(
        Question.HOW_SURE,
        "Close calls",
        "Firmness",
        "Test the verdicts",
        "Testing the verdicts",
        "Test the verdicts shows what the plan would cost without each district's main option, and at what pipe cost "
        "the verdict turns. The town is solved about three times for each district. Stop keeps the districts that are "
        "done.",
        offered=lambda asked: asked.study.districts,
    ),
    options=(
        Switch(
            "firmness",
            "also solve without each district's main option, and find the pipe cost at which its verdict turns",
        ),
        Words("test", "as --firmness, for this district alone; may be repeated", "DISTRICT", many=True),
    ),
    told_elsewhere=True,
)
