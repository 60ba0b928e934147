"""The blanks and dashes that people put in a cell and mean nothing by, and quoting."""

EMPTY_WORDS = frozenset(["-", "–", "—", "−", "na", "n/a", "none", "нд", "н/д", "нет"])
"""What people, and MS Project, put in a cell that has no value."""

_INVISIBLE = "\u200b\u200e\u200f\u202a\u202c\u2060\ufeff"
BLANKS = _INVISIBLE + "".join(filter(str.isspace, map(chr, range(0x3001))))


def trimmed(text: str) -> str:
    return text.strip(BLANKS)


def is_empty(text: str) -> bool:
    return len(text) < 5 and (not text or text.casefold() in EMPTY_WORDS)


def in_quotes(name: str) -> str:
    """Quote a name so that it is one item of a list."""
    return '"' + name.replace('"', '""') + '"'
