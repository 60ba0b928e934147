"""The one notation of a task's resources: `Crane, Fitters x2`, `Painter[50%]; Van[2 of 4]`."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from tropigui.plan.blanks import BLANKS, EMPTY_WORDS

_NUMBER = r"[0-9]{1,15}(?:[.,][0-9]{1,15})?|\.[0-9]{1,15}"
_GAP = r"[;,\n、，]| [/&+] "
_END = rf"(?=[ \t\r]{{0,9}}(?:{_GAP}|\Z))"
_SUFFIX = (
    r"\[(?P<share>[^\]]*+)\]?"
    rf'|(?P<sign>(?<=[\s"])[xX]|[×*]) ?(?P<times>{_NUMBER}){_END}'
    rf'|(?:\(|(?<=[\s"]))(?P<percent>(?:{_NUMBER}) ?%)\)?{_END}'
)
_ANY_SUFFIX = re.sub(r"\?P<\w+>", "?:", _SUFFIX)
_ITEM = re.compile(
    rf'\s*+(?:[/&+] )?(?P<name>"(?P<quoted>(?:[^"]|"")++)" *?(?={_GAP}|\Z|{_ANY_SUFFIX})'
    rf"|(?:(?!{_GAP}|{_ANY_SUFFIX}).)*+)(?:{_SUFFIX})?"
    rf"(?P<gap>[ \t\r]{{0,9}}?(?:{_GAP}))?"
)
_SHARE = re.compile(rf"\s*({_NUMBER})\s*(%?)(?: of ({_NUMBER}))?\s*")
_NEEDS_QUOTES = re.compile(r'[;,、，"\[\]×*%\r\n]|(?:^|\s)(?:[/&+](?:\s|$)|[xX] ?\.?[0-9])')
_MOST_JOINED = 8


class Use(NamedTuple):
    name: str
    amount: float | None
    """None where the brackets hold no amount, as those of a material do: `Sand[3 t]`."""
    capacity: float | None
    """None unless it is stated."""
    text: str


def is_blank(name: str) -> bool:
    return name.casefold() in EMPTY_WORDS


def written_name(name: str, means_nothing: Callable[[str], bool] = is_blank) -> str:
    """Write a resource's name, in quotes if a part of it would be taken for notation."""
    needs_quotes = _NEEDS_QUOTES.search(name) or name != name.strip(BLANKS) or means_nothing(name)
    return '"' + name.replace('"', '""') + '"' if needs_quotes else name


def read_uses(
    text: str,
    is_known: Callable[[str], bool],
    means_nothing: Callable[[str], bool] = is_blank,
) -> Iterator[Use]:
    """Read a list of uses. A known name needs no quotes, unless its parts are known names too."""
    items = [x for x in _ITEM.finditer(text) if x[0]]
    has_semicolons = any(";" in (x["gap"] or "") for x in items)
    first = 0
    while first < len(items):
        run = _joined(items[first : first + _MOST_JOINED], is_known, has_semicolons)
        first += len(run)
        name, last = _name(run), run[-1]
        whole = text[run[0].start("name") : last.end() - len(last["gap"] or "")].strip(BLANKS)
        is_plain = last["quoted"] is None and not is_known(name)
        is_size = last["sign"] and last["name"][-1:].isdigit()  # As in `Timber 2×4`.
        if is_plain and whole != name and (is_size or is_known(whole) or not name):
            yield Use(whole, 1, None, whole)
        elif name.strip() and not (is_plain and means_nothing(name)):
            yield Use(name, *_amounts(last), whole)


def _joined(
    items: list[re.Match[str]], is_known: Callable[[str], bool], has_semicolons: bool
) -> list[re.Match[str]]:
    """The first items that make one name: `R & D`, or `Lee, Ann` in a list with semicolons."""
    run = items[:1]
    for item in items[1:]:
        before = run[-1]
        if before["quoted"] or item["quoted"] or before.end("name") != before.start("gap"):
            break
        run.append(item)
    for size in range(len(run), 1, -1):
        if is_known(_name(run[:size])) and not all(is_known(_name([x])) for x in run[:size]):
            return run[:size]
    size = 1
    if has_semicolons and not is_known(_name(run[:1])):
        while size < len(run) and run[size - 1]["gap"].strip() in (",", "、", "，"):
            size += 1
    return run[:size]


def _name(run: list[re.Match[str]]) -> str:
    if quoted := run[0]["quoted"]:
        return quoted.replace('""', '"')
    return run[0].string[run[0].start("name") : run[-1].end("name")].strip(BLANKS)


def _amounts(item: re.Match[str]) -> tuple[float | None, float | None]:
    share = _SHARE.fullmatch(item["share"] or item["times"] or item["percent"] or "1")
    if not share:
        return None, None
    amount = float(share[1].replace(",", "."))
    capacity = float(share[3].replace(",", ".")) if share[3] else None
    return round(amount) / 100 if share[2] else amount, capacity
