"""What scripts use: plans and results in the plan's own unit, over the columns of ticks inside."""

from tropigui.api.files import load, save
from tropigui.api.plans import Link, Plan, Task
from tropigui.api.results import Conflict, Solution, solve

__all__ = ["Conflict", "Link", "Plan", "Solution", "Task", "load", "save", "solve"]
