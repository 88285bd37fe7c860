"""Why a study has no plan, or a held plan falls short in it.

1. A district that its Heating rows cannot heat is reported without solving.
2. The balances and the pipes' sizes are tried without any limit or forced row. If heat is short, what the
   Heat peak lacks is given too.
3. The forced rows are put back, and then the limits: Heat peak, Spare plant, Import limit, Max use, Min use, Renewable
   target, CO2 cap and Investment limit. One that cannot be met beside those before it is given with the nearest value
   that can, and the search goes on with that value.
"""

from collections.abc import Iterable, Iterator

from solver.analysis.optimum import run_model
from solver.analysis.shortfall.causes import causes
from solver.analysis.shortfall.holding import obstacles
from solver.analysis.shortfall.limits import limit_reasons, peak_reasons, without_limits
from solver.analysis.shortfall.misses import Least, Search, least_miss
from solver.analysis.shortfall.wording import missed, when_unbalanced
from solver.engine.control import Control
from solver.errors import HeatplanError, Reason
from solver.model.build import Question
from solver.model.choices import Held
from solver.model.year import BALANCES
from solver.study.checks.heating_supply import heating_shortfalls
from solver.study.declaration import DISTRICTS, PIPES, Heating, Plant, Retrofit
from solver.study.study import Purchasable, Study, can_grow, sheet_of
from solver.text.language import N_
from solver.text.messages import message, paragraph, term
from solver.warning_kinds import ReasonKind

__all__ = ["least_miss", "why_no_plan", "why_not_held"]

_PIPES_NAMED = 3
_REMEDIES = {
    "heat short": N_("Add heat plant, let a row grow, or check the heat load and its unit."),
    "heat surplus": N_("Lower a Minimum load, add a store, or set Heat dumping to yes."),
    "electricity short": N_("Add a generator, or check the electric load and its unit."),
    "electricity surplus": N_("Lower a Minimum load, or raise the Export limit."),
}


def _balance_reasons(search: Search, study: Study, least: Least) -> Iterator[Reason]:
    blamed = causes(search, study, BALANCES, least)
    yield from (cause.reason for cause in blamed)
    for misses in least.by_limit():
        if study.later and not any(cause.misses == misses for cause in blamed):
            yield missed(misses)
        yield from when_unbalanced(misses[0])
        if not search.held:
            yield Reason(ReasonKind.REMEDY, message(_REMEDIES[misses[0].limit]), limit=misses[0].limit)


def _unheated(search: Search, study: Study) -> list[Reason]:
    """The districts that a held plan leaves without heating, as in a stage that it was not made for."""
    found = search.least(study, (*BALANCES, "heating short"))
    return [
        missed(misses, study.place(DISTRICTS, "Name", misses[0].name))
        for misses in (found.by_limit() if found else ())
        if misses[0].limit == "heating short"
    ]


def _small_pipes(search: Search, study: Study) -> list[Reason]:
    """The pipes that the districts' heating cannot do without, and that cannot be large enough."""
    found = search.least(study, (*BALANCES, "pipe short")) if study.pipes else None
    short = [misses for misses in (found.by_limit() if found else ()) if misses[0].limit == "pipe short"]
    short.sort(key=lambda misses: -max(miss.worst for miss in misses))
    reasons = [missed(misses, study.place(PIPES, "Size", misses[0].name)) for misses in short[:_PIPES_NAMED]]
    remedy = N_("Give the pipe its Size or a Cost, check its years and Decision, or offer another way to heat.")
    return [*reasons, Reason(ReasonKind.REMEDY, message(remedy), limit="pipe short")] if reasons else []


def _unforced(study: Study, row: Purchasable) -> Study:
    """The study with a forced row left to the model, and free of its Pace as it was when forced."""
    return study.with_row(row, decision="optimise", **{"pace": None} if hasattr(row, "pace") else {})


def _forced_reason(study: Study, row: Purchasable, least: Least | None) -> list[Reason]:
    if least is None and isinstance(row, Retrofit):
        text = N_(
            '"{name}" cannot be forced: with the other rows forced on {part}, more than the whole area would be done. '
            "Set one to optimise, or lower a Max share."
        )
        wording = message(text, name=row.name, part=f"{row.building}: {row.part}")
    elif "Max new size" in (columns := [column.name for column in sheet_of(row).columns]) or isinstance(row, Heating):
        text = N_('"{name}" cannot be forced. Set it to optimise, or lower its {column}.')
        column = term("Max new size" if "Max new size" in columns else "Max share")
        wording = message(text, name=row.name, column=column)
    else:
        wording = message(N_('"{name}" cannot be forced. Set it to optimise.'), name=row.name)
    lines = [line for misses in (least.by_limit() if least else ()) for line in when_unbalanced(misses[0])]
    return [Reason(ReasonKind.FORCED, wording, study.place(sheet_of(row), "Decision", row.name)), *lines]


