"""A workbook's number as the text that its format makes of it: a date, a time, an id, a length."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from datetime import datetime, timedelta
from decimal import Decimal
from functools import partial

from tropigui.formats.tables.sheets import MoneyCell, NumberCell
from tropigui.plan.time.length_text import unit_of
from tropigui.plan.time.points import DAY, iso_text

Shown = Callable[[float], str]

# Formats that a workbook names only by number, reduced to what they tell about the value.
BUILT_IN = (
    dict.fromkeys((14, 15, 16, 17, *range(27, 32), 34, 35, 36, *range(50, 59)), "yyyy-mm-dd")
    | dict.fromkeys((18, 19, 20, 21, 32, 33, 45, 46, 47), "h:mm")
    | {2: "0.00", 9: "0%", 10: "0%", 22: "yyyy-mm-dd h:mm"}
)

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[(?![hms]+\])[^\]]*\]|general', re.IGNORECASE)
_CURRENCY = re.compile(r"\[\$([^\]-]+)|(?<!\[)(R?\$|[€£¥₽₹₩₺₴])")
_FIXED = re.compile(r"(0{1,20})(?:\.(0{1,20}))?")


def shown_as(number_format: str, from_1904: bool) -> Shown:
    first = number_format[:255].split(";")[0]
    code = _LITERAL.sub("", first).lower().strip()
    if re.search("[dy]|mmm", code):
        return partial(_date, from_1904, "h" in code)
    if re.search(r"[hs]|\[m+\]", code):
        return clock
    if "%" in code:
        return lambda value: NumberCell(_digits(value * 100) + "%")
    word = "".join(quoted + escaped for quoted, escaped in _LITERAL.findall(first)).strip()
    if word and unit_of(word):
        return lambda value: NumberCell(f"{_digits(value)} {word}")
    if sign := _CURRENCY.search(first):
        return partial(money, sign[1] or sign[2])
    if fixed := _FIXED.fullmatch(code):
        return partial(_padded, len(fixed[1]), len(fixed[2] or ""))
    return plain


def plain(value: float) -> str:
    return NumberCell(_digits(value))


def money(sign: str, value: float) -> str:
    cell = MoneyCell(_digits(value))
    cell.sign = sign
    return cell


def _digits(value: float) -> str:
    """A spreadsheet keeps 15 digits; the rest is the noise of binary fractions."""
    text = f"{value + 0.0:.15g}"
    return f"{Decimal(text):f}" if "e" in text and 1e-20 < abs(value) < 1e20 else text


def _padded(width: int, places: int, value: float) -> str:
    """`007` and `1.10` are ids that only their format keeps apart from 7 and 1.1."""
    whole, point, decimals = _digits(value).partition(".")
    return NumberCell(whole.zfill(width) + point + (decimals and decimals.ljust(places, "0")))


def clock(value: float) -> str:
    if not math.isfinite(value * DAY):
        return plain(value)
    minutes, seconds = divmod(round(abs(value) * 86_400), 60)
    return NumberCell(f"{'-' * (value < 0)}{minutes // 60}:{minutes % 60:02}:{seconds:02}")


def _date(from_1904: bool, shows_time: bool, value: float) -> str:
    if not 1 <= value < 2_958_466 - 1462 * from_1904:
        return plain(value)
    # Spreadsheets count a 29 February 1900.
    epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30 + (value < 60))
    ticks = round(value * DAY)
    moment = epoch + timedelta(milliseconds=ticks)
    return iso_text(moment if shows_time or ticks % DAY else moment.date(), " ")
