"""Data flows one way, and each library is known to one place."""

import ast
import graphlib
from collections import defaultdict
from functools import cache
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
LAYERS = [
    "text",
    "tables",
    "study",
    "engine",
    "model",
    "results",
    "analysis",
    "report",
    "workbook",
    "series",
    "catalogue",
    "places",
    "start",
    "cli",
]
WORDING = {"_", "N_", "ngettext", "pgettext", "format", "join", "listed", "sentences", "str"}
HOMES = {
    "PySide6": ("gui/",),
    "gui": ("gui/", "main.py"),
    "pulp": ("solver/engine/cbc.py",),
    "highspy": ("solver/engine/highs.py",),
    "openpyxl": ("solver/workbook/",),
    "matplotlib": ("solver/report/", "gui/"),
    "reportlab": ("solver/report/paper/",),
    "docx": ("solver/report/paper/word",),
    "pyogrio": ("solver/places/reading/gdal.py",),
    "numpy": ("solver/",),
}


@cache
def trees():
    """All the source, parsed, by its paths."""
    paths = ROOT / "main.py", *(each for top in ("solver", "gui", "templates") for each in (ROOT / top).rglob("*.py"))
    return {path.relative_to(ROOT).as_posix(): ast.parse(path.read_text(encoding="utf-8")) for path in paths}


@cache
def imports():
    return list(_imports())


def _imports():
    for path, tree in trees().items():
        for node in ast.walk(tree):
            if isinstance(node, ast.Import | ast.ImportFrom):
                for name in [node.module] if isinstance(node, ast.ImportFrom) else [alias.name for alias in node.names]:
                    yield path, name.split(".")


@pytest.mark.parametrize("library", HOMES)
def test_a_library_is_imported_only_at_home(library):
    users = {path for path, name in imports() if name[0] == library}
    assert users and all(path.startswith(HOMES[library]) for path in users), users


def test_a_layer_imports_only_those_before_it():
    pairs = {
        (path.split("/")[1], name[1]) for path, name in imports() if path.startswith("solver/") and name[0] == "solver"
    }
    layered = [(user, used) for user, used in pairs if user in LAYERS and used in LAYERS]
    assert len(layered) > 10
    assert [(user, used) for user, used in layered if LAYERS.index(used) > LAYERS.index(user)] == []
    assert not {("engine", "study"), ("engine", "tables")} & pairs


def test_no_modules_import_each_other_in_a_circle():
    used = {}
    for path, name in imports():
        used.setdefault(path.removesuffix(".py").replace("/", "."), set()).add(".".join(name))
    assert "gui.menus" in used["gui.window"]
    graphlib.TopologicalSorter(used).prepare()


def test_no_report_can_print_the_cash_flow_pages():
    """Their texts are not marked for translation, since the workbook's formulas hold them."""

    def reached_from(folder):
        found = {path for path, _ in imports() if path.startswith(folder)}
        while more := {"/".join(name) + ".py" for path, name in imports() if path in found} - found:
            found |= more
        return found

    pages = {"solver/report/pages/money/cash_flow.py", "solver/report/pages/accounts/cash_flow.py"}
    assert pages <= reached_from("solver/workbook/results/") and not pages & reached_from("solver/report/paper/")


def _is_text(node, known=frozenset()):
    """Whether an expression is plainly a str: a literal, what a wording function gives, or one of the `known` names.

    These are variables, attributes as `.name`, and functions as `name()`.
    """
    match node:
        case ast.Call(func):
            name = getattr(func, "id", getattr(func, "attr", ""))
            return name in WORDING or f"{name}()" in known
        case ast.BinOp(one, _, other) | ast.IfExp(_, one, other):
            return _is_text(one, known) or _is_text(other, known)
        case ast.BoolOp(_, values):
            return _is_text(values[-1], known)
        case ast.Name(name):
            return name in known
        case ast.Attribute(_, name):
            return f".{name}" in known
    return isinstance(node, ast.JoinedStr) or (isinstance(node, ast.Constant) and isinstance(node.value, str))


def _says_str(annotation):
    return getattr(annotation, "id", "") == "str"


