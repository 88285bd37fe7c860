"""What `run` and `run.cmd` do: keep .venv up to date, then start heatplan or a developer's task in it."""

import hashlib
import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
CONSTRAINTS = ROOT / ".tools" / "constraints.txt"
TASKS = {  # the extras that each needs, and its command
    "test": ("test", ["-m", "pytest", "-n", "auto", "--dist", "worksteal"]),
    "lint": ("dev", [".tools/lint.py"]),
    "benchmark": ("test", ["-m", "tests.benchmarks"]),
    "bundle": ("bundle", [".tools/bundle.py"]),
    "languages": ("", [".tools/languages.py"]),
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
    # On Windows the environment's python.exe outlives the Python that it was made from.
    if stamp.exists() and stamp.read_text() == wanted and succeeds(PYTHON, "-I", "-S", "-c", ""):
        return
    print("Setting up heatplan's environment. This takes a few minutes, once.", file=sys.stderr, flush=True)
    ENVIRONMENT.mkdir(exist_ok=True)
    usable = PYTHON.exists() and succeeds(PYTHON, "-c", "import pip")
    if not usable and not succeeds(sys.executable, "-m", "venv", "--clear", ENVIRONMENT):
        remedy = (
            "Close heatplan if it is open. If that does not help, install Python again from python.org."
            if os.name == "nt"
            else "On Debian or Ubuntu: sudo apt install python3-venv"
        )
        sys.exit(f"Python could not make an environment. {remedy}")
    install = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    project = ["--editable", f"{ROOT}[{extra}]" if extra else ROOT]
    # The pinned versions are the tested ones, but a newer Python may have no builds of them.
    if not succeeds(*install, "--prefer-binary", "--constraint", CONSTRAINTS, *project) and not succeeds(
        *install, *project
    ):
        also = " Windows also needs a short path to heatplan's folder, such as C:\\heatplan." * (os.name == "nt")
        sys.exit(f"The packages that heatplan needs could not be installed. Check the internet connection.{also}")
    for done in {stamp, ENVIRONMENT / "ready-"}:
        done.write_text(wanted)


def main(words: list[str]) -> int:
    if words and words[0] in TASKS:
        extra, command = TASKS[words[0]]
        prepare(extra)
        # Tests start heatplan many times, and each start would compile it anew where this is set, as in many images.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as in main.py
        return subprocess.run([PYTHON, *command, *words[1:]], cwd=ROOT).returncode
    prepare("")
    command = [str(ROOT / "main.py"), *words]
    if os.name != "nt":
        os.execv(PYTHON, [str(PYTHON), *command])
    if not words or (len(words) == 1 and Path(words[0]).is_file()):  # the console closes, and the window stays
        window = subprocess.Popen([PYTHON.with_name("pythonw.exe"), *command])
        with suppress(subprocess.TimeoutExpired):
            if code := window.wait(3):
                sys.exit(f"heatplan ended as it started (exit code {code}). Delete {ENVIRONMENT}, and start it again.")
        return 0
    for number in (signal.SIGINT, signal.SIGBREAK):  # heatplan gets them too, and needs a moment to keep its plan
        signal.signal(number, lambda *_: None)
    return subprocess.run([PYTHON, *command]).returncode


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("Stopped. The next start takes up what is left to do.")
    except OSError as error:
        sys.exit(
            f"heatplan could not be set up or started: {error.strerror} ({error.filename or ENVIRONMENT}). Unpack all "
            "of its folder to a place that you may write to, delete .venv there, and start it again."
        )
