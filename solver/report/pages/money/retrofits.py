"""Every retrofit that the plan could make, with what it costs and saves."""

from collections import defaultdict

from solver.model.plan import Plan
from solver.model.retrofits import degrees, options
from solver.model.stage_plan import StagePlan
from solver.report.blocks import Cell, Heading, Marked, Section, Table, Text
from solver.report.pages.money.investments import money_of
from solver.report.words.names import fuel_phrase
from solver.report.words.outlays import InvestmentColumns
from solver.results.outlays import Invested
from solver.study.declaration import District, Retrofit
from solver.study.study import Study, degrees_short, demand_of
from solver.text.formats import percent
from solver.text.language import _, pgettext, sentences


def _effect(study: Study, row: Retrofit, losses: dict[str, float]) -> tuple[float, float]:
    """The MWh a year, and the MW at the design temperature, that each MW/K less of the part's loss saves."""
    settings, timeline, heated_by = study.settings, study.timeline, study.part_of(row).heated_by
    cold = settings.indoor - settings.design_outdoor
    if heated_by:
        return float(degrees(study, heated_by) @ timeline.hours), cold
    loss = losses[row.building]  # a district's own load is cut by the fraction of its loss that goes
    scale = demand_of(study, study.row(District, row.building)).mw_per_k / loss if loss else 0.0
    return scale * float(degrees_short(settings, timeline.outdoor) @ timeline.hours), scale * cold


def _when(steps: list[tuple[int | None, float]]) -> str | None:
    years = ", ".join(f"{year} ({percent(share)})" if share < 1 - 1e-6 else str(year) for year, share in steps)
    return _("in {years}").format(years=years) if years else None


def retrofit_section(plan: Plan) -> Section:
    """Every retrofit option, taken or not, with what it costs and saves."""
    study, dated = plan.study, len(plan.stages) > 1
    if not study.retrofits:
        words = _("The study has no retrofits. Add some in the sheets Buildings and Retrofits.")
        return Section("Retrofit results", [Text(words)])
    taken: dict[str, list[tuple[StagePlan, float | None, float]]] = defaultdict(list)
    for stage in plan.stages:
        for each in stage.retrofits:
            taken[each.name].append((stage, each.thickness, each.share))
    losses: dict[str, float] = defaultdict(float)
    for part in study.parts:
        losses[part.building] += part.loss_mw_per_k
    opens = {district.name: district.first_year for district in study.districts}
    lines: list[tuple[list[Cell], Invested, list[Cell]]] = []
    for name, building in ((row.name, row.building) for row in study.retrofits):
        standing = next((each for each in study.stages if each.stage.has_reached(opens.get(building))), study)
        then = taken[name][0][0].study if taken[name] else standing
        row = then.row(Retrofit, name)
        part = then.part_of(row)
        mwh, mw = _effect(then if then.stage_number > standing.stage_number else standing, row, losses)
        for option in options(then, row):
            steps = [(stage.year, share) for stage, thickness, share in taken[name] if thickness == option.thickness]
            chosen = Marked(_("yes")) if steps else _("forbidden") if row.decision == "forbid" else _("no")
            done, saved = 100.0 * sum(share for _year, share in steps), option.saved_mw_per_k
            saves = fuel_phrase(part.heated_by) if part.heated_by else _("the district's heat")
            lines.append(
                (
                    [name, option.thickness, chosen, done, *[_when(steps)] * dated, part.u_value, option.u_value],
                    Invested(option.outlay, option.outlay * row.grant / 100, option.avoided),
                    [saved * mwh / 1000, saved * mw, saves, f"{building}: {row.part}"],
                )
            )
    paid = InvestmentColumns.of(money_of(plan), (sums for _before, sums, _after in lines))
    headings = [
        Heading(_("Retrofit")), Heading(_("Thickness"), "m", 3), Heading(_("Chosen")), Heading(_("Share done"), "%", 0),
        *[Heading(_("When"))] * dated, Heading(_("U-value today"), "W/m²K", 2), Heading(_("New U-value"), "W/m²K", 3),
        *paid.headings, Heading(_("Energy saved"), _("GWh/year"), 2), Heading(_("Peak saved"), "MW", 2),
        Heading(pgettext("what a retrofit saves", "Saves")), Heading(_("Part")),
    ]  # fmt: skip
    note = sentences(
        _("Sums and savings are for the whole part, whatever the share done. The peak is at the design temperature."),
        _("Prices and weather are those of the first stage that takes the retrofit, or else the first.")
        if dated
        else "",
        paid.note,
    )
    rows = [[*before, *paid.cells(sums), *after] for before, sums, after in lines]
    return Section("Retrofit results", [Table(_("Every option"), headings, rows, note)])
