"""What a plan under way adds to the bars: the work done, pauses, and the baseline."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from tropigui.plan import completion
from tropigui.plan.edits import baselines
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT
from tropigui.support.translation import tr
from tropigui.ui.sheet.chart.model.chart import Chart
from tropigui.ui.sheet.chart.model.style import Style, one_line
from tropigui.ui.sheet.chart.paint import glyphs, shapes
from tropigui.ui.sheet.chart.paint.bars import BarLayer, BarPainter, Sign

DONE_SHADE = QColor(0, 0, 0, 125)
"""Over a bar of any colour."""

_LONGEST_NAME = 24


class DoneLayer(BarLayer):
    def paint_over(self, bars: BarPainter) -> None:
        chart, frame, timeline = bars.chart, bars.frame, bars.chart.timeline
        if not timeline.has_facts:
            return
        started = timeline.started[bars.rows]
        rows, y = bars.rows[started], bars.y[started]
        done_until, resumes = _done_and_resumed(chart, rows)
        is_diamond = chart.is_milestone(rows) & frame.detailed
        some = (done_until > chart.bars.begin[rows]) & ~is_diamond
        bars.fill(
            DONE_SHADE, chart.bars.begin[rows[some]], done_until[some], y[some], frame.bar_height
        )
        pauses = (resumes > done_until) & ~is_diamond
        bars.fill(
            bars.style.range, done_until[pauses], resumes[pauses], y[pauses], frame.bar_height
        )
        if frame.detailed:
            left, right = frame.x(done_until[pauses]), frame.x(resumes[pauses])
            _paint_dots(bars.painter, bars.style, left, right, y[pauses])
            come = is_diamond & timeline.finished[rows]
            x = (frame.x(chart.bars.begin[rows[come]]) + frame.x(chart.bars.end[rows[come]])) / 2
            shapes.stamp(bars.painter, glyphs.diamond(frame.diamond_radius), DONE_SHADE, x, y[come])
            self._paint_phase_shares(bars)

    def signs(self, chart: Chart, style: Style) -> Iterator[Sign]:
        if (timeline := chart.timeline).has_facts:
            yield Sign(tr("Done"), partial(_done_sign, style))
            under_way = np.flatnonzero(timeline.started & ~timeline.finished)
            if np.less(*_done_and_resumed(chart, under_way)).any():
                title = tr("Pause")
                yield Sign(title, partial(_pause_sign, style))

    def details(self, chart: Chart, row: int) -> Iterator[str]:
        timeline = chart.timeline
        if timeline.started[row] and not timeline.finished[row]:
            phrase = tr("{percents}% complete, with {length} to go from {other_length}")
            resumes = timeline.work_spans(chart.schedule.times[[row]], np.array([row])).begin
            yield phrase.format(
                percents=completion.percents(timeline.share_done[row]),
                length=chart.plan.units.words(timeline.length(int(timeline.work[row]), row)),
                other_length=timeline.words(int(resumes[0])),
            )

    def _paint_phase_shares(self, bars: BarPainter) -> None:
        """A strip inside each phase's bracket."""
        chart, frame = bars.chart, bars.frame
        is_phase = bars.summaries < len(chart.plan.phases)
        phases, y = bars.summaries[is_phase], bars.summary_y[is_phase]
        if len(phases):
            shares = completion.phase_shares_done(chart.timeline)[phases]
            begin, end = (chart.timeline.ticks(ends[phases]) for ends in chart.schedule.phase_bars)
            until = chart.timeline.position(begin + ((end - begin) * shares).astype(np.int64), True)
            first, some, height = (
                chart.schedule.phase_bars.begin[phases],
                shares > 0,
                frame.bar_height,
            )
            color = bars.style.colors.accent
            bars.fill(color, first[some], until[some], y[some] + height // 6, height // 3)


class BaselineLayer(BarLayer):
    def paint_under(self, bars: BarPainter) -> None:
        chart, frame, color = bars.chart, bars.frame, bars.style.colors.quiet
        if not chart.plan.baselines:
            return
        is_phase = bars.summaries < len(chart.plan.phases)
        ends = np.append(bars.rows, ~bars.summaries[is_phase])
        begin, end = (each[ends] for each in chart.baseline_bars)
        y = np.append(bars.y, bars.summary_y[is_phase])[begin != ABSENT]
        begin, end = begin[begin != ABSENT], end[begin != ABSENT]
        if not frame.detailed:
            bars.fill(color, begin, end, y, frame.bar_height)
            return
        y, lasts = y + frame.bar_height / 2 + 2.5, end > begin
        bars.fill(color, begin[lasts], end[lasts], y[lasts], 3)
        shapes.stamp(bars.painter, glyphs.diamond(3.5), color, frame.x(begin[~lasts]), y[~lasts])

    def signs(self, chart: Chart, style: Style) -> Iterator[Sign]:
        if chart.plan.baselines:
            title = one_line(baselines.title(chart.plan))[:_LONGEST_NAME]
            yield Sign(title, partial(_baseline_sign, style))

    def details(self, chart: Chart, row: int) -> Iterator[str]:
        if not chart.plan.baselines:
            return
        name, (begin, end) = baselines.title(chart.plan), (x[row] for x in chart.baseline_bars)
        if begin == ABSENT:
            yield tr("Not in {name}", name=name)
            return
        words = chart.timeline.words
        yield tr(
            "In {name}: {length} to {other_length}",
            name=name,
            length=words(begin),
            other_length=words(end),
        )
        if late := int(chart.schedule.finish[row] - chart.timeline.ticks(end)):
            later = tr("Finishes {length} later than that")
            sooner = tr("Finishes {length} sooner than that")
            yield (later if late > 0 else sooner).format(length=chart.plan.units.words(abs(late)))


def _done_and_resumed(chart: Chart, rows: Ints) -> tuple[Ints, Ints]:
    """For started tasks, where the part done ends and the rest begins. Time off is no pause."""
    timeline, times = chart.timeline, chart.schedule.times[rows]
    begin, end = (ends[rows] for ends in chart.bars)
    done = timeline.times_at(begin, rows) + timeline.done[rows]
    resumes = timeline.work_spans(times, rows).begin.clip(begin, end)
    resumes = np.where(timeline.finished[rows], end, resumes)
    pauses = (done < times) & ~timeline.finished[rows]
    until = timeline.own_position(done, rows, True).clip(begin, resumes)
    return np.where(pauses, until, resumes), resumes


def _paint_dots(
    painter: QPainter, style: Style, left: ArrayLike, right: ArrayLike, y: ArrayLike
) -> None:
    stroke = shapes.pen(style.colors.accent, 2, Qt.PenStyle.DotLine)
    shapes.draw_lines(painter, stroke, left, y, right, y)


def _done_sign(style: Style, painter: QPainter, box: QRectF) -> None:
    glyphs.bar(painter, box, style.colors.accent)
    painter.fillRect(box, DONE_SHADE)


def _pause_sign(style: Style, painter: QPainter, box: QRectF) -> None:
    painter.fillRect(box, style.range)
    _paint_dots(painter, style, box.left(), box.right(), box.center().y())


def _baseline_sign(style: Style, painter: QPainter, box: QRectF) -> None:
    painter.fillRect(box.adjusted(0, 4, 0, -3), style.colors.quiet)
