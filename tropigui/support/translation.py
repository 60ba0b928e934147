"""Sentences in the user's language, from gettext catalogues, for every layer.

A message is a whole sentence with named slots, so that a translator can reorder it.
"""

from collections.abc import Iterable
from gettext import GNUTranslations, NullTranslations
from io import BytesIO
from pathlib import Path

from tropigui.support.assets import resource

_catalogue = NullTranslations()


def tr(message: str, /, **slots: object) -> str:
    """Translate a message and fill in its slots. Without any, it is left for `str.format`."""
    text = _catalogue.gettext(message) if message else ""
    return text.format(**slots) if slots else text


def tr_n(singular: str, plural: str, count: int, /, **slots: object) -> str:
    """Translate a message in the form that suits `count`, which fills the slot `count`."""
    return _catalogue.ngettext(singular, plural, int(count)).format(**{"count": count} | slots)


def N_(message: str) -> str:
    """Mark a message that is defined at import time. `tr` translates it where it is shown."""
    return message


def use_language(wanted: Iterable[str]) -> str:
    """Speak the first of these languages that is English or has a catalogue, and return it."""
    global _catalogue
    for code in (name.replace("-", "_").split("_")[0].lower() for name in wanted):
        if code == "en":
            break
        if code.isalpha() and (path := resource("translations", f"{code}.po")).is_file():
            _catalogue = _compiled(path)
            return code
    _catalogue = NullTranslations()
    return "en"


def _compiled(path: Path) -> GNUTranslations:
    """Compiling on loading leaves one file for a language, and no build step."""
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    with path.open("rb") as source:
        write_mo(compiled := BytesIO(), read_po(source))
    return GNUTranslations(BytesIO(compiled.getvalue()))
