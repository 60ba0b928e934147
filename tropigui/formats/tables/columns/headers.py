"""What a column's title says: the fields that it may name, and its unit."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, lru_cache

from tropigui.formats.tables.notation import periods
from tropigui.formats.tables.notation.dates import loose_date
from tropigui.formats.tables.notation.words import key_of, vocabulary
from tropigui.formats.tables.sheets import Row
from tropigui.plan.blanks import trimmed
from tropigui.plan.model.fields import Tasks, fields_of
from tropigui.plan.time.length_text import unit_of
from tropigui.support.translation import N_

PLAIN = 0.9
"""From this strength on, a title alone settles a column's field."""

MONEY_FIELDS = ("fixed_cost", "actual_cost", "rush_cost", "rate")
LINK_FIELDS = ("from", "to", "type", "lag", "max_lag")
OUTLINE_FIELDS = frozenset(["wbs", "outline_level", "parent"])
ESTIMATES = ("optimistic", "likely", "pessimistic")
TASK_FIELDS = tuple(x for x in vocabulary()["fields"] if x not in LINK_FIELDS)

FIELD_TITLES = {
    "id": N_("Task id"),
    "name": N_("Name"),
    "duration": N_("Duration"),
    "predecessors": N_("Predecessors"),
    "start": N_("Start"),
    "finish": N_("Finish"),
    "period": N_("Start to finish"),
    "marks": N_("Chart"),
    "successors": N_("Successors"),
    **{x.name: x.source_title for x in fields_of(Tasks).values() if x.name in TASK_FIELDS[3:]},
    "actual_duration": N_("Actual duration"),
    "percent_complete": N_("% complete"),
    "work": N_("Work"),
    "rate": N_("Rate"),
    "milestone": N_("Milestone"),
    "phase": N_("Phase"),
    "parent": N_("Parent"),
    "outline_level": N_("Outline level"),
    "wbs": N_("WBS"),
    "from": N_("Link: from"),
    "to": N_("Link: to"),
    "type": N_("Link: type"),
    "lag": N_("Link: lag"),
    "max_lag": N_("Link: max lag"),
}
"""What a column can hold, with its title on screen."""
IDENTITY = frozenset(["id", "name"])
DESCRIPTIVE = IDENTITY | {
    *("notes", "phase", "wbs", "outline_level", "uses", "type", "milestone", "parent"),
    *("fixed_cost", "actual_cost", "rate"),
}
"""The fields that a mere list has too."""

SUMMARIES = ("phase", "group", "subject")
"""The meanings of `Phase`, `Section` and `Summary` as a row's type."""

