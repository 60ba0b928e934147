import pytest
from PySide6.QtWidgets import QApplication, QLineEdit, QPushButton, QVBoxLayout, QWidget

from tests.ui.support import show
from tropigui.ui import theme

MEANINGS = ("accent", "critical", "conflict", "highlight", "theta")


def contrast(first, second):
    """The ratio that WCAG 2 defines."""

    def luminance(color):
        linear = [
            x / 12.92 if x <= 0.04045 else ((x + 0.055) / 1.055) ** 2.4 for x in color.getRgbF()
        ]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]

    dim, bright = sorted(map(luminance, (first, second)))
    return (bright + 0.05) / (dim + 0.05)


@pytest.mark.parametrize("colors", [theme.LIGHT, theme.DARK], ids=["light", "dark"])
def test_marks_and_text_stand_out_on_every_ground(colors):
    selected = theme.blend(colors.accent, colors.canvas, theme.SELECTED_SHARE)
    for ground in (colors.window, colors.canvas, colors.card, colors.shade):
        assert contrast(colors.outline, ground) >= 3
        assert min(contrast(colors.text, ground), contrast(colors.quiet, ground)) >= 4.5
    for name in MEANINGS:
        color = getattr(colors, name)
        assert contrast(color, colors.canvas) >= 4.5, name
        grounds = (colors.window, colors.card, colors.shade, selected)
        assert min(contrast(color, ground) for ground in grounds) >= 3, name


def test_standard_widgets_are_flat_and_follow_the_theme(qtbot):
    page, button, field = QWidget(), QPushButton(), QLineEdit()
    layout = QVBoxLayout(page)
    layout.addWidget(button)
    layout.addWidget(field)
    show(qtbot, page, 200, 100)
    for mode, colors in (("dark", theme.DARK), ("light", theme.LIGHT)):
        theme.choose_mode(mode)
        QApplication.processEvents()
        image = button.grab().toImage()
        face = {image.pixelColor(60, y).name() for y in range(2, image.height() - 2)}
        assert face == {colors.card.name()}
        assert page.grab().toImage().pixelColor(1, 1) == colors.window
        assert field.palette().text().color() == colors.text
