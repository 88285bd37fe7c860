"""One plan for many futures."""

from collections.abc import Iterator

from solver.analysis.baseline import do_nothing
from solver.analysis.findings import Findings
from solver.analysis.rivals import compared, with_today
from solver.analysis.robust import InFuture, Robust, robust_plan
from solver.analysis.solving import Outcome
from solver.errors import Place, refusal
from solver.model.plan import Plan
from solver.report.declared.analysis import Analysis, Basis, Command, Question, Request, Switch, Window, Words
from solver.report.pages.analyses.no_regret import own_plans
from solver.report.pages.analyses.robust import robust_money, robust_section, shown_name
from solver.report.paper.futures import many_futures
from solver.report.payloads.accounts import account_totals
from solver.report.payloads.plan import Json, choices_json, outcome_json, whole
from solver.report.payloads.variants import no_regret_json
from solver.report.words.robust import buys_text, steering_text
from solver.study.compared import compared_scenario
from solver.study.declaration import BASE, FUTURES
from solver.study.futures import futures_of, named_in_futures
from solver.text.cells import quoted
from solver.text.names import fold, suggestion


def _future(future: InFuture) -> Json:
    return {
        "name": future.name,
        "probability": round(future.probability * 100, 9),
        "life_cycle_cost": whole(future.plan.life_cycle_cost),
        "own_best": whole(future.own_best),
        "regret": whole(future.regret),
        **account_totals(future.plan),
        "stages": [{"year": each.year, "co2": round(each.co2, 3), **choices_json(each)} for each in future.plan.stages],
    }


def _json(findings: Findings, robust: Robust) -> Json:
    """The keys of `solve` are for the future that is shown, but the life-cycle cost and its bound are for all."""
    shown, minimised = robust.future(findings.future), robust.as_one(findings.future)
    found = outcome_json(Outcome(minimised.status, shown.plan)) | {
        "life_cycle_cost": whole(minimised.life_cycle_cost),
        "bound": whole(minimised.bound),
        "expected_cost": whole(robust.expected_cost),
        "future": shown.name,
        "futures": list(map(_future, robust.futures)),
        "no_regret": no_regret_json(own_plans(robust)[0]),
    }
    if steering := robust.steering:
        found["steered_by"] = {
            "futures": list(steering.futures),
            "extra_cost": whole(steering.extra_cost),
            "sentence": steering_text(robust, robust_money(robust)),
        }
    if robust.rivals is not None:
        found["what_it_buys"] = buys_text(robust, robust_money(robust))
        found["plans"] = [
            {
                "best_for": rival.name,
                "costs": {f.name: whole(t.cost) for f, t in zip(robust.futures, rival.trials, strict=True)},
            }
            for rival in robust.rivals
        ]
    return found


def _run(asked: Request) -> Robust:
    scenarios = asked.findings.scenarios or ()
    return compared(robust_plan(asked.study, asked.batch, asked.findings.plan, scenarios), asked.batch, scenarios)


def _check(asked: Request) -> None:
    wanted = asked.options["future"]
    if wanted and fold(wanted) not in named_in_futures(asked.study.draft):
        names = [each.name for each in futures_of(asked.study)]
        raise refusal(f"There is no future {quoted(wanted)}. {suggestion(wanted, names)}", Place(FUTURES.name))
    compared_scenario(asked.study)


def _robust_first(asked: Request) -> Findings:
    """Find the robust plan before anything else, so that a run that is stopped still has it."""
    study, batch, shown = asked.study, asked.batch, asked.shown or asked.options["compare"]
    robust = robust_plan(study, batch, shown=shown, method=asked.method)
    name = next((each.name for each in robust.futures if fold(each.name) == fold(asked.options["future"] or "")), None)
    if shown:
        robust = compared(robust, batch)
    elif not study.hourly:  # as solve --json does
        robust = with_today(robust, batch, [robust.future(name).name])
    today = next((each.today for each in robust.futures if each.name == BASE), None)
    if (today is None or today.plan is robust.future(BASE).plan) and robust.base and asked.saved:
        today = do_nothing(robust.base, batch.control)
    return Findings(study, robust.base, today, robust=robust).in_future(name)


def _plans(robust: Robust) -> Iterator[tuple[str, Plan | None]]:
    yield from ((shown_name(each.name), each.plan) for each in robust.futures)
    yield from ((f"Best for {each.name}", each.own.plan) for each in robust.futures if each.name != BASE)


ROBUST = Analysis[Robust](
    "robust",
    run=_run,
    page=lambda _, robust: robust_section(robust),
    chapter=many_futures,
    json=_json,
    command=Command(
        "robust",
        "find one plan for all the scenarios in the sheet Futures",
        check=_check,
        own_plan=_robust_first,
    ),
    window=Window(
        Question.WHAT_ELSE,
        "Scenarios",
        "Many futures",
        "Find one plan",
        "Finding one plan for all futures",
        "Press Find one plan to see the plan of least expected cost over the scenarios in the workbook's sheet "
        "Futures, and what it buys. In Settings, Caution weighs the dearest future, and Commit until says what can "
        "wait.",
        offered=lambda asked: asked.study.draft.filled(FUTURES),
    ),
    basis=Basis.SCENARIOS,
    options=(
        Words("future", "whose operation is shown (default Base, or the likeliest)", "NAME"),
        Switch("compare", "with --json, also hold each plan in each future"),
    ),
    rank=10,
    plans=_plans,
    plan_to_show=lambda robust: shown_name(robust.future().name),
)
