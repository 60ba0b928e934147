"""MPXJ as an independent reader and scheduler. These tests need Java."""

import io
import json
import random
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from tests.formats.planners import files
from tests.formats.planners.files import Opened, exported, schedule_of
from tests.formats.planners.random_plans import random_plan, site_plan
from tropigui.formats.options import WriteOptions
from tropigui.formats.planners.msproject import mpp
from tropigui.formats.planners.msproject import read as mspdi
from tropigui.formats.planners.primavera import xer
from tropigui.formats.planners.primavera.writing import write as xer_writer
from tropigui.plan.edits.tasks import set_task_values
from tropigui.plan.model.link_type import LinkType
from tropigui.plan.time.calendar import period_text
from tropigui.plan.time.points import ABSENT, point_text
from tropigui.plan.time.units import HOUR
from tropigui.plan.timeline import EVERY
from tropigui.support.errors import PlanError


def viewed(folder, contents):
    """What MPXJ makes of each file, which is given by its name."""
    for name, data in contents.items():
        (folder / name).write_bytes(data.encode() if isinstance(data, str) else data)
    command = [sys.executable, Path(__file__).with_name("mpxj_view.py"), *contents]
    run = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, check=True, timeout=300)
    return dict(zip(contents, json.loads(run.stdout.splitlines()[-1]), strict=True))


def walls(dates, plan):
    return np.array([dates[x.strip()] for x in plan.tasks.id], "M8[ms]").astype(np.int64).T


def test_mpxj_reads_and_schedules_the_same_dates(tmp_path):
    schedules = {f"{seed}.xml": schedule_of(random_plan(seed)) for seed in range(100)}
    answers = viewed(tmp_path, {name: exported(x)[0] for name, x in schedules.items()})
    for name, schedule in schedules.items():
        stored, scheduled = (
            walls({k.strip(): x for k, x in answers[name][kind].items()}, schedule.plan)
            for kind in ("stored", "scheduled")
        )
        ours = np.array(schedule.bars)
        assert stored.tolist() == ours.tolist(), name
        # Its scheduler may show a date on the other side of a break.
        ticks_at = schedule.plan.calendar.ticks_at
        assert ticks_at(scheduled).tolist() == ticks_at(ours).tolist(), name


def test_mpxj_reads_and_schedules_our_xer_on_the_same_dates(tmp_path):
    schedules, contents = {}, {}
    for seed in range(30):
        plan = random_plan(seed)
        ids = np.array([f"A{k}" for k in range(len(plan.tasks))], object)
        schedules[f"{seed}.xer"] = schedule = schedule_of(
            replace(plan, tasks=replace(plan.tasks, id=ids))
        )
        xer_writer.write(stream := io.BytesIO(), schedule, WriteOptions())
        contents[f"{seed}.xer"] = stream.getvalue()
    for name, answer in viewed(tmp_path, contents).items():
        plan, ours = schedules[name].plan, np.array(schedules[name].bars)
        assert walls(answer["stored"], plan).tolist() == ours.tolist(), name
        theirs = plan.calendar.ticks_at(walls(answer["scheduled"], plan))
        if theirs.tolist() != plan.calendar.ticks_at(ours).tolist():
            # At a start-finish link MPXJ may shorten the successor, or miss another link.
            assert LinkType.SF in plan.links.type, name
            assert not obeys(Opened(xer, contents[name]).plan, answer["scheduled"]), name
        assert obeys(Opened(xer, contents[name]).plan, answer["stored"]), name


def obeys(plan, dates):
    """Whether these dates keep every duration and link."""
    (start, finish), links = plan.calendar.ticks_at(walls(dates, plan)), plan.links
    tail = np.where(links.from_finish, finish[links.source], start[links.source])
    head = np.where(links.to_finish, finish[links.target], start[links.target])
    return (finish - start == plan.tasks.duration).all() and (head >= tail + links.lag).all()


def test_mpxj_reads_the_outline_assignments_calendars_actual_dates_and_baseline(tmp_path):
    plans = {f"{seed}.xml": site_plan(seed) for seed in range(40)}
    answers = viewed(tmp_path, {name: exported(schedule_of(x))[0] for name, x in plans.items()})
    for name, plan in plans.items():
        found, tasks, saved = answers[name], plan.tasks, plan.baselines[0].dates
        titles = dict(zip(plan.resources.id, plan.resources.labels(), strict=True))

        def texts(*points, plan=plan):
            shown = (None if x == ABSENT else point_text(int(x), plan.units) for x in points)
            return [x and x.replace(" ", "T") for x in shown]

        assert walls(found["stored"], plan).tolist() == np.array(schedule_of(plan).bars).tolist()
        then = (tasks.carried_from(saved, x, ABSENT) for x in (saved.start, saved.finish))
        for row, baseline in enumerate(zip(*then, strict=True)):
            assert found["tasks"][tasks.id[row]] == {
                "parent": plan.phases.id[tasks.parent[row]] if tasks.parent[row] >= 0 else None,
                "calendar": tasks.calendar[row] or None,
                "uses": {titles[k]: amount for k, amount in tasks.uses[row]},
                "actual": texts(tasks.actual_start[row], tasks.actual_finish[row]),
                "baseline": texts(*baseline),
            }, name
        assert found["tasks"].get("R", {"parent": "Q"})["parent"] == "Q"
        for title, calendar in {"Standard": plan.calendar, **plan.calendars}.items():
            assert found["weeks"][title] == [list(map(period_text, x)) for x in calendar.week]


