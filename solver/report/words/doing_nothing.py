"""In words: what the plan is compared with, which of the plan's rules that breaks, or why there is no comparison."""

from collections import defaultdict
from collections.abc import Iterable

from solver.analysis.baseline import Compared, scenario_of
from solver.analysis.solving import Outcome
from solver.model.plan import Plan
from solver.report.words.changes import change_text, changes_text
from solver.report.words.rules import limit_phrase
from solver.report.words.years import rate_and_life, study_terms
from solver.results.broken_rules import BrokenCell, BrokenLimit, RowRule
from solver.results.business_case import NoComparison, why_no_comparison
from solver.results.like_for_like import new_areas, worn_pipes, worn_rows
from solver.study.declaration import SETTINGS, Equipment, Heating
from solver.study.study import Study, sheet_of
from solver.text.formats import listed, number
from solver.text.language import N_, _, ngettext, sentences

_NAMED = 5  # rows, in one sentence
_CELLS: dict[RowRule, str] = {
    "Decision": N_("the ban on renewing {rows}"),
    "First year": N_("the First year of {rows}"),
    "Min new size": N_("the Min new size of {rows}"),
    "Max new size": N_("the Max new size of {rows}"),
    "Pace": N_("the Pace of {rows}"),
    "Max share": N_("the Max share of {rows}"),
}
_FALLS_SHORT = {  # by whether what wears out is replaced, and whether there is a Heat peak
    (False, False): N_("Today's system cannot meet the load within its limits, so doing nothing is not an option."),
    (False, True): N_(
        "Today's system cannot meet the load and the Heat peak within its limits, so doing nothing is not an option."
    ),
    (True, False): N_(
        "Today's system, even if replaced like for like, cannot meet the load within its limits, so doing nothing is "
        "not an option."
    ),
    (True, True): N_(
        "Today's system, even if replaced like for like, cannot meet the load and the Heat peak within its limits, so "
        "doing nothing is not an option."
    ),
}


def label_of(outcome: Outcome | None) -> str:
    """The name of doing nothing, for a column or a legend."""
    return scenario_of(outcome) or _("Today's system")


def _named(rows: Iterable[Equipment | Heating]) -> str:
    """A list of the rows' names. Heating rows of one name are told once, with the number of their districts."""
    alike: dict[tuple[type, str], list[Equipment | Heating]] = defaultdict(list)
    for row in rows:
        alike[type(row), row.option if isinstance(row, Heating) else row.name].append(row)

    def name_of(first: Equipment | Heating, *others: Equipment | Heating) -> str:
        if not isinstance(first, Heating):
            return first.name
        if others:
            return in_districts(first.option, 1 + len(others))
        return _("{heating} in {district}").format(heating=first.option, district=first.district)

    return listed((name_of(*each) for each in alike.values()), _NAMED)


def in_districts(heating: str, count: int) -> str:
    """Such as `Heat pumps in 3 districts`."""
    words = ngettext("{heating} in {count} district", "{heating} in {count} districts", count)
    return words.format(heating=heating, count=number(count))


def _scenario_text(study: Study, outcome: Compared, plain: bool) -> str:
    if plain:
        if not outcome.changes:
            return _('Doing nothing means the scenario "{scenario}".').format(scenario=outcome.scenario)
        words = _('Doing nothing means the scenario "{scenario}": {changes}.')
        return words.format(scenario=outcome.scenario, changes=changes_text(study, outcome.changes))
    if outcome.changes:
        words = _('Doing nothing is the scenario "{scenario}" ({changes}), which the setting Compare with names.')
    else:
        words = _('Doing nothing is the scenario "{scenario}", which the setting Compare with names.')
    changes = listed((change_text(study, each) for each in outcome.changes), _NAMED)
    valued = _("Its plan was chosen at {own_terms}, and is valued here at the study's {terms}.")
    return sentences(
        words.format(scenario=outcome.scenario, changes=changes),
        valued.format(own_terms=rate_and_life(*outcome.own_terms), terms=study_terms(study))
        if outcome.own_terms
        else "",
    )


def needs_explaining(study: Study, outcome: Outcome) -> bool:
    """Whether doing nothing is anything else than running what there is today."""
    return bool(scenario_of(outcome) or worn_rows(study) or worn_pipes(study) or new_areas(study))


