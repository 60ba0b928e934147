"""What a printed chart says of the simulated runs: some sentences, and a band under the bars."""

from __future__ import annotations

from collections.abc import Iterator

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from tropigui.analysis.risk import sentences
from tropigui.analysis.risk.drivers import drivers_soon
from tropigui.analysis.risk.outlook import Outlook
from tropigui.plan.model.fields import ESTIMATES
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.units import local_decimal
from tropigui.support.cancellation import Progress
from tropigui.support.translation import tr, tr_n
from tropigui.ui.sheet.chart.model.frame import ChartFrame
from tropigui.ui.sheet.chart.model.style import Style
from tropigui.ui.sheet.chart.paint.painter import clipped
from tropigui.ui.views.risk import findings
from tropigui.ui.views.risk.distribution import Distribution

BAND_LINES = 5.5
_MOST_OF_A_KIND = 3


def risk_lines(outlook: Outlook, progress: Progress) -> list[str]:
    """Return the answer, and then a paragraph for each kind of finding."""
    drivers = drivers_soon(outlook, progress)[:_MOST_OF_A_KIND]
    kinds = (
        findings.driver_findings(outlook, drivers),
        findings.break_findings(outlook, _MOST_OF_A_KIND),
        findings.group_findings(outlook, _MOST_OF_A_KIND),
    )
    gains, *others = (" ".join(f"{x.text}." for x in kind) for kind in kinds)
    return [
        f"{sentences.answer(outlook)}.",
        tr("What matters most to that date: {gains}", gains=gains) if gains else "",
        " ".join(filter(None, others)),
        " ".join(_assumptions(outlook.schedule.plan)),
    ]


def _assumptions(plan: PlanData) -> Iterator[str]:
    has_estimates = any(map(plan.tasks.has, ESTIMATES))
    if has_estimates:
        yield tr("In each simulated run, a task's duration is drawn from its estimates.")
    if plan.uncertainty:
        under, over = (local_decimal(100 * abs(round(x - 1, 6))) for x in plan.uncertainty)
        phrase = (
            tr("A task with none takes from {under}% less to {over}% more than planned.")
            if has_estimates
            else tr(
                "In each simulated run, a task takes from {under}% less to {over}% more than"
                " planned."
            )
        )
        yield phrase.format(under=under, over=over)
    for number in range(min(len(plan.risks), _MOST_OF_A_KIND)):
        yield f"{sentences.risk_words(plan, number)}."
    if (more := len(plan.risks) - _MOST_OF_A_KIND) > 0:
        yield tr_n("There is {count} more risk.", "There are {count} more risks.", more)
    yield tr("Criticality is the share of the runs in which a task drives the finish.")


def paint_band(
    painter: QPainter, runs: Distribution, frame: ChartFrame, style: Style, deadline: int
) -> None:
    """Paint the distribution in `frame.plot`, and its caption in what lies to the left."""
    plot = frame.plot
    painter.fillRect(QRectF(0, plot.top(), plot.right(), 1), style.colors.outline)
    with clipped(painter, plot):
        runs.paint_plot(painter, frame, style, deadline)
    if plot.left():
        runs.paint_caption(painter, QRectF(0, plot.top(), plot.left(), plot.height()), style)
