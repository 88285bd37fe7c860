"""The window's colours, light and dark, and the one style sheet that is made of them."""

from dataclasses import asdict, dataclass
from pathlib import Path
from string import Template

from PySide6.QtGui import QColor, QPalette

ICONS = Path(__file__).with_name("icons")


@dataclass(frozen=True)
class Shades:
    """The colours of one theme, by what they are for."""

    ground: str  # behind the list of topics, the toolbar and dialogs
    paper: str  # behind the pages and in fields
    line: str  # between rows and areas
    edge: str  # around buttons and fields
    hover: str
    chosen: str  # behind what is selected
    ink: str
    quiet: str  # notes and headers
    faint: str  # what is disabled, and empty tick boxes
    accent: str  # links, marks and the focus
    filled: str  # behind white text
    good: str
    bad: str
    warning: str  # behind ink
    error: str  # behind ink


LIGHT = Shades(
    ground="#f5f6f8", paper="#ffffff", line="#e5e7eb", edge="#cdd2d9", hover="#eaecf0", chosen="#dfeafa",
    ink="#1b1f24", quiet="#5a626d", faint="#858c96", accent="#155fb0", filled="#1766bd", good="#14713d",
    bad="#ad3b17", warning="#fdf3d7", error="#fde0d7",
)  # fmt: skip
DARK = Shades(
    ground="#191b1f", paper="#212429", line="#32363d", edge="#474d56", hover="#2c3037", chosen="#263c58",
    ink="#e8eaed", quiet="#a5acb6", faint="#7d848e", accent="#7db8f5", filled="#2a70c2", good="#6fcf97",
    bad="#f5a083", warning="#3e3620", error="#512c25",
)  # fmt: skip


def palette_of(shades: Shades) -> QPalette:
    """A theme as Qt's palette, which colours all that the style sheet does not."""
    role, palette = QPalette.ColorRole, QPalette(QColor(shades.ground))
    for colour, roles in (
        (shades.ground, (role.Window, role.Button, role.AlternateBase)),
        (shades.paper, (role.Base, role.ToolTipBase)),
        (shades.ink, (role.Text, role.WindowText, role.ButtonText, role.ToolTipText)),
        (shades.quiet, (role.PlaceholderText,)),
        (shades.filled, (role.Highlight, role.Accent)),
        ("#ffffff", (role.HighlightedText,)),
        (shades.accent, (role.Link, role.LinkVisited)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(shades.faint))
    return palette


def style_sheet(shades: Shades) -> str:
    """`theme.qss` with these colours in it. A widget chooses among its looks by its property `kind`."""
    text = Path(__file__).with_name("theme.qss").read_text(encoding="utf-8")
    return Template(text).substitute(asdict(shades), icons=ICONS.as_posix())
