"""Sentences about tasks, worded only when they are asked for, so that any number is cheap."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from tropigui.plan.time.kinds import Ints
from tropigui.support.translation import tr


@dataclass(frozen=True, eq=False)
class Findings:
    heading: str
    rows: Ints
    """The task that each sentence is about, or -1."""
    say: Callable[[int], str]
    """Takes a sentence's number."""

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[str]:
        return map(self.say, range(len(self)))


def joined(heading: str, parts: list[Findings]) -> Findings:
    def say(number: int) -> str:
        for part in parts:
            if number < len(part):
                return part.say(number)
            number -= len(part)
        raise IndexError(number)

    return Findings(heading, np.concatenate([np.empty(0, np.int64), *(x.rows for x in parts)]), say)


def as_text(sections: list[Findings], most: int | None = None) -> Iterator[str]:
    """Lines for an email or a terminal. Of each kind only the `most` greatest are spelt out."""
    for number, section in enumerate(sections):
        shown = min(len(section), most or len(section))
        yield from [""] * bool(number)
        yield section.heading
        yield from (f"- {section.say(k)}" for k in range(shown))
        if shown < len(section):
            yield "- " + tr("and {count:,} more", count=len(section) - shown)
