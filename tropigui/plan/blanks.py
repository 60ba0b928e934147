"""What people put in a cell and mean nothing by."""

EMPTY_WORDS = frozenset(["-", "–", "—", "−", "na", "n/a", "none", "нд", "н/д", "нет"])
"""What people, and MS Project, put in a cell that has no value."""

_INVISIBLE = "\u200b\u200e\u200f\u202a\u202c\u2060\ufeff"
BLANKS = _INVISIBLE + "".join(filter(str.isspace, map(chr, range(0x3001))))
