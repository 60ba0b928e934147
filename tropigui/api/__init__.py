"""What scripts use: plans and results in the plan's own unit, over the columns of ticks inside."""

from tropigui.api.files import load, save
from tropigui.api.levelling import Levelling, level
from tropigui.api.plans import Plan
from tropigui.api.records import Link, Phase, Resource, Task
from tropigui.api.results import Conflict, Solution, solve
from tropigui.api.shortening import Shortening, cost_curve, shorten
from tropigui.api.simulation import Simulation, simulate

__all__ = [
    "Conflict",
    "Levelling",
    "Link",
    "Phase",
    "Plan",
    "Resource",
    "Shortening",
    "Simulation",
    "Solution",
    "Task",
    "cost_curve",
    "level",
    "load",
    "save",
    "shorten",
    "simulate",
    "solve",
]
