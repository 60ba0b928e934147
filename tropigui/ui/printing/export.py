"""Pictures of a schedule, always in the light colours.

Everything here needs a `QGuiApplication`, which may be offscreen, and may run on any thread.
`view` is `gantt` or `graph`.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import count
from pathlib import Path

from PySide6.QtCore import (
    QBuffer,
    QIODevice,
    QPointF,
    QRectF,
    QSizeF,
    Qt,
)
from PySide6.QtGui import (
    QImage,
    QImageWriter,
    QPagedPaintDevice,
    QPageLayout,
    QPainter,
    QPdfWriter,
)
from PySide6.QtSvg import QSvgGenerator

from tropigui.formats import disk
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress, stretch, unwatched
from tropigui.support.errors import PlanError, at_place, quoted
from tropigui.support.translation import tr
from tropigui.ui.printing.choices import OnScreen, PageSetup
from tropigui.ui.printing.crew_pages import CrewPages
from tropigui.ui.printing.drawing import Drawing
from tropigui.ui.printing.gantt_pages import GanttDrawing
from tropigui.ui.printing.graph_pages import GraphDrawing
from tropigui.ui.sheet.chart.model.style import one_line
from tropigui.ui.theme import LIGHT

_MARGIN = 12
_MOST_PIXELS = 28_000_000  # 112 MB
_STRIP = 256  # Lines cleared at once: all of them would hold the GIL for too long.
_TALLEST_IMAGE = 20_000
_TALLEST_SVG = 30_000
_POINTS = QPageLayout.Unit.Point
_POINTS_A_PIXEL = 0.7  # The table is then set in 7.7 points.
_OVERSAMPLING = 2
_PDF_DPI = 300
_FONT_FAMILY = re.compile(rb'font-family="[^"]+')
_CONTROLS = bytes(code for code in range(32) if code not in b"\t\n\r")


_NO_WINDOW, _DEFAULT_SETUP = OnScreen(), PageSetup()


class Pages:
    """A view shared out among pages of one size."""

    def __init__(
        self, schedule: Schedule, view: str, shown: OnScreen, setup: PageSetup,
        layout: QPageLayout, progress: Progress = unwatched,
    ) -> None:  # fmt: skip
        """A printer's `layout` need not be the one that was set up."""
        self._drawing = (
            CrewPages(schedule, shown, setup, progress)
            if setup.by_crew and view == "gantt"
            else _drawing(schedule, view, shown, setup, progress)
        )
        self._paper, self._printed = QRectF(layout.fullRectPoints()), layout.paintRect(_POINTS)
        self.area = QRectF(QPointF(), self._printed.size() / _POINTS_A_PIXEL)
        self.count = self._drawing.page_count(self.area.size())

    @property
    def notes(self) -> list[str]:
        return self._drawing.notes

    def paint(self, painter: QPainter, page: int) -> None:
        painter.save()
        self._drawing.paint(painter, self.area, page, self.count)
        painter.restore()

    def image(self, page: int, room: QSizeF) -> QImage:
        """Paint one whole page, paper and all, as large as fits in `room`."""
        size = self._paper.size().scaled(room, Qt.AspectRatioMode.KeepAspectRatio)
        scale = _OVERSAMPLING * size.width() / self._paper.width()
        image = QImage((size * _OVERSAMPLING).toSize(), QImage.Format.Format_RGB32)
        image.fill(LIGHT.canvas)
        with QPainter(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(self._printed.topLeft() * scale)
            painter.scale(scale * _POINTS_A_PIXEL, scale * _POINTS_A_PIXEL)
            self.paint(painter, page)
        return image.scaled(size.toSize(), mode=Qt.TransformationMode.SmoothTransformation)


def write_picture(
    path: Path,
    schedule: Schedule,
    view: str,
    progress: Progress = unwatched,
    *,
    shown: OnScreen = _NO_WINDOW,
    setup: PageSetup = _DEFAULT_SETUP,
) -> list[str]:
    """Write in the format of the extension. Returns notes on what the picture could not hold.

    Only a PDF has pages to set up.
    """
    with at_place(path):
        if (suffix := path.suffix.lower()) not in (".png", ".svg", ".pdf"):
            raise PlanError(tr("cannot write this type; choose one of .png .svg .pdf"))
        with disk.replacing(path) as stream:
            buffer = QBuffer()
            buffer.open(QIODevice.OpenModeFlag.WriteOnly)
            if suffix == ".pdf":
                setup = replace(setup, title=setup.title or schedule.plan.name or path.stem)
                writer = _pdf_writer(buffer, setup)
                notes = print_picture(writer, schedule, view, progress, shown=shown, setup=setup)
                content = bytes(buffer.data().data())
            else:
                drawing = _drawing(schedule, view, shown, None, stretch(progress, 0, 0.2))
                encode = _png if suffix == ".png" else _svg
                content, notes = encode(buffer, drawing, stretch(progress, 0.2, 1)), drawing.notes
            progress(1)
            stream.write(content)
    return notes


def picture_image(
    schedule: Schedule,
    view: str,
    progress: Progress = unwatched,
    *,
    shown: OnScreen = _NO_WINDOW,
) -> QImage:
    return _image(_drawing(schedule, view, shown, None, progress))


def print_picture(
    device: QPagedPaintDevice,
    schedule: Schedule,
    view: str,
    progress: Progress = unwatched,
    *,
    shown: OnScreen = _NO_WINDOW,
    setup: PageSetup = _DEFAULT_SETUP,
) -> list[str]:
    """Paint the pages that the device asks for, on its own paper. Returns notes."""
    pages = Pages(schedule, view, shown, setup, device.pageLayout(), stretch(progress, 0, 0.2))
    _paint_pages(device, pages, stretch(progress, 0.2, 1))
    return pages.notes


def _drawing(
    schedule: Schedule, view: str, shown: OnScreen, setup: PageSetup | None, progress: Progress
) -> Drawing:
    if view not in ("gantt", "graph"):
        raise PlanError(tr("{view} is no view; these are: gantt graph", view=quoted(view)))
    if view == "graph":
        return GraphDrawing(schedule, shown, setup)
    return GanttDrawing(schedule, shown, setup, progress)


def _with_margins(drawing: Drawing, tallest: float) -> QSizeF:
    return drawing.natural_size(tallest) + QSizeF(2 * _MARGIN, 2 * _MARGIN)


def _paint_whole(painter: QPainter, drawing: Drawing, size: QSizeF) -> None:
    area = QRectF(QPointF(), size)
    drawing.paint(painter, area.adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN))


