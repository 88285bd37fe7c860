"""What the plan does, and when: in headlines, and as a table."""

from solver.model.plan import Plan
from solver.report.blocks import Block, Cell, Heading, Table, Text
from solver.report.pages.money.investments import money_of
from solver.report.words.outlays import InvestmentColumns
from solver.report.words.steps import advice_by_year, stage_lines
from solver.results.steps import steps_of
from solver.text.language import _


def headlines(plan: Plan, future: str = "", until: float | None = None) -> list[Block]:
    """The lines of `advice_by_year`, in large type."""
    return [Text(line, "headline") for line in advice_by_year(plan, future, until).values()]


def measure_table(plan: Plan, *, plain: bool = False) -> Table | None:
    """Each step with its size and investment. None if the plan does nothing. With `plain`, it is for a councillor."""
    dated = len(plan.stages) > 1
    lines = [
        (stage.year, line)
        for stage, steps in zip(plan.stages, steps_of(plan), strict=True)
        for line in stage_lines(plan.study, steps, plain=plain)
    ]
    columns = InvestmentColumns.of(money_of(plan), (line.invested for _year, line in lines if line.invested))
    rows: list[list[Cell]] = [
        [*[year] * dated, line.name, line.amount, *columns.cells(line.invested)] for year, line in lines
    ]
    headings = [*[Heading(_("Year"), years=True)] * dated, Heading(_("Measure")), Heading(_("How much"))]
    return Table(_("What to do"), [*headings, *columns.headings], rows, columns.note) if rows else None
