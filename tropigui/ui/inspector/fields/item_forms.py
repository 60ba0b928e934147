"""The inspector's forms: for tasks, for phases and for links."""

from __future__ import annotations

import html
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtWidgets import QWidget

from tropigui.analysis.risk.sentences import risk_words
from tropigui.columns.cells import TaskTexts
from tropigui.columns.column import Column, Figure
from tropigui.columns.computed import PERCENT
from tropigui.columns.table import column_named, columns_of
from tropigui.plan import edits
from tropigui.plan.edits.risks import risks_hitting
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT
from tropigui.schedule import sentences
from tropigui.schedule.explain import topics
from tropigui.schedule.explain.leads import span_words
from tropigui.schedule.objectives import has_spread
from tropigui.schedule.schedule import Schedule
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr, tr_n
from tropigui.ui import theme
from tropigui.ui.document import fields
from tropigui.ui.document.commands.edits import release
from tropigui.ui.document.document import Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.inspector.fields.form import Form, is_uniform
from tropigui.ui.inspector.fields.group_details import group_of
from tropigui.ui.inspector.fields.relations import Relations
from tropigui.ui.inspector.fields.together import Together
from tropigui.ui.inspector.reasons import LinkedText, Reasons
from tropigui.ui.inspector.section import link_button
from tropigui.ui.widgets.text import Callout, Paragraph

_IN_THE_SUBTITLE = ("start", "finish", "on_critical_path")


def _tinted(text: str, color_name: str) -> str:
    color = getattr(theme.colors(), color_name).name()
    return f' · <span style="color: {color}">{html.escape(text)}</span>'


class _RowForm(Form):
    """A form for what has a row in the sheet: tasks, or phases."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.relations, self._item = Relations(document), Selection()
        self.risks = Paragraph()

    def ends(self, rows: Ints) -> Ints:
        return rows if self.PART == "tasks" else ~rows

    def listed(self, plan: PlanData) -> list[Column]:
        computed = [
            x
            for x in columns_of(plan).values()
            if getattr(x, f"of_{self.PART}") and x.name not in _IN_THE_SUBTITLE
        ]
        if self.PART == "phases":
            computed = [replace(x, store=None) for x in computed]
        return sorted([*super().listed(plan), *computed], key=lambda x: x.name in self.SELDOM)

    def figure_text(self, column: Column, rows: Ints) -> str | None:
        plan, name, ends = self.document.plan, column.name, self.ends(rows)
        if name == PERCENT and column.store:
            return fields.shared_text(plan, self.PART, rows, name)
        texts = TaskTexts(plan, self.document.solver.feasible, fields.decimal_mark())
        if len(ends) > 1 and not is_uniform(texts.figures(name)[ends]):
            return None
        if column.figure is Figure.LENGTH:
            value = int(texts.figures(name)[ends[0]])
            return "" if value == ABSENT else sentences.working(plan, value)
        return (texts.text if column.store else texts.words)(int(ends[0]), name)

    def turn_to(self, keys: Ints) -> None:
        self._item = Selection(**{self.PART: keys})
        super().turn_to(keys)

    def show_results(self) -> None:
        super().show_results()
        self.sections["links"].setVisible(len(self.keys) == 1)
        if len(self.keys) == 1:
            self.relations.show_item(self._item)
        plan = self.document.plan
        ends = self.ends(self.rows_in(plan))
        hitting = risks_hitting(plan, int(ends[0])) if plan.risks and len(ends) == 1 else []
        self.risks.say("\n".join(risk_words(plan, number) for number in hitting))
        self.sections["risks"].setVisible(bool(hitting))

    def solved(self) -> tuple[Schedule, Ints] | None:
        """Return the schedule and the items' rows in it, if it has them all."""
        schedule = self.document.solver.feasible
        rows = self.rows_in(schedule.plan) if schedule else self.keys[:0]
        return (schedule, rows) if schedule and len(rows) == len(self.keys) > 0 else None

    def subtitle(self) -> tuple[str, str]:
        if not (solved := self.solved()):
            return "", ""
        schedule, rows = solved
        begin, end = schedule.bars if self.PART == "tasks" else schedule.phase_bars
        return span_words(schedule.timeline, int(begin[rows].min()), int(end[rows].max())), ""


