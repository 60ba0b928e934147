"""P6's notebook entries, which are HTML, as plain notes and back."""

from __future__ import annotations

import html
import re

_HIDDEN = re.compile(r"<head\b.*</head>", re.I | re.S)
_BREAK = re.compile(r"<(?:br|/p|/div|/li|/tr)\b[^<>]*>", re.I)
_TAG = re.compile(r"<[a-zA-Z/!][^<>]*>")
_HEAD_ROOM = 4096


def plain_text(entry: str) -> str:
    if not _TAG.search(entry):
        return entry.replace("\x7f\x7f", "\n").strip()
    entry = _HIDDEN.sub("", entry[:_HEAD_ROOM], 1) + entry[_HEAD_ROOM:]
    entry = _TAG.sub("", _BREAK.sub("\n", " ".join(entry.replace("\x7f", " ").split())))
    return html.unescape(entry.replace("\n ", "\n")).strip("\ufeff \n\xa0")


def notebook_entry(text: str) -> str:
    """Spell a note as HTML, in ASCII so that any code page holds it."""
    body = "<BR>".join(html.escape(text, False).splitlines())
    return f"<HTML><BODY>{body}</BODY></HTML>".encode("ascii", "xmlcharrefreplace").decode()
