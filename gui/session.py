"""The open study and its results: what every page shows, and the runs that change it."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from gui.jobs import Job, Lane
from solver.analysis.baseline import solve_and_compare
from solver.analysis.batch import Batch
from solver.analysis.findings import Findings
from solver.catalogue.uncertain import uncertain_figures
from solver.engine.control import Control
from solver.errors import NoPlanError
from solver.report.declared.analyses import lacking, made_in, reading_scenarios
from solver.report.declared.analysis import Analysis, Basis, Request
from solver.report.declared.break_even import BREAK_EVEN
from solver.report.declared.earlier_results import with_earlier
from solver.report.pages.shown import OWN, Shown, shown_of
from solver.study.study import Study
from solver.text.formats import listed
from solver.workbook.inputs.fingerprint import same_scenarios
from solver.workbook.opened import Opened, open_workbook

_WATCH_MILLISECONDS = 600  # polled, because file notifications miss Excel's way of saving, and network drives
_EARLIER_KEPT = "Cancelled. The results shown are those of the earlier run, which had come further."


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


def _same_inputs(one: Study | None, other: Study | None) -> bool:
    return bool(one and other and one.source and other.source and one.source.fingerprint == other.source.fingerprint)


class Session(QObject):
    """The window's state. Pages read it, and are told by its signals when it changes."""

    changed = Signal()
    loaded = Signal(bool)  # whether it is another file than before
    solved = Signal()
    failed = Signal(Exception)
    told = Signal(str)  # for the status bar, which an empty text clears
    warned = Signal(list)  # sentences for a message box

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.runs, self.disk = Lane(self), Lane(self)  # solving does not hold up reading and saving
        self.opened: Opened | None = None
        self.findings: Findings | None = None
        self.saved: Findings | None = None
        self.no_plan: NoPlanError | None = None
        self.asked: list[str] = []  # the names of the analyses that the planner has run, the latest first
        self._shown_plan = OWN
        self._shown_year: int | None = None
        self._stamp: tuple[int, int] | None = None
        watch = QTimer(self, interval=_WATCH_MILLISECONDS)
        watch.timeout.connect(self._watch)
        watch.start()

    @property
    def study(self) -> Study | None:
        """The open study, unless it has errors."""
        return self.opened.study if self.opened else None

    @property
    def shown(self) -> Shown | None:
        """The plan and the stage that the plan's pages show."""
        return shown_of(self.findings, self._shown_plan, self._shown_year) if self.findings else None

    def to_write(self, findings: Findings) -> Findings:
        """The findings as they are to be saved or reported: with the robust plan in front, if that is shown."""
        future = shown.findings.future if (shown := self.shown) else None
        return findings.in_future(future) if future else findings

    def show_plan(self, name: str) -> None:
        """Show the plan of this name, one of `plans_of` the findings, on the plan's pages."""
        self._shown_plan = name
        self.changed.emit()

    def show_stage(self, number: int) -> None:
        """Show the stage with this index. Its year stays chosen when another plan is shown."""
        if shown := self.shown:
            self._shown_year = shown.plan.stages[number].year
            self.changed.emit()

    @property
    def unsaved(self) -> bool:
        """Whether there are results that no workbook holds."""
        return self.findings is not None and not (self.saved and self.findings.same_results(self.saved))

    @property
    def out_of_date(self) -> bool:
        """Whether the inputs have changed since the results were found."""
        solved = self.findings.study.source if self.findings else None
        now = self.opened.source if self.opened else None
        return solved is not None and (now is None or now.fingerprint != solved.fingerprint)

    def on_disk(self, name: str, work: Callable[[], Any], then: Callable[[Any], object]) -> None:
        """Work on a file in the background, and hand the result to `then`. A failure is shown to the planner."""
        self.disk.start(Job(name, lambda _: work(), then, self.failed.emit))

    def load(self, path: Path, then: Callable[[], object] = lambda: None, *, anew: bool = False) -> None:
        """Read a workbook in the background. With `anew` it is another study, and the results are dropped."""

        def work(_: Control) -> tuple[tuple[int, int] | None, Opened]:
            return _stamp(path), open_workbook(path)

        def done(result: tuple[tuple[int, int] | None, Opened]) -> None:
            if anew and result[1].draft is None:
                self.failed.emit(result[1].refusal)
                return
            before = self.study
            self._stamp, self.opened = result
            if anew:
                self.runs.abandon()
                self.findings, self._shown_plan, self._shown_year = None, OWN, None
                self.asked = []
            if self.no_plan and (anew or not _same_inputs(before, self.study)):
                self.no_plan = None
                self.told.emit("")
            if self.opened.findings and (self.findings is None or (self.out_of_date and not self.unsaved)):
                self.findings = self.saved = self.opened.findings
            self._keep_findings(self.findings)
            self.loaded.emit(anew)
            then()

        def failed(error: Exception) -> None:
            self._stamp = self._stamp if anew else _stamp(path)
            self.failed.emit(error)

        self.disk.start(Job(f"Reading {path.name}", work, done, failed))

    def _changed_on_disk(self) -> bool:
        return self.opened is not None and _stamp(self.opened.path) not in (None, self._stamp)

    def _watch(self) -> None:
        if not self.disk.running and self._changed_on_disk():
            self.reload()

    def _keep_findings(self, findings: Findings | None) -> None:
        """Take these as the results, and tie them to the workbook as last read if its inputs are the same.

        Results of scenarios and futures are dropped if their sheets have changed.
        """
        was_saved = findings and self.saved and findings.same_results(self.saved)
        self.findings = findings
        if findings and self.study and not self.out_of_date:
            same = same_scenarios(self.study.draft, findings.study.draft)
            kept = findings if same else findings.with_results(dict.fromkeys(reading_scenarios()))
            self.findings = replace(kept, study=self.study)
            self.saved = self.findings if was_saved else self.saved
        self.changed.emit()

    def reload(self, then: Callable[[], object] = lambda: None) -> None:
        """Read the open workbook again."""
        if self.opened:
            self.load(self.opened.path, then)

    def when_current(self, action: Callable[[Study], object]) -> None:
        """Act on the study as it is on disk now."""
        if self._changed_on_disk():
            self.reload(lambda: self.when_current(action))
        elif self.study:
            action(self.study)
        else:
            self.loaded.emit(False)

    def solve(self, then: Callable[[], object] | None = None) -> None:
        """Find the plan. Then do `then`, or else show it and find the break-evens if they are quick."""

        def done(found: Findings) -> None:
            old, self.no_plan = self.findings, None
            if old and _same_inputs(old.study, found.study):
                if self.runs.cut_short and old.plan and found.plan and old.plan.doubt <= found.plan.doubt:
                    found = old
                    self.told.emit(_EARLIER_KEPT)
                else:
                    found = with_earlier(found, old)
                    if lost := [each.window.title for each, *_ in made_in(old) if each.name not in found.results]:
                        self.warned.emit([f"This run found another plan, so these must be run again: {listed(lost)}."])
            self._keep_findings(found)
            if then and not self.runs.cut_short:
                then()
                return
            self.solved.emit()
            if found.plan and found.plan.status == "optimal" and lacking(found).get(BREAK_EVEN):
                self.analyse(BREAK_EVEN, unasked=True)

        def failed(error: Exception) -> None:
            if not isinstance(error, NoPlanError):
                self.failed.emit(error)
                return
            self.told.emit(error.reasons[0])
            if error.status == "infeasible" or self.findings is None:
                self.no_plan = error
                self.changed.emit()
                then() if then and error.status == "infeasible" else self.solved.emit()

        def start(study: Study) -> None:
            self.told.emit("")
            self._shown_plan = OWN
            self.runs.start(
                Job("Solving", lambda control: Findings(study, *solve_and_compare(study, control)), done, failed)
            )

        self.when_current(start)

    def current_findings(self, action: Callable[[Findings], object], *, needs_plan: bool = True) -> None:
        """Act on results that are up to date, solving first if there are none."""

        def act() -> None:
            current = self.findings if self.findings and not self.out_of_date else None
            if current and (current.plan or not needs_plan):
                action(current)
            elif self.study and not needs_plan:
                action(Findings(self.study))
            else:
                self.solved.emit()

        self.when_current(
            lambda _: act() if self.findings and self.findings.plan and not self.out_of_date else self.solve(act)
        )

    def analyse(
        self,
        analysis: Analysis[Any],
        options: Mapping[str, Any] | None = None,
        *,
        unasked: bool = False,
        then: Callable[[], object] = lambda: None,
    ) -> None:
        """Run an analysis, and keep its result in the findings."""
        name, chosen = analysis.name, {**analysis.defaults, **(options or {})}

        def start(base: Findings) -> None:
            def work(control: Control) -> Any:
                return analysis.run(Request(base, Batch(control), chosen, uncertain_figures))

            def done(result: Any) -> None:
                same = self.findings is not None and self.findings.plan is base.plan
                was_saved = not self.unsaved
                earlier = self.findings if self.findings and same else base
                found = earlier.with_results({name: result})
                if self.runs.cut_short and analysis.keeps_fuller:
                    found = with_earlier(found if result else earlier, earlier, stopped=True)
                    if found.same_results(earlier):
                        if earlier.results.get(name) and not unasked:
                            self.told.emit(_EARLIER_KEPT)
                        return
                self._keep_findings(found)
                if unasked and was_saved:
                    self.saved = self.findings
                    self.changed.emit()
                if not self.runs.cut_short:
                    if analysis.plan_to_show:
                        self.show_plan(analysis.plan_to_show(result))
                    then()

            def failed(error: Exception) -> None:
                self.told.emit(str(error)) if isinstance(error, NoPlanError) else self.failed.emit(error)

            if not unasked:
                self.asked = list(dict.fromkeys([name, *self.asked]))
                self.told.emit("")
            self.runs.start(Job(analysis.window.doing, work, done, failed, unasked, analysis))

        self.current_findings(start, needs_plan=analysis.basis is Basis.PLAN)

    def forget(self, analysis: Analysis[Any]) -> None:
        """Drop an analysis's result, once any run of it has ended."""

        def drop(_: None) -> None:
            self._keep_findings(self.findings and self.findings.with_results({analysis.name: None}))

        self.runs.start(Job(analysis.window.doing, lambda _: None, drop, self.failed.emit, subject=analysis))

    def close(self) -> None:
        """Stop all work, and wait for it to end."""
        self.opened = None
        self.runs.abandon(wait=True)
        self.disk.abandon(wait=True)
