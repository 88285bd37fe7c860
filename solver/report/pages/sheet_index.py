"""The result sheets in the order of the planner's questions, which of them are in view, and the index of them all."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass

from solver.report.blocks import Cell, Heading, Marked, Section, Table, Text
from solver.study.study import Study
from solver.text.language import N_, _, sentences

INDEX = "All results"
MOST_IN_VIEW = 10
_ASKED_FIRST = 4  # so many analyses that were asked for go before the plan's own sheets
_RECORDS = N_("What was solved?")

# Under each question its sheets, by name or by the name of their analysis, with what they hold.
_QUESTIONS = {
    N_("What should we do?"): {
        "Summary": N_("The plan step by step, its cost against doing nothing, and the warnings."),
        "District verdicts": N_("How each district should be heated."),
        "District stages": N_("Each district's heating and load, stage by stage."),
        "Pipes in service": N_("Each pipe's size, load and loss."),
        "New plant and storage": N_("What is built, what stays, and how much each plant runs."),
        "Retrofit results": N_("Every insulation and replacement, and which are taken."),
        "Before and after": N_("The plan beside doing nothing, in charts."),
    },
    N_("What does it cost, and who pays?"): {
        "Costs": N_("The life-cycle cost, item by item."),
        "Cash flow": N_("The payments of each year, with present value, rate of return and payback as formulas."),
        "Who pays": N_("The utility's accounts, its tariff, and a household's bill."),
        "District costs": N_("The cost of heat in each district."),
    },
    N_("How does it run?"): {
        "Energy by month": N_("The heat and electricity that are made and bought in each month."),
        "Fuel and CO2": N_("The use, cost and emissions of each fuel."),
        "Final energy": N_("The districts' final energy and emissions."),
        "Energy flows": N_("Where the year's energy comes from, and where it goes."),
        "Duration curves": N_("The load from its highest to its lowest, and which plant covers it."),
        "Dispatch": N_("Each plant's output in every period or hour."),
        "Marginal costs": N_("What one more MWh of heat or electricity would cost."),
    },
    N_("How sure is it?"): {
        "break_evens": N_("The investment at which each option starts or stops paying."),
        "firmness": N_("How firm each district's verdict is."),
        "tornado": N_("How the cost and the plan follow the main prices."),
        "sweep": N_("The plan over a range of one input."),
        "typical_figures": N_("Whether the typical figures of the catalogue decide the plan."),
    },
    N_("What else could be?"): {
        "what_if": N_("The difference that some changes make."),
        "scenarios": N_("The scenarios side by side."),
        "robust": N_("One plan for all futures, and how it does in each."),
        "front": N_("What it costs to emit less."),
    },
    _RECORDS: {
        "Outlook curves": N_("The prices, loads and limits that each stage uses."),
        "Run": N_("The file, the changes, the solver, and how near the plan is proven to the cheapest."),
        INDEX: N_("This list."),
    },
}
_ABOUT = {kind: (question, about) for question, kinds in _QUESTIONS.items() for kind, about in kinds.items()}
_ORDER = list(_ABOUT)
_ALWAYS = ("Summary", INDEX)
_OF_THE_PLAN = (
    "Who pays", "District verdicts", "New plant and storage", "Cash flow", "Costs", "Retrofit results",
    "Energy by month",
)  # fmt: skip


@dataclass(frozen=True)
class ResultSheet:
    """One of a workbook's result sheets."""

    name: str
    kind: str  # that of its Section
    analysis: str = ""  # the name of the one that it shows
    earlier: bool = False  # it is kept from an earlier save, and marked so


def in_order(sheets: Sequence[ResultSheet]) -> list[ResultSheet]:
    """The sheets in the order of the planner's questions. One of an unknown kind stands just before the index."""
    return sorted(sheets, key=lambda each: _ORDER.index(each.kind) if each.kind in _ORDER else len(_ORDER) - 1.5)


def worth_a_tab(sheets: Sequence[ResultSheet], study: Study, asked: Sequence[str]) -> list[ResultSheet]:
    """The sheets to have in view, the most wanted first. `asked` names the analyses that were run, the latest first."""
    current = {each.kind: each for each in reversed(sheets) if not each.earlier}
    empty = {"Retrofit results": not study.retrofits, "New plant and storage": not study.equipment}
    asked = [name for name in asked if name in current]
    analyses = [each.analysis for each in sheets if each.analysis]
    kinds = dict.fromkeys([*_ALWAYS, *asked[:_ASKED_FIRST], *_OF_THE_PLAN[:5], *asked, *_OF_THE_PLAN, *analyses])
    return [current[kind] for kind in kinds if kind in current and not empty.get(kind)][:MOST_IN_VIEW]


def index_section(sheets: Sequence[ResultSheet], in_view: Container[str], titles: Mapping[str, str]) -> Section:
    """The sheet that lists the others. One of an unknown kind is described by its entry in `titles`."""
    rows: list[list[Cell]] = []
    last = ""
    for each in (each for each in in_order(sheets) if each.kind != INDEX):
        question, about = _ABOUT.get(each.kind, (_RECORDS, ""))
        holds = _(about) if about else titles.get(each.name, "")
        holds = sentences(holds, _("It is from an earlier save, and may be out of date.")) if each.earlier else holds
        tab = Marked(_("in view")) if each.name in in_view else _("hidden")
        rows.append([_(question) if question != last else None, each.name, tab, holds])
        last = question
    how = _(
        "To see a hidden sheet, right-click any tab and choose Unhide (Show Sheet in LibreOffice). It then stays in "
        "view. Hidden sheets are written at each save too, and your formulas can read them."
    )
    headings = [Heading(name) for name in (_("Question"), _("Sheet"), _("Tab"), _("What it holds"))]
    return Section(INDEX, [Text(how), Table("", headings, rows)])
