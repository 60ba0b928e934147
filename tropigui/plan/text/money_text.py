"""Sums of money and currencies as people type them: `1,200`, `$1,200.50`, `1 200,50 €`."""

from __future__ import annotations

import re
from collections.abc import Collection

from tropigui.plan.model.fields import MONEY
from tropigui.plan.model.money import money_of
from tropigui.plan.time.length_text import LengthReader, ticks_per, unit_of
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
_PER = re.compile(r"(.+?)\s*(?:/|\b(?:per|an?|в|за)\s)\s*([^\W\d_]\S*?)\.?", re.IGNORECASE)
_METRES = ("m", "м")  # Or months, or minutes.
_LONGEST = 60


def typed_price(
    text: str, currency: str, decimal_mark: str, units: Units, ticks: int,
    materials: Collection[str] = (),
) -> int:  # fmt: skip
    """Read a price for so many `ticks`. It may name another time, as `320/day`, or a material."""
    if not (found := len(text) <= _LONGEST and _PER.fullmatch(text.strip())):
        return typed_money(text, currency, decimal_mark)
    money, word = typed_money(found[1], currency, decimal_mark), found[2].casefold()
    if word in map(str.casefold, materials):
        return money
    if word in _METRES or not (unit := unit_of(word)):
        cause = tr("{text} is not a price such as 40/hour or 320/day")
        raise PlanError(cause.format(text=quoted(text.strip())))
    return money_of(money * ticks / ticks_per(unit, units) / MONEY)


def currency_shown(text: str) -> str:
    """Return the code of the currency whose sign a sum or a price has, or nothing."""
    if len(text) > _LONGEST:
        return ""
    price = _PER.fullmatch(text.strip())
    found = _TYPED.fullmatch(price[1] if price else text.strip())
    return CURRENCIES.get(sign, sign) if found and (sign := found[2] or found[5]) else ""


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
    if currency and (sign := found[2] or found[5]) and not _may_mean(sign, currency):
        cause = tr("{text} is not in the plan's currency, {currency}")
        raise PlanError(cause.format(text=quoted(typed), currency=currency))
    return money_of(float(size))


def _may_mean(sign: str, currency: str) -> bool:
    """Many countries write `$` or `£`, but none whose currency is known by another sign."""
    own = [each for each, code in CURRENCIES.items() if code == currency]
    is_shared = sign in _SHARED_SIGNS and (not own or any(sign in each for each in own))
    is_eastern = sign in "¥元" and currency in ("JPY", "CNY")
    return CURRENCIES.get(sign, sign) == currency or is_shared or is_eastern


def read_currency(text: str) -> str:
    """Read a currency's code, or a sign that tells it. A blank is no currency."""
    code = CURRENCIES.get(typed := text.strip(), typed.upper())
    if typed and not re.fullmatch("[A-Z]{3}", code):
        raise PlanError(tr("{text} is not a currency's code such as EUR", text=quoted(typed)))
    return code
