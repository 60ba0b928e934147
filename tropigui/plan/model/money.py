"""Sums of money: whole ten-thousandths inside, and the currency's units outside."""

from decimal import Decimal

from tropigui.plan.model.fields import MONEY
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
