"""MS Project XML as a tree that can be changed in place, with tags that have no namespace."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element, TreeBuilder
from xml.sax.saxutils import escape, quoteattr

from tropigui.formats.importing.guarded_xml import GuardedXml
from tropigui.formats.planners.msproject.element_order import RANKS
from tropigui.support.cancellation import Progress, stretch

_PIECE = 2**16
_ROWS = {f"<{tag}>": f"{tag}s/{tag}" for tag in ("Task", "Resource", "Assignment")}
_SPECIAL = re.compile("[&<>\r]")


def parsed(text: str, progress: Progress) -> Element:
    """Parse a document. Declarations of namespaces stay as attributes, and prefixes are dropped."""
    builder, data = TreeBuilder(), text.encode(errors="replace")
    parser = GuardedXml(builder.start, builder.end, builder.data, "utf-8")
    for first in range(0, len(data), _PIECE):
        progress(first / len(data))
        parser.feed(data[first : first + _PIECE])
    parser.feed(b"")
    root = builder.close()
    prefix, _, _ = root.tag.rpartition(":")
    if prefix and (namespace := root.get(f"xmlns:{prefix}")):
        root.set("xmlns", namespace)
        for element in root.iter():
            element.tag = element.tag.removeprefix(f"{prefix}:")
    return root


def parsed_versions(before: list[str], after: list[str], progress: Progress) -> list[Element]:
    """Parse two exports, given in pieces. A row that is alike in both is one element."""
    new = parsed("".join(after), stretch(progress, 0, 0.5))
    rows = [x for path in _ROWS.values() for x in new.iterfind(path)][1:]  # Row 0 is in the head.
    texts = (piece for piece in after if piece.startswith(tuple(_ROWS)))
    place = {text: k for k, text in enumerate(texts)}
    pieces = (f"<Same>{place[x]}</Same>" if x in place else x for x in before)
    old = parsed("".join(pieces), stretch(progress, 0.5, 1))
    for holder in old:
        holder[:] = [rows[int(x.text or 0)] if x.tag == "Same" else x for x in holder]
    return [old, new]


def spelt(root: Element, progress: Progress) -> Iterator[str]:
    yield _opening(root)
    for k, part in enumerate(root):
        if not len(part):
            yield _spelt(part) + "\n"
            continue
        yield _opening(part) + "\n"
        for child in part:
            progress(k / len(root))
            yield _spelt(child) + "\n"
        yield f"</{part.tag}>\n"
    yield f"</{root.tag}>\n"


def _opening(element: Element) -> str:
    attributes = "".join(f" {name}={quoteattr(text)}" for name, text in element.items())
    return f"<{element.tag}{attributes}>"


def _spelt(element: Element) -> str:
    tag, inner = element.tag, element.text or ""
    if len(element):
        inner = "".join(map(_spelt, element))
    elif _SPECIAL.search(inner):
        inner = escape(inner, {"\r": "&#13;"})
    return f"{_opening(element)}{inner}</{tag}>" if element.keys() else f"<{tag}>{inner}</{tag}>"


def word(element: Element, tag: str) -> str:
    return (element.findtext(tag) or "").strip()


def is_base(calendar: Element) -> bool:
    return word(calendar, "BaseCalendarUID") in ("", "-1", "0")


def keyed(parent: Element | None, tag: str, key: str) -> dict[str, Element]:
    """Return the children that have this tag, by one of their fields. Of twins the first counts."""
    found: dict[str, Element] = {}
    for child in () if parent is None else parent.findall(tag):
        found.setdefault(word(child, key), child)
    return found


def same(one: Element | None, other: Element | None) -> bool:
    if one is None or other is None or one is other:
        return one is other
    return _spelt(one) == _spelt(other)


def changed(before: Element, after: Element) -> set[str]:
    """Return the tags of the plain fields in which two elements differ."""
    old, new = ({x.tag: x.text for x in each if not len(x)} for each in (before, after))
    return {tag for tag in old.keys() | new.keys() if old.get(tag) != new.get(tag)}


def remove(parent: Element, tags: Iterable[str]) -> None:
    gone = set(tags)
    parent[:] = [child for child in parent if child.tag not in gone]


def insert(parent: Element, child: Element) -> None:
    """Add a child at the place that the schema gives it."""
    ranks = RANKS.get(parent.tag, {})
    rank = ranks.get(child.tag, len(ranks))
    later = (k for k, each in enumerate(parent) if ranks.get(each.tag, -1) > rank)
    parent.insert(next(later, len(parent)), child)


def part(parent: Element, tag: str) -> Element:
    """Return the child with this tag, which is added if there is none."""
    if (found := parent.find(tag)) is None:
        insert(parent, found := Element(tag))
    return found


def put(parent: Element, tag: str, text: str | None) -> None:
    """Set a plain field. None removes it."""
    if text is None:
        remove(parent, [tag])
    else:
        part(parent, tag).text = text


def copy_fields(target: Element, source: Element, tags: Iterable[str]) -> None:
    for tag in sorted(tags):
        put(target, tag, source.findtext(tag))
