"""The unique ids of an export: those that the plan's file had, and fresh ones for the rest."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Mapping

from tropigui.plan.model.carried import heads_of
from tropigui.plan.model.fields import Named

_NUMBER = re.compile(r"[1-9][0-9]{0,8}")


class Numbering:
    """One key has one id, so two versions of a plan that share a numbering can be compared."""

    def __init__(self, last: Mapping[str, int] | None = None, most: int = 2**31) -> None:
        """`last` has each table's highest id in the file that is returned to, if there is one."""
        self.returns, self._most = last is not None, most
        self._last = dict(last or {})
        self.known: dict[tuple[str, Hashable], str] = {}

    def id_of(self, table: str, key: Hashable) -> str:
        if (table, key) not in self.known:
            self._last[table] = self._last.get(table, 0) + 1
            self.known[table, key] = str(self._last[table])
        return self.known[table, key]

    def of_rows(self, table: str, *parts: Named, order: Iterable[int] | None = None) -> list[str]:
        """Number the rows of some parts of a plan, the new ones in this `order`."""
        heads = [head.partition(" ") for part in parts for head in heads_of(part)]
        names = [name for part in parts for name in part.id.tolist()]
        ids, taken = [""] * len(heads), set[str]()
        for row, (kind, _, uid) in enumerate(heads):
            if self.returns:
                is_kept = kind == table
            else:  # Another format's id will do if it is a modest number.
                is_kept = bool(_NUMBER.fullmatch(uid)) and int(uid) <= self._most
            if is_kept and uid not in taken:
                taken.add(uid)
                ids[row] = uid
        if not self.returns:
            self._last[table] = max([self._last.get(table, 0), *map(int, taken)])
        for row in range(len(ids)) if order is None else order:
            ids[row] = ids[row] or self.id_of(table, ("row", names[row]))
        return ids
