"""The menus' work on files: new, open, save, report, and amending the workbook."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QWidget

from gui import asking
from gui.dialogs.report import ReportDialog
from gui.jobs import Job
from gui.session import Session
from gui.system import system_libraries
from solver.analysis.findings import Findings
from solver.errors import Problem, SaveError
from solver.files import own_copy, write_new
from solver.report.declared.analyses import lacking
from solver.report.declared.analysis import Analysis
from solver.report.pages.shown import plans_of
from solver.report.paper.choices import ReportChoices
from solver.report.paper.saving import write_report
from solver.text.formats import listed
from solver.workbook.inputs.amend import fill_periods
from solver.workbook.inputs.monthly import write_monthly
from solver.workbook.inputs.report_sheet import read_choices
from solver.workbook.inputs.upgrade import Upgraded, upgrade
from solver.workbook.results.saving import write_findings
from templates import files_beside, template

Then = Callable[[], object]


def _whose(findings: Findings) -> str:
    """Words on which plan a save is of, to follow "the results". Empty if there is only one."""
    if findings.future:
        return f' of the one plan for all futures, as run in "{findings.future}",'
    return " of the study's own plan" if findings.plan and len(plans_of(findings)) > 1 else ""


class Files:
    """Asks for each file, works on it in the background, and tells how that went."""

    def __init__(self, window: QWidget, session: Session) -> None:
        self.window, self.session = window, session

    def when_safe(self, action: Then) -> None:
        """Do something that drops the results, after asking about unsaved ones."""
        answer = "Discard"
        if self.session.unsaved:
            answer = asking.choice(
                self.window, "The results have not been saved.", "Save results…", "Discard", "Cancel"
            )
        if answer == "Discard":
            action()
        elif answer != "Cancel":
            self.save_as(action)

    def _load(self, path: Path) -> None:
        self.session.load(path.absolute(), lambda: asking.add_recent(path), anew=True)

    def open(self, path: Path) -> None:
        """Open a study, after asking about unsaved results."""
        self.when_safe(lambda: self._load(path))

    def choose(self) -> None:
        """Ask which study to open."""
        if path := asking.file_to_open(self.window, "Open a study", asking.WORKBOOKS):
            self.open(path)

    def new(self) -> None:
        """Write a blank study, and open it."""

        def create() -> None:
            if path := asking.file_to_save(self.window, "Save the new study as", asking.XLSX, "New study.xlsx"):
                self.session.on_disk(
                    "Writing the study", lambda: write_new(path, template()), lambda _: self._load(path)
                )

        self.when_safe(create)

    def example(self, name: str) -> None:
        """Copy an example to the planner's documents, where it can be edited and saved, and open the copy."""

        def copy() -> Path:
            for file, content in files_beside(name).items():
                own_copy(asking.documents() / "heatplan" / file, content)
            return own_copy(asking.documents() / "heatplan" / f"{name} example.xlsx", template(name))

        self.when_safe(lambda: self.session.on_disk("Copying the example", copy, self._load))

    def open_in_excel(self) -> None:
        """Hand the study to the program that opens workbooks."""
        opened = self.session.opened
        with system_libraries():
            started = opened and QDesktopServices.openUrl(QUrl.fromLocalFile(str(opened.path)))
        if opened and not started:
            asking.choice(
                self.window,
                "No program on this computer opens workbooks. Install Excel or LibreOffice, or open this file "
                f"by hand:\n{opened.path}",
            )

    def _save(self, path: Path, then: Then) -> None:
        findings = self.session.findings
        assert findings is not None
        written, asked = self.session.to_write(findings), self.session.asked

        def done(notes: list[str]) -> None:
            self.session.saved = findings
            self.session.changed.emit()
            self.session.told.emit(f"Saved the results{_whose(written)} in {path}")
            self.session.warned.emit(notes)
            then()

        def failed(error: Exception) -> None:
            if not isinstance(error, SaveError):
                self.session.failed.emit(error)
                return
            words = f"{error}\n\nThe results are still here."
            answer = asking.choice(self.window, words, "Save as…", "Try again", "Cancel")
            if answer != "Cancel":
                self._save(path, then) if answer == "Try again" else self.save_as(then)

        self.session.disk.start(Job("Saving", lambda _: write_findings(written, path, asked=asked), done, failed))

    def save_as(self, then: Then = lambda: None) -> None:
        """Ask where to save the results of the plan that is shown."""
        if self.session.findings and (opened := self.session.opened):
            name = opened.path.with_stem(f"{opened.path.stem.removesuffix(' results')} results")
            kinds = "Excel workbook with macros (*.xlsm)" if name.suffix.lower() == ".xlsm" else asking.XLSX
            title = f"Save the results{_whose(self.session.to_write(self.session.findings))} as"
            if path := asking.file_to_save(self.window, title, kinds, name):
                self._save(path, then)

    def save_in_study(self) -> None:
        """Save the results in the study's own workbook."""
        if self.session.findings and self.session.opened:
            self._save(self.session.opened.path, lambda: None)

    def report_contents(self) -> None:
        """Open the dialog for the report's chapters, title and logo."""
        session = self.session
        if (opened := session.opened) and opened.source:
            dialog = ReportDialog(self.window, opened.source)
            dialog.accepted.connect(session.reload)
            dialog.accepted.connect(lambda: session.told.emit("Saved the report's contents in the study."))
            asking.open_dialog(dialog)

    def report(self) -> None:
        """Ask for a file and write the report.

        Missing break-evens and scenarios are solved first; the planner is asked if that may be slow.
        """
        session = self.session
        assert session.opened is not None
        kinds, name = "Word document (*.docx);;PDF (*.pdf)", session.opened.path.with_suffix("")
        if (path := asking.file_to_save(self.window, "Save the report as", kinds, name)) is None:
            return

        def write(found: Findings) -> None:
            source, shown = session.opened and session.opened.source, session.to_write(found)

            def work() -> list[Problem]:
                choices, problems = read_choices(source.content) if source else (ReportChoices(), [])
                return problems + write_report(shown, choices, path, word=path.suffix.lower() == ".docx")

            def done(problems: list[Problem]) -> None:
                session.told.emit(f"Saved the report{_whose(shown)} in {path}")
                session.warned.emit(list(map(str, problems)))

            session.on_disk("Writing the report", work, done)

        def solve(wanted: list[Analysis[Any]]) -> None:
            if wanted:
                session.analyse(wanted[0], then=lambda: solve(wanted[1:]))
            else:
                session.current_findings(write)

        def begin(found: Findings) -> None:
            quick, answer = lacking(session.to_write(found)), "Wait for them"
            if slow := listed(each.wish.name for each in quick if each.wish and not quick[each]):
                words = f"The report can have {slow}. In this study that takes many more runs, which may be long."
                answer = asking.choice(self.window, words, "Leave them out", answer, "Cancel")
            if answer != "Cancel":
                solve([each for each in quick if quick[each] or answer == "Wait for them"])

        session.current_findings(begin)

    def fill_periods(self) -> None:
        """Fill the Period column of Hourly from the Period rules."""
        if opened := self.session.opened:
            self.session.on_disk(
                "Filling in periods",
                lambda: fill_periods(opened.path, self.session.warned.emit),
                lambda _: self.session.told.emit("Filled in the Period column."),
            )

    def upgrade(self) -> None:
        """Bring the workbook to the newest format."""
        session = self.session
        if opened := session.opened:

            def done(outcome: Upgraded) -> None:
                session.reload()
                session.warned.emit([*str(outcome).splitlines(), *map(str, outcome.warnings)])

            self.when_safe(lambda: session.on_disk("Upgrading the workbook", lambda: upgrade(opened.path), done))

    def sum_into_months(self) -> None:
        """Write an hourly study as one in segments, and open that."""
        study, opened = self.session.study, self.session.opened
        name = opened.path.with_name(f"{opened.path.stem} by month.xlsx") if opened else ""
        if study and (path := asking.file_to_save(self.window, "Save the monthly study as", asking.XLSX, name)):

            def done(notes: list[str]) -> None:
                self.session.warned.emit(notes)
                self.open(path)

            self.session.on_disk("Summing the year", lambda: write_monthly(study, path), done)
