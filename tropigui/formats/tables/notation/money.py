"""Sums of money as people write them: `1,200`, `$1,200.50`, `1 200,50 €`, `EUR 1200`."""

from __future__ import annotations

import re
import unicodedata

from tropigui.formats.tables.sheets import MoneyCell, NumberCell
from tropigui.plan.text.money_text import CURRENCIES, SIGN

_SUM = re.compile(
    rf"(?:{SIGN}\s?)?([0-9][0-9.,'\s]{{0,24}}?)(?:\s?{SIGN})?"
    r"(?: ?/ ?(?:h|hr|hour))?"  # After a rate.
)
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,])(?:[0-9]{2,3}\1)*[0-9]{3}(?:(?!\1)[.,]([0-9]+))?")
_EXPONENT = re.compile(r"[0-9](?:[.,][0-9]+)?[eE][-+]?[0-9]{1,2}")
_PLAIN = re.compile(r"[0-9]+(?:[.,][0-9]+)?")


def read_money(text: str) -> tuple[float, str] | None:
    """A sum and its currency's code, which may be empty. A mark before three digits groups them."""
    plain = unicodedata.normalize("NFKC", text[:60])
    if _EXPONENT.fullmatch(plain):
        return float(plain.replace(",", ".")), ""
    if not (found := _SUM.fullmatch(plain)):
        return None
    sign = text.sign if isinstance(text, MoneyCell) else found[1] or found[3] or ""
    currency = CURRENCIES.get(sign.rstrip("."), sign if re.fullmatch("[A-Z]{3}", sign) else "")
    digits = re.sub(r"['\s]", "", found[2])
    if not isinstance(text, NumberCell) and (grouped := _GROUPED.fullmatch(digits)):
        digits = digits.replace(grouped[1], "")
    return (float(digits.replace(",", ".")), currency) if _PLAIN.fullmatch(digits) else None


def is_money(text: str) -> bool:
    return read_money(text) is not None
