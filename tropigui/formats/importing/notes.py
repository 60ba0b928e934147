"""The report of an import: one sentence for each kind of change, however often it happens."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from tropigui.plan.model.columns import Texts
from tropigui.support.errors import first_few, quoted
from tropigui.support.translation import tr

_FEW = 5


def listed(names: Sequence[str] | Texts, most: int = _FEW) -> str:
    """The first few of some names, for a note."""
    return first_few(map(quoted, names[:most]), len(names))


def row_numbers(numbers: Sequence[int]) -> str:
    """Name some rows for a note: `row 4`, or `rows 4, 7, 9, 12, 15 and 3 more`."""
    rows = first_few(map(str, numbers[:_FEW]), len(numbers))
    return tr("rows {rows}", rows=rows) if len(numbers) > 1 else tr("row {row}", row=rows)


class Notes:
    def __init__(self) -> None:
        self._names: dict[str, list[str]] = {}

    def say(self, *sentences: str) -> None:
        for sentence in sentences:
            self._names.setdefault(sentence, [])

    def about(self, change: str, names: Iterable[str]) -> None:
        """Record that `change`, a sentence without its full stop, befell these tasks."""
        if found := list(names):
            self._names.setdefault(change, []).extend(found)

    def add_news(self, later: Notes, earlier: Notes) -> None:
        """Record what `later` says and `earlier` does not."""
        for text, names in later._names.items():
            if text not in earlier._names:
                self._names.setdefault(text, []).extend(names)
            else:
                known = set(earlier._names[text])
                self.about(text, (name for name in names if name not in known))

    def sentences(self) -> tuple[str, ...]:
        return tuple(
            f"{text}: {listed(names)}." if names else text for text, names in self._names.items()
        )
