"""Districts as rows for a study: their heating, their pipes and their retrofits. The guided start and maps use it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from solver.catalogue import pipes
from solver.catalogue.buildings import typical_buildings, used_kwh
from solver.catalogue.entries import SYSTEMS, Entry, entries, entry_named
from solver.catalogue.heating import USUAL_YEAR_BUILT, block_share, heating_entry
from solver.catalogue.notes import NewRow, Sourced, new_row, rounded
from solver.catalogue.rows import entry_cells, rows_for, trend_rows
from solver.catalogue.terms import Choice, MissingAnswerError, Terms, within
from solver.catalogue.uptake import RETROFIT_PACE, Uptake
from solver.study.provenance.keys import ASSUMED, RowKey
from solver.study.provenance.names import english_name
from solver.text.names import fold, suggestion

RETROFITS = ("roof-insulation", "wall-insulation", "triple-glazing")
_OFFERED = ("district-heat", "air-heat-pump")  # to every district; other heating is only kept or given up
_STREET_M = (18, 40)  # of trench for each house and for each block, where nothing better is known


@dataclass(frozen=True, kw_only=True)
class Area:
    """A district whose heating is still to be chosen.

    Its mains have the length `mains_m`. Without that it follows from `land_ha`, with `plot_ratio` or the floor area.
    """

    name: str = ""
    heat_use_gwh: float | None = None
    buildings: int | None = None
    today: Mapping[str, float] = field(default_factory=dict)  # percent, by the keys of SYSTEMS
    mains_m: float | None = None
    land_ha: float | None = None
    plot_ratio: float | None = None  # floor area ÷ land area
    service_m: float | None = None  # of all its service pipes together
    fed_by: str = ""  # a trunk, or a district whose mains feed its own; else the plant
    built: int | None = None  # decides its heat pumps' COP, and lets retrofits be weighed
    floor_area: float | None = None  # else what its heat use suggests


@dataclass(frozen=True, kw_only=True)
class Trunk:
    """A pipe that leads to districts, and serves no buildings on its way."""

    name: str
    length_m: float
    fed_by: str = ""


def building_kw(area: Area, terms: Terms) -> float:
    """One building's load at the design temperature."""
    use = within("districts", f'The heat use (GWh a year) of "{area.name}"', area.heat_use_gwh, 0.001, 5000)
    count = within("districts", f'The number of buildings in "{area.name}"', area.buildings, 1, 1e6)
    return rounded(use * 1e6 / count / terms.full_load_hours, 3)


def _check(area: Area, terms: Terms) -> None:
    building_kw(area, terms)  # refuses a heat use or a number of buildings that is out of range
    for system, share in area.today.items():
        if system not in SYSTEMS:
            raise MissingAnswerError("districts", f'There is no heating "{system}". {suggestion(system, SYSTEMS)}')
        within("districts", f'The share of {SYSTEMS[system]} in "{area.name}"', share, 0, 100)
    if abs((total := sum(area.today.values())) - 100) > 0.1:
        raise MissingAnswerError("districts", f'Today\'s heating of "{area.name}" adds up to {total:g}%, not 100.')
    if area.today.get("district-heat"):
        message = f'Leave what has district heat today out of "{area.name}": it is part of the heat sold.'
        raise MissingAnswerError("districts", message)
    for what, value, low, high in (
        ("length (m) of the mains", area.mains_m, 1, 1e7),
        ("land area (ha)", area.land_ha, 0.01, 1e5),
        ("plot ratio", area.plot_ratio, 0.01, 10),
        ("length (m) of the service pipes", area.service_m, 0, 1e8),
        ("year built", area.built, 1001, 2100),
        ("floor area (m²)", area.floor_area, 1, 1e9),
    ):
        if value is not None:
            within("districts", f'The {what} of "{area.name}"', value, low, high)
    if area.floor_area is not None and area.built is None:
        raise MissingAnswerError("districts", f'For retrofits, the year "{area.name}" was built is needed.')
    if area.plot_ratio is not None and area.land_ha is None:
        raise MissingAnswerError("districts", f'With a plot ratio, the land area of "{area.name}" is needed.')


