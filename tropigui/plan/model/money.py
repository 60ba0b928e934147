"""Sums of money: whole ten-thousandths inside, and the currency's units outside."""

from decimal import Decimal

from tropigui.plan.model.fields import MONEY
from tropigui.support import translation
from tropigui.support.errors import PlanError, quoted
from tropigui.support.limits import MAX_MONEY
from tropigui.support.translation import tr


def money_of(number: float) -> int:
    """Convert a sum in the currency's units to the whole number in which it is held."""
    if number < 0:
        raise PlanError(tr("{number} is negative, and a cost cannot be", number=quoted(number)))
    if number > MAX_MONEY:
        raise PlanError(tr("that is no sum of money from 0 to {limit:,}", limit=MAX_MONEY))
    return round(Decimal(repr(number)) * MONEY)


def money_number(money: int) -> int | float:
    """Return a sum in the currency's units, as an `int` if it is whole."""
    return int(money) / MONEY if money % MONEY else int(money) // MONEY


def money_words(money: int, currency: str, decimal_mark: str = "", in_column: bool = False) -> str:
    """Write a sum as `12,500 EUR`. It has cents if they are not 0, and always `in_column`."""
    decimal_mark = decimal_mark or translation.decimal_mark()
    number = Decimal(int(money)) / MONEY
    places = 2 if in_column or round(number, 2) % 1 else 0
    marks = {".": decimal_mark, ",": "," if decimal_mark == "." else "\u00a0", "-": "−"}
    return f"{number:,.{places}f}".translate(str.maketrans(marks)) + f" {currency}".rstrip()
