"""From the rows of a task table to tasks and phases."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from functools import cache, partial

import numpy as np

from tropigui.formats.importing.notes import listed, row_numbers
from tropigui.formats.importing.outline import outlined
from tropigui.formats.tables.cells.values import Values
from tropigui.formats.tables.columns.headers import SUMMARIES, meaning_of
from tropigui.formats.tables.notation.resource_cells import held_uses
from tropigui.formats.tables.rows import summaries
from tropigui.formats.tables.rows.body import Body
from tropigui.formats.tables.rows.implied_nesting import implied_nesting
from tropigui.formats.tables.rows.nesting import Nesting, RowTimes
from tropigui.formats.tables.tasks.costs import with_work_and_rates
from tropigui.formats.tables.tasks.further_fields import further_fields, own_columns
from tropigui.formats.tables.tasks.numbering import task_numbers
from tropigui.formats.tables.tasks.plan_details import PlanDetails
from tropigui.formats.tables.tasks.stated_nesting import banded_levels, stated_nesting
from tropigui.formats.tables.times import facts, working_days
from tropigui.formats.tables.times.own_dates import OwnDates, started_in_time
from tropigui.formats.tables.times.timing import Timing
from tropigui.plan.edits.tasks import pick_tasks
from tropigui.plan.model.fields import WINDOW_FIELDS, Resources, Tasks, Uses
from tropigui.plan.model.outline import by_end, inherited, with_paths
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.resources import implied_capacity, resource_row
from tropigui.plan.time.calendar import Calendar
from tropigui.plan.time.kinds import Ints, Points
from tropigui.plan.time.points import ABSENT, counted_ticks
from tropigui.plan.time.units import Units
from tropigui.schedule.solve import least_times
from tropigui.support.cancellation import Progress
from tropigui.support.errors import quoted
from tropigui.support.limits import MAX_RESOURCES
from tropigui.support.translation import tr


class TaskRows:
    """A table's rows as tasks. Summaries are tasks too at first, since links may name them."""

    def __init__(self, body: Body, values: Values) -> None:
        self._body, self._values, self._notes = body, values, values.report.notes
        self._details = PlanDetails(body, values)
        self._timing = timing = Timing(body, values, self._details.stated)
        self.names = values.texts(body, "name")
        self._labels = values.texts(body, "phase", may_be_empty=True)
        ids = values.texts(body, "id")
        self._nesting = self._stated_nesting(ids)
        ids = self._checked(ids)
        self.times = times = RowTimes(
            counted_ticks(timing.start), counted_ticks(timing.finish), timing.stated
        )
        if self._nesting:
            self._nesting = summaries.under_project_row(self._nesting, body, times)
        if not (self._nesting and self._nesting.is_summary.any()):
            parents = values.texts(body, "parent")
            self._nesting = implied_nesting(body, ids, self.names, parents, times)
        if self._nesting and body.headings:
            self._nesting = summaries.ended_at_headings(self._nesting, body)
        self._nesting = summaries.under_title_row(self._nesting, body, times)
        if self._nesting and summaries.heads_are_tasks(self._nesting, body, ids, times):
            self._nesting = None
            self._notes.say(tr("No row is a summary, as the rows beneath each one wait for it."))
        if self._nesting:
            chosen = {k for k, x in enumerate(body.numbers) if values.choices.rows.get(x) == "task"}
            self._nesting = self._nesting.without(
                chosen | summaries.tasks_among_summaries(self._nesting, body, times)
            )
        self._is_summary = self._nesting.is_summary if self._nesting else np.zeros(len(body), bool)
        if self._nesting and timing.keeps_own_dates:
            self._pass_dates_down(self._nesting)
        duration = timing.durations(~self._is_summary)
        self._note_empty_summaries(duration)
        self._facts = facts.read_facts(body, values, timing)
        uses, resources = self._resources(timing.units)
        columns, own_values = own_columns(body, values, self._details.stated.columns)
        pairs = zip(ids, self.names, strict=True)
        tasks = Tasks.of(
            len(body),
            id=ids,
            name=["" if name == task_id else name for task_id, name in pairs],
            duration=duration,
            values=own_values,
            **further_fields(body, values, timing),
            uses=uses,
            calendar=timing.calendar_names,
            **{name: timing.points[name] for name in WINDOW_FIELDS},
        )
        self.plan = PlanData(
            tasks,
            units=timing.units,
            calendar=timing.calendar,
            calendars=timing.calendars,
            resources=resources,
            columns=columns,
        )
        self.plan = with_work_and_rates(self.plan, body, values)

    @property
    def summary_numbers(self) -> list[int]:
        return [self._body.numbers[row] for row in np.flatnonzero(self._is_summary).tolist()]

    def finished(self, plan: PlanData, progress: Progress) -> PlanData:
        """`plan`, which has these rows first, with its phases, its own dates and its facts."""
        count, timing = len(plan.tasks), self._timing
        rows = np.arange(count)

        def of_tasks(column: np.ndarray, missing: object = ABSENT) -> np.ndarray:
            return np.append(column, np.full(count - len(column), missing, column.dtype))[rows]

        if self._nesting and self._is_summary.any():
            plan, rows = self._nested(
                plan, self._nesting, *map(of_tasks, (timing.start, timing.finish))
            )
        labels = of_tasks(np.array(self._labels, object), "")
        if self._details and not len(plan.phases):
            plan = self._details.restored(plan, labels.tolist())
        elif len(labelled := np.flatnonzero((labels != "") & (plan.tasks.parent < 0))):
            plan = with_paths(plan, labelled, labels[labelled].tolist())
        start = self._with_phases_starts(plan, of_tasks(timing.start))
        plan, times = self._dated(plan, start, of_tasks(timing.finish), progress)
        fills = (ABSENT, ABSENT, ABSENT, np.nan)
        stated = facts.StatedFacts(*map(of_tasks, self._facts, fills))
        plan = replace(plan, status_date=facts.status_date(self._body, plan))
        if self._body.layout.is_export:
            stated = facts.without_implied_shares(plan, stated)
        if (times == ABSENT).all() and (stated.share_done > 0).any():
            times = times if (least := least_times(plan)) is None else least
        return facts.with_facts(plan, stated, times, self._notes)

    def _stated_nesting(self, ids: list[str]) -> Nesting | None:
        body, names = self._body, self.names
        found = stated_nesting(body, self._values)
        if not found and body.is_filled("wbs"):
            if "phase" not in body.cells:
                self._labels = self._values.texts(body, "wbs")
            self._notes.say(tr("The WBS only labels groups of tasks, so no row is a summary."))
        if not found and (levels := banded_levels(body, names)):
            found = Nesting(range(len(body)), levels)
            for row in np.flatnonzero(found.is_summary):
                ids[row], names[row] = tr("row {row}", row=body.numbers[row]), ids[row]
        return found

    def _note_empty_summaries(self, duration: Ints) -> None:
        kinds = self._body.cells.get("milestone", [])
        rows = np.flatnonzero((duration == 0) & ~self._is_summary).tolist() if kinds else []
        self._notes.about(
            tr("A summary with no rows beneath it became a milestone"),
            [
                self.names[k] or tr("row {row}", row=self._body.numbers[k])
                for k in rows
                if meaning_of(kinds[k].strip()) in SUMMARIES
            ],
        )

    def _pass_dates_down(self, found: Nesting) -> None:
        """A subtask that says nothing of its time lies somewhere within its summary's dates."""
        timing, body = self._timing, self._body
        start, finish = timing.start, timing.finish
        is_open = (np.array([timing.stated, *timing.points.values()]) == ABSENT).all(axis=0)
        is_open &= np.array([not x for x in self._values.texts(body, "predecessors")], bool)
        above: list[tuple[int, int]] = []
        for row, level in zip(found.order, found.levels, strict=True):
            while above and above[-1][0] >= level:
                above.pop()
            if ABSENT != start[row] < finish[row]:
                above.append((level, row))
            elif above and is_open[row] and not self._is_summary[row]:
                start[row], finish[row] = start[above[-1][1]], finish[above[-1][1]]
                label = self.names[row] or tr("row {row}", row=body.numbers[row])
                self._notes.about(tr("A task with no times took the dates of its summary"), [label])

    def _checked(self, ids: list[str]) -> list[str]:
        body, names, numbers = self._body, self.names, self._body.numbers
        is_name = "name" not in body.cells and body.layout.title("id").meanings == {"task"}
        if is_name and len(set(ids)) < len(ids) and not body.layout.is_export:
            names[:], ids = ids, []  # Under `Task`, a text that repeats is a name.
        is_linked = body.cells.keys() & {"predecessors", "successors", "parent"}
        given = list(filter(None, ids))
        # One repeat is more likely a slip, which matters only if the dates do not place the tasks.
        slips = 0 if body.keeps_own_dates and (body.styled or body.is_filled("start")) else 1
        if not is_linked and "name" in body.cells and len(given) - len(set(given)) > slips:
            ids = []
            self._notes.say(
                tr("The ids repeat and no link names them, so the tasks were numbered.")
            )
        if not any(ids):
            return task_numbers(
                body, self._values, *map(counted_ticks, (self._timing.start, self._timing.finish))
            )
        if missing := [row for row, task_id in enumerate(ids) if not task_id.strip()]:
            uses = Counter(ids + [names[row] for row in missing])
            for row in missing:
                is_apt = uses[names[row]] == 1 and names[row].strip()
                ids[row] = names[row] if is_apt else tr("row {row}", row=numbers[row])
            rows = row_numbers([numbers[row] for row in missing])
            self._notes.say(
                tr("A task without an id was given its name or row as one: {rows}.", rows=rows)
            )
        first: dict[str, int] = {}
        for row, task_id in enumerate(ids):
            if first.setdefault(task_id, row) != row:
                cause = tr(
                    "the id {task_id} is already used in row {numbers}",
                    task_id=quoted(task_id),
                    numbers=numbers[first[task_id]],
                )
                self._values.refuse(body, "id", row, cause)
        return ids

    def _resources(self, units: Units) -> tuple[list[Uses], Resources]:
        texts = self._values.texts(self._body, "uses")
        stated = self._details.stated.resources
        known = stated if len(stated) else self._values.choices.into.resources
        row_of, labels = (
            cache(partial(resource_row, known)),
            stated.id if len(stated) else known.labels(),
        )
        held: dict[str, Uses] = {}
        capacities: dict[str, int] = {}
        materials: dict[str, str] = {}

        def material_of(name: str) -> str | None:
            return None if (row := row_of(name)) is None else str(known.material[row])

        for text in dict.fromkeys(texts):
            amounts = {}
            for name, share in held_uses(text, material_of, units):
                label = name if (row := row_of(name)) is None else labels[row]
                amounts[label] = share.use
                capacities[label] = max(implied_capacity(share), capacities.get(label, 0))
                materials[label] = materials.get(label) or share.material
            held[text] = frozenset(amounts.items())
        if len(capacities) > MAX_RESOURCES:
            self._notes.say(
                tr("The resources were left out: there are over {limit:,}.", limit=MAX_RESOURCES)
            )
            return [frozenset()] * len(texts), Resources.of()
        resources = Resources.of(
            len(capacities),
            id=list(capacities),
            capacity=list(capacities.values()),
            material=list(materials.values()),
        )
        if len(stated):  # Plan details hold all else, and a cell may have changed a capacity.
            pairs = zip(
                stated.id.tolist(), stated.capacity.tolist(), stated.material.tolist(), strict=True
            )
            sizes = [own if material else capacities.get(x, own) for x, own, material in pairs]
            added = resources.take(~np.isin(resources.id, stated.id))
            resources = stated.with_values(slice(None), capacity=sizes).followed_by(added)
        return [held[text] for text in texts], resources

    def _nested(
        self, plan: PlanData, found: Nesting, start: Points, finish: Points
    ) -> tuple[PlanData, Ints]:
        """The plan with phases in place of the summaries, and the row of each task."""
        added = np.arange(len(self._body), len(plan.tasks))
        if (self._body.headings or self._body.layout.roles.ladder) and any(self._labels):
            found, texts = found.under_headings(self._labels, len(plan.tasks))
            headings = Tasks.of(len(texts), id=[""] * len(texts), name=texts)
            plan = replace(plan, tasks=plan.tasks.followed_by(headings))
            start, finish = (np.append(x, np.full(len(texts), ABSENT)) for x in (start, finish))
        order = np.append(np.array(found.order, np.int64), added)
        levels = [*found.levels, *[-1] * len(added)]
        # MS Project has a row for the whole project, which names the plan and is no phase.
        if levels[0] == 0 and plan.tasks.id[0] == "0" and levels.count(0) == 1:
            plan, order, levels = replace(plan, name=plan.tasks.name[0]), order[1:], levels[1:]
        times = [_comparable(plan.calendar, points)[order] for points in (start, finish)]
        nested = outlined(pick_tasks(plan, order), levels, times[0], times[1])
        if plan.tasks.has("fixed_cost") and not nested.plan.tasks.has("fixed_cost"):
            self._notes.say(tr("The costs were left out, as only summaries have any."))
        if heads := [x for x in order.tolist() if x < len(self._body) and self._is_summary[x]]:
            names = listed(plan.tasks.labels()[heads])
            self._notes.say(
                tr("Summary rows became the phases of the tasks beneath: {names}.", names=names)
            )
        self._notes.say(*nested.notes)
        rows = order[nested.rows]
        return pick_tasks(nested.plan, np.argsort(rows)), np.sort(rows)

    def _with_phases_starts(self, plan: PlanData, start: Points) -> Points:
        """Without links, a task that has no date starts with its phase, and not with the plan."""
        parent, is_open = plan.tasks.parent, start == ABSENT
        if len(plan.links) or not self._timing.keeps_own_dates or not len(plan.phases):
            return start
        dated = np.flatnonzero(~is_open & (parent >= 0))
        dated = dated[np.argsort(-_comparable(plan.calendar, start[dated]))]
        firsts = np.full(len(plan.phases) + 1, ABSENT)
        firsts[parent[dated]] = start[dated]  # The last to be written is the earliest.
        self._notes.about(
            tr("A task with no date starts with its phase"),
            plan.tasks.labels()[is_open & (firsts[parent] != ABSENT)],
        )
        return np.where(is_open, firsts[parent], start)

    def _dated(
        self, plan: PlanData, start: Points, finish: Points, progress: Progress
    ) -> tuple[PlanData, Ints]:
        """The plan with what the starts bind, and each task's time if the table fixes it."""
        unknown, has_start = np.full(len(start), ABSENT), start != ABSENT
        if "earliest_start" in self._body.cells:
            return plan, unknown
        if not has_start.any():
            if plan.calendar and self._timing.keeps_own_dates:
                plan = replace(plan, objective="finish")
            return started_in_time(plan, self._notes), unknown
        if self._timing.keeps_own_dates:
            own = OwnDates(plan, start, finish, progress)
            # Starts with no finishes, which mostly defy the links, are only placeholders.
            if (finish != ABSENT).any() or not own.contradicts_most_links():
                return own.plan(self._notes), np.where(has_start, own.times, ABSENT)
            plan = replace(plan, objective="finish")
        is_entered = by_end(np.zeros(len(start), bool), np.zeros(len(plan.phases), bool))
        is_entered[plan.links.target] = True
        above = inherited(plan.phases, is_entered[len(start) :][::-1], np.logical_or, False)
        is_free = ~is_entered[: len(start)] & ~above[plan.tasks.parent]
        if (~is_free & has_start).any():
            self._notes.say(
                tr("Only tasks without predecessors keep their start, as the earliest.")
            )
        earliest = np.where(is_free & has_start, start, plan.tasks.earliest_start)
        return replace(plan, tasks=replace(plan.tasks, earliest_start=earliest)), unknown


def _comparable(calendar: Calendar | None, points: Points) -> Ints:
    return working_days.spans(calendar, np.zeros_like(points), points)
