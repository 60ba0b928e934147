"""The schedule sheet laid out for export: its columns beside its bars."""

from __future__ import annotations

import math
from dataclasses import replace
from itertools import count

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QPainter

from tropigui.analysis.cost_sentences import cost_sentence
from tropigui.analysis.look_ahead import working_in
from tropigui.analysis.risk.draws import has_uncertainty
from tropigui.analysis.risk.outlook import Outlook, simulate
from tropigui.columns.computed import RISK_COLUMNS
from tropigui.plan.model.use_table import has_crews
from tropigui.plan.time import points
from tropigui.plan.time.date_text import date_words
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import ABSENT
from tropigui.plan.timeline import point_words
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress
from tropigui.support.translation import tr, tr_n
from tropigui.ui.document.fields import decimal_mark
from tropigui.ui.document.rows.arrangement import Rows, arrange
from tropigui.ui.printing.choices import OnScreen, PageSetup
from tropigui.ui.printing.drawing import Drawing
from tropigui.ui.printing.load_lanes import LoadLanes
from tropigui.ui.printing.pagination import Pagination, paginate
from tropigui.ui.printing.printed_table import PrintedTable
from tropigui.ui.printing.risk_part import BAND_LINES, paint_band, risk_lines
from tropigui.ui.sheet.chart.model.chart import Chart, Room, coloring
from tropigui.ui.sheet.chart.model.frame import ChartFrame, fitted_span, plot_area, span_around
from tropigui.ui.sheet.chart.paint.legend import signs_of
from tropigui.ui.sheet.chart.paint.painter import paint_chart
from tropigui.ui.views.resources.usage import Usage
from tropigui.ui.views.risk.distribution import Distribution

_PLOT_WIDTH = 900
_LEAST_TABLE_SHARE, _MOST_TABLE_SHARE = 0.5, 0.6
"""Of a page's width: what the table may take to wrap less, and what it may take at all."""
_ZOOMS_FOR_ONE_PAGE = (1.3, 1.2, 1.1, 1, 0.9, 0.8)
_ZOOMS_TO_WRAP_LESS, _WORTH_SAVING = (0.9, 0.8), 0.9
_SMALL_PRINT, _LEAST_ZOOM = 0.65, 0.25
_TALLEST_ROW_EMS = 3
_NAMES_SHARE = 0.2
"""Of the width, for the names of lanes where there is no table."""


