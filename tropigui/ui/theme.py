"""Light and dark colours, and icons that take the colour of the text.

Views ask `colors()` when they paint. A change of theme reaches them as `QEvent.PaletteChange`.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

from PySide6.QtCore import QByteArray, QObject, QSettings, Qt
from PySide6.QtGui import QAction, QColor, QGuiApplication, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QAbstractButton, QApplication

from tropigui.support.assets import resource

_SCHEMES = {
    "system": Qt.ColorScheme.Unknown,
    "light": Qt.ColorScheme.Light,
    "dark": Qt.ColorScheme.Dark,
}
MODES = tuple(_SCHEMES)
SELECTED_SHARE, SUMMARY_SHARE = 0.16, 0.07
"""How strongly such rows are tinted, alike in the table and the chart."""
_ICON_PROPERTY = "themedIcon"


@dataclass(frozen=True)
class Colors:
    window: QColor
    canvas: QColor
    """Behind a graph, chart or table."""
    card: QColor
    shade: QColor
    """Slightly off the canvas: time off, read-only cells, alternate rows."""
    grid: QColor
    outline: QColor
    text: QColor
    quiet: QColor
    """Secondary text and ordinary links."""
    accent: QColor
    """Ordinary bars, and the selection."""
    critical: QColor
    conflict: QColor
    highlight: QColor
    """A path being explained."""
    band: QColor
    """θ, and good news."""


def _colors(names: str) -> Colors:
    return Colors(*(QColor(f"#{name}") for name in names.split()))


LIGHT = _colors(
    "f3f4f6 ffffff ffffff f1f3f6 e3e6eb b4bcc8 1c2330 5d6878 2563c9 b85c00 c62838 8440c9 0d8069"
)
DARK = _colors(
    "30353e 1b1e24 292e37 23272e 353c46 566070 e6e9ee 9ba6b5 5d9cf5 f0a040 ff6b78 c08cf5 3cc5a5"
)


def colors() -> Colors:
    dark = QGuiApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128
    return DARK if dark else LIGHT


def faded(color: QColor, opacity: float) -> QColor:
    result = QColor(color)
    result.setAlphaF(opacity)
    return result


def blend(color: QColor, ground: QColor, share: float) -> QColor:
    """`share` of `color` over `ground`, opaque, which paints much faster than a translucent one."""
    pairs = (
        (color.red(), ground.red()),
        (color.green(), ground.green()),
        (color.blue(), ground.blue()),
    )
    red, green, blue = (round(top * share + under * (1 - share)) for top, under in pairs)
    return QColor(red, green, blue)


def saved_mode() -> str:
    mode = QSettings().value("theme")
    return str(mode) if mode in MODES else "system"


def choose_mode(mode: str) -> None:
    QSettings().setValue("theme", mode)
    apply_theme()


def apply_theme() -> None:
    mode, hints = saved_mode(), QGuiApplication.styleHints()
    # The style's outlines and the title bar follow this, where the platform allows it.
    hints.setColorScheme(_SCHEMES[mode])
    dark = hints.colorScheme() == Qt.ColorScheme.Dark if mode == "system" else mode == "dark"
    QApplication.setPalette(_palette(DARK if dark else LIGHT))
    for window in QApplication.topLevelWidgets():
        for owner in window.findChildren(QObject):
            name = owner.property(_ICON_PROPERTY)
            if name and isinstance(owner, QAction | QAbstractButton):
                set_icon(owner, name)


def set_icon(owner: QAction | QAbstractButton, name: str) -> None:
    """Give `owner` the icon `resources/icons/NAME.svg`, and keep it in the theme's colour."""
    owner.setProperty(_ICON_PROPERTY, name)
    owner.setIcon(_icon(name, colors().text.name()))


@cache
def _icon(name: str, color: str) -> QIcon:
    drawing = resource("icons", f"{name}.svg").read_bytes().replace(b"currentColor", color.encode())
    renderer, icon = QSvgRenderer(QByteArray(drawing)), QIcon()
    for size in (16, 20, 32, 40, 60):
        pixmap = QPixmap(size, size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            renderer.render(painter)
        icon.addPixmap(pixmap)
    return icon


def _palette(theme: Colors) -> QPalette:
    role, palette = QPalette.ColorRole, QPalette(theme.window, theme.window)
    inks = (role.WindowText, role.Text, role.ButtonText)
    for color, roles in (
        (theme.text, (*inks, role.ToolTipText)),
        (theme.canvas, (role.Base, role.HighlightedText)),
        (theme.shade, (role.AlternateBase,)),
        (theme.card, (role.ToolTipBase,)),
        (theme.quiet, (role.PlaceholderText,)),
        (theme.outline, (role.Mid,)),
        (theme.accent, (role.Highlight, role.Link, role.Accent)),
    ):
        for each in roles:
            palette.setColor(each, color)
    for each in inks:
        palette.setColor(QPalette.ColorGroup.Disabled, each, blend(theme.quiet, theme.window, 0.7))
    return palette
