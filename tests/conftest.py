import gc
import os
import shutil
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from solver import read_study
from templates import template

gc.set_threshold(500_000, 20, 20)  # as in main.py; looking for garbage more often takes a tenth of the run
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if sys.platform == "win32":  # offscreen, Qt knows none of Windows' fonts and draws every letter as a wide box
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(find_spec("matplotlib").origin).parent / "mpl-data/fonts/ttf"))


@pytest.fixture(autouse=True)
def private_log(tmp_path, monkeypatch):
    monkeypatch.setenv("HEATPLAN_LOG", str(tmp_path / "heatplan.log"))


@pytest.fixture
def example(tmp_path):
    """A copy of a shipped workbook."""

    def copy(name):
        path = tmp_path / f"{name}.xlsx"
        path.write_bytes(template(name))
        return path

    return copy


@pytest.fixture
def malmo(example):
    return read_study(example("malmo"))


@pytest.fixture
def libreoffice(tmp_path):
    """Opens a file in LibreOffice and saves it in another folder."""
    import subprocess

    program = shutil.which("soffice")
    if program is None:
        pytest.skip("LibreOffice is not installed")

    def convert(path, kind="xlsx"):
        profile, folder = (tmp_path / "profile").as_uri(), tmp_path / "converted"
        command = [program, f"-env:UserInstallation={profile}", "--headless", "--convert-to", kind, "--outdir"]
        subprocess.run([*command, folder, path], check=True, capture_output=True, timeout=120)
        return folder / path.with_suffix(f".{kind}").name

    return convert


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Starting LibreOffice takes seconds, so whatever needs it is in the slow set."""
    for item in items:
        if "libreoffice" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.slow)


def pytest_collection_finish():
    gc.freeze()  # all that is loaded by now stays, so there is no garbage to look for in it
