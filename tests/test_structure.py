"""Data flows one way, and each library is known to one place."""

import ast
import graphlib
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
def imports():
    return list(_imports())


def _imports():
    for path in (
        ROOT / "main.py",
        *(each for top in ("solver", "gui", "templates") for each in (ROOT / top).rglob("*.py")),
    ):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                for name in [node.module] if isinstance(node, ast.ImportFrom) else [alias.name for alias in node.names]:
                    yield path.relative_to(ROOT).as_posix(), name.split(".")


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


def _is_text(node):
    """Whether an expression is plainly a str: a literal, or what one of our wording functions gives."""
    if isinstance(node, ast.Call):
        return getattr(node.func, "id", getattr(node.func, "attr", "")) in WORDING
    if isinstance(node, ast.BinOp | ast.IfExp):
        return any(map(_is_text, (node.left, node.right) if isinstance(node, ast.BinOp) else (node.body, node.orelse)))
    return isinstance(node, ast.JoinedStr) or (isinstance(node, ast.Constant) and isinstance(node.value, str))


def scraps_in(code):
    """The lines that switch text on and off by multiplying it, or that change its capitals."""
    return [
        node.lineno
        for node in ast.walk(ast.parse(code))
        if (isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult) and _is_text(node))
        or (isinstance(node, ast.Attribute) and node.attr in ("capitalize", "upper"))
    ]


@pytest.mark.parametrize(
    ("code", "refused"),
    [
        ('"year" + "s" * many', True),
        ('bool(year) * f" in {year}"', True),
        ('_("It is {what}.").format(what=what) * late', True),
        ("words[:1].upper() + words[1:]", True),
        ('[Text(_("Whole."))] * late', False),
        ("share * 100", False),
    ],
)
def test_scraps_of_sentences_are_recognised(code, refused):
    assert bool(scraps_in(code)) == refused


def test_the_report_glues_no_sentence_from_scraps():
    """A translator needs whole sentences: see solver/text/language.py."""
    files = [path for folder in ("report", "results", "cli") for path in (ROOT / "solver" / folder).rglob("*.py")]
    assert len(files) > 50
    assert [f"{path.name}:{line}" for path in files for line in scraps_in(path.read_text(encoding="utf-8"))] == []
