"""How each kind of reason reads, for a study that has no plan or a held plan that falls short."""

import pytest

from solver import Control, NoPlanError, SolverError, read_study
from solver.analysis import shortfall
from solver.analysis.batch import Batch
from solver.analysis.robust import robust_plan
from solver.warning_kinds import ReasonKind as Kind
from tests import district_studies as districts
from tests.analysis import test_shortfall_rules as rules
from tests.analysis.test_shortfall import BOILER, CHP, GAS, forced_twice, unbounded
from tests.analysis.test_shortfall_rules import COAL, NETWORK, NEW, OIL, TOO_TIGHT, TOWN, one_year, pathway
from tests.facts import why_no_plan
from tests.futures import change, gas_town, with_futures
from tests.model import test_heat_peak as peak
from tests.model.test_pipes import pipe, piped
from tests.support import hourly, monthly, row, staged, write

TWO_FUELS = one_year(
    10,
    *(row(f"{name} boiler", Type="boiler", Fuel=name, Size=5) for name in ("Gas", "Oil")),
    Fuels=[row(name, Price=30, Max_use=5) for name in ("Gas", "Oil")],
)

# Studies with no plan, each with some of its reasons. One kind may have several sentences.
NO_PLAN = {
    "short": (one_year(12.5, BOILER), {
        Kind.NO_PLAN: "There is no feasible plan.",
        Kind.UNBALANCED: "Heat is short by 2.5 MW in January (Day).",
        Kind.REMEDY: "Add heat plant, let a row grow, or check the heat load and its unit."}),
    "short in some hours": (hourly({"Heat": [5, 11, 14, 5]}, Fuels=GAS, Plants=[BOILER]), {
        Kind.UNBALANCED: "Heat is short in 2 hours of January: by up to 4.0 MW, on 4 January 02:00."}),
    "surplus": (one_year(8, CHP, power=3.5), {
        Kind.UNBALANCED: "Electricity is in surplus by 0.5 MW in January (Day)."}),
    "last year": (pathway(9, COAL, NEW | row(Max_new_size=8), settings={"Heat peak": 12}), {
        Kind.CAUSE: "From 2040 there is 1.0 MW too little heat, because Coal boiler's Last year is 2039.",
        Kind.UNBALANCED: "In 2040, heat is short by 1.0 MW in January (Day).",
        Kind.MISS: "From 2040 there is 4.0 MW too little for the Heat peak."}),
    "pace": (pathway(12, BOILER, Buildings=[rules.ATTIC], Retrofits=[rules.WOOL | row(Pace=10)]), {
        Kind.CAUSE: "From 2030 to 2034 there is 1.0 MW too little heat, because Wool's Pace is 10%/year."}),
    "ramp": (hourly({"Heat": [2, 8, 2, 2]}, settings=staged(None, 1), Fuels=GAS, Plants=[BOILER | row(Ramp=20)]), {
        Kind.CAUSE: "There is up to 4.0 MW too little heat, because Boiler's Ramp is 20%/h."}),
    "outlook": (pathway(8, BOILER, Outlook=[rules.GROWTH]), {
        Kind.CAUSE: "From 2035 there is 2.0 MW too little heat, rising to 6.0 MW in 2040, because the Outlook's "
                    '"Growth" changes the load.'}),
    "two limits": (pathway(5, BOILER, settings={"CO2 cap": 100, "Import limit": 9}), {
        Kind.LIMIT: "The CO2 cap of 100 t/year cannot be met from 2030. The lowest found that can is 8,760 t/year. "
                    "That is with the Import limit kept."}),
    "max use": (TWO_FUELS, {
        Kind.LIMIT: "The Max use of 5 GWh/year of Gas cannot be met. The lowest that can is 43.8 GWh/year. The fuels "
                    "named here are eased together."}),
    "min use": (TOO_TIGHT["Min use"][0], {
        Kind.LIMIT: "The Min use of 50 GWh/year of Gas cannot be met. The highest that can is 43.8 GWh/year."}),
    "spare plant": (TOO_TIGHT["Spare plant"][0], {
        Kind.LIMIT: "With the largest unit out, as Spare plant asks, the Heat peak of 9 MW cannot be met. 7.5 MW can. "
                    "Add plant, or give Units for a row that is several."}),
    "renewable target": (rules.too_little_wood(), {
        Kind.LIMIT: "The Renewable target of 80% cannot be met. The highest found that can is 50.0%. That is with the "
                    "Max use kept.",
        Kind.CAUSE: "There is 13.1 GWh/year too little renewable heat for the Renewable target, because of the Max "
                    "use of Wood."}),
    "investment limit": (
        one_year(5, BOILER, NEW | row(Decision="force", Max_new_size=5), settings={"Investment limit": 1e5}), {
        Kind.LIMIT: "The Investment limit of 100,000 EUR cannot be met. The lowest that can is 500,000 EUR.",
        Kind.CAUSE: "There is 400,000 EUR more to invest than the Investment limit allows, because New's Decision is "
                    "force."}),
    "export in the peak hour": (peak.town(Heat_peak=20) | {"Plants": [peak.CHP]}, {
        Kind.LIMIT: "The Heat peak of 20 MW cannot be met. With all that may be built and retrofitted, 4.0 MW can.",
        Kind.CAUSE: "There is 16.0 MW too little for the Heat peak, because the Export limit leaves a CHP's "
                    "electricity nowhere to go in that hour."}),
    "import in the peak hour": (peak.town(Import_limit=5, Heat_peak=30) | {"Plants": [peak.PUMP]}, {
        Kind.CAUSE: "There is 7.0 MW more to buy than the Import limit allows, because of the electricity that is "
                    "needed in the hour of the Heat peak."}),
    "max loads": (one_year(0, settings={"Import limit": 3}, Electric_load=monthly(Day=0.73, Night=0.73, Max_load=4)), {
        Kind.MAX_LOADS: "It is the months' Max loads that it cannot carry."}),
    "pipe": (piped(pipe(Cost=None, Size=0.55), heating=(districts.network(Today=100),)), {
        Kind.MISS: "There is 1.2 MW more to carry than the pipe Mains can."}),
    "forced": (one_year(10, BOILER, Districts=TOWN, Heating=[OIL, NETWORK | row(Decision="force")]), {
        Kind.FORCED: '"Network" cannot be forced. Set it to optimise, or lower its Max share.'}),
    "forced twice": (forced_twice(), {
        Kind.FORCED: '"B" cannot be forced: with the other rows forced on Flats: Attic, more than the whole area would '
                     "be done. Set one to optimise, or lower a Max share."}),
    "unheated": (one_year(5, BOILER, Districts=TOWN, Heating=[OIL | row(Max_share=60)]), {
        Kind.UNHEATED: '40% of "Town" has no heating. "Old" is held to its Max share of 60%.'}),
    "unbounded": (unbounded("HiGHS", by_hour=False), {
        Kind.UNBOUNDED: 'The study is unbounded: the larger "Burner" is built, the more it earns, without end. Give it '
                        "a Max new size, or check its negative prices."}),
}  # fmt: skip
# Changes under which the plan of `rules.HELD` cannot be held.
NOT_HELD = {
    "Settings/CO2 cap=12000": (Kind.MISS, "From 2030 there is 264 t/year more CO2 than the CO2 cap allows."),
    "Plants/New/Decision=forbid": (Kind.RULED_OUT, "The plan builds 7.0 MW of New in 2040. Here it is forbidden."),
    "Plants/New/Max new size=5": (
        Kind.RULED_OUT, "The plan has 7.0 MW of new New in 2040. Here its Max new size is 5 MW."),
    "Plants/New/Decision=force": (Kind.RULED_OUT, "The plan has 0 MW of new New in 2030. Here 20 MW are forced."),
    "Retrofits/Wool/Pace=4": (
        Kind.RULED_OUT, "The plan takes Wool on 100.0% of the area in 2030. Here its Pace allows 20.0%."),
    "Retrofits/Wool/First year=2035": (
        Kind.RULED_OUT, "The plan takes Wool on 100.0% of the area in 2030. Here its First year is 2035."),
    "Settings/Stages=2030, 2035": (
        Kind.RULED_OUT, "The plan has a stage 10 years into the project, but here none starts then."),
}  # fmt: skip
NOT_FOUND = {
    Kind.EDGE: "The study is at the very edge of a limit. Ease the CO2 cap, Import limit or Heat peak a little.",
    Kind.UNFINISHED: "The search for the reason did not finish.",
}


