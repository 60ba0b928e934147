"""Write `resources/tropi.schema.json` from the field table: `python packaging/schema.py`."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

from tropigui.formats.tropi.versions import FORMAT, VERSIONS
from tropigui.plan.model.fields import MEASURES, WHOLE, Field, Kind, fields_of
from tropigui.plan.model.layouts import COLUMN_CHOICES, LOOK_AHEADS, STATES
from tropigui.plan.model.link_type import LINK_TYPES
from tropigui.plan.model.own_columns import OWN_TYPES
from tropigui.plan.model.plan_data import TABLES, PlanData
from tropigui.plan.time.calendar import WEEKDAYS
from tropigui.plan.time.units import UNITS
from tropigui.support import limits

Json = dict[str, Any]

PATH = Path(__file__).parent.parent / "resources" / "tropi.schema.json"

_DIGITS = r"([0-9]+([.,][0-9]*)?|[.,][0-9]+)\s*"
_UNIT = (
    r"([Mm]([Ii][Nn]([Uu][Tt][Ee])?[Ss]?)?|[Hh](([Oo][Uu])?[Rr][Ss]?)?|[Dd]([Aa]?[Yy][Ss]?)?"
    r"|[Ww](([Ee][Ee])?[Kk][Ss]?)?|[мчднМЧДН][а-яА-Я]*)\.?\s*"
)
_DAY = r"[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])"
_TIME = r"([T ](([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9](\.[0-9]{1,6})?)?|24:00))?"
_CLOCK = r"([01]?[0-9]|2[0-3]):[0-5][0-9]"
_LIMITS = {
    "tasks": limits.MAX_TASKS,
    "links": limits.MAX_LINKS,
    "phases": limits.MAX_PHASES,
    "resources": limits.MAX_RESOURCES,
    "measure": limits.MAX_MEASURE,
}


def schema() -> Json:
    plan = {
        "format": {"const": FORMAT},
        "version": {"enum": list(VERSIONS)},
        "unit": {"description": "What a bare number means.", "enum": [*UNITS, None]},
        "hours_per_day": {"type": ["number", "null"], "minimum": 0.01, "maximum": 24},
        "days_per_week": {"type": ["number", "null"], "minimum": 0.01, "maximum": 7},
        **_properties(PlanData),
        "calendar": _ref("calendar"),
        "calendars": _map(_ref("further_calendar")) | {"maxProperties": limits.MAX_CALENDARS},
        "group_limits": _map(_object(dict.fromkeys(MEASURES, _optional("duration")))),
        **{part: _list(_ref(part.removesuffix("s")), _LIMITS[part]) for part in TABLES},
        "columns": _list(_ref("column"), limits.MAX_OWN_COLUMNS),
        "uncertainty": _list({}, 2)
        | {"minItems": 2, "prefixItems": [_number(0, 1), _number(1, limits.MAX_FACTOR)]},
        "risks": _list(_risk(), limits.MAX_RISKS),
        "layouts": _list(_layout(), limits.MAX_LAYOUTS),
        "baselines": _list(_ref("baseline"), limits.MAX_BASELINES),
        "choice": _ref("choice"),
    }
    undated = {part: {"items": {"properties": _undated(table)}} for part, table in TABLES.items()}
    undated["choice"] = {"properties": {"held": {"additionalProperties": _ref("undated")}}}
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "TropiGUI plan",
        "description": "A .tropi file. null means absent. See docs/file-format.md for the rest.",
        **_object(plan, "format", "version") | {"type": "object"},
        "if": {"properties": {"calendar": {"type": "null"}}},
        "then": {
            "description": "Dates and elapsed lengths need a calendar.",
            "properties": _undated(PlanData) | undated,
        },
        "$defs": _records() | _values(),
    }


def schema_text() -> str:
    return json.dumps(schema(), indent=1, ensure_ascii=False) + "\n"


def _records() -> Json:
    found = {}
    for part, table in TABLES.items():
        required = [x.key for x in fields_of(table).values() if x.kind in (Kind.ID, Kind.END)]
        path = {"phase": _optional("text")} if part == "tasks" else {}
        found[part.removesuffix("s")] = _object(_properties(table) | path, *required) | {
            "type": "object"
        }
    week = {
        "hours": _object(dict.fromkeys(WEEKDAYS, _ref("hours"))),
        "exceptions": _map(_ref("hours")) | {"propertyNames": _ref("day")},
    }
    at = {"type": ["number", "null"], "minimum": 0, "maximum": 1}
    entry = {"prefixItems": [_ref("point"), _ref("point"), _optional("money")], "minItems": 2}
    dates = _map({"type": ["array", "null"], "maxItems": 3, **entry})
    return found | {
        "calendar": _object({"start": _ref("date"), **week}, "start"),
        "column": _object({"name": _ref("id"), "type": {"enum": [*OWN_TYPES, None]}}, "name"),
        "further_calendar": _object(week),
        "baseline": _object({"name": _optional("text"), "tasks": dates}) | {"type": "object"},
        "choice": _object({"at": at, "held": _map(_optional("point"))}),
    }


def _values() -> Json:
    position = {"type": "number", "minimum": -limits.MAX_POSITION, "maximum": limits.MAX_POSITION}
    negative = {"type": "string", "pattern": r"^\s*[-−].*[1-9]"}
    period = {"type": "string", "pattern": rf"^\s*{_CLOCK}\s*[-–]\s*({_CLOCK}|24:00)\s*$"}
    elapsed = {"type": "string", "pattern": rf"^\s*[-+−]?\s*({_DIGITS}[Ee]{_UNIT})+$"}
    work = {"type": "string", "pattern": rf"^\s*({_DIGITS}{_UNIT})+$"}
    return {
        "text": {"type": ["string", "integer"]},
        "id": {"type": ["string", "integer"], "pattern": r"\S"},
        "flag": {"type": "boolean"},
        "working": {
            "type": ["number", "string"],
            "pattern": rf"^\s*[-+−]?\s*({_DIGITS}|({_DIGITS}{_UNIT})+)$",
        },
        "elapsed": elapsed,
        "length": {"anyOf": [_ref("working"), _ref("elapsed")]},
        "duration": _ref("length") | {"minimum": 0, "not": negative},
        "date": {"type": "string", "pattern": rf"^\s*{_DAY}{_TIME}\s*$"},
        "day": {"type": "string", "pattern": rf"^\s*{_DAY}\s*$"},
        "point": {"anyOf": [_ref("working"), _ref("date")]},
        "deadline": {"anyOf": [_ref("point"), {"const": "soonest"}]},
        "undated": {"not": {"anyOf": [_ref("date"), _ref("elapsed")]}},
        "amount": {"type": "number", "minimum": 0, "maximum": limits.MAX_AMOUNT // WHOLE},
        "money": {"type": "number", "minimum": 0, "maximum": limits.MAX_MONEY},
        "days": {
            "type": "array",
            "items": {"type": "string", "pattern": rf"^\s*{_DAY}(/{_DAY})?\s*$"},
        },
        "part": _object(
            {
                "amount": _optional("amount"),
                "after": _optional("duration"),
                "for": _ref("duration"),
            },
            "for",
        ),
        "uses": _map(
            {
                "anyOf": [
                    _optional("amount"),
                    work,
                    {"type": "array", "items": _ref("part"), "minItems": 1},
                ]
            }
        ),
        "values": _map({"type": ["string", "number", "boolean", "null"]}),
        "position": _list(position, 2) | {"minItems": 2},
        "hours": {"type": ["array", "null"], "items": period},
    }


def _risk() -> Json:
    properties = {
        "name": _optional("text"),
        "chance": _number(0, 1),
        "tasks": _list(_ref("id"), limits.MAX_TASKS + limits.MAX_PHASES),
        "factor": _number(0, limits.MAX_FACTOR) | {"type": ["number", "null"]},
        "delay": _optional("duration"),
    }
    return _object(properties, "chance")


def _layout() -> Json:
    texts = ("text", "phase", "sync_group", "resource", "calendar")
    wanted = {
        **dict.fromkeys(texts, _optional("text")),
        "values": _optional("values"),
        **dict.fromkeys(STATES, _optional("flag")),
        "ahead": {"enum": [*LOOK_AHEADS, None]},
        **dict.fromkeys(("from", "until"), _optional("point")),
    }
    properties = {
        "name": _ref("id"),
        "columns": _list(_ref("id"), 2 * limits.MAX_OWN_COLUMNS),
        "filter": _object(wanted),
        **dict.fromkeys(COLUMN_CHOICES, _optional("text")),
        "descending": _optional("flag"),
    }
    return _object(properties, "name") | {"type": "object"}


def _number(least: int, most: int) -> Json:
    return {"type": "number", "minimum": least, "maximum": most}


def _properties(table: type) -> Json:
    return {field.key: _value(field) for field in fields_of(table).values() if field.key}


def _value(field: Field) -> Json:
    if field.kind in (Kind.ID, Kind.END):
        return _ref("id")
    if field.kind in (Kind.NAME, Kind.LINK_TYPE):
        return {"enum": [*(field.names or LINK_TYPES), None]}
    is_text = field.kind in (Kind.PHASE, Kind.RESOURCE, Kind.CALENDAR)
    shape = (
        "deadline" if field.name == "deadline" else "text" if is_text else field.kind.name.lower()
    )
    return {"title": field.source_title or field.key, **_optional(shape)}


def _undated(table: type) -> Json:
    times = (Kind.POINT, Kind.LENGTH, Kind.DURATION)
    return {x.key: _ref("undated") for x in fields_of(table).values() if x.key and x.kind in times}


def _ref(name: str) -> Json:
    return {"$ref": f"#/$defs/{name}"}


def _optional(name: str) -> Json:
    return {"anyOf": [_ref(name), {"type": "null"}]}


def _object(properties: Json, *required: str) -> Json:
    closed = {"type": ["object", "null"], "additionalProperties": False, "properties": properties}
    return closed | ({"required": list(required)} if required else {})


def _map(value: Json) -> Json:
    return {"type": ["object", "null"], "additionalProperties": value}


def _list(item: Json, most: int) -> Json:
    return {"type": ["array", "null"], "maxItems": most, "items": item}


if __name__ == "__main__":
    PATH.write_text(schema_text(), encoding="utf-8")
