"""The encoding of a text file that does not declare one."""

import codecs
import re

from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import N_, tr

CODE_PAGE_NAMES = {
    "cp1252": N_("Western"),
    "cp1250": N_("Central European"),
    "cp1257": N_("Baltic"),
    "cp1254": N_("Turkish"),
    "cp1251": N_("Cyrillic"),
    "cp1253": N_("Greek"),
    "cp1255": N_("Hebrew"),
    "cp1256": N_("Arabic"),
    "cp874": N_("Thai"),
    "cp932": N_("Japanese"),
    "cp949": N_("Korean"),
    "gb18030": N_("Simplified Chinese"),
    "big5hkscs": N_("Traditional Chinese"),
}
_UNICODE = ("ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")


def guess_encoding(data: bytes) -> str:
    """Return the likeliest codec for some bytes, among Unicode and the Windows code pages."""
    import chardet

    found = chardet.detect(
        data,
        max_bytes=len(data) + 1,
        include_encodings=[*_UNICODE, *CODE_PAGE_NAMES],
        compat_names=False,
    )
    name = codecs.lookup(found["encoding"] or "ascii").name
    return "utf-8" if name == "ascii" else name


def named_encoding(name: str) -> str:
    """The codec for a name that the user gave, such as `cp1250`, `Shift_JIS` or `1254`."""
    try:
        codec = codecs.lookup(re.sub("(?i)^windows-?", "cp", name.strip())).name
        if codec not in ("idna", "punycode") and "escape" not in codec:
            "a".encode(codec)  # Refuses the codecs that are not for text.
            return codec
    except (LookupError, ValueError):
        pass
    raise PlanError(
        tr("{name} is no known encoding; try one such as utf-8 or cp1252", name=quoted(name))
    )


def guess_note(encoding: str) -> str:
    """What to say of a guessed encoding: nothing, if the guess is sure."""
    if encoding.startswith("utf"):
        return ""
    kind = tr(CODE_PAGE_NAMES[encoding])
    return tr(
        "The text was read as {encoding} ({kind}). If letters look wrong, choose another encoding"
        " (--encoding).",
        encoding=encoding,
        kind=kind,
    )
