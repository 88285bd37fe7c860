"""The bar above the plan's pages, in which the plan and the stage that they show are chosen."""

from PySide6.QtWidgets import QHBoxLayout, QWidget

from gui import look
from gui.fields import combo, offer
from gui.session import Session
from solver.report.pages.shown import OWN, plans_of
from solver.report.words.amounts import stage_name


class PlanBar(QWidget):
    """Lists of the plans and stages. Each is hidden unless there is more than one to choose from."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.plan, self.stage = combo("The plan that is shown", 22), combo("The stage that is shown", 10)
        self.labels = {self.plan: look.label("Plan"), self.stage: look.label("Stage")}
        row = QHBoxLayout(self)
        row.setContentsMargins(14, 2, 14, 2)
        for box, label in self.labels.items():
            row.addWidget(label)
            row.addWidget(box)
        row.addStretch(1)
        self.plan.currentTextChanged.connect(session.show_plan)
        self.stage.currentIndexChanged.connect(session.show_stage)

    def refresh(self, *, of_plan: bool, of_stage: bool) -> None:
        """Offer the choices that matter to a page that shows a plan (`of_plan`), or one stage of it (`of_stage`)."""
        findings, shown = self.session.findings, self.session.shown
        plans = list(dict.fromkeys([OWN, *(plans_of(findings) if findings else ())]))
        stages = list(map(stage_name, shown.plan.stages)) if shown else []
        name, years = (shown.name, stage_name(shown.stage)) if shown else (OWN, "")
        wanted = {self.plan: of_plan and len(plans) > 1, self.stage: of_stage and len(stages) > 1}
        for box, items, chosen in ((self.plan, plans, name), (self.stage, stages, years)):
            if items != [box.itemText(at) for at in range(box.count())]:
                offer(box, items)
            box.blockSignals(True)
            box.setCurrentText(chosen)
            box.blockSignals(False)
            box.setVisible(wanted[box])
            self.labels[box].setVisible(wanted[box])
        self.setVisible(any(wanted.values()))
