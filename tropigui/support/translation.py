"""Sentences in the user's language, from gettext catalogues, for every layer.

A message is a whole sentence with named slots, so that a translator can reorder it. A translation
may ask for a slot in a grammatical case, as `{length:gen}`. The message in that slot is then
looked up again, with the case as its `msgctxt`.
"""

from __future__ import annotations

import locale
import os
import sys
from collections.abc import Iterable
from gettext import GNUTranslations, NullTranslations
from io import BytesIO
from pathlib import Path
from string import Formatter
from typing import Any

from tropigui.support.assets import resource

_catalogue = NullTranslations()
_language = "en"
_decimal_mark = "."


def tr(message: str, /, **slots: object) -> str:
    """Translate a message and fill in its slots. Without any, it is left for `str.format`."""
    if not message or _is_plain():
        return message.format(**slots) if slots else message
    return _Translated.of((message, message, None), slots)


def tr_n(singular: str, plural: str, count: int, /, **slots: object) -> str:
    """Translate a message in the form that suits `count`, which fills the slot `count`."""
    slots = {"count": count} | slots
    if _is_plain():
        return (singular if count == 1 else plural).format(**slots)
    return _Translated.of((singular, plural, int(count)), slots)


def N_(message: str) -> str:
    """Mark a message that is defined at import time. `tr` translates it where it is shown."""
    return message


def in_case(text: str, case: str) -> str:
    """Return what `tr` gave in a grammatical case, if the catalogue has that form of it."""
    return _Translated.of(text.source, text.slots, case) if isinstance(text, _Translated) else text


def _is_case(format_spec: str) -> bool:
    return len(format_spec) > 1 and format_spec.isalpha()


def local_number(text: str) -> str:
    """Give a number such as `1,500.5` the user's decimal mark, and digit groups that suit it."""
    return text if _decimal_mark == "." else text.replace(",", "\u00a0").replace(".", _decimal_mark)


def decimal_mark() -> str:
    return _decimal_mark


def use_decimal_mark(mark: str) -> None:
    global _decimal_mark
    _decimal_mark = mark


def language() -> str:
    return _language


def languages() -> list[str]:
    """List English, and the code of each language that has a catalogue."""
    return ["en", *sorted(path.stem for path in resource("translations").glob("*.po"))]


def system_languages() -> list[str]:
    """List the languages that the environment asks for, in gettext's order."""
    names = ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
    first, *rest = (os.environ.get(name, "") for name in names)
    usual = next(filter(None, rest), "")
    if sys.platform == "win32" and not usual:
        import ctypes

        usual = locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")
    return [name.partition(".")[0] for name in (*first.split(":"), usual) if name]


def use_language(wanted: Iterable[str]) -> str:
    """Speak the first of these languages that is English or has a catalogue, and return it."""
    global _catalogue, _language
    known, codes = languages(), (x.replace("-", "_").split("_")[0].lower() for x in wanted)
    code = next((x for x in codes if x in known), "en")
    if code == "en":
        _catalogue = NullTranslations()
        use_decimal_mark(".")
    else:
        from babel.numbers import get_decimal_symbol

        if code != _language:
            _catalogue = _compiled(resource("translations", f"{code}.po"))
        use_decimal_mark("," if get_decimal_symbol(code) == "," else ".")
    _language = code
    return code


def _is_plain() -> bool:
    return _language == "en" and _decimal_mark == "."


class _SlotFormatter(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if _is_case(format_spec):
            return str(in_case(value, format_spec))
        text = format(value, format_spec)
        is_number = isinstance(value, float) or "," in format_spec
        return local_number(text) if is_number else text


class _Translated(str):
    """A translation that remembers its message, so that it can be put into another case."""

    source: tuple[str, str, int | None]
    """The singular, the plural, and the count if there is one."""
    slots: dict[str, object]

    @classmethod
    def of(
        cls, source: tuple[str, str, int | None], slots: dict[str, object], case: str = ""
    ) -> str:
        singular, plural, count = source
        if count is None:
            text = _catalogue.pgettext(case, singular) if case else singular
            text = _catalogue.gettext(singular) if text == singular else text
        else:
            text = _catalogue.npgettext(case, singular, plural, count) if case else singular
            text = _catalogue.ngettext(singular, plural, count) if text in source else text
        made = cls(_SlotFormatter().vformat(text, (), slots) if slots else text)
        made.source, made.slots = source, slots
        return made

    def format(self, /, *unnamed: object, **slots: object) -> str:
        return self.of(self.source, slots)


def _compiled(path: Path) -> GNUTranslations:
    """Compiling on loading leaves one file for a language, and no build step."""
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    with path.open("rb") as source:
        write_mo(compiled := BytesIO(), read_po(source))
    return GNUTranslations(BytesIO(compiled.getvalue()))
