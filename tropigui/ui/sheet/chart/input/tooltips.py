"""What hovering over a task, a link or a phase says, in plain text."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QCoreApplication

from tropigui.plan.timeline import point_words
from tropigui.schedule import sentences
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.ui.document import fields
from tropigui.ui.sheet.chart.model.chart import Chart
from tropigui.ui.sheet.chart.model.style import one_line
from tropigui.ui.sheet.chart.paint.bars import BarLayer


def task_details(chart: Chart, row: int, layers: tuple[BarLayer, ...]) -> str:
    lines = [
        one_line(chart.plan.tasks.label(row)),
        *_times(chart, row),
        *map(one_line, fields.stated_lines(chart.plan, row)),
    ]
    lines += _standing(chart, row)
    for layer in layers:
        lines += map(one_line, layer.details(chart, row))
    return "\n".join(lines)


def link_details(chart: Chart, link: int) -> str:
    said = sentences.link_limits(chart.plan, link, (chart.timeline, chart.bars))
    return "\n".join([fields.link_type_title(chart.plan.links.type[link]), *said])


def summary_details(chart: Chart, summary: int) -> str:
    count = len(chart.summary_tasks(summary))
    begin, end = (chart.timeline.words(ends[summary]) for ends in chart.summary_bars)
    text = QCoreApplication.translate("Gantt", "{}\nTasks: {:,}\nFrom {} to {}")
    return text.format(one_line(chart.rows.title(chart.plan, ~summary)), count, begin, end)


def _times(chart: Chart, row: int) -> Iterator[str]:
    plan, optimum = chart.plan, chart.schedule.optimum
    begin, end = (chart.timeline.words(ends[row]) for ends in chart.bars)
    if duration := int(plan.tasks.duration[row]):
        text = QCoreApplication.translate("Gantt", "Start: {}\nFinish: {}\nDuration: {}")
        yield text.format(begin, end, plan.units.words(duration))
    else:
        yield QCoreApplication.translate("Gantt", "Milestone: {}").format(begin)
    starts = np.array([optimum.earliest[row], optimum.latest[row]])
    if slack := chart.timeline.length(int(optimum.floats[row]), row):
        ends = (
            chart.timeline.words(at) for at in chart.timeline.spans(starts, np.full(2, row)).begin
        )
        yield QCoreApplication.translate("Gantt", "Optimal starts: {} to {}").format(*ends)
    objective = OBJECTIVES[plan.objective].wording().title
    text = QCoreApplication.translate("Gantt", "Float for “{}”: {}")
    yield text.format(objective, plan.units.words(slack))


def _standing(chart: Chart, row: int) -> Iterator[str]:
    holds = chart.schedule.holds
    if chart.room.critical[row]:
        yield QCoreApplication.translate("Gantt", "Critical: it has no float")
    if chart.room.chain and chart.room.chain.ends[row]:
        yield QCoreApplication.translate("Gantt", "On the θ chain, which forces θ")
    if row in holds.active:
        yield QCoreApplication.translate("Gantt", "Held. Double-click to release it.")
    elif row in holds.suspended:
        text = QCoreApplication.translate(
            "Gantt", "Its hold at {} is suspended. Double-click to release it."
        )
        yield text.format(point_words(chart.plan, int(chart.plan.tasks.held[row])))
