"""The page on paper, and as a LaTeX document on the clipboard."""

from __future__ import annotations

import html
from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtCore import QObject, QUrl, Signal
from PySide6.QtGui import QGuiApplication, QImage, QPagedPaintDevice, QPainter, QTextDocument
from PySide6.QtWidgets import QWidget

from tropigui.analysis.maths.page import Display, Page, page_of
from tropigui.formats.matrix.latex_page import as_document
from tropigui.formats.matrix.write import Notation, shown_number
from tropigui.plan.time.kinds import Ints
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.document.fields import decimal_mark
from tropigui.ui.runtime.worker import Worker
from tropigui.ui.views.maths.cells.vectors import VectorCells
from tropigui.ui.views.maths.parts.bars import Bars
from tropigui.ui.views.maths.parts.markup import formula_html, heading_html, lines_html, words_html
from tropigui.ui.views.maths.parts.scale import Scale
from tropigui.ui.widgets import messages
from tropigui.ui.widgets.text import as_sentence

_POINTS = 11
_WIDTH_IN_CHARACTERS = 112
"""About how many digits of that size fit across a sheet."""
_BARS_WIDTH, _BARS_SHARPNESS = 560, 3
_RULE = f"1px solid {theme.LIGHT.text.name()}"


class Handout(QObject):
    refused = Signal(str)

    def __init__(self, vectors: VectorCells, view: QWidget) -> None:
        super().__init__(view)
        self._vectors, self._document, self._view = vectors, vectors.document, view
        self.worker = Worker(self)

    def copy_latex(self, rows: Ints) -> None:
        def copy(page: Page, _: Bars | None) -> None:
            QGuiApplication.clipboard().setText(as_document(page))
            self._document.noticed.emit(tr("Copied the page as a LaTeX document."))

        self._with_page(rows, copy)

    def ask_to_print(self, rows: Ints) -> None:
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter

        def ask(page: Page, bars: Bars | None) -> None:
            printer = QPrinter(QPrinter.PrinterMode.HighResolution)
            dialog = QPrintDialog(printer, self._view)
            dialog.finished.connect(lambda ok: print_page(printer, page, bars) if ok else None)
            messages.open_dialog(dialog)

        self._with_page(rows, ask)

    def _with_page(self, rows: Ints, then: Callable[[Page, Bars | None], None]) -> None:
        solver, vectors = self._document.solver, self._vectors
        problem = vectors.clock_obstacle() or solver.error
        if problem or solver.solving or not solver.result:
            self.refused.emit(as_sentence(problem or tr("the plan is still being solved")))
            return
        bars = Bars(vectors.shown, vectors.x, rows) if vectors.shown else None
        work = partial(page_of, solver.result, rows, vectors.u if bars else None)
        self.worker.start(work, lambda page: then(page, bars), self._fail)

    def _fail(self, error: PlanError) -> None:
        self.refused.emit(as_sentence(error))


def print_page(device: QPagedPaintDevice, page: Page, bars: Bars | None) -> None:
    """Print the page black on white, whatever the theme, with the paper's terms written out."""
    paper, font = QTextDocument(), Scale().formula
    font.setPointSizeF(_POINTS)
    paper.setDefaultFont(font)
    parts = list(_paragraphs(page))
    if bars:
        paper.addResource(QTextDocument.ResourceType.ImageResource, QUrl("bars"), _picture(bars))
        parts.append(f'<p><img src="bars" width="{_BARS_WIDTH}"></p>')
    paper.setHtml(f'<body style="color: {theme.LIGHT.text.name()}">{"".join(parts)}</body>')
    paper.print_(device)


def _paragraphs(page: Page) -> Iterator[str]:
    notation, colors = Notation(page.units, decimal_mark()), theme.LIGHT
    names = "; ".join(f"{k}: {name}" for k, name in enumerate(page.names, 1))
    yield f"<h2>{html.escape(page.title)}</h2>" if page.title else ""
    yield f"<p>{words_html(page.subtitle, colors)}<br>{words_html(names, colors)}</p>"
    for number, section in enumerate(page.sections, 1):
        yield f'<p style="margin-top: 18px">{heading_html(number, section.heading, colors)}</p>'
        yield from _tables(section.displays, notation)
        yield lines_html(section.lines, notation, colors)
        yield f"<p>{words_html(section.note, colors)}</p>" if section.note else ""


def _tables(displays: list[Display], notation: Notation) -> Iterator[str]:
    """Set matrices side by side while they fit. One that is too wide alone gets smaller type."""
    lines: list[list[list[str]]] = []
    room = 0
    for display in displays:
        texts = [
            [shown_number(notation, x, display.is_upper) for x in row]
            for row in display.values.tolist()
        ]
        width = 14 + sum(max(map(len, column)) + 3 for column in zip(*texts, strict=True))
        if width > room:
            lines.append([[] for _ in texts])
            room = _WIDTH_IN_CHARACTERS
        room -= width
        size = max(int(_POINTS * min(_WIDTH_IN_CHARACTERS / width, 1)), 2)
        tall = f'rowspan="{len(texts)}" valign="middle"'
        lines[-1][0].append(f"<td {tall}>{formula_html(f'  {display.formula} = ')}</td>")
        lines[-1][0].append(_bracket("left", tall))
        for cells, row in zip(lines[-1], texts, strict=True):
            cells += (_cell(text, size) for text in row)
        lines[-1][0].append(_bracket("right", tall))
    for line in lines:
        rows = "".join(f"<tr>{''.join(cells)}</tr>" for cells in line)
        yield f'<table style="border-collapse: collapse; margin: 6px 0">{rows}</table>'


def _cell(text: str, points: int) -> str:
    style = f"white-space: nowrap; font-size: {points}pt; padding: 1px {points // 2}px"
    return f'<td align="right" style="{style}">{text}</td>'


def _bracket(side: str, attributes: str) -> str:
    rules = "; ".join(f"border-{edge}: {_RULE}" for edge in (side, "top", "bottom"))
    return f'<td {attributes} style="{rules}">&nbsp;</td>'


def _picture(bars: Bars) -> QImage:
    scale = Scale()
    size = _BARS_WIDTH * _BARS_SHARPNESS, len(bars.rows) * scale.row * _BARS_SHARPNESS
    image = QImage(*size, QImage.Format.Format_RGB32)
    image.fill(theme.LIGHT.canvas)
    with QPainter(image) as painter:
        painter.scale(_BARS_SHARPNESS, _BARS_SHARPNESS)
        bars.paint(painter, _BARS_WIDTH, scale, theme.LIGHT)
    return image
