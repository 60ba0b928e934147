"""A simulation as the JSON object that `tropigui simulate --json` prints."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from tropigui.analysis.risk.drivers import Driver
from tropigui.analysis.risk.outlook import Outlook
from tropigui.analysis.risk.sentences import risk_title
from tropigui.formats.result_json import records, times
from tropigui.schedule.objectives import sync_groups


def outlook_dict(outlook: Outlook, drivers: Sequence[Driver]) -> dict[str, Any]:
    schedule, plan, timeline = outlook.schedule, outlook.schedule.plan, outlook.schedule.timeline
    mean = round(float(timeline.instant_ticks(outlook.finish).mean()))
    finish = {"mean": [timeline.position(mean, True)]} | {
        f"p{k}": [timeline.instant_position(outlook.percentile(k / 100), True)]
        for k in (10, 50, 80, 90)
    }
    tasks = {"id": plan.tasks.id.tolist(), "criticality": outlook.criticality.tolist()}
    names = sync_groups(plan)[0]
    together = outlook.together if len(outlook.together) else np.full(len(names), None)
    return {
        "runs": outlook.runs,
        "unit": plan.units.unit,
        "finish": records(times(schedule, **finish))[0],
        "on_time": outlook.on_time,
        "conflict": outlook.conflict,
        "tasks": records(tasks | times(schedule, p80=outlook.p80)),
        "groups": records({"name": names, "together": together.tolist()}),
        "drivers": [
            (
                {"risk": risk_title(plan, x.number)}
                if x.is_risk
                else {"task": plan.tasks.id[x.number]}
            )
            | {"gain": plan.units.number(x.gain)}
            for x in drivers
        ],
        "breaks": [{"link": row, "share": share} for row, share in outlook.breaks.items()],
    }
