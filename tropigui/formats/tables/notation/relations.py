"""Links that are put in words: `after dig pour`, and a tracker's `Follows #12 (2 days)`."""

from __future__ import annotations

import re

from tropigui.formats.tables.notation.words import cell_words, key_of

_RELATION = re.compile(r"\s*([^#,0-9]{2,30}) #([0-9]{1,12})(?: \((-?[0-9]{1,4}) ?[^()]{1,12}\))?")
_TYPE_FIRST = re.compile(r" *\((FS|SS|FF|SF)\) ?(.+)", re.I)
_LONGEST = 5000


def after(cell: str) -> str:
    """What a start such as `after dig` waits for, or an empty text."""
    words = cell[:_LONGEST].split(maxsplit=2) if cell[:1].isalpha() else []
    for size in (2, 1):
        if len(words) > size and key_of("".join(words[:size])) in cell_words("after"):
            return " ".join(words[size:])
    return ""


def with_type_last(item: str) -> str:
    """`A SS` for `(SS)A`; any other text as it is."""
    typed = _TYPE_FIRST.fullmatch(item)
    return f"{typed[2]} {typed[1]}" if typed else item


def followed(cell: str) -> list[tuple[str, str]] | None:
    """The id and the lag in days of each issue that this one follows. None for another text."""
    found = []
    for item in cell[:_LONGEST].split(","):
        if not (relation := _RELATION.fullmatch(item)):
            return None
        if key_of(relation[1]) in cell_words("follows"):
            found.append((relation[2], relation[3] or ""))
    return found
