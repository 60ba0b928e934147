"""The encoding of a text file that does not declare one."""

import codecs
import re
from collections import Counter
from itertools import islice

from tropigui.formats.importing.code_pages import CODE_PAGE_NAMES, likeliest_code_page
from tropigui.support.errors import PlanError, quoted

BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PIECE = 2**20
_MOST_WORDS = 4096
_LONGEST_WORD = 60
_SEPARATORS = re.compile(rb'[\s,;"]+')


def guess_encoding(data: bytes, sample: bytes | None = None) -> str:
    """The codec for `data`, which drops a byte-order mark. A code page is chosen by `sample`.

    Only a damaged file, or bytes outside the sample, can fail to decode with it.
    """
    for mark, name in BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return name
    if unmarked := _unmarked_utf16(data[:4096]):
        return unmarked
    if _decodes(data, "utf-8"):
        return "utf-8"
    return likeliest_code_page(_telling_words(data if sample is None else sample))


def named_encoding(name: str) -> str:
    """The codec for a name that the user gave, such as `cp1250`, `Shift_JIS` or `1254`."""
    try:
        codec = codecs.lookup(re.sub("(?i)^windows-?", "cp", name.strip())).name
        if codec not in ("idna", "punycode") and "escape" not in codec:
            "a".encode(codec)  # Refuses the codecs that are not for text.
            return codec
    except (LookupError, ValueError):
        pass
    raise PlanError(f"{quoted(name)} is no known encoding; try one such as utf-8 or cp1252")


def guess_note(encoding: str) -> str:
    """What to say of a guessed encoding: nothing, if the guess is sure."""
    if encoding.startswith("utf"):
        return ""
    kind = CODE_PAGE_NAMES.get(encoding, "Western")
    return (
        f"The text was read as {encoding} ({kind}). If letters look wrong, choose another encoding"
        " (--encoding)."
    )


def _unmarked_utf16(head: bytes) -> str | None:
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) <= max(len(head) // 20, 4 * min(even, odd)):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _decodes(data: bytes, encoding: str) -> bool:
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for first in range(0, len(data), _PIECE):
            decoder.decode(data[first : first + _PIECE])
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    return True


def _telling_words(data: bytes) -> Counter[bytes]:
    """The first words that are not plain ASCII."""
    words: Counter[bytes] = Counter()
    for first in range(0, len(data), _PIECE):
        if len(words) < _MOST_WORDS and not (piece := data[first : first + _PIECE]).isascii():
            # A piece may begin in the middle of a character.
            found = _SEPARATORS.split(piece)[first > 0 and data[first - 1] > 127 :]
            cut = (word[:_LONGEST_WORD] for word in found if not word.isascii())
            words.update(islice(cut, _MOST_WORDS))
    return words
