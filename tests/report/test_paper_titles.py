"""Tables and charts that a page and a chapter share."""

import gettext
from dataclasses import replace

from solver.analysis.batch import Batch
from solver.analysis.break_even import break_evens
from solver.analysis.rivals import compared
from solver.analysis.robust import robust_plan
from solver.analysis.typical_figures import Uncertain, typical_figures
from solver.engine.control import Control
from solver.report.paper.chapters import paper_of
from solver.report.paper.choices import ReportChoices
from solver.report.paper.parts import Exhibit
from solver.text.language import Language, speaking
from tests.report.test_paper import village
from tests.support import findings_of, flat, row, staged


def findings_with_everything(folder):
    wall = row("Clad", Building="Flats", Part="Wall", Cost=1, Cost_per_metre=20, Step=0.1, Max_thickness=0.3)
    sheets = village(
        Buildings=[row(Building="Flats", Part="Wall", Area=1000, Heated_by="district heat") | {"U-value": 1}],
        Retrofits=[wall | row(Conductivity=0.04)],
    )
    settings = {"Currency": "EUR", "Commit until": 2026, "Design outdoor temperature": -10, "Export limit": 1}
    sheets["Settings"] = flat(settings=staged("2026, 2031", 10) | settings)["Settings"]
    sheets["Electric load"], sheets["Tariff"] = (flat(power=1)[name] for name in ("Electric load", "Tariff"))
    sheets["Plants"].append(row("Engine", Type="CHP", Fuel="Wood", Size=0.1, Heat_per_electricity=1))
    found, batch = findings_of(folder, sheets), Batch(Control())
    doubt = Uncertain("Plants", "Sun", "Investment", "EUR/kW", 2000, 1000, 9000, True, False)
    return replace(
        found,
        break_evens=break_evens(found.plan, batch),
        typical_figures=typical_figures(found.plan, [doubt], batch),
        robust=compared(robust_plan(found.study, batch, shown=True), batch),
    )


def test_the_report_has_the_shared_tables_and_charts_whatever_their_titles_are(tmp_path):
    class Shouting(gettext.NullTranslations):
        def gettext(self, text):
            return f"!{text}"

    def titles():
        paper = paper_of(found, ReportChoices(left_out=frozenset()))
        return [part.block.title for each in paper.chapters for part in each.parts if isinstance(part, Exhibit)]

    found = findings_with_everything(tmp_path)
    english = titles()
    with speaking(Language(sentences=Shouting())):
        other = titles()
    for title in (
        "Figures that change the plan", "What to decide now, and what can wait", "Each plan in each future",
    ):  # fmt: skip
        assert title in english and f"!{title}" in other
