"""Lists of tasks that are not in the Predecessors notation: `AB`, `1 2`, `[3, 4]`, `A and B`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property

from tropigui.formats.importing.notes import Notes
from tropigui.formats.tables.columns.contents import CellKind, kind_of, plain_number
from tropigui.formats.tables.columns.headers import TASK_WORDS, meaning_of
from tropigui.formats.tables.notation.cells import short_names, without_remark
from tropigui.formats.tables.notation.relations import with_type_last
from tropigui.formats.tables.notation.words import cell_words, is_no_value, key_of
from tropigui.plan.blanks import in_quotes
from tropigui.plan.text.predecessors import (
    TYPE_CODES,
    Predecessor,
    PredecessorParser,
    id_key,
    numbered_id,
)
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import tr

_LONGEST, _MOST_WORDS = 5000, 10
_WRAPPING = " '\"[](){}#"
_SEPARATORS = re.compile(r"[;,\n、，；|]")
_RANGE = re.compile(r"(\w[\w.]*?) ?(?:[-–~]|\.\.| to ) ?(\w[\w.]*)")
_GROUPS = re.compile(r"(?<=[0-9])(?=(?:[0-9]{3})+$)")
_TYPE_OR_SIGN = re.compile(r"([^\W\d_]{2}) ?(?:$|[-+−(])|[-+−] ?[0-9]")


class ListReader:
    """Reads a cell in the notation or, failing that, in any other way that names only tasks."""

    def __init__(
        self, parser: PredecessorParser, ids: Sequence[str], names: Sequence[str], notes: Notes
    ) -> None:
        self._parser, self._ids, self._names, self._notes = parser, ids, names, notes
        self._is_noted = False
        self.row_of_id, self.plain = parser.row_of_id, parser.plain
        self.id_title = ""
        """The key of the ids' title, which may stand before one, as in `Week 3`."""
        self.has_dashed_lists = False
        """Whether `1-3` is two tasks, and not three."""

    def each(self, text: str, row: int, may_skip: bool) -> Iterable[Predecessor]:
        """Yield the predecessors in one cell. With `may_skip`, prose naming no task is left out."""
        if len(text) > _LONGEST:
            return self._parser.each(text)
        if "-" in text and self._parser.row_of_id(text) is None and (run := self._dashed(text)):
            return self._noted(text, run)
        try:
            return self._parser.parse(text)
        except PlanError:
            if key_of(text) in cell_words("all"):
                self._notes.say(
                    tr("{text} was read as all the tasks in the rows above.", text=quoted(text))
                )
                return map(self._parser.plain, range(row))
            with suppress(PlanError):
                found = [x for item in self._items(text) for x in self._item(item, may_skip)]
                return self._noted(text, found) if found else []
            raise

    def _items(self, text: str) -> list[str]:
        """A type or a signed lag after a separator, as in `A, SS`, belongs to the task before."""
        items: list[str] = []
        for item in _SEPARATORS.split(text):
            head = _TYPE_OR_SIGN.match(item := item.strip())
            is_notation = head and (not head[1] or head[1].upper() in TYPE_CODES)
            if is_notation and items and items[-1] and self._one(item) is None:
                items[-1] += " " + without_remark(item)
                self._notes.about(
                    tr("A type or a lag was joined to the predecessor before it"), [text]
                )
            else:
                items.append(item)
        return items

    def _noted(self, text: str, found: list[Predecessor]) -> list[Predecessor]:
        if not self._is_noted and len(found) > len(_SEPARATORS.split(text)):
            self._is_noted = True
            named = ", ".join(quoted(self._ids[link.source]) for link in found[:5])
            self._notes.say(
                tr(
                    "Lists such as {text} were read as the tasks {named}.",
                    text=quoted(text),
                    named=named,
                )
            )
        return found

    def _dashed(self, text: str) -> list[Predecessor]:
        """`2-4` is more likely a run of tasks than a lead with no type and no unit."""
        rows = [self._parser.row_of_id(part.strip()) for part in text.strip("[]").split("-")]
        known = [row for row in rows if row is not None]
        if len(known) < len(rows) or known != sorted(set(known)):
            return []
        is_run = len(known) == 2 and not self.has_dashed_lists
        return list(map(self._parser.plain, range(known[0], known[1] + 1) if is_run else known))

    def _item(self, item: str, may_skip: bool) -> list[Predecessor]:
        item = with_type_last(item)
        item = item.strip(_WRAPPING) if "(" not in item.strip()[1:] else item.strip()
        if (found := self._one(numbered_id(item))) is not None:
            return found
        if item in ("0", "0.0") or is_no_value(item) or meaning_of(item) == "start":
            return []
        if run := _RANGE.fullmatch(item):
            first, last = (self._row_by_value(end) for end in run.groups())
            if first is not None and last is not None and first < last:
                is_list = self.has_dashed_lists and "-" in item
                return list(
                    map(self._parser.plain, (first, last) if is_list else range(first, last + 1))
                )
        for parts in self._ways_to_cut(item):
            each = [self._one(part.strip(_WRAPPING)) for part in parts if part.strip(_WRAPPING)]
            if each and all(each):
                return [link for links in each for link in links or ()]
        if (row := self._rows_by_last_words.get(item.casefold())) is not None:
            self._notes.about(tr("A predecessor was taken for the one name that ends so"), [item])
            return [self._parser.plain(row)]
        if (row := self._only_mentioned(item)) is not None:
            self._notes.about(
                tr("A dependency was taken for the one task that it mentions"), [item]
            )
            return [self._parser.plain(row)]
        if may_skip and kind_of(item) is CellKind.TEXT and not item[0].isdigit():
            self._notes.about(tr("Dependencies that name no one task were left out"), [item])
            return []
        raise PlanError(item)

    def _only_mentioned(self, item: str) -> int | None:
        """`Step 2 approved` or `After Pour slab`. A bare number or letter could mean anything."""
        words = item.split()
        if len(words) > _MOST_WORDS:
            return None
        for size in range(len(words) - 1, 0, -1):
            rows = set()
            for at in range(len(words) - size + 1):
                phrase, rest = " ".join(words[at : at + size]), words[:at] + words[at + size :]
                is_prose = all(map(str.isalpha, rest)) and max(map(len, rest)) > 3
                if is_prose and len(phrase) > 1 and plain_number(phrase) is None:
                    rows.add(self._row_by_value(phrase.removeprefix("#")))
            if rows := rows - {None}:
                return rows.pop() if len(rows) == 1 else None
        return None

    def _ways_to_cut(self, item: str) -> Iterator[list[str]]:
        words = item.split()
        joined = " ".join(
            "&" if key_of(x) in cell_words("and") and x.islower() else x for x in words
        )
        yield re.split("[&/+]", joined)
        yield re.split("[&/+ ]", joined)
        # `Task 3`, and `3 (the design)`
        words = [x for x in without_remark(joined).split() if key_of(x) not in ("", self.id_title)]
        yield [x for x in words if meaning_of(x) not in TASK_WORDS]
        yield item.split("-")
        # A spreadsheet takes the list `101,102` or `1,2` for a number.
        if item.isdigit():
            yield _GROUPS.split(item)
        elif item.count(".") == 1 and "." not in self._id_marks:
            first, second = item.split(".")
            is_cut_short = first.isdigit() and second.isdigit() and int(second) <= int(first)
            yield from [[first, second + "0"]] * is_cut_short
            yield [first, second]
        if item.isalpha() and self._has_letter_ids:
            yield list(item)

    def _one(self, item: str) -> list[Predecessor] | None:
        with suppress(PlanError):
            if item:
                return self._parser.parse(item)
        row = self._row_by_value(item)
        code, _, notation = item.partition(" ")
        if row is None and notation and (named := self._row_by_value(code)) is not None:
            with suppress(PlanError):
                return self._parser.parse(f"{in_quotes(self._ids[named])} {notation}")
        return None if row is None else [self._parser.plain(row)]

    def _row_by_value(self, item: str) -> int | None:
        return self._rows_by_value.get(_value(item))

    @cached_property
    def _rows_by_value(self) -> dict[object, int | None]:
        """The row of each id, name or code before a name, however written, if only one has it."""
        rows: dict[object, int | None] = {}
        for texts in (self._ids, self._names):
            for row, key in enumerate(map(_value, texts)):
                rows[key] = row if rows.get(key, row) == row else None
        coded: dict[object, int | None] = {}
        for row, (task_id, name) in enumerate(zip(self._ids, self._names, strict=True)):
            for key in map(_value, short_names(name or task_id)):
                coded[key] = row if coded.get(key, row) == row else None
        rows = coded | rows
        rows.pop("", None)
        return rows

    @cached_property
    def _rows_by_last_words(self) -> dict[str, int | None]:
        """People drop the verb, and write `roof` for `Tile roof`."""
        rows: dict[str, int | None] = {}
        for row, (task_id, name) in enumerate(zip(self._ids, self._names, strict=True)):
            rest = (name or task_id).casefold().partition(" ")[2]
            if len(rest) > 3 and rest[0].isalpha():
                rows[rest] = None if rest in rows else row
        return rows

    @cached_property
    def _id_marks(self) -> set[str]:
        return set("".join(self._ids))

    @cached_property
    def _has_letter_ids(self) -> bool:
        return sum(len(x) == 1 for x in self._ids) >= max(len(self._ids) - 2, 2)


def _value(text: str) -> object:
    number = plain_number(text) if len(text) < 16 and "," not in text else None
    return id_key(text).casefold() if number is None else number