def _forced_in_turn(
    search: Search, loose: Study, study: Study, rows: list[Purchasable], reasons: list[Reason]
) -> Study:
    """The `loose` study with as many of the rows forced as can be. Each other one adds to `reasons`.

    All are tried at once first, and then each half.
    """
    trial = loose
    for row in rows:
        trial = trial.with_row(row, decision="force")
    least = search.least(trial, BALANCES)
    if least and not least.misses:
        return trial
    if len(rows) == 1:
        reasons += _forced_reason(study, rows[0], least)
        reasons += _small_pipes(search, trial) if least is None else []
        return loose
    for half in (rows[: len(rows) // 2], rows[len(rows) // 2 :]):
        loose = _forced_in_turn(search, loose, study, half, reasons)
    return loose


def _unbounded(study: Study, control: Control) -> list[Reason]:
    """Give every row that can grow freely a far limit, and see which of them runs into it."""
    growing = {row.name: row for stage in study.stages for row in stage.equipment if can_grow(row)}
    free = [row for row in growing.values() if row.max_new_size is None]
    far = {row.name: study.peak_mw * (1e3 if isinstance(row, Plant) else 1e6) for row in free}
    capped = study
    for row in free:
        capped = capped.with_row(row, max_new_size=far[row.name])
    model, found = run_model(Question(capped), control.quiet())
    text = N_(
        'The study is unbounded: the larger "{name}" is built, the more it earns, without end. Give it a Max new size, '
        "or check its negative prices."
    )
    return [
        Reason(ReasonKind.UNBOUNDED, message(text, name=row.name), study.place(sheet_of(row), "Max new size", row.name))
        for row in (free if found.found else ())
        if any(year.readings["new in service"][row.name].value(found.x) > 0.99 * far[row.name] for year in model.years)
    ]


def _reasons(search: Search, study: Study) -> Iterator[Reason]:
    """The reasons why a study is infeasible.

    It is first solved without its limits and forced rows, when it can lack only supply. They are then put back in turn.
    """
    rows: list[Purchasable] = [row for row in study.measures if not isinstance(row, Heating)]
    rows += [*study.heating, *study.pipes]
    forced = [] if search.held else [row for row in rows if row.decision == "force"]
    loose = without_limits(study)
    for row in forced:
        loose = _unforced(loose, row)
    least = search.least(loose, BALANCES)
    if least is None:
        yield from _small_pipes(search, loose) or _unheated(search, loose)
    elif least.misses:
        yield from _balance_reasons(search, loose, least)
        if not search.held and all(miss.limit == "heat short" for miss in least.misses):
            yield from peak_reasons(search, study, loose)
    else:
        reasons: list[Reason] = []
        loose = _forced_in_turn(search, loose, study, forced, reasons) if forced else loose
        yield from reasons
        yield from limit_reasons(search, study, loose)


def _patient(study: Study) -> Study:
    """The study with a Time limit and a Gap that suit the search for reasons."""
    return study.with_settings(time_limit=max(study.settings.time_limit, 60), gap=2.0 if study.hourly else 0.001)


def _as_far_as_found(reasons: Iterable[Reason]) -> list[Reason]:
    found: list[Reason] = []
    try:
        found.extend(reasons)
    except HeatplanError:
        further = N_("The search for further reasons did not finish.")
        text = further if found else N_("The search for the reason did not finish.")
        found.append(Reason(ReasonKind.UNFINISHED, message(text)))
    return found


def why_no_plan(study: Study, control: Control) -> list[Reason]:
    """Why a study that is infeasible or unbounded has no plan. The first reason says only that it has none."""

    def reasons() -> Iterator[Reason]:
        if unheated := heating_shortfalls(study):
            yield from (Reason(ReasonKind.UNHEATED, paragraph([each.wording]), each.place) for each in unheated)
            return
        told = False
        for reason in _reasons(Search(control), _patient(study)):
            told = True
            yield reason
        if not told:
            yield from _unbounded(_patient(study), control)

    edge = N_("The study is at the very edge of a limit. Ease the CO2 cap, Import limit or Heat peak a little.")
    found = _as_far_as_found(reasons()) or [Reason(ReasonKind.EDGE, message(edge))]
    return [Reason(ReasonKind.NO_PLAN, message(N_("There is no feasible plan."))), *found]


def why_not_held(study: Study, held: Held, control: Control) -> list[Reason]:
    """Why the plan cannot be held in this study; or what falls short, when and by how much, if it is operated in it.

    For a plan that `optimum` has refused, so there is always a sentence.
    """
    edge = N_("The plan does not fit this study: it is at the very edge of a limit, or a row's cells rule it out.")
    return (
        obstacles(study, held)
        or _as_far_as_found(_reasons(Search(control, held), _patient(study)))
        or [Reason(ReasonKind.EDGE, message(edge))]
    )
