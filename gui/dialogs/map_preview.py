"""The map of districts that are not in a study yet. A click on it puts the plant there."""

from gui.dialogs.map_fields import MapFields
from gui.map_view import MapView
from solver.places.making import place_text
from solver.report.pages.districts.maps import draft_map
from solver.study.shapes import Shapes


class MapPreview(MapView):
    """Shows the districts that the fields would give. A click writes that place into the field for the plant."""

    def __init__(self, fields: MapFields) -> None:
        super().__init__()
        self.fields = fields
        self.setMinimumHeight(330)
        self.canvas.clicked.connect(self._put_plant)

    def _put_plant(self, east: float, north: float) -> None:
        if self.block and not self.block.shapes.existing:
            self.fields.put("source", place_text(self.block.shapes, east, north))

    def show_town(self, shapes: Shapes) -> None:
        """Draw the districts by heat per metre, with every pipe that could be laid."""
        self.show_map(draft_map(shapes))
        self.show()
