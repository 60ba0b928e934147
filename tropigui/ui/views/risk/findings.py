"""What the runs say beyond the finish: what matters most, what breaks, and what stays together."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from tropigui.analysis.risk import sentences
from tropigui.analysis.risk.drivers import Driver
from tropigui.analysis.risk.outlook import Outlook
from tropigui.ui.document.selection import Selection


class Finding(NamedTuple):
    text: str
    subjects: dict[str, Selection]
    """What some names in the text stand for."""


def driver_findings(outlook: Outlook, drivers: Sequence[Driver]) -> list[Finding]:
    plan, found = outlook.schedule.plan, []
    for driver in drivers:
        if driver.is_risk:
            name, ids = (
                sentences.risk_title(plan, driver.number),
                set(plan.risks[driver.number].tasks),
            )
            tasks, phases = (x.key[[y in ids for y in x.id]] for x in (plan.tasks, plan.phases))
            subject = Selection(tasks, phases=phases)
        else:
            name, subject = plan.mention(driver.number), Selection.of(plan, driver.number)
        found.append(Finding(sentences.driver_words(plan, driver), {name: subject}))
    return found


def break_findings(outlook: Outlook, most: int) -> list[Finding]:
    plan = outlook.schedule.plan
    found = [Finding(sentences.conflict_words(outlook), {})] if outlook.conflict else []
    for row, share in islice(outlook.breaks.items(), most):
        names = map(plan.mention, (plan.links.source[row], plan.links.target[row]))
        subjects = dict.fromkeys(names, Selection.of(plan, link_rows=row))
        found.append(Finding(sentences.break_words(plan, row, share), subjects))
    return found


def group_findings(outlook: Outlook, most: int) -> list[Finding]:
    """Those groups that stay together least often."""
    plan, (names, group) = outlook.schedule.plan, outlook.schedule.optimum.groups
    return [
        Finding(
            sentences.together_words(names[k], outlook.together[k]),
            {names[k]: Selection.of(plan, np.flatnonzero(group == k))},
        )
        for k in np.argsort(outlook.together, kind="stable")[:most].tolist()
    ]
