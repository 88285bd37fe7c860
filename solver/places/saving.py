"""Writing a town's districts and pipes into a study, for the first time or over an earlier map.

The workbook remembers what was written. A cell that holds something else now is the planner's, and is kept.
"""

from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

from solver.catalogue.adding import terms_of
from solver.catalogue.countries import country_named
from solver.catalogue.districts import fuels_of
from solver.catalogue.notes import NewRow
from solver.catalogue.rows import rows_for
from solver.catalogue.terms import MissingAnswerError, Terms, full_load_hours
from solver.errors import Place, Problem, StudyError, refusal
from solver.places.earlier_map import Earlier, Identity, Renaming, identity, rows_in
from solver.places.options import MapQuestionError
from solver.places.remarks import Kind, Remarks
from solver.places.remembered import Saving, shares_in
from solver.places.rows import Rows, by_sheet, town_rows
from solver.places.town import Town
from solver.report.paper.choices import LAW
from solver.study.assemble import degree_hours_of
from solver.study.checks.review import all_problems
from solver.study.declaration import DISTRICT_HEAT, DISTRICTS, EVERY, FUELS, HEATING, PIPES, SETTINGS, sheet_named
from solver.study.provenance.keys import KEY
from solver.study.settings import settings_of
from solver.study.shapes import Shapes, pack, unpack
from solver.study.stages import study_of
from solver.tables.columns import Sheet
from solver.tables.table import Draft
from solver.text.messages import Listing, quoted_names
from solver.text.names import fold
from solver.workbook.inputs.hidden_sheets import MAP_SHEET, write_map_sheet
from solver.workbook.inputs.read import open_draft
from solver.workbook.inputs.report_choices import ask_for_chapter
from solver.workbook.inputs.rewriting import NOTE, Cells, Rewriting

_OF_THE_DISTRICT = ("Name", "District", "Today", "Last year", "Max share")
_TIED_SHEETS = ("Districts", "Pipes", "Heating", "Buildings", "Retrofits", "Outlook", "Scenarios")


@dataclass(frozen=True)
class Saved:
    """The town under the names that it has in the study and with further remarks, and the study's new warnings."""

    town: Town
    warnings: list[str]


def _sheet(name: str) -> Sheet:
    sheet = sheet_named(name)
    assert sheet is not None
    return sheet


def _terms(draft: Draft, saving: Saving) -> Terms:
    terms = terms_of(draft, exchange_rate=saving.rate, country=saving.country or "elsewhere")
    if terms.version < PIPES.since:
        raise refusal("The study is of an older format, which has no Pipes. Upgrade it first.", Place(SETTINGS.name))
    settings, degree_hours = settings_of(draft), degree_hours_of(draft)
    terms = replace(terms, price_index={**terms.price_index, **saving.price_index})
    if saving.network and not settings.winter_supply:
        terms = replace(terms, network=saving.network)
    elif saving.network and terms.network and saving.network.winter == terms.network.winter:
        terms = replace(terms, network=replace(terms.network, back=saving.network.back))
    if degree_hours and settings.design_outdoor < settings.indoor:
        return replace(terms, full_load_hours=full_load_hours(degree_hours, settings.indoor - settings.design_outdoor))
    return terms


def _beside_own_heating(rows: Rows, earlier: Earlier, districts: list[str], remarks: Remarks) -> Rows:
    """The map's rows, fitted to a study that has districts or Heating rows of its own.

    A row for * holds for every district, so ours are spelt out where they would reach the planner's, or clash with
    theirs.
    """
    draft, ours = earlier.draft, rows[HEATING.name]
    own = [
        row["Name"] for row in rows_in(draft, "Districts").values() if identity("Districts", row) not in earlier.written
    ]
    remarks.add(Kind.OWN_DISTRICTS, len(own), districts=quoted_names(own))
    everywhere = [row for row in rows_in(draft, HEATING.name).values() if row.get("District", "").strip() == EVERY]
    theirs = {fold(row["Name"]) for row in everywhere}
    if any(identity(HEATING.name, row) in earlier.written for row in everywhere) or not (own or theirs):
        return rows
    if theirs and not theirs & {fold(str(row["Name"])) for row in ours}:
        remarks.add(Kind.OWN_HEATING)
        return {name: rows[name] for name in (DISTRICTS.name, PIPES.name) if name in rows}
    shared = {row["Name"]: row for row in ours if row["District"] == EVERY}
    spelt_out = {
        (name, district): row | {"District": district} for district in districts for name, row in shared.items()
    }
    for row in (row for row in ours if row["District"] != EVERY):
        whole = shared.get(row["Name"], {})
        spelt_out[row["Name"], str(row["District"])] = (
            whole | row | {NOTE: f"{whole.get(NOTE, '')} {row[NOTE]}".strip()}
        )
    heating = []
    for row in spelt_out.values():
        kept = (*_OF_THE_DISTRICT, *(("Investment", "Efficiency", NOTE) if row.get("Fuel") == DISTRICT_HEAT else ()))
        heating.append({k: cell for k, cell in row.items() if k in kept or fold(str(row["Name"])) not in theirs})
    outlook = [row for row in rows.get("Outlook", ()) if fold(str(row["Row"])) not in theirs]
    return rows | {HEATING.name: heating, "Outlook": outlook}


