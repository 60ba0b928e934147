"""TropiGUI finds how closely together a plan's tasks can start, and every schedule that does it.

The names below and `tropigui.maxplus` are the public surface. All other modules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from tropigui.support.errors import PlanError
from tropigui.version import __version__

if TYPE_CHECKING:
    from tropigui import maxplus
    from tropigui.api import (
        Conflict,
        Levelling,
        Link,
        Phase,
        Plan,
        Resource,
        Shortening,
        Simulation,
        Solution,
        Task,
        cost_curve,
        level,
        load,
        save,
        shorten,
        simulate,
        solve,
    )

__all__ = [
    "Conflict",
    "Levelling",
    "Link",
    "Phase",
    "Plan",
    "PlanError",
    "Resource",
    "Shortening",
    "Simulation",
    "Solution",
    "Task",
    "__version__",
    "cost_curve",
    "level",
    "load",
    "maxplus",
    "save",
    "shorten",
    "simulate",
    "solve",
]

if not TYPE_CHECKING:
    # NumPy loads on first use, so that `__main__` is running by then, and can report a failure.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'tropigui' has no attribute {name!r}")
        if name == "maxplus":
            return import_module("tropigui.maxplus")
        return globals().setdefault(name, getattr(import_module("tropigui.api"), name))

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
