"""Rows of tasks or links, held by columns.

Turning 10,000 objects into arrays takes far longer than solving them, so the arrays *are* the
plan. They are never changed: an edit copies the columns that it touches and shares the rest, which
makes a snapshot for a worker thread or for undo free, and `is` a test for "unchanged".
"""

from __future__ import annotations

import threading
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tropigui.plan.time.kinds import Flags, Ints

Texts = NDArray[np.object_]
Floats = NDArray[np.float64]

_key_lock = threading.Lock()
_next_key = 0


def _fresh_keys(count: int) -> Ints:
    global _next_key
    with _key_lock:
        _next_key += count
        return np.arange(_next_key - count, _next_key, dtype=np.int64)


def _is_constant(column: NDArray[Any]) -> bool:
    """A column that was never set is one value repeated, which takes no memory and no time."""
    return len(column) > 0 and column.strides == (0,)


def _repeated(value: Any, dtype: Any, count: int) -> NDArray[Any]:
    return np.broadcast_to(np.array(value, dtype), count)


def _is_uniform(column: NDArray[Any], wanted: int) -> bool:
    """Whether its first `wanted` values can stand for any others, and that is worth finding out."""
    if not len(column) // 2 < wanted <= len(column):
        return False
    if column.dtype.kind == "f":
        return bool(np.isnan(column).all())
    return bool(column[0] == column[-1] and (column == column[0]).all())


@dataclass(frozen=True, eq=False)
class Columns:
    key: Ints
    """Names a row for as long as the program runs, whatever is renamed, moved or deleted."""

    def __post_init__(self) -> None:
        for column in self._arrays().values():
            column.flags.writeable = False

    @classmethod
    def of(cls, count: int = 0, **given: Any) -> Self:
        """`count` new rows. A column is given as a sequence or one value, or has its default."""
        columns: dict[str, Any] = {}
        for spec in fields(cls)[1:]:
            dtype, default = spec.metadata["dtype"], spec.metadata["default"]
            if spec.name in given:
                columns[spec.name] = np.empty(count, dtype)
                columns[spec.name][:] = given.pop(spec.name)
            else:
                columns[spec.name] = _repeated(default, dtype, count)
        return cls(_fresh_keys(count), **columns, **given)

    def __len__(self) -> int:
        return len(self.key)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and all(
            np.array_equal(column, getattr(other, name), equal_nan=column.dtype.kind == "f")
            for name, column in self._arrays().items()
            if name != "key"
        )

    def rows_with(self, name: str) -> Ints:
        """The rows in which this column has other than its default."""
        column, default = getattr(self, name), self.__dataclass_fields__[name].metadata["default"]
        values = column[:1] if _is_constant(column) else column
        is_set = ~np.isnan(values) if column.dtype.kind == "f" else values != default
        if values is column:
            return np.flatnonzero(is_set)
        return np.arange(len(column) if is_set[0] else 0)

    def has(self, name: str) -> bool:
        """Whether any row has other than the default in this column."""
        if name not in self._had:
            self._had[name] = len(self.rows_with(name)) > 0
        return self._had[name]

    @cached_property
    def _had(self) -> dict[str, bool]:
        return {}

    def rows_of(self, keys: ArrayLike) -> Ints:
        """The rows, in plan order, of those keys that are still here."""
        return np.flatnonzero(np.isin(self.key, keys))

    def rows_for(self, keys: Ints) -> Ints:
        """The row of each of these keys, or -1."""
        if keys is self.key:
            return np.arange(len(keys))
        # Keys are counted out, so they can index a table, whose untouched pages cost nothing.
        numbers = np.zeros(max(self.key.max(initial=0), keys.max(initial=0)) + 1, np.int64)
        numbers[self.key] = np.arange(1, len(self) + 1)
        return numbers[keys] - 1

    def row_of(self, key: int) -> int | None:
        rows = np.flatnonzero(self.key == key)
        return int(rows[0]) if len(rows) else None

    def carried_from(self, other: Columns, values: NDArray[Any], missing: Any) -> NDArray[Any]:
        """For each row, what `values` has for the same key's row in `other`."""
        padding = np.full((1, *values.shape[1:]), missing, values.dtype)
        return np.concatenate([values, padding])[other.rows_for(self.key)]

    def take(self, rows: Ints | Flags | slice) -> Self:
        key = self.key[rows]

        def taken(column: NDArray[Any]) -> NDArray[Any]:
            # Most plans leave most columns at one value, and undo keeps every copy.
            if _is_constant(column) or _is_uniform(column, len(key)):
                return _repeated(column[0], column.dtype, len(key))
            return column[rows]

        return type(self)(key, **{k: taken(x) for k, x in self._arrays().items() if k != "key"})

    def followed_by(self, other: Self) -> Self:
        def joined(first: NDArray[Any], second: NDArray[Any]) -> NDArray[Any]:
            if _is_constant(first) and (second == first[0]).all():
                return _repeated(first[0], first.dtype, len(first) + len(second))
            return np.concatenate([first, second])

        return type(self)(**{k: joined(x, getattr(other, k)) for k, x in self._arrays().items()})

    def with_fresh_keys(self) -> Self:
        return replace(self, key=_fresh_keys(len(self)))

    def with_values(self, rows: ArrayLike | slice, **values: Any) -> Self:
        """These columns with new values in `rows`; the same object if nothing changes."""
        changed: dict[str, Any] = {}
        for name, value in values.items():
            old = getattr(self, name)
            new = old.copy()
            new[rows] = value
            if not np.array_equal(old[rows], new[rows]):
                changed[name] = new
        return replace(self, **changed) if changed else self

    def changed_since(self, earlier: Self) -> frozenset[str]:
        """The columns that are not shared with `earlier`; `key` among them means other rows."""
        return frozenset(k for k, own in self._arrays().items() if own is not getattr(earlier, k))

    def _arrays(self) -> dict[str, NDArray[Any]]:
        return {spec.name: getattr(self, spec.name) for spec in fields(self)}
