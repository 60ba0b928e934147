"""`PlanError`, and helpers that word its messages."""

import os
import reprlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date

from tropigui.support.translation import tr

_SHORT = reprlib.Repr()
_SHORT.maxlevel = 2
_SHORT.maxother = 60


class PlanError(ValueError):
    """Bad input. The message names the file and the place, where known, and the cause."""


@contextmanager
def at_place(place: str | os.PathLike[str]) -> Iterator[None]:
    """Put a file's name, or a place in it, before the message of a `PlanError` raised inside."""
    try:
        yield
    except PlanError as error:
        error.args = (f"{os.fspath(place)}: {error}",)
        raise


def quoted(value: object) -> str:
    """A user's value as an error message shows it: on one line, and never long."""
    if not isinstance(value, str):
        return _SHORT.repr(value)
    text = value if len(value) <= 80 else value[:77] + "..."
    return '"' + "".join(c if c.isprintable() else repr(c)[1:-1] for c in text) + '"'


def first_few(names: Iterable[str], total: int) -> str:
    """List some names, and say how many more of the `total` there are."""
    shown = list(names)
    text, rest = ", ".join(shown), total - len(shown)
    return tr("{names} and {count:,} more", names=text, count=rest) if rest > 0 else text


class NeedsCalendar(PlanError):
    """A date or a time of day was typed into a plan that has no calendar."""

    def __init__(self, message: str, when: date) -> None:
        super().__init__(message)
        self.when = when
