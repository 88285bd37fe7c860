"""Speed and memory, as Markdown for docs/benchmark.md: `./run benchmark --help`."""

import argparse
import json
import math
import os
import platform
import re
import statistics
import sys
import tempfile
from pathlib import Path

from solver import Control, read_study, solve
from solver.analysis.what_if import what_if
from solver.study.declaration import FUTURES
from templates import template
from templates.sources import all_contents
from tests.benchmarks.district_towns import piped_town, write_town
from tests.benchmarks.guided_town import write_guided_town
from tests.benchmarks.measuring import MAIN, line, measure, seconds_of, table
from tests.places.towns import grid_city
from tests.support import flat, row, write

_PATIENCE = 120  # seconds
WHAT_IFS = [*(f"Plants/Heat pump/Investment=*{factor}" for factor in (0.8, 1.3, 2)), "Fuels/Gas/Price=*1.2"]
GAS_PRICES = ["sweep", "--vary", "Fuels/Natural gas/Price=60:140:100"]


def example(folder, name):
    (folder / f"{name}.xlsx").write_bytes(template(name))
    return folder / f"{name}.xlsx"


def released(options):
    return [sys.executable, options.release / "main.py"]


def unit(options):
    """The other release's seconds on the first study given, measured now; or None."""
    if options.release and options.year:
        options.units.append(measure([*released(options), "solve", options.year[0], "--json"])[0])
        return options.units[-1]
    return None


def timed(options, *words):
    """Seconds and units as text, and all that was measured. Speed drifts, so the unit is taken around it."""
    before = unit(options)
    seconds, megabytes, printed = measure([*MAIN, *words])
    units = f"{2 * seconds / (before + unit(options)):.2f}" if before else ""
    return (f"{seconds:.1f}", units), seconds, megabytes, printed


def gap_of(printed):
    answer = json.loads(printed)
    gap = 100 * (1 - answer["bound"] / answer["life_cycle_cost"])
    return f"{gap:.3f}" + " (not proven)" * (answer["status"] != "optimal")


def segments(folder, options):
    malmo, results = example(folder, "malmo"), folder / "results.xlsx"
    table("Malmö", "Command", "Seconds", "MB", "Times", "Aim")
    imports, megabytes, _ = measure([sys.executable, "-c", "import pulp, openpyxl"], 9)
    line('`python -c "import pulp, openpyxl"`', f"{imports:.2f}", f"{megabytes:.0f}", "", "")
    once, megabytes, _ = measure([*MAIN, "solve", malmo, "-o", results], 9)
    line("`solve -o`", f"{once:.2f}", f"{megabytes:.0f}", f"{once / imports:.1f} × the imports", "4, and 200 MB")
    for name, words, aim in (
        ("`break-even -o`", ["break-even"], "3"),
        ("`sweep -o`, 100 gas prices", GAS_PRICES, "6"),
    ):
        seconds, megabytes, _ = measure([*MAIN, *words, malmo, "-o", results], 5)
        line(name, f"{seconds:.2f}", f"{megabytes:.0f}", f"{seconds / once:.1f} × `solve`", aim)


