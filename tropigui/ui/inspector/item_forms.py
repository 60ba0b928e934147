"""The inspector's forms: for tasks, for phases and for links."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial

import numpy as np
from PySide6.QtWidgets import QPushButton

from tropigui.plan import edits
from tropigui.plan.edits.actuals import FACT_FIELDS, has_progress
from tropigui.plan.model.columns import Columns
from tropigui.plan.model.fields import WINDOW_FIELDS
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.points import ABSENT, Flags, Ints
from tropigui.schedule import sentences
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.schedule.schedule import Schedule
from tropigui.support.errors import PlanError
from tropigui.ui.document import fields
from tropigui.ui.document.commands.edits import release, set_field, setting_name
from tropigui.ui.document.document import Document
from tropigui.ui.inspector.field_edits import LinkTypeBox, NotesEdit
from tropigui.ui.inspector.form import Form, is_uniform
from tropigui.ui.widgets.text import Callout, Paragraph


class _ResultForm(Form):
    """A form that ends in read-only results."""

    def add_results(self, titles: dict[str, str]) -> None:
        self.results_heading = Paragraph(bold=True)
        self.results_heading.setContentsMargins(0, 8, 0, 0)
        self.add_wide(self.results_heading)
        self.results = {name: self.add_result(title) for name, title in titles.items()}

    def result_texts(self, schedule: Schedule, rows: Ints) -> dict[str, str]:
        raise NotImplementedError

    def show_results(self) -> None:
        solver = self.document.solver
        schedule, texts = solver.feasible, {}
        if schedule and len(rows := self.rows_in(schedule.plan)) == len(self.keys):
            texts = self.result_texts(schedule, rows)
        goal = OBJECTIVES[self.document.plan.objective].wording().title
        self.results_heading.setText(self.tr("Results for “{}”").format(goal))
        for name, label in self.results.items():
            label.setText(texts.get(name, "–"))
            label.setEnabled(not solver.outdated)

    def shared(self, values: Ints | Flags, word: Callable[[int], str]) -> str:
        return word(int(values[0])) if is_uniform(values) else self.tr("Mixed")

    def yes_or_no(self, flags: Flags) -> str:
        return self.shared(flags, lambda flag: self.tr("Yes") if flag else self.tr("No"))


class TaskForm(_ResultForm):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.release_button = QPushButton(self.tr("Release"))
        self.notes, self.suspension = NotesEdit(), Paragraph(quiet=True)
        blanks = {"earliest_start": self.tr("Project start")}
        blanks |= dict.fromkeys(WINDOW_FIELDS[1:], self.tr("Open"))
        names = [field.name for field in fields.typed_fields("tasks") if field.name != "notes"]
        names.insert(names.index("remaining") + 1, fields.PERCENT)
        blanks |= {"remaining": self.tr("What the duration leaves")}
        blanks |= {"calendar": self.tr("Project calendar")}
        for field in sorted(names, key=lambda name: name != "name"):
            self.add_field(field, blanks.get(field, "" if field in names[:3] else self.tr("None")))
        self.add_field("held", self.tr("Not held"), self.release_button)
        self.add_wide(self.suspension)
        self.add_editor("notes", self.notes)
        self.add_results(
            {
                "start": self.tr("Start"),
                "finish": self.tr("Finish"),
                "earliest": self.tr("Can start from"),
                "latest": self.tr("Can start until"),
                "float": self.tr("Float"),
                "critical": self.tr("Critical"),
            }
        )
        self.release_button.clicked.connect(self._release)
        self.notes.typed.connect(self._store_notes)

    def columns(self, plan: PlanData) -> Columns:
        return plan.tasks

    def store(self, rows: Ints, field: str, text: str) -> None:
        if field == "held":
            self._check_hold(rows, text)
        set_field(self.document, "tasks", rows, field, text)

    def state_of(self, field: str, rows: Ints) -> tuple[str | None, bool]:
        plan = self.document.plan
        if field in (*FACT_FIELDS, fields.PERCENT):
            return fields.shared_text(plan, plan.tasks, rows, field), has_progress(plan)
        return super().state_of(field, rows)

    def show_fields(self, names: Iterable[str], force: bool = False) -> None:
        if not {*FACT_FIELDS, "duration"}.isdisjoint(names):  # Each has a say in the others.
            super().show_fields([*FACT_FIELDS, fields.PERCENT])
        super().show_fields(names, force)
        tasks, rows = self.document.plan.tasks, self.rows_in(self.document.plan)
        several = self.tr("{} tasks").format(len(rows))
        self.heading.setText(self.tr("Task") if len(rows) == 1 else several)
        self.editors["id"].setEnabled(len(rows) == 1)
        self.release_button.setEnabled(bool((tasks.held[rows] != ABSENT).any()))

    def show_results(self) -> None:
        super().show_results()
        if schedule := self.document.solver.current:
            suspended = np.isin(schedule.holds.suspended, self.rows_in(schedule.plan)).any()
            notice = self.tr("The hold is suspended: no optimal schedule has room for it.")
            self.suspension.say(notice if suspended else "")
        else:
            self.suspension.say("")

    def result_texts(self, schedule: Schedule, rows: Ints) -> dict[str, str]:
        plan, optimum = schedule.plan, schedule.optimum
        earliest, latest, timeline = optimum.earliest[rows], optimum.latest[rows], schedule.timeline

        when = partial(sentences.task_time, timeline, int(rows[0]))
        first = int(schedule.times[rows[0]])
        return {
            "start": self.shared(schedule.start[rows], lambda _: when(first)),
            "finish": self.shared(schedule.finish[rows], lambda _: when(first, finish=True)),
            "earliest": self.shared(earliest, when),
            "latest": self.shared(latest, when),
            "float": self.shared(
                optimum.floats[rows],
                lambda ticks: plan.units.words(timeline.length(ticks, int(rows[0]))),
            ),
            "critical": self.yes_or_no(optimum.critical[rows]),
        }

    def _check_hold(self, rows: Ints, text: str) -> None:
        plan, schedule = self.document.plan, self.document.solver.current
        point = fields.from_text(plan, "held", text)
        if schedule is None or point == ABSENT:
            return
        start = schedule.timeline.times_of(np.full(len(rows), point), rows)
        earliest, latest = schedule.optimum.earliest, schedule.optimum.latest
        for row in rows[(start < earliest[rows]) | (start > latest[rows])][:1]:
            ends = (
                sentences.task_time(schedule.timeline, row, int(end[row]))
                for end in (earliest, latest)
            )
            problem = self.tr("an optimal schedule starts {} from {} to {}")
            raise PlanError(problem.format(plan.tasks.mention(row), *ends))

    def _release(self) -> None:
        release(self.document, self.rows_in(self.document.plan))

    def _store_notes(self, text: str) -> None:
        plan = self.document.plan
        noted = edits.set_task_values(plan, self.rows_in(plan), notes=text)
        self.document.edit(setting_name("notes"), noted, self.notes.gesture)


class PhaseForm(_ResultForm):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.notes = NotesEdit()
        self.add_field("name")
        self.add_field("id")
        self.add_field("earliest_start", self.tr("Project start"))
        self.add_field("latest_finish", self.tr("Open"))
        self.add_editor("notes", self.notes)
        titles = {"start": self.tr("Start"), "finish": self.tr("Finish")}
        self.add_results(titles | {"span": self.tr("Duration")})
        self.notes.typed.connect(self._store_notes)

    def columns(self, plan: PlanData) -> Columns:
        return plan.phases

    def store(self, rows: Ints, field: str, text: str) -> None:
        set_field(self.document, "phases", rows, field, text)

    def show_fields(self, names: Iterable[str], force: bool = False) -> None:
        super().show_fields(names, force)
        several = self.tr("{} phases").format(len(self.keys))
        self.heading.setText(self.tr("Phase") if len(self.keys) == 1 else several)
        self.editors["id"].setEnabled(len(self.keys) == 1)

    def result_texts(self, schedule: Schedule, rows: Ints) -> dict[str, str]:
        timeline, (begin, end) = schedule.timeline, (ends[rows] for ends in schedule.phase_bars)
        span = timeline.ticks(end) - timeline.ticks(begin)
        return {
            "start": self.shared(begin, timeline.words),
            "finish": self.shared(end, timeline.words),
            "span": self.shared(span, schedule.plan.units.words),
        }

    def _store_notes(self, text: str) -> None:
        plan = self.document.plan
        noted = edits.set_values(plan, "phases", self.rows_in(plan), notes=text)
        self.document.edit(setting_name("notes"), noted, self.notes.gesture)


class LinkForm(_ResultForm):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.words, self.type_box = Callout(), LinkTypeBox()
        self.add_wide(self.words)
        for field in ("source", "target"):
            self.add_field(field).setToolTip(self.tr("The ID or name of a task or a phase"))
        self.add_editor("type", self.type_box)
        self.add_field("lag")
        self.add_field("max_lag", self.tr("Open"))
        for further in fields.typed_fields("links"):
            if further.name not in self.editors:
                self.add_field(further.name)
        self.add_results({"gap": self.tr("Gap now"), "critical": self.tr("Forces θ")})
        self.type_box.activated.connect(self._store_type)

    def columns(self, plan: PlanData) -> Columns:
        return plan.links

    def store(self, rows: Ints, field: str, text: str) -> None:
        set_field(self.document, "links", rows, field, text)

    def show_fields(self, names: Iterable[str], force: bool = False) -> None:
        super().show_fields(names, force)
        rows = self.rows_in(self.document.plan)
        several = self.tr("{} links").format(len(rows))
        self.heading.setText(self.tr("Link") if len(rows) == 1 else several)
        self._say_link()

    def show_results(self) -> None:
        super().show_results()
        self._say_link()

    def _say_link(self) -> None:
        plan, schedule = self.document.plan, self.document.solver.current
        rows, shown = self.rows_in(plan), (schedule.timeline, schedule.bars) if schedule else None
        said = sentences.link_limits(plan, rows[0], shown) if len(rows) == 1 else []
        self.words.say("\n".join(f"{sentence}." for sentence in said))

    def result_texts(self, schedule: Schedule, rows: Ints) -> dict[str, str]:
        return {
            "gap": self.shared(schedule.gaps(rows), schedule.plan.units.words),
            "critical": self.yes_or_no(np.isin(rows, schedule.optimum.forcing[1])),
        }

    def _store_type(self) -> None:
        self.store(self.rows_in(self.document.plan), "type", self.type_box.currentData())