class TaskForm(_RowForm):
    PART = "tasks"
    SELDOM = (
        "earliest_finish", "latest_finish", "sync_group", "calendar", "milestone_at", "held",
        "room", "free_float",
    )  # fmt: skip

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.reasons, self.range = Reasons(document), Paragraph(quiet=True)
        self.together, self.suspension = Together(document), Paragraph(quiet=True)
        self.release_button = link_button(tr("Release the hold"))
        self.reasons.add_remark(self.range)
        self.add_section("why", tr("Why then"), self.reasons)
        self.add_section("together", tr("Together"), self.together)
        self.add_section("risks", tr("Risks that hit it"), self.risks)
        self.add_field_sections(time=[self.suspension, self.release_button], links=[self.relations])
        self.release_button.clicked.connect(self._release)

    def listed(self, plan: PlanData) -> list[Column]:
        return [*super().listed(plan), column_named(plan, "held")]

    def title(self) -> str:
        plan = self.document.plan
        if len(rows := self.rows_in(plan)) == 1:
            return plan.tasks.mention(int(rows[0]))
        return tr_n("{count:,} task", "{count:,} tasks", len(rows))

    def subtitle(self) -> tuple[str, str]:
        text, _ = super().subtitle()
        if not (solved := self.solved()):
            return text, ""
        schedule, rows = solved
        if schedule.timeline.finished[rows].all():
            return text, _tinted(tr("finished"), "quiet")
        if (schedule.optimum.total_floats[rows] < 0).all():
            return text, _tinted(tr("critical, and late"), "conflict")
        return text, _tinted(tr("critical"), "critical") * bool(
            schedule.optimum.critical[rows].all()
        )

    def is_shown_above(self, field: str, rows: Ints) -> bool:
        return field == "sync_group" and len(rows) > 1 and bool(group_of(self.document.plan, rows))

    def store(self, rows: Ints, field: str, text: str) -> None:
        if field == "held":
            self._check_hold(rows, text)
        super().store(rows, field, text)

    def show_results(self) -> None:
        super().show_results()
        plan, solver, solved = self.document.plan, self.document.solver, self.solved()
        self.sections["why"].setVisible(len(self.keys) == 1)
        self.sections["together"].setVisible(len(self.keys) > 1)
        self.together.refresh()
        self.release_button.setVisible(bool((plan.tasks.held[self.rows_in(plan)] != ABSENT).any()))
        is_suspended = solved and np.isin(solved[0].holds.suspended, solved[1]).any()
        notice = tr("The hold is suspended: none of the best schedules has room for it.")
        self.suspension.say(notice if is_suspended else "")
        if not self.reasons.isVisible():
            return
        if solved:
            schedule, row = solved[0], int(solved[1][0])
            self.reasons.explain(
                schedule, int(self.keys[0]), partial(topics.of_task, schedule, row)
            )
        else:
            no_dates = tr("It has no dates until a schedule fits the plan.")
            self.reasons.say_only(tr("Solving…") if solver.solving else no_dates)
        self.range.say(topics.range_words(schedule, row) if solved else "")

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
            problem = tr("the best schedules start {task} from {first} to {last}")
            raise PlanError(problem.format(task=plan.tasks.mention(row), first=first, last=last))

    def _release(self) -> None:
        release(self.document, self.rows_in(self.document.plan))


class PhaseForm(_RowForm):
    PART = "phases"
    SELDOM = ("room",)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.add_section("risks", tr("Risks that hit it"), self.risks)
        self.add_field_sections(links=[self.relations])

    def listed(self, plan: PlanData) -> list[Column]:
        return [x for x in super().listed(plan) if x.name != "parent"]

    def title(self) -> str:
        plan = self.document.plan
        if len(rows := self.rows_in(plan)) == 1:
            return plan.phases.mention(int(rows[0]))
        return tr_n("{count:,} phase", "{count:,} phases", len(rows))

    def subtitle(self) -> tuple[str, str]:
        text, _ = super().subtitle()
        if not (solved := self.solved()):
            return text, ""
        (first, last), rows = solved[0].phase_ticks, solved[1]
        span = sentences.working(solved[0].plan, int(last[rows].max() - first[rows].min()))
        return text, _tinted(span, "quiet")


class LinkForm(Form):
    PART = "links"
    SELDOM = ("resource", "calendar")

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.words, self.real_gap, self.elapsed_button = LinkedText(), Callout(), link_button()
        self.elapsed_button.setText(tr("Count time off too"))
        self.elapsed_button.setToolTip(tr("Make the lags elapsed time, which runs round the clock"))
        said: list[QWidget] = [self.words, self.real_gap, self.elapsed_button]
        self.add_section("says", tr("What it says"), *said)
        self.add_field_sections()
        self.sections["links"].hide()
        self.elapsed_button.clicked.connect(self._count_elapsed)
        self.words.followed.connect(document.select)

    def title(self) -> str:
        several = tr_n("{count:,} link", "{count:,} links", len(self.keys))
        return tr("Link") if len(self.keys) == 1 else several

    def subtitle(self) -> tuple[str, str]:
        schedule = self.document.solver.feasible
        if not schedule or len(rows := self.rows_in(schedule.plan)) != len(self.keys):
            return "", ""
        gaps, plan = schedule.gaps(rows), schedule.plan
        gap = sentences.working(plan, int(gaps[0]))
        text = tr("The gap is now {gap}", gap=gap) if is_uniform(gaps) else tr("The gaps differ")
        forces = has_spread(plan) and np.isin(rows, schedule.optimum.forcing[1]).all()
        return text, _tinted(tr("on θ's chain"), "theta") * bool(forces)

    def show_results(self) -> None:
        plan, schedule = self.document.plan, self.document.solver.current
        rows = self.rows_in(plan)
        self.sections["says"].setVisible(len(rows) == 1)
        if len(rows) != 1:
            return
        row, shown = int(rows[0]), (schedule.timeline, schedule.bars) if schedule else None
        said = [f"{sentence}." for sentence in sentences.link_limits(plan, row, shown)]
        limits = 1 + int(plan.links.max_lag[row] != ABSENT)
        ends = (int(plan.links.source[row]), int(plan.links.target[row]))
        links = {plan.mention(end): Selection.of_ends(plan, end) for end in ends}
        self.words.say(" ".join(said[:limits]), links)
        self.real_gap.say(" ".join(said[limits:]))
        self.elapsed_button.setVisible(bool(sentences.working_lags(plan, row)))

    def _count_elapsed(self) -> None:
        plan = self.document.plan
        row = int(self.rows_in(plan)[0])
        lags = {
            k: sentences.as_elapsed(plan, x) for k, x in sentences.working_lags(plan, row).items()
        }
        self.document.edit(tr("Count elapsed time"), edits.set_link_values(plan, row, **lags))
