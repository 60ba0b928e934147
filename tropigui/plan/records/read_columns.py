"""From a list of records to columns, by the field table.

Records are read a column at a time, in pieces. A column of plain values is converted at once; only
one with something else in it is read value by value, which also finds the place of an error.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import suppress
from functools import partial
from itertools import repeat
from types import NoneType
from typing import Any

import numpy as np

from tropigui.plan.model.columns import Columns
from tropigui.plan.model.fields import Field, Kind, fields_of
from tropigui.plan.model.link_type import LinkType
from tropigui.plan.model.plan_data import TABLES, PlanData
from tropigui.plan.model.validation.plan_faults import row_words
from tropigui.plan.records import values
from tropigui.plan.time.kinds import Ints
from tropigui.support.cancellation import Progress
from tropigui.support.errors import PlanError, at_place, quoted
from tropigui.support.limits import MAX_TICKS
from tropigui.support.translation import tr

_PIECE = 4096  # Small enough to stay in the cache, and to let another thread have the GIL.
_TYPE_CODES = {None: 0} | {kind.name: kind.value for kind in LinkType}
_PATH = "phase"
_NO_NUMBER = float("nan")


def record_keys(part: str) -> tuple[str, ...]:
    keys = tuple(field.key for field in fields_of(TABLES[part]).values() if field.key)
    return (*keys, _PATH) if part == "tasks" else keys


def read_table(
    part: str, records: list[Any], plan: PlanData, ends: Mapping[str, int], progress: Progress
) -> tuple[Any, dict[str, Any]]:
    """Return the table, and its `parent` and `phase` texts, which are not yet resolved."""
    found: dict[str, Any] = {}
    index = _EndIndex(ends)
    for first in range(0, len(records), _PIECE):
        progress(first / len(records))
        piece = _Piece(part, first, records[first : first + _PIECE], record_keys(part))
        for name, dtype, default, column in _columns(piece, TABLES[part], plan, index):
            if name not in found:
                found[name] = np.full(len(records), default, dtype)
            found[name][first : first + _PIECE] = column
    texts = {name: found.pop(name) for name in ("parent", _PATH) if name in found}
    return TABLES[part].of(len(records), **found), texts


def row_named(rows: Mapping[str, int], value: object) -> int:
    if (name := values.read_text(value)) not in rows:
        raise PlanError(tr("no task has the id {name}", name=quoted(name)))
    return rows[name]


class _EndIndex:
    """Finds many ids at once by their hashes. A large `dict` misses the cache four times an id."""

    def __init__(self, ends: Mapping[str, int]) -> None:
        self.read, self._ends = partial(row_named, ends), ends
        hashes, self._mask = _hashes(ends), 2 ** (4 * len(ends)).bit_length() - 1
        self._slots = np.full((self._mask + 1, 2), -1)  # No hash is -1.
        if np.diff(np.sort(hashes)).all():
            self._slots[hashes & self._mask] = np.c_[hashes, np.fromiter(ends.values(), np.int64)]

    def rows(self, names: list[Any]) -> Ints:
        """Raises `KeyError`. An unknown id passes for a known one once in 10¹³."""
        wanted = _hashes(names)
        hashes, rows = self._slots.take(wanted & self._mask, axis=0).T
        crowded_out = np.flatnonzero(hashes != wanted)
        rows[crowded_out] = [self._ends[names[k]] for k in crowded_out.tolist()]
        return np.asarray(rows)


def _hashes(names: Collection[Any]) -> Ints:
    return np.fromiter(map(hash, names), np.int64, len(names))


def _type_codes(names: list[Any]) -> Ints:
    return np.fromiter(map(_TYPE_CODES.__getitem__, names), np.int64, len(names))


def _columns(
    piece: _Piece, table: type[Columns], plan: PlanData, ends: _EndIndex
) -> Iterator[tuple[str, type, Any, Any]]:
    for field in fields_of(table).values():
        if field.key not in piece.keys and field.kind not in (Kind.ID, Kind.END):
            continue
        if field.kind == Kind.PHASE:
            yield field.name, object, "", piece.texts(field.key, "")
        elif field.kind == Kind.POSITION:
            pairs = np.array(piece.each(field.key, values.read_position, (np.nan, np.nan)))
            yield from (("x", float, np.nan, pairs[:, 0]), ("y", float, np.nan, pairs[:, 1]))
        else:
            yield field.name, field.dtype, field.default, _column(piece, field, plan, ends)
    if _PATH in piece.keys:
        yield _PATH, object, "", piece.texts(_PATH, "")


def _column(piece: _Piece, field: Field, plan: PlanData, ends: _EndIndex) -> Any:
    read = partial(values.read_value, field, plan)
    match field.kind:
        case Kind.ID:
            return piece.texts(field.key, None)
        case Kind.TEXT | Kind.RESOURCE | Kind.CALENDAR:
            return piece.texts(field.key, "")
        case Kind.LENGTH | Kind.DURATION | Kind.POINT:
            return piece.times(field, read, plan.units.ticks)
        case Kind.END:
            return piece.looked_up(field.key, ends.rows, ends.read)
        case Kind.LINK_TYPE:
            return piece.looked_up(field.key, _type_codes, read, _TYPE_CODES[None])
    return piece.each(field.key, read, field.default)


class _Piece:
    """Consecutive records of one kind."""

    def __init__(self, kind: str, first: int, records: list[Any], known: tuple[str, ...]) -> None:
        self._kind, self._first, self._records = kind, first, records
        plain = set(map(type, records)) == {dict}
        self.keys: set[str] = set().union(*records) if plain else set()
        if not plain or not self.keys.issubset(known):
            for index, record in enumerate(records):
                with at_place(self._place(index)):
                    self.keys.update(values.read_record(record, known))
            self._records = list(map(dict, records))

    def raw(self, key: str, missing: object = None) -> list[Any]:
        return list(map(dict.get, self._records, repeat(key), repeat(missing)))

    def each(self, key: str, read: Callable[[Any], Any], default: Any = None) -> list[Any]:
        """The slow way, value by value. Without a default the key is required."""
        found: list[Any] = []
        texts: dict[str, Any] = {}
        try:
            for value in self.raw(key):
                if value is None and default is None:
                    raise PlanError(tr("missing"))
                if type(value) is str:
                    found.append(texts[value] if value in texts else read(value))
                    texts[value] = found[-1]
                else:
                    found.append(default if value is None else read(value))
        except PlanError as error:
            raise PlanError(f"{self._place(len(found))}: {key}: {error}") from None
        return found

    def texts(self, key: str, default: str | None) -> list[str]:
        raw = self.raw(key)
        return raw if set(map(type, raw)) == {str} else self.each(key, values.read_text, default)

    def times(self, field: Field, read: Callable[[Any], int], unit: int) -> Ints:
        raw, least = (
            self.raw(field.key, _NO_NUMBER),
            0 if field.kind == Kind.DURATION else -MAX_TICKS,
        )
        if set(map(type, raw)) <= {int, float, NoneType}:
            with suppress(OverflowError), np.errstate(over="ignore", invalid="ignore"):
                ticks = np.fromiter(raw, np.float64, len(raw)) * unit
                absent, whole = np.isnan(ticks), np.rint(ticks)
                no_nan = not absent.any() or absent.sum() == raw.count(_NO_NUMBER) + raw.count(None)
                odd = (ticks > MAX_TICKS) | (ticks < least) | (np.abs(ticks - whole) > 1e-3)
                if no_nan and not odd.any():
                    return np.where(absent, field.default, whole).astype(np.int64)
        return np.array(self.each(field.key, read, field.default), np.int64)

    def looked_up(
        self,
        key: str,
        find: Callable[[list[Any]], Ints],
        read: Callable[[Any], int],
        default: int | None = None,
    ) -> Ints:
        try:
            return find(self.raw(key))
        except (KeyError, TypeError):
            return np.array(self.each(key, read, default), np.int64)

    def _place(self, index: int) -> str:
        record = self._records[index]
        names = [record.get(k) for k in ("id", "from", "to")] if type(record) is dict else []
        shown = tr(" to ").join(quoted(name) for name in names if isinstance(name, str))
        return row_words(self._kind, self._first + index + 1) + (f" ({shown})" if shown else "")
