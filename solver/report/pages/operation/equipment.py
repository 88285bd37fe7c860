"""The plants, stores and other equipment of a stage: their sizes, what is invested in them, and how they are used."""

from collections.abc import Sequence

from solver.model.stage_plan import StagePlan
from solver.report.blocks import Block, Cell, Heading, Section, Table, Text
from solver.report.words.amounts import Money, titled
from solver.report.words.names import declared
from solver.report.words.outlays import InvestmentColumns
from solver.results.outlays import invested, invested_by_row
from solver.results.performance import performance
from solver.study.declaration import ELECTRICITY, HEATING, Equipment, Plant, Store
from solver.study.study import sheet_of, size_unit
from solver.text.language import _, sentences

_Column = tuple[Heading, Sequence[Cell]]


def _table(title: str, stage: StagePlan, columns: list[_Column], *notes: str) -> Table:
    rows = list(zip(*(cells for _heading, cells in columns), strict=True))
    return Table(titled(title, stage), [heading for heading, _cells in columns], rows, sentences(*notes))


def _sizes(stage: StagePlan, rows: Sequence[Equipment], money: Money) -> tuple[list[_Column], str]:
    """The columns of these rows' sizes and investments, and the note that explains them."""
    unit, sums = size_unit(rows[0]), [invested(stage, row) for row in rows]
    new = [stage.new_size.get(row.name, 0.0) for row in rows]
    columns: list[_Column] = [
        (Heading(_("Size today"), unit, 1), [row.size for row in rows]),
        (Heading(_("New size"), unit, 1), new),
    ]
    if stage.year or stage.closed:
        columns.append((Heading(_("In service"), unit, 1), [stage.size[row.name] for row in rows]))
    paid = InvestmentColumns.of(money, sums)
    columns += zip(paid.headings, zip(*map(paid.cells, sums), strict=True), strict=True)
    dated = _("New size and investment are those of {year}.").format(year=stage.year)
    return columns, sentences(dated if stage.year else "", paid.note)


def _producers(stage: StagePlan, rows: Sequence[Equipment], money: Money) -> Table:
    def made(row: Equipment, carrier: str) -> float:
        flows = (f for f in stage.flows if (f.name, f.carrier, f.role) == (row.name, carrier, "made"))
        return sum((stage.energy(flow.mw) for flow in flows), 0.0) / 1000

    plants = [row for row in rows if isinstance(row, Plant)]
    worked = [performance(stage, row) if row.name in stage.output else None for row in rows]
    sizes, note = _sizes(stage, rows, money)
    columns: list[_Column] = [(Heading(_("Plant") if plants else _("Name")), [row.name for row in rows])]
    columns += [(Heading(_("Type")), [declared(row.type) for row in plants])] * bool(plants)
    columns += [
        *sizes,
        (Heading(_("Heat"), _("GWh/year"), 1), [made(row, "heat") for row in rows]),
        (Heading(_("Electricity"), _("GWh/year"), 1), [made(row, ELECTRICITY) for row in rows]),
        (Heading(_("Full-load hours"), _("h/year"), 0), [each.full_load_hours if each else None for each in worked]),
    ]
    for heading, part in ((Heading(_("Starts"), _("per year"), 0), "starts"), (Heading(_("Yearly COP"), "", 2), "cop")):
        cells = [getattr(each, part, None) for each in worked]
        columns += [(heading, cells)] * any(cell is not None for cell in cells)
    main = _("Sizes are of the main output: electricity for CHP plants and generators, heat for the rest.")
    return _table(declared(sheet_of(rows[0]).name), stage, columns, main if plants else "", note)


def _stores(stage: StagePlan, money: Money) -> Table:
    rows = stage.study.stores
    given = [(stage.energy(stage.discharge[row.name]), stage.size[row.name]) for row in rows]
    sizes, note = _sizes(stage, rows, money)
    columns: list[_Column] = [
        (Heading(_("Store")), [row.name for row in rows]),
        (Heading(_("Serves")), [declared(row.serves) for row in rows]),
        *sizes,
        (Heading(_("Discharged"), _("GWh/year"), 1), [mwh / 1000 for mwh, _size in given]),
        (Heading(_("Full cycles"), _("per year"), 0), [mwh / size if size > 1e-6 else None for mwh, size in given]),
    ]
    return _table(_("Stores"), stage, columns, note)


def _heating(stage: StagePlan, money: Money) -> Table:
    sums, heat, drawn = invested_by_row(stage), stage.figures("heating heat"), stage.figures("heating drawn")
    names = [name for name, share in stage.heating.items() if share or (HEATING.name, name) in sums]
    paid, built = InvestmentColumns.of(money, (sums[HEATING.name, n] for n in names)), stage.chosen("heating built")
    rows: list[list[Cell]] = [
        [
            name,
            100 * stage.heating[name],
            100 * built.get(name, 0.0),
            *paid.cells(sums[HEATING.name, name]),
            heat[name] / 1000,
            heat[name] / drawn[name] if drawn[name] else None,
        ]
        for name in names
    ]
    headings = [
        Heading(_("Heating")), Heading(_("Share in use"), "%", 0), Heading(_("New share"), "%", 0), *paid.headings,
        Heading(_("Heat"), _("GWh/year"), 1), Heading(_("Yearly efficiency or COP"), "", 2),
    ]  # fmt: skip
    note = sentences(_("Shares are of the row's district. The investment includes the mains."), paid.note)
    return Table(titled(_("Heating in the districts"), stage), headings, rows, note)


def equipment_section(stage: StagePlan, money: Money) -> Section:
    """A table for each sheet of equipment."""
    study = stage.study
    tables: list[Block] = [
        _stores(stage, money) if kind is Store else _producers(stage, study.rows_of(kind), money)
        for kind in dict.fromkeys(map(type, study.equipment))
    ]
    if any(stage.heating.values()):
        tables.append(_heating(stage, money))
    return Section("New plant and storage", tables or [Text(_("The study has no plants or stores."))])