def declared_texts(trees):
    """The functions and attributes that are declared as str wherever one has that name."""
    found = defaultdict(set)
    for node in (node for tree in trees for node in ast.walk(tree)):
        if isinstance(node, ast.FunctionDef):
            is_property = any("property" in ast.unparse(each) for each in node.decorator_list)
            found[f".{node.name}" if is_property else f"{node.name}()"].add(_says_str(node.returns))
        elif isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
            found[f".{node.attr}"].add(False)  # it is set, and need not be declared
        elif isinstance(node, ast.ClassDef):
            for field in (each for each in node.body if isinstance(each, ast.AnnAssign)):
                found[f".{field.target.id}"].add(_says_str(field.annotation))
    return {name for name, answers in found.items() if answers == {True}}


def _given(target, value):
    """Each variable of an assignment, with its value."""
    if isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple):
        return [pair for each in zip(target.elts, value.elts, strict=False) for pair in _given(*each)]
    return [(target.id, value)] if isinstance(target, ast.Name) else []


def _with_variables(statements, known):
    """`known`, with the variables that are declared as str or are given a text. mypy holds each to one type."""
    known = set(known)
    for node in statements:
        if isinstance(node, ast.arg):
            known.add(node.arg) if _says_str(node.annotation) else known.discard(node.arg)
        elif isinstance(node, ast.Assign | ast.AnnAssign | ast.NamedExpr):
            target = node.targets[0] if isinstance(node, ast.Assign) else node.target
            known |= {name for name, value in _given(target, node.value) if _is_text(value, known)}
    return known


def switched_in(tree, declared=frozenset()):
    """The lines that switch text on and off by multiplying it. It may be repeated a number of times that is typed."""
    of_module, lines = _with_variables(tree.body, declared), set()
    for part in (each for top in tree.body for each in (top.body if isinstance(top, ast.ClassDef) else [top])):
        nodes = list(ast.walk(part))
        if products := [node for node in nodes if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult)]:
            known = _with_variables(sorted(nodes, key=lambda node: getattr(node, "lineno", 0)), of_module)
            lines |= {
                each.lineno
                for each in products
                if _is_text(each, known) and type(getattr(each.right, "value", None)) is not int
            }
    return sorted(lines)


def recased_in(tree):
    """The lines that change a text's capitals."""
    return [node.lineno for node in ast.walk(tree) if getattr(node, "attr", "") in ("capitalize", "upper")]


@pytest.mark.parametrize(
    ("code", "refused"),
    [
        ('"year" + "s" * many', True),
        ('bool(year) * f" in {year}"', True),
        ('_("It is {what}.").format(what=what) * late', True),
        ("words[:1].upper() + words[1:]", True),
        ('[Text(_("Whole."))] * late', False),
        ("share * 100", False),
        ('"0" * 9', False),
        ("def f(tail: str, late: bool): return tail * late", True),
        ('def f(late):\n  tail, n = _("Late."), 2\n  more = tail + "!"\n  return more * late', True),
        ('ADVICE = "Ask."\ndef f(late): return ADVICE * late', True),
        ("def advice() -> str: ...\nadvice() * late", True),
        ("class Row:\n  note: str\nrow.note * late", True),
        ("class Row:\n  size: str\nclass Plant:\n  size: float\nplant.size * late", False),
        ("class Row:\n  unit: str\nself.unit = 1e6\nself.unit * late", False),
        ('def f(): tail = "Late."\ndef g(tail: list, late): return tail * late', False),
    ],
)
def test_scraps_of_sentences_are_recognised(code, refused):
    tree = ast.parse(code)
    assert bool(switched_in(tree, declared_texts([tree])) or recased_in(tree)) == refused


def test_no_text_is_switched_on_and_off():
    """A translator needs whole sentences, and so does whoever searches the code for a message."""
    declared = declared_texts(trees().values())
    assert [f"{path}:{line}" for path, tree in trees().items() for line in switched_in(tree, declared)] == []


def test_the_report_changes_no_capitals():
    """Other languages have other rules for them: see solver/text/language.py."""
    files = {path: tree for path, tree in trees().items() if path.startswith(("solver/report/", "solver/results/"))}
    assert len(files) > 50
    assert [f"{path}:{line}" for path, tree in files.items() for line in recased_in(tree)] == []
