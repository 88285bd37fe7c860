"""The pages of a plan's districts: all of them side by side, and each through the stages."""

from collections import defaultdict
from collections.abc import Callable, Mapping

from solver.model.plan import Plan
from solver.report.blocks import Block, Cell, Chart, Heading, Section, Series, Table, Text
from solver.report.pages.districts.costs import COSTS, district_cost_section
from solver.report.pages.districts.energy import ALLOTTED, FINAL_ENERGY, co2_of, final_energy_section
from solver.report.pages.operation.mixes import heating_colours
from solver.report.words.amounts import Money
from solver.report.words.emissions import co2_note
from solver.report.words.outlays import InvestmentColumns, invested_text
from solver.report.words.plans import kind_of
from solver.report.words.verdicts import VERDICTS, verdict_text
from solver.results.district_plans import DistrictPlan, DistrictStage, lacking_factors, town_plan
from solver.results.outlays import Invested
from solver.study.declaration import DISTRICT_HEAT, Heating
from solver.text.language import _, sentences

STAGES = "District stages"
_LYING = 40  # districts; more stand side by side in the chart


def district_money(plan: Plan) -> Money:
    """The multiple of the currency for one district's sums, which may be small beside the town's."""
    outlays = [sum(p.outlay for stage in each.stages for p in stage.purchases) for each in town_plan(plan).districts]
    return Money.of(plan.study, sorted(outlays)[len(outlays) // 2] or max(outlays))


def _by_kind(district: DistrictPlan, kind: Callable[[Heating], str], values: Mapping[str, float]) -> dict[str, float]:
    sums: dict[str, float] = defaultdict(float)
    for row in district.options:
        sums[kind(row)] += values[row.name]
    return dict(sums)


def _load_headings() -> list[Heading]:
    peaks = _("Adds to network peak"), _("Adds to grid peak")
    return [Heading(_("CO2"), _("t/year"), 0, key="co2"), *(Heading(name, "MW", 2) for name in peaks)]


def _load_cells(district: DistrictPlan, stage: DistrictStage, lacking: set[str]) -> list[Cell]:
    carriers = (row.fuel for row in district.options if stage.shares[row.name])
    return [co2_of(stage.co2, carriers, lacking), stage.network_peak_mw, stage.grid_peak_mw]


def _peak_note(plan: Plan) -> str:
    study, last = plan.stages[-1].study, town_plan(plan).stages[-1]
    if study.stage_number:
        grid = _(
            "The grid's is what the district's heating draws when the town's electric load is highest: in the last "
            "stage, {time}."
        )
    else:
        grid = _("The grid's is what the district's heating draws when the town's electric load is highest: {time}.")
    mean = _("With no Max load given, that is a period's mean, so the true peak is higher.")
    return sentences(
        _("The network's peak is at the design temperature, with the pipes' losses."),
        grid.format(time=study.timeline.label(last.grid_peak_at)),
        "" if study.hourly or study.timeline.max_loads else mean,
    )


def verdict_table(plan: Plan) -> Table:
    """A row for each district. The columns' keys are district, verdict, heat, cost, investment and co2."""
    districts, money, last = town_plan(plan).districts, district_money(plan), plan.stages[-1]
    lacking, rows = lacking_factors(last), list[list[Cell]]()
    invested = [Invested.of(p for stage in each.stages for p in stage.purchases) for each in districts]
    for district, sums in zip(districts, invested, strict=True):
        stage, main = district.stages[-1], district.main
        connected = sum(stage.shares[row.name] for row in district.options if row.fuel == DISTRICT_HEAT)
        cost = stage.costs.get(main.name) if main else None
        rows.append(
            [
                district.name, verdict_text(district), stage.heat / 1000, 100.0 * connected,
                cost.total if cost else None, money.scaled(sums.net), *_load_cells(district, stage, lacking),
            ]
        )  # fmt: skip
    headings = [
        Heading(_("District"), key="district"), Heading(_("Verdict"), key="verdict"),
        Heading(_("Heat used"), _("GWh/year"), 1, key="heat"), Heading(_("Connected"), "%", 0),
        Heading(_("Cost of heat"), f"{money.currency}/MWh", 0, key="cost"),
        money.heading(_("Investment"), key="investment"), *_load_headings(),
    ]  # fmt: skip
    counts = {each.name: each.buildings for each in last.study.districts}
    if any(count is not None for count in counts.values()):
        headings.append(Heading(_("Buildings"), "", 0))
        rows = [[*row, counts[district.name]] for row, district in zip(rows, districts, strict=True)]
    dated = _("The figures are those of the last stage, from {year}; the investment is that of all stages.")
    net = _("It is net, of an outlay of {outlay} in all.").format(outlay=invested_text(Invested.of(invested), money))
    note = sentences(
        dated.format(year=last.year) if last.year else "",
        _("The cost of heat is the main option's; {page} says how it is found.").format(page=COSTS),
        _("The investment is in the district's heating, pipes and retrofits, without the network's plants."),
        net if any(each.net != each.outlay for each in invested) else "",
        _peak_note(plan),
        co2_note(last),
    )
    return Table(_("All districts"), headings, rows, note, sortable=True)


def heating_chart(plan: Plan) -> Chart:
    """Each district's heat in the last stage, by way of heating. It has no series if none is built by then."""
    kind, districts = kind_of(plan.study), town_plan(plan).districts
    kinds = list(dict.fromkeys(map(kind, plan.study.heating)))
    ranked = sorted(districts, key=lambda d: (kinds.index(kind(d.main)) if d.main else len(kinds), -d.stages[-1].heat))
    heat = [_by_kind(each, kind, each.stages[-1].heat_mwh) for each in ranked]
    series = [
        Series(name, [each.get(name, 0.0) / 1000 for each in heat], colour)
        for name, colour in heating_colours(plan.study, {kind(row): row.fuel for row in plan.study.heating}).items()
        if any(each.get(name, 0.0) > 1e-3 for each in heat)
    ]
    year = plan.stages[-1].year
    title = (
        _("How the districts are heated from {year}").format(year=year) if year else _("How the districts are heated")
    )
    if len(series) == 1:  # it gets no legend
        title = f"{title}: {series[0].name}"
    names = [each.name for each in ranked]
    return Chart("bars" if len(names) <= _LYING else "columns", title, "", _("Heat used (GWh/year)"), series, names)


def verdict_section(plan: Plan) -> Section | None:
    """All the districts side by side. None in a study without any."""
    if not plan.study.districts:
        return None
    chart = heating_chart(plan)
    return Section(VERDICTS, [verdict_table(plan), *[chart] * bool(chart.series)])


def stage_section(plan: Plan) -> Section | None:
    """Each district through the stages. None in a study without any."""
    if not plan.study.districts:
        return None
    kind, districts = kind_of(plan.study), town_plan(plan).districts
    kinds, lacking = list(dict.fromkeys(map(kind, plan.study.heating))), list(map(lacking_factors, plan.stages))
    columns = InvestmentColumns.of(
        district_money(plan), (Invested.of(stage.purchases) for each in districts for stage in each.stages)
    )
    staged, rows = plan.stages[0].year is not None, list[list[Cell]]()
    for district in districts:
        for stage, unknown in zip(district.stages, lacking, strict=True):
            if any(stage.shares.values()) or stage.purchases:
                shares = _by_kind(district, kind, stage.shares)
                rows.append(
                    [
                        district.name, *[str(stage.year)] * staged,
                        *(100 * shares[name] if name in shares else None for name in kinds), stage.heat / 1000,
                        *columns.cells(Invested.of(stage.purchases)), *_load_cells(district, stage, unknown),
                    ]
                )  # fmt: skip
    headings = [
        Heading(_("District")), *[Heading(_("Stage"))] * staged, *(Heading(name, "%", 0) for name in kinds),
        Heading(_("Heat used"), _("GWh/year"), 1), *columns.headings, *_load_headings(),
    ]  # fmt: skip
    note = sentences(
        _("Investments are made at a stage's start.") if staged else "", columns.note, _peak_note(plan), co2_note(plan)
    )
    blocks: list[Block] = [
        Table(_("Shares, investment, CO2 and peaks"), headings, rows, note, sortable=True),
        Text(_(ALLOTTED)),
    ]
    return Section(STAGES, blocks)


DISTRICT_PAGES: Mapping[str, Callable[[Plan], Section | None]] = {
    VERDICTS: verdict_section,
    STAGES: stage_section,
    COSTS: district_cost_section,
    FINAL_ENERGY: final_energy_section,
}
