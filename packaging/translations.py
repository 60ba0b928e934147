"""Keep the catalogues in resources/translations in step with the messages in the source.

python packaging/translations.py update [LL]   add new messages, empty, and drop unused ones
python packaging/translations.py check         list what is untranslated, or has wrong slots
"""

import argparse
import re
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from string import Formatter

from babel.messages.catalog import Catalog, Message
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

CHECKOUT = Path(__file__).resolve().parent.parent
FOLDER = CHECKOUT / "resources" / "translations"
KEYWORDS = {"tr": (1,), "tr_n": (1, 2), "N_": (1,)}

_PERCENT_SLOT = re.compile(r"%(?:\(\w+\))?[rs]")
_NAME_IN_AN_EXAMPLE = re.compile(r'"(?:name|phase|sync_group|material)": "([^"]+)"')
_HEADER = "# A translation of TropiGUI. docs/translating.md says how to work on it."


@cache
def source_messages() -> dict[str, str | tuple[str, ...]]:
    """Return each message of the source, or its singular and plural, by its first text."""
    found: dict[str, str | tuple[str, ...]] = {}
    for _, _, message, _, _ in extract_from_dir(CHECKOUT / "tropigui", keywords=KEYWORDS):
        if isinstance(message, str):
            found.setdefault(message, message)
        else:
            found[message[0]] = message
    for path in (CHECKOUT / "resources" / "examples").glob("*.tropi"):
        for name in _NAME_IN_AN_EXAMPLE.findall(path.read_text("utf-8")):
            found.setdefault(name, name)
    return found


def read(path: Path) -> Catalog:
    with path.open("rb") as stream:
        return read_po(stream, abort_invalid=True)


def write(path: Path, catalogue: Catalog) -> None:
    """Sorted and without places, so that the file changes only where a message does."""
    written = Catalog(
        catalogue.locale,
        header_comment=_HEADER,
        project="TropiGUI",
        version="3",
        msgid_bugs_address=" ",
        creation_date=catalogue.creation_date,
        revision_date=catalogue.creation_date,
        last_translator=catalogue.last_translator,
        language_team=catalogue.language_team,
        fuzzy=False,
    )
    for message in sorted(_entries(catalogue), key=lambda x: (_forms(x.id)[0], x.context or "")):
        entry = written.add(
            message.id, message.string, user_comments=message.user_comments, context=message.context
        )
        entry.flags = message.flags & {"fuzzy"}  # gettext's checks of slots know no cases.
    with path.open("wb") as stream:
        write_po(stream, written, width=100)


def updated(old: Catalog) -> Catalog:
    """Return a catalogue with an entry for each message of the source, and its cases."""
    messages = source_messages()
    for entry in _entries(old):
        if (message := messages.get(_forms(entry.id)[0])) and entry.pluralizable == (
            not isinstance(message, str)
        ):
            entry.id = message
        else:
            old.delete(_forms(entry.id)[0], entry.context)
    for key, message in messages.items():
        if key not in old:
            old.add(message, "" if isinstance(message, str) else [""] * old.num_plurals)
    return old


def untranslated(catalogue: Catalog) -> list[str]:
    def is_done(entry: Message | None) -> bool:
        return bool(entry and not entry.fuzzy and all(_forms(entry.string)))

    return [key for key in source_messages() if not is_done(catalogue.get(key))]


def faults(catalogue: Catalog) -> Iterator[str]:
    """Word each translation that loses or invents a slot, or asks for a case that none has."""
    cases = {entry.context for entry in catalogue}
    for entry in _entries(catalogue):
        wanted = _slots(_forms(entry.id)[-1])
        for text in filter(None, _forms(entry.string)):
            try:
                found = _slots(text)
            except ValueError as error:
                yield f"{text!r}: {error}"
                continue
            if found.keys() != wanted.keys():
                yield f"{text!r}: its slots should be {sorted(wanted)}"
            for name, spec in found.items():
                if spec not in ("", wanted.get(name), *cases):
                    yield f"{text!r}: no entry has the case {spec!r}"


def _slots(text: str) -> dict[str, str]:
    named = {name: spec or "" for _, name, spec, _ in Formatter().parse(text) if name is not None}
    return named | dict.fromkeys(_PERCENT_SLOT.findall(text), "")


def _entries(catalogue: Catalog) -> list[Message]:
    return [entry for entry in catalogue if entry.id]


def _forms(text: str | tuple[str, ...] | list[str] | None) -> list[str]:
    return [text or ""] if text is None or isinstance(text, str) else list(text)


def main() -> int:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("command", choices=("update", "check"))
    parser.add_argument("language", nargs="?", help="its code, such as de; all by default")
    options = parser.parse_args()
    paths = [FOLDER / f"{options.language}.po"] if options.language else FOLDER.glob("*.po")
    problems = []
    for path in paths:
        catalogue = read(path) if path.exists() else Catalog(path.stem)
        if options.command == "update":
            write(path, updated(catalogue))
        problems += [f"{path.name}: untranslated: {x!r}" for x in untranslated(catalogue)]
        problems += [f"{path.name}: {x}" for x in faults(catalogue)]
    sys.stdout.writelines(line + "\n" for line in problems)
    return int(bool(problems) and options.command == "check")


if __name__ == "__main__":
    sys.exit(main())
