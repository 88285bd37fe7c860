"""A solver's process, which always ends when we are done with it."""

import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from pathlib import Path

from solver.engine.control import Control

_GRACE_SECONDS = 0.6  # to hand over its best plan after Stop
_OVERTIME_SECONDS = 2.0  # solvers watch the time limit themselves, but not in every phase


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_process(command: Sequence[str], folder: Path, control: Control, on_line: Callable[[str], None]) -> int | None:
    """Run until it exits or must be ended. Returns its exit code, or None if we had to kill it."""
    flags = 0
    if sys.platform == "win32":
        flags = subprocess.CREATE_NO_WINDOW
    with subprocess.Popen(
        command, cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
        text=True, encoding="utf-8", errors="replace", creationflags=flags,
    ) as process:  # fmt: skip
        finished, killed = threading.Event(), threading.Event()

        def watch() -> None:
            while not finished.wait(0.03):
                if control.stopped or control.seconds_left < -_OVERTIME_SECONDS:
                    killed.set()
                    if sys.platform != "win32":
                        process.send_signal(signal.SIGINT)
                        finished.wait(_GRACE_SECONDS)
                    process.kill()
                    return

        threading.Thread(target=watch, daemon=True).start()
        try:
            for line in process.stdout or ():
                on_line(line.rstrip())
            process.wait()
        finally:
            finished.set()
            process.kill()
    if process.returncode and not killed.is_set():
        time.sleep(0.05)  # Ctrl+C reaches the solver a moment before it reaches us
    return None if process.returncode and (killed.is_set() or control.stopped) else process.returncode
