"""HiGHS, in this process. It lets go of Python's lock while it works, so threads use separate cores."""

import math
import os
from collections.abc import Callable
from typing import Any

import highspy
import numpy as np

from solver.engine.control import Control, Progress
from solver.engine.program import Floats, Ints, Program, Solution, Statuses
from solver.errors import SolverError

BASIC, AT_UPPER, AT_A_BOUND = (int(getattr(highspy.HighsBasisStatus, n)) for n in ("kBasic", "kUpper", "kNonbasic"))
DEVEX = 1  # HiGHS's cheaper pricing rule; steepest edge is slow to restart
# On small mixed-integer programs, HiGHS's heuristics and strong branching take longer than plain branching.
PLAIN_BRANCHING: dict[str, Any] = {"mip_pscost_minreliable": 0} | dict.fromkeys(
    (
        "mip_allow_restart", "mip_detect_symmetry", "mip_allow_cut_separation_at_nodes", "mip_heuristic_run_rins",
        "mip_heuristic_run_rens", "mip_heuristic_run_root_reduced_cost", "mip_heuristic_run_feasibility_jump",
        "mip_find_analytic_centre",
    ),
    False,
)  # fmt: skip
_NATIVE = np.fromiter(map(highspy.HighsBasisStatus, range(AT_A_BOUND + 1)), object)
_Status = highspy.HighsModelStatus
_NO_PLAN = (_Status.kInfeasible, _Status.kUnbounded, _Status.kUnboundedOrInfeasible)
_CUT_SHORT = (_Status.kTimeLimit, _Status.kInterrupt, _Status.kSolutionLimit, _Status.kIterationLimit)