def _buildings(area: Area, terms: Terms, typology: str) -> tuple[Entry, float]:
    """Its typical buildings, and their floor area."""
    entry = typical_buildings(typology, area.built or USUAL_YEAR_BUILT, building_kw(area, terms))
    return entry, area.floor_area or rounded((area.heat_use_gwh or 0) * 1e6 / used_kwh(entry), 3)


def _mains(area: Area, terms: Terms, typology: str, fed_by: str) -> NewRow:
    heat = area.heat_use_gwh or 0
    if area.mains_m:
        return pipes.mains_row(area.name, area.mains_m, heat, terms, fed_by)
    if area.land_ha:
        ratio = area.plot_ratio or _buildings(area, terms, typology)[1] / area.land_ha / 1e4
        row = pipes.mains_row(
            area.name, rounded(pipes.trench_length(area.land_ha * 1e4, ratio), 3), heat, terms, fed_by
        )
        how = f"The Length is for {area.land_ha:g} ha at a plot ratio of {ratio:.2g}, after Persson and Werner."
        return replace(row, note=f"{row.note} {how}")
    each = round(_STREET_M[0] + (_STREET_M[1] - _STREET_M[0]) * block_share(building_kw(area, terms)))
    guessed = f"It is {each} metres for each building."
    return pipes.mains_row(area.name, each * (area.buildings or 1), heat, terms, fed_by, guessed=guessed)


def _pipe_rows(areas: Sequence[Area], trunks: Sequence[Trunk], terms: Terms, typology: str) -> list[NewRow]:
    names = {fold(area.name): pipes.mains_name(area.name) for area in areas} | {fold(t.name): t.name for t in trunks}
    parts: list[Area | Trunk] = [*areas, *trunks]
    names |= {fold(name): name for name in names.values()}
    for part in (part for part in parts if part.fed_by and fold(part.fed_by) not in names):
        hint = suggestion(part.fed_by, [each.name for each in parts])
        raise MissingAnswerError("districts", f'"{part.name}" is fed by "{part.fed_by}", which is not known. {hint}')
    feeder = {names[fold(part.name)]: names.get(fold(part.fed_by), "") for part in parts}
    behind = dict.fromkeys(feeder, 0.0)
    for area in areas:
        pipe, passed = pipes.mains_name(area.name), set()
        while pipe:
            if pipe in passed:
                raise MissingAnswerError("districts", f'The pipes that feed "{area.name}" run in a circle.')
            passed.add(pipe)
            behind[pipe] += (area.heat_use_gwh or 0) * 1000 / terms.full_load_hours
            pipe = feeder[pipe]
    for trunk in (trunk for trunk in trunks if not behind[trunk.name]):
        raise MissingAnswerError("trunks", f'The trunk "{trunk.name}" feeds no district.')
    rows = [pipes.trunk_row(t.name, t.length_m, behind[t.name], terms, feeder[t.name]) for t in trunks]
    return rows + [_mains(area, terms, typology, feeder[pipes.mains_name(area.name)]) for area in areas]


def _heating_cells(system: str, area: Area, terms: Terms, uptake: Uptake) -> tuple[dict[str, Sourced], list[str]]:
    load_kw, today = building_kw(area, terms), area.today.get(system, 0)
    entry = heating_entry(system, load_kw)
    choice = Choice(
        building_kw=load_kw,
        built=area.built,
        piped=True,
        service_m=None if area.service_m is None else area.service_m / (area.buildings or 1),
        without_radiators=area.today.get("electric", 0) if system in _OFFERED else 0,
    )
    cells, remarks = entry_cells(entry, terms, choice)
    life = int(cells["Life"].value)
    if today:
        cells["Today"] = Sourced(today)
        if terms.stages:
            cells["Last year"] = Sourced(uptake.last_year(life, terms, fossil=entry.fossil))
    if entry.fossil and uptake.neutral_year:
        cells["Decision"] = Sourced("forbid")
        remarks.append(
            f"No new ones, since they would burn past {uptake.neutral_year}. Investment prices doing nothing."
        )
    elif system not in _OFFERED:
        cells["Max share"] = Sourced(today)
    if system == "district-heat":
        cells["Max share"] = uptake.share_cell()
    if system in _OFFERED and terms.stages:
        cells["Pace"] = uptake.pace_cell(terms, renewing=today / life)
    return cells, remarks