def network(seed, longer):
    """Each task's days and whether it works Saturdays, and links. One task may be `longer`."""
    rng = random.Random(seed)
    tasks = [(rng.randint(1, 5) + 7 * (k == longer), rng.random() < 0.3) for k in range(1, 13)]
    links = [
        (a, b, rng.choice(["FS", "FS", "SS", "FF"]), rng.choice([0, 0, 2]))
        for b in range(2, 13)
        for a in rng.sample(range(1, b), min(b - 1, 2))
    ]
    return tasks, links


def p6_network(seed, longer=None):
    tasks, links = network(seed, longer)
    activities = (
        files.activity(
            k,
            wbs_id=1,
            clndr_id=1 + saturdays,
            task_type="TT_Task",
            status_code="TK_NotStart",
            duration_type="DT_FixedDrtn",
            remain_drtn_hr_cnt=8 * days,
            target_drtn_hr_cnt=8 * days,
            target_start_date="2026-03-02 08:00",
            target_end_date="2026-03-02 16:00",
        )
        for k, (days, saturdays) in enumerate(tasks, 1)
    )
    weeks = files.week_data(), files.week_data(days=range(2, 8))
    begin = "2026-03-02 08:00"
    return files.p6_file(
        *activities,
        PROJECT=[files.p6_project(export_flag="Y", plan_start_date=begin, last_recalc_date=begin)],
        CALENDAR=[
            {"clndr_id": k, "clndr_name": k, "clndr_type": "CA_Base", "clndr_data": week}
            for k, week in enumerate(weeks, 1)
        ],
        PROJWBS=[{"wbs_id": 1, "proj_id": 1, "proj_node_flag": "Y", "wbs_name": "Site"}],
        TASKPRED=[
            {"task_pred_id": k, "proj_id": 1} | files.relation(a, b, f"PR_{kind}", 8 * lag)
            for k, (a, b, kind, lag) in enumerate(links, 1)
        ],
    ).replace("Project\r\n", "Project\tadmin\tadmin\tdb\tProject Management\tUSD\r\n", 1)


def ms_network(seed, longer=None):
    tasks, links = network(seed, longer)
    rows = (
        files.task(
            k,
            *(
                files.after(
                    a, Type=["FF", "FS", "SF", "SS"].index(kind), LinkLag=4800 * lag, LagFormat=7
                )
                for a, b, kind, lag in links
                if b == k
            ),
            files.tags(ExtendedAttribute=files.tags(FieldID=188743731, Value=k)),
            days=days,
            Name=k,
            OutlineLevel=1,
            CalendarUID=2 if saturdays else -1,
            ActualDuration="PT0H0M0S",
            RemainingDuration=f"PT{8 * days}H0M0S",
        )
        for k, (days, saturdays) in enumerate(tasks, 1)
    )
    hours = files.times("08:00-12:00", "13:00-17:00")

    def calendar(uid, last):
        days = (
            files.tags(
                DayType=k, DayWorking=int(1 < k <= last), WorkingTimes=hours * (1 < k <= last)
            )
            for k in range(1, 8)
        )
        week = "".join(files.tags(WeekDay=day) for day in days)
        return files.calendar(uid, Name=f"C{uid}", IsBaseCalendar=1, WeekDays=week)

    return files.project(*rows, ScheduleFromStart=1, Calendars=calendar(1, 6) + calendar(2, 7))


def has_dates(plan, dates):
    """MPXJ may show a finish on the other side of a break."""
    schedule = schedule_of(plan)
    ours, theirs = (schedule.timeline.times_at(x[1], EVERY) for x in (schedule.bars, dates))
    return (list(schedule.bars.begin), list(ours)) == (list(dates[0]), list(theirs))


@pytest.mark.parametrize(
    ("reader", "suffix", "written"), [(xer, "xer", p6_network), (mspdi, "xml", ms_network)]
)
def test_a_lengthened_task_moves_its_successors_as_mpxj_moves_them(
    tmp_path, reader, suffix, written
):
    seeds = range(12)
    contents = {f"{seed}.keep.{suffix}": written(seed) for seed in seeds}
    contents |= {f"{seed}.{suffix}": written(seed, longer=2) for seed in seeds}
    answers, moved = viewed(tmp_path, contents), 0
    for seed in seeds:
        name = f"{seed}.keep.{suffix}"
        opened = Opened(reader, (tmp_path / f"{name}.scheduled").read_bytes())
        plan, row = opened.plan, [x.lstrip("A") for x in opened.ids].index("2")
        before, after = (walls(answers[x]["scheduled"], plan) for x in (name, f"{seed}.{suffix}"))
        assert has_dates(plan, before), seed
        longer = set_task_values(plan, [row], duration=plan.tasks.duration[row] + 56 * HOUR)
        assert has_dates(longer, after), seed
        moved += np.count_nonzero(before[0] != after[0])
        if reader is xer:
            assert Opened(mspdi, (tmp_path / f"{name}.xml").read_bytes()).dates == opened.dates
    assert moved > len(seeds)


def test_the_real_converter_reads_projectlibre_and_refuses_a_damaged_file():
    """A `.pod` is Java objects, and then the project again as XML."""
    xml = exported(schedule := schedule_of(site_plan(1)))[0]
    head = b"\xac\xed\x00\x05t\x00\x051.0.0" + bytes(600)
    opened = Opened(mpp, head + b"@@@@@@@@@@ProjectLibreSeparator_MSXML@@@@@@@@@@" + xml)
    assert np.array(schedule_of(opened.plan).bars).tolist() == np.array(schedule.bars).tolist()
    with pytest.raises(PlanError, match="MPXJ could not read it"):
        Opened(mpp, b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600))
