"""Sums of money on screen, and the round sums that mark a chart's upright axis."""

from __future__ import annotations

import math

from tropigui.plan.model.fields import MONEY
from tropigui.plan.model.money import money_words
from tropigui.ui.document.fields import decimal_mark


def money_text(money: float, currency: str = "") -> str:
    """Write a sum in the user's number format."""
    return money_words(round(money), currency, decimal_mark())


def round_sums(low: float, high: float, most: int) -> range:
    """Return up to about `most` round sums between two others."""
    least = max((high - low) / max(most, 1), MONEY / 100)
    power = 10 ** math.floor(math.log10(least))
    step = next(k * power for k in (1, 2, 5, 10) if k * power >= least)
    return range(math.ceil(low / step) * step, math.floor(high) + 1, step)
