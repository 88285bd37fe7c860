"""The town's map, with the figures of the district that is clicked on, and a What if for its network."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QVBoxLayout, QWidget

from gui import look
from gui.dialogs.previewing import scrolling
from gui.fields import combo, offer
from gui.gis import export_for_gis
from gui.map_view import ZOOM_STEP, MapView
from gui.pages.map_trial import NetworkTrial
from gui.pages.page import SOLVE_FIRST
from gui.session import Session
from solver.model.plan import Plan
from solver.report.blocks import Map
from solver.report.charts.maps import district_at
from solver.report.pages.districts.card import Figures, card_of
from solver.report.pages.districts.maps import hectare_map, metre_map, plan_map
from solver.report.words.amounts import stage_name
from solver.study.study import Study

_PLAN, _METRE, _HECTARE = "Heating and pipes", "Heat per metre of street", "Heat per hectare"
_NONE_CHOSEN = "Choose a district…"
_SIDE_PIXELS = 290


def _figures(figures: Figures) -> QGridLayout:
    grid = QGridLayout()
    grid.setVerticalSpacing(3)
    grid.setColumnStretch(0, 1)
    for row, (name, value) in enumerate(figures):
        grid.addWidget(look.label(name, "note"), row, 0)
        grid.addWidget(look.one_line(value), row, 1, Qt.AlignmentFlag.AlignRight)
    return grid


class TownMap(QWidget):
    """The content of the Map page."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session, self.view = session, MapView()
        self.layer, self.stage = combo("What the map shows", 20), combo("The stage that is shown", 10)
        self.district, self.side, canvas = combo("District", 16), scrolling(QWidget()), self.view.canvas
        self.export = look.button("Export for GIS…", partial(export_for_gis, self, session), "quiet")
        bar, under, right, below = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(), QHBoxLayout()
        bar.addWidget(self.layer)
        bar.addWidget(self.stage)
        bar.addStretch(1)
        for sign, name, factor in (("+", "Zoom in", ZOOM_STEP), ("−", "Zoom out", 1 / ZOOM_STEP)):
            bar.addWidget(
                look.named(look.button(sign, partial(canvas.zoom, factor)), name, toolTip=name, maximumWidth=36)
            )
        bar.addWidget(look.button("Whole town", canvas.show_whole))
        under.addWidget(look.button("Save map…", self.view.save, "quiet"))
        under.addWidget(self.export)
        under.addStretch(1)
        right.addWidget(self.district)
        right.addWidget(self.side, 1)
        right.addLayout(under)
        self.side.setFixedWidth(_SIDE_PIXELS)
        self.district.setFixedWidth(_SIDE_PIXELS)
        left = QVBoxLayout()
        left.addLayout(bar)
        left.addWidget(self.view, 1)
        below.setContentsMargins(look.MARGIN, 10, 12, 8)
        below.setSpacing(16)
        left.setSpacing(8)
        right.setSpacing(8)
        below.addLayout(left, 1)
        below.addLayout(right)
        self.setLayout(below)
        for box in (self.layer, self.stage, self.district):
            box.currentIndexChanged.connect(self.refresh)
        canvas.clicked.connect(self._click)
        self.trial = NetworkTrial(session)
        self._drawn: object = None
        self._described: object = None

    def _click(self, east: float, north: float) -> None:
        found = district_at(self.view.block.shapes, east, north) if self.view.block else None
        self.district.setCurrentText(found.name if found else _NONE_CHOSEN)

    def _side(self, study: Study, plan: Plan | None, block: Map) -> QWidget:
        column = QVBoxLayout(side := look.styled(QWidget(), "paper"))
        column.setContentsMargins(0, 0, 4, 0)
        shape = next((each for each in block.shapes.districts if each.name == self.district.currentText()), None)
        if shape is None:
            column.addWidget(look.label("Click a district for its figures. Drag to pan, and scroll to zoom.", "note"))
        else:
            card = card_of(study, shape, plan, self.stage.currentIndex())
            if card.verdict:
                column.addWidget(look.label(card.verdict))
            column.addLayout(_figures(card.today))
            if card.in_stage:
                column.addSpacing(8)
                column.addWidget(look.label(self.stage.currentText() or "In the plan", "heading"))
                column.addLayout(_figures(card.in_stage))
        self.trial.add_to(column, shape.name if shape else "")
        if plan is None:
            column.addWidget(look.label(SOLVE_FIRST, "note"))
        column.addStretch(1)
        return side

    def _block(self, study: Study, plan: Plan | None) -> Map | None:
        if plan and self.layer.currentText() == _PLAN:
            return plan_map(plan, self.stage.currentIndex(), laying=True)
        return hectare_map(study) if self.layer.currentText() == _HECTARE else metre_map(study)

    def refresh(self) -> None:
        """Draw the chosen map. Those of heat use need no plan, and the plan's is chosen as soon as there is one."""
        shown = self.session.shown
        plan = shown.plan if shown and shown.plan.study.shapes else None
        if (study := plan.study if plan else self.session.study) is None or study.shapes is None:
            return
        stages = list(map(stage_name, plan.stages)) if plan else []
        if (layers := [_PLAN, _METRE, _HECTARE] if plan else [_METRE, _HECTARE])[0] != self.layer.itemText(0):
            offer(self.layer, [])
            offer(self.layer, layers)
        offer(self.stage, stages, stages[-1] if stages else "")
        offer(self.district, [_NONE_CHOSEN, *sorted(each.name for each in study.shapes.districts)])
        self.stage.setVisible(len(stages) > 1)
        self.export.setEnabled(plan is not None)
        drawn = study, plan, self.layer.currentText(), self.stage.currentIndex(), self.district.currentText()
        if (drawn, look.chart_theme()) != self._drawn and (block := self._block(study, plan)):
            self._drawn = drawn, look.chart_theme()
            self.view.show_map(block, self.district.currentText())
        described = drawn, self.trial.state
        if described != self._described and self.view.block:
            self._described = described
            if old := self.side.takeWidget():
                old.deleteLater()  # one of its buttons may be at work
            self.side.setWidget(self._side(study, plan, self.view.block))
