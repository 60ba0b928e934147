"""The inspector's forms: for tasks, for phases and for links."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial

import numpy as np
from PySide6.QtWidgets import QPushButton

from tropigui.columns.cells import TaskTexts
from tropigui.columns.computed import PERCENT
from tropigui.columns.table import columns_of
from tropigui.plan import edits
from tropigui.plan.edits.actuals import FACT_FIELDS
from tropigui.plan.model.fields import WINDOW_FIELDS
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import ABSENT
from tropigui.schedule import sentences
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.schedule.schedule import Schedule
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr, tr_n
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
        self.results_heading.setText(tr("Results for “{goal}”", goal=goal))
        for name, label in self.results.items():
            label.setText(texts.get(name, "–"))
            label.setEnabled(not solver.outdated)

    def shared(self, values: Ints | Flags, word: Callable[[int], str]) -> str:
        return word(int(values[0])) if is_uniform(values) else tr("Mixed")

    def yes_or_no(self, flags: Flags) -> str:
        return self.shared(flags, lambda flag: tr("Yes") if flag else tr("No"))


class TaskForm(_ResultForm):
    PART = "tasks"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.release_button = QPushButton(tr("Release"))
        self.notes, self.suspension = NotesEdit(), Paragraph(quiet=True)
        blanks = {"earliest_start": tr("Project start")}
        blanks |= dict.fromkeys(WINDOW_FIELDS[1:], tr("Open"))
        names = [k for k, x in columns_of(PlanData()).items() if x.field and k != "notes"]
        names.insert(names.index("remaining") + 1, PERCENT)
        blanks |= {"remaining": tr("What the duration leaves")}
        blanks |= {"calendar": tr("Project calendar")}
        for field in sorted(names, key=lambda name: name != "name"):
            self.add_field(field, blanks.get(field, "" if field in names[:3] else tr("None")))
        self.add_field("held", tr("Not held"), self.release_button)
        self.add_wide(self.suspension)
        self.add_editor("notes", self.notes)
        self.add_results(
            {
                "start": tr("Start"),
                "finish": tr("Finish"),
                "earliest": tr("Can start from"),
                "latest": tr("Can start until"),
                "room": fields.title("room"),
                "critical": tr("Critical"),
            }
        )
        self.release_button.clicked.connect(self._release)
        self.notes.typed.connect(self._store_notes)

    def store(self, rows: Ints, field: str, text: str) -> None:
        if field == "held":
            self._check_hold(rows, text)
        set_field(self.document, "tasks", rows, field, text)

    def show_fields(self, names: Iterable[str], force: bool = False) -> None:
        if not {*FACT_FIELDS, "duration"}.isdisjoint(names):  # Each has a say in the others.
            super().show_fields([*FACT_FIELDS, PERCENT])
        super().show_fields(names, force)
        tasks, rows = self.document.plan.tasks, self.rows_in(self.document.plan)
        several = tr_n("{count:,} task", "{count:,} tasks", len(rows))
        self.heading.setText(tr("Task") if len(rows) == 1 else several)
        self.editors["id"].setEnabled(len(rows) == 1)
        self.release_button.setEnabled(bool((tasks.held[rows] != ABSENT).any()))

    def show_results(self) -> None:
        super().show_results()
        if schedule := self.document.solver.current:
            suspended = np.isin(schedule.holds.suspended, self.rows_in(schedule.plan)).any()
            notice = tr("The hold is suspended: no optimal schedule has room for it.")
            self.suspension.say(notice if suspended else "")
        else:
            self.suspension.say("")

    def result_texts(self, schedule: Schedule, rows: Ints) -> dict[str, str]:
        texts, optimum = TaskTexts(schedule.plan, schedule), schedule.optimum
        earliest, latest, timeline = optimum.earliest[rows], optimum.latest[rows], schedule.timeline

        when = partial(sentences.task_time, timeline, int(rows[0]))
        first = int(schedule.times[rows[0]])
        return {
            "start": self.shared(schedule.start[rows], lambda _: when(first)),
            "finish": self.shared(schedule.finish[rows], lambda _: when(first, finish=True)),
            "earliest": self.shared(earliest, when),
            "latest": self.shared(latest, when),
            "room": self.shared(
                texts.figures("room")[rows], lambda _: texts.words(int(rows[0]), "room")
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
            first, last = (
                sentences.task_time(schedule.timeline, row, int(end[row]))
                for end in (earliest, latest)
            )
            problem = tr("an optimal schedule starts {task} from {first} to {last}")
            raise PlanError(problem.format(task=plan.tasks.mention(row), first=first, last=last))

    def _release(self) -> None:
        release(self.document, self.rows_in(self.document.plan))

    def _store_notes(self, text: str) -> None:
        plan = self.document.plan
        noted = edits.set_task_values(plan, self.rows_in(plan), notes=text)
        self.document.edit(setting_name("notes"), noted, self.notes.gesture)


class PhaseForm(_ResultForm):
    PART = "phases"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.notes = NotesEdit()
        self.add_field("name")
        self.add_field("id")
        self.add_field("earliest_start", tr("Project start"))
        self.add_field("latest_finish", tr("Open"))
        self.add_editor("notes", self.notes)
        titles = {"start": tr("Start"), "finish": tr("Finish")}
        self.add_results(titles | {"span": tr("Duration")})
        self.notes.typed.connect(self._store_notes)

    def store(self, rows: Ints, field: str, text: str) -> None:
        set_field(self.document, "phases", rows, field, text)

    def show_fields(self, names: Iterable[str], force: bool = False) -> None:
        super().show_fields(names, force)
        several = tr_n("{count:,} phase", "{count:,} phases", len(self.keys))
        self.heading.setText(tr("Phase") if len(self.keys) == 1 else several)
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
    PART = "links"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.words, self.type_box = Callout(), LinkTypeBox()
        self.add_wide(self.words)
        for field in ("source", "target"):
            self.add_field(field).setToolTip(tr("The ID or name of a task or a phase"))
        self.add_editor("type", self.type_box)
        self.add_field("lag")
        self.add_field("max_lag", tr("Open"))
        for further in columns_of(PlanData(), "links").values():
            if further.name not in self.editors:
                self.add_field(further.name)
        self.add_results({"gap": tr("Gap now"), "critical": tr("Forces θ")})
        self.type_box.activated.connect(self._store_type)

    def store(self, rows: Ints, field: str, text: str) -> None:
        set_field(self.document, "links", rows, field, text)

    def show_fields(self, names: Iterable[str], force: bool = False) -> None:
        super().show_fields(names, force)
        rows = self.rows_in(self.document.plan)
        several = tr_n("{count:,} link", "{count:,} links", len(rows))
        self.heading.setText(tr("Link") if len(rows) == 1 else several)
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
