"""What readers and writers are given, and what readers give back."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from tropigui.plan.data import PlanData
from tropigui.plan.progress import Progress, unwatched


@dataclass(frozen=True)
class ReadOptions:
    day_first: bool | None = None
    """Settles a table's dates where nothing in it does."""
    columns: Mapping[int, str] = field(default_factory=dict)
    """The user's own choice of field for a table's columns, by position."""
    progress: Progress = unwatched


@dataclass(frozen=True)
class WriteOptions:
    semicolon: bool = False
    """A CSV with semicolons and decimal commas."""
    progress: Progress = unwatched


@dataclass(frozen=True)
class Imported:
    plan: PlanData
    notes: tuple[str, ...] = ()
    """What was changed or left out, a sentence each."""
