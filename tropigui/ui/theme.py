"""The look of the window: its colours in light and dark, its spacing and type, and its icons.

Views ask `colors()` when they paint. A change of theme reaches them as `QEvent.PaletteChange`.
"""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from functools import cache
from string import Template
from typing import Literal

from PySide6.QtCore import QByteArray, QObject, QSettings, Qt
from PySide6.QtGui import (
    QAction,
    QColor,
    QFont,
    QGuiApplication,
    QIcon,
    QPainter,
    QPalette,
    QPixmap,
)
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QAbstractButton, QApplication, QWidget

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

TIGHT, GAP, MARGIN, WIDE = 4, 8, 16, 24
"""The scale of spacing in pixels: within a thing, between things, round a pane, between groups."""
RADIUS = 6

Look = Literal[
    "plain", "primary", "link", "alarm", "segment", "segments", "view", "figure",
    "hairline", "invitation", "popup", "card", "drop", "line",
]  # fmt: skip


class Type(Enum):
    """The scale of type: a size against the system's font, and whether it is bold."""

    CAPTION = (0.92, False)
    SECTION = (0.92, True)
    BODY = (1.0, False)
    STRONG = (1.0, True)
    TITLE = (1.25, True)
    DISPLAY = (2.0, True)


@dataclass(frozen=True)
class Colors:
    """Each colour has one meaning. From `outline` on, they stand out 3:1 on every ground."""

    window: QColor
    """Behind the bars round the plan, and dialogs."""
    canvas: QColor
    """Behind a graph, chart or table."""
    card: QColor
    shade: QColor
    """Slightly off the canvas: time off, read-only cells, alternate rows."""
    grid: QColor
    """Hairlines, which mean nothing."""
    border: QColor
    """The edge of a button, field or card."""
    outline: QColor
    """A neutral mark that means something."""
    text: QColor
    quiet: QColor
    """Secondary text and ordinary links."""
    accent: QColor
    """Blue: ordinary bars, the edge of a task's range, and the selection."""
    critical: QColor
    """Orange: the critical path."""
    conflict: QColor
    """Red: what is wrong."""
    highlight: QColor
    """Violet: a path that the user is pointing at."""
    theta: QColor
    """Teal: θ and its chain."""


def _colors(grounds: str, marks: str) -> Colors:
    return Colors(*(QColor(f"#{name}") for name in f"{grounds} {marks}".split()))


LIGHT = _colors(
    "f4f5f7 ffffff ffffff f1f3f6 e3e6eb ccd2db",
    "7f8a9a 1c2330 5d6878 2563c9 bf5900 c62838 8440c9 0b7a64",
)
DARK = _colors(
    "24282f 1b1e24 292e37 23272e 353c46 48515f",
    "778294 e6e9ee 9ba6b5 5d9cf5 f0a040 ff6b78 c08cf5 3cc5a5",
)


def font(kind: Type, scale: float = 1) -> QFont:
    size, bold = kind.value[0] * scale, kind.value[1]
    result = QApplication.font()
    if result.pixelSize() > 0:
        result.setPixelSize(round(result.pixelSize() * size))
    else:
        result.setPointSizeF(result.pointSizeF() * size)
    result.setBold(bold)
    return result


def set_look(widget: QWidget, look: Look) -> None:
    """Choose among the rules for a button or field in `resources/style/widgets.qss`."""
    if widget.property("look") != look:
        widget.setProperty("look", look)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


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
    theme, application = DARK if dark else LIGHT, QApplication.instance()
    assert isinstance(application, QApplication)
    application.setAttribute(Qt.ApplicationAttribute.AA_UseStyleSheetPropagationInWidgetStyles)
    if application.styleSheet() != (sheet := _style_sheet(theme)):
        # A widget under a style sheet keeps the palette that it had when the sheet was set.
        application.setStyleSheet("")
        application.setStyle("Fusion")  # The one style that obeys a palette on every system.
        application.setPalette(_palette(theme))
        application.setStyleSheet(sheet)
    for window in QApplication.topLevelWidgets():
        for owner in window.findChildren(QObject):
            name = owner.property(_ICON_PROPERTY)
            if name and isinstance(owner, QAction | QAbstractButton):
                set_icon(owner, name)


def set_icon(owner: QAction | QAbstractButton, name: str) -> None:
    """Give `owner` the icon `resources/icons/NAME.svg`, and keep it in the theme's colour."""
    owner.setProperty(_ICON_PROPERTY, name)
    owner.setIcon(_icon(name, colors().quiet.name(), colors().accent.name()))


@cache
def _icon(name: str, off: str, on: str) -> QIcon:
    drawing, icon = resource("icons", f"{name}.svg").read_bytes(), QIcon()
    for state, color in ((QIcon.State.Off, off), (QIcon.State.On, on)):
        renderer = QSvgRenderer(QByteArray(drawing.replace(b"currentColor", color.encode())))
        for size in (16, 20, 32, 40, 60):
            pixmap = QPixmap(size, size)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                renderer.render(painter)
            icon.addPixmap(pixmap, QIcon.Mode.Normal, state)
    return icon


def _style_sheet(theme: Colors) -> str:
    shades = vars(theme) | {
        "hover": blend(theme.quiet, theme.window, 0.1),
        "tint": blend(theme.accent, theme.card, 0.13),
        "pressed": blend(theme.text, theme.accent, 0.2),
        "alarm": blend(theme.conflict, theme.canvas, 0.1),
        "disabled": blend(theme.quiet, theme.window, 0.6),
    }
    return Template(resource("style", "widgets.qss").read_text(encoding="utf-8")).substitute(
        {name: color.name() for name, color in shades.items()},
        radius=f"{RADIUS}px",
        images=resource("style").as_posix(),
        mode="dark" if theme is DARK else "light",
    )


def _palette(theme: Colors) -> QPalette:
    role, palette = QPalette.ColorRole, QPalette(theme.window, theme.window)
    inks = (role.WindowText, role.Text, role.ButtonText)
    for color, roles in (
        (theme.text, (*inks, role.ToolTipText)),
        (theme.canvas, (role.Base, role.HighlightedText)),
        (theme.shade, (role.AlternateBase,)),
        (theme.card, (role.ToolTipBase,)),
        (theme.quiet, (role.PlaceholderText,)),
        (theme.border, (role.Mid,)),
        (theme.accent, (role.Highlight, role.Link, role.Accent)),
    ):
        for each in roles:
            palette.setColor(each, color)
    for each in inks:
        palette.setColor(QPalette.ColorGroup.Disabled, each, blend(theme.quiet, theme.window, 0.7))
    return palette
