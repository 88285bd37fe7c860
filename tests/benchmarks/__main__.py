"""Speed and memory, as Markdown for docs/benchmark.md: `./run benchmark [PART...] [--year STUDY.xlsx]...`."""

import argparse
import json
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

from templates import template
from templates.sources import all_contents
from tests.support import flat, row, write

MAIN = [sys.executable, str(Path(__file__).parents[2] / "main.py")]


def measure(command, repeats=1, cores=None, code=0):
    """The median seconds from start to exit, the peak MB of the process and its children, and what it printed."""
    times, peak = [], 0
    for _ in range(repeats):
        with tempfile.TemporaryFile() as out:
            began = time.perf_counter()
            pin = (lambda: os.sched_setaffinity(0, cores)) if cores else None
            process = psutil.Popen(
                [str(word) for word in command], stdout=out, stderr=subprocess.DEVNULL, preexec_fn=pin
            )
            looked = 0
            while process.poll() is None:
                if time.perf_counter() - looked > 0.05:
                    looked = time.perf_counter()
                    try:
                        peak = max(peak, sum(each.memory_info().rss for each in [process, *process.children(True)]))
                    except psutil.Error:
                        continue
                time.sleep(0.003)
            times.append(time.perf_counter() - began)
            assert process.returncode == code, (command, process.returncode)
            out.seek(0)
            printed = out.read()
    return statistics.median(times), peak / 1e6, printed


def table(title, *headers):
    print(f"\n## {title}\n\n| {' | '.join(headers)} |\n|{'---|' * len(headers)}", flush=True)


def line(*cells):
    print(f"| {' | '.join(cells)} |", flush=True)


def example(folder, name):
    (folder / f"{name}.xlsx").write_bytes(template(name))
    return folder / f"{name}.xlsx"


def segments(folder, _):
    malmo, results = example(folder, "malmo"), folder / "results.xlsx"
    table("Malmö", "Command", "Seconds", "MB", "Times", "Aim")
    imports, megabytes, _ = measure([sys.executable, "-c", "import pulp, openpyxl"], 9)
    line('`python -c "import pulp, openpyxl"`', f"{imports:.2f}", f"{megabytes:.0f}", "", "")
    solve, megabytes, _ = measure([*MAIN, "solve", malmo, "-o", results], 9)
    line("`solve -o`", f"{solve:.2f}", f"{megabytes:.0f}", f"{solve / imports:.1f} × the imports", "4, and 200 MB")
    for name, words, aim in (
        ("`break-even -o`", ["break-even"], "3"),
        ("`sweep -o`, 100 gas prices", ["sweep", "--vary", "Fuels/Natural gas/Price=60:140:100"], "6"),
    ):
        seconds, megabytes, _ = measure([*MAIN, *words, malmo, "-o", results], 5)
        line(name, f"{seconds:.2f}", f"{megabytes:.0f}", f"{seconds / solve:.1f} × `solve`", aim)


def cores(folder, _):
    command = [*MAIN, "sweep", example(folder, "town"), "--vary", "Fuels/Gas/Price=20:80:150"]
    first, second = sorted(os.sched_getaffinity(0))[:2]
    one, two = (measure(command, 3, chosen)[0] for chosen in ({first}, {first, second}))
    table("A sweep of 150 points of the invented town", "One core (s)", "Two cores (s)", "Times faster", "Aim")
    line(f"{one:.1f}", f"{two:.1f}", f"{one / two:.2f}", "1.6")


def hourly_study(folder, hours=8760, plants=5):
    """The hourly example, cut short, or with its wood and gas boilers joined by many small ones."""
    contents = all_contents()["hourly"]
    extra = [
        row(f"Boiler {n}", Type="boiler", Fuel=("Gas", "Wood chips")[n % 2], Efficiency=0.6 + n / 150, Size=0.5)
        | (row(Minimum_load=40) if n % 9 == 0 else row(Investment=300 + 20 * n) if n % 9 == 1 else {})
        for n in range(plants - 5)
    ]
    tables = contents.tables | {
        "Hourly": contents.tables["Hourly"][:hours],
        "Plants": contents.tables["Plants"] + extra,
    }
    return write(folder / f"{hours}-{plants}.xlsx", {"Settings": contents.settings, **tables})


