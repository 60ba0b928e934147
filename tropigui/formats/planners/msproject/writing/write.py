"""Exporting MS Project XML: afresh, or back into the file that the plan came from."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import BinaryIO

from tropigui.formats.importing.notes import Notes
from tropigui.formats.options import WriteOptions
from tropigui.formats.planners.convert.own_values import UNSTAFFED
from tropigui.formats.planners.exporting.edits import Edits, renamed_columns
from tropigui.formats.planners.exporting.numbering import Numbering
from tropigui.formats.planners.exporting.restate import restate
from tropigui.formats.planners.exporting.returning import Original, original_of
from tropigui.formats.planners.model import Source
from tropigui.formats.planners.msproject import markup
from tropigui.formats.planners.msproject.read import source_of
from tropigui.formats.planners.msproject.writing import trees
from tropigui.formats.planners.msproject.writing.columns import ColumnFields
from tropigui.formats.planners.msproject.writing.merge import Merge
from tropigui.formats.planners.msproject.writing.project_xml import ProjectXml
from tropigui.plan.model.own_columns import OwnColumn
from tropigui.plan.model.plan_data import PlanData
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress, stretch
from tropigui.support.translation import tr

_PIECE = 512


def write(stream: BinaryIO, schedule: Schedule, options: WriteOptions) -> list[str]:
    notes = Notes()
    if original := original_of(schedule.plan, options, "xml", source_of, notes):
        pieces = _returned(original, schedule, stretch(options.progress, 0.45, 1), notes)
    else:
        pieces = _afresh(schedule, options, notes, Numbering(most=markup.MOST_UID), None, {})
    for piece in pieces:
        stream.write(piece.encode(errors="replace"))
    return list(notes.sentences())


def _afresh(
    schedule: Schedule, options: WriteOptions, notes: Notes, numbering: Numbering,
    original: Original | None, renamed: Mapping[str, str],
) -> Iterator[str]:  # fmt: skip
    export = restate(schedule, options, notes)
    stated = _fields(original.source, renamed) if original else None
    xml = ProjectXml(export, notes, numbering, ColumnFields(export.timeline.plan, notes, stated))
    for count, piece in enumerate(xml.pieces()):
        if count % _PIECE == 0:
            options.progress(min(0.2 + 0.8 * count / xml.size, 1))
        yield piece


def _fields(source: Source, renamed: Mapping[str, str]) -> dict[str, OwnColumn]:
    names = {key: source.column_names.get(key, x.name) for key, x in source.columns.items()}
    return {
        key: replace(source.columns[key], name=renamed.get(name, name))
        for key, name in names.items()
        if key != UNSTAFFED
    }


def _returned(
    original: Original, schedule: Schedule, progress: Progress, notes: Notes
) -> Iterator[str]:
    tree = trees.parsed(original.text, stretch(progress, 0, 0.1))
    calendars = trees.keyed(tree.find("Calendars"), "Calendar", "UID")
    last = max((int(uid) for uid in calendars if uid.isdecimal() and len(uid) < 10), default=0)
    numbering = Numbering(original.last_ids | {"Calendar": last})
    for name, keys in original.source.calendar_keys.items():
        for key in keys:
            if key in calendars and trees.is_base(calendars[key]):
                numbering.known.setdefault(("Calendar", name), key)

    said, old, new = (Notes(), Notes()), original.schedule.plan, schedule.plan
    before, after = (
        list(_afresh(each, WriteOptions(progress=share), own, numbering, original, renamed))
        for each, own, share, renamed in (
            (original.schedule, said[0], stretch(progress, 0.1, 0.3), {}),
            (schedule, said[1], stretch(progress, 0.3, 0.5), renamed_columns(old, new)),
        )
    )
    notes.add_news(said[1], said[0])
    old_ids, new_ids = (numbering.of_rows("Task", x.tasks, x.phases) for x in (old, new))
    if original.origin.get("numbered"):
        _note_new_ids(old, new, old_ids, new_ids, notes)
    edits = Edits.of(original, new, lambda x: old_ids if x is old else new_ids)
    yield markup.PROLOGUE
    if before == after and not edits:
        yield original.text + "\n"
        return
    versions = trees.parsed_versions(before, after, stretch(progress, 0.5, 0.7))
    merge = Merge(tree, versions[0], versions[1], edits)
    merge.run(original.source.calendar_keys, numbering, stretch(progress, 0.7, 0.9))
    yield from trees.spelt(tree, stretch(progress, 0.9, 1))


def _note_new_ids(
    old: PlanData, new: PlanData, old_ids: list[str], new_ids: list[str], notes: Notes
) -> None:
    had = dict(zip(old_ids, old.tasks.id.tolist(), strict=False))
    pairs = zip(new_ids, new.tasks.id.tolist(), strict=False)
    typed = (own for uid, own in pairs if had.get(uid, own) != own)
    notes.about(tr("MS Project numbers its rows, so an id that you typed was left out"), typed)
