"""Trying changes without touching the workbook."""

from functools import partial
from typing import Any

from PySide6.QtWidgets import QLabel, QLineEdit, QListWidget

from gui import look
from gui.fields import CountField, combo, offer
from gui.pages.analyses import section_of
from gui.pages.page import SectionPage
from gui.picker import CellPicker
from gui.session import Session
from gui.trial import trial_of
from gui.trial_bar import TrialButtons
from solver.analysis.findings import Findings
from solver.report.blocks import Section
from solver.report.declared.analysis import Analysis
from solver.report.words.changes import change_text
from solver.study import changeable_cells
from solver.study.changes import Change, unit_of
from solver.study.study import sheet_of
from solver.workbook.inputs.write_back import even_chance


class WhatIfPage(SectionPage):
    """Controls that add changes to a list, and the difference that those changes make."""

    def __init__(self, session: Session, analysis: Analysis[Any]) -> None:
        super().__init__(session, self._section, analysis.window.about)
        self.analysis = analysis
        self.trial = trial_of(session)

        self.measure, self.picker = combo("Retrofit, plant or store", 24), CellPicker()
        self.value = combo("New value, or *1.2 to scale", 7)
        self.value.setEditable(True)
        self.today = look.one_line(kind="note")
        self.listed = look.named(QListWidget(), "Changes")
        self.name = look.named(QLineEdit(placeholderText="Scenario name"), "Scenario name")
        decisions = {"force": "Force", "forbid": "Forbid", "optimise": "Optimise"}
        deciding = [look.button(words, partial(self._decide, decision)) for decision, words in decisions.items()]
        self.apply = look.button(
            analysis.window.button, lambda: self.trial.add(self.picker.typed_change(self.value.currentText()))
        )
        self.remove, self.keep = look.button("Remove", self._remove), look.button("Keep as scenario", self._keep)
        self.chance = CountField("The future's probability", 50, 1, 99, " % likely")
        self.future = look.button("Keep as future", lambda: self._keep(self.chance.value()))
        self.buttons = TrialButtons(self.trial, self.keep, self.future)
        self.bars = [
            self.add_controls(self.measure, *deciding, 0),
            self.add_controls(self.picker, 1, QLabel("to"), self.value, self.today, self.apply),
            self.add_controls(self.listed, 3, self.remove, self.name, 1, self.chance),
            self.add_controls(self.buttons, 1),
        ]
        self.picker.picked.connect(self._describe)
        if edit := self.value.lineEdit():
            edit.returnPressed.connect(self.apply.click)

    def _section(self, findings: Findings) -> Section | None:
        return section_of(self.analysis, findings) if self.trial.tried else None

    def _describe(self) -> None:
        if study := self.picker.study:
            cell = self.picker.change()
            value = changeable_cells.present_value(study, cell)
            offer(self.value, changeable_cells.suggested_values(study, cell))
            self.value.setEditText(value or self.value.currentText())
            self.today.setText(f"{unit_of(study, cell)}{f' (now {value[:20]})' if value else ''}")

    def _decide(self, decision: str) -> None:
        if study := self.session.study:
            row = study.measures[self.measure.currentIndex()]
            self.trial.add(Change(sheet_of(row).name, row.name, "Decision", decision))

    def _remove(self) -> None:
        changes = list(self.trial.changes)
        del changes[self.listed.currentRow()]  # the last, if none is chosen
        self.trial.set_changes(changes)

    def _keep(self, percent: float | None = None) -> None:
        self.trial.keep(self.window(), self.trial.changes, self.name.text(), percent, solve=percent is not None)

    def refresh(self) -> None:
        """Show the list of changes, what can be done with it, and its result."""
        study, changes = self.session.study, self.trial.changes
        if study and study is not self.picker.study:
            self.picker.show_study(study)
            self.chance.setValue(even_chance(study.draft))
            offer(self.measure, [row.name for row in study.measures])
        self.listed.clear()
        self.listed.addItems([change_text(study, each, opening=True) if study else str(each) for each in changes])
        for bar in self.bars:
            bar.setEnabled(study is not None)
        self.bars[0].setVisible(bool(study and study.measures))
        self.bars[2].setVisible(bool(changes))
        self.bars[3].setVisible(bool(changes or self.trial.done or self.trial.undone))
        self.listed.setFixedHeight(min(len(changes), 3) * self.listed.sizeHintForRow(0) + 6)
        self.remove.setEnabled(bool(changes))
        self.keep.setEnabled(self.trial.can_be_kept)
        self.future.setEnabled(self.trial.can_be_kept)
        self.buttons.refresh()
        super().refresh()