def solve_file(path, folder, *flags):
    seconds, megabytes, printed = measure(
        [*MAIN, "solve", path, "-o", folder / f"r-{path.name}", "--overwrite", "--json", *flags]
    )
    answer = json.loads(printed)
    return seconds, megabytes, f"{100 * (1 - answer['bound'] / answer['life_cycle_cost']):.3f}", answer["status"]


def years(folder, paths):
    table(
        "Hourly years, file to file",
        "Study",
        "Fast (s)",
        "MB",
        "Gap (%)",
        "Direct (s)",
        "MB",
        "Gap (%)",
        "Times faster",
    )
    for path in [*paths, example(folder, "hourly")]:
        fast, direct = solve_file(path, folder), solve_file(path, folder, "--method", "direct")
        cells = [
            cell
            for s, mb, gap, status in (fast, direct)
            for cell in (f"{s:.1f}", f"{mb:.0f}", gap + " (not proven)" * (status != "optimal"))
        ]
        line(path.stem, *cells, f"{direct[0] / fast[0]:.1f}")


def growth(folder, _):
    table("Growth of the fast method, file to file", "Hours", "Plants", "Seconds", "MB", "Gap (%)")
    for hours, plants in ((744, 5), (2160, 5), (4344, 5), (8760, 5), (8760, 15), (8760, 50)):
        seconds, megabytes, gap, _ = solve_file(hourly_study(folder, hours, plants), folder)
        line(f"{hours:,}", str(plants), f"{seconds:.1f}", f"{megabytes:.0f}", gap)


_READ = (
    "import sys, time, tracemalloc, solver; t = time.perf_counter(); solver.read_study(sys.argv[1]); t = "
    "time.perf_counter() - t;"
    "tracemalloc.start(); solver.read_study(sys.argv[1]); print(t, tracemalloc.get_traced_memory()[1] / 1e6)"
)


def reading(folder, _):
    table("Reading and checking a workbook", "Rows", "Seconds", "MB of Python objects")
    plants = {count: flat(Plants=[row(f"P{n}", Type="generator", Size=1) for n in range(count)]) for count in (50, 500)}
    studies = {f"{hours:,} hours": hourly_study(folder, hours) for hours in (876, 8760)}
    studies |= {f"{count} plants": write(folder / f"p{count}.xlsx", sheets) for count, sheets in plants.items()}
    for name, path in studies.items():
        seconds, megabytes = map(float, measure([sys.executable, "-c", _READ, path])[2].split())
        line(name, f"{seconds:.3f}", f"{megabytes:.1f}")
    table("Refusing what is past a limit, with start-up", "Workbook", "Seconds")
    for name, sheets in (
        ("200,000 hours", {"Hourly": [{"Time": n, "Heat": n} for n in range(200_000)]}),
        ("15,000 plants", flat(Plants=[row(f"P{n}", Type="generator", Size=1) for n in range(15_000)])),
    ):
        line(name, f"{measure([*MAIN, 'check', write(folder / 'large.xlsx', sheets)], 3, code=2)[0]:.2f}")


PARTS = {each.__name__: each for each in (segments, cores, reading, years, growth)}
parser = argparse.ArgumentParser(prog="./run benchmark")
parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; all by default")
parser.add_argument(
    "--year", action="append", type=Path, default=[], help="another hourly study to compare the methods on"
)
arguments = parser.parse_args()
print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
with tempfile.TemporaryDirectory() as scratch:
    for part in arguments.parts or PARTS:
        PARTS[part](Path(scratch), arguments.year)
