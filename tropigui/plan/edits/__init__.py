"""Edits: each takes a plan and gives a new, checked one that shares what did not change.

The general ones are named here. Each other module of this package edits one part of a plan.
"""

from tropigui.plan.edits.tasks import (
    add_links,
    add_tasks,
    fresh_ids,
    move_tasks,
    pick_tasks,
    remove,
    set_link_values,
    set_settings,
    set_task_values,
    set_values,
)

__all__ = [
    "add_links",
    "add_tasks",
    "fresh_ids",
    "move_tasks",
    "pick_tasks",
    "remove",
    "set_link_values",
    "set_settings",
    "set_task_values",
    "set_values",
]
