"""Themes, the user's locale, and labels that show text as text."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar, cast

from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QFont, QIcon
from PySide6.QtWidgets import QApplication, QLabel, QPushButton, QToolTip, QWidget

from gui import theme
from solver.report.charts.axes import Theme
from solver.text import formats

Widget = TypeVar("Widget", bound=QWidget)

THEMES = ("System", "Light", "Dark")
MARGIN = 24  # pixels, at the sides of a page
_SIZES = {"title": 2.3, "figure": 1.9, "headline": 1.5, "heading": 1.12}
_LEAST_POINTS = 10.0  # Windows' own 9 is small for pages that are read


def icon(name: str = "heatplan") -> QIcon:
    """One of the window's icons, by name."""
    return QIcon(str(theme.ICONS / f"{name}.svg"))


def shades() -> theme.Shades:
    """The colours of the theme in use."""
    return theme.DARK if QApplication.palette().base().color().name() == theme.DARK.paper else theme.LIGHT


def apply_theme(name: str) -> None:
    """Give the whole application the colours of the named theme."""
    hints, application = QApplication.styleHints(), cast(QApplication, QApplication.instance())
    hints.setColorScheme({"Light": Qt.ColorScheme.Light, "Dark": Qt.ColorScheme.Dark}.get(name, Qt.ColorScheme.Unknown))
    dark = name == "Dark" or (name == "System" and hints.colorScheme() == Qt.ColorScheme.Dark)
    chosen = theme.DARK if dark else theme.LIGHT
    palette, sheet = theme.palette_of(chosen), theme.style_sheet(chosen)
    if application.styleSheet() == sheet:
        return
    if application.styleSheet():
        application.setStyleSheet("")  # or widgets keep the old colours
    else:
        QApplication.setStyle("Fusion")
        font = QApplication.font()
        font.setPointSizeF(max(font.pointSizeF(), _LEAST_POINTS))
        QApplication.setFont(font)
    QApplication.setPalette(palette)
    QToolTip.setPalette(palette)
    for widget in QApplication.allWidgets():  # in Qt 6.8 some do not follow by themselves
        widget.setPalette(palette)
    application.setStyleSheet(sheet)


@contextmanager
def styled_afterwards() -> Iterator[None]:
    """Put many widgets together without the style sheet. With it, Qt styles them all anew at each step."""
    application = cast(QApplication, QApplication.instance())
    sheet = application.styleSheet()
    application.setStyleSheet("")
    try:
        yield
    finally:
        application.setStyleSheet(sheet)


def follow_locale() -> None:
    """Write numbers with the user's own decimal and thousands marks."""
    locale = QLocale()
    formats.marks.decimal, formats.marks.group = locale.decimalPoint(), locale.groupSeparator()


def chart_theme() -> Theme:
    """The colours for charts that go with the window's."""
    return Theme(shades().paper, shades().ink, shades().quiet, shades().line)


def styled(widget: Widget, kind: str) -> Widget:
    """Give a widget one of the looks in `theme.qss`, such as paper, card or warning."""
    widget.setProperty("kind", kind)
    widget.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
    return widget


def label(text: str = "", kind: str = "body") -> QLabel:
    """A label of plain text that wraps.

    `kind` is title, figure, headline, heading, body, note, good, bad or warning.
    """
    made = QLabel()
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setText(text)
    made.setWordWrap(True)
    made.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    made.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    if kind in _SIZES:
        font = made.font()
        font.setPointSizeF(font.pointSizeF() * _SIZES[kind])
        font.setWeight(QFont.Weight.DemiBold)
        made.setFont(font)
    return styled(made, kind)


def one_line(text: str = "", kind: str = "body") -> QLabel:
    """A `label` that does not wrap."""
    made = label(text, kind)
    made.setWordWrap(False)
    return made


def button(text: str, action: Callable[[], object], kind: str = "") -> QPushButton:
    """A button that Enter presses when it has the focus, as Space does. `kind` may be primary, quiet or link."""
    made = styled(QPushButton(text), kind)
    made.setAutoDefault(True)
    made.clicked.connect(lambda: action())
    return made


def named(widget: Widget, name: str, **properties: object) -> Widget:
    """Give a widget the name that a screen reader says, and any other Qt properties."""
    widget.setAccessibleName(name)
    for key, value in properties.items():
        if not widget.setProperty(key, value):
            raise AttributeError(key)
    return widget
