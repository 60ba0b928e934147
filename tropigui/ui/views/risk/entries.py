"""The spread and the parts of a risk, as they are shown and typed."""

from __future__ import annotations

import re
from typing import Any

from tropigui.plan.completion import parse_percent
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.risks import Risk, Uncertainty
from tropigui.plan.text.predecessors import PredecessorParser
from tropigui.plan.time.length_text import LengthReader
from tropigui.plan.time.units import decimal_text
from tropigui.support.errors import PlanError, quoted
from tropigui.support.limits import MAX_FACTOR
from tropigui.support.translation import tr
from tropigui.ui.document import fields

_PLACES = 10
_NEEDS_QUOTES = re.compile(r'[;,"\n]')


def spread_texts(plan: PlanData) -> tuple[str, str]:
    """Return by how many per cent a task may be under its duration, and over it."""
    if not plan.uncertainty:
        return "", ""
    return _percent_text(1 - plan.uncertainty[0]), _percent_text(plan.uncertainty[1] - 1)


def typed_spread(plan: PlanData, is_over: bool, text: str) -> Uncertainty | None:
    """Return the plan's uncertainty with one side typed. Nothing either way is none."""
    most = 100 * (MAX_FACTOR - 1 if is_over else 1)
    percent = _number(plan, text.strip().lstrip("+" if is_over else "-−").rstrip("%") or "0")
    if percent is None or not 0 <= percent <= most:
        cause = tr("{text} is not a per cent from 0 to {most:,}")
        raise PlanError(cause.format(text=quoted(text.strip()), most=most))
    low, high = plan.uncertainty or (1, 1)
    factor = round(1 + (percent if is_over else -percent) / 100, _PLACES)
    spread = (low, factor) if is_over else (factor, high)
    return None if spread == (1, 1) else spread


def risk_text(plan: PlanData, risk: Risk, part: str) -> str:
    match part:
        case "chance":
            return _percent_text(risk.chance)
        case "tasks":
            return "; ".join(map(_quoted_if_needed, risk.tasks))
        case "factor":
            return _number_text(risk.factor) if risk.factor != 1 else ""
        case "delay":
            return fields.to_text(plan, "duration", risk.delay) if risk.delay else ""
    return risk.name


def typed_risk_value(plan: PlanData, part: str, text: str) -> Any:
    """Read one part of a risk, or raise `PlanError`."""
    text = text.strip()
    match part:
        case "chance":
            number = parse_percent(text)
            return number if number < 1 and "%" not in text else round(number / 100, _PLACES)
        case "tasks":
            return _ids(plan, text)
        case "factor":
            if (factor := _number(plan, text.strip("×xX*") or "1")) is None:
                raise PlanError(tr("{text} is not a factor, such as 1.5", text=quoted(text)))
            return factor
        case "delay":
            return int(fields.from_text(plan, "duration", text)) if text else 0
    return text


def _ids(plan: PlanData, text: str) -> tuple[str, ...]:
    parser = PredecessorParser.of(plan, fields.decimal_mark())
    named = parser.parse(text)
    if any(x != parser.plain(x.source) for x in named):
        raise PlanError(tr("a risk names tasks alone, with no link type or lag"))
    return tuple(dict.fromkeys(plan.id_at(x.source) for x in named))


def _number(plan: PlanData, text: str) -> float | None:
    is_number = re.fullmatch(r"[\d.,]*\d[\d.,]*", text := text.strip())
    found = LengthReader(plan.units, fields.decimal_mark()).number(text) if is_number else None
    return None if found is None else float(found) if found < 10**9 else 1e9


def _number_text(number: float) -> str:
    return decimal_text(round(number, _PLACES), 6).replace(".", fields.decimal_mark())


def _percent_text(share: float) -> str:
    return f"{_number_text(100 * share)}%"


def _quoted_if_needed(name: str) -> str:
    return '"' + name.replace('"', '""') + '"' if _NEEDS_QUOTES.search(name) else name
