"""Timing a command, and printing Markdown."""

import os
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path

import psutil

from solver.cli.run import STOPPED

MAIN = [sys.executable, str(Path(__file__).parents[2] / "main.py")]


def _follow(stream, began, on_log):
    with stream:
        for text in stream:
            on_log(time.perf_counter() - began, text.decode(errors="replace"))


def measure(command, repeats=1, cores=None, code=0, cut_off=None, on_log=None):
    """The median seconds from start to exit, the peak MB of the process and its children, and what it printed.

    What it printed is None if it was cut off after so many seconds, or its Time limit came first and left no plan.
    `on_log` gets each line of its standard error, with the seconds since the start.
    """
    times, peak = [], 0
    for _ in range(repeats):
        with tempfile.TemporaryFile() as out:
            began = time.perf_counter()
            pin = (lambda: os.sched_setaffinity(0, cores)) if cores else None
            log = subprocess.PIPE if on_log else subprocess.DEVNULL
            process = psutil.Popen([str(word) for word in command], stdout=out, stderr=log, preexec_fn=pin)
            if on_log:
                threading.Thread(target=_follow, args=(process.stderr, began, on_log), daemon=True).start()
            looked = 0
            while process.poll() is None:
                if time.perf_counter() - looked > 0.05:
                    looked = time.perf_counter()
                    try:
                        peak = max(peak, sum(each.memory_info().rss for each in [process, *process.children(True)]))
                    except psutil.Error:
                        continue
                if cut_off and time.perf_counter() - began > cut_off:
                    for each in [*process.children(True), process]:
                        with suppress(psutil.Error):
                            each.kill()
                    return cut_off, peak / 1e6, None
                time.sleep(0.003)
            times.append(time.perf_counter() - began)
            if cut_off and process.returncode == STOPPED:
                return times[-1], peak / 1e6, None
            assert process.returncode == code, (command, process.returncode)
            out.seek(0)
            printed = out.read()
    return statistics.median(times), peak / 1e6, printed


def seconds_of(function, *arguments, **named):
    """The seconds that a call takes in this process, and its result."""
    began = time.perf_counter()
    result = function(*arguments, **named)
    return time.perf_counter() - began, result


def table(title, *headers):
    print(f"\n## {title}\n\n| {' | '.join(headers)} |\n|{'---|' * len(headers)}", flush=True)


def line(*cells):
    print(f"| {' | '.join(cells)} |", flush=True)