def first_of(reasons, kind):
    return next(str(each.wording) for each in reasons if each.kind is kind)


def test_every_kind_is_worded_here():
    worded = {kind for _, said in NO_PLAN.values() for kind in said} | {kind for kind, _ in NOT_HELD.values()}
    assert worded | set(NOT_FOUND) == set(Kind)


@pytest.mark.parametrize("case", NO_PLAN)
def test_why_there_is_no_plan(tmp_path, case):
    sheets, said = NO_PLAN[case]
    reasons = why_no_plan(tmp_path, sheets, "Settings/Solver=HiGHS")
    assert {kind: first_of(reasons, kind) for kind in said} == said


@pytest.fixture(scope="module")
def not_held(tmp_path_factory):
    return rules.held_against(tmp_path_factory.mktemp("held"), rules.HELD)


@pytest.mark.parametrize("change", NOT_HELD)
def test_why_a_plan_cannot_be_held(not_held, change):
    kind, said = NOT_HELD[change]
    assert first_of(not_held(change), kind) == said


def test_an_area_that_a_held_plan_does_not_heat(tmp_path):
    (reason,) = rules.held_against(tmp_path, rules.NEW_AREA)("Districts/Town/First year=2035")
    assert str(reason) == "Districts!A2: From 2035 to 2039 there is 100.0% of Town without heating."


@pytest.mark.parametrize("kind", NOT_FOUND)
def test_no_reason_is_found(tmp_path, monkeypatch, kind):
    """The study has a plan, so nothing is found; or else the solver fails in the search."""

    def failing(*_):
        raise SolverError("CBC was killed.")

    if kind is Kind.UNFINISHED:
        monkeypatch.setattr(shortfall.Search, "least", failing)
    study = read_study(write(tmp_path / "study.xlsx", one_year(5, BOILER)))
    assert first_of(shortfall.why_no_plan(study, Control()), kind) == NOT_FOUND[kind]


@pytest.mark.parametrize(("limit", "said"), [
    (1e7, 'The futures "Cold" and "Poor" conflict: each has a plan, but no plan serves them together.'),
    (0, 'The future "Cold" has no plan, even on its own.'),
])  # fmt: skip
def test_why_no_one_plan_serves_all_futures(tmp_path, limit, said):
    scenarios = [change("Cold", "Heat load/*/Heat", "*1.5"), change("Poor", "Settings/Investment limit", 1e5)]
    sheets = with_futures(gas_town(Investment_limit=limit, Solver="HiGHS") | {"Scenarios": scenarios}, Cold=50, Poor=50)
    with pytest.raises(NoPlanError) as refused:
        robust_plan(read_study(write(tmp_path / "study.xlsx", sheets)), Batch())
    assert refused.value.reasons[:2] == ("No one plan can meet all the futures.", said)
