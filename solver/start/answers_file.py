"""The guided start's answers as a TOML file, whose keys are the fields of Answers."""

from dataclasses import replace
from functools import partial
from importlib import resources
from pathlib import Path

from solver.errors import refusal
from solver.places.options import MapOptions
from solver.series.options import Options
from solver.start.answers import Answers, Download
from solver.text.records import Readers, read_toml, record_from, value_from, wrong

_CHOICES = {
    "dates": ("dmy", "mdy"), "decimal": (".", ","), "stamps": ("start", "end"), "negative": ("flip", "keep"),
    "unreadable": ("skip",), "keep": ("dates", "weekdays"),
}  # fmt: skip


def example_answers() -> str:
    """An answers file to fill in."""
    return resources.files("solver.start").joinpath("example_answers.toml").read_text(encoding="utf-8")


def _series(folder: Path, given: object, key: str) -> Download | tuple[float, ...]:
    if not isinstance(given, str | dict):
        return tuple(value_from(float, each, key) for each in (given if isinstance(given, list) else [given]))
    options = {"file": given} if isinstance(given, str) else dict(given)
    if "file" not in options:
        raise refusal(f"{key}.file is needed.")
    file = value_from(str, options.pop("file"), f"{key}.file")
    for name in (name for name in options if name in _CHOICES and options[name] not in _CHOICES[name]):
        raise wrong(f"{key}.{name}", " or ".join(map(repr, _CHOICES[name])), options[name])
    return Download(folder / file, record_from(Options, {"column": "", **options}, key))


def _map(folder: Path, given: object, key: str) -> MapOptions:
    """Its source and areas are files if they end as such: they may also be coordinates, and a column."""
    if not isinstance(given, dict):
        raise wrong(key, f"written as [{key}]", given)
    if "heating_today" in given or "today" in given:
        raise refusal(f"Today's heating is given as heating_today, above the first [table], and not in [{key}].")
    if "buildings" not in given:
        raise refusal(f"{key}.buildings is needed.")
    typed = {name: given[name] for name in ("buildings", "streets", "source", "areas") if name in given}
    paths = {name: folder / value_from(str, each, f"{key}.{name}") for name, each in typed.items()}
    beside = {
        name: str(paths[name]) for name in ("source", "areas") if typed.get(name) and paths[name].suffix[1:2].isalpha()
    }
    files = {name: path for name, path in paths.items() if name in ("buildings", "streets")}
    return record_from(MapOptions, given | beside | files, key, {Path: lambda path, _: path})


def read_answers(path: Path) -> Answers:
    """Read an answers file. Files that it names are looked for beside it."""
    readers: Readers = {Download: partial(_series, path.parent), MapOptions: partial(_map, path.parent)}
    answers = record_from(Answers, read_toml(path), readers=readers)
    own_set = answers.country.strip().casefold().endswith(".toml")
    return replace(answers, country=str(path.parent / answers.country.strip())) if own_set else answers