class GanttDrawing(Drawing):
    def __init__(
        self,
        schedule: Schedule,
        shown: OnScreen,
        setup: PageSetup | None,
        progress: Progress,
        usage: Usage | None = None,
    ) -> None:
        """Several drawings of one schedule may share its `usage`."""
        super().__init__(schedule, setup)
        self._shown, self._progress, self._zoom = shown, progress, 1.0
        self._across = 1 if not setup or setup.one_page else setup.pages_across
        self._tight_row = self.style.em + 3
        self._table: PrintedTable | None = None
        """None if the rows are too thin to name."""
        self._pagination = Pagination([[]], 1)
        self._chart: Chart | None = None
        self._runs: Distribution | None = None
        self._band = 0.0
        """The height of the distribution under the bars."""
        self._lanes: LoadLanes | None = None
        self.task_count = 0
        plan, dates = schedule.plan, setup and setup.dates
        if not len(plan.tasks):
            return
        passing = np.ones(len(plan.tasks), bool)
        if shown.rows.hidden_keys is not None:
            passing = ~np.isin(plan.tasks.key, shown.rows.hidden_keys)
            if shown.crew is None:
                self.remark_on_filter(int(passing.sum()), shown.filter_words)
        if dates:
            passing = self._within(dates, passing)
        self.task_count = int(passing.sum())
        if shown.crew is not None:
            tasks = tr_n("{count:,} task", "{count:,} tasks", self.task_count)
            self.brief = "; ".join(filter(None, (shown.filter_words, tasks)))
        if setup and setup.with_loads and has_crews(plan):
            self._lanes = LoadLanes(usage or Usage.of(schedule), passing, shown.crew, self.style)
        rows = arrange(plan, replace(shown.rows, hidden_keys=plan.tasks.key[~passing]))
        look, outlook = shown.look, self._simulated()
        colors = coloring(plan, look, outlook)
        self._chart = Chart(
            schedule, rows, Room(schedule), look=look, colors=colors, outlook=outlook
        )
        self._spaced = self._chart
        """With a blank line for each further line of an item, and for what a page leaves over."""
        self._span = dates or (
            span_around(self._chart, shown.stretch)
            if shown.stretch
            else fitted_span(self._chart, None if passing.all() else passing)
        )
        if folded := int((passing & (rows.line_of < 0)).sum()):
            text = tr("Tasks in folded rows: {folded:,}")
            self.remarks.append(text.format(folded=folded))
        if plan.status_date != ABSENT:
            text = tr("Status date: {when}")
            self.remarks.append(text.format(when=point_words(plan, plan.status_date)))
        # A hand-out without the column must not give the price away.
        if "cost" in shown.columns and (total := cost_sentence(schedule, decimal_mark())):
            self.remarks.append(total.rstrip("."))

    def natural_size(self, tallest: float) -> QSizeF:
        width, style = _PLOT_WIDTH + 0.0, self.style
        if not self._chart:
            return QSizeF(width, self.frame_height(width) + 1)
        self._list_signs(self._chart, width)
        room = tallest - self.frame_height(width) - style.head - self._band
        lines = len(self._chart.rows)
        if lines * style.least_named_row <= room:
            table = self._made_table(self._chart)
            needed = table.fit(table.most_width).tolist()
            if max(lines, sum(needed)) * style.least_named_row <= room:
                self._paginate(self._chart, needed, max(lines := sum(needed), 1))
                width += table.width()
            else:
                self._table = None
        else:
            self._table, self._spaced = None, self._chart
        height = min(max(lines, 1) * style.roomy_row, room)
        return QSizeF(width, self.frame_height(width) + style.head + height + self._band)

    def page_count(self, size: QSizeF) -> int:
        of_loads = len(self._lanes.pages) if self._lanes else 0
        return self._task_page_count(size) + of_loads * self._across

    def _task_page_count(self, size: QSizeF) -> int:
        """A small plan is enlarged, and one that nearly fits a page is made to."""
        if not (chart := self._chart):
            return 1
        self._list_signs(chart, size.width() * (self._across - _LEAST_TABLE_SHARE))
        room, one_page = self.room_in(size), bool(self.setup and self.setup.one_page)
        room.setHeight(max(room.height() - self._lanes_height, 1))
        if one_page and len(chart.rows) > self._capacity(room, _LEAST_ZOOM):
            return 1
        table = self._made_table(chart)
        largest = room.width() * _MOST_TABLE_SHARE / table.least_width
        zooms = [min(zoom, largest) for zoom in _ZOOMS_FOR_ONE_PAGE]
        while one_page and zooms[-1] > _LEAST_ZOOM:
            zooms.append(zooms[-1] * 0.95)

        def lines_at(zoom: float) -> list[int]:
            """The table takes its greater share if that saves enough lines."""
            self._progress(1)
            narrow, wide = (
                room.width() * x / zoom for x in (_LEAST_TABLE_SHARE, _MOST_TABLE_SHARE)
            )
            fewest, lines = table.fit(wide).sum(), table.fit(narrow)
            return list(
                (table.fit(wide) if fewest < _WORTH_SAVING * lines.sum() else lines).tolist()
            )

        def fits(zoom: float) -> bool:
            most = self._capacity(room, zoom)
            if len(chart.rows) > most:
                return False
            return sum(lines_at(zoom)) <= (min(most, sum(lines_at(1))) if zoom > 1 else most)

        if (zoom := next(filter(fits, zooms), None)) is None and one_page:
            self._table = None
            return 1
        self._zoom = zoom or min(largest, 1)
        for smaller in () if zoom else _ZOOMS_TO_WRAP_LESS:
            if sum(lines_at(smaller)) < _WORTH_SAVING * sum(lines_at(self._zoom)):
                self._zoom = smaller
        lines, capacity = lines_at(self._zoom), self._capacity(room, self._zoom)
        if zoom and lines:  # Its rows are tall, and may each hold more than a line of text.
            row = min(capacity * self._tight_row / sum(lines), _TALLEST_ROW_EMS * self.style.em)
            lines = [math.ceil((own * table.leading + 1) / row) for own in lines]
        self._paginate(chart, lines, capacity)
        if self._zoom < _SMALL_PRINT:
            text = tr("The print is at {zoom:.0%}. Larger paper or fewer columns would enlarge it.")
            self.note(text.format(zoom=self._zoom))
        return len(self._pagination.pages) * self._across

    def paint_view(self, painter: QPainter, room: QRectF, page: int) -> None:
        if not self._chart:
            return
        painter.save()
        painter.translate(room.topLeft())
        painter.scale(self._zoom, self._zoom)
        self._paint_page(painter, room.size() / self._zoom, *divmod(page, self._across))
        painter.restore()

    def _simulated(self) -> Outlook | None:
        """Simulate if the picture shows any of it. Only the Risk view's gives the odds away."""
        look, fields = self._shown.look, {*self._shown.columns}
        fields |= {look.color_by, look.label_by}
        is_shown = look.shows_risk or fields.intersection(RISK_COLUMNS)
        if not (is_shown and has_uncertainty(self.schedule.plan)):
            return None
        outlook = simulate(self.schedule, progress=self._progress)
        if look.shows_risk:
            self.risk_lines = risk_lines(outlook, self._progress)
            self._runs, self._band = Distribution(outlook), BAND_LINES * self.style.tier
        return outlook

    @property
    def _lanes_height(self) -> float:
        return self._lanes.height if self._lanes else 0

    def _within(self, dates: tuple[int, int], passing: Flags) -> Flags:
        inside = working_in(self.schedule, dates)
        timeline, (first, last) = self.schedule.timeline, dates
        if timeline.is_dated:
            ends = [date_words(points.datetime_of(wall).date()) for wall in (first, last - 1)]
        else:
            ends = [timeline.words(first), timeline.words(last)]
        self.remarks.append(tr("From {first} to {last}", first=ends[0], last=ends[1]))
        if outside := int((passing & ~inside).sum()):
            text = tr("Tasks outside these dates: {outside:,}")
            self.remarks.append(text.format(outside=outside))
        return passing & inside

    def _list_signs(self, chart: Chart, plot_width: float) -> None:
        plot = QRectF(0, 0, plot_width, 1)
        frame = ChartFrame(plot, plot, self._span[0], self._span[1], 0, self._tight_row)
        self.signs = list(signs_of(chart, frame, self.style, self._shown.layers))

    def _made_table(self, chart: Chart) -> PrintedTable:
        if not self._table:
            self._table = PrintedTable(chart, self._shown.columns, self.style, self._progress)
        return self._table

    def _capacity(self, room: QSizeF, zoom: float) -> int:
        return max(int((room.height() / zoom - self.style.head - self._band) // self._tight_row), 1)

    def _paginate(self, chart: Chart, lines: list[int], capacity: int) -> None:
        leads = (chart.rows.row_at < 0) & ~chart.rows.is_folded
        self._pagination = pages, size = paginate(lines, leads.tolist(), capacity)
        item_at = np.full(len(pages) * size, -1)
        for top, pieces in zip(count(0, size), pages):
            for piece in (piece for piece in pieces if not piece.lines.start):
                item_at[top + piece.top] = piece.item
        self._spaced = replace(chart, rows=_spaced_out(chart.rows, item_at))

    def _paint_page(self, painter: QPainter, size: QSizeF, down: int, across: int) -> None:
        chart, style, table = self._spaced, self.style, self._table
        names = size.width() * _NAMES_SHARE if self._lanes else 0
        lefts = [table.width(k > 0) if table else names for k in range(self._across)]
        lanes, beneath = self._lanes, self._lanes_height / self._zoom
        whole = QRectF(QPointF(), size).adjusted(lefts[across], 0, 0, -self._band - beneath)
        plot, (begin, end) = plot_area(whole, style), self._span
        edges = np.cumsum([0, *(size.width() - left for left in lefts)])
        span = (begin + (end - begin) * edges[across : across + 2] / edges[-1]).tolist()
        lines = self._pagination.lines_a_page if table else max(len(chart.rows), 1)
        height = plot.height() / lines
        if len(self._pagination.pages) == 1:
            height = min(height, _TALLEST_ROW_EMS * style.em)
        frame = ChartFrame(whole, plot, span[0], span[1], down * lines, height, chart.room.workday)
        if lanes and (page := down - len(self._pagination.pages)) >= 0:
            axis = replace(chart, rows=_spaced_out(chart.rows, np.empty(0, np.int64)))
            paint_chart(painter, axis, frame, style, None, ())
            lanes.paint_page(painter, frame, page)
        else:
            self._paint_tasks(painter, frame, down, across > 0)
        if self._runs:
            band = QRectF(plot.left(), plot.bottom(), plot.width(), self._band)
            paint_band(painter, self._runs, replace(frame, plot=band), style, chart.room.deadline)
        if lanes:
            area = QRectF(0, size.height() - beneath, size.width(), beneath)
            lanes.paint(painter, frame, area, lanes.beneath)
        painter.setPen(style.colors.outline)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(QRectF(0, 0, size.width() - 0.5, size.height()))

    def _paint_tasks(self, painter: QPainter, frame: ChartFrame, page: int, brief: bool) -> None:
        if self._table:
            self._paint_table(painter, self._table, frame, page, brief)
        else:
            self.note(
                tr("The rows are too many to name on one picture. A PDF in pages names them all.")
            )
        if paint_chart(painter, self._spaced, frame, self.style, None, self._shown.layers):
            self.note_dense_links()

    def _paint_table(
        self, painter: QPainter, table: PrintedTable, frame: ChartFrame, page: int, brief: bool
    ) -> None:
        """Each item's rule runs on under the chart, to lead the eye from a name to its bar."""
        plot, grid, height = frame.plot, self.style.colors.grid, frame.row_height
        table.paint_head(painter, QRectF(0, 0, plot.left(), plot.top()), brief)
        pieces = self._pagination.pages[page]
        middles = frame.y([frame.top_line + piece.top for piece in pieces]).tolist()
        for (item, lines, top), middle in zip(pieces, middles, strict=True):
            tall = (lines.stop - lines.start) * height
            box = QRectF(0, plot.top() + top * height, plot.left(), tall)
            part = lines if len(self._pagination.pages) > 1 else slice(None)
            table.paint_item(painter, item, part, box, middle, brief)
            painter.fillRect(QRectF(0, box.bottom() - 0.3, plot.right(), 0.6), grid)
        table.paint_rules(painter, QRectF(0, 0, plot.left(), plot.bottom()), brief)


def _spaced_out(rows: Rows, item_at: Ints) -> Rows:
    """These of the lines, with a blank one for each -1."""
    return replace(
        rows,
        row_at=np.append(rows.row_at, ABSENT)[item_at],
        key_at=np.append(rows.key_at, ABSENT)[item_at],
        depth_at=np.append(rows.depth_at, 0)[item_at],
        is_folded=np.append(rows.is_folded, False)[item_at],
    )