def _is_affordable(size: QSizeF) -> bool:
    longest = max(size.width(), size.height())
    return size.width() * size.height() <= _MOST_PIXELS and longest <= _TALLEST_IMAGE + 2 * _MARGIN


def _image(drawing: Drawing) -> QImage:
    """At twice the natural size if that fits the bound on pixels, so that it stays sharp."""
    sizes = (_with_margins(drawing, _TALLEST_IMAGE * 0.95**k) for k in count())
    size = next(size for size in sizes if _is_affordable(size))
    scale = 2 if _is_affordable(size * 2) else 1
    image = QImage((size * scale).toSize(), QImage.Format.Format_RGB32)
    if image.isNull():
        raise PlanError(tr("too little memory for the picture"))
    with QPainter(image) as painter:
        for top in range(0, image.height(), _STRIP):
            painter.fillRect(0, top, image.width(), _STRIP, LIGHT.canvas)
        painter.scale(scale, scale)
        _paint_whole(painter, drawing, size)
    return image


def _png(buffer: QBuffer, drawing: Drawing, progress: Progress) -> bytes:
    image, writer = _image(drawing), QImageWriter(buffer, b"png")
    progress(0.4)
    if not writer.write(image):
        raise PlanError(tr("cannot be written: {errorstring}", errorstring=writer.errorString()))
    return bytes(buffer.data().data())


def _svg(buffer: QBuffer, drawing: Drawing, progress: Progress) -> bytes:
    size = _with_margins(drawing, _TALLEST_SVG)
    generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # The Tiny profile cannot clip.
    generator.setOutputDevice(buffer)
    generator.setResolution(96)
    generator.setSize(size.toSize())
    generator.setViewBox(QRectF(QPointF(), size))
    generator.setTitle(drawing.title)
    generator.setDescription("")
    with QPainter(generator) as painter:
        painter.fillRect(generator.viewBoxF(), LIGHT.canvas)
        _paint_whole(painter, drawing, size)
    # Qt escapes markup, but lets through characters that no XML parser accepts.
    content = bytes(buffer.data().data()).translate(None, _CONTROLS)
    content = content.replace("\ufffe".encode(), b"").replace("\uffff".encode(), b"")
    return _FONT_FAMILY.sub(rb"\g<0>, sans-serif", content)  # For readers without the font.


def _pdf_writer(buffer: QBuffer, setup: PageSetup) -> QPdfWriter:
    writer = QPdfWriter(buffer)
    writer.setTitle(one_line(setup.title))
    writer.setCreator("TropiGUI")
    writer.setResolution(_PDF_DPI)
    writer.setPageLayout(setup.layout)
    return writer


@contextmanager
def _aborting(device: QPagedPaintDevice) -> Iterator[None]:
    """Keep a printer from printing the first pages of a job that was cancelled."""
    try:
        yield
    except BaseException:
        if abort := getattr(device, "abort", None):
            abort()
        raise


def _paint_pages(device: QPagedPaintDevice, pages: Pages, progress: Progress) -> None:
    scale, asked = device.width() / pages.area.width(), device.pageRanges()
    chosen = [page for page in range(pages.count) if asked.isEmpty() or asked.contains(page + 1)]
    if not chosen:
        problem = tr("there is no such page: the last is {count}")
        raise PlanError(problem.format(count=pages.count))
    refusal = PlanError(tr("the printer did not take the page"))
    with QPainter(device) as painter, _aborting(device):
        if not painter.isActive():
            raise refusal
        painter.scale(scale, scale)
        for done, page in enumerate(chosen):
            progress(done / len(chosen))
            if done and not device.newPage():
                raise refusal
            pages.paint(painter, page)
