"""The schedule that an import opens on, against the file's dates."""

from __future__ import annotations

import numpy as np

from tropigui.analysis.link_slack import LinkDemands
from tropigui.formats.importing.fidelity import Fidelity
from tropigui.formats.planners.convert.stored_dates import Stored
from tropigui.plan.model.columns import Texts
from tropigui.plan.model.outline import by_end, gathered
from tropigui.plan.time.clocks import ALWAYS
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import DAY
from tropigui.plan.timeline import Spans
from tropigui.schedule.schedule import Schedule
from tropigui.support.errors import quoted
from tropigui.support.translation import tr


def compared(schedule: Schedule, stored: Stored) -> Fidelity | None:
    """Compare a schedule with the file's stored dates, or return None if it stores none."""
    tasks, new, is_dated = schedule.plan.tasks, schedule.bars, stored.is_dated
    if not is_dated.any():
        return None
    old = Spans(stored.start, stored.finish)
    is_moved = is_dated & (_days(old) != _days(new)).any(axis=0)
    rows = np.flatnonzero(is_moved)
    return Fidelity(
        int(is_dated.sum()),
        int(old.end[is_dated].max()),
        int(new.end[is_dated].max()),
        tasks.key[rows],
        tasks.labels()[rows],
        Spans(old.begin[rows], old.end[rows]),
        Spans(new.begin[rows], new.end[rows]),
        _causes(schedule, old, is_moved) if len(rows) else tasks.name[rows],
    )


def _days(spans: Spans) -> Ints:
    """The first and last day. A finish at midnight ends the day before."""
    return np.array([spans.begin // DAY, np.maximum(spans.begin, spans.end - 1) // DAY])


def _causes(schedule: Schedule, old: Spans, is_moved: Flags) -> Texts:
    plan, timeline, new = schedule.plan, schedule.timeline, schedule.bars
    rows = np.flatnonzero(is_moved)

    def worked(walls: Ints) -> Ints:
        if not timeline.clocks:
            return timeline.ticks(walls[rows])
        named = timeline.clocks_named(plan.tasks.calendar[rows])
        clock = np.where(timeline.duration[rows] > 0, timeline.clock[rows], named)
        return timeline.clocks.worked(clock, walls[rows])

    later = [worked(a) - worked(b) for a, b in zip(new, old, strict=True)]
    is_same = (later[0] == 0) & (later[1] == 0)
    ends_at_opening = (worked(old.end + 1) > worked(old.end)) & (old.begin == new.begin)[rows]
    causes = np.select(
        [
            is_same & (timeline.duration[rows] == 0),
            is_same & ends_at_opening,
            is_same & (timeline.clock[rows] != ALWAYS),
            (later[0] == 0) | timeline.started[rows],
            later[0] > 0,
        ],
        [
            tr("a milestone shows on the other side of a break, with no working time between"),
            tr("it is stored to finish as a day's work begins, with no working time between"),
            tr("a stored date lies in time off on its calendar"),
            tr("its work does not fit between the stored dates"),
            tr("a constraint, the status date or a link into its phase holds it back"),
        ],
        tr("nothing holds it at the stored date"),
    ).astype(object)

    links, demands = plan.links, LinkDemands(timeline, schedule.times)
    driving = np.flatnonzero(~links.ignored & (links.target >= 0))
    driving = driving[demands.asked[driving] == schedule.times[links.target[driving]]]
    driver = dict(zip(links.target[driving].tolist(), links.source[driving].tolist(), strict=True))
    labels = by_end(plan.tasks.labels(), plan.phases.labels())
    has_moved = by_end(is_moved, gathered(plan, is_moved, np.logical_or, False))
    for k, row in enumerate(rows.tolist()):
        if later[1][k] and (source := driver.get(row)) is not None:
            causes[k] = (
                tr("it follows {labels}, which moved", labels=quoted(labels[source]))
                if has_moved[source]
                else tr(
                    "its link from {labels} does not allow the stored dates, so the file was"
                    " probably not scheduled after its last edit",
                    labels=quoted(labels[source]),
                )
            )
    return causes