TASK_WORDS = ("task", "item", "phase", "group", "milestone")
"""The meanings of the words that may stand before an id, as in `Step 3`."""

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_CAMEL = re.compile(r"(?<=[a-zа-я])(?=[A-ZА-Я])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_TOKEN = re.compile(r"[#№%]|(?:[^\W\d_]|[°\u0300-\u036f\u0e31-\u0e4e])+")
_UNSPACED = re.compile(r"[\u0e00-\u0e7f\u3040-\u9fff\uac00-\ud7af]")
_LONGEST = 120
_SEARCHED_COLUMNS = 64
_NAMES_A_FIELD = 0.61
_LONGEST_PHRASE = 4
_LONGEST_WORD, _LONGEST_ENDING = 24, 2
_UNKNOWN, _UNIT = "?", "unit:"
# These add nothing to `start` or `predecessor`, and are dropped in turn until a field fits.
_NEUTRAL = ("planned", "task", "date", "id", "name", "workdays", "time", "duration", "effort")
_SHORT_PARTS = ("id", "nr", "no", "on", "by", "bl")
_HEADS = {"start": "start", "finish": "finish", "predecessor": "predecessors"}
_QUALIFIERS = frozenset(["period", "project", "phase", "group", "item", "milestone", "calendar"])


@dataclass(frozen=True)
class Title:
    text: str
    key: str = ""
    remark: str = ""
    """What it says in brackets."""
    unit: str | None = None
    meanings: frozenset[str] = frozenset()
    claims: Mapping[str, float] = field(default_factory=dict)
    """How surely it names each field, from 0 to 1."""

    def strength(self, name: str) -> float:
        return self.claims.get(name, 0)

    @property
    def is_plain(self) -> bool:
        return len(self.key) > 1 and max(self.claims.values(), default=0) >= PLAIN

    @property
    def is_unknown(self) -> bool:
        """Whether the title speaks neither for a field nor against one."""
        return not self.claims and self.meanings <= {"date", "planned"}


def read_title(cell: str) -> Title:
    text = trimmed(cell[:_LONGEST]).replace("（", "(").replace("）", ")")
    return _title(" ".join(text.split()))


def named_fields(row: Row) -> dict[str, int]:
    """The fields that a row would name as the header, with the first column of each."""
    named: dict[str, int] = {}
    for column, cell in enumerate(row.cells[:_SEARCHED_COLUMNS]):
        if (
            cell
            and len(cell) < 80
            and not cell[:1].isdigit()
            and not (cell[-1].isdigit() and loose_date(cell))
            and (claims := read_title(cell).claims)
        ):
            name = max(claims, key=claims.__getitem__)
            if claims[name] > _NAMES_A_FIELD:
                named.setdefault("id" if name == "name" and name in named else name, column)
    return named


def meaning_of(word: str) -> str | None:
    """What one word of a cell means: `milestone` for `Hito`."""
    return _meaning(key_of(word[:_LONGEST_WORD]))


def is_stock_name(name: str) -> bool:
    """Whether a name is `Task 3`, in any language."""
    word, _, number = name.rpartition(" ")
    return number.isdecimal() and meaning_of(word) == "task"


@lru_cache(4096)
def _title(text: str) -> Title:
    remark = " ".join(_BRACKETS.findall(text)).replace("*", "").strip()
    name = _BRACKETS.sub(" ", text).strip()
    said, aside = list(_meanings(name)), list(_meanings(remark))
    units = [x.removeprefix(_UNIT) for x in aside + said if x.startswith(_UNIT)]
    main, more = (
        frozenset(x for x in part if x not in (_UNKNOWN, "filler") and not x.startswith(_UNIT))
        for part in (said, aside)
    )
    if not units and "workdays" in main | more:  # `Working days` names its unit too.
        units = ["day"]
    claims = (more and _claims(main | more)) or _claims(main | (more & {"actual"}))
    is_doubtful = _UNKNOWN in (
        said if units[:1] in (["minute"], ["second"]) and not remark else said[1:-1]
    )
    if not main and units and not is_doubtful and name != "S":  # It may number sections.
        claims = claims or {"duration": {"day": 0.94, "week": 0.88}.get(units[0], 0.8)}
    elif main <= {"id", "task", "planned", "name"} and units and len(said) > 1:
        claims = {"duration": 0.8}  # `Number of days`
    elif units and main in ({"complete"}, {"task", "complete"}, {"calendar"}):
        claims = {"duration": 0.85}  # `Days to complete`
    doubt = (1, 0.75, 0.55, 0)[min(said.count(_UNKNOWN), 3)] * (0.995 if remark else 1)
    claims = {x: strength * doubt for x, strength in claims.items() if doubt}
    whole = _whole_titles().get(key_of(text)) or _whole_titles().get(key_of(name), {})
    if whole:
        claims = {"duration": 0.89 if key_of(name) == "day" else 0.6} if "period" in whole else {}
    elif units and not main and periods.numbered(name):
        claims = {}  # `Week 1` heads a column of a chart.
    claims |= _lettered_estimate(name)
    # The m of `Most likely (m)` is a symbol, and no minute.
    is_symbol = (whole and len(name) == 1 and not remark) or (
        "likely" in main and remark.lower() == "m"
    )
    unit = units[0] if units and not is_symbol else None
    return Title(text, key_of(name), remark, unit, main | more, claims | whole)


def _lettered_estimate(name: str) -> dict[str, float]:
    """`dur_o` or `Time max`: a length, and the symbol of one of three estimates."""
    *words, last = _TOKEN.findall(_CAMEL.sub(" ", name)) or [""]
    symbol = _whole_titles().get(key_of(last), {})
    found: dict[str, float] = {x: symbol[x] for x in ESTIMATES if x in symbol}
    return found if found and words and _title(" ".join(words)).strength("duration") else {}


def _claims(meanings: frozenset[str]) -> dict[str, float]:
    share = 1.0
    for neutral in ("", *_NEUTRAL):
        if neutral in meanings:
            meanings, share = meanings - {neutral}, share * 0.985
        if found := _rules().get(meanings):
            return {x: s * share for x, s in found.items() if share == 1 or x != "id"}
    # `Timeline start` or `Project end`
    heads = meanings & _HEADS.keys()
    is_qualified = len(heads) == 1 and meanings - heads <= _QUALIFIERS
    return {_HEADS[head]: 0.7 for head in heads if is_qualified}


def _meanings(text: str) -> Iterator[str]:
    """The meaning of each word or phrase, the longest phrase first."""
    words = _TOKEN.findall(_CAMEL.sub(" ", text))
    keys, at = list(map(key_of, words)), 0
    while at < len(words):
        for length in range(min(_LONGEST_PHRASE, len(words) - at), 1, -1):
            if meaning := _meaning("".join(keys[at : at + length]), by_stem=False):
                yield meaning
                at += length
                break
        else:
            yield from _of_word(words[at], keys[at], is_last=at == len(words) - 1)
            at += 1


def _of_word(word: str, key: str, is_last: bool) -> list[str]:
    unit, meaning = unit_of(word), _meaning(key, by_stem=False)
    if unit and (is_last if len(key) == 1 else not meaning or meaning in ("other", "least")):
        return [_UNIT + unit]
    if meaning:
        return [meaning]
    if _UNSPACED.search(word):
        return list(_of_unspaced(word))
    return _of_compound(key) or [_meaning(key) or _UNKNOWN]


def _of_compound(key: str, parts: int = _LONGEST_PHRASE) -> list[str]:
    """`plannedstartdate` or `Vorgangsname`, if every part is a word."""
    for cut in range(min(len(key) - 2, _LONGEST_WORD), 1, -1) if parts > 1 else ():
        head, rest = _part(key[:cut]), key[cut:]
        if head and (head != "filler" or cut > 3):
            tail = _part(rest) or ((unit := len(rest) > 2 and unit_of(rest)) and _UNIT + unit)
            if found := [tail] if tail else _of_compound(rest, parts - 1):
                return [head, *found]
    return []


def _part(key: str) -> str | None:
    return _meaning(key, by_stem=False) if len(key) > 2 or key in _SHORT_PARTS else None


def _of_unspaced(word: str) -> Iterator[str]:
    at, is_unknown = 0, False
    while at < len(word):
        for end in range(min(len(word), at + 12), at, -1):
            unit = unit_of(word[at:end])
            if meaning := _meaning(key_of(word[at:end]), False) or (unit and _UNIT + unit):
                yield meaning
                at, is_unknown = end, False
                break
        else:
            if not is_unknown:
                yield _UNKNOWN
            at, is_unknown = at + 1, True


def _meaning(key: str, by_stem: bool = True) -> str | None:
    words, stems = _words()
    if found := words.get(key) or (len(key) > 2 and words.get(key.removesuffix("s"))):
        return found
    shortest = 4 if by_stem else max(len(key) - _LONGEST_ENDING, 4)
    lengths = range(min(len(key), _LONGEST_WORD), shortest - 1, -1)
    return next((stems[key[:k]] for k in lengths if key[:k] in stems), None)


@cache
def _words() -> tuple[dict[str, str], dict[str, str]]:
    """The meanings of whole words, and of stems. The first language to list one has it."""
    words: dict[str, str] = {}
    stems: dict[str, str] = {}
    for language in vocabulary()["words"].values():
        for meaning, listed in language.items():
            for word in listed.split(","):
                (stems if word.endswith("*") else words).setdefault(key_of(word), meaning)
    return words, stems


@cache
def _rules() -> dict[frozenset[str], dict[str, float]]:
    rules: dict[frozenset[str], dict[str, float]] = {}
    for name, phrases in vocabulary()["fields"].items():
        for phrase, strength in phrases.items():
            rules.setdefault(frozenset(phrase.split()), {})[name] = strength
    return rules


@cache
def _whole_titles() -> dict[str, dict[str, float]]:
    titles: dict[str, dict[str, float]] = {}
    for name, lists in vocabulary()["titles"].items():
        for listed, strength in lists.items():
            for title in listed.split(","):
                titles.setdefault(key_of(title), {})[name] = strength
    return titles
