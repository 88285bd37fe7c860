"""Help and About."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextDocument
from PySide6.QtWidgets import QDialog, QHBoxLayout, QListWidget, QMessageBox, QTextBrowser, QWidget

from gui import look
from solver.about import VERSION
from solver.crashes import log_path

TOPICS = {
    "Your first study": "tutorial",
    "The window": "window",
    "Typing a workbook": "workbook",
    "Typical figures": "catalogue",
    "From a map": "maps",
    "Importing downloads": "importing",
    "Hourly studies": "hourly",
    "Stages and the Outlook": "pathways",
    "Districts": "districts",
    "Reading the results": "results",
    "Who pays": "who-pays",
    "Analyses": "analyses",
    "Scenarios and futures": "futures",
    "The report": "report",
    "Saving results": "saving",
    "Workbook reference": "workbook-reference",
    "Format versions": "versions",
    "Commands and Python API": "commands",
    "JSON": "json",
    "The model": "model",
    "How far to trust it": "validation",
    "Benchmark": "benchmark",
    "Architecture": "architecture",
}


def _folder() -> Path:
    installed = Path(__file__).with_name("manual")
    return installed if installed.is_dir() else Path(__file__).parents[1] / "docs"


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        """Load what a page refers to, with pictures scaled to the page's width."""
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        return QImage(str(_folder() / "images" / QUrl(name).fileName())).scaledToWidth(
            640, Qt.TransformationMode.SmoothTransformation
        )


class Manual(QDialog):
    """The manual, in a window of its own."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("heatplan help")
        self.resize(parent.size() * 0.92)
        self.topics = look.named(QListWidget(), "Topics", maximumWidth=200, spacing=3)
        self.topics.addItems(list(TOPICS))
        self.page = _Browser(openExternalLinks=True)
        self.page.document().setDocumentMargin(16)
        self.topics.currentTextChanged.connect(self._show)
        layout = QHBoxLayout(self)
        layout.addWidget(self.topics)
        layout.addWidget(self.page, 1)
        self.topics.setCurrentRow(0)

    def _show(self, topic: str) -> None:
        self.page.setSource(
            QUrl.fromLocalFile(str(_folder() / f"{TOPICS[topic]}.md")), QTextDocument.ResourceType.MarkdownResource
        )


def show_about(parent: QWidget) -> None:
    """Tell what the program is, and its version."""
    QMessageBox.about(
        parent,
        "About heatplan",
        f"heatplan {VERSION}\n\nFinds the plan of least life-cycle cost for a town's heat and power.\n\n"
        "The model is that of S.-I. Gustafsson, Optimization of building retrofits in a combined heat and power "
        "network, Energy 17(2), 1992, made general. "
        "It is solved with CBC and HiGHS, and this window is made with Qt for Python.\n\nUnexpected errors are "
        f"logged in {log_path()}",
    )
