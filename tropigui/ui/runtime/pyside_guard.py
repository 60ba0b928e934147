"""Keeping an exception in an overridden Qt method from crashing PySide under Python 3.11.

That Python makes the object of an error such as `IndexError` only when something catches it. PySide
reads the object regardless, if Python called the Qt code that called the method, and the process
dies. So each such method catches its errors and raises them again.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import wraps
from types import FunctionType
from typing import Any

from PySide6.QtCore import QObject
from PySide6.QtGui import QUndoCommand


def guard_overrides() -> None:
    """Guard our classes, and those that are imported later. Call it before any has an instance."""
    if sys.version_info < (3, 12):
        for base in (QObject, QUndoCommand):
            base.__init_subclass__ = classmethod(_guard)  # type: ignore[assignment]
            _guard(base)


def _guard(kind: type[object]) -> None:
    if kind.__module__.startswith("tropigui."):
        qt_bases = [base for base in kind.__mro__ if base.__module__.startswith("PySide6.")]
        for name, method in list(vars(kind).items()):
            is_plain = isinstance(method, FunctionType) and not hasattr(method, "__wrapped__")
            if is_plain and name[0] != "_" and any(name in vars(base) for base in qt_bases):
                setattr(kind, name, _catching(method))
    for subclass in kind.__subclasses__():
        _guard(subclass)


def _catching(method: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(method)
    def guarded(*arguments: Any, **keywords: Any) -> Any:
        try:
            return method(*arguments, **keywords)
        except BaseException:
            raise

    return guarded
