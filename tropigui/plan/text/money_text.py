"""Sums of money and currencies as people type them: `1,200`, `$1,200.50`, `1 200,50 €`."""

from __future__ import annotations

import re

from tropigui.plan.model.money import money_of
from tropigui.plan.time.length_text import LengthReader
from tropigui.plan.time.units import Units
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import tr

CURRENCIES = {
    "$": "USD",
    "US$": "USD",
    "R$": "BRL",
    "€": "EUR",
    "£": "GBP",
    "₽": "RUB",
    "₹": "INR",
    "₩": "KRW",
    "₺": "TRY",
    "₴": "UAH",
    "zł": "PLN",
    "руб": "RUB",
    "р": "RUB",
    "Rp": "IDR",
    "元": "CNY",
    "円": "JPY",
    "원": "KRW",
    "¥": "",  # Yen or yuan.
}
"""The code that each sign most often stands for."""
SIGN = "(" + "|".join(map(re.escape, CURRENCIES)) + r"|[A-Z]{3})\.?"
"""A pattern whose one group is a currency's sign or code."""

_SHARED_SIGNS = ("$", "£", "¥", "￥", "元")
_MINUS = "[-−–(]?"
_TYPED = re.compile(
    rf"({_MINUS})\s*(?:{SIGN}\s*)?({_MINUS})([0-9.,][0-9.,'’\s]*?)(?:[.,]-)?\s*(?:{SIGN})?\)?"
)
_LAKHS = re.compile(r"[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}(?:\.[0-9]+)?")
_LONGEST = 60


def typed_money(text: str, currency: str, decimal_mark: str = ".") -> int:
    """Read a sum in a plan's `currency`. A mark before three digits groups, unless the user's."""
    typed = text.strip()
    if currency:
        typed = re.sub(re.escape(currency), currency, typed, flags=re.IGNORECASE)
    size = None
    if found := len(typed) <= _LONGEST and _TYPED.fullmatch(typed):
        digits = found[4].replace(",", "") if _LAKHS.fullmatch(found[4]) else found[4]
        size = LengthReader(Units(), decimal_mark).number(digits)
    if not found or size is None:
        raise PlanError(tr("{text} is not a sum of money such as 1200", text=quoted(typed)))
    if size and (found[1] or found[3]):
        raise PlanError(tr("{number} is negative, and a cost cannot be", number=quoted(typed)))
    sign = found[2] or found[5]
    if sign and currency and sign not in _SHARED_SIGNS and CURRENCIES.get(sign, sign) != currency:
        cause = tr("{text} is not in the plan's currency, {currency}")
        raise PlanError(cause.format(text=quoted(typed), currency=currency))
    return money_of(float(size))


def read_currency(text: str) -> str:
    """Read a currency's code, or a sign that tells it. A blank is no currency."""
    code = CURRENCIES.get(typed := text.strip(), typed.upper())
    if typed and not re.fullmatch("[A-Z]{3}", code):
        raise PlanError(tr("{text} is not a currency's code such as EUR", text=quoted(typed)))
    return code
