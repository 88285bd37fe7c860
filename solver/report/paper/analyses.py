"""The chapter "What could change the answer": a part for each analysis that has been made."""

from solver.analysis.findings import Findings
from solver.report.blocks import Text
from solver.report.declared.analyses import made_in
from solver.report.paper.parts import Part
from solver.text.language import _


def what_could_change(findings: Findings) -> list[Part]:
    """The chapter. In the report of a robust plan, the analyses of the study's own plan come last, and say so."""
    parts: list[Part] = []
    of_base_plan: list[Part] = []
    for analysis, its, result in sorted(made_in(findings), key=lambda made: made[0].rank):
        if its is not findings:
            of_base_plan += analysis.chapter(its, result)
        elif not analysis.told_elsewhere:
            parts += analysis.chapter(its, result)
    if of_base_plan:
        words = _(
            "The rest of this chapter was worked out for the base plan, which is the cheapest on the study's own "
            "figures. Where it speaks of the plan it means that one, and not the one plan that this report recommends."
        )
        parts += [Text(_("Tests of the base plan"), "heading"), Text(words), *of_base_plan]
    return parts
