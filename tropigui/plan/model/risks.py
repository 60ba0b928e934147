"""What may go otherwise than planned: a spread of all durations, and risks to some tasks."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from tropigui.support import limits
from tropigui.support.errors import quoted
from tropigui.support.translation import tr

Uncertainty = tuple[float, float]
"""The factors that give a task without estimates its optimistic and its pessimistic duration."""


@dataclass(frozen=True)
class Risk:
    """Something that happens, or not, once in a run, to all its tasks."""

    name: str
    chance: float
    tasks: tuple[str, ...]
    """Ids of tasks or, if there is no delay, of phases too."""
    factor: float = 1
    delay: int = 0
    """A length."""


def risk_faults(risk: Risk, task_ids: set[str], phase_ids: set[str]) -> Iterator[tuple[str, str]]:
    """List what is wrong with a risk, each as its key and the cause."""
    if not 0 <= risk.chance <= 1:
        yield "chance", tr("{number} is not a chance from 0 to 1", number=quoted(risk.chance))
    if not 0 <= risk.factor <= limits.MAX_FACTOR:
        cause = tr("{number} is not a factor from 0 to {limit}")
        yield "factor", cause.format(number=quoted(risk.factor), limit=limits.MAX_FACTOR)
    for name in risk.tasks:
        if name in phase_ids and risk.delay:
            cause = tr("{name} is a phase, and a delay names only tasks: use a factor")
            yield "tasks", cause.format(name=quoted(name))
        elif name not in task_ids and name not in phase_ids:
            yield "tasks", tr("no task has the id {name}", name=quoted(name))


def uncertainty_fault(factors: Uncertainty) -> str | None:
    if 0 <= factors[0] <= 1 <= factors[1] <= limits.MAX_FACTOR:
        return None
    cause = tr(
        "the first factor lies from 0 to 1 and the second from 1 to {limit}, as in [0.9, 1.3]"
    )
    return cause.format(limit=limits.MAX_FACTOR)
