"""Typical buildings as rows of Buildings, with the retrofits that suit them."""

from collections.abc import Iterable
from dataclasses import replace

from solver.catalogue.entries import Entry, buildings_from
from solver.catalogue.heating import block_share
from solver.catalogue.notes import NewRow, Sourced, new_row
from solver.catalogue.terms import Choice, MissingAnswerError, Terms
from solver.errors import refusal
from solver.study.provenance.keys import RowKey

# EN 12831's defaults, with PyPSA-Eur's room height and heat capacity of air.
_AIR_CHANGES, _ROOM_HEIGHT, _AIR_WH_PER_M3K = 0.5, 2.5, 0.34
# An assumption of ours: buildings use less than is calculated for them, and the more so the worse they are.
_ALWAYS_USED_KWH, _USED_OF_THE_REST, _HOT_WATER_KWH = 110, 0.45, 20


def _mixed(values: Iterable[float], share: float) -> float:
    house, block = values
    return house + (block - house) * share


def typical_buildings(typology: str, built: int, load_kw: float) -> Entry:
    """A mix of the typology's house and its block of flats of that age, by one building's design load."""
    both, share = [buildings_from(typology, kind, built) for kind in ("houses", "flats")], block_share(load_kw)
    if share in (0, 1):
        return both[int(share)]
    parts = {}
    for part in both[0].parts:
        area = _mixed((each.parts[part][0] for each in both), share)
        parts[part] = [area, _mixed((each.parts[part][0] * each.parts[part][1] for each in both), share) / area]
    return replace(
        both[round(share)],
        parts=parts,
        reference=f"{1 - share:.0%} {both[0].reference} and {share:.0%} {both[1].reference}",
        floor_share=_mixed((each.floor_share for each in both), share),
        heat_kwh=_mixed((each.heat_kwh for each in both), share),
    )


def used_kwh(entry: Entry) -> float:
    """The heat that such buildings really use, per m² of floor and year, with hot water."""
    return entry.heat_kwh - max(entry.heat_kwh - _ALWAYS_USED_KWH, 0) * (1 - _USED_OF_THE_REST) + _HOT_WATER_KWH


def part_rows(entry: Entry, terms: Terms, choice: Choice) -> list[NewRow]:
    """Rows of Buildings for some typical buildings: one for each part, and one for ventilation."""
    if choice.floor_area is None:
        raise MissingAnswerError("floor_area", "How many m² of heated floor area do these buildings have?")
    if choice.own:
        raise refusal("Buildings get a row for each part. Add them, and then change those rows in the workbook.")
    common = {"Building": Sourced(choice.name or entry.name)}
    common |= {"Heated by": Sourced(choice.heated_by)} if choice.heated_by else {}
    key, keyed = choice.naming or RowKey(entry.key), terms.version > 2
    basis, rows = f"For {choice.floor_area:,.0f} m² of floor area, as built. Renovated buildings lose less.", []
    for part, (area, u_value) in entry.parts.items():
        share = entry.floor_share if part == "Floor" else 1
        cells = common | {"Part": Sourced(part), "Area": Sourced(area * choice.floor_area, entry.source)}
        cells["U-value"] = Sourced(u_value * share, entry.source)
        ground = f"Of its own U-value of {u_value:.3g}, {share:.0%} counts, since the ground is warmer than the air."
        remarks = [basis, ground if share != 1 else ""]
        rows.append(new_row("Buildings", cells, key, remarks, citations=entry.citations(terms.start_year), keyed=keyed))
    loss = choice.floor_area * _ROOM_HEIGHT * _AIR_CHANGES * _AIR_WH_PER_M3K / 1e6
    cells = common | {"Part": Sourced("Ventilation"), "Loss": Sourced(loss, "en12831")}
    air = f"It is {_AIR_CHANGES} air changes an hour in rooms {_ROOM_HEIGHT} m high, with no heat recovery."
    return [*rows, new_row("Buildings", cells, key, [air], keyed=keyed)]