class Highs:
    """One program held in HiGHS. After a change, an LP is solved again from its last basis."""

    def __init__(
        self,
        program: Program,
        control: Control,
        *,
        scale: float | None = None,
        brief: bool = False,
        **options: float | str,
    ) -> None:
        """A `brief` LP is not asked to stop, since that would take Python's lock at each of its steps."""
        self.control, self.scale = control, scale or program.scale
        self.integer = bool(program.integer.any())
        self._begin(brief, options)
        status = self.native.passModel(
            len(program.cost),
            len(program.row_low),
            len(program.values),
            int(highspy.MatrixFormat.kRowwise),
            1,
            program.offset / self.scale,
            program.cost / self.scale,
            program.low,
            program.high,
            program.row_low,
            program.row_high,
            program.row_starts[:-1].astype(np.int32),
            program.columns.astype(np.int32),
            program.values,
            program.integer.astype(np.int32),
        )
        if status == highspy.HighsStatus.kError:
            raise SolverError("HiGHS cannot take this study: some number in it is too large or too small.")

    def _begin(self, brief: bool, options: dict[str, float | str]) -> None:
        control = self.control
        self.native: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        self.set(**{"output_flag": False, "threads": 1, **options})  # more would spin on the cores that ours need

        def interrupt(event: Any) -> None:
            if control.stopped:
                event.interrupt()

        if self.integer:
            self.native.cbMipInterrupt.subscribe(interrupt)
        elif not brief:
            self.native.cbSimplexInterrupt.subscribe(interrupt)

    def set(self, **options: float | str) -> None:
        """Set options, by HiGHS's names for them."""
        for name, value in options.items():
            self.native.setOptionValue(name, value)

    def bound(self, columns: Any, low: Any, high: Any) -> None:
        """Set the bounds of some variables."""
        count = len(columns)
        self.native.changeColsBounds(
            count, np.asarray(columns, np.int32), np.full(count, low, float), np.full(count, high, float)
        )

    def bound_rows(self, rows: Any, low: Floats, high: Floats) -> None:
        """Set the bounds of some rows."""
        if hasattr(self.native, "changeRowsBounds"):
            self.native.changeRowsBounds(len(rows), np.asarray(rows, np.int32), low, high)
        else:  # highspy 1.12
            for row, at_least, at_most in zip(rows, low, high, strict=True):
                self.native.changeRowBounds(int(row), at_least, at_most)

    def price(self, columns: Any, cost: Any) -> None:
        """Set the costs of some variables."""
        self.native.changeColsCost(
            len(columns), np.asarray(columns, np.int32), np.full(len(columns), cost, float) / self.scale
        )

    def add_rows(self, starts: Ints, columns: Ints, values: Floats, low: Floats) -> None:
        """Add rows that have a lower bound only."""
        self.native.addRows(
            len(low),
            low,
            np.full(len(low), np.inf),
            len(values),
            starts.astype(np.int32),
            columns.astype(np.int32),
            values,
        )

    def statuses(self, basis: Any = None) -> tuple[Statuses, Statuses]:
        """The present basis, or an earlier one, as an array for the variables and one for the rows."""
        basis = basis or self.native.getBasis()
        columns, rows = (np.fromiter(map(int, each), np.int8) for each in (basis.col_status, basis.row_status))
        return columns, rows

    def start_near(self, columns: Statuses, rows: Statuses) -> None:
        """Start from statuses that need not make a basis, such as those pieced together from other programs."""
        basis = highspy.HighsBasis()
        basis.col_status, basis.row_status = _NATIVE[columns].tolist(), _NATIVE[rows].tolist()
        basis.valid = basis.alien = True
        self.native.setBasis(basis)

    @property
    def steps_per_row(self) -> float:
        """How many simplex steps the last solve took, for each row."""
        return float(self.native.getInfo().simplex_iteration_count / max(self.native.getNumRow(), 1))

    def basis(self) -> object:
        """The present basis, for `restore`."""
        return self.native.getBasis()

    def restore(self, basis: object) -> None:
        """Start the next solve from an earlier basis."""
        self.native.setBasis(basis)

    def start_from(self, x: Floats) -> None:
        """Give a mixed-integer program a plan to better."""
        self.native.setSolution(len(x), np.arange(len(x), dtype=np.int32), x)

    def stop_at(self, bound: float) -> None:
        """Let a mixed-integer program end as soon as it has a plan and has proven this bound."""

        def interrupt(event: Any) -> None:
            if event.data_out.mip_dual_bound * self.scale >= bound and math.isfinite(event.data_out.mip_primal_bound):
                event.interrupt()

        self.native.cbMipInterrupt.subscribe(interrupt)

    def follow(self, on_plan: Callable[[Floats], None]) -> None:
        """Pass the log and the progress to the control, and each better plan to `on_plan`."""

        def report(event: Any) -> None:
            best, bound = event.data_out.mip_primal_bound, event.data_out.mip_dual_bound
            self.control.on_progress(Progress("Solving with HiGHS", best * self.scale, bound * self.scale))

        self.set(output_flag=True, log_to_console=False, mip_min_logging_interval=1.0)
        if (highspy.HIGHS_VERSION_MAJOR, highspy.HIGHS_VERSION_MINOR) < (1, 14):
            self.set(log_file=os.devnull)  # with nowhere else to write its log, it does not pass it to us either
        self.native.cbLogging.subscribe(lambda event: self.control.on_log(event.message.rstrip()))
        self.native.cbMipLogging.subscribe(report)
        self.native.cbMipImprovingSolution.subscribe(lambda event: on_plan(np.array(event.data_out.mip_solution)))

    def _ran(self) -> Any:
        self.native.run()
        # A thread keeps the number of HiGHS's first run in it, and would refuse another to the caller's own program.
        highspy.Highs.resetGlobalScheduler(True)
        return self.native.getModelStatus()

    def run(self) -> Solution:
        """Solve the program as it stands. Raises SolverError if HiGHS gives up."""
        if self.control.over:
            return Solution("stopped", solver="HiGHS")
        # An LP's clock runs on from one solve to the next.
        self.set(time_limit=self.control.seconds_left + (0 if self.integer else self.native.getRunTime()))
        status = self._ran()
        if status not in (_Status.kOptimal, _Status.kModelEmpty, *_NO_PLAN, *_CUT_SHORT):
            self.set(threads=0)  # it refuses a number if the caller's program has used another in this thread
            self.native.clearSolver()  # a warm start can go wrong where a fresh one does not
            status = self._ran()
        info = self.native.getInfo()
        if status in _NO_PLAN:
            return Solution("infeasible", solver="HiGHS")
        if status in _CUT_SHORT and not (
            self.integer and info.primal_solution_status == highspy.kSolutionStatusFeasible
        ):
            return Solution("stopped", solver="HiGHS")
        if status not in (_Status.kOptimal, _Status.kModelEmpty, *_CUT_SHORT):
            raise SolverError(
                f"HiGHS gave up ({self.native.modelStatusToString(status)}). Look for extreme numbers in the "
                "study, or set Solver to CBC."
            )
        found = self.native.getSolution()
        objective = info.objective_function_value * self.scale
        if self.integer:
            bound = info.mip_dual_bound * self.scale
            return Solution(
                "feasible",
                np.array(found.col_value),
                objective,
                -math.inf if math.isnan(bound) else bound,
                None,
                "HiGHS",
            )
        return Solution(
            "feasible", np.array(found.col_value), objective, objective, np.array(found.row_dual) * self.scale, "HiGHS"
        )


def solve(
    program: Program,
    gap: float,
    control: Control,
    start: Floats | None = None,
    on_plan: Callable[[Floats], None] = lambda _: None,
) -> Solution:
    """Solve a program to within this relative gap, reporting progress and each better plan on the way."""
    highs = Highs(program, control, mip_rel_gap=gap * 0.99)
    if not control.inner:  # its callbacks would wait for Python's lock, and nobody reads them
        highs.follow(on_plan)
    if start is not None and highs.integer:
        highs.start_from(start)
    return highs.run()
