"""Memory after a long day's edits of a large plan, and after New. Only Linux reports it."""

import random
import re
import time
from contextlib import suppress
from pathlib import Path

from tests.benchmarks.timing import seconds
from tests.plans import long_plan
from tests.running import open_window, settle, wait_while
from tropigui.plan import edits
from tropigui.plan.model.plan_data import PlanData

EDITS = 2000


def megabytes(field):
    with suppress(OSError):
        kilobytes = re.search(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[1]
        return f"{int(kilobytes) / 1024:.0f} MB"
    return "unknown"


def edited(plan, dice):
    row, day = dice.randrange(len(plan.tasks)), plan.units.ticks
    return dice.choice(
        [
            lambda: edits.set_task_values(plan, row, name=str(dice.random())),
            lambda: edits.set_task_values(plan, row, duration=dice.randrange(10, 20) * day),
            lambda: edits.set_link_values(plan, row, lag=plan.links.lag[row] - day),
            lambda: edits.add_tasks(plan),
            lambda: edits.add_links(plan, row, row // 2, lag=-5000 * day),
            lambda: edits.remove(plan, [row]),
            lambda: edits.move_tasks(plan, [row], row // 2),
        ]
    )()


def rows():
    window, dice = open_window(long_plan(20_000)), random.Random(0)
    document, spent, first = window.document, 0, megabytes("VmRSS")
    for number in range(EDITS):
        spent += seconds(lambda: document.edit("Edit", edited(document.plan, dice)))
        if number % 20 == 0:
            settle(window)
    steps, peak = document.undo_stack.count(), megabytes("VmHWM")
    document.reset(PlanData())
    until = time.monotonic() + 2
    wait_while(lambda: time.monotonic() < until)
    memory = f"{steps} steps kept; memory {first}, at most {peak}, after New {megabytes('VmRSS')}"
    yield f"one of {EDITS:,} mixed edits, 20,000 tasks ({memory})", spent / EDITS, None, None
