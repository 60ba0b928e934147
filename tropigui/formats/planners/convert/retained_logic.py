"""P6's retained logic: work waits for what precedes a task that was finished out of sequence."""

from __future__ import annotations

import numpy as np

from tropigui.formats.planners.convert.stored_dates import Stored
from tropigui.formats.planners.model import onward
from tropigui.plan.model.fields import Links
from tropigui.plan.model.link_type import LinkType
from tropigui.support.limits import MAX_LINKS, check_count
from tropigui.support.translation import tr


def bridging_links(links: Links, stored: Stored) -> Links:
    """Make links from each unfinished task, past finished successors, to the next unfinished."""
    is_passed = stored.finished & stored.retains_logic
    between_tasks = np.flatnonzero(~links.at_phase)
    source, target = links.source[between_tasks], links.target[between_tasks]
    entering = between_tasks[~stored.finished[source] & is_passed[target]]
    leaving: dict[int, list[int]] = {}
    for link in between_tasks[is_passed[source]].tolist() if len(entering) else ():
        leaving.setdefault(int(links.source[link]), []).append(link)

    known = set(zip(source.tolist(), target.tolist(), strict=True)) if leaving else set()
    pairs, steps = [], 0
    for first in entering.tolist():
        for last in onward(links.target, leaving, int(links.target[first])):
            check_count(
                steps := steps + 1, MAX_LINKS, tr("links past tasks finished out of sequence")
            )
            ends = int(links.source[first]), int(links.target[last])
            if not stored.finished[ends[1]] and ends[0] != ends[1] and ends not in known:
                known.add(ends)
                pairs.append((first, last))
    firsts, lasts = (links.take(rows) for rows in np.array(pairs, np.int64).reshape(-1, 2).T)
    return Links.of(
        len(pairs),
        source=firsts.source,
        target=lasts.target,
        type=LinkType.FS * firsts.from_finish + LinkType.SF * lasts.to_finish,
        lag=firsts.lag,
        calendar=firsts.calendar,
    )
