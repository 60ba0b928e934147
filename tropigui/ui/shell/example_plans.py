"""The shipped examples, with their names in the user's language."""

from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from tropigui.formats import registry
from tropigui.formats.options import Imported, ReadOptions
from tropigui.plan.model.fields import Named
from tropigui.support.cancellation import Progress
from tropigui.support.translation import tr

_Table = TypeVar("_Table", bound=Named)


def read_example(path: Path, progress: Progress) -> Imported:
    imported = registry.read_file(path, ReadOptions(progress=progress))
    plan = imported.plan
    plan = replace(
        plan,
        name=str(tr(plan.name)),
        tasks=_translated(_translated(plan.tasks), "sync_group"),
        phases=_translated(plan.phases),
        resources=_translated(_translated(plan.resources), "material"),
        risks=tuple(replace(risk, name=str(tr(risk.name))) for risk in plan.risks),
    )
    return replace(imported, plan=plan)


def _translated(table: _Table, column: str = "name") -> _Table:
    texts = [str(tr(text)) for text in getattr(table, column)]
    return table.with_values(slice(None), **{column: texts})