def _system_rows(system: str, areas: Sequence[Area], everywhere: bool, terms: Terms, uptake: Uptake) -> list[NewRow]:
    """What all districts have alike stands once, in a row for `*`. A district's own row holds the rest."""
    made = [_heating_cells(system, area, terms, uptake) for area in areas]
    loads = sorted(building_kw(area, terms) for area in areas)
    entry = heating_entry(system, loads[len(loads) // 2])
    key, shared, rows = RowKey(entry.key, f"by-{system}"), dict[str, Sourced](), []
    name = english_name(key if everywhere or len(areas) > 1 else replace(key, place=areas[0].name))
    remarks = [each for each in made[0][1] if everywhere and all(each in others for _, others in made)]
    if everywhere:
        alike = (column for column in made[0][0] if column != "Today" and all(column in cells for cells, _ in made))
        for column in alike:
            usual, count = Counter(cells[column] for cells, _ in made).most_common(1)[0]
            shared |= {column: usual} if count > len(made) / 2 or column == "Pace" else {}
        rows.append(new_row("Heating", {"Name": Sourced(name), "District": Sourced("*"), **shared}, key, remarks))
    for area, (cells, said) in zip(areas, made, strict=True):
        if own := {column: cell for column, cell in cells.items() if shared.get(column) != cell}:
            names = {"Name": Sourced(name), "District": Sourced(area.name)}
            row = new_row("Heating", names | own, key, [each for each in said if each not in remarks])
            rows.append(replace(row, key=new_row("Heating", cells, key).key))  # it stands for the shared cells too
    return rows + trend_rows(entry, terms, name, made[0][0])


def retrofit_rows(entry: Entry, terms: Terms, choice: Choice, retrofits: Sequence[Entry]) -> list[NewRow]:
    """The rows of some buildings, and of those retrofits that would better them."""
    rows, pace = rows_for(entry, terms, choice), {"Pace": Sourced(RETROFIT_PACE, ASSUMED)}
    for retrofit in retrofits:
        new, part = retrofit.figures.get("New U-value"), entry.parts.get(str(retrofit.cells["Part"]))
        if part and not (new and new.at(terms.start_year) >= part[1]):
            rows += rows_for(retrofit, terms, Choice(place=choice.name, assumed=pace if terms.stages else {}))
    return rows


def district_rows(
    areas: Sequence[Area],
    terms: Terms,
    trunks: Sequence[Trunk] = (),
    uptake: Uptake | None = None,
    *,
    typology: str = "",
    retrofits: Sequence[str] = RETROFITS,
) -> list[NewRow]:
    """Rows of Districts, Pipes, Heating, Buildings, Retrofits and Outlook, for a workbook of format 3.

    `fuels_of` gives the fuels that they need. Raises MissingAnswerError.
    """
    areas = [replace(area, name=" ".join(area.name.split())) for area in areas]
    names = [fold(each.name.strip()) for group in (areas, trunks) for each in group]
    if len(set(names)) < len(names) or {"", "*"} & set(names):
        raise MissingAnswerError("districts", "Each district and each trunk needs a name of its own.")
    uptake, typology, rows = uptake or Uptake(), typology or terms.country.typology, []
    for area in areas:
        _check(area, terms)
        cells: dict[str, str | float] = {"Name": area.name, "Heat use": area.heat_use_gwh or 0}
        cells |= {"Fed by": pipes.mains_name(area.name), "Buildings": area.buildings or 0}
        rows.append(NewRow("Districts", cells, ""))
    rows += _pipe_rows(areas, trunks, terms, typology)
    for system in dict.fromkeys([*(system for area in areas for system in area.today), *_OFFERED]):
        if served := [area for area in areas if system in _OFFERED or area.today.get(system)]:
            rows += _system_rows(system, served, len(served) == len(areas), terms, uptake)
    weighed = list({entry.key: entry for entry in map(entry_named, retrofits)}.values())
    for area in (area for area in areas if area.built and weighed):
        entry, floor = _buildings(area, terms, typology)
        rows += retrofit_rows(entry, terms, Choice(name=area.name, floor_area=floor, heated_by=""), weighed)
    return rows


def fuels_of(rows: Sequence[NewRow]) -> list[Entry]:
    """The catalogue's fuels that these rows burn."""
    burnt = {row.cells.get("Fuel") for row in rows}
    return [entry for entry in entries() if entry.sheet == "Fuels" and entry.name in burnt]