def beside(folder, options):
    """Speed drifts, so the two releases run in turns, and each pair gives a ratio."""
    if not options.release:
        return
    table("Beside the other release, on its workbooks", "Command", "Pairs", "Seconds", "Other release", "Ratio")
    malmo, hourly = (options.release / "templates" / f"{name}.xlsx" for name in ("malmo", "hourly"))
    results = folder / "beside.xlsx"
    runs = [
        ("Malmö `solve --json`", 31, ["solve", malmo, "--json"], False),
        ("Malmö `solve -o`, to a new file", 31, ["solve", malmo, "-o", results], False),
        ("Malmö `solve -o`, over earlier results", 31, ["solve", malmo, "-o", results], True),
        ("Malmö `break-even -o`", 15, ["break-even", malmo, "-o", results], False),
        ("Malmö `sweep -o`, 100 gas prices", 11, [*GAS_PRICES, malmo, "-o", results], False),
        *((f"{path.stem} `solve --json`", 11, ["solve", path, "--json"], False) for path in (hourly, *options.year)),
    ]
    for name, pairs, words, again in runs:
        times = [], []
        for number in range(2 * pairs):
            other = (number + number // 2) % 2  # each goes first as often
            command = [*(released(options) if other else MAIN), *words]
            results.unlink(missing_ok=True)
            times[other].append([measure(command)[0] for _ in range(1 + again)][-1])
        ratio = statistics.median(ours / theirs for ours, theirs in zip(*times, strict=True))
        line(name, str(pairs), *(f"{statistics.median(own):.2f}" for own in times), f"{ratio:.2f}")


def cores(folder, _):
    command = [*MAIN, "sweep", example(folder, "town"), "--vary", "Fuels/Gas/Price=20:80:150"]
    first, second = sorted(os.sched_getaffinity(0))[:2]
    one, two = (measure(command, 3, chosen)[0] for chosen in ({first}, {first, second}))
    table("A sweep of 150 points of the invented town", "One core (s)", "Two cores (s)", "Times faster", "Aim")
    line(f"{one:.1f}", f"{two:.1f}", f"{one / two:.2f}", "1.6")


def hourly_study(folder, hours=8760, plants=5, settings=(), **sheets):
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
    return write(
        folder / f"{hours}-{plants}.xlsx",
        {"Settings": {**contents.settings, "Format version": 2, **dict(settings)}, **tables, **sheets},
    )


def solve_file(path, folder, *flags):
    seconds, megabytes, printed = measure(
        [*MAIN, "solve", path, "-o", folder / f"r-{path.name}", "--overwrite", "--json", *flags]
    )
    return seconds, megabytes, gap_of(printed)


def years(folder, options):
    table("Hourly studies, file to JSON", "Study", "Seconds", "Units", "MB", "Gap (%)", "One core (s)", "Direct (s)")
    for path in [*options.year, example(folder, "hourly")]:
        futures = read_study(path).draft.filled(FUTURES)
        words = ["robust" if futures else "solve", path, "--json"]
        shown, seconds, megabytes, printed = timed(options, *words)
        alone = direct = ""
        if not options.quick:
            alone = f"{measure([*MAIN, *words], cores={min(os.sched_getaffinity(0))})[0]:.1f}"
            taken, _, said = measure([*MAIN, *words, "--method", "direct"], cut_off=10 * seconds)
            direct = f"{taken:.1f}" if said else f"cut off at {taken:.0f}"
        line(path.stem, *shown, f"{megabytes:.0f}", gap_of(printed), alone, direct)


def districts(folder, options):
    table("Districts with three options and five stages, in segments", "Districts", "Seconds", "Units", "MB", "Gap (%)")
    for count in (4, 40, 400):
        shown, _, megabytes, printed = timed(options, "solve", write_town(folder, count), "--json")
        line(str(count), *shown, f"{megabytes:.0f}", gap_of(printed))
    shown, _, megabytes, printed = timed(options, "solve", write(folder / "piped.xlsx", piped_town(100)), "--json")
    line("100, with 200 pipes, at a Gap of 0.5%", *shown, f"{megabytes:.0f}", gap_of(printed))


def maps(folder, options):
    table("From map files to districts", "Town", "Buildings", "Districts", "Seconds", "Units", "MB")
    towns = {path.name: (path / "buildings.shp", path / "streets.shp") for path in options.town}
    towns |= {f"A grid of {side} × {side} blocks": grid_city(folder / str(side), side) for side in (25, 80)}
    for name, (buildings, streets) in towns.items():
        shown, _, megabytes, printed = timed(options, "map", buildings, "--streets", streets, "--json")
        answer = json.loads(printed)
        line(name, f"{answer['buildings']:,}", str(len(answer["districts"])), *shown, f"{megabytes:.0f}")


def pathway(folder, count):
    years = ", ".join(str(2026 + 20 // count * number) for number in range(count))
    outlook = [{"Name": "CO2", "Sheet": "Settings", "Row": "CO2 price", "2026": "*1", "2046": "*2"}]
    return hourly_study(folder, settings={"Stages": years}, Outlook=outlook).rename(folder / f"stages-{count}.xlsx")


def stages(folder, options):
    table("The hourly example as a pathway, file to JSON", "Stages", "Seconds", "Units", "MB", "Gap (%)")
    for count in (1, 5, 10):
        shown, _, megabytes, printed = timed(options, "solve", pathway(folder, count), "--json")
        line(str(count), *shown, f"{megabytes:.0f}", gap_of(printed))


def _followed(words):
    """Seconds, MB, the gap, and the first plan's seconds and percent above the last."""
    plans = []

    def on_log(seconds, text):
        plans.extend((seconds, float(cost.replace(",", ""))) for cost in re.findall(r"best (-?[\d,]+), bound", text))

    limit = ["--set", f"Settings/Time limit={_PATIENCE}"]
    seconds, megabytes, printed = measure([*MAIN, *words, *limit, "--json", "--log"], on_log=on_log)
    answer = json.loads(printed)
    first, cost = plans[0] if plans else (seconds, answer["life_cycle_cost"])
    gap = 100 * (1 - answer["bound"] / answer["life_cycle_cost"])
    return seconds, megabytes, gap, first, 100 * (cost / answer["life_cycle_cost"] - 1)


def targets(folder, options):
    """Each round runs every study once, between two measurements of the unit."""
    made = {
        "guided-town": lambda: ["solve", write_guided_town(folder)],
        "pipes-100": lambda: ["solve", write(folder / "pipes-100.xlsx", piped_town(100))],
        "firmness-40": lambda: ["districts", write(folder / "pipes-40.xlsx", piped_town(40)), "--firmness"],
        "stages-10": lambda: ["solve", pathway(folder, 10)],
        "plants-50": lambda: ["solve", hourly_study(folder, plants=50)],
    }
    given = {
        path.stem: lambda path=path: ["robust" if read_study(path).draft.filled(FUTURES) else "solve", path]
        for path in options.year
    }
    studies = {name: make() for name, make in (given | made).items() if not options.only or name in options.only}
    runs, before = {name: [] for name in studies}, unit(options) or math.nan
    for _ in range(options.runs):
        measured = {name: _followed(words) for name, words in studies.items()}
        after = unit(options) or math.nan
        for name, (seconds, megabytes, gap, first, excess) in measured.items():
            one = (before + after) / 2
            runs[name].append((seconds, seconds / one, megabytes, gap, first / one, excess))
        before = after
    headers = ("Seconds", "Units", "MB", "Gap (%)", "First plan (units)", "First plan's excess (%)")
    table(f"File to JSON: medians of {options.runs} runs", "Study", *headers)
    for name, own in runs.items():
        medians = map(statistics.median, zip(*own, strict=True))
        line(name, *(f"{value:.{places}f}" for value, places in zip(medians, (1, 2, 0, 3, 2, 1), strict=True)))


def what_ifs(folder, options):
    """In one process, as in the window."""
    table(f"A What if as a share of the solve: medians of {options.runs} runs", "Study", *options.change)
    for path in options.year or [example(folder, "hourly")]:
        study, shares = read_study(path), []
        for _ in range(options.runs):
            whole, plan = seconds_of(solve, study)
            shares.append([seconds_of(what_if, study, [c], Control(), like=plan)[0] / whole for c in options.change])
        line(path.stem, *(f"{statistics.median(own):.2f}" for own in zip(*shares, strict=True)))


def analyses(folder, options):
    table("The hourly example's analyses", "Command", "Seconds", "Units", "× `solve`")
    path = example(folder, "hourly")
    commands = {
        "solve": ["solve", "--json"],
        "break-even": ["break-even"],
        "solve --docx": ["solve", "--docx", folder / "r.docx"],
    }
    times = {name: timed(options, words[0], path, *words[1:]) for name, words in commands.items()}
    for name, (shown, seconds, *_) in times.items():
        line(f"`{name}`", *shown, f"{seconds / times['solve'][1]:.1f}")


def growth(folder, _):
    table("Growth of the fast method, file to file", "Hours", "Plants", "Seconds", "MB", "Gap (%)")
    for hours, plants in ((744, 5), (2160, 5), (4344, 5), (8760, 5), (8760, 15), (8760, 50)):
        seconds, megabytes, gap = solve_file(hourly_study(folder, hours, plants), folder)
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


PARTS = {
    each.__name__: each
    for each in (segments, beside, cores, reading, years, targets, what_ifs, districts, maps, stages, analyses, growth)
}
parser = argparse.ArgumentParser(prog="./run benchmark")
parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; all by default")
parser.add_argument(
    "--year", action="append", type=Path, default=[], help="another hourly study to compare the methods on"
)
parser.add_argument(
    "--release", type=Path, help="a checkout of another release; its time on the first --year is one unit"
)
parser.add_argument(
    "--town", action="append", type=Path, default=[], help="a folder with buildings.shp and streets.shp, for maps"
)
parser.add_argument("--quick", action="store_true", help="leave out the runs on one core and by the direct method")
parser.add_argument("--runs", type=int, default=3, help="of each study in `targets` and `what_ifs`")
parser.add_argument("--change", nargs="+", default=WHAT_IFS, help="the changes that `what_ifs` tries, one at a time")
parser.add_argument("--only", nargs="+", help="the studies in `targets` to run, by the names in its table")
arguments = parser.parse_args(namespace=argparse.Namespace(units=[]))
print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
with tempfile.TemporaryDirectory() as scratch:
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed heatplan has its code compiled
    os.environ["PYTHONPYCACHEPREFIX"] = str(Path(scratch) / "compiled")
    for number, main in enumerate([MAIN, *([released(arguments)] if arguments.release else [])]):
        measure([*main, "new", (warm := Path(scratch) / f"warm-{number}.xlsx"), "--example", "malmo"])
        measure([*main, "solve", warm, "-o", warm])
    for part in arguments.parts or PARTS:
        PARTS[part](Path(scratch), arguments)
if units := arguments.units:
    print(f"\nOne unit was {min(units):.1f} to {max(units):.1f} s, and {statistics.median(units):.1f} s at the median.")
