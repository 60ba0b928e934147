"""The one notation of a task's resources: `Crane, Fitters x2`, `Painter[50%]; Van[2 of 4]`.

Brackets also hold fixed work, `Inspector[8h]`; parts, `Crane[1 for 4h + 2 for 1d after 2d]`; and
a material's quantity, `Sand[3 t]`.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from tropigui.plan.blanks import BLANKS, EMPTY_WORDS
from tropigui.plan.model.fields import WHOLE, FixedWork, Part, Use
from tropigui.plan.time.length_text import FILE_WORDS, number_text, parse_length
from tropigui.plan.time.units import HOUR, Units, unit_symbol, untagged
from tropigui.support.errors import PlanError, quoted
from tropigui.support.limits import MAX_AMOUNT
from tropigui.support.translation import N_, tr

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
_SHARE = re.compile(rf"({_NUMBER})\s*(%?)")
_CAPACITY = re.compile(rf" of ({_NUMBER})\Z")
_QUANTITY = re.compile(rf'({_NUMBER})\s*(?:"(.+)"|([^\W\d_].*))', re.DOTALL)
_PART = re.compile(rf"(?:(?:((?:{_NUMBER}) ?%?) ?)?for |(?=.* after ))(.+?)(?: after (.+))?")
_TIME_WORDS = "|".join(FILE_WORDS)
_WORK = re.compile(rf"(?:(?:{_NUMBER})\s*(?:{_TIME_WORDS})\.?\s*)+", re.IGNORECASE)
_PART_WORDS = N_("for after")
_METRES = ("m", "м")
_LONGEST_PART = 200
_NEEDS_QUOTES = re.compile(r'[;,、，"\[\]×*%\r\n]|(?:^|\s)(?:[/&+](?:\s|$)|[xX] ?\.?[0-9])')
_MOST_JOINED = 8


class TypedUse(NamedTuple):
    name: str
    share: str
    """What stands in the brackets, or after the x."""
    text: str


class Share(NamedTuple):
    use: Use
    capacity: int | None = None
    """None unless it is stated."""
    material: str = ""
    """The unit of a material's quantity."""


def hundredths(number: float) -> int:
    """Convert an amount or a capacity to the hundredths in which it is held."""
    if not 0 <= number * WHOLE <= MAX_AMOUNT:
        raise PlanError(
            tr(
                "{number} is not an amount from 0 to {limit:,}",
                number=quoted(number),
                limit=MAX_AMOUNT // WHOLE,
            )
        )
    if abs(number * WHOLE - round(number * WHOLE)) > 1e-6:
        raise PlanError(tr("{number} has more than two decimals", number=quoted(number)))
    return round(number * WHOLE)


def share_text(
    use: Use, material: str, units: Units, decimal_mark: str, local: bool = False
) -> str:
    """Write what stands in a use's brackets, as `read_share` takes it back."""
    lasting, after = (tr(_PART_WORDS) if local else _PART_WORDS).split()

    def length(ticks: int) -> str:
        fitting = Units("hour").fitted_to(ticks) if ticks % units.ticks else units
        return (fitting.local_short if local else fitting.short)(ticks).replace(".", decimal_mark)

    def part_text(part: Part) -> str:
        text = f"{number_text(part.amount, WHOLE, decimal_mark)} {lasting} {length(part.length)}"
        return f"{text} {after} {length(part.after)}" if part.after else text

    if isinstance(use, FixedWork):
        return number_text(use.ticks, HOUR, decimal_mark) + (unit_symbol("hour") if local else "h")
    if isinstance(use, tuple):
        return " + ".join(map(part_text, use))
    amount, unit = number_text(use, WHOLE, decimal_mark), material.replace("]", ")")
    is_clear = unit.isalnum() and unit[0].isalpha() and not _is_work(f"1 {unit}", None)
    return amount if not unit else f"{amount} {unit}" if is_clear else f'{amount} "{unit}"'


def read_share(typed: TypedUse, material: str | None, units: Units, rounds: bool = False) -> Share:
    """Read a use's brackets. `material` is None for a resource that the plan does not have yet.

    Unless it `rounds`, an amount with more than two decimals is refused.
    """

    def amount(text: str) -> int:
        number = float(text.rstrip("% ").replace(",", "."))
        number = round(number) / 100 if text.endswith("%") else number
        return hundredths(round(number, 2) if rounds else number)

    def ticks(text: str) -> int:
        if (length := int(untagged(parse_length(text, units, ",")))) < 0:
            raise PlanError(tr("{value} is negative", value=quoted(text)))
        return length

    text, capacity = typed.share.strip(), None
    if stated := _CAPACITY.search(text):
        text, capacity = text[: stated.start()].strip(), amount(stated[1])
    if _SHARE.fullmatch(text):
        return Share(amount(text), capacity)
    parts = [_PART.fullmatch(_in_english(x.strip()[:_LONGEST_PART])) for x in text.split("+")]
    if not material and all(parts) and '"' not in text:
        read = (Part(ticks(x[3] or "0"), ticks(x[2]), amount(x[1] or "1")) for x in parts if x)
        return Share(tuple(sorted(read)), capacity)
    if _is_work(text, material):
        return Share(FixedWork(ticks(text)), capacity)
    if material != "" and (quantity := _QUANTITY.fullmatch(text)):
        unit = quantity[2] or quantity[3]
        if material and unit.casefold() != material.replace("]", ")").strip().casefold():
            cause = tr("{name} is counted in {unit}")
            raise PlanError(cause.format(name=quoted(typed.name), unit=quoted(material)))
        return Share(amount(quantity[1]), capacity, unit)
    cause = tr("{text} has no amount such as [2], [50%], [8h] or [1 for 4h after 2d]")
    raise PlanError(cause.format(text=quoted(typed.text)))


def _in_english(part: str) -> str:
    english = dict(zip(tr(_PART_WORDS).split(), _PART_WORDS.split(), strict=True))
    return " ".join(english.get(word, word) for word in part.split(" "))


def _is_work(text: str, material: str | None) -> bool:
    """`30 m` is minutes of someone whom the plan has, and metres of anything new."""
    is_metres = material is None and text.lstrip("0123456789., ") in _METRES
    return not (material or is_metres) and bool(_WORK.fullmatch(text[:_LONGEST_PART]))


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
) -> Iterator[TypedUse]:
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
            yield TypedUse(whole, "1", whole)
        elif name.strip() and not (is_plain and means_nothing(name)):
            yield TypedUse(name, last["share"] or last["times"] or last["percent"] or "1", whole)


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
