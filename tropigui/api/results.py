"""Solving, and its two kinds of answer."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from typing import Any, NamedTuple

from tropigui.analysis.fixes.ranking import ranked_fixes
from tropigui.analysis.tracking.comparison import comparison_lines
from tropigui.analysis.tracking.new_baseline import with_baseline_of, with_other_plan
from tropigui.api.pictures import notebook_html
from tropigui.api.plans import Plan
from tropigui.formats.result_json import result_dict
from tropigui.plan.edits import baselines
from tropigui.plan.model.columns import Floats
from tropigui.plan.model.plan_data import slider_position
from tropigui.schedule import solve as solver
from tropigui.schedule.explain import steps
from tropigui.schedule.explain.summary import headline
from tropigui.schedule.result import Result, RuleConflict, allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.support.errors import PlanError, at_place, quoted
from tropigui.support.translation import tr


class ExplainedLine(NamedTuple):
    """A line of an explanation. `amount` is in the plan's unit."""

    text: str
    amount: float


class FixedPlan(NamedTuple):
    """An edit, what solving the edited `plan` has shown that it does, and that plan."""

    text: str
    effect: str
    plan: Plan


class _Answer:
    def __init__(self, result: Result) -> None:
        self._result = result

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {headline(self._result)}>"

    def to_dict(self, at: float | Decimal | str | None = None) -> dict[str, Any]:
        """What `tropigui solve --json` prints. `at`, from 0 to 1, is the slider's position."""
        result = self._result
        if at is not None and isinstance(allowing_late(result), Schedule):
            with at_place("at"):
                result = result.following(replace(result.plan, at=slider_position(at)))
        return result_dict(result)

    def _lines(self, explanation: Iterable[steps.Step]) -> tuple[ExplainedLine, ...]:
        number = self._result.plan.units.number
        return tuple(ExplainedLine(step.text, number(step.amount)) for step in explanation)


class Solution(_Answer):
    """Every optimal schedule of a plan. Times are in the plan's unit, and tasks in its order."""

    def __init__(self, schedule: Schedule) -> None:
        super().__init__(schedule)
        self._schedule = schedule
        optimum, units, spans = schedule.optimum, schedule.plan.units, schedule.timeline.tick_spans
        self.theta: float = units.number(optimum.theta)
        self.earliest: Floats = spans(optimum.earliest).begin / units.ticks
        self.latest: Floats = spans(optimum.latest).begin / units.ticks

    def _repr_html_(self) -> str:
        return notebook_html(headline(self._result), self._result.plan)

    def with_baseline(self, name: str) -> Plan:
        """The plan, with this schedule kept as its last baseline."""
        return Plan._of(with_baseline_of(self._schedule.plan, self._schedule, name), ())

    def compare(self, baseline: str | Plan | None = None) -> str:
        """What changed, in sentences: since the last baseline, a named one, or another plan."""
        plan = self._schedule.plan
        if isinstance(baseline, Plan):
            plan = with_other_plan(replace(plan, baselines=()), baseline._data, baseline._data.name)
        elif baseline is not None:
            plan = baselines.compared_with(plan, baselines.number_of(plan, baseline))
        return "\n".join(comparison_lines(self._schedule.following(plan)))

    def explain(self, id: str | None = None, *, latest: bool = False) -> tuple[ExplainedLine, ...]:
        """Lines that add up to θ or, for a task, to its earliest or `latest` optimal start."""
        schedule = self._schedule
        if id is None:
            return self._lines(steps.explain_chain(schedule))
        ids = schedule.plan.tasks.id.tolist()
        if not isinstance(id, str) or id not in ids:
            raise PlanError(tr("no task has the id {id}", id=quoted(id)))
        return self._lines(steps.explain_start(schedule, ids.index(id), latest))


class Conflict(_Answer):
    """Links and windows that cannot all hold, by `excess` in the plan's unit."""

    def __init__(self, conflict: RuleConflict) -> None:
        super().__init__(conflict)
        self.excess: float = conflict.plan.units.number(conflict.excess)

    def explain(self) -> tuple[ExplainedLine, ...]:
        """The rules that cannot all hold, as lines that add up to `excess`."""
        return self._lines(steps.explain_chain(self._result))

    def fixes(self) -> tuple[FixedPlan, ...]:
        """Ways out, the best first. Each is tried by solving, so this takes some tens of solves."""
        plan = self._result.plan
        fixes = ranked_fixes(self._result)
        return tuple(FixedPlan(x.text, x.effect, Plan._of(x.apply(plan), ())) for x in fixes)


def solve(plan: Plan, *, allow_late: bool = False) -> Solution | Conflict:
    """Find θ and all optimal schedules. An infeasible plan is an answer too, not an error.

    With `allow_late`, a plan that can only be late gives the solution of its least late version.
    """
    result = allowing_late(solver.solve(plan._data), allow_late)
    return Conflict(result) if isinstance(result, RuleConflict) else Solution(result)
