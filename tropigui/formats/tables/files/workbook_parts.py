"""The XML parts of a workbook, streamed within fixed bounds of memory.

openpyxl builds a tree of every part but the sheets, and of each whole row. Within the size limit a
file can make that take gigabytes, with no way to cancel.
"""

from __future__ import annotations

import io
import posixpath
import zipfile
import zlib
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import chain
from typing import Generic, NamedTuple, TypeVar
from xml.parsers import expat

from tropigui.formats.importing.guarded_xml import GuardedXml
from tropigui.formats.tables.sheets import MAX_ROW_LENGTH
from tropigui.support.cancellation import Progress
from tropigui.support.errors import PlanError, quoted
from tropigui.support.limits import check_nesting, check_size
from tropigui.support.translation import tr

Attributes = dict[str, str]
_Value = TypeVar("_Value")

_PIECE = 2**15
_MOST_PARTS = 20_000
# What zipfile raises for wrong offsets, names and flags. Nothing but zipfile runs under these.
_BAD_ARCHIVE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    NotImplementedError,
    ValueError,
    OverflowError,
)
_ENCRYPTED = 1


class Element(NamedTuple):
    """An element that has just ended. Names have lost their prefixes."""

    name: str
    parent: str
    attributes: Attributes
    text: str


class Damage(PlanError):
    """Raised only where the file is known to be at fault, so that a bug is never taken for it."""

    def __init__(self, cause: object) -> None:
        super().__init__(tr("not a workbook, or a damaged one: {cause}", cause=quoted(str(cause))))


def required(given: Mapping[str, _Value], key: str) -> _Value:
    if key not in given:
        raise Damage(tr("{key} is missing", key=key))
    return given[key]


def whole_number(text: str | int) -> int:
    try:
        return int(text)
    except ValueError:
        raise Damage(tr("{text} is no whole number", text=text)) from None


def real_number(text: str | int) -> float:
    try:
        return float(text)
    except ValueError:
        raise Damage(tr("{text} is no number", text=text)) from None


@contextmanager
def _unpacking() -> Iterator[None]:
    try:
        yield
    except _BAD_ARCHIVE as error:
        raise Damage(error) from error


class Package:
    def __init__(self, data: bytes, progress: Progress) -> None:
        if data.count(b"PK\x01\x02") > _MOST_PARTS:
            raise PlanError(
                tr("more than the limit of {limit:,} parts in a workbook", limit=_MOST_PARTS)
            )
        with _unpacking():
            self._archive = zipfile.ZipFile(io.BytesIO(data))
        parts = self._archive.infolist()
        self._parts = {part.filename.replace("\\", "/").lower(): part for part in parts}
        self._size, self._read, self._progress = sum(p.file_size for p in parts), 0, progress
        try:
            check_size(self._size)
        except PlanError as error:
            raise PlanError(tr("unpacked, the workbook is {error}", error=error)) from None

    def __contains__(self, path: str) -> bool:
        return path.lower() in self._parts

    def related(self, path: str) -> dict[str, tuple[str, str]]:
        """The kind and the path of each part that the part at `path` refers to, by id."""
        folder, name = posixpath.split(path)
        found: dict[str, tuple[str, str]] = {}
        for element in self.elements(posixpath.join(folder, "_rels", name + ".rels")):
            if element.name == "Relationship" and len(found) < _MOST_PARTS:
                given = element.attributes
                target = posixpath.normpath(posixpath.join("/", folder, required(given, "Target")))
                kind = required(given, "Type").rpartition("/")[2]
                found[required(given, "Id")] = kind, target.lstrip("/")
        return found

    def elements(self, path: str) -> Iterator[Element]:
        return self.parsed(path, _Elements())

    def parsed(self, path: str, handler: Handler[_Value]) -> Iterator[_Value]:
        """Stream a part through a handler, and yield what that makes of it."""
        part = required(self._parts, path.lower())
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise PlanError(tr("the workbook is packed in a way that no spreadsheet uses"))
        if part.flag_bits & _ENCRYPTED:
            raise PlanError(tr("the workbook has a password: save it without one"))
        xml = GuardedXml(handler.start, handler.end, handler.texts.append)
        for piece in chain(self._pieces(part), [b""]):
            self._read += len(piece)
            check_size(self._read // 2)  # Many sheets may name one part.
            self._progress(min(self._read / max(self._size, 1), 1))
            try:
                xml.feed(piece)
            except PlanError:
                raise
            except (expat.ExpatError, LookupError, ValueError) as error:
                if handler.depth and not isinstance(error, expat.ExpatError):
                    raise  # Only before the first element is it an unknown encoding.
                raise Damage(error) from error
            check_nesting(handler.depth)
            if sum(map(len, handler.texts)) > MAX_ROW_LENGTH:
                raise PlanError(
                    tr(
                        "a cell is longer than the limit of {limit:,} characters",
                        limit=MAX_ROW_LENGTH,
                    )
                )
            yield from handler.made
            handler.made.clear()

    def _pieces(self, part: zipfile.ZipInfo) -> Iterator[bytes]:
        with _unpacking(), self._archive.open(part) as stream:
            while piece := stream.read(_PIECE):
                yield piece


class Handler(ABC, Generic[_Value]):
    """Makes values of the elements of a part."""

    def __init__(self) -> None:
        self.made: list[_Value] = []
        self.texts: list[str] = []
        self.depth = 0

    @abstractmethod
    def start(self, name: str, given: Attributes) -> None: ...

    @abstractmethod
    def end(self, name: str) -> None: ...


class _Elements(Handler[Element]):
    def __init__(self) -> None:
        super().__init__()
        self._open: list[tuple[str, Attributes]] = [("", {})]

    def start(self, name: str, given: Attributes) -> None:
        self._open.append((name.rpartition(":")[2], given))
        self.texts.clear()
        self.depth += 1

    def end(self, name: str) -> None:
        name, attributes = self._open.pop()
        self.made.append(Element(name, self._open[-1][0], attributes, "".join(self.texts)))
        self.texts.clear()
        self.depth -= 1
