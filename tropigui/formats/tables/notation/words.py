"""The vocabulary of `words.toml`, and the folding under which words are compared."""

from __future__ import annotations

import re
import tomllib
import unicodedata
from functools import cache
from importlib.resources import files
from typing import Any

_PLAIN_LETTERS = str.maketrans({"ı": "i", "ł": "l", "đ": "d", "ø": "o", "№": "#", "°": "o"})
_NOT_OF_A_WORD = re.compile(r"[^\w#%]|_")


@cache
def vocabulary() -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath("words.toml").read_text("utf-8"))


def folded(text: str) -> str:
    """Return a text without letter case and accents."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold().translate(_PLAIN_LETTERS))
    plain = "".join(letter for letter in letters if unicodedata.category(letter) != "Mn")
    return unicodedata.normalize("NFC", plain)


def key_of(text: str) -> str:
    """Return a text without letter case, accents, spaces and punctuation."""
    return _NOT_OF_A_WORD.sub("", folded(text))


@cache
def cell_words(kind: str) -> frozenset[str]:
    """The keys of one list of `[cells]`."""
    return frozenset(map(key_of, vocabulary()["cells"][kind].split(",")))


def is_no_value(text: str) -> bool:
    """Whether a cell for a length, a date or a link says `none`, `TBD`, `--` or `[]`."""
    if len(text) > 20 or text[:1].isdigit():
        return False
    key = key_of(text)
    return not key or key in cell_words("no_value") or key in ("na", "none", "нд", "нет")
