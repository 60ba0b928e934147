"""The report of an import: one sentence for each kind of change, however often it happens."""

from __future__ import annotations

from collections.abc import Iterable

from tropigui.formats.outline import listed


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

    def sentences(self) -> tuple[str, ...]:
        return tuple(
            f"{text}: {listed(names)}." if names else text for text, names in self._names.items()
        )
