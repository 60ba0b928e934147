"""A view laid out for export, as one picture of bounded size or as pages, and what frames it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from datetime import date

from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QColor, QFont, QFontInfo, QGuiApplication, QPainter

from tropigui.plan.time.date_text import date_words
from tropigui.schedule.explain.summary import headline_parts, lateness_words, least_late_notice
from tropigui.schedule.schedule import Schedule
from tropigui.support.translation import tr, tr_n
from tropigui.ui.printing.choices import PageSetup
from tropigui.ui.sheet.chart.model.style import Face, Style, one_line
from tropigui.ui.sheet.chart.paint.bars import Sign
from tropigui.ui.sheet.chart.paint.legend import paint_sign, sign_width
from tropigui.ui.theme import LIGHT
from tropigui.ui.widgets.text import wrapped

_EM = 12
_GAP = 6
_LONGEST_TITLE = 200


class Drawing(ABC):
    """A view laid out for export, with its title, answer and legend, and page numbers.

    Either `natural_size` or `page_count` lays it out, and comes before `paint`.
    """

    def __init__(self, schedule: Schedule, setup: PageSetup | None) -> None:
        """Without a `setup` it is one picture."""
        font = QFont(QFontInfo(QGuiApplication.font()).family())  # Files need its real name.
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)  # It will be scaled.
        font.setPixelSize(_EM)
        self.style, self.schedule, self.setup = Style(LIGHT, font, on_paper=True), schedule, setup
        title = (setup and setup.title) or schedule.plan.name
        self.title = one_line(title, _LONGEST_TITLE) + "…" * (len(title) > _LONGEST_TITLE)
        self.signs: list[Sign] = []
        self.brief: str | None = None
        """On a crew's page, what it covers. It stands in for the planner's answer."""
        self.remarks: list[str] = []
        """What the reader must know of the picture, such as that it leaves tasks out."""
        self.risk_lines: list[str] = []
        """How sure the finish is, and then what lies behind that."""
        self.notes: list[str] = []
        """For the user: what the pages painted so far could not hold."""
        self._headline = headline_parts(schedule)

    @abstractmethod
    def natural_size(self, tallest: float) -> QSizeF:
        """The size at which one picture shows everything well."""

    @abstractmethod
    def page_count(self, size: QSizeF) -> int: ...

    @abstractmethod
    def paint_view(self, painter: QPainter, room: QRectF, page: int) -> None: ...

    def paint(self, painter: QPainter, area: QRectF, page: int = 0, pages: int = 1) -> None:
        y, style = area.top(), self.style
        for face, ink, text in self._heading(area.width()):
            face.draw(painter, ink, area.left(), y + _leading(face) / 2, text)
            y += _leading(face)
        room = QRectF(area.left(), y + _GAP, area.width(), self.room_in(area.size()).height())
        self.paint_view(painter, room, page)
        y = room.bottom() + _GAP + style.tier / 2
        for line, x, sign in self._legend(area.width()):
            paint_sign(painter, sign, style, area.left() + x, round(y + line * style.tier))
        if self.setup:
            y, face = area.bottom() - style.tier / 2, style.small
            printed = tr("Printed {when}")
            face.draw(
                painter, LIGHT.quiet, area.left(), y, printed.format(when=date_words(date.today()))
            )
            number = tr("Page {page} of {pages}", page=page + 1, pages=pages)
            face.draw(painter, LIGHT.quiet, area.right() - face.width(number), y, number)

    def frame_height(self, width: float) -> float:
        legend = max((line + 1 for line, _, _ in self._legend(width)), default=0)
        heading = sum(_leading(face) for face, _, _ in self._heading(width))
        return heading + 2 * _GAP + self.style.tier * (legend + bool(self.setup))

    def room_in(self, size: QSizeF) -> QSizeF:
        return QSizeF(size.width(), max(size.height() - self.frame_height(size.width()), 1))

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def note_dense_links(self) -> None:
        self.note(tr("Links too dense to follow were left out."))

    def remark_on_filter(self, shown: int, words: str) -> None:
        text = tr_n(
            "{shown:,} of {count:,} task",
            "{shown:,} of {count:,} tasks",
            len(self.schedule.plan.tasks),
            shown=shown,
        )
        self.remarks.append(f"{text}: {words}" if words else text)

    def _heading(self, width: float) -> Iterator[tuple[Face, QColor, str]]:
        style, parts = self.style, [(self.style.title, LIGHT.text, self.title)]
        if self.brief is not None:
            parts.append((style.bold, LIGHT.text, self.brief))
            if self.schedule.optimum.missed:
                parts.append((style.plain, LIGHT.conflict, f"{lateness_words(self.schedule)}."))
        elif self.schedule.optimum.missed:
            late = f"{self._headline[-1]}. {least_late_notice(self.schedule.plan)}"
            parts.append((style.bold, LIGHT.conflict, late))
            parts += [(style.plain, LIGHT.text, f"{part}.") for part in self._headline[:-1]]
        else:
            parts.append((style.plain, LIGHT.text, ". ".join(self._headline) + "."))
        parts += [(style.bold, LIGHT.text, line) for line in self.risk_lines[:1]]
        parts += [(style.small, LIGHT.text, line) for line in self.risk_lines[1:]]
        parts.append((style.plain, LIGHT.quiet, "   ·   ".join(self.remarks)))
        for face, ink, text in parts:
            for line in wrapped(face.font, one_line(text, None), width) if text else ():
                yield face, ink, line

    def _legend(self, width: float) -> Iterator[tuple[int, float, Sign]]:
        """Each sign with its line and its place in that."""
        line, x = 0, 0.0
        for sign in self.signs:
            if x and x + sign_width(sign, self.style) > width:
                line, x = line + 1, 0
            yield line, x, sign
            x += sign_width(sign, self.style)


def _leading(face: Face) -> int:
    return face.font.pixelSize() + 5
