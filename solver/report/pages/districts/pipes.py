"""The table of pipes, and that of each district's trench and losses."""

from solver.model.plan import Plan
from solver.report.blocks import Cell, Heading, Section, Table
from solver.report.pages.money.investments import money_of
from solver.report.words.outlays import InvestmentColumns
from solver.results.diameters import FASTEST, PASCALS_PER_METRE, temperatures_of
from solver.results.district_networks import networks_in
from solver.results.outlays import invested_by_row
from solver.results.pipes import pipes_in
from solver.study.declaration import PIPES
from solver.text.formats import exact, listed
from solver.text.language import _, sentences

PIPE_PAGE = "Pipes in service"


def _sizing_note(plan: Plan) -> str:
    networks = list(dict.fromkeys(temperatures_of(stage.study) for stage in plan.stages))
    pairs = (f"{exact(each.winter)}/{exact(each.back)}" for each in networks)
    words = _(
        "The diameter is that of the smallest standard steel pipe that carries the size at {temperatures} °C out and "
        "back, with at most {loss} Pa/m and {speed} m/s. For a district's mains, it is that of one pipe for them all."
    )
    if plan.study.settings.winter_supply is None:
        assumed = _("Both temperatures are assumed, since the study gives no Winter supply.")
    else:
        assumed = _("The return temperature is assumed.")
    return sentences(words.format(temperatures=listed(pairs), loss=PASCALS_PER_METRE, speed=FASTEST), assumed)


def network_table(plan: Plan) -> Table | None:
    """Each district's trench, heat per metre and losses in the last stage. None if no trench is known."""
    rows: list[list[Cell]] = [
        [
            each.name, each.trench_m, each.kwh_per_metre, each.sold_kwh_per_metre,
            each.lost / 1000 if each.connected else None, None if each.loss_share is None else 100 * each.loss_share,
        ]
        for each in networks_in(plan)
        if each.trench_m is not None
    ]  # fmt: skip
    per_metre, year = _("kWh/m a year"), plan.stages[-1].year
    headings = [
        Heading(_("District")), Heading(_("Trench"), "m", 0), Heading(_("Heat use per metre"), per_metre, 0),
        Heading(_("Heat sold per metre"), per_metre, 0), Heading(_("Loss"), _("GWh/year"), 2),
        Heading(_("Share lost"), "%", 1),
    ]  # fmt: skip
    note = sentences(
        _(
            "The trench is that in the district's own streets, without service pipes. The heat use is that of all its "
            "buildings, before retrofits."
        ),
        _("The heat sold and the losses are those from {year}.").format(year=year) if year else "",
        _("A district's loss includes its service pipes, and its share by design load of the new pipes on the way."),
    )
    return Table(_("Trench and losses by district"), headings, rows, note) if rows else None


def pipe_section(plan: Plan) -> Section | None:
    """Each pipe in each stage in which it is in service. None in a study without pipes."""
    if not plan.study.pipes:
        return None
    serving = [
        (each, sums[PIPES.name, each.row.name])
        for stage, sums in ((stage, invested_by_row(stage)) for stage in plan.stages)
        for each in pipes_in(stage)
        if each.size_mw or each.new_pipes or each.load_mw
    ]
    paid, staged = InvestmentColumns.of(money_of(plan), (sums for _each, sums in serving)), bool(plan.study.later)
    second = any(each.laid_diameter not in (None, each.diameter) for each, _sums in serving)
    rows: list[list[Cell]] = [
        [
            *[each.year] * staged, each.row.name, each.row.fed_by or _("the plant"), each.row.length, each.size_mw,
            each.laid_mw, each.load_mw, each.loss_mwh / 1000, *paid.cells(sums), each.diameter,
            *[each.laid_diameter] * second,
        ]
        for each, sums in serving
    ]  # fmt: skip
    headings = [
        *[Heading(_("Stage"), years=True)] * staged, Heading(_("Pipe")), Heading(_("Fed by")),
        Heading(_("Length"), "m", 0), Heading(_("Size in service"), "MW", 2), Heading(_("New size"), "MW", 2),
        Heading(_("Design load"), "MW", 2), Heading(_("Loss"), _("GWh/year"), 2), *paid.headings,
        Heading(_("Diameter"), "DN", 0), *[Heading(_("New pipe's diameter"), "DN", 0)] * second,
    ]  # fmt: skip
    note = sentences(
        _("Pipes that are not in service are left out.") if serving else _("No pipe is in service."),
        _("The design load is that of the districts behind the pipe, at the design temperature and after retrofits."),
        _("Only new pipes have a loss of their own."),
        paid.note,
        _sizing_note(plan) if serving else "",
    )
    pipes = Table(_("Pipes in service"), headings, rows, note, sortable=True)
    return Section(PIPE_PAGE, [pipes, *filter(None, [network_table(plan)])])
