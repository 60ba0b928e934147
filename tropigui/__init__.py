"""TropiGUI finds how closely together a plan's tasks can start, and every schedule that does it.

The names below and `tropigui.maxplus` are the public surface. All other modules are internal.
"""

from tropigui import maxplus
from tropigui.api import Conflict, Link, Plan, Solution, Task, load, save, solve
from tropigui.plan.errors import PlanError
from tropigui.version import __version__

__all__ = [
    "Conflict",
    "Link",
    "Plan",
    "PlanError",
    "Solution",
    "Task",
    "__version__",
    "load",
    "maxplus",
    "save",
    "solve",
]
