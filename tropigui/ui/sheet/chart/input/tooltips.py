"""What hovering over a task, a link or a phase says, in plain text."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tropigui.plan.timeline import point_words
from tropigui.schedule import sentences
from tropigui.support.translation import tr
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
    if not chart.has_dates(summary):
        return ""
    count = len(chart.summary_tasks(summary))
    begin, end = (chart.timeline.words(ends[summary]) for ends in chart.summary_bars)
    text = tr("{rows}\nTasks: {count:,}\nFrom {begin} to {end}")
    return text.format(
        rows=one_line(chart.rows.title(chart.plan, ~summary)), count=count, begin=begin, end=end
    )


def _times(chart: Chart, row: int) -> Iterator[str]:
    plan, optimum = chart.plan, chart.schedule.optimum
    begin, end = (chart.timeline.words(ends[row]) for ends in chart.bars)
    if duration := int(plan.tasks.duration[row]):
        text = tr("Start: {begin}\nFinish: {end}\nDuration: {length}")
        yield text.format(begin=begin, end=end, length=plan.units.words(duration))
    else:
        yield tr("Milestone: {begin}", begin=begin)
    starts = np.array([optimum.earliest[row], optimum.latest[row]])
    if optimum.room[row]:
        first, last = (
            chart.timeline.words(at) for at in chart.timeline.spans(starts, np.full(2, row)).begin
        )
        yield tr("Optimal starts: {first} to {last}", first=first, last=last)
    if total_float := chart.texts.words(row, "total_float"):
        yield tr("Total float: {length}", length=total_float)
    if room := chart.texts.words(row, "room"):
        yield tr("Room: {length}", length=room)


def _standing(chart: Chart, row: int) -> Iterator[str]:
    holds = chart.schedule.holds
    if chart.room.critical[row]:
        yield tr("On the critical path")
    if chart.room.chain and chart.room.chain.ends[row]:
        yield tr("On the θ chain, which forces θ")
    if row in holds.active:
        yield tr("Held. Double-click to release it.")
    elif row in holds.suspended:
        text = tr("Its hold at {when} is suspended. Double-click to release it.")
        yield text.format(when=point_words(chart.plan, int(chart.plan.tasks.held[row])))
