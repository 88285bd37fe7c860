"""The log of unexpected errors."""

import os
import platform
import sys
import traceback
from datetime import datetime
from pathlib import Path

from solver.about import VERSION


def log_path() -> Path:
    """The log file: in the system's usual place for such, unless HEATPLAN_LOG names another."""
    if sys.platform == "win32":
        folder = Path(os.environ.get("LOCALAPPDATA") or Path.home())
    elif sys.platform == "darwin":
        folder = Path.home() / "Library" / "Logs"
    else:
        folder = Path(os.environ.get("XDG_STATE_HOME") or Path.home() / ".local" / "state")
    return Path(os.environ.get("HEATPLAN_LOG") or folder / "heatplan" / "heatplan.log")


def logged(error: BaseException) -> str:
    """Write an error's traceback to the log. Returns a sentence that says where that is, or "" if it failed."""
    path = log_path()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="utf-8", errors="replace") as log:
            log.write(
                f"\n{datetime.now():%Y-%m-%d %H:%M:%S} heatplan {VERSION}, Python {platform.python_version()}, "
                f"{platform.platform()}\n"
            )
            traceback.print_exception(error, file=log)
    except OSError:
        return ""
    return f"The details are in {path}."


def log_crash(error: BaseException) -> str:
    """Write the details to the log, and return what to tell the planner."""
    words = f"heatplan ran into a fault of its own ({type(error).__name__}: {error}). Your files are unharmed."
    return f"{words} {logged(error)}".rstrip()
