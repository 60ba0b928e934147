"""A plan's `uncertainty` and `risks`, to and from a project file's values."""

from __future__ import annotations

from typing import Any

from tropigui.plan.model.risks import Risk, Uncertainty
from tropigui.plan.records import values
from tropigui.plan.time.units import Units
from tropigui.support.errors import PlanError, at_place
from tropigui.support.translation import tr


def read_uncertainty(value: object) -> Uncertainty:
    if len(factors := values.read_list(value)) != 2:
        raise values.wrong(value, tr("two factors, such as [0.9, 1.3]"))
    return values.read_number(factors[0]), values.read_number(factors[1])


def read_risks(units: Units, value: object) -> tuple[Risk, ...]:
    risks = []
    for number, each in enumerate(values.read_list(value), 1):
        with at_place(tr("risk {number}", number=number)):
            risks.append(_read_risk(units, each))
    return tuple(risks)


def stated_risk(risk: Risk, units: Units) -> dict[str, Any]:
    record = {"name": risk.name, "chance": risk.chance, "tasks": list(risk.tasks)}
    record |= {"factor": risk.factor} if risk.factor != Risk.factor else {}
    return record | ({"delay": values.stated_time(risk.delay, units)} if risk.delay else {})


def _read_risk(units: Units, value: object) -> Risk:
    readers: dict[str, Any] = {
        "name": values.read_text,
        "chance": values.read_number,
        "tasks": lambda ids: tuple(dict.fromkeys(map(values.read_text, values.read_list(ids)))),
        "factor": values.read_number,
        "delay": lambda length: values.read_length(length, units),
    }
    found: dict[str, Any] = {"name": "", "tasks": ()}
    for key, given in values.read_record(value, readers).items():
        with at_place(key):
            found |= {} if given is None else {key: readers[key](given)}
    if "chance" not in found:
        raise PlanError(tr("a risk needs a chance, from 0 to 1"))
    return Risk(**found)