def _district_of(sheet: str, cells: Cells) -> Identity | None:
    """The district or pipe with which a row stays or goes."""
    if sheet in (DISTRICTS.name, PIPES.name):
        return identity(sheet, cells)
    name = str(cells.get("District", cells.get("Building", EVERY)))
    return None if name == EVERY else (DISTRICTS.name, fold(name))


def _rewrite(
    amendment: Rewriting, rows: Rows, earlier: Earlier, same: set[Identity], typed: str, remarks: Remarks
) -> None:
    """Write the new rows. Each takes the place of the same earlier one, or of one that goes, or stands at the end."""
    names = dict.fromkeys([*rows, *(key[0] for key in earlier.written)])
    present = {identity(name, cells): row for name in names for row, cells in rows_in(earlier.draft, name).items()}
    new = {identity(name, cells): cells for name, listed in rows.items() for cells in listed}
    stays = {key for key in new.keys() & earlier.written.keys() if _district_of(key[0], new[key]) in (None, *same)}
    deleted = set() if typed == "reset" else stays - present.keys()
    free: dict[str, list[int]] = defaultdict(list)
    kept: list[Place] = []
    lost: list[Place] = []
    for key, (then, renamed) in ((key, each) for key, each in earlier.written.items() if key in present):
        sheet, row = _sheet(key[0]), present[key]
        edits = amendment.differing(sheet, row, renamed if key in stays else then) if typed != "reset" else {}
        edits.pop(KEY, None)
        if key in stays:
            amendment.put(sheet, row, new[key], keeping=tuple(edits))
            kept += edits.values()
        else:
            free[key[0]].append(row)
            lost += edits.values()
    if lost and not typed:
        where = Listing(tuple(map(str, lost)), 8)
        question = f"This map no longer has some rows that you have typed in: {where}. May that be dropped?"
        raise MapQuestionError(question, "typed", "drop")
    for name in names:
        sheet, spare = _sheet(name), sorted(free[name], reverse=True)
        end = amendment.first_free_row(sheet)
        for key, cells in ((key, cells) for key, cells in new.items() if key[0] == name):
            theirs = key in present and (key in stays or key not in earlier.written)
            if not theirs and key not in deleted and _district_of(name, cells) not in deleted:
                row, end = (spare.pop(), end) if spare else (end, end + 1)
                amendment.put(sheet, row, cells)
        for row in spare:
            amendment.put(sheet, row, {})
    gone = (key for key in earlier.written if key[0] == DISTRICTS.name and key in present and key not in stays)
    removed = [str(earlier.written[key][1]["Name"]) for key in gone]
    remarks.add(Kind.TYPED_KEPT, len(kept), cells=Listing(tuple(map(str, kept)), 6))
    remarks.add(Kind.ROWS_REMOVED, len(removed), districts=quoted_names(removed))
    remarks.add(
        Kind.STILL_DELETED, len(deleted), rows=quoted_names(sorted({str(new[key].get("Name")) for key in deleted}))
    )


def _add_fuels(amendment: Rewriting, rows: Rows, terms: Terms) -> None:
    """Add the fuels that the map's heating needs and the study lacks. A later map leaves them alone."""
    has = {fold(row["Name"]) for row in rows_in(amendment.draft, FUELS.name).values()}
    for fuel in fuels_of([NewRow(HEATING.name, cells, "") for cells in rows.get(HEATING.name, ())]):
        for name, listed in by_sheet(rows_for(fuel, terms) if fold(fuel.name) not in has else ()).items():
            for cells in listed:
                amendment.put(_sheet(name), amendment.first_free_row(_sheet(name)), cells)


