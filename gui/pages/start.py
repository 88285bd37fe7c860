"""The first thing shown: ways to get a study open."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from gui import asking, look
from gui.dialogs.opening import guided_start
from gui.files import Files

_EXAMPLES = {
    "malmo": ("Try the &Malmö example", "The 1992 study that the model comes from."),
    "town": ("Try a present-day &town", "Invented figures, in which a heat pump, a tank and some retrofits pay."),
    "hourly": ("Try an hourl&y year", "Invented loads and spot prices for 8,760 hours."),
    "pathway": (
        "Try a &pathway",
        "An invented town whose coal plant ends while CO2 gets dearer: what to do, and when.",
    ),
    "districts": ("Try a choice by &district", "Eight invented districts choose between the network and heat pumps."),
    "map": (
        "Try a town on a m&ap",
        "Invented buildings and streets: where a network pays, and when its pipes are laid.",
    ),
}


def _own_study(files: Files) -> QHBoxLayout:
    row = QHBoxLayout()
    for button in (
        look.button("&New study…", partial(guided_start, files), "primary"),
        look.button("&Open…", files.choose),
        look.button("&Blank workbook…", files.new),
    ):
        button.setMinimumSize(140, 34)
        row.addWidget(button)
    row.addStretch(1)
    return row


class StartPage(QScrollArea):
    """What the window shows until a study is open."""

    def __init__(self, files: Files) -> None:
        super().__init__()
        self.files = files
        panel = QWidget(maximumWidth=800)
        column = QVBoxLayout(panel)
        column.setSpacing(8)
        title = QHBoxLayout()
        title.addWidget(QLabel(pixmap=look.icon().pixmap(QSize(48, 48), self.devicePixelRatio())))
        title.addWidget(look.label("heatplan", "title"), 1)
        column.addLayout(title)
        column.addWidget(
            look.label(
                "Should your town make more heat and power, buy it, store it, or insulate its buildings? Fill "
                "in a workbook, press Solve, and save the results."
            )
        )
        ways = QGridLayout()
        ways.setColumnStretch(1, 1)
        ways.setHorizontalSpacing(14)
        ways.setVerticalSpacing(4)
        for row, (name, (words, about)) in enumerate(_EXAMPLES.items()):
            ways.addWidget(look.button(words, partial(files.example, name), "link"), row, 0, Qt.AlignmentFlag.AlignLeft)
            ways.addWidget(look.label(about, "note"), row, 1)
        column.addSpacing(10)
        column.addLayout(_own_study(files))
        column.addWidget(look.label("A few questions give a first answer. You can also drop a workbook here.", "note"))
        column.addSpacing(18)
        column.addWidget(look.label("Examples", "heading"))
        column.addLayout(ways)
        column.addSpacing(14)
        self.heading = look.label("Recent studies", "heading")
        self.recent = look.named(QListWidget(), "Recent studies", maximumHeight=130, spacing=1)
        self.recent.itemClicked.connect(self._open)
        self.recent.itemActivated.connect(self._open)
        column.addWidget(self.heading)
        column.addWidget(self.recent)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setWidgetResizable(True)
        self.setWidget(inside := look.styled(QWidget(), "paper"))
        around = QGridLayout(inside)
        around.addWidget(panel, 1, 1)
        for index, stretch in enumerate((1, 0, 2)):
            around.setRowStretch(index, stretch)
            around.setColumnStretch(index, 20 if index == 1 else 1)

    def _open(self, item: QListWidgetItem) -> None:
        if not self.files.session.disk.running:
            self.files.open(Path(item.data(Qt.ItemDataRole.UserRole)))

    def refresh(self) -> None:
        """List the recent studies."""
        self.recent.clear()
        for path in asking.recent_files():
            item = QListWidgetItem(f"{path.name}   ({path.parent})")
            item.setData(Qt.ItemDataRole.UserRole, str(path))
            self.recent.addItem(item)
        for widget in (self.heading, self.recent):
            widget.setVisible(self.recent.count() > 0)
