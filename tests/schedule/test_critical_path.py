"""Total float, against linear programs and against MPXJ's scheduler."""

import numpy as np
import pytest
from scipy.optimize import linprog

import tropigui
from tests.formats.planners.files import exported, schedule_of
from tests.formats.planners.test_mpxj import network, viewed
from tests.oracle import Program, random_record
from tests.plans import DAY, link, make, task
from tests.seeds import seeds


def extreme(program, box, sign):
    """The least (+1) or greatest (-1) starts under the links, within these bounds."""
    count = len(box)
    cost = np.r_[np.full(count, sign), np.zeros(program.size - count)]
    free = [(None, None)] * (program.size - count)
    found = linprog(cost, program.matrix, program._limits, bounds=[*box, *free])
    return found.x[:count] if found.status == 0 else None


@pytest.mark.parametrize("seed", seeds(150))
def test_total_float_is_the_greatest_schedule_less_the_least_under_any_goal(seed):
    record = random_record(seed)
    program = Program(record)
    windows = program.box[: len(record["tasks"])]
    early = extreme(program, [(low, None) for low, _ in windows], 1)
    answer = tropigui.solve(tropigui.Plan(**record), allow_late=True).to_dict()
    assert (early is None) == ("tasks" not in answer)
    if early is not None:
        last = (early + program.duration).max() - program.duration
        upper = np.minimum([high for _, high in windows], last)
        floats = extreme(program, [(None, high) for high in upper], -1) - early
        assert [x["total_float"] for x in answer["tasks"]] == pytest.approx(floats, abs=1e-6)
        assert [x["on_critical_path"] for x in answer["tasks"]] == list(floats < 1e-6)


def test_total_float_is_mpxjs_total_slack(tmp_path):
    schedules = {}
    for seed in seeds(30):
        tasks, links = network(seed, longer=0)
        plan = make(
            [task(str(k), days) for k, (days, _) in enumerate(tasks, 1)],
            [link(str(a), str(b), lag, type="FS") for a, b, _, lag in links],
            objective="finish",
            calendar={"start": "2027-03-01"},
        )
        schedules[f"{seed}.xml"] = schedule_of(plan)
    answers = viewed(tmp_path, {name: exported(x)[0] for name, x in schedules.items()})
    for name, schedule in schedules.items():
        slacks = [answers[name]["slack"][k] for k in schedule.plan.tasks.id]
        assert slacks == list(schedule.optimum.total_floats / DAY), name
