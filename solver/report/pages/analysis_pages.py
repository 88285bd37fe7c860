"""The pages of the analyses that have been made."""

from dataclasses import replace

from solver.analysis.findings import Findings
from solver.report.blocks import Section, Text
from solver.report.declared.analyses import made_in
from solver.text.language import _


def pages_of_analyses(findings: Findings) -> list[Section]:
    """A page for each analysis that has been made. Beside a robust plan, one of the study's own plan says so."""
    pages = []
    for analysis, its, result in made_in(findings):
        page = analysis.page(its, result)
        if its is not findings:
            words = _("This was worked out for the study's own plan. The Summary is of the one plan for all futures.")
            page = replace(page, blocks=[Text(words, "warning"), *page.blocks])
        pages.append(replace(page, analysis=analysis.name))
    return pages
