"""What `run` and `run.cmd` do: keep .venv up to date, then start heatplan or a developer's task in it."""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
CONSTRAINTS = ROOT / ".tools" / "constraints.txt"
TASKS = {  # the extras that each needs, and its command
    "test": ("test", ["-m", "pytest", "-n", "auto"]),
    "lint": ("dev", [".tools/lint.py"]),
    "benchmark": ("test", ["-m", "tests.benchmarks"]),
    "bundle": ("bundle", [".tools/bundle.py"]),
    "screenshots": ("test", [".tools/screenshots.py"]),
}


def succeeds(*command: object) -> bool:
    try:
        return subprocess.run([str(word) for word in command], stdout=sys.stderr).returncode == 0
    except OSError:
        return False


def prepare(extra: str) -> None:
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + CONSTRAINTS.read_bytes() + bytes(ROOT)).hexdigest()
    stamp = ENVIRONMENT / f"ready-{extra}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print("Setting up heatplan's environment. This takes a few minutes, once.", file=sys.stderr, flush=True)
    usable = PYTHON.exists() and succeeds(PYTHON, "-c", "import pip")
    if not usable and not succeeds(sys.executable, "-m", "venv", "--clear", ENVIRONMENT):
        sys.exit("Python could not make an environment. On Debian or Ubuntu: sudo apt install python3-venv")
    install = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    project = ["--editable", f"{ROOT}[{extra}]" if extra else ROOT]
    # The pinned versions are the tested ones, but a newer Python may have no builds of them.
    if not succeeds(*install, "--prefer-binary", "--constraint", CONSTRAINTS, *project) and not succeeds(
        *install, *project
    ):
        sys.exit("The packages that heatplan needs could not be installed. Check the internet connection.")
    for done in {stamp, ENVIRONMENT / "ready-"}:
        done.write_text(wanted)


def main(words: list[str]) -> int:
    if words and words[0] in TASKS:
        extra, command = TASKS[words[0]]
        prepare(extra)
        return subprocess.run([PYTHON, *command, *words[1:]], cwd=ROOT).returncode
    prepare("")
    command = [str(ROOT / "main.py"), *words]
    if os.name != "nt":
        os.execv(PYTHON, [str(PYTHON), *command])
    if not words:  # the console closes, and the window stays
        subprocess.Popen([PYTHON.with_name("pythonw.exe"), *command])
        return 0
    return subprocess.run([PYTHON, *command]).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