def what_it_is(plan: Plan, outcome: Outcome, *, plain: bool = False) -> str:
    """What doing nothing stands for. With `plain`, for a councillor."""
    study = plan.study
    if isinstance(outcome, Compared):
        return _scenario_text(study, outcome, plain)
    worn, areas = worn_rows(study), new_areas(study)
    replaced = _("What wears out is replaced like for like, at the study's costs: {rows}.")
    pipes = [pipe.name for pipe in worn_pipes(study)]
    relaid = _("Pipes that wear out are laid anew, as large as today's heating needs: {pipes}.")
    unheated = ngettext(
        "{districts} has no heating today, and gets the cheapest.",
        "{districts} have no heating today, and get the cheapest.",
        len(areas),
    )
    return sentences(
        _("Doing nothing is today's system, run as cheaply as it can be."),
        replaced.format(rows=_named(worn)) if worn else "",
        relaid.format(pipes=listed(pipes, _NAMED)) if pipes else "",
        unheated.format(districts=listed(areas, _NAMED)) if areas else "",
    )


def _setting_cell(study: Study) -> str:
    table = study.draft.filled(SETTINGS)
    if table is None or table.find("Compare with") is None:
        return _("a new row of Settings, Compare with")
    return _("the setting Compare with ({cell})").format(cell=study.place(SETTINGS, "Compare with"))


def _investment_cell(study: Study, row: Equipment | Heating) -> str:
    sheet = sheet_of(row)
    if study.draft.tables[sheet].find("Investment") is None:
        return _("a column Investment in {sheet}").format(sheet=sheet.name)
    return str(study.place(sheet, "Investment", row.name))


def _unpriced_text(study: Study, rows: tuple[Equipment | Heating, ...]) -> str:
    cause = ngettext(
        "No saving is shown, since {rows} wears out and the study does not say what the same would cost again.",
        "No saving is shown, since {rows} wear out and the study does not say what the same would cost again.",
        len(rows),
    )
    cure = _("For a comparison, give an Investment in {cells}, with the Decision forbid if the plan must not build it.")
    return sentences(
        cause.format(rows=_named(rows)),
        cure.format(cells=listed(dict.fromkeys(_investment_cell(study, row) for row in rows), _NAMED)),
        _("Or name a scenario in {cell}.").format(cell=_setting_cell(study)),
    )


def _for_planner(study: Study, why: NoComparison) -> str:
    match why.kind:
        case "failed" if why.scenario:
            words = _('The scenario "{scenario}" gives no comparison.')
        case "failed":
            words = _("Today's system gives no comparison.")
        case "stopped":
            words = (
                _('The scenario "{scenario}" was not solved.') if why.scenario else _("Today's system was not solved.")
            )
        case "scenario infeasible":
            words = _(
                'The scenario "{scenario}" has no feasible plan, so no saving is shown. Mend it in Scenarios, or name '
                "another in {cell}."
            )
        case "unpriced":
            return _unpriced_text(study, why.unpriced)
        case "falls short" if study.settings.format_version < 2:
            words = _("Today's system cannot meet the load, so doing nothing is not an option.")
        case "falls short":
            peak = any(stage.settings.heat_peak for stage in study.stages)
            words = sentences(_(_FALLS_SHORT[why.renewed, peak]), _("For a comparison, name a scenario in {cell}."))
    return sentences(words.format(scenario=why.scenario, cell=_setting_cell(study)), why.reason)


def _for_councillor(why: NoComparison) -> str:
    if why.kind == "falls short":
        return _("Doing nothing is not an option: today's system cannot meet the need.")
    if why.kind == "unpriced":
        return _(
            "The plan is not compared with doing nothing. Parts of today's system wear out, and the study does not "
            "say what the same would cost again."
        )
    if why.scenario:
        words = _('The plan is not compared with doing nothing, since no cost was found for the scenario "{scenario}".')
        return words.format(scenario=why.scenario)
    return _("The plan is not compared with doing nothing, since no cost was found for today's system.")


def no_comparison(plan: Plan, outcome: Outcome, *, plain: bool = False) -> str:
    """Why an outcome has no plan, and what to do about it. With `plain`, only why, for a councillor."""
    why = why_no_comparison(plan.study, outcome.status, scenario_of(outcome), next(iter(outcome.reasons), ""))
    return _for_councillor(why) if plain else _for_planner(plan.study, why)


def broken_text(broken: BrokenLimit | BrokenCell, *, plain: bool = False) -> str:
    """A rule that doing nothing breaks, to stand in a list, such as `the CO2 cap from 2036`."""
    if isinstance(broken, BrokenCell):
        return _(_CELLS[broken.column]).format(rows=_named(broken.rows))
    rule = limit_phrase(broken.limit, broken.fuel, plain=plain)
    if broken.lasting:
        return _("{rule} from {year}").format(rule=rule, year=broken.years[0])
    return _("{rule} in {years}").format(rule=rule, years=listed(map(str, broken.years))) if broken.years else rule
