"""Forcing or forbidding the network in the district that is chosen on the map, as a What if."""

from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout

from gui import look
from gui.session import Session
from gui.trial import trial_of
from solver.report.declared.what_if import PLAN_NAME
from solver.report.pages.analyses.what_if import what_if_section
from solver.study.network_changes import network_changes, network_targets
from solver.study.study import Study


class NetworkTrial:
    """Buttons that force or forbid the network. They add to the What if, whose plan is shown once it is found."""

    def __init__(self, session: Session) -> None:
        self.session, self.trial, self._awaited = session, trial_of(session), False
        session.changed.connect(self._show_answer)

    def _show_answer(self) -> None:
        if self._awaited and (self.trial.tried or not self.trial.changes):
            self._awaited = False
            self.session.show_plan(PLAN_NAME)  # or the study's own, if there is none such

    def _decide(self, study: Study, district: str, decision: str) -> None:
        targets = network_targets(study, district)
        kept = [each for each in self.trial.changes if each.target not in targets]
        self.trial.set_changes([*kept, *(network_changes(study, district, decision) if decision else ())])
        self._awaited = True

    @property
    def state(self) -> object:
        """A value that changes whenever `add_to` would show something else."""
        return self.session.study, list(self.trial.changes), id(self.trial.tried)

    def add_to(self, column: QVBoxLayout, district: str) -> None:
        """Add the buttons for a district, if it may have district heat, and sentences on what the changes do."""
        study, found, tried = self.session.study, self.session.findings, self.trial.tried
        if study and (targets := network_targets(study, district)):
            decided = {each.value for each in self.trial.changes if each.target in targets}
            column.addSpacing(8)
            column.addWidget(look.label("What if: the network here", "heading"))
            column.addLayout(row := QHBoxLayout())
            for words, decision, usable, tip in (
                ("Force", "force", "force" not in decided, "Connect its Max share as soon as the pipes may be laid"),
                ("Forbid", "forbid", "forbid" not in decided, "Connect no more buildings"),
                ("Take back", "", bool(decided), "Go back to what the study says"),
            ):
                button = look.button(words, partial(self._decide, study, district, decision))
                row.addWidget(look.named(button, words, toolTip=tip, enabled=usable), 1)
        for block in what_if_section(found.plan, tried).main_texts if found and tried else ():
            column.addWidget(look.label(block.text, "warning" if block.style == "warning" else "body"))