def _problems(draft: Draft) -> list[Problem]:
    try:
        return list(all_problems(study_of(draft)))
    except StudyError as error:
        return list(error.problems)


def _way_out(draft: Draft, errors: list[Problem]) -> str:
    """What to do about these errors, which a map would bring into the study."""
    table = draft.filled(DISTRICTS)
    faulty = {each.place.column for each in errors if sheet_named(each.place.sheet) is DISTRICTS}
    if not (lacking := [each.name for each in table.others if each.value_column in faulty] if table else []):
        return "Delete any rows of your own that it is to replace."
    return (
        f"Your rows for * in Heating would hold for the map's districts too, and those have no figures for "
        f"{quoted_names(lacking)} in Districts. To keep your districts beside the map's, replace each row for * with a "
        "row for each of your districts. To have only the map's, delete your districts and the rows that name them or "
        "their heating, or put the map into a new study."
    )


def _new_problems(amendment: Rewriting) -> list[Problem]:
    """The problems that the map would add to the study, which need not be valid yet.

    Raises StudyError for errors in the sheets that a map touches.
    """
    before = {(each.place, each.message) for each in _problems(amendment.draft)}
    found = [each for each in _problems(amendment.amended()) if (each.place, each.message) not in before]
    tied = set(map(sheet_named, _TIED_SHEETS))
    if errors := [each for each in found if each.severity == "error" and sheet_named(each.place.sheet) in tied]:
        advice = f"{_way_out(amendment.draft, errors)} These would be its errors:"
        raise StudyError(
            [Problem(Place(), f"The map does not fit this study, so nothing was changed. {advice}"), *errors]
        )
    return found


def _renamed(shapes: Shapes, names: Renaming) -> Shapes:
    def fed(name: str) -> str:
        return names.pipes.get(name, name)

    return replace(
        shapes,
        districts=tuple(
            replace(each, name=names.districts[each.name], fed_by=fed(each.fed_by)) for each in shapes.districts
        ),
        pipes=tuple(replace(each, name=fed(each.name), fed_by=fed(each.fed_by)) for each in shapes.pipes),
    )


def save_town(town: Town, path: Path, saving: Saving) -> Saved:
    """Write the town's rows and shapes into a study, all or nothing.

    Raises MapQuestionError for a field of Saving, and StudyError or SaveError.
    """
    draft, source = open_draft(path)
    amendment, remarks = Rewriting(draft, source), Remarks(town.remarks)
    earlier = Earlier(unpack(draft.packed_map), draft)
    if MAP_SHEET.is_taken(amendment.editor.sheets):
        raise refusal("heatplan needs this sheet's name for the map. Rename yours.", Place(MAP_SHEET.name))
    for table in (table for table in draft.tables.values() if table.unreadable and table.sheet.name in _TIED_SHEETS):
        raise StudyError(table.problems)
    saving = saving.after(earlier.shapes)
    terms, (names, same) = _terms(draft, saving), earlier.names_for(town.shapes)
    shapes = _renamed(town.shapes, names)
    try:
        today = shares_in(saving.today)
        made = town_rows(town, terms, today, saving.uptake, typology=saving.typology, retrofits=saving.retrofits)
    except MissingAnswerError as question:
        if question.answer == "exchange_rate":
            raise MapQuestionError(str(question), "rate") from None
        raise
    rows = {name: [names.row(name, cells) for cells in listed] for name, listed in by_sheet(made).items()}
    rows = _beside_own_heating(rows, earlier, [each.name for each in shapes.districts], remarks)
    _rewrite(amendment, rows, earlier, same, saving.typed, remarks)
    _add_fuels(amendment, rows, terms)
    problems = _new_problems(amendment)
    if earlier.shapes is None:
        remarks.add(Kind.TODAY_ASSUMED, HEATING.name in rows and not (saving.today or town.stocks[0].today))
        remarks.add(Kind.COUNTRY_ASSUMED, not saving.country)
    amendment.texts += town.our_names
    write_map_sheet(amendment.editor, pack(replace(shapes, written=saving.beside(rows))))
    if earlier.shapes is None and country_named(saving.country) == country_named("DE"):
        ask_for_chapter(amendment.editor, LAW)
    return Saved(replace(town, shapes=shapes, remarks=tuple(remarks)), [*map(str, problems), *amendment.save()])
