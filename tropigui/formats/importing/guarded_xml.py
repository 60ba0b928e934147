"""An XML parser that builds no tree, expands no entity and stays within bounds of memory."""

from __future__ import annotations

from collections.abc import Callable
from xml.parsers import expat

from tropigui.support.errors import PlanError
from tropigui.support.translation import tr

_LONGEST_TAG = 2**21
_MOST_NAMES = 10_000


class GuardedXml:
    """Feeds pieces of a document to handlers. Malformed XML raises `expat.ExpatError`."""

    def __init__(
        self,
        start: Callable[[str, dict[str, str]], object],
        end: Callable[[str], object],
        text: Callable[[str], None],
        encoding: str | None = None,
        namespace_separator: str | None = None,
    ) -> None:
        self._expat = expat.ParserCreate(encoding, namespace_separator)
        self._expat.buffer_text = True
        self._expat.StartDoctypeDeclHandler = self._refuse_doctype
        self._expat.StartElementHandler = start
        self._expat.EndElementHandler = end
        self._expat.CharacterDataHandler = text
        self._fed = 0

    @property
    def line(self) -> int:
        return self._expat.CurrentLineNumber

    @property
    def offset(self) -> int:
        """Where the tag that is being handled begins, in bytes."""
        return self._expat.CurrentByteIndex

    def feed(self, piece: bytes) -> None:
        """Parse the next piece of the document. An empty piece ends it."""
        self._expat.Parse(piece, not piece)
        self._fed += len(piece)
        # Expat may put off parsing a long tag until it has twice as much.
        if piece and self._fed - self._expat.CurrentByteIndex > 2 * _LONGEST_TAG:
            raise PlanError(
                tr("a tag is longer than the limit of {limit} MB", limit=_LONGEST_TAG >> 20)
            )
        if len(self._expat.intern or ()) > _MOST_NAMES:
            raise PlanError(
                tr("more than the limit of {limit:,} different XML names", limit=_MOST_NAMES)
            )

    def _refuse_doctype(self, *_: object) -> None:
        raise PlanError(
            tr(
                "line {line}: a DOCTYPE is refused, because it can define entities; planners and"
                " spreadsheets write none, so delete it",
                line=self.line,
            )
        )
