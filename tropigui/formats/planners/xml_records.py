"""XML as a stream of records, in bounded memory and with no entity ever expanded or fetched."""

from __future__ import annotations

import codecs
import re
from bisect import bisect_left
from collections.abc import Callable, Collection, Iterator, Mapping
from xml.parsers import expat

from tropigui.formats.importing.guarded_xml import GuardedXml
from tropigui.formats.planners.cargo import Cargo
from tropigui.formats.planners.record import Record
from tropigui.plan.model.carried import guarded
from tropigui.support.cancellation import Progress
from tropigui.support.errors import PlanError, quoted
from tropigui.support.limits import MAX_NESTING, check_nesting
from tropigui.support.translation import tr

_PIECE = 2**16
_FRAME = 3  # The levels of XML around an outline: the root, the list of tasks, a task's own parts.
_MOST_KEPT = 500_000

_LAYOUT = re.compile(r">\r?\n[ \t]*<")
_PROLOGUE = re.compile(r"\A<\?xml[^>]*>\s*")
_SIGNATURES = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (b"<\0", "utf-16-le"),
    (b"\0<", "utf-16-be"),
)
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)""")
# Windows writes its own supersets under the standard names. And a declaration that can be read
# as ASCII is not in UTF-16, whatever it says.
_MEANT = {"gb2312": "gb18030", "shift_jis": "cp932", "euc_kr": "cp949", "utf-16": "utf-8"}
_NOT_FOR_FILES = ("idna", "punycode", "unicode-escape", "raw-unicode-escape")
_CUT_SHORT = {
    expat.errors.codes[message]
    for message in (
        expat.errors.XML_ERROR_NO_ELEMENTS,
        expat.errors.XML_ERROR_UNCLOSED_TOKEN,
        expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION,
    )
}


class XmlRecords:
    """The elements that `shape` lists under their parent's name, as records.

    A record's fields are its attributes and the texts of its other children. Those of a `streamed`
    kind are handed out as they end, and the rest are kept as their parent's `children`.
    """

    def __init__(
        self, shape: Mapping[str, Collection[str]], streamed: Collection[str],
        cargo: Cargo | None = None, owner: Callable[[Record], str] = lambda _: "",
        guards: Mapping[str, Callable[[Record], str]] | None = None,
    ) -> None:  # fmt: skip
        """`cargo` gets the whole text, and `owner` says whose a streamed record's part of it is.

        `guards` says by tag what an element needs, given its record or that whose field it is.
        """
        self._cargo, self._owner, self._guards = cargo, owner, guards or {}
        self._begins: list[int] = []
        self._guarded: list[tuple[int, int, str]] = []
        self._uncut, self._cut = bytearray(), 0
        self.root = Record("", {}, 0, 0)
        self.namespace = ""
        self._shape, self._streamed = shape, streamed
        self._open: list[Record | None] = []
        self._ended: list[Record] = []
        self._texts: list[str] = []
        self._names: dict[str, str] = {}
        self._count = self._kept = 0
        self._parser = GuardedXml(self._start, self._end, self._texts.append, "utf-8", "}")

    def read(self, data: bytes, progress: Progress) -> Iterator[Record]:
        for piece in _utf8_pieces(data, progress):
            self._uncut += piece if self._cargo else b""
            self._feed(piece)
            yield from self._ended
            self._ended.clear()
        self._feed(b"")
        self._carry("", self._cut + len(self._uncut))
        yield from self._ended

    def _carry(self, owner: str, end: int) -> None:
        def between(first: int, last: int) -> str:
            text = self._uncut[first - self._cut : last - self._cut].decode()
            return _LAYOUT.sub("><", text).strip()

        parts, done = list[str](), self._cut
        count = bisect_left(self._guarded, (end,))
        for first, last, need in self._guarded[:count]:
            parts += between(done, first), guarded(between(first, last), need)
            done = last
        del self._guarded[:count]
        if self._cargo and (text := "".join(parts) + between(done, end)):
            self._cargo.add(owner, self._cut, text if self._cut else _PROLOGUE.sub("", text))
        del self._uncut[: end - self._cut]
        self._cut = end

    def _feed(self, piece: bytes) -> None:
        try:
            self._parser.feed(piece)
        except expat.ExpatError as error:
            cause = tr("the file breaks off") if error.code in _CUT_SHORT else tr("not valid XML")
            place = tr(
                "line {lineno}, column {offset}", lineno=error.lineno, offset=error.offset + 1
            )
            raise PlanError(f"{place}: {cause} ({expat.ErrorString(error.code)})") from None

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._texts.clear()
        if (name := self._names.get(tag)) is None:
            name = self._names[tag] = tag.rpartition("}")[2]
        record = None
        if not self._open:
            self.namespace = tag.rpartition("}")[0]
            record = self.root = Record(name, attributes, self._parser.line, 0)
        elif (parent := self._open[-1]) and name in self._shape.get(parent.kind, ()):
            self._count += 1
            record = Record(name, attributes, self._parser.line, self._count, parent)
            record.offset = self._parser.offset
        if name in self._guards:
            self._begins.append(self._parser.offset)
        self._open.append(record)
        if len(self._open) > MAX_NESTING:
            check_nesting(len(self._open) - _FRAME)

    def _end(self, tag: str) -> None:
        record, name = self._open.pop(), self._names[tag]
        holder = record or self._open[-1]
        if holder and not record:
            holder.fields[name] = "".join(self._texts)
        if name in self._guards:
            self._guard(self._begins.pop(), self._guards[name](holder) if holder else "")
        if record and record.kind in self._streamed:
            self._ended.append(record)
            if self._cargo and record.offset >= self._cut and (owner := self._owner(record)):
                end = self._end_of_tag()
                self._carry("", record.offset)
                self._carry(owner, max(end, record.offset))
        elif record and record.parent:
            record.parent.children.append(record)
            self._kept += 1 + len(record.fields) // 16  # A wide record weighs more.
            if self._kept > _MOST_KEPT:
                raise PlanError(
                    tr("more than the limit of {limit:,} calendar entries", limit=_MOST_KEPT)
                )
        self._texts.clear()

    def _end_of_tag(self) -> int:
        return self._cut + self._uncut.find(b">", self._parser.offset - self._cut) + 1

    def _guard(self, begin: int, need: str) -> None:
        if need and begin >= (self._guarded[-1][1] if self._guarded else self._cut):
            self._guarded.append((begin, self._end_of_tag(), need))


def _utf8_pieces(data: bytes, progress: Progress) -> Iterator[bytes]:
    """The text in UTF-8, since the parser itself knows no other multi-byte code page."""
    encoding = _encoding(data)
    decoder = codecs.getincrementaldecoder(encoding)()
    has_begun = False
    for first in range(0, len(data), _PIECE):
        progress(first / len(data))
        is_last = first + _PIECE >= len(data)
        try:
            text = decoder.decode(data[first : first + _PIECE], is_last)
            text = text if has_begun else text.lstrip("\ufeff \t\r\n")
            piece = (text.rstrip("\0\x1a") if is_last else text).encode()
        except UnicodeError as error:
            line = data.count(b"\n", 0, first + getattr(error, "start", 0)) + 1
            raise PlanError(
                tr(
                    "line {line}: this is not {upper} text, which the file's first line or mark"
                    " says it is; save it again in that encoding",
                    line=line,
                    upper=encoding.removesuffix("-sig").upper(),
                )
            ) from None
        if piece:
            has_begun = True
            yield piece
    if not has_begun:
        raise PlanError(tr("the file is empty"))


def _encoding(data: bytes) -> str:
    for signature, name in _SIGNATURES:
        if data.startswith(signature):
            return name
    if not (match := _DECLARATION.match(data[:1024])):
        return "utf-8"
    declared = match[1].decode()
    spelling = declared.lower().replace("windows-31j", "cp932").replace("windows-", "cp")
    try:
        name = codecs.lookup(spelling).name
        name = _MEANT.get(name, name)
        if name not in _NOT_FOR_FILES and b"<?xml ".decode(name) == "<?xml ":
            return name
    except (LookupError, UnicodeError):
        pass
    raise PlanError(
        tr(
            "line 1: the encoding {declared} is unknown; save the file as UTF-8",
            declared=quoted(declared),
        )
    )
