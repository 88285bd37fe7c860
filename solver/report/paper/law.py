"""What Germany's Wärmeplanungsgesetz asks of a heat plan, as far as a study can give it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from solver.analysis.findings import Findings
from solver.model.plan import Plan
from solver.report.blocks import Cell, Heading, Marked, Table, Text
from solver.report.pages.accounts.payers import measures_table
from solver.report.pages.analyses.no_regret import plans_compared
from solver.report.pages.money.investments import money_of
from solver.report.paper.district_heating import margin_note
from solver.report.paper.parts import Exhibit, Part
from solver.report.paper.phrases import running_today
from solver.report.words.emissions import NOT_GIVEN, co2_note
from solver.report.words.names import fuel_label
from solver.results.emissions import co2_given
from solver.results.indicators import LAW_YEARS, cumulative_co2, indicators_of
from solver.results.suitability import FAR, NEAR, Grade, Suitability, network_areas, suitability_of
from solver.study.declaration import DISTRICT_HEAT
from solver.text.formats import listed, number, percent, roughly, with_percent_sign
from solver.text.language import N_, _, named, sentences

_GRADES = {
    Grade.VERY_LIKELY_SUITABLE: N_("Very likely suitable"),
    Grade.LIKELY_SUITABLE: N_("Likely suitable"),
    Grade.LIKELY_UNSUITABLE: N_("Likely unsuitable"),
    Grade.VERY_LIKELY_UNSUITABLE: N_("Very likely unsuitable"),
    None: N_("Not studied"),
}
_NETWORK = N_("Heat network")
_MOST_DISTRICTS = 15  # with a row each; of more, those that are alike share one
_LACKING = (
    N_(
        "The survey of buildings and networks, with its maps (§\u00a015), and the first screening of areas (§\u00a014)."
    ),
    N_("Potentials of renewable heat, waste heat and savings (§\u00a016), and areas with most to save (§\u00a018)."),
    N_("Hydrogen network areas, areas still to be examined, and the future of the gas grid (§§\u00a018 and 19)."),
    N_("Final energy by sector, and which of the fuels come through a gas grid (Anlage 2)."),
    N_("Risks, security of supply, and whether the heat is renewable in the law's sense (§§\u00a018 and 19)."),
    N_("The town's own strategy for carrying out the plan (§\u00a020), and the hearing of those concerned (§\u00a07)."),
)


def _years(plan: Plan) -> list[str]:
    return [str(stage.year) if plan.study.later else _("The plan") for stage in plan.stages]


def _amount(value: float, finest: int) -> str:
    return roughly(value if round(value, finest) else 0.0, finest=finest)


def _part(value: float, whole: float, finest: int) -> str:
    """Such as `27.3 (76%)`. What rounds to nothing has no share."""
    if not round(value, finest):
        return number(0)
    return f"{_amount(value, finest)} ({with_percent_sign(number(100 * value / whole))})"


def _indicators(findings: Findings, plan: Plan) -> Exhibit:
    today = [*filter(None, [running_today(findings)])]
    stages, rows = [*today, *plan.stages], list[list[Cell]]()
    found = list(map(indicators_of, stages))

    def by_carrier(title: str, columns: Sequence[Mapping[str, float]], scale: float) -> None:
        """A row of sums, and under it a row for each carrier."""
        names, finest = dict.fromkeys(name for column in columns for name in column), int(scale < 1)
        if names:
            rows.append([Marked(title), *(_amount(sum(each.values()) * scale, finest) for each in columns)])
        for name in names:
            cells = (_part(each.get(name, 0.0) * scale, sum(each.values()) * scale, finest) for each in columns)
            rows.append([fuel_label(name), *cells])

    by_carrier(_("Final energy for heat (GWh)"), [each.final_mwh for each in found], 1e-3)
    piped = [{n: s * e.final_mwh.get(DISTRICT_HEAT, 0.0) for n, s in e.network_shares.items()} for e in found]
    by_carrier(_("District heat by source (GWh)"), piped, 1e-3)
    by_carrier(_("Buildings by heating"), [each.buildings or {} for each in found], 1)
    tonnes = (roughly(e.co2) if co2_given(s) else _(NOT_GIVEN) for s, e in zip(stages, found, strict=True))
    rows.append([Marked(_("CO2 from heat (tonnes)")), *tonnes])
    note = sentences(
        _("Figures are for a year. A GWh is a million kWh. Today's are calculated, not measured."),
        _("Ambient heat is not counted as final energy. District heat from heat pumps stands under electricity."),
        _("Buildings are those of the districts, shared out as their heat is.")
        if found[-1].buildings
        else _("The study does not count the buildings in every district, so their numbers are lacking."),
        _("Other greenhouse gases count only if the study's CO2 factors include them."),
        co2_note(plan, plain=True),
    )
    headings = [Heading(_("Indicator")), *(Heading(n, "", 0) for n in (*(_("Today") for _s in today), *_years(plan)))]
    words = sentences(_("These are the indicators of Anlage 2."), _cumulative(plan, findings.doing_nothing))
    return Exhibit(words, Table(_("Indicators of the target scenario"), headings, rows, note))


def _cumulative(plan: Plan, today: Plan | None) -> str:
    if not co2_given(plan):
        return ""
    last, life = plan.stages[-1], plan.study.settings.project_life
    if plan.study.later:
        years, words = last.study.stage.start, _("From {first} until {last} begins, heat emits {co2} tonnes of CO2.")
    else:
        years, words = life, _("Over the whole period, heat emits {co2} tonnes of CO2.")
    other = _("With nothing done, it would be {co2} tonnes.")
    return sentences(
        words.format(first=plan.stages[0].year, last=last.year, co2=roughly(cumulative_co2(plan, years))),
        other.format(co2=roughly(cumulative_co2(today, years))) if today and co2_given(today) else "",
    )


def _in_order(districts: Iterable[str]) -> str:
    """A list in which a reader can find a name: by the alphabet, and with 2 before 10."""
    return listed(sorted(map(named, districts), key=lambda name: re.sub(r"\d+", lambda n: n[0].zfill(9), name)))


def _areas(plan: Plan) -> Exhibit:
    areas, alike = list(map(network_areas, plan.stages)), defaultdict[tuple[str | None, ...], list[str]](list)
    kinds = {True: _(_NETWORK), False: _("Decentralised"), None: None}  # the last is not yet built
    for district in plan.study.districts:
        alike[tuple(kinds[each.get(district.name)] for each in areas)].append(district.name)
    words = _(
        "A district counts as a heat network area (§\u00a018) once the network serves half of its heat. Until then its "
        "supply counts as decentralised."
    )
    rows: list[list[Cell]] = [[_in_order(names), *cells] for cells, names in alike.items()]
    return Exhibit(words, Table(_("Supply areas by year"), list(map(Heading, (_("District"), *_years(plan)))), rows))


def _range(values: Sequence[float]) -> str | None:
    ends = list(dict.fromkeys(map(number, (min(values), max(values))))) if values else []
    return _("{least} to {most}").format(least=ends[0], most=ends[1]) if len(ends) > 1 else next(iter(ends), None)


def _thresholds(*, tested: bool) -> str:
    if tested:
        words = _(
            "The law sets no thresholds for its four classes (§\u00a019), so these are ours. The kind of supply "
            "that the plan chooses is very likely suitable if the other costs at least {near} more and is chosen in no "
            "future, and else likely suitable. The other kind is likely suitable if it costs less than {near} more, or "
            "is chosen in half the futures. It is very likely unsuitable if it costs at least {far} more and is chosen "
            "in none, and else likely unsuitable."
        )
    else:
        words = _(
            "The law sets no thresholds for its four classes (§\u00a019), so these are ours. They rest on cost alone, "
            "as no other futures were solved. If the kind of supply that the plan turns down costs less than {near} "
            "more, both are likely suitable. Otherwise the plan's is very likely suitable, and the other is likely "
            "unsuitable, or very likely unsuitable from {far} more. Where no costs can be compared, neither is very "
            "likely."
        )
    return words.format(near=percent(NEAR), far=percent(FAR))


def _classes(findings: Findings, plan: Plan) -> list[Part]:
    futures = list(plans_compared(findings)[0].values())
    tested, found = len(futures) > 1, suitability_of(plan, futures if len(futures) > 1 else ())
    alike: dict[object, list[Suitability]] = defaultdict(list)
    for each in found:
        alike[(each.network, each.own) if len(found) > _MOST_DISTRICTS else each.district].append(each)
    rows: list[list[Cell]] = [
        [
            _in_order(each.district for each in own),
            _(_GRADES[own[0].network]),
            _(_GRADES[own[0].own]),
            _range([100 * each.margin for each in own if each.margin is not None]),
            *([_range([each.connected_in for each in own])] if tested else []),
        ]
        for own in alike.values()
    ]
    headings = [
        *map(Heading, (_("District"), _(_NETWORK), _("Heating in each building"))),
        Heading(_("Extra cost of the network"), "%", 0),
        *([Heading(_("Connected in so many of {count} futures").format(count=len(futures)), "", 0)] if tested else []),
    ]
    table = Table(_("Suitability in the target year"), headings, rows, margin_note(plan))
    return [Exhibit(_thresholds(tested=tested), table)] if rows else []


def what_the_law_asks(findings: Findings) -> list[Part]:
    """The chapter. It is empty where there is no plan."""
    if (plan := findings.plan) is None:
        return []
    opening = _(
        "This chapter gives figures that Germany's Heat Planning Act (Wärmeplanungsgesetz) asks for. They cover only "
        "what the study covers, and do not show that the plan complies with the Act."
    )
    missing = [str(year) for year in LAW_YEARS if year not in {stage.year for stage in plan.stages}]
    years = _("The Act also asks for {years}, in which no stage of this study starts.").format(years=listed(missing))
    parts: list[Part] = [Text(sentences(opening, years if missing else "")), _indicators(findings, plan)]
    if plan.study.districts:
        parts += [_areas(plan), *_classes(findings, plan)]
    if table := measures_table(plan, money_of(plan)):
        parts.append(
            Exhibit(_("The Act asks what each measure costs, and who pays for it (§\u00a020, Anlage 2)."), table)
        )
    return [
        *parts,
        Text(_("What the Act also asks for, and is not here"), "heading"),
        Text(sentences(*map(_, _LACKING))),
    ]
