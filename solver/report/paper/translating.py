"""How a report shows the names that we gave to a study's rows. A name is translated whole, or not at all."""

from collections import Counter
from dataclasses import replace

from solver.report.blocks import Cell, Chart, Map, Marked, Node, Symbol, Table
from solver.study.provenance.kept_names import kept_names
from solver.study.provenance.names import OPENERS, PLAIN_NAMES
from solver.study.study import Study
from solver.text.language import ENGLISH, Language, _, named_alone, speaking


def _row_names(study: Study) -> set[str]:
    return {row.name for row in study.rows if hasattr(row, "name")}


def with_names_of(study: Study, language: Language) -> Language:
    """The language with the names that the planner has kept. None becomes the name of a row of their own."""
    if language.code == ENGLISH:
        return language
    with speaking(replace(language, names={})):
        names = {english: str(name) for english, name in kept_names(study).items()}
    typed = _row_names(study) - names.keys()
    return replace(language, names={english: name for english, name in names.items() if name not in typed})


def with_plain_names(study: Study, language: Language) -> Language:
    """As `with_names_of`, for a councillor: a plant goes without its size class if it is the only one of its kind.

    So `Wood-chip boiler, under 3 MW` is `Wood-chip boiler`.
    """
    ours, names = kept_names(study), _row_names(study)
    kinds = {name: PLAIN_NAMES.get(name, name) for name in names}
    counts, language = Counter(kinds.values()), with_names_of(study, language)
    with speaking(language):
        short = {name: _(kind) for name, kind in kinds.items() if name != kind and name in ours and counts[kind] == 1}
        openers = {name: _(opener) for name, opener in OPENERS.items() if name in ours}
    short = {name: kind for name, kind in short.items() if kind not in names}
    return replace(language, names={**language.names, **short}, openers=openers)


def _cell(cell: Cell) -> Cell:
    if isinstance(cell, Marked):
        return Marked(named_alone(cell))
    return named_alone(cell) if isinstance(cell, str) else cell


def _node(node: Node) -> Node:
    return replace(node, name=named_alone(node.name))


def _symbol(symbol: Symbol) -> Symbol:
    return replace(symbol, name=named_alone(symbol.name))


def with_names(block: Table | Chart | Map) -> Table | Chart | Map:
    """With each cell, heading and label that is one of those names in the language in use."""
    block = replace(block, title=named_alone(block.title))
    if isinstance(block, Table):
        headings = [replace(each, name=named_alone(each.name)) for each in block.headings]
        return replace(block, headings=headings, rows=[list(map(_cell, row)) for row in block.rows])
    if isinstance(block, Chart):
        return replace(
            block,
            series=[replace(each, name=named_alone(each.name)) for each in block.series],
            categories=list(map(named_alone, block.categories)),
            links=[replace(each, source=_node(each.source), target=_node(each.target)) for each in block.links],
        )
    districts = tuple(replace(each, name=named_alone(each.name)) for each in block.shapes.districts)
    same = all(new.name == old.name for new, old in zip(districts, block.shapes.districts, strict=True))
    shapes = block.shapes if same else replace(block.shapes, districts=districts)
    return replace(block, shapes=shapes, legend=list(map(_symbol, block.legend)))
