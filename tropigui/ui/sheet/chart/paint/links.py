"""Which links are worth drawing, and their routes from bar end to bar end."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter

from tropigui.plan.model.columns import Floats
from tropigui.plan.model.link_type import enters_finish, leaves_finish
from tropigui.plan.time.kinds import Ints
from tropigui.ui.sheet.chart.model.chart import Chart
from tropigui.ui.sheet.chart.model.frame import ChartFrame
from tropigui.ui.sheet.chart.paint import shapes
from tropigui.ui.theme import Colors, blend

_STUB = 8
_ARROW = 5
_LANDING = 4
_ALWAYS_READABLE = 60
_READABLE_A_LINE = 4
_MOST_MARKED = 400
_NEAR = 3


@dataclass(frozen=True)
class Layer:
    links: Ints
    color: QColor
    width: float


def link_layers(chart: Chart, frame: ChartFrame, colors: Colors) -> tuple[list[Layer], int]:
    """The links to draw, from the bottom up, and how many with an end in view are left out."""
    marks, links = chart.marks, chart.plan.links
    lines = frame.lines_in_view(len(chart.rows))
    plain, touching = _readable(chart, frame, lines)
    is_turn = (links.resource[plain] != "") & ~links.ignored[plain]
    turns, plain = plain[is_turn], plain[~is_turn]
    layers = [
        Layer(turns, colors.outline, 1),
        Layer(plain[links.ignored[plain]], blend(colors.quiet, colors.canvas, 0.3), 1),
        Layer(plain[~links.ignored[plain]], colors.outline, 1),
    ]
    if len(lines):
        room, leads = chart.room, chart.room.chain_leads
        paths = [Layer(room.critical_links, colors.critical, 1)] if frame.detailed else []
        if room.chain:
            chain = Layer(room.chain.links, colors.theta, 1 + (leads and frame.detailed))
            paths.insert(len(paths) if leads else 0, chain)
        for path in paths:
            own = _crossing(chart, path.links, lines)
            own = own[(links.resource[own] == "") | chart.look.shows_levelling]
            layers.append(replace(path, links=own[:_MOST_MARKED]))
    if marks.selected and len(touching):
        chosen = marks.selected.ends
        own = touching[chosen[links.source[touching]] | chosen[links.target[touching]]]
        layers.append(Layer(own[:_MOST_MARKED], colors.text, 1))
    for mark, color in (
        (marks.conflicting, colors.conflict),
        (marks.highlighted, colors.highlight),
        (marks.selected, colors.accent),
    ):
        if mark and len(lines):
            crossing = _crossing(chart, mark.links, lines)
            layers.append(Layer(crossing[:_MOST_MARKED], color, 2 if frame.detailed else 1))
    drawn = np.zeros(len(links), bool)
    drawn[np.concatenate([layer.links for layer in layers])] = True
    total = len(touching) if frame.detailed else len(links)
    left_out = total - np.count_nonzero(drawn[touching] if frame.detailed else drawn)
    return [layer for layer in layers if len(layer.links)], int(left_out)


def routes(chart: Chart, frame: ChartFrame, chosen: Ints) -> tuple[Floats, Floats]:
    """The x and the y of each route's six corners, in arrays of 6 rows."""
    links = chart.plan.links
    source, target, kind = links.source[chosen], links.target[chosen], links.type[chosen]
    out, back = np.where(leaves_finish(kind), 1, -1), np.where(enters_finish(kind), 1, -1)
    x0, x5 = _bar_end(chart, frame, source, out), _bar_end(chart, frame, target, back)
    y0, y5 = map(frame.y, chart.rows.link_lines(source, target))
    stub = _STUB if frame.detailed else 0
    x1, x4 = x0 + out * (stub - 3 * frame.detailed), x5 + back * stub
    # One upright will do if it can lie outside both ends; otherwise cross between two lines.
    is_same_side, lies_further = out == back, (x4 - x1) * out > 0
    direct = (is_same_side | ((x4 - x0) * out >= 0)) & (source != target)
    upright = np.where(is_same_side == lies_further, x4, x1)
    x1, x4 = np.where(direct, upright, x1), np.where(direct, upright, x4)
    between = np.where(direct, y5, y5 + np.where(y0 > y5, 1, -1) * (frame.row_height // 2))
    x, y = np.array([x0, x1, x1, x4, x4, x5]), np.array([y0, y0, between, between, y5, y5])
    # A bar that starts as another finishes is entered from above or below, with no detour.
    is_diamond = chart.is_milestone(target)
    landing = x5 + np.where(is_diamond, frame.diamond_radius, _LANDING)
    drops = (out > back) & ~direct & (landing + frame.diamond_radius >= x0) & (y0 != y5)
    if frame.detailed and drops.any():
        x[1:, drops] = landing[drops]
        y[2:, drops] = (y5 + np.sign(y0 - y5) * (frame.bar_height / 2 + is_diamond))[drops]
    return x, y


def paint_links(painter: QPainter, chart: Chart, frame: ChartFrame, layers: list[Layer]) -> None:
    for layer in layers:
        x, y = routes(chart, frame, layer.links)
        width, half = layer.width, layer.width // 2
        # Each stretch is level or upright, so an arrow comes from one of four sides.
        from_x = np.sign(x[-2] - x[-1])
        from_y = np.where(from_x == 0, np.sign(y[0] - y[-1]), 0)
        tips = x[-1] + width % 2 / 2 * (from_x == 0), y[-1] + width % 2 / 2 * (from_x != 0)
        if frame.detailed:
            x[-1] += 2 * from_x
            y[2:] += 2 * from_y
        # Rectangles are far cheaper than wide pens.
        left, top = np.minimum(x[:-1], x[1:]).ravel(), np.minimum(y[:-1], y[1:]).ravel()
        across, down = np.abs(np.diff(x, axis=0)).ravel(), np.abs(np.diff(y, axis=0)).ravel()
        real = across + down > 0
        if (is_turn := chart.plan.links.resource[layer.links] != "").any():
            dashed, real = (real & np.tile(own, len(y) - 1) for own in (is_turn, ~is_turn))
            ends = np.array([left, top, left + across, top + down])[:, dashed]
            shapes.draw_lines(painter, shapes.pen(layer.color, width, Qt.PenStyle.DashLine), *ends)
        boxes = np.array([left - half, top - half, across + width, down + width])[:, real]
        shapes.fill_rects(painter, layer.color, *boxes)
        for dx, dy in ((1, 0), (-1, 0), (0, 1), (0, -1)) if frame.detailed else ():
            these, base, wing = (from_x == dx) & (from_y == dy), _ARROW + half, 3 + half
            wings = [(dx * base + dy * side, dy * base + dx * side) for side in (-wing, wing)]
            head = shapes.polygon((0, 0), *wings)
            shapes.stamp(painter, head, layer.color, tips[0][these], tips[1][these])


def link_at(chart: Chart, frame: ChartFrame, layers: list[Layer], point: QPointF) -> int | None:
    """The topmost of the drawn links that passes by `point`."""
    for layer in reversed(layers):
        x, y = routes(chart, frame, layer.links)
        off_x = np.abs(point.x() - (x[:-1] + x[1:]) / 2) - np.abs(np.diff(x, axis=0)) / 2
        off_y = np.abs(point.y() - (y[:-1] + y[1:]) / 2) - np.abs(np.diff(y, axis=0)) / 2
        distance = np.maximum(off_x, off_y).min(axis=0)
        if distance.min() <= _NEAR:
            return int(layer.links[distance.argmin()])
    return None


def _readable(chart: Chart, frame: ChartFrame, lines: Ints) -> tuple[Ints, Ints]:
    """The links that the eye could follow, and all those that have an end in view."""
    none = np.empty(0, np.int64)
    if not frame.detailed:
        return none, none
    links, rows = chart.plan.links, chart.rows.row_at[lines]
    # An end counts 1 in view and 0 off it. One that has no line rules its link out.
    weight = np.where(chart.rows.end_lines < 0, np.int8(-2), np.int8(0))
    weight[rows[rows >= -len(chart.plan.phases)]] = 1
    ends = weight[links.source] + weight[links.target]
    touching = np.flatnonzero(ends > 0)
    if not chart.look.shows_levelling:
        touching = touching[links.resource[touching] == ""]
    most = max(_ALWAYS_READABLE, _READABLE_A_LINE * len(lines))
    candidates = (touching, touching[ends[touching] == 2], none)
    return next(each for each in candidates if len(each) <= most), touching


def _crossing(chart: Chart, chosen: Ints, lines: Ints) -> Ints:
    links = chart.plan.links
    ends = chart.rows.link_lines(links.source[chosen], links.target[chosen])
    upper, lower = np.minimum(*ends), np.maximum(*ends)
    crossing: Ints = chosen[(upper >= 0) & (upper <= lines[-1]) & (lower >= lines[0])]
    return crossing


def _bar_end(chart: Chart, frame: ChartFrame, rows: Ints, side: Ints) -> Floats:
    spans = chart.spans_of(rows)
    x = frame.x(np.where(side > 0, spans.end, spans.begin))
    is_diamond = chart.is_milestone(rows) & frame.detailed
    end: Floats = x + side * is_diamond * frame.diamond_radius
    return end
