"""Saving the plan that is shown for the town's GIS."""

from PySide6.QtWidgets import QWidget

from gui import asking
from gui.session import Session
from solver.places.export import export_plan, holds_other_data
from solver.report.pages.shown import OWN

_KINDS = "GeoPackage (*.gpkg);;GeoJSON (*.geojson)"


def export_for_gis(parent: QWidget, session: Session) -> None:
    """Ask for a file, and export the shown plan's districts and pipes to it in the background."""
    if not (shown := session.shown) or not session.opened:
        return
    path = asking.file_to_save(parent, "Export the districts and pipes as", _KINDS, f"{session.opened.path.stem}.gpkg")
    if path is None:
        return
    lost = f'"{path.name}" holds other data than a plan from heatplan. All of it would be lost.'
    if holds_other_data(path) and asking.choice(parent, lost, "Replace it", "Cancel") != "Replace it":
        return
    whose = "" if shown.name == OWN else f' of the plan "{shown.name}"'
    told = f"Saved the districts and pipes{whose} in {path}"
    session.on_disk("Exporting", lambda: export_plan(shown.plan, path), lambda _: session.told.emit(told))
