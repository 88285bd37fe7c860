"""heatplan runs, with its templates and its manual, when installed outside the checkout."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
pytestmark = pytest.mark.slow
_WINDOW = (
    "import gui.manual as m, gui.look as l; from PySide6.QtWidgets import *; a = QApplication([]); w = QWidget();"
    "assert len(m.Manual(w).page.toPlainText()) > 500 and not l.icon().pixmap(9).isNull(); print(m.__file__)"
)


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_install_elsewhere(tmp_path, source):
    pip, site = [sys.executable, "-m", "pip", "--quiet"], tmp_path / "site"
    wanted = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        subprocess.run([*pip, "wheel", "--no-deps", "-w", tmp_path, ROOT], check=True)
        (wanted,) = tmp_path.glob("*.whl")
    subprocess.run([*pip, "install", "--no-deps", "--target", site, wanted], check=True)

    def run(*command):
        environment = os.environ | {"PYTHONPATH": str(site)}
        return subprocess.run(
            command, cwd=tmp_path, env=environment, check=True, stdout=subprocess.PIPE, text=True
        ).stdout

    run(site / "bin" / "heatplan", "new", "malmo.xlsx", "--example", "malmo")
    assert json.loads(run(site / "bin" / "heatplan", "solve", "malmo.xlsx", "--json"))["status"] == "optimal"
    assert run(sys.executable, "-c", _WINDOW).startswith(str(site))
