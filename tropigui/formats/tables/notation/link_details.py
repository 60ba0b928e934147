"""What the Predecessors notation cannot say of a link, both ways: `A FS [resource: "crane"]`."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any

from tropigui.plan.model.fields import Kind, Links, fields_of
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.text.predecessors import predecessors_text

DETAILS = {name: field for name, field in fields_of(Links).items() if field.optional}

_TAG = re.compile(rf' ?\[({"|".join(DETAILS)})(?:: "((?:[^"]|"")*+)")?\]')
_TAGS = re.compile(rf"(?:{_TAG.pattern})++;?")


def details_text(
    plan: PlanData, link_rows: list[int], resource_names: Mapping[str, str], decimal_mark: str
) -> str:
    """Write the Link details cell for those of these links that have anything to add."""
    items = []
    for row in link_rows:
        tags = ""
        for name, field in DETAILS.items():
            if (value := getattr(plan.links, name)[row]) != field.default:
                text = str(resource_names[value] if field.kind is Kind.RESOURCE else value)
                doubled = text.replace('"', '""')
                tags += f" [{name}]" if field.kind is Kind.FLAG else f' [{name}: "{doubled}"]'
        if tags:
            items.append(predecessors_text(plan, [row], decimal_mark, local=False) + tags)
    return "; ".join(items)


def read_details(text: str) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each link's notation, and its fields."""
    position = 0
    for tags in _TAGS.finditer(text):
        fields = {
            name: DETAILS[name].kind is Kind.FLAG or value.replace('""', '"')
            for name, value in _TAG.findall(tags[0])
        }
        yield text[position : tags.start()], fields
        position = tags.end()
